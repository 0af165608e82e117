//! Analysis of variance with `Error()` strata: repeated measures and split plots.

use super::layout::{call_text, result_digits};
use super::linear::{Observations, least_squares, predictor_levels, result_list};
use super::variance::{note_numeric_groups, print_variance_model, with_variance_class};
use crate::formula::Formula;
use crate::formula::design::{Design, as_categories};
use crate::formula::frame::{FrameRequest, ModelFrame};
use crate::formula::terms::Terms;
use crate::library::prelude::*;
use crate::stats::kernels::exact_dot;
use crate::stats::linear_algebra::qr::{Aliasing, FEW_ROWS};
use crate::stats::linear_algebra::{Matrix, from_columns};
use crate::stats::regression::strata::{Block, Strata};
use crate::value::group::Groups;

/// A formula taken apart at its `Error()` term.
pub struct Split {
    whole: Terms,
    pub treatments: Terms,
    pub errors: Terms,
}

pub fn error_term(formula: &Formula, columns: Option<&[Text]>) -> Res<Option<Split>> {
    let whole = Terms::new(formula, columns)?;
    let marked: Vec<usize> =
        (0..whole.variables.len()).filter(|&at| whole.variables[at].call_to("Error").is_some()).collect();
    let at = match marked[..] {
        [] => return Ok(None),
        [at] => at,
        _ => bail!("there are {} Error terms: only 1 is allowed", marked.len()),
    };
    let Some(inner) = whole.variables[at].as_call().and_then(|call| call.arg(0)) else {
        bail!("the Error() term is empty")
    };
    let errors = Terms {
        intercept: whole.intercept,
        ..Terms::new(&Formula::new(None, inner.clone(), formula.env.clone()), None)?
    };
    let others =
        Terms { terms: whole.terms.iter().filter(|term| !term.contains(&at)).cloned().collect(), ..whole.clone() };
    let without = Expr::call("-", [whole.formula.predictors.clone(), whole.variables[at].clone()]);
    let mut treatments = Terms::new(&Formula { predictors: without, ..formula.clone() }, None)?;
    // The variables keep the order of the whole formula, which decides the names of interactions.
    treatments.variables.remove(at);
    treatments.terms =
        others.terms.iter().map(|term| term.iter().map(|&own| own - usize::from(own > at)).collect()).collect();
    treatments.offsets.iter_mut().for_each(|own| *own -= usize::from(*own > at));
    treatments.formula = treatments.simplified();
    Ok(Some(Split { whole, treatments, errors }))
}

/// The columns of `all` that `terms` uses.
pub fn part_of(all: &ModelFrame, terms: &Terms) -> Res<ModelFrame> {
    let mut frame = Frame { rows: all.frame.rows.clone(), ..Frame::default() };
    let extras = all.frame.names.iter().skip(all.terms.variables.len()).map(Text::to_string);
    for name in terms.variables.iter().map(Expr::label).chain(extras) {
        frame.push(&name, all.frame.column(&name).ok_or_else(|| error!("object '{name}' not found"))?);
    }
    Ok(ModelFrame {
        terms: terms.clone(),
        frame,
        prediction_variables: terms.variables.clone(),
        omitted: all.omitted.clone(),
    })
}

/// One block for each unit of the first error term, if all the terms are factors within it.
fn nested_blocks(errors: &ModelFrame) -> Res<Option<(Vec<Block>, usize)>> {
    let (terms, columns) = (&errors.terms.terms, &errors.frame.columns);
    let factors =
        columns[..errors.terms.variables.len()].iter().map(as_categories).collect::<Res<Option<Vec<Factor>>>>()?;
    let is_nested = |first: &&Vec<usize>| {
        errors.terms.intercept && terms.iter().all(|term| first.iter().all(|at| term.contains(at)))
    };
    let (Some(_), Some(factors)) = (terms.first().filter(is_nested), factors) else { return Ok(None) };
    let rows = errors.frame.nrow();
    let cells: Vec<Groups> =
        terms.iter().map(|term| Groups::of_rows(term.iter().map(|&at| &columns[at]), rows)).collect();
    let members = cells[0].members();
    let block = |rows: Vec<usize>| {
        let mut indicators: Vec<(usize, u32)> = cells
            .iter()
            .enumerate()
            .flat_map(|(term, own)| rows.iter().map(move |&row| (term, own.codes[row])))
            .collect();
        indicators.sort_unstable();
        indicators.dedup();
        check_length(rows.len() as f64 * indicators.len() as f64)?;
        let columns = Matrix::from_fn(rows.len(), indicators.len(), |row, at| {
            f64::from(cells[indicators[at].0].codes[rows[row]] == indicators[at].1)
        });
        Ok(Block { rows, columns, strata: indicators.iter().map(|entry| entry.0 + 1).collect() })
    };
    let width = |(position, term): (usize, &Vec<usize>)| {
        let own = |&at: &usize| {
            factors[at].levels.len().saturating_sub(usize::from(errors.terms.uses_contrasts(position, at)))
        };
        term.iter().map(own).fold(1, usize::saturating_mul)
    };
    let width = terms.iter().enumerate().map(width).fold(1, usize::saturating_add);
    (members.len() > 1).then(|| Ok((members.into_iter().map(block).collect::<Res<_>>()?, width))).transpose()
}

