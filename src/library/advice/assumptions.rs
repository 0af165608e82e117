//! The conditions of use of a test or a model, each checked on the data.

use super::samples::{is_t_test, samples_of};
use super::sphericity::corrected_tests;
use crate::formula::design::as_categories;
use crate::library::models::diagnostics::{inflation_factors, variance_score};
use crate::library::models::fitted::Fitted;
use crate::library::models::generalized::separating_predictor;
use crate::library::models::influence::{Cases, Measure};
use crate::library::models::strata::each_stratum;
use crate::library::prelude::*;
use crate::library::text::paste::wrap;
use crate::print::{format_number, pad_right};
use crate::stats::hypothesis::means::one_way;
use crate::stats::hypothesis::shapiro::shapiro_wilk;
use crate::stats::linear_algebra::qr::Aliasing;
use crate::stats::moments::{Moments, mean};
use crate::stats::quantile::{median, sorted};
use crate::stats::regression::family::{Errors, Family};
use crate::stats::regression::least_squares::Problem;
use crate::stats::regression::tails;
use crate::value::group::Groups;

/// What a check found.
struct Finding {
    result: String,
    /// `None` where the data cannot tell.
    holds: Option<bool>,
}

struct Condition {
    name: String,
    check: &'static str,
    finding: Finding,
    remedy: &'static str,
}

impl Finding {
    fn unknown(reason: &str) -> Finding {
        Finding { result: reason.into(), holds: None }
    }

    fn measured(name: &str, value: f64, holds: bool) -> Finding {
        if value.is_nan() {
            Finding::unknown("too few data")
        } else {
            Finding { result: format!("{name} {}", format_number(value, 2)), holds: Some(holds) }
        }
    }

    /// At the 5% level.
    fn tested(p: f64) -> Finding {
        Finding::measured("p =", p, p >= 0.05)
    }
}

fn condition(name: impl Into<String>, check: &'static str, finding: Finding, remedy: &'static str) -> Condition {
    Condition { name: name.into(), check, finding, remedy }
}

fn independence(of: &str, remedy: &'static str) -> Condition {
    condition(format!("independent {of}"), "how the data were collected", Finding::unknown("for you to judge"), remedy)
}

fn normality(of: &str, values: &[f64], remedy: &'static str) -> Condition {
    let ordered = sorted(values);
    let finding = match ordered.len() {
        5001.. => Finding::unknown("too many to matter"),
        3.. if ordered.first() < ordered.last() => Finding::tested(shapiro_wilk(&ordered).p_value),
        _ => Finding::unknown("too few data"),
    };
    condition(format!("normal {of}"), "Shapiro-Wilk", finding, remedy)
}

/// Levene's test about the medians (Brown and Forsythe 1974).
fn equal_variances(groups: &[Vec<f64>], remedy: &'static str) -> Condition {
    let spread = |group: &Vec<f64>| {
        let middle = median(group);
        Moments::of(&group.iter().map(|x| (x - middle).abs()).collect::<Vec<_>>())
    };
    let testable = groups.len() > 1 && groups.iter().all(|group| group.len() > 2);
    let p = if testable { one_way(&groups.iter().map(spread).collect::<Vec<_>>()).p_value() } else { f64::NAN };
    condition("equal variances", "Levene", Finding::tested(p), remedy)
}

fn of_t_test(r: &mut Interp, test: &Value) -> Res<Vec<Condition>> {
    let (samples, method) = (samples_of(r, test)?, test.field("method").text_elements().concat());
    let mut found = vec![independence(
        if method.starts_with("Paired") { "pairs" } else { "values" },
        "paired = TRUE, or aov() with Error()",
    )];
    for (at, sample) in samples.iter().enumerate() {
        let name = if samples.len() > 1 {
            format!("sample {}", at + 1)
        } else if method.starts_with("Paired") {
            "differences".into()
        } else {
            "data".into()
        };
        found.push(normality(&name, sample, "wilcox.test(), unless n is large"));
    }
    found.extend(method.starts_with(" Two").then(|| equal_variances(&samples, "var.equal = FALSE (Welch)")));
    Ok(found)
}

/// Whether the square of the linear predictor would improve the fit (Tukey 1949; Pregibon 1980).
fn linearity(r: &mut Interp, fit: &Fitted) -> Res<Finding> {
    let predictor = fit.per_row(if fit.family.is_some() { "linear.predictors" } else { "fitted.values" })?;
    let (design, centre) = (fit.design(r)?, mean(&predictor));
    let squares: Vec<f64> = predictor.iter().map(|eta| (eta - centre).powi(2)).collect();
    let columns = [design.slices(), vec![&squares[..]]].concat();
    let solution = Problem { columns: &columns, response: &fit.residuals, weights: fit.weights.as_deref() }
        .solve(Aliasing::Tolerance(1e-7));
    if solution.qr.rank <= fit.qr.rank {
        return Ok(Finding { result: "a mean for each group".into(), holds: Some(true) });
    }
    let (gain, df) = (solution.effects[solution.qr.rank - 1].powi(2), fit.residual_df - 1.0);
    Ok(Finding::tested(if fit.has_fixed_dispersion() {
        tails::chi_squared(gain, 1.0)
    } else {
        tails::f(gain * df / (fit.squares() - gain), 1.0, df)
    }))
}

