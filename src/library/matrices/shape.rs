//! Making and reshaping matrices and arrays.

use crate::library::prelude::*;
use crate::library::printing::frames::column_text;
use crate::value::frame_index::cells;

/// The array with its dimensions in another order, which must name each once. Other attributes are dropped.
pub fn permuted(x: &Value, axes: &[usize]) -> Value {
    let dim = x.dim().unwrap_or_default();
    let mut offsets = vec![0];
    for &axis in axes {
        let stride: usize = dim[..axis].iter().product();
        offsets = (0..dim[axis]).flat_map(|at| offsets.iter().map(move |offset| offset + at * stride)).collect();
    }
    let extents: Vec<usize> = axes.iter().map(|&axis| dim[axis]).collect();
    x.take(&offsets).with_dim(&extents).with_attr("dimnames", x.attr("dimnames").map(|labels| labels.pick(axes)))
}

/// The zero-based dimensions that a `MARGIN` argument gives by number or by name.
pub fn axes_of(x: &Value, margin: &Value) -> Res<Vec<usize>> {
    let axes = crate::value::subscript::positions(margin, x.rank(), x.axis_names())?;
    let repeated = |(turn, axis): (usize, &usize)| axes[..turn].contains(axis);
    if axes.iter().any(|&axis| axis >= x.rank()) || axes.iter().enumerate().any(repeated) {
        return Err(error!("'MARGIN' does not match dim(X)")
            .hint(format!("the object has {} dimensions; 1 means rows and 2 columns", x.rank())));
    }
    Ok(axes)
}

fn plain_data(r: &mut Interp, data: Value) -> Res {
    if !data.is_vector() {
        bail!("'data' must be of a vector type, was '{}'", data.type_name());
    }
    if data.is_object() { r.call("as.vector", args![data]) } else { Ok(data) }
}

fn warn_of_misfit(len: usize, rows: usize, columns: usize) {
    let misfit = |extent: usize| !len.is_multiple_of(extent) && !extent.is_multiple_of(len);
    match [(rows, "rows"), (columns, "columns")].into_iter().find(|entry| misfit(entry.0)) {
        _ if len <= 1 || (rows * columns).is_multiple_of(len) => {}
        Some((extent, what)) => {
            warn(format!("data length [{len}] is not a sub-multiple or multiple of the number of {what} [{extent}]"))
        }
        None => warn(format!("data length differs from size of matrix: [{len} != {rows} x {columns}]")),
    }
}

fn grid<T>(x: &Value, cell: impl Fn(usize, usize) -> T) -> Res
where
    Value: From<Vec<T>>,
{
    let (rows, columns) = (x.nrow(), x.ncol());
    let cells: Value = (0..check_length(rows as f64 * columns as f64)?).map(|at| cell(at % rows, at / rows)).collect();
    Ok(cells.with_dim(&[rows, columns]))
}

fn diagonal_positions(rows: usize, columns: usize) -> Vec<usize> {
    (0..rows.min(columns)).map(|at| at * (rows + 1)).collect()
}

