//! The distributions of counts.

use super::inversion::discrete_quantile;
use super::{Distribution, Probability, Tail};
use crate::stats::moments::Sum;
use crate::stats::special::{
    choose, gamma, incomplete_beta, incomplete_gamma, is_whole, ln_binomial_term, ln_poisson_term,
};

fn is_count(x: f64) -> bool {
    x >= 0.0 && is_whole(x)
}

/// For a few tosses of a fair coin. Such fractions often end in a 5 just past the printed digits, so the smaller tail is
/// raised by two units in the last place, to round up as it nearly always does in R.
fn fair_split(heads: f64, tosses: f64) -> Probability {
    let (tail, most) = if 2.0 * heads < tosses { (Tail::Lower, heads) } else { (Tail::Upper, tosses - heads - 1.0) };
    let exact = (0..=most as u32).map(|count| choose(tosses, count.into())).sum::<f64>() / tosses.exp2();
    Probability::new(if exact == 0.5 { exact } else { exact.next_up().next_up() }, tail)
}

#[derive(Clone, Copy, Debug)]
pub struct Binomial {
    pub trials: f64,
    pub p: f64,
}

impl Distribution for Binomial {
    const DISCRETE: bool = true;

    fn is_valid(&self) -> bool {
        is_count(self.trials) && (0.0..=1.0).contains(&self.p)
    }

    fn support(&self) -> (f64, f64) {
        (0.0, self.trials.round())
    }

    fn ln_density_within(&self, x: f64) -> f64 {
        ln_binomial_term(x, self.trials.round() - x, self.p, 1.0 - self.p)
    }

    fn density_within(&self, x: f64) -> f64 {
        match self.trials.round() {
            n if x == n => self.p.powf(n),
            n if x == 0.0 && 1.0 - (1.0 - self.p) == self.p => (1.0 - self.p).powf(n),
            _ => self.ln_density_within(x).exp(),
        }
    }

    fn split_within(&self, x: f64) -> Probability {
        let (n, q) = (self.trials.round(), 1.0 - self.p);
        match x {
            _ if self.p == 0.5 && n <= 10.0 => fair_split(x, n),
            0.0 if (1e-300..0.6).contains(&q.powf(n)) => Probability::new(self.density_within(0.0), Tail::Lower),
            _ if x + 1.0 == n && (1e-300..0.6).contains(&self.p.powf(n)) => {
                Probability::new(self.p.powf(n), Tail::Upper)
            }
            _ => incomplete_beta(x + 1.0, n - x, self.p, q).mirrored(),
        }
    }

