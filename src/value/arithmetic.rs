//! Elementwise arithmetic, with recycling and R's rules for attributes.

use super::attributes::SHAPE;
use super::{Error, Kind, NA_INT, NA_REAL, Res, Value, View, warn};
use crate::interrupt::checkpoint;
use crate::{bail, error};
use rayon::prelude::*;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Modulo,
    Quotient,
}

#[inline]
pub fn power(x: f64, y: f64) -> f64 {
    if y == 2.0 { x * x } else { x.powf(y) }
}

/// The remainder with the sign of the divisor.
#[inline]
pub fn modulo(x: f64, y: f64) -> f64 {
    let (whole_x, whole_y) = (x as i32, y as i32);
    if whole_y > 0 && f64::from(whole_x) == x && f64::from(whole_y) == y {
        return f64::from(whole_x.rem_euclid(whole_y));
    }
    let remainder = x % y;
    if remainder != 0.0 && (remainder < 0.0) != (y < 0.0) { remainder + y } else { remainder + 0.0 }
}

fn quotient(x: f64, y: f64) -> f64 {
    let ratio = x / y;
    match y {
        _ if !ratio.is_finite() || ratio.abs() > 4.5e15 => ratio,
        _ if y.is_infinite() => -f64::from(x != 0.0 && (x < 0.0) != (y < 0.0)) + 0.0,
        _ => ((x - modulo(x, y)) / y).round(),
    }
}

impl Arithmetic {
    pub const ALL: [Arithmetic; 7] =
        [Self::Add, Self::Subtract, Self::Multiply, Self::Divide, Self::Power, Self::Modulo, Self::Quotient];

    pub fn name(self) -> &'static str {
        ["+", "-", "*", "/", "^", "%%", "%/%"][self as usize]
    }

    #[inline(always)]
    pub fn doubles(self, x: f64, y: f64) -> f64 {
        match self {
            Self::Add => x + y,
            Self::Subtract => x - y,
            Self::Multiply => x * y,
            Self::Divide => x / y,
            Self::Power => power(x, y),
            Self::Modulo => modulo(x, y),
            Self::Quotient => quotient(x, y),
        }
    }

    /// Whether two integers give an integer.
    #[inline]
    pub fn keeps_integers(self) -> bool {
        !matches!(self, Self::Divide | Self::Power)
    }

    /// `None` on overflow.
    #[inline]
    pub fn integers(self, x: i32, y: i32) -> Option<i32> {
        let result = match self {
            _ if x == NA_INT || y == NA_INT => return Some(NA_INT),
            Self::Add => x.checked_add(y),
            Self::Subtract => x.checked_sub(y),
            Self::Multiply => x.checked_mul(y),
            _ if y == 0 => return Some(NA_INT),
            _ => Some(self.doubles(f64::from(x), f64::from(y)) as i32),
        };
        result.filter(|&result| result != NA_INT)
    }
}

/// `operation` on each pair of elements, the shorter vector being recycled.
#[inline]
pub fn zip_recycled<A, B, T>(x: &[A], y: &[B], mut operation: impl FnMut(&A, &B) -> T) -> Vec<T> {
    match (x, y) {
        (_, [y]) => x.iter().map(|x| operation(x, y)).collect(),
        ([x], _) => y.iter().map(|y| operation(x, y)).collect(),
        _ if x.len() == y.len() => x.iter().zip(y).map(|(x, y)| operation(x, y)).collect(),
        _ => x.iter().cycle().zip(y.iter().cycle()).take(x.len().max(y.len())).map(|(x, y)| operation(x, y)).collect(),
    }
}

