//! Tests of proportions and rates.

use super::input::{Level, NullValue, Sample, second};
use super::report::Report;
use super::tables::warn_if_sparse;
use crate::library::prelude::*;
use crate::stats::distributions::{Binomial, Poisson};
use crate::stats::hypothesis::contingency::pearson;
use crate::stats::hypothesis::counts::{self, Proportion};
use crate::stats::hypothesis::{Alternative, ChiSquaredStatistic, Confidence};

fn whole_counts(x: &Sample, message: &str) -> Res<Vec<f64>> {
    match x.numbers.iter().find(|x| !(**x >= 0.0 && (*x - x.round()).abs() <= 1e-7)) {
        Some(odd) => Err(Error::new(message).hint(format!(
            "`{}` has {}; it must hold counts",
            x.label,
            Value::from(*odd).to_expr()
        ))),
        None => Ok(x.numbers.iter().map(|x| x.round()).collect()),
    }
}

/// Successes out of trials, or a table whose two columns are the successes and failures.
pub fn proportions(x: &Sample, n: Option<&Sample>) -> Res<(Vec<Proportion>, String)> {
    let table = x.numbers.value();
    if table.is_matrix() || table.inherits("table") && table.rank() == 1 && n.is_none() {
        if (if table.is_matrix() { table.ncol() } else { table.len() }) != 2 {
            let wanted = if table.is_matrix() { "'x' must have 2 columns" } else { "table 'x' should have 2 entries" };
            return Err(Error::new(wanted)
                .hint("they are the successes and the failures; for more categories use chisq.test()"));
        }
        let (successes, failures) = x.numbers.split_at(table.len() / 2);
        let sample = |(&successes, failures): (&f64, &f64)| Proportion { successes, trials: successes + failures };
        return Ok((successes.iter().zip(failures).map(sample).collect(), x.label.clone()));
    }
    let Some(n) = n else { bail!("argument \"n\" is missing, with no default") };
    let (successes, trials) = x.complete_pairs(n, "'x' and 'n' must have the same length")?;
    let samples = successes.into_iter().zip(trials).map(|(successes, trials)| Proportion { successes, trials });
    Ok((samples.collect(), format!("{} out of {}", x.label, n.label)))
}

fn check_proportions(samples: &[Proportion], null: Option<&[f64]>) -> Res<()> {
    match null {
        _ if samples.is_empty() => bail!("not enough data"),
        _ if samples.iter().any(|sample| sample.trials <= 0.0) => bail!("elements of 'n' must be positive"),
        _ if samples.iter().any(|sample| sample.successes < 0.0) => bail!("elements of 'x' must be nonnegative"),
        _ if samples.iter().any(|sample| sample.successes > sample.trials) => {
            Err(error!("elements of 'x' must not be greater than those of 'n'")
                .hint("`x` counts the successes and `n` all trials"))
        }
        Some(p) if p.len() != samples.len() => bail!("'p' must have the same length as 'x' and 'n'"),
        Some(p) if !p.iter().all(|&p| p > 0.0 && p < 1.0) => bail!("elements of 'p' must be in (0,1)"),
        _ => Ok(()),
    }
}

/// Yates's half count, or less where that would carry the data past the null hypothesis.
fn continuity_correction(samples: &[Proportion], null: Option<&[f64]>) -> f64 {
    match (samples, null) {
        ([only], Some([p])) => (only.successes - only.trials * p).abs().min(0.5),
        ([a, b], None) => ((a.value() - b.value()).abs() / (1.0 / a.trials + 1.0 / b.trials)).min(0.5),
        ([_, _], Some(_)) => 0.5,
        _ => 0.0,
    }
}

