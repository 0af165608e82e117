//! The method of Wan and Liang (1983): try every capacity, and every number of leading points.

use super::{Logistic, Series};
use crate::interrupt::checkpoint;
use crate::stats::moments::{co_deviation, mean};
use crate::stats::{StatsError, StatsResult};

#[derive(Clone, Debug)]
pub struct Candidate {
    pub curve: Logistic,
    /// How many of the first points fixed the curve.
    pub count: usize,
    /// Over all points.
    pub deviance: f64,
}

/// The values on the plateau: from the first, in the upper half of the range, that a later one does not exceed.
fn plateau(series: &Series) -> Option<Vec<f64>> {
    let mut values = series.values.clone();
    if values[0] > values[values.len() - 1] {
        values.reverse();
    }
    let half = series.largest() / 2.0;
    let start = (0..values.len())
        .find(|&at| values[at] >= half && values[at + 1..].iter().any(|&later| later <= values[at]))?;
    Some(values.split_off(start))
}

/// Every whole number across the plateau, or a grid. Without a plateau, from the largest value to twice that.
fn default_capacities(series: &Series) -> Vec<f64> {
    const GRID: u32 = 500;
    let range = |values: Vec<f64>| (values.iter().copied().fold(f64::MAX, f64::min), series.largest());
    let (least, most) = plateau(series).map_or((series.largest(), 2.0 * series.largest()), range);
    if series.values.iter().all(|value| *value == value.round()) && most - least <= 5000.0 {
        return (0..=(most - least) as u32).map(|step| least + f64::from(step)).collect();
    }
    // The grid keeps off the observations at its ends, and is finest just above the least.
    let reach = (most - least).max(1e-6 * most);
    (0..GRID).map(|step| least + reach * ((f64::from(step) + 0.5) / f64::from(GRID)).powi(2)).collect()
}

/// The height of a value on the scale that makes the curve a straight line.
pub fn linearised(capacity: f64, value: f64) -> f64 {
    ((capacity - value) / value).abs().ln()
}

fn candidate(series: &Series, mut capacity: f64, count: usize) -> Candidate {
    checkpoint();
    let values = &series.values[..count];
    while values.contains(&capacity) {
        capacity = (capacity + 0.5).max(capacity.next_up());
    }
    let x: Vec<f64> = series.times[..count].iter().map(|time| time - series.times[0]).collect();
    let heights: Vec<f64> = values.iter().map(|&value| linearised(capacity, value)).collect();
    let means = (mean(&x), mean(&heights));
    let slope = co_deviation(&x, &heights, means).value() / co_deviation(&x, &x, (means.0, means.0)).value();
    let curve = Logistic {
        polynomial: vec![means.1 - slope * means.0, slope],
        ..Logistic::new(series.times[0], capacity, 1.0, 0.0)
    };
    Candidate { deviance: series.deviance(&curve), curve, count }
}

pub struct Enumeration {
    /// For each capacity in turn, each count.
    pub candidates: Vec<Candidate>,
    pub best: Candidate,
}

/// The counts are from four to all, unless given.
pub fn enumerate(series: &Series, capacities: Option<&[f64]>, counts: Option<&[usize]>) -> StatsResult<Enumeration> {
    let rows = series.times.len();
    series.require(if counts.is_some() { 3 } else { 4 })?;
    let counts = counts.map_or_else(|| (4..=rows).collect(), <[usize]>::to_vec);
    if counts.is_empty() || counts.iter().any(|count| !(2..=rows).contains(count)) {
        return Err(StatsError::new(format!("'n' must be counts from 2 to the {rows} rows")));
    }
    series.require_positive(counts.iter().copied().max().unwrap_or(rows))?;
    let capacities = capacities.map_or_else(|| default_capacities(series), <[f64]>::to_vec);
    if capacities.is_empty() || !capacities.iter().all(|capacity| *capacity > 0.0 && capacity.is_finite()) {
        return Err(StatsError::new("'K' must be positive numbers"));
    } else if capacities.len() as f64 * counts.len() as f64 * rows as f64 > 1e9 {
        return Err(StatsError::new("there are too many candidates to enumerate")
            .hint("give fewer values of `K` or `n`, or use method \"least-squares\""));
    }
    let candidates: Vec<Candidate> = capacities
        .iter()
        .flat_map(|&capacity| counts.iter().map(move |&count| candidate(series, capacity, count)))
        .collect();
    let best = candidates
        .iter()
        .filter(|own| own.deviance.is_finite())
        .min_by(|a, b| a.deviance.total_cmp(&b.deviance))
        .cloned();
    Ok(Enumeration {
        best: best.ok_or_else(|| {
            StatsError::new("repeated times: the first 'n' rows are all at one time").hint("raise `n`")
        })?,
        candidates,
    })
}
