//! Splitting by groups, and summarising each.

use crate::eval::parameter::element_code;
use crate::formula::frame::{FrameRequest, ModelFrame};
use crate::formula::{Formula, NaAction};
use crate::library::prelude::*;
use crate::library::vectors::factors::groupings;
use crate::value::combine::{combine, concatenate};
use crate::value::group::Groups;

/// The rows in each cell of the cross-classification, the first factor varying fastest.
fn cells(factors: &[Factor], rows: usize) -> Res<Vec<Vec<usize>>> {
    if let Some(odd) = factors.iter().find(|factor| factor.codes.len() != rows) {
        return Err(error!("arguments must have same length")
            .hint(format!("there are {rows} values, but a grouping has {}", odd.codes.len())));
    }
    Ok(Factor::interaction(factors, ".")?.members())
}

/// A grouping given as a formula is looked up among the columns.
fn grouping_value(r: &mut Interp, index: Value, data: &Value) -> Res {
    if !index.inherits("formula") {
        return Ok(index);
    }
    let request = FrameRequest { data: data.clone(), na_action: NaAction::Pass, ..FrameRequest::default() };
    Ok(ModelFrame::build(r, &Formula::of(&index)?, &request)?.frame.into())
}

/// The results for the cells as an array; those of length one make an atomic array, with `default` for empty cells.
fn cell_array(results: Vec<Option<Value>>, factors: &[Factor], names: Value, default: Option<Value>) -> Res {
    let single = results.iter().flatten().all(|result| result.is_atomic() && result.len() == 1);
    let cells = match default.filter(|_| single) {
        Some(default) => concatenate(
            &results.into_iter().map(|result| result.unwrap_or_else(|| default.clone())).collect::<Vec<_>>(),
        )?,
        None => results.into_iter().map(Value::from).collect(),
    };
    let labels: Value = factors.iter().map(|factor| Value::from(&factor.levels[..])).collect();
    let cells = if cells.is_null() { Value::zeros(Kind::Logical, 0) } else { cells };
    Ok(cells
        .with_attr("dim", factors.iter().map(|factor| factor.levels.len()).collect::<Value>())
        .with_attr("dimnames", labels.with_attr("names", names)))
}

fn aggregated(
    r: &mut Interp,
    data: Frame,
    by: Frame,
    fun: &Callable,
    dots: &LazyDots,
    simplify: bool,
    drop: bool,
) -> Res<Frame> {
    if data.nrow() == 0 {
        bail!("no rows to aggregate");
    }
    if let Some(odd) = by.columns.iter().find(|column| column.len() != data.nrow()) {
        return Err(error!("arguments must have same length").hint(format!(
            "the data have {} rows, but a grouping has {}",
            data.nrow(),
            odd.len()
        )));
    }
    let factors = by.columns.iter().map(Factor::of).collect::<Res<Vec<_>>>()?;
    let codes: Vec<Value> = factors.iter().rev().map(|factor| Value::from(&factor.codes[..])).collect();
    let groups = Groups::of_rows(&codes, data.nrow());
    let members = groups.members();
    let firsts: Vec<Value> = codes.iter().map(|codes| codes.take(&groups.first)).collect();
    let sequence =
        if codes.is_empty() { vec![0] } else { crate::library::vectors::sorting::ordering(&firsts, &[], None)? };
    let representatives: Vec<usize> = sequence.iter().map(|&group| groups.first[group]).collect();
    let mut result = Frame { rows: RowNames::Automatic(sequence.len()), ..Frame::default() };
    by.entries().for_each(|(name, column)| result.push(name, column.pick(&representatives).without_attr("names")));
    for (name, column) in data.entries() {
        let values = sequence
            .iter()
            .map(|&group| r.apply(&fun.0, dots.after(vec![fun.element(r, column.pick_rows(&members[group]))])))
            .collect::<Res<Vec<Value>>>()?;
        let first = values.first().cloned().unwrap_or_default();
        result.push(
            name,
            match first.len() {
                len if !simplify || len == 0 || values.iter().any(|value| value.len() != len) => values.into(),
                1 => combine(&values, None, false, false)
                    .map(|joined| if first.is_factor() { joined } else { joined.with_meaning_of(&first) })?,
                len => concatenate(&values)?.into_matrix(len, values.len(), first.names(), Value::Null).transposed(),
            },
        );
    }
    if drop {
        return Ok(result);
    }
    let levels = |(column, factor): (&Value, &Factor)| {
        column.pick(&factor.members().iter().filter_map(|rows| rows.first().copied()).collect::<Vec<_>>())
    };
    let grid = super::construct::all_combinations(&by.columns.iter().zip(&factors).map(levels).collect::<Vec<_>>())?;
    let cell = Factor::interaction(&factors.into_iter().map(Factor::used).collect::<Vec<_>>(), ".")?;
    let mut rows = vec![NOWHERE; cell.levels.len()];
    representatives.iter().enumerate().for_each(|(at, &row)| rows[cell.codes[row] as usize - 1] = at);
    let mut full = Frame { rows: RowNames::Automatic(rows.len()), ..result.take_rows(&rows) };
    full.columns.splice(..grid.len(), grid);
    Ok(full)
}

