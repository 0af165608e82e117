//! Tests on contrasts among the responses of a linear model, as for repeated measures.

use super::comparison::model_list;
use super::layout::Table;
use super::multivariate::{Hypothesis, criterion_columns, responses, roots_of, term_hypotheses};
use crate::formula::Formula;
use crate::library::matrices::algebra::Grid;
use crate::library::prelude::*;
use crate::print::format_numbers;
use crate::stats::linear_algebra::Matrix;
use crate::stats::linear_algebra::qr::{Aliasing, Qr};
use crate::stats::linear_algebra::solve::log_determinant;
use crate::stats::regression::multivariate::{Criterion, Sphericity};
use crate::stats::regression::tails;

/// A design over the repeated measures, given as a matrix or as a formula in `idata`.
fn within_design(r: &mut Interp, given: &Value, idata: &Value, size: usize) -> Res<Matrix> {
    let data = idata.present().cloned().unwrap_or_else(|| Frame::new([("index", Value::positions(0..size))]).into());
    let matrix = if given.inherits("formula") { r.call("model.matrix", args![given, data])? } else { given.clone() };
    Some(Grid::from_value(r, matrix, sym!("X"))?.matrix())
        .filter(|matrix| matrix.nrows() == size)
        .ok_or_else(|| error!("'M' and 'X' must have a row for each response"))
}

/// Orthonormal contrasts, as columns, that lie in the span of `outer` and are orthogonal to `inner`.
fn within_contrasts(
    r: &mut Interp,
    outer: Option<&Value>,
    inner: Option<&Value>,
    idata: &Value,
    size: usize,
) -> Res<Matrix> {
    let inner = inner.map_or(Ok(Matrix::zeros(size, 0)), |x| within_design(r, x, idata, size))?;
    let outer = outer.map_or(Ok(Matrix::identity(size, size)), |m| within_design(r, m, idata, size))?;
    let skipped = Qr::new(inner.clone(), Aliasing::Rounding).rank;
    let both = Qr::new(
        Matrix::from_vec(size, inner.ncols() + outer.ncols(), [inner.as_slice(), outer.as_slice()].concat()),
        Aliasing::Rounding,
    );
    if both.rank <= skipped {
        return Err(error!("no contrasts are left to test").hint("`M` must span something that `X` does not"));
    }
    Ok(both.basis(both.rank).columns(skipped, both.rank - skipped).into_owned())
}

/// The lines of a heading that show `M` or `X`.
fn described(title: &str, given: &Value) -> Res<Vec<String>> {
    let lines = match Formula::of(given) {
        Ok(formula) => vec![formula.expr().to_string()],
        Err(_) => given
            .plain_columns()
            .iter()
            .map(|column| Ok(format_numbers(&column.doubles()?, style().digits).join(" ")))
            .collect::<Res<_>>()?,
    };
    Ok([vec![title.to_owned()], lines, vec![String::new()]].concat())
}

/// F tests that assume sphericity, and their corrections. The two epsilons go into the heading.
fn spherical_columns(
    tested: &[Hypothesis],
    error: &Hypothesis,
    heading: &mut Vec<String>,
) -> Vec<(&'static str, Vec<f64>)> {
    let size = error.products.nrows() as f64;
    let found = Sphericity::of(&error.products, error.df, size);
    let shown = format_numbers(&[found.greenhouse_geisser, found.huynh_feldt], 4);
    heading.extend([
        format!("Greenhouse-Geisser epsilon: {}", shown[0]),
        format!("Huynh-Feldt epsilon:        {}", shown[1]),
        String::new(),
    ]);
    let f = |own: &Hypothesis| own.products.trace() / own.df / (error.products.trace() / error.df);
    let p_values = |epsilon: f64| {
        tested.iter().map(|own| tails::f(f(own), epsilon * size * own.df, epsilon * size * error.df)).collect()
    };
    vec![
        ("F", tested.iter().map(f).collect()),
        ("num Df", tested.iter().map(|own| size * own.df).collect()),
        ("den Df", vec![size * error.df; tested.len()]),
        ("Pr(>F)", p_values(1.0)),
        ("G-G Pr", p_values(found.greenhouse_geisser)),
        ("H-F Pr", p_values(found.huynh_feldt.min(1.0))),
    ]
}

