//! Multivariate analysis of variance, and Mauchly's test.

use super::comparison::{effects_by_term, term_label};
use super::fitted::{Fitted, by_response};
use super::layout::{Appearance, Table, result_digits};
use crate::formula::Formula;
use crate::library::matrices::algebra::{Grid, labelled};
use crate::library::prelude::*;
use crate::stats::kernels::exact_dot;
use crate::stats::linear_algebra::Matrix;
use crate::stats::linear_algebra::qr::{Aliasing, Qr};
use crate::stats::regression::multivariate::{Criterion, Sphericity, relative_roots};
use crate::stats::regression::tails;

choices!(Criterion { Pillai = "Pillai", Wilks = "Wilks", HotellingLawley = "Hotelling-Lawley", Roy = "Roy" });

pub fn products(columns: &[impl AsRef<[f64]>]) -> Matrix {
    Matrix::from_fn(columns.len(), columns.len(), |a, b| exact_dot(columns[a].as_ref(), columns[b].as_ref()))
}

fn responses(object: &Value) -> Res<(Vec<Text>, Vec<Fitted>, Matrix)> {
    let (names, fits): (Vec<Text>, Vec<Fitted>) = by_response(object)?.into_iter().unzip();
    if fits.len() < 2 {
        bail!("need multiple responses");
    }
    let residuals = fits
        .iter()
        .map(|fit| super::accessors::residuals_of(fit, super::accessors::Residual::Pearson))
        .collect::<Res<Vec<_>>>()?;
    Ok((names, fits, products(&residuals)))
}

/// The result of `summary.manova`.
fn tests(r: &mut Interp, object: &Value, criterion: Criterion, intercept: bool) -> Res<(Table, Value)> {
    let (names, fits, error) = responses(object)?;
    let effects = fits.iter().map(|fit| effects_by_term(r, fit)).collect::<Res<Vec<_>>>()?;
    let (labels, residual_df) = (fits[0].terms()?.labels(), fits[0].residual_df);
    let (mut rows, mut dfs, mut found, mut squares, mut all_roots) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (at, (term, own)) in effects[0].iter().enumerate().filter(|entry| intercept || entry.1.0 > 0) {
        let hypothesis = products(&effects.iter().map(|each| &each[at].1).collect::<Vec<_>>());
        let dependent = |_| {
            error!("residuals have rank less than {}", fits.len())
                .hint("a response depends on the others, or there are too few rows")
        };
        let roots = relative_roots(&hypothesis, &error).map_err(dependent)?;
        found.push(criterion.approximate(&roots, own.len() as f64, residual_df));
        rows.push(term_label(&labels, *term));
        dfs.push(own.len() as f64);
        squares.push(labelled(hypothesis, &names[..], &names[..]));
        all_roots.push(roots);
    }
    let roots =
        labelled(Matrix::from_fn(rows.len(), fits.len(), |row, at| all_roots[row][at]), rows.clone(), Value::Null);
    rows.push("Residuals".into());
    squares.push(labelled(error, &names[..], &names[..]));
    let table = Table::new(&rows)
        .with("Df", dfs.into_iter().chain([residual_df]))
        .with(criterion.word(), found.iter().map(|own| own.statistic))
        .with("approx F", found.iter().map(|own| own.f))
        .with("num Df", found.iter().map(|own| own.numerator_df))
        .with("den Df", found.iter().map(|own| own.denominator_df))
        .with("Pr(>F)", found.iter().map(|own| tails::f(own.f, own.numerator_df, own.denominator_df)));
    Ok((
        table,
        list!["row.names" => rows.clone(), "SS" => Value::from(squares).with_names(rows), "Eigenvalues" => roots],
    ))
}

/// A design over the repeated measures, given as a matrix or as a formula in `idata`.
fn within_design(r: &mut Interp, given: &Value, idata: &Value, size: usize) -> Res<Matrix> {
    let data = idata.present().cloned().unwrap_or_else(|| Frame::new([("index", Value::positions(0..size))]).into());
    let matrix = if given.inherits("formula") { r.call("model.matrix", args![given, data])? } else { given.clone() };
    Some(Grid::from_value(r, matrix, sym!("X"))?.matrix())
        .filter(|matrix| matrix.nrows() == size)
        .ok_or_else(|| error!("'M' and 'X' must have a row for each response"))
}

