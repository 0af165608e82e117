//! Numerical methods for functions that the caller supplies. The caller's errors pass through unchanged.

pub mod bounded;
pub mod interpolation;
mod line_search;
pub mod minimise;
pub mod quadrature;
pub mod quasi_newton;
pub mod root;
pub mod simplex;
pub mod unconstrained;