/// The attributes that the result of a binary operation takes from its operands.
pub struct Inheritance(Vec<(&'static str, Value)>);

impl Inheritance {
    /// Checks that the operands fit together. Arithmetic passes on `all` attributes; comparison only the shape.
    pub fn of(x: &Value, y: &Value, all: bool) -> Res<Inheritance> {
        let (short, long) = (x.len().min(y.len()), x.len().max(y.len()));
        let len = if short == 0 { 0 } else { long };
        if short > 1 && long % short != 0 {
            warn("longer object length is not a multiple of shorter object length");
            super::note(format!(
                "one side has {} values and the other {}, so the shorter was repeated",
                x.len(),
                y.len()
            ));
        }
        let mut kept: Vec<(&'static str, Value)> = Vec::new();
        if !x.has_attributes() && !y.has_attributes() {
            return Ok(Inheritance(kept));
        }
        if let (Some(a), Some(b)) = (x.dim(), y.dim())
            && a != b
        {
            let shape = |dim: Vec<usize>| dim.iter().map(usize::to_string).collect::<Vec<_>>().join(" x ");
            return Err(error!("non-conformable arrays").hint(format!(
                "one is {} and the other {}",
                shape(a),
                shape(b)
            )));
        }
        if let Some(array) = [x, y].into_iter().find(|side| side.rank() > 0 && side.len() > 1 && side.len() < len) {
            bail!("dims [product {}] do not match the length of object [{len}]", array.len());
        }
        let sides = || [x, y].into_iter().filter(|side| side.len() == len);
        let is_array = sides().any(|side| side.rank() > 0);
        for (name, value) in sides().flat_map(Value::attributes) {
            let wanted = if SHAPE.contains(name) { *name != "names" || !is_array } else { all };
            if wanted && !kept.iter().any(|entry| entry.0 == *name) {
                kept.push((name, value.clone()));
            }
        }
        Ok(Inheritance(kept))
    }

    pub fn give(self, mut result: Value) -> Value {
        self.0.into_iter().for_each(|(name, value)| result.set_attr(name, value));
        result
    }
}

/// The elements of a double vector that nothing else refers to, so that they can be overwritten.
pub fn spare_doubles(x: &mut Value) -> Option<Vec<f64>> {
    let Value::Doubles(vector) = x else { return None };
    Rc::get_mut(vector).map(|vector| std::mem::take(&mut vector.data))
}

/// From this length on, arithmetic is shared among threads.
const LONG: usize = 1 << 19;

/// `operation` on each element of `data` and its match in `other`, which has one element or as many.
#[inline(always)]
fn update(data: &mut [f64], other: &[f64], operation: impl Fn(f64, f64) -> f64 + Sync) {
    let part = |first: usize, part: &mut [f64]| match *other {
        [y] => part.iter_mut().for_each(|x| *x = operation(*x, y)),
        _ => part.iter_mut().zip(&other[first..]).for_each(|(x, &y)| *x = operation(*x, y)),
    };
    if data.len() < LONG { part(0, data) } else { in_shares(data, &part) }
}

fn in_shares(data: &mut [f64], work: &(dyn Fn(usize, &mut [f64]) + Sync)) {
    data.par_chunks_mut(LONG / 8).enumerate().for_each(|(index, share)| work(index * (LONG / 8), share));
}

#[inline(always)]
fn combine(mut x: Value, mut y: Value, operation: impl Fn(f64, f64) -> f64 + Sync) -> Res {
    let (x_len, y_len) = (x.len(), y.len());
    if (y_len == x_len || y_len == 1)
        && let Some(mut data) = spare_doubles(&mut x)
    {
        update(&mut data, &y.doubles()?, operation);
        return Ok(data.into());
    }
    if (x_len == y_len || x_len == 1)
        && let Some(mut data) = spare_doubles(&mut y)
    {
        update(&mut data, &x.doubles()?, |y, x| operation(x, y));
        return Ok(data.into());
    }
    let result: Vec<f64> = match (&*x.doubles()?, &*y.doubles()?) {
        (x, &[y]) if x_len >= LONG => x.par_iter().map(|&x| operation(x, y)).collect(),
        (&[x], y) if y_len >= LONG => y.par_iter().map(|&y| operation(x, y)).collect(),
        (x, y) if x_len >= LONG && x_len == y_len => x.par_iter().zip(y).map(|(&x, &y)| operation(x, y)).collect(),
        (x, y) => zip_recycled(x, y, |&x, &y| operation(x, y)),
    };
    Ok(result.into())
}

fn not_numeric(operand: &Value) -> Error {
    let error = error!("non-numeric argument to binary operator");
    match (operand.text_elements(), operand) {
        ([], Value::Builtin(name)) => error.hint(format!("`{name}` is a function here, not a number")),
        ([], _) => error.hint(format!("one side is a {}", operand.basic_class())),
        (texts, _) => match texts.iter().position(|text| crate::syntax::number::read_number(text).is_none()) {
            Some(at) => error.hint(format!("one side is text: element {} is \"{}\"", at + 1, texts[at])),
            None => error.hint("one side is text that looks like numbers; convert it with as.numeric()"),
        },
    }
}

pub fn arithmetic(operator: Arithmetic, x: Value, y: Value) -> Res {
    if let Some(operand) = [&x, &y].into_iter().find(|operand| operand.kind() > Kind::Double) {
        return Err(not_numeric(operand));
    }
    let inheritance = Inheritance::of(&x, &y, true)?;
    let result = match operator {
        _ if operator.keeps_integers() && x.kind().max(y.kind()) < Kind::Double => {
            let mut overflowed = false;
            let checked = |&x: &i32, &y: &i32| {
                let result = operator.integers(x, y);
                overflowed |= result.is_none();
                result.unwrap_or(NA_INT)
            };
            let result = zip_recycled(&x.integers()?, &y.integers()?, checked);
            if overflowed {
                warn("NAs produced by integer overflow");
            }
            result.into()
        }
        Arithmetic::Add => combine(x, y, |x, y| x + y)?,
        Arithmetic::Subtract => combine(x, y, |x, y| x - y)?,
        Arithmetic::Multiply => combine(x, y, |x, y| x * y)?,
        Arithmetic::Divide => combine(x, y, |x, y| x / y)?,
        Arithmetic::Power if y.len() == 1 && y.number() == Some(2.0) => combine(x, y, |x, _| x * x)?,
        _ => combine(x, y, |x, y| {
            checkpoint();
            keep_na(operator.doubles(x, y), x, y)
        })?,
    };
    Ok(inheritance.give(result))
}

/// Restores `NA` where a library function has turned it into a plain `NaN`.
#[inline]
pub fn keep_na(result: f64, x: f64, y: f64) -> f64 {
    if result.is_nan() && (super::is_na_real(x) || super::is_na_real(y)) { NA_REAL } else { result }
}

/// Unary minus, or with `negative` false, unary plus.
pub fn signed(mut x: Value, negative: bool) -> Res {
    let inheritance = Inheritance(x.attributes().to_vec());
    let sign = if negative { -1 } else { 1 };
    let result: Value = match spare_doubles(&mut x) {
        Some(data) => data.into_iter().map(|x| x * f64::from(sign)).collect(),
        None => match x.view() {
            View::Double(data) => data.iter().map(|x| x * f64::from(sign)).collect(),
            View::Logical(data) | View::Integer(data) => data.iter().map(|x| x.wrapping_mul(sign)).collect(),
            _ => bail!("invalid argument to unary operator"),
        },
    };
    Ok(inheritance.give(result))
}

/// R's `from:to`.
pub fn range(from: &Value, to: &Value) -> Res {
    let end = |x: &Value| {
        if x.len() > 1 {
            warn(format!("numerical expression has {} elements: only the first used", x.len()));
        }
        match x.doubles()?.first() {
            None => Err(error!("argument of length 0")),
            Some(end) if end.is_nan() => Err(error!("NA/NaN argument")),
            Some(&end) => Ok(end),
        }
    };
    let (from, to) = (end(from)?, end(to)?);
    let len = super::check_length(((to - from).abs() + 1.0 + f64::from(f32::EPSILON)).floor())?;
    let step = if to < from { -1 } else { 1 };
    if from == f64::from(from as i32) && from.abs().max(to.abs()) < f64::from(i32::MAX) {
        return Ok((0..len as i32).map(|at| from as i32 + at * step).collect());
    }
    Ok((0..len).map(|at| from + at as f64 * f64::from(step)).collect())
}
