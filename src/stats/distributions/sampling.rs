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

/// The quantile of t is z (1 + g1 / df + g2 / df^2 + ...), where z is the normal one and each g is a polynomial in z^2
/// (Fisher and Cornish 1960). Those past the fifth come from the quantile's differential equation.
#[rustfmt::skip]
const EXPANSION: [&[f64]; 11] = [
    &[0.25, 0.25],
    &[0.052083333333333336, 0.16666666666666666, 0.03125],
    &[0.0078125, 0.049479166666666664, 0.044270833333333336, -0.0390625],
    &[0.0008572048611111111, 0.008420138888888888, 0.016080729166666665, -0.020833333333333332, -0.01025390625],
    &[7.32421875e-05, 0.0009195963541666667, 0.0025227864583333335, -0.004833984375, -0.0020751953125, 0.0487060546875],
    &[5.732137690145502e-06, 8.314559909611993e-05, 0.00026276872692074514, -0.0004437158978174603, 0.0033192952473958333, 0.035888671875, 0.0132598876953125],
    &[4.5614898520171956e-07, 9.272338221312831e-06, 5.531243756544863e-05, 0.00015324856658881724, 0.001462433830140129, 0.007587941487630209, -0.024524688720703125, -0.15001296997070312],
    &[2.5675200070443397e-08, 8.315187843318269e-07, 9.512534077065191e-06, 4.669646947682429e-05, 7.797952682252914e-05, -0.0016588665190197173, -0.02573118209838867, -0.11947123209635417, -0.03987276554107666],
    &[4.415158872251157e-11, -5.5063338506789436e-09, -9.213525501858971e-08, -3.5774252261924858e-06, -8.126849640403895e-05, -0.0009191408148938806, -0.00565298663245307, -0.0038634379704793292, 0.206626425186793, 0.8558453023433685],
    &[1.8277037539351382e-11, -4.7946204342010545e-09, -1.6771793554487242e-07, -2.1905484757715536e-06, -1.4521033551346248e-05, 6.501703704227254e-06, 0.0016566312949072956, 0.023644900511181545, 0.18408754343787828, 0.6982523401578268, 0.2223893366754055],
    &[2.5534096562329136e-11, 1.0889948742768503e-09, 1.436821830870919e-08, 1.4258997479902544e-07, 3.3415120307450293e-06, 6.568290418249163e-05, 0.0007979812970719736, 0.005840017888990659, 0.016000254762669405, -0.1628975075359146, -2.1655549881979823, -7.8234564838930964],
];

/// The sum of the terms after the first for as long as they shrink, and a bound on the error, from the last two.
fn fisher_expansion(square: f64, df: f64) -> (f64, f64) {
    let (mut sum, mut power, mut sizes, step) = (0.0, 1.0, [f64::INFINITY; 2], df.recip());
    for (order, polynomial) in EXPANSION.iter().enumerate() {
        power *= step;
        let term = power * polynomial.iter().fold(0.0, |value, coefficient| value * square + coefficient);
        if order >= 4 && term.abs() > sizes[0].max(sizes[1]) {
            break;
        }
        (sum, sizes) = (sum + term, [sizes[1], term.abs()]);
    }
    (sum, sizes[1].max(sizes[0] / 10.0))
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
        let (sum, last) = fisher_expansion(z * z, df);
        if last < 1e-15 {
            return z + z * sum;
        }
        let start = z.abs() * (1.0 + sum);
        let both = p.stored_as(tail).times(2.0);
        let both = if tail == Tail::Lower { both.mirrored() } else { both };
        positive_quantile(both, start, |t| self.folded_split(t), |t| self.ln_density_within(t) + (2.0 * t).ln())
            .copysign(z)
    }
}
