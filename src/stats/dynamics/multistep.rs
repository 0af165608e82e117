//! A multistep solver that changes its step, its order, and between Adams and stiff formulas as the problem demands:
//! the method of LSODA (Petzold 1983; Hindmarsh 1983).

use super::formulas::{ADAMS, ADAMS_STABILITY, BACKWARD, Formula};
use super::{Breakdown, System, Tolerances, Trajectory};
use nalgebra::{DMatrix, DVector, Dyn, LU};

const EPSILON: f64 = f64::EPSILON;

/// The steps between looks at the other family of formulas, and between Jacobians.
const PATIENCE: usize = 20;

struct Solver<'a, S> {
    system: &'a mut S,
    tolerances: &'a Tolerances,
    time: f64,
    step: f64,
    order: usize,
    stiff: bool,
    /// Row j is the j-th derivative times `step^j / j!`. The last row also keeps an earlier correction.
    history: Vec<Vec<f64>>,
    /// The inverse of the error that each variable is allowed.
    weights: Vec<f64>,
    state: Vec<f64>,
    rates: Vec<f64>,
    correction: Vec<f64>,
    /// The steps left until the step and order are reconsidered.
    hold: usize,
    growth_limit: f64,
    steps: usize,
    last_switch: usize,
    convergence_rate: f64,
    /// The Lipschitz constant: as seen since the step last changed, as last known, and from the Jacobian.
    recent_lipschitz: f64,
    lipschitz: f64,
    jacobian_norm: f64,
    limited_by_stability: bool,
    iteration: Option<Iteration>,
}

/// The factored matrix of the Newton iteration, and what it was made for.
struct Iteration {
    factors: LU<f64, Dyn, Dyn>,
    coefficient: f64,
    made_at: usize,
}

/// The factor by which a step can grow, for an error that goes with its power `exponent`.
fn growth(error: f64, exponent: usize, caution: f64) -> f64 {
    1.0 / (caution * error.powf(1.0 / exponent as f64) + caution * 1e-6)
}

fn norm(x: &[f64], weights: &[f64]) -> f64 {
    x.iter()
        .zip(weights)
        .map(|(x, weight)| x.abs() * weight)
        .fold(0.0, |most, x| if x > most || x.is_nan() { x } else { most })
}

