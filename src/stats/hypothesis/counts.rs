//! Tests and intervals for proportions and rates.

use super::{Alternative, ChiSquaredStatistic, Confidence, EQUALLY_LIKELY};
use crate::stats::distributions::{Beta, Distribution, Gamma, Normal, Tail};

/// The exact p-value of a count. Two-sided, it is the probability of all counts that are no likelier.
pub fn exact_p_value(null: &impl Distribution, mean: f64, observed: f64, alternative: Alternative) -> f64 {
    if alternative != Alternative::TwoSided {
        return alternative.discrete_p_value(null, observed);
    } else if observed == mean {
        return 1.0;
    }
    let limit = null.ln_density(observed) + EQUALLY_LIKELY.ln();
    let (start, direction) = if observed < mean { (mean.ceil(), 1.0) } else { (mean.floor(), -1.0) };
    let likelier = |distance: f64| null.ln_density(start + direction * distance) > limit;
    let (mut inside, mut outside) = (-1.0, 0.0_f64);
    while likelier(outside) {
        (inside, outside) = (outside, 2.0 * outside + 1.0);
    }
    for _ in 0..64 {
        let middle = ((inside + outside) / 2.0).floor();
        if middle > inside {
            *if likelier(middle) { &mut inside } else { &mut outside } = middle;
        }
    }
    let mirror = start + direction * outside;
    (null.cdf(observed.min(mirror), Tail::Lower) + null.cdf(observed.max(mirror) - 1.0, Tail::Upper)).min(1.0)
}

/// The exact interval for a Poisson mean (Garwood 1936).
pub fn poisson_interval(count: f64, confidence: Confidence) -> [f64; 2] {
    let end = |side| {
        Gamma { shape: count + f64::from(side == Tail::Upper), scale: 1.0 }.quantile(confidence.tail_area(), side)
    };
    confidence.interval([0.0, f64::INFINITY], end)
}

#[derive(Clone, Copy, Debug)]
pub struct Proportion {
    pub successes: f64,
    pub trials: f64,
}

impl Proportion {
    pub fn value(self) -> f64 {
        self.successes / self.trials
    }

    /// Clopper and Pearson (1934).
    pub fn exact_interval(self, confidence: Confidence) -> [f64; 2] {
        confidence.interval([0.0, 1.0], |side| {
            let (a, b) = (
                self.successes + f64::from(side == Tail::Upper),
                self.trials - self.successes + f64::from(side == Tail::Lower),
            );
            Beta { a, b }.quantile(confidence.tail_area(), side)
        })
    }

    /// Wilson (1927), with the count moved outwards by `correction`.
    pub fn score_interval(self, correction: f64, confidence: Confidence) -> [f64; 2] {
        let (z, n) = (Normal::STANDARD.quantile(confidence.tail_area(), Tail::Upper), self.trials);
        let pull = z * z / (2.0 * n);
        confidence.interval([0.0, 1.0], |side| {
            let (outwards, bound) = if side == Tail::Lower { (-1.0, 0.0) } else { (1.0, 1.0) };
            let p = self.value() + outwards * correction / n;
            if outwards * (p - bound) >= 0.0 {
                return bound;
            }
            ((p + pull + outwards * z * (p * (1.0 - p) / n + pull / (2.0 * n)).sqrt()) / (1.0 + 2.0 * pull))
                .clamp(0.0, 1.0)
        })
    }

    /// Wald's interval for this proportion less another, widened by `correction` counts in each.
    pub fn difference_interval(self, other: Proportion, correction: f64, confidence: Confidence) -> [f64; 2] {
        let variance = |own: Proportion| own.value() * (1.0 - own.value()) / own.trials;
        let slack = correction * (1.0 / self.trials + 1.0 / other.trials);
        let [lower, upper] = confidence.around(
            self.value() - other.value(),
            (variance(self) + variance(other)).sqrt(),
            &Normal::STANDARD,
        );
        [(lower - slack).max(-1.0), (upper + slack).min(1.0)]
    }

    pub fn pooled(samples: &[Proportion]) -> Proportion {
        Proportion {
            successes: samples.iter().map(|own| own.successes).sum(),
            trials: samples.iter().map(|own| own.trials).sum(),
        }
    }
}

/// The test for a linear trend in proportions (Cochran 1954, Armitage 1955).
pub fn trend(samples: &[Proportion], scores: &[f64]) -> ChiSquaredStatistic {
    let all = Proportion::pooled(samples);
    let total = |term: &dyn Fn(&Proportion, f64) -> f64| {
        samples.iter().zip(scores).map(|(own, &score)| term(own, score)).sum::<f64>()
    };
    let centre = total(&|own, score| own.trials * score) / all.trials;
    let covariance = total(&|own, score| (own.successes - own.trials * all.value()) * (score - centre));
    let spread = total(&|own, score| own.trials * (score - centre).powi(2));
    ChiSquaredStatistic { value: covariance * covariance / (spread * all.value() * (1.0 - all.value())), df: 1 }
}
