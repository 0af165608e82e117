//! Applying a function to each element.

use crate::library::prelude::*;
use crate::value::combine::{combine, concatenate};

/// `sapply`'s simplification: single results make a vector, and results of one length a matrix, or with `higher`, an array.
pub fn simplified(results: Value, higher: bool) -> Res {
    let items = results.elements();
    let Some(first) = items.first().filter(|first| items.iter().all(|item| item.len() == first.len())) else {
        return Ok(results);
    };
    match first.len() {
        0 => Ok(results),
        1 => combine(items, results.names(), false, true),
        len => {
            let parts: Vec<Value> = items.iter().map(Value::unfactored).collect::<Res<_>>()?;
            let cells = concatenate(&parts)?;
            if cells.len() != len * items.len() {
                return Ok(results);
            }
            let Some(mut dim) = first.dim().filter(|_| higher) else {
                return Ok(cells.into_matrix(len, items.len(), first.names(), results.names()));
            };
            let labels =
                (0..dim.len()).map(|axis| first.dimnames(axis)).chain([results.names()]).map(Value::from).collect();
            dim.push(items.len());
            Ok(cells.with_dim(&dim).with_dimnames(labels))
        }
    }
}

fn simplified_if(results: Value, simplify: &Value) -> Res {
    if simplify.number() == Some(0.0) { Ok(results) } else { simplified(results, simplify.text() == Some("array")) }
}

/// The names for results: those of `x`, or `x` itself if it is text.
fn result_names(x: &Value) -> Option<&[Text]> {
    x.names().or(x.is_text().then(|| x.text_elements()))
}

fn elements_of(r: &mut Interp, x: Value) -> Res {
    if x.is_vector() && !x.is_object() { Ok(x) } else { r.call("as.list", args![x]) }
}

fn selected(r: &mut Interp, f: &Callable, x: &Value) -> Res<Vec<usize>> {
    let verdicts = crate::value::combine::unlist(&lapply(r, x.clone(), f.clone(), LazyDots::default())?)?;
    Ok(verdicts.truths()?.iter().enumerate().filter(|entry| *entry.1 == 1).map(|entry| entry.0).collect())
}

choices!(
    enum Nesting {
        Unlist = "unlist",
        Replace = "replace",
        List = "list",
    }
);

fn map_leaves(x: &Value, how: Nesting, leaf: &mut dyn FnMut(&Value) -> Res) -> Res {
    if !x.is_list() {
        return leaf(x);
    }
    let parts = x.elements().iter().map(|part| crate::syntax::descend(|| map_leaves(part, how, leaf)));
    let mapped = Value::from(parts.collect::<Res<Vec<_>>>()?);
    Ok(if how == Nesting::Replace { mapped.with_attributes_of(x) } else { mapped.with_names_of(x) })
}

