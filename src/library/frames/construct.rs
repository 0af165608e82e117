//! Making data frames.

use crate::library::language::attributes::checked_row_names;
use crate::library::matrices::bind::{Piece, pieces};
use crate::library::prelude::*;
use crate::value::frame::{make_names, make_unique};
use crate::value::group::Groups;

/// Row names from labels, if they can serve: distinct, and not all empty.
fn usable_row_names(labels: Option<&[Text]>, count: usize) -> RowNames {
    let usable =
        |labels: &&[Text]| Groups::by(labels.iter()).count() == count && labels.iter().any(|label| !label.is_empty());
    labels.filter(usable).map_or(RowNames::Automatic(count), |labels| RowNames::labelled(labels.to_vec()))
}

fn is_column(x: &Value) -> bool {
    x.inherits("AsIs") || x.is_atomic() && x.rank() < 2 && !x.inherits("table")
}

/// A value as columns. Those that have no name of their own get an empty one.
fn columns_of(r: &mut Interp, x: &Value) -> Res<Frame> {
    if x.is_frame() {
        return Frame::of(x);
    }
    if is_column(x) {
        let rows = usable_row_names(x.names().or(x.dimnames(0)), x.nrow());
        let column = if x.rank() == 1 { x.clone().bare() } else { x.clone().without_attr("names") };
        return Ok(Frame { names: vec![Text::empty()], columns: vec![column], rows });
    }
    for class in x.classes().iter().filter(|class| *class != "matrix") {
        if let Some(method) = r.method(sym!("as.data.frame"), class, &r.env())? {
            return Frame::of(&r.apply(&method, args![x])?);
        }
    }
    match x.dim().as_deref() {
        _ if x.is_null() => Ok(Frame::default()),
        Some(&[rows, ref others @ ..]) if !others.is_empty() => {
            let count = others.iter().product();
            let named = (1..x.rank()).any(|axis| x.dimnames(axis).is_some());
            let labels = |axis: usize| Factor {
                codes: Vec::new(),
                levels: x
                    .dimnames(axis)
                    .map_or_else(|| RowNames::Automatic(others[axis - 1]).labels(), <[Text]>::to_vec),
                ordered: false,
            };
            let names = if named {
                Factor::interaction(&(1..x.rank()).map(labels).collect::<Vec<_>>(), ".")?.levels
            } else {
                vec![Text::empty(); count]
            };
            let distinct = |labels: &[Text]| {
                if Groups::by(labels.iter()).count() == rows { labels.to_vec() } else { make_names(labels) }
            };
            let row_names = x.dimnames(0).filter(|labels| labels.iter().any(|label| !label.is_empty())).map(distinct);
            let columns = (0..count).map(|at| x.slice(at * rows..(at + 1) * rows)).collect();
            Ok(Frame { names, columns, rows: row_names.map_or(RowNames::Automatic(rows), RowNames::labelled) })
        }
        _ if x.is_list() && !x.is_object() => {
            let names = x.names_or_blank();
            let piece = |(value, name): (&Value, Text)| Piece {
                value: value.clone(),
                name: Some(name).filter(|name| !name.is_empty()),
                expr: value.to_expr(),
            };
            crate::syntax::descend(|| assemble(r, x.elements().iter().zip(names).map(piece).collect(), true))
        }
        _ => bail!("cannot coerce class ‘{}’ to a data.frame", Value::from(x.class_names()).to_expr()),
    }
}