fn error_strata(r: &mut Interp, errors: &ModelFrame) -> Res<Strata> {
    let nested = if errors.frame.nrow() > FEW_ROWS { nested_blocks(errors)? } else { None };
    let (blocks, width) = match nested {
        Some(found) => found,
        None => {
            let is_coded = |column: &Value| {
                column.is_factor() && !column.inherits("ordered") && column.attr("contrasts").is_none()
            };
            let factors = errors.frame.entries().filter(|entry| is_coded(entry.1));
            let design = Design::new(
                r,
                errors,
                &Value::named_list(factors.map(|entry| (entry.0.clone(), Value::from("contr.helmert")))),
            )?;
            let columns = from_columns(design.rows, &design.slices());
            (vec![Block { rows: (0..design.rows).collect(), columns, strata: design.assign }], design.columns.len())
        }
    };
    let strata = Strata::new(blocks, errors.terms.terms.len() + 1);
    if strata.rank < width {
        warn("Error() model is singular");
    }
    Ok(strata)
}

pub fn stratified_model(
    r: &mut Interp,
    split: &Split,
    request: &FrameRequest,
    contrasts: &Value,
    call: Expr,
    multivariate: bool,
) -> Res {
    let parts = split.treatments.variables.iter().skip(1).chain(&split.errors.variables).cloned();
    let predictors = parts.reduce(|sum, part| Expr::call("+", [sum, part])).unwrap_or(Expr::Number(1.0));
    let all = ModelFrame::build(r, &Formula { predictors, ..split.whole.formula.clone() }, request)?;
    note_numeric_groups(&all);
    let model = part_of(&all, &split.treatments)?;
    let (observed, design) = (Observations::of(&model)?, Design::new(r, &model, contrasts)?);
    if observed.weights.is_some() {
        bail!("weights are not supported in a multistratum aov() fit");
    }
    super::linear::check_columns(&design)?;
    let strata = error_strata(r, &part_of(&all, &split.errors)?)?;
    let rotated: Vec<Vec<f64>> = design.columns.iter().map(|column| strata.rotate(column)).collect();
    let shifted = |y: &[f64]| {
        y.iter()
            .enumerate()
            .map(|(row, y)| y - observed.offset.as_ref().map_or(0.0, |offset| offset[row]))
            .collect::<Vec<_>>()
    };
    let responses: Vec<Vec<f64>> = observed.response.chunks(design.rows).map(|y| strata.rotate(&shifted(y))).collect();
    let names = [texts(["(Intercept)"]), split.errors.labels(), texts(["Within"])].concat();
    let (terms, mut fits, mut start) = (model.terms_value(), Vec::new(), 0);
    for (stratum, name) in names.into_iter().enumerate() {
        let rows: Vec<usize> = (0..design.rows).filter(|&row| strata.membership[row] == stratum).collect();
        if rows.is_empty() {
            continue;
        }
        let cut = |x: &Vec<f64>| rows.iter().map(|&row| x[row]).collect::<Vec<f64>>();
        let mut own = Design {
            rows: rows.len(),
            names: Vec::new(),
            columns: Vec::new(),
            assign: Vec::new(),
            contrasts: Value::Null,
        };
        for (at, (whole, part)) in rotated.iter().zip(rotated.iter().map(cut)).enumerate() {
            if exact_dot(&part, &part) > 1e-20 * exact_dot(whole, whole) {
                own.push(design.assign[at], design.names[at].clone(), Numbers::new(part.into(), "x")?);
            }
        }
        let response = Value::from(responses.iter().flat_map(cut).collect::<Vec<_>>()).into_matrix(
            rows.len(),
            responses.len(),
            Value::Null,
            observed.response.value().dimnames(1),
        );
        let names = Value::positions(start..start + rows.len()).coerced(Kind::Text)?;
        start += rows.len();
        let mut fields = least_squares(
            &own,
            &Observations { response: Numbers::new(response, "y")?, weights: None, offset: None, names },
            Aliasing::Tolerance(1e-7),
        )?;
        fields.push(("terms", terms.clone()));
        fits.push((name, with_variance_class(result_list(fields), multivariate)?));
    }
    Ok(Value::named_list(fits)
        .with_class(&["aovlist", "listof"])
        .with_attr("call", call)
        .with_attr("terms", split.whole.to_value())
        .with_attr("contrasts", design.contrasts)
        .with_attr("xlevels", predictor_levels(&all)?)
        .with_attr("model", all.to_value()))
}

