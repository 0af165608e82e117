//! Working along the rows, columns and further margins of an array.

use super::algebra::Grid;
use super::shape::{as_array, as_matrix, axes_of, permuted};
use crate::eval::parameter::why_not_numeric;
use crate::library::prelude::*;
use crate::library::probability::sampling::generator;
use crate::stats::moments::Sum;
use crate::value::combine::concatenate;

#[derive(Clone, Copy, PartialEq)]
enum Total {
    RowSums,
    RowMeans,
    ColumnSums,
    ColumnMeans,
}

/// Shapes `cells` like the given dimensions of `x`; one dimension makes a named vector.
pub fn shaped_like(cells: Value, x: &Value, axes: &[usize]) -> Value {
    match axes {
        [axis] => cells.with_attr("names", x.dimnames(*axis)),
        _ => as_margin(cells, x, axes),
    }
}

/// Shapes `cells` as an array over the given dimensions of `x`.
pub fn as_margin(cells: Value, x: &Value, axes: &[usize]) -> Value {
    let extents = Value::from(x.attr("dim")).take(axes);
    let labels = x.attr("dimnames").map(|labels| labels.pick(axes));
    cells
        .with_attr("dim", extents)
        .with_attr("dimnames", labels.filter(|labels| labels.elements().iter().any(|axis| !axis.is_null())))
}

/// The part of `x` at each combination of positions along `axes`.
pub fn slices(x: &Value, axes: &[usize]) -> impl Iterator<Item = Value> + use<> {
    let dim = x.dim().unwrap_or_default();
    let others: Vec<usize> = (0..dim.len()).filter(|axis| !axes.contains(axis)).collect();
    let (size, count): (usize, usize) =
        (others.iter().map(|&axis| dim[axis]).product(), axes.iter().map(|&axis| dim[axis]).product());
    let (arranged, x) = (permuted(x, &[&others, axes].concat()), x.clone());
    (0..count).map(move |at| {
        let cells = arranged.slice(at * size..(at + 1) * size);
        if others.is_empty() { cells } else { shaped_like(cells, &x, &others) }
    })
}

/// For each cell of `x`, its position in the margin over `axes`.
pub fn margin_positions(x: &Value, axes: &[usize]) -> Vec<usize> {
    let dim = x.dim().unwrap_or_default();
    dim.iter().enumerate().fold(vec![0], |positions, (axis, &extent)| {
        let stride: usize = axes
            .iter()
            .position(|&own| own == axis)
            .map_or(0, |turn| axes[..turn].iter().map(|&inner| dim[inner]).product());
        (0..extent).flat_map(|at| positions.iter().map(move |position| position + at * stride)).collect()
    })
}

fn array_argument(r: &mut Interp, x: Value) -> Res {
    if x.is_frame() { as_matrix(r, x, Value::NA) } else { x.unfactored() }
}

/// What a test calls its data when `apply` gives it a row or a column.
fn vector_code() -> Expr {
    Expr::call("[", [Expr::name("newX"), Expr::Missing, Expr::name("i")])
}

/// The same, for a layer of an array.
fn array_code() -> Expr {
    Expr::call("array", [vector_code(), Expr::name("d.call"), Expr::name("dn.call")])
}

choices!(
    enum Tie {
        Random = "random",
        First = "first",
        Last = "last",
    }
);

/// Where the largest value is, unless some are missing. A random choice is made by reservoir sampling.
fn largest(r: &mut Interp, values: &[f64], tie: Tie) -> Option<usize> {
    if values.iter().any(|x| x.is_nan()) {
        return None;
    }
    let size = values.iter().filter(|x| x.is_finite()).fold(0.0, |size: f64, x| size.max(x.abs()));
    let (tolerance, mut tied) = (if tie == Tie::Random { 1e-5 * size } else { 0.0 }, 1.0);
    (0..values.len()).reduce(|best, at| {
        if values[at] > values[best] + tolerance {
            tied = 1.0;
            return at;
        }
        if values[at] < values[best] - tolerance {
            return best;
        }
        tied += 1.0;
        if tie == Tie::Last || tie == Tie::Random && tied * generator(r).uniform() < 1.0 { at } else { best }
    })
}

