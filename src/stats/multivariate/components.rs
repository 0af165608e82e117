//! Principal components, by the singular values of the data, and classical scaling.

use super::distance::Distances;
use crate::stats::StatsResult;
use crate::stats::kernels::{add_multiple, vectorized};
use crate::stats::linear_algebra::eigen::{Eigen, symmetric_eigen};
use crate::stats::linear_algebra::svd::svd;
use crate::stats::linear_algebra::tall::{is_tall, triangular_factor};
use crate::stats::linear_algebra::{Matrix, column, column_mut, dominant};
use rayon::prelude::*;

/// Columns of data, each to be shifted by its centre and divided by its scale.
pub struct Standardized<'a> {
    pub columns: &'a [&'a [f64]],
    pub centres: &'a [f64],
    pub scales: &'a [f64],
}

impl Standardized<'_> {
    fn rows(&self) -> usize {
        self.columns.first().map_or(0, |column| column.len())
    }

    fn fill(&self, at: usize, first: usize, part: &mut [f64]) {
        let (centre, scale) = (self.centres[at], self.scales[at]);
        part.iter_mut().zip(&self.columns[at][first..]).for_each(|(own, x)| *own = (x - centre) / scale);
    }

    /// The singular values, and the axes in columns. The largest loading of each axis is positive.
    pub fn principal_axes(&self) -> (Vec<f64>, Matrix) {
        let (rows, width) = (self.rows(), self.columns.len());
        let mut parts = if is_tall(rows, width) {
            svd(&triangular_factor(rows, width, |at, first, part| self.fill(at, first, part)))
        } else {
            let mut whole = Matrix::zeros(rows, width);
            (0..width).for_each(|at| self.fill(at, 0, column_mut(&mut whole, at)));
            svd(&whole)
        };
        for at in 0..parts.values.len() {
            let sign = dominant(column(&parts.v, at)).signum();
            column_mut(&mut parts.v, at).iter_mut().for_each(|x| *x = *x * sign + 0.0);
        }
        (parts.values, parts.v)
    }

    /// The coordinates of the rows on these axes.
    pub fn scores(&self, axes: &Matrix) -> Matrix {
        const STRIP: usize = 128;
        let (rows, mut scores) = (self.rows(), vec![0.0; self.rows() * axes.ncols()]);
        let mut strips: Vec<Vec<&mut [f64]>> = (0..rows.div_ceil(STRIP)).map(|_| Vec::new()).collect();
        for own in scores.chunks_mut(rows.max(1)) {
            strips.iter_mut().zip(own.chunks_mut(STRIP)).for_each(|(strip, part)| strip.push(part));
        }
        let project = |(index, strip): (usize, Vec<&mut [f64]>)| {
            let height = STRIP.min(rows - index * STRIP);
            let mut block = vec![0.0; height * self.columns.len()];
            block.chunks_mut(height).enumerate().for_each(|(at, part)| self.fill(at, index * STRIP, part));
            vectorized(
                #[inline(always)]
                || {
                    for (axis, part) in strip.into_iter().enumerate() {
                        for (loading, x) in column(axes, axis).iter().zip(block.chunks_exact(height)) {
                            add_multiple(part, *loading, x);
                        }
                    }
                },
            );
        };
        if is_tall(rows, 1) {
            strips.into_par_iter().enumerate().for_each(project)
        } else {
            strips.into_iter().enumerate().for_each(project)
        }
        Matrix::from_vec(rows, axes.ncols(), scores)
    }
}

/// The eigenvalues and axes of the doubly centred squared distances (Torgerson 1952; Gower 1966).
pub fn principal_coordinates(distances: &Distances) -> StatsResult<Eigen> {
    let size = distances.size;
    let squares = Matrix::from_fn(size, size, |a, b| distances.between(a, b).powi(2));
    let (means, grand) = (squares.row_mean(), squares.mean());
    symmetric_eigen(&Matrix::from_fn(size, size, |a, b| (means[a] + means[b] - grand - squares[(a, b)]) / 2.0))
}
