//! Dynamic models: solving differential equations, and finding their equilibria and bifurcations.

pub mod bifurcation;
pub mod equilibria;
mod formulas;
pub mod maps;
pub mod multistep;
pub mod runge_kutta;

/// The right side of a system of differential equations.
pub trait System {
    type Error;

    /// Writes the rate of change of each variable to `rates`.
    fn rates(&mut self, time: f64, state: &[f64], rates: &mut [f64]) -> Result<(), Self::Error>;
}

/// What an adaptive solver must keep to.
#[derive(Clone, Debug)]
pub struct Tolerances {
    /// One for each variable.
    pub relative: Vec<f64>,
    pub absolute: Vec<f64>,
    pub longest_step: f64,
    /// Chosen by the solver if `None`.
    pub first_step: Option<f64>,
    /// The most steps from one requested time to the next.
    pub steps: usize,
}

/// Why a solver stopped early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breakdown {
    TooManySteps,
    /// No step was short enough to meet the tolerances.
    StepVanished,
    NotFinite,
}

/// The states at the times that were reached.
#[derive(Clone, Debug)]
pub struct Trajectory {
    pub times: Vec<f64>,
    /// One state after another.
    pub states: Vec<f64>,
    /// The time and cause of an early stop.
    pub breakdown: Option<(f64, Breakdown)>,
}

impl Trajectory {
    fn starting(time: f64, state: &[f64]) -> Trajectory {
        Trajectory { times: vec![time], states: state.to_vec(), breakdown: None }
    }

    fn push(&mut self, time: f64, state: &[f64]) {
        self.times.push(time);
        self.states.extend_from_slice(state);
    }

    fn broken(self, time: f64, cause: Breakdown) -> Trajectory {
        Trajectory { breakdown: Some((time, cause)), ..self }
    }
}
