//! Covariance and correlation, of values or of their ranks.

use super::moments::{co_deviation, correlation, mean};
use super::quantile::ranks;
use crate::interrupt::checkpoint;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Pearson,
    Kendall,
    Spearman,
}

/// The concordant pairs less the discordant ones.
fn concordance(x: &[f64], y: &[f64]) -> f64 {
    let sign = |a: f64, b: f64| i64::from(a > b) - i64::from(a < b);
    (0..x.len())
        .inspect(|_| checkpoint())
        .map(|i| (0..i).map(|j| sign(x[i], x[j]) * sign(y[i], y[j])).sum::<i64>())
        .sum::<i64>() as f64
}

/// The covariance of two samples of one length, or with `standardize` their correlation. Kendall's is tau-b.
pub fn association(x: &[f64], y: &[f64], measure: Measure, standardize: bool) -> f64 {
    match (measure, standardize) {
        (Measure::Pearson, true) => correlation(x, y),
        (Measure::Pearson, false) => co_deviation(x, y, (mean(x), mean(y))).over(x.len() as f64 - 1.0),
        (Measure::Spearman, _) => association(&ranks(x), &ranks(y), Measure::Pearson, standardize),
        (Measure::Kendall, true) => concordance(x, y) / (concordance(x, x) * concordance(y, y)).sqrt(),
        (Measure::Kendall, false) => 2.0 * concordance(x, y),
    }
}
