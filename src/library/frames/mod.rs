//! Data frames.

pub mod bind;
pub mod construct;
pub mod groups;
pub mod merge;
pub mod reshape;
pub mod verbs;

pub static TOPICS: &[&[crate::eval::Topic]] =
    &[construct::TOPICS, groups::TOPICS, merge::TOPICS, reshape::TOPICS, verbs::TOPICS];
