//! Fitting generalized linear models.

use super::family::{family_object, family_of};
use super::formulas::{extras, request};
use super::linear::{
    check_columns, checked_weights, effect_names, formula_and_data, keep_data, predictor_levels, qr_value,
    required_response,
};
use crate::formula::NaAction;
use crate::formula::design::Design;
use crate::formula::frame::{FrameRequest, ModelFrame};
use crate::library::matrices::algebra::labelled;
use crate::library::prelude::*;
use crate::stats::regression::family::{Errors, Family};
use crate::stats::regression::scoring::{Control, Model, Scored, Start};

/// The response as the family takes it: for a binomial, proportions.
struct Response {
    values: Vec<f64>,
    weights: Vec<f64>,
    /// The binomial sizes, where they are not the weights.
    trials: Option<Vec<f64>>,
}

fn is_fractional(count: f64) -> bool {
    (count - count.round()).abs() > 1e-3
}

fn binomial_response(given: &Value, name: &str, mut weights: Vec<f64>, quasi: bool) -> Res<Response> {
    let numbers = match given.is_factor() {
        true => given.integers()?.iter().map(|&code| f64::from(code != 1)).collect(),
        false if given.is_text() => {
            return Err(error!("y values must be 0 <= y <= 1").hint(format!("`{name}` is text; use factor({name})")));
        }
        false => given.doubles()?.into_owned(),
    };
    if given.levels().len() > 2 {
        note(format!(
            "`{name}` has {} levels: the first counts as failure and all the others as success",
            given.levels().len()
        ));
    }
    match given.ncol() {
        1 => {
            if let Some(outside) =
                numbers.iter().zip(&weights).find(|(y, weight)| **weight > 0.0 && !(0.0..=1.0).contains(*y))
            {
                return Err(error!("y values must be 0 <= y <= 1").hint(format!(
                    "`{name}` has the value {}; for counts, write cbind(successes, failures)",
                    outside.0
                )));
            }
            if !quasi && numbers.iter().zip(&weights).any(|(y, weight)| is_fractional(y * weight)) {
                warn("non-integer #successes in a binomial glm!");
            }
            Ok(Response {
                values: numbers.iter().zip(&weights).map(|(&y, &weight)| if weight > 0.0 { y } else { 0.0 }).collect(),
                weights,
                trials: None,
            })
        }
        2 => {
            if numbers.iter().any(|&count| count < 0.0) {
                return Err(error!("y values must be 0 <= y <= 1").hint(format!("`{name}` has a negative count")));
            }
            if !quasi && numbers.iter().copied().any(is_fractional) {
                warn("non-integer counts in a binomial glm!");
            }
            let (successes, failures) = numbers.split_at(weights.len());
            let trials: Vec<f64> = successes.iter().zip(failures).map(|(a, b)| a + b).collect();
            weights.iter_mut().zip(&trials).for_each(|(weight, size)| *weight *= size);
            let values = successes
                .iter()
                .zip(&trials)
                .map(|(count, &size)| if size > 0.0 { count / size } else { 0.0 })
                .collect();
            Ok(Response { values, weights, trials: Some(trials).filter(|sizes| sizes.iter().any(|&size| size > 1.0)) })
        }
        _ => bail!(
            "for the 'binomial' family, y must be a vector of 0 and 1's\nor a 2 column matrix where col 1 is no. successes and col 2 is no. failures"
        ),
    }
}

fn response(model: &ModelFrame, family: Family) -> Res<Response> {
    let (given, name) = (required_response(model)?, &model.frame.names[0]);
    let weights =
        checked_weights(model.extra("weights"))?.map_or_else(|| vec![1.0; given.nrow()], |weights| weights.to_vec());
    if family.errors == Errors::Binomial {
        return binomial_response(given, name, weights, family.quasi);
    }
    if given.is_factor() || given.ncol() != 1 {
        return Err(error!("'{name}' must be a numeric vector for this family")
            .hint("for a response with two outcomes, give family = binomial"));
    }
    let values = Numbers::new(given.clone(), name)?.to_vec();
    let least = values.iter().copied().fold(f64::INFINITY, f64::min);
    let refusal = match family.errors {
        _ if !crate::stats::kernels::all_finite(&values) => "NA/NaN/Inf in 'y'",
        Errors::Poisson if least < 0.0 => "negative values not allowed for the 'Poisson' family",
        Errors::Gamma if least <= 0.0 => "non-positive values not allowed for the 'Gamma' family",
        Errors::InverseGaussian if least <= 0.0 => "positive values only are allowed for the 'inverse.gaussian' family",
        _ => {
            if let Some(odd) =
                values.iter().find(|&&y| family.errors == Errors::Poisson && !family.quasi && is_fractional(y))
            {
                warn(format!("non-integer x = {odd:.6}"));
            }
            return Ok(Response { values, weights, trials: None });
        }
    };
    Err(Error::new(refusal).hint(format!("the least value of `{name}` is {least}")))
}

