//! Models in discrete time.

use super::{System, Trajectory};

/// Iterates a system whose "rates" are the next state, once from each time to the next.
pub fn iterate<S: System>(system: &mut S, start: &[f64], times: &[f64]) -> Result<Trajectory, S::Error> {
    let (mut state, mut next) = (start.to_vec(), start.to_vec());
    let mut trajectory = Trajectory::starting(times.first().copied().unwrap_or(0.0), start);
    for pair in times.windows(2) {
        system.rates(pair[0], &state, &mut next)?;
        std::mem::swap(&mut state, &mut next);
        trajectory.push(pair[1], &state);
    }
    Ok(trajectory)
}

/// Where a map of one variable goes in the long run.
pub struct Orbit {
    pub points: Vec<f64>,
    /// The mean logarithm of the map's slope along the orbit. NaN if the orbit escapes.
    pub lyapunov: f64,
}

impl Orbit {
    /// Passes over `transient` steps, and then follows at least `length` more: a cycle for 512 steps, chaos for 8192.
    pub fn follow<E>(
        mut map: impl FnMut(f64) -> Result<f64, E>,
        mut x: f64,
        transient: usize,
        length: usize,
    ) -> Result<Orbit, E> {
        let (mut orbit, mut stretches) = (Orbit { points: Vec::new(), lyapunov: f64::NAN }, Vec::new());
        for step in 0..transient + length.max(8192) {
            if !x.is_finite() {
                return Ok(Orbit { points: vec![f64::NAN; length.max(1)], ..orbit });
            } else if step == transient + length.max(512) && orbit.period().is_some() {
                break;
            } else if step >= transient {
                let h = 1e-6 * x.abs().max(1e-3);
                stretches.push(((map(x + h)? - map(x - h)?) / (2.0 * h)).abs().ln());
                orbit.points.push(x);
            }
            x = map(x)?;
        }
        let counted = orbit.period().unwrap_or(stretches.len());
        Ok(Orbit { lyapunov: stretches.iter().rev().take(counted).sum::<f64>() / counted as f64, ..orbit })
    }

    /// The length of the cycle that the orbit has settled on, if it is at most 64.
    pub fn period(&self) -> Option<usize> {
        let tolerance = 1e-6 * self.points.iter().fold(1e-3, |most, x| x.abs().max(most));
        let latest = || self.points.iter().rev().take(128);
        (1..=64.min(self.points.len() / 2))
            .find(|&period| latest().zip(latest().skip(period)).all(|(a, b)| (a - b).abs() <= tolerance))
    }
}