impl<S: System> Solver<'_, S> {
    fn formulas(&self) -> &'static [Formula] {
        if self.stiff { &BACKWARD } else { &ADAMS }
    }

    fn formula(&self) -> &'static Formula {
        &self.formulas()[self.order]
    }

    fn highest_order(&self) -> usize {
        self.formulas().len() - 1
    }

    fn weigh(&mut self) {
        let allowed = self.history[0].iter().zip(&self.tolerances.relative).zip(&self.tolerances.absolute);
        self.weights
            .iter_mut()
            .zip(allowed)
            .for_each(|(weight, ((y, relative), absolute))| *weight = 1.0 / (relative * y.abs() + absolute));
    }

    /// Moves the history one step on, or with a `sign` of -1 back again.
    fn predict(&mut self, sign: f64) {
        for first in (0..self.order).rev() {
            for row in first..self.order {
                let (lower, higher) = self.history.split_at_mut(row + 1);
                lower[row].iter_mut().zip(&higher[0]).for_each(|(own, next)| *own += sign * next);
            }
        }
    }

    /// The most that an Adams step of some order can grow and stay stable.
    fn stable_growth(&self, order: usize) -> f64 {
        ADAMS_STABILITY[order] / (self.step.abs() * self.lipschitz).max(1e-6)
    }

    fn rescale(&mut self, factor: f64) {
        let mut factor = factor.min(self.growth_limit);
        factor /= (self.step.abs() / self.tolerances.longest_step * factor).max(1.0);
        if !self.stiff {
            self.limited_by_stability = factor * 1.00001 >= self.stable_growth(self.order);
            factor = if self.limited_by_stability { self.stable_growth(self.order) } else { factor };
        }
        let mut power = 1.0;
        for row in &mut self.history[1..=self.order] {
            power *= factor;
            row.iter_mut().for_each(|x| *x *= power);
        }
        (self.step, self.hold) = (self.step * factor, self.order + 1);
    }

    /// Factors the matrix of the Newton iteration, from forward differences at the predicted state.
    fn refresh_iteration(&mut self, time: f64) -> Result<(), S::Error> {
        let (n, coefficient) = (self.state.len(), self.step * self.formula().weights[0]);
        let floor = Some(1000.0 * self.step.abs() * EPSILON * n as f64 * norm(&self.rates, &self.weights))
            .filter(|&floor| floor != 0.0)
            .unwrap_or(1.0);
        let (mut matrix, mut shifted) = (DMatrix::zeros(n, n), vec![0.0; n]);
        for j in 0..n {
            let shift = (EPSILON.sqrt() * self.state[j].abs()).max(floor / self.weights[j]);
            self.state[j] += shift;
            self.system.rates(time, &self.state, &mut shifted)?;
            self.state[j] = self.history[0][j];
            (0..n).for_each(|i| matrix[(i, j)] = (shifted[i] - self.rates[i]) * (-coefficient / shift));
        }
        let row_norm = |i: usize| self.weights[i] * (0..n).map(|j| matrix[(i, j)].abs() / self.weights[j]).sum::<f64>();
        self.jacobian_norm = (0..n).map(row_norm).fold(0.0, f64::max) / coefficient.abs();
        self.iteration =
            Some(Iteration { factors: (matrix + DMatrix::identity(n, n)).lu(), coefficient, made_at: self.steps });
        self.convergence_rate = 0.7;
        Ok(())
    }

    /// One round of the corrector, by substitution or by Newton's method. Returns the size of the change.
    fn iterate(&mut self) -> f64 {
        let (n, leading) = (self.state.len(), self.formula().weights[0]);
        let change = if let Some(iteration) = &self.iteration {
            let mut change =
                DVector::from_fn(n, |i, _| self.step * self.rates[i] - (self.history[1][i] + self.correction[i]));
            if !iteration.factors.solve_mut(&mut change) {
                return f64::NAN;
            }
            self.correction.iter_mut().zip(&change).for_each(|(own, change)| *own += change);
            norm(change.as_slice(), &self.weights)
        } else {
            for i in 0..n {
                let correction = self.step * self.rates[i] - self.history[1][i];
                (self.state[i], self.correction[i]) = (correction - self.correction[i], correction);
            }
            norm(&self.state, &self.weights)
        };
        (0..n).for_each(|i| self.state[i] = self.history[0][i] + leading * self.correction[i]);
        change
    }

    /// Whether the corrector converges. `size` is the norm of the prediction.
    fn correct(&mut self, time: f64, size: f64) -> Result<bool, S::Error> {
        self.state.copy_from_slice(&self.history[0]);
        self.correction.fill(0.0);
        let (formula, mut previous, mut rate) = (self.formula(), 0.0, 0.0_f64);
        for round in 0..3 {
            self.system.rates(time, &self.state, &mut self.rates)?;
            if self.stiff && self.iteration.is_none() {
                self.refresh_iteration(time)?;
            }
            let change = self.iterate();
            if change <= 100.0 * size * EPSILON {
                return Ok(true);
            } else if round > 0 {
                let ratio = (change / previous).min(1024.0);
                (rate, self.convergence_rate) = (rate.max(ratio), ratio.max(0.2 * self.convergence_rate));
            }
            let allowed = formula.own * (0.5 / (self.order + 2) as f64);
            if (round > 0 || self.stiff) && change * (1.5 * self.convergence_rate).min(1.0) / allowed <= 1.0 {
                self.recent_lipschitz = self.recent_lipschitz.max(rate / (self.step * formula.weights[0]).abs());
                self.lipschitz = if self.recent_lipschitz == 0.0 { self.lipschitz } else { self.recent_lipschitz };
                return Ok(true);
            } else if round > 0 && change > 2.0 * previous || change.is_nan() {
                break;
            }
            previous = change;
        }
        Ok(false)
    }

    /// The growth of the step with which the other family of formulas would do clearly better, if it would.
    fn gain_from_switching(&self, error: f64, size: f64) -> Option<f64> {
        let q = Some(self.order).filter(|&order| order < BACKWARD.len())?;
        let constant = |formula: &Formula| formula.own * formula.weights[q];
        let adams_growth = |error: f64, lipschitz: f64| {
            let (accurate, stiffness) = (growth(error, q + 1, 1.2), lipschitz * self.step.abs());
            if stiffness * accurate > 1e-5 { accurate.min(ADAMS_STABILITY[q] / stiffness) } else { accurate }
        };
        if self.stiff {
            let adams_error = error * (constant(&BACKWARD[q]) / constant(&ADAMS[q]));
            let gain = adams_growth(adams_error, self.jacobian_norm);
            let above_roundoff = gain.max(0.001).powf(1.0 / (q + 1) as f64) * adams_error > 1000.0 * EPSILON * size;
            (gain >= growth(error, q + 1, 1.2) && above_roundoff).then_some(gain)
        } else if error > 100.0 * size * EPSILON && self.recent_lipschitz != 0.0 {
            Some(growth(error * (constant(&ADAMS[q]) / constant(&BACKWARD[q])), q + 1, 1.2))
                .filter(|&gain| gain >= 5.0 * adams_growth(error, self.lipschitz))
        } else {
            self.limited_by_stability.then_some(2.0)
        }
    }

    /// Takes the order, of this one and its neighbours, that allows the longest step. Says whether anything changed.
    fn adapt(&mut self, error: f64, failures: usize) -> bool {
        let (q, formula, highest) = (self.order, self.formula(), self.highest_order());
        let mut gains = [0.0, growth(error, q + 1, 1.2), 0.0];
        if q > 1 {
            gains[0] = growth(norm(&self.history[q], &self.weights) / formula.below, q, 1.3);
        }
        if q < highest && failures == 0 {
            (0..self.rates.len()).for_each(|i| self.rates[i] = self.correction[i] - self.history[highest][i]);
            gains[2] = growth(norm(&self.rates, &self.weights) / formula.above, q + 2, 1.4);
        }
        if !self.stiff {
            (0..3).for_each(|at| gains[at] = gains[at].min(self.stable_growth((q + at - 1).min(highest))));
            self.recent_lipschitz = 0.0;
        }
        let choice = if gains[1] >= gains[2] {
            usize::from(gains[1] >= gains[0])
        } else if gains[2] > gains[0] {
            2
        } else {
            0
        };
        let (order, mut gain) = (q + choice - 1, gains[choice]);
        let forced = !self.stiff && order <= q && gain * 1.00001 >= self.stable_growth(order);
        if failures == 0 && gain < 1.1 && !forced {
            self.hold = 3;
            return false;
        }
        if order > q {
            let share = formula.weights[q] / order as f64;
            self.history[order]
                .iter_mut()
                .zip(&self.correction)
                .for_each(|(own, correction)| *own = correction * share);
        } else if failures > 0 {
            gain = gain.min(if failures > 1 { 0.2 } else { 1.0 });
        }
        self.order = order;
        self.rescale(gain);
        true
    }

    fn accept(&mut self, error: f64, size: f64) {
        (self.time, self.steps) = (self.time + self.step, self.steps + 1);
        let weights = &self.formula().weights[..=self.order];
        for (row, weight) in self.history.iter_mut().zip(weights) {
            row.iter_mut().zip(&self.correction).for_each(|(own, correction)| *own += weight * correction);
        }
        if let Some(gain) =
            (self.steps > self.last_switch + PATIENCE).then(|| self.gain_from_switching(error, size)).flatten()
        {
            (self.stiff, self.last_switch, self.lipschitz, self.iteration) = (!self.stiff, self.steps, 0.0, None);
            self.rescale(gain);
            self.growth_limit = 10.0;
            return;
        }
        self.hold -= 1;
        let highest = self.highest_order();
        if self.hold == 0 && self.adapt(error, 0) {
            self.growth_limit = 10.0;
        } else if self.hold == 1 && self.order < highest {
            self.history[highest].copy_from_slice(&self.correction);
        }
    }

    /// Starts afresh at first order, after the error test has failed repeatedly.
    fn restart(&mut self) -> Result<(), S::Error> {
        self.step *= 0.1;
        self.system.rates(self.time, &self.history[0], &mut self.rates)?;
        self.history[1].iter_mut().zip(&self.rates).for_each(|(own, rate)| *own = self.step * rate);
        (self.iteration, self.hold, self.order) = (None, 5, 1);
        Ok(())
    }

    /// Takes one step, as long as the tolerances allow.
    fn advance(&mut self) -> Result<Option<Breakdown>, S::Error> {
        self.weigh();
        let (mut failures, mut divergences) = (0, 0);
        while failures < 10 && divergences < 10 && self.time + self.step != self.time {
            let coefficient = self.step * self.formula().weights[0];
            self.iteration.take_if(|old| {
                (coefficient / old.coefficient - 1.0).abs() > 0.3 || self.steps >= old.made_at + PATIENCE
            });
            self.predict(1.0);
            let (time, size, reusing) =
                (self.time + self.step, norm(&self.history[0], &self.weights), self.iteration.is_some());
            let mut converged = self.correct(time, size)?;
            if !converged && reusing {
                self.iteration = None;
                converged = self.correct(time, size)?;
            }
            let error = norm(&self.correction, &self.weights) / self.formula().own;
            if converged && error <= 1.0 {
                self.accept(error, size);
                return Ok(None);
            }
            self.predict(-1.0);
            self.growth_limit = 2.0;
            *if converged { &mut failures } else { &mut divergences } += 1;
            if !converged {
                self.iteration = None;
                self.rescale(0.25);
            } else if failures >= 3 {
                self.restart()?;
            } else {
                self.adapt(error, failures);
            }
        }
        Ok(Some(if self.state.iter().all(|x| x.is_finite()) { Breakdown::StepVanished } else { Breakdown::NotFinite }))
    }

    fn interpolate(&mut self, time: f64) -> &[f64] {
        let s = (time - self.time) / self.step;
        for (i, own) in self.state.iter_mut().enumerate() {
            *own = self.history[..=self.order].iter().rev().fold(0.0, |sum, row| row[i] + s * sum);
        }
        &self.state
    }

    /// Sets out towards `target`, with a step whose error should be about the tolerance.
    fn begin(&mut self, target: f64) -> Result<(), S::Error> {
        self.weigh();
        self.system.rates(self.time, &self.history[0], &mut self.rates)?;
        let tolerance = self.tolerances.relative.iter().copied().fold(0.0, f64::max).clamp(100.0 * EPSILON, 0.001);
        let (reach, speed) = (self.time.abs().max(target.abs()), norm(&self.rates, &self.weights));
        let guess = (1.0 / (1.0 / (tolerance * reach * reach) + tolerance * speed * speed).sqrt())
            .min((target - self.time).abs());
        self.step =
            self.tolerances.first_step.unwrap_or(guess).min(self.tolerances.longest_step).copysign(target - self.time);
        self.history[1] = self.rates.iter().map(|rate| self.step * rate).collect();
        Ok(())
    }
}

