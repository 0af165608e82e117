//! Nonlinear least squares, and the symbolic derivatives that it uses.

pub mod derivatives;
pub mod fitting;
pub mod model;
pub mod results;
pub mod self_starting;

pub static TOPICS: &[&[crate::eval::Topic]] =
    &[derivatives::TOPICS, fitting::TOPICS, results::TOPICS, self_starting::TOPICS];
