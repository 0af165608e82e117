//! Fitting a distribution to a sample, and drawing correlated normal values: the parts of MASS that courses use.

use super::sampling::generator;
use crate::library::language::functions::function_of;
use crate::library::prelude::*;
use crate::print::{format_numbers, width};
use crate::stats::moments::Moments;
use crate::stats::quantile::{median, quantile, sorted};

choices!(
    enum Family {
        Beta = "beta",
        Cauchy = "cauchy",
        ChiSquared = "chi-squared",
        Exponential = "exponential",
        F = "f",
        Gamma = "gamma",
        Geometric = "geometric",
        LogNormal = "lognormal",
        LogNormalHyphenated = "log-normal",
        Logistic = "logistic",
        NegativeBinomial = "negative binomial",
        Normal = "normal",
        Poisson = "poisson",
        T = "t",
        Weibull = "weibull",
    }
);

/// Estimates that have a formula.
struct Explicit {
    names: &'static [&'static str],
    estimates: Vec<f64>,
    errors: Vec<f64>,
}

impl Family {
    fn density(self) -> &'static str {
        match self {
            Family::Beta => "dbeta",
            Family::Cauchy => "dcauchy",
            Family::ChiSquared => "dchisq",
            Family::Exponential => "dexp",
            Family::F => "df",
            Family::Gamma => "dgamma",
            Family::Geometric => "dgeom",
            Family::LogNormal | Family::LogNormalHyphenated => "dlnorm",
            Family::Logistic => "dlogis",
            Family::NegativeBinomial => "dnbinom",
            Family::Normal => "dnorm",
            Family::Poisson => "dpois",
            Family::T => "function(x, m, s, df, log) dt((x - m) / s, df, log = TRUE) - log(s)",
            Family::Weibull => "dweibull",
        }
    }

    fn explicit(self, x: &[f64]) -> Res<Option<Explicit>> {
        let (n, mean) = (x.len() as f64, Moments::of(x).mean);
        let normal = |names, x: &[f64]| {
            let moments = Moments::of(x);
            let sd = (moments.variance * (n - 1.0) / n).sqrt();
            Explicit { names, estimates: vec![moments.mean, sd], errors: vec![sd / n.sqrt(), sd / (2.0 * n).sqrt()] }
        };
        let single =
            |names, estimate: f64, error: f64| Explicit { names, estimates: vec![estimate], errors: vec![error] };
        Ok(Some(match self {
            Family::Normal => normal(&["mean", "sd"], x),
            Family::LogNormal | Family::LogNormalHyphenated | Family::Weibull if x.iter().any(|&x| x <= 0.0) => {
                bail!("need positive values to fit a {} distribution", self.word())
            }
            Family::Exponential | Family::Gamma | Family::Poisson if x.iter().any(|&x| x < 0.0) => {
                bail!("{} values must be >= 0", self.word())
            }
            Family::LogNormal | Family::LogNormalHyphenated => {
                normal(&["meanlog", "sdlog"], &x.iter().map(|x| x.ln()).collect::<Vec<_>>())
            }
            Family::Poisson => single(&["lambda"], mean, (mean / n).sqrt()),
            Family::Exponential => single(&["rate"], 1.0 / mean, 1.0 / mean / n.sqrt()),
            Family::Geometric => single(&["prob"], 1.0 / (1.0 + mean), (mean / (1.0 + mean) / n).sqrt() / (1.0 + mean)),
            _ => return Ok(None),
        }))
    }

    /// Rough estimates, from moments or quartiles.
    fn start(self, x: &[f64]) -> Option<Value> {
        let (Moments { mean, variance, .. }, ordered) = (Moments::of(x), sorted(x));
        let spread = (quantile(&ordered, 0.75, 7) - quantile(&ordered, 0.25, 7)) / 2.0;
        Some(match self {
            Family::Gamma => Value::named_numbers([("shape", mean * mean / variance), ("rate", mean / variance)]),
            Family::NegativeBinomial => Value::named_numbers([
                ("size", if variance > mean { mean * mean / (variance - mean) } else { 100.0 }),
                ("mu", mean),
            ]),
            Family::Cauchy | Family::Logistic => Value::named_numbers([("location", median(x)), ("scale", spread)]),
            Family::T => Value::named_numbers([("m", median(x)), ("s", spread), ("df", 10.0)]),
            Family::Weibull => {
                let logs = Moments::of(&x.iter().map(|x| x.ln()).collect::<Vec<_>>());
                let shape = 1.2 / logs.variance.sqrt();
                Value::named_numbers([("shape", shape), ("scale", (logs.mean + 0.572 / shape).exp())])
            }
            _ => return None,
        })
    }
}

