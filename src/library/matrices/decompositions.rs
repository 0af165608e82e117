//! Eigenvalues, singular values, QR and Cholesky.

use super::algebra::{Grid, labelled};
use crate::library::prelude::*;
use crate::stats::linear_algebra::eigen::symmetric_eigen;
use crate::stats::linear_algebra::qr::{Aliasing, Qr};
use crate::stats::linear_algebra::schur::real_eigen;
use crate::stats::linear_algebra::{Matrix, from_columns, solve};

/// Marks the decomposition of a large model, which holds R but not Q.
pub const TRIANGLE_ONLY: &str = "triangle.only";

/// The compact matrix of a decomposition, with the column names in pivoted order.
pub fn compact_value(qr: Qr, row_names: Value, column_names: Option<&[Text]>) -> Value {
    let pivoted = column_names.map(|names| qr.pivot.iter().map(|&at| names[at].clone()).collect::<Value>());
    labelled(qr.compact, row_names, pivoted)
}

/// Reads back a `qr` object; unless `whole`, only the rows that hold R.
pub fn stored_qr(value: &Value, whole: bool) -> Res<Qr> {
    let invalid = || error!("argument is not a QR decomposition");
    let (compact, pivot) = (value.field("qr"), value.field("pivot"));
    let (rows, columns) = compact.matrix_dim().ok_or_else(invalid)?;
    let pivot: Vec<usize> = pivot.integers()?.iter().map(|&at| (at as usize).wrapping_sub(1)).collect();
    let (rank, leads) =
        (value.field("rank").number().ok_or_else(invalid)? as usize, value.field("qraux").doubles()?.to_vec());
    if pivot.len() != columns
        || leads.len() != columns
        || rank > rows.min(columns)
        || pivot.iter().any(|&at| at >= columns)
    {
        return Err(invalid());
    }
    if whole && value.attr(TRIANGLE_ONLY).is_some() {
        return Err(
            error!("this decomposition holds only R").hint("a large model does not keep Q; qr(model) computes it")
        );
    }
    let data = compact.doubles()?;
    let compact =
        Matrix::from_fn(if whole { rows } else { rows.min(columns) }, columns, |row, at| data[at * rows + row]);
    Ok(Qr { compact, leads, pivot, rank })
}

#[derive(Clone, Copy, PartialEq)]
enum Use {
    Coefficients,
    Fitted,
    Residuals,
    Rotated,
    Unrotated,
}

fn use_qr(r: &mut Interp, stored: &Value, y: &Value, purpose: Use) -> Res {
    let (qr, sides) = (stored_qr(stored, true)?, Grid::from_value(r, y.clone(), sym!("y"))?);
    if sides.shape().0 != qr.compact.nrows() {
        bail!("'qr' and 'y' must have the same number of rows");
    }
    let apply = |y: &[f64]| {
        let mut own = y.to_vec();
        match purpose {
            Use::Coefficients => own = qr.unpivoted(&qr.coefficients(y), NA_REAL),
            Use::Residuals => own = qr.residuals(y),
            Use::Fitted => own.iter_mut().zip(qr.residuals(y)).for_each(|(y, residual)| *y -= residual),
            Use::Rotated => qr.rotate(&mut own),
            Use::Unrotated => qr.unrotate(&mut own),
        }
        own
    };
    let results: Vec<Vec<f64>> = sides.columns().into_iter().map(apply).collect();
    if purpose != Use::Coefficients {
        return Ok(Value::from(results.concat()).with_shape_of(if y.is_frame() { sides.0.value() } else { y }));
    }
    let mut order: Vec<usize> = (0..qr.pivot.len()).collect();
    order.sort_by_key(|&at| qr.pivot[at]);
    let names = stored.field("qr").dimnames(1).map(|names| Value::from(names).take(&order));
    Ok(match y.is_matrix() {
        true => labelled(from_columns(order.len(), &results), names, sides.labels(1)),
        false => Value::from(results.concat()).with_attr("names", names),
    })
}

