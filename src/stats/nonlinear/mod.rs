//! Nonlinear least squares.
//!
//! Gauss-Newton with step halving goes first. Where it fails, the trust-region method of Levenberg and Marquardt (Moré
//! 1978) starts again, boldly and then cautiously. A fit counts as converged by the relative offset of Bates and Watts
//! (1981), or when its residuals are rounding errors.

mod step;

use super::StatsError;
use super::kernels::{all_finite, exact_dot, norm};
use super::linear_algebra::Matrix;
use step::Linearization;

/// A model to fit. Weights are its own business: it scales its residuals and derivatives by their square roots.
pub trait Curve {
    type Error: From<StatsError>;

    /// The observations less the model. Values that are not finite make the solver step back.
    fn residuals(&mut self, parameters: &[f64]) -> Result<Vec<f64>, Self::Error>;

    /// The derivatives of the model, with a column for each parameter.
    fn jacobian(&mut self, parameters: &[f64]) -> Result<Matrix, Self::Error>;

    /// Sees each accepted point.
    fn observe(&mut self, _squares: f64, _offset: f64, _parameters: &[f64]) -> Result<(), Self::Error> {
        Ok(())
    }
}

pub struct Settings {
    /// The greatest relative offset that counts as converged. The solver goes on for as long as it gains.
    pub tolerance: f64,
    /// For each attempt.
    pub max_iterations: usize,
    /// The length of the vector of observations, which sets the level of rounding error.
    pub magnitude: f64,
    /// For each parameter; empty for none.
    pub bounds: Vec<(f64, f64)>,
}

