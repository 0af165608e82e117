//! Errors, and the other ways in which evaluation is cut short; warnings and notes.

use super::{Env, Value};
use crate::syntax::{Expr, Span};
use std::cell::{Cell, RefCell};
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

/// Something to tell the user that does not stop the computation.
pub enum Remark {
    Warning(String),
    /// gosset's own advice, which is not a condition and which `options(gosset.notes = FALSE)` silences.
    Note(String),
}

thread_local! {
    static REMARKS: RefCell<Vec<Remark>> = const { RefCell::new(Vec::new()) };
    static HAS_REMARKS: Cell<bool> = const { Cell::new(false) };
}

fn remark(remark: Remark) {
    REMARKS.with_borrow_mut(|remarks| remarks.push(remark));
    HAS_REMARKS.set(true);
}

/// Raises an R warning. The evaluator signals it when the current builtin or operator returns.
pub fn warn(message: impl Into<String>) {
    remark(Remark::Warning(message.into()));
}

/// Says something on stderr, once for each distinct text.
pub fn note(message: impl Into<String>) {
    remark(Remark::Note(message.into()));
}

#[inline]
pub fn has_remarks() -> bool {
    HAS_REMARKS.get()
}

pub fn take_remarks() -> Vec<Remark> {
    HAS_REMARKS.set(false);
    REMARKS.take()
}

/// Runs `work` and discards its warnings and notes.
pub fn quietly<T>(work: impl FnOnce() -> T) -> T {
    let earlier = take_remarks();
    let result = work();
    take_remarks();
    earlier.into_iter().for_each(remark);
    result
}

/// The most elements that a vector may have: 8 GB of doubles.
pub const MAX_LENGTH: f64 = 1e9;

thread_local!(static IS_PROBING: Cell<bool> = const { Cell::new(false) });

/// Whether an allocation that fails now was only a trial.
pub fn is_probing_memory() -> bool {
    IS_PROBING.get()
}

/// Checks that a vector of `len` elements can be allocated, before anything tries to.
pub fn check_length(len: f64) -> Res<usize> {
    if len.is_nan() || len < 0.0 {
        bail!("invalid 'length' argument");
    }
    // Twice the size, since most operations hold an input and a result.
    let fits = || {
        IS_PROBING.set(true);
        let reserved = Vec::<[f64; 2]>::new().try_reserve_exact(len as usize);
        IS_PROBING.set(false);
        reserved.is_ok()
    };
    if len > 2e7 && (len > MAX_LENGTH || !fits()) {
        bail!("cannot allocate vector of size {:.1} Gb", len * 8.0 / f64::from(1 << 30));
    }
    Ok(len as usize)
}
