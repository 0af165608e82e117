//! Binomial and Poisson terms without cancellation, by the saddle-point expansion of Loader (2000).

use super::{LN_SQRT_2PI, ln_gamma};

/// [`stirling_error`] at 0.5, 1, ..., 15.
const AT_HALVES: [f64; 30] = [
    0.15342640972002736,
    0.08106146679532726,
    0.05481412105191765,
    0.0413406959554093,
    0.03316287351993629,
    0.02767792568499834,
    0.023746163656297496,
    0.020790672103765093,
    0.018488450532673187,
    0.016644691189821193,
    0.015134973221917378,
    0.013876128823070748,
    0.012810465242920227,
    0.01189670994589177,
    0.011104559758206917,
    0.010411265261972096,
    0.009799416126158804,
    0.009255462182712733,
    0.008768700134139386,
    0.00833056343336287,
    0.00793411456431402,
    0.007573675487951841,
    0.007244554301320383,
    0.00694284010720953,
    0.006665247032707682,
    0.006408994188004207,
    0.006171712263039458,
    0.0059513701127588475,
    0.0057462165130101155,
    0.005554733551962801,
];

/// `ln(n!)` less Stirling's approximation of it.
pub fn stirling_error(n: f64) -> f64 {
    const SERIES: [f64; 8] = [
        1.0 / 12.0,
        1.0 / 360.0,
        1.0 / 1260.0,
        1.0 / 1680.0,
        1.0 / 1188.0,
        691.0 / 360_360.0,
        1.0 / 156.0,
        3617.0 / 122_400.0,
    ];
    let halves = (2.0 * n) as usize;
    if (1..=AT_HALVES.len()).contains(&halves) && halves as f64 == 2.0 * n {
        AT_HALVES[halves - 1]
    } else if n < 9.0 {
        ln_gamma(n + 1.0) - (n + 0.5) * n.ln() + n - LN_SQRT_2PI
    } else {
        let inverse_square = 1.0 / (n * n);
        SERIES.iter().rev().fold(0.0, |rest, term| term - rest * inverse_square) / n
    }
}

/// `x ln(x / mean) + mean - x`.
fn deviance_part(x: f64, mean: f64) -> f64 {
    if (x - mean).abs() >= 0.1 * (x + mean) {
        let ratio = x / mean;
        return x * if ratio.is_normal() { ratio.ln() } else { x.ln() - mean.ln() } + mean - x;
    }
    let v = (x - mean) / (x + mean);
    let (mut sum, mut power) = ((x - mean) * v, 2.0 * x * v);
    for j in 1..20 {
        power *= v * v;
        let next = sum + power / f64::from(2 * j + 1);
        if next == sum {
            break;
        }
        sum = next;
    }
    sum
}

/// The logarithm of `mean^x exp(-mean) / x!`, for any `x` from zero up.
pub fn ln_poisson_term(x: f64, mean: f64) -> f64 {
    if x == 0.0 {
        -mean
    } else if mean == 0.0 || mean.is_infinite() || x.is_infinite() {
        f64::NEG_INFINITY
    } else if x < 1.0 {
        x * mean.ln() - mean - ln_gamma(x + 1.0)
    } else {
        -stirling_error(x) - deviance_part(x, mean) - 0.5 * x.ln() - LN_SQRT_2PI
    }
}

/// The log probability of so many successes and failures, which need not be whole; `q` is `1 - p`.
pub fn ln_binomial_term(successes: f64, failures: f64, p: f64, q: f64) -> f64 {
    let n = successes + failures;
    let ln_power = |p: f64, q: f64| if n == 0.0 { 0.0 } else { n * if q < 0.5 { (-q).ln_1p() } else { p.ln() } };
    if successes == 0.0 {
        return ln_power(q, p);
    } else if failures == 0.0 {
        return ln_power(p, q);
    } else if p == 0.0 || q == 0.0 {
        return f64::NEG_INFINITY;
    }
    let core = stirling_error(n)
        - stirling_error(successes)
        - stirling_error(failures)
        - deviance_part(successes, n * p)
        - deviance_part(failures, n * q);
    let ln_share = if successes > 0.99 * n { (failures / n).ln() } else { (-successes / n).ln_1p() };
    core - 0.5 * (std::f64::consts::TAU.ln() + successes.ln() + ln_share)
}
