//! Variances, covariances and correlations.

use crate::eval::parameter::why_not_numeric;
use crate::library::matrices::algebra::{Grid, labelled};
use crate::library::models::linear::result_list;
use crate::library::prelude::*;
use crate::stats::association::{Measure, association};
use crate::stats::kernels::exact_dot;

choices!(Measure { Pearson = "pearson", Kendall = "kendall", Spearman = "spearman" });
choices!(
    enum Use {
        Everything = "everything",
        All = "all.obs",
        Complete = "complete.obs",
        NaOrComplete = "na.or.complete",
        Pairwise = "pairwise.complete.obs",
    }
);

/// The columns of a vector, matrix or data frame.
struct Variables {
    columns: Vec<Numbers>,
    names: Value,
    tabular: bool,
}

impl Variables {
    fn new(x: &Value, name: &str) -> Res<Variables> {
        let names = x.column_labels();
        let column = |(at, column): (usize, Value)| {
            let label =
                names.and_then(|names| names.get(at)).map(|label| format!("column `{label}`: ")).unwrap_or_default();
            Numbers::new(column.clone(), name)
                .map_err(|_| error!("'{name}' must be numeric").hint(label + &why_not_numeric(&column)))
        };
        let columns: Vec<Numbers> = x.plain_columns().into_iter().enumerate().map(column).collect::<Res<_>>()?;
        Ok(Variables {
            names: names.filter(|names| names.len() == columns.len()).into(),
            columns,
            tabular: x.is_matrix() || x.is_frame(),
        })
    }
}

fn complete_only(x: &[f64], complete: impl Fn(usize) -> bool) -> Vec<f64> {
    (0..x.len()).filter(|&row| complete(row)).map(|row| x[row]).collect()
}

fn table(x: &Value, y: Option<&Value>, usage: Use, measure: Measure, standardize: bool) -> Res {
    let left = Variables::new(x, "x")?;
    let other = y.map(|y| Variables::new(y, "y")).transpose()?;
    let right = other.as_ref().unwrap_or(&left);
    let all = || left.columns.iter().chain(&right.columns);
    let rows = all().next().map_or(0, |column| column.len());
    if let Some(odd) = all().find(|column| column.len() != rows) {
        return Err(
            error!("incompatible dimensions").hint(format!("one variable has {rows} values and another {}", odd.len()))
        );
    }
    let gaps = all().any(|column| column.value().has_na());
    let complete: Vec<bool> =
        if gaps { (0..rows).map(|row| all().all(|column| !column[row].is_nan())).collect() } else { Vec::new() };
    match usage {
        Use::All if gaps => bail!("missing observations in cov/cor"),
        Use::Complete if gaps && !complete.contains(&true) => bail!("no complete element pairs"),
        _ => {}
    }
    let mut constant = false;
    let mut measured = |a: &[f64], b: &[f64]| {
        let value = if a.len() < 2 { NA_REAL } else { association(a, b, measure, standardize) };
        let undefined = standardize && a.len() > 1 && value.is_nan() && a.iter().chain(b).all(|x| x.is_finite());
        constant |= undefined;
        if undefined { NA_REAL } else { value }
    };
    let (height, width) = (left.columns.len(), right.columns.len());
    let mut cells = vec![0.0; check_length(height as f64 * width as f64)?];
    for (j, b) in right.columns.iter().enumerate() {
        for (i, a) in left.columns.iter().enumerate() {
            let paired =
                |row: usize| if usage == Use::Pairwise { !a[row].is_nan() && !b[row].is_nan() } else { complete[row] };
            cells[i + j * height] = match usage {
                _ if y.is_none() && i < j => cells[j + i * height],
                _ if y.is_none() && i == j && standardize && usage != Use::Pairwise && rows > 1 => 1.0,
                Use::Everything if gaps && (a.value().has_na() || b.value().has_na()) => NA_REAL,
                Use::Complete | Use::NaOrComplete | Use::Pairwise if gaps => {
                    measured(&complete_only(a, paired), &complete_only(b, paired))
                }
                _ => measured(a, b),
            };
        }
    }
    if constant {
        warn("the standard deviation is zero");
    }
    Ok(if left.tabular || right.tabular {
        Value::from(cells).into_matrix(height, width, &left.names, &right.names)
    } else {
        cells.into()
    })
}

choices!(
    enum Divisor {
        Unbiased = "unbiased",
        Likelihood = "ML",
    }
);

