//! Code as data: calls and formulas as values, and values as parts of calls.

use super::attributes::Attributes;
use super::{NA_INT, Res, Text, Value};
use crate::syntax::{Argument, Expr, Span, Symbol};
use std::any::Any;
use std::rc::Rc;

/// A call, such as a formula, with its attributes.
#[derive(Clone)]
pub struct Language {
    pub expr: Expr,
    pub attributes: Attributes,
}

impl Language {
    /// The function and the arguments, as a list.
    pub fn parts(&self) -> Value {
        let call = match &self.expr {
            Expr::Call(call) => call,
            Expr::Function(function) => {
                let default = |default: &Option<Expr>| Value::from(default.clone().unwrap_or(Expr::Missing));
                let formals =
                    Value::named_list(function.parameters.iter().map(|each| (each.name, default(&each.default))));
                return [Expr::name("function").into(), formals, function.body.clone().into(), Value::Null].into();
            }
            _ => return Value::Null,
        };
        let exprs = std::iter::once(&call.function).chain(call.args.iter().map(|arg| &arg.value));
        let parts: Value = exprs.map(|expr| Value::from(expr.clone())).collect();
        if call.args.iter().all(|arg| arg.name.is_none()) {
            return parts;
        }
        parts.with_names(std::iter::once(None).chain(call.args.iter().map(|arg| arg.name)))
    }
}

/// The call whose function and arguments are the elements of a list.
pub fn call_from_parts(parts: &Value) -> Res<Expr> {
    let Some((function, args)) = parts.elements().split_first() else { crate::bail!("invalid argument list") };
    let name = |at: usize| parts.names().and_then(|names| names[at + 1].as_name());
    let args =
        args.iter().enumerate().map(|(at, arg)| Argument { name: name(at), value: arg.to_expr(), span: Span::NONE });
    Ok(Expr::apply(function.to_expr(), args.collect()))
}

/// A call made of `parts`, which is still a formula if `original` was one.
pub(super) fn rebuilt(parts: &Value, original: &Value) -> Res {
    if parts.is_empty() {
        return Ok(Value::Null);
    }
    let call = Value::from(call_from_parts(parts)?);
    Ok(if original.inherits("formula") {
        call.with_class(&["formula"]).with_attr(".Environment", original.attr(".Environment"))
    } else {
        call
    })
}

impl From<Expr> for Value {
    fn from(expr: Expr) -> Value {
        match expr {
            Expr::Null => Value::Null,
            Expr::Logical(truth) => Value::Logical(truth.map_or(NA_INT, i32::from)),
            Expr::Integer(i) => Value::Integer(i.unwrap_or(NA_INT)),
            Expr::Number(x) => Value::Double(x),
            Expr::Text(text) => Text(text).into(),
            Expr::Symbol(name) => Value::Symbol(name),
            Expr::Missing => Value::Symbol(Symbol::new("")),
            Expr::Embedded(value) => (&*value as &dyn Any).downcast_ref::<Value>().cloned().unwrap_or_default(),
            Expr::Call(_) | Expr::Function(_) => {
                Value::Language(Rc::new(Language { expr, attributes: Attributes::default() }))
            }
        }
    }
}

impl Value {
    /// The value as part of a call.
    pub fn to_expr(&self) -> Expr {
        match self {
            Value::Null => Expr::Null,
            Value::Symbol(name) if name.as_str().is_empty() => Expr::Missing,
            Value::Symbol(name) => Expr::Symbol(*name),
            Value::Language(language) if language.attributes.is_empty() => language.expr.clone(),
            _ if self.has_attributes() || !self.is_atomic() || self.len() != 1 => Expr::Embedded(Rc::new(self.clone())),
            _ => match self.item(0) {
                Value::Logical(truth) => Expr::Logical((truth != NA_INT).then_some(truth != 0)),
                Value::Integer(i) => Expr::Integer((i != NA_INT).then_some(i)),
                Value::Double(x) => Expr::Number(x),
                text => Expr::Text(text.text().map(Rc::from)),
            },
        }
    }

    /// The code that a call, formula or name stands for.
    pub fn code(&self) -> Option<Expr> {
        match self {
            Value::Language(language) => Some(language.expr.clone()),
            Value::Symbol(name) => Some(Expr::Symbol(*name)),
            _ => None,
        }
    }
}
