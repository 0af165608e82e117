//! Leverage, standardized residuals and the influence of single observations.

use super::accessors::{Residual, residuals_of};
use super::fitted::{Fitted, padded};
use super::layout::{Table, call_text, result_digits};
use crate::formula::design::Design;
use crate::library::prelude::*;
use crate::library::printing::print_plain;
use crate::print::{Options, format_numbers};
use crate::stats::regression::influence::{coefficient_changes, deleted_deviations, leverages};
use crate::stats::regression::tails;
use crate::stats::rounding::round;

/// A model's observations, one by one.
pub struct Cases<'a> {
    fit: &'a Fitted,
    design: Design,
    weights: Vec<f64>,
    pub leverages: Vec<f64>,
    /// Weighted; for a GLM, deviance residuals.
    residuals: Vec<f64>,
    pearson: Vec<f64>,
    /// The residual standard deviation without each observation.
    deviations: Vec<f64>,
}

#[derive(Clone, Copy)]
pub enum Measure {
    Leverage,
    Standardized,
    StandardizedPearson,
    Predictive,
    Studentized,
    Cook,
    Dffits,
    CovarianceRatio,
}

choices!(
    enum Standardizing {
        Unit = "sd.1",
        Deviance = "deviance",
        Pearson = "pearson",
        Predictive = "predictive",
    }
);