builtins!(
    /// The sample variance, with divisor n - 1; for a table, the matrix of covariances.
    ///
    /// > var(c(2, 4, 4, 4, 5, 5, 7, 9))
    #[r("var(x, y = NULL, na.rm = FALSE, use)")]
    fn var(_: &mut Interp, x: Value, y: Option<Value>, na_rm: bool, use_: Option<Use>) -> Res {
        if x.is_factor() {
            return Err(error!("Calling var(x) on a factor x is defunct.").hint(why_not_numeric(&x)));
        }
        if x.is_null() {
            bail!("'x' is NULL");
        }
        let readable = |column: &Value| {
            Ok(if column.is_text() || column.is_factor() {
                column.unfactored()?.coerced(Kind::Double)?
            } else {
                column.clone()
            })
        };
        let x = if x.is_frame() {
            x.elements().iter().map(readable).collect::<Res<Value>>()?.with_attributes_of(&x)
        } else {
            readable(&x)?
        };
        table(
            &x,
            y.as_ref(),
            use_.unwrap_or(if na_rm { Use::NaOrComplete } else { Use::Everything }),
            Measure::Pearson,
            false,
        )
    }

    /// The correlation, or covariance, of two variables or of all the columns of a table.
    ///
    /// - `use`: `"complete.obs"` leaves out the rows that have a missing value.
    /// - `method`: `"spearman"` and `"kendall"` use ranks.
    ///
    /// > cor(cars$speed, cars$dist); cov(cars)
    #[r("cor(x, y = NULL, use = \"everything\", method = c(\"pearson\", \"kendall\", \"spearman\"))", with = true)]
    #[r("cov(x, y = NULL, use = \"everything\", method = c(\"pearson\", \"kendall\", \"spearman\"))", with = false)]
    fn cor(_: &mut Interp, standardize: bool, x: Value, y: Option<Value>, use_: Use, method: Measure) -> Res {
        if y.is_none() && !x.is_matrix() && !x.is_frame() {
            bail!("supply both 'x' and 'y' or a matrix-like 'x'");
        }
        table(&x, y.as_ref(), use_, method, standardize)
    }

    /// The correlations that go with a matrix of covariances.
    ///
    /// > cov2cor(cov(cars))
    #[r("cov2cor(V)")]
    fn cov2cor(_: &mut Interp, v: Numbers) -> Res {
        let Some((order, _)) = v.value().matrix_dim().filter(|dim| dim.0 == dim.1) else {
            bail!("'V' is not a square numeric matrix")
        };
        let weight = |at: usize| (1.0 / v[at * (order + 1)]).sqrt();
        let cell = |(at, x): (usize, &f64)| {
            if at % (order + 1) == 0 { 1.0 } else { weight(at % order) * x * weight(at / order) }
        };
        Ok(v.iter().enumerate().map(cell).collect::<Value>().with_attributes_of(v.value()))
    }

    /// The squared distance of each row from a centre, allowing for the covariances.
    ///
    /// > mahalanobis(head(cars, 2), colMeans(cars), cov(cars))
    #[r("mahalanobis(x, center, cov, inverted = FALSE, ...)")]
    fn mahalanobis(r: &mut Interp, x: Value, center: Value, cov: Value, inverted: bool) -> Res {
        let rows = if x.is_frame() || x.is_matrix() { r.call("as.matrix", args![x])? } else { x.transposed() };
        let deviations = r.call("-", args![rows.transposed(), center.bare()])?;
        let weighted = r.call(if inverted { "%*%" } else { "solve" }, args![cov, &deviations])?;
        let products = r.call("*", args![deviations, weighted])?;
        r.call("colSums", args![products])
    }

    /// The weighted means and covariances of the columns of a table.
    ///
    /// > cov.wt(women, wt = 1:15, cor = TRUE)[c("center", "cov", "cor")]
    #[r("cov.wt(x, wt, cor = FALSE, center = TRUE, method = c(\"unbiased\", \"ML\"))")]
    fn weighted_covariance(
        r: &mut Interp,
        x: Grid,
        wt: Option<Vec<f64>>,
        cor: bool,
        center: Value,
        method: Divisor,
    ) -> Res {
        x.check_finite()?;
        let ((rows, columns), given) = (x.shape(), wt.is_some());
        let weights = wt.unwrap_or_else(|| vec![1.0; rows]);
        let total: f64 = weights.iter().sum();
        if weights.len() != rows {
            bail!("length of 'wt' must equal the number of rows in 'x'");
        } else if total == 0.0 || weights.iter().any(|&weight| weight < 0.0) {
            bail!("weights must be non-negative and not all zero");
        }
        let weights: Vec<f64> = weights.iter().map(|weight| weight / total).collect();
        let centres = match center.is_logical() {
            true if center.is_true() => x.columns().iter().map(|column| exact_dot(column, &weights)).collect(),
            true => vec![0.0; columns],
            false if center.len() == columns => center.doubles()?.into_owned(),
            false => bail!("length of 'center' must equal the number of columns in 'x'"),
        };
        let scaled = x.matrix().map_with_location(|i, j, x| (x - centres[j]) * weights[i].sqrt());
        let divisor = if method == Divisor::Unbiased { 1.0 - exact_dot(&weights, &weights) } else { 1.0 };
        let covariance = labelled(scaled.tr_mul(&scaled) / divisor, x.labels(1), x.labels(1));
        let correlation = cor.then(|| r.call("cov2cor", args![&covariance])).transpose()?;
        Ok(result_list(vec![
            ("cov", covariance),
            ("center", Value::from(centres).with_attr("names", x.labels(1))),
            ("n.obs", rows.into()),
            ("wt", given.then_some(weights).into()),
            ("cor", correlation.into()),
        ]))
    }
);
