//! The command line.

use crate::console::repl;
use crate::console::session::{RunOptions, Session};
use crate::console::terminal::Terminal;
use crate::data::encoding::decode_script;
use crate::library::graphics::device::{Fallback, Graphics};
use clap::Parser;
use std::io::{self, IsTerminal, Read};
use std::path::PathBuf;
use std::process::ExitCode;

/// Enough for the deepest ordinary recursion; beyond it the evaluator allocates more.
const STACK_SIZE: usize = 64 << 20;

/// A statistics workbench that runs course scripts written in R.
///
/// With no script it opens a prompt, or reads commands from standard input if that is not a terminal.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    /// The script to run; - is standard input
    file: Option<PathBuf>,

    /// Arguments for the script, which commandArgs(TRUE) returns
    #[arg(requires = "file")]
    script_arguments: Vec<String>,

    /// Run this code instead of a script; may be repeated
    #[arg(short = 'e', long = "eval", value_name = "CODE", conflicts_with = "file", allow_hyphen_values = true)]
    code: Vec<String>,

    /// Show each command before its output
    #[arg(long)]
    echo: bool,

    /// Carry on after an error; the exit status is still 1
    #[arg(long)]
    keep_going: bool,

    /// Write the plots to this folder as numbered PNG files, in place of Rplots.pdf
    #[arg(long, value_name = "DIR")]
    plots: Option<PathBuf>,
}

/// Commands to run, and the name that errors give as their file.
struct Script {
    name: String,
    text: String,
}

impl Arguments {
    /// `None` asks for the prompt.
    fn script(&self) -> Result<Option<Script>, String> {
        let (name, bytes) = match self.file.as_ref().filter(|file| file.as_os_str() != "-") {
            Some(file) => (file.display().to_string(), std::fs::read(file)),
            None if !self.code.is_empty() => ("<-e>".to_owned(), Ok(self.code.join("\n").into_bytes())),
            None if self.file.is_none() && io::stdin().is_terminal() => return Ok(None),
            None => {
                let mut bytes = Vec::new();
                ("<stdin>".to_owned(), io::stdin().read_to_end(&mut bytes).map(|_| bytes))
            }
        };
        let bytes = bytes.map_err(|error| format!("cannot open file '{name}': {error}"))?;
        Ok(Some(Script { name, text: decode_script(&bytes) }))
    }

    fn run(self) -> Result<u8, String> {
        let script = self.script()?;
        let mut session = Session::new(Box::new(Terminal::new(script.is_none())));
        session.interp.state::<crate::library::ScriptArguments>().0 = self.script_arguments;
        if let Some(folder) = &self.plots {
            let full = std::fs::create_dir_all(folder).and_then(|()| std::path::absolute(folder));
            let full = full.map_err(|error| format!("cannot make the folder '{}': {error}", folder.display()))?;
            session.interp.state::<Graphics>().fallback = Fallback::Folder(full);
        }
        let status = match script {
            Some(script) => session.run_text(
                &script.name,
                1,
                &script.text,
                RunOptions { echo: self.echo, keep_going: self.keep_going },
            ),
            None => repl::run(&mut session).map_err(|error| format!("cannot read from the terminal: {error}"))?,
        };
        Ok(session.finish(status))
    }
}

pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let outcome = std::panic::catch_unwind(|| stacker::grow(STACK_SIZE, || arguments.run()));
    match outcome.unwrap_or_else(|_| Err("internal error".to_owned())) {
        Ok(status) => ExitCode::from(status),
        Err(message) => {
            eprintln!("Error: {message}");
            ExitCode::FAILURE
        }
    }
}
