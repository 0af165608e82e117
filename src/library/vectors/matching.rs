//! Finding elements: matches, duplicates, sets and runs.

use crate::library::prelude::*;
use crate::value::factor::level_code;
use crate::value::group::{Groups, match_values};
use crate::value::index::partial_position;

/// Whether each element, or each row of a matrix or data frame, repeats another that comes first.
fn repeats(x: &Value, from_last: bool) -> Res<Vec<bool>> {
    if !x.is_vector() && !x.is_null() {
        bail!("duplicated() applies only to vectors");
    }
    let groups = if x.is_frame() {
        Groups::of_rows(&Frame::of(x)?.columns, x.nrow())
    } else if x.is_matrix() {
        Groups::of_rows([x], x.nrow())
    } else {
        Groups::of(x)
    };
    if !from_last {
        return Ok(groups.repeats());
    }
    Ok(Groups::by(groups.codes.iter().rev()).repeats().into_iter().rev().collect())
}

fn where_true(truths: impl IntoIterator<Item = bool>) -> Vec<usize> {
    truths.into_iter().enumerate().filter(|entry| entry.1).map(|entry| entry.0).collect()
}

fn named_positions(x: &Value, positions: &[usize]) -> Value {
    Value::positions(positions.iter().copied()).with_attr(
        "names",
        x.attr("names")
            .or(x.attr("dimnames").filter(|_| x.rank() == 1).and_then(|labels| labels.elements().first()))
            .map(|names| names.take(positions)),
    )
}

/// The operands of a set operation: plain vectors, unless both are factors or both dates.
fn set_operands(x: Value, y: Value) -> Res<[Value; 2]> {
    let alike = x.is_object() && x.classes() == y.classes() && x.rank() == 0 && !x.is_list();
    let plain = |set: Value| Ok::<_, Error>(if alike { set.without_attr("names") } else { set.unfactored()?.bare() });
    Ok([plain(x)?, plain(y)?])
}

fn distinct(x: &Value) -> Value {
    x.take(&Groups::of(x).first).with_meaning_of(x)
}

