//! Fisher's exact test for a table of any size, by the network algorithm of Mehta and Patel (1983).
//!
//! A table is a path that takes one column at a time out of the row totals. Paths that leave the same totals meet in a
//! node, and bounds on what can follow a node settle most of them without going on.

use super::contingency::{Table, simulated_p_value};
use crate::interrupt::checkpoint;
use crate::stats::random::Generator;
use crate::stats::special::ln_gamma;
use crate::stats::{StatsError, StatsResult};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// The steps after which the table is judged too large: some tens of seconds.
const BUDGET: usize = 1_000_000_000;

/// What is left of the row totals, sorted.
type Node = SmallVec<[u32; 8]>;

/// Paths with the same log probability so far, and their total probability.
#[derive(Clone, Copy)]
struct Paths {
    ln_each: f64,
    mass: f64,
}

struct Network {
    columns: Vec<u32>,
    ln_factorials: Vec<f64>,
    /// The least and greatest log probability of the rest of a table.
    bounds: FxHashMap<Node, (f64, f64)>,
    steps: usize,
}

impl Network {
    fn ln_choose(&self, n: u32, k: u32) -> f64 {
        self.ln_factorials[n as usize] - self.ln_factorials[k as usize] - self.ln_factorials[(n - k) as usize]
    }

    fn spend(&mut self, steps: usize) -> StatsResult<()> {
        checkpoint();
        self.steps += steps;
        if self.steps > BUDGET {
            return Err(StatsError::new("the table is too large for the exact test")
                .hint("add simulate.p.value = TRUE, or use chisq.test()"));
        }
        Ok(())
    }

    /// Visits what each way to take `count` from the rows from `row` on leaves, with its log probability.
    fn fill(&self, left: &mut [u32], row: usize, count: u32, ln_p: f64, visit: &mut impl FnMut(&[u32], f64)) {
        let Some(&own) = left.get(row) else { return visit(left, ln_p) };
        for taken in count.saturating_sub(left[row + 1..].iter().sum())..=own.min(count) {
            left[row] = own - taken;
            self.fill(left, row + 1, count - taken, ln_p + self.ln_choose(own, taken), visit);
        }
        left[row] = own;
    }

    fn each_column(&self, node: &Node, stage: usize, mut visit: impl FnMut(&[u32], f64)) {
        let count = self.columns[stage];
        self.fill(&mut node.clone(), 0, count, -self.ln_choose(node.iter().sum(), count), &mut visit);
    }

    fn successors(&mut self, node: &Node, stage: usize) -> StatsResult<Vec<(Node, f64)>> {
        let choices: f64 = node.iter().rev().skip(1).map(|&own| f64::from(own.min(self.columns[stage]) + 1)).product();
        let by_column = crate::stats::special::choose(
            f64::from(self.columns[stage]) + node.len() as f64 - 1.0,
            node.len() as f64 - 1.0,
        );
        self.spend((20.0 * choices.min(by_column)).min(2.0 * BUDGET as f64) as usize)?;
        let mut successors = Vec::new();
        self.each_column(node, stage, |left, ln_p| {
            let mut next = Node::from_slice(left);
            next.sort_unstable();
            successors.push((next, ln_p));
        });
        Ok(successors)
    }

    /// Whether the choice of this column settles the table.
    fn is_last_choice(&self, stage: usize) -> bool {
        stage + 2 >= self.columns.len()
    }

    fn bounds(&mut self, node: &Node, stage: usize) -> StatsResult<(f64, f64)> {
        if let Some(&known) = self.bounds.get(node) {
            return Ok(known);
        }
        let (mut least, mut greatest, mut steps) = (f64::MAX, f64::MIN, 0);
        if self.is_last_choice(stage) {
            self.each_column(node, stage, |_, ln_p| {
                (least, greatest, steps) = (least.min(ln_p), greatest.max(ln_p), steps + 1)
            });
        } else {
            for (next, ln_p) in self.successors(node, stage)? {
                let after = self.bounds(&next, stage + 1)?;
                (least, greatest) = (least.min(ln_p + after.0), greatest.max(ln_p + after.1));
            }
        }
        self.spend(steps)?;
        self.bounds.insert(node.clone(), (least, greatest));
        Ok((least, greatest))
    }

