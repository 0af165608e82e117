//! Linear and generalized linear models.

pub mod family;
pub mod influence;
pub mod least_squares;
pub mod link;
pub mod multivariate;
pub mod polynomials;
pub mod scoring;
pub mod strata;
pub mod tails;
