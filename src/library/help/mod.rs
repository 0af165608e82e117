//! Help, hints, and what documents need.

pub mod hints;
pub mod knitr;
pub mod page;
pub mod topics;
pub mod workspace;

pub static TOPICS: &[&[crate::eval::Topic]] = &[knitr::TOPICS, topics::TOPICS, workspace::TOPICS];
