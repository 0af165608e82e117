//! Files to values and back, and the built-in data sets.

pub mod datasets;
pub mod encoding;
