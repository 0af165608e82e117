//! Local regression.

use super::fitted::{number_in, numbers_in};
use super::formulas::{extras, request};
use super::layout::call_text;
use super::linear::{checked_weights, formula_and_data, required_response};
use crate::formula::NaAction;
use crate::formula::frame::{FrameRequest, ModelFrame};
use crate::formula::terms::Terms;
use crate::library::prelude::*;
use crate::print::format_number;
use crate::stats::kernels::all_finite;
use crate::stats::local_regression::Smoother;
use crate::stats::rounding::round;

choices!(
    enum Errors {
        Gaussian = "gaussian",
        Symmetric = "symmetric",
    }
);
choices!(
    enum Surface {
        Interpolate = "interpolate",
        Direct = "direct",
    }
);

fn only_predictor(model: &ModelFrame) -> Res<Numbers> {
    match &model.frame.columns[usize::from(model.terms.has_response())..model.terms.variables.len()] {
        [x] if x.ncol() == 1 && x.is_numeric() => Numbers::new(x.clone(), "x"),
        [_] => bail!("predictors must all be numeric"),
        _ => bail!("loess() supports only one predictor"),
    }
}

builtins!(
    /// A smooth curve in one predictor, from polynomials fitted to the nearest points.
    ///
    /// The residual degrees of freedom are exact, where R approximates them.
    ///
    /// - `span`: the share of the points that each local fit uses; more is smoother.
    /// - `family`: "symmetric" discounts outliers.
    ///
    /// > head(fitted(loess(mpg ~ wt, mtcars)), 3)
    #[r(
        "loess(formula, data, weights, subset, na.action, model = FALSE, span = 0.75, enp.target, degree = 2L, \
         family = c(\"gaussian\", \"symmetric\"), control = NULL, surface = c(\"interpolate\", \"direct\"), ...)",
        ignores = "model"
    )]
    fn loess(
        r: &mut Interp,
        formula: Value,
        data: Option<Value>,
        weights: Option<Lazy>,
        subset: Option<Lazy>,
        na_action: Option<NaAction>,
        span: f64,
        degree: usize,
        family: Errors,
        control: Value,
        surface: Surface,
    ) -> Res {
        let (formula, data) = formula_and_data(r, formula, data)?;
        let request = FrameRequest { extras: extras(weights, None), ..request(r, data, subset, na_action)? };
        let model = ModelFrame::build(r, &formula, &request)?;
        let (x, y) = (only_predictor(&model)?, Numbers::new(required_response(&model)?.clone(), "y")?);
        if degree > 2 {
            bail!("'degree' must be 0, 1 or 2");
        } else if x.len() != y.len() || !all_finite(&x) || !all_finite(&y) {
            bail!("the predictor and the response must be finite vectors");
        }
        let prior = checked_weights(model.extra("weights"))?.map_or_else(|| vec![1.0; x.len()], |own| own.to_vec());
        let direct = surface == Surface::Direct || control.field("surface").text() == Some("direct");
        let plain = Smoother { x: &x, weights: &prior, span, degree, direct };
        let robustness = plain.robustness(&y, if family == Errors::Symmetric { 3 } else { 0 })?;
        let weights: Vec<f64> = robustness.iter().zip(&prior).map(|(a, b)| a * b).collect();
        let (fitted, [trace, squares]) =
            (Smoother { weights: &weights, ..plain }.values(&y, &x, NA_REAL)?, plain.traces()?);
        let residuals: Vec<f64> = y.iter().zip(&fitted).map(|(y, fitted)| y - fitted).collect();
        let df = x.len() as f64 - 2.0 * trace + squares;
        let deviation = (residuals.iter().zip(&weights).map(|(e, w)| w * e * e).sum::<f64>() / df).sqrt();
        let (rows, name) = (model.frame.rows.names(), &model.frame.names[1]);
        Ok(list![
            "n" => x.len(),
            "fitted" => fitted,
            "residuals" => Value::from(residuals).with_attr("names", &rows),
            "enp" => squares,
            "s" => deviation,
            "one.delta" => df,
            "trace.hat" => trace,
            "robust" => robustness,
            "pars" => list!["span" => span, "degree" => degree, "surface" => if direct { "direct" } else { "interpolate" }],
            "call" => r.matched_call()?,
            "terms" => model.terms_value(),
            "xnames" => name,
            "x" => Value::from(&x[..]).into_matrix(x.len(), 1, &rows, name),
            "y" => Value::from(&y[..]).with_attr("names", &rows),
            "weights" => &prior[..],
        ]
        .with_class(&["loess"]))
    }

    /// The settings of `loess`: with `surface = "direct"` it fits at every point, and can extrapolate.
    ///
    /// > loess.control(surface = "direct")$surface
    #[r("loess.control(surface = c(\"interpolate\", \"direct\"), ...)")]
    fn loess_control(_: &mut Interp, surface: Surface) -> Value {
        list!["surface" => surface.word()]
    }

    /// The curve of `loess` at new values; `NA` outside the data.
    ///
    /// > predict(loess(mpg ~ wt, mtcars), data.frame(wt = c(3, 6)))
    #[r("predict.loess(object, newdata = NULL, se = FALSE, ...)")]
    fn predict_loess(r: &mut Interp, object: Value, newdata: Option<Value>, se: bool) -> Res {
        let [x, y, prior, robustness] = ["x", "y", "weights", "robust"].map(|name| numbers_in(&object, name));
        let (x, y, prior, robustness, settings) = (x?, y?, prior?, robustness?, object.field("pars"));
        if [y.len(), prior.len(), robustness.len()] != [x.len(); 3] {
            bail!("the parts of this model do not fit together");
        }
        let (places, names) = match newdata {
            Some(data) if data.is_list() => {
                let terms = Terms::of(&object.field("terms"), None)?.without_response();
                let request = FrameRequest { data, na_action: NaAction::Pass, ..FrameRequest::default() };
                let model = ModelFrame::evaluate(r, terms.variables.clone(), terms, &request)?;
                (only_predictor(&model)?, model.frame.rows.chosen_labels().into())
            }
            Some(given) => (Numbers::new(given, "newdata")?, Value::Null),
            None => (x.clone(), Value::Null),
        };
        let plain = Smoother {
            x: &x,
            weights: &prior,
            span: number_in(&settings, "span"),
            degree: (number_in(&settings, "degree") as usize).min(2),
            direct: settings.field("surface").text() == Some("direct"),
        };
        let weights: Vec<f64> = robustness.iter().zip(prior.iter()).map(|(a, b)| a * b).collect();
        let fit = Smoother { weights: &weights, ..plain }.values(&y, &places, NA_REAL)?;
        let fit = Value::from(fit).with_attr("names", &names);
        if !se {
            return Ok(fit);
        }
        let (deviation, mut errors) = (number_in(&object, "s"), Vec::new());
        let spread = |row: &[f64]| row.iter().zip(prior.iter()).map(|(l, w)| l * l / w).sum::<f64>().sqrt();
        plain.for_each_row(&places, |row| errors.push(row.map_or(NA_REAL, |row| deviation * spread(row))))?;
        let errors = Value::from(errors).with_attr("names", names);
        Ok(list!["fit" => fit, "se.fit" => errors, "residual.scale" => deviation, "df" => object.field("one.delta")])
    }

    /// Prints the size and the residual error of a local regression.
    ///
    /// > invisible(capture.output(loess(mpg ~ wt, mtcars)))
    #[r("print.loess(x, ...)")]
    fn print_loess(r: &mut Interp, x: Value) -> Res<Invisible> {
        say!(r, "Call:\n{}\n\nNumber of Observations: {} \n", call_text(&x.field("call")), number_in(&x, "n"));
        say!(r, "Equivalent Number of Parameters: {} \n", format_number(round(number_in(&x, "enp"), 2), 7));
        say!(r, "Residual Standard Error: {} \n", format_number(number_in(&x, "s"), 4));
        Ok(Invisible(x))
    }
);
