//! Householder QR in column order. A column that depends on those before it is moved to the end, and the others keep
//! their order, which is what sequential analysis of variance needs.

use super::product::{operand, product};
use super::{Matrix, column, column_mut, column_pair};
use crate::interrupt::checkpoint;
use crate::stats::kernels::{add_multiple, dot, exact_dot, norm, vectorized};

/// Over more rows than this, the rounding errors of an inner product are worth carrying along.
pub const FEW_ROWS: usize = 160;

/// When a column counts as dependent on the earlier ones.
#[derive(Clone, Copy, Debug)]
pub enum Aliasing {
    /// What is left of it is within the rounding error of the combination that explains it.
    Rounding,
    /// What is left of it is this fraction of its length.
    Tolerance(f64),
    /// The columns keep their order, whatever is left of them.
    Never,
}

/// The compact form of LINPACK (Dongarra and others 1979).
#[derive(Clone)]
pub struct Qr {
    /// R on and above the diagonal, and the reflections' vectors below it.
    pub compact: Matrix,
    /// The first element of each reflection's vector.
    pub leads: Vec<f64>,
    /// The original position of each column.
    pub pivot: Vec<usize>,
    pub rank: usize,
}

impl Qr {
    pub fn new(matrix: Matrix, aliasing: Aliasing) -> Qr {
        let (rows, columns) = matrix.shape();
        let lengths: Vec<f64> = (0..columns).map(|at| norm(column(&matrix, at))).collect();
        let mut qr = Qr { compact: matrix, leads: vec![0.0; columns], pivot: (0..columns).collect(), rank: columns };
        for step in 0..columns.min(rows) {
            let mut left = norm(&column(&qr.compact, step)[step..]);
            while step < qr.rank && qr.is_aliased(step, left, &lengths, aliasing) {
                qr.compact.as_mut_slice()[step * rows..].rotate_left(rows);
                qr.pivot[step..].rotate_left(1);
                qr.rank -= 1;
                left = norm(&column(&qr.compact, step)[step..]);
            }
            qr.leads[step] = left;
            if left > 0.0 && step + 1 < rows {
                qr.eliminate(step, left);
            }
        }
        qr.rank = qr.rank.min(rows);
        qr
    }

    fn is_aliased(&self, step: usize, left: f64, lengths: &[f64], aliasing: Aliasing) -> bool {
        let own = lengths[self.pivot[step]];
        match aliasing {
            Aliasing::Never => false,
            Aliasing::Tolerance(tolerance) => left <= tolerance * own,
            Aliasing::Rounding if left > 1e-7 * own => false,
            Aliasing::Rounding => {
                let mut combination = column(&self.compact, step)[..step].to_vec();
                self.solve_upper(&mut combination);
                let parts: f64 = combination.iter().zip(&self.pivot).map(|(c, &at)| c.abs() * lengths[at]).sum();
                left <= 1e-12 * (own + parts)
            }
        }
    }

    fn eliminate(&mut self, step: usize, length: f64) {
        let vector = &mut column_mut(&mut self.compact, step)[step..];
        let length = if vector[0] < 0.0 { -length } else { length };
        let scale = length.recip();
        vector.iter_mut().for_each(|x| *x = if scale.is_normal() { *x * scale } else { *x / length });
        vector[0] += 1.0;
        self.leads[step] = vector[0];
        for later in step + 1..self.compact.ncols() {
            let (vector, target) = column_pair(&mut self.compact, step, later);
            reflect(&vector[step..], &mut target[step..]);
        }
        self.compact[(step, step)] = -length;
    }

