//! The summary of a linear model: tests of its coefficients, and how well it fits.

use super::fitted::{Fitted, by_response, deletion_notice, number_in, numbers_in};
use super::layout::{Appearance, Table, call_text, print_correlations, result_digits};
use super::linear::result_list;
use crate::library::matrices::algebra::labelled;
use crate::library::prelude::*;
use crate::library::printing::print_plain;
use crate::library::text::sprintf::general;
use crate::print::number::format_p_values;
use crate::print::{Options, format_number, pad_left};
use crate::stats::linear_algebra::Matrix;
use crate::stats::moments::Sum;
use crate::stats::quantile::{quantile, sorted};
use crate::stats::regression::tails;
use crate::stats::rounding::{signif, zap_small};

/// Wald's tests of the coefficients: t on `df` degrees of freedom, or z without them.
pub fn coefficient_tests(names: Vec<Text>, estimates: Vec<f64>, covariance: &Matrix, df: Option<f64>) -> Table {
    let errors: Vec<f64> = covariance.diagonal().iter().map(|variance| variance.sqrt()).collect();
    let ratios: Vec<f64> = estimates.iter().zip(&errors).map(|(estimate, error)| estimate / error).collect();
    let letter = if df.is_some() { 't' } else { 'z' };
    Table::new(names)
        .with("Estimate", estimates)
        .with("Std. Error", errors)
        .with(&format!("{letter} value"), ratios.clone())
        .with(
            &format!("Pr(>|{letter}|)"),
            ratios.iter().map(|&ratio| tails::two_sided(ratio, df.unwrap_or(f64::INFINITY))),
        )
}

pub fn correlations(covariance: &Matrix, names: &[Text]) -> Value {
    let size = covariance.nrows();
    labelled(
        Matrix::from_fn(size, size, |a, b| covariance[(a, b)] / (covariance[(a, a)] * covariance[(b, b)]).sqrt()),
        names,
        names,
    )
}

pub fn aliased(fit: &Fitted) -> Value {
    Value::from(fit.coefficients.value().missing()).with_names_of(fit.coefficients.value())
}

/// The sum of squares that the model explains.
fn explained_squares(fit: &Fitted, intercept: bool) -> Res<f64> {
    let effects = numbers_in(&fit.value, "effects")?;
    Ok(Sum::of(effects.iter().take(fit.qr.rank).skip(usize::from(intercept)).map(|effect| effect * effect)).value())
}

fn summarize(fit: &Fitted, correlation: bool) -> Res {
    let intercept = fit.field("terms").attr("intercept").is_some_and(|flag| flag.number() == Some(1.0));
    let (rank, df, names) = (fit.qr.rank, fit.residual_df, fit.kept_names());
    let (explained, unexplained) = (explained_squares(fit, intercept)?, fit.squares());
    let variance = if df > 0.0 { unexplained / df } else { f64::NAN };
    if variance <= 1e-30 * explained_squares(fit, false)? / fit.count() {
        warn("essentially perfect fit: summary may be unreliable");
    }
    let unscaled = fit.qr.unscaled_covariance();
    let model_df = rank.saturating_sub(usize::from(intercept)) as f64;
    let r_squared = if model_df > 0.0 { explained / (explained + unexplained) } else { 0.0 };
    let residuals = match &fit.weights {
        Some(weights) => fit.by_row(fit.residuals.iter().zip(weights.iter()).map(|(e, w)| e * w.sqrt()).collect()),
        None => fit.residuals.value().clone(),
    };
    let test = [("value", explained / model_df / variance), ("numdf", model_df), ("dendf", df)];
    let summary = result_list(vec![
        ("call", fit.field("call")),
        ("terms", fit.field("terms")),
        ("weights", fit.field("weights")),
        ("residuals", residuals),
        (
            "coefficients",
            coefficient_tests(names.clone(), fit.estimates(), &(&unscaled * variance), Some(df)).into_matrix(),
        ),
        ("aliased", aliased(fit)),
        ("sigma", variance.sqrt().into()),
        ("df", vec![rank, df as usize, fit.coefficients.len()].into()),
        ("r.squared", r_squared.into()),
        ("adj.r.squared", if model_df > 0.0 { 1.0 - (1.0 - r_squared) * (model_df + df) / df } else { 0.0 }.into()),
        ("fstatistic", (model_df > 0.0).then(|| Value::named_numbers(test)).into()),
        ("cov.unscaled", labelled(unscaled.clone(), &names[..], &names[..])),
        ("correlation", correlation.then(|| correlations(&unscaled, &names)).into()),
        ("na.action", fit.field("na.action")),
    ]);
    Ok(summary.with_class(&["summary.lm"]))
}

