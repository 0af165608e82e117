//! The prompt.

use super::completion::Scope;
use super::editor::{LineEditor, line_editor};
use super::session::{RunOptions, Session, Status};
use super::{figures, progress, terminal};
use crate::interrupt;
use crate::library::graphics::device::{Fallback, Graphics};
use crate::syntax::parse;
use crate::value::{Style, style};
use etcetera::BaseStrategy;
use rustyline::error::ReadlineError;
use std::path::PathBuf;

/// `GOSSET_HISTORY`, or a file in the user's data folder. It is made now, so that two prompts both append to it.
fn history_file() -> Option<PathBuf> {
    let path = std::env::var_os("GOSSET_HISTORY").map(PathBuf::from).or_else(|| {
        let folder = etcetera::choose_base_strategy().ok()?.data_dir().join("gosset");
        std::fs::create_dir_all(&folder).ok()?;
        Some(folder.join("history"))
    })?;
    let mut options = std::fs::OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.create(true).append(true).open(&path).ok().map(|_| path)
}

/// The commands of a pasted transcript: the lines after `> ` and `+ `, without the output between them.
fn without_prompts(text: &str) -> String {
    let lines = text.lines().map(str::trim_start);
    let commands = lines
        .filter_map(|line| line.strip_prefix('>').or_else(|| line.strip_prefix("+ ")).or((line == "+").then_some("")));
    commands.map(|command| command.strip_prefix(' ').unwrap_or(command)).collect::<Vec<_>>().join("\n")
}

/// Reads lines until they make whole commands.
fn read_command(editor: &mut LineEditor) -> rustyline::Result<String> {
    let (mut text, mut pasted) = (String::new(), false);
    loop {
        if let Some(assistant) = editor.helper_mut() {
            assistant.pending.clone_from(&text);
        }
        let line =
            editor.readline(if text.is_empty() { "> " } else { "+ " })?.replace("\r\n", "\n").replace('\r', "\n");
        let start = line.trim_start();
        pasted |= text.is_empty() && start.starts_with('>');
        // No command begins with a bracket, so that is pasted output.
        let is_output = text.is_empty() && start.starts_with("[1]");
        text += &if is_output || pasted && start.starts_with(['>', '+']) { without_prompts(&line) } else { line };
        if !parse(&text).is_err_and(|error| error.incomplete) {
            return Ok(text);
        }
        text.push('\n');
    }
}

fn set_scope(editor: &mut LineEditor, scope: Scope) {
    if let Some(assistant) = editor.helper_mut() {
        assistant.scope = scope;
    }
}

pub fn run(session: &mut Session) -> rustyline::Result<Status> {
    let (mut editor, history) = (line_editor(false)?, history_file());
    // The prompt works without a history file, and without Ctrl-C if the system refuses the handler.
    let _ = history.as_ref().map(|file| editor.load_history(file));
    let _ = ctrlc::set_handler(interrupt::request);
    let graphics = session.interp.state::<Graphics>();
    if matches!(graphics.fallback, Fallback::Pdf) {
        graphics.fallback = Fallback::Screen(figures::SIZE);
    }
    println!("gosset {}. Type help() for help, and q() to leave.", env!("CARGO_PKG_VERSION"));
    let mut followed_width = style().width;
    loop {
        set_scope(&mut editor, Scope::of(&session.interp));
        let command = read_command(&mut editor);
        // While the scope shares a vector, changing one element would copy it all.
        set_scope(&mut editor, Scope::default());
        let text = match command {
            Ok(text) => text,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(Status::Succeeded),
            Err(error) => return Err(error),
        };
        editor.add_history_entry(&text)?;
        let _ = history.as_ref().map(|file| editor.append_history(file));
        // The width follows the terminal until options(width =) sets another.
        if style().width == followed_width {
            followed_width = terminal::columns().clamp(10, 10_000);
            Style { width: followed_width, ..style() }.install();
        }
        interrupt::withdraw();
        match progress::during(|| session.run_text("<prompt>", 1, &text, RunOptions::default())) {
            Status::Quit(code) => return Ok(Status::Quit(code)),
            Status::Interrupted => session.interp.output.error("\nInterrupted.\n"),
            Status::Succeeded | Status::Failed => {}
        }
        session.guarded(figures::show_new);
        if !progress::at_line_start() {
            println!();
        }
    }
}
