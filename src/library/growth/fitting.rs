//! Fitting a logistic curve, by any of the methods.

use crate::formula::Formula;
use crate::formula::frame::{FrameRequest, ModelFrame};
use crate::library::hypothesis::input::Sample;
use crate::library::prelude::*;
use crate::print::format_number;
use crate::stats::StatsResult;
use crate::stats::growth::enumeration::{Candidate, enumerate};
use crate::stats::growth::interpolation::{Shape, classify, interpolate};
use crate::stats::growth::{Logistic, Series, generalised, least_squares};

choices!(
    pub enum Method {
        LeastSquares = "least-squares",
        ThreePoint = "three-point",
        FourPoint = "four-point",
        Enumeration = "enumeration",
        BarralSouto = "barral-souto",
    }
);
choices!(Shape {
    Bounded = "bounded", PoleBefore = "pole before", PoleInFirst = "pole in first interval", PoleInSecond = "pole in second interval",
    PoleInThird = "pole in third interval", PoleAfter = "pole after", Exponential = "exponential", Linear = "linear", Imaginary = "imaginary",
});

/// The arguments that belong to particular methods.
#[derive(Default)]
struct Settings {
    at: Option<Vec<f64>>,
    capacities: Option<Vec<f64>>,
    counts: Option<Vec<usize>>,
    degree: Option<usize>,
}

/// A curve, with the fields that its method adds to the result.
struct Fit {
    curve: Logistic,
    shape: Shape,
    fields: Vec<(&'static str, Value)>,
}

const PARAMETERS: [&str; 3] = ["K", "A", "r"];

fn candidate_table(candidates: &[Candidate]) -> Value {
    let column = |part: fn(&Candidate) -> f64| candidates.iter().map(part).collect::<Value>();
    let counts = candidates.iter().map(|own| own.count as i32).collect();
    Frame::new([
        ("K", column(|own| own.curve.capacity)),
        ("n", counts),
        ("a", column(|own| own.curve.polynomial[0])),
        ("r", column(|own| own.curve.rate())),
        ("S", column(|own| own.deviance)),
    ])
    .into()
}

impl Method {
    fn fit(self, series: &Series, settings: &Settings) -> StatsResult<Fit> {
        let bounded = |curve, fields| Fit { curve, shape: Shape::Bounded, fields };
        Ok(match self {
            Method::LeastSquares => {
                let found = least_squares::fit(series)?;
                let covariance =
                    Value::from(found.covariance.as_slice().to_vec()).into_matrix(3, 3, PARAMETERS, PARAMETERS);
                bounded(found.curve, vec![("vcov", covariance), ("df.residual", (series.times.len() - 3).into())])
            }
            Method::ThreePoint | Method::FourPoint => {
                let found =
                    interpolate(series, if self == Method::ThreePoint { 3 } else { 4 }, settings.at.as_deref())?;
                Fit { curve: found.curve, shape: found.shape, fields: vec![("at", found.times.into())] }
            }
            Method::Enumeration => {
                let found = enumerate(series, settings.capacities.as_deref(), settings.counts.as_deref())?;
                bounded(
                    found.best.curve,
                    vec![("n", found.best.count.into()), ("candidates", candidate_table(&found.candidates))],
                )
            }
            Method::BarralSouto => {
                let mut curves = generalised::fit(series, settings.degree.unwrap_or(1))?;
                let roots = Frame::new([
                    ("K", curves.iter().map(|own| own.capacity).collect()),
                    ("deviance", curves.iter().map(|own| series.deviance(own)).collect()),
                ]);
                bounded(
                    curves.swap_remove(0),
                    vec![("degree", settings.degree.unwrap_or(1).into()), ("roots", roots.into())],
                )
            }
        })
    }

    fn coefficients(self, curve: &Logistic) -> Value {
        if self == Method::BarralSouto {
            let terms = curve.polynomial.iter().enumerate().map(|(power, &c)| (format!("a{power}"), c));
            return Value::named_numbers(std::iter::once(("K".into(), curve.capacity)).chain(terms));
        }
        let lower = (self == Method::FourPoint).then_some(("lower", curve.lower));
        Value::named_numbers(PARAMETERS.into_iter().zip([curve.capacity, curve.factor(), curve.rate()]).chain(lower))
    }

