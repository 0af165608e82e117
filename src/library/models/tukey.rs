//! Tukey's honest significant differences.

use super::cell_means::{Cells, Content, term_cells};
use super::fitted::Fitted;
use super::layout::{Table, result_digits};
use crate::library::prelude::*;
use crate::print::format_number;
use crate::stats::distributions::{Distribution, StudentizedRange, Tail};
use crate::stats::rounding::round;

/// The name of each cell, with the first factor varying fastest.
fn cell_names(counts: &Value) -> Vec<String> {
    let along = |axis: usize| counts.dimnames(axis).unwrap_or_default();
    let first = along(0).iter().map(Text::to_string).collect();
    (1..counts.rank()).fold(first, |inner: Vec<String>, axis| {
        along(axis).iter().flat_map(|b| inner.iter().map(move |a| format!("{a}:{b}"))).collect()
    })
}

/// All pairs of one term's means, with Kramer's (1956) allowance for unequal sizes.
fn differences(r: &Interp, cells: &Cells, fit: &Fitted, ordered: bool, level: f64) -> Res {
    let (means, sizes, names) = (&cells.values, cells.counts.doubles()?, cell_names(&cells.counts));
    check_length((means.len() as f64).powi(2))?;
    let mut order: Vec<usize> = (0..means.len()).collect();
    if ordered {
        order.sort_by(|&a, &b| means[a].total_cmp(&means[b]));
    }
    let pairs: Vec<(usize, usize)> =
        order.iter().enumerate().flat_map(|(at, &a)| order[at + 1..].iter().map(move |&b| (a, b))).collect();
    let range = StudentizedRange { means: means.len() as f64, df: fit.residual_df, ranges: 1.0 };
    let (factor, variance) = (range.quantile(level, Tail::Lower), fit.dispersion());
    let mut rows = Vec::new();
    for &(a, b) in &pairs {
        r.check_interrupt()?;
        let (difference, error) = (means[b] - means[a], (variance / 2.0 * (1.0 / sizes[a] + 1.0 / sizes[b])).sqrt());
        let p = || range.cdf(difference.abs() / error, Tail::Upper);
        rows.push(if difference.is_nan() {
            [NA_REAL; 4]
        } else {
            [difference, difference - factor * error, difference + factor * error, p()]
        });
    }
    let table = Table::new(pairs.iter().map(|&(a, b)| format!("{}-{}", names[b], names[a])));
    Ok(["diff", "lwr", "upr", "p adj"]
        .iter()
        .enumerate()
        .fold(table, |table, (at, name)| table.with(name, rows.iter().map(|row| row[at])))
        .into_matrix())
}

builtins!(
    /// Compares every pair of means of an `aov`, with intervals and p-values that hold for all the pairs together.
    ///
    /// Null hypothesis: in each row, the two means are equal.
    ///
    /// Assumes: what the analysis of variance does; groups of similar sizes.
    ///
    /// > TukeyHSD(aov(weight ~ group, PlantGrowth))
    #[r("TukeyHSD(x, which, ordered = FALSE, conf.level = 0.95, ...)", generic)]
    fn tukey(r: &mut Interp, x: Value, which: Option<Value>, ordered: bool, conf_level: f64) -> Res {
        if !x.inherits("aov") {
            let advice = if x.inherits("aovlist") {
                "for repeated measures use pairwise.t.test(paired = TRUE)"
            } else {
                "fit the model with aov()"
            };
            return Err(
                crate::eval::dispatch::no_method("TukeyHSD", &crate::eval::dispatch::dispatch_classes(&x)).hint(advice)
            );
        }
        let fit = Fitted::of(x)?;
        let model = fit.frame()?;
        let (_, cells) = term_cells(r, &model, &fit.field("contrasts"), Content::Means, false)?;
        let numeric = model.frame.entries().skip(1).find(|entry| entry.1.is_numeric());
        let advice = numeric.map_or_else(
            || "name a term of the model".into(),
            |(name, _)| format!("`{name}` is numeric; to compare its values as groups, fit factor({name})"),
        );
        if cells.is_empty() {
            return Err(error!("no factors in the fitted model").hint(advice));
        }
        let labels = texts(cells.iter().map(|own| &own.label));
        let chosen: Vec<&Cells> =
            super::intervals::chosen(which, &labels)?.0.into_iter().filter_map(|at| cells.get(at)).collect();
        if chosen.is_empty() {
            return Err(error!("'which' specified no factors").hint(advice));
        }
        let level = super::prediction::checked_level(conf_level)?;
        let tables = chosen
            .iter()
            .map(|own| Ok((&own.label, differences(r, own, &fit, ordered, level)?)))
            .collect::<Res<Vec<_>>>()?;
        Ok(Value::named_list(tables)
            .with_class(&["TukeyHSD", "multicomp"])
            .with_attr("orig.call", fit.field("call"))
            .with_attr("conf.level", level)
            .with_attr("ordered", ordered))
    }

    /// Prints Tukey's comparisons.
    ///
    /// > print(TukeyHSD(aov(weight ~ group, PlantGrowth)), digits = 3)
    #[r("print.TukeyHSD(x, digits = getOption(\"digits\"), ...)")]
    fn print_tukey(r: &mut Interp, x: Value, digits: Option<f64>) -> Res<Invisible> {
        let (digits, level) =
            (result_digits(digits, 0)?, x.attr("conf.level").and_then(Value::number).unwrap_or(NA_REAL));
        say!(
            r,
            "  Tukey multiple comparisons of means\n    {}% family-wise confidence level\n",
            format_number(100.0 * level, 7)
        );
        if x.attr("ordered").is_some_and(Value::is_true) {
            say!(r, "    factor levels have been ordered\n");
        }
        say!(r, "\nFit: {}\n\n", Value::from(x.attr("orig.call")).to_expr());
        let rounded = |table: &Value| {
            let cell = |(at, &x): (usize, &f64)| if at >= 3 * table.nrow() { round(x, digits as i32) } else { x };
            Ok(table.doubles()?.iter().enumerate().map(cell).collect::<Value>().with_shape_of(table))
        };
        let shown = x.elements().iter().map(rounded).collect::<Res<Value>>()?.with_names_of(&x);
        r.call("print", args![shown, "digits" => digits]).map(|_| Invisible(x))
    }
);
