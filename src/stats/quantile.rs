//! Order statistics and ranks. The data must have no NaN.

use crate::interrupt::checkpoint;

/// Fewer values than this are not worth a second thread.
const FEW: usize = 100_000;

/// The most values that are sorted without a look at Ctrl-C.
const MANY: usize = 2_000_000;

pub fn sort(x: &mut [f64]) {
    if x.len() <= FEW {
        return x.sort_unstable_by(f64::total_cmp);
    }
    // With the other bits of each negative number inverted, the numbers sort as integers do, which is quicker.
    let flip = |x: &mut f64| *x = f64::from_bits(x.to_bits() ^ ((x.to_bits() as i64 >> 63) as u64 >> 1));
    x.iter_mut().for_each(flip);
    sort_bits(x, (x.len() / rayon::current_num_threads()).clamp(FEW, MANY));
    x.iter_mut().for_each(flip);
}

/// Halves `x` about its median until the parts are no longer than `piece`, and sorts those in parallel.
fn sort_bits(x: &mut [f64], piece: usize) {
    checkpoint();
    let key = |x: &f64| x.to_bits() as i64;
    if x.len() <= piece {
        return x.sort_unstable_by_key(key);
    }
    let (lower, _, upper) = x.select_nth_unstable_by_key(x.len() / 2, key);
    rayon::join(|| sort_bits(lower, piece), || sort_bits(upper, piece));
}

pub fn sorted(x: &[f64]) -> Vec<f64> {
    let mut x = x.to_vec();
    sort(&mut x);
    x
}

/// NaN for no values.
pub fn median(x: &[f64]) -> f64 {
    if x.is_empty() {
        return f64::NAN;
    }
    let mut copy = x.to_vec();
    let (lower, middle, _) = copy.select_nth_unstable_by(x.len() / 2, f64::total_cmp);
    if x.len() % 2 == 1 { *middle } else { lower.iter().copied().fold(f64::NEG_INFINITY, f64::max).midpoint(*middle) }
}

/// The quantile of sorted data under one of the nine definitions of Hyndman and Fan (1996); 7 is the usual one.
pub fn quantile(sorted: &[f64], p: f64, definition: u8) -> f64 {
    const FUZZ: f64 = 4.0 * f64::EPSILON;
    let n = sorted.len() as f64;
    if sorted.is_empty() || p.is_nan() {
        return f64::NAN;
    }
    let continuous = |a: f64, b: f64| a + p * (n + 1.0 - a - b);
    let position = match definition {
        1 | 2 => n * p,
        3 => n * p - 0.5,
        4 => continuous(0.0, 1.0),
        5 => continuous(0.5, 0.5),
        6 => continuous(0.0, 0.0),
        8 => continuous(1.0 / 3.0, 1.0 / 3.0),
        9 => continuous(3.0 / 8.0, 3.0 / 8.0),
        _ => 1.0 + (n - 1.0) * p,
    };
    let below = (position + if definition == 7 { 0.0 } else { FUZZ * position.max(1.0) }).floor();
    let beyond = position > below;
    let weight = match definition {
        1 => f64::from(beyond),
        2 => (f64::from(beyond) + 1.0) / 2.0,
        3 => f64::from(position != below || below % 2.0 == 1.0),
        _ if (position - below).abs() < FUZZ && definition != 7 => 0.0,
        _ => position - below,
    };
    let order_statistic = |rank: f64| sorted[rank.clamp(1.0, n) as usize - 1];
    let (low, high) = (order_statistic(below), order_statistic(below + 1.0));
    match weight {
        1.0 => high,
        _ if weight <= 0.0 || low == high => low,
        _ => (1.0 - weight) * low + weight * high,
    }
}

/// Tukey's extremes, hinges and median of sorted data, of which there must be some.
pub fn five_numbers(sorted: &[f64]) -> [f64; 5] {
    let n = sorted.len() as f64;
    let hinge = ((n + 3.0) / 2.0).floor() / 2.0;
    [1.0, hinge, (n + 1.0) / 2.0, n + 1.0 - hinge, n]
        .map(|depth| 0.5 * (sorted[depth.floor() as usize - 1] + sorted[depth.ceil() as usize - 1]))
}

/// Ranks from 1, with tied values sharing the mean of theirs.
pub fn ranks(x: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..x.len()).collect();
    order.sort_unstable_by(|&a, &b| {
        checkpoint();
        x[a].total_cmp(&x[b])
    });
    let mut ranks = vec![0.0; x.len()];
    let mut before = 0;
    for tied in order.chunk_by(|&a, &b| x[a] == x[b]) {
        tied.iter().for_each(|&at| ranks[at] = before as f64 + (tied.len() + 1) as f64 / 2.0);
        before += tied.len();
    }
    ranks
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_long_sort_agrees_with_a_short_one() {
        let mut x: Vec<f64> = (0..250_000).map(|at| (f64::from(at % 70_001) * 0.37).tan()).collect();
        x.extend([f64::INFINITY, -0.0, f64::NEG_INFINITY, 5e-324]);
        let long = super::sorted(&x);
        x.sort_by(f64::total_cmp);
        assert!(long.iter().map(|x| x.to_bits()).eq(x.iter().map(|x| x.to_bits())));
    }
}
