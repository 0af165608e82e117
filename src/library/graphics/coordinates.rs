//! The many ways of giving points to a plotting function.

use super::prelude::*;
use crate::formula::Formula;
use crate::formula::frame::{FrameRequest, ModelFrame, NaAction};

#[derive(Clone, Default)]
pub struct Xy {
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    /// What the data call their axes.
    pub names: Option<[Text; 2]>,
    /// Only y was given.
    pub indexed: bool,
    pub dates: bool,
}

/// Numbers to place: a factor's codes, a date's days, or text that reads as numbers.
pub fn numeric(value: &Value) -> Res<Vec<f64>> {
    match value.view() {
        View::List(items) => Ok(items.iter().map(numeric).collect::<Res<Vec<_>>>()?.concat()),
        _ => Ok(value.doubles()?.into_owned()),
    }
}

impl Xy {
    pub fn new(x: Vec<f64>, y: Vec<f64>) -> Xy {
        Xy { x, y, ..Xy::default() }
    }

    fn pair(x: &Value, y: &Value, names: Option<[Text; 2]>) -> Res<Xy> {
        let xy = Xy { names, dates: x.inherits("Date"), ..Xy::new(numeric(x)?, numeric(y)?) };
        if xy.x.len() != xy.y.len() {
            return Err(error!("'x' and 'y' lengths differ").hint(format!(
                "x has {} values and y has {}",
                xy.x.len(),
                xy.y.len()
            )));
        }
        Ok(xy)
    }

    /// Two vectors; or a formula, two columns, a list with `x` and `y`, or one vector against its positions.
    pub fn of(r: &mut Interp, x: &Value, y: Option<&Value>) -> Res<Xy> {
        if let Some(y) = y {
            return Xy::pair(x, y, None);
        }
        if x.inherits("formula") {
            let frame = variables(r, &Formula::of(x)?, Value::Null, None)?.frame;
            let ([y, x, ..], [y_name, x_name, ..]) = (&frame.columns[..], &frame.names[..]) else {
                bail!("invalid first argument")
            };
            return Xy::pair(x, y, Some([x_name.clone(), y_name.clone()]));
        }
        if x.is_frame() || x.is_matrix() {
            if let [first, second, ..] = &x.plain_columns()[..] {
                return Xy::pair(first, second, x.column_labels().and_then(|names| names.first_chunk().cloned()));
            }
        } else if x.is_list() {
            let fields = x.find_field("x").zip(x.find_field("y"));
            let (x, y) = fields.ok_or_else(|| error!("'x' is a list, but does not have components 'x' and 'y'"))?;
            return Xy::pair(x, y, None);
        }
        let (y, start) = (numeric(x)?, x.attr("tsp").and_then(|span| span.item(0).number()));
        let times = counting(y.len()).iter().map(|at| at + start.map_or(0.0, |start| start - 1.0)).collect();
        Ok(Xy { indexed: true, ..Xy::new(times, y) })
    }

    /// As [`Xy::of`], but the shorter of two vectors is recycled.
    pub fn recycling(r: &mut Interp, x: &Value, y: Option<&Value>) -> Res<Xy> {
        match y.filter(|y| !y.is_empty() && !x.is_empty()).map(|y| (y, y.len().max(x.len()))) {
            Some((y, count)) => Xy::pair(&x.recycled(count), &y.recycled(count), None),
            None => Xy::of(r, x, y),
        }
    }

    /// The pairs in which both are finite, in order of x.
    pub fn sorted(&self) -> Xy {
        let mut pairs: Vec<_> = self.x.iter().zip(&self.y).filter(|(x, y)| x.is_finite() && y.is_finite()).collect();
        pairs.sort_by(|a, b| a.0.total_cmp(b.0));
        let (x, y) = pairs.into_iter().unzip();
        Xy::new(x, y)
    }
}

/// The variables of a formula, with their missing values.
pub fn variables(r: &mut Interp, formula: &Formula, data: Value, subset: Option<Lazy>) -> Res<ModelFrame> {
    ModelFrame::build(r, formula, &FrameRequest { data, subset, na_action: NaAction::Pass, ..FrameRequest::default() })
}

/// The variables of a formula, and parameters that may name columns of the data; `subset` applies to both.
pub fn variables_and_params(
    r: &mut Interp,
    formula: &Formula,
    data: Value,
    subset: Option<Lazy>,
    dots: LazyDots,
) -> Res<(ModelFrame, LazyDots)> {
    let scope = crate::formula::frame::usable_data(r, &data)?;
    let all = variables(r, formula, data, None)?;
    let count = all.frame.nrow();
    let rows = match subset.map(|subset| subset.eval_with(r, &scope)).transpose()?.filter(|rows| !rows.is_null()) {
        Some(rows) => r.call("[", args![Value::positions(0..count), rows])?.integers()?.into_owned(),
        None => (1..=count as i32).collect(),
    };
    let rows: Vec<usize> = rows.into_iter().filter(|&row| row > 0).map(|row| row as usize - 1).collect();
    let mut args = Vec::new();
    for arg in dots.0.into_iter().filter(|arg| !matches!(arg.binding, Binding::Missing)) {
        let is_label = arg.name.is_some_and(|name| matches!(name.as_str(), "main" | "sub" | "xlab" | "ylab"));
        if is_label || arg.name.is_some_and(|name| name.as_str().starts_with("panel.")) {
            args.push(arg);
            continue;
        }
        let lazy = Lazy::new(r, arg.binding);
        let value = if scope.is_null() { lazy.value(r)? } else { lazy.eval_with(r, &scope)? };
        let by_row = value.len() == count && value.is_atomic() && rows.len() < count;
        args.push(Arg { name: arg.name, binding: Binding::Value(if by_row { value.pick(&rows) } else { value }) });
    }
    Ok((ModelFrame { frame: all.frame.take_rows(&rows), ..all }, LazyDots(args)))
}

/// The response of `y ~ a * b`, split by every combination of the groups.
pub fn groups(frame: &Frame, separator: &str, lex_order: bool) -> Res<Value> {
    let Some((response, by)) = frame.columns.split_first().filter(|parts| !parts.1.is_empty()) else {
        return Ok(frame.columns.clone().into());
    };
    let factor = crate::library::vectors::factors::crossing(
        &by.iter().map(Factor::of).collect::<Res<Vec<_>>>()?,
        separator,
        lex_order,
    )?;
    Ok(Value::named_list(factor.levels.iter().zip(factor.members().iter().map(|rows| response.pick_rows(rows)))))
}
