//! A quasi-Newton method with backtracking and its own finite differences (Dennis and Schnabel 1983).

use super::minimise::{Ending, moved};
use nalgebra::{DMatrix, DVector};

type Vector = DVector<f64>;

/// A function's value, with the derivatives that it knows.
pub struct Evaluation {
    pub value: f64,
    pub gradient: Option<Vec<f64>>,
    pub hessian: Option<Vec<f64>>,
}

pub struct Unconstrained<'a> {
    /// The expected size of each coordinate, and of the function, at the minimum.
    pub typical: &'a [f64],
    pub typical_value: f64,
    /// The relative error of the function's values.
    pub noise: f64,
    pub gradient_tolerance: f64,
    pub step_tolerance: f64,
    pub longest_step: f64,
    pub iterations: usize,
}

pub struct Solution {
    pub x: Vec<f64>,
    pub value: f64,
    pub gradient: Vec<f64>,
    pub ending: Ending,
    pub iterations: usize,
}

impl Unconstrained<'_> {
    fn size(&self, x: &[f64], at: usize) -> f64 {
        x[at].abs().max(self.typical[at])
    }

    fn relative_length(&self, step: &Vector, x: &Vector) -> f64 {
        (0..x.len()).map(|at| step[at].abs() / self.size(x.as_slice(), at)).fold(0.0, f64::max)
    }

    fn gradient<E>(
        &self,
        f: &mut impl FnMut(&[f64]) -> Result<Evaluation, E>,
        x: &[f64],
        own: &Evaluation,
        central: bool,
    ) -> Result<Vector, E> {
        let slope = |at: usize| {
            let step = if central { self.noise.cbrt() } else { self.noise.sqrt() } * self.size(x, at);
            let ahead = f(&moved(x, at, x[at] + step))?.value;
            Ok(if central {
                (ahead - f(&moved(x, at, x[at] - step))?.value) / (2.0 * step)
            } else {
                (ahead - own.value) / step
            })
        };
        own.gradient.clone().map_or_else(|| (0..x.len()).map(slope).collect(), Ok).map(Vector::from)
    }

    /// Shortens `direction` until the function falls enough (algorithm A6.3.1). Also says whether it went all the way.
    fn backtrack<E>(
        &self,
        f: &mut impl FnMut(&[f64]) -> Result<Evaluation, E>,
        x: &Vector,
        value: f64,
        slope: f64,
        direction: &Vector,
    ) -> Result<Option<(Vector, Evaluation, bool)>, E> {
        let shortest = self.step_tolerance / self.relative_length(direction, x);
        let (mut length, mut earlier) = (1.0_f64, None::<(f64, f64)>);
        loop {
            let next = x + length * direction;
            let trial = f(next.as_slice())?;
            if trial.value <= value + slope * 1e-4 * length {
                return Ok(Some((next, trial, length == 1.0)));
            } else if length < shortest || (length * shortest).is_nan() || length == 0.0 {
                return Ok(None);
            } else if trial.value >= f64::MAX {
                (length, earlier) = (0.1 * length, None);
                continue;
            }
            let bend = |length: f64, at: f64| (at - value - length * slope) / (length * length);
            let proposal = match earlier.replace((length, trial.value)) {
                None => -length * slope / (((trial.value - value) / length - slope) * 2.0),
                Some((before, at)) => {
                    let (own, other) = (bend(length, trial.value), bend(before, at));
                    let (a, b) =
                        (3.0 * (own - other) / (length - before), (other * length - own * before) / (length - before));
                    let root = (b * b - a * slope).sqrt();
                    ((-b + if (root > b.abs()) == (a < 0.0) { -root } else { root }) / a).min(0.5 * length)
                }
            };
            length = proposal.max(0.1 * length);
        }
    }

    /// The BFGS update, unless the step says nothing new (algorithm A9.4.2).
    fn update(
        &self,
        hessian: &mut DMatrix<f64>,
        unscaled: &mut bool,
        step: &Vector,
        gradients: [&Vector; 2],
        noise: f64,
    ) {
        let change = gradients[1] - gradients[0];
        let curvature = step.dot(&change);
        if curvature < f64::EPSILON.sqrt() * step.norm() * change.norm() || curvature == 0.0 {
            return;
        }
        if std::mem::take(unscaled) {
            *hessian *= curvature / (&*hessian * step).dot(step);
        }
        let image = &*hessian * step;
        if (0..step.len())
            .any(|at| (change[at] - image[at]).abs() >= noise * gradients[0][at].abs().max(gradients[1][at].abs()))
        {
            *hessian += &change * change.transpose() / curvature - &image * image.transpose() / image.dot(step);
        }
    }

    pub fn minimise<E>(
        &self,
        f: &mut impl FnMut(&[f64]) -> Result<Evaluation, E>,
        start: &[f64],
    ) -> Result<Solution, E> {
        let (n, mut x, mut own) = (start.len(), Vector::from(start.to_vec()), f(start)?);
        let (mut gradient, typical) = (self.gradient(f, start, &own, false)?, Vector::from(self.typical.to_vec()));
        let mut hessian = DMatrix::from_diagonal(&typical.map(|size| self.typical_value / (size * size)));
        let (mut central, mut unscaled, mut iterations, mut long_steps, mut movement) =
            (false, true, 0, 0, f64::INFINITY);
        let ending = loop {
            let steepness = (0..n).map(|at| gradient[at].abs() * self.size(x.as_slice(), at)).fold(0.0, f64::max);
            match () {
                _ if steepness / own.value.abs().max(self.typical_value) <= self.gradient_tolerance => {
                    break Ending::SmallGradient;
                }
                _ if movement <= self.step_tolerance => break Ending::SmallStep,
                _ if iterations >= self.iterations => break Ending::IterationLimit,
                _ if long_steps >= 5 => break Ending::Diverging,
                _ => iterations += 1,
            }
            let exact = own.hessian.as_ref().and_then(|cells| DMatrix::from_column_slice(n, n, cells).cholesky());
            let Some(factor) = exact.or_else(|| hessian.clone().cholesky()) else { break Ending::NoDescent };
            let found = loop {
                let mut direction = -factor.solve(&gradient);
                let length = direction.component_div(&typical).norm();
                direction *= (self.longest_step / length).min(1.0);
                let found = self.backtrack(f, &x, own.value, gradient.dot(&direction), &direction)?;
                if found.is_some() || central || own.gradient.is_some() {
                    break found.map(|(next, trial, whole)| (next, trial, whole && length > 0.99 * self.longest_step));
                }
                (central, gradient) = (true, self.gradient(f, x.as_slice(), &own, true)?);
            };
            let Some((next, trial, long)) = found else { break Ending::NoDescent };
            let (step, next_gradient) = (&next - &x, self.gradient(f, next.as_slice(), &trial, central)?);
            self.update(
                &mut hessian,
                &mut unscaled,
                &step,
                [&gradient, &next_gradient],
                if own.gradient.is_some() { self.noise } else { self.noise.sqrt() },
            );
            (movement, long_steps) = (self.relative_length(&step, &next), if long { long_steps + 1 } else { 0 });
            (x, own, gradient) = (next, trial, next_gradient);
        };
        Ok(Solution {
            x: x.as_slice().to_vec(),
            value: own.value,
            gradient: gradient.as_slice().to_vec(),
            ending,
            iterations,
        })
    }

    /// Forward second differences (algorithm A5.6.2).
    pub fn hessian<E>(
        &self,
        f: &mut impl FnMut(&[f64]) -> Result<Evaluation, E>,
        x: &[f64],
        value: f64,
    ) -> Result<DMatrix<f64>, E> {
        let n = x.len();
        let steps: Vec<f64> =
            (0..n).map(|at| (x[at] + self.noise.cbrt() * x[at].max(self.typical[at])) - x[at]).collect();
        let ahead = |x: &[f64], at: usize| moved(x, at, x[at] + steps[at]);
        let single: Vec<f64> = (0..n).map(|at| Ok(f(&ahead(x, at))?.value)).collect::<Result<_, E>>()?;
        let mut hessian = DMatrix::zeros(n, n);
        for i in 0..n {
            for j in i..n {
                hessian[(i, j)] =
                    ((value - single[i]) + (f(&ahead(&ahead(x, i), j))?.value - single[j])) / (steps[i] * steps[j]);
                hessian[(j, i)] = hessian[(i, j)];
            }
        }
        Ok(hessian)
    }
}
