//! Tests for tables of counts.

use super::input::{Level, NullValue, Sample};
use super::report::{Report, simulated};
use crate::library::prelude::*;
use crate::library::probability::sampling::generator;
use crate::stats::hypothesis::contingency::{self, Table, pearson};
use crate::stats::hypothesis::odds_ratio::ConditionalOdds;
use crate::stats::hypothesis::{Alternative, ChiSquaredStatistic, Confidence, fisher};
use crate::stats::moments::sum;

pub fn warn_if_sparse(expected: &[f64]) {
    if expected.iter().any(|&count| count < 5.0) {
        warn("Chi-squared approximation may be incorrect");
    }
}

fn is_tabular(x: &Value) -> bool {
    x.is_frame() || x.is_matrix()
}

/// The table of the complete cases of two or three variables. With `drop`, levels that do not occur are left out.
fn cross(r: &mut Interp, variables: &[Labelled], drop: bool) -> Res<Sample> {
    let labels: Vec<String> = variables.iter().map(Labelled::label).collect();
    let (x, label) = (&variables[0].value, labels.join(" and "));
    if let Some(odd) = variables.iter().find(|other| other.value.len() != x.len()) {
        return Err(error!("'x' and 'y' must have the same length").hint(format!(
            "`{}` has {} values and `{}` has {}",
            labels[0],
            x.len(),
            odd.label(),
            odd.value.len()
        )));
    }
    let complete: Vec<usize> = (0..x.len()).filter(|&at| variables.iter().all(|own| !own.value.is_na_at(at))).collect();
    let mut factors = Vec::new();
    for (variable, label) in variables.iter().zip(&labels) {
        let factor = Factor::of(&variable.value.pick(&complete))?;
        let factor = if drop { factor.used() } else { factor };
        if factor.levels.len() < 2 {
            return Err(error!("'x' and 'y' must have at least 2 levels")
                .hint(format!("`{label}` has {}", factor.levels.len())));
        }
        factors.push(Arg::new(factor));
    }
    let axes: Vec<Text> =
        labels.iter().map(|label| if label.len() > 30 { Text::empty() } else { label.into() }).collect();
    factors.push(Arg::named("dnn", axes));
    Ok(Sample { numbers: Numbers::new(r.call("table", factors)?, "x")?, label })
}

fn check_counts(x: &Sample) -> Res<()> {
    if !x.numbers.iter().all(|count| (0.0..f64::INFINITY).contains(count)) {
        return Err(error!("all entries of 'x' must be nonnegative and finite")
            .hint(format!("`{}` must hold counts; make them from raw data with table()", x.label)));
    }
    Ok(())
}

/// A two-way table, given as such or as two variables.
fn two_way(r: &mut Interp, x: Labelled, y: Option<Labelled>, drop: bool) -> Res<Sample> {
    let counts = match y.filter(|y| !y.value.is_null()) {
        _ if is_tabular(&x.value) => Sample::new(r, x, "x")?,
        Some(y) => cross(r, &[x, y], drop)?,
        None => {
            return Err(
                error!("if 'x' is not a matrix, 'y' must be given").hint("give a two-way table, or the two variables")
            );
        }
    };
    check_counts(&counts).map(|()| counts)
}

/// The table with whole numbers, as the exact and simulated tests need.
fn rounded(cells: &[f64], height: usize) -> Res<Table> {
    if cells.iter().any(|count| (count - count.round()).abs() > 1e-7) {
        warn("'x' has been rounded to integer");
    }
    check_length(sum(cells))?;
    Ok(Table::new(&cells.iter().map(|count| count.round_ties_even()).collect::<Vec<_>>(), height))
}

/// What the chi-squared tests of independence and of fit have in common.
struct Fit {
    expected: Vec<f64>,
    variances: Vec<f64>,
    statistic: ChiSquaredStatistic,
    simulated: Option<f64>,
    method: String,
}

