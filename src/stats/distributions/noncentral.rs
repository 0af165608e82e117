//! The distributions of test statistics when the null hypothesis is false.

use super::inversion::{continuous_quantile, positive_quantile};
use super::sampling::shares;
use super::{Beta, ChiSquared, Distribution, Normal, POSITIVE, Probability, StudentT, Tail};
use crate::stats::special::{incomplete_beta, ln_beta_kernel, ln_poisson_term};

/// The logarithm of the sum of terms that rise to one peak and fall, over the whole numbers from `least` up.
fn ln_peaked_sum(start: f64, least: f64, ln_term: impl Fn(f64) -> f64) -> f64 {
    let mut peak = ln_term(start);
    if !peak.is_finite() {
        return peak;
    }
    let mut sum = 1.0;
    for direction in [-1.0, 1.0] {
        for at in (1..500_000).map(|step| start + direction * f64::from(step)).take_while(|&at| at >= least) {
            match ln_term(at) {
                term if term > peak => (sum, peak) = (sum * (peak - term).exp() + 1.0, term),
                term if term > peak - 42.0 => sum += (term - peak).exp(),
                _ => break,
            }
        }
    }
    peak + sum.ln()
}

/// The logarithm of the mean of a function of a Poisson count whose mean is half of `ncp`.
fn ln_poisson_mixture(ncp: f64, ln_term: impl Fn(f64) -> f64) -> f64 {
    ln_peaked_sum((0.5 * ncp).floor(), 0.0, |j| ln_poisson_term(j, 0.5 * ncp) + ln_term(j))
}

fn mixed_split(ncp: f64, below_centre: bool, split: impl Fn(f64) -> Probability) -> Probability {
    let tail = if below_centre { Tail::Lower } else { Tail::Upper };
    // With a huge mixture the peak of a hopelessly small tail is too far to walk to; its logarithm is then rough.
    let middle = split((0.5 * ncp).floor());
    if ncp > 1e5 && middle.ln(tail) < -1e4 {
        return middle;
    }
    Probability::from_ln(ln_poisson_mixture(ncp, |j| split(j).ln(tail)).min(0.0), tail)
}

fn is_noncentrality(ncp: f64) -> bool {
    ncp >= 0.0 && ncp.is_finite()
}

#[derive(Clone, Copy, Debug)]
pub struct NoncentralChiSquared {
    pub df: f64,
    pub ncp: f64,
}

impl Distribution for NoncentralChiSquared {
    fn is_valid(&self) -> bool {
        self.df >= 0.0 && self.df.is_finite() && is_noncentrality(self.ncp)
    }

    fn support(&self) -> (f64, f64) {
        POSITIVE
    }

    fn ln_density_within(&self, x: f64) -> f64 {
        let term = |j: f64| ChiSquared { df: self.df + 2.0 * j }.ln_density_within(x);
        if x == 0.0 { term(0.0) - 0.5 * self.ncp } else { ln_poisson_mixture(self.ncp, term) }
    }

    fn split_within(&self, x: f64) -> Probability {
        mixed_split(self.ncp, x < self.df + self.ncp, |j| ChiSquared { df: self.df + 2.0 * j }.split_within(x))
    }

