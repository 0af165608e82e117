//! Tests of means for normal samples.

use super::FStatistic;
use crate::stats::distributions::FisherF;
use crate::stats::moments::{Moments, Sum};

/// A mean or a difference of means, with what Student's t needs.
#[derive(Clone, Copy, Debug)]
pub struct MeanEstimate {
    pub value: f64,
    pub standard_error: f64,
    pub df: f64,
}

pub fn one_sample(x: Moments) -> MeanEstimate {
    let n = x.count as f64;
    MeanEstimate { value: x.mean, standard_error: (x.variance / n).sqrt(), df: n - 1.0 }
}

/// The variance that groups share, and its degrees of freedom.
#[derive(Clone, Copy, Debug)]
pub struct PooledVariance {
    pub variance: f64,
    pub df: f64,
}

impl PooledVariance {
    pub fn of(groups: &[Moments]) -> PooledVariance {
        let informative = || groups.iter().filter(|group| group.count > 1);
        let df: f64 = informative().map(|group| group.count as f64 - 1.0).sum();
        PooledVariance {
            variance: Sum::of(informative().map(|group| (group.count as f64 - 1.0) * group.variance)).value() / df,
            df,
        }
    }

    pub fn difference(self, x: Moments, y: Moments) -> MeanEstimate {
        let standard_error = (self.variance * (1.0 / x.count as f64 + 1.0 / y.count as f64)).sqrt();
        MeanEstimate { value: x.mean - y.mean, standard_error, df: self.df }
    }
}

/// No assumption of equal variances (Welch 1947).
pub fn welch(x: Moments, y: Moments) -> MeanEstimate {
    let (a, b) = (x.variance / x.count as f64, y.variance / y.count as f64);
    let df = (a + b).powi(2) / (a * a / (x.count as f64 - 1.0) + b * b / (y.count as f64 - 1.0));
    MeanEstimate { value: x.mean - y.mean, standard_error: (a + b).sqrt(), df }
}

/// The weighted sum of squares of the means about their weighted mean.
fn between(groups: &[Moments], weight: impl Fn(&Moments) -> f64) -> f64 {
    let total =
        |term: &dyn Fn(&Moments) -> f64| Sum::of(groups.iter().map(|group| weight(group) * term(group))).value();
    let centre = total(&|group| group.mean) / total(&|_| 1.0);
    total(&|group| (group.mean - centre).powi(2))
}

/// The one-way analysis of variance.
pub fn one_way(groups: &[Moments]) -> FStatistic {
    let (within, df1) = (PooledVariance::of(groups), groups.len() as f64 - 1.0);
    FStatistic {
        value: between(groups, |group| group.count as f64) / df1 / within.variance,
        null: FisherF { df1, df2: within.df },
    }
}

/// The one-way analysis for unequal variances (Welch 1951).
pub fn welch_one_way(groups: &[Moments]) -> FStatistic {
    let (k, weight) = (groups.len() as f64, |group: &Moments| group.count as f64 / group.variance);
    let total: f64 = groups.iter().map(weight).sum();
    let unevenness =
        groups.iter().map(|group| (1.0 - weight(group) / total).powi(2) / (group.count as f64 - 1.0)).sum::<f64>()
            / (k * k - 1.0);
    let value = between(groups, weight) / ((k - 1.0) * (1.0 + 2.0 * (k - 2.0) * unevenness));
    FStatistic { value, null: FisherF { df1: k - 1.0, df2: 1.0 / (3.0 * unevenness) } }
}