/// The data and the two parts of the formula of a model with strata.
pub fn stratified_parts(fit: &Value) -> Res<(ModelFrame, Split)> {
    let all = ModelFrame::of(&fit.attr("model").into())?;
    let split = error_term(&Formula::of(&fit.attr("terms").into())?, None)?;
    Ok((all, split.ok_or_else(|| error!("this model has no Error() term"))?))
}

/// The fit in each stratum but that of the grand mean.
pub fn each_stratum(fit: &Value) -> impl Iterator<Item = (Text, &Value)> {
    fit.names_or_blank().into_iter().zip(fit.elements()).filter(|entry| entry.0 != "(Intercept)")
}

builtins!(
    /// Prints the sums of squares in each stratum.
    ///
    /// > print(aov(yield ~ N + Error(block), npk))
    #[r("print.aovlist(x, digits = getOption(\"digits\"), ...)")]
    fn print_strata(r: &mut Interp, x: Value, digits: Option<f64>) -> Res<Invisible> {
        say!(r, "\nCall:\n{}\n", call_text(&x.attr("call").into()));
        match x.field("(Intercept)").field("coefficients") {
            Value::Null => {}
            means if means.is_matrix() => {
                say!(r, "\nGrand Means:\n");
                let first = means.block(&[vec![0], (0..means.ncol()).collect()])?.dropped();
                let shown = r.call("format", args![first])?;
                r.call("print", args![shown, "quote" => false])?;
            }
            mean => say!(
                r,
                "\nGrand Mean: {}\n",
                crate::print::format_number(mean.number().unwrap_or(NA_REAL), style().digits)
            ),
        }
        for (at, (name, fit)) in each_stratum(&x).enumerate() {
            say!(r, "\nStratum {}: {name}\n", at + 1);
            print_variance_model(r, fit, result_digits(digits, 0)?)?;
        }
        Ok(Invisible(x))
    }

    /// The coefficients in each stratum.
    ///
    /// > coef(aov(yield ~ N + Error(block), npk))
    #[r("coef.aovlist(object, ...)")]
    fn coef_strata(r: &mut Interp, object: Value) -> Res {
        let each = object.elements().iter().map(|fit| r.call("coef", args![fit])).collect::<Res<Value>>()?;
        Ok(each.with_names_of(&object).with_class(&["listof"]))
    }

    /// The summary of each stratum.
    ///
    /// > summary(aov(yield ~ N * P * K + Error(block), npk))
    #[r("summary.aovlist(object, ...)")]
    fn summary_strata(r: &mut Interp, object: Value, dots: LazyDots) -> Res {
        let summary =
            |(name, fit): (Text, &Value)| Ok((format!("Error: {name}"), r.call("summary", dots.after(args![fit]))?));
        Ok(Value::named_list(each_stratum(&object).map(summary).collect::<Res<Vec<_>>>()?)
            .with_class(&["summary.aovlist"]))
    }

    /// Prints the table of each stratum.
    ///
    /// > print(summary(aov(yield ~ N + Error(block), npk)), digits = 6)
    #[r("print.summary.aovlist(x, ...)")]
    fn print_summaries(r: &mut Interp, x: Value, dots: LazyDots) -> Res<Invisible> {
        for (name, summary) in each_stratum(&x) {
            say!(r, "\n{name}\n");
            r.call("print", dots.after(args![summary]))?;
        }
        Ok(Invisible(x))
    }
);
