//! Totals and extremes, running totals, and differences.

use crate::eval::parameter::why_not_numeric;
use crate::library::prelude::*;
use crate::stats::moments::{self, Sum};
use crate::value::arithmetic::zip_recycled;
use crate::value::combine::concatenate;
use crate::value::compare::Logic;
use crate::value::is_na_real;
use crate::value::order::order;

/// All the arguments as one vector, without the missing values if `na_rm`.
fn pooled(values: &[Value], na_rm: bool, function: &str, text_allowed: bool) -> Res {
    let mut parts = Vec::new();
    for x in values {
        match x.kind() {
            _ if x.is_frame() && x.elements().iter().all(Value::is_number_like) => {
                parts.extend_from_slice(x.elements())
            }
            _ if x.is_frame() => bail!("only defined on a data frame with all numeric-alike variables"),
            _ if x.is_factor() && !(text_allowed && x.inherits("ordered")) => {
                return Err(error!("‘{function}’ not meaningful for factors").hint(why_not_numeric(x)));
            }
            kind if kind > Kind::Text || kind == Kind::Text && !text_allowed => {
                return Err(error!("invalid 'type' ({}) of argument", kind.name()).hint(why_not_numeric(x)));
            }
            _ => parts.push(x.clone()),
        }
    }
    let all = if parts.len() == 1 { parts.swap_remove(0) } else { concatenate(&parts)? };
    Ok(if na_rm && all.has_na() { all.take(&all.present_positions()) } else { all })
}

/// `NA` if any value is, since arithmetic may turn it into a plain NaN.
pub fn na_aware(result: f64, data: &[f64]) -> f64 {
    if result.is_nan() && data.iter().any(|&x| is_na_real(x)) { NA_REAL } else { result }
}

#[derive(Clone, Copy, PartialEq)]
enum Extreme {
    Min,
    Max,
}

impl Extreme {
    #[inline]
    fn beats(self, x: f64, best: f64) -> bool {
        if self == Extreme::Max { x > best } else { x < best }
    }

    /// Missing if either is.
    fn of_two(self, a: f64, b: f64) -> f64 {
        if b.is_nan() && !is_na_real(a) || self.beats(b, a) { b } else { a }
    }

