//! The integration tests, in one binary so that they are linked once.

mod cases;
mod distributions;
mod documents;
mod command_line;
mod examples;
mod files;
mod growth;
mod hints;
mod layers;
mod plots;
mod prompt;
mod scripts;
mod properties;
mod robustness;
mod support;
