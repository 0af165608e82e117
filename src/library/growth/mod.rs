//! Logistic growth curves.

pub mod fitting;
pub mod pictures;
pub mod printing;
pub mod results;

pub static TOPICS: &[&[crate::eval::Topic]] = &[fitting::TOPICS, pictures::TOPICS, printing::TOPICS, results::TOPICS];