fn of_any_regression(r: &mut Interp, fit: &Fitted) -> Res<Vec<Condition>> {
    let largest = |all: Vec<f64>| all.into_iter().fold(f64::NAN, f64::max);
    let cook = largest(Cases::of(r, fit)?.measure(Measure::Cook));
    let mut found = vec![condition(
        "no dominant row",
        "Cook's distance",
        Finding::measured("at most", cook, cook < 1.0),
        "check that row, and fit without it",
    )];
    let terms = fit.terms()?.terms;
    if terms.len() > 1 && terms.iter().all(|term| term.len() == 1) {
        let inflation = largest(
            inflation_factors(r, fit)?.into_iter().map(|(factor, df)| factor.powf(1.0 / df.max(1.0))).collect(),
        );
        let inflation = if fit.qr.rank < fit.coefficients.len() { f64::INFINITY } else { inflation };
        found.push(condition(
            "distinct predictors",
            "variance inflation",
            Finding::measured("at most", inflation, inflation < 10.0),
            "drop or combine predictors",
        ));
    }
    Ok(found)
}

fn of_linear_model(r: &mut Interp, fit: &Fitted) -> Res<Vec<Condition>> {
    let model = fit.frame()?;
    let predictors = &model.frame.columns[1..model.terms.variables.len()];
    let residuals: Vec<f64> =
        fit.residuals.iter().zip(fit.all_weights()).map(|(e, weight)| e * weight.sqrt()).collect();
    let mut found = vec![independence("errors", "aov() with Error() for repeated measures")];
    if !predictors.is_empty()
        && predictors.iter().all(|column| as_categories(column).is_ok_and(|factor| factor.is_some()))
    {
        let cells = Groups::of_rows(predictors, residuals.len());
        let groups: Vec<Vec<f64>> =
            cells.members().iter().map(|rows| rows.iter().map(|&row| residuals[row]).collect()).collect();
        found.extend([
            normality("errors", &residuals, "kruskal.test(), or a log"),
            equal_variances(&groups, "oneway.test() (Welch), or a log"),
        ]);
        if predictors.len() > 1 {
            found.push(condition("no missing interaction", "Tukey's test", linearity(r, fit)?, "add the interaction"));
        }
        return Ok(found);
    }
    found.extend([
        condition("linear mean", "Tukey's test", linearity(r, fit)?, "poly() terms, or a log"),
        normality("errors", &residuals, "a log, or glm()"),
        condition(
            "constant variance",
            "Breusch-Pagan",
            Finding::tested(tails::chi_squared(variance_score(fit)?, 1.0)),
            "weights, a log, or glm()",
        ),
    ]);
    found.extend(of_any_regression(r, fit)?);
    Ok(found)
}

fn of_generalized_model(r: &mut Interp, fit: &Fitted, family: Family) -> Res<Vec<Condition>> {
    let (y, sizes) = (fit.per_row("y")?, fit.per_row("prior.weights")?);
    let mut found = vec![
        independence("responses", "a model with random effects"),
        condition("right link, linear terms", "Pregibon's test", linearity(r, fit)?, "another link, or poly() terms"),
    ];
    let is_binary = family.errors == Errors::Binomial && y.iter().all(|&y| y == 0.0 || y == 1.0);
    if family.has_fixed_dispersion() && !is_binary {
        found.push(condition(
            "no extra dispersion",
            "Pearson's statistic",
            Finding::tested(tails::chi_squared(fit.squares(), fit.residual_df)),
            "the quasi family",
        ));
    }
    if family.errors == Errors::Binomial {
        let separating = separating_predictor(&fit.frame()?, &y, &fit.per_row("fitted.values")?)?;
        let finding = Finding {
            holds: Some(separating.is_none()),
            result: separating.map_or_else(|| "none".into(), |name| format!("by {name}")),
        };
        found.push(condition("no separation", "fitted probabilities", finding, "merge levels, or drop the predictor"));
        let successes: f64 = y.iter().zip(sizes.iter()).map(|(y, size)| y * size).sum();
        let events = successes.min(sizes.iter().sum::<f64>() - successes) / (fit.qr.rank as f64 - 1.0).max(1.0);
        found.push(condition(
            "enough events",
            "rarer outcome for each slope",
            Finding::measured("about", events, events >= 10.0),
            "confint() and drop1(), not z tests",
        ));
    }
    found.extend(of_any_regression(r, fit)?);
    Ok(found)
}

