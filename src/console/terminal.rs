//! The standard streams as the interpreter's console.

use crate::eval::Console;
use std::io::{self, BufWriter, IsTerminal, Read, Stdout, Write};

pub struct Terminal {
    out: BufWriter<Stdout>,
    /// Someone is watching, so output is not held back.
    watched: bool,
    interactive: bool,
}

impl Terminal {
    pub fn new(interactive: bool) -> Terminal {
        Terminal { out: BufWriter::new(io::stdout()), watched: io::stdout().is_terminal(), interactive }
    }
}

impl Console for Terminal {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.out.write_all(text.as_bytes())?;
        if self.watched { self.out.flush() } else { Ok(()) }
    }

    fn write_error(&mut self, text: &str) {
        // If a stream is closed there is nowhere to say so.
        let _ = self.flush();
        let _ = io::stderr().write_all(text.as_bytes());
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    fn is_interactive(&self) -> bool {
        self.interactive
    }

    fn read_line(&mut self, prompt: &str) -> Option<String> {
        rustyline::DefaultEditor::new().ok().filter(|_| self.interactive)?.readline(prompt).ok()
    }

    fn read_input(&mut self) -> Vec<u8> {
        io::stdin().lock().bytes().map_while(Result::ok).collect()
    }

    fn show_table(&mut self, rows: &[Vec<String>]) {
        let Some((heading, body)) = rows.split_first() else { return };
        let mut table = comfy_table::Table::new();
        table.set_header(heading).add_rows(body);
        self.write_error(&format!("{table}\n"));
    }
}
