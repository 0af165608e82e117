//! What can be asked of a nonlinear fit: its summary, predictions, intervals and comparisons.

use super::model::{Model, Parameters};
use crate::formula::Formula;
use crate::library::matrices::algebra::{Grid, labelled};
use crate::library::models::accessors::{log_likelihood_value, normal_log_likelihood};
use crate::library::models::comparison::{drops, model_list};
use crate::library::models::fitted::{deletion_notice, number_in, numbers_in, padded};
use crate::library::models::intervals::{chosen, interval_table, profile_bounds};
use crate::library::models::layout::{Appearance, Table, formula_text, print_correlations, result_digits};
use crate::library::models::linear_summary::{coefficient_tests, correlations, significant};
use crate::library::models::prediction::checked_level;
use crate::library::prelude::*;
use crate::print::format_number;
use crate::stats::linear_algebra::Matrix;
use crate::stats::linear_algebra::solve::inverse;
use crate::stats::nonlinear::{Outcome, Settings, minimize};
use crate::stats::regression::tails::{self, critical};

struct Nonlinear {
    value: Value,
    state: Value,
    estimates: Numbers,
    squares: f64,
    residual_df: f64,
}

impl FromArg for Nonlinear {
    fn from_value(_: &mut Interp, value: Value, _: Symbol) -> Res<Nonlinear> {
        let state = value
            .field("m")
            .attr("state")
            .cloned()
            .ok_or_else(|| error!("a model from gosset's nls() is needed here"))?;
        let estimates = numbers_in(&state, "coefficients")?;
        Ok(Nonlinear {
            squares: number_in(&state, "deviance"),
            residual_df: number_in(&state, "count") - estimates.len() as f64,
            estimates,
            state,
            value,
        })
    }
}

impl Nonlinear {
    fn formula(&self) -> Res<Formula> {
        Formula::of(&self.state.field("formula"))
    }

    fn env(&self) -> Res<Env> {
        self.state.field("env").as_env().cloned().ok_or_else(|| error!("the model has lost its data"))
    }

    fn weights(&self) -> Res<Vec<f64>> {
        Ok(self
            .value
            .find_field("weights")
            .map_or(Ok(vec![1.0; self.state.field("lhs").len()].into()), Value::doubles)?
            .into_owned())
    }

    fn variance(&self) -> f64 {
        self.squares / self.residual_df
    }

    fn unscaled_covariance(&self, r: &mut Interp) -> Res<Matrix> {
        let inverse = inverse(&Grid::from_value(r, self.state.field("triangle"), sym!("R"))?.square("R")?)?;
        Ok(&inverse * inverse.transpose())
    }

    /// Holds one parameter at values on either side of its estimate and fits the others (Bates and Watts 1988, 6.1).
    fn profile(&self, r: &mut Interp, at: usize, reach: f64) -> Res<Vec<(f64, f64)>> {
        let (error, pace) = ((self.unscaled_covariance(r)?[(at, at)] * self.variance()).sqrt(), reach / 5.0);
        let (response, parameters) =
            (numbers_in(&self.state, "lhs")?.to_vec(), Parameters(self.state.field("parameters")));
        let mut settings = Settings::for_observations(&response);
        let mut model = Model::new(
            r,
            &self.formula()?.predictors,
            Env::new(Some(&self.env()?)),
            parameters,
            response,
            &self.weights()?,
        );
        let mut points = vec![(self.estimates[at], 0.0)];
        for side in [-1.0, 1.0] {
            let (mut last, mut last_root, mut next) = (self.estimates.to_vec(), 0.0, self.estimates.to_vec());
            next[at] += side * pace * error;
            while points.len() < 200 && last_root <= reach {
                settings.bounds = (0..next.len())
                    .map(|own| if own == at { (next[at], next[at]) } else { (f64::MIN, f64::MAX) })
                    .collect();
                let Some(fit) =
                    minimize(&mut model, &next, &settings).ok().filter(|fit| fit.outcome == Outcome::Converged)
                else {
                    break;
                };
                let root = ((fit.squares() - self.squares) / self.variance()).sqrt();
                if root.is_nan() || (root - last_root).abs() < 0.1 {
                    break;
                }
                points.push((next[at], side * root));
                next = fit
                    .parameters
                    .iter()
                    .zip(&last)
                    .map(|(new, old)| new + (new - old) * pace / (root - last_root).abs())
                    .collect();
                (last, last_root) = (fit.parameters, root);
            }
        }
        Ok(points)
    }
}

