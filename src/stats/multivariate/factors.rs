//! Factor analysis by maximum likelihood, and the rotation of loadings.

use crate::stats::linear_algebra::Matrix;
use crate::stats::linear_algebra::eigen::{Eigen, symmetric_eigen};
use crate::stats::linear_algebra::solve::inverse;
use crate::stats::linear_algebra::svd::svd;
use crate::stats::numeric::bounded::Bounded;
use crate::stats::numeric::minimise::{Limits, Minimum, Objective};
use crate::stats::{StatsError, StatsResult};

/// The likelihood as a function of the uniquenesses alone (Jöreskog 1967).
pub struct FactorModel<'a> {
    pub correlation: &'a Matrix,
    pub factors: usize,
}

/// The unit in which the search measures a uniqueness.
const UNIT: f64 = 0.01;

impl FactorModel<'_> {
    fn scaled_eigen(&self, uniquenesses: &[f64]) -> StatsResult<Eigen> {
        symmetric_eigen(&self.correlation.map_with_location(|i, j, r| r / (uniquenesses[i] * uniquenesses[j]).sqrt()))
    }

    /// The best loadings for these uniquenesses.
    pub fn loadings(&self, uniquenesses: &[f64]) -> StatsResult<Matrix> {
        let Eigen { values, vectors } = self.scaled_eigen(uniquenesses)?;
        let loading = |i: usize, j: usize| vectors[(i, j)] * (uniquenesses[i] * (values[j] - 1.0).max(0.0)).sqrt();
        Ok(Matrix::from_fn(uniquenesses.len(), self.factors, loading))
    }

    /// The uniquenesses, none below `least`, and the discrepancy there.
    pub fn fit(&mut self, least: f64) -> StatsResult<Minimum> {
        let count = self.correlation.nrows();
        let share = 1.0 - 0.5 * self.factors as f64 / count as f64;
        let start: Vec<f64> = inverse(self.correlation)?.diagonal().iter().map(|own| share / own / UNIT).collect();
        let search = Bounded {
            lower: &vec![least / UNIT; count],
            upper: &vec![1.0 / UNIT; count],
            memory: 5,
            gradient_tolerance: 0.0,
            limits: Limits { iterations: 1000, absolute: f64::NEG_INFINITY, relative: 1e7 * f64::EPSILON },
        };
        let best = search.minimise(self, &start)?;
        Ok(Minimum { x: unscaled(&best.x), ..best })
    }
}

fn unscaled(x: &[f64]) -> Vec<f64> {
    x.iter().map(|x| x * UNIT).collect()
}

impl Objective for FactorModel<'_> {
    type Error = StatsError;

    fn value(&mut self, x: &[f64]) -> StatsResult<f64> {
        Ok(self.scaled_eigen(&unscaled(x))?.values[self.factors..].iter().map(|value| value - value.ln() - 1.0).sum())
    }

    fn gradient(&mut self, x: &[f64]) -> StatsResult<Vec<f64>> {
        let uniquenesses = unscaled(x);
        let loadings = self.loadings(&uniquenesses)?;
        let slope = |(i, own): (usize, &f64)| UNIT * (loadings.row(i).norm_squared() + own - 1.0) / (own * own);
        Ok(uniquenesses.iter().enumerate().map(slope).collect())
    }
}

/// The rotation that maximises the variance of the squared loadings (Kaiser 1958). With `normalize`, every variable
/// counts alike.
pub fn varimax(loadings: &Matrix, normalize: bool, tolerance: f64) -> Matrix {
    let mut x = loadings.clone();
    if normalize {
        x.row_iter_mut().for_each(|mut row| _ = row.try_normalize_mut(0.0));
    }
    let (mut rotation, mut criterion) = (Matrix::identity(x.ncols(), x.ncols()), 0.0);
    for _ in 0..1000 {
        let z = &x * &rotation;
        let spreads: Vec<f64> = z.column_iter().map(|column| column.norm_squared() / x.nrows() as f64).collect();
        let parts = svd(&(x.transpose() * z.map_with_location(|_, j, z| z * (z * z - spreads[j]))));
        rotation = &parts.u * parts.v.transpose();
        let previous = std::mem::replace(&mut criterion, parts.values.iter().sum());
        if criterion < previous * (1.0 + tolerance) {
            break;
        }
    }
    rotation
}

/// The oblique transformation that brings the varimax loadings nearest to their own `power` (Hendrickson and White 1964).
pub fn promax(loadings: &Matrix, power: f64) -> StatsResult<Matrix> {
    let rotation = varimax(loadings, true, 1e-5);
    let x = loadings * &rotation;
    let fit = inverse(&x.tr_mul(&x))? * x.tr_mul(&x.map(|x| x * x.abs().powf(power - 1.0)));
    let variances = inverse(&fit.tr_mul(&fit))?.diagonal();
    Ok(rotation * fit.map_with_location(|_, j, weight| weight * variances[j].sqrt()))
}

/// The signed permutation that puts the factors in order of their sums of squares, each with a positive sum.
pub fn arrangement(loadings: &Matrix) -> Matrix {
    let mut order: Vec<usize> = (0..loadings.ncols()).collect();
    order.sort_by(|&a, &b| loadings.column(b).norm_squared().total_cmp(&loadings.column(a).norm_squared()));
    let sign = |from: usize| if loadings.column(from).sum() < 0.0 { -1.0 } else { 1.0 };
    Matrix::from_fn(order.len(), order.len(), |from, to| if order[to] == from { sign(from) } else { 0.0 })
}
