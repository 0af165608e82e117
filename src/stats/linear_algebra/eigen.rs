//! Eigenvalues and eigenvectors of symmetric matrices, by the implicit QL method (Bowdler and others 1968).

use super::{Matrix, column, column_mut, column_pair, dominant, reduce_to_hessenberg, rotate};
use crate::interrupt::checkpoint;
use crate::stats::{StatsError, StatsResult};

/// The values in decreasing order, and a unit vector for each, in columns.
pub struct Eigen {
    pub values: Vec<f64>,
    pub vectors: Matrix,
}

impl Eigen {
    /// Puts the pairs in decreasing order of `key`.
    pub(super) fn sorted(values: &[f64], vectors: &Matrix, key: impl Fn(f64) -> f64) -> Eigen {
        let mut order: Vec<usize> = (0..values.len()).collect();
        order.sort_by(|&a, &b| key(values[b]).total_cmp(&key(values[a])));
        Eigen { values: order.iter().map(|&at| values[at]).collect(), vectors: vectors.select_columns(&order) }
    }
}

/// Only the lower triangle is read. The signs are those of inverse iteration by twisted factorization (Dhillon and
/// Parlett 2004), which most software shows: in the tridiagonal basis, each vector's largest element is positive.
pub fn symmetric_eigen(matrix: &Matrix) -> StatsResult<Eigen> {
    let size = matrix.nrows();
    if size == 2 {
        return Ok(two_by_two(matrix[(0, 0)], matrix[(1, 0)], matrix[(1, 1)]));
    }
    let mut reduced = Matrix::from_fn(size, size, |row, column| matrix[(row.max(column), row.min(column))]);
    let basis = reduce_to_hessenberg(&mut reduced);
    let mut values: Vec<f64> = (0..size).map(|at| reduced[(at, at)]).collect();
    let mut beside: Vec<f64> = (1..=size).map(|at| if at < size { reduced[(at, at - 1)] } else { 0.0 }).collect();
    let mut vectors = Matrix::identity(size, size);
    diagonalize(&mut values, &mut beside, &mut vectors)?;
    for at in 0..size {
        let sign = dominant(column(&vectors, at)).signum();
        column_mut(&mut vectors, at).iter_mut().for_each(|x| *x *= sign);
    }
    // Reversed, so that equal values keep the order in which an ascending list would end.
    let reversed: Vec<usize> = (0..size).rev().collect();
    values.reverse();
    Ok(Eigen::sorted(&values, &(basis * vectors.select_columns(&reversed)), |value| value))
}

fn two_by_two(a: f64, b: f64, c: f64) -> Eigen {
    let (sum, difference) = (a + c, a - c);
    let root = difference.hypot(2.0 * b);
    let outer = (sum + if sum < 0.0 { -root } else { root }) / 2.0;
    let inner = if outer == 0.0 { 0.0 } else { (a / outer) * c - (b / outer) * b };
    let lead = difference + if difference < 0.0 { -root } else { root };
    let (x, y) = match b {
        _ if lead.abs() > (2.0 * b).abs() => (-2.0 * b / lead, 1.0),
        0.0 => (1.0, 0.0),
        _ => (1.0, -lead / (2.0 * b)),
    };
    let (x, y) = (x / x.hypot(y), y / x.hypot(y));
    let (cosine, sine) = if (sum < 0.0) == (difference < 0.0) { (-y, x) } else { (x, y) };
    Eigen::sorted(&[outer, inner], &Matrix::from_vec(2, 2, vec![cosine, sine, -sine, cosine]), |value| value)
}

fn diagonalize(diagonal: &mut [f64], beside: &mut [f64], vectors: &mut Matrix) -> StatsResult<()> {
    let size = diagonal.len();
    let scale = diagonal.iter().chain(beside.iter()).fold(0.0, |largest: f64, x| largest.max(x.abs()));
    for first in 0..size {
        for sweep in 0.. {
            checkpoint();
            let last = (first..size).find(|&at| beside[at].abs() <= scale * f64::EPSILON / 4.0).unwrap_or(size - 1);
            if last == first {
                break;
            }
            if sweep == 100 {
                return Err(StatsError::new("the eigenvalues did not converge"));
            }
            let slope = (diagonal[first + 1] - diagonal[first]) / (2.0 * beside[first]);
            let mut lead =
                diagonal[last] - diagonal[first] + beside[first] / (slope + slope.hypot(1.0).copysign(slope));
            let (mut sine, mut cosine, mut moved) = (1.0, 1.0, 0.0);
            for at in (first..last).rev() {
                let (bulge, kept) = (sine * beside[at], cosine * beside[at]);
                let length = bulge.hypot(lead);
                beside[at + 1] = length;
                (sine, cosine) = if length == 0.0 { (0.0, 1.0) } else { (bulge / length, lead / length) };
                let below = diagonal[at + 1] - moved;
                let mixed = (diagonal[at] - below) * sine + 2.0 * cosine * kept;
                moved = sine * mixed;
                diagonal[at + 1] = below + moved;
                lead = cosine * mixed - kept;
                rotate(column_pair(vectors, at, at + 1), cosine, sine);
            }
            diagonal[first] -= moved;
            (beside[first], beside[last]) = (lead, 0.0);
        }
    }
    Ok(())
}
