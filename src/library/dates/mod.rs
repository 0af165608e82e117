//! Dates and the differences between them.

pub mod calendar;
pub mod differences;

pub static TOPICS: &[&[crate::eval::Topic]] = &[calendar::TOPICS, differences::TOPICS];