pub fn control_of(list: &Value) -> Control {
    let setting = |name: &str| list.find_field(name).and_then(Value::number);
    Control {
        epsilon: setting("epsilon").unwrap_or(Control::DEFAULT.epsilon),
        max_iterations: setting("maxit").map_or(Control::DEFAULT.max_iterations, |count| count as usize),
    }
}

pub fn warn_of_trouble(fit: &Scored, family: Family) {
    if !fit.converged {
        warn("glm.fit: algorithm did not converge");
    }
    if fit.at_boundary {
        warn("glm.fit: algorithm stopped at boundary value");
    }
    let tiny = |x: f64| x < 10.0 * f64::EPSILON;
    match family.errors {
        Errors::Binomial if !family.quasi && fit.state.means.iter().any(|&p| tiny(p) || tiny(1.0 - p)) => {
            warn("glm.fit: fitted probabilities numerically 0 or 1 occurred")
        }
        Errors::Poisson if !family.quasi && fit.state.means.iter().copied().any(tiny) => {
            warn("glm.fit: fitted rates numerically 0 occurred")
        }
        _ => {}
    }
}

/// The predictor that tells the two outcomes apart without error, which sends its coefficient to infinity; or all of
/// them, if only together they do.
pub fn separating_predictor(model: &ModelFrame, y: &[f64], means: &[f64]) -> Res<Option<String>> {
    if !means.iter().any(|&p| p.min(1.0 - p) < 1e-6) {
        return Ok(None);
    }
    for (name, column) in
        model.frame.entries().take(model.terms.variables.len()).skip(1).filter(|entry| entry.1.ncol() == 1)
    {
        let separates = match crate::formula::design::as_categories(column)? {
            Some(factor) => factor
                .members()
                .iter()
                .any(|rows| [0.0, 1.0].iter().any(|&pure| rows.iter().all(|&row| y[row] == pure))),
            None => {
                let x = column.doubles()?;
                let span = |absent: f64| {
                    x.iter()
                        .zip(y)
                        .filter(|pair| *pair.1 != absent)
                        .fold((f64::MAX, f64::MIN), |(low, high), (&x, _)| (low.min(x), high.max(x)))
                };
                span(0.0).0 >= span(1.0).1 || span(1.0).0 >= span(0.0).1
            }
        };
        if separates {
            return Ok(Some(name.to_string()));
        }
    }
    Ok(y.iter().zip(means).all(|(y, p)| (y - p).abs() < 1e-4).then(|| model.terms.labels().join(" + ")))
}

