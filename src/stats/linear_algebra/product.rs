//! Matrix products, on all cores when they are large.

use super::Matrix;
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

/// `a b`, where the inner dimensions agree.
pub fn product(a: Operand, b: Operand) -> Matrix {
    let (rows, inner, columns) = (a.nrows(), a.ncols(), b.ncols());
    if rows * inner * columns < 512 || rows.min(inner).min(columns) <= 5 && a.strides().0 != 1 {
        return Matrix::from_fn(rows, columns, |row, at| (0..inner).map(|k| a[(row, k)] * b[(k, at)]).sum());
    }
    let mut result = Matrix::zeros(rows, columns);
    if rows * inner * columns < 4_000_000 || columns < 12 {
        result.gemm(1.0, &a, &b, 0.0);
        return result;
    }
    let width = columns.div_ceil(2);
    result.as_mut_slice().par_chunks_mut(width * rows).enumerate().for_each(|(index, part)| {
        let count = part.len() / rows;
        DMatrixViewMut::from_slice(part, rows, count).gemm(1.0, &a, &b.columns(index * width, count), 0.0);
    });
    result
}
