//! Roots, extremes and integrals of a function of one variable.

use super::function::{Bound, limits, single_number};
use crate::library::prelude::*;
use crate::library::text::format::checked_digits;
use crate::print::format_number;
use crate::stats::numeric::minimise::along_interval;
use crate::stats::numeric::quadrature::{self, Accuracy, Trouble};
use crate::stats::numeric::root::{Bracket, Point, Widen};

choices!(Widen { Never = "no", BothWays = "yes", Falling = "downX", Rising = "upX" });

/// The largest number in place of one that is not finite, so that a search can go on.
pub fn finite_or_worst(value: f64) -> f64 {
    if value.is_finite() {
        return value;
    }
    warn("NA/Inf replaced by maximum positive value");
    f64::MAX
}

fn describe(trouble: Trouble) -> &'static str {
    match trouble {
        Trouble::Subdivisions => "maximum number of subdivisions reached",
        Trouble::Roundoff => "roundoff error was detected",
        Trouble::BadIntegrand => "extremely bad integrand behaviour",
        Trouble::ExtrapolationRoundoff => "roundoff error is detected in the extrapolation table",
        Trouble::Divergent => "the integral is probably divergent",
    }
}

builtins!(
    /// Finds where a function is zero, in an interval at whose ends it has opposite signs.
    ///
    /// - `tol`: the accuracy of the root; the default gives about four decimals.
    /// - `extendInt`: `"yes"` widens the interval until the signs differ.
    ///
    /// > uniroot(function(x) x^2 - 2, c(0, 2), tol = 1e-10)$root
    #[r(
        "uniroot(f, interval, ..., lower = min(interval), upper = max(interval), f.lower = f(lower, ...), f.upper = f(upper, ...), extendInt = c(\"no\", \"yes\", \"downX\", \"upX\"), check.conv = FALSE, tol = .Machine$double.eps^0.25, maxiter = 1000, trace = 0)",
        ignores = "f.lower f.upper"
    )]
    fn uniroot(
        r: &mut Interp,
        f: Callable,
        interval: Option<Numbers>,
        dots: LazyDots,
        lower: Option<f64>,
        upper: Option<f64>,
        extend_int: Widen,
        check_conv: bool,
        tol: f64,
        maxiter: usize,
    ) -> Res {
        let (f, (lower, upper)) = (Bound { function: &f, dots: &dots }, limits(interval, lower, upper)?);
        let mut end = |x: f64, name: &str| match f.number(r, x, "zeroin")? {
            y if y.is_nan() => bail!("f.{name} = f({name}) is NA"),
            y => Ok(Point { x, y }),
        };
        let mut bracket = Bracket { lower: end(lower, "lower")?, upper: end(upper, "upper")? };
        let widenings = bracket.widen(&mut |x| f.number(r, x, "zeroin"), extend_int, maxiter)?;
        if !bracket.changes_sign() {
            let place = |end: Point| format!("f({}) = {}", format_number(end.x, 7), format_number(end.y, 4));
            return Err(error!("f() values at end points not of opposite sign").hint(format!(
                "{} and {}; draw it with curve() to find an interval",
                place(bracket.lower),
                place(bracket.upper)
            )));
        }
        let root = bracket.solve(
            &mut |x| f.number(r, x, "zeroin").map(|y| if y < 0.0 { y } else { finite_or_worst(y) }),
            tol,
            maxiter,
        )?;
        match root.converged {
            false if check_conv => bail!("_NOT_ converged in {maxiter} iterations"),
            false => warn(format!("_NOT_ converged in {maxiter} iterations")),
            true => {}
        }
        Ok(list![
            "root" => root.at.x,
            "f.root" => f.call(r, root.at.x)?,
            "iter" => root.iterations + widenings,
            "init.it" => if widenings > 0 { widenings as i32 } else { NA_INT },
            "estim.prec" => root.precision,
        ])
    }

    /// Finds the minimum, or the maximum, of a function of one variable in an interval.
    ///
    /// If there are several, it finds one of them, and not always the best.
    ///
    /// > optimize(function(p) dbinom(7, 10, p), c(0, 1), maximum = TRUE)
    #[r(
        "optimize(f, interval, ..., lower = min(interval), upper = max(interval), maximum = FALSE, tol = .Machine$double.eps^0.25)"
    )]
    #[r(
        "optimise(f, interval, ..., lower = min(interval), upper = max(interval), maximum = FALSE, tol = .Machine$double.eps^0.25)"
    )]
    fn optimize(
        r: &mut Interp,
        f: Callable,
        interval: Option<Numbers>,
        dots: LazyDots,
        lower: Option<f64>,
        upper: Option<f64>,
        maximum: bool,
        tol: f64,
    ) -> Res {
        let (f, (lower, upper)) = (Bound { function: &f, dots: &dots }, limits(interval, lower, upper)?);
        let sign = if maximum { -1.0 } else { 1.0 };
        let best = along_interval(
            |x| single_number(&f.call(r, x)?, "optimize").map(|y| finite_or_worst(sign * y)),
            lower,
            upper,
            tol.max(f64::MIN_POSITIVE),
        )?;
        Ok(list![if maximum { "maximum" } else { "minimum" } => best, "objective" => f.call(r, best)?])
    }

    /// The integral of a function between two limits, which may be infinite. The number itself is `$value`.
    ///
    /// `f` must take a vector and return one of the same length; `Vectorize` makes it so.
    ///
    /// > integrate(dnorm, -1.96, 1.96); integrate(function(x) x * dexp(x, 2), 0, Inf)$value
    #[r(
        "integrate(f, lower, upper, ..., subdivisions = 100L, rel.tol = .Machine$double.eps^0.25, abs.tol = rel.tol, stop.on.error = TRUE, keep.xy = FALSE, aux = NULL)",
        ignores = "keep.xy aux"
    )]
    fn integrate(
        r: &mut Interp,
        f: Callable,
        lower: Numbers,
        upper: Numbers,
        dots: LazyDots,
        subdivisions: usize,
        rel_tol: f64,
        abs_tol: Option<f64>,
        stop_on_error: bool,
    ) -> Res {
        let (f, call) = (Bound { function: &f, dots: &dots }, r.matched_call()?);
        let (&[lower], &[upper]) = (&lower[..], &upper[..]) else {
            return Err(error!("'lower' and 'upper' must be of length one").hint("for several limits, use sapply()"));
        };
        if lower.is_nan() || upper.is_nan() {
            bail!("a limit is NA or NaN");
        }
        let values = |x: &[f64]| match Numbers::new(f.call(r, x.to_vec())?, "f")? {
            y if y.len() != x.len() => Err(error!("evaluation of function gives a result of incorrect length")
                .hint("`f` must return a value for each element of its argument; try Vectorize(f)")),
            y => match y.iter().position(|y| !y.is_finite()) {
                Some(at) => Err(error!("non-finite function value").hint(format!("at {}", format_number(x[at], 7)))),
                None => Ok(y.to_vec()),
            },
        };
        let integral = quadrature::integrate(
            values,
            lower,
            upper,
            Accuracy { relative: rel_tol, absolute: abs_tol.unwrap_or(rel_tol), subdivisions },
        )?;
        let message = integral.trouble.map_or("OK", describe);
        if stop_on_error && integral.trouble.is_some() {
            bail!("{message}");
        }
        Ok(list!["value" => integral.value, "abs.error" => integral.error, "subdivisions" => integral.subdivisions, "message" => message, "call" => call].with_class(&["integrate"]))
    }

    /// Prints an integral with the estimate of its error.
    ///
    /// > print(integrate(sin, 0, 1), digits = 3)
    #[r("print.integrate(x, digits = getOption(\"digits\"), ...)")]
    fn print_integral(r: &mut Interp, x: Value, digits: Option<f64>) -> Res<Invisible> {
        let number = |field: &str, digits: usize| format_number(x.field(field).number().unwrap_or(NA_REAL), digits);
        match x.field("message").text().unwrap_or_default() {
            "OK" => say!(
                r,
                "{} with absolute error < {}\n",
                number("value", checked_digits(digits)?),
                number("abs.error", 2)
            ),
            message => say!(r, "failed with message ‘{message}’\n"),
        }
        Ok(Invisible(x))
    }
);
