//! Matrices and arrays.

pub mod algebra;
pub mod bind;
pub mod decompositions;
pub mod margins;
pub mod shape;

pub static TOPICS: &[&[crate::eval::Topic]] =
    &[algebra::TOPICS, bind::TOPICS, decompositions::TOPICS, margins::TOPICS, shape::TOPICS];
