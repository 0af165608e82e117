//! Drawing from the continuous distributions.

use super::{Draw, Generator};
use crate::interrupt::checkpoint;
use crate::stats::distributions::standard_normal_quantiles;
use crate::stats::distributions::{
    Beta, Cauchy, ChiSquared, Distribution, Exponential, FisherF, Gamma, LogNormal, Logistic, NoncentralBeta,
    NoncentralChiSquared, NoncentralF, NoncentralT, Normal, Poisson, StudentT, Uniform, Weibull,
};
use std::f64::consts::{E, PI};

/// `location + scale * standard()`, without a draw if the scale is zero.
#[inline]
fn shifted(location: f64, scale: f64, standard: impl FnOnce() -> f64) -> f64 {
    match scale {
        _ if !(0.0..f64::INFINITY).contains(&scale) || location.is_nan() => f64::NAN,
        _ if scale == 0.0 || location.is_infinite() => location,
        _ => location + scale * standard(),
    }
}

/// `c[0] x + c[1] x^2 + ...`.
pub(super) fn power_series(x: f64, coefficients: &[f64]) -> f64 {
    coefficients.iter().rev().fold(0.0, |rest, c| (rest + c) * x)
}

impl Draw for Uniform {
    #[inline]
    fn draw(&self, generator: &mut Generator) -> f64 {
        shifted(self.min, self.max - self.min, || generator.uniform())
    }
}

/// How many normal values are worked out together.
const BATCH: usize = 64;

impl Draw for Normal {
    #[inline]
    fn draw(&self, generator: &mut Generator) -> f64 {
        shifted(self.mean, self.sd, || generator.normal())
    }

    fn fill(&self, values: &mut [f64], generator: &mut Generator) {
        if !(self.mean.is_finite() && self.sd.is_finite() && self.sd > 0.0) {
            return values.fill(self.draw(generator));
        }
        for batch in values.chunks_mut(BATCH) {
            checkpoint();
            let mut probabilities = [0.0; BATCH];
            generator.fill_fine_uniform(&mut probabilities[..batch.len()]);
            standard_normal_quantiles(&probabilities, batch);
            batch.iter_mut().for_each(|z| *z = self.mean + self.sd * *z);
        }
    }
}

impl Draw for LogNormal {
    fn draw(&self, generator: &mut Generator) -> f64 {
        self.0.draw(generator).exp()
    }
}

impl Draw for Exponential {
    fn draw(&self, generator: &mut Generator) -> f64 {
        shifted(0.0, self.scale, || generator.exponential())
    }
}

impl Draw for Cauchy {
    fn draw(&self, generator: &mut Generator) -> f64 {
        shifted(self.location, self.scale, || (PI * generator.uniform()).tan())
    }
}

impl Draw for Logistic {
    fn draw(&self, generator: &mut Generator) -> f64 {
        shifted(self.location, self.scale, || {
            let u = generator.uniform();
            (u / (1.0 - u)).ln()
        })
    }
}

impl Draw for Weibull {
    fn draw(&self, generator: &mut Generator) -> f64 {
        if self.shape > 0.0 {
            shifted(0.0, self.scale, || (-generator.uniform().ln()).powf(1.0 / self.shape))
        } else {
            f64::NAN
        }
    }
}

/// Ahrens and Dieter (1974), algorithm GS, for a shape below one.
fn small_gamma(shape: f64, generator: &mut Generator) -> f64 {
    let bound = 1.0 + shape / E;
    loop {
        let p = bound * generator.uniform();
        let x = if p >= 1.0 { -((bound - p) / shape).ln() } else { (p.ln() / shape).exp() };
        if generator.exponential() >= if p >= 1.0 { (1.0 - shape) * x.ln() } else { x } {
            return x;
        }
    }
}

/// Ahrens and Dieter (1982), algorithm GD: the square of a nearly normal variable.
fn large_gamma(shape: f64, generator: &mut Generator) -> f64 {
    const Q: [f64; 9] = [
        0.0416666664,
        0.0208333723,
        0.0079849875,
        0.0015746717,
        -0.0003349403,
        0.0003340332,
        0.0006053049,
        -0.0004701849,
        0.000171032,
    ];
    const A: [f64; 9] = [
        0.333333333,
        -0.249999949,
        0.199999867,
        -0.166677482,
        0.142873973,
        -0.124385581,
        0.11036831,
        -0.112750886,
        0.104089866,
    ];
    let s2 = shape - 0.5;
    let s = s2.sqrt();
    let value = |t: f64| (s + 0.5 * t).powi(2);
    let t = generator.normal();
    if t >= 0.0 {
        return value(t);
    }
    let u = generator.uniform();
    if (5.656854 - 12.0 * s) * u <= t * t * t {
        return value(t);
    }
    let ln_quotient = |t: f64| {
        let v = t / (s + s);
        power_series(1.0 / shape, &Q)
            + if v.abs() <= 0.25 {
                0.5 * t * t * power_series(v, &A)
            } else {
                -s * t + 0.25 * t * t + (s2 + s2) * v.ln_1p()
            }
    };
    if s + 0.5 * t > 0.0 && (1.0 - u).ln() <= ln_quotient(t) {
        return value(t);
    }
    let (centre, width, height) = match shape {
        ..=3.686 => (0.463 + s + 0.178 * s2, 1.235, 0.195 / s - 0.079 + 0.16 * s),
        ..=13.022 => (1.654 + 0.0076 * s2, 1.68 / s + 0.275, 0.062 / s + 0.024),
        _ => (1.77, 0.75, 0.1515 / s),
    };
    loop {
        let e = generator.exponential();
        let u = 2.0 * generator.uniform() - 1.0;
        let t = centre + (width * e).copysign(u);
        if t >= -0.71874483771719 && height * u.abs() <= ln_quotient(t).exp_m1() * (e - 0.5 * t * t).exp() {
            return value(t);
        }
    }
}

