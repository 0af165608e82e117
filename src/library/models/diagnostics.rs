//! Checks of a regression: collinearity, autocorrelation, changing variance and outliers.

use super::accessors::{Residual, residuals_of};
use super::fitted::{Fitted, number_in};
use super::influence::{Cases, Measure};
use super::layout::Table;
use crate::library::prelude::*;
use crate::library::printing::show;
use crate::print::format_number;
use crate::print::number::format_p_values;
use crate::stats::kernels::exact_dot;
use crate::stats::linear_algebra::Matrix;
use crate::stats::linear_algebra::qr::Aliasing;
use crate::stats::linear_algebra::solve::log_determinant;
use crate::stats::regression::least_squares::Problem;
use crate::stats::regression::tails;

choices!(
    enum Correlated {
        Either = "two.sided",
        Positive = "positive",
        Negative = "negative",
    }
);

/// The generalized variance inflation factor of each term (Fox and Monette 1992), with its degrees of freedom.
pub fn inflation_factors(r: &mut Interp, fit: &Fitted) -> Res<Vec<(f64, f64)>> {
    let (assign, covariance) = (fit.kept_terms(r)?, fit.qr.unscaled_covariance());
    let volume = |wanted: &dyn Fn(usize) -> bool| {
        let own: Vec<usize> = (0..assign.len()).filter(|&at| assign[at] > 0 && wanted(assign[at])).collect();
        let scale = |at: usize| covariance[(own[at], own[at])].sqrt();
        log_determinant(&Matrix::from_fn(own.len(), own.len(), |a, b| {
            covariance[(own[a], own[b])] / (scale(a) * scale(b))
        }))
        .0
    };
    let factor = |term: usize| (volume(&|own| own == term) + volume(&|own| own != term) - volume(&|_| true)).exp();
    Ok((1..=fit.terms()?.terms.len())
        .map(|term| (factor(term), assign.iter().filter(|&&own| own == term).count() as f64))
        .collect())
}

pub fn durbin_watson(residuals: &[f64], lag: usize) -> f64 {
    residuals.iter().zip(residuals.iter().skip(lag)).map(|(a, b)| (b - a).powi(2)).sum::<f64>()
        / exact_dot(residuals, residuals)
}

/// The score statistic for a variance that changes with the fitted values (Breusch and Pagan 1979).
pub fn variance_score(fit: &Fitted) -> Res<f64> {
    let (residuals, fitted) = (residuals_of(fit, Residual::Pearson)?, fit.per_row("fitted.values")?);
    let scaled: Vec<f64> = residuals.iter().map(|e| e * e * residuals.len() as f64 / fit.squares()).collect();
    let solution = Problem { columns: &[&vec![1.0; scaled.len()], &fitted], response: &scaled, weights: None }
        .solve(Aliasing::Rounding);
    Ok(solution.effects[..solution.qr.rank].iter().skip(1).map(|effect| effect * effect / 2.0).sum())
}

