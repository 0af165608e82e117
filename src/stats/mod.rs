//! The mathematics: slices and matrices in, typed results out. Nothing here knows the language, or prints.

pub mod association;
pub mod distributions;
pub mod dynamics;
pub mod ecology;
pub mod error;
pub mod growth;
pub mod hypothesis;
pub mod kernels;
pub mod linear_algebra;
pub mod local_regression;
pub mod lowess;
pub mod moments;
pub mod multivariate;
pub mod nonlinear;
pub mod numeric;
pub mod quantile;
pub mod random;
pub mod regression;
pub mod resistant;
pub mod rounding;
pub mod serial;
pub mod smoothing;
pub mod special;

pub use error::{StatsError, StatsResult};
