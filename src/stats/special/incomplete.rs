//! The incomplete gamma and beta ratios, by the continued fractions of Legendre and of DiDonato and Morris (1992).

use super::{Probability, Tail, ln_binomial_term, ln_gamma_ratio, ln_poisson_term};

/// Below this shape the computed tail can be so near one that the other must come from its logarithm.
const SMALL_SHAPE: f64 = 0.1;

/// `first + a1 / (b1 + a2 / (b2 + ...))`, where `term(m)` is `(am, bm)`; summed by Steed's method.
#[inline]
fn continued_fraction(first: f64, term: impl Fn(f64) -> (f64, f64)) -> f64 {
    let (a, b) = term(1.0);
    let mut ratio = 1.0 / b;
    let mut change = a * ratio;
    let mut value = first + change;
    for m in 2..5_000_000 {
        if change.abs() <= 0.25 * f64::EPSILON * value.abs() || !value.is_finite() {
            break;
        }
        let (a, b) = term(f64::from(m));
        let next = 1.0 / (b + a * ratio);
        change *= -a * ratio * next;
        ratio = next;
        value += change;
    }
    value
}

/// `ln(1 + a sum(t_n / (a + n)))`, where `t_n` is the product of `ratio(1)` to `ratio(n)`.
fn ln_power_series(a: f64, ratio: impl Fn(f64) -> f64) -> f64 {
    let (mut term, mut sum) = (1.0, 0.0);
    for n in (1..2000).map(f64::from) {
        term *= ratio(n);
        sum += term / (a + n);
        if term.abs() <= f64::EPSILON * sum.abs() {
            break;
        }
    }
    (a * sum).ln_1p()
}

/// The split of the standard gamma distribution with shape `a` at `x`.
pub fn incomplete_gamma(a: f64, x: f64) -> Probability {
    if x <= 0.0 || a.is_infinite() {
        return Probability::NONE_BELOW;
    } else if x.is_infinite() || a == 0.0 {
        return Probability::ALL_BELOW;
    } else if a < 1.0 && x < 1.5 {
        return Probability::from_ln(a * x.ln() - ln_gamma_ratio(1.0, a) + ln_power_series(a, |n| -x / n), Tail::Lower);
    }
    let (tail, fraction) = if x < a + 0.5 {
        let term = |m: f64| {
            let share = x / (a + 2.0 * m - 1.0);
            ((a + m - 1.0) * m * share * share, m + m * share + (a + m) / (a + 2.0 * m + 1.0) * (a - x + 1.0 + 2.0 * m))
        };
        (Tail::Lower, continued_fraction(a / (a + 1.0) * (a - x + 1.0), term))
    } else {
        (Tail::Upper, continued_fraction(x - a + 1.0, |m| (m * (a - m), x - a + 1.0 + 2.0 * m)))
    };
    Probability::from_ln(ln_poisson_term(a, x), tail).times(a / fraction)
}

/// The logarithm of `x^a y^b / beta(a, b)`, where `y` is `1 - x`.
pub fn ln_beta_kernel(a: f64, b: f64, x: f64, y: f64) -> f64 {
    ln_binomial_term(a, b, x, y) + (a / (a + b) * b).ln()
}

/// The split of the beta distribution at `x`. The caller gives `y = 1 - x`, which it may know more exactly.
pub fn incomplete_beta(a: f64, b: f64, x: f64, y: f64) -> Probability {
    if x <= 0.0 {
        Probability::NONE_BELOW
    } else if y <= 0.0 {
        Probability::ALL_BELOW
    } else if x * (b + 1.0) > y * (a + 1.0) {
        lower_beta(b, a, y, x).mirrored()
    } else {
        lower_beta(a, b, x, y)
    }
}

fn lower_beta(a: f64, b: f64, x: f64, y: f64) -> Probability {
    if a < SMALL_SHAPE {
        let leading = a * x.ln() + ln_gamma_ratio(b, a) - ln_gamma_ratio(1.0, a);
        return Probability::from_ln(leading + ln_power_series(a, |n| (1.0 - b / n) * x), Tail::Lower);
    }
    let distance = a * y - b * x + 1.0;
    let term = |m: f64| {
        let share = x / (a + 2.0 * m - 1.0);
        let part = m * (b - m) * share;
        let numerator = (a + m - 1.0) * share * (a + b + m - 1.0) * part;
        (numerator, m + part + (a + m) / (a + 2.0 * m + 1.0) * (distance + m * (1.0 + y)))
    };
    let fraction = continued_fraction(a / (a + 1.0) * distance, term);
    Probability::from_ln(ln_binomial_term(a, b, x, y), Tail::Lower).times(a / (a + b) * b / fraction)
}