builtins!(
    /// Fits a generalized linear model, such as a logistic, probit or Poisson regression.
    ///
    /// Assumes: independent observations from the family; a mean whose link is linear in the terms; a sample large
    /// enough for the normal and chi-squared approximations. `assumptions(fit)` checks them.
    ///
    /// - `formula`: for a binomial, the response is 0 or 1, logical, a factor whose first level is failure,
    ///   `cbind(successes, failures)`, or a proportion with the sizes as `weights`.
    /// - `family`: `binomial`, `binomial(link = "probit")`, `poisson` and so on.
    ///
    /// > glm(am ~ wt, family = binomial, data = mtcars)
    #[r(
        "glm(formula, family = gaussian, data, weights, subset, na.action, start = NULL, etastart, mustart, offset, \
         control = list(), model = TRUE, method = \"glm.fit\", x = FALSE, y = TRUE, singular.ok = TRUE, contrasts = NULL, \
         epsilon, maxit, trace = FALSE, ...)",
        ignores = "model y"
    )]
    fn glm(
        r: &mut Interp,
        formula: Value,
        family: Value,
        data: Option<Value>,
        weights: Option<Lazy>,
        subset: Option<Lazy>,
        na_action: Option<NaAction>,
        start: Option<Vec<f64>>,
        etastart: Option<Lazy>,
        mustart: Option<Lazy>,
        offset: Option<Lazy>,
        control: Value,
        x: bool,
        contrasts: Value,
        epsilon: Option<f64>,
        maxit: Option<usize>,
    ) -> Res {
        let family_value = family_object(r, family)?;
        let family = family_of(&family_value)?;
        let (formula, data) = formula_and_data(r, formula, data)?;
        let mut extras = extras(weights, offset);
        extras.extend(
            [("etastart", etastart), ("mustart", mustart)].into_iter().filter_map(|(name, given)| Some((name, given?))),
        );
        let request = FrameRequest { extras, ..request(r, data.clone(), subset, na_action)? };
        let model = ModelFrame::build(r, &formula, &request)?;
        let (response, design, offset) =
            (response(&model, family)?, Design::new(r, &model, &contrasts)?, model.offset()?);
        check_columns(&design)?;
        let listed = control_of(&control);
        let control = Control {
            epsilon: epsilon.unwrap_or(listed.epsilon),
            max_iterations: maxit.unwrap_or(listed.max_iterations),
        };
        let start = match (model.extra("etastart"), start, model.extra("mustart")) {
            (Some(predictor), _, _) => Start::Predictor(predictor.doubles()?[..design.rows].to_vec()),
            (_, Some(given), _) if given.len() != design.names.len() => {
                bail!(
                    "length of 'start' should equal {} and correspond to initial coefs for {}",
                    design.names.len(),
                    Value::from(&design.names[..]).to_expr()
                )
            }
            (_, Some(given), _) => Start::Coefficients(given),
            (_, _, Some(means)) => Start::Predictor(
                means.doubles()?.iter().take(design.rows).map(|&mean| family.link.apply(mean)).collect(),
            ),
            _ => Start::Observed,
        };
        let Response { values, weights, trials } = response;
        let problem = Model {
            columns: &design.slices(),
            response: &values,
            weights: &weights,
            offset: offset.as_deref(),
            family,
            control,
        };
        let (fit, null_deviance) = (problem.fit(start)?, problem.null_deviance(model.terms.intercept)?);
        warn_of_trouble(&fit, family);
        if family.errors == Errors::Binomial
            && let Some(name) = separating_predictor(&model, &values, &fit.state.means)?
        {
            note(format!(
                "the data are separated: `{name}` predicts some outcomes perfectly, so some estimates are infinite and their standard errors and p-values mean nothing"
            ));
        }
        let Scored { step, state, .. } = fit;
        let (rank, used) = (step.qr.rank, weights.iter().filter(|&&weight| weight > 0.0).count());
        let criterion =
            family.criterion(&values, trials.as_ref().unwrap_or(&weights), &state.means, &weights, state.deviance);
        let (names, frame) = (model.frame.rows.names(), model.to_value());
        let by_row = |x: Vec<f64>| Value::from(x).with_attr("names", &names);
        let estimates: Vec<f64> = step.qr.kept().iter().map(|&at| fit.coefficients[at]).collect();
        let pivoted = Value::from(&design.names[..]).take(&step.qr.pivot);
        let mut result = list![
            "coefficients" => Value::from(step.qr.unpivoted(&estimates, NA_REAL)).with_names(&design.names),
            "residuals" => by_row(state.working_residuals(&values)),
            "fitted.values" => by_row(state.means),
            "effects" => Value::from(&step.effects[..]).with_attr("names", effect_names(&step.qr, &design, step.effects.len())),
            "R" => labelled(step.qr.triangle(pivoted.len().min(used)), pivoted.slice(0..pivoted.len().min(used)), &pivoted),
            "rank" => rank,
            "qr" => qr_value(step.qr, &design, &names, control.tolerance()),
            "family" => family_value,
            "linear.predictors" => by_row(state.predictor),
            "deviance" => state.deviance,
            "aic" => criterion.map_or(NA_REAL, |criterion| criterion + 2.0 * rank as f64),
            "null.deviance" => null_deviance,
            "iter" => fit.iterations,
            "weights" => by_row(fit.working_weights),
            "prior.weights" => by_row(weights),
            "df.residual" => used - rank,
            "df.null" => used.saturating_sub(usize::from(model.terms.intercept)),
            "y" => by_row(values),
            "converged" => fit.converged,
            "boundary" => fit.at_boundary,
            "model" => &frame,
        ];
        if !model.omitted.is_null() {
            result.set_field("na.action", &model.omitted);
        }
        let source = data.unwrap_or_else(|| formula.env.clone().into());
        for (name, value) in [
            ("call", r.matched_call()?.into()),
            ("formula", formula.into()),
            ("terms", frame.attr("terms").into()),
            ("data", source),
            ("offset", offset.into()),
            ("control", glm_control(r, control.epsilon, control.max_iterations as f64)?),
            ("method", "glm.fit".into()),
            ("contrasts", design.contrasts),
            ("xlevels", predictor_levels(&model)?),
        ] {
            result.set_field(name, value);
        }
        result.set_attr("class", ["glm", "lm"]);
        keep_data(r, &mut result, x, false).map(|()| result)
    }

    /// When the fitting of a GLM stops: at a relative change of deviance below `epsilon`, or after `maxit` steps.
    ///
    /// > glm(am ~ wt, binomial, mtcars, control = glm.control(epsilon = 0.01))$iter
    #[r("glm.control(epsilon = 1e-08, maxit = 25, trace = FALSE)")]
    fn glm_control(_: &mut Interp, epsilon: f64, maxit: f64) -> Res {
        if epsilon <= 0.0 || maxit <= 0.0 {
            bail!("'epsilon' and 'maxit' must be > 0");
        }
        Ok(list!["epsilon" => epsilon, "maxit" => maxit, "trace" => false])
    }
);
