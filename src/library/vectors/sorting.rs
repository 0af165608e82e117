//! Sorting, ordering and ranking.

use crate::library::prelude::*;
use crate::stats::quantile;
use crate::value::order::{SortKey, order_by};

choices!(
    enum Ties {
        Average = "average",
        First = "first",
        Last = "last",
        Random = "random",
        Max = "max",
        Min = "min",
    }
);

/// The ordering by several vectors. `na_last` of `None` leaves out the positions at which any is missing.
pub fn ordering(columns: &[Value], decreasing: &[i32], na_last: Option<bool>) -> Res<Vec<usize>> {
    let columns: Vec<Value> =
        columns.iter().flat_map(|x| if x.is_frame() { x.plain_columns() } else { vec![x.clone()] }).collect();
    if columns.iter().any(|column| column.len() != columns[0].len()) {
        bail!("argument lengths differ");
    }
    let downwards = |at: usize| decreasing.get(at % decreasing.len().max(1)) == Some(&1);
    let keys = columns.iter().enumerate().map(|(at, x)| SortKey::new(x, downwards(at), na_last != Some(false)));
    let mut positions = order_by(&keys.collect::<Res<Vec<_>>>()?);
    if na_last.is_none() {
        positions.retain(|&at| !columns.iter().any(|column| column.is_na_at(at)));
    }
    Ok(positions)
}

fn placement(na_last: &Value) -> Option<bool> {
    na_last.number().filter(|choice| !choice.is_nan()).map(|choice| choice != 0.0)
}

/// A selection of elements that is still a table if `x` was a one-way table.
pub fn rearranged(r: &mut Interp, x: &Value, positions: Vec<usize>) -> Res {
    if x.rank() == 1 || x.is_frame() {
        r.subset(x, &[Arg::new(Value::positions(positions))])
    } else {
        Ok(x.pick(&positions))
    }
}

