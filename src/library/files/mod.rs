//! Reading and writing files.

pub mod connection;

pub static TOPICS: &[&[crate::eval::Topic]] = &[connection::TOPICS];
