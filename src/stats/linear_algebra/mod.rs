//! Dense matrices: products and decompositions.

pub mod eigen;
pub mod lu;
pub mod product;
pub mod qr;
pub mod schur;
pub mod solve;
pub mod svd;
pub mod tall;

use crate::interrupt::checkpoint;

pub type Matrix = nalgebra::DMatrix<f64>;

/// The columns of a matrix, borrowed.
pub fn columns_of(matrix: &Matrix) -> Vec<&[f64]> {
    (0..matrix.ncols()).map(|at| column(matrix, at)).collect()
}

pub fn column(matrix: &Matrix, at: usize) -> &[f64] {
    &matrix.as_slice()[at * matrix.nrows()..][..matrix.nrows()]
}

pub fn column_mut(matrix: &mut Matrix, at: usize) -> &mut [f64] {
    let rows = matrix.nrows();
    &mut matrix.as_mut_slice()[at * rows..][..rows]
}

/// Two columns at once, where `first < second`.
pub fn column_pair(matrix: &mut Matrix, first: usize, second: usize) -> (&mut [f64], &mut [f64]) {
    let rows = matrix.nrows();
    let (before, after) = matrix.as_mut_slice().split_at_mut(second * rows);
    (&mut before[first * rows..][..rows], &mut after[..rows])
}

/// A matrix from columns of `rows` elements each.
pub fn from_columns(rows: usize, columns: &[impl AsRef<[f64]>]) -> Matrix {
    let mut data = Vec::with_capacity(rows * columns.len());
    columns.iter().for_each(|column| data.extend_from_slice(column.as_ref()));
    Matrix::from_vec(rows, columns.len(), data)
}

/// The element of greatest magnitude; the last, among those that tie to rounding.
pub fn dominant(x: &[f64]) -> f64 {
    x.iter().fold(0.0, |best: f64, &x| if x.abs() >= best.abs() * (1.0 - 1e-12) { x } else { best })
}

/// Replaces `(x, y)` by `(c x - s y, s x + c y)`.
pub fn rotate((x, y): (&mut [f64], &mut [f64]), cosine: f64, sine: f64) {
    for (x, y) in x.iter_mut().zip(y) {
        (*x, *y) = (cosine * *x - sine * *y, sine * *x + cosine * *y);
    }
}

/// A Householder reflection `I - weight v v'`, with `v[0] = 1`.
pub struct Reflector {
    vector: Vec<f64>,
    weight: f64,
    /// The one element that is left of the vector it was made for.
    pub image: f64,
}

impl Reflector {
    /// The reflection that takes `x` to a multiple of the first axis; the identity if it is one already.
    pub fn of(x: &[f64]) -> Reflector {
        let rest = super::kernels::norm(&x[1..]);
        if rest == 0.0 {
            return Reflector { vector: Vec::new(), weight: 0.0, image: x[0] };
        }
        let image = -x[0].hypot(rest).copysign(x[0]);
        let vector = [1.0].into_iter().chain(x[1..].iter().map(|own| own / (x[0] - image))).collect();
        Reflector { vector, weight: (image - x[0]) / image, image }
    }

    /// Reflects the rows of `matrix` from `start` on.
    pub fn apply_left(&self, matrix: &mut Matrix, start: usize) {
        for at in 0..matrix.ncols() {
            let part = &mut column_mut(matrix, at)[start..];
            let along: f64 = part.iter().zip(&self.vector).map(|(x, v)| x * v).sum();
            part.iter_mut().zip(&self.vector).for_each(|(x, v)| *x -= self.weight * along * v);
        }
    }

    /// Reflects the columns of `matrix` from `start` on.
    pub fn apply_right(&self, matrix: &mut Matrix, start: usize) {
        let mut along = vec![0.0; matrix.nrows()];
        for (at, v) in self.vector.iter().enumerate() {
            along.iter_mut().zip(column(matrix, start + at)).for_each(|(along, x)| *along += x * v);
        }
        for (at, v) in self.vector.iter().enumerate() {
            column_mut(matrix, start + at).iter_mut().zip(&along).for_each(|(x, along)| *x -= self.weight * along * v);
        }
    }
}

/// Reduces a square matrix in place to Hessenberg form (tridiagonal, if it is symmetric), and returns the orthogonal
/// matrix that does it.
pub fn reduce_to_hessenberg(matrix: &mut Matrix) -> Matrix {
    let size = matrix.nrows();
    let mut basis = Matrix::identity(size, size);
    for step in 1..size.saturating_sub(1) {
        checkpoint();
        let reflector = Reflector::of(&column(matrix, step - 1)[step..]);
        reflector.apply_left(matrix, step);
        reflector.apply_right(matrix, step);
        reflector.apply_right(&mut basis, step);
        column_mut(matrix, step - 1)[step + 1..].fill(0.0);
    }
    basis
}
