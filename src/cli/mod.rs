//! The command line.

mod check;
mod document;
mod report;

use crate::console::session::{RunOptions, Session};
use crate::console::terminal::Terminal;
use crate::console::{progress, repl};
use crate::data::encoding::decode_script;
use crate::data::storage::SECOND_FOLDER;
use crate::library::graphics::device::{Fallback, Graphics};
use clap::{CommandFactory, Parser, Subcommand};
use document::{Document, is_markdown};
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Enough for the deepest ordinary recursion; beyond it the evaluator allocates more.
const STACK_SIZE: usize = 64 << 20;

/// A statistics workbench that runs course scripts written in R.
///
/// With no script it opens a prompt, or reads commands from standard input if that is not a terminal.
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true, disable_help_subcommand = true)]
struct Arguments {
    #[command(subcommand)]
    task: Option<Task>,

    /// The script, .Rmd or .qmd file to run; - is standard input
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

#[derive(Subcommand)]
enum Task {
    /// Rerun the commands in some notes, and compare with the output that they print
    Check {
        /// Transcripts, in plain text or Markdown
        #[arg(required = true)]
        files: Vec<PathBuf>,

        /// Rewrite the lines of output that are wrong
        #[arg(long)]
        update: bool,
    },
    /// Run an .R, .Rmd or .qmd file and write it as one HTML file, with its output and figures
    Report {
        file: PathBuf,

        /// Where to write it, if not beside the file
        #[arg(short, long, value_name = "PATH")]
        output: Option<PathBuf>,
    },
    /// Print a script that completes gosset's arguments in a shell
    Completions { shell: clap_complete::Shell },
}

impl Task {
    fn run(&self) -> Result<u8, String> {
        match self {
            Task::Check { files, update } => Ok(check::run(files, *update)),
            Task::Report { file, output } => report::run(file, output.as_deref()),
            Task::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(*shell, &mut Arguments::command(), "gosset", &mut script);
                io::Write::write_all(&mut io::stdout(), &script).map(|()| 0).map_err(|error| error.to_string())
            }
        }
    }
}

fn read_text(file: &Path) -> Result<String, String> {
    let bytes = std::fs::read(file).map_err(|error| format!("cannot open file '{}': {error}", file.display()))?;
    Ok(decode_script(&bytes))
}

/// Works in a document's own folder. A data file that is not there is looked for where gosset was started.
fn in_folder_of<T>(file: &Path, work: impl FnOnce() -> T) -> Result<T, String> {
    let cannot = |error: io::Error| format!("cannot work in the folder of '{}': {error}", file.display());
    let earlier = std::env::current_dir().map_err(cannot)?;
    std::env::set_current_dir(earlier.join(file).parent().unwrap_or(&earlier)).map_err(cannot)?;
    SECOND_FOLDER.set(Some(earlier.clone()));
    let outcome = work();
    std::env::set_current_dir(earlier).map(|()| outcome).map_err(cannot)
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
        if let Some(task) = &self.task {
            return task.run();
        }
        let script = self.script()?;
        let mut session = Session::new(Box::new(Terminal::new(script.is_none())));
        session.interp.state::<crate::library::ScriptArguments>().0 = self.script_arguments;
        if let Some(folder) = &self.plots {
            let full = std::fs::create_dir_all(folder).and_then(|()| std::path::absolute(folder));
            let full = full.map_err(|error| format!("cannot make the folder '{}': {error}", folder.display()))?;
            session.interp.state::<Graphics>().fallback = Fallback::Folder(full);
        }
        let options = RunOptions { echo: self.echo, keep_going: self.keep_going };
        let status = match script {
            Some(script) if self.file.as_deref().is_some_and(is_markdown) => {
                let document = Document::of_markdown(&script.text)?;
                progress::during(|| document.run(&mut session, &script.name, options))
            }
            Some(script) => progress::during(|| session.run_text(&script.name, 1, &script.text, options)),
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
