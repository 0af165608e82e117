//! Wilcoxon's signed rank and rank sum tests, with the estimate of Hodges and Lehmann and its interval (Bauer 1972).

use super::{Alternative, Confidence, REAL_LINE, sign, tie_correction};
use crate::interrupt::checkpoint;
use crate::stats::distributions::{Distribution, Normal, RankSum, SignedRank, Tail};
use crate::stats::numeric::root::{Widen, find_root};
use crate::stats::quantile::{median, ranks, sort};
use crate::stats::rounding::signif;

#[derive(Clone, Copy)]
pub struct Wilcoxon<'a> {
    pub x: &'a [f64],
    /// `None` for the signed rank test.
    pub y: Option<&'a [f64]>,
    pub alternative: Alternative,
    /// Whether the normal approximation has a continuity correction.
    pub correct: bool,
    /// The significant digits that count in ranking, if not all.
    pub digits: Option<i32>,
}

#[derive(Clone, Copy, Debug)]
pub struct RankStatistic {
    pub value: f64,
    mean: f64,
    variance: f64,
    pub has_ties: bool,
    /// Whether differences of zero were left out.
    pub has_zeros: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Shift {
    pub estimate: f64,
    pub interval: [f64; 2],
    /// Lower than the one asked for if the samples are too small for that.
    pub level: f64,
}

impl Wilcoxon<'_> {
    fn ranks(&self, values: impl Iterator<Item = f64>) -> Vec<f64> {
        ranks(&values.map(|x| self.digits.map_or(x, |digits| signif(x, digits))).collect::<Vec<_>>())
    }

    /// The statistic for the null hypothesis that the location, or its difference, is `shift`.
    pub fn statistic(&self, shift: f64) -> RankStatistic {
        checkpoint();
        let shifted = self.x.iter().map(|x| x - shift);
        let Some(y) = self.y else {
            let differences: Vec<f64> = shifted.filter(|&difference| difference != 0.0).collect();
            let (ranks, n) =
                (self.ranks(differences.iter().map(|difference| difference.abs())), differences.len() as f64);
            let ties = tie_correction(&ranks);
            return RankStatistic {
                value: ranks
                    .iter()
                    .zip(&differences)
                    .filter(|entry| *entry.1 > 0.0)
                    .fold(0.0, |sum, entry| sum + entry.0),
                mean: n * (n + 1.0) / 4.0,
                variance: n * (n + 1.0) * (2.0 * n + 1.0) / 24.0 - ties / 48.0,
                has_ties: ties > 0.0,
                has_zeros: differences.len() < self.x.len(),
            };
        };
        let (ranks, m, n) = (self.ranks(shifted.chain(y.iter().copied())), self.x.len() as f64, y.len() as f64);
        let ties = tie_correction(&ranks);
        RankStatistic {
            value: ranks[..self.x.len()].iter().sum::<f64>() - m * (m + 1.0) / 2.0,
            mean: m * n / 2.0,
            variance: m * n / 12.0 * (m + n + 1.0 - ties / ((m + n) * (m + n - 1.0))),
            has_ties: ties > 0.0,
            has_zeros: false,
        }
    }

    fn standardised(&self, statistic: RankStatistic) -> f64 {
        let deviation = statistic.value - statistic.mean;
        let correction = match self.alternative {
            _ if !self.correct => 0.0,
            Alternative::TwoSided => 0.5 * sign(deviation),
            Alternative::Greater => 0.5,
            Alternative::Less => -0.5,
        };
        (deviation - correction) / statistic.variance.sqrt()
    }

    pub fn approximate_p_value(&self, statistic: RankStatistic) -> f64 {
        self.alternative.normal_p_value(self.standardised(statistic))
    }

