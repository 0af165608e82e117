//! Quantiles from a distribution function.

use super::{Distribution, Normal, Probability, Tail};

/// The positive `x` at which `split(x)` is `p`, by Newton's method on the logarithms of both, kept within a bracket.
///
/// `ln_slope(x)` is the logarithm of `x` times the density.
pub fn positive_quantile(
    p: Probability,
    start: f64,
    split: impl Fn(f64) -> Probability,
    ln_slope: impl Fn(f64) -> f64,
) -> f64 {
    let tail = p.smaller_tail();
    let (target, sign) = (p.ln(tail), if tail == Tail::Lower { 1.0 } else { -1.0 });
    let (mut low, mut high, mut reach) = (0.0, f64::INFINITY, 1.0_f64);
    let mut x = if start > 0.0 { start.clamp(1e-300, 1e300) } else { 1.0 };
    for _ in 0..300 {
        let ln_p = split(x).ln(tail);
        let excess = sign * (ln_p - target);
        match () {
            _ if excess == 0.0 => break,
            _ if excess.is_nan() => return f64::NAN,
            _ if excess > 0.0 && x <= f64::MIN_POSITIVE => return 0.0,
            _ if excess < 0.0 && x == f64::MAX => return f64::INFINITY,
            _ if excess > 0.0 => high = x,
            _ => low = x,
        }
        let newton = -excess * (ln_p - ln_slope(x)).exp();
        if newton.abs() < 3e-8 && excess.abs() < 5e-8 * target.abs().max(1.0) {
            return x + x * newton;
        }
        let trusted = newton.abs() < reach && newton != 0.0;
        let step = if trusted { newton } else { -reach.copysign(excess) };
        reach = if trusted { reach } else { (2.0 * reach).min(512.0) };
        let next = (x * step.exp()).clamp(f64::MIN_POSITIVE, f64::MAX);
        if next == x || high - low <= f64::EPSILON * x {
            break;
        }
        x = if low < next && next < high { next } else { low.sqrt() * high.sqrt() };
    }
    x
}

/// The quantile of a distribution on the positive numbers.
pub fn continuous_quantile(distribution: &impl Distribution, p: Probability, start: f64) -> f64 {
    positive_quantile(p, start, |x| distribution.split(x), |x| distribution.ln_density(x) + x.ln())
}

/// The least whole number whose lower tail reaches `p`, searched for from the normal approximation.
pub fn discrete_quantile(distribution: &impl Distribution, p: Probability, mean: f64, variance: f64) -> f64 {
    // A probability that was computed from a whole number must lead back to it, despite rounding.
    const SLACK: f64 = 64.0 * f64::EPSILON;
    let tail = p.smaller_tail();
    let target = p.ln(tail);
    let rounding = if p.is_stored_as(tail) { 0.0 } else { (f64::EPSILON / p.get(tail)).min(0.1) };
    let slack = SLACK * target.abs().max(1.0) + rounding;
    let reached = |x: f64| match tail {
        Tail::Lower => distribution.ln_cdf(x, tail) >= target - slack,
        Tail::Upper => distribution.ln_cdf(x, tail) <= target + slack,
    };
    let (least, greatest) = distribution.support();
    let guess = Normal { mean, sd: variance.sqrt() }.inverse(p).round().max(least).min(greatest);
    let (mut low, mut high, mut stride) = (guess - 1.0, guess, 1.0);
    while high < greatest && !reached(high) {
        (low, high, stride) = (high, (high + stride).min(greatest), 2.0 * stride);
    }
    while low >= least && low.is_finite() && reached(low) {
        (low, high, stride) = ((low - stride).max(least - 1.0), low, 2.0 * stride);
    }
    loop {
        let middle = (0.5 * (low + high)).floor();
        if !(low < middle && middle < high) {
            return high;
        }
        *if reached(middle) { &mut high } else { &mut low } = middle;
    }
}
