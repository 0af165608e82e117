//! Showing values: `print`, `cat`, `str` and `summary`.

pub mod cat;
pub mod frames;
pub mod print;

pub use print::{print_plain, show};

pub static TOPICS: &[&[crate::eval::Topic]] = &[cat::TOPICS, frames::TOPICS, print::TOPICS];