    fn check(self, settings: &Settings) -> Res<()> {
        let owners = [
            ("at", settings.at.is_some(), &[Method::ThreePoint, Method::FourPoint][..]),
            ("K", settings.capacities.is_some(), &[Method::Enumeration]),
            ("n", settings.counts.is_some(), &[Method::Enumeration]),
            ("degree", settings.degree.is_some(), &[Method::BarralSouto]),
        ];
        match owners.into_iter().find(|(_, given, methods)| *given && !methods.contains(&self)) {
            Some((name, _, methods)) => Err(error!("method \"{}\" has no argument '{name}'", self.word())
                .hint(format!("it belongs to method = \"{}\"", methods[0].word()))),
            None => Ok(()),
        }
    }
}

/// The complete rows of `response ~ time`, and the formula with any `.` spelled out.
fn observations(r: &mut Interp, formula: &Value, data: Option<Value>, subset: Option<Lazy>) -> Res<(Series, Formula)> {
    let request = FrameRequest { data: data.unwrap_or_default(), subset, ..FrameRequest::default() };
    let model = ModelFrame::build(r, &Formula::of(formula)?, &request)?;
    let ([response, time], [values, times], true) =
        (&model.terms.variables[..], &model.frame.columns[..], model.terms.has_response())
    else {
        return Err(error!("the formula must be of the form y ~ t")
            .hint("write the size on the left and the time on the right; the curve itself is built in"));
    };
    let mut numbers = |expr: &Expr, value: &Value| {
        Sample::new(r, Labelled { expr: expr.clone(), value: value.clone() }, expr.label()).map(|sample| sample.numbers)
    };
    let (values, times) = (numbers(response, values)?, numbers(time, times)?);
    if values.len() != times.len() {
        bail!("the response and the time must each be a single column");
    }
    Ok((Series::new(&times, &values)?, Formula { predictors: time.clone(), ..model.terms.formula.clone() }))
}

fn pole_warning(fit: &Fit) -> Option<String> {
    (fit.shape != Shape::Bounded).then(|| {
        format!(
            "the curve is not bounded: it has a pole at time {} ({})",
            format_number(fit.curve.centre(), 7),
            fit.shape.word()
        )
    })
}

builtins!(
    /// Fits the logistic curve `y = lower + K / (1 + A * exp(-r * (t - t0)))`, where `t0` is the first time.
    ///
    /// R does not have it. The result answers `summary`, `coef`, `fitted`, `residuals`, `deviance`, `predict`, `plot` and
    /// `lines`. Rows with `NA` are dropped, and the rest are taken in time order. `lower` is 0 except with four points.
    ///
    /// - `method`: `"least-squares"` needs no starting values, and alone gives standard errors. `"three-point"` and
    ///   `"four-point"` pass exactly through equally spaced points. `"enumeration"` tries every `K` with a straight line
    ///   through the first `n` transformed points. `"barral-souto"` has a polynomial in the exponent.
    /// - `at`: the three or four times; by default the widest set that starts at the first.
    /// - `K`, `n`: what to enumerate; by default the range of the plateau, and from 4 rows to all.
    /// - `degree`: of the polynomial; 1 by default.
    ///
    /// > signif(coef(logistic.fit(caudatum_one ~ day, gause)), 4)
    ///      K      A      r
    /// 130.80  40.97   1.06
    #[r(
        "logistic.fit(formula, data, method = c(\"least-squares\", \"three-point\", \"four-point\", \"enumeration\", \"barral-souto\"), at = NULL, K = NULL, n = NULL, degree = 1, subset)"
    )]
    fn logistic_fit(
        r: &mut Interp,
        formula: Value,
        data: Option<Value>,
        method: Method,
        at: Option<Vec<f64>>,
        k: Option<Vec<f64>>,
        n: Option<Vec<usize>>,
        degree: Option<usize>,
        subset: Option<Lazy>,
    ) -> Res {
        let (settings, call) = (Settings { at, capacities: k, counts: n, degree }, r.matched_call()?);
        method.check(&settings)?;
        let (series, formula) = observations(r, &formula, data, subset)?;
        let fit = method.fit(&series, &settings)?;
        let fitted: Vec<f64> = series.times.iter().map(|&time| fit.curve.at(time)).collect();
        let mut result = list![
            "coefficients" => method.coefficients(&fit.curve),
            "residuals" => series.values.iter().zip(&fitted).map(|(value, fitted)| value - fitted).collect::<Value>(),
            "fitted.values" => fitted,
            "deviance" => series.deviance(&fit.curve),
            "method" => method.word(),
            "t0" => fit.curve.origin,
            "shape" => fit.shape.word(),
            "t" => series.times,
            "y" => series.values,
            "formula" => formula,
            "call" => call,
        ];
        if let Some(warning) = pole_warning(&fit) {
            result.set_field("pole", fit.curve.centre());
            warn(warning);
        }
        fit.fields.into_iter().for_each(|(name, value)| result.set_field(name, value));
        if result
            .field("vcov")
            .item(0)
            .number()
            .is_some_and(|variance| 2.0 * variance.sqrt() > fit.curve.capacity.abs())
        {
            warn("K is poorly determined: its standard error is more than half of it");
        }
        Ok(result.with_class(&["logistic.fit"]))
    }

    /// de Finetti's class of the logistic curve through three or four equally spaced values. R does not have it.
    ///
    /// It is `bounded`, the usual S; or has a pole `before`, `after` or in an interval of the points; or there is no such
    /// curve, because the points are `exponential` or `linear`, or it would be `imaginary`. With three values the lower
    /// asymptote is zero.
    ///
    /// > logistic.shape(c(10, 20, 45, 60)); logistic.shape(c(0, 1, 2.9, 6.9))
    /// [1] "bounded"
    /// [1] "pole after"
    #[r("logistic.shape(y)")]
    fn logistic_shape(_: &mut Interp, y: Numbers) -> Res<&'static str> {
        if !(3..=4).contains(&y.len()) || !y.iter().all(|y| y.is_finite()) {
            return Err(invalid("y", "three or four finite numbers, at equally spaced times", y.value()));
        }
        Ok(classify(&y).0.word())
    }

    /// Fits a logistic curve by every method, and gives a row for each. R does not have it.
    ///
    /// The column `reason` says why a method does not apply, and is `NA` where it does.
    ///
    /// > logistic.compare(caudatum_one ~ day, gause)[c(1, 4), c("method", "deviance")]
    ///         method deviance
    ///  least-squares   2221.5
    ///    enumeration   2243.4
    #[r("logistic.compare(formula, data, subset)")]
    fn logistic_compare(r: &mut Interp, formula: Value, data: Option<Value>, subset: Option<Lazy>) -> Res {
        let (series, _) = observations(r, &formula, data, subset)?;
        let fits: Vec<StatsResult<Fit>> =
            Method::VARIANTS.iter().map(|method| method.fit(&series, &Settings::default())).collect();
        let column = |part: &dyn Fn(&Logistic) -> f64| {
            fits.iter().map(|fit| fit.as_ref().map_or(NA_REAL, |fit| part(&fit.curve))).collect::<Value>()
        };
        let table = Frame::new([
            ("method", texts(Method::WORDS).into()),
            ("K", column(&|curve| curve.capacity)),
            ("A", column(&Logistic::factor)),
            ("r", column(&Logistic::rate)),
            ("lower", column(&|curve| curve.lower)),
            ("deviance", column(&|curve| series.deviance(curve))),
            ("shape", fits.iter().map(|fit| fit.as_ref().map_or(Text::NA, |fit| fit.shape.word().into())).collect()),
            (
                "reason",
                fits.iter()
                    .map(|fit| fit.as_ref().map_or_else(|error| (&error.message).into(), |_| Text::NA))
                    .collect(),
            ),
        ]);
        Ok(Value::from(table).with_class(&["logistic.compare", "data.frame"]))
    }
);
