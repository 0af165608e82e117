//! The singular value decomposition, by QR and then one-sided Jacobi rotations (Demmel and Veselić 1992).

use super::qr::{Aliasing, Qr};
use super::{Matrix, column, column_mut, column_pair, rotate};
use crate::interrupt::checkpoint;
use crate::stats::kernels::{dot, norm, vectorized};

/// `u * diag(values) * v'`, with the values in decreasing order.
pub struct Svd {
    pub values: Vec<f64>,
    pub u: Matrix,
    pub v: Matrix,
}

/// The thin decomposition of a finite matrix. The first row of `v` is not positive.
pub fn svd(matrix: &Matrix) -> Svd {
    let wide = matrix.nrows() < matrix.ncols();
    let qr = Qr::new(if wide { matrix.transpose() } else { matrix.clone() }, Aliasing::Never);
    let square = square_svd(qr.triangle(qr.pivot.len()));
    let long = qr.basis(qr.pivot.len()) * square.u;
    let (mut u, mut v) = if wide { (square.v, long) } else { (long, square.v) };
    for at in 0..square.values.len() {
        if v[(0, at)] > 0.0 {
            column_mut(&mut u, at).iter_mut().chain(column_mut(&mut v, at)).for_each(|x| *x = -*x);
        }
    }
    Svd { values: square.values, u, v }
}

pub fn square_svd(mut matrix: Matrix) -> Svd {
    let size = matrix.ncols();
    let scale = if matrix.is_empty() { 1.0 } else { matrix.amax().max(f64::MIN_POSITIVE).log2().round().exp2() };
    matrix /= scale;
    let mut v = Matrix::identity(size, size);
    for _ in 0..60 {
        let mut settled = true;
        for (first, second) in (0..size).flat_map(|first| (first + 1..size).map(move |second| (first, second))) {
            checkpoint();
            let (x, y) = column_pair(&mut matrix, first, second);
            let (xx, yy, xy) = vectorized(
                #[inline(always)]
                || (dot(x, x), dot(y, y), dot(x, y)),
            );
            if xy.abs() > 4.0 * f64::EPSILON * (xx * yy).sqrt() && xy.abs() > 1e-200 {
                let cotangent = (yy - xx) / (2.0 * xy);
                let tangent = cotangent.signum() / (cotangent.abs() + cotangent.hypot(1.0));
                let cosine = 1.0 / tangent.hypot(1.0);
                rotate((x, y), cosine, cosine * tangent);
                rotate(column_pair(&mut v, first, second), cosine, cosine * tangent);
                settled = false;
            }
        }
        if settled {
            break;
        }
    }
    let lengths: Vec<f64> = (0..size).map(|at| norm(column(&matrix, at))).collect();
    let mut order: Vec<usize> = (0..size).collect();
    order.sort_by(|&a, &b| lengths[b].total_cmp(&lengths[a]));
    // Another QR turns the orthogonal columns into a whole basis, even where some of them vanish.
    let qr = Qr::new(matrix.select_columns(&order), Aliasing::Never);
    let mut u = qr.basis(size);
    for at in (0..size).filter(|&at| qr.compact[(at, at)] < 0.0) {
        column_mut(&mut u, at).iter_mut().for_each(|x| *x = -*x);
    }
    Svd { values: order.iter().map(|&at| lengths[at] * scale).collect(), u, v: v.select_columns(&order) }
}
