//! Regression and analysis of variance: fitting, testing, predicting and checking.

pub mod accessors;
pub mod cell_means;
pub mod coding;
pub mod comparison;
pub mod contrasts;
pub mod diagnostics;
pub mod family;
pub mod fitted;
pub mod formulas;
pub mod generalized;
pub mod generalized_summary;
pub mod influence;
pub mod intervals;
pub mod layout;
pub mod linear;
pub mod linear_summary;
pub mod local;
pub mod multivariate;
pub mod partial_tests;
pub mod polynomials;
pub mod prediction;
pub mod repeated;
pub mod resistant;
pub mod selection;
pub mod stepwise;
pub mod strata;
pub mod submodels;
pub mod transformation;
pub mod tukey;
pub mod variance;
pub mod variance_summary;

pub static TOPICS: &[&[crate::eval::Topic]] = &[
    accessors::TOPICS,
    cell_means::TOPICS,
    coding::TOPICS,
    comparison::TOPICS,
    contrasts::TOPICS,
    diagnostics::TOPICS,
    family::TOPICS,
    formulas::TOPICS,
    generalized::TOPICS,
    generalized_summary::TOPICS,
    influence::TOPICS,
    intervals::TOPICS,
    layout::TOPICS,
    linear::TOPICS,
    linear_summary::TOPICS,
    local::TOPICS,
    multivariate::TOPICS,
    partial_tests::TOPICS,
    polynomials::TOPICS,
    prediction::TOPICS,
    repeated::TOPICS,
    resistant::TOPICS,
    selection::TOPICS,
    stepwise::TOPICS,
    strata::TOPICS,
    transformation::TOPICS,
    tukey::TOPICS,
    variance::TOPICS,
    variance_summary::TOPICS,
];
