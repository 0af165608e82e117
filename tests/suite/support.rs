//! Running the built binary on a script, and comparing what it prints.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_gosset");

pub fn project_path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

/// The files under `folder` with this extension, in order.
pub fn files_under(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            found.extend(files_under(&path, extension));
        } else if path.extension().is_some_and(|own| own == extension) {
            found.push(path);
        }
    }
    found.sort();
    found
}

pub struct Outcome {
    pub stdout: String,
    pub stderr: String,
    pub status: Option<i32>,
}

impl Outcome {
    pub fn of(command: &mut Command) -> Outcome {
        let output = command.stdin(Stdio::null()).output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Outcome { stdout: text(&output.stdout), stderr: text(&output.stderr), status: output.status.code() }
    }
}

/// An empty working folder, apart from a copy of the tables in `datasets/`.
pub fn workspace() -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::create_dir(folder.path().join("datasets")).unwrap();
    for table in
        fs::read_dir(project_path("datasets")).unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_file())
    {
        fs::copy(&table, folder.path().join("datasets").join(table.file_name().unwrap())).unwrap();
    }
    folder
}

/// Runs `code` as the file `script.R`, with gosset or with another `Rscript`, in a fresh workspace.
pub fn run_with(program: &str, flags: &[&str], code: impl AsRef<[u8]>) -> Outcome {
    let folder = workspace();
    fs::write(folder.path().join("script.R"), code).unwrap();
    let (mut command, home) = (Command::new(program), TempDir::new().unwrap());
    // A script under test must never reach the real home folder through "~".
    if program == BINARY {
        command.env("HOME", home.path()).env("USERPROFILE", home.path());
    }
    Outcome::of(command.args(flags).arg("script.R").current_dir(folder.path()))
}

pub fn run(code: impl AsRef<[u8]>) -> Outcome {
    run_with(BINARY, &[], code)
}

/// Describes the first line at which two outputs differ.
pub fn difference(expected: &str, actual: &str) -> Option<String> {
    let lines = |text: &'_ str| text.replace("\r\n", "\n").split('\n').map(str::to_owned).collect::<Vec<_>>();
    let (expected, actual) = (lines(expected), lines(actual));
    let at = (0..expected.len().max(actual.len())).find(|&at| expected.get(at) != actual.get(at))?;
    let heading =
        expected[..at.min(expected.len())].iter().rfind(|line| line.starts_with("## ")).cloned().unwrap_or_default();
    Some(format!("line {} {heading}\n  expected: {:?}\n  actual:   {:?}", at + 1, expected.get(at), actual.get(at)))
}

/// Checks every item on all cores, and fails with all the complaints together.
pub fn check_all<T: Sync>(items: &[T], check: impl Fn(&T) -> Option<String> + Sync + Send) {
    use rayon::prelude::*;
    assert!(!items.is_empty(), "there is nothing to check");
    let complaints: Vec<String> = items.par_iter().filter_map(check).collect();
    assert!(complaints.is_empty(), "{} of {} failed:\n\n{}", complaints.len(), items.len(), complaints.join("\n\n"));
}
