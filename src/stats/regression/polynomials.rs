//! Polynomials that are orthogonal over a set of points, by their three-term recurrence (Forsythe 1957).

use crate::stats::kernels::exact_dot;

/// The constants of the recurrence.
pub struct Polynomials {
    /// The centre for each degree from the first.
    pub centres: Vec<f64>,
    /// One, and then the squared length of the monic polynomial of each degree from zero.
    pub squares: Vec<f64>,
}

impl Polynomials {
    pub fn over(x: &[f64], degree: usize) -> Polynomials {
        let mut found = Polynomials { centres: Vec::new(), squares: vec![1.0, x.len() as f64] };
        let mean = crate::stats::moments::mean(x);
        let (mut previous, mut current) = (vec![0.0; x.len()], vec![1.0; x.len()]);
        for at in 0..degree {
            let moments: Vec<f64> = x.iter().zip(&current).map(|(x, p)| (x - mean) * p).collect();
            found.centres.push(mean + exact_dot(&moments, &current) / found.squares[at + 1]);
            found.advance(at, x, &mut previous, &mut current);
            found.squares.push(exact_dot(&current, &current));
        }
        found
    }

    fn advance(&self, degree: usize, x: &[f64], previous: &mut [f64], current: &mut [f64]) {
        let ratio = self.squares[degree + 1] / self.squares[degree];
        for ((x, previous), current) in x.iter().zip(previous).zip(current) {
            (*previous, *current) = (*current, (x - self.centres[degree]) * *current - ratio * *previous);
        }
    }

    /// The normalized polynomials of degree one and up at `x`, one after another.
    pub fn values(&self, x: &[f64]) -> Vec<f64> {
        let (mut previous, mut current) = (vec![0.0; x.len()], vec![1.0; x.len()]);
        let mut values = Vec::with_capacity(x.len() * self.centres.len());
        for at in 0..self.centres.len() {
            self.advance(at, x, &mut previous, &mut current);
            values.extend(current.iter().map(|p| p / self.squares[at + 2].sqrt()));
        }
        values
    }
}
