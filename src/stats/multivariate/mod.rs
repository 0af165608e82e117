//! Ordination and clustering.

pub mod components;
pub mod distance;
pub mod hierarchy;
pub mod k_means;