    fn reflections(&self) -> impl DoubleEndedIterator<Item = usize> + '_ {
        (0..self.rank.min(self.compact.nrows().saturating_sub(1))).filter(|&step| self.leads[step] != 0.0)
    }

    fn reflect(&self, step: usize, y: &mut [f64]) {
        let (lead, stored, y) = (self.leads[step], &column(&self.compact, step)[step..], &mut y[step..]);
        if stored.len() <= FEW_ROWS {
            let mut vector = [lead; FEW_ROWS];
            vector[1..stored.len()].copy_from_slice(&stored[1..]);
            reflect(&vector[..stored.len()], y);
        } else {
            reflect_long(lead, &stored[1..], y);
        }
    }

    /// Replaces `y` by `Q' y`.
    pub fn rotate(&self, y: &mut [f64]) {
        self.reflections().for_each(|step| self.reflect(step, y));
    }

    /// Replaces `y` by `Q y`.
    pub fn unrotate(&self, y: &mut [f64]) {
        self.reflections().rev().for_each(|step| self.reflect(step, y));
    }

    /// Replaces `b` by the solution of `R x = b`, for the leading block of R of that size.
    pub fn solve_upper(&self, b: &mut [f64]) {
        checkpoint();
        for at in (0..b.len()).rev() {
            let entries = column(&self.compact, at);
            let solved = b[at] / entries[at];
            add_multiple(&mut b[..at], -solved, entries);
            b[at] = solved;
        }
    }

    /// Replaces `b` by the solution of `R' x = b`.
    pub fn solve_lower(&self, b: &mut [f64]) {
        checkpoint();
        for at in 0..b.len() {
            let entries = column(&self.compact, at);
            b[at] = (b[at] - b[..at].iter().zip(entries).map(|(x, entry)| x * entry).sum::<f64>()) / entries[at];
        }
    }

    /// The original positions of the columns that are not aliased.
    pub fn kept(&self) -> &[usize] {
        &self.pivot[..self.rank]
    }

    /// Values for the kept columns, put back in the original order with `filler` for the others.
    pub fn unpivoted(&self, values: &[f64], filler: f64) -> Vec<f64> {
        let mut all = vec![filler; self.pivot.len()];
        self.kept().iter().zip(values).for_each(|(&at, &value)| all[at] = value);
        all
    }

    /// The least-squares coefficients of `y` on the kept columns.
    pub fn coefficients(&self, y: &[f64]) -> Vec<f64> {
        let mut rotated = y.to_vec();
        self.rotate(&mut rotated);
        rotated.truncate(self.rank);
        self.solve_upper(&mut rotated);
        rotated
    }

    pub fn residuals(&self, y: &[f64]) -> Vec<f64> {
        let mut rotated = y.to_vec();
        self.rotate(&mut rotated);
        rotated[..self.rank].fill(0.0);
        self.unrotate(&mut rotated);
        rotated
    }

    /// The first `rows` rows of R.
    pub fn triangle(&self, rows: usize) -> Matrix {
        Matrix::from_fn(rows, self.compact.ncols(), |row, at| if row <= at { self.compact[(row, at)] } else { 0.0 })
    }

    /// The first `columns` columns of Q.
    pub fn basis(&self, columns: usize) -> Matrix {
        let mut basis = Matrix::identity(self.compact.nrows(), columns);
        (0..columns).for_each(|at| self.unrotate(column_mut(&mut basis, at)));
        basis
    }

    /// The inverse of `X' X`, for the kept columns.
    pub fn unscaled_covariance(&self) -> Matrix {
        let mut inverse = Matrix::identity(self.rank, self.rank);
        (0..self.rank).for_each(|at| self.solve_upper(&mut column_mut(&mut inverse, at)[..=at]));
        if self.rank > FEW_ROWS {
            let of = |transposed| operand(inverse.as_slice(), self.rank, self.rank, transposed);
            return product(of(false), of(true));
        }
        &inverse * inverse.transpose()
    }
}

fn reflect(vector: &[f64], y: &mut [f64]) {
    checkpoint();
    if vector.len() > FEW_ROWS {
        return reflect_long(vector[0], &vector[1..], y);
    }
    vectorized(
        #[inline(always)]
        || add_multiple(y, -dot(vector, y) / vector[0], vector),
    );
}

fn reflect_long(lead: f64, rest: &[f64], y: &mut [f64]) {
    checkpoint();
    let factor = -(y[0] + exact_dot(rest, &y[1..]) / lead);
    y[0] += factor * lead;
    vectorized(
        #[inline(always)]
        || add_multiple(&mut y[1..], factor, rest),
    );
}
