//! The p-values and critical values that models need.

use crate::stats::distributions::{ChiSquared, Distribution, FisherF, StudentT, Tail};

/// The chance of a t, or with infinite `df` a z, at least this far from zero.
pub fn two_sided(statistic: f64, df: f64) -> f64 {
    2.0 * StudentT { df }.cdf(statistic.abs(), Tail::Upper)
}

/// The t or z that leaves `level` of the probability between itself and its opposite.
pub fn critical(level: f64, df: f64) -> f64 {
    StudentT { df }.quantile((1.0 - level) / 2.0, Tail::Upper)
}

pub fn f(statistic: f64, df1: f64, df2: f64) -> f64 {
    FisherF { df1, df2 }.cdf(statistic, Tail::Upper)
}

pub fn chi_squared(statistic: f64, df: f64) -> f64 {
    ChiSquared { df }.cdf(statistic, Tail::Upper)
}
