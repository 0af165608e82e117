//! Random two-way tables with given margins (Patefield 1981, AS 159).

use super::Generator;
use crate::interrupt::checkpoint;
use crate::stats::special::ln_gamma;

pub struct TableSampler {
    rows: Vec<usize>,
    columns: Vec<usize>,
    ln_factorials: Vec<f64>,
}

impl TableSampler {
    /// The two margins have the same total.
    pub fn new(rows: Vec<usize>, columns: Vec<usize>) -> TableSampler {
        let total: usize = rows.iter().sum();
        TableSampler { rows, columns, ln_factorials: (0..=total).map(|n| ln_gamma(n as f64 + 1.0)).collect() }
    }

    pub fn ln_factorial(&self, count: usize) -> f64 {
        self.ln_factorials[count]
    }

    /// One cell, given what is left of its row, its column and the table: inversion outwards from the mean.
    fn cell(&self, row: usize, column: usize, total: usize, generator: &mut Generator) -> usize {
        let start = (row as f64 * (column as f64 / total as f64) + 0.5) as usize;
        let f = &self.ln_factorials;
        let opposite = |count: usize| total + count - row - column;
        let margins = f[row] + f[total - row] + f[column] + f[total - column] - f[total];
        let first = (margins - f[start] - f[row - start] - f[column - start] - f[opposite(start)]).exp();
        let mut u = generator.uniform();
        while first < u {
            let (mut high, mut low, mut high_term, mut low_term, mut sum) = (start, start, first, first, first);
            while high < row.min(column) || low > 0 && opposite(low) > 0 {
                if high < row.min(column) {
                    high_term *= ((column - high) * (row - high)) as f64 / ((high + 1) * opposite(high + 1)) as f64;
                    high += 1;
                    sum += high_term;
                    if sum >= u {
                        return high;
                    }
                }
                if low > 0 && opposite(low) > 0 {
                    low_term *= (low * opposite(low)) as f64 / ((column - low + 1) * (row - low + 1)) as f64;
                    low -= 1;
                    sum += low_term;
                    if sum >= u {
                        return low;
                    }
                }
            }
            u = sum * generator.uniform();
        }
        start
    }

    /// A table, column by column.
    pub fn draw(&self, generator: &mut Generator) -> Vec<usize> {
        checkpoint();
        let height = self.rows.len();
        let mut table = vec![0; height * self.columns.len()];
        let mut columns = self.columns.clone();
        for (i, &row_total) in self.rows.iter().enumerate() {
            let (mut row, mut total) = (row_total, columns.iter().sum::<usize>());
            for (j, column) in columns.iter_mut().enumerate() {
                let count = match total {
                    _ if i + 1 == height => *column,
                    _ if j + 1 == self.columns.len() => row,
                    0 => 0,
                    _ => self.cell(row, *column, total, generator),
                };
                table[i + j * height] = count;
                (row, total, *column) = (row - count, total - *column, *column - count);
            }
        }
        table
    }
}
