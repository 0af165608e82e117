//! Rank tests for several groups, and for treatments within blocks.

use super::{ChiSquaredStatistic, FStatistic, tie_correction};
use crate::stats::distributions::FisherF;
use crate::stats::moments::{Moments, mean};
use crate::stats::quantile::ranks;
use crate::stats::rounding::signif;

/// The spread of the groups' mean scores, over the variance of all scores. `scores` runs through the groups in order.
pub(super) fn score_statistic(mut scores: &[f64], groups: &[Vec<f64>]) -> ChiSquaredStatistic {
    let all = Moments::of(scores);
    let mut between = 0.0;
    for group in groups {
        let (own, rest) = scores.split_at(group.len());
        between += own.len() as f64 * (mean(own) - all.mean).powi(2);
        scores = rest;
    }
    ChiSquaredStatistic { value: between / all.variance, df: groups.len() - 1 }
}

/// Kruskal and Wallis (1952), corrected for ties. No group is empty.
pub fn kruskal_wallis(groups: &[Vec<f64>]) -> ChiSquaredStatistic {
    let pooled = groups.concat();
    let (statistic, cube) =
        (score_statistic(&ranks(&pooled), groups), (pooled.len() as f64).powi(3) - pooled.len() as f64);
    // As in R, the correction also counts values that agree to 15 digits as tied.
    let near_ties = tie_correction(&pooled.iter().map(|&x| signif(x, 15)).collect::<Vec<_>>());
    ChiSquaredStatistic {
        value: statistic.value * ((cube - tie_correction(&pooled)) / (cube - near_ties)),
        ..statistic
    }
}

/// Each block's ranks, less their mean.
fn centred_ranks(blocks: &[Vec<f64>]) -> Vec<Vec<f64>> {
    blocks
        .iter()
        .map(|block| ranks(block).iter().map(|rank| rank - (block.len() as f64 + 1.0) / 2.0).collect())
        .collect()
}

fn squared_totals(scores: &[Vec<f64>], treatments: usize) -> f64 {
    (0..treatments).map(|at| scores.iter().map(|block| block[at]).sum::<f64>().powi(2)).sum()
}

/// Friedman (1937). Each block has a value for each of the treatments.
pub fn friedman(blocks: &[Vec<f64>], treatments: usize) -> ChiSquaredStatistic {
    let (n, k) = (blocks.len() as f64, treatments as f64);
    let ties: f64 = blocks.iter().map(|block| tie_correction(block)).sum();
    let value = 12.0 * squared_totals(&centred_ranks(blocks), treatments) / (n * k * (k + 1.0) - ties / (k - 1.0));
    ChiSquaredStatistic { value, df: treatments.saturating_sub(1) }
}

/// Quade (1979): Friedman's ranks, weighted by the rank of each block's range.
pub fn quade(blocks: &[Vec<f64>], treatments: usize) -> FStatistic {
    let range = |block: &Vec<f64>| {
        block.iter().copied().fold(f64::MIN, f64::max) - block.iter().copied().fold(f64::MAX, f64::min)
    };
    let weights = ranks(&blocks.iter().map(range).collect::<Vec<_>>());
    let mut scores = centred_ranks(blocks);
    scores.iter_mut().zip(weights).for_each(|(block, weight)| block.iter_mut().for_each(|score| *score *= weight));
    let (n, df1) = (blocks.len() as f64, treatments as f64 - 1.0);
    let (total, between) =
        (scores.iter().flatten().map(|score| score * score).sum::<f64>(), squared_totals(&scores, treatments) / n);
    FStatistic { value: (n - 1.0) * between / (total - between), null: FisherF { df1, df2: (n - 1.0) * df1 } }
}
