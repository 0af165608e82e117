//! Using a fitted logistic curve: predictions and their uncertainty.

use super::fitting::Method;
use crate::formula::Formula;
use crate::formula::frame::usable_data;
use crate::library::hypothesis::input::Level;
use crate::library::prelude::*;
use crate::stats::distributions::{Distribution, StudentT, Tail};
use crate::stats::growth::{Logistic, Series};

choices!(
    pub enum Band {
        Without = "none",
        Confidence = "confidence",
        Prediction = "prediction",
    }
);

/// A result of `logistic.fit`.
pub struct Fitted {
    pub value: Value,
    pub method: Method,
    pub curve: Logistic,
    pub series: Series,
    pub formula: Formula,
}

impl FromArg for Fitted {
    fn from_value(r: &mut Interp, value: Value, name: Symbol) -> Res<Fitted> {
        let numbers = |field: &str| Numbers::new(value.field(field), field);
        let (coefficients, series) = (numbers("coefficients")?, Series::new(&numbers("t")?, &numbers("y")?)?);
        let (&[capacity, factor, rate, ref rest @ ..], Some(&origin)) = (&coefficients[..], series.times.first())
        else {
            return Err(invalid(name, "a result of logistic.fit()", &value));
        };
        let (method, simple) =
            (Method::from_value(r, value.field("method"), name)?, Logistic::new(origin, capacity, factor, rate));
        let curve = match method {
            Method::BarralSouto => Logistic { sign: 1.0, polynomial: coefficients[1..].to_vec(), ..simple },
            _ => Logistic { lower: rest.first().copied().unwrap_or(0.0), ..simple },
        };
        Ok(Fitted { formula: Formula::of(&value.field("formula"))?, value, method, curve, series })
    }
}

/// What least squares knows of its own error.
pub struct Uncertainty {
    covariance: Numbers,
    pub variance: f64,
    pub pivot: StudentT,
}

impl Uncertainty {
    pub fn standard_error(&self, at: usize) -> f64 {
        self.covariance[4 * at].sqrt()
    }

    fn multiplier(&self, level: f64) -> f64 {
        self.pivot.quantile((1.0 - level) / 2.0, Tail::Upper)
    }
}

impl Fitted {
    pub fn uncertainty(&self) -> Res<Uncertainty> {
        let (covariance, df) = (Numbers::new(self.value.field("vcov"), "vcov")?, self.series.times.len() as f64 - 3.0);
        if covariance.len() != 9 {
            return Err(error!("method \"{}\" gives no standard errors", self.method.word())
                .hint("fit with method = \"least-squares\""));
        } else if df < 1.0 {
            return Err(error!("three points leave no degrees of freedom for standard errors")
                .hint("the curve passes through all three"));
        }
        Ok(Uncertainty { covariance, variance: self.series.deviance(&self.curve) / df, pivot: StudentT { df } })
    }

    /// The lower and upper limits at some times, by the delta method.
    pub fn band(&self, times: &[f64], band: Band, level: f64) -> Res<[Vec<f64>; 2]> {
        let uncertainty = self.uncertainty()?;
        let (multiplier, scatter) =
            (uncertainty.multiplier(level), if band == Band::Prediction { uncertainty.variance } else { 0.0 });
        let margin = |time: f64| {
            let gradient = self.curve.gradient(time);
            let variance: f64 =
                (0..9).map(|cell| gradient[cell / 3] * uncertainty.covariance[cell] * gradient[cell % 3]).sum();
            multiplier * (variance.max(0.0) + scatter).sqrt()
        };
        Ok([-1.0, 1.0].map(|side| times.iter().map(|&time| self.curve.at(time) + side * margin(time)).collect()))
    }

    fn times_in(&self, r: &mut Interp, newdata: Value) -> Res<Numbers> {
        let time = &self.formula.predictors;
        if newdata.is_atomic() {
            return Numbers::new(newdata, "newdata");
        }
        let data = usable_data(r, &newdata)?;
        if !time.variables().iter().any(|name| data.find_field(name.as_str()).is_some()) {
            return Err(error!("'newdata' has no column `{}`", time.label())
                .hint("name it as in the formula, or give the times as a plain vector"));
        }
        let scope = Env::from_list(&data, self.formula.env.as_ref().unwrap_or(&r.env()));
        Numbers::new(r.eval(time, &scope)?, time.label())
    }
}

builtins!(
    /// The values of a fitted logistic curve at new times: a data frame with the formula's time, or a plain vector.
    ///
    /// - `interval`: for least squares, `"confidence"` for the curve or `"prediction"` for a new observation.
    ///
    /// > round(predict(logistic.fit(caudatum_one ~ day, gause), data.frame(day = 4), interval = "confidence"), 1)
    ///       fit  lwr upr
    /// [1,] 82.2 64.4 100
    #[r(
        "predict.logistic.fit(object, newdata, interval = c(\"none\", \"confidence\", \"prediction\"), level = 0.95, ...)"
    )]
    fn predict(r: &mut Interp, object: Fitted, newdata: Option<Value>, interval: Band, level: Level) -> Res {
        let times = object.times_in(r, newdata.unwrap_or_else(|| object.value.field("t")))?;
        let heights: Vec<f64> = times.iter().map(|&time| object.curve.at(time)).collect();
        if interval == Band::Without {
            return Ok(heights.into());
        }
        let [lower, upper] = object.band(&times, interval, level.0)?;
        Ok(Value::from([heights, lower, upper].concat()).into_matrix(
            times.len(),
            3,
            Value::Null,
            ["fit", "lwr", "upr"],
        ))
    }

    /// Confidence intervals for a logistic curve of least squares: each estimate plus or minus t standard errors.
    ///
    /// `A` is skewed, so its interval is rough unless the data are precise.
    ///
    /// > round(confint(logistic.fit(caudatum_one ~ day, gause), "K"), 1)
    ///   2.5 % 97.5 %
    /// K 122.1  139.6
    #[r("confint.logistic.fit(object, parm, level = 0.95, ...)")]
    fn confint(r: &mut Interp, object: Fitted, parm: Option<Value>, level: Level) -> Res {
        let (uncertainty, estimates) =
            (object.uncertainty()?, Numbers::new(object.value.field("coefficients"), "coefficients")?);
        let end = |side: f64| {
            (0..3)
                .map(|at| estimates[at] + side * uncertainty.multiplier(level.0) * uncertainty.standard_error(at))
                .collect::<Vec<f64>>()
        };
        let labels =
            [-1.0, 1.0].map(|side| format!("{} %", crate::print::format_number(50.0 * (1.0 + side * level.0), 4)));
        let table = Value::from([end(-1.0), end(1.0)].concat()).into_matrix(3, 2, estimates.value().names(), labels);
        parm.map_or(Ok(table.clone()), |rows| r.call("[", args![table, rows, true, "drop" => false]))
    }

    /// The covariances of the estimates of a logistic curve of least squares.
    ///
    /// > round(sqrt(diag(vcov(logistic.fit(caudatum_one ~ day, gause)))), 2)
    ///     K     A     r
    ///  4.08 34.94  0.24
    #[r("vcov.logistic.fit(object, ...)")]
    fn vcov(_: &mut Interp, object: Fitted) -> Res {
        Ok(object.uncertainty()?.covariance.value().clone())
    }
);
