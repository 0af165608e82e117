//! Reading and replacing parts of a data frame.

use super::assign::{assign_subset as assign_in_column, write};
use super::combine::concatenate;
use super::frame::make_unique;
use super::index::partial_position;
use super::subscript::{Subscript, Targets, positions, targets};
use super::{Error, Frame, Kind, NOWHERE, Res, RowNames, Text, Value, index, warn};
use crate::{bail, error};

fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn wrong_rows(given: usize, rows: usize) -> Error {
    error!("replacement has {}, data has {rows}", plural(given, "row"))
}

pub fn row_positions(frame: &Frame, subscript: &Subscript) -> Res<Vec<usize>> {
    let Some(subscript) = subscript else { return Ok((0..frame.nrow()).collect()) };
    if !subscript.is_text() {
        return positions(subscript, frame.nrow(), None);
    }
    let labels = frame.rows.labels();
    let exact = positions(subscript, frame.nrow(), Some(&labels))?;
    let partial =
        |(at, name): (usize, &Text)| if at == NOWHERE { partial_position(&labels, name).unwrap_or(at) } else { at };
    Ok(exact.into_iter().zip(subscript.text_elements()).map(partial).collect())
}

fn select_columns(frame: Frame, subscript: &Subscript, alone: bool) -> Res<Frame> {
    let Some(subscript) = subscript else { return Ok(frame) };
    let selected = positions(subscript, frame.columns.len(), Some(&frame.names))?;
    if let Some(bad) = selected.iter().position(|&at| at >= frame.columns.len()) {
        return Err(error!("undefined columns selected").hint(match subscript.text_elements().get(bad) {
            Some(name) => {
                let near = super::spelling::suggestion(name, frame.names.iter().map(|own| &**own));
                format!(
                    "there is no column \"{name}\"; {}",
                    near.unwrap_or_else(|| format!("the columns are {}", frame.names.join(", ")))
                )
            }
            None if alone && subscript.is_logical() => {
                "to select rows, put a comma after the condition: d[condition, ]".into()
            }
            None => format!("the data frame has {}", plural(frame.columns.len(), "column")),
        }));
    }
    let names: Vec<Text> = selected.iter().map(|&at| frame.names[at].clone()).collect();
    let columns = selected.iter().map(|&at| frame.columns[at].clone()).collect();
    Ok(Frame { names: make_unique(&names, "."), columns, rows: frame.rows })
}

/// R's `as.matrix` for a data frame of numbers; with other columns, the cells are unpadded text.
pub fn cells(frame: &Frame) -> Res<Value> {
    let mut columns: Vec<Value> = frame.columns.iter().flat_map(Value::plain_columns).collect();
    if !columns.iter().all(|column| column.is_numeric() || column.is_logical() || column.is_list()) {
        columns = columns.iter().map(|column| Ok(column.labels()?.into_owned().into())).collect::<Res<_>>()?;
    }
    let data = if columns.is_empty() { Value::zeros(Kind::Logical, 0) } else { concatenate(&columns)? };
    let names: Vec<Text> = frame.entries().flat_map(|(name, column)| spread_names(name, column)).collect();
    Ok(data.into_matrix(frame.nrow(), columns.len(), frame.rows.chosen_labels(), names))
}

/// The names under which a column is shown: one for each of its own columns, if it has several.
pub fn spread_names(name: &Text, column: &Value) -> Vec<Text> {
    if !column.is_matrix() && !column.is_frame() || column.ncol() == 1 && !column.is_frame() {
        return vec![name.clone()];
    }
    if let Some([only]) = column.names().filter(|_| column.is_frame()) {
        return vec![only.clone()];
    }
    let inner = match column.column_labels() {
        Some(labels) if column.is_frame() => {
            labels.iter().zip(column.elements()).flat_map(|(a, b)| spread_names(a, b)).collect()
        }
        Some(labels) => labels.to_vec(),
        None => RowNames::Automatic(column.ncol()).labels(),
    };
    inner.iter().map(|inner| format!("{name}.{inner}").into()).collect()
}

