//! Errors, and the other ways in which evaluation is cut short.

use super::{Env, Value};
use crate::syntax::{Expr, Span};
use std::fmt;

pub type Res<T = Value> = Result<T, Error>;

pub struct Error(pub Box<Signal>);

pub enum Signal {
    Failure(Failure),
    Break,
    Next,
    Return {
        frame: Env,
        value: Value,
    },
    /// A condition on its way to the `tryCatch` handler at this depth of the handler stack.
    Caught {
        handler: usize,
        condition: Value,
    },
    /// A handler has dealt with a warning or message.
    Muffle,
    Interrupt,
    Quit(i32),
}

#[derive(Clone, Default)]
pub struct Failure {
    /// R's wording, where R has one.
    pub message: String,
    /// Lines that help to find and mend the cause.
    pub hints: Vec<String>,
    pub call: Option<Expr>,
    /// Whether `call` is settled; until then, each enclosing call claims it.
    pub blamed: bool,
    pub span: Span,
    /// The object given to `stop`, if any.
    pub condition: Option<Value>,
}

impl Error {
    #[cold]
    pub fn new(message: impl Into<String>) -> Error {
        Signal::Failure(Failure { message: message.into(), ..Failure::default() }).into()
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Error {
        if let Signal::Failure(failure) = &mut *self.0 {
            failure.hints.push(hint.into());
        }
        self
    }

    pub fn failure(&self) -> Option<&Failure> {
        if let Signal::Failure(failure) = &*self.0 { Some(failure) } else { None }
    }

    /// Names the call that failed, or that none did, unless an inner one has been named.
    #[cold]
    pub fn blame(mut self, call: Option<Expr>) -> Error {
        if let Signal::Failure(failure) = &mut *self.0
            && !failure.blamed
        {
            (failure.call, failure.blamed) = (call, true);
        }
        self
    }

    /// Points at the source, unless an inner place is known.
    #[cold]
    pub fn at(mut self, span: Span) -> Error {
        if let Signal::Failure(failure) = &mut *self.0
            && failure.span.is_none()
        {
            failure.span = span;
        }
        self
    }
}

impl From<Signal> for Error {
    fn from(signal: Signal) -> Error {
        Error(Box::new(signal))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match &*self.0 {
            Signal::Failure(failure) => &failure.message,
            Signal::Break | Signal::Next => "no loop for break/next, jump to top level",
            Signal::Return { .. } => "no function to return from, jumping to top level",
            Signal::Caught { .. } | Signal::Muffle => "no restart found for this condition",
            Signal::Interrupt => "interrupted",
            Signal::Quit(_) => "quit",
        })
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// An [`Error`] with a formatted message.
#[macro_export]
macro_rules! error {
    ($($format:tt)*) => { $crate::value::Error::new(format!($($format)*)) };
}

/// Returns an [`Error`] with a formatted message.
#[macro_export]
macro_rules! bail {
    ($($format:tt)*) => { return Err($crate::error!($($format)*)) };
}
