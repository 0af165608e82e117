//! Fits that rest on medians (Tukey 1977).

use super::linear_algebra::Matrix;
use super::quantile::{median, sorted};
use crate::interrupt::checkpoint;

/// The intercept and slope of the line through the medians of the outer thirds, with `rounds` corrections of the slope.
pub fn median_line(x: &[f64], y: &[f64], rounds: usize) -> [f64; 2] {
    let order = sorted(x);
    let bound = |place: f64| (order[place.floor() as usize] + order[place.ceil() as usize]) / 2.0;
    let last = (x.len() - 1) as f64;
    let (low, high) = (bound(last / 3.0), bound(2.0 * last / 3.0));
    let middle = |values: &[f64], inside: &dyn Fn(f64) -> bool| {
        median(&values.iter().zip(x).filter(|pair| inside(*pair.1)).map(|pair| *pair.0).collect::<Vec<_>>())
    };
    let rise = |values: &[f64]| middle(values, &|x| x >= high) - middle(values, &|x| x <= low);
    let residuals = |slope: f64| x.iter().zip(y).map(|(x, y)| y - slope * x).collect::<Vec<_>>();
    let slope = (0..rounds).fold(0.0, |slope, _| slope + rise(&residuals(slope)) / rise(x));
    [median(&residuals(slope)), slope]
}

/// What a running median does where its window would pass the end of the data.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ends {
    /// Narrower windows, and Tukey's rule for the very end.
    Median,
    Keep,
    Constant,
}

/// The median of each value and its `reach` neighbours on either side. The window must fit in `x`.
pub fn running_median(x: &[f64], reach: usize, ends: Ends) -> Vec<f64> {
    let mut smooth = x.to_vec();
    for (window, middle) in x.windows(2 * reach + 1).zip(smooth.iter_mut().skip(reach)) {
        checkpoint();
        *middle = median(window);
    }
    let mut inner = smooth.clone();
    for _ in 0..2 {
        match ends {
            Ends::Median if reach > 0 => {
                (1..reach).for_each(|at| smooth[at] = median(&inner[..=2 * at]));
                smooth[0] = median(&[inner[0], smooth[1], 3.0 * smooth[1] - 2.0 * smooth[2]]);
            }
            Ends::Constant if reach > 0 => smooth[..reach].fill(inner[reach]),
            _ => {}
        }
        smooth.reverse();
        inner.reverse();
    }
    smooth
}

/// A table as an overall value, row and column effects, and residuals.
pub struct Polish {
    pub overall: f64,
    pub rows: Vec<f64>,
    pub columns: Vec<f64>,
    pub residuals: Matrix,
}

fn present_median<'a>(values: impl IntoIterator<Item = &'a f64>) -> f64 {
    median(&values.into_iter().copied().filter(|x| !x.is_nan()).collect::<Vec<_>>())
}

/// Takes the median out of the effects, and returns it.
fn recentre(effects: &mut [f64]) -> f64 {
    let centre = present_median(&*effects);
    effects.iter_mut().for_each(|effect| *effect -= centre);
    centre
}

impl Polish {
    pub fn new(table: Matrix) -> Polish {
        Polish { overall: 0.0, rows: vec![0.0; table.nrows()], columns: vec![0.0; table.ncols()], residuals: table }
    }

    /// Sweeps the medians out of the rows and then the columns, and returns the sum of the absolute residuals.
    pub fn sweep(&mut self) -> f64 {
        for (mut row, effect) in self.residuals.row_iter_mut().zip(&mut self.rows) {
            let centre = present_median(row.iter());
            row.add_scalar_mut(-centre);
            *effect += centre;
        }
        self.overall += recentre(&mut self.columns);
        for (mut column, effect) in self.residuals.column_iter_mut().zip(&mut self.columns) {
            let centre = present_median(column.iter());
            column.add_scalar_mut(-centre);
            *effect += centre;
        }
        self.overall += recentre(&mut self.rows);
        self.residuals.iter().filter(|x| !x.is_nan()).map(|x| x.abs()).sum()
    }
}