/// Puts the pieces side by side, recycling the shorter ones. With `adopt`, the first row names found are kept.
pub fn assemble(r: &mut Interp, pieces: Vec<Piece>, adopt: bool) -> Res<Frame> {
    let parts = pieces.iter().map(|piece| columns_of(r, &piece.value)).collect::<Res<Vec<Frame>>>()?;
    let count = parts.iter().map(Frame::nrow).max().unwrap_or(0);
    if parts.iter().any(|part| part.nrow() != count && (part.nrow() == 0 || !count.is_multiple_of(part.nrow()))) {
        let counts: Value = parts.iter().map(Frame::nrow).collect();
        bail!(
            "arguments imply differing number of rows: {}",
            counts.take(&Groups::of(&counts).first).texts()?.join(", ")
        );
    }
    let named = parts.iter().find(|part| adopt && !part.rows.is_automatic() && part.nrow() == count);
    let mut frame =
        Frame { rows: named.map_or(RowNames::Automatic(count), |part| part.rows.clone()), ..Frame::default() };
    for (piece, part) in pieces.iter().zip(&parts) {
        let written = || {
            piece
                .expr
                .call_to("I")
                .and_then(|call| call.arg(0))
                .unwrap_or(&piece.expr)
                .lines(60)
                .swap_remove(0)
                .replace('`', "")
        };
        let unnamed = part.names.iter().all(|name| name.is_empty());
        let part = if part.nrow() == count {
            part.clone()
        } else {
            part.take_rows(&(0..count).map(|row| row % part.nrow()).collect::<Vec<_>>())
        };
        for ((own, column), number) in part.entries().zip(1..) {
            let own = if unnamed {
                number.to_string().into()
            } else if own.is_empty() {
                format!("V{number}").into()
            } else {
                own.clone()
            };
            let name = match (&piece.name, part.columns.len()) {
                (Some(name), 1) if unnamed => name.clone(),
                (None, 1) if unnamed => written().into(),
                (Some(name), 2..) => format!("{name}.{own}").into(),
                _ => own,
            };
            frame.push(name, column);
        }
    }
    Ok(frame)
}

fn with_factors(mut frame: Frame, strings_as_factors: bool) -> Res<Frame> {
    for column in
        frame.columns.iter_mut().filter(|column| strings_as_factors && column.is_text() && !column.is_object())
    {
        *column = Factor::of(column)?.into();
    }
    Ok(frame)
}

/// Every combination of the elements of the vectors, the first varying fastest.
pub fn all_combinations(vectors: &[Value]) -> Res<Vec<Value>> {
    let count = check_length(vectors.iter().map(|vector| vector.len() as f64).product())?;
    let mut run = 1;
    let mut column = |vector: &Value| {
        let positions: Vec<usize> = (0..count).map(|row| row / run % vector.len()).collect();
        run *= vector.len();
        vector.take(&positions).with_meaning_of(vector)
    };
    Ok(vectors.iter().map(&mut column).collect())
}

/// Text as a factor whose levels are in order of appearance.
pub fn factor_in_order(labels: &Value) -> Value {
    let groups = Groups::of(labels);
    let levels = labels.take(&groups.first).text_elements().to_vec();
    Factor { codes: groups.codes.iter().map(|&code| code as i32 + 1).collect(), levels, ordered: false }.into()
}