    /// There must be no ties or zeros.
    pub fn exact_p_value(&self, statistic: RankStatistic) -> f64 {
        let n = self.x.len() as f64;
        match self.y {
            None => self.alternative.discrete_p_value(&SignedRank { n }, statistic.value),
            Some(y) => self.alternative.discrete_p_value(&RankSum { m: n, n: y.len() as f64 }, statistic.value),
        }
    }

    pub fn exact_shift(&self, level: f64) -> Shift {
        let (x, confidence) = (self.x, Confidence { level, alternative: self.alternative });
        let Some(y) = self.y else {
            let averages = (0..x.len()).flat_map(|i| x[i..].iter().map(move |other| (x[i] + other) / 2.0));
            return order_interval(averages.collect(), &SignedRank { n: x.len() as f64 }, confidence, 2);
        };
        let differences = x.iter().flat_map(|x| y.iter().map(move |y| x - y));
        order_interval(differences.collect(), &RankSum { m: x.len() as f64, n: y.len() as f64 }, confidence, 15)
    }

    /// Inverts the normal approximation, to within `tolerance`. `None` if all values are tied.
    pub fn approximate_shift(&self, level: f64, tolerance: f64) -> Option<Shift> {
        let extremes =
            |x: &[f64]| (x.iter().copied().fold(f64::MAX, f64::min), x.iter().copied().fold(f64::MIN, f64::max));
        let (own, other) = (extremes(self.x), self.y.map_or((0.0, 0.0), extremes));
        let (least, greatest) = (own.0 - other.1, own.1 - other.0);
        let z = |test: &Wilcoxon, shift: f64| test.standardised(test.statistic(shift));
        let (highest, lowest) = (z(self, least), z(self, greatest));
        if !(highest + lowest).is_finite() {
            return None;
        }
        let mut confidence = Confidence { level, alternative: self.alternative };
        let critical =
            |confidence: Confidence, side: Tail| Normal::STANDARD.quantile(confidence.tail_area(), side.opposite());
        let out_of_reach = |confidence: Confidence| {
            self.alternative != Alternative::Less && highest < critical(confidence, Tail::Lower)
                || self.alternative != Alternative::Greater
                    && lowest > critical(Confidence { alternative: Alternative::TwoSided, ..confidence }, Tail::Upper)
        };
        while self.y.is_none() && confidence.level > 0.0 && out_of_reach(confidence) {
            confidence.level = (2.0 * confidence.level - 1.0).max(0.0);
        }
        let end = |side: Tail| match critical(confidence, side) {
            _ if confidence.level == 0.0 => median(self.x),
            target if highest <= target => least,
            target if lowest >= target => greatest,
            target => {
                find_root(|shift| z(self, shift) - target, least, greatest, Widen::Never, tolerance).unwrap_or(f64::NAN)
            }
        };
        let uncorrected = Wilcoxon { correct: false, ..*self };
        let estimate = find_root(|shift| z(&uncorrected, shift), least, greatest, Widen::Never, tolerance)?;
        Some(Shift { estimate, interval: confidence.interval(REAL_LINE, end), level: confidence.level })
    }
}

/// The interval between two of the ordered candidates for the shift. A level that falls short is given to `digits`.
fn order_interval(mut candidates: Vec<f64>, null: &impl Distribution, confidence: Confidence, digits: i32) -> Shift {
    sort(&mut candidates);
    let outside =
        (null.quantile(confidence.tail_area(), Tail::Lower).max(1.0) - 1.0).min(candidates.len() as f64 - 1.0);
    let end =
        |side| candidates[if side == Tail::Lower { outside as usize } else { candidates.len() - 1 - outside as usize }];
    let (wanted, achieved) = (
        1.0 - confidence.level,
        null.cdf(outside, Tail::Lower) * if confidence.alternative == Alternative::TwoSided { 2.0 } else { 1.0 },
    );
    let level = if achieved - wanted > wanted / 2.0 { 1.0 - signif(achieved, digits) } else { confidence.level };
    Shift { estimate: median(&candidates), interval: confidence.interval(REAL_LINE, end), level }
}