pub(super) fn subset(x: &Value, subscripts: &[Subscript], drop: Option<bool>) -> Res {
    let frame = Frame::of(x)?;
    // R's subsets list their class last, which `dput` and `attributes` show.
    let class_last = |subset: Value| subset.without_attr("class").with_attr("class", x.attr("class"));
    let assemble = |frame: Frame| class_last(frame.into());
    match subscripts {
        [] | [None] => Ok(x.clone()),
        [Some(matrix)] if matrix.is_matrix() => index::subset(&cells(&frame)?, subscripts, None),
        [columns] => Ok(assemble(select_columns(frame, columns, true)?)),
        [rows, columns] => {
            let unknown =
                |name: &Value| name.len() == 1 && name.text().is_some_and(|name| frame.position(name).is_none());
            if rows.is_some() && drop.is_none() && columns.as_ref().is_some_and(unknown) {
                return Ok(Value::Null);
            }
            let selected = rows.as_ref().map(|_| row_positions(&frame, rows)).transpose()?;
            let frame = select_columns(frame, columns, false)?;
            if let ([column], None | Some(true)) = (&frame.columns[..], drop) {
                return Ok(selected.map_or_else(|| column.clone(), |rows| column.pick_rows(&rows)));
            }
            let frame = match selected {
                Some(rows) => frame.take_rows(&rows),
                None => frame,
            };
            Ok(match drop {
                Some(true) if frame.nrow() == 1 => Value::from(frame.columns).with_names(frame.names),
                _ if columns.is_none() => class_last(frame.into_value_like(x)),
                _ => assemble(frame),
            })
        }
        _ => bail!("incorrect number of dimensions"),
    }
}

/// `value` as a whole column of `rows` rows.
fn as_column(value: Value, rows: usize) -> Res {
    let given = value.nrow();
    if !value.is_vector() {
        bail!("a column of a data frame must be a vector, not a {}", value.basic_class());
    }
    if given == rows {
        return Ok(if value.is_atomic() { value.without_attr("names") } else { value });
    }
    if given == 0 || given > rows || !rows.is_multiple_of(given) || value.rank() > 1 || value.is_frame() {
        return Err(wrong_rows(given, rows));
    }
    Ok(value.recycled(rows).with_meaning_of(&value))
}

/// Adds `NULL` columns for the targets past the end.
fn column_targets(frame: &mut Frame, subscript: &Subscript) -> Res<Vec<usize>> {
    let count = frame.columns.len();
    let found = targets(subscript, count, Some(&frame.names))?;
    if found.positions.contains(&NOWHERE) {
        bail!("missing values are not allowed in subscripted assignments of data frames");
    }
    if (count..found.len).any(|at| !found.positions.contains(&at)) {
        bail!("new columns would leave holes after existing columns");
    }
    for at in count..found.len {
        frame.push(
            found.new_names.get(at - count).cloned().unwrap_or_else(|| format!("V{}", at + 1).into()),
            Value::Null,
        );
    }
    Ok(found.positions)
}

fn store(x: &mut Value, mut frame: Frame) {
    let entries = frame.names.into_iter().zip(frame.columns);
    (frame.names, frame.columns) = entries.filter(|entry| !entry.1.is_null()).unzip();
    *x = frame.into_value_like(x);
}

/// R's `x[[column]] <- value` and `x$column <- value`.
pub(super) fn assign_column(x: &mut Value, column: &Subscript, value: Value) -> Res<()> {
    let mut frame = Frame::of(x)?;
    let value = if value.is_null() { value } else { as_column(value, frame.nrow())? };
    for at in column_targets(&mut frame, column)? {
        frame.columns[at] = value.clone();
    }
    store(x, frame);
    Ok(())
}

/// Deals `value` out to `columns` columns of `rows` rows.
fn deal(value: Value, rows: usize, columns: usize) -> Res<Vec<Value>> {
    if value.is_null() {
        return Ok(vec![Value::Null; columns]);
    }
    if value.is_list() {
        if value.len() > columns {
            warn(format!("provided {} to replace {}", plural(value.len(), "variable"), plural(columns, "variable")));
        }
        return Ok(value.recycled(columns).elements().to_vec());
    }
    if columns == 1 || !value.is_vector() {
        let single = value.matrix_dim().is_some_and(|dim| dim.1 == 1);
        return Ok(vec![if single { value.bare() } else { value }; columns]);
    }
    let needed = rows * columns;
    if needed > 0 && (value.is_empty() || !needed.is_multiple_of(value.len())) {
        bail!("replacement has {}, need {needed}", plural(value.len(), "item"));
    }
    let all = value.recycled(needed);
    Ok((0..columns).map(|at| all.slice(at * rows..(at + 1) * rows).with_meaning_of(&value)).collect())
}

fn assign_where(frame: &mut Frame, mask: &Value, value: Value) -> Res<()> {
    if !mask.is_logical() || mask.matrix_dim() != Some((frame.nrow(), frame.columns.len())) {
        bail!("unsupported matrix index in replacement");
    }
    let total = mask.truths()?.iter().filter(|&&truth| truth == 1).count();
    if total > 0 && value.len() != 1 && value.len() != total {
        bail!("'value' is the wrong length");
    }
    let mut used = 0;
    for (column, mask) in frame.columns.iter_mut().zip(mask.plain_columns()) {
        let rows: Vec<usize> = positions(&mask, mask.len(), None)?.into_iter().filter(|&at| at != NOWHERE).collect();
        if !rows.is_empty() {
            let part = if value.len() == 1 { value.clone() } else { value.slice(used..used + rows.len()) };
            used += rows.len();
            write(column, &Targets { positions: rows, len: column.len(), new_names: Vec::new() }, part)?;
        }
    }
    Ok(())
}

