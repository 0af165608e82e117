//! Measures of location and spread.

use super::reductions::na_aware;
use crate::eval::parameter::why_not_numeric;
use crate::library::prelude::*;
use crate::stats::{moments, quantile};
use std::borrow::Cow;

/// The values to summarise; `None` if some are missing and may not be dropped.
pub fn usable(x: &[f64], na_rm: bool) -> Option<Cow<'_, [f64]>> {
    match x.iter().fold(false, |any, x| any | x.is_nan()) {
        false => Some(Cow::Borrowed(x)),
        true => na_rm.then(|| x.iter().copied().filter(|x| !x.is_nan()).collect()),
    }
}

/// Quantiles are undefined with missing values, so they are an error unless dropped.
pub fn sorted_sample(x: &Value, na_rm: bool) -> Res<Vec<f64>> {
    if x.is_factor() && !x.inherits("ordered") {
        return Err(error!("(unordered) factors are not allowed").hint(why_not_numeric(x)));
    }
    let x = Numbers::new(crate::value::combine::unlist(x)?.bare(), "x")?;
    let missing = || {
        error!("missing values and NaN's not allowed if 'na.rm' is FALSE").hint("add na.rm = TRUE to leave them out")
    };
    Ok(quantile::sorted(&usable(&x, na_rm).ok_or_else(missing)?))
}

pub fn checked_definition(definition: usize) -> Res<u8> {
    if (1..=9).contains(&definition) {
        Ok(definition as u8)
    } else {
        Err(invalid("type", "from 1 to 9", &definition.into()))
    }
}

/// What each column is shifted or divided by: `TRUE` asks for `usual`, `FALSE` for nothing.
fn column_constants(choice: &Value, columns: &[Vec<f64>], name: &str, usual: fn(&[f64]) -> f64) -> Res<Option<Value>> {
    match choice.view() {
        View::Logical([0]) => Ok(None),
        View::Logical(_) => {
            Ok(Some(columns.iter().map(|column| usual(&usable(column, true).unwrap_or_default())).collect()))
        }
        _ if choice.len() == columns.len() => Ok(Some(Numbers::new(choice.clone(), name)?.value().clone())),
        _ => bail!("length of '{name}' must equal the number of columns of 'x'"),
    }
}

