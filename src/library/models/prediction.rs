//! Predictions from linear and generalized linear models, with standard errors and bands.

use super::fitted::{Fitted, by_response, padded};
use crate::formula::NaAction;
use crate::formula::design::Design;
use crate::formula::frame::ModelFrame;
use crate::library::prelude::*;
use crate::stats::moments::mean;
use crate::stats::random::Generator;
use crate::stats::regression::influence::unscaled_variances;
use crate::stats::regression::least_squares::add_combination;
use crate::stats::regression::tails::critical;

choices!(
    enum Band {
        None = "none",
        Confidence = "confidence",
        Prediction = "prediction",
    }
);
choices!(
    enum LinearScale {
        Response = "response",
        Terms = "terms",
    }
);
choices!(
    enum Scale {
        Link = "link",
        Response = "response",
        Terms = "terms",
    }
);

/// The rows to predict for: new ones, or those that were fitted.
struct Targets<'a> {
    fit: &'a Fitted,
    model: ModelFrame,
    design: Design,
    are_new: bool,
}

impl<'a> Targets<'a> {
    fn new(r: &mut Interp, fit: &'a Fitted, newdata: Option<&Value>, na_action: NaAction) -> Res<Targets<'a>> {
        let model = newdata.map_or_else(|| fit.frame(), |data| fit.frame_for(r, data, na_action))?;
        if newdata.is_some() && fit.qr.rank < fit.coefficients.len() {
            note("the model has aliased coefficients, so it predicts soundly only for rows with the same dependence");
        }
        Ok(Targets { fit, design: fit.design_for(r, &model)?, model, are_new: newdata.is_some() })
    }

    fn linear_predictor(&self) -> Res<Vec<f64>> {
        let mut total = self.model.offset()?.unwrap_or_else(|| vec![0.0; self.design.rows]);
        add_combination(&mut total, &self.design.slices(), &self.fit.qr.unpivoted(&self.fit.estimates(), 0.0));
        Ok(total)
    }

    fn standard_errors(&self, variance: f64) -> Vec<f64> {
        unscaled_variances(&self.fit.qr, &self.design.slices(), self.design.rows)
            .iter()
            .map(|own| (own * variance).sqrt())
            .collect()
    }

    fn finished(&self, x: Value) -> Res {
        if self.are_new { Ok(x) } else { padded(&self.fit.value, x) }
    }

    fn named(&self, x: Vec<f64>) -> Res {
        self.finished(Value::from(x).with_attr("names", self.model.frame.rows.names()))
    }

    fn matrix(&self, columns: &[Vec<f64>], names: impl Into<Value>) -> Res {
        self.finished(Value::from(columns.concat()).into_matrix(
            self.design.rows,
            columns.len(),
            self.model.frame.rows.names(),
            names,
        ))
    }

    /// Each term's contribution about its mean in the fitted data, and the standard errors of those.
    fn terms(&self, r: &mut Interp, wanted: Option<&Value>, variance: f64) -> Res<(Value, Value)> {
        let (terms, coefficients) = (&self.model.terms, self.fit.qr.unpivoted(&self.fit.estimates(), 0.0));
        let centres: Vec<f64> =
            self.fit.design(r)?.columns.iter().map(|column| if terms.intercept { mean(column) } else { 0.0 }).collect();
        let labels = terms.labels();
        let chosen = crate::value::subscript::axis_positions(&wanted.cloned(), labels.len(), Some(&labels))?;
        let (mut parts, mut errors) = (Vec::new(), Vec::new());
        for term in &chosen {
            let own = |at: usize| {
                self.design.columns[at]
                    .iter()
                    .map(|x| if self.design.assign[at] == term + 1 { x - centres[at] } else { 0.0 })
                    .collect()
            };
            let centred: Vec<Vec<f64>> = (0..centres.len()).map(own).collect();
            let slices: Vec<&[f64]> = centred.iter().map(Vec::as_slice).collect();
            let mut part = vec![0.0; self.design.rows];
            add_combination(&mut part, &slices, &coefficients);
            parts.push(part);
            errors.push(
                unscaled_variances(&self.fit.qr, &slices, self.design.rows)
                    .iter()
                    .map(|own| (own * variance).sqrt())
                    .collect(),
            );
        }
        let (names, constant) =
            (Value::from(labels).take(&chosen), crate::stats::kernels::exact_dot(&centres, &coefficients));
        Ok((self.matrix(&parts, &names)?.with_attr("constant", constant), self.matrix(&errors, names)?))
    }
}

pub fn checked_level(level: f64) -> Res<f64> {
    match level {
        0.0..=1.0 => Ok(level),
        _ => Err(error!("'level' must be between 0 and 1").hint("write 95% as 0.95")),
    }
}

builtins!(
    /// Predictions from a model, for new data or for those it was fitted to.
    ///
    /// > predict(lm(dist ~ speed, cars), data.frame(speed = c(10, 20)))
    #[r("predict(object, ...)", generic, ignores = "...")]
    fn predict(_: &mut Interp, object: Value) -> Res {
        Err(crate::eval::dispatch::no_method("predict", &crate::eval::dispatch::dispatch_classes(&object)))
    }

    /// Predictions from a linear model.
    ///
    /// - `newdata`: a data frame whose columns have the names of the variables in the formula.
    /// - `interval`: "confidence" bounds the mean response, and "prediction" a new observation.
    ///
    /// > predict(lm(dist ~ speed, cars), data.frame(speed = 21), interval = "prediction")
    #[r(
        "predict.lm(object, newdata, se.fit = FALSE, scale = NULL, df = Inf, interval = c(\"none\", \"confidence\", \"prediction\"), \
         level = 0.95, type = c(\"response\", \"terms\"), terms = NULL, na.action = na.pass, pred.var, weights = 1, ...)"
    )]
    fn predict_lm(
        r: &mut Interp,
        object: Fitted,
        newdata: Option<Value>,
        se_fit: bool,
        scale: Option<f64>,
        df: f64,
        interval: Band,
        level: f64,
        type_: LinearScale,
        terms: Option<Value>,
        na_action: NaAction,
        pred_var: Option<Vec<f64>>,
        weights: Option<Vec<f64>>,
    ) -> Res {
        let targets = Targets::new(r, &object, newdata.as_ref(), na_action)?;
        let (variance, df) =
            scale.map_or((object.squares() / object.residual_df, object.residual_df), |scale| (scale * scale, df));
        let (fit, errors) = match (type_, interval) {
            (LinearScale::Terms, Band::None) => targets.terms(r, terms.as_ref(), variance)?,
            (LinearScale::Terms, _) => {
                bail!("'interval' is not supported with type = \"terms\"; ask for se.fit = TRUE")
            }
            (_, Band::None) if !se_fit => return targets.named(targets.linear_predictor()?),
            _ => {
                let (centres, errors) = (targets.linear_predictor()?, targets.standard_errors(variance));
                if interval == Band::Prediction && newdata.is_none() {
                    warn("predictions on current data refer to _future_ responses");
                }
                let weights =
                    weights.unwrap_or_else(|| if newdata.is_none() { object.all_weights() } else { vec![1.0] });
                let own = pred_var.unwrap_or_else(|| weights.iter().map(|weight| variance / weight).collect());
                let own = if interval == Band::Prediction && !own.is_empty() { own } else { vec![0.0] };
                let factor = critical(checked_level(level)?, df);
                let bound = |side: f64| {
                    let margins =
                        errors.iter().zip(own.iter().cycle()).map(|(error, own)| factor * (error * error + own).sqrt());
                    centres.iter().zip(margins).map(|(centre, margin)| centre + side * margin).collect()
                };
                let fit = match interval {
                    Band::None => targets.named(centres.clone())?,
                    _ => targets.matrix(&[centres.clone(), bound(-1.0), bound(1.0)], ["fit", "lwr", "upr"])?,
                };
                let errors = targets.named(errors)?;
                let is_named = newdata.is_some() && errors.len() > 1 || object.weights.is_some() && errors.len() > 1;
                (fit, if is_named { errors } else { errors.bare() })
            }
        };
        let df = if scale.is_none() { object.field("df.residual") } else { df.into() };
        Ok(if se_fit {
            list!["fit" => fit, "se.fit" => errors, "df" => df, "residual.scale" => variance.sqrt()]
        } else {
            fit
        })
    }

    /// Predictions of each response of a linear model.
    ///
    /// > predict(lm(cbind(mpg, hp) ~ wt, mtcars), data.frame(wt = 3))
    #[r("predict.mlm(object, newdata, se.fit = FALSE, na.action = na.pass, ...)")]
    fn predict_mlm(r: &mut Interp, object: Value, newdata: Option<Value>, na_action: NaAction) -> Res {
        let (names, fits): (Vec<Text>, Vec<Fitted>) = by_response(&object)?.into_iter().unzip();
        let targets =
            fits.iter().map(|fit| Targets::new(r, fit, newdata.as_ref(), na_action)).collect::<Res<Vec<_>>>()?;
        let columns = targets.iter().map(Targets::linear_predictor).collect::<Res<Vec<_>>>()?;
        targets.first().map_or(Ok(Value::Null), |first| first.matrix(&columns, names))
    }

    /// Predictions from a GLM, on the scale of the link or, with `type = "response"`, of the data.
    ///
    /// > predict(glm(am ~ wt, binomial, mtcars), data.frame(wt = 3), type = "response")
    #[r(
        "predict.glm(object, newdata = NULL, type = c(\"link\", \"response\", \"terms\"), se.fit = FALSE, dispersion = NULL, \
         terms = NULL, na.action = na.pass, ...)"
    )]
    fn predict_glm(
        r: &mut Interp,
        object: Fitted,
        newdata: Option<Value>,
        type_: Scale,
        se_fit: bool,
        dispersion: Option<f64>,
        terms: Option<Value>,
        na_action: NaAction,
    ) -> Res {
        let targets = Targets::new(r, &object, newdata.as_ref(), na_action)?;
        let dispersion = dispersion.unwrap_or_else(|| object.dispersion());
        let (fit, errors) = if type_ == Scale::Terms {
            targets.terms(r, terms.as_ref(), dispersion)?
        } else {
            let link = object.family.map(|family| family.link).filter(|_| type_ == Scale::Response);
            let convert = |eta: f64| link.map_or((eta, 1.0), |link| link.invert(eta));
            let (values, slopes): (Vec<f64>, Vec<f64>) = targets.linear_predictor()?.into_iter().map(convert).unzip();
            if !se_fit {
                return targets.named(values);
            }
            let errors = targets.named(
                targets
                    .standard_errors(dispersion)
                    .iter()
                    .zip(slopes)
                    .map(|(error, slope)| error * slope.abs())
                    .collect(),
            )?;
            (targets.named(values)?, if errors.len() > 1 || link.is_some() { errors } else { errors.bare() })
        };
        Ok(if se_fit { list!["fit" => fit, "se.fit" => errors, "residual.scale" => dispersion.sqrt()] } else { fit })
    }

    /// The value of the predictor at which a binomial GLM gives each probability `p`, such as the median lethal dose.
    ///
    /// > library(MASS); dose.p(glm(am ~ wt, binomial, mtcars), p = c(0.5, 0.9))
    #[r("dose.p(obj, cf = 1:2, p = 0.5)")]
    fn dose(_: &mut Interp, obj: Fitted, cf: Vec<usize>, p: Vec<f64>) -> Res {
        let place = |at: usize| obj.qr.kept().iter().position(|own| Some(&(own + 1)) == cf.get(at));
        let (Some(a), Some(b), Some(family)) = (place(0), place(1), obj.family) else {
            bail!("'cf' must pick an intercept and a slope of a GLM")
        };
        let (estimates, covariance) = (obj.estimates(), obj.covariance());
        let doses: Vec<f64> = p.iter().map(|&p| (family.link.apply(p) - estimates[a]) / estimates[b]).collect();
        let error = |x: &f64| {
            (covariance[(a, a)] + 2.0 * x * covariance[(a, b)] + x * x * covariance[(b, b)]).sqrt() / estimates[b].abs()
        };
        let names: Value = crate::print::format_numbers(&p, 7).iter().map(|p| format!("p = {p}:")).collect();
        let errors = doses.iter().map(error).collect::<Value>().into_matrix(p.len(), 1, &names, Value::Null);
        Ok(Value::from(doses)
            .with_attr("names", names)
            .with_attr("SE", errors)
            .with_attr("p", p)
            .with_class(&["glm.dose"]))
    }

    /// Prints doses with their standard errors.
    ///
    /// > library(MASS); print(dose.p(glm(am ~ wt, binomial, mtcars)))
    #[r("print.glm.dose(x, ...)")]
    fn print_dose(r: &mut Interp, x: Value) -> Res<Invisible> {
        let table = super::layout::Table::new(x.names_or_blank()).with("Dose", x.doubles()?.to_vec());
        let errors = Value::from(x.attr("SE")).doubles()?.to_vec();
        crate::library::printing::show(r, &table.with("SE", errors).into_matrix()).map(|()| Invisible(x))
    }

    /// Draws new responses from a fitted model, in a column for each simulation.
    ///
    /// > head(simulate(lm(dist ~ speed, cars), nsim = 2, seed = 1), 2)
    #[r("simulate(object, nsim = 1, seed = NULL, ...)", generic)]
    fn simulate(r: &mut Interp, object: Fitted, nsim: usize, seed: Value) -> Res<Frame> {
        let means = object.per_row("fitted.values")?;
        let (rows, count) = (means.len(), check_length(means.len() as f64 * nsim as f64)?);
        let resumed = (!seed.is_null()).then(|| r.state::<Generator>().clone());
        if resumed.is_some() {
            r.call("set.seed", args![seed])?;
        }
        let weights =
            if object.family.is_some() { object.per_row("prior.weights")?.to_vec() } else { object.all_weights() };
        let draws = match object.field("family").field("family").text() {
            None | Some("gaussian") => {
                let deviations: Value = weights.iter().map(|weight| (object.dispersion() / weight).sqrt()).collect();
                r.call("rnorm", args![count, &means[..], deviations])?
            }
            Some("poisson") => r.call("rpois", args![count, &means[..]])?,
            Some("binomial") => r.call("rbinom", args![count, &weights[..], &means[..]])?,
            Some(other) => bail!("simulating from the family '{other}' is not supported"),
        };
        if let Some(resumed) = resumed {
            *r.state::<Generator>() = resumed;
        }
        let response = object.frame()?.response().cloned().unwrap_or_default();
        let is_binomial = object.field("family").field("family").text() == Some("binomial");
        let column = |at: usize| {
            let own = draws.slice(at * rows..(at + 1) * rows);
            let (drawn, trials) = (own.doubles()?.into_owned(), weights.iter());
            Ok::<_, Error>(match is_binomial {
                true if response.is_factor() => {
                    drawn.iter().map(|&y| y as i32 + 1).collect::<Value>().with_meaning_of(&response)
                }
                true if response.ncol() == 2 => {
                    let both = drawn.iter().copied().chain(trials.zip(&drawn).map(|(n, y)| n - y));
                    both.collect::<Value>().into_matrix(rows, 2, Value::Null, response.dimnames(1))
                }
                true => drawn.iter().zip(trials).map(|(y, n)| y / n).collect(),
                false => own,
            })
        };
        let columns = (0..nsim).map(|at| Ok((format!("sim_{}", at + 1), column(at)?))).collect::<Res<Vec<_>>>()?;
        Ok(Frame::new(columns).with_row_names(means.value().names_or_blank()))
    }
);
