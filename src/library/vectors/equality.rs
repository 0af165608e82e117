//! Equality up to rounding error.

use crate::library::language::types::mode_of;
use crate::library::prelude::*;
use crate::print::format_number;
use crate::syntax::descend;

struct Comparer {
    tolerance: f64,
    scale: Option<f64>,
    attributes: bool,
    names: bool,
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun} mismatch{}", if count == 1 { "" } else { "es" })
}

impl Comparer {
    fn differences(&self, target: &Value, current: &Value) -> Res<Vec<String>> {
        let (modes, mut found) = ([mode_of(target), mode_of(current)], Vec::new());
        if self.attributes {
            found.extend((modes[0] != modes[1]).then(|| format!("Modes: {}, {}", modes[0], modes[1])));
            found.extend(
                (modes[0] != modes[1] && target.len() != current.len())
                    .then(|| format!("Lengths: {}, {}", target.len(), current.len())),
            );
            found.extend(self.attribute_differences(target, current)?);
        }
        let class =
            |x: &Value| if x.is_object() || x.rank() > 0 { x.class_names().swap_remove(0) } else { mode_of(x).into() };
        if modes[0] != modes[1] || class(target) != class(current) && target.is_atomic() {
            found.push(format!("target is {}, current is {}", class(target), class(current)));
            return Ok(found);
        }
        let (target, current) = (target.unfactored()?, current.unfactored()?);
        match target.view() {
            View::List(items) => {
                found.extend((items.len() != current.len()).then(|| {
                    format!("Length mismatch: comparison on first {} components", items.len().min(current.len()))
                }));
                for (at, (a, b)) in items.iter().zip(current.elements()).enumerate() {
                    let name =
                        target.names().filter(|names| current.names().is_some_and(|others| others[at] == names[at]));
                    let label = name.map_or_else(|| (at + 1).to_string(), |names| format!("“{}”", names[at]));
                    found.extend(
                        descend(|| self.differences(a, b))?
                            .into_iter()
                            .map(|line| format!("Component {label}: {line}")),
                    );
                }
            }
            _ if target.len() != current.len() => {
                let lengths = format!("({}, {}) differ", target.len(), current.len());
                found.push(if target.is_text() {
                    format!("Lengths {lengths} (string compare on first {})", target.len().min(current.len()))
                } else {
                    format!("Numeric: lengths {lengths}")
                });
            }
            View::Integer(_) | View::Double(_) => found.extend(self.numbers(&target.doubles()?, &current.doubles()?)),
            View::Logical(_) | View::Text(_) => {
                let count = target.texts()?.iter().zip(current.texts()?.iter()).filter(|(a, b)| a != b).count();
                found.extend((count > 0).then(|| counted(count, if target.is_text() { "string" } else { "element" })));
            }
            _ => found.extend(
                (target.to_expr().to_string() != current.to_expr().to_string())
                    .then(|| "target, current do not match when deparsed".into()),
            ),
        }
        Ok(found)
    }

    fn attribute_differences(&self, target: &Value, current: &Value) -> Res<Vec<String>> {
        let mut found = match (target.names().filter(|_| self.names), current.names().filter(|_| self.names)) {
            (Some(a), Some(b)) => {
                self.differences(&a.into(), &b.into())?.into_iter().map(|line| format!("Names: {line}")).collect()
            }
            (Some(_), None) => vec!["names for target but not for current".to_owned()],
            (None, Some(_)) => vec!["names for current but not for target".to_owned()],
            (None, None) => Vec::new(),
        };
        let others = |x: &Value| {
            let seen = |(name, value): &(&'static str, Value)| {
                (*name, if *name == "row.names" { RowNames::of(x).expanded() } else { value.clone() })
            };
            let mut others: Vec<(&str, Value)> =
                x.attributes().iter().filter(|entry| entry.0 != "names").map(seen).collect();
            others.sort_by_key(|entry| entry.0);
            Some(Value::named_list(others)).filter(|others| !others.is_empty()).into()
        };
        let (a, b): (Value, Value) = (others(target), others(current));
        if !a.is_null() || !b.is_null() {
            found.extend(self.differences(&a, &b)?.into_iter().map(|line| format!("Attributes: < {line} >")));
        }
        Ok(found)
    }

    fn numbers(&self, target: &[f64], current: &[f64]) -> Option<String> {
        let pairs = || target.iter().zip(current);
        let missing = |x: &[f64]| x.iter().filter(|x| x.is_nan()).count();
        if pairs().any(|(a, b)| a.is_nan() != b.is_nan()) {
            return Some(format!(
                "'is.NA' value mismatch: {} in current {} in target",
                missing(current),
                missing(target)
            ));
        }
        let unequal = || pairs().filter(|(a, b)| a != b && !a.is_nan());
        let count = unequal().count() as f64;
        let difference = unequal().map(|(a, b)| (a - b).abs()).sum::<f64>() / count;
        let size = unequal().map(|(a, _)| a.abs()).sum::<f64>() / count;
        let (kind, scale) = match self.scale {
            Some(scale) => (if scale == 1.0 { "absolute" } else { "scaled" }, scale),
            None if size.is_finite() && size > self.tolerance => ("relative", size),
            None => ("absolute", 1.0),
        };
        (count > 0.0 && difference / scale > self.tolerance)
            .then(|| format!("Mean {kind} difference: {}", format_number(difference / scale, style().digits)))
    }
}

builtins!(
    /// `TRUE` if two values are equal up to rounding error, and otherwise a description of how they differ.
    ///
    /// > all.equal(0.1 + 0.2, 0.3); all.equal(1, 1.1)
    #[r(
        "all.equal(target, current, tolerance = 1.5e-8, scale = NULL, countEQ = FALSE, ..., check.attributes = TRUE, check.names = TRUE)",
        generic
    )]
    fn all_equal(
        _: &mut Interp,
        target: Value,
        current: Value,
        tolerance: f64,
        scale: Option<f64>,
        check_attributes: bool,
        check_names: bool,
    ) -> Res {
        let found = Comparer { tolerance, scale, attributes: check_attributes, names: check_names }
            .differences(&target, &current)?;
        Ok(if found.is_empty() { true.into() } else { found.into() })
    }
);
