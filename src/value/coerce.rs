//! Conversions between the kinds of vector.

use super::{Kind, NA_INT, NA_REAL, Res, Text, Value, View, date, is_na_real, style, warn};
use crate::interrupt::checkpoint;
use crate::syntax::Deparser;
use crate::syntax::number::{number_text, read_number};
use crate::{bail, error};
use std::borrow::Cow;

#[inline]
pub fn int_to_double(x: i32) -> f64 {
    if x == NA_INT { NA_REAL } else { f64::from(x) }
}

/// Truncates; out of range is `NA`.
#[inline]
pub fn double_to_int(x: f64) -> i32 {
    if x.abs() < 2_147_483_648.0 { x as i32 } else { NA_INT }
}

/// A number as `as.character` writes it.
pub fn double_text(x: f64) -> Text {
    checkpoint();
    match style() {
        _ if is_na_real(x) => Text::NA,
        super::Style { scipen, decimal_mark: '.', .. } => number_text(x, 15, scipen).into(),
        other => number_text(x, 15, other.scipen).replace('.', other.decimal_mark.encode_utf8(&mut [0; 4])).into(),
    }
}

pub fn int_text(x: i32) -> Text {
    checkpoint();
    if x == NA_INT { Text::NA } else { itoa::Buffer::new().format(x).into() }
}

pub fn logical_word(x: i32) -> &'static str {
    match x {
        NA_INT => "NA",
        0 => "FALSE",
        _ => "TRUE",
    }
}

pub fn read_logical(text: &str) -> Option<bool> {
    match text {
        "TRUE" | "true" | "T" | "True" => Some(true),
        "FALSE" | "false" | "F" | "False" => Some(false),
        _ => None,
    }
}

fn read_numbers(data: &[Text]) -> Vec<f64> {
    let mut lost = false;
    let mut read = |text: &Text| {
        read_number(text).unwrap_or_else(|| {
            lost |= !text.trim().is_empty();
            NA_REAL
        })
    };
    let numbers = data.iter().map(&mut read).collect();
    if lost {
        warn("NAs introduced by coercion");
    }
    numbers
}