/// Minus the log likelihood, as a function of a named vector of parameters.
fn misfit(r: &mut Interp, x: &Numbers, density: Value, fixed: Value) -> Res {
    let code = match r.parameters(&density).contains(&sym!("log")) {
        true => "function(p) -sum(do.call(density, c(list(x), as.list(p), fixed, log = TRUE)))",
        false => "function(p) -sum(log(do.call(density, c(list(x), as.list(p), fixed))))",
    };
    function_of(r, code, &list!["x" => x.value(), "density" => density, "fixed" => fixed])
}

fn fit_numerically(
    r: &mut Interp,
    x: &Numbers,
    density: Value,
    start: Value,
    dots: Dots,
    scales: Option<Vec<f64>>,
) -> Res {
    let for_optim =
        |arg: &Arg| arg.name.is_some_and(|name| ["lower", "upper", "method", "control"].contains(&name.as_str()));
    let (mut settings, fixed): (Vec<Arg>, Vec<Arg>) = dots.args().into_iter().partition(for_optim);
    let free: Vec<usize> = (0..start.len()).filter(|&at| dots.get(&start.names_or_blank()[at]).is_none()).collect();
    let (start, fixed) = (start.pick(&free), LazyDots(fixed).evaluate(r)?.into_list());
    if dots.get("method").is_none() {
        let bounded = dots.get("lower").or(dots.get("upper")).is_some();
        settings.push(Arg::named(
            "method",
            if bounded {
                "L-BFGS-B"
            } else if start.len() > 1 {
                "BFGS"
            } else {
                "Nelder-Mead"
            },
        ));
    }
    if let Some(scales) = scales.filter(|_| dots.get("control").is_none()) {
        settings.push(Arg::named("control", list!["parscale" => Value::from(scales).take(&free)]));
    }
    let objective = misfit(r, x, density, fixed)?;
    let best = r.call("optim", [args![start, objective, "hessian" => true], settings].concat())?;
    if best.field("convergence").number() != Some(0.0) {
        return Err(error!("optimization failed").hint("give `start` values nearer the answer, or rescale the data"));
    }
    let covariance = r.call("solve", args![best.field("hessian")])?;
    let variances = r.call("diag", args![&covariance])?;
    Ok(list![
        "estimate" => best.field("par"),
        "sd" => r.call("sqrt", args![variances])?,
        "vcov" => covariance,
        "loglik" => best.field("value").number().map(|value| -value),
        "n" => x.len(),
    ])
}

