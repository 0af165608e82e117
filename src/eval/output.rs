//! Where text goes. The interpreter never touches the terminal itself.

use super::Interp;
use crate::value::{Error, Res, Signal};
use std::io::{self, Write};

/// The front end: a terminal, a script's streams, or a recorder.
pub trait Console {
    fn write(&mut self, text: &str) -> io::Result<()>;

    /// Warnings, notes and messages.
    fn write_error(&mut self, text: &str);

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }

    /// Whether someone is there to answer [`Console::read_line`].
    fn is_interactive(&self) -> bool {
        false
    }

    fn read_line(&mut self, _prompt: &str) -> Option<String> {
        None
    }

    /// Like [`Console::read_line`], with completion of file names.
    fn read_path(&mut self, prompt: &str) -> Option<String> {
        self.read_line(prompt)
    }

    /// All that is piped to the program, which `file("stdin")` reads.
    fn read_input(&mut self) -> Vec<u8> {
        Vec::new()
    }

    /// Shows a table for the eye, as `View` does; the first row is the heading.
    fn show_table(&mut self, _rows: &[Vec<String>]) {}
}

/// Somewhere that `sink` or `capture.output` sends the output.
pub enum Diversion {
    Text(String),
    /// With `split`, the console gets the output too.
    File {
        file: Box<dyn Write>,
        split: bool,
    },
}

pub struct Output {
    pub console: Box<dyn Console>,
    pub diversions: Vec<Diversion>,
}

impl Output {
    pub(super) fn new(console: Box<dyn Console>) -> Output {
        Output { console, diversions: Vec::new() }
    }

    pub fn error(&mut self, text: &str) {
        self.console.write_error(text);
    }
}

/// A closed pipe means that the reader has seen enough, and ends the run quietly.
fn write_failure(error: io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Signal::Quit(0).into(),
        _ => Error::new(format!("cannot write the output: {error}")),
    }
}

impl Interp {
    /// Writes to standard output, or to where it has been diverted.
    pub fn write(&mut self, text: &str) -> Res<()> {
        let written = match self.output.diversions.last_mut() {
            None => self.output.console.write(text),
            Some(Diversion::Text(captured)) => {
                captured.push_str(text);
                Ok(())
            }
            Some(Diversion::File { file, split }) => file
                .write_all(text.as_bytes())
                .and_then(|()| if *split { self.output.console.write(text) } else { Ok(()) }),
        };
        written.map_err(write_failure)
    }

    pub fn flush(&mut self) -> Res<()> {
        for diversion in &mut self.output.diversions {
            if let Diversion::File { file, .. } = diversion {
                file.flush().map_err(write_failure)?;
            }
        }
        self.output.console.flush().map_err(write_failure)
    }

    /// What `body` writes.
    pub fn capture(&mut self, body: impl FnOnce(&mut Interp) -> Res<()>) -> Res<String> {
        let depth = self.output.diversions.len();
        self.output.diversions.push(Diversion::Text(String::new()));
        let outcome = body(self);
        let ours = self.output.diversions.drain(depth.min(self.output.diversions.len())..).next();
        outcome.map(|()| if let Some(Diversion::Text(text)) = ours { text } else { String::new() })
    }
}

/// Writes formatted text to the output, and returns early if that fails.
#[macro_export]
macro_rules! say {
    ($r:expr, $($format:tt)*) => {{
        let text = format!($($format)*);
        $r.write(&text)?
    }};
}
