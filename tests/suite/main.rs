//! The integration tests, in one binary so that they are linked once.

mod cases;
mod distributions;
mod examples;
mod files;
mod growth;
mod layers;
mod support;
