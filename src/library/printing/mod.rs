//! Showing values: `print`, `cat`, `str` and `summary`.

pub mod cat;
pub mod frames;
pub mod print;
pub mod stem;
pub mod structure;
pub mod summary;

pub use print::{print_plain, show};

pub static TOPICS: &[&[crate::eval::Topic]] =
    &[cat::TOPICS, frames::TOPICS, print::TOPICS, stem::TOPICS, structure::TOPICS, summary::TOPICS];
