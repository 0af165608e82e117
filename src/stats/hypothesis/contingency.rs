//! Two-way tables of counts, and their chi-squared tests.

use super::{ChiSquaredStatistic, Confidence, sign};
use crate::interrupt::checkpoint;
use crate::stats::distributions::Normal;
use crate::stats::moments::Sum;
use crate::stats::random::{Generator, TableSampler};
use nalgebra::{DMatrix, DVector};

/// Pearson's statistic, with each difference lessened by `correction`.
pub fn pearson(observed: &[f64], expected: &[f64], correction: f64) -> f64 {
    Sum::of_pairs(observed, expected, |observed, expected| {
        ((observed - expected).abs() - correction).powi(2) / expected
    })
    .value()
}

/// The share of simulated statistics that reach the observed one, which counts as one of them.
pub fn simulated_p_value(observed: f64, replicates: usize, mut simulate: impl FnMut() -> f64) -> f64 {
    let threshold = observed * (1.0 - 64.0 * f64::EPSILON);
    (1 + (0..replicates).inspect(|_| checkpoint()).filter(|_| simulate() >= threshold).count()) as f64
        / (replicates + 1) as f64
}

#[derive(Clone, Debug)]
pub struct Table {
    /// Column by column.
    pub cells: Vec<f64>,
    pub rows: Vec<f64>,
    pub columns: Vec<f64>,
    pub total: f64,
}

impl Table {
    pub fn new(cells: &[f64], height: usize) -> Table {
        let columns: Vec<f64> = cells.chunks(height.max(1)).map(|column| column.iter().sum()).collect();
        let rows = (0..height).map(|row| cells.iter().skip(row).step_by(height).sum()).collect();
        Table { cells: cells.to_vec(), rows, total: columns.iter().sum(), columns }
    }

    pub fn without_empty_lines(&self) -> Table {
        let kept: Vec<f64> =
            self.cells.iter().zip(self.expected()).filter(|cell| cell.1 > 0.0).map(|cell| *cell.0).collect();
        Table::new(&kept, self.rows.iter().filter(|&&total| total > 0.0).count())
    }

    pub fn is_two_by_two(&self) -> bool {
        self.rows.len() == 2 && self.columns.len() == 2
    }

    pub fn df(&self) -> usize {
        self.rows.len().saturating_sub(1) * self.columns.len().saturating_sub(1)
    }

    fn by_margins(&self, cell: impl Fn(f64, f64) -> f64) -> Vec<f64> {
        self.columns
            .iter()
            .flat_map(|&column| self.rows.iter().map(move |&row| (row, column)))
            .map(|(row, column)| cell(row, column))
            .collect()
    }

    /// The counts that independence leads one to expect.
    pub fn expected(&self) -> Vec<f64> {
        self.by_margins(|row, column| row * column / self.total)
    }

    /// The variance of each count less its expected value (Haberman 1973).
    pub fn residual_variances(&self) -> Vec<f64> {
        self.by_margins(|row, column| row * column * (self.total - row) * (self.total - column) / self.total.powi(3))
    }

    pub fn sampler(&self) -> TableSampler {
        let whole = |margin: &[f64]| margin.iter().map(|&count| count as usize).collect();
        TableSampler::new(whole(&self.rows), whole(&self.columns))
    }

    /// The p-value of Pearson's statistic among random tables with these margins, which must be whole numbers.
    pub fn simulate_pearson(&self, replicates: usize, generator: &mut Generator) -> f64 {
        let (sampler, expected) = (self.sampler(), self.expected());
        simulated_p_value(pearson(&self.cells, &expected, 0.0), replicates, || {
            pearson(&sampler.draw(generator).iter().map(|&count| count as f64).collect::<Vec<_>>(), &expected, 0.0)
        })
    }

    /// The test of symmetry in a square table (McNemar 1947, Bowker 1948).
    pub fn symmetry(&self, correction: f64) -> ChiSquaredStatistic {
        let order = self.rows.len();
        let term = |(i, j): (usize, usize)| {
            let (above, below) = (self.cells[i + j * order], self.cells[j + i * order]);
            ((above - below).abs() - correction).powi(2) / (above + below)
        };
        ChiSquaredStatistic {
            value: (0..order).flat_map(|j| (0..j).map(move |i| (i, j))).map(term).sum(),
            df: order * (order - 1) / 2,
        }
    }
}

/// The test of a common odds ratio in 2 by 2 strata (Mantel and Haenszel 1959).
pub struct MantelHaenszel {
    /// The signed root of the statistic.
    pub z: f64,
    pub corrected: bool,
    pub odds_ratio: f64,
    pub interval: [f64; 2],
}

pub fn mantel_haenszel(strata: &[Table], correct: bool, confidence: Confidence) -> MantelHaenszel {
    let total = |term: &dyn Fn(&Table) -> f64| strata.iter().map(term).sum::<f64>();
    let excess = total(&|table| table.cells[0] - table.expected()[0]);
    let variance = total(&|table| table.residual_variances()[0] * table.total / (table.total - 1.0));
    let corrected = correct && excess.abs() >= 0.5;
    let product = |table: &Table, at: usize| table.cells[at] * table.cells[3 - at] / table.total;
    let share = |table: &Table, at: usize| (table.cells[at] + table.cells[3 - at]) / table.total;
    let diagonals = [0, 1].map(|at| total(&|table| product(table, at)));
    // Robins, Breslow and Greenland (1986).
    let part = |(i, j): (usize, usize)| {
        total(&|table| share(table, i) * product(table, j)) / (2.0 * diagonals[i] * diagonals[j])
    };
    let log_variance: f64 = [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().map(part).sum();
    let odds_ratio = diagonals[0] / diagonals[1];
    MantelHaenszel {
        z: (excess - if corrected { 0.5 * sign(excess) } else { 0.0 }) / variance.sqrt(),
        corrected,
        odds_ratio,
        interval: confidence.around(odds_ratio.ln(), log_variance.sqrt(), &Normal::STANDARD).map(f64::exp),
    }
}

/// The test of general association in strata of any size (Landis, Heyman and Koch 1978). `None` if it is singular.
pub fn general_association(strata: &[Table]) -> Option<ChiSquaredStatistic> {
    let (height, df) = strata.first().map(|table| (table.rows.len(), table.df()))?;
    let (mut excess, mut covariance) = (DVector::zeros(df), DMatrix::zeros(df, df));
    for table in strata {
        let (n, expected) = (table.total, table.expected());
        let spread = |margin: &[f64]| {
            DMatrix::from_fn(margin.len() - 1, margin.len() - 1, |i, j| margin[i] * (f64::from(i == j) * n - margin[j]))
        };
        let cell = |at: usize| at % (height - 1) + at / (height - 1) * height;
        excess += DVector::from_fn(df, |at, _| table.cells[cell(at)] - expected[cell(at)]);
        covariance += spread(&table.columns).kronecker(&spread(&table.rows)) / (n * n * (n - 1.0));
    }
    Some(ChiSquaredStatistic { value: covariance.cholesky()?.solve(&excess).dot(&excess), df })
}