builtins!(
    /// Eigenvalues, in decreasing order, and eigenvectors of unit length. Complex eigenvalues are not supported.
    ///
    /// > eigen(matrix(c(2, 1, 1, 2), 2)); eigen(matrix(1:4, 2))$values
    #[r("eigen(x, symmetric, only.values = FALSE, EISPACK = FALSE)")]
    fn eigen(_: &mut Interp, x: Grid, symmetric: Option<bool>, only_values: bool) -> Res {
        let matrix = x.square("x").map_err(|_| error!("non-square matrix in 'eigen'"))?;
        if matrix.is_empty() {
            bail!("0 x 0 matrix");
        }
        x.check_finite()?;
        let mirrored = || (&matrix - matrix.transpose()).amax() <= 100.0 * f64::EPSILON * matrix.amax();
        let found = if symmetric.unwrap_or_else(mirrored) { symmetric_eigen(&matrix)? } else { real_eigen(&matrix)? };
        Ok(match only_values {
            true => list!["values" => found.values, "vectors" => Value::Null],
            false => list!["values" => found.values, "vectors" => found.vectors].with_class(&["eigen"]),
        })
    }

    /// Prints an eigendecomposition.
    ///
    /// > print(eigen(diag(2)))
    #[r("print.eigen(x, ...)")]
    fn print_eigen(r: &mut Interp, x: Value, dots: LazyDots) -> Res<Invisible> {
        say!(r, "eigen() decomposition\n");
        r.call("print", dots.after(args![x.clone().without_attr("class")])).map(|_| Invisible(x))
    }

    /// The singular value decomposition `u %*% diag(d) %*% t(v)`. The first row of `v` is never positive.
    ///
    /// > svd(matrix(1:6, 2))$d
    #[r("svd(x, nu = min(n, p), nv = min(n, p), LINPACK = FALSE)")]
    fn svd(_: &mut Interp, x: Grid, nu: Option<usize>, nv: Option<usize>) -> Res {
        x.check_finite()?;
        if x.0.is_empty() {
            bail!("a dimension is zero");
        }
        let parts = crate::stats::linear_algebra::svd::svd(&x.matrix());
        let mut result = list!["d" => parts.values];
        for (name, vectors, wanted) in [("u", parts.u, nu), ("v", parts.v, nv)] {
            let (held, wanted) = (vectors.ncols(), wanted.unwrap_or(vectors.ncols()).min(vectors.nrows()));
            if wanted > held {
                let mut completed = Qr::new(vectors.clone(), Aliasing::Rounding).basis(wanted);
                completed.columns_mut(0, held).copy_from(&vectors);
                result.set_field(name, completed);
            } else if wanted > 0 {
                result.set_field(name, vectors.columns(0, wanted).into_owned());
            }
        }
        Ok(result)
    }

    /// Cholesky's factor of a positive definite matrix: the upper triangular `R` with `t(R) %*% R` equal to `x`.
    ///
    /// > chol(matrix(c(4, 2, 2, 3), 2))
    #[r("chol(x, pivot = FALSE, LINPACK = FALSE, tol = -1, ...)")]
    fn chol(_: &mut Interp, x: Grid) -> Res {
        Ok(labelled(solve::cholesky(&x.square("a")?)?, x.labels(0), x.labels(1)))
    }

    /// The inverse of a matrix, from its Cholesky factor.
    ///
    /// > chol2inv(chol(matrix(c(4, 2, 2, 3), 2)))
    #[r("chol2inv(x, size = NCOL(x), LINPACK = FALSE)")]
    fn chol2inv(_: &mut Interp, x: Grid, size: Option<usize>) -> Res<Matrix> {
        let (rows, columns) = x.shape();
        let size = size.unwrap_or(columns);
        if size > rows.min(columns) {
            bail!("'size' cannot exceed nrow(x) = {rows} or ncol(x) = {columns}");
        }
        let inverse = solve::inverse(&x.matrix().view((0, 0), (size, size)).upper_triangle())?;
        Ok(&inverse * inverse.transpose())
    }

    /// The QR decomposition. Columns that depend on earlier ones move to the end, and `rank` counts the others.
    ///
    /// > qr(cbind(1, 1:3, 2:4))$rank
    #[r("qr(x, tol = 1e-07, LAPACK = FALSE, ...)", generic)]
    fn qr(_: &mut Interp, x: Grid, tol: f64) -> Res {
        x.check_finite()?;
        let qr = Qr::new(x.matrix(), Aliasing::Tolerance(tol));
        let (rank, leads, pivot) = (qr.rank, qr.leads.clone(), Value::positions(qr.pivot.clone()));
        let compact = compact_value(qr, x.labels(0), x.0.value().dimnames(1));
        Ok(list!["qr" => compact, "rank" => rank, "qraux" => leads, "pivot" => pivot].with_class(&["qr"]))
    }

    /// The orthogonal factor of a QR decomposition.
    ///
    /// > qr.Q(qr(cbind(1, c(1, 2, 4))))
    #[r("qr.Q(qr, complete = FALSE)")]
    fn qr_q(_: &mut Interp, qr: Value, complete: bool) -> Res<Matrix> {
        let qr = stored_qr(&qr, true)?;
        let (rows, columns) = qr.compact.shape();
        let columns = if complete { rows } else { rows.min(columns) };
        check_length(rows as f64 * columns as f64).map(|_| qr.basis(columns))
    }

    /// The triangular factor of a QR decomposition.
    ///
    /// > qr.R(qr(cbind(a = 1, b = c(1, 2, 4))))
    #[r("qr.R(qr, complete = FALSE)")]
    fn qr_r(_: &mut Interp, qr: Value, complete: bool) -> Res {
        let (compact, qr) = (qr.field("qr"), stored_qr(&qr, complete)?);
        let rows = qr.compact.nrows();
        Ok(labelled(qr.triangle(rows), compact.dimnames(0).map(|names| &names[..rows]), compact.dimnames(1)))
    }

    /// Least squares from a QR decomposition: coefficients, fitted values, residuals, `t(Q) %*% y` and `Q %*% y`.
    ///
    /// > d <- qr(cbind(a = 1, b = 1:4)); y <- c(2, 3, 7, 8)
    /// > qr.coef(d, y); qr.fitted(d, y); qr.resid(d, y); qr.qy(d, qr.qty(d, y))
    #[r("qr.coef(qr, y)", with = Use::Coefficients)]
    #[r("qr.fitted(qr, y)", with = Use::Fitted)]
    #[r("qr.resid(qr, y)", with = Use::Residuals)]
    #[r("qr.qty(qr, y)", with = Use::Rotated)]
    #[r("qr.qy(qr, y)", with = Use::Unrotated)]
    fn qr_use(r: &mut Interp, purpose: Use, qr: Value, y: Value) -> Res {
        use_qr(r, &qr, &y, purpose)
    }

    /// Solves a system of equations by QR; by least squares if it has more equations than unknowns.
    ///
    /// > qr.solve(cbind(1, 1:4), c(2, 3, 7, 8))
    #[r("qr.solve(a, b, tol = 1e-07)")]
    #[r("solve.qr(a, b, tol = 1e-07, ...)")]
    fn qr_solve(r: &mut Interp, a: Value, b: Option<Value>, tol: f64) -> Res {
        let stored = if a.inherits("qr") { a } else { r.call("qr", args![a, tol])? };
        let qr = stored_qr(&stored, true)?;
        let (rows, columns) = qr.compact.shape();
        if qr.rank < rows.min(columns) {
            bail!("singular matrix 'a' in solve");
        }
        use_qr(r, &stored, &b.unwrap_or_else(|| Matrix::identity(rows, rows).into()), Use::Coefficients)
    }

    /// The condition number of a matrix or of a model's columns: a quick estimate, or the ratio of the extreme
    /// singular values. A large one means that the columns are nearly dependent.
    ///
    /// > kappa(lm(mpg ~ wt + hp, mtcars)); kappa(cbind(1, cars$speed), exact = TRUE)
    #[r("kappa(z, exact = FALSE, ...)")]
    fn kappa(r: &mut Interp, z: Value, exact: bool) -> Res<f64> {
        let z = if z.inherits("lm") { r.call("model.matrix", args![z])? } else { z };
        let z = Grid::from_value(r, z, sym!("z"))?;
        z.check_finite()?;
        let tall = if z.shape().0 < z.shape().1 { z.matrix().transpose() } else { z.matrix() };
        if exact {
            let values = crate::stats::linear_algebra::svd::svd(&tall).values;
            return Ok(values.first().zip(values.last()).map_or(0.0, |(most, least)| most / least));
        }
        let size = tall.ncols();
        Ok(crate::stats::linear_algebra::solve::condition_estimate(
            &Qr::new(tall, Aliasing::Tolerance(1e-7)).triangle(size),
        ))
    }
);