/// The solution at `times`, which run one way from the time of `start`.
pub fn solve<S: System>(
    system: &mut S,
    start: &[f64],
    times: &[f64],
    tolerances: &Tolerances,
) -> Result<Trajectory, S::Error> {
    let (zeros, origin) = (vec![0.0; start.len()], times.first().copied().unwrap_or(0.0));
    let mut solver = Solver {
        system,
        tolerances,
        time: origin,
        step: 1.0,
        order: 1,
        stiff: false,
        history: vec![zeros.clone(); ADAMS.len()],
        weights: zeros.clone(),
        state: start.to_vec(),
        rates: zeros.clone(),
        correction: zeros,
        hold: 2,
        growth_limit: 1e4,
        steps: 0,
        last_switch: 0,
        convergence_rate: 0.7,
        recent_lipschitz: 0.0,
        lipschitz: 0.0,
        jacobian_norm: 0.0,
        limited_by_stability: false,
        iteration: None,
    };
    solver.history[0] = start.to_vec();
    if let Some(&target) = times.iter().find(|&&time| time != origin) {
        solver.begin(target)?;
    }
    let mut trajectory = Trajectory::starting(origin, start);
    for &time in times.iter().skip(1) {
        let limit = solver.steps.saturating_add(tolerances.steps);
        while (time - solver.time) * solver.step.signum() > 0.0 {
            if let Some(cause) = if solver.steps < limit { solver.advance()? } else { Some(Breakdown::TooManySteps) } {
                return Ok(trajectory.broken(solver.time, cause));
            }
        }
        trajectory.push(time, solver.interpolate(time));
    }
    Ok(trajectory)
}
