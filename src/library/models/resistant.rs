//! Tukey's resistant line, running medians and median polish.

use super::layout::{call_text, print_estimates, result_digits};
use crate::library::graphics::coordinates::Xy;
use crate::library::matrices::algebra::Grid;
use crate::library::prelude::*;
use crate::library::printing::show;
use crate::print::format_number;
use crate::stats::resistant::{Ends, Polish, median_line, running_median};

choices!(Ends { Median = "median", Keep = "keep", Constant = "constant" });

builtins!(
    /// A straight line that outliers do not move: the one through the medians of the outer thirds of the data.
    ///
    /// > line(cars$speed, cars$dist)
    #[r("line(x, y = NULL, iter = 1)")]
    fn line(r: &mut Interp, x: Value, y: Option<Value>, iter: usize) -> Res {
        let all = Xy::of(r, &x, y.as_ref())?;
        let (x, y): (Vec<f64>, Vec<f64>) = all.x.iter().zip(&all.y).filter(|(x, y)| !(*x + *y).is_nan()).unzip();
        if x.len() < 2 {
            bail!("insufficient observations");
        }
        let [intercept, slope] = median_line(&x, &y, iter.min(1000));
        let fitted: Vec<f64> = x.iter().map(|x| intercept + slope * x).collect();
        Ok(list![
            "call" => r.current_call(),
            "coefficients" => [intercept, slope],
            "residuals" => y.iter().zip(&fitted).map(|(y, fitted)| y - fitted).collect::<Value>(),
            "fitted.values" => fitted,
        ]
        .with_class(&["tukeyline"]))
    }

    /// Prints a resistant line.
    ///
    /// > print(line(women), digits = 3)
    #[r("print.tukeyline(x, digits = NULL, ...)")]
    fn print_line(r: &mut Interp, x: Value, digits: Option<f64>) -> Res<Invisible> {
        say!(r, "\nCall:\n{}\n\nCoefficients:\n", call_text(&x.field("call")));
        print_estimates(r, &x.field("coefficients"), result_digits(digits, 3)?)?;
        r.write("\n").map(|()| Invisible(x))
    }

    /// Smooths a sequence by the medians of windows of `k` values.
    ///
    /// - `endrule`: `"median"` narrows the window near the ends, `"keep"` leaves them, and `"constant"` repeats the
    ///   nearest median.
    ///
    /// > y <- c(5, 1, 9, 3, 8, 2, 7, 20, 4, 6, 30); runmed(y, 3); runmed(y, 7); runmed(y, 5, "keep"); runmed(y, 5, "constant")
    #[r("runmed(x, k, endrule = c(\"median\", \"keep\", \"constant\"), algorithm = NULL)", ignores = "algorithm")]
    fn runmed(_: &mut Interp, x: Numbers, k: usize, endrule: Ends) -> Res {
        if x.iter().any(|x| x.is_nan()) {
            return Err(error!("runmed() of missing values is not supported by gosset").hint("use na.omit(x)"));
        }
        let reach = (k / 2).min(x.len().saturating_sub(1) / 2);
        if 2 * reach + 1 != k {
            warn(format!("'k' must be odd and no more than the length of 'x'; it is changed to {}", 2 * reach + 1));
        }
        Ok(Value::from(running_median(&x, reach, endrule)).with_attr("k", 2 * reach + 1))
    }

    /// Splits a two-way table into row and column effects by sweeping out medians.
    ///
    /// > medpolish(VADeaths)
    #[r("medpolish(x, eps = 0.01, maxiter = 10L, trace.iter = TRUE, na.rm = FALSE)")]
    fn medpolish(r: &mut Interp, x: Labelled, eps: f64, maxiter: usize, trace_iter: bool, na_rm: bool) -> Res {
        let table = Grid::from_value(r, x.value.clone(), sym!("x"))?;
        if !na_rm {
            table.check_finite()?;
        }
        let (mut polish, mut previous, mut converged) = (Polish::new(table.matrix()), 0.0, false);
        for round in 1..=maxiter {
            r.check_interrupt()?;
            let total = polish.sweep();
            converged = total == 0.0 || (total - previous).abs() < eps * total;
            if trace_iter {
                let label = if converged { "Final".into() } else { round.to_string() };
                say!(r, "{label}: {}\n", format_number(total, style().digits));
            }
            if converged {
                break;
            }
            previous = total;
        }
        if !converged {
            warn(format!("medpolish() did not converge in {maxiter} iterations"));
        }
        Ok(list![
            "overall" => polish.overall,
            "row" => Value::from(polish.rows).with_attr("names", table.labels(0)),
            "col" => Value::from(polish.columns).with_attr("names", table.labels(1)),
            "residuals" => Value::from(polish.residuals).with_attributes_of(table.0.value()),
            "name" => x.label(),
        ]
        .with_class(&["medpolish"]))
    }

    /// Prints a median polish.
    ///
    /// > print(medpolish(diag(2), trace.iter = FALSE))
    #[r("print.medpolish(x, ...)")]
    fn print_polish(r: &mut Interp, x: Value) -> Res<Invisible> {
        let overall = format_number(x.field("overall").number().unwrap_or(NA_REAL), style().digits);
        let name = x.field("name");
        say!(r, "\nMedian Polish Results (Dataset: \"{}\")\n\nOverall: {overall}\n", name.text().unwrap_or_default());
        for (title, field) in [("Row Effects", "row"), ("Column Effects", "col"), ("Residuals", "residuals")] {
            say!(r, "\n{title}:\n");
            show(r, &x.field(field))?;
        }
        r.write("\n").map(|()| Invisible(x))
    }
);
