//! Tables of counts.

pub mod counts;
pub mod flat;
pub mod margins;

pub static TOPICS: &[&[crate::eval::Topic]] = &[counts::TOPICS, flat::TOPICS, margins::TOPICS];
