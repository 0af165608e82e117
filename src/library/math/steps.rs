//! Step functions, of which the empirical distribution function is one.

use super::descriptive::sorted_sample;
use crate::library::language::functions::function_of;
use crate::library::prelude::*;
use crate::print::format_number;

builtins!(
    /// The empirical distribution function: a function that gives the proportion of the data at or below a value.
    ///
    /// > below <- ecdf(cars$dist); below(c(20, 50)); below
    #[r("ecdf(x)")]
    fn ecdf(r: &mut Interp, x: Labelled) -> Res {
        let sorted = sorted_sample(&x.value.doubles()?.into_owned().into(), true)?;
        if sorted.is_empty() {
            bail!("'x' must have 1 or more non-missing values");
        }
        let mut seen = 0;
        let step = |tied: &[f64]| {
            seen += tied.len();
            (tied[0], seen as f64 / sorted.len() as f64)
        };
        let (knots, heights): (Vec<f64>, Vec<f64>) = sorted.chunk_by(|a, b| a == b).map(step).unzip();
        let function = function_of(
            r,
            "function(v) c(0, y)[findInterval(v, x) + 1]",
            &list!["x" => knots, "y" => heights, "nobs" => sorted.len()],
        )?;
        Ok(function.with_class(&["ecdf", "stepfun", "function"]).with_attr("call", Expr::call("ecdf", [x.expr])))
    }

    /// The function that is `y[1]` before `x[1]`, and steps to the next `y` at each `x`.
    ///
    /// > stepfun(c(1, 2), c(0, 0.4, 1))(c(0.5, 1, 3))
    #[r("stepfun(x, y, f = as.numeric(right), ties = \"ordered\", right = FALSE)")]
    fn stepfun(r: &mut Interp, x: Vec<f64>, y: Vec<f64>, right: bool) -> Res {
        if !x.is_sorted() || y.len() != x.len() + 1 {
            bail!("stepfun: 'x' must be ordered increasingly, and 'y' must be one longer");
        }
        let steps = list!["x" => x, "y" => y, "right" => right];
        let function = function_of(r, "function(v) y[findInterval(v, x, left.open = right) + 1]", &steps)?;
        Ok(function.with_class(&["stepfun", "function"]).with_attr("call", r.current_call()))
    }

    /// The values at which an empirical distribution function steps.
    ///
    /// > knots(ecdf(c(2, 1, 2)))
    #[r("knots(Fn, ...)")]
    fn knots(r: &mut Interp, fn_: Value) -> Res {
        let Value::Closure(function) = fn_ else { bail!("'Fn' must be a step function") };
        r.get(sym!("x"), &function.env)
    }

    /// The summary of the values at which an empirical distribution function steps.
    ///
    /// > summary(ecdf(c(2, 1, 2, 7)))
    #[r("summary.ecdf(object, ...)")]
    fn summary_ecdf(r: &mut Interp, object: Value) -> Res<Invisible> {
        let knots = knots(r, object)?;
        say!(r, "Empirical CDF:\t  {} unique values with summary\n", knots.len());
        let summary = r.call("summary", args![knots])?;
        r.call("print", args![summary]).map(Invisible)
    }

    /// Prints an empirical distribution function.
    ///
    /// > print(ecdf(c(2, 1, 2)))
    #[r("print.stepfun(x, digits = getOption(\"digits\") - 2, ...)")]
    #[r("print.ecdf(x, digits = getOption(\"digits\") - 2, ...)")]
    fn print_ecdf(r: &mut Interp, x: Value, digits: Option<usize>) -> Res<Invisible> {
        let digits = digits.unwrap_or(style().digits.saturating_sub(2)).clamp(1, 22);
        let knots = knots(r, x.clone())?.doubles()?.into_owned();
        let listed = |values: &[f64]| {
            let mut cells: Vec<String> =
                values.iter().map(|&value| crate::print::pad_left(&format_number(value, digits), digits + 1)).collect();
            if cells.len() > 5 {
                cells.splice(3..cells.len() - 2, [" ...".to_owned()]);
            }
            cells.join(", ")
        };
        let (title, call) =
            (if x.inherits("ecdf") { "Empirical CDF " } else { "Step function" }, Value::from(x.attr("call")));
        say!(r, "{title}\nCall: {}\n x[1:{}] = {}\n", call.to_expr(), knots.len(), listed(&knots));
        if !x.inherits("ecdf") {
            let between = knots.windows(2).map(|pair| (pair[0] + pair[1]) / 2.0);
            let inside: Value = [f64::NEG_INFINITY].into_iter().chain(between).chain([f64::INFINITY]).collect();
            let levels = r.apply(&x, args![inside])?;
            say!(r, "{} plateau levels = {}\n", levels.len(), listed(&levels.doubles()?));
        }
        Ok(Invisible(x))
    }
);
