//! Distance matrices, and maps made from them.

use crate::library::matrices::algebra::{Grid, labelled};
use crate::library::models::layout::result_digits;
use crate::library::prelude::*;
use crate::print::{NumberFormat, Options, matrix};
use crate::stats::linear_algebra::Matrix;
use crate::stats::multivariate::components::principal_coordinates;
use crate::stats::multivariate::distance::{Distances, Metric};

choices!(Metric { Euclidean = "euclidean", Maximum = "maximum", Manhattan = "manhattan", Canberra = "canberra", Binary = "binary", Minkowski = "minkowski" });

/// A `dist` object.
pub struct Dist {
    pub distances: Distances,
    pub value: Value,
}

impl FromArg for Dist {
    fn from_value(_: &mut Interp, value: Value, name: Symbol) -> Res<Dist> {
        let size = value
            .attr("Size")
            .and_then(Value::number)
            .filter(|size| *size >= 0.0 && size * (size - 1.0) / 2.0 == value.len() as f64);
        let size = size.ok_or_else(|| {
            error!("invalid dissimilarities").hint(format!("`{name}` must come from dist() or as.dist()"))
        })?;
        Ok(Dist { distances: Distances { size: size as usize, values: value.doubles()?.into_owned() }, value })
    }
}

impl Dist {
    /// `NULL` if the objects have no names.
    pub fn labels(&self) -> Res {
        self.value
            .attr("Labels")
            .filter(|labels| labels.len() == self.distances.size)
            .map_or(Ok(Value::Null), |labels| Ok(labels.labels()?.into_owned().into()))
    }

    fn names(&self) -> Res {
        Ok(self.labels()?.present().cloned().unwrap_or_else(|| RowNames::Automatic(self.distances.size).names()))
    }
}

pub fn dist_value(distances: Distances, labels: Value, diag: bool, upper: bool) -> Value {
    Value::from(distances.values)
        .with_attr("Size", distances.size)
        .with_attr("Labels", labels)
        .with_attr("Diag", diag)
        .with_attr("Upper", upper)
}

pub fn rows_of(x: &Grid) -> Vec<Vec<f64>> {
    let columns = x.columns();
    (0..x.shape().0).map(|row| columns.iter().map(|column| column[row]).collect()).collect()
}

