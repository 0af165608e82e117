//! Totals and proportions of a table.

use crate::library::matrices::margins::{as_margin, margin_positions, slices};
use crate::library::matrices::shape::{axes_of, permuted};
use crate::library::prelude::*;
use crate::stats::moments::Sum;
use crate::value::combine::concatenate;

fn totals(x: &Value, axes: &[usize]) -> Res {
    let dim = x.dim().unwrap_or_default();
    let mut sums = vec![Sum::default(); axes.iter().map(|&axis| dim[axis]).product()];
    margin_positions(x, axes)
        .into_iter()
        .zip(Numbers::new(x.clone(), "x")?.iter())
        .for_each(|(at, &cell)| sums[at].add(cell));
    sums.into_iter().map(Sum::value).collect::<Value>().coerced(x.kind().max(Kind::Integer))
}

/// `x` with one more position along `axis` for each function.
fn extended(r: &mut Interp, x: &Value, axis: usize, functions: &Value) -> Res {
    let others: Vec<usize> = (0..x.rank()).filter(|&other| other != axis).collect();
    let arranged = permuted(x, &[&others[..], &[axis]].concat());
    let mut parts = vec![arranged.clone()];
    for function in functions.elements() {
        parts.extend(slices(x, &others).map(|slice| r.apply(function, args![slice])).collect::<Res<Vec<_>>>()?);
    }
    let mut dim = arranged.dim().unwrap_or_default();
    let own = x.dimnames(axis).map_or_else(|| vec![Text::empty(); dim[others.len()]], <[Text]>::to_vec);
    dim[others.len()] += functions.len();
    let labels = others
        .iter()
        .map(|&other| Value::from(x.dimnames(other)))
        .chain([Value::from([own, functions.names_or_blank()].concat())])
        .collect::<Value>();
    let mut wider = concatenate(&parts)?;
    wider.assign_attr("dim", dim.into())?;
    let back: Vec<usize> =
        (0..x.rank()).map(|own| others.iter().position(|&other| other == own).unwrap_or(others.len())).collect();
    Ok(permuted(&wider.with_attr("dimnames", labels.with_attr("names", arranged.axis_names())), &back))
}

builtins!(
    /// The totals of a table for each row (`margin = 1`) or column (`margin = 2`).
    ///
    /// > marginSums(UCBAdmissions, 1:2)
    #[r("marginSums(x, margin = NULL)")]
    #[r("margin.table(x, margin = NULL)")]
    fn margin_sums(r: &mut Interp, x: Value, margin: Value) -> Res {
        if x.rank() == 0 && (!margin.is_empty() || !x.is_numeric()) {
            bail!("'x' is not an array");
        }
        if margin.is_empty() {
            return r.call("sum", args![x]);
        }
        let axes = axes_of(&x, &margin)?;
        Ok(as_margin(totals(&x, &axes)?, &x, &axes).with_attr("class", x.attr("class")))
    }

    /// A table as proportions of its total, or of each row (`margin = 1`) or column (`margin = 2`).
    ///
    /// > prop.table(table(mtcars$am, mtcars$vs), 1)
    #[r("proportions(x, margin = NULL)")]
    #[r("prop.table(x, margin = NULL)")]
    fn proportions(r: &mut Interp, x: Value, margin: Value) -> Res {
        let divisors = if margin.is_empty() {
            r.call("sum", args![&x])?
        } else {
            let array = if x.is_frame() { r.call("as.matrix", args![&x])? } else { x.clone() };
            let axes = axes_of(&array, &margin)?;
            totals(&array, &axes)?.take(&margin_positions(&array, &axes))
        };
        r.call("/", args![x, divisors])
    }

    /// A table with its totals added as a last row and column.
    ///
    /// > addmargins(table(mtcars$am, mtcars$vs))
    #[r("addmargins(A, margin = seq_along(dim(A)), FUN = sum, quiet = FALSE)")]
    fn addmargins(r: &mut Interp, a: Value, margin: Option<Value>, fun: Option<Labelled>, quiet: bool) -> Res {
        if a.rank() == 0 {
            bail!("'A' must be an array or table");
        }
        let axes = margin.map_or_else(|| Ok((0..a.rank()).collect()), |margin| axes_of(&a, &margin))?;
        let named = |value: &Value, expr: &Expr| -> Value {
            if !value.is_list() {
                return Value::named_list([(expr.label(), value.clone())]);
            }
            let name = |(at, name): (usize, Text)| {
                if name.is_empty() {
                    expr.as_call().and_then(|call| call.arg(at)).map_or(name, |arg| arg.label().into())
                } else {
                    name
                }
            };
            value.clone().with_names(value.names_or_blank().into_iter().enumerate().map(name))
        };
        let functions = |turn: usize| match &fun {
            None => list!["Sum" => Value::Builtin(sym!("sum"))],
            Some(fun) if !fun.value.is_list() || axes.len() == 1 && fun.value.len() > 1 => named(&fun.value, &fun.expr),
            Some(fun) if fun.value.item(turn).is_list() => {
                named(&fun.value.item(turn), fun.expr.as_call().and_then(|call| call.arg(turn)).unwrap_or(&fun.expr))
            }
            Some(fun) => named(&fun.value, &fun.expr).pick(&[turn % fun.value.len().max(1)]),
        };
        if fun.is_some() && !quiet && axes.len() > 1 {
            r.write("Margins computed over dimensions\nin the following order:\n")?;
            for (&axis, number) in axes.iter().zip(1..) {
                say!(r, "{number}: {}\n", a.axis_names().map_or("", |titles| &titles[axis]));
            }
        }
        let result = axes
            .iter()
            .enumerate()
            .try_fold(a.coerced(Kind::Double)?, |x, (turn, &axis)| extended(r, &x, axis, &functions(turn)))?;
        let classes = [texts(["table"]), result.class_names()].concat();
        Ok(result.with_attr("class", a.inherits("table").then_some(classes)))
    }
);
