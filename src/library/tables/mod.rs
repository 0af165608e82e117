//! Tables of counts.

pub mod counts;
pub mod flat;
pub mod loglinear;
pub mod margins;

pub static TOPICS: &[&[crate::eval::Topic]] = &[counts::TOPICS, flat::TOPICS, loglinear::TOPICS, margins::TOPICS];
