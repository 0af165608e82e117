//! Showing values: `print`, `cat`, `str` and `summary`.

pub mod cat;
pub mod frames;
pub mod print;
pub mod progress;
pub mod stem;
pub mod structure;
pub mod summary;
pub mod symbols;

pub use print::{print_plain, show};

pub static TOPICS: &[&[crate::eval::Topic]] = &[
    cat::TOPICS,
    frames::TOPICS,
    print::TOPICS,
    progress::TOPICS,
    stem::TOPICS,
    structure::TOPICS,
    summary::TOPICS,
    symbols::TOPICS,
];