builtins!(
    /// Where each element of `x` first occurs in `table`.
    ///
    /// > match(c("c", "z"), c("a", "b", "c"))
    #[r("match(x, table, nomatch = NA_integer_, incomparables = NULL)")]
    fn match_in(_: &mut Interp, x: Value, table: Value, nomatch: Vec<i32>) -> Res {
        let fallback = nomatch.first().copied().unwrap_or(NA_INT);
        Ok(match_values(&x, &table)?
            .into_iter()
            .map(|at| if at == NOWHERE { fallback } else { level_code(at) })
            .collect())
    }

    /// Whether each element on the left occurs on the right.
    ///
    /// > c(1, 5) %in% 1:3
    #[r("`%in%`(x, table)")]
    #[r("is.element(x, table)")]
    fn is_in(_: &mut Interp, x: Value, table: Value) -> Res<Vec<bool>> {
        Ok(match_values(&x, &table)?.into_iter().map(|at| at != NOWHERE).collect())
    }

    /// Like `match`, accepting unique abbreviations.
    ///
    /// > pmatch(c("me", "med"), c("mean", "median"))
    #[r("pmatch(x, table, nomatch = NA_integer_, duplicates.ok = FALSE)")]
    fn pmatch(_: &mut Interp, x: Vec<Text>, mut table: Vec<Text>, nomatch: Vec<i32>, duplicates_ok: bool) -> Value {
        let mut position = |word: &Text| {
            let at = partial_position(&table, word).filter(|_| !word.is_empty())?;
            if !duplicates_ok {
                table[at] = Text::empty();
            }
            Some(level_code(at))
        };
        x.iter().map(|word| position(word).or(nomatch.first().copied()).unwrap_or(NA_INT)).collect()
    }

    /// The positions at which a condition is true.
    ///
    /// > which(c(4, 9, 2, 8) > 5)
    #[r("which(x, arr.ind = FALSE, useNames = TRUE)")]
    fn which(r: &mut Interp, x: Value, arr_ind: bool, use_names: bool) -> Res {
        let View::Logical(truths) = x.view() else { bail!("argument to 'which' is not logical") };
        let positions = where_true(truths.iter().map(|&truth| truth == 1));
        match x.dim().filter(|_| arr_ind) {
            Some(dim) => {
                array_indices(r, positions.iter().map(|at| at + 1).collect(), dim, x.attr("dimnames").into(), use_names)
            }
            None if use_names => Ok(named_positions(&x, &positions)),
            None => Ok(Value::positions(positions)),
        }
    }

    /// The row, column and further subscripts of positions in an array.
    ///
    /// > arrayInd(5, c(2, 3))
    #[r("arrayInd(ind, .dim, .dimnames = NULL, useNames = FALSE)")]
    fn array_indices(_: &mut Interp, ind: Vec<usize>, dim: Vec<usize>, dimnames: Value, use_names: bool) -> Res {
        let mut rest: Vec<usize> = ind.iter().map(|at| at.saturating_sub(1)).collect();
        let mut subscripts = Vec::new();
        for &extent in &dim {
            subscripts.extend(rest.iter().map(|at| at % extent.max(1)));
            rest.iter_mut().for_each(|at| *at /= extent.max(1));
        }
        let names: Vec<Text> = match dimnames.names() {
            Some(names) if names.len() == dim.len() && names.iter().any(|name| !name.is_empty()) => names.to_vec(),
            _ if dim.len() == 2 => texts(["row", "col"]),
            _ => texts((1..=dim.len()).map(|axis| format!("dim{axis}"))),
        };
        let rows = dimnames.item(0).take(subscripts.get(..ind.len()).unwrap_or_default());
        let matrix = Value::positions(subscripts).with_dim(&[ind.len(), dim.len()]);
        Ok(if use_names {
            matrix.with_dimnames(vec![rows.labels()?.into_owned().into(), names.into()])
        } else {
            matrix
        })
    }

    /// The position of the first largest, or smallest, value.
    ///
    /// > which.max(c(a = 1, b = 3, c = 3))
    #[r("which.max(x)", with = 1.0)]
    #[r("which.min(x)", with = -1.0)]
    fn which_extreme(_: &mut Interp, sign: f64, x: Value) -> Res {
        let data = x.doubles()?;
        let best = (0..data.len())
            .filter(|&at| !data[at].is_nan())
            .reduce(|best, at| if sign * data[at] > sign * data[best] { at } else { best });
        Ok(named_positions(&x, best.as_slice()))
    }

    /// The distinct elements, or rows, in order of first appearance.
    ///
    /// > unique(c(3, 1, 3, 2, 1))
    #[r("unique(x, incomparables = FALSE, fromLast = FALSE, MARGIN = 1, ...)", primitive)]
    fn unique(_: &mut Interp, x: Value, from_last: bool, margin: usize) -> Res {
        let flipped = |x: Value| if margin == 2 && x.is_matrix() { x.transposed() } else { x };
        let x = if x.inherits("table") { x.bare() } else { flipped(x) };
        let kept = where_true(repeats(&x, from_last)?.into_iter().map(|repeated| !repeated));
        Ok(if x.is_frame() || x.is_matrix() { flipped(x.pick_rows(&kept)) } else { x.take(&kept).with_meaning_of(&x) })
    }

    /// Which elements, or rows, repeat an earlier one.
    ///
    /// > duplicated(c("a", "b", "a"))
    #[r("duplicated(x, incomparables = FALSE, fromLast = FALSE, MARGIN = 1, ...)", primitive)]
    fn duplicated(_: &mut Interp, x: Value, from_last: bool, margin: usize) -> Res<Vec<bool>> {
        repeats(&if margin == 2 && x.is_matrix() { x.transposed() } else { x }, from_last)
    }

    /// The position of the first repeated element, or 0.
    ///
    /// > anyDuplicated(c(1, 2, 1))
    #[r("anyDuplicated(x, incomparables = FALSE, fromLast = FALSE, MARGIN = 1, ...)")]
    fn any_duplicated(r: &mut Interp, x: Value, from_last: bool, margin: usize) -> Res<usize> {
        let found = where_true(duplicated(r, x, from_last, margin)?);
        Ok(if from_last { found.last() } else { found.first() }.map_or(0, |at| at + 1))
    }

    /// The distinct elements that are in either vector.
    ///
    /// > union(1:3, 2:5)
    #[r("union(x, y)")]
    fn union(r: &mut Interp, x: Value, y: Value) -> Res {
        let [x, y] = set_operands(x, y)?;
        Ok(distinct(&r.call("c", args![x, y])?))
    }

    /// The distinct elements of `x` that are also in `y`, or that are not.
    ///
    /// > intersect(1:5, 4:9); setdiff(1:5, 4:9)
    #[r("intersect(x, y)", with = true)]
    #[r("setdiff(x, y)", with = false)]
    fn select_set(r: &mut Interp, shared: bool, x: Value, y: Value) -> Res {
        if shared && (x.is_null() || y.is_null()) {
            return Ok(Value::Null);
        }
        let [x, y] = set_operands(x, y)?;
        let kept =
            distinct(&x.pick(&where_true(is_in(r, x.clone(), y.clone())?.into_iter().map(|found| found == shared))));
        if shared { r.call("c", args![kept, y.pick(&[])]) } else { Ok(kept) }
    }

    /// Whether two vectors have the same distinct elements.
    ///
    /// > setequal(c(1, 2, 2), 2:1)
    #[r("setequal(x, y)")]
    fn setequal(_: &mut Interp, x: Value, y: Value) -> Res<bool> {
        Ok(!match_values(&x, &y)?.contains(&NOWHERE) && !match_values(&y, &x)?.contains(&NOWHERE))
    }

    /// For each value, how many of the sorted break points are at or below it.
    ///
    /// > findInterval(c(0.5, 2, 7), c(1, 2, 5))
    #[r("findInterval(x, vec, rightmost.closed = FALSE, all.inside = FALSE, left.open = FALSE)")]
    pub fn find_interval(
        _: &mut Interp,
        x: Numbers,
        vec: Numbers,
        rightmost_closed: bool,
        all_inside: bool,
        left_open: bool,
    ) -> Res<Vec<i32>> {
        if !vec.is_sorted() || vec.value().has_na() {
            bail!("'vec' must be sorted non-decreasingly and not contain NAs");
        }
        let interval = |&x: &f64| {
            let count = vec.partition_point(|&edge| edge < x || edge == x && !left_open) as i32;
            let last = vec.len() as i32;
            match count {
                _ if x.is_nan() => NA_INT,
                0 if all_inside || rightmost_closed && left_open && vec.first() == Some(&x) => 1,
                _ if count == last && (all_inside || rightmost_closed && !left_open && vec.last() == Some(&x)) => {
                    last - 1
                }
                _ => count,
            }
        };
        Ok(x.iter().map(interval).collect())
    }

    /// The runs of equal values: their lengths and their values.
    ///
    /// > rle(c("H", "H", "T", "H"))
    #[r("rle(x)")]
    fn rle(_: &mut Interp, x: Value) -> Res {
        if !x.is_atomic() || x.is_object() {
            bail!("'x' must be a vector of an atomic type");
        }
        let codes = Groups::of(&x).codes;
        let ends = where_true((0..x.len()).map(|at| x.is_na_at(at) || codes.get(at + 1) != Some(&codes[at])));
        let lengths: Vec<usize> =
            ends.iter().scan(0, |start, end| Some(end + 1 - std::mem::replace(start, end + 1))).collect();
        Ok(list!["lengths" => lengths, "values" => x.pick(&ends)].with_class(&["rle"]))
    }

    /// The vector that a set of runs describes.
    ///
    /// > inverse.rle(rle(c(1, 1, 2)))
    #[r("inverse.rle(x, ...)")]
    fn inverse_rle(r: &mut Interp, x: Value) -> Res {
        r.call("rep", args![x.field("values"), x.field("lengths")])
    }

    /// Prints runs.
    ///
    /// > print(rle(c(1, 1, 2)))
    #[r("print.rle(x, ...)")]
    fn print_rle(r: &mut Interp, x: Value) -> Res<Invisible> {
        r.write("Run Length Encoding\n")?;
        for part in ["lengths", "values"] {
            say!(r, "  {part:7}:");
            r.call("str", args![x.field(part)])?;
        }
        Ok(Invisible(x))
    }
);
