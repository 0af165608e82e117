//! What tests are given: samples, groups, confidence levels, and formulas that stand for them.

use crate::eval::builtin::Formal;
use crate::eval::parameter::why_not_numeric;
use crate::formula::frame::{FrameRequest, ModelFrame};
use crate::formula::{Formula, NaAction};
use crate::library::prelude::*;
use std::borrow::Cow;

/// Numbers, with the code that gave them.
#[derive(Clone)]
pub struct Sample {
    pub numbers: Numbers,
    pub label: String,
}

impl Sample {
    /// `name` is the parameter that it was given for.
    pub fn new(r: &mut Interp, x: Labelled, name: impl std::fmt::Display) -> Res<Sample> {
        let label = x.label();
        let value = if x.value.is_frame() { r.call("as.matrix", args![x.value])? } else { x.value };
        if value.is_null() {
            note(format!("`{label}` is NULL; if it is a column, check its spelling with names()"));
        }
        match Numbers::new(value.clone(), &name) {
            Ok(numbers) => Ok(Sample { numbers, label }),
            Err(_) => Err(error!("'{name}' must be numeric").hint(format!("`{label}`: {}", why_not_numeric(&value)))),
        }
    }

    /// The values that are not missing.
    pub fn present(&self) -> Vec<f64> {
        self.numbers.iter().copied().filter(|x| !x.is_nan()).collect()
    }

    /// An error about too few values, which says how many there are.
    pub fn too_few(&self, message: impl Into<String>) -> Error {
        let (present, all) = (self.present().len(), self.numbers.len());
        let missing =
            if present < all { format!(", after leaving out {} missing", all - present) } else { String::new() };
        Error::new(message).hint(format!(
            "`{}` has {present} value{}{missing}",
            self.label,
            if present == 1 { "" } else { "s" }
        ))
    }

    /// The values that are not missing, which must be at least `least`.
    pub fn at_least(&self, least: usize, name: &str) -> Res<Cow<'_, [f64]>> {
        Some(if self.numbers.value().has_na() { Cow::Owned(self.present()) } else { Cow::Borrowed(&self.numbers[..]) })
            .filter(|values| values.len() >= least)
            .ok_or_else(|| self.too_few(format!("not enough '{name}' observations")))
    }

    pub fn label_with(&self, other: Option<&Sample>) -> String {
        other.map_or_else(|| self.label.clone(), |other| [&self.label, " and ", &other.label].concat())
    }

    /// The pairs in which neither value is missing.
    pub fn complete_pairs(&self, other: &Sample, message: &str) -> Res<(Vec<f64>, Vec<f64>)> {
        let (m, n) = (self.numbers.len(), other.numbers.len());
        if m != n {
            return Err(
                Error::new(message).hint(format!("`{}` has {m} values and `{}` has {n}", self.label, other.label))
            );
        }
        Ok(self.numbers.iter().zip(other.numbers.iter()).filter(|(x, y)| !x.is_nan() && !y.is_nan()).unzip())
    }

    pub fn differences(&self, other: &Sample, message: &str) -> Res<Vec<f64>> {
        let (x, y) = self.complete_pairs(other, message)?;
        Ok(x.iter().zip(y).map(|(x, y)| x - y).collect())
    }
}

impl FromArg for Sample {
    const LAZY: bool = true;

    fn from_value(r: &mut Interp, value: Value, name: Symbol) -> Res<Sample> {
        let labelled = Labelled::from_value(r, value, name)?;
        Sample::new(r, labelled, name)
    }

    fn from_binding(r: &mut Interp, binding: Binding, formal: &Formal) -> Res<Sample> {
        let labelled = Labelled::from_binding(r, binding, formal)?;
        Sample::new(r, labelled, formal.name)
    }
}

/// A second sample that may be left out, or be a variable that holds `NULL`.
pub fn second(r: &mut Interp, y: Option<Labelled>) -> Res<Option<Sample>> {
    if let Some(absent) = y.as_ref().filter(|y| y.value.is_null() && y.expr.call_to("$").is_some()) {
        note(format!("`{}` is NULL, so this is a test of one sample; check its spelling with names()", absent.label()));
    }
    y.filter(|y| !y.value.is_null()).map(|y| Sample::new(r, y, "y")).transpose()
}

/// A confidence level.
#[derive(Clone, Copy)]
pub struct Level(pub f64);

impl FromArg for Level {
    fn from_value(_: &mut Interp, value: Value, name: Symbol) -> Res<Level> {
        let level = value.number().filter(|level| value.len() == 1 && (0.0..=1.0).contains(level));
        level.map(Level).ok_or_else(|| {
            error!("'{name}' must be a single number between 0 and 1").hint("for 95 percent, write 0.95")
        })
    }
}

/// The value that a null hypothesis gives a parameter.
#[derive(Clone, Copy)]
pub struct NullValue(pub f64);

impl FromArg for NullValue {
    fn from_value(_: &mut Interp, value: Value, name: Symbol) -> Res<NullValue> {
        value
            .number()
            .filter(|x| value.len() == 1 && !x.is_nan())
            .map(NullValue)
            .ok_or_else(|| error!("'{name}' must be a single number"))
    }
}

/// Samples to compare, without their missing values.
pub struct Groups {
    pub names: Vec<Text>,
    pub values: Vec<Vec<f64>>,
    pub label: String,
}

