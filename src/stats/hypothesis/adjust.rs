//! Adjusting p-values for the number of tests.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Adjustment {
    Holm,
    Hochberg,
    Hommel,
    Bonferroni,
    BenjaminiHochberg,
    BenjaminiYekutieli,
    None,
}

/// Hommel (1988), by the algorithm of Wright (1992). `sorted` has a value for each test.
fn hommel(sorted: &[f64]) -> Vec<f64> {
    let (n, mut adjusted) = (sorted.len(), sorted.to_vec());
    for size in 2..=n {
        let simes = sorted[n - size..]
            .iter()
            .zip(1_u32..)
            .map(|(p, rank)| size as f64 * p / f64::from(rank))
            .fold(1.0, f64::min);
        for (at, own) in adjusted.iter_mut().enumerate() {
            *own = own.max(if at >= n - size { simes } else { simes.min(size as f64 * sorted[at]) });
        }
    }
    adjusted
}

/// Missing values stay as they are. `tests` is at least the number of the others.
pub fn adjust(p: &[f64], method: Adjustment, tests: usize) -> Vec<f64> {
    let mut order: Vec<usize> = (0..p.len()).filter(|&at| !p[at].is_nan()).collect();
    order.sort_by(|&a, &b| p[a].total_cmp(&p[b]));
    let n = tests as f64;
    let harmonic =
        if method == Adjustment::BenjaminiYekutieli { (1..=tests).map(|k| 1.0 / k as f64).sum() } else { 1.0 };
    let multiplier = |rank: f64| match method {
        Adjustment::Holm | Adjustment::Hochberg => n + 1.0 - rank,
        Adjustment::Bonferroni => n,
        Adjustment::BenjaminiHochberg | Adjustment::BenjaminiYekutieli => harmonic * n / rank,
        Adjustment::Hommel | Adjustment::None => 1.0,
    };
    let mut sorted: Vec<f64> =
        order.iter().zip(1_u32..).map(|(&at, rank)| (multiplier(rank.into()) * p[at]).min(1.0)).collect();
    match method {
        Adjustment::None => return p.to_vec(),
        Adjustment::Holm => (1..sorted.len()).for_each(|at| sorted[at] = sorted[at].max(sorted[at - 1])),
        Adjustment::Hommel => {
            sorted.resize(tests, 1.0);
            sorted = hommel(&sorted);
        }
        _ => (1..sorted.len()).rev().for_each(|at| sorted[at - 1] = sorted[at - 1].min(sorted[at])),
    }
    let mut adjusted = p.to_vec();
    order.into_iter().zip(sorted).for_each(|(at, value)| adjusted[at] = value);
    adjusted
}
