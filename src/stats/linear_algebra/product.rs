//! Matrix products, on all cores when they are large. Small ones are summed in the order that gives R's last bits.

use super::Matrix;
use crate::interrupt::checkpoint;
use crate::stats::kernels::vectorized;
use nalgebra::{DMatrixView, DMatrixViewMut, Dyn};
use rayon::prelude::*;

/// A borrowed matrix, which may be the transpose of what is stored.
pub type Operand<'a> = DMatrixView<'a, f64, Dyn, Dyn>;

/// `data` as a matrix stored by columns, or as its transpose.
pub fn operand(data: &[f64], rows: usize, columns: usize, transposed: bool) -> Operand<'_> {
    match transposed {
        _ if data.is_empty() => Operand::from_slice_with_strides(
            &[0.0],
            if transposed { columns } else { rows },
            if transposed { rows } else { columns },
            0,
            0,
        ),
        false => Operand::from_slice_with_strides(data, rows, columns, 1, rows.max(1)),
        true => Operand::from_slice_with_strides(data, columns, rows, rows.max(1), 1),
    }
}

#[inline(always)]
fn plain_sum(terms: impl Iterator<Item = usize>, factors: impl Fn(usize) -> (f64, f64)) -> f64 {
    terms.map(factors).fold(0.0, |total, (x, y)| total + x * y)
}

#[inline(always)]
pub fn fused_sum(terms: impl Iterator<Item = usize>, factors: impl Fn(usize) -> (f64, f64)) -> f64 {
    terms.map(factors).fold(0.0, |total, (x, y)| x.mul_add(y, total))
}

/// One element of a matrix times a vector. Rows and columns go in fours, as long as there are four.
#[inline(always)]
pub fn row_times_vector(row: usize, rows: usize, inner: usize, factors: impl Fn(usize) -> (f64, f64)) -> f64 {
    if row >= rows / 4 * 4 {
        return plain_sum(0..inner, factors);
    }
    let (fours, pairs) = (inner / 4 * 4, inner / 2 * 2);
    let alternate = |first: usize| fused_sum([first, first + 2].into_iter(), &factors);
    let total = (0..fours).step_by(4).fold(0.0, |total, first| total + (alternate(first) + alternate(first + 1)));
    total + plain_sum(fours..pairs, &factors) + plain_sum(pairs..inner, &factors)
}

/// `a b`, where the inner dimensions agree.
pub fn product(a: Operand, b: Operand) -> Matrix {
    let (rows, inner, columns) = (a.nrows(), a.ncols(), b.ncols());
    if rows * inner * columns < 512 || rows.min(inner).min(columns) <= 5 && a.strides().0 != 1 {
        return Matrix::from_fn(rows, columns, |row, at| {
            let factors = |k: usize| (a[(row, k)], b[(k, at)]);
            vectorized(
                #[inline(always)]
                || match (rows, columns) {
                    (_, 1) => row_times_vector(row, rows, inner, factors),
                    (1, _) => plain_sum(0..inner, factors),
                    _ => fused_sum(0..inner, factors),
                },
            )
        });
    }
    let mut result = Matrix::zeros(rows, columns);
    if rows * inner * columns < 4_000_000 || columns < 12 {
        result.gemm(1.0, &a, &b, 0.0);
        return result;
    }
    // Slabs of about a billion products, so that an interrupt is soon seen.
    let width = columns.div_ceil(2).min(((1 << 30) / (rows * inner)).max(32));
    result.as_mut_slice().par_chunks_mut(width * rows).enumerate().for_each(|(index, part)| {
        checkpoint();
        let count = part.len() / rows;
        DMatrixViewMut::from_slice(part, rows, count).gemm(1.0, &a, &b.columns(index * width, count), 0.0);
    });
    result
}
