//! The logistic curve through three or four equally spaced points (Pearl and Reed 1920; de Finetti 1931).

use super::{Logistic, Series};
use crate::stats::{StatsError, StatsResult};

/// de Finetti's classes of the curve through some ordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Bounded,
    PoleBefore,
    PoleInFirst,
    PoleInSecond,
    PoleInThird,
    PoleAfter,
    Exponential,
    Linear,
    Imaginary,
}

/// Differences this small, relative to their terms, are rounding errors.
const ROUNDING: f64 = 1e-11;

fn nearly_equal(a: f64, b: f64) -> bool {
    (a - b).abs() <= ROUNDING * a.abs().max(b.abs())
}

/// With a lower asymptote of zero: note I. The times are 0, 1 and 2.
fn through_three([y0, y1, y2]: [f64; 3]) -> Result<Logistic, Shape> {
    let q = y0 * (y2 - y1) / (y2 * (y1 - y0));
    match q {
        _ if y0 == y1 && y1 == y2 => Err(Shape::Linear),
        _ if !(q > 0.0 && q.is_finite()) || y1 == 0.0 || nearly_equal(q, 1.0) => Err(Shape::Imaginary),
        _ if nearly_equal(y1 * y1, y0 * y2) => Err(Shape::Exponential),
        _ => Ok(Logistic::new(0.0, y0 * y1 * (1.0 - q) / (y0 - y1 * q), (y1 - y0) / (y0 - y1 * q), -q.ln())),
    }
}

/// With an unknown lower asymptote: note II. The times are 0 to 3.
fn through_four([y0, y1, y2, y3]: [f64; 4]) -> Result<Logistic, Shape> {
    let (u, w, v) = (y1 - y0, y2 - y1, y3 - y2);
    let c = (u + w) * (v + w) / (u * v) - 2.0;
    if nearly_equal(u, w) && nearly_equal(w, v) {
        return Err(Shape::Linear);
    } else if u * w > 0.0 && nearly_equal(w * w, u * v) {
        return Err(Shape::Exponential);
    } else if !(c > 2.0 + ROUNDING && c.is_finite()) {
        return Err(Shape::Imaginary);
    }
    let (q, m) = (2.0 / (c + ((c - 2.0) * (c + 2.0)).sqrt()), u / w);
    let factor = (m * q - 1.0) / (q * (q - m));
    let capacity = u * (1.0 + q * factor) * (1.0 + factor) / (factor * (1.0 - q));
    Ok(Logistic { lower: y0 - capacity / (1.0 + factor), ..Logistic::new(0.0, capacity, factor, -q.ln()) })
}

/// The shape of three or four ordinates at times 0, 1, ..., and their curve if there is one.
pub fn classify(ordinates: &[f64]) -> (Shape, Option<Logistic>) {
    let found = match *ordinates {
        [y0, y1, y2] => through_three([y0, y1, y2]),
        [y0, y1, y2, y3] => through_four([y0, y1, y2, y3]),
        _ => Err(Shape::Imaginary),
    };
    let shape = |curve: &Logistic| match curve.centre() {
        _ if curve.sign > 0.0 => Shape::Bounded,
        pole if pole > ordinates.len() as f64 - 1.0 => Shape::PoleAfter,
        ..0.0 => Shape::PoleBefore,
        ..1.0 => Shape::PoleInFirst,
        ..2.0 => Shape::PoleInSecond,
        _ => Shape::PoleInThird,
    };
    found.map_or_else(|shape| (shape, None), |curve| (shape(&curve), Some(curve)))
}

pub struct Interpolation {
    pub curve: Logistic,
    pub shape: Shape,
    pub times: Vec<f64>,
}

const ANY_SPACING: &str = "methods \"least-squares\" and \"barral-souto\" take any times";

impl Series {
    /// The rows at a time, allowing for rounding.
    fn rows_at(&self, time: f64) -> std::ops::Range<usize> {
        let slack = 1e-9 * self.span();
        self.times.partition_point(|&own| own < time - slack)..self.times.partition_point(|&own| own <= time + slack)
    }

    /// The widest `count` equally spaced times that start at the first.
    fn widest_times(&self, count: usize) -> StatsResult<Vec<f64>> {
        let spread = |last: &f64| {
            (0..count)
                .map(|at| self.times[0] + (last - self.times[0]) * at as f64 / (count - 1) as f64)
                .collect::<Vec<f64>>()
        };
        let mut candidates = self.times.iter().rev().filter(|&&last| last > self.times[0]).map(spread);
        candidates.find(|times| times.iter().all(|&time| !self.rows_at(time).is_empty())).ok_or_else(|| {
            StatsError::new(format!("unequal spacing: no {count} equally spaced times start at the first"))
                .hint(format!("choose others with `at`; {ANY_SPACING}"))
        })
    }

    fn only_value_at(&self, time: f64) -> StatsResult<f64> {
        match self.values[self.rows_at(time)] {
            [value] => Ok(value),
            [] => Err(StatsError::new(format!("there is no observation at time {time}"))
                .hint("`at` must hold times that are in the data, and not missing")),
            _ => Err(StatsError::new(format!("repeated times: an interpolation needs a single value at time {time}"))
                .hint(format!("average them first; {ANY_SPACING}"))),
        }
    }
}

/// The curve through `count` points, three or four: those `at` the given times, or else the widest set.
pub fn interpolate(series: &Series, count: usize, at: Option<&[f64]>) -> StatsResult<Interpolation> {
    series.require(count)?;
    let times = at.map_or_else(|| series.widest_times(count), |at| Ok(crate::stats::quantile::sorted(at)))?;
    if times.len() != count || !times.iter().all(|time| time.is_finite()) {
        return Err(StatsError::new(format!("'at' must be {count} times")));
    }
    let step = (times[count - 1] - times[0]) / (count - 1) as f64;
    if step == 0.0 || times.windows(2).any(|pair| (pair[1] - pair[0] - step).abs() > 1e-8 * step) {
        return Err(StatsError::new("unequal spacing: the times in 'at' must be different and equally spaced")
            .hint(ANY_SPACING));
    }
    let ordinates: Vec<f64> = times.iter().map(|&time| series.only_value_at(time)).collect::<StatsResult<_>>()?;
    let (shape, Some(unit)) = classify(&ordinates) else {
        let cause = match classify(&ordinates).0 {
            Shape::Exponential => "they lie on an exponential curve, so K is not determined",
            Shape::Linear => "they lie on a straight line (a linear shape), so K is not determined",
            _ if count == 3 && ordinates.contains(&0.0) => "one is zero, which such a curve never reaches",
            _ => "the curve would be imaginary",
        };
        return Err(StatsError::new(format!("no real logistic curve passes through these {count} points: {cause}"))
            .hint("choose other times with `at`, or use method \"least-squares\""));
    };
    let rate = unit.rate() / step;
    let polynomial = vec![unit.polynomial[0] + rate * (times[0] - series.times[0]), -rate];
    Ok(Interpolation { curve: Logistic { origin: series.times[0], polynomial, ..unit }, shape, times })
}
