//! Strings: building, formatting, searching and splitting them.

pub mod format;
pub mod numerals;
pub mod paste;
pub mod pattern;
pub mod search;
pub mod sprintf;
pub mod strings;

pub static TOPICS: &[&[crate::eval::Topic]] =
    &[format::TOPICS, numerals::TOPICS, paste::TOPICS, search::TOPICS, sprintf::TOPICS, strings::TOPICS];