builtins!(
    /// Applies a function to each element of a list or vector, or each column of a data frame, giving a list.
    ///
    /// > lapply(list(a = 1:3, b = 4:9), mean)
    #[r("lapply(X, FUN, ...)")]
    pub fn lapply(r: &mut Interp, x: Value, fun: Callable, dots: LazyDots) -> Res {
        let x = elements_of(r, x)?;
        let mut results = Vec::with_capacity(x.len());
        for at in 0..x.len() {
            results.push(match fun.element(r, x.item(at)) {
                element if dots.0.is_empty() => r.apply_to(&fun.0, element)?,
                element => r.apply(&fun.0, dots.after(vec![element]))?,
            });
        }
        Ok(Value::from(results).with_names_of(&x))
    }

    /// Like `lapply`, giving a vector or matrix where the results allow it.
    ///
    /// > sapply(cars, mean); sapply(1:3, function(i) c(i, i^2))
    #[r("sapply(X, FUN, ..., simplify = TRUE, USE.NAMES = TRUE)")]
    fn sapply(r: &mut Interp, x: Value, fun: Callable, dots: LazyDots, simplify: Value, use_names: bool) -> Res {
        let mut results = lapply(r, x.clone(), fun, dots)?;
        if use_names && x.is_text() {
            results.set_attr("names", result_names(&x));
        }
        simplified_if(results, &simplify)
    }

    /// Like `sapply`, but each result must have the type and length of `FUN.VALUE`.
    ///
    /// > vapply(cars, max, numeric(1))
    #[r("vapply(X, FUN, FUN.VALUE, ..., USE.NAMES = TRUE)")]
    fn vapply(r: &mut Interp, x: Value, fun: Callable, fun_value: Value, dots: LazyDots, use_names: bool) -> Res {
        let results = lapply(r, x.clone(), fun, dots)?;
        for (result, number) in results.elements().iter().zip(1..) {
            if result.len() != fun_value.len() {
                bail!(
                    "values must be length {},\n but FUN(X[[{number}]]) result is length {}",
                    fun_value.len(),
                    result.len()
                );
            }
            if result.kind() > fun_value.kind() || fun_value.kind() > Kind::Double && result.kind() != fun_value.kind()
            {
                bail!(
                    "values must be type '{}',\n but FUN(X[[{number}]]) result is type '{}'",
                    fun_value.type_name(),
                    result.type_name()
                );
            }
        }
        let cells = concatenate(results.elements())?.coerced(fun_value.kind())?;
        let names = result_names(&x).filter(|_| use_names);
        let rows = fun_value.names().or(results.elements().first().and_then(Value::names)).filter(|_| use_names);
        Ok(if fun_value.len() == 1 {
            cells.with_attr("names", names)
        } else {
            cells.into_matrix(fun_value.len(), results.len(), rows, names)
        })
    }

    /// Applies a function to the first elements of several vectors, then to the second, and so on.
    ///
    /// > mapply(function(a, b) a^b, 1:3, 3:1)
    #[r("mapply(FUN, ..., MoreArgs = NULL, SIMPLIFY = TRUE, USE.NAMES = TRUE)")]
    fn mapply(r: &mut Interp, fun: Callable, dots: Dots, more_args: Value, simplify: Value, use_names: bool) -> Res {
        let lengths = || dots.values.iter().map(Value::len);
        let count = if lengths().any(|len| len == 0) { 0 } else { lengths().max().unwrap_or(0) };
        if lengths().any(|len| !count.is_multiple_of(len)) {
            warn("longer argument not a multiple of length of shorter");
        }
        let (columns, fixed): (Vec<_>, _) =
            (dots.values.iter().map(Value::items).collect(), Dots::from_list(&more_args).args());
        let mut args = [dots.args(), fixed].concat();
        let result = |at: usize| {
            args.iter_mut().zip(&columns).enumerate().for_each(|(place, (arg, column))| {
                let nth = |list: Expr, at: usize| Expr::call("[[", [list, Expr::Integer(Some(at as i32 + 1))]);
                arg.binding =
                    fun.piece(r, column[at % column.len()].clone(), || nth(nth(Expr::name("dots"), place), at)).binding;
            });
            r.apply(&fun.0, args.clone())
        };
        let mut results = (0..count).map(result).collect::<Res<Value>>()?;
        if let Some(names) =
            dots.values.first().and_then(result_names).filter(|names| use_names && names.len() <= count)
        {
            results.assign_attr("names", names.into())?;
        }
        simplified_if(results, &simplify)
    }

    /// Like `mapply`, always giving a list.
    ///
    /// > Map(`+`, 1:2, 3:4)
    #[r("Map(f, ...)")]
    fn map(r: &mut Interp, f: Callable, mut dots: Dots) -> Res {
        let fixed = dots.names.iter().flatten().position(|name| name == "MoreArgs");
        let more_args = fixed.map(|at| (dots.names.as_mut().map(|names| names.remove(at)), dots.values.remove(at)).1);
        mapply(r, f, dots, more_args.into(), false.into(), true)
    }

    /// Evaluates an expression `n` times, as in a simulation.
    ///
    /// > set.seed(1); replicate(3, mean(rnorm(10)))
    #[r("replicate(n, expr, simplify = \"array\")")]
    fn replicate(r: &mut Interp, n: f64, expr: Lazy, simplify: Value) -> Res {
        let source = crate::syntax::Function { parameters: Vec::new(), body: expr.expr(), span: Default::default() };
        let trial = crate::value::Closure::value(crate::eval::lower::lambda(&source.into()), expr.env);
        simplified_if((0..check_length(n)?).map(|_| r.apply(&trial, args![])).collect::<Res<Value>>()?, &simplify)
    }

    /// Turns a list of results of one length into a vector, matrix or array.
    ///
    /// > simplify2array(list(1:2, 3:4))
    #[r("simplify2array(x, higher = TRUE, except)")]
    fn simplify2array(_: &mut Interp, x: Value, higher: bool) -> Res {
        simplified(x, higher)
    }

    /// The elements for which a function is true.
    ///
    /// > Filter(function(n) n %% 2 == 0, 1:6)
    #[r("Filter(f, x)")]
    fn filter(r: &mut Interp, f: Callable, x: Value) -> Res {
        let kept = selected(r, &f, &x)?;
        super::sorting::rearranged(r, &x, kept)
    }

    /// The position of the first element for which a function is true.
    ///
    /// > Position(function(n) n > 2, c(1, 5, 3))
    #[r("Position(f, x, right = FALSE, nomatch = NA_integer_)")]
    fn position(r: &mut Interp, f: Callable, x: Value, right: bool, nomatch: Value) -> Res {
        for step in 0..x.len() {
            let at = if right { x.len() - 1 - step } else { step };
            if r.apply(&f.0, args![x.item(at)])?.is_true() {
                return Ok((at + 1).into());
            }
        }
        Ok(nomatch)
    }

    /// The first element for which a function is true.
    ///
    /// > Find(function(n) n > 2, c(1, 5, 3))
    #[r("Find(f, x, right = FALSE, nomatch = NULL)")]
    fn find(r: &mut Interp, f: Callable, x: Value, right: bool, nomatch: Value) -> Res {
        Ok(position(r, f, x.clone(), right, Value::Null)?
            .number()
            .map_or(nomatch, |number| x.item(number as usize - 1)))
    }

    /// Combines the elements two at a time; with `accumulate`, keeps each step.
    ///
    /// > Reduce(`+`, 1:4, accumulate = TRUE)
    #[r("Reduce(f, x, init, right = FALSE, accumulate = FALSE, simplify = TRUE)")]
    fn reduce(
        r: &mut Interp,
        f: Callable,
        x: Value,
        init: Option<Value>,
        right: bool,
        accumulate: bool,
        simplify: bool,
    ) -> Res {
        let mut items = x.items().into_owned();
        if right {
            items.reverse();
        }
        let mut steps: Vec<Value> = Vec::from_iter(init);
        for item in items {
            let so_far = if accumulate { steps.last().cloned() } else { steps.pop() };
            steps.push(match so_far {
                Some(so_far) => r.apply(&f.0, if right { args![item, so_far] } else { args![so_far, item] })?,
                None => item,
            });
        }
        if right {
            steps.reverse();
        }
        match accumulate {
            false => Ok(steps.pop().into()),
            true if simplify && steps.iter().all(|step| step.len() == 1) => simplified(steps.into(), false),
            true => Ok(steps.into()),
        }
    }

    /// Applies a function to the elements of a nested list that have one of the `classes`.
    ///
    /// - `how`: "unlist" gives a vector, "replace" keeps the other elements, and "list" puts `deflt` in their place.
    ///
    /// > rapply(head(iris), mean, "numeric")
    #[r("rapply(object, f, classes = \"ANY\", deflt = NULL, how = c(\"unlist\", \"replace\", \"list\"), ...)")]
    fn rapply(
        r: &mut Interp,
        object: Value,
        f: Callable,
        classes: Vec<Text>,
        deflt: Value,
        how: Nesting,
        dots: LazyDots,
    ) -> Res {
        if !object.is_list() {
            bail!("'object' must be a list or expression");
        }
        let mut leaf = |x: &Value| match x.class_names().iter().chain([&"ANY".into()]).any(|own| classes.contains(own))
        {
            true => r.apply(&f.0, dots.after(args![x])),
            false => Ok(if how == Nesting::Replace { x } else { &deflt }.clone()),
        };
        let nested = map_leaves(&object, how, &mut leaf)?;
        if how == Nesting::Unlist { r.call("unlist", args![nested]) } else { Ok(nested) }
    }
);
