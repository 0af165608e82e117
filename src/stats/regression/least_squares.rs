//! Weighted least squares by QR, refined in double-length arithmetic (Björck 1987).

use crate::stats::kernels::{add_multiple, add_product, exact_dot, long_dot, norm, vectorized, widest};
use crate::stats::linear_algebra::qr::{Aliasing, FEW_ROWS, Qr};
use crate::stats::linear_algebra::tall::{SHARE, is_tall, triangular_factor};
use crate::stats::linear_algebra::{Matrix, column};
use crate::stats::moments::Sum;
use crate::stats::rounding::is_near_tie;
use rayon::prelude::*;

/// Rows taken together, so that their partial results stay in the cache.
const STRIP: usize = 512;

#[derive(Clone, Copy)]
pub struct Problem<'a> {
    pub columns: &'a [&'a [f64]],
    pub response: &'a [f64],
    pub weights: Option<&'a [f64]>,
}

pub struct Solution {
    /// Of the weighted columns. For a tall problem it has only R's rows.
    pub qr: Qr,
    /// For the columns that are not aliased.
    pub coefficients: Vec<f64>,
    /// The weighted response in the orthogonal basis. For a tall problem, only the part in the span of the columns.
    pub effects: Vec<f64>,
}

pub struct Fit {
    pub solution: Solution,
    /// Unweighted.
    pub residuals: Vec<f64>,
}

/// Runs `work(first_row, part)` over shares of `rows`, in parallel if there are several.
pub fn by_shares<T: Send>(rows: &mut [f64], work: impl Fn(usize, &mut [f64]) -> T + Sync) -> Vec<T> {
    if rows.len() <= SHARE {
        return vec![work(0, rows)];
    }
    rows.par_chunks_mut(SHARE).enumerate().map(|(index, part)| work(index * SHARE, part)).collect()
}

/// Adds to `total` the combination of `columns` with these coefficients.
pub fn add_combination(total: &mut [f64], columns: &[&[f64]], coefficients: &[f64]) {
    by_shares(total, |first, share| {
        vectorized(
            #[inline(always)]
            || {
                for (index, strip) in share.chunks_mut(STRIP).enumerate() {
                    for (column, &coefficient) in columns.iter().zip(coefficients) {
                        add_multiple(strip, coefficient, &column[first + index * STRIP..]);
                    }
                }
            },
        )
    });
}

pub fn weighted_squares(residuals: &[f64], weights: Option<&[f64]>) -> f64 {
    match weights {
        None => Sum::of_pairs(residuals, residuals, |e, _| e * e).value(),
        Some(weights) => Sum::of_pairs(residuals, weights, |e, w| w * (e * e)).value(),
    }
}

