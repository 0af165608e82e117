//! Strings: building, formatting, searching and splitting them.

pub mod format;
pub mod paste;
pub mod pattern;
pub mod sprintf;

pub static TOPICS: &[&[crate::eval::Topic]] = &[format::TOPICS, paste::TOPICS, sprintf::TOPICS];
