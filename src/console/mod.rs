//! What a person sees: the prompt, diagnostics and tables.

pub mod completion;
pub mod diagnostic;
pub mod editor;
pub mod figures;
pub mod highlight;
pub mod progress;
pub mod recorder;
pub mod repl;
pub mod session;
pub mod terminal;
