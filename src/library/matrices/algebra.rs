//! Products, inverses and determinants.

use crate::library::prelude::*;
use crate::stats::linear_algebra::product::{operand, product};
use crate::stats::linear_algebra::{Matrix, solve as square, svd::svd};

impl From<Matrix> for Value {
    fn from(matrix: Matrix) -> Value {
        let (rows, columns) = matrix.shape();
        Value::from(Vec::<f64>::from(matrix.data)).with_dim(&[rows, columns])
    }
}

/// A matrix with labels for its rows and columns, either of which may be `NULL`.
pub fn labelled(matrix: Matrix, row_names: impl Into<Value>, column_names: impl Into<Value>) -> Value {
    let (rows, columns) = matrix.shape();
    Value::from(Vec::<f64>::from(matrix.data)).into_matrix(rows, columns, row_names, column_names)
}

/// A numeric matrix or data frame; a vector is one column.
#[derive(Clone)]
pub struct Grid(pub Numbers);

impl FromArg for Grid {
    fn from_value(r: &mut Interp, value: Value, name: Symbol) -> Res<Grid> {
        let frame = Frame::of(&value).unwrap_or_default();
        if let Some((column, _)) = frame.entries().find(|entry| !entry.1.is_number_like()) {
            return Err(error!("'{name}' must be numeric").hint(format!("the column `{column}` is not; leave it out")));
        }
        let plain = value.is_matrix() || value.is_null();
        Numbers::new(if plain { value } else { r.call("as.matrix", args![value])? }, name).map(Grid)
    }
}

impl Grid {
    pub fn shape(&self) -> (usize, usize) {
        self.0.value().matrix_dim().unwrap_or((self.0.len(), 1))
    }

    pub fn matrix(&self) -> Matrix {
        Matrix::from_column_slice(self.shape().0, self.shape().1, &self.0)
    }

    pub fn columns(&self) -> Vec<&[f64]> {
        let (rows, columns) = self.shape();
        (0..columns).map(|at| &self.0[at * rows..][..rows]).collect()
    }

    /// The row names for axis 0 and the column names for axis 1, or `NULL`.
    pub fn labels(&self, axis: usize) -> Value {
        self.0.value().dimnames(axis).into()
    }

    pub fn square(&self, name: &str) -> Res<Matrix> {
        match self.shape() {
            (rows, columns) if rows == columns => Ok(self.matrix()),
            (rows, columns) => bail!("'{name}' ({rows} x {columns}) must be square"),
        }
    }

    /// The error names the first column with a missing or infinite value.
    pub fn check_finite(&self) -> Res<()> {
        let Some(at) = self.columns().iter().position(|column| !crate::stats::kernels::all_finite(column)) else {
            return Ok(());
        };
        let name = self.0.value().dimnames(1).map_or_else(|| (at + 1).to_string(), |names| format!("`{}`", names[at]));
        Err(error!("infinite or missing values in 'x'")
            .hint(format!("column {name} has some; na.omit() drops such rows")))
    }
}

