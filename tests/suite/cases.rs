//! Scripts with their expected output.
//!
//! `NAME.R` must print `NAME.out`, which is R's output wherever R can run the script, and succeed. If there is a
//! `NAME.err`, the script is run with `--keep-going` and that file is what it must write to stderr.

use crate::support::{BINARY, check_all, difference, files_under, project_path, run_with};
use std::fs;
use std::path::Path;

/// The one helper through which every script is tested.
pub fn check_script(script: &Path, expected: &Path) -> Option<String> {
    let errors = fs::read_to_string(expected.with_extension("err")).ok();
    let outcome = run_with(BINARY, if errors.is_some() { &["--keep-going"] } else { &[] }, fs::read(script).unwrap());
    let stderr = match errors {
        Some(errors) => difference(&errors, &outcome.stderr).map(|found| format!("stderr, {found}")),
        None => (outcome.status != Some(0)).then(|| outcome.stderr.clone()),
    };
    let stdout = || difference(&fs::read_to_string(expected).unwrap_or_default(), &outcome.stdout);
    stderr.or_else(stdout).map(|complaint| format!("{}: {complaint}", script.display()))
}

#[test]
fn scripts_print_what_is_expected() {
    check_all(&files_under(&project_path("tests/cases"), "R"), |script| {
        check_script(script, &script.with_extension("out"))
    });
}
