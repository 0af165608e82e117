//! Making, arranging and searching vectors and factors.

pub mod apply;
pub mod class_operators;
pub mod construct;
pub mod ends;
pub mod equality;
pub mod factors;
pub mod matching;
pub mod sequences;
pub mod sorting;

pub static TOPICS: &[&[crate::eval::Topic]] = &[
    apply::TOPICS,
    class_operators::TOPICS,
    construct::TOPICS,
    ends::TOPICS,
    equality::TOPICS,
    factors::TOPICS,
    matching::TOPICS,
    sequences::TOPICS,
    sorting::TOPICS,
];
