//! The gamma and beta distributions, and the sampling distributions of normal theory that rest on them.

use super::inversion::{continuous_quantile, positive_quantile};
use super::{Distribution, Normal, POSITIVE, Probability, Tail, ln_spike};
use crate::stats::special::{incomplete_beta, incomplete_gamma, ln_beta, ln_beta_kernel, ln_gamma, ln_poisson_term};

/// The log density at zero of a distribution that starts like `x^(shape - 1)`.
fn ln_density_at_origin(shape: f64, for_shape_one: f64) -> f64 {
    if shape == 1.0 { for_shape_one } else { f64::INFINITY.copysign(1.0 - shape) }
}

#[derive(Clone, Copy, Debug)]
pub struct Gamma {
    pub shape: f64,
    pub scale: f64,
}

impl Distribution for Gamma {
    fn is_valid(&self) -> bool {
        self.shape >= 0.0 && self.scale > 0.0
    }

    fn support(&self) -> (f64, f64) {
        POSITIVE
    }

    fn ln_density_within(&self, x: f64) -> f64 {
        match x {
            0.0 => ln_density_at_origin(self.shape, -self.scale.ln()),
            _ if self.shape < 1.0 => ln_poisson_term(self.shape, x / self.scale) + self.shape.ln() - x.ln(),
            _ => ln_poisson_term(self.shape - 1.0, x / self.scale) - self.scale.ln(),
        }
    }

    fn split_within(&self, x: f64) -> Probability {
        incomplete_gamma(self.shape, x / self.scale)
    }

