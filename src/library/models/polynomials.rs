//! Polynomial terms of a model.

use crate::library::prelude::*;
use crate::stats::regression::polynomials::Polynomials;
use crate::value::arithmetic::power;
use crate::value::group::Groups;

/// The polynomials of each degree from 1 in one variable, end to end, and the constants that define them.
fn columns(x: &Numbers, degree: usize, coefs: &Value, raw: bool) -> Res<(Vec<f64>, Value)> {
    if raw {
        let powers = (1..=degree).flat_map(|exponent| x.iter().map(move |&x| power(x, exponent as f64)));
        return Ok((powers.collect(), Value::Null));
    }
    let basis = match coefs.present() {
        Some(coefs) => Polynomials {
            centres: coefs.field("alpha").doubles()?.to_vec(),
            squares: coefs.field("norm2").doubles()?.to_vec(),
        },
        None if x.value().has_na() => bail!("missing values are not allowed in 'poly'"),
        None if degree >= Groups::of(x.value()).count() => bail!("'degree' must be less than number of unique points"),
        None => Polynomials::over(x, degree),
    };
    if basis.centres.len() != degree || basis.squares.len() != degree + 2 {
        bail!("'coefs' do not match 'degree'");
    }
    Ok((basis.values(x), list!["alpha" => basis.centres, "norm2" => basis.squares]))
}

/// The degrees in each variable of every term, with the first variable's changing fastest.
fn exponents(variables: usize, degree: usize, rows: usize) -> Res<Vec<Vec<usize>>> {
    let mut terms = vec![Vec::new()];
    for _ in 0..variables {
        check_length(100.0 * terms.len() as f64 * (degree + 1) as f64 * (rows + variables) as f64)?;
        let extended = |own: usize| terms.iter().map(move |term: &Vec<usize>| [&term[..], &[own]].concat());
        terms = (0..=degree).flat_map(extended).filter(|term| term.iter().sum::<usize>() <= degree).collect();
    }
    Ok(terms.split_off(1))
}

builtins!(
    /// Orthogonal polynomials up to a degree, or with `raw = TRUE` plain powers, in one variable or several.
    ///
    /// > coef(lm(dist ~ poly(speed, 2), cars)); unname(colnames(poly(1:4, c(2, 1, 7, 4), degree = 2)))
    #[r("poly(x, ..., degree = 1, coefs = NULL, raw = FALSE, simple = FALSE)")]
    #[r("polym(x, ..., degree = 1, coefs = NULL, raw = FALSE, simple = FALSE)")]
    fn poly(_: &mut Interp, x: Value, dots: Dots, degree: f64, coefs: Value, raw: bool, simple: bool) -> Res {
        let (degree, others) = match &dots.values[..] {
            [given] if given.len() == 1 && (x.nrow() > 1 || degree == 1.0) => (given.number().unwrap_or(0.0), &[][..]),
            others => (degree, others),
        };
        let variables = x.plain_columns().into_iter().chain(others.iter().cloned()).map(|own| Numbers::new(own, "x"));
        let (variables, rows) = (variables.collect::<Res<Vec<_>>>()?, x.nrow());
        if degree < 1.0 || degree.is_nan() {
            bail!("'degree' must be at least 1");
        } else if variables.iter().any(|own| own.len() != rows) {
            bail!("arguments must have the same length");
        }
        check_length(degree * (rows + 1) as f64)?;
        let (degree, single) = (degree as usize, variables.len() == 1);
        let known = |at: usize| if single { coefs.clone() } else { coefs.elements().get(at).into() };
        let each = variables.iter().enumerate().map(|(at, own)| columns(own, degree, &known(at), raw));
        let (bases, mut constants): (Vec<_>, Vec<_>) = each.collect::<Res<_>>()?;
        let terms =
            if single { (1..=degree).map(|own| vec![own]).collect() } else { exponents(bases.len(), degree, rows)? };
        let cell = |term: &[usize], row: usize| -> f64 {
            term.iter()
                .zip(&bases)
                .filter(|part| *part.0 > 0)
                .map(|(own, basis)| basis[(own - 1) * rows + row])
                .product()
        };
        let cells: Value = terms.iter().flat_map(|term| (0..rows).map(|row| cell(term, row))).collect();
        let name = |term: &Vec<usize>| term.iter().map(usize::to_string).collect::<Vec<_>>().join(".");
        let matrix = cells.into_matrix(rows, terms.len(), Value::Null, terms.iter().map(name).collect::<Value>());
        if simple {
            return Ok(matrix);
        }
        Ok(matrix
            .with_attr("coefs", if single || raw { constants.pop().into() } else { Value::from(constants) })
            .with_attr("degree", terms.iter().map(|term| term.iter().sum::<usize>()).collect::<Value>())
            .with_class(&["poly", "matrix"]))
    }
);
