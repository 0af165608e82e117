//! Link functions. Means are kept a rounding error away from the ends of their range, so that weights stay finite.

use crate::stats::distributions::{Distribution, Normal, standard_normal_quantile};
use std::f64::consts::{FRAC_1_SQRT_2, PI};

const LEAST: f64 = f64::EPSILON;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    Logit,
    Probit,
    Cloglog,
    Cauchit,
    Log,
    Identity,
    Sqrt,
    Inverse,
    InverseSquare,
}

impl Link {
    /// The linear predictor for a mean.
    pub fn apply(self, mean: f64) -> f64 {
        match self {
            Link::Logit => (mean / (1.0 - mean)).ln(),
            Link::Probit => standard_normal_quantile(mean),
            Link::Cloglog => (-(-mean).ln_1p()).ln(),
            Link::Cauchit => (PI * (mean - 0.5)).tan(),
            Link::Log => mean.ln(),
            Link::Identity => mean,
            Link::Sqrt => mean.sqrt(),
            Link::Inverse => 1.0 / mean,
            Link::InverseSquare => 1.0 / (mean * mean),
        }
    }

    /// The mean for a linear predictor, and its derivative there.
    #[inline]
    pub fn invert(self, eta: f64) -> (f64, f64) {
        let proper = |p: f64| p.clamp(LEAST, 1.0 - LEAST);
        match self {
            _ if eta.is_nan() => (eta, eta),
            Link::Logit if eta.abs() > 30.0 => (if eta < 0.0 { LEAST } else { 1.0 } / (1.0 + LEAST), LEAST),
            Link::Logit => {
                let odds = eta.exp();
                (odds / (1.0 + odds), odds / ((1.0 + odds) * (1.0 + odds)))
            }
            Link::Probit => (proper(libm::erfc(-eta * FRAC_1_SQRT_2) / 2.0), Normal::STANDARD.density(eta).max(LEAST)),
            Link::Cloglog => {
                let hazard = eta.min(700.0).exp();
                (proper(-(-hazard).exp_m1()), (hazard * (-hazard).exp()).max(LEAST))
            }
            Link::Cauchit => (proper(1f64.atan2(-eta) / PI), (1.0 / (PI * (1.0 + eta * eta))).max(LEAST)),
            Link::Log => {
                let mean = eta.exp().max(LEAST);
                (mean, mean)
            }
            Link::Identity => (eta, 1.0),
            Link::Sqrt => (eta * eta, 2.0 * eta),
            Link::Inverse => (1.0 / eta, -1.0 / (eta * eta)),
            Link::InverseSquare => (1.0 / eta.sqrt(), -1.0 / (2.0 * eta.powf(1.5))),
        }
    }

    pub fn accepts(self, eta: f64) -> bool {
        match self {
            Link::Sqrt | Link::InverseSquare => eta.is_finite() && eta > 0.0,
            Link::Inverse => eta.is_finite() && eta != 0.0,
            _ => true,
        }
    }
}
