//! Between wide and long layouts.

use super::bind::stack_column;
use super::construct::factor_in_order;
use crate::library::prelude::*;
use crate::value::combine::concatenate;
use crate::value::group::{Groups, match_values};

choices!(
    enum Direction {
        Wide = "wide",
        Long = "long",
    }
);

/// The arguments of `reshape` that both directions use.
struct Layout {
    varying: Value,
    v_names: Option<Vec<Text>>,
    timevar: Text,
    idvar: Vec<Text>,
    sep: Text,
}

fn column<'a>(frame: &'a Frame, name: &str) -> Res<&'a Value> {
    frame
        .column(name)
        .ok_or_else(|| error!("undefined columns selected").hint(format!("there is no column \"{name}\"")))
}

fn column_names(frame: &Frame, selection: &Value) -> Res<Vec<Text>> {
    let names = Value::from(&frame.names[..]);
    Ok(if selection.is_text() {
        selection.clone()
    } else {
        crate::value::index::subset(&names, &[Some(selection.clone())], None)?
    }
    .text_elements()
    .to_vec())
}

fn widen(data: &Frame, layout: &Layout) -> Res {
    let ids = layout.idvar.iter().map(|name| column(data, name)).collect::<Res<Vec<_>>>()?;
    let (subjects, time) = (Groups::of_rows(ids, data.nrow()), column(data, &layout.timevar)?);
    let times = Groups::of(time);
    let is_key = |name: &Text| *name == layout.timevar || layout.idvar.contains(name);
    let measured =
        layout.v_names.clone().unwrap_or_else(|| data.names.iter().filter(|name| !is_key(name)).cloned().collect());
    let mut wide = data.take_rows(&subjects.first);
    (wide.names, wide.columns) = wide
        .entries()
        .filter(|entry| *entry.0 != layout.timevar && !measured.contains(entry.0))
        .map(|(name, x)| (name.clone(), x.clone()))
        .unzip();
    let mut rows = vec![vec![NOWHERE; subjects.count()]; times.count()];
    (0..data.nrow()).rev().for_each(|row| rows[times.codes[row] as usize][subjects.codes[row] as usize] = row);
    let (distinct, mut made) = (time.pick(&times.first), Vec::new());
    for (label, rows) in distinct.labels()?.iter().zip(&rows) {
        for name in &measured {
            made.push(format!("{name}{}{label}", layout.sep));
            wide.push(&made[made.len() - 1], column(data, name)?.pick(rows));
        }
    }
    let varying = Value::from(made).with_dim(&[measured.len(), times.count()]);
    let undo = list!["v.names" => layout.v_names.clone(), "timevar" => &layout.timevar, "idvar" => &layout.idvar[..], "times" => distinct, "varying" => varying];
    Ok(Value::from(wide).with_attr("reshapeWide", undo))
}

/// Splits names such as `x.1` or `x1` into the variable and the time.
fn split_name(name: &Text, sep: &str) -> Option<(Text, Text)> {
    let at = if sep.is_empty() { name.find(|c: char| c.is_ascii_digit())? } else { name.find(sep)? };
    Some((name[..at].into(), name[at + sep.len()..].into()))
}

fn lengthen(r: &mut Interp, data: &Frame, layout: &Layout, mut times: Option<Value>, ids: Option<Value>) -> Res {
    let mut measured = layout.v_names.clone();
    let sets: Vec<Vec<Text>> = match (&layout.varying, &measured) {
        (Value::Null, _) => bail!("no 'reshapeWide' attribute, must specify 'varying'"),
        (Value::List(sets), _) => sets.data.iter().map(|set| column_names(data, set)).collect::<Res<_>>()?,
        (flat, Some(names)) if !names.is_empty() => {
            let all = column_names(data, flat)?;
            (0..names.len()).map(|at| all.iter().skip(at).step_by(names.len()).cloned().collect()).collect()
        }
        (flat, _) => {
            let all = column_names(data, flat)?;
            let unclear = || {
                error!("failed to guess time-varying variables from their names").hint("give v.names, or the right sep")
            };
            let (stems, stamps): (Vec<Text>, Vec<Text>) =
                all.iter().map(|name| split_name(name, &layout.sep)).collect::<Option<_>>().ok_or_else(unclear)?;
            let stems = Factor::of(&factor_in_order(&stems.into()))?;
            let stamps = Value::from(factor_in_order(&stamps.into()).levels());
            let numbers = crate::value::remarks::quietly(|| stamps.coerced(Kind::Double))?;
            times = times.or(Some(if numbers.has_na() { stamps } else { numbers }));
            measured = Some(stems.levels.clone());
            stems.members().iter().map(|set| set.iter().map(|&at| all[at].clone()).collect()).collect()
        }
    };
    let count = sets.first().map_or(0, Vec::len);
    let times = times.unwrap_or_else(|| Value::positions(0..count));
    if count == 0 || sets.iter().any(|set| set.len() != count) || times.len() != count {
        bail!("'lengths(varying)' must all match 'length(times)'");
    }
    let measured = measured.unwrap_or_else(|| sets.iter().map(|set| set[0].clone()).collect());
    let rows: Vec<usize> = (0..data.nrow()).cycle().take(data.nrow() * count).collect();
    let mut long = Frame::new(
        data.entries()
            .filter(|entry| !sets.iter().any(|set| set.contains(entry.0)))
            .map(|(name, x)| (name, x.pick_rows(&rows))),
    );
    long.push(&layout.timevar, times.pick(&(0..rows.len()).map(|row| row / data.nrow()).collect::<Vec<_>>()));
    for (name, set) in measured.iter().zip(&sets) {
        long.push(
            name,
            stack_column(r, &set.iter().map(|name| column(data, name).cloned()).collect::<Res<Vec<_>>>()?)?,
        );
    }
    if let [name] = &layout.idvar[..]
        && long.position(name).is_none()
    {
        long.push(name, ids.unwrap_or_else(|| Value::positions(0..data.nrow())).pick(&rows));
    }
    let parts =
        layout.idvar.iter().chain([&layout.timevar]).map(|name| column(&long, name).cloned()).collect::<Res<_>>()?;
    let labels = crate::library::text::paste::paste(r, Dots { values: parts, names: None }, ".".into(), None, false)?;
    long.rows = crate::library::language::attributes::checked_row_names(&labels, rows.len())?;
    let undo = list!["varying" => sets.into_iter().map(Value::from).collect::<Value>(), "v.names" => measured, "idvar" => &layout.idvar[..], "timevar" => &layout.timevar];
    Ok(Value::from(long).with_attr("reshapeLong", undo))
}

