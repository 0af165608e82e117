//! Reading and writing files.

pub mod connection;
pub mod datasets;

pub static TOPICS: &[&[crate::eval::Topic]] = &[connection::TOPICS, datasets::TOPICS];
