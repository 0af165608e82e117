//! From what stands in square brackets to positions.

use super::group::match_texts;
use super::{Error, NA_INT, NOWHERE, Res, Text, Value, View, check_length};
use crate::{bail, error};

/// One subscript; `None` is an empty one, which selects everything.
pub type Subscript = Option<Value>;

pub fn out_of_bounds() -> Error {
    error!("subscript out of bounds")
}

/// The zero-based positions that a subscript selects among `len` elements.
///
/// They may lie past the end. `NA`, and a name that is not among `names`, give [`NOWHERE`].
pub fn positions(subscript: &Value, len: usize, names: Option<&[Text]>) -> Res<Vec<usize>> {
    match subscript.view() {
        View::Null => Ok(Vec::new()),
        View::Logical(mask) => Ok(masked(mask, len)),
        View::Integer(numbers) => numbered(numbers.iter().map(|&x| (x != NA_INT).then_some(i64::from(x))), len),
        View::Double(numbers) => numbered(numbers.iter().map(|&x| x.is_finite().then_some(x as i64)), len),
        View::Text(wanted) => {
            let found = match_texts(wanted, names.unwrap_or_default());
            Ok(found
                .into_iter()
                .zip(wanted)
                .map(|(at, name)| if name.is_na() || name.is_empty() { NOWHERE } else { at })
                .collect())
        }
        _ => bail!("invalid subscript type '{}'", subscript.type_name()),
    }
}

fn masked(mask: &[i32], len: usize) -> Vec<usize> {
    if mask.is_empty() {
        return Vec::new();
    }
    if mask.len() < len {
        return masked(&mask.iter().copied().cycle().take(len).collect::<Vec<_>>(), len);
    }
    // Always writing, and advancing only on a hit, keeps a random mask from defeating branch prediction.
    let mut selected = vec![0; mask.iter().filter(|&&truth| truth != 0).count() + 1];
    let mut count = 0;
    for (at, &truth) in mask.iter().enumerate() {
        selected[count] = if truth == NA_INT { NOWHERE } else { at };
        count += usize::from(truth != 0);
    }
    selected.truncate(count);
    selected
}

fn numbered(numbers: impl Iterator<Item = Option<i64>> + Clone, len: usize) -> Res<Vec<usize>> {
    if !numbers.clone().flatten().any(|number| number < 0) {
        let position = |number: Option<i64>| number.map_or(NOWHERE, |number| number as usize - 1);
        return Ok(numbers.filter(|&number| number != Some(0)).map(position).collect());
    }
    let mut kept = vec![1; len];
    for number in numbers {
        let Some(number @ ..=0) = number else { bail!("only 0's may be mixed with negative subscripts") };
        if let Some(dropped) = kept.get_mut((number.unsigned_abs() as usize).wrapping_sub(1)) {
            *dropped = 0;
        }
    }
    Ok(masked(&kept, len))
}

/// The positions along one dimension of an array, which must all exist or be `NA`.
pub fn axis_positions(subscript: &Subscript, extent: usize, names: Option<&[Text]>) -> Res<Vec<usize>> {
    let Some(subscript) = subscript else { return Ok((0..extent).collect()) };
    if subscript.is_logical() && subscript.len() > extent {
        bail!("(subscript) logical subscript too long");
    }
    let selected = positions(subscript, extent, names)?;
    match selected.iter().position(|&at| at >= extent && (at != NOWHERE || subscript.is_text())) {
        Some(bad) if subscript.is_text() => {
            Err(out_of_bounds().hint(format!("there is no row or column named \"{}\"", subscript.text_elements()[bad])))
        }
        Some(bad) => Err(out_of_bounds().hint(format!("position {} was asked for, of {extent}", selected[bad] + 1))),
        None => Ok(selected),
    }
}

/// Where an assignment writes, which may be past the end.
pub struct Targets {
    pub positions: Vec<usize>,
    /// The length of the vector afterwards.
    pub len: usize,
    /// The names of the new elements, when they were addressed by name.
    pub new_names: Vec<Text>,
}