/// Converts a list whose elements all have length one.
fn unbox<T: Clone>(items: &[Value], kind: Kind, convert: fn(&Value) -> Res<Cow<'_, [T]>>) -> Res<Cow<'static, [T]>> {
    let single = |item: &Value| match item.is_atomic().then(|| convert(item)).transpose()?.as_deref() {
        Some([one]) => Ok(one.clone()),
        _ => Err(error!("'list' object cannot be coerced to type '{}'", kind.name())),
    };
    items.iter().map(single).collect()
}

impl Value {
    fn cannot_become<T>(&self, kind: Kind) -> Res<T> {
        bail!("cannot coerce type '{}' to vector of type '{}'", self.type_name(), kind.name())
    }

    /// The elements as `as.double` gives them; a factor gives its codes.
    pub fn doubles(&self) -> Res<Cow<'_, [f64]>> {
        Ok(match self.view() {
            View::Null => Cow::Borrowed(&[]),
            View::Double(data) => Cow::Borrowed(data),
            View::Logical(data) | View::Integer(data) => data.iter().map(|&x| int_to_double(x)).collect(),
            View::Text(data) => read_numbers(data).into(),
            View::List(items) => unbox(items, Kind::Double, Value::doubles)?,
            View::Other => return self.cannot_become(Kind::Double),
        })
    }

    /// The elements as `as.integer` gives them.
    pub fn integers(&self) -> Res<Cow<'_, [i32]>> {
        match self.view() {
            View::Logical(data) | View::Integer(data) => Ok(Cow::Borrowed(data)),
            View::List(items) => unbox(items, Kind::Integer, Value::integers),
            View::Other => self.cannot_become(Kind::Integer),
            _ => {
                let numbers = self.doubles()?;
                if numbers.iter().any(|x| x.abs() >= 2_147_483_648.0) {
                    warn("NAs introduced by coercion to integer range");
                }
                Ok(numbers.iter().map(|&x| double_to_int(x)).collect())
            }
        }
    }

    /// The elements as `as.logical` gives them: 0, 1 or [`NA_INT`].
    pub fn truths(&self) -> Res<Cow<'_, [i32]>> {
        Ok(match self.view() {
            View::Null => Cow::Borrowed(&[]),
            View::Logical(data) => Cow::Borrowed(data),
            View::Integer(data) => data.iter().map(|&x| if x == NA_INT { x } else { i32::from(x != 0) }).collect(),
            View::Double(data) => data.iter().map(|&x| if x.is_nan() { NA_INT } else { i32::from(x != 0.0) }).collect(),
            View::Text(data) => data.iter().map(|text| read_logical(text).map_or(NA_INT, i32::from)).collect(),
            View::List(items) => unbox(items, Kind::Logical, Value::truths)?,
            View::Other => return self.cannot_become(Kind::Logical),
        })
    }

    /// The stored elements as text; a factor gives its codes. [`Value::labels`] is what a user expects to see.
    pub fn texts(&self) -> Res<Cow<'_, [Text]>> {
        Ok(match (self.view(), self) {
            (View::Null, _) => Cow::Borrowed(&[]),
            (View::Text(data), _) => Cow::Borrowed(data),
            (View::Logical(data), _) => {
                let words = [Text::from("FALSE"), Text::from("TRUE")];
                data.iter().map(|&x| words.get(x as usize).cloned().unwrap_or(Text::NA)).collect()
            }
            (View::Integer(data), _) => data.iter().map(|&x| int_text(x)).collect(),
            (View::Double(data), _) => data.iter().map(|&x| double_text(x)).collect(),
            (View::List(items), _) => items.iter().map(Value::element_text).collect(),
            (_, Value::Symbol(name)) => vec![Text::from(*name)].into(),
            (_, Value::Language(language)) => language.parts().elements().iter().map(Value::element_text).collect(),
            _ => return self.cannot_become(Kind::Text),
        })
    }

    /// The elements as `as.character` gives them, with factors and dates spelled out.
    pub fn labels(&self) -> Res<Cow<'_, [Text]>> {
        if self.is_factor() {
            let (levels, codes) = (self.levels(), self.integers()?);
            let label = |&code: &i32| levels.get((code as usize).wrapping_sub(1)).cloned().unwrap_or(Text::NA);
            return Ok(codes.iter().map(label).collect());
        }
        if self.inherits("Date") {
            return Ok(self.doubles()?.iter().map(|&days| date::iso_text(days)).collect());
        }
        if self.inherits("POSIXct") {
            return Ok(self.doubles()?.iter().map(|&seconds| date::moment_text(seconds)).collect());
        }
        self.texts()
    }

    /// One element of a list as text.
    fn element_text(&self) -> Text {
        match self {
            Value::Symbol(name) => (*name).into(),
            Value::Texts(text) if text.data.len() == 1 => text.data[0].clone(),
            _ => {
                let mut out = Deparser::new(usize::MAX);
                out.simple = true;
                out.expr(&self.to_expr());
                out.finish().join("\n").into()
            }
        }
    }

    /// The elements as `as.list` gives them; those of a factor or of dates keep their class.
    pub fn items(&self) -> Cow<'_, [Value]> {
        match (self.view(), self) {
            (View::List(items), _) => Cow::Borrowed(items),
            (_, Value::Language(language)) => language.parts().elements().to_vec().into(),
            (View::Other, _) => Cow::Borrowed(std::slice::from_ref(self)),
            _ if self.is_object() => (0..self.len()).map(|at| self.item(at).with_meaning_of(self)).collect(),
            _ => (0..self.len()).map(|at| self.item(at)).collect(),
        }
    }

    /// The same elements in another kind of vector, with the same attributes.
    pub fn coerced(&self, kind: Kind) -> Res<Value> {
        let converted = match kind {
            _ if kind == self.kind() => return Ok(self.clone()),
            Kind::Null => Value::Null,
            Kind::Logical => Value::logicals(self.truths()?.into_owned()),
            Kind::Integer => self.integers()?.into_owned().into(),
            Kind::Double => self.doubles()?.into_owned().into(),
            Kind::Text => self.texts()?.into_owned().into(),
            Kind::List if self.is_atomic() => (0..self.len()).map(|at| self.item(at)).collect(),
            Kind::List => self.items().into_owned().into(),
            Kind::Expression if !self.is_vector() && !self.is_null() => Value::expression(vec![self.clone()]),
            Kind::Expression => Value::expression(self.items().into_owned()),
            _ => return self.cannot_become(kind),
        };
        Ok(if self.is_vector() { converted.with_attributes_of(self) } else { converted })
    }

    /// A factor as the text of its levels, with its names and dimensions; anything else as it is.
    pub fn unfactored(&self) -> Res<Value> {
        Ok(if self.is_factor() { Value::from(self.labels()?.into_owned()).with_shape_of(self) } else { self.clone() })
    }

    /// The first element of a logical or numeric vector.
    #[inline]
    pub fn number(&self) -> Option<f64> {
        match self.view() {
            View::Double(data) => data.first().copied(),
            View::Logical(data) | View::Integer(data) => data.first().map(|&x| int_to_double(x)),
            _ => None,
        }
    }

    /// The first element of a character vector, unless it is missing.
    pub fn text(&self) -> Option<&str> {
        self.text_elements().first()?.get()
    }

    /// R's `isTRUE`.
    pub fn is_true(&self) -> bool {
        matches!(self.view(), View::Logical([1]))
    }
}