/// Adds rows of `NA` for the targets past the end, and returns the targets.
fn row_targets(frame: &mut Frame, subscript: &Subscript) -> Res<Vec<usize>> {
    let count = frame.nrow();
    let labels = subscript.as_ref().is_some_and(Value::is_text).then(|| frame.rows.labels());
    let found = targets(subscript, count, labels.as_deref())?;
    if found.positions.contains(&NOWHERE) {
        let error = error!("missing values are not allowed in subscripted assignments of data frames");
        return Err(error.hint("the condition is NA for some rows; wrap it in which()"));
    }
    if found.len > count {
        let all: Vec<usize> = (0..found.len).collect();
        frame.columns.iter_mut().for_each(|column| *column = column.pick_rows(&all));
        let numbered = Value::positions(count..found.len);
        let added = if found.new_names.is_empty() { numbered } else { found.new_names.into() };
        frame.rows = RowNames::from_value(&concatenate(&[frame.rows.expanded(), added])?)?;
        if let RowNames::Given(names) = &frame.rows
            && super::group::Groups::of(names).count() < found.len
        {
            frame.rows = RowNames::labelled(make_unique(&frame.rows.labels(), "."));
        }
    }
    Ok(found.positions)
}

fn assign_cells(frame: &mut Frame, rows: &Subscript, columns: &Subscript, value: Value) -> Res<()> {
    let rows = row_targets(frame, rows)?;
    let columns = column_targets(frame, columns)?;
    let count = frame.nrow();
    for (&at, part) in columns.iter().zip(deal(value, rows.len(), columns.len())?) {
        if !rows.is_empty() && (part.is_empty() || rows.len() % part.nrow().max(1) != 0) {
            return Err(wrong_rows(part.nrow(), rows.len()));
        }
        let column = &mut frame.columns[at];
        if column.is_null() {
            *column = part.pick(&vec![NOWHERE; count]).without_attr("names");
        }
        let selected = Some(Value::positions(rows.iter().copied()));
        let subscripts = if column.is_matrix() { vec![selected, None] } else { vec![selected] };
        assign_in_column(column, &subscripts, part)?;
    }
    Ok(())
}

/// The column of the one existing cell that the subscripts name, which can then be written in place.
fn cell_column(x: &Value, subscripts: &[Subscript]) -> Option<usize> {
    let [Some(row), Some(column)] = subscripts else { return None };
    let exists = row.len() == 1 && row.is_numeric() && (1.0..=x.nrow() as f64).contains(&row.number()?);
    let [at] = positions(column, x.len(), x.names()).ok()?[..] else { return None };
    (exists && x.elements().get(at).is_some_and(|column| column.is_atomic() && column.rank() == 0)).then_some(at)
}

/// R's `x[...] <- value`.
pub(super) fn assign_subset(x: &mut Value, subscripts: &[Subscript], value: Value) -> Res<()> {
    if let Some(at) = cell_column(x, subscripts).filter(|_| value.is_atomic() && value.len() == 1)
        && let Value::List(list) = x
    {
        return assign_in_column(&mut std::rc::Rc::make_mut(list).data[at], &subscripts[..1], value);
    }
    let mut frame = Frame::of(x)?;
    match subscripts {
        [Some(mask)] if mask.is_matrix() => assign_where(&mut frame, mask, value)?,
        [columns] | [None, columns] => {
            let (existing, rows) = (frame.columns.len(), frame.nrow());
            let selected = column_targets(&mut frame, columns)?;
            let by_number = !columns.as_ref().is_some_and(Value::is_text);
            let names = value.names().filter(|_| value.is_list() && by_number).unwrap_or_default().to_vec();
            for (turn, (&at, part)) in selected.iter().zip(deal(value, rows, selected.len())?).enumerate() {
                frame.columns[at] = if part.is_null() { part } else { as_column(part, rows)? };
                if let Some(name) = names.get(turn).filter(|_| at >= existing) {
                    frame.names[at] = name.clone();
                }
            }
        }
        [rows, columns] => assign_cells(&mut frame, rows, columns, value)?,
        _ => bail!("need 0, 1, or 2 subscripts"),
    }
    store(x, frame);
    Ok(())
}
