//! The integration tests, in one binary so that they are linked once.

mod cases;
mod command_line;
mod distributions;
mod documents;
mod examples;
mod files;
mod growth;
mod hints;
mod layers;
mod plots;
mod prompt;
mod properties;
mod robustness;
mod scripts;
mod support;
