//! Cleveland's robust locally weighted regression.

use super::quantile::median;
use crate::interrupt::checkpoint;

/// The weighted straight line through the points from `left` on, at `x[at]`. `None` if every weight is zero.
fn local_line(x: &[f64], y: &[f64], robustness: &[f64], at: usize, left: usize, right: usize) -> Option<f64> {
    checkpoint();
    let reach = (x[at] - x[left]).max(x[right] - x[at]);
    let tricube = |distance: f64| match distance {
        _ if distance <= 0.001 * reach => 1.0,
        _ if distance <= 0.999 * reach => (1.0 - (distance / reach).powi(3)).powi(3),
        _ => 0.0,
    };
    let near = (left..x.len()).take_while(|&j| x[j] - x[at] <= 0.999 * reach);
    let weights: Vec<f64> = near.map(|j| tricube((x[j] - x[at]).abs()) * robustness[j]).collect();
    let total = Some(weights.iter().sum::<f64>()).filter(|&total| total > 0.0)?;
    let mean = |term: &dyn Fn(usize) -> f64| weights.iter().zip(left..).map(|(w, j)| w / total * term(j)).sum::<f64>();
    let centre = mean(&|j| x[j]);
    let spread = mean(&|j| (x[j] - centre).powi(2));
    let sloped = reach > 0.0 && spread.sqrt() > 0.001 * (x[x.len() - 1] - x[0]);
    let tilt = if sloped { (x[at] - centre) / spread } else { 0.0 };
    Some(mean(&|j| y[j] * (1.0 + tilt * (x[j] - centre))))
}

/// LOWESS (Cleveland 1979) at the sorted `x`. Points within `delta` of a fitted one are interpolated.
pub fn lowess(x: &[f64], y: &[f64], span: f64, iterations: usize, delta: f64) -> Vec<f64> {
    let n = x.len();
    if n < 2 {
        return y.to_vec();
    }
    let window = ((span * n as f64 + 1e-7) as usize).clamp(2, n);
    let (mut fitted, mut robustness) = (vec![0.0; n], vec![1.0; n]);
    for _ in 0..=iterations {
        let (mut left, mut at, mut done) = (0, 0, 0);
        loop {
            while left + window < n && x[at] - x[left] > x[left + window] - x[at] {
                left += 1;
            }
            fitted[at] = local_line(x, y, &robustness, at, left, left + window - 1).unwrap_or(y[at]);
            for between in done + 1..at {
                let share = (x[between] - x[done]) / (x[at] - x[done]);
                fitted[between] = share * fitted[at] + (1.0 - share) * fitted[done];
            }
            done = at + x[at + 1..].partition_point(|&other| other == x[at]);
            let tied = fitted[at];
            fitted[at..=done].fill(tied);
            if done == n - 1 {
                break;
            }
            at = (x.partition_point(|&other| other <= x[at] + delta).saturating_sub(1)).max(done + 1);
        }
        let errors: Vec<f64> = y.iter().zip(&fitted).map(|(y, fitted)| (y - fitted).abs()).collect();
        let limit = 6.0 * median(&errors);
        if limit < 1e-7 * errors.iter().sum::<f64>() / n as f64 {
            break;
        }
        let biweight = |error: &f64| match *error {
            error if error <= 0.001 * limit => 1.0,
            error if error <= 0.999 * limit => (1.0 - (error / limit).powi(2)).powi(2),
            _ => 0.0,
        };
        robustness = errors.iter().map(biweight).collect();
    }
    fitted
}
