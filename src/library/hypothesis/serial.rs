//! Autocorrelation, as used to check that residuals are independent.

use super::report::Report;
use crate::library::models::fitted::{number_in, numbers_in};
use crate::library::prelude::*;
use crate::library::printing::print_plain;
use crate::print::{Options, format_numbers};
use crate::stats::distributions::{ChiSquared, Distribution, Tail, standard_normal_quantile};
use crate::stats::rounding::round;
use crate::stats::serial::{Portmanteau, autocorrelations, centred, lagged_covariance, partial_autocorrelations};

choices!(
    enum Measure {
        Correlation = "correlation",
        Covariance = "covariance",
        Partial = "partial",
    }
);
choices!(
    enum Statistic {
        BoxPierce = "Box-Pierce",
        LjungBox = "Ljung-Box",
    }
);

/// One sequence, after `na.action` has had its say.
fn sequence(r: &mut Interp, x: &Value, na_action: &Callable) -> Res<Vec<f64>> {
    if x.ncol() != 1 {
        return Err(error!("only one sequence at a time is supported").hint("give one column"));
    }
    let x = r.apply(&na_action.0, args![x.plain_columns().first().unwrap_or(x)])?;
    Some(Numbers::new(x, "x")?.to_vec()).filter(|x| x.len() > 1).ok_or_else(|| error!("'x' needs at least two values"))
}

fn last_lag(given: Option<usize>, count: usize, sequences: f64) -> usize {
    given.unwrap_or((10.0 * (count as f64 / sequences).log10()) as usize).min(count - 1)
}

struct Correlogram {
    values: Vec<f64>,
    first_lag: f64,
    measure: Measure,
    count: usize,
    series: String,
    pair: Option<String>,
}

impl Correlogram {
    fn deliver(self, r: &mut Interp, plot: bool, dots: &LazyDots) -> Res<Forwarded> {
        let shape = [self.values.len(), 1, 1];
        let lags: Value = (0..shape[0]).map(|at| self.first_lag + at as f64).collect();
        let result = list![
            "acf" => Value::from(self.values).with_dim(&shape),
            "type" => self.measure.word(),
            "n.used" => self.count,
            "lag" => lags.with_dim(&shape),
            "series" => self.series,
            "snames" => self.pair,
        ]
        .with_class(&["acf"]);
        if plot {
            r.call("plot.acf", dots.after(args![&result]))?;
        }
        r.visible = !plot;
        Ok(Forwarded(result))
    }
}

