//! Indices of diversity, and rarefaction.

use crate::interrupt::checkpoint;
use crate::stats::moments::{Sum, sum};
use crate::stats::numeric::root::{Widen, find_root};
use crate::stats::special::ln_choose;

/// The shares of the species that are present at a site.
pub struct Community(Vec<f64>);

impl Community {
    /// From counts or proportions, none negative.
    pub fn new(abundances: &[f64]) -> Community {
        let total = sum(abundances);
        Community(abundances.iter().filter(|&&x| x != 0.0).map(|x| x / total).collect())
    }

    pub fn richness(&self) -> usize {
        self.0.len()
    }

    fn mean_of(&self, term: impl Fn(f64) -> f64) -> f64 {
        Sum::of(self.0.iter().map(|&p| p * term(p))).value()
    }

    /// The probability that two individuals are of the same species (Simpson 1949).
    pub fn concentration(&self) -> f64 {
        self.mean_of(|p| p)
    }

    /// In natural units (Shannon 1948).
    pub fn entropy(&self) -> f64 {
        self.mean_of(|p| 0.0 - p.ln())
    }

    /// `(1 - sum(p^(q + 1))) / q` (Patil and Taillie 1982), which is Tsallis's entropy of order `q + 1`.
    pub fn profile(&self, q: f64) -> f64 {
        match q {
            0.0 => self.entropy(),
            -1.0 => self.richness() as f64 - 1.0,
            f64::INFINITY => 0.0,
            // This form keeps its digits as q nears zero.
            _ => self.mean_of(|p| 0.0 - (q * p.ln()).exp_m1() / q),
        }
    }

    /// The entropy of Rényi (1961), which is the logarithm of Hill's number.
    pub fn renyi(&self, order: f64) -> f64 {
        let dominant = self.0.iter().copied().reduce(if order < 0.0 { f64::min } else { f64::max }).unwrap_or(f64::NAN);
        match order - 1.0 {
            0.0 => self.entropy(),
            q if q.is_infinite() => 0.0 - dominant.ln(),
            q if q.abs() < 0.1 => (-q * self.profile(q)).ln_1p() / -q,
            q => {
                0.0 - (order * dominant.ln() + Sum::of(self.0.iter().map(|p| (p / dominant).powf(order))).value().ln())
                    / q
            }
        }
    }

    /// The number of equally common species that would be as diverse (Hill 1973).
    pub fn hill(&self, order: f64) -> f64 {
        if order == 0.0 { self.richness() as f64 } else { self.renyi(order).exp() }
    }
}

/// The probability that a sample from `total` individuals has none of `count` particular ones.
fn missed(total: f64, count: f64, sample: f64) -> f64 {
    checkpoint();
    if total - count < sample { 0.0 } else { (ln_choose(total - count, sample) - ln_choose(total, sample)).exp() }
}

/// The number of species to expect in a random sample of individuals (Hurlbert 1971).
pub fn rarefied_richness(counts: &[f64], sample: f64) -> f64 {
    let total = sum(counts);
    counts
        .iter()
        .filter(|&&count| count > 0.0)
        .fold(0.0, |richness, &count| richness + 1.0 - missed(total, count, sample))
}

/// The standard deviation of that number (Heck, van Belle and Simberloff 1975).
pub fn rarefied_deviation(counts: &[f64], sample: f64) -> f64 {
    let (total, present): (f64, Vec<f64>) =
        (sum(counts), counts.iter().copied().filter(|&count| count > 0.0).collect());
    let alone: Vec<f64> = present.iter().map(|&count| missed(total, count, sample)).collect();
    let covariance = |i: usize, j: usize| if i == j { alone[i] } else { missed(total, present[i] + present[j], sample) } - alone[i] * alone[j];
    Sum::of((0..present.len().pow(2)).map(|cell| covariance(cell / present.len(), cell % present.len())))
        .value()
        .max(0.0)
        .sqrt()
}

/// The parameter of the log series that gives this many species for this many individuals (Fisher and others 1943).
pub fn fisher_alpha(counts: &[f64]) -> f64 {
    let (total, species) = (sum(counts), Community::new(counts).richness() as f64);
    let excess = |alpha: f64| alpha * (total / alpha).ln_1p() - species;
    if species == total {
        f64::INFINITY
    } else {
        find_root(excess, 1e-9, 50.0, Widen::Rising, 1e-12).unwrap_or(f64::NAN)
    }
}