/// `x y`, with either transposed first. A vector is a row or a column, whichever fits.
fn multiply(x: &Value, y: &Value, flips: [bool; 2]) -> Res {
    if !x.is_number_like() || !y.is_number_like() {
        let error = error!("requires numeric/complex matrix/vector arguments");
        return Err(if x.is_frame() || y.is_frame() {
            error.hint("convert the data frame with as.matrix()")
        } else {
            error
        });
    }
    let shapes = |value: &Value, column_first: bool| match value.matrix_dim() {
        Some(dim) => vec![dim],
        None if column_first => vec![(value.len(), 1), (1, value.len())],
        None => vec![(1, value.len()), (value.len(), 1)],
    };
    let turned = |(rows, columns): (usize, usize), flip: bool| if flip { (columns, rows) } else { (rows, columns) };
    let (left, right) = (shapes(x, flips != [false; 2]), shapes(y, true));
    let mut pairs = left.iter().flat_map(|&a| right.iter().map(move |&b| (a, b)));
    let Some((a, b)) = pairs.find(|&(a, b)| turned(a, flips[0]).1 == turned(b, flips[1]).0) else {
        let (a, b) = (turned(left[0], flips[0]), turned(right[0], flips[1]));
        return Err(error!("non-conformable arguments")
            .hint(format!("a {} x {} matrix cannot multiply a {} x {} one", a.0, a.1, b.0, b.1)));
    };
    check_length(turned(a, flips[0]).0 as f64 * turned(b, flips[1]).1 as f64)?;
    let result = product(operand(&x.doubles()?, a.0, a.1, flips[0]), operand(&y.doubles()?, b.0, b.1, flips[1]));
    // A one-way table keeps its labels when it stands as a column on the left, or as a row on the right.
    let labelled_axis = |value: &Value, axis: usize, spreads: bool| match value.rank() {
        1 => (spreads && value.len() > 1).then_some(0),
        _ => Some(axis),
    };
    let axes = [
        (x, labelled_axis(x, usize::from(flips[0]), turned(a, flips[0]).0 > 1)),
        (y, labelled_axis(y, usize::from(!flips[1]), turned(b, flips[1]).1 > 1)),
    ]
    .map(|(value, axis)| (value, axis.filter(|_| matches!(value.rank(), 1 | 2))));
    let [rows, columns] = axes.map(|(value, axis)| Value::from(axis.and_then(|axis| value.dimnames(axis))));
    let titles = axes.map(|(value, axis)| value.axis_names()?.get(axis?).cloned());
    let result = labelled(result, rows, columns);
    Ok(match result.attr("dimnames").cloned().filter(|_| titles != [None, None]) {
        Some(labels) => result.with_attr("dimnames", labels.with_names(titles.map(Option::unwrap_or_default))),
        None => result,
    })
}

choices!(
    enum Norm {
        One = "O",
        Unit = "1",
        Infinity = "I",
        Frobenius = "F",
        Euclidean = "E",
        Largest = "M",
        Spectral = "2",
    }
);

