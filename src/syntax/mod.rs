//! Text to tree, and tree back to text.

pub mod deparse;
pub mod number;
pub mod operator;
pub mod parser;
pub mod source;
pub mod symbol;
pub mod token;
pub mod tree;

pub use deparse::{Deparser, is_syntactic_name, quote_name, quote_text};
pub use parser::{ParseError, Parser, Statement, parse};
pub use source::{SourceMap, Span};
pub use symbol::Symbol;
pub use tree::{Argument, Call, Embedded, Expr, Function, Parameter};

/// Runs a recursive step, moving to a fresh stack segment when the current one is nearly spent.
/// Scripts can nest lists and calls to any depth, so every walk over them goes through here.
#[inline]
pub fn descend<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RED_ZONE, 8 << 20, step)
}

/// The stack space that any one step may take.
pub const RED_ZONE: usize = 256 << 10;
