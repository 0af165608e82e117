//! Probability distributions, accurate in the far tails and on the log scale.
//!
//! ```
//! use gosset::stats::distributions::{Distribution, StudentT, Tail};
//!
//! let critical = StudentT { df: 9.0 }.quantile(0.025, Tail::Upper);
//! assert!((critical - 2.262157162798205).abs() < 1e-13);
//! ```

mod discrete;
mod elementary;
mod inversion;
mod noncentral;
mod normal;
mod rank;
mod sampling;
mod tukey;

pub use super::special::{Probability, Tail};
pub use discrete::{Binomial, Geometric, Hypergeometric, NegativeBinomial, Poisson};
pub use elementary::{Cauchy, Exponential, Logistic, Uniform, Weibull};
pub use noncentral::{NoncentralBeta, NoncentralChiSquared, NoncentralF, NoncentralT};
pub use normal::{LogNormal, Normal, standard_normal_quantile, standard_normal_quantiles};
pub use rank::{RankSum, SignedRank};
pub use sampling::{Beta, ChiSquared, FisherF, Gamma, StudentT};
pub use tukey::StudentizedRange;

/// A distribution on the real line. Invalid parameters give NaN.
///
/// An implementation supplies the methods whose names end in `_within`, which may assume valid parameters and an
/// argument within the support.
pub trait Distribution {
    /// Whether it lives on the whole numbers.
    const DISCRETE: bool = false;

    fn is_valid(&self) -> bool;

    /// The least and greatest values.
    fn support(&self) -> (f64, f64) {
        (f64::NEG_INFINITY, f64::INFINITY)
    }

    fn ln_density_within(&self, x: f64) -> f64;

    fn density_within(&self, x: f64) -> f64 {
        self.ln_density_within(x).exp()
    }

    fn split_within(&self, x: f64) -> Probability;

    /// Neither tail of `p` is empty.
    fn inverse_within(&self, p: Probability) -> f64;

    /// `x`, rounded if the distribution is discrete, unless it is a value that cannot occur.
    fn possible(&self, x: f64) -> Option<f64> {
        let (least, greatest) = self.support();
        let x = if Self::DISCRETE { super::special::is_whole(x).then(|| x.round())? } else { x };
        (x.is_finite() && least <= x && x <= greatest).then_some(x)
    }

    fn density(&self, x: f64) -> f64 {
        if self.is_valid() && !x.is_nan() { self.possible(x).map_or(0.0, |x| self.density_within(x)) } else { f64::NAN }
    }

    fn ln_density(&self, x: f64) -> f64 {
        if !self.is_valid() || x.is_nan() {
            return f64::NAN;
        }
        self.possible(x).map_or(f64::NEG_INFINITY, |x| self.ln_density_within(x))
    }

    /// The probabilities on the two sides of `x`.
    fn split(&self, x: f64) -> Probability {
        let (least, greatest) = self.support();
        match if Self::DISCRETE && x >= 0.0 { (x + 1e-7).floor() } else { x } {
            x if !self.is_valid() || x.is_nan() => Probability::UNDEFINED,
            x if x >= greatest => Probability::ALL_BELOW,
            x if x < least || x == least && !Self::DISCRETE => Probability::NONE_BELOW,
            x => self.split_within(x),
        }
    }

    /// The value that splits the distribution as `p` says.
    fn inverse(&self, p: Probability) -> f64 {
        match p.empty_tail() {
            _ if !self.is_valid() || !p.is_valid() => f64::NAN,
            Some(Tail::Lower) => self.support().0,
            Some(Tail::Upper) => self.support().1,
            None => self.inverse_within(p),
        }
    }

    fn cdf(&self, x: f64, tail: Tail) -> f64 {
        self.split(x).get(tail)
    }

    fn ln_cdf(&self, x: f64, tail: Tail) -> f64 {
        self.split(x).ln(tail)
    }

    fn quantile(&self, p: f64, tail: Tail) -> f64 {
        self.inverse(Probability::new(p, tail))
    }
}

/// The log density of a distribution that has all its mass at `point`.
fn ln_spike(x: f64, point: f64) -> f64 {
    if x == point { f64::INFINITY } else { f64::NEG_INFINITY }
}

const POSITIVE: (f64, f64) = (0.0, f64::INFINITY);
