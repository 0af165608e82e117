//! Drawing from the distributions of counts and ranks.

use super::continuous::power_series;
use super::{Draw, Generator};
use crate::stats::distributions::{
    Binomial, Distribution, Gamma, Geometric, NegativeBinomial, Poisson, RankSum, SignedRank, Tail,
};
use crate::stats::special::gamma;
use std::f64::consts::TAU;

/// Inversion, by walking up from zero.
fn small_binomial(n: f64, p: f64, generator: &mut Generator) -> f64 {
    let (odds, none) = (p / (1.0 - p), (1.0 - p).powi(n as i32));
    loop {
        let (mut u, mut term) = (generator.uniform(), none);
        for count in (0..=110).map(f64::from) {
            if u < term {
                return count;
            }
            u -= term;
            term *= odds * (n + 1.0) / (count + 1.0) - odds;
        }
    }
}

/// Kachitvichyanukul and Schmeiser (1988), algorithm BTPE: a triangle, two parallelograms and two exponential tails.
fn large_binomial(n: f64, p: f64, generator: &mut Generator) -> f64 {
    let (q, peak) = (1.0 - p, n * p + p);
    let (mode, variance) = (peak.floor(), n * p * q);
    let radius = (2.195 * variance.sqrt() - 4.6 * q).floor() + 0.5;
    let middle = mode + 0.5;
    let (left, right, height) = (middle - radius, middle + radius, 0.134 + 20.5 / (15.3 + mode));
    let rate = |a: f64| a * (1.0 + 0.5 * a);
    let (left_rate, right_rate) = (rate((peak - left) / (peak - left * p)), rate((right - peak) / (right * q)));
    let body = radius * (1.0 + height + height);
    let with_left = body + height / left_rate;
    let area = with_left + height / right_rate;
    loop {
        let (u, v) = (generator.uniform() * area, generator.uniform());
        let (count, v) = if u <= radius {
            return (middle - radius * v + u).floor();
        } else if u <= body {
            let x = left + (u - radius) / height;
            (x.floor(), v * height + 1.0 - (middle - x).abs() / radius)
        } else if u <= with_left {
            ((left + v.ln() / left_rate).trunc(), v * (u - body) * left_rate)
        } else {
            ((right - v.ln() / right_rate).floor(), v * (u - with_left) * right_rate)
        };
        if (0.0..=n).contains(&count) && v > 0.0 && v <= 1.0 && under_binomial(n, p, mode, count, v) {
            return count + 0.0;
        }
    }
}

/// Whether `v` is at most the probability of `count` over that of the mode.
fn under_binomial(n: f64, p: f64, mode: f64, count: f64, v: f64) -> bool {
    let (q, distance) = (1.0 - p, (count - mode).abs());
    let variance = n * p * q;
    if distance <= 20.0 || distance >= variance / 2.0 - 1.0 {
        let steps = (1..=distance as u32).map(|step| count.min(mode) + f64::from(step));
        let ratio: f64 = steps.map(|at| p / q * (n + 1.0) / at - p / q).product();
        return v <= if count < mode { 1.0 / ratio } else { ratio };
    }
    let margin = distance / variance * ((distance * (distance / 3.0 + 0.625) + 1.0 / 6.0) / variance + 0.5);
    let excess = v.ln() + distance * distance / (2.0 * variance);
    if excess.abs() > margin {
        return excess < 0.0;
    }
    let stirling =
        |x: f64| (13860.0 - (462.0 - (132.0 - (99.0 - 140.0 / (x * x)) / (x * x)) / (x * x)) / (x * x)) / x / 166_320.0;
    let (x, f, z, w) = (count + 1.0, mode + 1.0, n + 1.0 - mode, n - count + 1.0);
    let leading =
        (mode + 0.5) * (f / x).ln() + (n - mode + 0.5) * (z / w).ln() + (count - mode) * (w * p / (x * q)).ln();
    v.ln() <= leading + stirling(f) + stirling(z) + stirling(x) + stirling(w)
}

impl Draw for Binomial {
    fn draw(&self, generator: &mut Generator) -> f64 {
        let (n, rarer) = (self.trials, self.p.min(1.0 - self.p));
        let count = match n * rarer {
            _ if !self.is_valid() || n != n.round() => return f64::NAN,
            0.0 => 0.0,
            _ if n >= f64::from(i32::MAX) => return self.quantile(generator.uniform(), Tail::Upper),
            ..30.0 => small_binomial(n, rarer, generator),
            _ => large_binomial(n, rarer, generator),
        };
        if self.p > 0.5 { n - count } else { count }
    }
}

fn small_poisson(mean: f64, generator: &mut Generator) -> f64 {
    loop {
        let (u, mut term, mut below) = (generator.uniform(), (-mean).exp(), 0.0);
        for count in (0..=35).map(f64::from) {
            below += term;
            if u <= below {
                return count;
            }
            term *= mean / (count + 1.0);
        }
    }
}

/// A probability written as `factor * exp(exponent)`.
struct Term {
    exponent: f64,
    factor: f64,
}

