//! The best step within a trust region, from the singular values of the scaled Jacobian.

use super::Solution;
use crate::stats::kernels::{exact_dot, norm};
use crate::stats::linear_algebra::qr::{Aliasing, Qr};
use crate::stats::linear_algebra::svd::{Svd, square_svd};
use crate::stats::linear_algebra::{Matrix, column};

pub struct Linearization {
    /// The parameters that may move, each with its scale.
    free: Vec<(usize, f64)>,
    count: usize,
    parts: Svd,
    /// The residuals along the left singular vectors.
    pulls: Vec<f64>,
    /// A parameter whose derivative depends on those before it.
    pub dependent: Option<usize>,
}

pub struct Step {
    pub changes: Vec<f64>,
    /// In scaled units.
    pub length: f64,
    pub predicted_gain: f64,
}

impl Step {
    pub fn scaled(self, factor: f64) -> Step {
        let changes = self.changes.iter().map(|change| change * factor).collect();
        Step { changes, length: self.length * factor, predicted_gain: self.predicted_gain * factor * (2.0 - factor) }
    }
}

impl Linearization {
    pub fn new(at: &Solution, scales: &[f64], bounds: &[(f64, f64)]) -> Linearization {
        let is_held = |index: usize| {
            let pull = exact_dot(column(&at.jacobian, index), &at.residuals);
            bounds.get(index).is_some_and(|ends| {
                at.parameters[index] <= ends.0 && pull <= 0.0 || at.parameters[index] >= ends.1 && pull >= 0.0
            })
        };
        let free: Vec<(usize, f64)> = (0..scales.len())
            .filter(|&index| !is_held(index))
            .map(|index| (index, if scales[index] > 0.0 { scales[index] } else { 1.0 }))
            .collect();
        let rows = at.residuals.len().max(free.len());
        let scaled = Matrix::from_fn(rows, free.len(), |row, own| {
            at.jacobian.get((row, free[own].0)).map_or(0.0, |x| x / free[own].1)
        });
        let lengths: Vec<f64> = (0..free.len()).map(|own| norm(column(&scaled, own))).collect();
        let qr = Qr::new(scaled, Aliasing::Never);
        let dependent =
            (0..free.len()).find(|&own| qr.compact[(own, own)].abs() <= 1e-9 * lengths[own]).map(|own| free[own].0);
        let mut rotated = at.residuals.clone();
        rotated.resize(rows, 0.0);
        qr.rotate(&mut rotated);
        let parts = square_svd(qr.triangle(free.len()));
        let pull =
            |own: usize| if parts.values[own] > 1e-150 { exact_dot(column(&parts.u, own), &rotated) } else { 0.0 };
        Linearization { pulls: (0..free.len()).map(pull).collect(), free, count: scales.len(), parts, dependent }
    }

    /// The length of the part of the residuals that a linear step could remove.
    pub fn reducible(&self) -> f64 {
        norm(&self.pulls)
    }

    pub fn step(&self, radius: f64) -> Step {
        let along = |damping: f64| -> Vec<f64> {
            self.parts
                .values
                .iter()
                .zip(&self.pulls)
                .map(|(value, &pull)| if pull == 0.0 { 0.0 } else { value * pull / (value * value + damping) })
                .collect()
        };
        // Newton's method on the reciprocal of the length, which is nearly linear in the damping (Hebden 1973).
        let (mut damping, mut coordinates) = (0.0, along(0.0));
        for _ in 0..50 {
            let length = norm(&coordinates);
            if length <= 1.05 * radius {
                break;
            }
            let slope: f64 = coordinates
                .iter()
                .zip(&self.parts.values)
                .filter(|pair| *pair.0 != 0.0)
                .map(|(x, value)| (x / length).powi(2) / (value * value + damping))
                .sum();
            damping += (length / radius - 1.0) / slope;
            coordinates = along(damping);
        }
        let mut changes = vec![0.0; self.count];
        for (own, &(index, scale)) in self.free.iter().enumerate() {
            changes[index] =
                coordinates.iter().enumerate().map(|(at, x)| self.parts.v[(own, at)] * x).sum::<f64>() / scale;
        }
        let gain = |((x, value), pull): ((&f64, &f64), &f64)| x * value * (2.0 * pull - x * value);
        Step {
            changes,
            length: norm(&coordinates),
            predicted_gain: coordinates.iter().zip(&self.parts.values).zip(&self.pulls).map(gain).sum(),
        }
    }
}
