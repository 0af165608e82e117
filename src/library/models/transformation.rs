//! Choosing a power of the response (Box and Cox 1964).

use super::fitted::Fitted;
use crate::library::prelude::*;
use crate::stats::distributions::{ChiSquared, Distribution, Tail};
use crate::stats::linear_algebra::qr::Aliasing;
use crate::stats::moments::mean;
use crate::stats::regression::least_squares::{Problem, weighted_squares};

builtins!(
    /// The log-likelihood of a linear model for each power of its response; 0 stands for the logarithm.
    ///
    /// The plot marks the 95% confidence interval of the power.
    ///
    /// > found <- MASS::boxcox(dist ~ speed, data = cars); round(found$x[which.max(found$y)], 2)
    #[r(
        "boxcox(object, lambda = seq(-2, 2, 1/10), plotit = TRUE, interp, eps = 1/50, xlab = expression(lambda), \
         ylab = \"log-Likelihood\", ...)",
        ignores = "eps"
    )]
    fn boxcox(
        r: &mut Interp,
        object: Value,
        lambda: Numbers,
        plotit: bool,
        interp: Option<bool>,
        xlab: Value,
        ylab: Value,
        dots: LazyDots,
    ) -> Res<Forwarded> {
        let fit =
            Fitted::of(if object.inherits("formula") { r.call("lm", dots.after(args![object]))? } else { object })?;
        let y = fit.frame()?.response().cloned().unwrap_or_default().doubles()?.into_owned();
        if y.iter().any(|&y| y <= 0.0) || y.len() != fit.residuals.len() {
            bail!("response variable must be positive");
        }
        let (design, weights) = (fit.design(r)?, fit.weights.as_deref());
        let centre = mean(&y.iter().map(|y| y.ln()).collect::<Vec<_>>());
        let likelihood = |&power: &f64| {
            let transformed = |log: f64| if power == 0.0 { log } else { (power * log).exp_m1() / power };
            let response: Vec<f64> = y.iter().map(|y| transformed(y.ln() - centre)).collect();
            let found = Problem { columns: &design.slices(), response: &response, weights }.fit(Aliasing::Rounding);
            -(y.len() as f64) / 2.0 * weighted_squares(&found.residuals, weights).ln()
        };
        let mut curve = list!["x" => &lambda[..], "y" => lambda.iter().map(likelihood).collect::<Value>()];
        if interp.unwrap_or(plotit && lambda.len() < 100) {
            curve = r.call("spline", args![curve.field("x"), curve.field("y"), "n" => 100])?;
        }
        if plotit {
            r.call("plot.default", args![&curve, "type" => "l", "xlab" => xlab, "ylab" => ylab])?;
            let (powers, heights) =
                (curve.field("x").doubles()?.into_owned(), curve.field("y").doubles()?.into_owned());
            let top = heights.iter().copied().fold(f64::MIN, f64::max);
            let level = top - ChiSquared { df: 1.0 }.quantile(0.95, Tail::Lower) / 2.0;
            let is_marked = |at: &usize| heights[*at] == top || (heights[at - 1] < level) != (heights[*at] < level);
            let marks: Value = (1..heights.len()).filter(is_marked).map(|at| powers[at]).collect();
            r.call("abline", args!["h" => level, "v" => marks, "lty" => 3])?;
        }
        r.visible = !plotit;
        Ok(Forwarded(curve))
    }
);
