//! Joining two data frames on common columns.

use super::bind::stack_column;
use crate::interrupt::checkpoint;
use crate::library::prelude::*;
use crate::value::group::{Groups, members};
use crate::value::order::order;

/// One side of a join: its key columns, and the others.
struct Side {
    keys: Frame,
    others: Frame,
}

impl Side {
    fn new(frame: &Frame, by: &Value) -> Res<Side> {
        let (mut keys, mut others) = (Frame { rows: frame.rows.clone(), ..Frame::default() }, frame.clone());
        let mut taken = Vec::new();
        let by = if by.is_logical() {
            Value::positions(crate::value::subscript::positions(by, frame.columns.len(), None)?)
        } else {
            by.clone()
        };
        for key in by.items().iter() {
            if key.text() == Some("row.names") || key.number() == Some(0.0) {
                keys.push("Row.names", Value::from(frame.rows.labels()).with_class(&["AsIs"]));
                continue;
            }
            let at = crate::value::subscript::single_position(key, frame.columns.len(), Some(&frame.names))?
                .filter(|&at| at < frame.columns.len());
            let unknown = || {
                error!("'by' must specify a uniquely valid column").hint(format!(
                    "there is no column {} among {}",
                    key.to_expr(),
                    frame.names.join(", ")
                ))
            };
            let at = at.ok_or_else(unknown)?;
            keys.push(&frame.names[at], &frame.columns[at]);
            taken.push(at);
        }
        (others.names, others.columns) = frame
            .entries()
            .enumerate()
            .filter(|entry| !taken.contains(&entry.0))
            .map(|(_, (name, column))| (name.clone(), column.clone()))
            .unzip();
        Ok(Side { keys, others })
    }
}

/// The pairs of rows that match, in R's order: by the key's first row in `x`, and within it `y` varying fastest.
fn matching_rows(left: &[u32], right: &[u32], keys: usize) -> Res<(Vec<usize>, Vec<usize>)> {
    let (in_x, in_y) = (members(left, keys), members(right, keys));
    check_length(in_x.iter().zip(&in_y).map(|(a, b)| a.len() as f64 * b.len() as f64).sum())?;
    let rows = Groups::by(left.iter()).first.into_iter().flat_map(|first| &in_x[left[first] as usize]);
    Ok(rows.inspect(|_| checkpoint()).flat_map(|&i| in_y[left[i] as usize].iter().map(move |&j| (i, j))).unzip())
}

