//! The test of a correlation.

use super::input::{Level, Sample};
use super::report::Report;
use crate::library::prelude::*;
use crate::stats::association::{Measure, association};
use crate::stats::distributions::{Distribution, StudentT};
use crate::stats::hypothesis::{Alternative, Confidence, correlation, tie_sizes};

/// Whether an exact p-value is both wanted and possible.
fn can_be_exact(wanted: bool, x: &[f64], y: &[f64]) -> bool {
    let untied = wanted && tie_sizes(x).is_empty() && tie_sizes(y).is_empty();
    if wanted && !untied {
        warn("Cannot compute exact p-value with ties");
    }
    untied
}

builtins!(
    /// Tests the correlation of two variables.
    ///
    /// Null hypothesis: the correlation is zero.
    ///
    /// Assumes: independent pairs. Pearson's also assumes a straight-line relation and roughly normal data;
    /// `"spearman"` and `"kendall"` use ranks, and need only a rising or falling relation.
    ///
    /// > cor.test(cars$speed, cars$dist)
    #[r(
        "cor.test(x, y, alternative = c(\"two.sided\", \"less\", \"greater\"), method = c(\"pearson\", \"kendall\", \"spearman\"), exact = NULL, conf.level = 0.95, continuity = FALSE, ...)",
        generic
    )]
    fn cor_test(
        _: &mut Interp,
        x: Sample,
        y: Sample,
        alternative: Alternative,
        method: Measure,
        exact: Option<bool>,
        conf_level: Level,
        continuity: bool,
    ) -> Res<Report> {
        let (a, b) = x.complete_pairs(&y, "'x' and 'y' must have the same length")?;
        let (count, n, label) = (a.len(), a.len() as f64, x.label_with(Some(&y)));
        if count < if method == Measure::Pearson { 3 } else { 2 } {
            return Err(error!("not enough finite observations").hint(format!("{label} have {count} complete pairs")));
        }
        let estimate = association(&a, &b, method, true);
        let undefined = estimate.is_nan();
        if undefined {
            warn("the standard deviation is zero");
        }
        let known = |x: f64| if undefined { NA_REAL } else { x };
        let ranked = |name: &'static str, statistic: f64, p_value: f64| {
            Report::of(name, known(statistic)).with("parameter", Value::Null).p_value(known(p_value))
        };
        let (report, name, null_name, title) = match method {
            Measure::Pearson => {
                let t = correlation::pearson_t(estimate, n);
                let report = Report::of("t", known(t))
                    .parameter("df", count - 2)
                    .p_value(known(alternative.p_value(StudentT { df: n - 2.0 }.split(t))));
                (report, "cor", "correlation", "Pearson's product-moment correlation")
            }
            Measure::Kendall => {
                let report = if undefined || can_be_exact(exact.unwrap_or(count < 50), &a, &b) {
                    let concordant = ((estimate + 1.0) * n * (n - 1.0) / 4.0).round();
                    ranked(
                        "T",
                        concordant,
                        if undefined {
                            NA_REAL
                        } else {
                            correlation::kendall_p_value(concordant as usize, count, alternative)
                        },
                    )
                } else {
                    let z = correlation::kendall_z(estimate, &a, &b, continuity);
                    ranked("z", z, alternative.normal_p_value(z))
                };
                (report, "tau", "tau", "Kendall's rank correlation tau")
            }
            Measure::Spearman => {
                let s = (n.powi(3) - n) * (1.0 - estimate) / 6.0;
                let p_value = match can_be_exact(exact.unwrap_or(true), &a, &b) && count <= 1290 {
                    true => correlation::spearman_p_value(s, count, alternative),
                    false => correlation::spearman_approximate_p_value(s, n, continuity, alternative),
                };
                (ranked("S", s, p_value), "rho", "rho", "Spearman's rank correlation rho")
            }
        };
        let report = report
            .estimate(name, known(estimate))
            .null_value(null_name, 0.0)
            .alternative(alternative)
            .titled(title, label);
        let confidence = Confidence { level: conf_level.0, alternative };
        Ok(if method == Measure::Pearson && count > 3 {
            report.interval(correlation::pearson_interval(estimate, n, confidence).map(known), conf_level.0)
        } else {
            report
        })
    }
);
