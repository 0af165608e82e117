//! gosset: a statistics workbench that runs course scripts written in R and prints what R prints.
//!
//! `docs/architecture.md` maps the modules. [`stats`] is usable on its own, without the language.

pub mod cli;
pub mod console;
pub mod data;
pub mod eval;
pub mod formula;
pub mod interrupt;
pub mod library;
pub mod plot;
pub mod print;
pub mod stats;
pub mod syntax;
pub mod value;
