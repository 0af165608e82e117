//! Sampling positions, with and without replacement and weights.

use super::{Generator, Indexing};
use crate::interrupt::checkpoint;
use rustc_hash::FxHashSet;

#[derive(Clone, Copy)]
struct Weighted {
    position: usize,
    weight: f64,
}

/// The heaviest first, by heapsort (Williams 1964). The order in which it leaves equal weights decides the draws.
fn by_falling_weight(weights: &[f64]) -> Vec<Weighted> {
    fn sift(heap: &mut [Weighted], mut parent: usize) {
        while 2 * parent + 1 < heap.len() {
            let first = 2 * parent + 1;
            let child =
                first + usize::from(heap.get(first + 1).is_some_and(|second| heap[first].weight > second.weight));
            if heap[parent].weight <= heap[child].weight {
                break;
            }
            heap.swap(parent, child);
            parent = child;
        }
    }
    let mut items: Vec<Weighted> =
        weights.iter().enumerate().map(|(position, &weight)| Weighted { position, weight }).collect();
    for parent in (0..items.len() / 2).rev() {
        sift(&mut items, parent);
    }
    for end in (1..items.len()).rev() {
        items.swap(0, end);
        sift(&mut items[..end], 0);
    }
    items
}

/// The first item at which the running total of the weights reaches `target`.
fn reach(items: &[Weighted], target: f64) -> usize {
    checkpoint();
    let mut total = 0.0;
    let reached = |item: &Weighted| {
        total += item.weight;
        target <= total
    };
    items.iter().position(reached).unwrap_or(items.len() - 1)
}

impl Generator {
    pub fn with_replacement(&mut self, count: usize, size: usize) -> Vec<usize> {
        (0..size).map(|_| self.index(count as u64) as usize).collect()
    }

    /// `size` is at most `count`.
    pub fn without_replacement(&mut self, count: usize, size: usize) -> Vec<usize> {
        if count > 10_000_000 && size <= count / 2 {
            let mut seen = FxHashSet::default();
            let draws = std::iter::repeat_with(|| self.index(count as u64) as usize);
            return draws.filter(|&position| seen.insert(position)).take(size).collect();
        }
        let mut pool: Vec<u32> = (0..count as u32).collect();
        (0..size).map(|_| pool.swap_remove(self.index(pool.len() as u64) as usize) as usize).collect()
    }

    /// The weights sum to one.
    pub fn weighted_with_replacement(&mut self, weights: &[f64], size: usize) -> Vec<usize> {
        if weights.iter().filter(|&weight| weights.len() as f64 * weight > 0.1).count() > 200 {
            return self.by_aliases(weights, size);
        }
        let items = by_falling_weight(weights);
        (0..size).map(|_| items[reach(&items, self.uniform())].position).collect()
    }

    /// The weights sum to one, and at least `size` of them are positive.
    pub fn weighted_without_replacement(&mut self, weights: &[f64], size: usize) -> Vec<usize> {
        let (mut items, mut mass) = (by_falling_weight(weights), 1.0);
        let draw = |_| {
            let item = items.remove(reach(&items, mass * self.uniform()));
            mass -= item.weight;
            item.position
        };
        (0..size).map(draw).collect()
    }

    /// The alias method of Walker (1977), set up as in Ripley (1987).
    fn by_aliases(&mut self, weights: &[f64], size: usize) -> Vec<usize> {
        let count = weights.len();
        let mut kept: Vec<f64> = weights.iter().map(|weight| weight * count as f64).collect();
        let (mut order, heavy): (Vec<usize>, Vec<usize>) = (0..count).partition(|&at| kept[at] < 1.0);
        let mut donor = order.len();
        order.extend(heavy.into_iter().rev());
        let mut alias: Vec<usize> = (0..count).collect();
        for at in 0..count - 1 {
            if donor == 0 || donor >= count {
                break;
            }
            let (light, heavy) = (order[at], order[donor]);
            alias[light] = heavy;
            kept[heavy] += kept[light] - 1.0;
            donor += usize::from(kept[heavy] < 1.0);
        }
        let draw = |_| {
            let (at, fraction) = match self.indexing {
                Indexing::Rejection => (self.index(count as u64) as usize, self.uniform()),
                Indexing::Rounding => {
                    let scaled = self.uniform() * count as f64;
                    (scaled as usize, scaled.fract())
                }
            };
            if fraction < kept[at] { at } else { alias[at] }
        };
        (0..size).map(draw).collect()
    }
}