builtins!(
    /// A table of data, with one column for each argument.
    ///
    /// > data.frame(id = 1:3, group = c("a", "b", "a"), score = c(5.5, 7, 6.25))
    #[r(
        "data.frame(..., row.names = NULL, check.rows = FALSE, check.names = TRUE, fix.empty.names = TRUE, stringsAsFactors = FALSE)",
        ignores = "check.rows"
    )]
    fn data_frame(
        r: &mut Interp,
        dots: LazyDots,
        row_names: Lazy,
        check_names: bool,
        strings_as_factors: bool,
    ) -> Res<Frame> {
        let given = r.matched_call()?.as_call().is_some_and(|call| call.named_arg("row.names").is_some());
        let pieces = pieces(r, &dots)?;
        let mut frame = with_factors(assemble(r, pieces, !given)?, strings_as_factors)?;
        let mut labels = row_names.value(r)?;
        if labels.len() == 1 && frame.nrow() != 1 && !frame.columns.is_empty() {
            let at = crate::value::subscript::single_position(&labels, frame.columns.len(), Some(&frame.names))?
                .filter(|&at| at < frame.columns.len());
            let at = at.ok_or_else(|| error!("'row.names' should specify one of the variables"))?;
            frame.names.remove(at);
            labels = frame.columns.remove(at);
        }
        if !labels.is_null() {
            frame.rows =
                checked_row_names(&labels, if frame.columns.is_empty() { labels.len() } else { frame.nrow() })?;
        }
        if check_names {
            frame.names = make_names(&frame.names);
        }
        Ok(frame)
    }

    /// Converts a matrix, list or vector to a data frame.
    ///
    /// > as.data.frame(matrix(1:4, 2))
    #[r(
        "as.data.frame(x, row.names = NULL, optional = FALSE, ..., col.names, check.names = TRUE, stringsAsFactors = FALSE)",
        generic
    )]
    fn as_data_frame(
        r: &mut Interp,
        x: Labelled,
        row_names: Option<Value>,
        optional: bool,
        col_names: Option<Vec<Text>>,
        check_names: bool,
        strings_as_factors: bool,
    ) -> Res {
        if x.value.is_frame() && row_names.is_none() {
            return Ok(x.value.with_class(&["data.frame"]));
        }
        let plain = if x.value.is_matrix() || x.value.inherits("table") {
            x.value.clone().without_attr("class")
        } else {
            x.value.clone()
        };
        let mut frame = with_factors(columns_of(r, &plain)?, strings_as_factors && !plain.is_frame())?;
        for (name, number) in frame.names.iter_mut().zip(1..).filter(|entry| entry.0.is_empty()) {
            *name = if is_column(&plain) { x.label() } else { format!("V{number}") }.into();
        }
        if plain.is_list() && !plain.is_frame() && plain.rank() == 0 {
            frame.names = col_names.filter(|names| names.len() == frame.names.len()).unwrap_or(frame.names);
            frame.names = if check_names && !optional { make_names(&frame.names) } else { frame.names };
        }
        if let Some(labels) = row_names.filter(|labels| labels.len() == frame.nrow()) {
            frame.rows = checked_row_names(&labels, frame.nrow())?;
        }
        Ok(frame.into())
    }

    /// A matrix or two-way table as a data frame of the same shape.
    ///
    /// > as.data.frame.matrix(table(mtcars$am, mtcars$vs))
    #[r("as.data.frame.matrix(x, row.names = NULL, optional = FALSE, ..., stringsAsFactors = FALSE)")]
    fn matrix_as_frame(
        r: &mut Interp,
        x: Labelled,
        row_names: Option<Value>,
        optional: bool,
        strings_as_factors: bool,
    ) -> Res {
        as_data_frame(r, x, row_names, optional, None, true, strings_as_factors)
    }

    /// A data frame of every combination of the values given.
    ///
    /// > expand.grid(dose = c(1, 2), sex = c("F", "M"))
    #[r("expand.grid(..., KEEP.OUT.ATTRS = TRUE, stringsAsFactors = TRUE)")]
    fn expand_grid(_: &mut Interp, dots: Dots, keep_out_attrs: bool, strings_as_factors: bool) -> Res {
        let dots = match &dots.values[..] {
            [only] if only.is_list() => Dots::from_list(only),
            _ => dots,
        };
        let names: Vec<Text> = (0..dots.values.len())
            .map(|at| dots.name(at).cloned().unwrap_or_else(|| format!("Var{}", at + 1).into()))
            .collect();
        let vectors: Vec<Value> = dots
            .values
            .iter()
            .map(|x| if x.is_text() && strings_as_factors { factor_in_order(x) } else { x.clone() })
            .collect();
        let frame = Value::from(Frame::new(make_unique(&names, ".").into_iter().zip(all_combinations(&vectors)?)));
        let labels = |(name, x): (&Text, &Value)| {
            let shown =
                if x.is_numeric() { crate::library::text::format::Format::default().apply(x)? } else { x.clone() };
            Ok(shown.labels()?.iter().map(|label| format!("{name}={label}")).collect::<Value>())
        };
        let extents = dots.values.iter().map(Value::len).collect::<Value>().with_attr("names", dots.names.clone());
        let layout = list!["dim" => extents, "dimnames" => names.iter().zip(&dots.values).map(labels).collect::<Res<Value>>()?.with_names(&names)];
        let rows = RowNames::of(&frame);
        Ok(frame
            .without_attr("class")
            .without_attr("row.names")
            .with_attr("out.attrs", keep_out_attrs.then_some(layout))
            .with_class(&["data.frame"])
            .with_attr("row.names", rows))
    }
);