impl Draw for Gamma {
    fn draw(&self, generator: &mut Generator) -> f64 {
        match self.shape {
            _ if !(self.shape >= 0.0 && self.scale >= 0.0) => f64::NAN,
            _ if self.shape == 0.0 || self.scale == 0.0 => 0.0,
            _ if self.shape.is_infinite() || self.scale.is_infinite() => f64::INFINITY,
            ..1.0 => self.scale * small_gamma(self.shape, generator),
            _ => self.scale * large_gamma(self.shape, generator),
        }
    }
}

impl Draw for ChiSquared {
    fn draw(&self, generator: &mut Generator) -> f64 {
        if self.df.is_finite() { self.as_gamma().draw(generator) } else { f64::NAN }
    }
}

fn mean_square(df: f64, generator: &mut Generator) -> f64 {
    if df.is_finite() { ChiSquared { df }.draw(generator) / df } else { 1.0 }
}

impl Draw for StudentT {
    fn draw(&self, generator: &mut Generator) -> f64 {
        if self.is_valid() { generator.normal() / mean_square(self.df, generator).sqrt() } else { f64::NAN }
    }
}

impl Draw for FisherF {
    fn draw(&self, generator: &mut Generator) -> f64 {
        if self.is_valid() { mean_square(self.df1, generator) / mean_square(self.df2, generator) } else { f64::NAN }
    }
}

/// Cheng (1978): a log-logistic proposal `w`, accepted so that `w / (b + w)` has the beta distribution.
///
/// Algorithm BB takes the smaller shape as `a`. Algorithm BC, for a shape of at most one, takes the larger.
fn cheng(a: f64, b: f64, generator: &mut Generator) -> f64 {
    const LN_4: f64 = 1.3862944;
    let (total, bb) = (a + b, a.min(b) > 1.0);
    let spread = if bb { ((total - 2.0) / (2.0 * a * b - total)).sqrt() } else { 1.0 / b };
    let delta = 1.0 + a - b;
    loop {
        let (u1, u2) = (generator.uniform(), generator.uniform());
        let v = spread * (u1 / (1.0 - u1)).ln();
        let (w, z) = ((a * v.exp()).min(f64::MAX), u1 * u1 * u2);
        let accepted = if bb {
            let r = (a + 1.0 / spread) * v - LN_4;
            let s = a + r - w;
            s + 2.609438 >= 5.0 * z || s > z.ln() || r + total * (total / (b + w)).ln() >= z.ln()
        } else {
            let hopeless = match u1 {
                ..0.5 => 0.25 * u2 + z - u1 * u2 >= delta * (0.0138889 + 0.0416667 * b) / (a * spread - 0.777778),
                _ if z <= 0.25 => return w,
                _ => z >= 0.25 + (0.5 + 0.25 / delta) * b,
            };
            !hopeless && total * ((total / (b + w)).ln() + v) - LN_4 >= z.ln()
        };
        if accepted {
            return w;
        }
    }
}

impl Draw for Beta {
    fn draw(&self, generator: &mut Generator) -> f64 {
        let Beta { a, b } = *self;
        let in_order = if a.min(b) > 1.0 { a <= b } else { a > b };
        match self.point() {
            _ if !self.is_valid() => f64::NAN,
            Some(_) if a + b == 0.0 => f64::from(generator.uniform() >= 0.5),
            Some(point) => point,
            None if in_order => {
                let w = cheng(a, b, generator);
                w / (b + w)
            }
            None => a / (a + cheng(b, a, generator)),
        }
    }
}

impl Draw for NoncentralChiSquared {
    fn draw(&self, generator: &mut Generator) -> f64 {
        if !self.is_valid() {
            return f64::NAN;
        }
        let extra = ChiSquared { df: 2.0 * Poisson { mean: 0.5 * self.ncp }.draw(generator) }.draw(generator);
        extra + ChiSquared { df: self.df }.draw(generator)
    }
}

impl Draw for NoncentralT {
    fn draw(&self, generator: &mut Generator) -> f64 {
        Normal { mean: self.ncp, sd: 1.0 }.draw(generator)
    }

    fn complete(&self, first: f64, generator: &mut Generator) -> f64 {
        first / mean_square(self.df, generator).sqrt()
    }
}

impl Draw for NoncentralF {
    fn draw(&self, generator: &mut Generator) -> f64 {
        NoncentralChiSquared { df: self.df1, ncp: self.ncp }.draw(generator) / self.df1
    }

    fn complete(&self, first: f64, generator: &mut Generator) -> f64 {
        first / mean_square(self.df2, generator)
    }
}

impl Draw for NoncentralBeta {
    fn draw(&self, generator: &mut Generator) -> f64 {
        NoncentralChiSquared { df: 2.0 * self.a, ncp: self.ncp }.draw(generator)
    }

    fn complete(&self, first: f64, generator: &mut Generator) -> f64 {
        first / (first + ChiSquared { df: 2.0 * self.b }.draw(generator))
    }
}
