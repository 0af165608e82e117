//! Local polynomial regression on one predictor (Cleveland and Grosse 1991).
//!
//! The polynomial is fitted only at the cuts of a k-d tree, and cubics join the values and slopes found there.

use super::linear_algebra::Matrix;
use super::linear_algebra::svd::svd;
use super::quantile::{median, sorted};
use super::{StatsError, StatsResult};
use crate::interrupt::checkpoint;

#[derive(Clone, Copy, Debug)]
pub struct Smoother<'a> {
    pub x: &'a [f64],
    pub weights: &'a [f64],
    /// The share of the points that each local fit uses.
    pub span: f64,
    pub degree: usize,
    /// Whether to fit at every point, and not just at the cuts.
    pub direct: bool,
}

/// What each observation contributes to the value and to the slope at a place.
struct Local {
    place: f64,
    value: Vec<f64>,
    slope: Vec<f64>,
}

/// Adds the cuts that halve the sorted `x`, between the `ends`, until no cell has more than `most` points.
fn cut(x: &[f64], ends: [f64; 2], most: usize, cuts: &mut Vec<f64>) {
    if x.len() <= most.max(1) {
        return;
    }
    // Equal values stay together: the cut moves to the nearest place where they change.
    let middle = (x.len() - 1) / 2;
    let nearby = (0..).flat_map(|step| [middle.wrapping_sub(step), middle + step + 1]);
    let last = nearby.take_while(|&at| at < x.len() - 1).find(|&at| x[at] != x[at + 1]).unwrap_or(middle);
    let place = x[last];
    if ends[0] < place && place < ends[1] {
        cut(&x[..=last], [ends[0], place], most, cuts);
        cuts.push(place);
        cut(&x[last + 1..], [place, ends[1]], most, cuts);
    }
}

impl Smoother<'_> {
    fn local(&self, place: f64) -> StatsResult<Local> {
        checkpoint();
        let count = self.x.len();
        let distances = sorted(&self.x.iter().map(|x| (x - place).abs()).collect::<Vec<_>>());
        let neighbours = ((count as f64 * self.span + 1e-5) as usize).min(count);
        let reach = distances.get(neighbours.wrapping_sub(1)).map_or(0.0, |far| far * self.span.max(1.0).sqrt());
        if reach <= 0.0 || neighbours <= self.degree {
            return Err(StatsError::new("span is too small").hint("give a larger span"));
        }
        let root = |(x, w): (&f64, &f64)| (w * (1.0 - ((x - place) / reach).abs().powi(3)).max(0.0).powi(3)).sqrt();
        let roots: Vec<f64> = self.x.iter().zip(self.weights).map(root).collect();
        let power = |i: usize, j: usize| roots[i] * ((self.x[i] - place) / reach).powi(j as i32);
        let parts = svd(&Matrix::from_fn(count, self.degree + 1, power));
        let kept = parts.values.iter().take_while(|&&value| value > 1e-13 * parts.values[0]).count();
        let row = |j: usize, scale: f64| {
            let share = |i: usize| (0..kept).map(|k| parts.v[(j, k)] * parts.u[(i, k)] / parts.values[k]).sum::<f64>();
            (0..count).map(|i| if j <= self.degree { share(i) * scale * roots[i] } else { 0.0 }).collect()
        };
        Ok(Local { place, value: row(0, 1.0), slope: row(1, reach.recip()) })
    }

    /// Calls `visit` with each observation's weight in the fit at each of the places, or with `None` outside the data.
    pub fn for_each_row(&self, places: &[f64], mut visit: impl FnMut(Option<&[f64]>)) -> StatsResult<()> {
        if self.direct {
            for &place in places {
                checkpoint();
                visit(place.is_finite().then(|| self.local(place)).transpose()?.as_ref().map(|own| &own.value[..]));
            }
            return Ok(());
        }
        let x = sorted(self.x);
        let [low, .., high] = x[..] else { return Err(StatsError::new("invalid 'x'")) };
        let ends = [low - 0.005 * (high - low), high + 0.005 * (high - low)];
        let mut cuts = vec![ends[0]];
        cut(&x, ends, (x.len() as f64 * self.span * 0.2) as usize, &mut cuts);
        let fits = cuts.into_iter().chain([ends[1]]).map(|place| self.local(place)).collect::<StatsResult<Vec<_>>>()?;
        for &place in places {
            let row = (low..=high).contains(&place).then(|| {
                let after = fits.partition_point(|fit| fit.place < place).clamp(1, fits.len() - 1);
                let (a, b) = (&fits[after - 1], &fits[after]);
                let (width, u) = (b.place - a.place, (place - a.place) / (b.place - a.place));
                let (onward, bend) = (u * u * (3.0 - 2.0 * u), width * u * (1.0 - u));
                let blend = |i: usize| {
                    (1.0 - onward) * a.value[i] + onward * b.value[i] + bend * ((1.0 - u) * a.slope[i] - u * b.slope[i])
                };
                (0..x.len()).map(blend).collect::<Vec<_>>()
            });
            visit(row.as_deref());
        }
        Ok(())
    }

    /// The curve through `y` at the places, with `outside` beyond the data.
    pub fn values(&self, y: &[f64], places: &[f64], outside: f64) -> StatsResult<Vec<f64>> {
        let mut values = Vec::with_capacity(places.len());
        self.for_each_row(places, |row| values.push(row.map_or(outside, |row| dot(row, y))))?;
        Ok(values)
    }

    /// Weights that discount outliers, after `rounds` refits with Tukey's biweight.
    pub fn robustness(&self, y: &[f64], rounds: usize) -> StatsResult<Vec<f64>> {
        (0..rounds).try_fold(vec![1.0; y.len()], |robustness, _| {
            let weights: Vec<f64> = robustness.iter().zip(self.weights).map(|(a, b)| a * b).collect();
            let fitted = Smoother { weights: &weights, ..*self }.values(y, self.x, f64::NAN)?;
            let errors: Vec<f64> = y.iter().zip(fitted).map(|(y, fitted)| (y - fitted).abs()).collect();
            let limit = (6.0 * median(&errors)).max(f64::MIN_POSITIVE);
            Ok(errors.iter().map(|error| (1.0 - (error / limit).powi(2)).max(0.0).powi(2)).collect())
        })
    }

    /// The traces of L and of L'L, where L takes the responses to the fitted values.
    pub fn traces(&self) -> StatsResult<[f64; 2]> {
        let (mut traces, mut at) = ([0.0; 2], 0..);
        self.for_each_row(self.x, |row| {
            if let Some((row, at)) = row.zip(at.next()) {
                traces = [traces[0] + row[at], traces[1] + dot(row, row)];
            }
        })?;
        Ok(traces)
    }
}

fn dot(x: &[f64], y: &[f64]) -> f64 {
    x.iter().zip(y).map(|(x, y)| x * y).sum()
}
