//! Matrices and arrays.

pub mod bind;
pub mod margins;
pub mod shape;

pub static TOPICS: &[&[crate::eval::Topic]] = &[bind::TOPICS, margins::TOPICS, shape::TOPICS];
