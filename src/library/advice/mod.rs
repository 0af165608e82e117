//! What R leaves to the reader: conditions of use, effect sizes and sphericity.

pub mod assumptions;
pub mod effect_size;
pub mod samples;
pub mod sphericity;

pub static TOPICS: &[&[crate::eval::Topic]] = &[assumptions::TOPICS, effect_size::TOPICS, sphericity::TOPICS];
