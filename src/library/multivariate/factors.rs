//! Factor analysis, rotations and canonical correlations.

use super::components::{numbered, variables};
use crate::formula::NaAction;
use crate::library::matrices::algebra::{Grid, labelled};
use crate::library::models::fitted::{number_in, numbers_in};
use crate::library::models::formulas::request;
use crate::library::models::layout::call_text;
use crate::library::prelude::*;
use crate::print::format_number;
use crate::stats::distributions::{ChiSquared, Distribution, Tail};
use crate::stats::linear_algebra::Matrix;
use crate::stats::linear_algebra::qr::{Aliasing, Qr};
use crate::stats::linear_algebra::solve::inverse;
use crate::stats::linear_algebra::svd::svd;
use crate::stats::moments::mean;
use crate::stats::multivariate::factors::{self, FactorModel, arrangement};
use crate::stats::numeric::minimise::Ending;
use crate::stats::rounding::round;

choices!(
    enum Scores {
        None = "none",
        Regression = "regression",
        Bartlett = "Bartlett",
    }
);
choices!(
    enum Rotation {
        Varimax = "varimax",
        Promax = "promax",
        None = "none",
    }
);

fn rotated(x: &Grid, rotation: impl FnOnce(&Matrix) -> Res<Matrix>) -> Res {
    x.check_finite()?;
    if x.shape().1 < 2 {
        return Ok(x.0.value().clone());
    }
    let rotation = rotation(&x.matrix())?;
    let loadings = labelled(x.matrix() * &rotation, x.labels(0), x.labels(1)).with_class(&["loadings"]);
    Ok(list!["loadings" => loadings, "rotmat" => rotation])
}

/// The correlations between obliquely rotated factors.
fn factor_correlations(rotation: &Matrix) -> Res<Matrix> {
    Ok(inverse(&rotation.tr_mul(rotation))?)
}

/// The columns' means and an orthogonal decomposition of the deviations from them.
fn decomposed(x: &Grid, centre: bool) -> Res<(Value, Qr)> {
    x.check_finite()?;
    let means: Vec<f64> = x.columns().iter().map(|column| if centre { mean(column) } else { 0.0 }).collect();
    let qr = Qr::new(x.matrix().map_with_location(|_, j, x| x - means[j]), Aliasing::Tolerance(1e-7));
    if qr.rank == 0 {
        bail!("a set of variables has rank 0");
    }
    Ok((Value::from(means).with_attr("names", x.labels(1)), qr))
}

