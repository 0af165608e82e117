//! Factors: integer codes into a set of levels.

use super::group::{Groups, match_texts};
use super::{NA_INT, NOWHERE, Res, Text, Value, check_length, order::order};

/// A factor taken apart.
#[derive(Clone)]
pub struct Factor {
    /// One-based, as R stores them, or [`NA_INT`].
    pub codes: Vec<i32>,
    pub levels: Vec<Text>,
    pub ordered: bool,
}

/// The one-based code for a position among the levels.
pub fn level_code(position: usize) -> i32 {
    if position == NOWHERE { NA_INT } else { position as i32 + 1 }
}

impl Value {
    /// The levels of a factor; none for anything else.
    pub fn levels(&self) -> &[Text] {
        self.attr("levels").map_or(&[], Value::text_elements)
    }
}

impl Factor {
    /// R's `as.factor`: a factor keeps its levels, and anything else gets its sorted distinct values.
    pub fn of(x: &Value) -> Res<Factor> {
        if x.is_factor() {
            let levels = x.levels().to_vec();
            let valid = |&code: &i32| if code >= 1 && code as usize <= levels.len() { code } else { NA_INT };
            let codes = x.integers()?.iter().map(valid).collect();
            return Ok(Factor { codes, levels, ordered: x.inherits("ordered") });
        }
        if !x.is_atomic() && !x.is_null() {
            let error = crate::error!("'x' must be atomic for 'sort.list', method \"shell\" and \"quick\"");
            return Err(error.hint(format!("a {} cannot be a grouping; pick one column", x.class_names()[0])));
        }
        let groups = Groups::of(x);
        let distinct = x.take(&groups.first).with_meaning_of(x);
        let labels = distinct.labels()?;
        // Numbers that differ only past 15 digits share a label, and so a level.
        let mut levels: Vec<Text> = order(&distinct)?.into_iter().map(|at| labels[at].clone()).collect();
        levels.retain(|level| !level.is_na());
        levels.dedup();
        let recoded: Vec<i32> = match_texts(&labels, &levels).into_iter().map(level_code).collect();
        Ok(Factor {
            codes: groups.codes.iter().map(|&group| recoded[group as usize]).collect(),
            levels,
            ordered: false,
        })
    }

    /// The zero-based level of each element.
    pub fn indices(&self) -> impl ExactSizeIterator<Item = Option<usize>> + Clone + '_ {
        self.codes.iter().map(|&code| (code > 0).then(|| code as usize - 1))
    }

    pub fn counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.levels.len()];
        self.indices().flatten().for_each(|level| counts[level] += 1);
        counts
    }

    /// The positions of the elements at each level.
    pub fn members(&self) -> Vec<Vec<usize>> {
        let mut members: Vec<Vec<usize>> = self.counts().into_iter().map(Vec::with_capacity).collect();
        for (at, level) in self.indices().enumerate() {
            if let Some(level) = level {
                members[level].push(at);
            }
        }
        members
    }

    /// The same elements under other levels; those not among them become `NA`.
    pub fn with_levels(&self, levels: Vec<Text>) -> Factor {
        let recoded: Vec<i32> = match_texts(&self.levels, &levels).into_iter().map(level_code).collect();
        let missing = level_code(levels.iter().position(Text::is_na).unwrap_or(NOWHERE));
        let codes = self.indices().map(|level| level.map_or(missing, |level| recoded[level])).collect();
        Factor { codes, levels, ordered: self.ordered }
    }

    /// Without the levels that no element has.
    pub fn used(self) -> Factor {
        let counts = self.counts();
        if !counts.contains(&0) {
            return self;
        }
        self.with_levels(
            self.levels.iter().zip(counts).filter(|entry| entry.1 > 0).map(|entry| entry.0.clone()).collect(),
        )
    }

    /// Every combination of the factors' levels, the first varying fastest. Shorter factors are recycled.
    pub fn interaction(factors: &[Factor], separator: &str) -> Res<Factor> {
        let Some((first, others)) = factors.split_first() else { crate::bail!("No factors specified") };
        others.iter().try_fold(first.clone(), |inner, outer| {
            check_length(inner.levels.len() as f64 * outer.levels.len() as f64)?;
            let stride = inner.levels.len() as i32;
            let combined =
                |(&a, &b): (&i32, &i32)| if a == NA_INT || b == NA_INT { NA_INT } else { a + (b - 1) * stride };
            let pairs = inner.codes.iter().cycle().zip(outer.codes.iter().cycle());
            let labels =
                |b: &Text| inner.levels.iter().map(|a| format!("{a}{separator}{b}").into()).collect::<Vec<_>>();
            Ok(Factor {
                codes: pairs.take(inner.codes.len().max(outer.codes.len())).map(combined).collect(),
                levels: outer.levels.iter().flat_map(labels).collect(),
                ordered: false,
            })
        })
    }
}

impl From<Factor> for Value {
    fn from(factor: Factor) -> Value {
        let classes: &[&str] = if factor.ordered { &["ordered", "factor"] } else { &["factor"] };
        Value::from(factor.codes).with_attr("levels", factor.levels).with_class(classes)
    }
}
