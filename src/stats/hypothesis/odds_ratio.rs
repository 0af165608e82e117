//! Exact inference on the odds ratio of 2 by 2 tables, given their margins (Fisher 1935, Cornfield 1956).

use super::contingency::Table;
use super::{Alternative, Confidence, EQUALLY_LIKELY};
use crate::interrupt::checkpoint;
use crate::stats::distributions::{Distribution, Hypergeometric, Tail};
use crate::stats::moments::sum;
use crate::stats::numeric::root::{DEFAULT_TOLERANCE, Widen, find_root};

/// The distribution of the sum of the tables' first cells.
pub struct ConditionalOdds {
    /// For an odds ratio of one, from the least possible sum up.
    ln_weights: Vec<f64>,
    /// A position in `ln_weights`.
    observed: usize,
}

/// The distribution of a sum, on the log scale.
fn convolve(a: Vec<f64>, b: Vec<f64>) -> Vec<f64> {
    let ln_sum = |total: usize| {
        checkpoint();
        let terms = ((total + 1).saturating_sub(b.len())..a.len().min(total + 1)).map(|i| a[i] + b[total - i]);
        let peak = terms.clone().fold(f64::MIN, f64::max);
        peak + terms.map(|term| (term - peak).exp()).sum::<f64>().ln()
    };
    (0..a.len() + b.len() - 1).map(ln_sum).collect()
}

impl ConditionalOdds {
    /// The cells are whole numbers.
    pub fn new(tables: &[Table]) -> ConditionalOdds {
        let mut observed = 0;
        let weights = |table: &Table| {
            let null = Hypergeometric { white: table.columns[0], black: table.columns[1], drawn: table.rows[0] };
            let (least, greatest) = null.support();
            observed += (table.cells[0] - least) as usize;
            (least as u64..=greatest as u64).map(|count| null.ln_density(count as f64)).collect()
        };
        let ln_weights = tables.iter().map(weights).reduce(convolve).unwrap_or(vec![0.0]);
        ConditionalOdds { ln_weights, observed }
    }

    fn probabilities(&self, odds_ratio: f64) -> Vec<f64> {
        checkpoint();
        let slope = odds_ratio.ln().clamp(-1e6, 1e6);
        let tilted =
            self.ln_weights.iter().enumerate().map(|(at, weight)| weight + slope * (at as f64 - self.observed as f64));
        let peak = tilted.clone().fold(f64::MIN, f64::max);
        let weights: Vec<f64> = tilted.map(|weight| (weight - peak).exp()).collect();
        let total = sum(&weights);
        weights.iter().map(|weight| weight / total).collect()
    }

    pub fn p_value(&self, odds_ratio: f64, alternative: Alternative) -> f64 {
        let probabilities = self.probabilities(odds_ratio);
        let limit = probabilities[self.observed] * EQUALLY_LIKELY;
        let p = match alternative {
            Alternative::Less => sum(&probabilities[..=self.observed]),
            Alternative::Greater => sum(&probabilities[self.observed..]),
            Alternative::TwoSided => probabilities.iter().filter(|&&p| p <= limit).sum(),
        };
        p.min(1.0)
    }

    /// The odds ratio at which a rising function is zero. It, or its inverse, is found to four decimals, as in R.
    fn solve(rising: impl Fn(f64) -> f64) -> f64 {
        let root = match rising(1.0) {
            0.0 => Some(1.0),
            0.0.. => find_root(rising, 0.0, 1.0, Widen::Never, DEFAULT_TOLERANCE),
            _ => find_root(|inverse| rising(1.0 / inverse), f64::EPSILON, 1.0, Widen::Never, DEFAULT_TOLERANCE)
                .map(f64::recip),
        };
        root.unwrap_or(f64::NAN)
    }

    fn is_greatest(&self) -> bool {
        self.observed + 1 == self.ln_weights.len()
    }

    /// The conditional maximum likelihood estimate.
    pub fn estimate(&self) -> f64 {
        let excess = |odds_ratio| {
            self.probabilities(odds_ratio)
                .iter()
                .enumerate()
                .map(|(at, p)| (at as f64 - self.observed as f64) * p)
                .sum()
        };
        match self.observed {
            0 => 0.0,
            _ if self.is_greatest() => f64::INFINITY,
            _ => ConditionalOdds::solve(excess),
        }
    }

    pub fn interval(&self, confidence: Confidence) -> [f64; 2] {
        let area = confidence.tail_area();
        confidence.interval([0.0, f64::INFINITY], |side| match side {
            Tail::Lower if self.observed == 0 => 0.0,
            Tail::Upper if self.is_greatest() => f64::INFINITY,
            Tail::Lower => ConditionalOdds::solve(|odds_ratio| self.p_value(odds_ratio, Alternative::Greater) - area),
            Tail::Upper => ConditionalOdds::solve(|odds_ratio| area - self.p_value(odds_ratio, Alternative::Less)),
        })
    }
}
