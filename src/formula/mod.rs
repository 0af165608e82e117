//! From a formula to terms, a model frame and a model matrix.
//!
//! [`Formula`] is the syntax. [`terms::Terms`] expands its operators, [`frame::ModelFrame`] evaluates its variables, and
//! [`design::Design`] codes them as columns. Tests, models, `aggregate` and plots all take this one path.

pub mod design;
pub mod frame;
pub mod terms;

pub use frame::NaAction;

use crate::eval::{FromArg, Interp};
use crate::syntax::{Expr, Symbol, parse};
use crate::value::{Env, Res, Value};
use crate::{bail, error};

/// `response ~ predictors`, and where it was written.
#[derive(Clone)]
pub struct Formula {
    pub response: Option<Expr>,
    pub predictors: Expr,
    pub env: Option<Env>,
    /// Whether the terms stay as they were written, instead of being sorted by degree.
    pub keeps_order: bool,
}

impl Formula {
    pub fn new(response: Option<Expr>, predictors: Expr, env: Option<Env>) -> Formula {
        Formula { response, predictors, env, keeps_order: false }
    }

    /// Takes a formula, or a call or string that spells one.
    pub fn of(value: &Value) -> Res<Formula> {
        let spelled = || parse(&value.text_elements().join(" ")).ok()?.pop();
        let env = value.attr(".Environment").and_then(Value::as_env).cloned();
        let keeps_order =
            value.attr("order").is_some_and(|order| order.integers().is_ok_and(|order| !order.is_sorted()));
        match value.code().or_else(spelled).as_ref().and_then(|code| code.call_to("~")).map(|call| &call.args[..]) {
            Some([predictors]) => {
                Ok(Formula { response: None, predictors: predictors.value.clone(), env, keeps_order })
            }
            Some([response, predictors]) => Ok(Formula {
                response: Some(response.value.clone()),
                predictors: predictors.value.clone(),
                env,
                keeps_order,
            }),
            _ if value.is_text() => bail!("invalid formula {}: not a call to ~", value.to_expr()),
            _ => Err(error!("invalid formula")
                .hint(format!("a formula such as y ~ x is needed here, not a {}", value.class_names()[0]))),
        }
    }

    pub fn expr(&self) -> Expr {
        Expr::call("~", self.response.iter().chain([&self.predictors]).cloned())
    }
}

impl From<Formula> for Value {
    fn from(formula: Formula) -> Value {
        Value::from(formula.expr()).with_class(&["formula"]).with_attr(".Environment", formula.env)
    }
}

/// A data frame stands for its first column against the others.
impl FromArg for Formula {
    fn from_value(r: &mut Interp, value: Value, _: Symbol) -> Res<Formula> {
        let mut columns =
            value.names().filter(|_| value.is_frame()).unwrap_or_default().iter().map(|name| Expr::name(name));
        let formula = match (columns.next(), columns.reduce(|sum, name| Expr::call("+", [sum, name]))) {
            _ if let Some(terms) = value.attr("terms") => Formula::of(terms)?,
            (response, Some(predictors)) => Formula::new(response, predictors, None),
            _ => Formula::of(&value)?,
        };
        // A default such as `~ .` is evaluated in the library, which sees no variables.
        Ok(Formula { env: formula.env.filter(|env| *env != r.base).or_else(|| Some(r.env())), ..formula })
    }
}