builtins!(
    /// The exact test of a proportion: `x` successes in `n` trials, or `x = c(successes, failures)`.
    ///
    /// Null hypothesis: the probability of success is `p`.
    ///
    /// Assumes: a fixed number of independent trials, each with the same probability.
    ///
    /// > binom.test(14, 18)
    #[r("binom.test(x, n, p = 0.5, alternative = c(\"two.sided\", \"less\", \"greater\"), conf.level = 0.95)")]
    fn binom_test(
        _: &mut Interp,
        x: Sample,
        n: Option<Sample>,
        p: Level,
        alternative: Alternative,
        conf_level: Level,
    ) -> Res<Report> {
        const BAD_N: &str = "'n' must be a positive integer >= 'x'";
        let (sample, label) = match (&whole_counts(&x, "'x' must be nonnegative and integer")?[..], &n) {
            (&[successes, failures], _) => (Proportion { successes, trials: successes + failures }, x.label),
            (&[successes], Some(n)) => match whole_counts(n, BAD_N)?[..] {
                [trials] if trials >= successes.max(1.0) => (Proportion { successes, trials }, x.label_with(Some(n))),
                _ => return Err(Error::new(BAD_N).hint("give the successes first, and then the number of trials")),
            },
            ([_], None) => bail!("argument \"n\" is missing, with no default"),
            _ => {
                return Err(error!("incorrect length of 'x'")
                    .hint("`x` is the number of successes, such as sum(outcome == \"yes\")"));
            }
        };
        Ok(Report::of("number of successes", sample.successes)
            .parameter("number of trials", sample.trials)
            .p_value(counts::exact_p_value(
                &Binomial { trials: sample.trials, p: p.0 },
                sample.trials * p.0,
                sample.successes,
                alternative,
            ))
            .interval(sample.exact_interval(Confidence { level: conf_level.0, alternative }), conf_level.0)
            .estimate("probability of success", sample.value())
            .null_value("probability of success", p.0)
            .alternative(alternative)
            .titled("Exact binomial test", label))
    }

    /// The chi-squared test of one or more proportions: `x` successes out of `n`, or a table with two columns.
    ///
    /// Null hypothesis: the proportions are all equal, or are those in `p`. For a single sample `p` is 0.5 by default.
    ///
    /// Assumes: independent trials; at least five expected successes and failures in each group. With fewer, use
    /// `binom.test` or `fisher.test`.
    ///
    /// > prop.test(c(15, 25), c(50, 50))
    #[r(
        "prop.test(x, n, p = NULL, alternative = c(\"two.sided\", \"less\", \"greater\"), conf.level = 0.95, correct = TRUE)"
    )]
    fn prop_test(
        r: &mut Interp,
        x: Sample,
        n: Option<Sample>,
        p: Option<Labelled>,
        alternative: Alternative,
        conf_level: Level,
        correct: bool,
    ) -> Res<Report> {
        let (samples, mut label) = proportions(&x, n.as_ref())?;
        let k = samples.len();
        let given = second(r, p)?;
        let null: Option<Vec<f64>> = given.as_ref().map(|p| p.numbers.to_vec()).or((k == 1).then(|| vec![0.5]));
        check_proportions(&samples, null.as_deref())?;
        if null.is_some() {
            label += &format!(
                ", null {} {}",
                if k == 1 { "probability" } else { "probabilities" },
                given.map_or("0.5".into(), |p| p.label)
            );
        }
        let alternative = if k > 2 || k == 2 && null.is_some() { Alternative::TwoSided } else { alternative };
        let confidence = Confidence { level: conf_level.0, alternative };
        let correction = if correct { continuity_correction(&samples, null.as_deref()) } else { 0.0 };
        let probabilities = null.clone().unwrap_or_else(|| vec![Proportion::pooled(&samples).value(); k]);
        let observed: Vec<f64> = samples.iter().flat_map(|own| [own.successes, own.trials - own.successes]).collect();
        let expected: Vec<f64> =
            samples.iter().zip(&probabilities).flat_map(|(own, p)| [own.trials * p, own.trials * (1.0 - p)]).collect();
        warn_if_sparse(&expected);
        let statistic = ChiSquaredStatistic {
            value: pearson(&observed, &expected, correction),
            df: k - usize::from(null.is_none()),
        };
        let (difference, interval) = match (&samples[..], &null) {
            ([only], _) => (only.value() - probabilities[0], Some(only.score_interval(correction, confidence))),
            ([a, b], None) => (a.value() - b.value(), Some(a.difference_interval(*b, correction, confidence))),
            _ => (0.0, None),
        };
        let names: Vec<String> =
            if k == 1 { vec!["p".into()] } else { (1..=k).map(|at| format!("prop {at}")).collect() };
        let subject = match null {
            _ if k == 1 => "proportions test",
            Some(_) => "test for given proportions",
            None => "test for equality of proportions",
        };
        let report = Report::of("X-squared", statistic.value)
            .parameter("df", if null.is_some() { Value::from(statistic.df) } else { Value::from(statistic.df as f64) })
            .p_value(if alternative == Alternative::TwoSided {
                statistic.p_value()
            } else {
                alternative.normal_p_value(statistic.value.sqrt().copysign(difference))
            })
            .with("estimate", samples.iter().map(|own| own.value()).collect::<Value>().with_names(&names))
            .with("null.value", null.map(|p| Value::from(p).with_names(&names)));
        Ok(match interval {
            Some(ends) => report.interval(ends, conf_level.0),
            None => report.with("conf.int", Value::Null),
        }
        .alternative(alternative)
        .titled(
            format!("{k}-sample {subject} {} continuity correction", if correction > 0.0 { "with" } else { "without" }),
            label,
        ))
    }

    /// The Cochran-Armitage test for a trend in proportions across ordered groups.
    ///
    /// Null hypothesis: the proportion neither rises nor falls with `score`.
    ///
    /// Assumes: independent trials, and groups that are not very small.
    ///
    /// > prop.trend.test(c(5, 12, 20), c(40, 40, 40))
    #[r("prop.trend.test(x, n, score = seq_along(x))")]
    fn prop_trend_test(_: &mut Interp, x: Sample, n: Sample, score: Option<Numbers>) -> Res<Report> {
        let (samples, label) = proportions(&x, Some(&n))?;
        check_proportions(&samples, None)?;
        let scores = score.map_or_else(|| (1..=samples.len()).map(|at| at as f64).collect(), |score| score.to_vec());
        if scores.len() != samples.len() {
            bail!("'score' must have the same length as 'x' and 'n'");
        }
        let listed: Vec<String> =
            scores.iter().map(|&score| crate::value::coerce::double_text(score).to_string()).collect();
        Ok(Report::chi_squared("X-squared", counts::trend(&samples, &scores), 1.0).titled(
            "Chi-squared Test for Trend in Proportions",
            format!("{label} ,\n using scores: {}", listed.join(" ")),
        ))
    }

    /// The exact test of a rate of events, or of the ratio of two rates.
    ///
    /// Null hypothesis: the rate, or the ratio of the rates, is `r`.
    ///
    /// Assumes: events that occur independently, at a steady rate over the exposure `T`.
    ///
    /// > poisson.test(10, T = 2, r = 3)
    #[r("poisson.test(x, T = 1, r = 1, alternative = c(\"two.sided\", \"less\", \"greater\"), conf.level = 0.95)")]
    fn poisson_test(
        _: &mut Interp,
        x: Sample,
        t: Sample,
        r: NullValue,
        alternative: Alternative,
        conf_level: Level,
    ) -> Res<Report> {
        let events = whole_counts(&x, "'x' must be finite, nonnegative, and integer")?;
        let (confidence, label) =
            (Confidence { level: conf_level.0, alternative }, format!("{} time base: {}", x.label, t.label));
        let (first, last) = match t.numbers[..] {
            _ if !t.numbers.iter().all(|&time| time >= 0.0) => bail!("'T' must be nonnegative"),
            _ if r.0 < 0.0 => bail!("'r' must be a single positive number"),
            [only] => (only, only),
            [first, last] if events.len() == 2 => (first, last),
            _ => bail!("'x' and 'T' have incompatible length"),
        };
        match events[..] {
            [count] => Ok(Report::of("number of events", count)
                .parameter("time base", first)
                .p_value(counts::exact_p_value(&Poisson { mean: r.0 * first }, r.0 * first, count, alternative))
                .interval(counts::poisson_interval(count, confidence).map(|end| end / first), conf_level.0)
                .estimate("event rate", count / first)
                .null_value("event rate", r.0)
                .alternative(alternative)
                .titled("Exact Poisson test", label)),
            [successes, others] => {
                let (trials, p) = (successes + others, r.0 * first / (r.0 * first + last));
                let ratios =
                    Proportion { successes, trials }.exact_interval(confidence).map(|p| p / (1.0 - p) * last / first);
                Ok(Report::of("count1", successes)
                    .parameter("expected count1", trials * r.0 * first / (first + r.0 * last))
                    .p_value(counts::exact_p_value(&Binomial { trials, p }, trials * p, successes, alternative))
                    .interval(ratios, conf_level.0)
                    .estimate("rate ratio", (successes / first) / (others / last))
                    .null_value("rate ratio", r.0)
                    .alternative(alternative)
                    .titled("Comparison of Poisson rates", label))
            }
            [] => bail!("not enough data"),
            _ => {
                Err(error!("the case k > 2 is unimplemented").hint("compare several rates with glm(family = poisson)"))
            }
        }
    }
);