    fn inverse_within(&self, p: Probability) -> f64 {
        continuous_quantile(self, p, self.df + self.ncp)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct NoncentralBeta {
    pub a: f64,
    pub b: f64,
    pub ncp: f64,
}

impl NoncentralBeta {
    fn typical_odds(self) -> f64 {
        (self.a + 0.5 * self.ncp) / self.b
    }

    fn split_at_odds(self, odds: f64) -> Probability {
        let (x, y) = shares(odds);
        mixed_split(self.ncp, odds < self.typical_odds(), |j| incomplete_beta(self.a + j, self.b, x, y))
    }

    fn ln_slope(self, odds: f64) -> f64 {
        let (x, y) = shares(odds);
        ln_poisson_mixture(self.ncp, |j| ln_beta_kernel(self.a + j, self.b, x, y))
    }

    fn quantile_of_odds(self, p: Probability) -> f64 {
        positive_quantile(p, self.typical_odds(), |odds| self.split_at_odds(odds), |odds| self.ln_slope(odds))
    }
}

impl Distribution for NoncentralBeta {
    fn is_valid(&self) -> bool {
        self.a > 0.0 && self.b > 0.0 && (self.a + self.b).is_finite() && is_noncentrality(self.ncp)
    }

    fn support(&self) -> (f64, f64) {
        (0.0, 1.0)
    }

    fn ln_density_within(&self, x: f64) -> f64 {
        let term = |j: f64| Beta { a: self.a + j, b: self.b }.ln_density_within(x);
        if x == 0.0 { term(0.0) - 0.5 * self.ncp } else { ln_poisson_mixture(self.ncp, term) }
    }

    fn split_within(&self, x: f64) -> Probability {
        self.split_at_odds(x / (1.0 - x))
    }

    fn inverse_within(&self, p: Probability) -> f64 {
        shares(self.quantile_of_odds(p)).0
    }
}

#[derive(Clone, Copy, Debug)]
pub struct NoncentralF {
    pub df1: f64,
    pub df2: f64,
    pub ncp: f64,
}

impl NoncentralF {
    /// The denominator's degrees of freedom, with a stand-in for infinity that gives the same digits.
    fn finite_df2(self) -> f64 {
        self.df2.min(1e25)
    }

    fn as_beta(self) -> NoncentralBeta {
        NoncentralBeta { a: 0.5 * self.df1, b: 0.5 * self.finite_df2(), ncp: self.ncp }
    }
}

impl Distribution for NoncentralF {
    fn is_valid(&self) -> bool {
        self.as_beta().is_valid()
    }

    fn support(&self) -> (f64, f64) {
        POSITIVE
    }

    fn ln_density_within(&self, x: f64) -> f64 {
        let ratio = self.df1 / self.finite_df2();
        if x == 0.0 {
            self.as_beta().ln_density_within(0.0) + ratio.ln()
        } else {
            self.as_beta().ln_slope(x * ratio) - x.ln()
        }
    }

    fn split_within(&self, x: f64) -> Probability {
        self.as_beta().split_at_odds(x * self.df1 / self.finite_df2())
    }

    fn inverse_within(&self, p: Probability) -> f64 {
        self.as_beta().quantile_of_odds(p) * self.finite_df2() / self.df1
    }
}

#[derive(Clone, Copy, Debug)]
pub struct NoncentralT {
    pub df: f64,
    pub ncp: f64,
}

impl NoncentralT {
    /// The logarithm of the mean of a function of the estimated standard deviation, by the trapezoid rule on its
    /// logarithm. The integrand is smooth and dies away at both ends, so the rule converges geometrically.
    fn ln_mean_over_scale(self, ln_term: impl Fn(f64) -> f64) -> f64 {
        if self.df > 1e15 {
            return ln_term(1.0);
        }
        let (step, shape) = (0.4 / (2.0 * self.df + self.ncp * self.ncp + 16.0).sqrt(), 0.5 * self.df);
        let sum = ln_peaked_sum(0.0, f64::NEG_INFINITY, |k| {
            let u = k * step;
            shape * (2.0 * u - (2.0 * u).exp_m1()) + ln_term(u.exp())
        });
        sum + ln_poisson_term(shape, shape) + (self.df * step).ln()
    }

    /// The same for a function of the numerator, which is the smoother choice when `ncp` is large.
    fn ln_mean_over_numerator(self, ln_term: impl Fn(f64) -> f64) -> f64 {
        const STEP: f64 = 0.4;
        // Beyond 40 deviations the normal density is below the smallest double.
        let term = |k: f64| {
            if k.abs() * STEP > 40.0 {
                f64::NEG_INFINITY
            } else {
                Normal::STANDARD.ln_density(k * STEP) + ln_term(self.ncp + k * STEP)
            }
        };
        ln_peaked_sum(0.0, f64::NEG_INFINITY, term) + STEP.ln()
    }

    fn is_far_from_zero(self) -> bool {
        self.ncp.abs() > 40.0 && self.ncp * self.ncp > 2.0 * self.df
    }

    fn unit_normal(self) -> Normal {
        Normal { mean: self.ncp, sd: 1.0 }
    }
}

impl Distribution for NoncentralT {
    fn is_valid(&self) -> bool {
        self.df > 0.0 && !self.ncp.is_nan()
    }

    fn ln_density_within(&self, x: f64) -> f64 {
        if self.is_far_from_zero() {
            let sum_of_squares = |z: f64| self.df * (z / x).powi(2);
            let term = |z: f64| {
                ChiSquared { df: self.df }.ln_density(sum_of_squares(z)) + (2.0 * sum_of_squares(z) / x.abs()).ln()
            };
            return if x * self.ncp > 0.0 { self.ln_mean_over_numerator(term) } else { f64::NEG_INFINITY };
        }
        self.ln_mean_over_scale(|s| s.ln() + self.unit_normal().ln_density_within(x * s))
    }

    fn split_within(&self, x: f64) -> Probability {
        if self.ncp.is_infinite() || self.is_far_from_zero() && x * self.ncp <= 0.0 {
            return Probability::step(x, self.ncp);
        }
        let tail = if x < self.ncp { Tail::Lower } else { Tail::Upper };
        if self.is_far_from_zero() {
            let side = if x > 0.0 { tail.opposite() } else { tail };
            let term = |z: f64| ChiSquared { df: self.df }.ln_cdf(self.df * (z / x).powi(2), side);
            return Probability::from_ln(self.ln_mean_over_numerator(term).min(0.0), tail);
        }
        Probability::from_ln(self.ln_mean_over_scale(|s| self.unit_normal().ln_cdf(x * s, tail)).min(0.0), tail)
    }

    fn inverse_within(&self, p: Probability) -> f64 {
        let tail = p.smaller_tail();
        let (wanted, at_zero) = (p.ln(tail), self.unit_normal().ln_cdf(0.0, tail));
        let start = (self.ncp + StudentT { df: self.df }.inverse(p)).abs();
        match (wanted > at_zero) == (tail == Tail::Lower) {
            _ if wanted == at_zero => 0.0,
            true => continuous_quantile(self, p, start),
            false => -continuous_quantile(&NoncentralT { ncp: -self.ncp, ..*self }, p.mirrored(), start),
        }
    }
}
