//! Logistic curves, and the published ways to fit one.

pub mod enumeration;
pub mod generalised;
pub mod interpolation;
pub mod least_squares;

use super::moments::Sum;
use super::{StatsError, StatsResult};

/// `lower + capacity / (1 + sign * exp(polynomial(t - origin)))`.
#[derive(Clone, Debug)]
pub struct Logistic {
    pub origin: f64,
    pub lower: f64,
    pub capacity: f64,
    /// -1 for a curve with a pole.
    pub sign: f64,
    /// From the constant up; at least two.
    pub polynomial: Vec<f64>,
}

impl Logistic {
    /// `capacity / (1 + factor * exp(-rate * (t - origin)))`.
    pub fn new(origin: f64, capacity: f64, factor: f64, rate: f64) -> Logistic {
        Logistic { origin, lower: 0.0, capacity, sign: factor.signum(), polynomial: vec![factor.abs().ln(), -rate] }
    }

    pub fn factor(&self) -> f64 {
        self.sign * self.polynomial[0].exp()
    }

    pub fn rate(&self) -> f64 {
        -self.polynomial[1]
    }

    /// The time of the inflection, or of the pole, of a curve of first degree.
    pub fn centre(&self) -> f64 {
        self.origin + self.polynomial[0] / self.rate()
    }

    pub fn exponent(&self, time: f64) -> f64 {
        self.polynomial.iter().rev().copied().reduce(|rest, c| rest * (time - self.origin) + c).unwrap_or(0.0)
    }

    /// How far the curve has come, as a share of its capacity.
    pub fn share(&self, time: f64) -> f64 {
        1.0 / (1.0 + self.sign * self.exponent(time).exp())
    }

    pub fn at(&self, time: f64) -> f64 {
        self.lower + self.capacity * self.share(time)
    }

    /// The derivatives by capacity, factor and rate.
    pub fn gradient(&self, time: f64) -> [f64; 3] {
        let share = self.share(time);
        let slope = self.capacity * share * (1.0 - share);
        [share, -slope / self.factor(), slope * (time - self.origin)]
    }
}

/// Finite observations, in time order.
#[derive(Clone, Debug)]
pub struct Series {
    pub times: Vec<f64>,
    pub values: Vec<f64>,
}

impl Series {
    pub fn new(times: &[f64], values: &[f64]) -> StatsResult<Series> {
        let mut rows: Vec<(f64, f64)> = times.iter().copied().zip(values.iter().copied()).collect();
        if !rows.iter().all(|(time, value)| time.is_finite() && value.is_finite()) {
            return Err(StatsError::new("the times and values must be finite"));
        }
        rows.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (times, values) = rows.into_iter().unzip();
        Ok(Series { times, values })
    }

    pub fn deviance(&self, curve: &Logistic) -> f64 {
        Sum::of_pairs(&self.times, &self.values, |time, value| (value - curve.at(time)).powi(2)).value()
    }

    fn largest(&self) -> f64 {
        self.values.iter().copied().fold(f64::MIN, f64::max)
    }

    fn span(&self) -> f64 {
        self.times[self.times.len() - 1] - self.times[0]
    }

    /// Fails unless there are so many different times.
    fn require(&self, needed: usize) -> StatsResult<()> {
        let distinct = self.times.chunk_by(|a, b| a == b).count();
        if distinct >= needed {
            return Ok(());
        }
        let cause = if self.times.len() >= needed { "repeated times" } else { "too few points" };
        let advice = if distinct >= 3 {
            "method \"least-squares\" needs only three"
        } else {
            "no method can fit a logistic curve to fewer than three"
        };
        Err(StatsError::new(format!("{cause}: this needs {needed} different times, and there are {distinct}"))
            .hint(advice))
    }

    /// Fails unless the first `count` values have logarithms.
    fn require_positive(&self, count: usize) -> StatsResult<()> {
        match self.values.iter().take(count).position(|&value| value <= 0.0) {
            None => Ok(()),
            Some(at) => Err(StatsError::new(format!(
                "the values must be positive to take logarithms, but at time {} there is {}",
                self.times[at], self.values[at]
            ))
            .hint("method \"least-squares\" takes zero and negative values")),
        }
    }
}