pub fn targets(subscript: &Subscript, len: usize, names: Option<&[Text]>) -> Res<Targets> {
    let Some(subscript) = subscript else {
        return Ok(Targets { positions: (0..len).collect(), len, new_names: Vec::new() });
    };
    let mut positions = positions(subscript, len, names)?;
    let mut new_names: Vec<Text> = Vec::new();
    let unknown = || positions.iter().zip(subscript.text_elements()).filter(|entry| *entry.0 == NOWHERE);
    let fresh = super::group::Groups::by(unknown().map(|entry| entry.1));
    let mut codes = fresh.codes.iter();
    for (at, name) in positions.iter_mut().zip(subscript.text_elements()).filter(|entry| *entry.0 == NOWHERE) {
        *at = len + codes.next().map_or(0, |&code| code as usize);
        if *at == len + new_names.len() {
            new_names.push(name.clone());
        }
    }
    let reach = positions.iter().filter(|&&at| at != NOWHERE).map(|at| at + 1).max().unwrap_or(0);
    let masked_len = if subscript.is_logical() { subscript.len() } else { 0 };
    let new_len = len.max(reach).max(masked_len);
    if new_len > 2 * len {
        check_length(new_len as f64)?;
    }
    Ok(Targets { positions, len: new_len, new_names })
}

/// The positions that a matrix of coordinates selects in an array, if `subscript` is such a matrix.
pub fn coordinates(array: &Value, subscript: &Value) -> Res<Option<Vec<usize>>> {
    let Some((rows, _)) = subscript.matrix_dim().filter(|dim| dim.1 == array.rank() && !subscript.is_logical()) else {
        return Ok(None);
    };
    if !subscript.is_text()
        && let cells = subscript.doubles()?
        && cells.iter().any(|&x| x < 1.0)
    {
        if cells.iter().any(|&x| x <= -1.0) {
            bail!("negative values are not allowed in a matrix subscript");
        }
        let has_zero = |row: usize| cells[row..].iter().step_by(rows).any(|&x| x < 1.0);
        return coordinates(array, &subscript.pick_rows(&(0..rows).filter(|&row| !has_zero(row)).collect::<Vec<_>>()));
    }
    let mut selected = vec![0usize; rows];
    let mut stride = 1;
    for (axis, (column, extent)) in
        subscript.plain_columns().into_iter().zip(array.dim().unwrap_or_default()).enumerate()
    {
        for (total, at) in selected.iter_mut().zip(axis_positions(&Some(column), extent, array.dimnames(axis))?) {
            *total = if at == NOWHERE { NOWHERE } else { total.saturating_add(at * stride) };
        }
        stride *= extent;
    }
    Ok(Some(selected))
}

/// The column-major offsets of every combination of the positions along each dimension.
pub fn offsets(axes: &[Vec<usize>], dim: &[usize]) -> Res<Vec<usize>> {
    check_length(axes.iter().map(|axis| axis.len() as f64).product())?;
    let mut offsets = vec![0usize];
    let mut stride = 1usize;
    for (axis, extent) in axes.iter().zip(dim) {
        let mut wider = Vec::with_capacity(offsets.len() * axis.len());
        for &at in axis {
            let shift = if at == NOWHERE { NOWHERE } else { at * stride };
            wider.extend(offsets.iter().map(|offset| offset.saturating_add(shift)));
        }
        (offsets, stride) = (wider, stride * extent);
    }
    Ok(offsets)
}

/// The one position that a subscript of `[[` names. `None` is `NA` or an unknown name.
pub fn single_position(subscript: &Value, len: usize, names: Option<&[Text]>) -> Res<Option<usize>> {
    match (subscript.len(), subscript.number()) {
        _ if !subscript.is_atomic() && !subscript.is_null() => {
            bail!("invalid subscript type '{}'", subscript.type_name())
        }
        (0, _) | (1, Some(0.0)) => bail!("attempt to select less than one element in get1index"),
        (1, Some(number)) if number >= 1.0 => Ok(Some((number as usize).min(NOWHERE - 1) - 1)),
        (1, _) => match positions(subscript, len, names)?[..] {
            [at] => Ok((at != NOWHERE).then_some(at)),
            _ if subscript.has_na() => Ok(None),
            _ => bail!("invalid negative subscript in get1index <real>"),
        },
        _ => bail!("attempt to select more than one element in vectorIndex"),
    }
}
