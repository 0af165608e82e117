//! Principal components, distances and clustering.

pub mod clusters;
pub mod components;
pub mod dendrograms;
pub mod distances;
pub mod factors;

pub static TOPICS: &[&[crate::eval::Topic]] =
    &[clusters::TOPICS, components::TOPICS, dendrograms::TOPICS, distances::TOPICS, factors::TOPICS];