builtins!(
    /// Joins two data frames by the columns that they share, or by those in `by`.
    ///
    /// - `all`: keep the rows that have no match too, filled out with `NA`.
    ///
    /// > merge(data.frame(id = 1:3, a = c(5, 6, 7)), data.frame(id = c(3, 1), b = c("x", "y")))
    #[r(
        "merge(x, y, by = intersect(names(x), names(y)), by.x = by, by.y = by, all = FALSE, all.x = all, all.y = all, sort = TRUE, suffixes = c(\".x\", \".y\"), ...)",
        generic
    )]
    fn merge(
        r: &mut Interp,
        x: Value,
        y: Value,
        by: Option<Labelled>,
        by_x: Option<Value>,
        by_y: Option<Value>,
        all: bool,
        all_x: Option<bool>,
        all_y: Option<bool>,
        sort: bool,
        suffixes: Vec<Text>,
    ) -> Res<Frame> {
        let mut frame = |value: Value, name: &str| {
            let given = Labelled { value, expr: Expr::name(name) };
            Frame::of(&r.call("as.data.frame", vec![given.arg()])?)
        };
        let (x, y) = (frame(x, "x")?, frame(y, "y")?);
        let written = r.matched_call()?.as_call().is_some_and(|call| call.named_arg("by").is_some());
        let shared = || {
            if written { Value::Null } else { x.names.iter().filter(|name| y.names.contains(name)).cloned().collect() }
        };
        let by = by.map_or_else(shared, |by| by.value);
        let (left, right) =
            (Side::new(&x, by_x.as_ref().unwrap_or(&by))?, Side::new(&y, by_y.as_ref().unwrap_or(&by))?);
        if left.keys.columns.len() != right.keys.columns.len() {
            bail!("'by.x' and 'by.y' specify different numbers of columns");
        }
        let stacked = |(a, b): (&Value, &Value)| {
            if a.is_factor() && !b.is_factor() {
                stack_column(r, &[a.clone(), b.labels()?.into_owned().into()])
            } else {
                stack_column(r, &[a.clone(), b.clone()])
            }
        };
        let keys = left.keys.columns.iter().zip(&right.keys.columns).map(stacked).collect::<Res<Vec<Value>>>()?;
        let groups = Groups::of_rows(&keys, x.nrow() + y.nrow());
        let (x_codes, y_codes) = groups.codes.split_at(x.nrow());
        let (mut x_rows, mut y_rows) = matching_rows(x_codes, y_codes, groups.count())?;
        if keys.is_empty() {
            // With nothing to match, every pair is kept, and `x` varies fastest.
            (y_rows, x_rows) = matching_rows(y_codes, x_codes, groups.count())?;
        }
        // Several keys sort as their text run together. One key sorts by its own type, unmatched rows included.
        let sort_key = match &keys[..] {
            [only] => only.take(&groups.first),
            _ => crate::library::text::paste::paste(
                r,
                Dots { values: keys.iter().map(|key| key.pick(&groups.first)).collect(), names: None },
                "\r".into(),
                None,
                false,
            )?,
        };
        let unmatched = |own: &[u32], other: &[u32]| -> Vec<usize> {
            let mut present = vec![false; groups.count()];
            other.iter().for_each(|&code| present[code as usize] = true);
            (0..own.len()).filter(|&row| !present[own[row] as usize]).collect()
        };
        x_rows.extend(if all_x.unwrap_or(all) { unmatched(x_codes, y_codes) } else { Vec::new() });
        y_rows.resize(x_rows.len(), NOWHERE);
        y_rows.extend(if all_y.unwrap_or(all) { unmatched(y_codes, x_codes) } else { Vec::new() });
        x_rows.resize(y_rows.len(), NOWHERE);
        let key_rows: Vec<usize> =
            x_rows.iter().zip(&y_rows).map(|(&i, &j)| if i == NOWHERE { x.nrow() + j } else { i }).collect();
        let complete = all_x.unwrap_or(all) || all_y.unwrap_or(all);
        let sequence = match sort && !keys.is_empty() {
            true if complete => crate::library::vectors::sorting::ordering(
                &keys.iter().map(|key| key.take(&key_rows)).collect::<Vec<_>>(),
                &[],
                Some(true),
            )?,
            true => order(&sort_key.take(&key_rows.iter().map(|&row| groups.codes[row] as usize).collect::<Vec<_>>()))?,
            false => (0..key_rows.len()).collect(),
        };
        let arranged = |rows: &[usize]| sequence.iter().map(|&at| rows[at]).collect::<Vec<_>>();
        let mut merged = Frame { rows: RowNames::Automatic(sequence.len()), ..Frame::default() };
        let key_source = if x_rows.contains(&NOWHERE) { &keys } else { &left.keys.columns };
        left.keys
            .names
            .iter()
            .zip(key_source)
            .for_each(|(name, key)| merged.push(name, key.pick_rows(&arranged(&key_rows))));
        for ((side, other, rows), suffix) in [(&left, &right, arranged(&x_rows)), (&right, &left, arranged(&y_rows))]
            .into_iter()
            .zip(suffixes.iter().cycle())
        {
            for (name, column) in side.others.entries() {
                let clashes = other.others.names.contains(name) || left.keys.names.contains(name);
                merged.push(
                    if clashes { format!("{name}{suffix}").into() } else { name.clone() },
                    column.pick_rows(&rows),
                );
            }
        }
        Ok(merged)
    }
);