    fn of(self, all: &Value) -> Res {
        let (name, nothing) = if self == Extreme::Max { ("max", f64::NEG_INFINITY) } else { ("min", f64::INFINITY) };
        if all.is_empty() {
            let returned = crate::print::format_number(nothing, 1);
            warn(format!("no non-missing arguments to {name}; returning {returned}"));
            return Ok(nothing.into());
        }
        if all.is_text() {
            let sorted = order(all)?;
            return Ok(all.item(sorted[if self == Extreme::Max || all.has_na() { sorted.len() - 1 } else { 0 }]));
        }
        let data = all.doubles()?;
        let best = if all.has_na() {
            na_aware(f64::NAN, &data)
        } else {
            data.iter().fold(nothing, |best, &x| if self.beats(x, best) { x } else { best })
        };
        Value::from(best).coerced(all.kind().max(Kind::Integer))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Running {
    Sum,
    Product,
    Extreme(Extreme),
}

builtins!(
    /// The total of all the values. The total of a condition counts how often it is true.
    ///
    /// > sum(1:10); sum(c(2, NA, 5), na.rm = TRUE); sum(cars$speed > 20)
    #[r("sum(..., na.rm = FALSE)", group = "Summary")]
    fn sum(_: &mut Interp, dots: Dots, na_rm: bool) -> Res {
        let all = pooled(&dots.values, na_rm, "sum", false)?;
        let total = match all.view() {
            View::Double(data) => Value::from(na_aware(moments::sum(data), data)),
            _ if all.has_na() => NA_INT.into(),
            _ => match all.integers()?.iter().map(|&x| i64::from(x)).sum::<i64>() {
                total if total.abs() <= i64::from(i32::MAX) => (total as i32).into(),
                total => (total as f64).into(),
            },
        };
        Ok(total
            .with_meaning_of(dots.values.first().filter(|first| first.inherits("difftime")).unwrap_or(&Value::Null)))
    }

    /// The product of all the values.
    ///
    /// > prod(1:5)
    #[r("prod(..., na.rm = FALSE)", group = "Summary")]
    fn prod(_: &mut Interp, dots: Dots, na_rm: bool) -> Res<f64> {
        let all = pooled(&dots.values, na_rm, "prod", false)?;
        let data = all.doubles()?;
        Ok(na_aware(moments::running_products(&data).last().unwrap_or(1.0), &data))
    }

    /// The largest, or smallest, of all the values.
    ///
    /// > max(3, 9, 4); min(c(3, NA), na.rm = TRUE)
    #[r("max(..., na.rm = FALSE)", with = Extreme::Max, group = "Summary")]
    #[r("min(..., na.rm = FALSE)", with = Extreme::Min, group = "Summary")]
    fn extreme(_: &mut Interp, which: Extreme, dots: Dots, na_rm: bool) -> Res {
        let all = pooled(&dots.values, na_rm, if which == Extreme::Max { "max" } else { "min" }, true)?;
        Ok(which.of(&all)?.with_meaning_of(dots.values.first().unwrap_or(&Value::Null)))
    }

    /// The smallest and the largest value. For their difference, use `diff(range(x))`.
    ///
    /// > range(cars$dist)
    #[r("range(..., na.rm = FALSE, finite = FALSE)", group = "Summary")]
    fn range(_: &mut Interp, dots: Dots, na_rm: bool, finite: bool) -> Res {
        let opened = |x: &Value| if x.is_frame() { Ok(x.clone()) } else { crate::value::combine::unlist(x) };
        let mut all =
            pooled(&dots.values.iter().map(opened).collect::<Res<Vec<_>>>()?, na_rm || finite, "range", true)?;
        if let (View::Double(data), true) = (all.view(), finite) {
            all = data.iter().copied().filter(|x| x.is_finite()).collect();
        }
        Ok(concatenate(&[Extreme::Min.of(&all)?, Extreme::Max.of(&all)?])?
            .with_meaning_of(dots.values.first().unwrap_or(&Value::Null)))
    }

    /// Whether all the values are true, or any is.
    ///
    /// > all(1:3 > 0); any(1:3 > 2)
    #[r("all(..., na.rm = FALSE)", with = Logic::And, group = "Summary")]
    #[r("any(..., na.rm = FALSE)", with = Logic::Or, group = "Summary")]
    fn quantify(_: &mut Interp, logic: Logic, dots: Dots, na_rm: bool) -> Res {
        let values: Vec<Value> = dots.values.into_iter().filter(|x| !x.is_empty()).collect();
        let all = pooled(&values, na_rm, if logic == Logic::And { "all" } else { "any" }, false)?;
        Ok(Value::Logical(
            all.truths()?.iter().fold(1 - logic.decisive(), |so_far, &truth| logic.truths(so_far, truth)),
        ))
    }

    /// The larger, or smaller, at each position of several vectors.
    ///
    /// > pmax(c(-1, 2, -3), 0)
    #[r("pmax(..., na.rm = FALSE)", with = Extreme::Max)]
    #[r("pmin(..., na.rm = FALSE)", with = Extreme::Min)]
    fn parallel_extreme(r: &mut Interp, which: Extreme, dots: Dots, na_rm: bool) -> Res {
        let Some((first, others)) = dots.values.split_first() else { bail!("no arguments") };
        if dots.values.iter().any(|x| x.is_text() || x.is_frame()) {
            return others.iter().try_fold(first.clone(), |best, other| {
                let cells = |r: &mut Interp, x: &Value| {
                    if x.is_frame() { r.call("as.matrix", args![x]) } else { Ok(x.clone()) }
                };
                let (a, b) = (cells(r, &best)?, cells(r, other)?.bare());
                let mut wins = r.call(if matches!(which, Extreme::Max) { ">=" } else { "<=" }, args![&a, &b])?;
                if na_rm {
                    let settle = |(at, &wins): (usize, &i32)| wins == 1 || b.is_na_at(at % b.len());
                    wins = wins.integers()?.iter().enumerate().map(settle).collect::<Value>().with_attributes_of(&wins);
                }
                let chosen = r.call("ifelse", args![wins, a, b])?;
                if best.is_frame() { r.call("as.data.frame", args![chosen]) } else { Ok(chosen) }
            });
        }
        let mut best = Numbers::new(first.clone(), "x")?.to_vec();
        for other in others {
            let pick = |&a: &f64, &b: &f64| {
                if na_rm && a.is_nan() {
                    b
                } else if na_rm && b.is_nan() {
                    a
                } else {
                    which.of_two(a, b)
                }
            };
            best = zip_recycled(&best, &Numbers::new(other.clone(), "x")?, pick);
        }
        let kind = dots.values.iter().map(Value::kind).fold(Kind::Integer, Kind::max);
        let best = Value::from(best).coerced(kind)?;
        Ok(if best.len() == first.len() { best.with_attributes_of(first) } else { best })
    }

    /// Running totals, products and extremes.
    ///
    /// > cumsum(1:5); cumprod(c(2, 3, 4)); cummax(c(1, 3, 2))
    #[r("cumsum(x)", with = Running::Sum, group = "Math")]
    #[r("cumprod(x)", with = Running::Product, group = "Math")]
    #[r("cummax(x)", with = Running::Extreme(Extreme::Max), group = "Math")]
    #[r("cummin(x)", with = Running::Extreme(Extreme::Min), group = "Math")]
    fn running(_: &mut Interp, kind: Running, x: Value) -> Res {
        if x.is_factor() {
            return Err(
                error!("running totals are not meaningful for factors").hint("count the levels first, with table()")
            );
        }
        let data = x.doubles()?;
        let mut total = Sum::default();
        let mut add = |&x: &f64| {
            total.add(x);
            total.value()
        };
        let steps: Value = match kind {
            Running::Sum => data.iter().map(&mut add).collect(),
            Running::Product => moments::running_products(&data).collect(),
            Running::Extreme(which) => {
                let step =
                    |best: &mut Option<f64>, &x: &f64| Some(*best.insert(best.map_or(x, |best| which.of_two(best, x))));
                data.iter().scan(None, step).collect()
            }
        };
        let whole = kind != Running::Product && matches!(x.kind(), Kind::Logical | Kind::Integer);
        Ok(if whole { steps.coerced(Kind::Integer)? } else { steps }.with_names_of(&x))
    }

    /// The differences between successive elements, or rows.
    ///
    /// > diff(c(1, 4, 9, 16)); diff(c(1, 4, 9, 16), differences = 2)
    #[r("diff(x, lag = 1, differences = 1, ...)", generic)]
    fn diff(r: &mut Interp, mut x: Value, lag: usize, differences: usize) -> Res {
        if lag == 0 || differences == 0 {
            bail!("'lag' and 'differences' must be integers >= 1");
        }
        if x.is_factor() {
            x = x.bare();
        }
        if lag.saturating_mul(differences) >= x.nrow() {
            return Ok(x.pick(&[]));
        }
        for _ in 0..differences {
            let rows: Vec<usize> = (0..x.nrow()).collect();
            x = r.call("-", args![x.pick_rows(&rows[lag..]), x.pick_rows(&rows[..rows.len() - lag])])?;
        }
        Ok(x)
    }
);
