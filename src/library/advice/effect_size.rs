//! How large an effect is, apart from whether it is significant.

use super::samples::{is_t_test, samples_of};
use crate::library::models::comparison::term_sources;
use crate::library::models::fitted::{Fitted, numbers_in};
use crate::library::models::layout::Table;
use crate::library::models::prediction::checked_level;
use crate::library::models::strata::each_stratum;
use crate::library::prelude::*;
use crate::stats::hypothesis::contingency::pearson;
use crate::stats::moments::Moments;
use crate::stats::regression::link::Link;
use crate::stats::regression::tails::critical;

fn standardized_difference(r: &mut Interp, test: &Value) -> Res {
    let samples: Vec<Moments> = samples_of(r, test)?.iter().map(|sample| Moments::of(sample)).collect();
    let df: f64 = samples.iter().map(|own| own.count as f64 - 1.0).sum();
    let squares: f64 =
        samples.iter().filter(|own| own.count > 1).map(|own| own.variance * (own.count as f64 - 1.0)).sum();
    let difference = samples[0].mean
        - samples.get(1).map_or(0.0, |other| other.mean)
        - test.field("null.value").number().unwrap_or(0.0);
    Ok(Value::named_numbers([("Cohen's d", difference / (squares / df).sqrt())]))
}

fn shares_of_variance(r: &mut Interp, strata: &[Fitted]) -> Res {
    let mut rows = Vec::new();
    for fit in strata {
        rows.extend(term_sources(r, fit)?.into_iter().map(|source| (source, fit.squares())));
    }
    let total = rows.iter().map(|row| row.0.squares).chain(strata.iter().map(Fitted::squares)).sum::<f64>();
    let table = Table::new(crate::value::frame::make_unique(&texts(rows.iter().map(|row| &row.0.label)), "."))
        .with("eta.squared", rows.iter().map(|row| row.0.squares / total))
        .with("partial.eta.squared", rows.iter().map(|(source, error)| source.squares / (source.squares + error)));
    Ok(table.into_frame().into())
}

fn ratios(fit: &Fitted, link: Link, level: f64) -> Res {
    let name = match link {
        Link::Logit => "odds.ratio",
        Link::Log => "rate.ratio",
        Link::Cloglog => "hazard.ratio",
        _ => {
            return Err(error!("the coefficients of the {} link are not ratios", link.word())
                .hint("fit the logit link for odds ratios, or compare predict(fit, type = \"response\")"));
        }
    };
    let factor =
        critical(checked_level(level)?, if fit.has_fixed_dispersion() { f64::INFINITY } else { fit.residual_df });
    let (names, estimates, errors) = (fit.kept_names(), fit.estimates(), fit.standard_errors());
    let slopes = || (0..names.len()).filter(|&at| names[at] != "(Intercept)");
    let column = |side: f64| slopes().map(|at| (estimates[at] + side * factor * errors[at]).exp()).collect::<Vec<_>>();
    Ok(Table::new(slopes().map(|at| &names[at]))
        .with(name, column(0.0))
        .with("lower", column(-1.0))
        .with("upper", column(1.0))
        .into_frame()
        .into())
}

fn association(test: &Value) -> Res {
    let (observed, expected) = (numbers_in(test, "observed")?, numbers_in(test, "expected")?);
    let per_count = pearson(&observed, &expected, 0.0) / observed.iter().sum::<f64>();
    Ok(Value::named_numbers([match observed.value().matrix_dim() {
        Some((rows, columns)) => ("Cramer's V", (per_count / (rows.min(columns) as f64 - 1.0)).sqrt()),
        None => ("Cohen's w", per_count.sqrt()),
    }]))
}

builtins!(
    /// The size of the effect that a test or a model found.
    ///
    /// A t-test gives Cohen's d, on the pooled standard deviation or that of the differences. An `aov` or `lm` gives eta
    /// squared and partial eta squared, from the sequential sums of squares. A GLM gives odds, rate or hazard ratios
    /// with Wald's intervals. A chi-squared test gives Cramer's V, without continuity correction, or Cohen's w.
    ///
    /// > effect.size(t.test(len ~ supp, ToothGrowth))
    /// Cohen's d
    /// 0.4945201
    #[r("effect.size(x, level = 0.95)")]
    fn effect_size(r: &mut Interp, x: Value, level: f64) -> Res {
        match x.field("estimate") {
            _ if is_t_test(&x) => standardized_difference(r, &x),
            _ if x.inherits("htest") && x.find_field("expected").is_some() => association(&x),
            estimate
                if x.inherits("htest")
                    && estimate.names().is_some_and(|names| {
                        names.len() == 1 && ["odds ratio", "cor", "rho", "tau"].contains(&&*names[0])
                    }) =>
            {
                Ok(estimate)
            }
            _ if x.inherits("aovlist") => shares_of_variance(
                r,
                &each_stratum(&x).map(|entry| Fitted::of(entry.1.clone())).collect::<Res<Vec<_>>>()?,
            ),
            _ if x.inherits("lm") => match Fitted::of(x)? {
                fit if let Some(family) = fit.family => ratios(&fit, family.link, level),
                fit => shares_of_variance(r, &[fit]),
            },
            _ => Err(error!("no effect size is defined for this object")
                .hint("give the result of t.test, chisq.test, fisher.test, cor.test, aov, lm or glm")),
        }
    }
);
