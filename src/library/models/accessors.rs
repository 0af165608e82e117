//! Taking the parts of a fitted model: coefficients, residuals, likelihood.

use super::fitted::{Fitted, by_response, number_in, padded};
use crate::library::matrices::algebra::labelled;
use crate::library::matrices::decompositions::TRIANGLE_ONLY;
use crate::library::prelude::*;
use crate::print::{format_number, format_numbers};
use crate::stats::kernels::exact_dot;
use crate::stats::linear_algebra::Matrix;
use crate::stats::linear_algebra::qr::Aliasing;
use crate::stats::regression::least_squares::Problem;
use crate::value::index::dollar;

choices!(
    pub enum Residual {
        Deviance = "deviance",
        Pearson = "pearson",
        Working = "working",
        Response = "response",
        Partial = "partial",
    }
);
choices!(
    enum Weights {
        Prior = "prior",
        Working = "working",
    }
);

pub fn residuals_of(fit: &Fitted, kind: Residual) -> Res<Vec<f64>> {
    let Some(family) = fit.family.filter(|_| !matches!(kind, Residual::Working | Residual::Partial)) else {
        let weighted = matches!(kind, Residual::Deviance | Residual::Pearson);
        return Ok(fit
            .residuals
            .iter()
            .zip(fit.all_weights())
            .map(|(&e, weight)| if weighted { e * weight.sqrt() } else { e })
            .collect());
    };
    let (y, means, weights) = (fit.per_row("y")?, fit.per_row("fitted.values")?, fit.per_row("prior.weights")?);
    let residual = |((&y, &mean), weight): ((&f64, &f64), &f64)| match kind {
        Residual::Deviance if fit.residual_df == 0.0 => 0.0,
        Residual::Deviance => (weight * family.errors.deviance(y, mean)).max(0.0).sqrt().copysign(y - mean),
        Residual::Pearson => (y - mean) * (weight / family.errors.variance(mean)).sqrt(),
        _ => y - mean,
    };
    Ok(y.iter().zip(means.iter()).zip(weights.iter()).map(residual).collect())
}

/// The maximum of a normal likelihood, from the weighted sum of squares.
pub fn normal_log_likelihood(squares: f64, weights: &[f64]) -> f64 {
    let used = || weights.iter().filter(|&&weight| weight > 0.0);
    let count = used().count() as f64;
    (used().map(|weight| weight.ln()).sum::<f64>() - count * ((std::f64::consts::TAU * squares / count).ln() + 1.0))
        / 2.0
}

pub fn log_likelihood_value(value: f64, parameters: f64, count: f64) -> Value {
    Value::from(value).with_attr("nobs", count as usize).with_attr("df", parameters).with_class(&["logLik"])
}

/// The number of coefficients and the criterion that stepwise selection compares.
pub fn selection_criterion(fit: &Fitted, scale: f64, k: f64) -> f64 {
    let (rank, count) = (fit.qr.rank as f64, fit.residuals.len() as f64);
    match fit.family {
        Some(_) => number_in(&fit.value, "aic") + (k - 2.0) * rank,
        None if scale > 0.0 => fit.squares() / scale - count + k * rank,
        None => count * (fit.squares() / count).ln() + k * rank,
    }
}

fn for_each_response(object: &Value, number: impl Fn(&Fitted) -> f64) -> Res {
    let fits = by_response(object)?;
    let values: Value = fits.iter().map(|entry| number(&entry.1)).collect();
    Ok(values.with_attr("names", object.field("coefficients").dimnames(1)))
}

/// The model's own decomposition, or a new one if it was too large to keep.
fn whole_qr(r: &mut Interp, fit: &Fitted) -> Res {
    if fit.field("qr").attr(TRIANGLE_ONLY).is_none() {
        return Ok(fit.field("qr"));
    }
    let design = fit.design(r)?;
    let problem = Problem { columns: &design.slices(), response: &fit.residuals, weights: fit.weights.as_deref() };
    Ok(super::linear::qr_value(
        problem.decompose(Aliasing::Rounding),
        &design,
        &fit.residuals.value().names().into(),
        1e-7,
    ))
}

