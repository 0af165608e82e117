//! Tests that groups have the same spread.

use super::input::{Groups, Level, NullValue, Sample, variables};
use super::means::crossed_groups;
use super::report::Report;
use crate::formula::{Formula, NaAction};
use crate::library::prelude::*;
use crate::stats::distributions::{Distribution, FisherF};
use crate::stats::hypothesis::scale::{self, AnsariBradley};
use crate::stats::hypothesis::{Alternative, Confidence, means};
use crate::stats::moments::{Moments, Sum};

/// The variance of a sample, or of a linear model's residuals, and its degrees of freedom.
fn variance_and_df(r: &mut Interp, x: Labelled, name: &str) -> Res<(f64, usize)> {
    if x.value.inherits("lm") {
        let (residuals, df) = (x.value.field("residuals"), x.value.field("df.residual").number().unwrap_or(0.0));
        return Ok((Sum::of(residuals.doubles()?.iter().map(|e| e * e)).over(df), df as usize));
    }
    let moments = Moments::of(&Sample::new(r, x, name)?.at_least(2, name)?);
    Ok((moments.variance, moments.count - 1))
}

/// The response and factors that `leveneTest` is given, in any of its three forms.
fn levene_variables(r: &mut Interp, y: Labelled, group: Option<Labelled>, data: Option<Value>) -> Res<Vec<Labelled>> {
    let variables = if y.value.inherits("formula") {
        variables(r, &Formula::of(&y.value)?, data.or(group.map(|group| group.value)), None, NaAction::Omit)?
    } else if y.value.inherits("lm") {
        let frame = Frame::of(&r.call("model.frame", args![y.value])?)?;
        frame.entries().map(|(name, value)| Labelled { value: value.clone(), expr: Expr::name(name) }).collect()
    } else {
        return Ok(vec![y, group.ok_or_else(|| error!("argument \"group\" is missing, with no default"))?]);
    };
    if let Some(numeric) = variables.iter().skip(1).find(|variable| variable.value.is_numeric()) {
        return Err(error!("Levene's test is not appropriate with quantitative explanatory variables.")
            .hint(format!("if its values are groups, write factor({})", numeric.label())));
    }
    Ok(variables)
}

