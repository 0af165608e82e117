//! Square systems: solutions, inverses and Cholesky's factor.

use super::Matrix;
use super::lu::Lu;
use crate::interrupt::checkpoint;
use crate::stats::{StatsError, StatsResult};

fn one_norm(matrix: &Matrix) -> f64 {
    matrix.column_iter().map(|column| column.lp_norm(1)).fold(0.0, f64::max)
}

/// The solution of `a x = b`. It is an error if the reciprocal condition number is below `tolerance`.
pub fn solve(a: &Matrix, b: &Matrix, tolerance: f64) -> StatsResult<Matrix> {
    let hint = "the rows or columns of the matrix are linearly dependent, so it has no inverse";
    let lu = Lu::new(a.clone());
    if let Some(at) = lu.pivots().position(|pivot| pivot == 0.0).map(|at| at + 1) {
        let message = format!("Lapack routine dgesv: system is exactly singular: U[{at},{at}] = 0");
        return Err(StatsError::new(message).hint(hint));
    }
    let (solution, identity) = (lu.solve(b), Matrix::identity(a.nrows(), a.nrows()));
    let inverse_norm = if *b == identity { one_norm(&solution) } else { one_norm(&lu.solve(&identity)) };
    let reciprocal = 1.0 / (one_norm(a) * inverse_norm);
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
    let lu = Lu::new(a.clone());
    lu.pivots().fold((0.0, lu.sign()), |(log, sign), x| (log + x.abs().ln(), if x < 0.0 { -sign } else { sign }))
}

/// The upper triangular `R` with `R' R = a`, from the upper triangle of `a`.
pub fn cholesky(a: &Matrix) -> StatsResult<Matrix> {
    let mut factor = Matrix::zeros(a.nrows(), a.nrows());
    for column in 0..a.nrows() {
        checkpoint();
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

/// An estimate of the condition number of an upper triangular matrix in the 1-norm (Cline, Moler, Stewart and
/// Wilkinson 1979): solve with the transpose for the signs that make the solution grow most, and then with the matrix.
pub fn condition_estimate(upper: &Matrix) -> f64 {
    let size = upper.nrows();
    let (mut z, mut sign) = (nalgebra::DVector::<f64>::zeros(size), 1.0);
    for k in 0..size {
        if z[k] != 0.0 {
            sign = -z[k].signum();
        }
        let growth = |gap: f64| {
            gap.abs() + (k + 1..size).map(|j| (z[j] + gap / upper[(k, k)] * upper[(k, j)]).abs()).sum::<f64>()
        };
        let (same, opposite) = (sign - z[k], -sign - z[k]);
        z[k] = if k + 1 < size && growth(same) < growth(opposite) { opposite } else { same } / upper[(k, k)];
        (k + 1..size).for_each(|j| z[j] += z[k] * upper[(k, j)]);
    }
    let norm = one_norm(upper);
    upper.solve_upper_triangular(&z).map_or(f64::INFINITY, |solution| norm * solution.lp_norm(1) / z.lp_norm(1))
}
