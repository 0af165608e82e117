//! The triangular factor of a tall matrix, by blocks of rows that fit in the cache (Demmel and others 2012).

use super::Matrix;
use crate::interrupt::checkpoint;
use crate::stats::kernels::{add_multiple, dot, widest};
use rayon::prelude::*;

const BLOCK: usize = 192;

/// The rows that one task takes. It is fixed, so that the result does not depend on the number of threads.
pub const SHARE: usize = 128 * BLOCK;

/// Whether a matrix is worth factoring by blocks.
pub fn is_tall(rows: usize, columns: usize) -> bool {
    rows > 20_000 && rows > 20 * columns
}

/// R of the QR decomposition. `fill(column, first_row, part)` supplies the matrix, which is never held whole.
pub fn triangular_factor(rows: usize, columns: usize, fill: impl Fn(usize, usize, &mut [f64]) + Sync) -> Matrix {
    let share = |index: usize| {
        let (mut triangle, mut block) = (vec![0.0; columns * columns], vec![0.0; BLOCK * columns]);
        for first in (index * SHARE..rows.min((index + 1) * SHARE)).step_by(BLOCK) {
            let height = BLOCK.min(rows - first);
            block.chunks_mut(height).take(columns).enumerate().for_each(|(at, part)| fill(at, first, part));
            absorb(&mut triangle, &mut block[..height * columns], columns);
        }
        triangle
    };
    let mut triangle = vec![0.0; columns * columns];
    for mut part in (0..rows.div_ceil(SHARE)).into_par_iter().map(share).collect::<Vec<_>>() {
        absorb(&mut triangle, &mut part, columns);
    }
    Matrix::from_vec(columns, columns, triangle)
}

/// Makes `triangle` the factor of itself stacked on `block`.
fn absorb(triangle: &mut [f64], block: &mut [f64], columns: usize) {
    checkpoint();
    let height = block.len() / columns.max(1);
    widest(
        #[inline(always)]
        || {
            for step in 0..columns {
                let (vector, later) = block[step * height..].split_at_mut(height);
                let (diagonal, squares) = (triangle[step * columns + step], dot(vector, vector));
                if squares == 0.0 {
                    continue;
                }
                let image = -diagonal.mul_add(diagonal, squares).sqrt().copysign(diagonal);
                let lead = diagonal - image;
                let weight = 1.0 / (image * lead);
                triangle[step * columns + step] = image;
                for (offset, target) in later.chunks_exact_mut(height).enumerate() {
                    let top = &mut triangle[(step + 1 + offset) * columns + step];
                    let factor = weight * lead.mul_add(*top, dot(vector, target));
                    *top = factor.mul_add(lead, *top);
                    add_multiple(target, factor, vector);
                }
            }
        },
    );
}