builtins!(
    /// The coefficients of a model; for a summary, their table.
    ///
    /// > coef(lm(dist ~ speed, cars))
    #[r("coef(object, complete = TRUE, ...)", generic)]
    fn coef(_: &mut Interp, object: Value, complete: Option<bool>) -> Res {
        let all = dollar(&object, "coefficients")?;
        let complete = complete.unwrap_or(!object.inherits("aov")) || all.is_matrix() || !all.has_na();
        Ok(if complete { all } else { all.pick(&all.present_positions()) })
    }

    /// Other names for `coef`, `fitted` and `residuals`.
    ///
    /// > fit <- lm(dist ~ speed, cars[1:4, ]); coefficients(fit); fitted.values(fit); resid(fit)
    #[r("coefficients(object, ...)", with = "coef")]
    #[r("fitted.values(object, ...)", with = "fitted")]
    #[r("resid(object, ...)", with = "residuals")]
    #[r("residuals.lm(object, ...)", with = "residuals.default")]
    #[r("residuals.glm(object, ...)", with = "residuals.default")]
    fn synonym(r: &mut Interp, generic: &str, object: Value, dots: LazyDots) -> Res {
        r.call(generic, dots.after(args![object]))
    }

    /// The fitted values of a model.
    ///
    /// > fitted(lm(dist ~ speed, cars[1:4, ]))
    #[r("fitted(object, ...)", generic)]
    fn fitted(_: &mut Interp, object: Value) -> Res {
        padded(&object, dollar(&object, "fitted")?)
    }

    /// The residuals of a model. For a GLM they are deviance residuals, unless `type` says otherwise.
    ///
    /// - `type`: "deviance", "pearson", "working", "response" or "partial".
    ///
    /// > head(residuals(glm(am ~ wt, binomial, mtcars), type = "pearson"), 3)
    #[r("residuals(object, type, ...)", generic)]
    fn residuals(r: &mut Interp, object: Value, type_: Option<Residual>) -> Res {
        let Some(kind) =
            type_.or(object.inherits("glm").then_some(Residual::Deviance)).filter(|_| object.inherits("lm"))
        else {
            return padded(&object, dollar(&object, "residuals")?);
        };
        let fit = Fitted::of(object)?;
        let residuals = padded(&fit.value, fit.by_row(residuals_of(&fit, kind)?))?;
        if kind != Residual::Partial {
            return Ok(residuals);
        }
        let terms = r.call("predict", args![&fit.value, "type" => "terms"])?;
        r.call("+", args![terms, residuals.bare()])
    }

    /// The residuals of a model times the square roots of the weights.
    ///
    /// > weighted.residuals(lm(dist ~ speed, cars[1:4, ], weights = 1:4))
    #[r("weighted.residuals(obj, drop0 = TRUE)")]
    fn weighted_residuals(_: &mut Interp, obj: Fitted) -> Res {
        let used: Vec<usize> =
            obj.all_weights().iter().enumerate().filter(|entry| *entry.1 > 0.0).map(|entry| entry.0).collect();
        Ok(obj.by_row(residuals_of(&obj, Residual::Deviance)?).pick(&used))
    }

    /// The weights of a model.
    ///
    /// > weights(lm(dist ~ speed, cars[1:4, ], weights = 1:4))
    #[r("weights(object, type = c(\"prior\", \"working\"), ...)", generic)]
    fn weights(_: &mut Interp, object: Value, type_: Weights) -> Res {
        padded(
            &object,
            object.field(if object.inherits("glm") && type_ == Weights::Prior { "prior.weights" } else { "weights" }),
        )
    }

    /// The deviance of a model; for a linear one, the residual sum of squares.
    ///
    /// > deviance(lm(dist ~ speed, cars))
    #[r("deviance(object, ...)", generic)]
    fn deviance(_: &mut Interp, object: Value) -> Res {
        if object.inherits("lm") { for_each_response(&object, Fitted::deviance) } else { dollar(&object, "deviance") }
    }

    /// The residual degrees of freedom of a model.
    ///
    /// > df.residual(lm(dist ~ speed, cars))
    #[r("df.residual(object, ...)", generic)]
    fn df_residual(_: &mut Interp, object: Value) -> Res {
        dollar(&object, "df.residual")
    }

    /// The residual standard deviation of a model.
    ///
    /// > sigma(lm(dist ~ speed, cars))
    #[r("sigma(object, ...)", generic)]
    fn sigma(r: &mut Interp, object: Value) -> Res {
        let parts = args![r.call("deviance", args![&object])?, r.call("df.residual", args![&object])?];
        let variance = r.call("/", parts)?;
        r.call("sqrt", args![variance])
    }

    /// The number of observations that a model used.
    ///
    /// > nobs(lm(Ozone ~ Wind, airquality))
    #[r("nobs(object, ...)", generic)]
    fn nobs(_: &mut Interp, object: Value) -> Res {
        match object.attr("nobs").or(object.find_field("nobs")) {
            Some(count) => Ok(count.clone()),
            None => Ok((by_response(&object)?.first().map_or(0.0, |entry| entry.1.count()) as usize).into()),
        }
    }

    /// The covariance matrix of a model's coefficients.
    ///
    /// > vcov(lm(dist ~ speed, cars))
    #[r("vcov(object, complete = TRUE, ...)", generic)]
    fn vcov(_: &mut Interp, object: Value, complete: Option<bool>) -> Res {
        if let Some(unscaled) = object.find_field("cov.unscaled") {
            let scale =
                object.find_field("dispersion").and_then(Value::number).unwrap_or(number_in(&object, "sigma").powi(2));
            return Ok(unscaled.doubles()?.iter().map(|x| x * scale).collect::<Value>().with_shape_of(unscaled));
        }
        let fits = by_response(&object)?;
        let Some((_, fit)) = fits.first() else { bail!("the model has no response") };
        if fits.len() > 1 {
            let products =
                Matrix::from_fn(fits.len(), fits.len(), |a, b| exact_dot(&fits[a].1.residuals, &fits[b].1.residuals));
            let names: Value = fits
                .iter()
                .flat_map(|(response, fit)| fit.kept_names().into_iter().map(move |name| format!("{response}:{name}")))
                .collect();
            return Ok(labelled((products / fit.residual_df).kronecker(&fit.qr.unscaled_covariance()), &names, &names));
        }
        let covariance = fit.covariance();
        if !complete.unwrap_or(!object.inherits("aov")) {
            return Ok(labelled(covariance, fit.kept_names(), fit.kept_names()));
        }
        let (size, place) = (fit.coefficients.len(), |at: usize| fit.qr.kept().iter().position(|&own| own == at));
        let all = Matrix::from_fn(size, size, |a, b| place(a).zip(place(b)).map_or(NA_REAL, |at| covariance[at]));
        Ok(labelled(all, fit.names(), fit.names()))
    }

    /// The log-likelihood of a model, with its number of parameters.
    ///
    /// > logLik(lm(dist ~ speed, cars))
    #[r("logLik(object, REML = FALSE, ...)", generic)]
    fn log_likelihood(_: &mut Interp, object: Value) -> Res {
        if object.inherits("logLik") {
            return Ok(object);
        }
        let fit = Fitted::of(object)?;
        let parameters = fit.qr.rank as f64
            + f64::from(fit.family.is_none_or(|family| !family.has_fixed_dispersion() && !family.quasi));
        let value = match fit.family {
            Some(_) => parameters - number_in(&fit.value, "aic") / 2.0,
            None => normal_log_likelihood(fit.squares(), &fit.all_weights()),
        };
        Ok(log_likelihood_value(value, parameters, fit.count()))
    }

    /// Prints a log-likelihood.
    ///
    /// > print(logLik(lm(dist ~ speed, cars)), digits = 4)
    #[r("print.logLik(x, digits = getOption(\"digits\"), ...)")]
    fn print_log_likelihood(r: &mut Interp, x: Value, digits: Option<f64>) -> Res<Invisible> {
        let values = format_numbers(&x.doubles()?, super::layout::result_digits(digits, 0)?).join(", ");
        say!(
            r,
            "'log Lik.' {values} (df={})\n",
            format_number(x.attr("df").and_then(Value::number).unwrap_or(NA_REAL), 7)
        );
        Ok(Invisible(x))
    }

    /// Akaike's and Schwarz's criteria: the lower, the better. Several models give a table.
    ///
    /// > a <- lm(mpg ~ wt, mtcars); b <- lm(mpg ~ wt + hp, mtcars); AIC(a, b); BIC(a)
    #[r("AIC(object, ..., k = 2)")]
    #[r("BIC(object, ..., k = NULL)")]
    fn criterion(r: &mut Interp, object: Labelled, dots: LazyDots, k: Value) -> Res {
        let (mut dfs, mut values, mut counts, mut labels) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for arg in dots.after(vec![object.arg()]) {
            let model = r.force(&arg.binding)?;
            let likelihood = r.call("logLik", args![model])?;
            let [df, count] =
                ["df", "nobs"].map(|name| likelihood.attr(name).and_then(Value::number).unwrap_or(NA_REAL));
            values.push(k.number().unwrap_or(count.ln()) * df - 2.0 * likelihood.number().unwrap_or(NA_REAL));
            dfs.push(df);
            counts.push(count);
            labels.push(Text::from(arg.binding.expr().label()));
        }
        if counts.iter().any(|&count| count != counts[0]) && values.len() > 1 {
            warn("models are not all fitted to the same number of observations");
        }
        let name = if k.is_null() { "BIC" } else { "AIC" };
        let labels = crate::value::frame::make_unique(&labels, ".");
        Ok(if values.len() == 1 {
            values.into()
        } else {
            Frame::new([("df", dfs.into()), (name, values.into())]).with_row_names(labels).into()
        })
    }

    /// The number of coefficients of a model and its AIC up to a constant, as `step` shows it.
    ///
    /// > extractAIC(lm(dist ~ speed, cars))
    #[r("extractAIC(fit, scale = 0, k = 2, ...)", generic)]
    fn extract_aic(_: &mut Interp, fit: Fitted, scale: f64, k: f64) -> Vec<f64> {
        vec![fit.qr.rank as f64, selection_criterion(&fit, scale, k)]
    }

    /// The QR decomposition of a model's design matrix.
    ///
    /// > qr(lm(dist ~ speed, cars))$rank
    #[r("qr.lm(x, ...)")]
    fn model_qr(r: &mut Interp, x: Fitted) -> Res {
        whole_qr(r, &x)
    }

    /// The response in the orthogonal basis of a model, whose squares make up the analysis of variance.
    ///
    /// > effects(lm(dist ~ speed, cars))[1:2]
    #[r("effects(object, set.sign = FALSE, ...)", generic)]
    fn effects(r: &mut Interp, object: Fitted) -> Res {
        let mut effects = object.field("effects");
        if object.field("qr").attr(TRIANGLE_ONLY).is_some() {
            let parts = args![whole_qr(r, &object)?, r.call("model.response", args![object.field("model")])?];
            effects = r.call("qr.qty", parts)?.bare();
        }
        Ok(effects.with_attr("assign", object.field("assign")).with_class(&["coef"]))
    }

    /// The names of a model's coefficients, and of its observations.
    ///
    /// > fit <- lm(mpg ~ wt, mtcars[1:3, ]); variable.names(fit); case.names(fit)
    #[r("variable.names(object, ...)", with = "coefficients")]
    #[r("case.names(object, ...)", with = "residuals")]
    fn names_in(_: &mut Interp, field: &str, object: Fitted) -> Value {
        object.field(field).names().into()
    }

    /// The call that made a model.
    ///
    /// > getCall(lm(dist ~ speed, cars))
    #[r("getCall(x, ...)")]
    fn call_of(_: &mut Interp, x: Value) -> Value {
        x.find_field("call").or(x.attr("call")).into()
    }
);
