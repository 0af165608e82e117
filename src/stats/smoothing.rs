//! Kernel density estimates, and rules for their bandwidth.

use super::moments::variance;
use super::numeric::root::{Widen, find_root};
use super::quantile::{quantile, sorted};
use crate::interrupt::checkpoint;
use std::f64::consts::PI;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kernel {
    Gaussian,
    Epanechnikov,
    Rectangular,
    Triangular,
    Biweight,
    Cosine,
    OptimalCosine,
}

impl Kernel {
    /// The kernel at `x`, scaled to the standard deviation `bandwidth`.
    pub fn at(self, x: f64, bandwidth: f64) -> f64 {
        let (reach, shape): (f64, fn(f64) -> f64) = match self {
            Kernel::Gaussian => return (-0.5 * (x / bandwidth).powi(2)).exp() / (bandwidth * (2.0 * PI).sqrt()),
            Kernel::Epanechnikov => (5f64.sqrt(), |u| 0.75 * (1.0 - u * u)),
            Kernel::Rectangular => (3f64.sqrt(), |_| 0.5),
            Kernel::Triangular => (6f64.sqrt(), |u| 1.0 - u),
            Kernel::Biweight => (7f64.sqrt(), |u| 15.0 / 16.0 * (1.0 - u * u).powi(2)),
            Kernel::Cosine => ((1.0 / 3.0 - 2.0 / (PI * PI)).sqrt().recip(), |u| (1.0 + (PI * u).cos()) / 2.0),
            Kernel::OptimalCosine => ((1.0 - 8.0 / (PI * PI)).sqrt().recip(), |u| PI / 4.0 * (PI * u / 2.0).cos()),
        };
        let reach = reach * bandwidth;
        if x.abs() < reach { shape(x.abs() / reach) / reach } else { 0.0 }
    }
}

pub fn interquartile_range(x: &[f64]) -> f64 {
    let x = sorted(x);
    quantile(&x, 0.75, 7) - quantile(&x, 0.25, 7)
}

fn rule_of_thumb(x: &[f64], factor: f64, spread: f64) -> f64 {
    factor * spread * (x.len() as f64).powf(-0.2)
}

/// Scott's (1992) bandwidth, which is zero if the quartiles coincide.
pub fn scott(x: &[f64]) -> f64 {
    rule_of_thumb(x, 1.06, variance(x).sqrt().min(interquartile_range(x) / 1.34))
}

/// Silverman's (1986) bandwidth, from the first measure of spread that is not zero.
pub fn silverman(x: &[f64]) -> f64 {
    let deviation = variance(x).sqrt();
    let spreads = [deviation.min(interquartile_range(x) / 1.34), deviation, x.first().map_or(0.0, |x| x.abs())];
    rule_of_thumb(x, 0.9, spreads.into_iter().find(|&spread| spread > 0.0).unwrap_or(1.0))
}

/// The estimate at the increasing points `at`, by linear binning on a grid that reaches four bandwidths beyond them.
pub fn density(x: &[f64], weights: &[f64], kernel: Kernel, bandwidth: f64, at: &[f64]) -> Vec<f64> {
    let (Some(first), Some(last)) = (at.first(), at.last()) else { return Vec::new() };
    let size = at.len().max(512).next_power_of_two();
    let low = first - 4.0 * bandwidth;
    let step = (last + 4.0 * bandwidth - low) / (size - 1) as f64;
    let neighbours = |x: f64| {
        let place = (x - low) / step;
        let (below, share) = (place.floor(), place - place.floor());
        let on_grid = move |node: &(f64, f64)| (0.0..size as f64).contains(&node.0);
        [(below, 1.0 - share), (below + 1.0, share)]
            .into_iter()
            .filter(on_grid)
            .map(|(node, share)| (node as usize, share))
    };
    let mut mass = vec![0.0; size];
    for (&x, weight) in x.iter().zip(weights.iter().cycle()) {
        neighbours(x).for_each(|(node, share)| mass[node] += weight * share);
    }
    let shape: Vec<f64> = (1..2 * size).map(|lag| kernel.at((lag as f64 - size as f64) * step, bandwidth)).collect();
    let mut smooth = vec![0.0; size];
    for (node, mass) in mass.iter().enumerate().filter(|entry| *entry.1 != 0.0) {
        checkpoint();
        smooth.iter_mut().zip(&shape[size - 1 - node..]).for_each(|(sum, height)| *sum += mass * height);
    }
    at.iter().map(|&x| neighbours(x).map(|(node, share)| smooth[node] * share).sum()).collect()
}

/// Sheather and Jones's (1991) bandwidth, from the distances between values in 1,000 bins. `None` if too sparse.
pub fn sheather_jones(x: &[f64]) -> Option<f64> {
    const BINS: usize = 1000;
    let (n, x) = (x.len() as f64, sorted(x));
    let width = Some((x.last()? - x.first()?) * 1.01 / BINS as f64).filter(|width| width.is_normal())?;
    let mut counts = [0.0; BINS];
    x.iter()
        .for_each(|value| counts[(((value / width).trunc() - (x[0] / width).trunc()) as usize).min(BINS - 1)] += 1.0);
    // Ordered pairs, each value with itself among them, at each distance.
    let at_lag = |lag: usize| {
        counts.iter().zip(&counts[lag..]).map(|(a, b)| a * b).sum::<f64>() * if lag > 0 { 2.0 } else { 1.0 }
    };
    let pairs: Vec<f64> = (0..BINS).map(at_lag).collect();
    let roughness = |h: f64, power: i32, hermite: fn(f64) -> f64| {
        let squares = (0..BINS).map(|lag| (lag as f64 * width / h).powi(2));
        let sum: f64 = squares.zip(&pairs).map(|(square, count)| count * hermite(square) * (-square / 2.0).exp()).sum();
        sum / (n * (n - 1.0) * h.powi(power) * (2.0 * PI).sqrt())
    };
    let second = |h| roughness(h, 5, |s| s * s - 6.0 * s + 3.0);
    let spread = variance(&x).sqrt().min(interquartile_range(&x) / 1.349);
    let third = -roughness(1.23 * spread * n.powf(-1.0 / 9.0), 7, |s| s * s * s - 15.0 * s * s + 45.0 * s - 15.0);
    let pilot = 1.357 * (second(1.24 * spread * n.powf(-1.0 / 7.0)) / third).powf(1.0 / 7.0);
    let excess = |h: f64| (2.0 * PI.sqrt() * n * second(pilot * h.powf(5.0 / 7.0))).powf(-0.2) - h;
    let largest = 1.144 * spread * n.powf(-0.2);
    let bracket = |tries: i32| (0.1 * largest / 1.2f64.powi(tries / 2), largest * 1.2f64.powi((tries + 1) / 2));
    let (lower, upper) = (0..100).map(bracket).find(|&(lower, upper)| excess(lower) * excess(upper) <= 0.0)?;
    find_root(excess, lower, upper, Widen::Never, 0.1 * lower)
}