builtins!(
    /// Tests each term of a model on all the responses together.
    ///
    /// Null hypothesis: in each row, the term changes the mean of no response.
    ///
    /// Assumes: independent rows; multivariate normal errors with one covariance matrix.
    ///
    /// > summary(manova(cbind(Sepal.Length, Sepal.Width) ~ Species, iris), test = "Wilks")
    #[r(
        "summary.manova(object, test = c(\"Pillai\", \"Wilks\", \"Hotelling-Lawley\", \"Roy\"), intercept = FALSE, tol = 1e-07, ...)",
        ignores = "tol"
    )]
    fn summary_manova(r: &mut Interp, object: Value, test: Option<Criterion>, intercept: bool) -> Res {
        let (table, mut summary) = tests(r, &object, test.unwrap_or(Criterion::Pillai), intercept)?;
        summary.set_field("stats", table.into_matrix());
        Ok(summary.with_class(&["summary.manova"]))
    }

    /// Prints a multivariate analysis of variance.
    ///
    /// > print(summary(manova(cbind(mpg, hp) ~ wt, mtcars)))
    #[r("print.summary.manova(x, digits = getOption(\"digits\"), ...)")]
    fn print_manova(r: &mut Interp, x: Value, digits: Option<f64>) -> Res<Invisible> {
        let appearance = Appearance::new(r, result_digits(digits, 2)?, None);
        Table::of(r, &x.field("stats"))?.print_analysis(r, appearance).map(|()| Invisible(x))
    }

    /// Tests each term of a linear model with several responses.
    ///
    /// > anova(lm(cbind(mpg, hp) ~ wt, mtcars))
    #[r("anova.mlm(object, other = NULL, test = c(\"Pillai\", \"Wilks\", \"Hotelling-Lawley\", \"Roy\"), M, X, idata)")]
    fn anova_mlm(r: &mut Interp, object: Value, test: Option<Criterion>) -> Res {
        tests(r, &object, test.unwrap_or(Criterion::Pillai), true)?
            .0
            .into_anova(&["Analysis of Variance Table\n".into()], &[])
    }

    /// Mauchly's test of sphericity, on a linear model with a response for each repeated measure.
    ///
    /// Null hypothesis: the contrasts have equal variances and no correlation.
    ///
    /// Assumes: independent subjects; multivariate normal errors, to which it is sensitive.
    ///
    /// - `X`, `M`: the contrasts are those in the span of `M` that are orthogonal to `X`; `X = ~1` is the usual choice.
    ///
    /// > mauchly.test(lm(as.matrix(iris[1:3]) ~ 1), X = ~1)
    #[r("mauchly.test(object, M, X, idata = NULL, ...)")]
    fn mauchly(r: &mut Interp, object: Value, m: Option<Value>, x: Option<Value>, idata: Value) -> Res {
        let (_, fits, error) = responses(&object)?;
        let size = fits.len();
        let inner = x.as_ref().map_or(Ok(Matrix::zeros(size, 0)), |x| within_design(r, x, &idata, size))?;
        let outer = m.as_ref().map_or(Ok(Matrix::identity(size, size)), |m| within_design(r, m, &idata, size))?;
        let skipped = Qr::new(inner.clone(), Aliasing::Rounding).rank;
        let both = Qr::new(
            Matrix::from_vec(size, inner.ncols() + outer.ncols(), [inner.as_slice(), outer.as_slice()].concat()),
            Aliasing::Rounding,
        );
        let contrasts = both.basis(both.rank).columns(skipped, both.rank - skipped).into_owned();
        let found = Sphericity::of(&(contrasts.transpose() * error * &contrasts), fits[0].residual_df, size as f64);
        let mut method = vec!["Mauchly's test of sphericity".to_owned()];
        for (title, given) in [("Contrasts orthogonal to", x), ("Contrasts spanned by", m)] {
            if let Some(given) = given {
                method.extend([
                    title.into(),
                    Formula::of(&given).map_or_else(|_| given.to_expr(), |formula| formula.expr()).to_string(),
                    String::new(),
                ]);
            }
        }
        let source = format!("SSD matrix from {}", object.field("call").to_expr());
        Ok(list!["statistic" => Value::named_numbers([("W", found.w)]), "p.value" => found.p_value, "method" => method, "data.name" => source].with_class(&["htest"]))
    }
);