builtins!(
    /// Factor analysis by maximum likelihood.
    ///
    /// Null hypothesis: this many factors account for the correlations.
    ///
    /// Assumes: independent, roughly multivariate normal observations.
    ///
    /// - `x`: a numeric table, or a formula such as `~ a + b + c` with `data`.
    /// - `covmat`: a covariance or correlation matrix instead of the data, of `n.obs` observations.
    ///
    /// > factanal(mtcars[1:7], 2)
    #[r(
        "factanal(x, factors, data = NULL, covmat = NULL, n.obs = NA, subset, na.action, start = NULL, \
         scores = c(\"none\", \"regression\", \"Bartlett\"), rotation = \"varimax\", control = NULL, lower = 0.005, ...)"
    )]
    fn factanal(
        r: &mut Interp,
        x: Option<Value>,
        factors: usize,
        data: Option<Value>,
        covmat: Option<Value>,
        n_obs: Value,
        subset: Option<Lazy>,
        na_action: Option<NaAction>,
        scores: Scores,
        rotation: Rotation,
        lower: f64,
    ) -> Res {
        let request = request(r, data, subset, na_action)?;
        let table = x.filter(|_| covmat.is_none()).map(|x| variables(r, x, &request)).transpose()?.map(|found| found.0);
        let (covariance, count) = match (&table, covmat) {
            (Some(table), _) => {
                table.check_finite()?;
                (r.call("cov", args![table.0.value()])?, table.shape().0.into())
            }
            (_, Some(list)) if list.is_list() && !list.is_frame() => (list.field("cov"), list.field("n.obs")),
            (_, Some(matrix)) => (r.call("as.matrix", args![matrix])?, n_obs),
            _ => bail!("neither 'x' nor 'covmat' supplied"),
        };
        let correlation = r.call("cov2cor", args![covariance])?;
        let correlation = Grid::from_value(r, correlation, sym!("covmat"))?;
        correlation.check_finite()?;
        let (matrix, names) = (correlation.square("covmat")?, correlation.labels(1));
        let (p, k) = (matrix.nrows() as f64, factors as f64);
        let df = ((p - k).powi(2) - p - k) / 2.0;
        if p < 3.0 {
            bail!("factor analysis requires at least three variables");
        } else if df < 0.0 || factors == 0 || k >= p {
            bail!("{factors} factors are too many for {p} variables");
        }
        let mut model = FactorModel { correlation: &matrix, factors };
        let best = model.fit(lower.clamp(1e-12, 1.0))?;
        let plain = model.loadings(&best.x)?;
        let plain = &plain * arrangement(&plain);
        let turn = match rotation {
            _ if factors == 1 => None,
            Rotation::Varimax => Some(factors::varimax(&plain, true, 1e-5)),
            Rotation::Promax => Some(factors::promax(&plain, 4.0)?),
            Rotation::None => None,
        };
        let turn = turn.map(|turn| &turn * arrangement(&(&plain * &turn)));
        let loadings = turn.as_ref().map_or_else(|| plain.clone(), |turn| &plain * turn);
        let mut result = list![
            "converged" => best.ending != Ending::IterationLimit,
            "loadings" => labelled(loadings.clone(), &names, numbered("Factor", factors)).with_class(&["loadings"]),
            "uniquenesses" => Value::from(&best.x[..]).with_attr("names", &names),
            "correlation" => correlation.0.value(),
            "criteria" => Value::named_numbers([
                ("objective", best.value),
                ("counts.function", best.evaluations as f64),
                ("counts.gradient", best.gradients as f64),
            ]),
            "factors" => k,
            "dof" => df,
            "method" => "mle",
        ];
        let between = turn.as_ref().map_or_else(|| Ok(Matrix::identity(factors, factors)), factor_correlations)?;
        if let Some(turn) = turn {
            result.set_field("rotmat", turn);
        }
        if scores != Scores::None {
            let Some(table) = table else { bail!("requested scores without an 'x' matrix") };
            let weighted = loadings.map_with_location(|i, _, loading| loading / best.x[i]);
            let weights = match scores {
                Scores::Bartlett => &weighted * inverse(&loadings.tr_mul(&weighted))?,
                _ => inverse(&matrix)? * &loadings * between,
            };
            let standard = r.call("scale", args![table.0.value()])?;
            let standard = Grid::from_value(r, standard, sym!("x"))?.matrix();
            result.set_field("scores", labelled(standard * weights, table.labels(0), numbered("Factor", factors)));
        }
        if let Some(n) = count.number().filter(|n| n.is_finite() && df > 0.0) {
            // Bartlett's (1954) correction.
            let statistic = (n - 1.0 - (2.0 * p + 5.0) / 6.0 - 2.0 * k / 3.0) * best.value;
            result.set_field("STATISTIC", Value::named_numbers([("objective", statistic)]));
            let p_value = ChiSquared { df }.cdf(statistic, Tail::Upper);
            result.set_field("PVAL", Value::named_numbers([("objective", p_value)]));
        }
        result.set_field("n.obs", count);
        result.set_field("call", r.matched_call()?);
        Ok(result.with_class(&["factanal"]))
    }

    /// Prints a factor analysis.
    ///
    /// > print(factanal(swiss, 1), digits = 2, cutoff = 0.3)
    #[r("print.factanal(x, digits = 3, ...)")]
    fn print_factanal(r: &mut Interp, x: Value, digits: i32, dots: LazyDots) -> Res<Invisible> {
        say!(r, "\nCall:\n{}\n\nUniquenesses:\n", call_text(&x.field("call")));
        let uniquenesses = r.call("round", args![x.field("uniquenesses"), digits])?;
        r.call("print", args![uniquenesses])?;
        r.call("print.loadings", dots.after(args![x.field("loadings"), "digits" => digits]))?;
        if let Some(rotation) = x.find_field("rotmat") {
            let between =
                factor_correlations(&Grid::from_value(r, rotation.clone(), sym!("rotmat"))?.square("rotmat")?)?;
            if !between.is_identity(1e-8) {
                say!(r, "\nFactor Correlations:\n");
                let names = numbered("Factor", between.nrows());
                r.call("print", args![labelled(between, &names, &names), "digits" => digits])?;
            }
        }
        let (factors, df) = (number_in(&x, "factors"), number_in(&x, "dof"));
        if x.find_field("STATISTIC").is_none() {
            let fit = round(numbers_in(&x, "criteria")?.first().copied().unwrap_or(NA_REAL), 4);
            say!(r, "\nThe degrees of freedom for the model is {df} and the fit was {} \n", format_number(fit, 7));
            return Ok(Invisible(x));
        }
        let subject = if factors == 1.0 { "factor is" } else { "factors are" };
        let statistic = format_number(round(number_in(&x, "STATISTIC"), 2), 7);
        say!(r, "\nTest of the hypothesis that {factors} {subject} sufficient.\n");
        say!(
            r,
            "The chi square statistic is {statistic} on {df} degree{} of freedom.\n",
            if df == 1.0 { "" } else { "s" }
        );
        say!(r, "The p-value is {} \n", format_number(number_in(&x, "PVAL"), 3));
        Ok(Invisible(x))
    }

    /// Rotates loadings so that each factor has a few large ones. The factors stay uncorrelated.
    ///
    /// > varimax(factanal(swiss, 2, rotation = "none")$loadings)$loadings
    #[r("varimax(x, normalize = TRUE, eps = 1e-05)")]
    fn varimax(_: &mut Interp, x: Grid, normalize: bool, eps: f64) -> Res {
        rotated(&x, |loadings| Ok(factors::varimax(loadings, normalize, eps)))
    }

    /// Rotates loadings further than `varimax`, by letting the factors correlate.
    ///
    /// > promax(factanal(swiss, 2, rotation = "none")$loadings)$loadings
    #[r("promax(x, m = 4)")]
    fn promax(_: &mut Interp, x: Grid, m: f64) -> Res {
        rotated(&x, |loadings| Ok(factors::promax(loadings, m)?))
    }

    /// The combinations of two sets of variables that correlate most. The sign of each pair is arbitrary.
    ///
    /// > cancor(mtcars[1:2], mtcars[3:5])$cor
    #[r("cancor(x, y, xcenter = TRUE, ycenter = TRUE)")]
    fn cancor(_: &mut Interp, x: Grid, y: Grid, xcenter: bool, ycenter: bool) -> Res {
        if x.shape().0 != y.shape().0 {
            bail!("unequal number of rows in 'cancor'");
        }
        let ((x_means, a), (y_means, b)) = (decomposed(&x, xcenter)?, decomposed(&y, ycenter)?);
        let parts = svd(&a.basis(a.rank).tr_mul(&b.basis(b.rank)));
        let coefficients = |qr: &Qr, directions: &Matrix, grid: &Grid| {
            let mut all = Qr::new(directions.clone(), Aliasing::Rounding).basis(qr.rank);
            all.columns_mut(0, directions.ncols()).copy_from(directions);
            all.as_mut_slice().chunks_mut(qr.rank).for_each(|column| qr.solve_upper(column));
            labelled(all, grid.labels(1).present().map(|names| names.take(qr.kept())), Value::Null)
        };
        Ok(list![
            "cor" => &parts.values[..],
            "xcoef" => coefficients(&a, &parts.u, &x),
            "ycoef" => coefficients(&b, &parts.v, &y),
            "xcenter" => x_means,
            "ycenter" => y_means,
        ])
    }
);
