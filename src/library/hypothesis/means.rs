//! Tests of means.

use super::input::{FormulaSamples, Groups, Level, NullValue, Sample, second, variables};
use super::report::Report;
use crate::formula::{Formula, NaAction};
use crate::library::advice::samples::{RecentTests, Tested};
use crate::library::prelude::*;
use crate::stats::distributions::{Distribution, Normal, StudentT};
use crate::stats::hypothesis::means::{self, MeanEstimate, PooledVariance};
use crate::stats::hypothesis::{Alternative, Confidence};
use crate::stats::moments::Moments;

/// What a t-test estimates, and what it calls things.
struct Design {
    estimate: MeanEstimate,
    means: Value,
    null_name: &'static str,
    method: &'static str,
}

impl Design {
    fn single(values: &[f64], name: &str, null_name: &'static str, method: &'static str) -> Design {
        let estimate = means::one_sample(Moments::of(values));
        Design { estimate, means: Value::named_numbers([(name, estimate.value)]), null_name, method }
    }

    fn paired(x: &Sample, y: &Sample) -> Res<Design> {
        let differences = x.differences(y, "not all arguments have the same length")?;
        if differences.len() < 2 {
            return Err(error!("not enough 'x' observations").hint("a paired test needs at least two complete pairs"));
        }
        Ok(Design::single(&differences, "mean difference", "mean difference", "Paired t-test"))
    }

    fn independent(x: &Sample, y: &Sample, pooled: bool) -> Res<Design> {
        let least = if pooled { 1 } else { 2 };
        let (a, b) = (Moments::of(&x.at_least(least, "x")?), Moments::of(&y.at_least(least, "y")?));
        if a.count + b.count < 3 {
            return Err(x.too_few("not enough observations"));
        }
        Ok(Design {
            estimate: if pooled { PooledVariance::of(&[a, b]).difference(a, b) } else { means::welch(a, b) },
            means: Value::from([a.mean, b.mean]).with_attr("names", Value::words(&["mean of x", "mean of y"])),
            null_name: "difference in means",
            method: if pooled { " Two Sample t-test" } else { "Welch Two Sample t-test" },
        })
    }
}

/// The groups of `response ~ a + b`, one for each combination that occurs.
pub fn crossed_groups(r: &mut Interp, variables: &[Labelled]) -> Res<Groups> {
    let [response, first, others @ ..] = variables else { bail!("'formula' missing or incorrect") };
    let factors: Vec<Factor> =
        std::iter::once(first).chain(others).map(|factor| Factor::of(&factor.value)).collect::<Res<_>>()?;
    let cells = Labelled { value: Factor::interaction(&factors, ".")?.into(), expr: first.expr.clone() };
    let names: Vec<String> = variables[1..].iter().map(Labelled::label).collect();
    Ok(Groups {
        label: format!("{} and {}", response.label(), names.join(" * ")),
        ..Groups::split(&Sample::new(r, response.clone(), "response")?, &cells)?
    })
}