fn independence(r: &mut Interp, table: &Table, correct: bool, replicates: Option<usize>) -> Res<Fit> {
    let expected = table.expected();
    let simulated = match replicates {
        Some(_) if expected.contains(&0.0) => {
            warn("cannot compute simulated p-value with zero marginals");
            None
        }
        Some(replicates) => Some(rounded(&table.cells, table.rows.len())?.simulate_pearson(replicates, generator(r))),
        None => None,
    };
    let gaps = table.cells.iter().zip(&expected).map(|(observed, expected)| (observed - expected).abs());
    let correction =
        if correct && simulated.is_none() && table.is_two_by_two() { gaps.fold(0.5, f64::min) } else { 0.0 };
    Ok(Fit {
        statistic: ChiSquaredStatistic { value: pearson(&table.cells, &expected, correction), df: table.df() },
        variances: table.residual_variances(),
        method: format!(
            "Pearson's Chi-squared test{}",
            if correction > 0.0 { " with Yates' continuity correction" } else { "" }
        ),
        expected,
        simulated,
    })
}

fn goodness_of_fit(
    r: &mut Interp,
    observed: &[f64],
    p: Option<Numbers>,
    rescale: bool,
    replicates: Option<usize>,
) -> Res<Fit> {
    let (k, n) = (observed.len(), sum(observed));
    let mut p = p.map_or_else(|| vec![1.0 / k as f64; k], |p| p.to_vec());
    let total = sum(&p);
    match () {
        _ if k == 1 => bail!("'x' must at least have 2 elements"),
        _ if p.len() != k => {
            return Err(error!("'x' and 'p' must have the same number of elements")
                .hint(format!("there are {k} counts and {} probabilities", p.len())));
        }
        _ if !p.iter().all(|&p| p >= 0.0) => bail!("probabilities must be non-negative."),
        _ if (total - 1.0).abs() <= f64::EPSILON.sqrt() => {}
        _ if rescale && total > 0.0 => p.iter_mut().for_each(|p| *p /= total),
        _ => {
            return Err(
                error!("probabilities must sum to 1.").hint("to give ratios or expected counts, add rescale.p = TRUE")
            );
        }
    }
    let expected: Vec<f64> = p.iter().map(|p| n * p).collect();
    let (statistic, size) = (
        ChiSquaredStatistic { value: pearson(observed, &expected, 0.0), df: k - 1 },
        if replicates.is_some() { check_length(n)? } else { 0 },
    );
    let generator = generator(r);
    let simulate = || {
        let mut counts = vec![0.0; k];
        generator.weighted_with_replacement(&p, size).into_iter().for_each(|at| counts[at] += 1.0);
        pearson(&counts, &expected, 0.0)
    };
    let simulated = replicates.map(|replicates| contingency::simulated_p_value(statistic.value, replicates, simulate));
    let variances = p.iter().map(|p| n * p * (1.0 - p)).collect();
    Ok(Fit { expected, variances, statistic, simulated, method: "Chi-squared test for given probabilities".into() })
}

fn exact_odds_ratio(
    report: Report,
    odds: &ConditionalOdds,
    name: &'static str,
    null: f64,
    confidence: Confidence,
    with_interval: bool,
) -> Report {
    let report = report.p_value(odds.p_value(null, confidence.alternative));
    if with_interval { report.interval(odds.interval(confidence), confidence.level) } else { report }
        .estimate(name, odds.estimate())
        .null_value(name, null)
        .alternative(confidence.alternative)
}

