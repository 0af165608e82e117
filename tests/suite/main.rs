//! The integration tests, in one binary so that they are linked once.

mod cases;
mod examples;
mod files;
mod layers;
mod support;
