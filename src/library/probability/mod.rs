//! Probability distributions, special functions and random numbers.

pub mod families;
pub mod fitting;
pub mod multinomial;
pub mod sampling;
pub mod special;
mod vectorised;

pub static TOPICS: &[&[crate::eval::Topic]] =
    &[families::TOPICS, fitting::TOPICS, multinomial::TOPICS, sampling::TOPICS, special::TOPICS];
