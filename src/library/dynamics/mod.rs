//! Dynamic models: differential equations and maps, their equilibria and their pictures.

pub mod equilibria;
pub mod model;
pub mod ode;
pub mod orbits;
pub mod phase;

pub static TOPICS: &[&[crate::eval::Topic]] = &[equilibria::TOPICS, ode::TOPICS, orbits::TOPICS, phase::TOPICS];
