//! Roots, extremes, integrals and interpolation of a script's own functions.

pub mod function;
pub mod interpolation;
pub mod optim;
pub mod scalar;

pub static TOPICS: &[&[crate::eval::Topic]] = &[interpolation::TOPICS, optim::TOPICS, scalar::TOPICS];