builtins!(
    /// Puts a vector in order. Missing values are dropped unless `na.last` says where they go.
    ///
    /// > sort(c(3, 1, NA, 2), decreasing = TRUE)
    #[r(
        "sort(x, decreasing = FALSE, na.last = NA, partial, method, index.return = FALSE, ...)",
        generic,
        ignores = "partial method"
    )]
    #[r(
        "sort.int(x, partial, na.last = NA, decreasing = FALSE, method, index.return = FALSE)",
        ignores = "partial method"
    )]
    fn sort(r: &mut Interp, x: Value, decreasing: bool, na_last: Value, index_return: bool) -> Res {
        if x.is_frame() {
            return Err(
                error!("cannot xtfrm data frames").hint("to sort the rows by a column, write d[order(d$column), ]")
            );
        }
        if !x.is_atomic() && !x.is_null() {
            bail!("'x' must be atomic");
        }
        if let (View::Double(data), false) = (x.view(), x.has_attributes() || index_return || x.has_na()) {
            let mut sorted = quantile::sorted(data);
            if decreasing {
                sorted.reverse();
            }
            return Ok(sorted.into());
        }
        let positions = ordering(std::slice::from_ref(&x), &[decreasing.into()], placement(&na_last))?;
        let sorted = rearranged(r, &x, positions.clone())?;
        Ok(if index_return { list!["x" => sorted, "ix" => Value::positions(positions)] } else { sorted })
    }

    /// The positions that would put a vector in order; further vectors break ties.
    ///
    /// > order(c(30, 10, 20)); head(cars[order(-cars$dist), ], 2)
    #[r("order(..., na.last = TRUE, decreasing = FALSE, method)", ignores = "method")]
    #[r("sort.list(..., na.last = TRUE, decreasing = FALSE, method)", ignores = "method")]
    fn order(_: &mut Interp, dots: Dots, na_last: Value, decreasing: Vec<i32>) -> Res {
        Ok(Value::positions(ordering(&dots.values, &decreasing, placement(&na_last))?))
    }

    /// The rank of each element; tied values share the average of their ranks, unless `ties.method` says otherwise.
    ///
    /// > rank(c(10, 30, 10, 20))
    #[r("rank(x, na.last = TRUE, ties.method = c(\"average\", \"first\", \"last\", \"random\", \"max\", \"min\"))")]
    fn rank(r: &mut Interp, x: Value, na_last: Value, ties_method: Ties) -> Res {
        let x = if x.is_list() { crate::value::combine::unlist(&x)? } else { x };
        let present = x.present_positions();
        let values = x.take(&present);
        let mut keys = vec![SortKey::new(&values, false, true)?];
        if ties_method == Ties::Random {
            keys.push(SortKey::new(&r.call("runif", args![values.len()])?, false, true)?);
        }
        let missing = x.len() - present.len();
        let mut before = if placement(&na_last) == Some(false) { missing as f64 } else { 0.0 };
        let mut ranks = vec![NA_REAL; x.len()];
        for tied in order_by(&keys).chunk_by(|&a, &b| keys[0].tied(a, b)) {
            let count = tied.len() as f64;
            for (&at, turn) in tied.iter().zip(1..) {
                ranks[present[at]] = before
                    + match ties_method {
                        Ties::Average => (count + 1.0) / 2.0,
                        Ties::First | Ties::Random => f64::from(turn),
                        Ties::Last => count + 1.0 - f64::from(turn),
                        Ties::Max => count,
                        Ties::Min => 1.0,
                    };
            }
            before += count;
        }
        if let Some(last) = placement(&na_last) {
            let first = if last { present.len() } else { 0 };
            ranks
                .iter_mut()
                .filter(|rank| rank.is_nan())
                .zip(first + 1..)
                .for_each(|(rank, number)| *rank = number as f64);
        }
        let ranks = Value::from(ranks).with_names_of(&x).coerced(if ties_method == Ties::Average {
            Kind::Double
        } else {
            Kind::Integer
        })?;
        Ok(if na_last.has_na() { ranks.pick(&present) } else { ranks })
    }

    /// Numbers that sort as the elements do, so that text can be negated in `order`.
    ///
    /// > order(-xtfrm(c("b", "c", "a")))
    #[r("xtfrm(x)")]
    fn xtfrm(r: &mut Interp, x: Value) -> Res {
        if x.is_text() { rank(r, x, "keep".into(), Ties::Min) } else { Ok(x.bare()) }
    }

    /// The elements in reverse order.
    ///
    /// > rev(1:4)
    #[r("rev(x)", generic)]
    fn rev(r: &mut Interp, x: Value) -> Res {
        rearranged(r, &x, (0..x.len()).rev().collect())
    }

    /// Whether any element is smaller than the one before it.
    ///
    /// > is.unsorted(c(1, 3, 2))
    #[r("is.unsorted(x, na.rm = FALSE, strictly = FALSE)")]
    fn is_unsorted(_: &mut Interp, x: Value, na_rm: bool, strictly: bool) -> Res {
        if x.has_na() && !na_rm && x.len() > 1 {
            return Ok(Value::NA);
        }
        let keys = [SortKey::new(&x.take(&x.present_positions()), false, true)?];
        Ok(order_by(&keys)
            .windows(2)
            .any(|pair| pair[0] > pair[1] || strictly && keys[0].tied(pair[0], pair[1]))
            .into())
    }

    /// Sorts a vector, or the rows of a data frame, by other values or by the variables of a formula.
    ///
    /// > head(sort_by(mtcars[1:3], ~ cyl + mpg), 3)
    #[r("sort_by(x, y, ...)")]
    fn sort_by(r: &mut Interp, x: Value, y: Value, dots: LazyDots) -> Res {
        let y = if y.inherits("formula") { r.call("model.frame", args![y, &x, "na.action" => "na.pass"])? } else { y };
        let keys = if y.is_list() { y.elements().iter().map(Arg::new).collect() } else { args![y] };
        let order = r.call("order", dots.after(keys))?;
        let rest = x.is_frame().then(|| [Arg { name: None, binding: Binding::Missing }, Arg::named("drop", false)]);
        r.call("[", args![x, order].into_iter().chain(rest.into_iter().flatten()).collect())
    }
);
