//! Multivariate analysis of variance.

use super::comparison::{effects_by_term, term_label};
use super::fitted::{Fitted, by_response};
use super::layout::{Appearance, Table, result_digits};
use crate::library::matrices::algebra::labelled;
use crate::library::prelude::*;
use crate::stats::kernels::exact_dot;
use crate::stats::linear_algebra::Matrix;
use crate::stats::regression::multivariate::{Approximation, Criterion, relative_roots};
use crate::stats::regression::tails;

choices!(Criterion { Pillai = "Pillai", Wilks = "Wilks", HotellingLawley = "Hotelling-Lawley", Roy = "Roy" });

pub fn products(columns: &[impl AsRef<[f64]>]) -> Matrix {
    Matrix::from_fn(columns.len(), columns.len(), |a, b| exact_dot(columns[a].as_ref(), columns[b].as_ref()))
}

pub fn responses(object: &Value) -> Res<(Vec<Text>, Vec<Fitted>, Matrix)> {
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

/// What a term, or a step from one model to the next, explains.
pub struct Hypothesis {
    pub df: f64,
    pub products: Matrix,
}

/// The label and the hypothesis of each term, in sequence.
pub fn term_hypotheses(r: &mut Interp, fits: &[Fitted], intercept: bool) -> Res<(Vec<Text>, Vec<Hypothesis>)> {
    let effects = fits.iter().map(|fit| effects_by_term(r, fit)).collect::<Res<Vec<_>>>()?;
    let labels = fits[0].terms()?.labels();
    let hypothesis = |(at, (term, own)): (usize, &(usize, Vec<f64>))| {
        let products = products(&effects.iter().map(|each| &each[at].1).collect::<Vec<_>>());
        (Text::from(term_label(&labels, *term)), Hypothesis { df: own.len() as f64, products })
    };
    Ok(effects[0].iter().enumerate().filter(|entry| intercept || entry.1.0 > 0).map(hypothesis).unzip())
}

pub fn roots_of(hypothesis: &Hypothesis, error: &Matrix) -> Res<Vec<f64>> {
    relative_roots(&hypothesis.products, error).map_err(|_| {
        error!("residuals have rank less than {}", error.nrows())
            .hint("a response depends on the others, or there are too few rows")
    })
}

/// The columns of a table that give each statistic with its approximate F.
pub fn criterion_columns(criterion: Criterion, found: &[Approximation]) -> Vec<(&'static str, Vec<f64>)> {
    let column = |part: fn(&Approximation) -> f64| found.iter().map(part).collect();
    vec![
        (criterion.word(), column(|own| own.statistic)),
        ("approx F", column(|own| own.f)),
        ("num Df", column(|own| own.numerator_df)),
        ("den Df", column(|own| own.denominator_df)),
        ("Pr(>F)", column(|own| tails::f(own.f, own.numerator_df, own.denominator_df))),
    ]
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
        let (criterion, (names, fits, error)) = (test.unwrap_or(Criterion::Pillai), responses(&object)?);
        let ((mut rows, terms), residual_df) = (term_hypotheses(r, &fits, intercept)?, fits[0].residual_df);
        let roots = terms.iter().map(|term| roots_of(term, &error)).collect::<Res<Vec<_>>>()?;
        let found: Vec<Approximation> =
            terms.iter().zip(&roots).map(|(term, roots)| criterion.approximate(roots, term.df, residual_df)).collect();
        let roots =
            labelled(Matrix::from_fn(rows.len(), fits.len(), |row, at| roots[row][at]), rows.clone(), Value::Null);
        rows.push("Residuals".into());
        let table = Table::new(&rows).with("Df", terms.iter().map(|term| term.df).chain([residual_df]));
        let table =
            criterion_columns(criterion, &found).into_iter().fold(table, |table, (name, own)| table.with(name, own));
        let squares: Value = terms
            .into_iter()
            .map(|term| term.products)
            .chain([error])
            .map(|own| labelled(own, &names[..], &names[..]))
            .collect();
        let summary = list!["row.names" => rows.clone(), "SS" => squares.with_names(rows), "Eigenvalues" => roots, "stats" => table.into_matrix()];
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
);
