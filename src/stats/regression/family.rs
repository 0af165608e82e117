//! The error distributions of generalized linear models (McCullagh and Nelder 1989).

use super::link::Link;
use crate::stats::distributions::{Binomial, Distribution, Gamma, Poisson};
use crate::stats::moments::Sum;
use std::f64::consts::TAU;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Errors {
    Gaussian,
    Binomial,
    Poisson,
    Gamma,
    InverseGaussian,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Family {
    pub errors: Errors,
    pub link: Link,
    /// Only the variance function is assumed, and the dispersion is estimated.
    pub quasi: bool,
}

impl Errors {
    #[inline]
    pub fn variance(self, mean: f64) -> f64 {
        match self {
            Errors::Gaussian => 1.0,
            Errors::Binomial => mean * (1.0 - mean),
            Errors::Poisson => mean,
            Errors::Gamma => mean * mean,
            Errors::InverseGaussian => mean * mean * mean,
        }
    }

    /// One observation's part of the deviance, at unit weight.
    #[inline]
    pub fn deviance(self, y: f64, mean: f64) -> f64 {
        let entropy = |y: f64, mean: f64| if y == 0.0 { 0.0 } else { y * (y / mean).ln() };
        match self {
            Errors::Gaussian => (y - mean).powi(2),
            Errors::Binomial if y == 0.0 || y == 1.0 => -2.0 * (1.0 - y + (2.0 * y - 1.0) * mean).ln(),
            Errors::Binomial => 2.0 * (entropy(y, mean) + entropy(1.0 - y, 1.0 - mean)),
            Errors::Poisson => 2.0 * (entropy(y, mean) - (y - mean)),
            Errors::Gamma => -2.0 * ((y / mean).ln() - (y - mean) / mean),
            Errors::InverseGaussian => (y - mean).powi(2) / (y * mean * mean),
        }
    }

    pub fn accepts(self, mean: f64) -> bool {
        match self {
            Errors::Gaussian | Errors::InverseGaussian => true,
            Errors::Binomial => mean > 0.0 && mean < 1.0,
            Errors::Poisson | Errors::Gamma => mean.is_finite() && mean > 0.0,
        }
    }

    /// The mean that fitting starts from.
    pub fn start(self, y: f64, weight: f64) -> f64 {
        match self {
            Errors::Binomial => (weight * y + 0.5) / (weight + 1.0),
            Errors::Poisson => y + 0.1,
            _ => y,
        }
    }
}

impl Family {
    pub fn has_fixed_dispersion(self) -> bool {
        matches!(self.errors, Errors::Binomial | Errors::Poisson) && !self.quasi
    }

    /// Akaike's criterion before the penalty for the coefficients; `None` without a likelihood. `trials` are the
    /// binomial sizes.
    pub fn criterion(self, y: &[f64], trials: &[f64], means: &[f64], weights: &[f64], deviance: f64) -> Option<f64> {
        let used = || (0..y.len()).filter(|&row| weights[row] > 0.0);
        let total = |term: &dyn Fn(usize) -> f64| Sum::of(used().map(term)).value();
        let dispersion = || deviance / total(&|row| weights[row]);
        (!self.quasi).then(|| match self.errors {
            Errors::Gaussian => {
                let count = used().count() as f64;
                count * ((TAU * deviance / count).ln() + 1.0) + 2.0 - total(&|row| weights[row].ln())
            }
            Errors::Binomial if trials.iter().zip(y).all(|(&size, &y)| size == 1.0 && (y == 0.0 || y == 1.0)) => {
                deviance
            }
            Errors::Binomial => {
                let term = |row: usize| {
                    let law = Binomial { trials: trials[row].round_ties_even(), p: means[row] };
                    weights[row] / trials[row] * law.ln_density((trials[row] * y[row]).round_ties_even())
                };
                -2.0 * total(&term)
            }
            Errors::Poisson => -2.0 * total(&|row| weights[row] * Poisson { mean: means[row] }.ln_density(y[row])),
            Errors::Gamma => {
                let scale = dispersion();
                2.0 - 2.0
                    * total(&|row| {
                        weights[row] * Gamma { shape: 1.0 / scale, scale: means[row] * scale }.ln_density(y[row])
                    })
            }
            Errors::InverseGaussian => {
                total(&|row| weights[row] * (1.0 + (TAU * dispersion()).ln() + 3.0 * y[row].ln())) + 2.0
            }
        })
    }
}
