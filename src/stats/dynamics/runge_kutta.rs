//! Explicit Runge-Kutta methods: with fixed steps, and the adaptive pair of Dormand and Prince (1980).

use super::{Breakdown, System, Tolerances, Trajectory};

/// A Butcher tableau: the weights that lead to each later stage, and last those of the result.
pub type Tableau = &'static [&'static [f64]];

pub const EULER: Tableau = &[&[1.0]];
pub const HEUN: Tableau = &[&[1.0], &[0.5, 0.5]];
pub const CLASSICAL: Tableau = &[&[0.5], &[0.0, 0.5], &[0.0, 0.0, 1.0], &[1.0 / 6.0, 1.0 / 3.0, 1.0 / 3.0, 1.0 / 6.0]];

const DORMAND_PRINCE: Tableau = &[
    &[0.2],
    &[3.0 / 40.0, 9.0 / 40.0],
    &[44.0 / 45.0, -56.0 / 15.0, 32.0 / 9.0],
    &[19372.0 / 6561.0, -25360.0 / 2187.0, 64448.0 / 6561.0, -212.0 / 729.0],
    &[9017.0 / 3168.0, -355.0 / 33.0, 46732.0 / 5247.0, 49.0 / 176.0, -5103.0 / 18656.0],
    &[35.0 / 384.0, 0.0, 500.0 / 1113.0, 125.0 / 192.0, -2187.0 / 6784.0, 11.0 / 84.0],
    &[35.0 / 384.0, 0.0, 500.0 / 1113.0, 125.0 / 192.0, -2187.0 / 6784.0, 11.0 / 84.0, 0.0],
];

/// The fifth-order weights less the fourth-order ones.
const ERROR_WEIGHTS: [f64; 7] =
    [71.0 / 57600.0, 0.0, -71.0 / 16695.0, 71.0 / 1920.0, -17253.0 / 339_200.0, 22.0 / 525.0, -1.0 / 40.0];

struct Stepper {
    tableau: Tableau,
    stages: Vec<Vec<f64>>,
    next: Vec<f64>,
}

impl Stepper {
    fn new(tableau: Tableau, size: usize) -> Stepper {
        Stepper { tableau, stages: vec![vec![0.0; size]; tableau.len()], next: vec![0.0; size] }
    }

    fn blend(&self, weights: &[f64], at: usize) -> f64 {
        weights.iter().zip(&self.stages).map(|(weight, stage)| weight * stage[at]).sum()
    }

    /// Leaves the state after one step in `next`.
    fn step<S: System>(&mut self, system: &mut S, time: f64, state: &[f64], step: f64) -> Result<(), S::Error> {
        self.next.copy_from_slice(state);
        let mut share = 0.0;
        for (stage, weights) in self.tableau.iter().enumerate() {
            system.rates(time + share * step, &self.next, &mut self.stages[stage])?;
            (0..state.len()).for_each(|at| self.next[at] = state[at] + step * self.blend(weights, at));
            share = weights.iter().sum();
        }
        Ok(())
    }
}

/// One step from each time to the next, or as many equal ones as keep within `longest_step`.
pub fn fixed<S: System>(
    system: &mut S,
    tableau: Tableau,
    start: &[f64],
    times: &[f64],
    longest_step: f64,
) -> Result<Trajectory, S::Error> {
    let (mut stepper, mut state) = (Stepper::new(tableau, start.len()), start.to_vec());
    let mut trajectory = Trajectory::starting(times.first().copied().unwrap_or(0.0), start);
    for pair in times.windows(2) {
        let count = ((pair[1] - pair[0]).abs() / longest_step - 1e-9).ceil().max(1.0);
        let step = (pair[1] - pair[0]) / count;
        for taken in 0..count as u64 {
            stepper.step(system, pair[0] + taken as f64 * step, &state, step)?;
            state.copy_from_slice(&stepper.next);
        }
        if trajectory.breakdown.is_none() && !state.iter().all(|x| x.is_finite()) {
            trajectory.breakdown = Some((pair[1], Breakdown::NotFinite));
        }
        trajectory.push(pair[1], &state);
    }
    Ok(trajectory)
}

/// Steps that meet the tolerances and land on each of the times.
pub fn adaptive<S: System>(
    system: &mut S,
    start: &[f64],
    times: &[f64],
    tolerances: &Tolerances,
) -> Result<Trajectory, S::Error> {
    let (mut stepper, mut state, mut time) =
        (Stepper::new(DORMAND_PRINCE, start.len()), start.to_vec(), times.first().copied().unwrap_or(0.0));
    let (mut trajectory, mut length) =
        (Trajectory::starting(time, start), tolerances.first_step.unwrap_or(f64::INFINITY));
    let mut budget = tolerances.steps.saturating_mul(times.len());
    for &target in times.iter().skip(1) {
        while time != target {
            let step = length.min(tolerances.longest_step).min((target - time).abs()).copysign(target - time);
            if budget == 0 || time + step == time {
                return Ok(trajectory
                    .broken(time, if budget == 0 { Breakdown::TooManySteps } else { Breakdown::StepVanished }));
            }
            budget -= 1;
            stepper.step(system, time, &state, step)?;
            let allowed = |at: usize| {
                tolerances.absolute[at] + tolerances.relative[at] * state[at].abs().max(stepper.next[at].abs())
            };
            let error = (0..state.len())
                .map(|at| (step * stepper.blend(&ERROR_WEIGHTS, at) / allowed(at)).powi(2))
                .sum::<f64>()
                .sqrt();
            if error <= 1.0 {
                time = if step == target - time { target } else { time + step };
                state.copy_from_slice(&stepper.next);
            }
            length = step.abs() * if error.is_nan() { 0.2 } else { (0.9 * error.powf(-0.2)).clamp(0.2, 10.0) };
        }
        trajectory.push(target, &state);
    }
    Ok(trajectory)
}