fn of_strata(r: &mut Interp, fit: &Value) -> Res<Vec<Condition>> {
    let mut found = vec![independence("subjects", "a further stratum in Error()")];
    for (name, stratum) in each_stratum(fit) {
        found.push(normality(
            &format!("errors in {name}"),
            &Fitted::of(stratum.clone())?.residuals,
            "friedman.test(), or a log",
        ));
    }
    let remedy = "the p-values of sphericity()";
    match corrected_tests(r, fit) {
        Ok(table) => {
            found.extend(
                table.rows.iter().zip(table.column("p.Mauchly")).map(|(term, &p)| {
                    condition(format!("sphericity of {term}"), "Mauchly", Finding::tested(p), remedy)
                }),
            )
        }
        Err(error) if error.failure().is_some() => {
            found.push(condition("sphericity", "Mauchly", Finding::unknown(&error.to_string()), remedy))
        }
        Err(signal) => return Err(signal),
    }
    Ok(found)
}

builtins!(
    /// The conditions of use of a t-test, `aov`, `lm` or `glm`: each with its check, the result, and what to use if it fails.
    ///
    /// The result is a data frame, whose column `holds` is `NA` where the data cannot tell. Tests are at the 5% level. They
    /// miss much in small samples and flag trifles in large ones, so look at `plot(fit)` too.
    ///
    /// > assumptions(aov(count ~ spray, InsectSprays))
    /// condition        check            result      holds  otherwise
    /// independent      how the data     for you to  ?      aov() with Error() for
    ///  errors           were collected   judge              repeated measures
    /// normal errors    Shapiro-Wilk     p = 0.022   NO     kruskal.test(), or a
    ///                                                       log
    /// equal variances  Levene           p = 0.0042  NO     oneway.test() (Welch),
    ///                                                       or a log
    #[r("assumptions(x)")]
    fn assumptions(r: &mut Interp, x: Value) -> Res {
        let found = match x {
            _ if is_t_test(&x) => of_t_test(r, &x)?,
            _ if x.inherits("aovlist") => of_strata(r, &x)?,
            _ if x.inherits("lm") => match Fitted::of(x)? {
                fit if let Some(family) = fit.family => of_generalized_model(r, &fit, family)?,
                fit => of_linear_model(r, &fit)?,
            },
            _ => {
                return Err(error!("no checks are defined for this object")
                    .hint("give the result of t.test, aov, lm or glm; the help of every test lists its conditions"));
            }
        };
        let column = |text: fn(&Condition) -> &str| found.iter().map(text).collect::<Value>();
        let frame = Frame::new([
            ("condition", column(|own| &own.name)),
            ("check", column(|own| own.check)),
            ("result", column(|own| &own.finding.result)),
            ("holds", Value::logicals(found.iter().map(|own| own.finding.holds.map_or(NA_INT, i32::from)).collect())),
            ("otherwise", column(|own| own.remedy)),
        ]);
        Ok(Value::from(frame).with_class(&["assumptions", "data.frame"]))
    }

    /// Prints the conditions of use as a table that fits the line.
    ///
    /// > print(assumptions(t.test(sleep$extra)))
    /// condition    check            result      holds  otherwise
    /// independent  how the data     for you to  ?      paired = TRUE, or
    ///  values       were collected   judge              aov() with Error()
    /// normal data  Shapiro-Wilk     p = 0.31    yes    wilcox.test(), unless
    ///                                                   n is large
    #[r("print.assumptions(x, ...)")]
    fn print_assumptions(r: &mut Interp, x: Value) -> Res<Invisible> {
        let frame = Frame::of(&x)?;
        let cells = |(name, column): (&Text, &Value)| {
            let word = |text: &Text| {
                if !column.is_logical() {
                    text.to_string()
                } else {
                    text.get().map_or("?", |truth| if truth == "TRUE" { "yes" } else { "NO" }).into()
                }
            };
            let wrapped = |text: String| wrap(&text, if name == "otherwise" { 23 } else { 16 }, 0, 1);
            Ok([name.to_string()].into_iter().chain(column.labels()?.iter().map(word)).map(wrapped).collect())
        };
        let columns: Vec<Vec<Vec<String>>> = frame.entries().map(cells).collect::<Res<_>>()?;
        let widths: Vec<usize> =
            columns.iter().map(|column| crate::print::cells::widest(column.iter().flatten())).collect();
        for row in 0..=frame.nrow() {
            for line in 0..columns.iter().map(|column| column[row].len()).max().unwrap_or(0) {
                let parts = columns
                    .iter()
                    .zip(&widths)
                    .map(|(column, &width)| pad_right(column[row].get(line).map_or("", String::as_str), width));
                say!(r, "{}\n", parts.collect::<Vec<_>>().join("  ").trim_end());
            }
        }
        Ok(Invisible(x))
    }
);
