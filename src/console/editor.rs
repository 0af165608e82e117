//! The line editor's helpers: colour, the signature of the open call, and completion.

use super::completion::{Completions, Scope, paths};
use super::highlight::{bracket_pair, for_terminal};
use super::terminal::{columns, uses_colour};
use rustyline::completion::Completer;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::history::DefaultHistory;
use rustyline::validate::Validator;
use rustyline::{ColorMode, CompletionType, Config, Context, Editor, Helper};
use std::borrow::Cow;
use std::cell::Cell;

const HISTORY_LENGTH: usize = 5000;

#[derive(Default)]
pub struct Assistant {
    pub scope: Scope,
    /// The lines of the command that were already entered.
    pub pending: String,
    /// The line is the name of a file, and not code.
    pub wants_path: bool,
    /// The line has been entered, and is drawn once more without the marks that follow the cursor.
    finished: Cell<bool>,
}

pub type LineEditor = Editor<Assistant, DefaultHistory>;

pub fn line_editor(wants_path: bool) -> rustyline::Result<LineEditor> {
    let colours = if uses_colour() { ColorMode::Enabled } else { ColorMode::Disabled };
    let config =
        Config::builder().max_history_size(HISTORY_LENGTH)?.completion_type(CompletionType::List).color_mode(colours);
    let mut editor = Editor::with_config(config.build())?;
    editor.set_helper(Some(Assistant { wants_path, ..Assistant::default() }));
    Ok(editor)
}

/// A hint that is only shown, and that no key inserts.
pub struct Signature(String);

impl Hint for Signature {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Assistant {
    type Hint = Signature;

    fn hint(&self, line: &str, cursor: usize, _: &Context) -> Option<Signature> {
        let usage = self.scope.signature(&format!("{}{line}", self.pending)).filter(|_| cursor == line.len())?;
        let used = crate::print::width(line.rsplit('\n').next()?) + "> ".len();
        let room = columns().checked_sub(used + 8).filter(|&room| room >= 12)?;
        let cut = usage.char_indices().nth(room).map(|(at, _)| format!("{}…", &usage[..at]));
        Some(Signature(format!("   # {}", cut.unwrap_or(usage))))
    }
}

impl Completer for Assistant {
    type Candidate = String;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<String>)> {
        let earlier = self.pending.len();
        let Completions { start, words } = match self.wants_path {
            true => paths(&line[..cursor]),
            false => self.scope.complete(&format!("{}{line}", self.pending), earlier + cursor),
        };
        Ok(start.checked_sub(earlier).map_or((cursor, Vec::new()), |start| (start, words)))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        if self.wants_path {
            return line.into();
        }
        for_terminal(line, bracket_pair(line, cursor).filter(|_| !self.finished.get())).into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        format!("\x1b[90m{hint}\x1b[0m").into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.finished.set(kind == CmdKind::ForcedRefresh);
        true
    }
}

impl Validator for Assistant {}

impl Helper for Assistant {}