builtins!(
    /// The F test of the ratio of two variances.
    ///
    /// Null hypothesis: the variance of `x` over that of `y` is `ratio`.
    ///
    /// Assumes: independent, normal samples. It is sensitive to heavy tails; `leveneTest` is not.
    ///
    /// > var.test(len ~ supp, ToothGrowth)
    #[r(
        "var.test(x, y, ratio = 1, alternative = c(\"two.sided\", \"less\", \"greater\"), conf.level = 0.95, ...)",
        generic
    )]
    fn var_test(
        r: &mut Interp,
        x: Labelled,
        y: Labelled,
        ratio: NullValue,
        alternative: Alternative,
        conf_level: Level,
    ) -> Res<Report> {
        if ratio.0 <= 0.0 {
            bail!("'ratio' must be a single positive number");
        }
        let label = format!("{} and {}", x.label(), y.label());
        let ((above, df1), (below, df2)) = (variance_and_df(r, x, "x")?, variance_and_df(r, y, "y")?);
        let (estimate, null) = (above / below, FisherF { df1: df1 as f64, df2: df2 as f64 });
        let confidence = Confidence { level: conf_level.0, alternative };
        Ok(Report::of("F", estimate / ratio.0)
            .with("parameter", Value::from(vec![df1 as i32, df2 as i32]).with_names(["num df", "denom df"]))
            .p_value(alternative.p_value(null.split(estimate / ratio.0)))
            .interval(
                confidence.interval([0.0, f64::INFINITY], |side| {
                    estimate / null.quantile(confidence.tail_area(), side.opposite())
                }),
                conf_level.0,
            )
            .estimate("ratio of variances", estimate)
            .null_value("ratio of variances", ratio.0)
            .alternative(alternative)
            .titled("F test to compare two variances", label))
    }

    /// Bartlett's test of equal variances, for `response ~ group`, values and groups, or a list of samples.
    ///
    /// Null hypothesis: all groups have the same variance.
    ///
    /// Assumes: independent, normal samples. It is sensitive to heavy tails; `leveneTest` is not.
    ///
    /// > bartlett.test(count ~ spray, InsectSprays)
    #[r("bartlett.test(x, g, ...)", generic)]
    fn bartlett_test(r: &mut Interp, x: Labelled, g: Option<Labelled>) -> Res<Report> {
        let groups = Groups::new(r, x, g)?;
        if let Some(small) = groups.values.iter().position(|values| values.len() < 2) {
            return Err(error!("there must be at least 2 observations in each group")
                .hint(format!("group `{}` has one", groups.names[small])));
        }
        let statistic = scale::bartlett(&groups.values.iter().map(|values| Moments::of(values)).collect::<Vec<_>>());
        Ok(Report::chi_squared("Bartlett's K-squared", statistic, statistic.df as f64)
            .with("data.name", groups.label)
            .with("method", "Bartlett test of homogeneity of variances"))
    }

    /// The Fligner-Killeen rank test of equal spread.
    ///
    /// Null hypothesis: all groups have the same spread about their medians.
    ///
    /// Assumes: independent samples, of any shape.
    ///
    /// > fligner.test(count ~ spray, InsectSprays)
    #[r("fligner.test(x, g, ...)", generic)]
    fn fligner_test(r: &mut Interp, x: Labelled, g: Option<Labelled>) -> Res<Report> {
        let groups = Groups::new(r, x, g)?;
        let statistic = scale::fligner_killeen(&groups.values);
        Ok(Report::chi_squared("Fligner-Killeen:med chi-squared", statistic, statistic.df as f64)
            .titled("Fligner-Killeen test of homogeneity of variances", groups.label))
    }

    /// Levene's test of equal spread: an analysis of variance of the distances from each group's centre.
    ///
    /// Null hypothesis: all groups have the same spread.
    ///
    /// Assumes: independent samples, of any shape.
    ///
    /// - `y`: the values, a formula such as `response ~ a * b`, or a fitted model.
    /// - `center`: `median` is the robust form of Brown and Forsythe; `mean` is Levene's own.
    ///
    /// > library(car); leveneTest(count ~ spray, InsectSprays)$`F value`
    #[r("leveneTest(y, group, center = median, ..., data)")]
    fn levene_test(
        r: &mut Interp,
        y: Labelled,
        group: Option<Labelled>,
        center: Option<Labelled>,
        dots: Dots,
        data: Option<Value>,
    ) -> Res {
        let variables = levene_variables(r, y, group, data)?;
        let groups = crossed_groups(r, &variables)?;
        let center = center.unwrap_or(Labelled { value: "median".into(), expr: Expr::name("median") });
        let function = Callable::from_value(r, center.value, sym!("center"))?;
        let mut distances = Vec::new();
        for values in groups.values.iter().filter(|values| !values.is_empty()) {
            let centre =
                r.apply(&function.0, [args![values.clone()], dots.args()].concat())?.number().unwrap_or(f64::NAN);
            distances.push(Moments::of(&values.iter().map(|x| (x - centre).abs()).collect::<Vec<_>>()));
        }
        if distances.len() < 2 {
            return Err(error!("not enough groups").hint(format!("{} give only one group", groups.label)));
        }
        let statistic = means::one_way(&distances);
        let settings: String = dots.values.iter().map(|value| format!(": {}", value.to_expr())).collect();
        let columns = [
            ("Df", Value::from(vec![statistic.null.df1 as i32, statistic.null.df2 as i32])),
            ("F value", vec![statistic.value, NA_REAL].into()),
            ("Pr(>F)", vec![statistic.p_value(), NA_REAL].into()),
        ];
        Ok(Value::from(Frame::new(columns).with_row_names(["group", " "]))
            .with_class(&["anova", "data.frame"])
            .with_attr(
                "heading",
                format!("Levene's Test for Homogeneity of Variance (center = {}{settings})", center.expr),
            ))
    }

    /// Mood's rank test of the spread of two samples.
    ///
    /// Null hypothesis: the samples have the same scale.
    ///
    /// Assumes: independent samples with the same median.
    ///
    /// > mood.test(c(10, 12, 9, 11, 10.5), c(4, 15, 8, 17, 6))
    #[r("mood.test(x, y, alternative = c(\"two.sided\", \"less\", \"greater\"), ...)", generic)]
    fn mood_test(_: &mut Interp, x: Sample, y: Sample, alternative: Alternative) -> Res<Report> {
        let (a, b) = (x.present(), y.present());
        if a.len() + b.len() < 3 {
            return Err(x.too_few("not enough observations"));
        }
        let z = scale::mood(&a, &b);
        Ok(Report::of("Z", z)
            .p_value(alternative.normal_p_value(z))
            .alternative(alternative)
            .titled("Mood two-sample test of scale", x.label_with(Some(&y))))
    }

    /// The Ansari-Bradley rank test of the spread of two samples. It gives no confidence interval here.
    ///
    /// Null hypothesis: the samples have the same scale.
    ///
    /// Assumes: independent samples with the same median.
    ///
    /// > ansari.test(c(10, 12, 9, 11, 10.5), c(4, 15, 8, 17, 6))
    #[r(
        "ansari.test(x, y, alternative = c(\"two.sided\", \"less\", \"greater\"), exact = NULL, conf.int = FALSE, conf.level = 0.95, ...)",
        generic,
        ignores = "conf.level"
    )]
    fn ansari_test(_: &mut Interp, x: Sample, y: Sample, alternative: Alternative, exact: Option<bool>) -> Res<Report> {
        let (a, b) = (x.at_least(1, "x")?, y.at_least(1, "y")?);
        let (test, exact) = (AnsariBradley::new(&a, &b), exact.unwrap_or(a.len() < 50 && b.len() < 50));
        if exact && test.has_ties {
            warn("cannot compute exact p-value with ties");
        } else if exact && a.len() + b.len() > 500 {
            return Err(error!("the samples are too large for the exact test").hint("use exact = FALSE"));
        }
        Ok(Report::of("AB", test.statistic())
            .p_value(if exact && !test.has_ties {
                test.exact_p_value(alternative)
            } else {
                test.approximate_p_value(alternative)
            })
            .null_value("ratio of scales", 1.0)
            .alternative(alternative)
            .titled("Ansari-Bradley test", x.label_with(Some(&y))))
    }
);