builtins!(
    /// Stacks the columns of a data frame, or the vectors of a list, into `values` and the factor `ind`.
    ///
    /// > stack(list(a = 1:2, b = 3:4))
    #[r("stack(x, select, drop = FALSE, ...)")]
    fn stack(r: &mut Interp, x: Value, select: Option<Lazy>) -> Res<Frame> {
        let numbers = Value::named_list(x.names_or_blank().into_iter().zip((1..).map(Value::Integer)));
        let x = match select {
            Some(select) => crate::value::index::subset(&x, &[Some(select.eval_with(r, &numbers)?)], None)?,
            None => x,
        };
        let (names, parts): (Vec<Text>, Vec<Value>) = x
            .names_or_blank()
            .into_iter()
            .zip(x.items().into_owned())
            .filter(|entry| entry.1.is_vector() && !entry.1.is_object())
            .unzip();
        if parts.is_empty() || x.names().is_none() {
            bail!("at least one vector element is required, and the elements must have names");
        }
        if parts.len() < x.len() {
            warn("non-vector columns will be ignored");
        }
        let labels: Value = names.iter().zip(&parts).flat_map(|(name, part)| vec![name.clone(); part.len()]).collect();
        Ok(Frame::new([("values", concatenate(&parts)?), ("ind", factor_in_order(&labels))]))
    }

    /// Undoes `stack`: one column for each group.
    ///
    /// > head(unstack(PlantGrowth, weight ~ group), 3)
    #[r("unstack(x, form, ...)")]
    fn unstack(r: &mut Interp, x: Value, form: Option<Value>) -> Res {
        let columns = form
            .map_or_else(|| Ok(x.clone()), |form| r.call("model.frame", args![form, &x, "na.action" => "na.pass"]))?;
        let groups = super::groups::split(r, columns.item(0).unfactored()?, columns.item(1), false, ".".into(), false)?;
        if groups.elements().iter().all(|group| group.len() == groups.item(0).len()) {
            r.call("as.data.frame", args![groups])
        } else {
            Ok(groups)
        }
    }

    /// Turns repeated measurements from one column for each time (wide) into one row for each time (long), or back.
    ///
    /// > wide <- data.frame(id = 1:2, y.1 = c(5, 6), y.2 = c(7, 9))
    /// > reshape(wide, varying = 2:3, direction = "long")
    #[r(
        "reshape(data, varying = NULL, v.names = NULL, timevar = \"time\", idvar = \"id\", ids, times, drop = NULL, direction, new.row.names = NULL, sep = \".\")"
    )]
    fn reshape(
        r: &mut Interp,
        data: Frame,
        varying: Value,
        v_names: Option<Vec<Text>>,
        timevar: Text,
        idvar: Vec<Text>,
        ids: Option<Value>,
        times: Option<Value>,
        drop: Value,
        direction: Direction,
        new_row_names: Option<Value>,
        sep: Text,
    ) -> Res {
        let dropped = Value::from(if drop.is_null() { Vec::new() } else { column_names(&data, &drop)? });
        let by_name = if varying.is_numeric() { column_names(&data, &varying)?.into() } else { varying };
        let kept = match_values(&data.names.clone().into(), &dropped)?;
        let data = Frame {
            rows: data.rows.clone(),
            ..Frame::new(
                data.entries().zip(kept).filter(|entry| entry.1 == NOWHERE).map(|((name, x), _)| (name, x.clone())),
            )
        };
        let layout = Layout { varying: by_name, v_names, timevar, idvar, sep };
        let result = if direction == Direction::Wide {
            widen(&data, &layout)?
        } else {
            lengthen(r, &data, &layout, times, ids)?
        };
        match new_row_names {
            Some(labels) => r.call("rownames<-", args![&result, "value" => labels.slice(0..result.nrow())]),
            None => Ok(result),
        }
    }
);
