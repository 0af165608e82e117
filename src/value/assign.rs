//! Replacing parts of a value: `[<-`, `[[<-` and `$<-`.
//!
//! Each function checks everything before it writes, so that an error leaves the value as it was.

use super::factor::level_code;
use super::group::match_texts;
use super::index::{array_axes, element, not_subsettable};
use super::subscript::{Subscript, Targets, coordinates, offsets, single_position, targets};
use super::{Element, Kind, NA_INT, NOWHERE, Res, Text, Value, View, frame_index, language, warn};
use crate::{bail, error};
use std::rc::Rc;

fn scatter<T: Element>(data: &mut Vec<T>, targets: &Targets, source: &[T]) {
    data.resize(targets.len, T::na());
    for (&at, item) in targets.positions.iter().zip(source.iter().cycle()) {
        if let Some(slot) = data.get_mut(at) {
            *slot = item.clone();
        }
    }
}

/// `value` in the representation of `x`: level codes for a factor, day numbers for dates.
fn encoded_for(x: &Value, value: Value) -> Res {
    if x.is_factor() {
        let labels = value.labels()?;
        let codes: Vec<i32> = match_texts(&labels, x.levels()).into_iter().map(level_code).collect();
        if codes.iter().zip(labels.iter()).any(|(&code, label)| code == NA_INT && !label.is_na()) {
            warn("invalid factor level, NA generated");
        }
        return Ok(codes.into());
    }
    if x.inherits("Date") && value.is_text() {
        let day = |text: &Text| match text.get().filter(|text| !text.is_empty()) {
            None => Ok(super::NA_REAL),
            Some(text) => text.replace('/', "-").parse().map(super::date::day_number).map_err(|_| {
                crate::error!("character string is not in a standard unambiguous format")
                    .hint(format!("convert \"{text}\" with as.Date(), giving its format"))
            }),
        };
        return value.text_elements().iter().map(day).collect();
    }
    Ok(value)
}

/// Writes `value`, recycled, to the targets, widening `x` in kind and length as needed.
pub fn write(x: &mut Value, targets: &Targets, value: Value) -> Res<()> {
    let value = if x.is_object() { encoded_for(x, value)? } else { value };
    let value = match x.kind() {
        _ if value.is_vector() || value.is_null() => value,
        Kind::List | Kind::Expression | Kind::Null => [value].into(),
        kind => bail!("incompatible types (from {} to {}) in subassignment type fix", value.type_name(), kind.name()),
    };
    let kind = x.kind().max(value.kind());
    let value = value.coerced(kind)?;
    if x.kind() != kind {
        *x = x.coerced(kind)?;
    }
    if targets.len > x.len() {
        extend_names(x, targets);
    }
    x.spill();
    match (x, value.view()) {
        (Value::Logicals(x) | Value::Integers(x), View::Logical(source) | View::Integer(source)) => {
            scatter(&mut Rc::make_mut(x).data, targets, source);
        }
        (Value::Doubles(x), View::Double(source)) => scatter(&mut Rc::make_mut(x).data, targets, source),
        (Value::Texts(x), View::Text(source)) => scatter(&mut Rc::make_mut(x).data, targets, source),
        (Value::List(x) | Value::Expression(x), View::List(source)) => {
            scatter(&mut Rc::make_mut(x).data, targets, source)
        }
        _ => {}
    }
    Ok(())
}

/// Makes room in the names for the elements about to be added. A longer array is no longer an array.
fn extend_names(x: &mut Value, targets: &Targets) {
    if x.rank() > 0 {
        let names = Value::from(x.names());
        *x = std::mem::take(x).without_attr("dim").without_attr("dimnames").with_attr("names", names);
    }
    if x.names().is_none() {
        if targets.new_names.is_empty() {
            return;
        }
        x.set_attr("names", x.names_or_blank());
    }
    if let Some(Value::Texts(names)) = x.attributes_mut().and_then(|attributes| attributes.get_mut("names")) {
        let names = &mut Rc::make_mut(names).data;
        names.extend_from_slice(&targets.new_names);
        names.resize(targets.len, Text::empty());
    }
}

fn delete(x: &mut Value, positions: &[usize]) {
    let kept: Vec<usize> = (0..x.len()).filter(|at| !positions.contains(at)).collect();
    if kept.len() < x.len() {
        *x = x.pick(&kept).with_attributes_if(x, |name| !super::attributes::SHAPE.contains(&name));
    }
}