builtins!(
    /// The distances between the rows of a table.
    ///
    /// - `method`: "euclidean", "maximum", "manhattan", "canberra", "binary" or "minkowski", with power `p`.
    ///
    /// > dist(scale(USArrests[1:4, ]))
    #[r("dist(x, method = \"euclidean\", diag = FALSE, upper = FALSE, p = 2)")]
    fn dist(r: &mut Interp, x: Value, method: Metric, diag: bool, upper: bool, p: f64) -> Res {
        let table = r.call("as.matrix", args![x])?;
        let x = Grid::from_value(r, if table.is_text() { table.coerced(Kind::Double)? } else { table }, sym!("x"))?;
        let rows = rows_of(&x);
        check_length((rows.len() as f64).powi(2) / 2.0)?;
        let distances = Distances::from_fn(rows.len(), |a, b| method.between(&rows[a], &rows[b], p).unwrap_or(NA_REAL));
        Ok(dist_value(distances, x.labels(0), diag, upper)
            .with_attr("method", method.word())
            .with_attr("p", (method == Metric::Minkowski).then_some(p))
            .with_attr("call", r.matched_call()?)
            .with_class(&["dist"]))
    }

    /// The lower triangle of a square matrix, as distances.
    ///
    /// > as.dist(1 - cor(mtcars[1:3]))
    #[r("as.dist(m, diag = FALSE, upper = FALSE)")]
    fn as_dist(r: &mut Interp, m: Value, diag: bool, upper: bool) -> Res {
        if m.inherits("dist") {
            return Ok(m);
        }
        let m = Grid::from_value(r, m, sym!("m"))?;
        let (matrix, labels) = (m.square("m")?, m.labels(0).present().cloned().unwrap_or_else(|| m.labels(1)));
        Ok(dist_value(Distances::from_fn(matrix.nrows(), |a, b| matrix[(b, a)]), labels, diag, upper)
            .with_class(&["dist"]))
    }

    /// Distances as a full symmetric matrix.
    ///
    /// > as.matrix(dist(c(1, 4, 9)))
    #[r("as.matrix.dist(x, ...)")]
    fn full_matrix(_: &mut Interp, x: Dist) -> Res {
        let size = x.distances.size;
        Ok(labelled(Matrix::from_fn(size, size, |a, b| x.distances.between(a, b)), x.names()?, x.names()?))
    }

    /// Prints distances as a triangle.
    ///
    /// > print(dist(c(a = 1, b = 4, c = 9)), diag = TRUE)
    #[r(
        "print.dist(x, diag = NULL, upper = NULL, digits = getOption(\"digits\"), justify = \"none\", right = TRUE, ...)"
    )]
    fn print_dist(
        r: &mut Interp,
        x: Dist,
        diag: Option<bool>,
        upper: Option<bool>,
        digits: Option<f64>,
    ) -> Res<Invisible> {
        if x.value.is_empty() {
            return r.write("dist(0)\n").map(|()| Invisible(x.value));
        }
        let flag =
            |given: Option<bool>, name: &str| given.unwrap_or_else(|| x.value.attr(name).is_some_and(Value::is_true));
        let (diag, upper, size, names) = (flag(diag, "Diag"), flag(upper, "Upper"), x.distances.size, x.names()?);
        let format = NumberFormat::fit(&[&x.distances.values[..], &[0.0]].concat(), result_digits(digits, 0)?);
        let cell = |row: usize, at: usize| {
            if row > at || row == at && diag || row < at && upper {
                format.text(x.distances.between(row, at))
            } else {
                String::new()
            }
        };
        let skipped = usize::from(!diag && !upper);
        let rows = (size - skipped).min(style().max_print / (size - skipped));
        let columns =
            (0..size - skipped).map(|at| (skipped..skipped + rows).map(|row| cell(row, at)).collect()).collect();
        let grid = matrix::Grid {
            rows,
            columns,
            row_names: Some(&names.text_elements()[skipped..]),
            column_names: Some(names.text_elements()),
            ..Default::default()
        };
        r.write(&grid.text(&Options::plain()))?;
        if rows < size - skipped {
            r.write(&crate::print::vector::omitted(size - skipped - rows, "rows"))?;
        }
        Ok(Invisible(x.value))
    }

    /// Classical scaling, or principal coordinates: points in `k` dimensions whose distances are close to those given.
    ///
    /// > round(abs(cmdscale(dist(scale(USArrests[1:5, ])))), 4)
    #[r("cmdscale(d, k = 2, eig = FALSE, add = FALSE, x.ret = FALSE, list. = eig)")]
    fn cmdscale(r: &mut Interp, d: Value, k: usize, eig: bool, list: Option<bool>) -> Res {
        let d = as_dist(r, d, false, false).and_then(|d| Dist::from_value(r, d, sym!("d")))?;
        if !crate::stats::kernels::all_finite(&d.distances.values) {
            bail!("NA values not allowed in 'd'");
        }
        if !(1..d.distances.size).contains(&k) {
            bail!("'k' must be in {{1, 2, ..  n - 1}}");
        }
        let found = principal_coordinates(&d.distances)?;
        let kept = found.values[..k].iter().filter(|&&value| value > 0.0).count();
        if kept < k {
            warn(format!("only {kept} of the first {k} eigenvalues are > 0"));
        }
        let points = labelled(
            Matrix::from_fn(d.distances.size, kept, |row, at| found.vectors[(row, at)] * found.values[at].sqrt()),
            d.labels()?,
            Value::Null,
        );
        let share = |size: fn(f64) -> f64| {
            found.values[..kept].iter().sum::<f64>() / found.values.iter().copied().map(size).sum::<f64>()
        };
        let fit = [share(f64::abs), share(|value| value.max(0.0))];
        Ok(if list.unwrap_or(eig) {
            list!["points" => points, "eig" => eig.then_some(found.values), "x" => Value::Null, "ac" => 0.0, "GOF" => fit]
        } else {
            points
        })
    }
);
