//! The logistic curve of least squares, without starting values.
//!
//! The fit is of `y = 1 / (u + exp(b - r x))` on scaled data. There `u = 1 / K` passes smoothly through zero, the
//! exponential curve, so data that do not level off show as `u <= 0` and not as a search that runs away.

use super::{Logistic, Series};
use crate::stats::linear_algebra::Matrix;
use crate::stats::nonlinear::{Curve, Outcome, Settings, Solution, minimize};
use crate::stats::{StatsError, StatsResult};

/// Times from 0 to 1, and values whose largest is 1.
struct Scaled {
    x: Vec<f64>,
    y: Vec<f64>,
}

impl Curve for Scaled {
    type Error = StatsError;

    fn residuals(&mut self, p: &[f64]) -> StatsResult<Vec<f64>> {
        let residual = |(x, y): (&f64, &f64)| {
            Some(p[0] + (p[1] - p[2] * x).exp())
                .filter(|&inverse| inverse > 0.0)
                .map_or(f64::NAN, |inverse| y - 1.0 / inverse)
        };
        Ok(self.x.iter().zip(&self.y).map(residual).collect())
    }

    fn jacobian(&mut self, p: &[f64]) -> StatsResult<Matrix> {
        Ok(Matrix::from_fn(self.x.len(), 3, |row, column| {
            let term = (p[1] - p[2] * self.x[row]).min(700.0).exp();
            [-1.0, -term, term * self.x[row]][column] / (p[0] + term) / (p[0] + term)
        }))
    }
}

impl Scaled {
    /// Whether two different times fall between the plateaus of a curve. If not, a steeper one fits as well.
    fn shows_change(&self, p: &[f64]) -> bool {
        let mut between = self.x.iter().filter(|&x| (p[1] - p[2] * x - p[0].ln()).abs() < 14.0);
        between.next().is_some_and(|first| between.any(|other| other != first))
    }

    /// For each of a range of steepnesses, the best of a range of midpoints, each with its own best capacity.
    fn starts(&self) -> Vec<[f64; 3]> {
        let rows = || self.x.iter().zip(&self.y).step_by(self.x.len().div_ceil(2000));
        let trial = |rate: f64, middle: f64| {
            let share = |x: f64| 1.0 / (1.0 + (rate * (middle - x)).exp());
            let (cross, square) =
                rows().fold((0.0, 0.0), |(cross, square), (&x, y)| (cross + y * share(x), square + share(x).powi(2)));
            (cross > 0.0 && square > 1e-20)
                .then(|| (cross * cross / square, [square / cross, rate * middle + (square / cross).ln(), rate]))
        };
        // Midpoints at observed times serve a series whose change is crowded into a small part of its span.
        let middles: Vec<f64> = (-5..=15)
            .map(|step| f64::from(step) / 10.0)
            .chain(self.x.iter().copied().step_by(self.x.len().div_ceil(30)))
            .collect();
        let rates = (0..11).flat_map(|power| [1.0, -1.0].map(|sign| sign * 2.0_f64.powi(power)));
        let mut best: Vec<(f64, [f64; 3])> = rates
            .filter_map(|rate| {
                middles.iter().filter_map(|&middle| trial(rate, middle)).max_by(|a, b| a.0.total_cmp(&b.0))
            })
            .collect();
        best.sort_by(|a, b| b.0.total_cmp(&a.0));
        best.into_iter().take(5).map(|start| start.1).collect()
    }
}

pub struct LeastSquares {
    pub curve: Logistic,
    /// Of capacity, factor and rate. NaN if there are only three points.
    pub covariance: Matrix,
}

fn no_slowing() -> StatsError {
    StatsError::new("K is not determined: the data show no slowing down towards a plateau")
        .hint("an exponential curve fits as well: try lm(log(y) ~ t), or fix K with method = \"enumeration\", K = ...")
}

pub fn fit(series: &Series) -> StatsResult<LeastSquares> {
    series.require(3)?;
    if series.values.iter().all(|&value| value == series.values[0]) {
        return Err(StatsError::new("the values are all equal, so no growth curve is determined"));
    }
    let (origin, span) = (series.times[0], series.span());
    let size = series.values.iter().copied().max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(1.0);
    let mut scaled = Scaled {
        x: series.times.iter().map(|time| (time - origin) / span).collect(),
        y: series.values.iter().map(|value| value / size).collect(),
    };
    let settings = Settings { max_iterations: 200, ..Settings::for_observations(&scaled.y) };
    let merit = |own: &Solution| {
        own.squares() * if own.outcome == Outcome::Converged { 1.0 } else { 1.001 }
            + if own.outcome == Outcome::Converged { 0.0 } else { 1e-26 }
    };
    let found = scaled.starts().into_iter().filter_map(|start| minimize(&mut scaled, &start, &settings).ok());
    let best = found.min_by(|a, b| merit(a).total_cmp(&merit(b))).ok_or_else(no_slowing)?;
    let (u, b, rate) = (best.parameters[0], best.parameters[1], best.parameters[2]);
    let inverse = best
        .jacobian
        .clone()
        .qr()
        .r()
        .try_inverse()
        .filter(|_| best.outcome == Outcome::Converged && scaled.shows_change(&best.parameters));
    if u < 1e-7 {
        return Err(no_slowing());
    }
    let Some(inverse) = inverse else {
        return Err(StatsError::new("r is not determined: the data do not show a gradual rise or fall")
            .hint("a logistic curve needs at least two observations between its plateaus"));
    };
    let curve = Logistic { polynomial: vec![b - u.ln(), -rate / span], ..Logistic::new(origin, size / u, 1.0, 0.0) };
    let (factor, variance) = (
        curve.factor(),
        if series.times.len() > 3 { best.squares() / (series.times.len() - 3) as f64 } else { f64::NAN },
    );
    let root =
        Matrix::from_row_slice(3, 3, &[-size / (u * u), 0.0, 0.0, -factor / u, factor, 0.0, 0.0, 0.0, 1.0 / span])
            * inverse;
    let covariance = &root * root.transpose() * variance;
    // A plateau far above the data, and less than one standard error from infinity, is noise.
    if u < 0.5 && covariance[(0, 0)].sqrt() > curve.capacity.abs() {
        return Err(no_slowing());
    }
    Ok(LeastSquares { curve, covariance })
}