impl Groups {
    /// `x` split by `g`, keeping a group for each level that occurs in `g`.
    pub fn split(x: &Sample, g: &Labelled) -> Res<Groups> {
        if x.numbers.len() != g.value.len() {
            let lengths =
                format!("`{}` has {} values and `{}` has {}", x.label, x.numbers.len(), g.label(), g.value.len());
            return Err(error!("'x' and 'g' must have the same length")
                .hint(lengths)
                .hint("to compare separate vectors, give them as list(a, b)"));
        }
        let factor = Factor::of(&g.value)?.used();
        let values = factor
            .members()
            .iter()
            .map(|rows| rows.iter().map(|&row| x.numbers[row]).filter(|x| !x.is_nan()).collect())
            .collect();
        Ok(Groups { names: factor.levels, values, label: format!("{} and {}", x.label, g.label()) })
    }

    /// A list of samples, or `x` split by `g`: at least two groups, none empty.
    pub fn new(r: &mut Interp, x: Labelled, g: Option<Labelled>) -> Res<Groups> {
        if !x.value.is_list() {
            let Some(g) = g else { bail!("argument \"g\" is missing, with no default") };
            let all = Groups::split(&Sample::new(r, x, "x")?, &g)?;
            let (names, values): (Vec<_>, Vec<_>) =
                all.names.into_iter().zip(all.values).filter(|group| !group.1.is_empty()).unzip();
            if names.len() < 2 {
                return Err(error!("all observations are in the same group")
                    .hint(format!("`{}` needs at least two levels with data", g.label())));
            }
            return Ok(Groups { names, values, ..all });
        }
        if x.value.len() < 2 {
            bail!("'x' must be a list with at least 2 elements");
        }
        if g.is_some() {
            warn("'x' is a list, so ignoring argument 'g'");
        }
        let present = |sample: &Value| Ok(sample.doubles()?.iter().copied().filter(|x| !x.is_nan()).collect());
        let values: Vec<Vec<f64>> = x.value.elements().iter().map(present).collect::<Res<_>>()?;
        if values.iter().any(Vec::is_empty) {
            bail!("all groups must contain data");
        }
        Ok(Groups { names: x.value.names_or_blank(), values, label: x.label() })
    }
}

/// The variables of a formula, each under its own name.
pub fn variables(
    r: &mut Interp,
    formula: &Formula,
    data: Option<Value>,
    subset: Option<Lazy>,
    na_action: NaAction,
) -> Res<Vec<Labelled>> {
    let request = FrameRequest { data: data.unwrap_or_default(), subset, na_action, ..FrameRequest::default() };
    let model = ModelFrame::build(r, formula, &request)?;
    Ok(model
        .terms
        .variables
        .into_iter()
        .zip(model.frame.columns)
        .map(|(expr, value)| Labelled { expr, value })
        .collect())
}

/// The samples that `response ~ group`, `response ~ 1` or `Pair(x, y) ~ 1` stands for.
pub struct FormulaSamples {
    pub args: Vec<Arg>,
    /// The two groups, if there are groups.
    pub levels: Vec<Text>,
    pub label: String,
}

impl FormulaSamples {
    pub fn new(
        r: &mut Interp,
        formula: &Value,
        data: Option<Value>,
        subset: Option<Lazy>,
        na_action: Option<NaAction>,
    ) -> Res<FormulaSamples> {
        let formula = Formula::of(formula)?;
        let variables = variables(r, &formula, data, subset, na_action.unwrap_or(NaAction::Pass))?;
        let (response, group) = match &variables[..] {
            [response, group] if formula.response.is_some() => (response, group),
            [response] if formula.response.is_some() => {
                let part = |value| Labelled { value, expr: response.expr.clone() }.arg();
                let mut args: Vec<Arg> = response.value.plain_columns().into_iter().map(part).collect();
                args.extend(response.value.inherits("Pair").then(|| Arg::named("paired", true)));
                return Ok(FormulaSamples { args, levels: Vec::new(), label: response.label() });
            }
            _ => {
                return Err(error!("'formula' missing or incorrect")
                    .hint("write it as response ~ group, with one grouping variable"));
            }
        };
        let factor = Factor::of(&group.value)?.used();
        if factor.levels.len() != 2 {
            let advice = match factor.levels.len() {
                ..2 => "check the data and any subset",
                _ if factor.levels.len() > 10 && group.value.is_numeric() => {
                    "to compare two columns, separate them by a comma, not by ~"
                }
                _ => "pick two with `subset`, or compare them all with aov() or kruskal.test()",
            };
            return Err(error!("grouping factor must have exactly 2 levels").hint(format!(
                "`{}` has {}; {advice}",
                group.label(),
                factor.levels.len()
            )));
        }
        let sample = |(level, rows): (&Text, Vec<usize>)| {
            let chosen = Expr::call("==", [group.expr.clone(), Expr::text(level)]);
            Labelled { value: response.value.pick(&rows), expr: Expr::call("[", [response.expr.clone(), chosen]) }.arg()
        };
        let args = factor.levels.iter().zip(factor.members()).map(sample).collect();
        Ok(FormulaSamples { args, levels: factor.levels, label: format!("{} by {}", response.label(), group.label()) })
    }

    /// Runs a test's default method on the samples.
    pub fn test(&self, r: &mut Interp, method: &str, dots: &LazyDots) -> Res {
        let mut result = r.call(method, dots.after(self.args.clone()))?;
        result.set_field("data.name", self.label.as_str());
        let pairing = dots.0.iter().find(|arg| arg.name.is_some_and(|name| "paired".starts_with(name.as_str())));
        if let (Some(paired), [first, second]) = (pairing, &self.levels[..])
            && r.force(&paired.binding)?.is_true()
        {
            note(format!(
                "paired by row order: the first `{first}` row with the first `{second}` row, and so on. \
                 R 4.5 refuses `paired` with a formula; it takes two vectors, or Pair(x, y) ~ 1"
            ));
        }
        Ok(result)
    }
}