    fn inverse_within(&self, p: Probability) -> f64 {
        let shape = self.shape;
        if shape == 0.0 || shape.is_infinite() {
            return shape;
        }
        // The approximation of Wilson and Hilferty (1931), or the first term of the series.
        let root = 1.0 - 1.0 / (9.0 * shape) + Normal::STANDARD.inverse(p) / (9.0 * shape).sqrt();
        let start =
            if root > 0.3 { shape * root.powi(3) } else { ((p.ln(Tail::Lower) + ln_gamma(shape + 1.0)) / shape).exp() };
        self.scale * continuous_quantile(&Gamma { shape, scale: 1.0 }, p, start)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct ChiSquared {
    pub df: f64,
}

impl ChiSquared {
    pub fn as_gamma(self) -> Gamma {
        Gamma { shape: 0.5 * self.df, scale: 2.0 }
    }
}

impl Distribution for ChiSquared {
    fn is_valid(&self) -> bool {
        self.df >= 0.0
    }

    fn support(&self) -> (f64, f64) {
        POSITIVE
    }

    fn ln_density_within(&self, x: f64) -> f64 {
        self.as_gamma().ln_density_within(x)
    }

    fn split_within(&self, x: f64) -> Probability {
        self.as_gamma().split_within(x)
    }

    fn inverse_within(&self, p: Probability) -> f64 {
        self.as_gamma().inverse_within(p)
    }
}

/// `x` and `1 - x`, from their ratio.
pub(super) fn shares(odds: f64) -> (f64, f64) {
    if odds.is_infinite() { (1.0, 0.0) } else { (odds / (1.0 + odds), 1.0 / (1.0 + odds)) }
}

#[derive(Clone, Copy, Debug)]
pub struct Beta {
    pub a: f64,
    pub b: f64,
}

impl Beta {
    /// Where all the mass is, if a shape is zero or infinite.
    pub fn point(self) -> Option<f64> {
        let degenerate = self.a == 0.0 || self.b == 0.0 || (self.a + self.b).is_infinite();
        degenerate.then(|| if self.a == self.b { 0.5 } else { f64::from(self.a > self.b) })
    }

    fn split_at_odds(self, odds: f64) -> Probability {
        let (x, y) = shares(odds);
        incomplete_beta(self.a, self.b, x, y)
    }

    /// The log density of the logarithm of the odds.
    fn ln_slope(self, odds: f64) -> f64 {
        let (x, y) = shares(odds);
        ln_beta_kernel(self.a, self.b, x, y)
    }

    fn quantile_of_odds(self, p: Probability) -> f64 {
        let spread = (1.0 / self.a + 1.0 / self.b).sqrt();
        let start = self.a / self.b * (Normal::STANDARD.inverse(p) * spread).clamp(-3.0, 3.0).exp();
        positive_quantile(p, start, |odds| self.split_at_odds(odds), |odds| self.ln_slope(odds))
    }
}

impl Distribution for Beta {
    fn is_valid(&self) -> bool {
        self.a >= 0.0 && self.b >= 0.0
    }

    fn support(&self) -> (f64, f64) {
        (0.0, 1.0)
    }

    fn ln_density_within(&self, x: f64) -> f64 {
        let Beta { a, b } = *self;
        match (x, self.point()) {
            (0.0, _) => ln_density_at_origin(a, b.ln()),
            (1.0, _) => ln_density_at_origin(b, a.ln()),
            (_, Some(_)) if a + b == 0.0 => f64::NEG_INFINITY,
            (_, Some(point)) => ln_spike(x, point),
            _ if a <= 2.0 || b <= 2.0 => (a - 1.0) * x.ln() + (b - 1.0) * (-x).ln_1p() - ln_beta(a, b),
            _ => ln_beta_kernel(a, b, x, 1.0 - x) - x.ln() - (-x).ln_1p(),
        }
    }

    fn split_within(&self, x: f64) -> Probability {
        match self.point() {
            Some(_) if self.a + self.b == 0.0 => Probability::new(0.5, Tail::Lower),
            Some(point) => Probability::step(x, point),
            None => incomplete_beta(self.a, self.b, x, 1.0 - x),
        }
    }

    fn inverse_within(&self, p: Probability) -> f64 {
        self.point().unwrap_or_else(|| shares(self.quantile_of_odds(p)).0)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct FisherF {
    pub df1: f64,
    pub df2: f64,
}

impl FisherF {
    fn as_beta(self) -> Beta {
        Beta { a: 0.5 * self.df1, b: 0.5 * self.df2 }
    }

    /// A chi-squared variable over its degrees of freedom.
    fn mean_square(df: f64) -> Gamma {
        Gamma { shape: 0.5 * df, scale: 2.0 / df }
    }
}

impl Distribution for FisherF {
    fn is_valid(&self) -> bool {
        self.df1 > 0.0 && self.df2 > 0.0
    }

    fn support(&self) -> (f64, f64) {
        POSITIVE
    }

    fn ln_density_within(&self, x: f64) -> f64 {
        match (self.df1.is_finite(), self.df2.is_finite()) {
            _ if x == 0.0 => ln_density_at_origin(0.5 * self.df1, 0.0),
            (true, true) => self.as_beta().ln_slope(x * self.df1 / self.df2) - x.ln(),
            (true, false) => FisherF::mean_square(self.df1).ln_density(x),
            (false, true) => FisherF::mean_square(self.df2).ln_density(1.0 / x) - 2.0 * x.ln(),
            (false, false) => ln_spike(x, 1.0),
        }
    }

    fn split_within(&self, x: f64) -> Probability {
        match (self.df1.is_finite(), self.df2.is_finite()) {
            (true, true) => self.as_beta().split_at_odds(x * self.df1 / self.df2),
            (true, false) => FisherF::mean_square(self.df1).split(x),
            (false, true) => FisherF::mean_square(self.df2).split(1.0 / x).mirrored(),
            (false, false) if x == 1.0 => Probability::new(0.5, Tail::Lower),
            (false, false) => Probability::step(x, 1.0),
        }
    }

    fn inverse_within(&self, p: Probability) -> f64 {
        match (self.df1.is_finite(), self.df2.is_finite()) {
            (true, true) => self.as_beta().quantile_of_odds(p) * self.df2 / self.df1,
            (true, false) => FisherF::mean_square(self.df1).inverse(p),
            (false, true) => 1.0 / FisherF::mean_square(self.df2).inverse(p.mirrored()),
            (false, false) => 1.0,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct StudentT {
    pub df: f64,
}

impl StudentT {
    /// From here on the distribution is the normal one, to the last digit.
    const NORMAL_DF: f64 = 1e25;

    /// The split of the absolute value at a positive `t`.
    fn folded_split(self, t: f64) -> Probability {
        let (odds, a) = (t / self.df * t, 0.5 * self.df);
        if odds > 1e100 {
            return Probability::from_ln(-a * (2.0 * t.ln() - self.df.ln()) - ln_beta(a, 0.5) - a.ln(), Tail::Upper);
        }
        Beta { a: 0.5, b: a }.split_at_odds(odds)
    }
}

impl Distribution for StudentT {
    fn is_valid(&self) -> bool {
        self.df > 0.0
    }

    fn ln_density_within(&self, x: f64) -> f64 {
        if self.df > StudentT::NORMAL_DF {
            return Normal::STANDARD.ln_density_within(x);
        }
        let odds = x / self.df * x;
        let growth = if odds > 1e100 { 2.0 * x.abs().ln() - self.df.ln() } else { odds.ln_1p() };
        -0.5 * (self.df + 1.0) * growth - 0.5 * self.df.ln() - ln_beta(0.5 * self.df, 0.5)
    }

    fn split_within(&self, x: f64) -> Probability {
        if self.df > StudentT::NORMAL_DF {
            return Normal::STANDARD.split_within(x);
        }
        let beyond = self.folded_split(x.abs()).stored_as(Tail::Upper).times(0.5);
        if x < 0.0 { beyond.mirrored() } else { beyond }
    }

    fn inverse_within(&self, p: Probability) -> f64 {
        let (z, df, tail) = (Normal::STANDARD.inverse_within(p), self.df, p.smaller_tail());
        if z == 0.0 || df > StudentT::NORMAL_DF {
            return z;
        }
        // Fisher's expansion in powers of 1 / df (Abramowitz and Stegun 26.7.5) leaves one or two Newton steps.
        let s = z * z;
        let terms = [
            (s + 1.0) / 4.0,
            ((5.0 * s + 16.0) * s + 3.0) / 96.0,
            (((3.0 * s + 19.0) * s + 17.0) * s - 15.0) / 384.0,
            ((((79.0 * s + 776.0) * s + 1482.0) * s - 1920.0) * s - 945.0) / 92160.0,
        ];
        let start = z.abs() * (1.0 + terms.iter().rev().fold(0.0, |rest, term| (term + rest) / df));
        let both = p.stored_as(tail).times(2.0);
        let both = if tail == Tail::Lower { both.mirrored() } else { both };
        positive_quantile(both, start, |t| self.folded_split(t), |t| self.ln_density_within(t) + (2.0 * t).ln())
            .copysign(z)
    }
}