builtins!(
    /// The sum, or mean, of each row or column.
    ///
    /// > colMeans(cars); rowSums(matrix(1:6, 2))
    #[r("rowSums(x, na.rm = FALSE, dims = 1)", with = Total::RowSums)]
    #[r("rowMeans(x, na.rm = FALSE, dims = 1)", with = Total::RowMeans)]
    #[r("colSums(x, na.rm = FALSE, dims = 1)", with = Total::ColumnSums)]
    #[r("colMeans(x, na.rm = FALSE, dims = 1)", with = Total::ColumnMeans)]
    fn totals(r: &mut Interp, total: Total, x: Value, na_rm: bool, dims: usize) -> Res {
        let by_row = matches!(total, Total::RowSums | Total::RowMeans);
        if let Some((name, column)) =
            x.names().unwrap_or_default().iter().zip(x.elements()).find(|entry| !entry.1.is_number_like())
        {
            return Err(error!("'x' must be numeric").hint(format!("column `{name}`: {}", why_not_numeric(column))));
        }
        let x = Numbers::new(
            if x.is_frame() { as_matrix(r, x, if by_row { Value::NA } else { false.into() })? } else { x },
            "x",
        )?;
        let Some(dim) = x.value().dim().filter(|dim| dim.len() > 1) else {
            bail!("'x' must be an array of at least two dimensions")
        };
        if !(1..dim.len()).contains(&dims) {
            bail!("invalid 'dims'");
        }
        let (rows, columns): (usize, usize) = (dim[..dims].iter().product(), dim[dims..].iter().product());
        let mut sums = vec![(Sum::default(), 0.0); if by_row { rows } else { columns }];
        for (column, cells) in x.chunks(rows.max(1)).enumerate() {
            for (row, &cell) in cells.iter().enumerate().filter(|entry| !(na_rm && entry.1.is_nan())) {
                let (sum, count) = &mut sums[if by_row { row } else { column }];
                sum.add(cell);
                *count += 1.0;
            }
        }
        let averaged = matches!(total, Total::RowMeans | Total::ColumnMeans);
        let results: Value =
            sums.into_iter().map(|(sum, count)| if averaged { sum.over(count) } else { sum.value() }).collect();
        Ok(shaped_like(results, x.value(), &if by_row { 0..dims } else { dims..dim.len() }.collect::<Vec<_>>()))
    }

    /// The column sums within each group of rows.
    ///
    /// > rowsum(c(1, 2, 4), c("a", "b", "a"))
    #[r("rowsum(x, group, reorder = TRUE, na.rm = FALSE, ...)")]
    fn rowsum(r: &mut Interp, x: Value, group: Value, reorder: bool, na_rm: bool) -> Res {
        if group.len() != x.nrow() {
            bail!("incorrect length for 'group'");
        }
        let mut groups = Factor::of(&if reorder {
            group
        } else {
            crate::library::frames::construct::factor_in_order(&group.unfactored()?)
        })?
        .used();
        if groups.codes.contains(&NA_INT) {
            warn("missing values for 'group'");
            groups.levels.push(Text::NA);
            groups.codes.iter_mut().filter(|code| **code == NA_INT).for_each(|code| *code = groups.levels.len() as i32);
        }
        let (members, mut columns) = (groups.members(), Vec::new());
        for column in x.plain_columns() {
            let sum = |rows: &Vec<usize>| r.call("sum", args![column.pick(rows), "na.rm" => na_rm]);
            columns.push(concatenate(&members.iter().map(sum).collect::<Res<Vec<_>>>()?)?);
        }
        if x.is_frame() {
            return Ok(Frame::new(x.names_or_blank().into_iter().zip(columns)).with_row_names(groups.levels).into());
        }
        Ok(concatenate(&columns)?.into_matrix(members.len(), columns.len(), groups.levels, x.dimnames(1)))
    }

    /// Applies a function to each row (`MARGIN = 1`) or column (`MARGIN = 2`) of a matrix or array.
    ///
    /// > apply(matrix(1:6, 2), 1, max); apply(cars, 2, range)
    #[r("apply(X, MARGIN, FUN, ..., simplify = TRUE)")]
    pub fn apply(r: &mut Interp, x: Value, margin: Value, fun: Callable, dots: LazyDots, simplify: bool) -> Res {
        let x = array_argument(r, x)?;
        if x.rank() == 0 {
            return Err(error!("dim(X) must have a positive length").hint("for a vector or list, use sapply()"));
        }
        let axes = axes_of(&x, &margin)?;
        let code = if x.rank() > axes.len() + 1 { array_code } else { vector_code };
        let results = slices(&x, &axes)
            .map(|slice| r.apply(&fun.0, dots.after(vec![fun.piece(r, slice, code)]))?.unfactored())
            .collect::<Res<Vec<Value>>>()?;
        let Some(first) = results.first() else { return Ok(x.slice(0..0)) };
        if !simplify
            || results.iter().any(|result| result.len() != first.len() || !result.is_atomic() && !result.is_null())
        {
            return Ok(shaped_like(results.into(), &x, &axes));
        }
        let cells = concatenate(&results)?;
        if first.len() <= 1 {
            return Ok(if first.is_empty() { cells } else { shaped_like(cells, &x, &axes) });
        }
        let names = first.names().filter(|&names| results.iter().all(|result| result.names() == Some(names)));
        let others: Vec<usize> = (0..x.rank()).filter(|axis| !axes.contains(axis)).collect();
        let same_labels = |&axis: &usize| {
            others.len() == 1 && names.map(<[Text]>::len) == x.dimnames(axis).map(<[Text]>::len) && names.is_some()
        };
        let titles = x.axis_names().map(|titles| {
            let own =
                others.first().filter(|axis| same_labels(axis)).map(|&axis| titles[axis].clone()).unwrap_or_default();
            std::iter::once(own).chain(axes.iter().map(|&axis| titles[axis].clone())).collect::<Value>()
        });
        let labels: Value =
            std::iter::once(names).chain(axes.iter().map(|&axis| x.dimnames(axis))).map(Value::from).collect();
        let labelled = labels.elements().iter().any(|axis| !axis.is_null());
        let dim = concatenate(&[first.len().into(), Value::from(x.attr("dim")).take(&axes)])?;
        Ok(cells.with_attr("dim", dim).with_attr("dimnames", labelled.then(|| labels.with_attr("names", titles))))
    }

    /// Subtracts, or otherwise combines, one statistic for each row or column.
    ///
    /// > sweep(matrix(1:4, 2), 2, c(1, 10), "*")
    #[r("sweep(x, MARGIN, STATS, FUN = \"-\", check.margin = TRUE, ...)", ignores = "check.margin")]
    fn sweep(r: &mut Interp, x: Value, margin: Value, stats: Value, fun: Callable, dots: LazyDots) -> Res {
        let shape = if x.is_frame() {
            Value::zeros(Kind::Logical, x.nrow() * x.ncol()).with_dim(&[x.nrow(), x.ncol()])
        } else {
            x.clone()
        };
        let stats = crate::value::combine::unlist(&stats)?;
        let positions: Vec<usize> =
            margin_positions(&shape, &axes_of(&shape, &margin)?).iter().map(|at| at % stats.len().max(1)).collect();
        r.apply(&fun.0, dots.after(args![x, stats.take(&positions).with_attr("dim", shape.attr("dim"))]))
    }

    /// A function of every pair of elements, by default their product.
    ///
    /// > outer(1:2, 1:3); outer(1:2, 1:2, "+")
    #[r("outer(X, Y, FUN = \"*\", ...)")]
    #[r("`%o%`(X, Y, FUN = \"*\", ...)")]
    pub fn outer(r: &mut Interp, x: Value, y: Value, fun: Callable, dots: LazyDots) -> Res {
        let (x, y) = (as_array(r, x), as_array(r, y));
        let len = check_length(x.len() as f64 * y.len() as f64)?;
        let each = y.take(&(0..len).map(|at| at / x.len()).collect::<Vec<_>>()).with_meaning_of(&y);
        let mut cells =
            r.apply(&fun.0, dots.after(args![x.recycled(len).with_meaning_of(&x), each]))?.without_attr("names");
        if matches!(fun.0, Value::Builtin(name) if name == "*") {
            cells = cells.coerced(Kind::Double)?;
        }
        let vectorized = |error: Error| {
            error.hint("FUN must take whole vectors and return one value for each pair; see Vectorize()")
        };
        cells.assign_attr("dim", concatenate(&[x.attr("dim").into(), y.attr("dim").into()])?).map_err(vectorized)?;
        let labels =
            |array: &Value| array.attr("dimnames").cloned().unwrap_or_else(|| Value::zeros(Kind::List, array.rank()));
        cells
            .assign_attr("dimnames", crate::value::combine::combine(&[labels(&x), labels(&y)], None, false, true)?)
            .map(|()| cells)
    }

    /// The column of the largest value in each row.
    ///
    /// - `ties.method`: `"first"`, `"last"`, or `"random"`, for which values within 1e-5 of the row's size are tied.
    ///
    /// > max.col(rbind(c(1, 5, 2), c(7, 0, 1)), "first")
    #[r("max.col(m, ties.method = c(\"random\", \"first\", \"last\"))")]
    fn max_col(r: &mut Interp, m: Grid, ties_method: Tie) -> Vec<i32> {
        let columns = m.columns();
        let row = |at: usize| columns.iter().map(|column| column[at]).collect::<Vec<_>>();
        (0..m.shape().0).map(|at| largest(r, &row(at), ties_method).map_or(NA_INT, |at| at as i32 + 1)).collect()
    }

    /// The rows (`MARGIN = 1`), columns or other slices of an array, as a list.
    ///
    /// > asplit(matrix(1:4, 2), 2)
    #[r("asplit(x, MARGIN)")]
    fn asplit(r: &mut Interp, x: Value, margin: Value) -> Res {
        let x = if x.is_frame() { r.call("as.matrix", args![x])? } else { x };
        let axes = axes_of(&x, &margin)?;
        let parts = slices(&x, &axes).map(|slice| r.call("as.array", args![slice])).collect::<Res<Vec<_>>>()?;
        Ok(shaped_like(parts.into(), &x, &axes))
    }

    /// The position of each cell along one dimension: `row` and `col` for any array.
    ///
    /// > slice.index(matrix(0, 2, 2), 2)
    #[r("slice.index(x, MARGIN)")]
    fn slice_index(_: &mut Interp, x: Value, margin: Value) -> Res {
        Ok(Value::positions(margin_positions(&x, &axes_of(&x, &margin)?)).with_attr("dim", x.attr("dim")))
    }
);