/// The Poisson probability of `count`, and its discrete normal approximation: procedure F of algorithm PD.
fn poisson_and_normal(mean: f64, count: f64) -> (Term, Term) {
    const A: [f64; 7] = [0.3333333, -0.2500068, 0.2000118, -0.1661269, 0.1421878, -0.1384794, 0.125006];
    let shortfall = mean - count;
    let poisson = if count < 10.0 {
        Term { exponent: -mean, factor: mean.powf(count) / gamma(count + 1.0) }
    } else {
        let (delta, v) = (1.0 / (12.0 * count), shortfall / count);
        let leading =
            if v.abs() <= 0.25 { count * v * v * (power_series(v, &A) - 0.5) } else { count * v.ln_1p() - shortfall };
        Term { exponent: leading - (delta - 4.8 * delta.powi(3)), factor: 1.0 / (TAU * count).sqrt() }
    };
    let b1 = 1.0 / (24.0 * mean);
    let b2 = 0.3 * b1 * b1;
    let c3 = b1 * b2 / 7.0;
    let z2 = (0.5 - shortfall).powi(2) / mean;
    let series = 1.0 - b1 + 3.0 * b2 - 15.0 * c3 + power_series(z2, &[b1 - 6.0 * b2 + 45.0 * c3, b2 - 15.0 * c3, c3]);
    (poisson, Term { exponent: -0.5 * z2, factor: series / (TAU * mean).sqrt() })
}

/// Ahrens and Dieter (1982), algorithm PD, for a mean of ten or more.
fn large_poisson(mean: f64, generator: &mut Generator) -> f64 {
    let sd = mean.sqrt();
    let count = (mean + sd * generator.normal()).floor();
    if count >= (mean - 1.1484).floor() {
        return count;
    }
    if count >= 0.0 {
        let u = generator.uniform();
        if 6.0 * mean * mean * u >= (mean - count).powi(3) {
            return count;
        }
        let (poisson, normal) = poisson_and_normal(mean, count);
        if normal.factor * (1.0 - u) <= poisson.factor * (poisson.exponent - normal.exponent).exp() {
            return count;
        }
    }
    loop {
        let e = generator.exponential();
        let u = 2.0 * generator.uniform() - 1.0;
        let t = 1.8 + e.copysign(u);
        if t > -0.6744 {
            let count = (mean + sd * t).floor();
            let (poisson, normal) = poisson_and_normal(mean, count);
            let raised = |term: Term| term.factor * (term.exponent + e).exp();
            if 0.1069 / mean * u.abs() <= raised(poisson) - raised(normal) {
                return count;
            }
        }
    }
}

impl Draw for Poisson {
    fn draw(&self, generator: &mut Generator) -> f64 {
        match self.mean {
            0.0 => 0.0,
            0.0..10.0 => small_poisson(self.mean, generator),
            10.0..f64::INFINITY => large_poisson(self.mean, generator),
            _ => f64::NAN,
        }
    }
}

impl Draw for Geometric {
    fn draw(&self, generator: &mut Generator) -> f64 {
        if self.is_valid() {
            Poisson { mean: generator.exponential() * ((1.0 - self.p) / self.p) }.draw(generator)
        } else {
            f64::NAN
        }
    }
}

impl Draw for NegativeBinomial {
    fn draw(&self, generator: &mut Generator) -> f64 {
        let shape = self.size.min(0.5 * f64::MAX);
        if self.is_valid() {
            Poisson { mean: Gamma { shape, scale: self.mean / shape }.draw(generator) }.draw(generator)
        } else {
            f64::NAN
        }
    }
}

impl Draw for RankSum {
    fn draw(&self, generator: &mut Generator) -> f64 {
        let (m, n) = (self.m.round(), self.n.round());
        if !(m >= 0.0 && n >= 0.0 && m + n < 1e7) {
            return f64::NAN;
        } else if m * n == 0.0 {
            return 0.0;
        }
        generator.without_replacement((m + n) as usize, n as usize).iter().sum::<usize>() as f64 - n * (n - 1.0) / 2.0
    }
}

impl Draw for SignedRank {
    fn draw(&self, generator: &mut Generator) -> f64 {
        if !(0.0..1e9).contains(&self.n) {
            return f64::NAN;
        }
        (1..=self.n.round() as u32).filter(|_| generator.uniform() >= 0.5).fold(0.0, |sum, rank| sum + f64::from(rank))
    }
}

impl Generator {
    /// How `trials` trials fall among categories whose probabilities sum to one.
    pub fn multinomial(&mut self, mut trials: f64, probabilities: &[f64]) -> Vec<f64> {
        let mut rest = crate::stats::moments::Sum::of(probabilities.iter().copied());
        let mut count = |(at, &p): (usize, &f64)| {
            let share = if at + 1 == probabilities.len() {
                1.0
            } else if p == 0.0 {
                0.0
            } else {
                rest.dividing(p).clamp(0.0, 1.0)
            };
            let count = Binomial { trials, p: share }.draw(self);
            rest.add(-p);
            trials -= count;
            count
        };
        probabilities.iter().enumerate().map(&mut count).collect()
    }
}
