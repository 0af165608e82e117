//! The prompt.

use super::session::{RunOptions, Session, Status};
use crate::eval::INTERRUPT;
use crate::syntax::parse;
use etcetera::BaseStrategy;
use rustyline::error::ReadlineError;
use rustyline::{Config, DefaultEditor};
use std::path::PathBuf;
use std::sync::atomic::Ordering;

const HISTORY_LENGTH: usize = 5000;

/// `GOSSET_HISTORY`, or a file in the user's data folder.
fn history_file() -> Option<PathBuf> {
    std::env::var_os("GOSSET_HISTORY").map(PathBuf::from).or_else(|| {
        let folder = etcetera::choose_base_strategy().ok()?.data_dir().join("gosset");
        std::fs::create_dir_all(&folder).ok()?;
        Some(folder.join("history"))
    })
}

/// Reads lines until they make whole commands.
fn read_command(editor: &mut DefaultEditor) -> rustyline::Result<String> {
    let mut text = editor.readline("> ")?;
    while parse(&text).is_err_and(|error| error.incomplete) {
        text = format!("{text}\n{}", editor.readline("+ ")?);
    }
    Ok(text)
}

pub fn run(session: &mut Session) -> rustyline::Result<Status> {
    let mut editor = DefaultEditor::with_config(Config::builder().max_history_size(HISTORY_LENGTH)?.build())?;
    let history = history_file();
    // The prompt works without a history file, and without Ctrl-C if the system refuses the handler.
    let _ = history.as_ref().map(|file| editor.load_history(file));
    let _ = ctrlc::set_handler(|| INTERRUPT.store(true, Ordering::Relaxed));
    println!("gosset {}. Type q() to leave.", env!("CARGO_PKG_VERSION"));
    loop {
        let text = match read_command(&mut editor) {
            Ok(text) => text,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(Status::Succeeded),
            Err(error) => return Err(error),
        };
        editor.add_history_entry(&text)?;
        let _ = history.as_ref().map(|file| editor.append_history(file));
        INTERRUPT.store(false, Ordering::Relaxed);
        match session.run_text("<prompt>", 1, &text, RunOptions::default()) {
            Status::Quit(code) => return Ok(Status::Quit(code)),
            Status::Interrupted => session.interp.output.error("\nInterrupted.\n"),
            Status::Succeeded | Status::Failed => {}
        }
    }
}
