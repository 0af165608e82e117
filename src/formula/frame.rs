//! The model frame: a formula's variables, evaluated and cut down to the rows that are used.

use super::Formula;
use super::terms::Terms;
use crate::eval::{FromArg, Interp, Lazy};
use crate::syntax::{Argument, Expr, Symbol};
use crate::value::subscript::positions;
use crate::value::{Env, Factor, Frame, Res, RowNames, Text, Value, texts};
use crate::{args, bail, error};

/// What to do with rows that have a missing value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum NaAction {
    #[default]
    Omit,
    /// Like `Omit`, but residuals and predictions get `NA` in the dropped places.
    Exclude,
    Fail,
    Pass,
}

impl FromArg for NaAction {
    fn from_value(_: &mut Interp, value: Value, _: Symbol) -> Res<NaAction> {
        let name = if let Value::Builtin(name) = value { Some(name.as_str()) } else { value.text() };
        Ok(match name {
            Some("na.omit") => NaAction::Omit,
            Some("na.exclude") => NaAction::Exclude,
            Some("na.fail") => NaAction::Fail,
            Some("na.pass") => NaAction::Pass,
            None if value.is_null() => NaAction::Pass,
            _ => bail!("'na.action' must be na.omit, na.exclude, na.fail or na.pass"),
        })
    }
}

/// The arguments that modelling functions share.
#[derive(Clone, Default)]
pub struct FrameRequest {
    /// A data frame, list, table or environment; `NULL` to use the formula's environment.
    pub data: Value,
    pub subset: Option<Lazy>,
    pub na_action: NaAction,
    /// Further variables, such as `weights`, which become columns named `(weights)`.
    pub extras: Vec<(&'static str, Lazy)>,
    pub drop_unused_levels: bool,
}

#[derive(Clone)]
pub struct ModelFrame {
    pub terms: Terms,
    /// A column for each variable of the terms, in their order, and then the extras.
    pub frame: Frame,
    /// The variables as they must be evaluated on new data: `poly(x, 2)` with this data's coefficients, say.
    pub prediction_variables: Vec<Expr>,
    /// R's `na.action` object, or `NULL` if no row was dropped.
    pub omitted: Value,
}

/// `expr` with the constants that it took from this data filled in.
fn for_prediction(expr: &Expr, value: &Value) -> Expr {
    let Some(call) = expr.as_call() else { return expr.clone() };
    let kept: &[(&str, &str)] = match call.name() {
        Some("poly" | "polym") => &[("coefs", "coefs")],
        Some("scale") => &[("center", "scaled:center"), ("scale", "scaled:scale")],
        _ => return expr.clone(),
    };
    let mut args: Vec<Argument> =
        call.args.iter().take(if call.name() == Some("scale") { 1 } else { usize::MAX }).cloned().collect();
    for (argument, attribute) in
        kept.iter().filter(|entry| call.named_arg(entry.0).is_none() || call.name() == Some("scale"))
    {
        args.push(Argument::named(
            argument,
            value
                .attr(attribute)
                .map_or(if *argument == "coefs" { Expr::Null } else { Expr::Logical(Some(false)) }, Value::to_expr),
        ));
    }
    Expr::apply(call.function.clone(), args)
}

/// How `model.frame` describes a variable, and `predict` checks it.
pub fn data_class(x: &Value) -> String {
    match x.matrix_dim() {
        _ if x.is_logical() => "logical".into(),
        _ if x.inherits("ordered") => "ordered".into(),
        _ if x.is_factor() => "factor".into(),
        _ if x.is_text() => "character".into(),
        Some((_, columns)) if x.is_numeric() => format!("nmatrix.{columns}"),
        _ => if x.is_numeric() { "numeric" } else { "other" }.into(),
    }
}

/// `data` as something that variables can be looked up in.
pub fn usable_data(r: &mut Interp, data: &Value) -> Res {
    match data {
        Value::Null | Value::List(_) | Value::Env(_) => Ok(data.clone()),
        _ if data.is_object() && data.is_vector() => r.call("as.data.frame", args![data]),
        _ if data.rank() > 0 => {
            Err(error!("'data' must be a data.frame, not a matrix or an array").hint("convert it with as.data.frame()"))
        }
        _ => {
            let error = error!("'data' must be a data.frame, environment, or list");
            Err(if let Value::Builtin(name) = data {
                error.hint(format!("`{name}` is a function of the library; was your own `{name}` assigned?"))
            } else {
                error
            })
        }
    }
}

impl ModelFrame {
    pub fn build(r: &mut Interp, formula: &Formula, request: &FrameRequest) -> Res<ModelFrame> {
        let data = usable_data(r, &request.data)?;
        let terms = Terms::new(formula, data.names())?;
        ModelFrame::evaluate(r, terms.variables.clone(), terms, &FrameRequest { data, ..request.clone() })
    }