builtins!(
    /// Variance inflation factors: how much the other predictors enlarge the variance of each coefficient.
    ///
    /// > library(car); vif(lm(mpg ~ wt + hp + disp, mtcars))
    #[r("vif(mod, type = \"terms\", ...)")]
    fn vif(r: &mut Interp, mod_: Fitted) -> Res {
        if mod_.qr.rank < mod_.coefficients.len() {
            bail!("there are aliased coefficients in the model");
        }
        let (factors, labels) = (inflation_factors(r, &mod_)?, mod_.terms()?.labels());
        if factors.len() < 2 {
            bail!("model contains fewer than 2 terms");
        }
        if factors.iter().all(|own| own.1 == 1.0) {
            return Ok(Value::named_numbers(labels.into_iter().zip(factors.iter().map(|own| own.0))));
        }
        Ok(Table::new(labels)
            .with("GVIF", factors.iter().map(|own| own.0))
            .with("Df", factors.iter().map(|own| own.1))
            .with("GVIF^(1/(2*Df))", factors.iter().map(|own| own.0.powf(0.5 / own.1)))
            .into_matrix())
    }

    /// The Durbin-Watson test, with a p-value from resampling the residuals.
    ///
    /// Null hypothesis: the errors are not correlated with those `lag` rows before.
    ///
    /// Assumes: rows in the order of time.
    ///
    /// > library(car); set.seed(1); durbinWatsonTest(lm(Employed ~ GNP, longley))
    #[r(
        "durbinWatsonTest(model, max.lag = 1, simulate = TRUE, reps = 1000, method = \"resample\", alternative = c(\"two.sided\", \"positive\", \"negative\"), ...)"
    )]
    #[r(
        "dwt(model, max.lag = 1, simulate = TRUE, reps = 1000, method = \"resample\", alternative = c(\"two.sided\", \"positive\", \"negative\"), ...)"
    )]
    fn durbin_watson_test(
        r: &mut Interp,
        model: Value,
        max_lag: usize,
        simulate: bool,
        reps: usize,
        alternative: Correlated,
    ) -> Res {
        let lags = 1..=max_lag.min(model.find_field("residuals").unwrap_or(&model).len());
        if model.is_numeric() {
            let residuals = model.doubles()?;
            return Ok(lags.map(|lag| durbin_watson(&residuals, lag)).collect());
        }
        let fit = Fitted::of(model)?;
        let (residuals, count) = (&fit.residuals[..], fit.residuals.len());
        let observed: Vec<f64> = lags.clone().map(|lag| durbin_watson(residuals, lag)).collect();
        let correlations: Value =
            lags.clone().map(|lag| exact_dot(residuals, &residuals[lag..]) / exact_dot(residuals, residuals)).collect();
        let mut result = list!["r" => correlations, "dw" => &observed[..]];
        if simulate {
            let design = fit.design(r)?;
            let qr =
                Problem { columns: &design.slices(), response: residuals, weights: None }.decompose(Aliasing::Rounding);
            let mut above = vec![0.0; observed.len()];
            for _ in 0..reps {
                let resampled = qr.residuals(&r.call("sample", args![residuals, count, true])?.doubles()?);
                lags.clone()
                    .for_each(|lag| above[lag - 1] += f64::from(observed[lag - 1] < durbin_watson(&resampled, lag)));
            }
            let p = |share: f64| match alternative {
                Correlated::Either => 2.0 * share.min(1.0 - share),
                Correlated::Positive => 1.0 - share,
                Correlated::Negative => share,
            };
            result.set_field("p", above.iter().map(|count| p(count / reps as f64)).collect::<Value>());
            result.set_field("alternative", alternative.word());
        }
        Ok(result.with_class(&["durbinWatsonTest"]))
    }

    /// Prints a Durbin-Watson test.
    ///
    /// > library(car); set.seed(1); print(durbinWatsonTest(lm(Employed ~ GNP, longley), max.lag = 2))
    #[r("print.durbinWatsonTest(x, ...)")]
    fn print_durbin_watson(r: &mut Interp, x: Value) -> Res<Invisible> {
        let count = x.field("dw").len();
        let mut table = Table::new(vec![""; count]).with("lag", (1..=count).map(|lag| lag as f64));
        for (field, name) in [("r", "Autocorrelation"), ("dw", "D-W Statistic"), ("p", "p-value")] {
            if let Some(column) = x.find_field(field) {
                table = table.with(name, column.doubles()?.to_vec());
            }
        }
        show(r, &table.into_matrix())?;
        if let Some(alternative) = x.field("alternative").text() {
            let sign = [("positive", ">"), ("negative", "<")]
                .iter()
                .find(|entry| entry.0 == alternative)
                .map_or("!=", |entry| entry.1);
            say!(r, " Alternative hypothesis: rho{} {sign} 0\n", if count > 1 { "[lag]" } else { "" });
        }
        Ok(Invisible(x))
    }

    /// The Breusch-Pagan score test of constant variance.
    ///
    /// Null hypothesis: the variance of the errors does not change with the fitted values.
    ///
    /// Assumes: independent, normal errors.
    ///
    /// > library(car); ncvTest(lm(dist ~ speed, cars))
    #[r("ncvTest(model, var.formula, ...)")]
    fn constant_variance(_: &mut Interp, model: Fitted) -> Res {
        let score = variance_score(&model)?;
        Ok(list!["ChiSquare" => score, "Df" => 1, "p" => tails::chi_squared(score, 1.0)].with_class(&["chisqTest"]))
    }

    /// Prints a score test of constant variance.
    ///
    /// > library(car); print(ncvTest(lm(mpg ~ wt, mtcars)))
    #[r("print.chisqTest(x, ...)")]
    fn print_constant_variance(r: &mut Interp, x: Value) -> Res<Invisible> {
        let p =
            format_p_values(&[number_in(&x, "p")], super::layout::result_digits(None, 2)?, f64::EPSILON, "NA").concat();
        let score = format_number(number_in(&x, "ChiSquare"), style().digits);
        say!(
            r,
            "Non-constant Variance Score Test \nVariance formula: ~ fitted.values \nChisquare = {score}, Df = 1, p = {p}\n"
        );
        Ok(Invisible(x))
    }

    /// Tests the largest studentized residuals, with Bonferroni's correction.
    ///
    /// Null hypothesis: no observation has a mean of its own.
    ///
    /// Assumes: independent, normal errors of constant variance.
    ///
    /// > library(car); outlierTest(lm(dist ~ speed, cars))
    #[r("outlierTest(model, cutoff = 0.05, n.max = 10, order = TRUE, ...)")]
    fn outliers(r: &mut Interp, model: Fitted, cutoff: f64, n_max: usize) -> Res {
        let residuals = Cases::of(r, &model)?.measure(Measure::Studentized);
        let df = if model.family.is_some() { f64::INFINITY } else { model.residual_df - 1.0 };
        let mut rows: Vec<usize> = (0..residuals.len()).filter(|&row| !residuals[row].is_nan()).collect();
        rows.sort_by(|&a, &b| residuals[b].abs().total_cmp(&residuals[a].abs()));
        let (count, p) = (rows.len() as f64, |row: usize| tails::two_sided(residuals[row], df));
        let found = rows.iter().take_while(|&&row| count * p(row) <= cutoff).count();
        rows.truncate(found.min(n_max).max(1));
        let column =
            |number: &dyn Fn(usize) -> f64| model.by_row((0..residuals.len()).map(number).collect()).pick(&rows);
        let corrected = column(&|row| if count * p(row) > 1.0 { NA_REAL } else { count * p(row) });
        Ok(list!["rstudent" => column(&|row| residuals[row]), "p" => column(&p), "bonf.p" => corrected, "signif" => found > 0, "cutoff" => cutoff]
            .with_class(&["outlierTest"]))
    }

    /// Prints a test for outliers.
    ///
    /// > library(car); print(outlierTest(lm(Ozone ~ Temp, airquality)))
    #[r("print.outlierTest(x, digits = 5, ...)")]
    fn print_outliers(r: &mut Interp, x: Value, digits: i32) -> Res<Invisible> {
        if !x.field("signif").is_true() {
            say!(r, "No Studentized residuals with Bonferroni p < {}\nLargest |rstudent|:\n", number_in(&x, "cutoff"));
        }
        let short = |name: &str| {
            Ok::<Vec<f64>, Error>(
                x.field(name).doubles()?.iter().map(|&p| crate::stats::rounding::signif(p, digits)).collect(),
            )
        };
        let table =
            Table::new(x.field("rstudent").names_or_blank()).with("rstudent", x.field("rstudent").doubles()?.to_vec());
        show(
            r,
            &table.with("unadjusted p-value", short("p")?).with("Bonferroni p", short("bonf.p")?).into_frame().into(),
        )
        .map(|()| Invisible(x))
    }
);
