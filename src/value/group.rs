//! Finding equal elements: the basis of `unique`, `match`, factors and grouping.

use super::{Kind, NA_REAL, NOWHERE, Res, Value, View, compare::identical, is_na_real};
use crate::interrupt::checkpoint;
use rustc_hash::FxHashMap;
use std::hash::Hash;

/// Elements numbered by first appearance. `NA` is a value like any other.
pub struct Groups {
    /// The group of each element.
    pub codes: Vec<u32>,
    /// The position of each group's first element.
    pub first: Vec<usize>,
}

/// Bits that are equal exactly when `match` calls two numbers equal, mixed so that they hash well.
fn number_key(x: f64) -> u64 {
    let bits = match x {
        _ if is_na_real(x) => NA_REAL.to_bits(),
        _ if x.is_nan() => f64::NAN.to_bits(),
        _ => (x + 0.0).to_bits(),
    };
    bits ^ (bits >> 32)
}

impl Groups {
    pub fn by<K: Hash + Eq>(keys: impl Iterator<Item = K>) -> Groups {
        let mut seen = FxHashMap::default();
        let mut first = Vec::new();
        let code = |(at, key)| {
            checkpoint();
            *seen.entry(key).or_insert_with(|| {
                first.push(at);
                first.len() as u32 - 1
            })
        };
        Groups { codes: keys.enumerate().map(code).collect(), first }
    }

    /// Groups small whole numbers, all below `bound`, without hashing.
    fn by_index(keys: impl Iterator<Item = usize>, bound: usize) -> Groups {
        let mut seen = vec![u32::MAX; bound];
        let mut first = Vec::new();
        let code = |(at, key): (usize, usize)| {
            if seen[key] == u32::MAX {
                seen[key] = first.len() as u32;
                first.push(at);
            }
            seen[key]
        };
        Groups { codes: keys.enumerate().map(code).collect(), first }
    }

    pub fn of(x: &Value) -> Groups {
        match x.view() {
            View::Logical(data) | View::Integer(data) => {
                let (low, high) = data.iter().fold((i32::MAX, i32::MIN), |(low, high), &x| (low.min(x), high.max(x)));
                match usize::try_from(i64::from(high) - i64::from(low)) {
                    Ok(span) if span <= data.len() => {
                        Groups::by_index(data.iter().map(|x| x.abs_diff(low) as usize), span + 1)
                    }
                    _ => Groups::by(data.iter()),
                }
            }
            View::Double(data) => Groups::by(data.iter().map(|&x| number_key(x))),
            View::Text(data) => Groups::by(data.iter().map(|text| text.get())),
            View::List(items) => {
                let mut alike: FxHashMap<Vec<String>, Vec<usize>> = FxHashMap::default();
                Groups::by(items.iter().enumerate().map(|(at, item)| {
                    let earlier = alike.entry(item.to_expr().lines(usize::MAX)).or_default();
                    earlier.iter().copied().find(|&other| identical(&items[other], item)).unwrap_or_else(|| {
                        earlier.push(at);
                        at
                    })
                }))
            }
            View::Null | View::Other => Groups::by(0..x.len()),
        }
    }

    /// Groups `rows` rows by their values in all of `columns`.
    pub fn of_rows<'a>(columns: impl IntoIterator<Item = &'a Value>, rows: usize) -> Groups {
        let whole = Groups::by_index(std::iter::repeat_n(0, rows), 1);
        columns
            .into_iter()
            .flat_map(Value::plain_columns)
            .fold(whole, |groups, column| groups.crossed(&Groups::of(&column)))
    }

    /// The combinations of these groups with `other`'s.
    pub fn crossed(&self, other: &Groups) -> Groups {
        let keys = self.codes.iter().zip(&other.codes).map(|(&a, &b)| a as usize * other.count() + b as usize);
        match self.count().checked_mul(other.count()) {
            Some(bound) if bound <= 4 * self.codes.len() => Groups::by_index(keys, bound),
            _ => Groups::by(keys),
        }
    }

    pub fn count(&self) -> usize {
        self.first.len()
    }

    /// The positions of the elements in each group.
    pub fn members(&self) -> Vec<Vec<usize>> {
        members(&self.codes, self.count())
    }

    /// Whether each element repeats an earlier one.
    pub fn repeats(&self) -> Vec<bool> {
        self.codes.iter().enumerate().map(|(at, &code)| self.first[code as usize] != at).collect()
    }
}

/// The positions at which each code below `count` occurs.
pub fn members(codes: &[u32], count: usize) -> Vec<Vec<usize>> {
    let mut members = vec![Vec::new(); count];
    codes.iter().enumerate().for_each(|(at, &code)| members[code as usize].push(at));
    members
}

fn look_up<K: Hash + Eq>(keys: impl ExactSizeIterator<Item = K>, table: impl Iterator<Item = K> + Clone) -> Vec<usize> {
    if keys.len() <= 2 {
        return keys.map(|key| table.clone().position(|entry| entry == key).unwrap_or(NOWHERE)).collect();
    }
    let mut index = FxHashMap::default();
    for (at, entry) in table.enumerate() {
        checkpoint();
        index.entry(entry).or_insert(at);
    }
    keys.inspect(|_| checkpoint()).map(|key| index.get(&key).copied().unwrap_or(NOWHERE)).collect()
}

/// Where each text first stands in `table`, or [`NOWHERE`].
pub fn match_texts(x: &[super::Text], table: &[super::Text]) -> Vec<usize> {
    look_up(x.iter().map(|text| text.get()), table.iter().map(|text| text.get()))
}

/// R's `match`, with zero-based positions and [`NOWHERE`] for no match.
pub fn match_values(x: &Value, table: &Value) -> Res<Vec<usize>> {
    if !(x.is_vector() || x.is_null()) || !(table.is_vector() || table.is_null()) {
        crate::bail!("'match' requires vector arguments");
    }
    Ok(match x.kind().max(table.kind()) {
        kind if kind >= Kind::Text || x.is_factor() || table.is_factor() => match_texts(&x.labels()?, &table.labels()?),
        Kind::Double => {
            look_up(x.doubles()?.iter().map(|&x| number_key(x)), table.doubles()?.iter().map(|&x| number_key(x)))
        }
        _ => look_up(x.integers()?.iter(), table.integers()?.iter()),
    })
}
