//! Joining values end to end: `c` and `unlist`.

use super::group::Groups;
use super::{Factor, Kind, Res, Text, Value, View, check_length};
use crate::syntax::descend;
use std::borrow::Cow;

fn join<T: Clone>(parts: &[Value], len: usize, convert: fn(&Value) -> Res<Cow<'_, [T]>>) -> Res<Vec<T>> {
    let mut joined = Vec::with_capacity(len);
    for part in parts {
        joined.extend_from_slice(&convert(part)?);
    }
    Ok(joined)
}

fn count(part: &Value) -> usize {
    if part.is_vector() || part.is_null() { part.len() } else { 1 }
}

/// The elements of all the parts in one vector of the widest kind, without attributes.
pub fn concatenate(parts: &[Value]) -> Res {
    let len = check_length(parts.iter().map(count).sum::<usize>() as f64)?;
    let widest = |part: &Value| if part.kind() > Kind::Expression { Kind::List } else { part.kind() };
    Ok(match parts.iter().map(widest).max().unwrap_or(Kind::Null) {
        Kind::Null => Value::Null,
        Kind::Logical => Value::logicals(join(parts, len, Value::truths)?),
        Kind::Integer => join(parts, len, Value::integers)?.into(),
        Kind::Double => join(parts, len, Value::doubles)?.into(),
        Kind::Text => join(parts, len, Value::texts)?.into(),
        kind => {
            let items = join(parts, len, |part| Ok((0..count(part)).map(|at| part.item(at)).collect()))?;
            if kind == Kind::Expression { Value::expression(items) } else { items.into() }
        }
    })
}

/// Factors joined into one that has all their levels.
pub fn concatenate_factors(parts: &[Value]) -> Res {
    let all: Value = parts.iter().flat_map(|part| part.levels().to_vec()).collect();
    let levels = all.take(&Groups::of(&all).first).text_elements().to_vec();
    let mut codes = Vec::new();
    for part in parts {
        codes.extend(Factor::of(part)?.with_levels(levels.clone()).codes);
    }
    let ordered = parts.iter().all(|part| part.inherits("ordered") && part.levels() == levels);
    Ok(Factor { codes, levels, ordered }.into())
}

/// The name of an enclosing element, under which unnamed elements are numbered.
struct Prefix<'a> {
    name: &'a str,
    /// How many elements are under the name without a name of their own list's giving.
    unnamed: usize,
    seen: usize,
}

struct Flattener {
    recursive: bool,
    leaves: Vec<Value>,
    names: Vec<Text>,
}

impl Flattener {
    fn opens(&self, value: &Value) -> bool {
        self.recursive && value.is_list()
    }

    fn gather(&mut self, parts: &[Value]) {
        for part in parts {
            if self.opens(part) {
                descend(|| self.gather(part.elements()));
            } else {
                self.leaves.push(part.clone());
            }
        }
    }

    fn has_names(&self, part: &Value) -> bool {
        part.names().is_some()
            || self.opens(part) && descend(|| part.elements().iter().any(|inner| self.has_names(inner)))
    }

    fn unnamed(&self, part: &Value) -> usize {
        if !self.opens(part) {
            return count(part);
        }
        let named = |at: usize| part.names().is_some_and(|names| !names[at].is_empty());
        descend(|| {
            part.elements().iter().enumerate().filter(|entry| !named(entry.0)).map(|entry| self.unnamed(entry.1)).sum()
        })
    }

    fn name(&mut self, part: &Value, tag: Option<&Text>, outer: &mut Prefix) {
        let Some(tag) = tag.filter(|tag| !tag.is_empty()) else { return self.name_elements(part, outer) };
        let name = if outer.name.is_empty() { tag.to_string() } else { format!("{}.{tag}", outer.name) };
        let mut prefix = Prefix { name: &name, unnamed: self.unnamed(part), seen: 0 };
        self.name_elements(part, &mut prefix);
        outer.seen += prefix.seen;
    }

    fn name_elements(&mut self, part: &Value, prefix: &mut Prefix) {
        for at in 0..count(part) {
            let own = part.names().and_then(|names| names.get(at));
            if self.opens(part) {
                descend(|| self.name(&part.elements()[at], own, prefix));
                continue;
            }
            prefix.seen += 1;
            self.names.push(match own.filter(|own| !own.is_empty()) {
                Some(own) if prefix.name.is_empty() => own.clone(),
                Some(own) => format!("{}.{own}", prefix.name).into(),
                None if prefix.name.is_empty() => Text::empty(),
                None if prefix.unnamed == 1 => prefix.name.into(),
                None => format!("{}{}", prefix.name, prefix.seen).into(),
            });
        }
    }
}

/// The commonest join, of short double vectors that either all have names or have no attributes.
fn joined_doubles(parts: &[Value], use_names: bool) -> Option<Value> {
    let (mut numbers, mut names) = (Vec::with_capacity(parts.len().max(4)), Vec::new());
    for part in parts {
        let View::Double(own @ [_, ..]) = part.view() else { return None };
        match part.attributes() {
            _ if own.len() > 64 => return None,
            [] => {}
            [("names", own)] => names.extend_from_slice(own.text_elements()),
            _ => return None,
        }
        numbers.extend_from_slice(own);
    }
    match names.len() {
        _ if numbers.is_empty() => None,
        0 => Some(numbers.into()),
        count => (use_names && count == numbers.len()).then(|| Value::from(numbers).with_attr("names", names)),
    }
}

/// R's `c` on `parts`, whose own names are `tags`. With `recursive`, lists are opened, as by `unlist`.
pub fn combine(parts: &[Value], tags: Option<&[Text]>, recursive: bool, use_names: bool) -> Res {
    if let Some(numbers) = tags.is_none().then(|| joined_doubles(parts, use_names)).flatten() {
        return Ok(numbers);
    }
    let mut flattener = Flattener { recursive, leaves: Vec::new(), names: Vec::new() };
    let nested = parts.iter().any(|part| flattener.opens(part));
    if nested {
        flattener.gather(parts);
    }
    let leaves = if nested { &flattener.leaves } else { parts };
    let all_factors = leaves.first().is_some_and(Value::is_factor) && leaves.iter().all(Value::is_factor);
    let joined = if all_factors { concatenate_factors(leaves)? } else { concatenate(leaves)? };
    if !use_names || joined.is_empty() || tags.is_none() && !parts.iter().any(|part| flattener.has_names(part)) {
        return Ok(joined);
    }
    for (at, part) in parts.iter().enumerate() {
        flattener.name(part, tags.and_then(|tags| tags.get(at)), &mut Prefix { name: "", unnamed: 0, seen: 0 });
    }
    Ok(joined.with_attr("names", flattener.names))
}

/// R's `unlist`.
pub fn unlist(x: &Value) -> Res {
    if x.is_list() { combine(x.elements(), x.names(), true, true) } else { Ok(x.clone()) }
}