/// The first columns of the table that compares models, given their residuals, and what each step explains.
fn steps(errors: &[Hypothesis], contrasts: &Matrix) -> (Table, Vec<Hypothesis>) {
    // R gives the generalized variance of the first independent responses, once projected on the contrasts.
    let responses = Qr::new(contrasts.transpose(), Aliasing::Tolerance(1e-7));
    let scale = 2.0 * (0..responses.rank).map(|at| responses.compact[(at, at)].abs().ln()).sum::<f64>();
    let variance =
        |own: &Hypothesis| ((log_determinant(&(&own.products / own.df)).0 + scale) / own.products.nrows() as f64).exp();
    let table = Table::new((1..=errors.len()).map(|number| number.to_string()))
        .with("Res.Df", errors.iter().map(|own| own.df))
        .with("Df", [NA_REAL].into_iter().chain(errors.windows(2).map(|pair| pair[1].df - pair[0].df)))
        .with("Gen.var.", errors.iter().map(variance));
    let step = |pair: &[Hypothesis]| {
        let change = pair[1].df - pair[0].df;
        Hypothesis { df: change.abs(), products: (&pair[1].products - &pair[0].products) * change.signum() }
    };
    (table, errors.windows(2).map(step).collect())
}

builtins!(
    /// Tests each term of a linear model with several responses, or each of several such models against the one before.
    ///
    /// - `test`: `"Spherical"` gives the F tests of repeated measures, with their corrections.
    /// - `X`, `M`: the contrasts are those in the span of `M` that are orthogonal to `X`, as for `mauchly.test`.
    ///
    /// > anova(lm(cbind(mpg, hp) ~ wt, mtcars))
    /// > anova(lm(as.matrix(iris[1:3]) ~ 1), X = ~1, test = "Spherical")
    #[r(
        "anova.mlm(object, ..., test = c(\"Pillai\", \"Wilks\", \"Hotelling-Lawley\", \"Roy\", \"Spherical\"), Sigma, T, M, X, idata = NULL, tol)",
        ignores = "tol"
    )]
    fn anova_mlm(
        r: &mut Interp,
        object: Value,
        dots: Dots,
        test: Value,
        m: Option<Value>,
        x: Option<Value>,
        idata: Value,
    ) -> Res {
        let choice = crate::eval::parameter::choose(&test, &[Criterion::WORDS, &["Spherical"]].concat(), "test")?;
        let (_, fits, _) = responses(&object)?;
        let contrasts = within_contrasts(r, m.as_ref(), x.as_ref(), &idata, fits.len())?;
        let projected =
            |df: f64, products: Matrix| Hypothesis { df, products: contrasts.transpose() * products * &contrasts };
        let (mut errors, mut formulas) = (Vec::new(), Vec::new());
        for model in [&object].into_iter().chain(&dots.values) {
            let (_, own, error) = responses(model)?;
            if own.len() != fits.len() || own[0].count() != fits[0].count() {
                bail!("models were not all fitted to the same size of dataset");
            }
            errors.push(projected(own[0].residual_df, error));
            formulas.push(own[0].terms()?.formula.expr().to_string());
        }
        let mut heading = vec!["Analysis of Variance Table\n".to_owned()];
        let (table, tested) = if errors.len() > 1 {
            heading.push(model_list(formulas.into_iter()));
            steps(&errors, &contrasts)
        } else {
            let (labels, terms) = term_hypotheses(r, &fits, true)?;
            let table = Table::new(labels.into_iter().chain(["Residuals".into()]))
                .with("Df", terms.iter().map(|term| term.df).chain([errors[0].df]));
            (table, terms.into_iter().map(|term| projected(term.df, term.products)).collect())
        };
        if let Some(x) = &x {
            heading.extend(described("\nContrasts orthogonal to", x)?);
            heading.extend(m.map_or(Ok(Vec::new()), |m| described("\nContrasts spanned by", &m))?);
        }
        let error = errors.iter().fold(&errors[0], |least, own| if own.df < least.df { own } else { least });
        let columns = match Criterion::VARIANTS.get(choice) {
            None => spherical_columns(&tested, error, &mut heading),
            Some(&criterion) => {
                let test =
                    |own: &Hypothesis| Ok(criterion.approximate(&roots_of(own, &error.products)?, own.df, error.df));
                criterion_columns(criterion, &tested.iter().map(test).collect::<Res<Vec<_>>>()?)
            }
        };
        let untested = (errors.len() > 1).then_some(NA_REAL);
        let table =
            columns.into_iter().fold(table, |table, (name, own)| table.with(name, untested.into_iter().chain(own)));
        table.into_anova(&heading, &[])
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
        let contrasts = within_contrasts(r, m.as_ref(), x.as_ref(), &idata, size)?;
        let found = Sphericity::of(&(contrasts.transpose() * error * &contrasts), fits[0].residual_df, size as f64);
        let mut method = vec!["Mauchly's test of sphericity".to_owned()];
        for (title, given) in [("Contrasts orthogonal to", x), ("Contrasts spanned by", m)] {
            if let Some(given) = given {
                method.extend(described(title, &given)?);
            }
        }
        let source = format!("SSD matrix from {}", object.field("call").to_expr());
        Ok(list!["statistic" => Value::named_numbers([("W", found.w)]), "p.value" => found.p_value, "method" => method, "data.name" => source].with_class(&["htest"]))
    }
);
