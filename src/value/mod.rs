//! The values of the language, and what can be done to them without running code.

pub mod allocation;
pub mod arithmetic;
pub mod assign;
pub mod attributes;
pub mod code;
pub mod coerce;
pub mod collate;
pub mod combine;
pub mod compare;
pub mod cycles;
pub mod date;
pub mod deparse;
pub mod environment;
pub mod error;
pub mod factor;
pub mod frame;
pub mod frame_index;
pub mod group;
pub mod index;
pub mod language;
pub mod order;
pub mod remarks;
pub mod spelling;
pub mod style;
pub mod subscript;
pub mod text;
pub mod vector;

pub use crate::syntax::number::{NA_REAL, is_na_real};
pub use allocation::check_length;
pub use code::{Closure, Promise};
pub use environment::{Arg, Binding, Env};
pub use error::{Error, Failure, Res, Signal};
pub use factor::Factor;
pub use frame::{Frame, RowNames};
pub use language::Language;
pub use remarks::{note, warn};
pub use style::{Style, style};
pub use text::{Text, texts};
pub use vector::{Element, NA_INT, NOWHERE, Vector};

use crate::syntax::Symbol;
use std::rc::Rc;

/// A value. Vectors are shared and copied on write; a plain scalar is held inline.
///
/// Code outside the evaluator should read data through [`Value::view`], which hides that difference.
#[derive(Clone, Default)]
pub enum Value {
    #[default]
    Null,
    Logical(i32),
    Integer(i32),
    Double(f64),
    Symbol(Symbol),
    /// A function of the library, by name.
    Builtin(Symbol),
    /// 0, 1 or [`NA_INT`].
    Logicals(Rc<Vector<i32>>),
    Integers(Rc<Vector<i32>>),
    Doubles(Rc<Vector<f64>>),
    Texts(Rc<Vector<Text>>),
    List(Rc<Vector<Value>>),
    Expression(Rc<Vector<Value>>),
    Closure(Rc<Closure>),
    Env(Rc<environment::EnvValue>),
    Language(Rc<Language>),
}

/// R's `typeof`. The vector kinds are in the order in which they are coerced.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Null,
    Logical,
    Integer,
    Double,
    Text,
    List,
    Expression,
    Symbol,
    Language,
    Closure,
    Builtin,
    Env,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Kind::Null => "NULL",
            Kind::Logical => "logical",
            Kind::Integer => "integer",
            Kind::Double => "double",
            Kind::Text => "character",
            Kind::List => "list",
            Kind::Expression => "expression",
            Kind::Symbol => "symbol",
            Kind::Language => "language",
            Kind::Closure | Kind::Builtin => "closure",
            Kind::Env => "environment",
        }
    }
}

/// The data of a value, borrowed.
#[derive(Clone, Copy)]
pub enum View<'a> {
    Null,
    Logical(&'a [i32]),
    Integer(&'a [i32]),
    Double(&'a [f64]),
    Text(&'a [Text]),
    /// A list or an expression vector.
    List(&'a [Value]),
    /// Anything that is not a vector.
    Other,
}

impl Value {
    pub const NA: Value = Value::Logical(NA_INT);

    #[inline]
    pub fn view(&self) -> View<'_> {
        match self {
            Value::Null => View::Null,
            Value::Logical(x) => View::Logical(std::slice::from_ref(x)),
            Value::Integer(x) => View::Integer(std::slice::from_ref(x)),
            Value::Double(x) => View::Double(std::slice::from_ref(x)),
            Value::Logicals(x) => View::Logical(&x.data),
            Value::Integers(x) => View::Integer(&x.data),
            Value::Doubles(x) => View::Double(&x.data),
            Value::Texts(x) => View::Text(&x.data),
            Value::List(x) | Value::Expression(x) => View::List(&x.data),
            _ => View::Other,
        }
    }

    pub fn kind(&self) -> Kind {
        match self {
            Value::Null => Kind::Null,
            Value::Logical(_) | Value::Logicals(_) => Kind::Logical,
            Value::Integer(_) | Value::Integers(_) => Kind::Integer,
            Value::Double(_) | Value::Doubles(_) => Kind::Double,
            Value::Texts(_) => Kind::Text,
            Value::List(_) => Kind::List,
            Value::Expression(_) => Kind::Expression,
            Value::Symbol(_) => Kind::Symbol,
            Value::Language(_) => Kind::Language,
            Value::Closure(_) => Kind::Closure,
            Value::Builtin(_) => Kind::Builtin,
            Value::Env(_) => Kind::Env,
        }
    }

    pub fn type_name(&self) -> &'static str {
        self.kind().name()
    }

    pub fn len(&self) -> usize {
        match (self.view(), self) {
            (View::Null, _) => 0,
            (View::Logical(x) | View::Integer(x), _) => x.len(),
            (View::Double(x), _) => x.len(),
            (View::Text(x), _) => x.len(),
            (View::List(x), _) => x.len(),
            (_, Value::Env(value)) => value.env.len(),
            (_, Value::Language(language)) => language.expr.as_call().map_or(4, |call| call.args.len() + 1),
            _ => 1,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn is_null(&self) -> bool {
        matches!(self, Value::Null)
    }

    /// A logical, integer, double or character vector.
    pub fn is_atomic(&self) -> bool {
        (Kind::Logical..=Kind::Text).contains(&self.kind())
    }

    /// A list, a data frame or an expression vector.
    pub fn is_list(&self) -> bool {
        matches!(self, Value::List(_) | Value::Expression(_))
    }

    pub fn is_vector(&self) -> bool {
        self.is_atomic() || self.is_list()
    }

    pub fn is_text(&self) -> bool {
        self.kind() == Kind::Text
    }

    pub fn is_logical(&self) -> bool {
        self.kind() == Kind::Logical
    }

    /// R's `is.numeric`: integers or doubles, but not factors or dates.
    pub fn is_numeric(&self) -> bool {
        matches!(self.kind(), Kind::Integer | Kind::Double)
            && !self.classes().iter().any(|class| matches!(&**class, "factor" | "Date" | "difftime" | "POSIXct"))
    }

    /// Stored as numbers or logicals, and not a factor: what arithmetic accepts.
    pub fn is_number_like(&self) -> bool {
        (Kind::Logical..=Kind::Double).contains(&self.kind()) && !self.is_factor()
    }

    pub fn is_function(&self) -> bool {
        matches!(self, Value::Closure(_) | Value::Builtin(_))
    }

    pub fn as_env(&self) -> Option<&Env> {
        if let Value::Env(value) = self { Some(&value.env) } else { None }
    }

    /// `None` for `NULL`.
    pub fn present(&self) -> Option<&Value> {
        (!self.is_null()).then_some(self)
    }
}
