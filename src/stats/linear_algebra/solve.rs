//! Square systems: solutions, inverses and Cholesky's factor.

use super::Matrix;
use crate::stats::{StatsError, StatsResult};

fn one_norm(matrix: &Matrix) -> f64 {
    matrix.column_iter().map(|column| column.lp_norm(1)).fold(0.0, f64::max)
}

/// The solution of `a x = b`. It is an error if the reciprocal condition number is below `tolerance`.
pub fn solve(a: &Matrix, b: &Matrix, tolerance: f64) -> StatsResult<Matrix> {
    let hint = "the rows or columns of the matrix are linearly dependent, so it has no inverse";
    let lu = a.clone().lu();
    let (Some(solution), Some(inverse)) = (lu.solve(b), lu.try_inverse()) else {
        let at = lu.u().diagonal().iter().position(|&pivot| pivot == 0.0).unwrap_or(0) + 1;
        let message = format!("Lapack routine dgesv: system is exactly singular: U[{at},{at}] = 0");
        return Err(StatsError::new(message).hint(hint));
    };
    let reciprocal = 1.0 / (one_norm(a) * one_norm(&inverse));
    if reciprocal < tolerance {
        let message = format!("system is computationally singular: reciprocal condition number = {reciprocal:.5e}");
        return Err(StatsError::new(message).hint(hint));
    }
    Ok(solution)
}

pub fn inverse(a: &Matrix) -> StatsResult<Matrix> {
    solve(a, &Matrix::identity(a.nrows(), a.nrows()), 0.0)
}

/// The determinant, as the logarithm of its magnitude and its sign.
pub fn log_determinant(a: &Matrix) -> (f64, f64) {
    let lu = a.clone().lu();
    let start = (0.0, lu.p().determinant::<f64>());
    lu.u().diagonal().iter().fold(start, |(log, sign), x| (log + x.abs().ln(), if *x < 0.0 { -sign } else { sign }))
}

/// The upper triangular `R` with `R' R = a`, from the upper triangle of `a`.
pub fn cholesky(a: &Matrix) -> StatsResult<Matrix> {
    let mut factor = Matrix::zeros(a.nrows(), a.nrows());
    for column in 0..a.nrows() {
        for row in 0..=column {
            let left = a[(row, column)] - (0..row).map(|at| factor[(at, row)] * factor[(at, column)]).sum::<f64>();
            if row == column && (left <= 0.0 || left.is_nan()) {
                return Err(StatsError::new(format!("the leading minor of order {} is not positive", row + 1)));
            }
            factor[(row, column)] = if row == column { left.sqrt() } else { left / factor[(row, row)] };
        }
    }
    Ok(factor)
}