fn progress_text(progress: &Value, digits: usize) -> String {
    let (converged, offset) =
        (progress.field("isConv").is_true(), format_number(number_in(progress, "finTol"), digits));
    let reason = if converged {
        String::new()
    } else {
        format!("Reason stopped: {}\n", progress.field("stopMessage").text_elements().concat())
    };
    let end = if converged { "to convergence" } else { "till stop" };
    format!(
        "\nNumber of iterations {end}: {} \nAchieved convergence tolerance: {offset}\n{reason}",
        number_in(progress, "finIter")
    )
}

choices!(
    enum Residual {
        Response = "response",
        Pearson = "pearson",
    }
);

builtins!(
    /// The parts of a nonlinear fit.
    ///
    /// > fit <- nls(rate ~ SSmicmen(conc, Vm, K), Puromycin); formula(fit); round(deviance(fit)); nobs(fit)
    #[r("coef.nls(object, ...)", with = "coefficients")]
    #[r("deviance.nls(object, ...)", with = "deviance")]
    #[r("formula.nls(object, ...)", with = "formula")]
    #[r("nobs.nls(object, ...)", with = "count")]
    fn part(_: &mut Interp, field: &str, object: Nonlinear) -> Value {
        object.state.field(field)
    }

    /// The residual degrees of freedom of a nonlinear fit.
    ///
    /// > df.residual(nls(rate ~ SSmicmen(conc, Vm, K), Puromycin))
    #[r("df.residual.nls(object, ...)")]
    fn residual_df(_: &mut Interp, object: Nonlinear) -> usize {
        object.residual_df as usize
    }

    /// The fitted values of a nonlinear fit.
    ///
    /// > round(fitted(nls(demand ~ a * (1 - exp(-k * Time)), BOD, list(a = 20, k = 0.5))), 2)
    #[r("fitted.nls(object, ...)")]
    fn fitted(_: &mut Interp, object: Nonlinear) -> Res {
        Ok(padded(&object.value, object.state.field("fitted").bare())?.with_attr("label", "Fitted values"))
    }

    /// The residuals of a nonlinear fit.
    ///
    /// > round(residuals(nls(demand ~ a * (1 - exp(-k * Time)), BOD, list(a = 20, k = 0.5))), 2)
    #[r("residuals.nls(object, type = c(\"response\", \"pearson\"), ...)")]
    fn residuals(r: &mut Interp, object: Nonlinear, type_: Residual) -> Res {
        let (values, label) = match type_ {
            Residual::Response => {
                (r.call("-", args![object.state.field("lhs"), object.state.field("fitted").bare()])?, "Residuals")
            }
            Residual::Pearson => {
                (r.call("/", args![object.state.field("resid"), object.variance().sqrt()])?, "Standardized residuals")
            }
        };
        Ok(padded(&object.value, values)?.with_attr("label", label))
    }

    /// The curve of a nonlinear fit at new data.
    ///
    /// > round(predict(nls(demand ~ a * (1 - exp(-k * Time)), BOD, list(a = 20, k = 0.5)), data.frame(Time = 10)), 2)
    #[r("predict.nls(object, newdata, ...)")]
    fn predict(r: &mut Interp, object: Nonlinear, newdata: Option<Value>) -> Res {
        let Some(newdata) = newdata else { return padded(&object.value, object.state.field("fitted").bare()) };
        let (formula, data) = (object.formula()?, crate::formula::frame::usable_data(r, &newdata)?);
        if formula.predictors.variables().iter().all(|name| data.find_field(name.as_str()).is_none()) {
            note(
                "newdata has none of the model's variables, so the original values were used; name its columns as in the formula",
            );
        }
        r.eval(&formula.predictors, &Env::from_list(&data, &object.env()?))
    }

    /// The covariance matrix of the estimates of a nonlinear fit.
    ///
    /// > signif(vcov(nls(rate ~ SSmicmen(conc, Vm, K), Puromycin)), 3)
    #[r("vcov.nls(object, ...)")]
    fn vcov(r: &mut Interp, object: Nonlinear) -> Res {
        let names = object.estimates.value().names();
        Ok(labelled(object.unscaled_covariance(r)? * object.variance(), names, names))
    }

    /// The log-likelihood of a nonlinear fit, for normal errors.
    ///
    /// > round(AIC(nls(rate ~ SSmicmen(conc, Vm, K), Puromycin)), 3)
    #[r("logLik.nls(object, REML = FALSE, ...)")]
    fn log_likelihood(_: &mut Interp, object: Nonlinear) -> Res {
        let count = object.estimates.len() as f64;
        Ok(log_likelihood_value(
            normal_log_likelihood(object.squares, &object.weights()?),
            count + 1.0,
            count + object.residual_df,
        ))
    }

    /// Prints a nonlinear fit.
    ///
    /// > head(capture.output(nls(rate ~ SSmicmen(conc, Vm, K), Puromycin)), 3)
    #[r("print.nls(x, digits = max(3, getOption(\"digits\") - 3), ...)")]
    fn print_fit(r: &mut Interp, x: Nonlinear, digits: Option<f64>) -> Res<Invisible> {
        let (digits, weights) = (result_digits(digits, 3)?, x.weights()?);
        say!(
            r,
            "Nonlinear regression model\n  model: {}\n   data: {}\n",
            x.formula()?.expr(),
            x.value.field("data").to_expr()
        );
        r.call("print", args![x.estimates.value(), "digits" => digits])?;
        let weighted = if weights.iter().any(|&weight| weight != weights[0]) { "weighted " } else { "" };
        say!(
            r,
            " {weighted}residual sum-of-squares: {}\n{}",
            format_number(x.squares, digits),
            progress_text(&x.value.field("convInfo"), digits)
        );
        Ok(Invisible(x.value))
    }

    /// The estimates of a nonlinear fit with their approximate standard errors and tests.
    ///
    /// > signif(coef(summary(nls(rate ~ SSmicmen(conc, Vm, K), Puromycin))), 3)
    #[r("summary.nls(object, correlation = FALSE, symbolic.cor = FALSE, ...)")]
    fn summary(r: &mut Interp, object: Nonlinear, correlation: bool) -> Res {
        let (unscaled, names) = (object.unscaled_covariance(r)?, object.estimates.value().names_or_blank());
        let tests = coefficient_tests(
            names.clone(),
            object.estimates.to_vec(),
            &(&unscaled * object.variance()),
            Some(object.residual_df),
        )
        .into_matrix();
        let mut summary = list![
            "formula" => object.state.field("formula"),
            "residuals" => object.state.field("resid"),
            "sigma" => object.variance().sqrt(),
            "df" => vec![names.len(), object.residual_df as usize],
            "cov.unscaled" => labelled(unscaled.clone(), &names[..], &names[..]),
        ];
        ["call", "convInfo", "control", "na.action"]
            .iter()
            .for_each(|name| summary.set_field(name, object.value.field(name)));
        ["coefficients", "parameters"].iter().for_each(|name| summary.set_field(name, &tests));
        if correlation {
            summary.set_field("correlation", correlations(&unscaled, &names));
        }
        Ok(summary.with_class(&["summary.nls"]))
    }

    /// Prints the summary of a nonlinear fit.
    ///
    /// > head(capture.output(summary(nls(rate ~ SSmicmen(conc, Vm, K), Puromycin))), 5)
    #[r(
        "print.summary.nls(x, digits = max(3, getOption(\"digits\") - 3), signif.stars = getOption(\"show.signif.stars\"), ...)"
    )]
    fn print_summary(r: &mut Interp, x: Value, digits: Option<f64>, signif_stars: Option<bool>) -> Res<Invisible> {
        let digits = result_digits(digits, 3)?;
        say!(r, "\nFormula: {}\n\nParameters:\n", formula_text(&Formula::of(&x.field("formula"))?));
        let appearance = Appearance::new(r, digits, signif_stars);
        Table::of(r, &x.field("coefficients"))?.print_coefficients(r, &appearance)?;
        let df = x.field("df").item(1).number().unwrap_or(NA_REAL);
        say!(
            r,
            "\nResidual standard error: {} on {df} degrees of freedom\n",
            significant(number_in(&x, "sigma"), digits)
        );
        print_correlations(r, &x.field("correlation"), "Correlation of Parameter Estimates", digits)?;
        r.write(&progress_text(&x.field("convInfo"), digits))?;
        say!(
            r,
            "{}\n",
            deletion_notice(&x.field("na.action")).map(|notice| format!("  ({notice})\n")).unwrap_or_default()
        );
        Ok(Invisible(x))
    }

    /// Confidence intervals for the parameters of a nonlinear fit, from the profile of its sum of squares.
    ///
    /// > signif(confint(nls(rate ~ SSmicmen(conc, Vm, K), Puromycin)), 4)
    #[r("confint.nls(object, parm, level = 0.95, ...)")]
    fn confint(r: &mut Interp, object: Nonlinear, parm: Option<Value>, level: f64) -> Res {
        r.message("Waiting for profiling to be done...\n")?;
        let (places, names) = chosen(parm, &object.estimates.value().names_or_blank())?;
        let reach = critical(1.0 - (1.0 - checked_level(level)?) / 4.0, object.residual_df);
        let mut bounds = Vec::new();
        for at in places {
            let points = if at < object.estimates.len() { object.profile(r, at, reach)? } else { Vec::new() };
            bounds.push(if points.len() > 1 {
                profile_bounds(r, points, critical(level, object.residual_df))?
            } else {
                [NA_REAL; 2]
            });
        }
        Ok(interval_table(names, &bounds, level, "%").dropped())
    }

    /// Compares nested nonlinear fits by the extra sum of squares.
    ///
    /// Null hypothesis: in each row, the smaller of the two models is enough.
    ///
    /// > anova(nls(density ~ SSlogis(log(conc), A, m, s), DNase), nls(density ~ SSfpl(log(conc), B, A, m, s), DNase))$Df
    #[r("anova.nls(object, ...)")]
    fn anova(r: &mut Interp, object: Nonlinear, dots: Dots) -> Res {
        let (mut dfs, mut squares, mut formulas) = (Vec::new(), Vec::new(), Vec::new());
        for model in [&object.value].into_iter().chain(&dots.values) {
            dfs.push(r.call("df.residual", args![model])?.number().unwrap_or(NA_REAL));
            squares.push(r.call("deviance", args![model])?.number().unwrap_or(NA_REAL));
            formulas.push(Formula::of(&r.call("formula", args![model])?)?.expr().to_string());
        }
        if dfs.len() < 2 {
            bail!("anova is only defined for sequences of \"nls\" objects");
        }
        let (df_drops, gains) = (drops(&dfs), drops(&squares));
        let larger = |at: usize| if df_drops[at] > 0.0 { at } else { at.saturating_sub(1) };
        let ratio = |at: usize| {
            if at == 0 || df_drops[at] == 0.0 {
                NA_REAL
            } else {
                gains[at] / df_drops[at] / (squares[larger(at)] / dfs[larger(at)])
            }
        };
        let p = |at: usize| {
            if ratio(at).is_nan() { NA_REAL } else { tails::f(ratio(at), df_drops[at].abs(), dfs[larger(at)]) }
        };
        Table::new(RowNames::Automatic(dfs.len()).labels())
            .with("Res.Df", dfs.clone())
            .with("Res.Sum Sq", squares.clone())
            .with("Df", df_drops.clone())
            .with("Sum Sq", gains.clone())
            .with("F value", (0..dfs.len()).map(ratio))
            .with("Pr(>F)", (0..dfs.len()).map(p))
            .into_anova(&["Analysis of Variance Table\n".into(), model_list(formulas.into_iter())], &[])
    }
);
