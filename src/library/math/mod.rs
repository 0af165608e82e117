//! Arithmetic beyond the operators, and descriptive statistics.

pub mod association;
pub mod combinations;
pub mod descriptive;
pub mod elementwise;
pub mod reductions;
pub mod steps;

pub static TOPICS: &[&[crate::eval::Topic]] = &[
    association::TOPICS,
    combinations::TOPICS,
    descriptive::TOPICS,
    elementwise::TOPICS,
    reductions::TOPICS,
    steps::TOPICS,
];
