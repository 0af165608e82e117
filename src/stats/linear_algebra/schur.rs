//! Real eigenvalues and eigenvectors of any square matrix, by Francis's double-shift QR (Golub and Van Loan, 7.5).

use super::eigen::Eigen;
use super::{Matrix, Reflector, column_pair, reduce_to_hessenberg, rotate};
use crate::interrupt::checkpoint;
use crate::stats::{StatsError, StatsResult};

/// The values in decreasing order of magnitude. Complex ones are an error.
pub fn real_eigen(matrix: &Matrix) -> StatsResult<Eigen> {
    let size = matrix.nrows();
    let mut triangle = matrix.clone();
    let mut basis = reduce_to_hessenberg(&mut triangle);
    let (mut end, mut sweeps) = (size, 0);
    while end > 1 {
        checkpoint();
        let negligible = |at: usize| {
            let near = triangle[(at, at)].abs() + triangle[(at - 1, at - 1)].abs();
            triangle[(at, at - 1)].abs() <= f64::EPSILON * if near == 0.0 { triangle.amax() } else { near }
        };
        let start = (1..end).rev().find(|&at| negligible(at)).unwrap_or(0);
        if start > 0 {
            triangle[(start, start - 1)] = 0.0;
        }
        if end - start <= 2 {
            if end - start == 2 {
                split_pair(&mut triangle, &mut basis, start)?;
            }
            (end, sweeps) = (start, 0);
        } else if sweeps == 300 {
            return Err(StatsError::new("the eigenvalues did not converge"));
        } else {
            sweeps += 1;
            sweep(&mut triangle, &mut basis, start, end, sweeps % 10 == 0);
        }
    }
    let values: Vec<f64> = triangle.diagonal().iter().copied().collect();
    let mut vectors = Matrix::identity(size, size);
    for (at, value) in values.iter().enumerate() {
        checkpoint();
        for row in (0..at).rev() {
            let known: f64 = (row + 1..=at).map(|other| triangle[(row, other)] * vectors[(other, at)]).sum();
            let (gap, least) = (value - values[row], (f64::EPSILON * value.abs()).max(1e-150));
            vectors[(row, at)] = known / if gap.abs() < least { -least } else { gap };
        }
    }
    vectors = basis * vectors;
    vectors.column_iter_mut().for_each(|mut vector| vector /= vector.norm());
    Ok(Eigen::sorted(&values, &vectors, f64::abs))
}

/// The half difference of the diagonal of the block at `at`, and the discriminant of its eigenvalues.
fn discriminant(matrix: &Matrix, at: usize) -> (f64, f64) {
    let half = (matrix[(at, at)] - matrix[(at + 1, at + 1)]) / 2.0;
    (half, half * half + matrix[(at, at + 1)] * matrix[(at + 1, at)])
}

fn split_pair(matrix: &mut Matrix, basis: &mut Matrix, at: usize) -> StatsResult<()> {
    let (half, square) = discriminant(matrix, at);
    if square < -f64::EPSILON * matrix.amax().powi(2) {
        let pair = format!("{:.6} ± {:.6}i", matrix[(at + 1, at + 1)] + half, (-square).sqrt());
        return Err(StatsError::new("complex numbers are not supported")
            .hint(format!("this matrix has complex eigenvalues, among them {pair}")));
    }
    let (x, y) = (half + square.max(0.0).sqrt().copysign(half), matrix[(at + 1, at)]);
    let (cosine, sine) = (x / x.hypot(y), -y / x.hypot(y));
    for _ in 0..2 {
        rotate(column_pair(matrix, at, at + 1), cosine, sine);
        matrix.transpose_mut();
    }
    rotate(column_pair(basis, at, at + 1), cosine, sine);
    matrix[(at + 1, at)] = 0.0;
    Ok(())
}

/// Chases one bulge down the block `start..end`. A `stalled` iteration gets an arbitrary shift.
fn sweep(matrix: &mut Matrix, basis: &mut Matrix, start: usize, end: usize, stalled: bool) {
    let (half, square) = discriminant(matrix, end - 2);
    let corner = matrix[(end - 1, end - 1)];
    let (shift, imaginary_square) = match square {
        _ if stalled => (corner + 0.75 * (matrix[(end - 1, end - 2)].abs() + matrix[(end - 2, end - 3)].abs()), 0.0),
        ..0.0 => (corner + half, -square),
        _ => (corner + half - square.sqrt().copysign(half), 0.0),
    };
    let entry = |row: usize, column: usize| matrix[(start + row, start + column)];
    let mut bulge = vec![
        (entry(0, 0) - shift).powi(2) + imaginary_square + entry(0, 1) * entry(1, 0),
        entry(1, 0) * (entry(0, 0) + entry(1, 1) - 2.0 * shift),
        entry(1, 0) * entry(2, 1),
    ];
    for at in start..end - 1 {
        let reflector = Reflector::of(&bulge);
        reflector.apply_left(matrix, at);
        reflector.apply_right(matrix, at);
        reflector.apply_right(basis, at);
        if at > start {
            (at + 1..(at + 3).min(end)).for_each(|row| matrix[(row, at - 1)] = 0.0);
        }
        bulge = (at + 1..(at + 4).min(end)).map(|row| matrix[(row, at)]).collect();
    }
}
