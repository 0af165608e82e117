//! The ways of giving gosset a script, and how a run ends.

use crate::support::{BINARY, Outcome, run, run_with};
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

#[test]
fn code_comes_from_an_argument_or_standard_input() {
    assert_eq!(Outcome::of(Command::new(BINARY).args(["-e", "x <- 2", "-e", "-x"])).stdout, "[1] -2\n");
    let mut child = Command::new(BINARY).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"sum(1,\n2)").unwrap();
    assert_eq!(child.wait_with_output().unwrap().stdout, b"[1] 3\n");
}

#[test]
fn a_script_reads_the_same_however_it_was_saved() {
    let saved: [&[u8]; 4] = [
        b"x <- 'caf\xc3\xa9'\nx\n2 * 1.25",
        b"x <- 'caf\xc3\xa9' # note\r\nx\r\n2 * 1.25\r\n",
        b"\xef\xbb\xbfx <- 'caf\xc3\xa9'\nx\n2 * 1.25 # note",
        b"x <- 'caf\xe9' # \xb5 \x96\r\nx\r\n2 * 1.25",
    ];
    for script in saved {
        assert_eq!(crate::support::run_with(BINARY, &[], script).stdout, "[1] \"caf\u{e9}\"\n[1] 2.5\n");
    }
}

#[test]
fn echo_shows_each_command_before_its_output() {
    assert_eq!(run_with(BINARY, &["--echo"], "x <- c(1,\n  2)\nx").stdout, "> x <- c(1,\n+   2)\n> x\n[1] 1 2\n");
}

#[test]
fn an_error_gives_status_one_and_shows_the_place() {
    let script = "x <- 1:3\nx[[7]] <- log('a')\nx";
    let (stopped, carried_on) = (run(script), run_with(BINARY, &["--keep-going"], script));
    assert_eq!((stopped.stdout.as_str(), stopped.status), ("", Some(1)));
    assert_eq!((carried_on.stdout.as_str(), carried_on.status), ("[1] 1 2 3\n", Some(1)));
    assert!(stopped.stderr.starts_with("Error in log(\"a\") : non-numeric argument to mathematical function\n"));
    assert!(
        stopped.stderr.contains("script.R:2:11\n2 | x[[7]] <- log('a')\n  |           ^^^^^^^^\n"),
        "{}",
        stopped.stderr
    );
}

#[test]
fn a_missing_script_is_named() {
    let outcome = Outcome::of(Command::new(BINARY).arg("absent.R"));
    assert!(outcome.status == Some(1) && outcome.stderr.contains("absent.R"));
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let mut child = Command::new(BINARY)
        .args(["-e", "repeat print(1)"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap(), "[1] 1");
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn help_and_version_are_shown() {
    assert!(Outcome::of(Command::new(BINARY).arg("--help")).stdout.contains("--keep-going"));
    assert_eq!(
        Outcome::of(Command::new(BINARY).arg("--version")).stdout,
        concat!("gosset ", env!("CARGO_PKG_VERSION"), "\n")
    );
}
