//! Reading parts of a value: `[`, `[[` and `$`.

use super::subscript::{Subscript, axis_positions, coordinates, offsets, out_of_bounds, positions, single_position};
use super::{Error, Factor, Frame, NOWHERE, Res, Text, Value, frame_index, language};
use crate::{bail, error};

pub fn not_subsettable(x: &Value) -> Error {
    let error = error!("object of type '{}' is not subsettable", x.type_name());
    match x {
        Value::Builtin(name) => {
            error.hint(format!("`{name}` is a function of the library; was your own `{name}` assigned?"))
        }
        _ => error,
    }
}

impl Value {
    /// R's `x[positions]`: the elements with their names, levels and dates.
    pub fn pick(&self, positions: &[usize]) -> Value {
        let picked = self.take(positions);
        if !self.has_attributes() {
            return picked;
        }
        let name = |names: &[Text], at: usize| names.get(at).cloned().unwrap_or(Text::NA);
        let names = self.names().map(|names| positions.iter().map(|&at| name(names, at)).collect::<Value>());
        picked.with_attr("names", names).with_meaning_of(self)
    }

    /// The rows of a matrix or data frame, or the elements of a vector.
    pub fn pick_rows(&self, rows: &[usize]) -> Value {
        if let Some((count, columns)) = self.matrix_dim() {
            let rows = rows.iter().map(|&row| if row < count { row } else { NOWHERE }).collect();
            return self.block(&[rows, (0..columns).collect()]).unwrap_or_default();
        }
        if self.rank() == 1 && rows.len() > 1 && rows.iter().all(|&row| row < self.len()) {
            return self.block(&[rows.to_vec()]).unwrap_or_default();
        }
        match self.is_frame().then(|| Frame::of(self)) {
            Some(Ok(frame)) => frame.take_rows(rows).into_value_like(self),
            _ => self.pick(rows),
        }
    }

    /// The part of an array at the given positions along each dimension, with no dimension dropped.
    pub fn block(&self, axes: &[Vec<usize>]) -> Res<Value> {
        let extents: Vec<usize> = axes.iter().map(Vec::len).collect();
        let mut block = self.take(&offsets(axes, &self.dim().unwrap_or_default())?).with_dim(&extents);
        if let Some(dimnames) = self.attr("dimnames") {
            let labels =
                |(labels, axis): (&Value, &Vec<usize>)| if axis.is_empty() { Value::Null } else { labels.take(axis) };
            let labels: Value = dimnames.elements().iter().zip(axes).map(labels).collect();
            block.set_attr("dimnames", labels.with_names_of(dimnames));
        }
        Ok(block.with_meaning_of(self))
    }

    /// R's `drop`: without the dimensions of extent one.
    pub fn dropped(self) -> Value {
        let Some(dim) = self.dim().filter(|dim| dim.contains(&1)) else { return self };
        let kept: Vec<usize> = (0..dim.len()).filter(|&axis| dim[axis] != 1).collect();
        let dimnames = self.attr("dimnames").cloned().unwrap_or_default();
        let plain = self.without_attr("dim").without_attr("dimnames");
        let labelled: Vec<&Value> = dimnames.elements().iter().filter_map(Value::present).collect();
        match (&kept[..], &labelled[..]) {
            ([], [only]) => plain.with_attr("names", *only),
            ([], _) => plain,
            ([axis], _) => plain.with_attr("names", dimnames.item(*axis)),
            _ => {
                let labels = dimnames.pick(&kept);
                let any = labels.elements().iter().any(|axis| !axis.is_null());
                plain
                    .with_attr("dim", kept.iter().map(|&axis| dim[axis]).collect::<Value>())
                    .with_attr("dimnames", any.then_some(labels))
            }
        }
    }

    /// R's `t` for a vector or matrix.
    pub fn transposed(&self) -> Value {
        let Some((rows, columns)) = self.matrix_dim() else {
            let labels = self.names().map(|names| {
                let titles = self.axis_names().and_then(<[Text]>::first).map(|title| [Text::empty(), title.clone()]);
                Value::from([Value::Null, names.into()]).with_attr("names", titles)
            });
            let row = self.clone().without_attr("names").with_dim(&[1, self.len()]);
            return row.with_attr("dimnames", labels);
        };
        let positions: Vec<usize> =
            (0..rows).flat_map(|row| (0..columns).map(move |column| row + column * rows)).collect();
        let flipped = self.take(&positions).with_attributes_of(self).with_dim(&[columns, rows]);
        flipped.with_attr("dimnames", self.attr("dimnames").map(|labels| labels.pick(&[1, 0])))
    }
}

