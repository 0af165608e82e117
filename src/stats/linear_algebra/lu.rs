//! Crout's LU decomposition with partial pivoting.
//!
//! nalgebra has one too, but this order of operations gives R's last bits for the small matrices of exercises, where
//! they show as the rounding noise of `solve(a) %*% a` or of a determinant that should be zero.

use super::product::fused_sum;
use super::{Matrix, column, column_mut};
use crate::interrupt::checkpoint;
use crate::stats::kernels::{add_multiple, vectorized};

pub struct Lu {
    /// U on and above the diagonal, and L below it.
    compact: Matrix,
    /// The row that each step exchanged with its own.
    exchanges: Vec<usize>,
}

impl Lu {
    pub fn new(mut compact: Matrix) -> Lu {
        let size = compact.nrows();
        let (mut exchanges, mut explained) = (Vec::with_capacity(size), vec![0.0; size]);
        for step in 0..size {
            checkpoint();
            explained.fill(0.0);
            for earlier in 0..step {
                let entry = compact[(earlier, step)] - explained[earlier];
                let multipliers = &column(&compact, earlier)[earlier + 1..];
                explained[earlier + 1..].iter_mut().zip(multipliers).for_each(|(sum, own)| *sum += own * entry);
            }
            let own = column_mut(&mut compact, step);
            own.iter_mut().zip(&explained).for_each(|(entry, sum)| *entry -= sum);
            let row = (step..size).fold(step, |best, row| if own[row].abs() > own[best].abs() { row } else { best });
            compact.swap_rows(step, row);
            exchanges.push(row);
            let pivot = compact[(step, step)];
            if pivot != 0.0 {
                column_mut(&mut compact, step)[step + 1..].iter_mut().for_each(|entry| *entry = over(*entry, pivot));
            }
        }
        Lu { compact, exchanges }
    }

    pub fn pivots(&self) -> impl Iterator<Item = f64> {
        (0..self.exchanges.len()).map(|at| self.compact[(at, at)])
    }

    /// The determinant of the exchanges.
    pub fn sign(&self) -> f64 {
        self.exchanges.iter().enumerate().fold(1.0, |sign, (step, &row)| if row == step { sign } else { -sign })
    }

    pub fn solve(&self, b: &Matrix) -> Matrix {
        let mut solution = b.clone();
        self.exchanges.iter().enumerate().for_each(|(step, &row)| solution.swap_rows(step, row));
        for at in 0..b.ncols() {
            checkpoint();
            let x = column_mut(&mut solution, at);
            vectorized(
                #[inline(always)]
                || match (b.ncols(), x.len()) {
                    (2.., ..=16) => self.substitute_by_blocks(x),
                    _ => self.substitute(x),
                },
            );
        }
        solution
    }

    #[inline(always)]
    fn substitute(&self, x: &mut [f64]) {
        for step in 0..x.len() {
            let known = x[step];
            add_multiple(&mut x[step + 1..], -known, &column(&self.compact, step)[step + 1..]);
        }
        for step in (0..x.len()).rev() {
            let known = x[step] / self.compact[(step, step)];
            add_multiple(&mut x[..step], -known, column(&self.compact, step));
            x[step] = known;
        }
    }

    /// The same in blocks of four rows, and then of two and one: what other blocks explain is subtracted as a whole.
    #[inline(always)]
    fn substitute_by_blocks(&self, x: &mut [f64]) {
        let size = x.len();
        let block = |row: usize| {
            let height = [4, 2].into_iter().find(|height| row < size / height * height).unwrap_or(1);
            (row / height * height, row / height * height + height)
        };
        for row in 0..size {
            let (start, _) = block(row);
            let outside = fused_sum(0..start, |at| (self.compact[(row, at)], x[at]));
            x[row] = (start..row).fold(x[row] - outside, |left, at| left - x[at] * self.compact[(row, at)]);
        }
        for row in (0..size).rev() {
            let (_, end) = block(row);
            let outside = fused_sum(end..size, |at| (self.compact[(row, at)], x[at]));
            let left = (row + 1..end).rfold(x[row] - outside, |left, at| left - x[at] * self.compact[(row, at)]);
            x[row] = over(left, self.compact[(row, row)]);
        }
    }
}

/// Multiplies by the reciprocal, unless that would overflow.
#[inline(always)]
fn over(x: f64, pivot: f64) -> f64 {
    if pivot.is_normal() { x * pivot.recip() } else { x / pivot }
}
