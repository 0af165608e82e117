//! What a person sees: the prompt, diagnostics and tables.

pub mod diagnostic;
pub mod repl;
pub mod session;
pub mod terminal;
