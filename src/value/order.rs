//! Putting elements in order.

use super::group::Groups;
use super::{NA_INT, Res, Value, View, collate::collate};
use crate::interrupt::checkpoint;
use rayon::slice::ParallelSliceMut;

/// Below this many elements, starting threads costs more than it saves.
pub const PARALLEL_SORT: usize = 100_000;

/// One criterion of an ordering.
pub struct SortKey {
    /// Numbers that sort as the elements do; missing elements are at one extreme.
    ranks: Vec<u64>,
}

/// A number's bits, changed so that they sort as the numbers do.
#[inline]
pub fn sortable_bits(x: f64) -> u64 {
    let bits = (x + 0.0).to_bits();
    if bits >> 63 == 1 { !bits } else { bits | 1 << 63 }
}

impl SortKey {
    pub fn new(x: &Value, decreasing: bool, na_last: bool) -> Res<SortKey> {
        let place = |rank: Option<u64>| match rank {
            Some(rank) if decreasing => !rank,
            Some(rank) => rank,
            None if na_last => u64::MAX,
            None => 0,
        };
        let ranks = match x.view() {
            View::Null => Vec::new(),
            View::Logical(data) | View::Integer(data) => {
                data.iter().map(|&x| place((x != NA_INT).then(|| u64::from(x.abs_diff(NA_INT))))).collect()
            }
            View::Double(data) => data.iter().map(|&x| place((!x.is_nan()).then(|| sortable_bits(x)))).collect(),
            View::Text(data) => {
                let groups = Groups::of(x);
                let mut sorted: Vec<usize> = (0..groups.count()).collect();
                sorted.sort_by(|&a, &b| collate(&data[groups.first[a]], &data[groups.first[b]]));
                let mut ranks = vec![0; sorted.len()];
                for (rank, group) in sorted.into_iter().enumerate() {
                    ranks[group] = place((!data[groups.first[group]].is_na()).then_some(rank as u64 + 1));
                }
                groups.codes.iter().map(|&code| ranks[code as usize]).collect()
            }
            _ => crate::bail!("unimplemented type '{}' in 'orderVector1'", x.type_name()),
        };
        Ok(SortKey { ranks })
    }

    pub fn tied(&self, a: usize, b: usize) -> bool {
        self.ranks[a] == self.ranks[b]
    }
}

/// The positions in sorted order; ties keep their order. The keys must have the same length.
pub fn order_by(keys: &[SortKey]) -> Vec<usize> {
    let Some((first, others)) = keys.split_first() else { return Vec::new() };
    let mut entries: Vec<(u64, usize)> = first.ranks.iter().copied().zip(0..).collect();
    let compare = |a: &(u64, usize), b: &(u64, usize)| {
        checkpoint();
        let later = || others.iter().map(|key| key.ranks[a.1].cmp(&key.ranks[b.1])).find(|order| order.is_ne());
        a.0.cmp(&b.0).then_with(|| later().unwrap_or(a.1.cmp(&b.1)))
    };
    if entries.len() > PARALLEL_SORT {
        entries.par_sort_unstable_by(compare);
    } else {
        entries.sort_unstable_by(compare);
    }
    entries.into_iter().map(|entry| entry.1).collect()
}

/// The positions of the elements in increasing order, with missing ones last.
pub fn order(x: &Value) -> Res<Vec<usize>> {
    Ok(order_by(&[SortKey::new(x, false, true)?]))
}