    fn inverse_within(&self, p: Probability) -> f64 {
        discrete_quantile(self, p, self.trials * self.p, self.trials * self.p * (1.0 - self.p))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Poisson {
    pub mean: f64,
}

impl Distribution for Poisson {
    const DISCRETE: bool = true;

    fn is_valid(&self) -> bool {
        self.mean >= 0.0
    }

    fn support(&self) -> (f64, f64) {
        (0.0, if self.mean == 0.0 { 0.0 } else { f64::INFINITY })
    }

    fn ln_density_within(&self, x: f64) -> f64 {
        ln_poisson_term(x, self.mean)
    }

    fn density_within(&self, x: f64) -> f64 {
        if x <= 20.0 && (1e-3..100.0).contains(&self.mean) {
            (-self.mean).exp() * self.mean.powf(x) / gamma(x + 1.0)
        } else {
            self.ln_density_within(x).exp()
        }
    }

    fn split_within(&self, x: f64) -> Probability {
        if x <= self.mean && self.mean <= 20.0 && self.mean >= 1.0 {
            let terms = (0..=x as u32).map(|count| self.density_within(count.into()));
            return Probability::new(Sum::of(terms).value(), Tail::Lower);
        }
        incomplete_gamma(x + 1.0, self.mean).mirrored()
    }

    fn inverse_within(&self, p: Probability) -> f64 {
        if self.mean.is_finite() { discrete_quantile(self, p, self.mean, self.mean) } else { f64::NAN }
    }
}

/// The failures before the first success.
#[derive(Clone, Copy, Debug)]
pub struct Geometric {
    pub p: f64,
}

impl Distribution for Geometric {
    const DISCRETE: bool = true;

    fn is_valid(&self) -> bool {
        self.p > 0.0 && self.p <= 1.0
    }

    fn support(&self) -> (f64, f64) {
        (0.0, if self.p == 1.0 { 0.0 } else { f64::INFINITY })
    }

    fn ln_density_within(&self, x: f64) -> f64 {
        self.p.ln() + ln_binomial_term(0.0, x, self.p, 1.0 - self.p)
    }

    fn density_within(&self, x: f64) -> f64 {
        self.p * Binomial { trials: x, p: self.p }.density_within(0.0)
    }

    fn split_within(&self, x: f64) -> Probability {
        Probability::from_ln((x + 1.0) * (-self.p).ln_1p(), Tail::Upper)
    }

    fn inverse_within(&self, p: Probability) -> f64 {
        (p.ln(Tail::Upper) / (-self.p).ln_1p() - 1.0 - 1e-12).ceil().max(0.0) + 0.0
    }
}

/// The failures before a number of successes, which need not be whole.
#[derive(Clone, Copy, Debug)]
pub struct NegativeBinomial {
    pub size: f64,
    pub mean: f64,
    /// The probabilities of a success and of a failure.
    chances: (f64, f64),
}

impl NegativeBinomial {
    /// From the probability of a success.
    pub fn with_probability(size: f64, p: f64) -> NegativeBinomial {
        NegativeBinomial {
            size,
            mean: if p > 0.0 && p <= 1.0 { size * ((1.0 - p) / p) } else { f64::NAN },
            chances: (p, 1.0 - p),
        }
    }

    pub fn with_mean(size: f64, mean: f64) -> NegativeBinomial {
        NegativeBinomial { size, mean, chances: (size / (size + mean), mean / (size + mean)) }
    }
}

impl Distribution for NegativeBinomial {
    const DISCRETE: bool = true;

    fn is_valid(&self) -> bool {
        self.size >= 0.0 && self.mean >= 0.0 && self.mean.is_finite()
    }

    fn support(&self) -> (f64, f64) {
        (0.0, if self.mean == 0.0 || self.size == 0.0 { 0.0 } else { f64::INFINITY })
    }

    fn ln_density_within(&self, x: f64) -> f64 {
        let (p, q) = self.chances;
        match self.size {
            0.0 => 0.0,
            f64::INFINITY => ln_poisson_term(x, self.mean),
            size => ln_binomial_term(size, x, p, q) - (x / size).ln_1p(),
        }
    }

    fn density_within(&self, x: f64) -> f64 {
        let (size, (p, q)) = (self.size, self.chances);
        match x {
            _ if !(1e-3..1e3).contains(&size) => self.ln_density_within(x).exp(),
            0.0 => p.powf(size),
            _ => size / (size + x) * ln_binomial_term(size, x, p, q).exp(),
        }
    }

    fn split_within(&self, x: f64) -> Probability {
        let (p, q) = self.chances;
        if self.size.is_finite() {
            incomplete_beta(self.size, x + 1.0, p, q)
        } else {
            Poisson { mean: self.mean }.split(x)
        }
    }

    fn inverse_within(&self, p: Probability) -> f64 {
        discrete_quantile(self, p, self.mean, self.mean + self.mean * self.mean / self.size)
    }
}

/// The white balls among those drawn from an urn without replacement.
#[derive(Clone, Copy, Debug)]
pub struct Hypergeometric {
    pub white: f64,
    pub black: f64,
    pub drawn: f64,
}

impl Hypergeometric {
    /// The probability of `x` or fewer, over that of `x`.
    fn tail_ratio(self, mut x: f64) -> f64 {
        let (mut term, mut sum) = (1.0, 1.0);
        while x > 0.0 && term > 0.1 * f64::EPSILON * sum {
            term *= x * (self.black - self.drawn + x) / ((self.drawn + 1.0 - x) * (self.white + 1.0 - x));
            sum += term;
            x -= 1.0;
        }
        sum
    }

    fn lower_tail(self, x: f64) -> Probability {
        Probability::from_ln(self.ln_density_within(x), Tail::Lower).times(self.tail_ratio(x))
    }
}

impl Distribution for Hypergeometric {
    const DISCRETE: bool = true;

    fn is_valid(&self) -> bool {
        [self.white, self.black, self.drawn].into_iter().all(is_count) && self.drawn <= self.white + self.black
    }

    fn support(&self) -> (f64, f64) {
        ((self.drawn - self.black).max(0.0).round(), self.drawn.min(self.white).round())
    }

    fn ln_density_within(&self, x: f64) -> f64 {
        let (white, black, drawn) = (self.white.round(), self.black.round(), self.drawn.round());
        let total = white + black;
        let term = |taken: f64, of: f64| ln_binomial_term(taken, of - taken, drawn / total, (total - drawn) / total);
        term(x, white) + term(drawn - x, black) - term(drawn, total)
    }

    fn split_within(&self, x: f64) -> Probability {
        if x * (self.white + self.black) <= self.drawn * self.white {
            return self.lower_tail(x);
        }
        Hypergeometric { white: self.black, black: self.white, ..*self }
            .lower_tail(self.drawn.round() - x - 1.0)
            .mirrored()
    }

    fn inverse_within(&self, p: Probability) -> f64 {
        let mean = self.drawn * self.white / (self.white + self.black).max(1.0);
        discrete_quantile(self, p, mean, 0.25 * mean)
    }
}
