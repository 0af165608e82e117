//! The builtins, a folder for each subject. Each turns values into the input of `stats`, `data` or `plot`, and back.

pub mod language;

pub mod advice;
pub mod dates;
pub mod dynamics;
pub mod ecology;
pub mod frames;
pub mod growth;
pub mod hypothesis;
pub mod math;
pub mod matrices;
pub mod models;
pub mod multivariate;
pub mod nonlinear;
pub mod numerics;
pub mod probability;
pub mod tables;
pub mod vectors;

pub mod text;

pub mod printing;

pub mod files;
pub mod graphics;
pub mod help;

mod constants;
pub mod prelude;

pub use language::system::ScriptArguments;

use crate::eval::{Interp, Library};
use crate::stats::StatsError;
use crate::syntax::Statement;
use crate::value::{Env, Error, Res};

pub static LIBRARY: Library = Library {
    subjects: &[
        language::TOPICS,     // The language itself.
        vectors::TOPICS,      // Making and arranging vectors.
        math::TOPICS,         // Arithmetic and descriptive statistics.
        matrices::TOPICS,     // Matrices and arrays.
        growth::TOPICS,       // Logistic curves.
        ecology::TOPICS,      // Diversity.
        dynamics::TOPICS,     // Differential equations and maps.
        hypothesis::TOPICS,   // Hypothesis tests and power.
        probability::TOPICS,  // Distributions and random numbers.
        models::TOPICS,       // Regression and analysis of variance.
        advice::TOPICS,       // Conditions of use and effect sizes.
        nonlinear::TOPICS,    // Nonlinear least squares.
        multivariate::TOPICS, // Principal components and clustering.
        dates::TOPICS,        // Dates.
        frames::TOPICS,       // Data frames.
        tables::TOPICS,       // Tables of counts.
        text::TOPICS,         // Strings and formatting.
        printing::TOPICS,     // Showing values.
        files::TOPICS,        // Reading and writing files.
        graphics::TOPICS,     // Plots.
        numerics::TOPICS,     // Roots, extremes and integrals.
        help::TOPICS,         // Help and documents.
    ],
    constant: constants::constant,
    generic_for: constants::generic_for,
    option: language::options::default_option,
    explain_unknown: help::hints::explain_unknown,
};

/// Evaluates a command and prints its value, unless that is invisible.
pub fn run_top_level(r: &mut Interp, statement: &Statement, env: &Env) -> Res<()> {
    let value = r.eval_at(&statement.expr, statement.span, env)?;
    if r.visible { printing::show(r, &value) } else { Ok(()) }
}

/// Completes the files and output that are still open.
pub fn shut_down(r: &mut Interp) -> Res<()> {
    let closed = graphics::device::close_all(r).and(r.flush()).and(files::connection::close_all(r));
    files::paths::remove_scratch_folder(r);
    closed
}

impl From<StatsError> for Error {
    fn from(error: StatsError) -> Error {
        error.hint.into_iter().fold(Error::new(error.message), Error::hint)
    }
}