builtins!(
    /// The matrix product.
    ///
    /// > matrix(1:4, 2) %*% c(1, 1); 1:3 %*% 1:3
    #[r("`%*%`(x, y)")]
    fn matrix_product(_: &mut Interp, x: Value, y: Value) -> Res {
        multiply(&x, &y, [false, false])
    }

    /// `t(x) %*% y`, and `x %*% t(y)`.
    ///
    /// > crossprod(cbind(a = 1:3, b = 3:1)); tcrossprod(1:2)
    #[r("crossprod(x, y = NULL)", with = [true, false])]
    #[r("tcrossprod(x, y = NULL)", with = [false, true])]
    fn cross_product(_: &mut Interp, flips: [bool; 2], x: Value, y: Option<Value>) -> Res {
        multiply(&x, y.as_ref().unwrap_or(&x), flips)
    }

    /// The Kronecker product.
    ///
    /// > kronecker(diag(2), matrix(1:4, 2))
    #[r("kronecker(X, Y, FUN = \"*\", make.dimnames = FALSE, ...)")]
    #[r("`%x%`(X, Y)")]
    fn kronecker(_: &mut Interp, x: Grid, y: Grid) -> Res<Matrix> {
        check_length(x.0.len() as f64 * y.0.len() as f64)?;
        Ok(x.matrix().kronecker(&y.matrix()))
    }

    /// Solves `a %*% x = b`; without `b`, inverts `a`.
    ///
    /// > solve(matrix(c(2, 1, 1, 3), 2), c(1, 2)); solve(diag(2) * 4)
    #[r("solve(a, b, tol = .Machine$double.eps, ...)", generic)]
    fn solve(r: &mut Interp, a: Grid, b: Option<Value>, tol: f64) -> Res {
        let matrix = a.square("a")?;
        let size = matrix.nrows();
        let Some(b) = b else {
            return Ok(labelled(square::solve(&matrix, &Matrix::identity(size, size), tol)?, a.labels(1), a.labels(0)));
        };
        let sides = Grid::from_value(r, b.clone(), sym!("b"))?;
        let (rows, columns) = sides.shape();
        if rows != size {
            bail!("'b' ({rows} x {columns}) must be compatible with 'a' ({size} x {size})");
        }
        let solution = square::solve(&matrix, &sides.matrix(), tol)?;
        Ok(match b.is_matrix() || b.is_frame() {
            true => labelled(solution, a.labels(1), sides.labels(1)),
            false => Value::from(solution.as_slice()).with_attr("names", a.labels(1)),
        })
    }

    /// The determinant. `determinant` gives its logarithm and its sign.
    ///
    /// > det(matrix(c(2, 1, 1, 3), 2))
    #[r("det(x, ...)")]
    fn det(_: &mut Interp, x: Grid) -> Res<f64> {
        let (log, sign) = square::log_determinant(&x.square("x")?);
        Ok(sign * log.exp() + 0.0)
    }

    /// The magnitude of the determinant, by default as a logarithm, and its sign.
    ///
    /// > determinant(diag(2) * 2)
    #[r("determinant(x, logarithm = TRUE, ...)")]
    fn determinant(_: &mut Interp, x: Grid, logarithm: bool) -> Res {
        let (log, sign) = square::log_determinant(&x.square("x")?);
        let modulus = Value::from(if logarithm { log } else { log.exp() }).with_attr("logarithm", logarithm);
        Ok(list!["modulus" => modulus, "sign" => sign as i32].with_class(&["det"]))
    }

    /// Solves an upper or lower triangular system.
    ///
    /// > backsolve(matrix(c(1, 0, 2, 4), 2), c(5, 8)); forwardsolve(matrix(c(1, 2, 0, 4), 2), c(1, 6))
    #[r("backsolve(r, x, k = ncol(r), upper.tri = TRUE, transpose = FALSE)")]
    fn backsolve(_: &mut Interp, r: Grid, x: Value, upper_tri: bool, transpose: bool) -> Res {
        let whole = r.square("r")?;
        let triangle = if upper_tri { whole.upper_triangle() } else { whole.lower_triangle() };
        if x.nrow() != whole.nrows() || x.len() != x.nrow() * x.ncol() {
            bail!("invalid 'k' argument");
        }
        let sides = Matrix::from_column_slice(x.nrow(), x.ncol(), &Numbers::new(x.clone(), "x")?);
        let solution = square::solve(&if transpose { triangle.transpose() } else { triangle }, &sides, 0.0)?;
        Ok(if x.is_matrix() { solution.into() } else { solution.as_slice().into() })
    }

    /// Solves a lower triangular system.
    ///
    /// > forwardsolve(matrix(c(1, 2, 0, 4), 2), c(1, 6))
    #[r("forwardsolve(l, x, k = ncol(l), upper.tri = FALSE, transpose = FALSE)")]
    fn forwardsolve(r: &mut Interp, l: Grid, x: Value, upper_tri: bool, transpose: bool) -> Res {
        backsolve(r, l, x, upper_tri, transpose)
    }

    /// A norm of a matrix: the largest column sum ("O") or row sum ("I"), Frobenius's ("F"), the largest element ("M")
    /// or the largest singular value ("2").
    ///
    /// > norm(matrix(1:4, 2), "F")
    #[r("norm(x, type = c(\"O\", \"I\", \"F\", \"M\", \"2\"))")]
    fn norm(r: &mut Interp, x: Grid, type_: Text) -> Res<f64> {
        let initial: String = type_.to_uppercase().chars().take(1).collect();
        let matrix = x.matrix().abs();
        let largest = |all: &[f64]| all.iter().copied().fold(0.0, f64::max);
        Ok(match Norm::from_value(r, initial.into(), sym!("type"))? {
            _ if x.0.value().has_na() => NA_REAL,
            Norm::One | Norm::Unit => largest(matrix.row_sum().as_slice()),
            Norm::Infinity => largest(matrix.column_sum().as_slice()),
            Norm::Frobenius | Norm::Euclidean => crate::stats::kernels::norm(&x.0),
            Norm::Largest => largest(matrix.as_slice()),
            Norm::Spectral => largest(&svd(&x.matrix()).values),
        })
    }

    /// The Moore-Penrose generalized inverse.
    ///
    /// > library(MASS); ginv(matrix(c(1, 2, 2, 4), 2))
    #[r("ginv(X, tol = sqrt(.Machine$double.eps))")]
    fn ginv(_: &mut Interp, x: Grid, tol: f64) -> Res<Matrix> {
        x.check_finite()?;
        let mut parts = svd(&x.matrix());
        for (at, &value) in parts.values.iter().enumerate() {
            parts.v.column_mut(at).scale_mut(if value > tol * parts.values[0] { 1.0 / value } else { 0.0 });
        }
        Ok(parts.v * parts.u.transpose())
    }
);
