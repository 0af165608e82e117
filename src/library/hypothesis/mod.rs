//! Hypothesis tests, multiple comparisons and power.

pub mod correlation;
pub mod formulas;
pub mod input;
pub mod means;
pub mod pairwise;
pub mod power;
pub mod proportions;
pub mod ranks;
pub mod report;
pub mod serial;
pub mod shape;
pub mod tables;
pub mod variances;

pub static TOPICS: &[&[crate::eval::Topic]] = &[
    correlation::TOPICS,
    formulas::TOPICS,
    means::TOPICS,
    pairwise::TOPICS,
    power::TOPICS,
    proportions::TOPICS,
    ranks::TOPICS,
    report::TOPICS,
    serial::TOPICS,
    shape::TOPICS,
    tables::TOPICS,
    variances::TOPICS,
];