builtins!(
    /// Student's t-test of a mean, of paired differences, or of the difference of two means.
    ///
    /// Null hypothesis: the mean, or the difference of the means, is `mu`.
    ///
    /// Assumes: independent observations (or pairs); roughly normal data, or a large sample.
    ///
    /// - `alternative`: `"less"` or `"greater"` for a one-sided test of `x` against `y` or `mu`.
    /// - `paired`: whether `x` and `y` were measured on the same subjects, in the same order.
    /// - `var.equal`: `TRUE` pools the two variances. The default is Welch's test, which does not need them equal.
    ///
    /// > t.test(c(15.8, 12.7, 15.8, 12.3, 12.9, 14.4), mu = 12.5)
    #[r(
        "t.test(x, y = NULL, alternative = c(\"two.sided\", \"less\", \"greater\"), mu = 0, paired = FALSE, var.equal = FALSE, conf.level = 0.95, ...)",
        generic
    )]
    fn t_test(
        r: &mut Interp,
        x: Sample,
        y: Option<Labelled>,
        alternative: Alternative,
        mu: NullValue,
        paired: bool,
        var_equal: bool,
        conf_level: Level,
    ) -> Res<Report> {
        let y = second(r, y)?;
        let design = match &y {
            None if paired => bail!("'y' is missing for paired test"),
            None => Design::single(&x.at_least(2, "x")?, "mean of x", "mean", "One Sample t-test"),
            Some(y) if paired => Design::paired(&x, y)?,
            Some(y) => Design::independent(&x, y, var_equal)?,
        };
        let (MeanEstimate { value, standard_error, df }, label) = (design.estimate, x.label_with(y.as_ref()));
        if standard_error.is_nan() {
            return Err(
                error!("the data have infinite values").hint(format!("look for Inf in {label}, perhaps from log(0)"))
            );
        }
        if design.means.doubles()?.iter().any(|mean| standard_error < 10.0 * f64::EPSILON * mean.abs()) {
            return Err(error!("data are essentially constant")
                .hint(format!("there is no variation in {label} to judge a difference by")));
        }
        let (t, null) = ((value - mu.0) / standard_error, StudentT { df });
        r.state::<RecentTests>().remember(
            t,
            df,
            Tested { x: x.numbers.value().clone(), y: y.map(|y| y.numbers.value().clone()), paired },
        );
        Ok(Report::of("t", t)
            .parameter("df", df)
            .p_value(alternative.p_value(null.split(t)))
            .interval(
                Confidence { level: conf_level.0, alternative }.around(value, standard_error, &null),
                conf_level.0,
            )
            .with("estimate", design.means)
            .null_value(design.null_name, mu.0)
            .with("stderr", standard_error)
            .alternative(alternative)
            .titled(design.method, label))
    }

    /// The t-test of the two groups of `response ~ group`: the first level less the second.
    ///
    /// With `paired = TRUE`, which R 4.5 refuses here, the rows of the two groups are paired in their order.
    ///
    /// > t.test(len ~ supp, ToothGrowth)
    #[r("t.test.formula(formula, data, subset, na.action = na.pass, ...)")]
    fn t_test_formula(
        r: &mut Interp,
        formula: Value,
        data: Option<Value>,
        subset: Option<Lazy>,
        na_action: Option<NaAction>,
        dots: LazyDots,
    ) -> Res {
        let samples = FormulaSamples::new(r, &formula, data, subset, na_action)?;
        let mut result = samples.test(r, "t.test.default", &dots)?;
        if let ([first, second], 2) = (&samples.levels[..], result.field("estimate").len()) {
            result.set_field(
                "estimate",
                result.field("estimate").with_names([first, second].map(|level| format!("mean in group {level}"))),
            );
            result.set_field(
                "null.value",
                result
                    .field("null.value")
                    .with_names([format!("difference in means between group {first} and group {second}")]),
            );
        }
        Ok(result)
    }

    /// The z-test of a mean, when the standard deviation of the population is known. R does not have it.
    ///
    /// Null hypothesis: the mean is `mu`.
    ///
    /// Assumes: independent observations; normal data or a large sample; `sd` is known, not estimated from `x`.
    ///
    /// > z.test(c(15.8, 12.7, 15.8, 12.3, 12.9, 14.5), mu = 12.5, sd = 1.2)$p.value
    /// [1] 0.002199647
    #[r("z.test(x, mu = 0, sd, alternative = c(\"two.sided\", \"less\", \"greater\"), conf.level = 0.95)")]
    fn z_test(
        _: &mut Interp,
        x: Sample,
        mu: NullValue,
        sd: Option<f64>,
        alternative: Alternative,
        conf_level: Level,
    ) -> Res<Report> {
        let Some(sd) = sd.filter(|&sd| sd > 0.0) else {
            return Err(error!("'sd' must be a positive number")
                .hint("it is the population's standard deviation; if that is unknown, use t.test()"));
        };
        let moments = Moments::of(&x.at_least(1, "x")?);
        let standard_error = sd / (moments.count as f64).sqrt();
        let z = (moments.mean - mu.0) / standard_error;
        Ok(Report::of("z", z)
            .p_value(alternative.normal_p_value(z))
            .interval(
                Confidence { level: conf_level.0, alternative }.around(moments.mean, standard_error, &Normal::STANDARD),
                conf_level.0,
            )
            .estimate("mean of x", moments.mean)
            .null_value("mean", mu.0)
            .with("stderr", standard_error)
            .alternative(alternative)
            .titled("One Sample z-test", x.label))
    }

    /// Compares the means of several groups; by default Welch's way, which allows unequal variances.
    ///
    /// Null hypothesis: all groups have the same mean.
    ///
    /// Assumes: independent observations; roughly normal data in each group.
    ///
    /// > oneway.test(weight ~ group, PlantGrowth)
    #[r("oneway.test(formula, data, subset, na.action, var.equal = FALSE)")]
    fn oneway_test(
        r: &mut Interp,
        formula: Value,
        data: Option<Value>,
        subset: Option<Lazy>,
        na_action: Option<NaAction>,
        var_equal: bool,
    ) -> Res<Report> {
        let formula = Formula::of(&formula)?;
        let variables = variables(r, &formula, data, subset, na_action.unwrap_or_default())?;
        let mut groups = crossed_groups(r, &variables)?;
        groups.label = format!("{} and {}", variables[0].label(), formula.predictors.label());
        let moments: Vec<Moments> = groups.values.iter().map(|values| Moments::of(values)).collect();
        if moments.len() < 2 {
            return Err(error!("not enough groups").hint(format!("{} give only one group", groups.label)));
        }
        if let Some(small) = moments.iter().position(|group| group.count < 2) {
            return Err(error!("not enough observations")
                .hint(format!("group `{}` has fewer than two values", groups.names[small])));
        }
        Ok(match var_equal {
            true => Report::f("F", means::one_way(&moments)).titled("One-way analysis of means", groups.label),
            false => Report::f("F", means::welch_one_way(&moments))
                .titled("One-way analysis of means (not assuming equal variances)", groups.label),
        })
    }
);
