//! Making, arranging and searching vectors and factors.

pub mod construct;
pub mod sequences;

pub static TOPICS: &[&[crate::eval::Topic]] = &[construct::TOPICS, sequences::TOPICS];