    /// Evaluates `variables`, which stand for those of `terms`.
    pub fn evaluate(r: &mut Interp, variables: Vec<Expr>, terms: Terms, request: &FrameRequest) -> Res<ModelFrame> {
        let data = usable_data(r, &request.data)?;
        let scope = data
            .as_env()
            .cloned()
            .unwrap_or_else(|| Env::from_list(&data, terms.formula.env.as_ref().unwrap_or(&r.env())));
        let mut frame = Frame::default();
        for (variable, expr) in terms.variables.iter().zip(&variables) {
            frame.push(variable.label(), r.eval(expr, &scope)?);
        }
        let prediction_variables =
            variables.iter().zip(&frame.columns).map(|(expr, value)| for_prediction(expr, value)).collect();
        for (name, extra) in &request.extras {
            if let Some(value) = in_data(r, extra, &data, &scope)?.present() {
                frame.push(format!("({name})"), value);
            }
        }
        let count = frame.columns.first().map_or(if data.is_frame() { data.nrow() } else { 0 }, Value::nrow);
        check_columns(&frame, count)?;
        let own_names = frame
            .columns
            .first()
            .filter(|_| terms.has_response())
            .and_then(|response| response.names().or(response.dimnames(0)));
        frame.rows = match own_names {
            _ if data.is_frame() && data.nrow() == count => RowNames::of(&data),
            Some(names) => RowNames::labelled(crate::value::frame::make_unique(names, ".")),
            None => RowNames::Automatic(count),
        };
        if let Some(chosen) = request
            .subset
            .as_ref()
            .map(|subset| in_data(r, subset, &data, &scope))
            .transpose()?
            .filter(|chosen| !chosen.is_null())
        {
            frame = take_rows(
                &frame,
                &positions(&chosen, count, chosen.is_text().then(|| frame.rows.labels()).as_deref())?,
            );
        }
        let omitted = drop_incomplete(&mut frame, request.na_action)?;
        for column in frame.columns.iter_mut().filter(|column| request.drop_unused_levels && column.is_factor()) {
            let used = Factor::of(column)?.used();
            if used.levels.len() < column.levels().len() {
                *column = used.into();
            }
        }
        Ok(ModelFrame { terms, frame, prediction_variables, omitted })
    }

    pub fn response(&self) -> Option<&Value> {
        self.frame.columns.first().filter(|_| self.terms.has_response())
    }

    /// A variable that was asked for among the extras.
    pub fn extra(&self, name: &str) -> Option<&Value> {
        self.frame.column(&format!("({name})"))
    }

    /// The sum of the offsets in the formula and in the `offset` argument.
    pub fn offset(&self) -> Res<Option<Vec<f64>>> {
        let mut total: Option<Vec<f64>> = None;
        for part in self.terms.offsets.iter().map(|&at| &self.frame.columns[at]).chain(self.extra("offset")) {
            total
                .get_or_insert_with(|| vec![0.0; self.frame.nrow()])
                .iter_mut()
                .zip(part.doubles()?.iter())
                .for_each(|(total, x)| *total += x);
        }
        Ok(total)
    }

    /// The `terms` object, with what prediction needs.
    pub fn terms_value(&self) -> Value {
        let classes = Value::from(texts(self.frame.columns.iter().map(data_class))).with_names(&self.frame.names);
        self.terms
            .to_value()
            .with_attr("predvars", Expr::call("list", self.prediction_variables.clone()))
            .with_attr("dataClasses", classes)
    }

