//! The Kolmogorov-Smirnov tests, of one sample against a distribution and of two samples against each other.

use super::Alternative;
use super::contingency::simulated_p_value;
use crate::interrupt::checkpoint;
use crate::stats::quantile::sorted;
use crate::stats::random::{Generator, TableSampler};
use crate::stats::special::ln_choose;
use std::f64::consts::{PI, TAU};

/// The size of a gap between two distribution functions, as the alternative counts it.
fn counted(gap: f64, alternative: Alternative) -> f64 {
    match alternative {
        Alternative::TwoSided => gap.abs(),
        Alternative::Greater => gap,
        Alternative::Less => -gap,
    }
}

/// The greatest gap, from the null distribution function at each of the sorted values.
pub fn one_sample_distance(probabilities: &[f64], alternative: Alternative) -> f64 {
    let n = probabilities.len() as f64;
    let gaps = probabilities.iter().enumerate().flat_map(|(at, p)| [at as f64 / n - p, (at as f64 + 1.0) / n - p]);
    gaps.map(|gap| counted(gap, alternative)).fold(0.0, f64::max)
}

/// The limiting p-value, for a distance times the square root of the effective sample size.
pub fn asymptotic_p_value(scaled: f64, alternative: Alternative) -> f64 {
    match scaled {
        _ if alternative != Alternative::TwoSided => (-2.0 * scaled * scaled).exp(),
        ..=0.0 => 1.0,
        // Only the leading term, as in R: the next is below 4e-5.
        ..1.0 => 1.0 - TAU.sqrt() / scaled * (-PI * PI / (8.0 * scaled * scaled)).exp(),
        _ => 2.0 * (1..=6).map(|k| -(-1.0_f64).powi(k) * (-2.0 * (f64::from(k) * scaled).powi(2)).exp()).sum::<f64>(),
    }
}

/// The probability of a two-sided distance below `d` (Durbin's matrix, as in Marsaglia, Tsang and Wang 2003).
fn below(d: f64, count: usize) -> f64 {
    let n = count as f64;
    let k = (n * d) as usize + 1;
    let (order, h) = (2 * k - 1, k as f64 - n * d);
    let inverse_factorials: Vec<f64> =
        (0..=order).map(|j| 1.0 / crate::stats::special::gamma(j as f64 + 1.0)).collect();
    let entry = |i: usize, j: usize| {
        let (steps, first, last) = (i + 1 - j, j == 0, i + 1 == order);
        let cut = f64::from(u8::from(first) + u8::from(last)) * h.powi(steps as i32);
        (1.0 - cut + if first && last { (2.0 * h - 1.0).max(0.0).powi(order as i32) } else { 0.0 })
            * inverse_factorials[steps]
    };
    let matrix: Vec<Vec<f64>> = (0..order).map(|i| (0..order.min(i + 2)).map(|j| entry(i, j)).collect()).collect();
    let mut state: Vec<f64> = (0..order).map(|at| f64::from(at + 1 == k)).collect();
    // Each step is scaled by 1 / e, which keeps the state in range; the Poisson term below makes up for it.
    for _ in 0..count {
        checkpoint();
        state = matrix
            .iter()
            .map(|row| row.iter().zip(&state).map(|(a, b)| a * b).sum::<f64>() / std::f64::consts::E)
            .collect();
    }
    state[k - 1] / crate::stats::special::ln_poisson_term(n, n).exp()
}

pub fn one_sample_p_value(d: f64, count: usize, alternative: Alternative) -> f64 {
    let n = count as f64;
    // Birnbaum and Tingey (1951).
    let term =
        |j: f64| (ln_choose(n, j) + (n - j) * (1.0 - d - j / n).max(0.0).ln() + (j - 1.0) * (d + j / n).ln()).exp();
    let one_sided = if d <= 0.0 { 1.0 } else { d * (0..=(n * (1.0 - d)) as u32).map(f64::from).map(term).sum::<f64>() };
    match alternative {
        // So far out, both bounds are all but never crossed by one sample.
        Alternative::TwoSided if one_sided < 1e-5 => 2.0 * one_sided,
        Alternative::TwoSided => (1.0 - below(d, count)).clamp(0.0, 1.0),
        _ => one_sided.min(1.0),
    }
}

pub fn two_sample_distance(x: &[f64], y: &[f64], alternative: Alternative) -> f64 {
    let (x, y) = (sorted(x), sorted(y));
    let share = |sample: &[f64], at: f64| sample.partition_point(|&value| value <= at) as f64 / sample.len() as f64;
    x.iter().chain(&y).map(|&at| counted(share(&x, at) - share(&y, at), alternative)).fold(0.0, f64::max) + 0.0
}

/// The share of all ways to split the pooled values that reach `d`, given their ties (Schröer and Trenkler 1995).
pub fn two_sample_p_value(d: f64, x: &[f64], y: &[f64], alternative: Alternative) -> f64 {
    let (pooled, m, n) = (sorted(&[x, y].concat()), x.len() as f64, y.len() as f64);
    let threshold = (0.5 + (d * m * n - 1e-7).floor()) / (m * n);
    let mut reached = vec![0.0; y.len() + 1];
    for i in 0..=x.len() {
        checkpoint();
        for j in usize::from(i == 0)..=y.len() {
            let visible = pooled.get(i + j) != Some(&pooled[i + j - 1]);
            let from_left = if j == 0 { 0.0 } else { j as f64 * reached[j - 1] };
            let crosses = visible && counted(i as f64 / m - j as f64 / n, alternative) >= threshold;
            reached[j] = if crosses { 1.0 } else { (i as f64 * reached[j] + from_left) / (i + j) as f64 };
        }
    }
    reached[y.len()]
}

/// The same share, estimated from random splits.
pub fn simulate(
    d: f64,
    x: &[f64],
    y: &[f64],
    alternative: Alternative,
    replicates: usize,
    generator: &mut Generator,
) -> f64 {
    let runs: Vec<usize> = sorted(&[x, y].concat()).chunk_by(|a, b| a == b).map(<[f64]>::len).collect();
    let (count, sampler) = (runs.len(), TableSampler::new(runs, vec![x.len(), y.len()]));
    simulated_p_value(d - 1e-9, replicates, || {
        let (table, mut gap) = (sampler.draw(generator), 0.0);
        let widen = |at: usize| {
            gap += table[at] as f64 / x.len() as f64 - table[count + at] as f64 / y.len() as f64;
            counted(gap, alternative)
        };
        (0..count).map(widen).fold(0.0, f64::max)
    })
}
