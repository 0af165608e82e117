//! The variable metric method with the BFGS update, as arranged by Nash (1990, algorithm 21).

use super::minimise::{Ending, Limits, Minimum, Objective, dot};

fn identity(order: usize) -> Vec<Vec<f64>> {
    (0..order).map(|i| (0..order).map(|j| f64::from(i == j)).collect()).collect()
}

/// Updates the inverse Hessian for a step and the change of gradient over it, if their curvature is positive.
fn update(inverse: &mut [Vec<f64>], step: &[f64], change: &[f64]) -> bool {
    let curvature = dot(step, change);
    if curvature > 0.0 {
        let image: Vec<f64> = inverse.iter().map(|row| dot(row, change)).collect();
        let weight = 1.0 + dot(&image, change) / curvature;
        for i in 0..step.len() {
            for j in 0..=i {
                inverse[i][j] += (weight * step[i] * step[j] - image[i] * step[j] - step[i] * image[j]) / curvature;
                inverse[j][i] = inverse[i][j];
            }
        }
    }
    curvature > 0.0
}

/// `value` is the function's at `start`.
pub fn bfgs<F: Objective>(f: &mut F, start: &[f64], value: f64, limits: Limits) -> Result<Minimum, F::Error> {
    let mut best = Minimum { x: start.to_vec(), value, evaluations: 1, gradients: 1, ending: Ending::IterationLimit };
    let (mut gradient, mut inverse, mut trial_value) = (f.gradient(start)?, Vec::new(), value);
    // The gradient count at which the metric was last reset.
    let mut reset = 1;
    loop {
        let fresh = reset == best.gradients;
        if fresh {
            inverse = identity(start.len());
        }
        let direction: Vec<f64> = inverse.iter().map(|row| -dot(row, &gradient)).collect();
        let (slope, from, mut length, mut gained) = (dot(&direction, &gradient), best.x.clone(), 1.0, false);
        if slope < 0.0 && slope.is_finite() {
            let accepted = loop {
                best.x = from.iter().zip(&direction).map(|(x, direction)| x + length * direction).collect();
                if from.iter().zip(&best.x).all(|(old, new)| 10.0 + old == 10.0 + new) {
                    break false;
                }
                (trial_value, best.evaluations) = (f.value(&best.x)?, best.evaluations + 1);
                if trial_value.is_finite() && trial_value <= best.value + slope * length * 1e-4 {
                    break true;
                }
                length *= 0.2;
            };
            let worthwhile = trial_value > limits.absolute
                && (trial_value - best.value).abs() > limits.relative * (best.value.abs() + limits.relative);
            gained = accepted && worthwhile;
            if accepted || !worthwhile && trial_value.is_finite() {
                best.value = trial_value;
            }
        }
        if gained {
            let previous = std::mem::replace(&mut gradient, f.gradient(&best.x)?);
            best.gradients += 1;
            let step: Vec<f64> = direction.iter().map(|direction| length * direction).collect();
            let change: Vec<f64> = gradient.iter().zip(previous).map(|(new, old)| new - old).collect();
            if !update(&mut inverse, &step, &change) || best.gradients - reset > 2 * start.len() {
                reset = best.gradients;
            }
        } else {
            reset = best.gradients;
        }
        if best.gradients >= limits.iterations {
            return Ok(best);
        } else if !gained && fresh {
            return Ok(Minimum { ending: Ending::SmallGain, ..best });
        }
    }
}
