//! The null distributions of correlation coefficients.

use super::{Alternative, Confidence, sign, tie_sizes};
use crate::interrupt::checkpoint;
use crate::stats::distributions::{Distribution, Normal, StudentT, Tail};
use crate::stats::moments::sum;

/// The t statistic, on `n - 2` degrees of freedom.
pub fn pearson_t(r: f64, n: f64) -> f64 {
    (n - 2.0).sqrt() * r / (1.0 - r * r).sqrt()
}

/// By Fisher's transformation.
pub fn pearson_interval(r: f64, n: f64, confidence: Confidence) -> [f64; 2] {
    confidence.around(r.atanh(), 1.0 / (n - 3.0).sqrt(), &Normal::STANDARD).map(f64::tanh)
}

/// From the number of concordant pairs among `count` observations without ties.
pub fn kendall_p_value(concordant: usize, count: usize, alternative: Alternative) -> f64 {
    let mut probabilities = vec![1.0];
    for size in 2..=count {
        checkpoint();
        let window = |total: usize| {
            sum(&probabilities[(total + 1).saturating_sub(size)..probabilities.len().min(total + 1)]) / size as f64
        };
        probabilities = (0..probabilities.len() + size - 1).map(window).collect();
    }
    let observed = concordant.min(probabilities.len() - 1);
    alternative.choose(sum(&probabilities[..=observed]), sum(&probabilities[observed..]))
}

/// The standardised excess of concordant pairs, allowing for ties (Kendall 1970).
pub fn kendall_z(tau: f64, x: &[f64], y: &[f64], continuity: bool) -> f64 {
    let sums = |sizes: &[f64]| {
        let total = |factor: fn(f64) -> f64| sizes.iter().map(|&t| t * (t - 1.0) * factor(t)).sum::<f64>();
        [total(|_| 1.0), total(|t| t - 2.0), total(|t| 2.0 * t + 5.0)]
    };
    let ([pairs, triples, spread], a, b) = (sums(&[x.len() as f64]), sums(&tie_sizes(x)), sums(&tie_sizes(y)));
    let excess = tau * ((pairs - a[0]) * (pairs - b[0])).sqrt() / 2.0;
    let variance = (spread - a[2] - b[2]) / 18.0 + a[0] * b[0] / (2.0 * pairs) + a[1] * b[1] / (9.0 * triples);
    (excess - if continuity { sign(excess) } else { 0.0 }) / variance.sqrt()
}

/// The probabilities of each sum of squared rank differences, built up over the sets of ranks already used.
fn spearman_distribution(count: usize) -> Vec<f64> {
    let mut ways = vec![vec![0.0; count * (count * count - 1) / 3 + 1]; 1 << count];
    ways[0][0] = 1.0;
    for used in 1..ways.len() {
        let ((earlier, own), place) = (ways.split_at_mut(used), used.count_ones() as usize - 1);
        for rank in (0..count).filter(|rank| used >> rank & 1 == 1) {
            let sums = own[0].iter_mut().skip(rank.abs_diff(place).pow(2));
            sums.zip(&earlier[used ^ 1 << rank]).for_each(|(sum, ways)| *sum += ways / (place + 1) as f64);
        }
    }
    ways.pop().unwrap_or_default()
}

/// One tail of the sum of squared rank differences, split just below `s`: the Edgeworth series of AS 89.
fn spearman_tail(s: f64, n: f64, tail: Tail) -> f64 {
    let b = 1.0 / n;
    let x = (6.0 * (s - 1.0) * b / (n * n - 1.0) - 1.0) * (n - 1.0).sqrt();
    let y = x * x;
    let high = 0.0879 + 0.0151 * b - y * (0.0072 - 0.0831 * b + y * b * (0.0131 - 4.6e-4 * y));
    let series = 0.2274 + b * (0.2531 + 0.1745 * b) + y * (-0.0758 + b * (0.1033 + 0.3932 * b) - y * b * high);
    let correction = x * b * series * (-y / 2.0).exp();
    (Normal::STANDARD.cdf(x, tail) + if tail == Tail::Upper { correction } else { -correction }).clamp(0.0, 1.0)
}

/// From the sum of squared rank differences without ties: exact up to nine pairs, then by Best and Roberts (1975).
pub fn spearman_p_value(s: f64, count: usize, alternative: Alternative) -> f64 {
    let (s, n) = (s.round(), count as f64);
    if count <= 9 {
        let probabilities = spearman_distribution(count);
        let observed = (s as usize).min(probabilities.len() - 1);
        return alternative.choose(sum(&probabilities[observed..]), sum(&probabilities[..=observed]));
    }
    let at_least = if s <= 0.0 { 1.0 } else { spearman_tail(s, n, Tail::Upper) };
    let at_most = if s + 2.0 > n * (n * n - 1.0) / 3.0 { 1.0 } else { spearman_tail(s + 2.0, n, Tail::Lower) };
    alternative.choose(at_least, at_most)
}

/// The same by Student's t, which also serves when there are ties.
pub fn spearman_approximate_p_value(s: f64, n: f64, continuity: bool, alternative: Alternative) -> f64 {
    let rho = 1.0 - s / (n * (n * n - 1.0) / 6.0 + f64::from(continuity));
    alternative.p_value(StudentT { df: n - 2.0 }.split(pearson_t(rho, n)))
}
