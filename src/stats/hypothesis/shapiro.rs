//! The Shapiro-Wilk test of normality, by the approximations of Royston (1992, 1995: AS R94).

use crate::stats::distributions::{Distribution, Normal, Tail, standard_normal_quantile};
use crate::stats::moments::correlation;
use std::f64::consts::{FRAC_PI_3, PI};

#[derive(Clone, Copy, Debug)]
pub struct ShapiroWilk {
    pub w: f64,
    pub p_value: f64,
}

fn polynomial(x: f64, coefficients: &[f64]) -> f64 {
    coefficients.iter().rev().fold(0.0, |rest, c| rest * x + c)
}

/// The weights of the order statistics: normal scores, with the outermost one or two corrected.
fn weights(count: usize) -> Vec<f64> {
    const CORRECTIONS: [[f64; 6]; 2] = [
        [0.0, 0.221157, -0.147981, -2.07119, 4.434685, -2.706056],
        [0.0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633],
    ];
    let n = count as f64;
    let mut scores: Vec<f64> = (1..=count).map(|i| standard_normal_quantile((i as f64 - 0.375) / (n + 0.25))).collect();
    let squares = |x: &[f64]| x.iter().map(|x| x * x).sum::<f64>();
    let (total, corrected) = (squares(&scores), usize::from(count > 3) + usize::from(count > 5));
    let outer: Vec<f64> =
        (0..corrected).map(|i| polynomial(1.0 / n.sqrt(), &CORRECTIONS[i]) - scores[i] / total.sqrt()).collect();
    let scale = ((total - 2.0 * squares(&scores[..corrected])) / (1.0 - 2.0 * squares(&outer))).sqrt();
    scores.iter_mut().for_each(|score| *score /= scale);
    for (i, weight) in outer.into_iter().enumerate() {
        (scores[i], scores[count - 1 - i]) = (-weight, weight);
    }
    scores
}

/// `sorted` has from 3 to 5000 values, not all equal.
pub fn shapiro_wilk(sorted: &[f64]) -> ShapiroWilk {
    let (n, w) = (sorted.len() as f64, correlation(sorted, &weights(sorted.len())).powi(2));
    let p_value = match sorted.len() {
        3 => (6.0 / PI * (w.sqrt().asin() - FRAC_PI_3)).max(0.0),
        ..=11 => {
            let null = Normal {
                mean: polynomial(n, &[0.544, -0.39978, 0.025054, -6.714e-4]),
                sd: polynomial(n, &[1.3822, -0.77857, 0.062767, -0.0020322]).exp(),
            };
            null.cdf(-(0.459 * n - 2.273 - (1.0 - w).ln()).max(0.0).ln(), Tail::Upper)
        }
        _ => {
            let null = Normal {
                mean: polynomial(n.ln(), &[-1.5861, -0.31082, -0.083751, 0.0038915]),
                sd: polynomial(n.ln(), &[-0.4803, -0.082676, 0.0030302]).exp(),
            };
            null.cdf((1.0 - w).ln(), Tail::Upper)
        }
    };
    ShapiroWilk { w, p_value }
}
