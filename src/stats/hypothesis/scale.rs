//! Tests that samples have the same spread.

use super::means::PooledVariance;
use super::ranks::score_statistic;
use super::{Alternative, ChiSquaredStatistic, tie_sizes};
use crate::interrupt::checkpoint;
use crate::stats::distributions::standard_normal_quantile;
use crate::stats::moments::{Moments, sum};
use crate::stats::quantile::{median, ranks};

/// Bartlett (1937).
pub fn bartlett(groups: &[Moments]) -> ChiSquaredStatistic {
    let (pooled, df) = (PooledVariance::of(groups), groups.len() - 1);
    let own_df = |group: &Moments| group.count as f64 - 1.0;
    let excess =
        pooled.df * pooled.variance.ln() - groups.iter().map(|group| own_df(group) * group.variance.ln()).sum::<f64>();
    let correction =
        (groups.iter().map(|group| 1.0 / own_df(group)).sum::<f64>() - 1.0 / pooled.df) / (3.0 * df as f64);
    ChiSquaredStatistic { value: excess / (1.0 + correction), df }
}

/// Normal scores of the distances from each group's median (Conover, Johnson and Johnson 1981).
pub fn fligner_killeen(groups: &[Vec<f64>]) -> ChiSquaredStatistic {
    let distances = |group: &Vec<f64>| {
        let centre = median(group);
        group.iter().map(|x| (x - centre).abs()).collect::<Vec<_>>()
    };
    let ranks = ranks(&groups.iter().flat_map(distances).collect::<Vec<_>>());
    let score = |rank: &f64| standard_normal_quantile((1.0 + rank / (ranks.len() as f64 + 1.0)) / 2.0);
    score_statistic(&ranks.iter().map(score).collect::<Vec<_>>(), groups)
}

/// The standardised statistic of Mood (1954), with Mielke's (1967) scores for ties and R's variance for them.
pub fn mood(x: &[f64], y: &[f64]) -> f64 {
    let pooled = [x, y].concat();
    let (m, n, total) = (x.len() as f64, y.len() as f64, pooled.len() as f64);
    let ranks = ranks(&pooled);
    // A tied value gets the mean of the scores of the ranks that it shares.
    let mut sharing = vec![0.0_f64; 2 * pooled.len() + 1];
    ranks.iter().for_each(|rank| sharing[(2.0 * rank) as usize] += 1.0);
    let score =
        |rank: &f64| (rank - (total + 1.0) / 2.0).powi(2) + (sharing[(2.0 * rank) as usize].powi(2) - 1.0) / 12.0;
    let ties: f64 =
        tie_sizes(&pooled).iter().map(|t| t * (t * t - 1.0) * (t * t - 4.0 + 15.0 * (total - t).powi(2))).sum();
    let variance = m * n / 180.0 * ((total + 1.0) * (total * total - 4.0) - ties / (total * (total - 1.0)));
    (ranks[..x.len()].iter().map(score).sum::<f64>() - m * (total * total - 1.0) / 12.0) / variance.sqrt()
}

/// Ansari and Bradley (1960): ranks counted inwards from both ends.
pub struct AnsariBradley {
    scores: Vec<f64>,
    first_count: usize,
    pub has_ties: bool,
}

impl AnsariBradley {
    pub fn new(x: &[f64], y: &[f64]) -> AnsariBradley {
        let pooled = [x, y].concat();
        let scores = ranks(&pooled).iter().map(|&rank| rank.min(pooled.len() as f64 + 1.0 - rank)).collect();
        AnsariBradley { scores, first_count: x.len(), has_ties: !tie_sizes(&pooled).is_empty() }
    }

    pub fn statistic(&self) -> f64 {
        sum(&self.scores[..self.first_count])
    }

    /// There must be no ties.
    pub fn exact_p_value(&self, alternative: Alternative) -> f64 {
        let mut ways = vec![vec![0.0; sum(&self.scores) as usize + 1]; self.first_count + 1];
        ways[0][0] = 1.0;
        for &score in &self.scores {
            checkpoint();
            for taken in (1..=self.first_count).rev() {
                let (fewer, own) = ways.split_at_mut(taken);
                own[0].iter_mut().skip(score as usize).zip(&fewer[taken - 1]).for_each(|(sum, ways)| *sum += ways);
            }
        }
        let (ways, observed) = (&ways[self.first_count], self.statistic() as usize);
        alternative.reversed().choose(sum(&ways[..=observed]) / sum(ways), sum(&ways[observed..]) / sum(ways))
    }

    pub fn approximate_p_value(&self, alternative: Alternative) -> f64 {
        let (m, total) = (self.first_count as f64, self.scores.len() as f64);
        let untied_mean = if self.scores.len().is_multiple_of(2) {
            (total + 2.0) / 4.0
        } else {
            (total + 1.0).powi(2) / (4.0 * total)
        };
        let squares = self.scores.iter().map(|score| score * score).sum::<f64>() - total * untied_mean * untied_mean;
        let variance = m * (total - m) * squares / (total * (total - 1.0));
        alternative.reversed().normal_p_value((self.statistic() - m * untied_mean) / variance.sqrt())
    }
}
