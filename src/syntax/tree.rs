//! The syntax tree. As in R, every operator and control structure is a call.

use super::{Deparser, Span, Symbol, descend};
use std::any::Any;
use std::fmt;
use std::rc::Rc;

#[derive(Clone)]
pub enum Expr {
    Null,
    /// `None` is the matching kind of `NA`, here and below.
    Logical(Option<bool>),
    Integer(Option<i32>),
    Number(f64),
    Text(Option<Rc<str>>),
    Symbol(Symbol),
    /// An argument left empty, as in `x[, 1]`.
    Missing,
    Call(Rc<Call>),
    Function(Rc<Function>),
    /// A value that a running script spliced into a tree.
    Embedded(Rc<dyn Embedded>),
}

/// A run-time value inside a tree. The tree only needs it to write itself.
pub trait Embedded: Any {
    fn deparse(&self, out: &mut Deparser);
}

#[derive(Clone)]
pub struct Call {
    pub function: Expr,
    pub args: Vec<Argument>,
    pub span: Span,
}

#[derive(Clone)]
pub struct Argument {
    pub name: Option<Symbol>,
    pub value: Expr,
    pub span: Span,
}

pub struct Function {
    pub parameters: Vec<Parameter>,
    pub body: Expr,
    pub span: Span,
}

#[derive(Clone)]
pub struct Parameter {
    pub name: Symbol,
    pub default: Option<Expr>,
}

impl Drop for Call {
    fn drop(&mut self) {
        let nested = |expr: &Expr| matches!(expr, Expr::Call(call) if Rc::strong_count(call) == 1);
        if nested(&self.function) || self.args.iter().any(|arg| nested(&arg.value)) {
            let parts = (std::mem::replace(&mut self.function, Expr::Null), std::mem::take(&mut self.args));
            descend(|| drop(parts));
        }
    }
}

impl Argument {
    pub fn named(name: &str, value: Expr) -> Argument {
        Argument { name: Some(Symbol::new(name)), value, span: Span::NONE }
    }
}

impl From<Expr> for Argument {
    fn from(value: Expr) -> Argument {
        Argument { name: None, value, span: Span::NONE }
    }
}

impl Call {
    /// The function's name, when it is called by name.
    pub fn name(&self) -> Option<&'static str> {
        self.function.symbol().map(Symbol::as_str)
    }

    pub fn arg(&self, position: usize) -> Option<&Expr> {
        self.args.get(position).map(|arg| &arg.value)
    }

    pub fn named_arg(&self, name: &str) -> Option<&Expr> {
        self.args.iter().find(|arg| arg.name.is_some_and(|own| own == name)).map(|arg| &arg.value)
    }
}

impl Expr {
    pub fn name(name: &str) -> Expr {
        Expr::Symbol(Symbol::new(name))
    }

    pub fn text(text: &str) -> Expr {
        Expr::Text(Some(text.into()))
    }

    pub fn call(function: &str, args: impl IntoIterator<Item = impl Into<Argument>>) -> Expr {
        Expr::apply(Expr::name(function), args.into_iter().map(Into::into).collect())
    }

    pub fn apply(function: Expr, args: Vec<Argument>) -> Expr {
        Expr::Call(Rc::new(Call { function, args, span: Span::NONE }))
    }

    pub fn symbol(&self) -> Option<Symbol> {
        match self {
            Expr::Symbol(symbol) => Some(*symbol),
            _ => None,
        }
    }

    /// A name written bare or in quotes, as after `$`.
    pub fn symbol_or_text(&self) -> Option<Symbol> {
        match self {
            Expr::Text(Some(text)) => Some(Symbol::new(text)),
            other => other.symbol(),
        }
    }

    pub fn as_call(&self) -> Option<&Call> {
        match self {
            Expr::Call(call) => Some(call),
            _ => None,
        }
    }

    /// The call, if it is one to the function `name`.
    pub fn call_to(&self, name: &str) -> Option<&Call> {
        self.as_call().filter(|call| call.name() == Some(name))
    }

    pub fn number(&self) -> Option<f64> {
        match self {
            Expr::Number(x) => Some(*x),
            Expr::Integer(Some(i)) => Some(f64::from(*i)),
            _ => None,
        }
    }

    /// The distinct variable names in order of appearance, leaving out the names of called functions.
    pub fn variables(&self) -> Vec<Symbol> {
        let mut found = Vec::new();
        self.visit_names(false, &mut |name| {
            if !found.contains(&name) {
                found.push(name);
            }
        });
        found
    }

    pub fn visit_names(&self, functions: bool, visit: &mut impl FnMut(Symbol)) {
        match self {
            Expr::Symbol(name) => visit(*name),
            Expr::Call(call) => descend(|| {
                if functions || call.function.symbol().is_none() {
                    call.function.visit_names(functions, visit);
                }
                call.args.iter().for_each(|arg| arg.value.visit_names(functions, visit));
            }),
            Expr::Function(function) => function.body.visit_names(functions, visit),
            _ => {}
        }
    }

    /// A copy in which each subtree that `replace` answers for is replaced.
    pub fn rewrite(&self, replace: &mut impl FnMut(&Expr) -> Option<Expr>) -> Expr {
        if let Some(replacement) = replace(self) {
            return replacement;
        }
        descend(|| match self {
            Expr::Call(call) => {
                let function = call.function.rewrite(replace);
                let args = call.args.iter().map(|arg| Argument { value: arg.value.rewrite(replace), ..*arg }).collect();
                Expr::Call(Rc::new(Call { function, args, span: call.span }))
            }
            Expr::Function(function) => Expr::Function(Rc::new(Function {
                parameters: function.parameters.clone(),
                body: function.body.rewrite(replace),
                span: Span::NONE,
            })),
            other => other.clone(),
        })
    }
}

/// Equality of structure; where the text stood does not matter.
impl PartialEq for Expr {
    fn eq(&self, other: &Expr) -> bool {
        match (self, other) {
            (Expr::Null, Expr::Null) | (Expr::Missing, Expr::Missing) => true,
            (Expr::Logical(a), Expr::Logical(b)) => a == b,
            (Expr::Integer(a), Expr::Integer(b)) => a == b,
            (Expr::Number(a), Expr::Number(b)) => a == b || a.to_bits() == b.to_bits(),
            (Expr::Text(a), Expr::Text(b)) => a == b,
            (Expr::Symbol(a), Expr::Symbol(b)) => a == b,
            (Expr::Call(a), Expr::Call(b)) => descend(|| {
                a.function == b.function
                    && a.args.len() == b.args.len()
                    && a.args.iter().zip(&b.args).all(|(x, y)| x.name == y.name && x.value == y.value)
            }),
            (Expr::Function(a), Expr::Function(b)) => {
                a.body == b.body
                    && a.parameters.len() == b.parameters.len()
                    && a.parameters.iter().zip(&b.parameters).all(|(x, y)| x.name == y.name && x.default == y.default)
            }
            (Expr::Embedded(_), Expr::Embedded(_)) => self.to_string() == other.to_string(),
            _ => false,
        }
    }
}

/// The expression on one line, as R labels data and model terms.
impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.lines(500).join(" "))
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