/// R's `x[...]`. `drop` is the argument of that name, if it was given.
pub fn subset(x: &Value, subscripts: &[Subscript], drop: Option<bool>) -> Res {
    let part = match (x, subscripts) {
        (Value::Null, _) => return Ok(Value::Null),
        (Value::Language(call), _) => return language::rebuilt(&subset(&call.parts(), subscripts, drop)?, x),
        _ if !x.is_vector() => return Err(not_subsettable(x)),
        _ if x.is_frame() => return frame_index::subset(x, subscripts, drop),
        (_, [] | [None]) => x.clone(),
        (_, [Some(subscript)]) => match coordinates(x, subscript)? {
            Some(selected) if x.rank() > 1 => x.take(&selected).with_meaning_of(x),
            _ => {
                let selected = positions(subscript, x.len(), x.names())?;
                if x.rank() == 1 && (selected.len() != 1 || drop == Some(false)) {
                    x.block(&[selected])?
                } else {
                    x.pick(&selected)
                }
            }
        },
        _ => {
            let block = x.block(&array_axes(x, subscripts, "incorrect number of dimensions")?)?;
            if drop == Some(false) { block } else { block.dropped() }
        }
    };
    if x.inherits("table") && part.rank() > 0 && !part.is_object() {
        return Ok(part.with_class(&["table"]));
    }
    if drop == Some(true) && part.is_factor() {
        return Ok(Value::from(Factor::of(&part)?.used()).with_names_of(&part));
    }
    Ok(part)
}

/// The positions that each subscript selects along its dimension.
pub(super) fn array_axes(x: &Value, subscripts: &[Subscript], mismatch: &str) -> Res<Vec<Vec<usize>>> {
    let Some(dim) = x.dim().filter(|dim| dim.len() == subscripts.len()) else {
        let shape = if x.rank() == 0 { "is a plain vector".to_owned() } else { format!("has {} dimensions", x.rank()) };
        return Err(
            Error::new(mismatch).hint(format!("{} subscripts were given, but the object {shape}", subscripts.len()))
        );
    };
    subscripts
        .iter()
        .zip(dim)
        .enumerate()
        .map(|(axis, (each, extent))| axis_positions(each, extent, x.dimnames(axis)))
        .collect()
}

/// R's `x[[...]]`.
pub fn element(x: &Value, subscripts: &[Subscript]) -> Res {
    match (x, subscripts) {
        (Value::Null, _) => Ok(Value::Null),
        (Value::Language(call), _) => element(&call.parts(), subscripts),
        _ if !x.is_vector() => Err(not_subsettable(x)),
        (_, [] | [None]) => bail!("invalid subscript type 'symbol'"),
        (_, [Some(path)]) if path.len() > 1 && x.is_list() && path.is_atomic() => {
            (0..path.len()).try_fold(x.clone(), |inner, step| element(&inner, &[Some(path.item(step))]))
        }
        (_, [Some(subscript)]) => match single_position(subscript, x.len(), x.names())? {
            Some(at) if at < x.len() && x.is_list() => Ok(x.item(at)),
            Some(at) if at < x.len() => Ok(x.item(at).with_meaning_of(x)),
            None if x.is_list() || !subscript.is_text() => Ok(x.item(NOWHERE)),
            None => Err(out_of_bounds().hint(format!("no element is named \"{}\"", subscript.text_elements()[0]))),
            Some(at) => Err(out_of_bounds().hint(format!("element {} was asked for, of {}", at + 1, x.len()))),
        },
        (_, [row, column]) if x.is_frame() => {
            let rows = frame_index::row_positions(&Frame::of(x)?, row)?;
            element(&element(x, std::slice::from_ref(column))?, &[Some(Value::positions(rows))])
        }
        _ => {
            match offsets(&array_axes(x, subscripts, "incorrect number of subscripts")?, &x.dim().unwrap_or_default())?
                [..]
            {
                [at] => Ok(x.item(at)),
                _ => bail!("attempt to select more than one element in get1index"),
            }
        }
    }
}

/// The position of `wanted` among `names`, or else of the only name that starts with it.
pub fn partial_position(names: &[impl AsRef<str>], wanted: &str) -> Option<usize> {
    names.iter().position(|name| name.as_ref() == wanted).or_else(|| {
        let mut longer = (0..names.len()).filter(|&at| names[at].as_ref().starts_with(wanted));
        longer.next().filter(|_| longer.next().is_none() && !wanted.is_empty())
    })
}

/// R's `x$name`, for anything but an environment.
pub fn dollar(x: &Value, name: &str) -> Res {
    match x {
        Value::Null => Ok(Value::Null),
        Value::Language(call) => dollar(&call.parts(), name),
        _ if x.is_list() => {
            let names = x.names().unwrap_or_default();
            let found = partial_position(names, name);
            if found.is_none()
                && x.is_frame()
                && let Some(near) = super::spelling::suggestion(name, names.iter().map(|own| &**own))
            {
                super::note(format!("there is no column `{name}`, so this is NULL; {near}"));
            }
            Ok(found.map(|at| x.item(at)).into())
        }
        _ if x.is_atomic() => {
            let error = error!("$ operator is invalid for atomic vectors");
            Err(match x.rank() {
                2 => error.hint(format!("this is a matrix or table: write x[, \"{name}\"]")),
                _ => error.hint(format!("this is a vector, not a list or data frame: write x[\"{name}\"]")),
            })
        }
        _ => Err(not_subsettable(x)),
    }
}
