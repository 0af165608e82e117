//! Numerical methods for functions that the caller supplies. The caller's errors pass through unchanged.

pub mod root;