    /// The probability of the tables whose log probability is at most `limit`.
    fn mass_up_to(&mut self, root: Node, limit: f64) -> StatsResult<f64> {
        let mut open = FxHashMap::from_iter([(root, vec![Paths { ln_each: 0.0, mass: 1.0 }])]);
        let mut total = 0.0;
        for stage in 0..self.columns.len() - 1 {
            for (node, paths) in std::mem::take(&mut open) {
                let paths = merged(paths);
                let mut below = vec![0.0];
                paths.iter().for_each(|own| below.push(below[below.len() - 1] + own.mass));
                let count_within = |rest: f64| paths.partition_point(|own| own.ln_each + rest <= limit);
                if self.is_last_choice(stage) {
                    self.each_column(&node, stage, |_, ln_p| total += below[count_within(ln_p)] * ln_p.exp());
                    continue;
                }
                for (next, ln_p) in self.successors(&node, stage)? {
                    let (least, greatest) = self.bounds(&next, stage + 1)?;
                    let (certain, p) = (count_within(ln_p + greatest), ln_p.exp());
                    total += below[certain] * p;
                    let undecided = &paths[certain..count_within(ln_p + least).max(certain)];
                    self.spend(20 * undecided.len())?;
                    if !undecided.is_empty() {
                        open.entry(next).or_default().extend(
                            undecided.iter().map(|own| Paths { ln_each: own.ln_each + ln_p, mass: own.mass * p }),
                        );
                    }
                }
            }
        }
        Ok(total.min(1.0))
    }
}

/// Sorted, with equal probabilities joined.
fn merged(mut paths: Vec<Paths>) -> Vec<Paths> {
    paths.sort_unstable_by(|a, b| a.ln_each.total_cmp(&b.ln_each));
    paths.dedup_by(|later, kept| {
        let same = later.ln_each - kept.ln_each < 1e-9;
        kept.mass += if same { later.mass } else { 0.0 };
        same
    });
    paths
}

fn ln_factorial_sum(counts: &[f64]) -> f64 {
    counts.iter().map(|count| ln_gamma(count + 1.0)).sum()
}

/// The probability of all tables with these margins that are no likelier than this one. The cells are whole numbers.
pub fn exact_p_value(table: &Table) -> StatsResult<f64> {
    let occupied = |margin: &[f64]| {
        crate::stats::quantile::sorted(margin)
            .iter()
            .map(|&count| count as u32)
            .filter(|&count| count > 0)
            .collect::<Vec<_>>()
    };
    let mut margins = [occupied(&table.rows), occupied(&table.columns)];
    margins.sort_by_key(Vec::len);
    let [rows, columns] = margins;
    if rows.len() < 2 {
        return Ok(1.0);
    }
    let mut network = Network { columns, ln_factorials: Vec::new(), bounds: FxHashMap::default(), steps: 0 };
    network.spend((20.0 * table.total).min(2.0 * BUDGET as f64) as usize)?;
    network.ln_factorials = (0..=table.total as u32).map(|n| ln_gamma(f64::from(n) + 1.0)).collect();
    let ln_observed = ln_factorial_sum(&table.rows) + ln_factorial_sum(&table.columns)
        - ln_gamma(table.total + 1.0)
        - ln_factorial_sum(&table.cells);
    network.mass_up_to(rows.into(), ln_observed + super::EQUALLY_LIKELY.ln())
}

/// The same probability, estimated from random tables.
pub fn simulate(table: &Table, replicates: usize, generator: &mut Generator) -> f64 {
    let sampler = table.sampler();
    simulated_p_value(ln_factorial_sum(&table.cells), replicates, || {
        sampler.draw(generator).iter().map(|&count| sampler.ln_factorial(count)).sum()
    })
}
