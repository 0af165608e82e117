//! Tests of the shape of a distribution.

use super::input::Sample;
use super::report::Report;
use crate::library::prelude::*;
use crate::library::probability::sampling::generator;
use crate::stats::hypothesis::shapiro::shapiro_wilk;
use crate::stats::hypothesis::{Alternative, kolmogorov, tie_sizes};
use crate::stats::quantile::sorted;

struct Distance {
    value: f64,
    p_value: f64,
    exact: bool,
    method: String,
}

fn method(exact: bool, samples: &str) -> String {
    format!("{} {samples}-sample Kolmogorov-Smirnov test", if exact { "Exact" } else { "Asymptotic" })
}

fn against_distribution(x: &[f64], probabilities: &[f64], alternative: Alternative, exact: Option<bool>) -> Distance {
    let has_ties = !tie_sizes(x).is_empty();
    if has_ties {
        warn("ties should not be present for the one-sample Kolmogorov-Smirnov test");
    }
    let (value, exact) =
        (kolmogorov::one_sample_distance(probabilities, alternative), exact.unwrap_or(x.len() < 100 && !has_ties));
    let p_value = match exact {
        true => kolmogorov::one_sample_p_value(value, x.len(), alternative),
        false => kolmogorov::asymptotic_p_value((x.len() as f64).sqrt() * value, alternative),
    };
    Distance { value, p_value, exact, method: method(exact, "one") }
}

fn between_samples(
    r: &mut Interp,
    x: &[f64],
    y: &[f64],
    alternative: Alternative,
    exact: Option<bool>,
    replicates: Option<usize>,
) -> Res<Distance> {
    let (m, n, pooled) = (x.len() as f64, y.len() as f64, [x, y].concat());
    let (value, exact) = (kolmogorov::two_sample_distance(x, y, alternative), exact.unwrap_or(m * n < 10_000.0));
    let mut method = method(exact, "two");
    let p_value = match replicates {
        _ if exact => kolmogorov::two_sample_p_value(value, x, y, alternative),
        Some(replicates) => {
            method = "Monte-Carlo two-sample Kolmogorov-Smirnov test".into();
            kolmogorov::simulate(value, x, y, alternative, replicates, generator(r))
        }
        None => {
            if !tie_sizes(&pooled).is_empty() {
                warn("p-value will be approximate in the presence of ties");
            }
            kolmogorov::asymptotic_p_value((m * n / (m + n)).sqrt() * value, alternative)
        }
    };
    Ok(Distance { value, p_value, exact, method })
}

builtins!(
    /// The Shapiro-Wilk test of normality.
    ///
    /// Null hypothesis: the values come from a normal distribution.
    ///
    /// Assumes: from 3 to 5000 independent values. A small sample passes easily, and a large one fails for departures
    /// that do not matter, so look at `qqnorm` too. For a model, test the residuals.
    ///
    /// > shapiro.test(cars$dist)
    #[r("shapiro.test(x)")]
    fn shapiro_test(_: &mut Interp, x: Sample) -> Res<Report> {
        let values = sorted(&x.present());
        if !(3..=5000).contains(&values.len()) {
            return Err(x.too_few("sample size must be between 3 and 5000"));
        }
        if values.first() == values.last() {
            return Err(error!("all 'x' values are identical").hint(format!("`{}` does not vary", x.label)));
        }
        let test = shapiro_wilk(&values);
        Ok(Report::of("W", test.w).p_value(test.p_value).titled("Shapiro-Wilk normality test", x.label))
    }

    /// The Kolmogorov-Smirnov test: the greatest gap between two cumulative distributions.
    ///
    /// Null hypothesis: `x` comes from the distribution `y`, or from the same one as the sample `y`.
    ///
    /// Assumes: independent values from a continuous distribution, whose parameters were not estimated from `x`.
    ///
    /// - `y`: a second sample, or a distribution function such as `"pnorm"`, whose parameters follow.
    ///
    /// > ks.test(c(0.61, 0.29, 0.06, 0.59, -1.73, -0.74, 0.51), "pnorm", mean = 0, sd = 2)
    #[r(
        "ks.test(x, y, ..., alternative = c(\"two.sided\", \"less\", \"greater\"), exact = NULL, simulate.p.value = FALSE, B = 2000)",
        generic
    )]
    fn ks_test(
        r: &mut Interp,
        x: Sample,
        y: Labelled,
        dots: LazyDots,
        alternative: Alternative,
        exact: Option<bool>,
        simulate_p_value: bool,
        b: usize,
    ) -> Res {
        let values = sorted(&x.present());
        if values.is_empty() {
            return Err(x.too_few("not enough 'x' data"));
        }
        let (distance, label, reference) = if y.value.is_numeric() {
            let y = Sample::new(r, y, "y")?;
            let other = y.at_least(1, "y")?;
            (
                between_samples(r, &values, &other, alternative, exact, simulate_p_value.then_some(b))?,
                x.label_with(Some(&y)),
                "that of y",
            )
        } else {
            let cdf = Callable::from_value(r, y.value, sym!("y"))?;
            let probabilities = Numbers::new(r.apply(&cdf.0, dots.after(args![values.clone()]))?, "y")?;
            if probabilities.len() != values.len() || !probabilities.iter().all(|p| (0.0..=1.0).contains(p)) {
                return Err(error!("'y' must give a probability for each value")
                    .hint("it is a cumulative distribution such as \"pnorm\"; check its parameters for NA"));
            }
            (against_distribution(&values, &probabilities, alternative, exact), x.label, "the null hypothesis")
        };
        let (name, claim) = match alternative {
            Alternative::TwoSided => ("D", "two-sided".into()),
            Alternative::Less => ("D^-", format!("the CDF of x lies below {reference}")),
            Alternative::Greater => ("D^+", format!("the CDF of x lies above {reference}")),
        };
        let report = Report::of(name, distance.value)
            .p_value(distance.p_value)
            .with("alternative", claim)
            .titled(distance.method, label);
        Ok(Value::from(report.with("exact", distance.exact)).with_class(&["ks.test", "htest"]))
    }
);