builtins!(
    /// The correlation of a sequence with itself some steps later, drawn with the bounds for independent values.
    ///
    /// > acf(residuals(lm(dist ~ speed, cars)), lag.max = 4, plot = FALSE)
    #[r(
        "acf(x, lag.max = NULL, type = c(\"correlation\", \"covariance\", \"partial\"), plot = TRUE, na.action = na.fail, demean = TRUE, ...)"
    )]
    fn acf(
        r: &mut Interp,
        x: Labelled,
        lag_max: Option<usize>,
        type_: Measure,
        plot: bool,
        na_action: Callable,
        demean: bool,
        dots: LazyDots,
    ) -> Res<Forwarded> {
        let given = sequence(r, &x.value, &na_action)?;
        let (last, own) = (last_lag(lag_max, given.len(), 1.0), if demean { centred(&given) } else { given });
        let values = match type_ {
            Measure::Correlation => autocorrelations(&own, last),
            Measure::Covariance => (0..=last).map(|lag| lagged_covariance(&own, &own, lag)).collect(),
            Measure::Partial => partial_autocorrelations(&autocorrelations(&own, last)),
        };
        let first_lag = f64::from(type_ == Measure::Partial);
        Correlogram { values, first_lag, measure: type_, count: own.len(), series: x.label(), pair: None }
            .deliver(r, plot, &dots)
    }

    /// The autocorrelation at each lag that the shorter lags do not explain.
    ///
    /// > pacf(precip, lag.max = 3, plot = FALSE)
    #[r("pacf(x, lag.max = NULL, plot = TRUE, na.action = na.fail, ...)")]
    fn pacf(
        r: &mut Interp,
        x: Labelled,
        lag_max: Option<usize>,
        plot: bool,
        na_action: Callable,
        dots: LazyDots,
    ) -> Res<Forwarded> {
        acf(r, x, lag_max, Measure::Partial, plot, na_action, true, dots)
    }

    /// The correlation of `x` some steps later or earlier with `y`.
    ///
    /// > ccf(cars$speed, cars$dist, lag.max = 2, plot = FALSE)
    #[r("ccf(x, y, lag.max = NULL, type = c(\"correlation\", \"covariance\"), plot = TRUE, na.action = na.fail, ...)")]
    fn ccf(
        r: &mut Interp,
        x: Labelled,
        y: Labelled,
        lag_max: Option<usize>,
        type_: Measure,
        plot: bool,
        na_action: Callable,
        dots: LazyDots,
    ) -> Res<Forwarded> {
        let (a, b) = (centred(&sequence(r, &x.value, &na_action)?), centred(&sequence(r, &y.value, &na_action)?));
        if a.len() != b.len() {
            bail!("'x' has {} values and 'y' has {}", a.len(), b.len());
        }
        let last = last_lag(lag_max, a.len(), 2.0);
        let spread = (lagged_covariance(&a, &a, 0) * lagged_covariance(&b, &b, 0)).sqrt();
        let earlier = (1..=last).rev().map(|lag| lagged_covariance(&b, &a, lag));
        let values = earlier.chain((0..=last).map(|lag| lagged_covariance(&a, &b, lag)));
        Correlogram {
            values: values.map(|value| if type_ == Measure::Covariance { value } else { value / spread }).collect(),
            first_lag: -(last as f64),
            measure: type_,
            count: a.len(),
            series: "X".into(),
            pair: Some(format!("{} & {}", x.label(), y.label())),
        }
        .deliver(r, plot, &dots)
    }

    /// Prints autocorrelations by lag.
    ///
    /// > print(acf(precip, 2, plot = FALSE), digits = 2)
    #[r("print.acf(x, digits = 3L, ...)")]
    fn print_acf(r: &mut Interp, x: Value, digits: usize) -> Res<Invisible> {
        let (title, decimals) = match x.field("type").text() {
            Some("covariance") => ("Autocovariances", None),
            Some("partial") => ("Partial autocorrelations", Some(digits)),
            _ => ("Autocorrelations", Some(digits)),
        };
        say!(r, "\n{title} of series ‘{}’, by lag\n\n", x.field("series").text().unwrap_or_default());
        let shown = |&value: &f64| decimals.map_or(value, |decimals| round(value, decimals as i32));
        let lags = format_numbers(&numbers_in(&x, "lag")?, 7);
        let values: Value = numbers_in(&x, "acf")?.iter().map(shown).collect();
        let values = values.with_names(lags.iter().map(|lag| lag.trim()).take(x.field("acf").len()));
        print_plain(r, &values, &Options { digits: digits.clamp(1, 22), ..Options::default() }).map(|()| Invisible(x))
    }

    /// Draws autocorrelations, with the bounds within which those of independent values mostly lie.
    ///
    /// > plot(acf(precip, plot = FALSE))
    #[r("plot.acf(x, ci = 0.95, ci.col = \"blue\", ...)")]
    fn plot_acf(r: &mut Interp, x: Value, ci: f64, ci_col: Value, dots: LazyDots) -> Res<()> {
        let bound = standard_normal_quantile((1.0 + ci) / 2.0) / number_in(&x, "n.used").sqrt();
        let kind = x.field("type");
        let bounds = if ci > 0.0 && kind.text() != Some("covariance") { vec![-bound, bound] } else { Vec::new() };
        let series = format!("Series  {}", x.field("series").text().unwrap_or_default());
        let range = r.call("range", args![x.field("acf"), 0.0, &bounds[..], "na.rm" => true])?;
        let look = args![
            x.field("lag").bare(),
            x.field("acf").bare(),
            "type" => "h",
            "xlab" => "Lag",
            "ylab" => if kind.text() == Some("partial") { "Partial ACF" } else { "ACF" },
            "ylim" => range,
            "main" => x.field("snames").text().unwrap_or(&series),
        ];
        r.call("plot.default", dots.overriding(look))?;
        r.call("abline", args!["h" => 0.0])?;
        r.call("abline", args!["h" => bounds, "col" => ci_col, "lty" => 2]).map(drop)
    }

    /// Tests whether a sequence is uncorrelated with its recent past.
    ///
    /// Null hypothesis: the autocorrelations up to `lag` are all zero.
    ///
    /// Assumes: equally spaced observations, many more of them than lags.
    ///
    /// > Box.test(precip, lag = 3, type = "Ljung-Box")
    #[r("Box.test(x, lag = 1, type = c(\"Box-Pierce\", \"Ljung-Box\"), fitdf = 0)")]
    fn box_test(_: &mut Interp, x: Labelled, lag: usize, type_: Statistic, fitdf: f64) -> Res {
        let values = Numbers::new(x.value.clone(), "x")?;
        if lag == 0 || lag >= values.len() {
            bail!("'lag' must be at least 1 and less than the number of values, {}", values.len());
        }
        let (test, method) = match type_ {
            Statistic::BoxPierce => (Portmanteau::BoxPierce, "Box-Pierce test"),
            Statistic::LjungBox => (Portmanteau::LjungBox, "Box-Ljung test"),
        };
        let (statistic, df) = (test.statistic(&values, lag), lag as f64 - fitdf);
        Ok(Report::of("X-squared", statistic)
            .parameter("df", df)
            .p_value(ChiSquared { df }.cdf(statistic, Tail::Upper))
            .titled(method, x.label())
            .into())
    }
);
