//! Ordination and clustering.

pub mod components;
pub mod distance;
pub mod factors;
pub mod hierarchy;
pub mod k_means;
