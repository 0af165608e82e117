//! A script's function, as the numerical methods call it.

use crate::library::prelude::*;

/// A function with the further arguments that were given for it.
pub struct Bound<'a> {
    pub function: &'a Callable,
    pub dots: &'a LazyDots,
}

impl Bound<'_> {
    pub fn call(&self, r: &mut Interp, x: impl Into<Value>) -> Res {
        r.check_interrupt()?;
        r.apply(&self.function.0, self.dots.after(args![x.into()]))
    }

    /// `caller` is the function that needs a single number.
    pub fn number(&self, r: &mut Interp, x: impl Into<Value>, caller: &str) -> Res<f64> {
        single_number(&self.call(r, x)?, caller)
    }
}

pub fn single_number(value: &Value, caller: &str) -> Res<f64> {
    value.number().filter(|_| value.len() == 1).ok_or_else(|| {
        error!("invalid function value in '{caller}'").hint(format!(
            "the function must return one number, but gave {} of class {}",
            value.len(),
            value.class_names()[0]
        ))
    })
}

/// The limits of a search: `lower` and `upper`, or else the range of `interval`.
pub fn limits(interval: Option<Numbers>, lower: Option<f64>, upper: Option<f64>) -> Res<(f64, f64)> {
    let end = |given: Option<f64>, pick: fn(f64, f64) -> f64| {
        given
            .or_else(|| interval.as_ref()?.iter().copied().reduce(pick))
            .ok_or_else(|| error!("argument \"interval\" is missing, with no default"))
    };
    match (end(lower, f64::min)?, end(upper, f64::max)?) {
        (lower, upper) if lower < upper && (upper - lower).is_finite() => Ok((lower, upper)),
        (lower, upper) => Err(error!("lower < upper  is not fulfilled")
            .hint(format!("the search needs a finite interval, not from {lower} to {upper}"))),
    }
}