builtins!(
    /// Divides a vector, or the rows of a data frame, into a list of groups.
    ///
    /// > split(1:6, c("a", "b"))
    #[r("split(x, f, drop = FALSE, sep = \".\", lex.order = FALSE, ...)", generic)]
    pub fn split(r: &mut Interp, x: Value, f: Value, drop: bool, sep: Text, lex_order: bool) -> Res {
        let mut factor =
            crate::library::vectors::factors::crossing(&groupings(&grouping_value(r, f, &x)?)?, &sep, lex_order)?;
        let count = if x.is_frame() { x.nrow() } else { x.len() };
        if factor.codes.is_empty() && count > 0 {
            bail!("group length is 0 but data length > 0");
        }
        if !count.is_multiple_of(factor.codes.len()) {
            warn("data length is not a multiple of split variable");
        }
        factor = if drop { factor.used() } else { factor };
        factor.codes = factor.codes.iter().copied().cycle().take(count).collect();
        let part = |rows: &Vec<usize>| if x.is_frame() { x.pick_rows(rows) } else { x.pick(rows) };
        Ok(factor.members().iter().map(part).collect::<Value>().with_names(factor.levels))
    }

    /// Puts the groups from `split` back in their original order.
    ///
    /// > g <- c("a", "b", "a"); unsplit(split(c(1, 2, 3), g), g)
    #[r("unsplit(value, f, drop = FALSE)")]
    fn unsplit(r: &mut Interp, value: Value, f: Value, drop: bool) -> Res {
        let factor = Factor::interaction(&groupings(&f)?, ".")?;
        let mut rows = vec![NOWHERE; factor.codes.len()];
        let (groups, mut before) = (if drop { factor.used() } else { factor }.members(), 0);
        for (members, part) in groups.into_iter().zip(value.elements()) {
            let own = before..before + part.nrow();
            before = own.end;
            members.into_iter().zip(own.cycle()).for_each(|(row, at)| rows[row] = at);
        }
        Ok(super::bind::stack_column(r, value.elements())?.pick_rows(&rows))
    }

    /// Applies a function to the values in each group, or in each combination of several groupings.
    ///
    /// > with(warpbreaks, tapply(breaks, list(wool, tension), mean))
    #[r("tapply(X, INDEX, FUN = NULL, ..., default = NA, simplify = TRUE)", with = element_code)]
    fn tapply(
        r: &mut Interp,
        code: fn() -> Expr,
        x: Value,
        index: Value,
        fun: Option<Callable>,
        dots: LazyDots,
        default: Value,
        simplify: bool,
    ) -> Res {
        let index = grouping_value(r, index, &x)?;
        let factors = groupings(&index)?;
        let members = cells(&factors, if x.is_frame() { x.nrow() } else { x.len() })?;
        let Some(fun) = fun else { return Ok(Factor::interaction(&factors, ".")?.codes.into()) };
        let part = |rows: &[usize]| if x.is_frame() { x.pick_rows(rows) } else { x.pick(rows) };
        let mut apply = |rows: &[usize]| r.apply(&fun.0, dots.after(vec![fun.piece(r, part(rows), code)]));
        let result = |rows: &Vec<usize>| (!rows.is_empty()).then(|| apply(rows)).transpose();
        cell_array(
            members.iter().map(result).collect::<Res<_>>()?,
            &factors,
            index.names().filter(|_| index.is_list()).into(),
            simplify.then_some(default),
        )
    }

    /// Replaces each value by the mean, or another summary, of its group.
    ///
    /// > ave(c(1, 2, 10, 20), c("a", "a", "b", "b"))
    #[r("ave(x, ..., FUN = mean)")]
    fn ave(r: &mut Interp, mut x: Value, dots: Dots, fun: Callable) -> Res {
        let factors = dots.values.iter().map(groupings).collect::<Res<Vec<_>>>()?.concat();
        let members = if factors.is_empty() { vec![(0..x.len()).collect()] } else { cells(&factors, x.len())? };
        for rows in members.into_iter().filter(|rows| !rows.is_empty()) {
            let summary = r.apply(&fun.0, args![x.pick(&rows)])?;
            crate::value::assign::assign_subset(&mut x, &[Some(Value::positions(rows))], summary)?;
        }
        Ok(x)
    }

    /// Applies a function to the rows of a data frame, or the values, in each group.
    ///
    /// > by(PlantGrowth$weight, PlantGrowth$group, mean)
    #[r("by(data, INDICES, FUN, ..., simplify = TRUE)")]
    fn by(r: &mut Interp, data: Value, indices: Labelled, fun: Callable, dots: LazyDots, simplify: bool) -> Res {
        let title = if data.is_matrix() { "INDICES".to_owned() } else { indices.expr.lines(60).swap_remove(0) };
        let data = if data.is_matrix() { r.call("as.data.frame", args![data])? } else { data };
        let index = grouping_value(r, indices.value, &data)?;
        let index = if index.is_list() { index } else { Value::named_list([(title, index)]) };
        let code = || Expr::call("[", [Expr::name("dd"), Expr::name("x"), Expr::Missing]);
        Ok(tapply(r, code, data, index, Some(fun), dots, Value::NA, simplify)?
            .with_attr("call", r.matched_call()?)
            .with_class(&["by"]))
    }

    /// Prints the result of `by`.
    ///
    /// > print(by(warpbreaks$breaks, warpbreaks["wool"], range))
    #[r("print.by(x, ..., vsep)")]
    fn print_by(r: &mut Interp, x: Value, dots: LazyDots, vsep: Option<Text>) -> Res<Invisible> {
        let rule = vsep.unwrap_or_else(|| "-".repeat(style().width * 3 / 4).into());
        for at in 0..x.len() {
            if at > 0 {
                say!(r, "{rule} \n");
            }
            let mut rest = at;
            for (axis, extent) in x.dim().unwrap_or_default().into_iter().enumerate() {
                let title = x.axis_names().map(|titles| titles[axis].clone()).unwrap_or_default();
                say!(r, "{title}: {}\n", x.dimnames(axis).map_or("", |labels| &labels[rest % extent]));
                rest /= extent;
            }
            r.call("print", dots.after(args![x.item(at)]))?;
        }
        Ok(Invisible(x))
    }

    /// A summary of each column for each group, as a data frame. Groups are given as a list, or by a formula.
    ///
    /// > aggregate(len ~ supp + dose, ToothGrowth, mean)
    /// > aggregate(iris[1:2], by = list(kind = iris$Species), FUN = sd)
    #[r("aggregate(x, by, FUN, ..., simplify = TRUE, drop = TRUE)", generic)]
    fn aggregate(
        r: &mut Interp,
        x: Value,
        by: Value,
        fun: Callable,
        dots: LazyDots,
        simplify: bool,
        drop: bool,
    ) -> Res<Frame> {
        if by.inherits("formula") {
            return aggregate_formula(r, by, x, fun, dots, None, NaAction::Omit, simplify, drop);
        }
        if !by.is_list() {
            return Err(error!("'by' must be a list").hint("write by = list(group)"));
        }
        let data = if x.is_atomic() && x.rank() < 2 {
            Frame::new([("x", x.without_attr("names"))])
        } else {
            Frame::from_value(r, x, sym!("x"))?
        };
        let name =
            |(name, number): (Text, usize)| if name.is_empty() { format!("Group.{number}").into() } else { name };
        let by = Frame::new(by.names_or_blank().into_iter().zip(1..).map(name).zip(by.elements().to_vec()));
        aggregated(r, data, by, &fun, &dots, simplify, drop)
    }

    /// `aggregate` for a formula such as `y ~ group` or `cbind(y1, y2) ~ a + b`.
    ///
    /// > aggregate(cbind(Ozone, Temp) ~ Month, airquality, median)
    #[r("aggregate.formula(x, data = NULL, FUN, ..., subset, na.action = na.omit, simplify = TRUE, drop = TRUE)")]
    fn aggregate_formula(
        r: &mut Interp,
        x: Value,
        data: Value,
        fun: Callable,
        dots: LazyDots,
        subset: Option<Lazy>,
        na_action: NaAction,
        simplify: bool,
        drop: bool,
    ) -> Res<Frame> {
        let mut formula = Formula::of(&x)?;
        if formula.response.is_none() {
            bail!("'formula' must have both left and right hand sides");
        }
        if formula.response == Some(Expr::name(".")) {
            let used = formula.predictors.variables();
            let others =
                data.names_or_blank().into_iter().filter_map(|name| name.as_name()).filter(|name| !used.contains(name));
            formula.response = Some(Expr::call("cbind", others.map(Expr::Symbol)));
        }
        let mut by =
            ModelFrame::build(r, &formula, &FrameRequest { data, subset, na_action, ..FrameRequest::default() })?.frame;
        let (name, response) = (by.names.remove(0), by.columns.remove(0));
        let data = if response.is_matrix() {
            Frame::from_value(r, response, sym!("x"))?
        } else {
            Frame::new([(name, response)])
        };
        aggregated(r, data, by, &fun, &dots, simplify, drop)
    }

    /// Replaces the values in each group.
    ///
    /// > x <- 1:4; split(x, c(1, 2, 1, 2)) <- list(0, 9); x
    #[r("`split<-`(x, f, drop = FALSE, ..., value)")]
    fn replace_groups(r: &mut Interp, mut x: Value, f: Value, drop: bool, value: Value) -> Res {
        let groups = split(r, Value::positions(0..x.nrow()), f, drop, ".".into(), false)?;
        for (rows, part) in groups.elements().iter().zip(value.items().iter().cycle()) {
            let subscripts = [Some(rows.clone()), None];
            let count = 1 + usize::from(x.is_frame());
            crate::value::assign::assign_subset(&mut x, &subscripts[..count], part.clone())?;
        }
        Ok(x)
    }
);