builtins!(
    /// Fits a distribution to a sample by maximum likelihood, with standard errors.
    ///
    /// - `densfun`: `"normal"`, `"lognormal"`, `"exponential"`, `"gamma"`, `"weibull"`, `"logistic"`, `"cauchy"`, `"t"`,
    ///   `"Poisson"`, `"geometric"` or `"negative binomial"`; with `start`, also `"beta"`, `"chi-squared"`, `"f"` or a density.
    ///
    /// > library(MASS); fitdistr(precip, "normal")
    #[r("fitdistr(x, densfun, start, ...)")]
    fn fitdistr(r: &mut Interp, x: Numbers, densfun: Value, start: Option<Value>, dots: Dots) -> Res {
        if x.is_empty() || !x.iter().all(|x| x.is_finite()) {
            bail!("'x' contains missing or infinite values");
        }
        let family = densfun
            .text()
            .map(|name| Family::from_value(r, name.to_lowercase().into(), sym!("densfun")))
            .transpose()?;
        let density = family.map_or(Ok(densfun), |family| function_of(r, family.density(), &Value::Null))?;
        let Some(Explicit { names, estimates, errors }) =
            family.map(|family| family.explicit(&x)).transpose()?.flatten()
        else {
            let rough = family.and_then(|family| family.start(&x)).filter(|_| start.is_none());
            let scales = rough
                .as_ref()
                .filter(|_| family == Some(Family::Gamma))
                .and_then(|rough| Some(vec![1.0, rough.item(1).number()?]));
            let start = start
                .or(rough)
                .filter(|start| start.names().is_some())
                .ok_or_else(|| error!("'start' must be a named list"))?;
            return Ok(fit_numerically(r, &x, density, start, dots, scales)?.with_class(&["fitdistr"]));
        };
        let (k, estimates) = (names.len(), Value::from(estimates).with_names(names));
        let covariance: Value =
            (0..k * k).map(|cell| if cell % (k + 1) == 0 { errors[cell / k].powi(2) } else { 0.0 }).collect();
        let objective = misfit(r, &x, density, Value::Null)?;
        Ok(list![
            "estimate" => &estimates,
            "sd" => Value::from(errors).with_names(names),
            "vcov" => covariance.into_matrix(k, k, texts(names), texts(names)),
            "n" => x.len(),
            "loglik" => r.apply(&objective, args![&estimates])?.number().map(|value| -value),
        ]
        .with_class(&["fitdistr"]))
    }

    /// Prints a fitted distribution: the estimates, with their standard errors in brackets.
    ///
    /// > library(MASS); print(fitdistr(rivers, "lognormal"), digits = 3)
    #[r("print.fitdistr(x, digits = getOption(\"digits\"), ...)")]
    fn print_fit(r: &mut Interp, x: Value, digits: Option<f64>) -> Res<Invisible> {
        let (names, digits) =
            (x.field("estimate").names_or_blank(), crate::library::text::format::checked_digits(digits)?);
        let pairs: Vec<f64> = x
            .field("estimate")
            .doubles()?
            .iter()
            .zip(x.field("sd").doubles()?.iter())
            .flat_map(|(&estimate, &error)| [estimate, error])
            .collect();
        let cells: Vec<String> = format_numbers(&pairs, digits)
            .chunks(2)
            .flat_map(|pair| [format!(" {}", pair[0]), format!("({})", pair[1])])
            .collect();
        let heading = |(name, pair): (&Text, &[String])| {
            let half_gap = |text: &str| " ".repeat((width(&pair[1]).saturating_sub(width(text)) / 2).min(6));
            let indented = format!("{} {name}", half_gap(name));
            format!("{indented} {}", half_gap(&indented))
        };
        let headings: Vec<String> = names.iter().zip(cells.chunks(2)).map(heading).collect();
        r.call("print", args![Value::from(texts(&cells)).into_matrix(2, headings.len(), texts(["", ""]), texts(&headings)), "quote" => false])?;
        Ok(Invisible(x))
    }

    /// The estimates of a fitted distribution, or their covariances.
    ///
    /// > library(MASS); fit <- fitdistr(rivers, "exponential"); coef(fit); vcov(fit)
    #[r("coef.fitdistr(object, ...)", with = "estimate")]
    #[r("vcov.fitdistr(object, ...)", with = "vcov")]
    fn part(_: &mut Interp, field: &str, object: Value) -> Res {
        Ok(object.field(field))
    }

    /// The log likelihood of a fitted distribution, from which `AIC` compares families.
    ///
    /// > library(MASS); AIC(fitdistr(rivers, "exponential"), fitdistr(rivers, "lognormal"))
    #[r("logLik.fitdistr(object, ...)")]
    fn log_likelihood(_: &mut Interp, object: Value) -> Res {
        Ok(object
            .field("loglik")
            .with_attr("nobs", object.field("n"))
            .with_attr("df", object.field("estimate").len())
            .with_class(&["logLik"]))
    }

    /// Draws `n` rows from the normal distribution with means `mu` and covariance matrix `Sigma`.
    ///
    /// - `empirical`: whether the sample itself is to have exactly those means and covariances.
    ///
    /// > library(MASS); set.seed(1); mvrnorm(3, mu = c(x = 0, y = 10), Sigma = matrix(c(1, 0.8, 0.8, 2), 2))
    #[r("mvrnorm(n = 1, mu, Sigma, tol = 1e-6, empirical = FALSE, EISPACK = FALSE)")]
    fn mvrnorm(r: &mut Interp, n: usize, mu: Numbers, sigma: Value, tol: f64, empirical: bool) -> Res {
        let (p, sigma) = (mu.len(), r.call("as.matrix", args![sigma])?);
        if sigma.matrix_dim() != Some((p, p)) {
            return Err(
                error!("incompatible arguments").hint(format!("`mu` has {p} means, so `Sigma` must be {p} by {p}"))
            );
        }
        let axes = r.call("eigen", args![&sigma, "symmetric" => true])?;
        let (variances, vectors) =
            (Numbers::new(axes.field("values"), "Sigma")?, Numbers::new(axes.field("vectors"), "Sigma")?);
        if variances.iter().any(|&variance| variance < -tol * variances[0].abs()) {
            bail!("'Sigma' is not positive definite");
        }
        let (count, generator) = (check_length(n as f64 * p as f64)?, generator(r));
        let mut standard = (0..count).map(|_| generator.normal()).collect::<Value>().with_dim(&[n, p]);
        if empirical {
            let whiten = function_of(
                r,
                "function(x) { x <- scale(x, TRUE, FALSE); scale(x %*% svd(x, nu = 0)$v, FALSE, TRUE) }",
                &Value::Null,
            )?;
            standard = r.apply(&whiten, args![standard])?;
        }
        let standard = standard.doubles()?;
        let cell = |at: usize| {
            mu[at / n]
                + (0..p)
                    .map(|k| vectors[at / n + k * p] * variances[k].max(0.0).sqrt() * standard[at % n + k * n])
                    .sum::<f64>()
        };
        let (sample, names) = ((0..count).map(cell).collect::<Value>(), mu.value().names().or(sigma.dimnames(0)));
        Ok(if n == 1 { sample.with_attr("names", names) } else { sample.into_matrix(n, p, Value::Null, names) })
    }
);