impl Settings {
    pub fn for_observations(observations: &[f64]) -> Settings {
        Settings { tolerance: 1e-5, max_iterations: 1000, magnitude: norm(observations), bounds: Vec::new() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Converged,
    /// The data do not determine this parameter, given those before it.
    Singular(usize),
    /// No step lowers the sum of squares, yet this is not a minimum: it lies at infinity, or at a kink.
    Stalled,
    TooManyIterations,
}

#[derive(Clone)]
pub struct Solution {
    pub parameters: Vec<f64>,
    pub residuals: Vec<f64>,
    pub jacobian: Matrix,
    pub iterations: usize,
    pub offset: f64,
    pub outcome: Outcome,
}

impl Solution {
    pub fn squares(&self) -> f64 {
        exact_dot(&self.residuals, &self.residuals)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Attempt {
    Halving,
    /// The first radius, relative to the scaled length of the parameters.
    Region(f64),
    /// The same, with each parameter scaled by its own size.
    Relative(f64),
}

/// Central differences, for a model without exact derivatives.
pub fn numerical_jacobian<C: Curve>(curve: &mut C, parameters: &[f64]) -> Result<Matrix, C::Error> {
    let mut columns = Vec::new();
    for at in 0..parameters.len() {
        let step = 3e-6 * if parameters[at] == 0.0 { 1.0 } else { parameters[at].abs() };
        let mut side = |sign: f64| {
            let mut moved = parameters.to_vec();
            moved[at] += sign * step;
            let residuals = curve.residuals(&moved)?;
            Ok::<_, C::Error>(if all_finite(&residuals) {
                (moved[at], residuals)
            } else {
                (parameters[at], curve.residuals(parameters)?)
            })
        };
        let (low, high) = (side(-1.0)?, side(1.0)?);
        columns.push(low.1.iter().zip(&high.1).map(|(a, b)| (a - b) / (high.0 - low.0)).collect::<Vec<f64>>());
    }
    Ok(super::linear_algebra::from_columns(columns.first().map_or(0, Vec::len), &columns))
}

/// The converged fit or, if there is none, the one that came closest; see its `outcome`.
pub fn minimize<C: Curve>(curve: &mut C, start: &[f64], settings: &Settings) -> Result<Solution, C::Error> {
    let residuals = curve.residuals(start)?;
    let jacobian = if all_finite(&residuals) { curve.jacobian(start)? } else { Matrix::repeat(1, 1, f64::NAN) };
    if !all_finite(jacobian.as_slice()) {
        return Err(StatsError::new("Missing value or an infinity produced when evaluating the model")
            .hint("the model is not finite at the starting values")
            .into());
    }
    let first = Solution {
        parameters: start.to_vec(),
        residuals,
        jacobian,
        iterations: 0,
        offset: f64::NAN,
        outcome: Outcome::Stalled,
    };
    let mut best = descend(curve, first.clone(), Attempt::Halving, settings)?;
    for attempt in [Attempt::Region(100.0), Attempt::Region(0.1), Attempt::Relative(0.3), Attempt::Relative(0.01)] {
        if best.outcome == Outcome::Converged {
            break;
        }
        let found = descend(curve, first.clone(), attempt, settings)?;
        // A minimum that is clearly worse than a point already seen is only a local one.
        let slack = if found.outcome == Outcome::Converged { 1.001 } else { 1.0 };
        if found.squares() <= slack * best.squares() + (1e-13 * settings.magnitude).powi(2) {
            best = found;
        }
    }
    Ok(best)
}

fn descend<C: Curve>(
    curve: &mut C,
    mut at: Solution,
    attempt: Attempt,
    settings: &Settings,
) -> Result<Solution, C::Error> {
    let (noise, mut scales, mut radius) = (1e-14 * settings.magnitude, vec![0.0; at.parameters.len()], f64::NAN);
    let limit = if attempt == Attempt::Halving { settings.max_iterations.min(100) } else { settings.max_iterations };
    let mut previous_offset = f64::INFINITY;
    loop {
        for ((scale, column), value) in scales.iter_mut().zip(at.jacobian.column_iter()).zip(&at.parameters) {
            *scale = match attempt {
                Attempt::Relative(_) => {
                    1.0 / if *value == 0.0 {
                        1.0
                    } else {
                        value.abs().max(if *scale > 0.0 { 0.1 / *scale } else { 0.0 })
                    }
                }
                _ => column.norm().max(*scale),
            };
        }
        let line = Linearization::new(&at, &scales, &settings.bounds);
        let (squares, reducible) = (at.squares(), line.reducible());
        at.offset = reducible
            / (squares - reducible * reducible).max(0.0).sqrt().max(noise / settings.tolerance).max(f64::MIN_POSITIVE);
        curve.observe(squares, at.offset, &at.parameters)?;
        let is_close = at.offset <= settings.tolerance;
        at.outcome =
            line.dependent.map_or(if is_close { Outcome::Converged } else { Outcome::Stalled }, Outcome::Singular);
        if at.offset < 1e-11
            || is_close && at.offset >= previous_offset
            || attempt == Attempt::Halving && line.dependent.is_some()
        {
            return Ok(at);
        }
        if at.iterations >= limit {
            return Ok(Solution {
                outcome: if at.outcome == Outcome::Stalled { Outcome::TooManyIterations } else { at.outcome },
                ..at
            });
        }
        previous_offset = if at.offset < 1e-7 { at.offset } else { f64::INFINITY };
        let size = norm(&scales.iter().zip(&at.parameters).map(|(scale, value)| scale * value).collect::<Vec<_>>());
        if let (Attempt::Region(factor) | Attempt::Relative(factor), true) = (attempt, radius.is_nan()) {
            radius = factor * if size > 0.0 { size } else { 1.0 };
        }
        let mut accepted = None;
        for tries in 0..if attempt == Attempt::Halving { 11 } else { 60 } {
            let step = if attempt == Attempt::Halving {
                line.step(f64::INFINITY).scaled(0.5f64.powi(tries))
            } else {
                line.step(radius)
            };
            let bounded = |(index, (value, change)): (usize, (&f64, &f64))| {
                settings.bounds.get(index).map_or(value + change, |ends| (value + change).max(ends.0).min(ends.1))
            };
            let parameters: Vec<f64> = at.parameters.iter().zip(&step.changes).enumerate().map(bounded).collect();
            let residuals = curve.residuals(&parameters)?;
            let gain = squares - exact_dot(&residuals, &residuals);
            // Near the minimum the sum of squares can no longer tell a good step from a bad one.
            let is_better =
                gain > 1e-4 * step.predicted_gain || is_close && tries == 0 && gain > -noise * squares.sqrt();
            radius = match gain / step.predicted_gain {
                _ if is_close && is_better => radius,
                0.75.. => radius.max(2.0 * step.length),
                0.25.. => radius,
                _ => step.length * if is_better { 0.5 } else { 0.25 },
            };
            if is_better
                && let Some(jacobian) = Some(curve.jacobian(&parameters)?).filter(|own| all_finite(own.as_slice()))
            {
                accepted = Some(Solution { parameters, residuals, jacobian, iterations: at.iterations + 1, ..at });
                break;
            }
            radius = radius.min(0.5 * step.length);
            if step.length <= f64::EPSILON * size {
                break;
            }
        }
        let Some(next) = accepted else { return Ok(at) };
        at = next;
    }
}
