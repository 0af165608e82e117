//! Correlation within a sequence of observations.

use super::moments::mean;
use crate::interrupt::checkpoint;

/// The covariance of `x[t + lag]` and `y[t]`, with the divisor n that keeps a sequence of them positive definite.
/// Pairs with a missing value are left out.
pub fn lagged_covariance(x: &[f64], y: &[f64], lag: usize) -> f64 {
    checkpoint();
    let products = || x.iter().skip(lag).zip(y).map(|(x, y)| x * y).filter(|product| !product.is_nan());
    products().sum::<f64>() / (products().count() + lag) as f64
}

/// Deviations from the mean of the values that are not missing.
pub fn centred(x: &[f64]) -> Vec<f64> {
    let centre = mean(&x.iter().copied().filter(|x| !x.is_nan()).collect::<Vec<_>>());
    x.iter().map(|x| x - centre).collect()
}

/// At the lags from 0 to `last`.
pub fn autocorrelations(x: &[f64], last: usize) -> Vec<f64> {
    let variance = lagged_covariance(x, x, 0);
    (0..=last).map(|lag| lagged_covariance(x, x, lag) / variance).collect()
}

/// From lag 1 on, by the recursion of Durbin (1960) on the autocorrelations from lag 0 on.
pub fn partial_autocorrelations(correlations: &[f64]) -> Vec<f64> {
    let (mut weights, mut unexplained) = (Vec::<f64>::new(), 1.0);
    let next = |lag: usize| {
        checkpoint();
        let predicted: f64 = weights.iter().zip(correlations[..lag].iter().rev()).map(|(w, r)| w * r).sum();
        let partial = (correlations[lag] - predicted) / unexplained;
        weights = weights.iter().zip(weights.iter().rev()).map(|(w, back)| w - partial * back).collect();
        weights.push(partial);
        unexplained *= 1.0 - partial * partial;
        partial
    };
    (1..correlations.len()).map(next).collect()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Portmanteau {
    /// Box and Pierce (1970).
    BoxPierce,
    /// Ljung and Box (1978), which is nearer to chi-squared in small samples.
    LjungBox,
}

impl Portmanteau {
    /// The statistic for the first `lags` autocorrelations of `x`.
    pub fn statistic(self, x: &[f64], lags: usize) -> f64 {
        let n = x.iter().filter(|x| !x.is_nan()).count() as f64;
        let weight = |lag: usize| if self == Portmanteau::LjungBox { (n + 2.0) / (n - lag as f64) } else { 1.0 };
        n * autocorrelations(&centred(x), lags)
            .iter()
            .enumerate()
            .skip(1)
            .map(|(lag, r)| weight(lag) * r * r)
            .sum::<f64>()
    }
}