impl<'a> Cases<'a> {
    pub fn of(r: &mut Interp, fit: &'a Fitted) -> Res<Cases<'a>> {
        let (design, weights) = (fit.design(r)?, fit.all_weights());
        let leverages = leverages(&fit.qr, &design.slices(), &weights);
        let (residuals, pearson) = (residuals_of(fit, Residual::Deviance)?, residuals_of(fit, Residual::Pearson)?);
        Ok(Cases {
            fit,
            design,
            weights,
            deviations: deleted_deviations(&residuals, &leverages, fit.residual_df),
            leverages,
            residuals,
            pearson,
        })
    }

    pub fn measure(&self, measure: Measure) -> Vec<f64> {
        let (fit, dispersion, rank) = (self.fit, self.fit.dispersion(), self.fit.qr.rank as f64);
        let one = |row: usize| {
            let (h, e, pearson, deviation) =
                (self.leverages[row], self.residuals[row], self.pearson[row], self.deviations[row]);
            match measure {
                Measure::Leverage => h,
                _ if h == 1.0 => f64::NAN,
                Measure::Standardized => e / (dispersion * (1.0 - h)).sqrt(),
                Measure::StandardizedPearson => pearson / (dispersion * (1.0 - h)).sqrt(),
                Measure::Predictive => e / (1.0 - h),
                Measure::Studentized => {
                    (e * e + h * pearson * pearson / (1.0 - h)).sqrt().copysign(e)
                        / if fit.has_fixed_dispersion() { 1.0 } else { deviation }
                }
                Measure::Cook => (pearson / (1.0 - h)).powi(2) * h / (dispersion * rank),
                Measure::Dffits => e * h.sqrt() / (deviation * (1.0 - h)),
                Measure::CovarianceRatio => {
                    let square = e * e / (deviation * deviation * (1.0 - h));
                    1.0 / ((1.0 - h) * ((fit.residual_df - 1.0 + square) / fit.residual_df).powf(rank))
                }
            }
        };
        (0..self.weights.len()).map(one).collect()
    }

    /// The changes in each coefficient; if `scaled`, in units of its standard error without that observation.
    fn changes(&self, scaled: bool) -> Vec<Vec<f64>> {
        let (qr, slices) = (&self.fit.qr, self.design.slices());
        let (unscaled, mut columns) = (qr.unscaled_covariance(), vec![Vec::new(); qr.rank]);
        for row in 0..self.weights.len() {
            for (at, change) in
                coefficient_changes(qr, &slices, row, self.weights[row], self.residuals[row], self.leverages[row])
                    .into_iter()
                    .enumerate()
            {
                columns[at].push(if scaled {
                    change / (self.deviations[row] * unscaled[(at, at)].sqrt())
                } else {
                    change
                });
            }
        }
        columns
    }

    /// Without the rows of zero weight, and with those that `na.exclude` dropped.
    fn finished(&self, x: Value) -> Res {
        let used: Vec<usize> = (0..self.weights.len()).filter(|&row| self.weights[row] > 0.0).collect();
        if used.len() < self.weights.len() { Ok(x.pick_rows(&used)) } else { padded(&self.fit.value, x) }
    }

    fn vector(&self, x: Vec<f64>) -> Res {
        self.finished(self.fit.by_row(x))
    }

    /// A row that was left out has no leverage.
    fn all_leverages(&self) -> Res {
        let all = self.vector(self.leverages.clone())?;
        Ok(all.doubles()?.iter().map(|&h| if h.is_nan() { 0.0 } else { h }).collect::<Value>().with_names_of(&all))
    }

    fn matrix(&self, columns: Vec<Vec<f64>>, names: Vec<Text>) -> Res {
        self.finished(Table { rows: self.fit.residuals.value().names_or_blank(), names, columns }.into_matrix())
    }
}

builtins!(
    /// Measures of each observation: its leverage; its residual in units of the standard deviation without it; Cook's
    /// distance; and how far it moves its own fitted value and the covariance of the coefficients.
    ///
    /// > fit <- lm(dist ~ speed, cars[1:6, ])
    /// > cbind(hatvalues(fit), rstudent(fit), cooks.distance(fit), dffits(fit), covratio(fit))
    #[r("hatvalues(model, ...)", with = Measure::Leverage, generic)]
    #[r("rstudent(model, ...)", with = Measure::Studentized, generic)]
    #[r("cooks.distance(model, ...)", with = Measure::Cook, generic)]
    #[r("dffits(model)", with = Measure::Dffits)]
    #[r("covratio(model)", with = Measure::CovarianceRatio)]
    #[r("studres(model)", with = Measure::Studentized)]
    #[r("stdres(model)", with = Measure::Standardized)]
    fn measure(r: &mut Interp, measure: Measure, model: Fitted) -> Res {
        let cases = Cases::of(r, &model)?;
        if matches!(measure, Measure::Leverage) { cases.all_leverages() } else { cases.vector(cases.measure(measure)) }
    }

    /// The residuals in units of their standard deviations.
    ///
    /// > rstandard(lm(dist ~ speed, cars[1:6, ]))
    #[r("rstandard(model, type = c(\"sd.1\", \"deviance\", \"pearson\", \"predictive\"), ...)", generic)]
    fn rstandard(r: &mut Interp, model: Fitted, type_: Option<Standardizing>) -> Res {
        let chosen = match type_ {
            Some(Standardizing::Pearson) => Measure::StandardizedPearson,
            Some(Standardizing::Predictive) => Measure::Predictive,
            _ => Measure::Standardized,
        };
        measure(r, chosen, model)
    }

    /// The leverages of the rows of a design matrix.
    ///
    /// > hat(c(1, 2, 3, 10))
    #[r("hat(x, intercept = TRUE)")]
    fn hat(_: &mut Interp, x: crate::library::matrices::algebra::Grid, intercept: bool) -> Vec<f64> {
        let ones = vec![1.0; x.shape().0];
        let columns: Vec<&[f64]> = intercept.then_some(&ones[..]).into_iter().chain(x.columns()).collect();
        let problem =
            crate::stats::regression::least_squares::Problem { columns: &columns, response: &ones, weights: None };
        leverages(&problem.decompose(crate::stats::linear_algebra::qr::Aliasing::Rounding), &columns, &ones)
    }

    /// How much each observation changes each coefficient; `dfbetas` gives it in standard errors.
    ///
    /// > fit <- lm(dist ~ speed, cars[1:6, ]); dfbeta(fit); dfbetas(fit)
    #[r("dfbeta(model, ...)", with = false, generic)]
    #[r("dfbetas(model, ...)", with = true, generic)]
    fn changes(r: &mut Interp, scaled: bool, model: Fitted) -> Res {
        let cases = Cases::of(r, &model)?;
        cases.matrix(cases.changes(scaled), model.kept_names())
    }

    /// The quantities that the measures of influence are made from.
    ///
    /// > lm.influence(lm(dist ~ speed, cars[1:5, ]))
    #[r("lm.influence(model, do.coef = TRUE)", with = false)]
    #[r("influence(model, do.coef = TRUE, ...)", with = true)]
    fn influence(r: &mut Interp, by_family: bool, model: Fitted, do_coef: bool) -> Res {
        let cases = Cases::of(r, &model)?;
        let mut result = list!["hat" => cases.all_leverages()?];
        if do_coef {
            result.set_field("coefficients", cases.matrix(cases.changes(false), model.kept_names())?);
        }
        result.set_field("sigma", cases.vector(cases.deviations.clone())?);
        let is_generalized = by_family && model.family.is_some();
        result.set_field(if is_generalized { "dev.res" } else { "wt.res" }, cases.vector(cases.residuals.clone())?);
        if is_generalized {
            result.set_field("pear.res", cases.vector(cases.pearson.clone())?);
        }
        Ok(result)
    }

    /// All the measures of influence in one table, with the observations that stand out marked.
    ///
    /// > influence.measures(lm(dist ~ speed, cars[1:8, ]))
    #[r("influence.measures(model)")]
    fn all_measures(r: &mut Interp, model: Fitted) -> Res {
        let cases = Cases::of(r, &model)?;
        let mut columns = cases.changes(true);
        columns.extend(
            [Measure::Dffits, Measure::CovarianceRatio, Measure::Cook, Measure::Leverage]
                .map(|measure| cases.measure(measure)),
        );
        let plain = model
            .kept_names()
            .into_iter()
            .map(|name| if name == "(Intercept)" { "1_".into() } else { name })
            .collect::<Value>();
        let short = r.call("abbreviate", args![plain])?;
        let names = texts(
            short
                .text_elements()
                .iter()
                .map(|name| format!("dfb.{name}"))
                .chain(["dffit", "cov.r", "cook.d", "hat"].map(String::from)),
        );
        let table = cases.matrix(columns, names)?;
        let (rank, df) = (model.qr.rank as f64, model.residual_df);
        let stands_out = |(at, &x): (usize, &f64)| match (at / table.nrow()).checked_sub(model.qr.rank) {
            None => x.abs() > 1.0,
            Some(0) => x.abs() > 3.0 * (rank / df).sqrt(),
            Some(1) => (1.0 - x).abs() > 3.0 * rank / df,
            Some(2) => tails::f(x, rank, df) < 0.5,
            Some(_) => x > 3.0 * rank / model.count(),
        };
        let marks = table.doubles()?.iter().enumerate().map(stands_out).collect::<Value>().with_shape_of(&table);
        Ok(list!["infmat" => table, "is.inf" => marks, "call" => model.field("call")].with_class(&["infl"]))
    }

    /// Prints the measures of influence.
    ///
    /// > print(influence.measures(lm(dist ~ speed, cars[1:8, ])), digits = 2)
    #[r("print.infl(x, digits = max(3, getOption(\"digits\") - 4), ...)")]
    fn print_measures(r: &mut Interp, x: Value, digits: Option<f64>) -> Res<Invisible> {
        say!(r, "Influence measures of\n\t {} :\n\n", call_text(&x.field("call")).replace('\n', " "));
        let mut frame = Table::of(r, &x.field("infmat"))?.into_frame();
        let marked = marked_rows(&x)?;
        frame.names = crate::value::frame::make_names(&frame.names);
        frame
            .push("inf", (0..frame.nrow()).map(|row| if marked.contains(&row) { "*" } else { " " }).collect::<Value>());
        r.call("print", args![frame, "digits" => result_digits(digits, 4)?]).map(|_| Invisible(x))
    }

    /// Prints the measures of the observations that stand out.
    ///
    /// > summary(influence.measures(lm(dist ~ speed, cars)))
    #[r("summary.infl(object, digits = max(2, getOption(\"digits\") - 5), ...)")]
    fn summary_measures(r: &mut Interp, object: Value, digits: Option<i32>) -> Res<Invisible> {
        say!(
            r,
            "Potentially influential observations of\n\t {} :\n",
            call_text(&object.field("call")).replace('\n', " ")
        );
        let rows = marked_rows(&object)?;
        if rows.is_empty() {
            say!(r, "NONE\n");
            return Ok(Invisible(Vec::<f64>::new().into()));
        }
        let (table, marks) = (object.field("infmat").pick_rows(&rows), object.field("is.inf").pick_rows(&rows));
        let rounded: Vec<f64> = table.doubles()?.iter().map(|&x| round(x, digits.unwrap_or(2))).collect();
        let cell = |(text, mark): (String, &i32)| if *mark == 1 { text + "_*" } else { text };
        let shown = format_numbers(&rounded, 7)
            .into_iter()
            .zip(marks.truths()?.iter())
            .map(cell)
            .collect::<Value>()
            .with_shape_of(&table);
        r.write("\n")?;
        print_plain(r, &shown, &Options { quote: false, ..Options::default() }).map(|()| Invisible(table))
    }
);

fn marked_rows(measures: &Value) -> Res<Vec<usize>> {
    let marks = measures.field("is.inf");
    let (rows, truths) = (marks.nrow(), marks.truths()?);
    if marks.dim() != measures.field("infmat").dim() {
        bail!("these are not measures of influence");
    }
    Ok((0..rows).filter(|&row| truths[row..].iter().step_by(rows).any(|&mark| mark == 1)).collect())
}