impl Problem<'_> {
    fn weighted(&self, x: &[f64], into: &mut Vec<f64>) {
        match self.weights {
            None => into.extend_from_slice(x),
            Some(weights) => into.extend(x.iter().zip(weights).filter(|pair| *pair.1 > 0.0).map(|(x, w)| x * w.sqrt())),
        }
    }

    fn used_rows(&self) -> usize {
        self.weights.map_or(self.response.len(), |weights| weights.iter().filter(|&&weight| weight > 0.0).count())
    }

    /// The full decomposition of the weighted columns. Rows of zero weight are left out.
    pub fn decompose(&self, aliasing: Aliasing) -> Qr {
        let mut data = Vec::with_capacity(self.response.len() * self.columns.len());
        self.columns.iter().for_each(|column| self.weighted(column, &mut data));
        Qr::new(Matrix::from_vec(self.used_rows(), self.columns.len(), data), aliasing)
    }

    /// The weighted `x` in the basis of a full decomposition.
    pub fn rotated(&self, qr: &Qr, x: &[f64]) -> Vec<f64> {
        let mut rotated = Vec::with_capacity(x.len());
        self.weighted(x, &mut rotated);
        qr.rotate(&mut rotated);
        rotated
    }

    /// The solution in working precision.
    pub fn solve(&self, aliasing: Aliasing) -> Solution {
        let width = self.columns.len();
        let (qr, effects) = if is_tall(self.response.len(), width) {
            let roots: Option<Vec<f64>> = self.weights.map(|weights| weights.iter().map(|w| w.sqrt()).collect());
            let triangle = triangular_factor(self.response.len(), width + 1, |at, first, part| {
                let source = &self.columns.get(at).unwrap_or(&self.response)[first..][..part.len()];
                match &roots {
                    None => part.copy_from_slice(source),
                    Some(roots) => {
                        part.iter_mut().zip(source).zip(&roots[first..]).for_each(|((to, x), w)| *to = x * w)
                    }
                }
            });
            let mut effects = column(&triangle, width).to_vec();
            let qr = Qr::new(triangle.remove_column(width), aliasing);
            qr.rotate(&mut effects);
            (qr, effects)
        } else {
            let qr = self.decompose(aliasing);
            let effects = self.rotated(&qr, self.response);
            (qr, effects)
        };
        let mut coefficients = effects[..qr.rank].to_vec();
        qr.solve_upper(&mut coefficients);
        Solution { qr, coefficients, effects }
    }

    /// The refined solution, with R's last bits where they are harmless.
    ///
    /// In a small problem the last bits decide how a tie such as 3.6875 is printed. So the residuals and effects stay as
    /// working precision gave them if refinement confirms them to 12 digits, and with them the coefficients that are
    /// ties or zeros, or are within half a digit of the fifteen that `paste` shows.
    pub fn fit(&self, aliasing: Aliasing) -> Fit {
        let first = self.solve(aliasing);
        if self.response.len() > FEW_ROWS || self.used_rows() < self.response.len() {
            return self.refine(first);
        }
        let (coefficients, effects, rank) = (first.coefficients.clone(), first.effects.clone(), first.qr.rank);
        let mut fit = self.refine(first);
        let refined = &mut fit.solution;
        let smallest_scale = norm(&refined.effects[if rank < effects.len() { rank } else { rank.min(1) }..]);
        if !effects.iter().zip(&refined.effects).all(|(a, b)| (a - b).abs() < 1e-12 * smallest_scale) {
            return fit;
        }
        let noise = 1e-14 * norm(&effects);
        for (at, (own, &plain)) in refined.coefficients.iter_mut().zip(&coefficients).enumerate() {
            let is_zero = (own.abs().max(plain.abs()) * refined.qr.compact[(at, at)]).abs() < noise;
            let tolerance = if is_near_tie(*own) { 1e-12 } else { 3e-15 };
            if is_zero || (plain - *own).abs() < tolerance * own.abs() {
                *own = plain;
            }
        }
        fit.residuals[..rank].fill(0.0);
        fit.residuals[rank..].copy_from_slice(&effects[rank..]);
        refined.qr.unrotate(&mut fit.residuals);
        fit.residuals.iter_mut().zip(self.weights.unwrap_or_default()).for_each(|(residual, w)| *residual /= w.sqrt());
        refined.effects = effects;
        fit
    }

    /// The solution that exact arithmetic would give, to within rounding unless the columns are all but dependent.
    fn refine(&self, Solution { qr, mut coefficients, mut effects }: Solution) -> Fit {
        let kept: Vec<&[f64]> = qr.kept().iter().map(|&at| self.columns[at]).collect();
        let mut residuals = vec![0.0; self.response.len()];
        for _ in 0..6 {
            let mut step = self.gradient(&kept, &coefficients, &mut residuals);
            qr.solve_lower(&mut step);
            qr.solve_upper(&mut step);
            if !step.iter().all(|change| change.is_finite()) {
                break;
            }
            coefficients.iter_mut().zip(&step).for_each(|(coefficient, change)| *coefficient += change);
            let settled = step.iter().zip(&coefficients).all(|(change, own)| change.abs() <= 1e-9 * own.abs());
            step.iter_mut().for_each(|change| *change = -*change);
            add_combination(&mut residuals, &kept, &step);
            if settled {
                break;
            }
        }
        // What is far below the rounding error of the data is zero.
        let negligible = 1e-22 * norm(&effects);
        for (at, coefficient) in coefficients.iter_mut().enumerate() {
            if (*coefficient * qr.compact[(at, at)]).abs() < negligible {
                *coefficient = 0.0;
            }
        }
        if !is_tall(self.response.len(), self.columns.len()) {
            residuals.iter_mut().filter(|residual| residual.abs() < negligible).for_each(|residual| *residual = 0.0);
            effects = self.rotated(&qr, &residuals);
        }
        for at in 0..qr.rank {
            let row: Vec<f64> = (at..qr.rank).map(|later| qr.compact[(at, later)]).collect();
            effects[at] = exact_dot(&row, &coefficients[at..]);
        }
        Fit { solution: Solution { qr, coefficients, effects }, residuals }
    }

    /// Fills in the residuals, and returns their weighted products with the columns; both in double length.
    fn gradient(&self, columns: &[&[f64]], coefficients: &[f64], residuals: &mut [f64]) -> Vec<f64> {
        let parts = by_shares(residuals, |first, share| {
            let mut totals = vec![(0.0, 0.0); columns.len()];
            let mut scratch = vec![0.0; 2 * STRIP.min(share.len())];
            for (index, strip) in share.chunks_mut(STRIP).enumerate() {
                widest(
                    #[inline(always)]
                    || self.add_strip(columns, coefficients, first + index * STRIP, strip, &mut scratch, &mut totals),
                );
            }
            totals
        });
        let total = |at: usize| Sum::of(parts.iter().flat_map(|part| [part[at].0, part[at].1]));
        (0..columns.len()).map(|at| total(at).value()).collect()
    }

    #[inline(always)]
    fn add_strip(
        &self,
        columns: &[&[f64]],
        coefficients: &[f64],
        first: usize,
        residuals: &mut [f64],
        scratch: &mut [f64],
        totals: &mut [(f64, f64)],
    ) {
        let (highs, lows) = scratch[..2 * residuals.len()].split_at_mut(residuals.len());
        highs.copy_from_slice(&self.response[first..][..residuals.len()]);
        lows.fill(0.0);
        for (column, coefficient) in columns.iter().zip(coefficients) {
            for ((high, low), x) in highs.iter_mut().zip(lows.iter_mut()).zip(&column[first..]) {
                add_product(high, low, *x, -coefficient);
            }
        }
        for (at, (high, low)) in highs.iter_mut().zip(lows.iter_mut()).enumerate() {
            residuals[at] = *high + *low;
            (*high, *low) = (residuals[at], *low - (residuals[at] - *high));
            if let Some(weights) = self.weights {
                let weight = weights[first + at];
                (*high, *low) = (*high * weight, high.mul_add(weight, -(*high * weight)) + *low * weight);
            }
        }
        for (column, (high, low)) in columns.iter().zip(totals) {
            let (part, rest) = long_dot(&column[first..], highs);
            add_product(high, low, part, 1.0);
            *low += rest + crate::stats::kernels::dot(&column[first..], lows);
        }
    }
}