/// The table of a summary's coefficients under its heading, with a row of `NA` for each one that is aliased.
pub fn print_coefficients(r: &mut Interp, summary: &Value, appearance: &Appearance) -> Res<()> {
    let flags = summary.field("aliased");
    if flags.is_empty() {
        return r.write("\nNo Coefficients\n");
    }
    let mut table = Table::of(r, &summary.field("coefficients"))?;
    let gaps: Vec<usize> =
        flags.truths()?.iter().enumerate().filter(|entry| *entry.1 == 1).map(|entry| entry.0).collect();
    if !gaps.is_empty() && table.rows.len() + gaps.len() == flags.len() {
        gaps.iter().for_each(|&at| table.columns.iter_mut().for_each(|column| column.insert(at, NA_REAL)));
        table.rows = flags.names_or_blank();
        say!(r, "\nCoefficients: ({} not defined because of singularities)\n", gaps.len());
    } else {
        say!(r, "\nCoefficients:\n");
    }
    table.print_coefficients(r, appearance)
}

/// The five quantiles of the residuals, or all of them if they have few degrees of freedom.
pub fn print_residuals(r: &mut Interp, residuals: &Numbers, df: f64, digits: usize) -> Res<()> {
    let options = Options { digits, ..Options::default() };
    if df > 5.0 && !residuals.is_empty() {
        let ordered = sorted(residuals);
        let quartiles = zap_small(&[0.0, 0.25, 0.5, 0.75, 1.0].map(|p| quantile(&ordered, p, 7)), digits + 1);
        print_plain(r, &Value::from(quartiles).with_names(["Min", "1Q", "Median", "3Q", "Max"]), &options)
    } else if df > 0.0 {
        print_plain(r, residuals.value(), &options)
    } else {
        r.write(&format!("ALL {} residuals are 0: no residual degrees of freedom!\n", residuals.len()))
    }
}

pub fn significant(x: f64, digits: usize) -> String {
    format_number(signif(x, digits as i32), style().digits)
}

builtins!(
    /// Tests each coefficient of a linear model, and gives R-squared and the overall F test.
    ///
    /// Null hypothesis: in each row, that coefficient is zero, given the other terms; for F, that all but the intercept
    /// are zero.
    ///
    /// > summary(lm(dist ~ speed, cars))
    #[r("summary.lm(object, correlation = FALSE, symbolic.cor = FALSE, ...)")]
    fn summary_lm(_: &mut Interp, object: Fitted, correlation: bool) -> Res {
        summarize(&object, correlation)
    }

    /// The summary of each response of a model that has several.
    ///
    /// > names(summary(lm(cbind(mpg, hp) ~ wt, mtcars)))
    #[r("summary.mlm(object, ...)")]
    fn summary_mlm(_: &mut Interp, object: Value) -> Res {
        let mut summaries = Vec::new();
        for (at, (name, mut fit)) in by_response(&object)?.into_iter().enumerate() {
            let name = if name.is_empty() { format!("Y{}", at + 1) } else { name.to_string() };
            let formula = crate::formula::Formula { response: Some(Expr::name(&name)), ..fit.terms()?.formula };
            fit.value.set_field(
                "call",
                super::formulas::updated_call(&object, vec![Argument::named("formula", formula.expr())])?,
            );
            summaries.push((format!("Response {name}"), summarize(&fit, false)?));
        }
        Ok(Value::named_list(summaries).with_class(&["listof"]))
    }

    /// Prints the summary of a linear model.
    ///
    /// > print(summary(lm(dist ~ speed, cars)), digits = 3, signif.stars = FALSE)
    #[r(
        "print.summary.lm(x, digits = max(3, getOption(\"digits\") - 3), symbolic.cor = FALSE, signif.stars = getOption(\"show.signif.stars\"), ...)"
    )]
    fn print_summary(r: &mut Interp, x: Value, digits: Option<f64>, signif_stars: Option<bool>) -> Res<Invisible> {
        let (digits, weights) = (result_digits(digits, 3)?, numbers_in(&x, "weights")?);
        let df = x.field("df").item(1).number().unwrap_or(0.0);
        let weighted = if weights.iter().any(|&weight| weight != weights[0]) { "Weighted " } else { "" };
        say!(r, "\nCall:\n{}\n\n{weighted}Residuals:\n", call_text(&x.field("call")));
        print_residuals(r, &numbers_in(&x, "residuals")?, df, digits)?;
        print_coefficients(r, &x, &Appearance::new(r, digits, signif_stars))?;
        say!(
            r,
            "\nResidual standard error: {} on {df} degrees of freedom\n",
            significant(number_in(&x, "sigma"), digits)
        );
        if let Some(notice) = deletion_notice(&x.field("na.action")) {
            say!(r, "  ({notice})\n");
        }
        if let [f, model_df, df] = numbers_in(&x, "fstatistic")?[..] {
            let short = |x: f64| {
                pad_left(&if x.is_finite() { general(x, digits, false) } else { format_number(x, digits) }, digits + 1)
            };
            let p = format_p_values(&[tails::f(f, model_df, df)], digits, f64::EPSILON, "NA").concat();
            say!(
                r,
                "Multiple R-squared:  {},\tAdjusted R-squared:  {} \n",
                short(number_in(&x, "r.squared")),
                short(number_in(&x, "adj.r.squared"))
            );
            say!(r, "F-statistic: {} on {model_df} and {df} DF,  p-value: {p}\n", short(f));
        }
        print_correlations(r, &x.field("correlation"), "Correlation of Coefficients", digits)?;
        r.write("\n").map(|()| Invisible(x))
    }
);
