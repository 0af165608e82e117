//! Hypothesis tests: samples in, statistics and p-values out.

pub mod adjust;
pub mod contingency;
pub mod correlation;
pub mod counts;
pub mod fisher;
pub mod kolmogorov;
pub mod means;
pub mod odds_ratio;
pub mod power;
pub mod ranks;
pub mod scale;
pub mod shapiro;
pub mod wilcoxon;

use super::distributions::{ChiSquared, Distribution, FisherF, Normal, Probability, Tail};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alternative {
    TwoSided,
    Less,
    Greater,
}

impl Alternative {
    /// From the probabilities of a statistic at most, and at least, as large as the observed one.
    pub fn choose(self, at_most: f64, at_least: f64) -> f64 {
        match self {
            Alternative::Less => at_most,
            Alternative::Greater => at_least,
            Alternative::TwoSided => (2.0 * if at_most < at_least { at_most } else { at_least }).clamp(0.0, 1.0),
        }
    }

    /// For a continuous statistic.
    pub fn p_value(self, split: Probability) -> f64 {
        self.choose(split.get(Tail::Lower), split.get(Tail::Upper))
    }

    pub fn normal_p_value(self, z: f64) -> f64 {
        self.p_value(Normal::STANDARD.split(z))
    }

    /// For a statistic on the whole numbers.
    pub fn discrete_p_value(self, null: &impl Distribution, observed: f64) -> f64 {
        self.choose(null.cdf(observed, Tail::Lower), null.cdf(observed - 1.0, Tail::Upper))
    }

    pub fn reversed(self) -> Alternative {
        match self {
            Alternative::Less => Alternative::Greater,
            Alternative::Greater => Alternative::Less,
            Alternative::TwoSided => self,
        }
    }
}

/// The confidence interval that goes with an alternative.
#[derive(Clone, Copy, Debug)]
pub struct Confidence {
    pub level: f64,
    pub alternative: Alternative,
}

impl Confidence {
    /// The probability beyond each finite end.
    pub fn tail_area(self) -> f64 {
        (1.0 - self.level) / if self.alternative == Alternative::TwoSided { 2.0 } else { 1.0 }
    }

    /// `end` gives the limit on one side; `widest` has the limits of a side that is left open.
    pub fn interval(self, widest: [f64; 2], end: impl Fn(Tail) -> f64) -> [f64; 2] {
        [
            if self.alternative == Alternative::Less { widest[0] } else { end(Tail::Lower) },
            if self.alternative == Alternative::Greater { widest[1] } else { end(Tail::Upper) },
        ]
    }

    /// For an estimate whose standardised error has a symmetric distribution.
    pub fn around(self, estimate: f64, standard_error: f64, pivot: &impl Distribution) -> [f64; 2] {
        let margin = pivot.quantile(self.tail_area(), Tail::Upper) * standard_error;
        self.interval(REAL_LINE, |side| if side == Tail::Lower { estimate - margin } else { estimate + margin })
    }
}

const REAL_LINE: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// Outcomes whose probabilities differ by less than this factor count as equally likely.
const EQUALLY_LIKELY: f64 = 1.0 + 1e-7;

#[derive(Clone, Copy, Debug)]
pub struct ChiSquaredStatistic {
    pub value: f64,
    pub df: usize,
}

impl ChiSquaredStatistic {
    pub fn p_value(self) -> f64 {
        ChiSquared { df: self.df as f64 }.cdf(self.value, Tail::Upper)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct FStatistic {
    pub value: f64,
    pub null: FisherF,
}

impl FStatistic {
    pub fn p_value(self) -> f64 {
        self.null.cdf(self.value, Tail::Upper)
    }
}

/// The sizes of the groups of equal values, where there are several.
pub fn tie_sizes(x: &[f64]) -> Vec<f64> {
    super::quantile::sorted(x).chunk_by(|a, b| a == b).filter(|run| run.len() > 1).map(|run| run.len() as f64).collect()
}

/// The sum of `t^3 - t` over the sizes of the ties, by which they lessen the variance of ranks.
fn tie_correction(x: &[f64]) -> f64 {
    tie_sizes(x).iter().map(|t| t * t * t - t).sum()
}

/// -1, 0 or 1.
fn sign(x: f64) -> f64 {
    if x == 0.0 { 0.0 } else { x.signum() }
}
