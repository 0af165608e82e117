//! Fitting a generalized linear model by Fisher scoring, that is, iteratively reweighted least squares (Nelder and
//! Wedderburn 1972).

use super::family::Family;
use super::least_squares::{Problem, Solution, add_combination};
use crate::interrupt::checkpoint;
use crate::stats::linear_algebra::product::row_times_vector;
use crate::stats::linear_algebra::qr::{Aliasing, FEW_ROWS};
use crate::stats::linear_algebra::tall::SHARE;
use crate::stats::moments::Sum;
use crate::stats::{StatsError, StatsResult};
use rayon::prelude::*;

#[derive(Clone, Copy)]
pub struct Control {
    /// The relative change of the deviance at which to stop.
    pub epsilon: f64,
    pub max_iterations: usize,
}

impl Control {
    pub const DEFAULT: Control = Control { epsilon: 1e-8, max_iterations: 25 };

    pub fn tolerance(self) -> f64 {
        (self.epsilon / 1000.0).min(1e-7)
    }
}

#[derive(Clone, Copy)]
pub struct Model<'a> {
    pub columns: &'a [&'a [f64]],
    pub response: &'a [f64],
    pub weights: &'a [f64],
    pub offset: Option<&'a [f64]>,
    pub family: Family,
    pub control: Control,
}

pub enum Start {
    /// From the data themselves.
    Observed,
    Coefficients(Vec<f64>),
    Predictor(Vec<f64>),
}

/// The model at one value of its linear predictor.
pub struct State {
    pub predictor: Vec<f64>,
    pub means: Vec<f64>,
    /// The derivatives of the means.
    pub slopes: Vec<f64>,
    pub deviance: f64,
    is_valid: bool,
}

pub struct Scored {
    /// The last weighted least-squares step, and its weights.
    pub step: Solution,
    pub working_weights: Vec<f64>,
    /// For every column; zero where aliased.
    pub coefficients: Vec<f64>,
    pub state: State,
    pub iterations: usize,
    pub converged: bool,
    /// Whether a step had to be shortened to keep the means in range.
    pub at_boundary: bool,
}

/// Fills two columns row by row, on all cores if they are long.
fn fill_pair<T: Send>(
    a: &mut [f64],
    b: &mut [f64],
    work: impl Fn(usize, &mut [f64], &mut [f64]) -> T + Sync,
) -> Vec<T> {
    if a.len() <= SHARE {
        return vec![work(0, a, b)];
    }
    a.par_chunks_mut(SHARE)
        .zip(b.par_chunks_mut(SHARE))
        .enumerate()
        .map(|(index, (a, b))| work(index * SHARE, a, b))
        .collect()
}

impl State {
    pub fn working_residuals(&self, response: &[f64]) -> Vec<f64> {
        response.iter().zip(&self.means).zip(&self.slopes).map(|((y, mean), slope)| (y - mean) / slope).collect()
    }
}

