//! What nearly every file of plotting builtins needs.

pub(super) use super::canvas::Canvas;
pub(super) use super::coordinates::{Xy, numeric};
pub(super) use super::params::{Params, params};
pub(super) use super::plotmath::labels;
pub(super) use crate::library::prelude::*;
pub(super) use crate::plot::label::Label;
pub(super) use crate::plot::layout::Side;
pub(super) use crate::plot::scale::extent;
pub(super) use crate::plot::{Colour, Point, Rect, Stroke};

/// The limits of an axis that has no finite values, which the script may still give.
pub(super) const NO_LIMITS: [f64; 2] = [f64::NAN; 2];

pub(super) fn limits<'a>(values: impl IntoIterator<Item = &'a f64>) -> [f64; 2] {
    extent(values).unwrap_or(NO_LIMITS)
}

/// The numbers 1 to `count`.
pub(super) fn counting(count: usize) -> Vec<f64> {
    (1..=count).map(|number| number as f64).collect()
}

/// `count` equally spaced numbers.
pub(super) fn spaced(from: f64, to: f64, count: usize) -> Vec<f64> {
    let step = (to - from) / (count.max(2) - 1) as f64;
    (0..count).map(|at| if at > 0 && at + 1 == count { to } else { from + at as f64 * step }).collect()
}

/// Element `at` of a slice that is recycled.
pub(super) fn cycled<T: Clone>(items: &[T], at: usize, fallback: T) -> T {
    items.get(at % items.len().max(1)).cloned().unwrap_or(fallback)
}
