//! Distances between the rows of a table.

use crate::interrupt::checkpoint;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Metric {
    Euclidean,
    Maximum,
    Manhattan,
    Canberra,
    Binary,
    Minkowski,
}

/// The lower triangle of a symmetric matrix, by columns and without its diagonal.
#[derive(Clone)]
pub struct Distances {
    pub size: usize,
    pub values: Vec<f64>,
}

impl Distances {
    pub fn from_fn(size: usize, mut between: impl FnMut(usize, usize) -> f64) -> Distances {
        let mut values = Vec::with_capacity(size * size.saturating_sub(1) / 2);
        for a in 0..size {
            checkpoint();
            values.extend((a + 1..size).map(|b| between(a, b)));
        }
        Distances { size, values }
    }

    /// Where the distance between two different objects is stored.
    pub fn position(&self, a: usize, b: usize) -> usize {
        let (low, high) = (a.min(b), a.max(b));
        low * self.size - low * (low + 1) / 2 + high - low - 1
    }

    pub fn between(&self, a: usize, b: usize) -> f64 {
        if a == b { 0.0 } else { self.values[self.position(a, b)] }
    }
}

impl Metric {
    /// Pairs with a missing value are left out, and a sum is scaled up to make good for them. `None` if none is left.
    pub fn between(self, x: &[f64], y: &[f64], power: f64) -> Option<f64> {
        let (mut total, mut used, mut present) = (0.0, 0.0, 0.0);
        for (&x, &y) in x.iter().zip(y) {
            let gap = (x - y).abs();
            let term = match self {
                _ if gap.is_nan() => continue,
                Metric::Canberra if x == 0.0 && y == 0.0 => continue,
                Metric::Euclidean => gap * gap,
                Metric::Maximum | Metric::Manhattan => gap,
                Metric::Canberra => gap / (x.abs() + y.abs()),
                Metric::Binary => f64::from((x == 0.0) != (y == 0.0)),
                Metric::Minkowski => gap.powf(power),
            };
            total = if self == Metric::Maximum { term.max(total) } else { total + term };
            used += 1.0;
            present += f64::from(x != 0.0 || y != 0.0);
        }
        let whole = total / (used / x.len() as f64);
        (used > 0.0).then(|| match self {
            Metric::Euclidean => whole.sqrt(),
            Metric::Maximum => total,
            Metric::Manhattan | Metric::Canberra => whole,
            Metric::Binary => total / f64::max(present, 1.0),
            Metric::Minkowski => whole.powf(1.0 / power),
        })
    }
}