impl Model<'_> {
    fn offset_at(&self, row: usize) -> f64 {
        self.offset.map_or(0.0, |offset| offset[row])
    }

    fn move_to(&self, state: &mut State, coefficients: &[f64]) {
        let rows = state.predictor.len();
        state.predictor.iter_mut().enumerate().for_each(|(row, eta)| *eta = self.offset_at(row));
        if rows > FEW_ROWS {
            add_combination(&mut state.predictor, self.columns, coefficients);
        } else {
            for (row, eta) in state.predictor.iter_mut().enumerate() {
                *eta += row_times_vector(row, rows, coefficients.len(), |at| (self.columns[at][row], coefficients[at]));
            }
        }
        self.evaluate(state);
    }

    fn evaluate(&self, state: &mut State) {
        checkpoint();
        let (Family { errors, link, .. }, predictor) = (self.family, &state.predictor);
        let parts = fill_pair(&mut state.means, &mut state.slopes, |first, means, slopes| {
            let (mut deviance, mut is_valid) = (Sum::default(), true);
            for (row, (mean, slope)) in (first..).zip(means.iter_mut().zip(slopes)) {
                (*mean, *slope) = link.invert(predictor[row]);
                deviance.add(self.weights[row] * errors.deviance(self.response[row], *mean));
                is_valid &= link.accepts(predictor[row]) && errors.accepts(*mean);
            }
            (deviance.value(), is_valid)
        });
        state.deviance = Sum::of(parts.iter().map(|part| part.0)).value();
        state.is_valid = state.deviance.is_finite() && parts.iter().all(|part| part.1);
    }

    pub fn fit(&self, start: Start) -> StatsResult<Scored> {
        let rows = self.response.len();
        let Family { errors, link, .. } = self.family;
        let mut state = State {
            predictor: vec![0.0; rows],
            means: vec![0.0; rows],
            slopes: vec![0.0; rows],
            deviance: 0.0,
            is_valid: false,
        };
        let mut earlier = None;
        match start {
            _ if self.columns.is_empty() => earlier = Some(Vec::new()),
            Start::Coefficients(given) => earlier = Some(given),
            Start::Predictor(given) => state.predictor = given,
            Start::Observed => {
                state.predictor = self
                    .response
                    .iter()
                    .zip(self.weights)
                    .map(|(&y, &weight)| link.apply(errors.start(y, weight)))
                    .collect()
            }
        }
        match &earlier {
            Some(coefficients) => self.move_to(&mut state, coefficients),
            None => self.evaluate(&mut state),
        }
        if !state.is_valid {
            return Err(StatsError::new("cannot find valid starting values: please specify some"));
        }
        let (mut working, mut working_weights, mut at_boundary) = (vec![0.0; rows], vec![0.0; rows], false);
        let mut iterations = 0;
        loop {
            iterations += 1;
            fill_pair(&mut working, &mut working_weights, |first, working, weights| {
                for (row, (z, weight)) in (first..).zip(working.iter_mut().zip(weights)) {
                    let (mean, slope) = (state.means[row], state.slopes[row]);
                    *z = state.predictor[row] - self.offset_at(row) + (self.response[row] - mean) / slope;
                    *weight = self.weights[row] * (slope * slope) / errors.variance(mean);
                }
            });
            let problem = Problem { columns: self.columns, response: &working, weights: Some(&working_weights) };
            let step = problem.solve(Aliasing::Tolerance(self.control.tolerance()));
            let mut coefficients = step.qr.unpivoted(&step.coefficients, 0.0);
            let before = state.deviance;
            self.move_to(&mut state, &coefficients);
            for halvings in 0.. {
                if state.is_valid {
                    break;
                }
                let Some(earlier) = earlier.as_ref().filter(|_| halvings < self.control.max_iterations) else {
                    return Err(StatsError::new(
                        "no valid set of coefficients has been found: please supply starting values",
                    )
                    .hint("this link can give impossible means; give start = c(...), or use the family's usual link"));
                };
                coefficients.iter_mut().zip(earlier).for_each(|(own, earlier)| *own = (*own + earlier) / 2.0);
                self.move_to(&mut state, &coefficients);
                at_boundary = true;
            }
            let converged = (state.deviance - before).abs() / (state.deviance.abs() + 0.1) < self.control.epsilon;
            if converged || iterations >= self.control.max_iterations {
                return Ok(Scored { step, working_weights, coefficients, state, iterations, converged, at_boundary });
            }
            earlier = Some(coefficients);
        }
    }

    /// The deviance of the model with an intercept alone, or with nothing, beside the offset.
    pub fn null_deviance(&self, intercept: bool) -> StatsResult<f64> {
        let total = |term: &dyn Fn(usize) -> f64| {
            Sum::of((0..self.response.len()).map(|row| self.weights[row] * term(row))).value()
        };
        let errors = self.family.errors;
        Ok(match (intercept, self.offset) {
            (true, Some(_)) => {
                Model { columns: &[&vec![1.0; self.response.len()]], ..*self }.fit(Start::Observed)?.state.deviance
            }
            (true, None) => {
                let mean = total(&|row| self.response[row]) / total(&|_| 1.0);
                total(&|row| errors.deviance(self.response[row], mean))
            }
            (false, _) => {
                total(&|row| errors.deviance(self.response[row], self.family.link.invert(self.offset_at(row)).0))
            }
        })
    }
}
