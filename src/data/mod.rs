//! Files to values and back, and the built-in data sets.

pub mod encoding;
