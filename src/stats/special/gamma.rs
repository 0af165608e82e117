//! The gamma and beta functions, binomial coefficients, and the derivatives of log gamma.

use super::{is_whole, stirling_error};
use std::f64::consts::PI;

/// The Bernoulli numbers B2, B4, ..., B14.
const BERNOULLI: [f64; 7] = [1.0 / 6.0, -1.0 / 30.0, 1.0 / 42.0, -1.0 / 30.0, 5.0 / 66.0, -691.0 / 2730.0, 7.0 / 6.0];

fn is_pole(x: f64) -> bool {
    x <= 0.0 && x == x.floor()
}

pub fn gamma(x: f64) -> f64 {
    match x {
        _ if is_pole(x) => f64::NAN,
        1.0..=50.0 if x == x.floor() => (2..x as u32).map(f64::from).product(),
        _ => libm::tgamma(x),
    }
}

/// The logarithm of the absolute value of [`gamma`].
pub fn ln_gamma(x: f64) -> f64 {
    libm::lgamma(x)
}

/// `ln_gamma(x + step) - ln_gamma(x)`, accurate however small the step.
pub fn ln_gamma_ratio(mut x: f64, step: f64) -> f64 {
    let mut shifted = 0.0;
    while x < 15.0 {
        shifted += (step / x).ln_1p();
        x += 1.0;
    }
    let growth = (step / x).ln_1p();
    let correction = |(k, bernoulli): (i32, &f64)| {
        let power = f64::from(2 * k - 1);
        bernoulli / (power * (power + 1.0)) * x.powi(1 - 2 * k) * (-power * growth).exp_m1()
    };
    (x - 0.5) * growth + step * ((x + step).ln() - 1.0) + (1..).zip(&BERNOULLI).map(correction).sum::<f64>() - shifted
}

pub fn ln_beta(a: f64, b: f64) -> f64 {
    let (small, large) = if a < b { (a, b) } else { (b, a) };
    let total = a + b;
    match () {
        _ if small < 0.0 || total.is_nan() => f64::NAN,
        _ if small == 0.0 => f64::INFINITY,
        _ if large.is_infinite() => f64::NEG_INFINITY,
        _ if large < 10.0 => ln_gamma(a) + ln_gamma(b) - ln_gamma(total),
        _ => {
            let shared = stirling_error(large) - stirling_error(total) + (large - 0.5) * (-small / total).ln_1p();
            shared
                + if small < 10.0 {
                    ln_gamma(small) + small - small * total.ln()
                } else {
                    stirling_error(small) + super::LN_SQRT_2PI - 0.5 * small.ln() + small * (small / total).ln()
                }
        }
    }
}

pub fn beta(a: f64, b: f64) -> f64 {
    if a > 0.0 && b > 0.0 && a + b < 171.0 { gamma(a) / gamma(a + b) * gamma(b) } else { ln_beta(a, b).exp() }
}

/// The binomial coefficient, for any `n` and a whole `k`.
pub fn choose(n: f64, k: f64) -> f64 {
    let whole = is_whole(n);
    let k = if whole && n >= 0.0 { k.min(n.round() - k) } else { k };
    if k < 0.0 {
        return 0.0;
    }
    if whole && (0.0..1e15).contains(&n) && k < 128.0 {
        let step = |product: u128, j: u128| Some(product.checked_mul(n.round() as u128 + 1 - j)? / j);
        if let Some(exact) = (1..=k as u128).try_fold(1, step) {
            return exact as f64;
        }
    }
    let value = if k < 1000.0 {
        (1..=k as u32).map(f64::from).map(|j| (n - j + 1.0) / j).product()
    } else {
        let negative_factors = (k - 1.0 - n.floor().max(-1.0)).max(0.0);
        ln_choose(n, k).exp() * if negative_factors % 2.0 == 1.0 { -1.0 } else { 1.0 }
    };
    if whole { value.round() } else { value }
}

/// The logarithm of the absolute value of [`choose`].
pub fn ln_choose(n: f64, k: f64) -> f64 {
    match () {
        _ if k < 0.0 => f64::NEG_INFINITY,
        _ if k == 0.0 || k == n => 0.0,
        _ if k == 1.0 => n.abs().ln(),
        _ if n < 0.0 => ln_choose(k - n - 1.0, k),
        _ if is_whole(n) && n.round() < k => f64::NEG_INFINITY,
        _ if n < k - 1.0 => ln_gamma(n + 1.0) - ln_gamma(k + 1.0) - ln_gamma(n - k + 1.0),
        _ => -n.ln_1p() - ln_beta(n - k + 1.0, k + 1.0),
    }
}

/// The derivative of [`ln_gamma`].
pub fn digamma(mut x: f64) -> f64 {
    if x <= 0.0 {
        return if is_pole(x) { f64::NAN } else { digamma(1.0 - x) - PI / (PI * x.fract()).tan() };
    }
    let mut shifted = 0.0;
    while x < 12.0 {
        shifted += 1.0 / x;
        x += 1.0;
    }
    let series: f64 = (1..).zip(BERNOULLI).map(|(k, bernoulli)| bernoulli / f64::from(2 * k) * x.powi(-2 * k)).sum();
    x.ln() - 0.5 / x - series - shifted
}

/// The derivative of [`digamma`].
pub fn trigamma(mut x: f64) -> f64 {
    if x <= 0.0 {
        return if is_pole(x) { f64::INFINITY } else { (PI / (PI * x.fract()).sin()).powi(2) - trigamma(1.0 - x) };
    }
    let mut shifted = 0.0;
    while x < 15.0 {
        shifted += 1.0 / (x * x);
        x += 1.0;
    }
    let series: f64 = (1..).zip(BERNOULLI).map(|(k, bernoulli)| bernoulli * x.powi(-2 * k - 1)).sum();
    1.0 / x + 0.5 / (x * x) + series + shifted
}