builtins!(
    /// Pearson's chi-squared test: of independence in a table or of two variables, or of the fit of counts to `p`.
    ///
    /// Null hypothesis: rows and columns are independent; for a vector of counts, the categories have probabilities `p`.
    ///
    /// Assumes: counts (not percentages) of independent cases; expected counts of about five or more. With fewer, use
    /// `fisher.test` or `simulate.p.value = TRUE`.
    ///
    /// - `correct`: whether a 2 by 2 table gets Yates's continuity correction.
    ///
    /// > chisq.test(c(315, 108, 101, 32), p = c(9, 3, 3, 1) / 16)
    /// > chisq.test(rbind(c(25, 33, 50), c(20, 30, 30)))$expected
    #[r(
        "chisq.test(x, y = NULL, correct = TRUE, p = rep(1/length(x), length(x)), rescale.p = FALSE, simulate.p.value = FALSE, B = 2000)"
    )]
    fn chisq_test(
        r: &mut Interp,
        x: Labelled,
        y: Option<Labelled>,
        correct: bool,
        p: Option<Numbers>,
        rescale_p: bool,
        simulate_p_value: bool,
        b: usize,
    ) -> Res<Report> {
        let mut observed = if x.value.is_frame() { r.call("as.matrix", args![&x.value])? } else { x.value.clone() };
        if observed.rank() > 2 {
            return Err(
                error!("invalid 'x'").hint("for a table of three or more ways, use summary() or mantelhaen.test()")
            );
        }
        if observed.matrix_dim().is_some_and(|(height, width)| height.min(width) == 1) {
            observed = observed.bare();
        }
        let counts = match y.filter(|y| !y.value.is_null() && !observed.is_matrix()) {
            Some(y) => {
                let counts = cross(r, &[Labelled { value: observed, ..x }, y], true)?;
                observed = counts.numbers.value().coerced(Kind::Integer)?;
                counts
            }
            None => Sample::new(r, Labelled { value: observed.clone(), ..x }, "x")?,
        };
        check_counts(&counts)?;
        if sum(&counts.numbers) == 0.0 {
            bail!("at least one entry of 'x' must be positive");
        }
        let replicates = simulate_p_value.then_some(b);
        let fit = match observed.matrix_dim() {
            Some((height, _)) => independence(r, &Table::new(&counts.numbers, height), correct, replicates)?,
            None => goodness_of_fit(r, &counts.numbers, p, rescale_p, replicates)?,
        };
        let report = match fit.simulated {
            Some(p) => Report::of("X-squared", fit.statistic.value)
                .parameter("df", Value::Logical(NA_INT))
                .p_value(p)
                .titled(fit.method + &simulated(b), counts.label),
            None => {
                warn_if_sparse(&fit.expected);
                let df = if observed.is_matrix() {
                    Value::from(fit.statistic.df)
                } else {
                    Value::from(fit.statistic.df as f64)
                };
                Report::chi_squared("X-squared", fit.statistic, df).titled(fit.method, counts.label)
            }
        };
        let scaled = |variances: &[f64]| {
            let residuals = counts
                .numbers
                .iter()
                .zip(&fit.expected)
                .zip(variances)
                .map(|((observed, expected), variance)| (observed - expected) / variance.sqrt());
            residuals.collect::<Value>().with_attributes_of(&observed)
        };
        let expected = Value::from(fit.expected.clone());
        Ok(report
            .with("observed", &observed)
            .with(
                "expected",
                if observed.is_matrix() {
                    expected.with_shape_of(&observed)
                } else {
                    expected.with_attr("names", observed.names())
                },
            )
            .with("residuals", scaled(&fit.expected))
            .with("stdres", scaled(&fit.variances)))
    }

    /// Fisher's exact test of independence, for a table or two variables. For a 2 by 2 table it estimates the odds ratio.
    ///
    /// Null hypothesis: rows and columns are independent; in a 2 by 2 table, the odds ratio is `or`.
    ///
    /// Assumes: counts of independent cases, however few.
    ///
    /// - `simulate.p.value`: for a large table, estimate the p-value from `B` random tables.
    ///
    /// > fisher.test(matrix(c(8, 2, 1, 5), 2))
    #[r(
        "fisher.test(x, y = NULL, workspace = 200000, hybrid = FALSE, hybridPars = c(expect = 5, percent = 80, Emin = 1), control = list(), or = 1, alternative = \"two.sided\", conf.int = TRUE, conf.level = 0.95, simulate.p.value = FALSE, B = 2000)",
        ignores = "workspace control"
    )]
    fn fisher_test(
        r: &mut Interp,
        x: Labelled,
        y: Option<Labelled>,
        or: NullValue,
        alternative: Alternative,
        conf_int: bool,
        conf_level: Level,
        simulate_p_value: bool,
        b: usize,
    ) -> Res<Report> {
        const METHOD: &str = "Fisher's Exact Test for Count Data";
        let counts = two_way(r, x, y, false)?;
        let table = rounded(&counts.numbers, counts.numbers.value().nrow())?;
        if table.df() == 0 {
            bail!("'x' must have at least 2 rows and columns");
        }
        if or.0 < 0.0 {
            bail!("'or' must be a single number between 0 and Inf");
        }
        if table.is_two_by_two() {
            let (odds, confidence) = (ConditionalOdds::new(&[table]), Confidence { level: conf_level.0, alternative });
            return Ok(exact_odds_ratio(Report::empty(), &odds, "odds ratio", or.0, confidence, conf_int)
                .titled(METHOD, counts.label));
        }
        let (p_value, method) = match simulate_p_value {
            true => {
                (fisher::simulate(&table.without_empty_lines(), b, generator(r)), format!("{METHOD}{}", simulated(b)))
            }
            false => (fisher::exact_p_value(&table)?, METHOD.into()),
        };
        Ok(Report::empty().p_value(p_value).alternative(alternative).titled(method, counts.label))
    }

    /// McNemar's test for paired categories, such as the same subjects before and after.
    ///
    /// Null hypothesis: a change in one direction is as likely as in the other.
    ///
    /// Assumes: independent pairs, of which about ten or more disagree. With fewer, use `binom.test` on those.
    ///
    /// > mcnemar.test(matrix(c(30, 12, 40, 18), 2))
    #[r("mcnemar.test(x, y = NULL, correct = TRUE)")]
    fn mcnemar_test(r: &mut Interp, x: Labelled, y: Option<Labelled>, correct: bool) -> Res<Report> {
        let counts = two_way(r, x, y, false)?;
        let table = Table::new(&counts.numbers, counts.numbers.value().nrow());
        if table.rows.len() < 2 || table.rows.len() != table.columns.len() {
            bail!("'x' must be square with at least two rows and columns");
        }
        let corrected = correct && table.is_two_by_two() && table.cells[1] != table.cells[2];
        let statistic = table.symmetry(f64::from(corrected));
        let method =
            format!("McNemar's Chi-squared test{}", if corrected { " with continuity correction" } else { "" });
        Ok(Report::chi_squared("McNemar's chi-squared", statistic, statistic.df as f64).titled(method, counts.label))
    }

    /// The Cochran-Mantel-Haenszel test of two variables, within the strata of a third.
    ///
    /// Null hypothesis: the two variables are independent in every stratum.
    ///
    /// Assumes: independent cases, and an association that has the same direction in all strata.
    ///
    /// > mantelhaen.test(UCBAdmissions)
    #[r(
        "mantelhaen.test(x, y = NULL, z = NULL, alternative = c(\"two.sided\", \"less\", \"greater\"), correct = TRUE, exact = FALSE, conf.level = 0.95)"
    )]
    fn mantelhaen_test(
        r: &mut Interp,
        x: Labelled,
        y: Option<Labelled>,
        z: Option<Labelled>,
        alternative: Alternative,
        correct: bool,
        exact: bool,
        conf_level: Level,
    ) -> Res<Report> {
        let counts = match (y, z) {
            (Some(y), Some(z)) if x.value.rank() == 0 => cross(r, &[x, y, z], true)?,
            _ => Sample::new(r, x, "x")?,
        };
        let Some(&[height @ (2..), width @ (2..), (2..)]) = counts.numbers.value().dim().as_deref() else {
            return Err(error!("'x' must be a 3-dimensional array")
                .hint("give a table with at least two levels each way and the strata last, or three variables"));
        };
        check_counts(&counts)?;
        let strata: Vec<Table> = counts
            .numbers
            .chunks(height * width)
            .map(|cells| if exact { rounded(cells, height) } else { Ok(Table::new(cells, height)) })
            .collect::<Res<_>>()?;
        if strata.iter().any(|table| table.total < 2.0) {
            bail!("sample size in each stratum must be > 1");
        }
        let confidence = Confidence { level: conf_level.0, alternative };
        if height * width > 4 {
            let statistic = contingency::general_association(&strata)
                .ok_or_else(|| error!("the table is singular").hint("drop the rows or columns that are empty"))?;
            return Ok(Report::chi_squared("Cochran-Mantel-Haenszel M^2", statistic, statistic.df as f64)
                .titled("Cochran-Mantel-Haenszel test", counts.label));
        } else if exact {
            let report = Report::of("S", strata.iter().map(|table| table.cells[0]).sum::<f64>());
            return Ok(exact_odds_ratio(
                report,
                &ConditionalOdds::new(&strata),
                "common odds ratio",
                1.0,
                confidence,
                true,
            )
            .titled("Exact conditional test of independence in 2 x 2 x k tables", counts.label));
        }
        let test = contingency::mantel_haenszel(&strata, correct, confidence);
        Ok(Report::of("Mantel-Haenszel X-squared", test.z * test.z)
            .parameter("df", 1.0)
            .p_value(alternative.normal_p_value(test.z))
            .interval(test.interval, conf_level.0)
            .estimate("common odds ratio", test.odds_ratio)
            .null_value("common odds ratio", 1.0)
            .alternative(alternative)
            .titled(
                format!(
                    "Mantel-Haenszel chi-squared test {} continuity correction",
                    if test.corrected { "with" } else { "without" }
                ),
                counts.label,
            ))
    }
);