builtins!(
    /// The arithmetic mean. The mean of a condition is the proportion for which it is true.
    ///
    /// - `trim`: the fraction of the values to drop from each end.
    ///
    /// > mean(c(2, 4, 9)); mean(c(2, NA, 9), na.rm = TRUE)
    #[r("mean(x, trim = 0, na.rm = FALSE, ...)", primitive)]
    fn mean(_: &mut Interp, x: Value, trim: Value, na_rm: Value) -> Res {
        if !x.is_number_like() {
            warn("argument is not numeric or logical: returning NA");
            note(format!("mean() needs numbers, and {}", why_not_numeric(&x)));
            return Ok(NA_REAL.into());
        }
        let (1, Some(trim)) = (trim.len(), trim.number()) else { bail!("'trim' must be numeric of length one") };
        let all = x.doubles()?;
        let data = if na_rm.is_true() { usable(&all, true).unwrap_or_default() } else { Cow::Borrowed(&*all) };
        let mean = match trim {
            _ if trim > 0.0 && data.iter().any(|x| x.is_nan()) => NA_REAL,
            0.5.. => quantile::median(&data),
            _ if trim > 0.0 => {
                let dropped = (data.len() as f64 * trim) as usize;
                moments::mean(&quantile::sorted(&data)[dropped..data.len() - dropped])
            }
            _ => na_aware(moments::mean(&data), &data),
        };
        Ok(Value::from(mean).with_meaning_of(&x))
    }

    /// The mean with a weight for each value.
    ///
    /// > weighted.mean(c(70, 90), w = c(3, 1))
    #[r("weighted.mean(x, w, ..., na.rm = FALSE)", generic)]
    fn weighted_mean(_: &mut Interp, x: Value, w: Option<Value>, na_rm: bool) -> Res<f64> {
        let numbers = |x: &Value, name| Numbers::new(crate::value::combine::unlist(x)?, name);
        let (x, w) = (numbers(&x, "x")?, numbers(&w.unwrap_or_else(|| Value::from(1.0).recycled(x.len())), "w")?);
        if x.len() != w.len() {
            return Err(error!("'x' and 'w' must have the same length").hint(format!(
                "they have {} and {}",
                x.len(),
                w.len()
            )));
        }
        let kept = || x.iter().zip(w.iter()).filter(|(x, w)| **w != 0.0 && !(na_rm && x.is_nan()));
        Ok(na_aware(
            moments::Sum::of(kept().map(|(x, w)| x * w)).value() / moments::Sum::of(kept().map(|pair| *pair.1)).value(),
            &x,
        ))
    }

    /// The middle value.
    ///
    /// > median(c(1, 3, 10, 20))
    #[r("median(x, na.rm = FALSE, ...)", primitive)]
    fn median(_: &mut Interp, x: Value, na_rm: bool) -> Res {
        if x.is_factor() || x.is_list() {
            return Err(error!("need numeric data").hint(why_not_numeric(&x)));
        }
        if x.is_text() || x.is_null() {
            if x.has_na() && !na_rm {
                return Ok(x.item(NOWHERE));
            }
            let x = x.take(&x.present_positions());
            let sorted = crate::value::order::order(&x)?;
            return Ok(if x.len() % 2 == 1 || x.is_null() {
                x.item(sorted.get(x.len() / 2).copied().unwrap_or(0))
            } else {
                NA_REAL.into()
            });
        }
        let all = x.doubles()?;
        let Some(data) = usable(&all, na_rm).filter(|data| !data.is_empty()) else { return Ok(x.item(NOWHERE)) };
        let middle = Value::from(quantile::median(&data));
        Ok(if data.len() % 2 == 1 { middle.coerced(x.kind())? } else { middle }.with_meaning_of(&x))
    }

    /// The sample standard deviation, with divisor n - 1.
    ///
    /// > sd(c(2, 4, 4, 4, 5, 5, 7, 9))
    #[r("sd(x, na.rm = FALSE)")]
    fn sd(_: &mut Interp, x: Value, na_rm: bool) -> Res<f64> {
        if x.is_factor() {
            return Err(error!("Calling var(x) on a factor x is defunct.").hint(why_not_numeric(&x)));
        }
        let all = x.doubles().map_err(|error| error.hint(why_not_numeric(&x)))?;
        Ok(usable(&all, na_rm).filter(|data| data.len() > 1).map_or(NA_REAL, |data| moments::variance(&data).sqrt()))
    }

    /// The values below which given proportions of the data lie.
    ///
    /// - `type`: one of nine definitions; 6 is the (n + 1)p rule of many textbooks.
    ///
    /// > quantile(cars$dist); quantile(cars$dist, 0.9, type = 6)
    #[r("quantile(x, probs = seq(0, 1, 0.25), na.rm = FALSE, names = TRUE, type = 7, digits = 7, ...)", generic)]
    fn quantiles(
        _: &mut Interp,
        x: Value,
        probs: Vec<f64>,
        na_rm: bool,
        names: bool,
        type_: usize,
        digits: usize,
    ) -> Res {
        const SLACK: f64 = 100.0 * f64::EPSILON;
        if probs.iter().any(|p| (p - 0.5).abs() > 0.5 + SLACK) {
            return Err(error!("'probs' outside [0,1]").hint("give proportions, such as 0.25 for 25%"));
        }
        let (sorted, definition) = (sorted_sample(&x, na_rm)?, checked_definition(type_)?);
        let value = |&p: &f64| {
            if sorted.is_empty() || p.is_nan() {
                NA_REAL
            } else {
                quantile::quantile(&sorted, p.clamp(0.0, 1.0), definition)
            }
        };
        let mut values: Value = probs.iter().map(value).collect();
        if x.is_factor() {
            values = values.coerced(Kind::Integer)?;
        }
        let percents: Vec<f64> = probs.iter().map(|p| 100.0 * p).collect();
        let common = crate::print::NumberFormat::fit_with(&percents, digits.clamp(1, 22), 0, 100);
        let label = |&percent: &f64| match percents.len() {
            _ if percent.is_nan() => String::new(),
            ..100 => {
                crate::print::NumberFormat::fit_with(&[percent], digits.clamp(1, 22), 0, 100).trimmed(percent) + "%"
            }
            _ => common.trimmed(percent) + "%",
        };
        Ok(values
            .with_attr("names", (names && !probs.is_empty()).then(|| percents.iter().map(label).collect::<Value>()))
            .with_meaning_of(&x))
    }

    /// The interquartile range: the third quartile less the first.
    ///
    /// > IQR(cars$dist)
    #[r("IQR(x, na.rm = FALSE, type = 7)")]
    fn iqr(r: &mut Interp, x: Value, na_rm: bool, type_: usize) -> Res<f64> {
        let quartiles = quantiles(r, x.doubles()?.into_owned().into(), vec![0.25, 0.75], na_rm, false, type_, 7)?;
        Ok(quartiles.doubles()?.iter().fold(0.0, |lower, upper| upper - lower))
    }

    /// Tukey's five numbers: minimum, lower hinge, median, upper hinge, maximum.
    ///
    /// > fivenum(cars$dist)
    #[r("fivenum(x, na.rm = TRUE)")]
    fn fivenum(_: &mut Interp, x: Numbers, na_rm: bool) -> Res {
        let Some(data) = usable(&x, na_rm).filter(|data| !data.is_empty()) else { return Ok(Value::NA.recycled(5)) };
        let numbers = Value::from(quantile::five_numbers(&quantile::sorted(&data)));
        let Some(names) = x.value().names() else { return Ok(numbers) };
        let ranks: Vec<f64> = (0..data.len()).map(|rank| rank as f64).collect();
        let order = crate::value::order::order(x.value())?;
        let names = quantile::five_numbers(&ranks).map(|rank| names[order[rank as usize]].clone());
        Ok(if x.value().rank() == 1 {
            let labels = Value::from([Value::from(names)]).with_attr("names", x.value().axis_names());
            numbers.with_dim(&[5]).with_attr("dimnames", labels)
        } else {
            numbers.with_names(names)
        })
    }

    /// The median absolute deviation, scaled to estimate the standard deviation of normal data.
    ///
    /// > mad(cars$dist); mad(cars$dist, constant = 1)
    #[r("mad(x, center = median(x), constant = 1.4826, na.rm = FALSE, low = FALSE, high = FALSE)")]
    fn mad(_: &mut Interp, x: Numbers, center: Option<f64>, constant: f64, na_rm: bool, low: bool, high: bool) -> f64 {
        let Some(data) = usable(&x, na_rm).filter(|data| !data.is_empty()) else { return NA_REAL };
        let center = center.unwrap_or_else(|| quantile::median(&data));
        let deviations = quantile::sorted(&data.iter().map(|x| (x - center).abs()).collect::<Vec<_>>());
        constant
            * if low || high { deviations[(data.len() - usize::from(low)) / 2] } else { quantile::median(&deviations) }
    }

    /// Standardises each column: subtracts its mean and divides by its standard deviation.
    ///
    /// > scale(c(1, 2, 6))
    #[r("scale(x, center = TRUE, scale = TRUE)", generic)]
    fn scale(r: &mut Interp, x: Value, center: Value, scale: Value) -> Res {
        let x = Numbers::new(r.call("as.matrix", args![x])?, "x")?;
        let mut columns: Vec<Vec<f64>> =
            x.value().plain_columns().iter().map(|column| Ok(column.doubles()?.into_owned())).collect::<Res<_>>()?;
        let mut adjust = |choice: &Value, name: &str, usual: fn(&[f64]) -> f64, apply: fn(f64, f64) -> f64| {
            let Some(constants) = column_constants(choice, &columns, name, usual)? else { return Ok::<_, Error>(None) };
            for (column, &constant) in columns.iter_mut().zip(constants.doubles()?.iter()) {
                column.iter_mut().for_each(|x| *x = apply(*x, constant));
            }
            Ok(Some(if choice.is_logical() { constants.with_attr("names", x.value().dimnames(1)) } else { constants }))
        };
        let centers = adjust(&center, "center", moments::mean, |x, center| x - center)?;
        let root_mean_square = |x: &[f64]| {
            (moments::Sum::of_pairs(x, x, |a, b| a * b).value() / x.len().saturating_sub(1).max(1) as f64).sqrt()
        };
        let scales = adjust(&scale, "scale", root_mean_square, |x, scale| x / scale)?;
        Ok(Value::from(columns.concat())
            .with_attributes_of(x.value())
            .with_attr("scaled:center", centers)
            .with_attr("scaled:scale", scales))
    }
);