    pub fn to_value(&self) -> Value {
        let columns = Value::from(self.frame.columns.clone())
            .with_names(&self.frame.names)
            .with_attr("terms", self.terms_value());
        columns
            .with_attr("row.names", self.frame.rows.clone())
            .with_attr("na.action", &self.omitted)
            .with_class(&["data.frame"])
    }

    /// Reads back what [`ModelFrame::to_value`] made.
    pub fn of(value: &Value) -> Res<ModelFrame> {
        let stored = value.attr("terms").ok_or_else(|| error!("this is not a model frame: it has no terms"))?;
        let (terms, frame) = (Terms::of(stored, None)?, Frame::of(value)?);
        let predicting = stored.attr("predvars").and_then(Value::code);
        let prediction_variables: Vec<Expr> = predicting
            .as_ref()
            .and_then(Expr::as_call)
            .map_or_else(|| terms.variables.clone(), |call| call.args.iter().map(|arg| arg.value.clone()).collect());
        if frame.columns.len() < terms.variables.len() || prediction_variables.len() != terms.variables.len() {
            bail!("the model frame does not match its terms");
        }
        Ok(ModelFrame { terms, frame, prediction_variables, omitted: value.attr("na.action").into() })
    }

    /// The response split by the one grouping variable of `y ~ group`, as tests of several samples take it.
    pub fn samples(&self) -> Res<Vec<(Text, Value)>> {
        let (Some(response), [_, group]) = (self.response(), &self.frame.columns[..]) else {
            bail!("'formula' missing or incorrect")
        };
        let groups = Factor::of(group)?.used();
        Ok(groups.levels.iter().cloned().zip(groups.members().iter().map(|rows| response.pick_rows(rows))).collect())
    }
}

/// An argument such as `subset`, with the columns in scope. Other names are looked for where the formula was written,
/// as in R, and failing that where the argument was.
fn in_data(r: &mut Interp, argument: &Lazy, data: &Value, scope: &Env) -> Res {
    let known = argument
        .expr()
        .variables()
        .into_iter()
        .all(|name| r.find(name, scope).is_ok_and(|found| found.is_some_and(|value| !value.is_function())));
    if known { argument.eval_in(r, scope) } else { argument.eval_with(r, data) }
}

fn check_columns(frame: &Frame, count: usize) -> Res<()> {
    for (name, column) in frame.entries() {
        if !column.is_atomic() {
            let error = error!("invalid type ({}) for variable '{name}'", column.type_name());
            return Err(match column.is_null() {
                true => error.hint("there is no such column; check its spelling with names()"),
                false => error.hint("each variable must be a single column of the data"),
            });
        }
        if column.nrow() != count {
            let error = error!("variable lengths differ (found for '{name}')");
            return Err(error.hint(format!(
                "`{}` has {count} values and `{name}` has {}",
                frame.names[0],
                column.nrow()
            )));
        }
    }
    Ok(())
}

/// Unlike ordinary subsetting, this keeps what a basis such as `poly` knows about itself.
fn take_rows(frame: &Frame, rows: &[usize]) -> Frame {
    let mut taken = frame.take_rows(rows);
    for (column, whole) in taken.columns.iter_mut().zip(&frame.columns) {
        *column =
            std::mem::take(column).with_attributes_if(whole, |name| !crate::value::attributes::SHAPE.contains(&name));
    }
    taken
}

fn drop_incomplete(frame: &mut Frame, action: NaAction) -> Res {
    let Some((name, _)) = frame.entries().find(|entry| entry.1.has_na()).filter(|_| action != NaAction::Pass) else {
        return Ok(Value::Null);
    };
    if action == NaAction::Fail {
        return Err(error!("missing values in object").hint(format!("`{name}` has missing values")));
    }
    let complete = frame.complete_rows();
    let (kept, dropped): (Vec<usize>, Vec<usize>) = (0..complete.len()).partition(|&row| complete[row]);
    let labels = frame.rows.expanded().take(&dropped).texts()?.into_owned();
    *frame = take_rows(frame, &kept);
    Ok(Value::positions(dropped).with_names(labels).with_class(&[if action == NaAction::Exclude {
        "exclude"
    } else {
        "omit"
    }]))
}
