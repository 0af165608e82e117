//! Files to values and back, and the built-in data sets.

pub mod datasets;
pub mod delimited;
pub mod encoding;
pub mod parquet;
pub mod serial;
pub mod spreadsheet;
pub mod storage;