builtins!(
    /// A matrix, filled column by column unless `byrow` is true.
    ///
    /// > matrix(1:6, nrow = 2, byrow = TRUE, dimnames = list(c("a", "b"), NULL))
    #[r("matrix(data = NA, nrow = 1, ncol = 1, byrow = FALSE, dimnames = NULL)")]
    fn matrix(
        r: &mut Interp,
        data: Value,
        nrow: Option<Value>,
        ncol: Option<Value>,
        byrow: bool,
        dimnames: Value,
    ) -> Res {
        let data = plain_data(r, data)?;
        let extent = |given: Option<Value>, name: &str| match given
            .as_ref()
            .map(|given| given.number().filter(|_| given.is_numeric()))
        {
            None => Ok(None),
            Some(Some(count @ 0.0..2e9)) => Ok(Some(count as usize)),
            Some(Some(_)) => bail!("invalid '{name}' value (too large, negative or NA)"),
            Some(None) => bail!("non-numeric matrix extent"),
        };
        let (rows, columns) = match (extent(nrow, "nrow")?, extent(ncol, "ncol")?) {
            (Some(rows), Some(columns)) => (rows, columns),
            (Some(rows), None) => (rows, data.len().div_ceil(rows.max(1))),
            (None, columns) => (data.len().div_ceil(columns.unwrap_or(1).max(1)), columns.unwrap_or(1)),
        };
        let len = check_length(rows as f64 * columns as f64)?;
        warn_of_misfit(data.len(), rows, columns);
        let cells = if data.len() == len { data.bare() } else { data.recycled(len) };
        let mut matrix =
            if byrow { cells.with_dim(&[columns, rows]).transposed() } else { cells.with_dim(&[rows, columns]) };
        matrix.assign_attr("dimnames", dimnames).map(|()| matrix)
    }

    /// An array with any number of dimensions.
    ///
    /// > array(1:8, c(2, 2, 2))
    #[r("array(data = NA, dim = length(data), dimnames = NULL)")]
    fn array(r: &mut Interp, data: Value, dim: Option<Value>, dimnames: Value) -> Res {
        let data = plain_data(r, data)?;
        let dim = dim.unwrap_or_else(|| data.len().into());
        let mut array = data.recycled(check_length(dim.doubles()?.iter().map(|extent| extent.trunc()).product())?);
        array.assign_attr("dim", dim)?;
        array.assign_attr("dimnames", dimnames).map(|()| array)
    }

    /// Converts to a matrix. A data frame with any text in it gives a matrix of text.
    ///
    /// > as.matrix(head(cars, 2))
    #[r("as.matrix(x, rownames.force = NA, ...)", generic)]
    pub fn as_matrix(r: &mut Interp, x: Value, rownames_force: Value) -> Res {
        if x.is_matrix() {
            return Ok(x);
        }
        if !x.is_frame() {
            return Ok(plain_data(r, x.clone())?.bare().into_matrix(x.len(), 1, x.names(), Value::Null));
        }
        let mut frame = Frame::of(&x)?;
        if !frame.columns.iter().all(|column| column.is_numeric() || column.is_logical() || column.is_list()) {
            for column in frame.columns.iter_mut().filter(|column| column.is_numeric()) {
                let text = column_text(r, column, style().digits)?;
                let shown = text
                    .text_elements()
                    .iter()
                    .zip(column.missing())
                    .map(|(text, missing)| if missing { Text::NA } else { text.clone() });
                *column = shown.collect::<Value>().with_shape_of(column);
            }
        }
        frame.rows = match rownames_force.number() {
            Some(1.0) => RowNames::labelled(frame.rows.labels()),
            Some(0.0) => RowNames::Automatic(frame.nrow()),
            _ => frame.rows,
        };
        cells(&frame)
    }

    /// A data frame as a matrix of numbers; factors and text become their codes.
    ///
    /// > data.matrix(head(ToothGrowth, 2))
    #[r("data.matrix(frame, rownames.force = NA)")]
    fn data_matrix(r: &mut Interp, frame: Value, rownames_force: Value) -> Res {
        let coded = |column: &Value| {
            Ok(if column.is_text() { Factor::of(column)?.codes.into() } else { column.clone().without_attr("class") })
        };
        let coded = if frame.is_frame() {
            frame.elements().iter().map(coded).collect::<Res<Value>>()?.with_attributes_of(&frame)
        } else {
            frame
        };
        as_matrix(r, coded, rownames_force)
    }

    /// Converts to an array.
    ///
    /// > dim(as.array(1:3))
    #[r("as.array(x, ...)")]
    pub fn as_array(_: &mut Interp, x: Value) -> Value {
        if x.rank() > 0 {
            x
        } else {
            x.clone().without_attr("names").with_dim(&[x.len()]).with_dimnames(vec![x.names().into()])
        }
    }

    /// Exchanges rows and columns.
    ///
    /// > t(matrix(1:6, 2))
    #[r("t(x)", primitive)]
    fn transpose(r: &mut Interp, x: Value) -> Res {
        if x.rank() > 2 || !x.is_vector() {
            bail!("argument is not a matrix");
        }
        Ok(if x.is_frame() { as_matrix(r, x, Value::NA)? } else { x }.transposed())
    }

    /// Puts the dimensions of an array in another order.
    ///
    /// > dim(aperm(HairEyeColor, c(3, 1, 2)))
    #[r("aperm(a, perm = NULL, ...)", generic)]
    fn aperm(_: &mut Interp, a: Value, perm: Option<Value>) -> Res {
        let axes = perm.map_or_else(|| Ok((0..a.rank()).rev().collect()), |perm| axes_of(&a, &perm))?;
        if a.rank() == 0 || axes.len() != a.rank() {
            bail!(
                "{}",
                if a.rank() == 0 { "invalid first argument, must be an array" } else { "'perm' is of wrong length" }
            );
        }
        Ok(permuted(&a, &axes).with_attr("class", a.attr("class").filter(|_| a.inherits("table"))))
    }

    /// Drops the dimensions that have extent one.
    ///
    /// > drop(matrix(1:3, 1))
    #[r("drop(x)")]
    fn drop(_: &mut Interp, x: Value) -> Value {
        x.dropped()
    }

    /// The diagonal of a matrix; or a diagonal matrix, from its entries or its size.
    ///
    /// > diag(2); diag(c(4, 9)); diag(matrix(1:4, 2))
    #[r("diag(x = 1, nrow, ncol, names = TRUE)")]
    fn diag(_: &mut Interp, x: Value, nrow: Option<usize>, ncol: Option<usize>, names: bool) -> Res {
        if let Some((rows, columns)) = x.matrix_dim() {
            let labels = [0, 1].map(|axis| x.dimnames(axis).map(|labels| &labels[..rows.min(columns)]));
            return Ok(x
                .take(&diagonal_positions(rows, columns))
                .with_attr("names", labels[0].filter(|_| names && labels[0] == labels[1])));
        }
        let (entries, rows) = match nrow {
            None if x.len() == 1 => (Value::from(1.0), check_length(x.number().unwrap_or(f64::NAN))?),
            _ => (
                if x.is_number_like() { x.clone().bare() } else { x.doubles()?.into_owned().into() },
                nrow.unwrap_or(x.len()),
            ),
        };
        let columns = ncol.unwrap_or(rows);
        let mut matrix = Value::zeros(entries.kind(), check_length(rows as f64 * columns as f64)?);
        crate::value::assign::assign_subset(
            &mut matrix,
            &[Some(Value::positions(diagonal_positions(rows, columns)))],
            entries,
        )?;
        Ok(matrix.with_dim(&[rows, columns]))
    }

    /// Replaces the diagonal of a matrix.
    ///
    /// > m <- matrix(1, 2, 2); diag(m) <- 0; m
    #[r("`diag<-`(x, value)")]
    fn set_diag(_: &mut Interp, mut x: Value, value: Value) -> Res {
        let Some((rows, columns)) = x.matrix_dim() else { bail!("only matrix diagonals can be replaced") };
        if value.len() != 1 && value.len() != rows.min(columns) {
            bail!("replacement diagonal has wrong length");
        }
        crate::value::assign::assign_subset(&mut x, &[Some(Value::positions(diagonal_positions(rows, columns)))], value)
            .map(|()| x)
    }

    /// The row, or column, number of each cell.
    ///
    /// > row(diag(2)); col(diag(2))
    #[r("row(x, as.factor = FALSE)", with = 0)]
    #[r("col(x, as.factor = FALSE)", with = 1)]
    fn cell_numbers(_: &mut Interp, axis: usize, x: Value) -> Res {
        if !x.is_matrix() && !x.is_frame() {
            bail!("a matrix-like object is required as argument to 'row'/'col'");
        }
        grid(&x, |row, column| [row, column][axis] + 1)
    }

    /// Which cells are above, or below, the diagonal.
    ///
    /// > m <- matrix(1:9, 3); m[upper.tri(m)]
    #[r("upper.tri(x, diag = FALSE)", with = true)]
    #[r("lower.tri(x, diag = FALSE)", with = false)]
    fn triangle(_: &mut Interp, upper: bool, x: Value, diag: bool) -> Res {
        grid(&x, |row, column| if row == column { diag } else { (row < column) == upper })
    }

    /// Whether a matrix equals its transpose, up to rounding error.
    ///
    /// > isSymmetric(cor(cars))
    #[r("isSymmetric(object, tol = 100 * .Machine$double.eps, ...)")]
    fn is_symmetric(r: &mut Interp, object: Value, tol: f64) -> Res<bool> {
        Ok(object.is_matrix() && r.call("all.equal", args![&object, object.transposed(), tol])?.is_true())
    }

    /// A matrix of zeros, or a vector if it has one column.
    ///
    /// > mat.or.vec(2, 3)
    #[r("mat.or.vec(nr, nc)")]
    fn zeros(_: &mut Interp, nr: usize, nc: usize) -> Res {
        let zeros = Value::zeros(Kind::Double, check_length(nr as f64 * nc as f64)?);
        Ok(if nc == 1 { zeros } else { zeros.with_dim(&[nr, nc]) })
    }

    /// Each value of a series beside those before it, in `dimension` columns.
    ///
    /// > embed(1:5, 2)
    #[r("embed(x, dimension = 1)")]
    fn embed(_: &mut Interp, x: Value, dimension: usize) -> Res {
        if !x.is_atomic() || x.ncol() > 1 || !(1..=x.len()).contains(&dimension) {
            bail!("wrong embedding dimension");
        }
        let rows = x.len() + 1 - dimension;
        check_length(rows as f64 * dimension as f64)?;
        Ok(x.take(&(0..dimension).rev().flat_map(|lag| lag..lag + rows).collect::<Vec<_>>())
            .with_dim(&[rows, dimension]))
    }

    /// The symmetric matrix with constant diagonals whose first row is `x`.
    ///
    /// > toeplitz(c(1, 0.5, 0.25))
    #[r("toeplitz(x)")]
    fn toeplitz(_: &mut Interp, x: Numbers) -> Res {
        let size = x.len();
        let cells = (0..check_length((size as f64).powi(2))?).map(|at| x[(at / size).abs_diff(at % size)]);
        Ok(cells.collect::<Value>().with_dim(&[size, size]))
    }
);