/// Applies a replacement to the parts of a call.
fn in_call(x: &mut Value, mut parts: Value, replace: impl FnOnce(&mut Value) -> Res<()>) -> Res<()> {
    replace(&mut parts)?;
    *x = language::rebuilt(&parts, x)?;
    Ok(())
}

/// R's `x[...] <- value`.
pub fn assign_subset(x: &mut Value, subscripts: &[Subscript], value: Value) -> Res<()> {
    if let Value::Language(call) = x {
        let parts = call.parts();
        return in_call(x, parts, |parts| assign_subset(parts, subscripts, value));
    }
    if !x.is_vector() && !x.is_null() {
        return Err(not_subsettable(x));
    }
    if x.is_frame() {
        return frame_index::assign_subset(x, subscripts, value);
    }
    let within = |positions| Targets { positions, len: x.len(), new_names: Vec::new() };
    let targets = match subscripts {
        [] => targets(&None, x.len(), None)?,
        [Some(subscript)]
            if x.rank() > 1
                && let Some(selected) = coordinates(x, subscript)? =>
        {
            within(selected)
        }
        [subscript] => targets(subscript, x.len(), x.names())?,
        _ => {
            let mismatch =
                format!("incorrect number of subscripts{}", if subscripts.len() == 2 { " on matrix" } else { "" });
            within(offsets(&array_axes(x, subscripts, &mismatch)?, &x.dim().unwrap_or_default())?)
        }
    };
    if value.is_null() && x.is_list() && subscripts.len() < 2 {
        delete(x, &targets.positions);
        return Ok(());
    }
    let (count, given) = (targets.positions.len(), if value.is_vector() || value.is_null() { value.len() } else { 1 });
    if count > 0 && given == 0 {
        if x.is_empty() {
            return Ok(());
        }
        bail!("replacement has length zero");
    }
    if given > 1 && targets.positions.contains(&NOWHERE) {
        bail!("NAs are not allowed in subscripted assignments");
    }
    if count > 0 && count % given != 0 {
        const MISMATCH: &str = "number of items to replace is not a multiple of replacement length";
        if subscripts.len() > 1 {
            return Err(error!("{MISMATCH}").hint(format!("{given} values were given for {count} places")));
        }
        warn(MISMATCH);
    }
    write(x, &targets, value)
}

/// R's `x[[...]] <- value`.
pub fn assign_element(x: &mut Value, subscripts: &[Subscript], value: Value) -> Res<()> {
    if let Value::Language(call) = x {
        let parts = call.parts();
        return in_call(x, parts, |parts| assign_element(parts, subscripts, value));
    }
    if !x.is_vector() && !x.is_null() {
        return Err(not_subsettable(x));
    }
    let boxed = !x.is_atomic() || !value.is_atomic() && !value.is_null();
    if !boxed && value.len() != 1 {
        bail!(
            "{}",
            if value.is_empty() {
                "replacement has length zero"
            } else {
                "more elements supplied than there are to replace"
            }
        );
    }
    let subscript = match subscripts {
        [Some(subscript)] => subscript,
        [] | [None] => bail!("[[ ]] with missing subscript"),
        _ => return assign_subset(x, subscripts, if boxed && !x.is_frame() { [value].into() } else { value }),
    };
    if subscript.len() > 1 && x.is_list() && subscript.is_atomic() {
        let head = [Some(subscript.item(0))];
        let mut inner = element(x, &head)?;
        assign_element(&mut inner, &[Some(subscript.slice(1..subscript.len()))], value)?;
        return assign_element(x, &head, inner);
    }
    let subscript = match single_position(subscript, x.len(), x.names())? {
        Some(at) => Some(Value::Double(at as f64 + 1.0)),
        None if subscript.is_text() => Some(subscript.clone()),
        None => bail!("[[ ]] with missing subscript"),
    };
    if x.is_frame() {
        return frame_index::assign_column(x, &subscript, value);
    }
    let targets = targets(&subscript, x.len(), x.names())?;
    if value.is_null() {
        delete(x, &targets.positions);
        return Ok(());
    }
    write(x, &targets, if boxed { [value].into() } else { value })
}

/// R's `x$name <- value`, for anything but an environment.
pub fn assign_dollar(x: &mut Value, name: &str, value: Value) -> Res<()> {
    if x.is_atomic() {
        if !x.is_empty() {
            warn("Coercing LHS to a list");
        }
        *x = x.coerced(super::Kind::List)?;
    }
    assign_element(x, &[Some(name.into())], value)
}
