//! Confidence intervals for coefficients: Wald's, and by profiling the likelihood.

use super::fitted::Fitted;
use super::layout::Table;
use super::prediction::checked_level;
use super::submodels::Submodels;
use crate::library::prelude::*;
use crate::print::NumberFormat;
use crate::stats::regression::least_squares::add_combination;
use crate::stats::regression::scoring::{Model, Start};
use crate::stats::regression::tails::critical;
use crate::value::subscript::positions;

/// The rows that `parm` picks, under headings such as "2.5 %".
pub fn interval_table(names: Vec<Text>, bounds: &[[f64; 2]], level: f64, percent: &str) -> Value {
    let tails = [50.0 * (1.0 - level), 50.0 * (1.0 + level)];
    let format = NumberFormat::fit_with(&tails, 3, 0, 100);
    let heading = |side: usize| format!("{}{percent}", format.trimmed(tails[side]));
    (0..2)
        .fold(Table::new(names), |table, side| table.with(&heading(side), bounds.iter().map(|pair| pair[side])))
        .into_matrix()
}

/// The positions of the coefficients that are asked for, and their names.
pub fn chosen(parm: Option<Value>, names: &[Text]) -> Res<(Vec<usize>, Vec<Text>)> {
    let Some(parm) = parm else { return Ok(((0..names.len()).collect(), names.to_vec())) };
    let places = positions(&parm, names.len(), Some(names))?;
    let labels = if parm.is_text() { parm } else { Value::from(names).take(&places) };
    Ok((places, labels.text_elements().to_vec()))
}

fn wald(r: &mut Interp, object: &Value, parm: Option<Value>, level: f64, df: f64) -> Res {
    let (estimates, covariance) = (r.call("coef", args![object])?, r.call("vcov", args![object])?);
    let names = covariance.dimnames(0).map_or_else(|| estimates.names_or_blank(), <[Text]>::to_vec);
    let (places, names) = chosen(parm, &names)?;
    let (estimates, variances, factor) =
        (estimates.doubles()?, covariance.doubles()?, critical(checked_level(level)?, df));
    let bounds = |&at: &usize| match estimates
        .get(at)
        .and_then(|estimate| Some((estimate, variances.get(at * (estimates.len() + 1))?)))
    {
        Some((estimate, variance)) => [-1.0, 1.0].map(|side| estimate + side * factor * variance.sqrt()),
        None => [NA_REAL; 2],
    };
    Ok(interval_table(names, &places.iter().map(bounds).collect::<Vec<_>>(), level, " %"))
}

/// Where a profile, given as pairs of a coefficient and its signed root of deviance, reaches `-cutoff` and `cutoff`. It
/// is interpolated by a spline (Venables and Ripley 2002, section 8.4).
pub fn profile_bounds(r: &mut Interp, points: Vec<(f64, f64)>, cutoff: f64) -> Res<[f64; 2]> {
    let (values, roots): (Vec<f64>, Vec<f64>) = points.into_iter().unzip();
    let curve = r.call("spline", args![values, roots])?;
    let found = r.muffling("warning", |r| {
        r.call("approx", args![curve.field("y"), curve.field("x"), "xout" => [-cutoff, cutoff]])
    })?;
    Ok([0, 1].map(|side| found.field("y").item(side).number().unwrap_or(NA_REAL)))
}

/// Steps away from an estimate, in both directions, until the deviance has risen past `reach` squared.
fn profile(fit: &Fitted, data: &Submodels, place: usize, reach: f64) -> Res<Vec<(f64, f64)>> {
    let Some(family) = fit.family else { bail!("a model from glm() is needed here") };
    let (all, estimate, error) = (data.design.slices(), fit.estimates()[place], fit.standard_errors()[place]);
    let mut others: Vec<&[f64]> = fit.qr.kept().iter().map(|&at| all[at]).collect();
    let held = others.remove(place);
    let model = data.model(family, &others);
    let mut points = vec![(estimate, 0.0)];
    for side in [-1.0, 1.0] {
        let mut predictor = fit.per_row("linear.predictors")?.to_vec();
        for step in 1..10 {
            let value = estimate + side * f64::from(step) * reach / 5.0 * error;
            let mut offset = model.offset.map_or_else(|| vec![0.0; held.len()], <[f64]>::to_vec);
            add_combination(&mut offset, &[held], &[value]);
            let state = Model { offset: Some(&offset), ..model }.fit(Start::Predictor(predictor))?.state;
            let rise = (state.deviance - fit.deviance()) / fit.dispersion();
            if rise < -1e-3 {
                bail!("profiling has found a better solution, so original fit had not converged");
            }
            points.push((value, side * rise.max(0.0).sqrt()));
            if rise >= reach * reach {
                break;
            }
            predictor = state.predictor;
        }
    }
    Ok(points)
}

builtins!(
    /// Confidence intervals for the coefficients of a model. `confint.default` uses the normal distribution.
    ///
    /// > confint(lm(dist ~ speed, cars), level = 0.9); confint.default(glm(am ~ wt, binomial, mtcars))
    #[r("confint(object, parm, level = 0.95, ...)", generic)]
    fn confint(r: &mut Interp, object: Value, parm: Option<Value>, level: f64) -> Res {
        wald(r, &object, parm, level, f64::INFINITY)
    }

    /// Confidence intervals for the coefficients of a linear model, from Student's t.
    ///
    /// > confint(lm(dist ~ speed, cars), "speed")
    #[r("confint.lm(object, parm, level = 0.95, ...)")]
    fn confint_lm(r: &mut Interp, object: Value, parm: Option<Value>, level: f64) -> Res {
        wald(r, &object, parm, level, super::fitted::number_in(&object, "df.residual"))
    }

    /// Confidence intervals for the coefficients of a GLM, from the profile of its likelihood.
    ///
    /// > confint(glm(count ~ spray, poisson, InsectSprays), 1:2)
    #[r("confint.glm(object, parm, level = 0.95, trace = FALSE, test = \"LRT\", ...)")]
    fn confint_glm(r: &mut Interp, object: Fitted, parm: Option<Value>, level: f64) -> Res {
        r.message("Waiting for profiling to be done...\n")?;
        let ((places, names), data) = (chosen(parm, &object.names())?, Submodels::of(r, &object)?);
        let df = if object.has_fixed_dispersion() { f64::INFINITY } else { object.residual_df };
        let reach = critical(1.0 - (1.0 - checked_level(level)?) / 4.0, df);
        let mut bounds = Vec::new();
        for at in places {
            bounds.push(match object.qr.kept().iter().position(|&own| own == at) {
                Some(place) => {
                    profile_bounds(r, profile(&object, &data, place, reach)?, critical(level, f64::INFINITY))?
                }
                None => [NA_REAL; 2],
            });
        }
        Ok(interval_table(names, &bounds, level, " %").dropped())
    }
);
