//! The null distributions of Wilcoxon's statistics, by counting arrangements.

use super::inversion::discrete_quantile;
use super::{Distribution, Probability, Tail};
use crate::interrupt::checkpoint;
use crate::stats::special::choose;
use std::cell::RefCell;
use std::rc::Rc;

/// The lower half of a symmetric distribution on `0..=greatest`.
struct Counts {
    densities: Vec<f64>,
    cumulative: Vec<f64>,
    greatest: usize,
}

impl Counts {
    fn new(densities: Vec<f64>, greatest: usize) -> Counts {
        let add = |sum: &mut f64, density: &f64| {
            *sum += density;
            Some(*sum)
        };
        Counts { cumulative: densities.iter().scan(0.0, add).collect(), densities, greatest }
    }

    fn density(&self, x: usize) -> f64 {
        self.densities[x.min(self.greatest - x)]
    }

    fn split(&self, x: usize) -> Probability {
        match self.cumulative.get(x) {
            Some(&below) => Probability::new(below, Tail::Lower),
            None => Probability::new(self.cumulative[self.greatest - x - 1], Tail::Upper),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Design {
    OneSample(usize),
    TwoSamples(usize, usize),
}

impl Design {
    fn count(self) -> Counts {
        match self {
            Design::OneSample(n) => {
                let greatest = n * (n + 1) / 2;
                let mut ways = vec![0.0; greatest / 2 + 1];
                ways[0] = 1.0;
                for rank in 1..=n {
                    for sum in (rank..ways.len()).rev() {
                        ways[sum] += ways[sum - rank];
                    }
                }
                // Through the exponential, so that a p-value such as 1/64 is rounded for print as in R.
                let each = (-(n as f64) * std::f64::consts::LN_2).exp();
                Counts::new(ways.iter().map(|ways| ways * each).collect(), greatest)
            }
            Design::TwoSamples(small, large) => {
                // Row j counts the partitions of each number into at most j parts, none above the current size.
                let mut ways = vec![vec![0.0; small * large / 2 + 1]; small + 1];
                ways.iter_mut().for_each(|row| row[0] = 1.0);
                for size in 1..=large {
                    checkpoint();
                    for parts in 1..=small {
                        let (fewer, own) = ways.split_at_mut(parts);
                        own[0].iter_mut().skip(size).zip(&fewer[parts - 1]).for_each(|(sum, ways)| *sum += ways);
                    }
                }
                let total = choose((small + large) as f64, small as f64);
                Counts::new(ways[small].iter().map(|ways| ways / total).collect(), small * large)
            }
        }
    }

    /// The counts, which are kept for the next call with the same design.
    fn counts(self) -> Rc<Counts> {
        thread_local!(static LATEST: RefCell<Option<(Design, Rc<Counts>)>> = const { RefCell::new(None) });
        LATEST.with_borrow_mut(|latest| {
            latest.take_if(|(design, _)| *design != self);
            latest.get_or_insert_with(|| (self, Rc::new(self.count()))).1.clone()
        })
    }
}

/// The Mann-Whitney count for samples of sizes `m` and `n`. Sizes whose counts would overflow are invalid.
#[derive(Clone, Copy, Debug)]
pub struct RankSum {
    pub m: f64,
    pub n: f64,
}

impl RankSum {
    fn counts(self) -> Rc<Counts> {
        Design::TwoSamples(self.m.min(self.n).round() as usize, self.m.max(self.n).round() as usize).counts()
    }
}

impl Distribution for RankSum {
    const DISCRETE: bool = true;

    fn is_valid(&self) -> bool {
        self.m >= 0.5 && self.n >= 0.5 && self.m * self.n <= 250_000.0
    }

    fn support(&self) -> (f64, f64) {
        (0.0, self.m.round() * self.n.round())
    }

    fn ln_density_within(&self, x: f64) -> f64 {
        self.density_within(x).ln()
    }

    fn density_within(&self, x: f64) -> f64 {
        self.counts().density(x as usize)
    }

    fn split_within(&self, x: f64) -> Probability {
        self.counts().split(x as usize)
    }

    fn inverse_within(&self, p: Probability) -> f64 {
        discrete_quantile(self, p, 0.5 * self.support().1, 0.0)
    }
}

/// The sum of the positive ranks among `n` differences. Sizes whose counts would overflow are invalid.
#[derive(Clone, Copy, Debug)]
pub struct SignedRank {
    pub n: f64,
}

impl SignedRank {
    fn counts(self) -> Rc<Counts> {
        Design::OneSample(self.n.round() as usize).counts()
    }
}

impl Distribution for SignedRank {
    const DISCRETE: bool = true;

    fn is_valid(&self) -> bool {
        (0.5..=1023.0).contains(&self.n)
    }

    fn support(&self) -> (f64, f64) {
        (0.0, 0.5 * self.n.round() * (self.n.round() + 1.0))
    }

    fn ln_density_within(&self, x: f64) -> f64 {
        self.density_within(x).ln()
    }

    fn density_within(&self, x: f64) -> f64 {
        self.counts().density(x as usize)
    }

    fn split_within(&self, x: f64) -> Probability {
        self.counts().split(x as usize)
    }

    fn inverse_within(&self, p: Probability) -> f64 {
        discrete_quantile(self, p, 0.5 * self.support().1, 0.0)
    }
}
