//! Communities of species: diversity, rarefaction and dissimilarity.

pub mod comparison;
pub mod diversity;
pub mod rarefaction;
pub mod sites;

pub static TOPICS: &[&[crate::eval::Topic]] = &[comparison::TOPICS, diversity::TOPICS, rarefaction::TOPICS];
