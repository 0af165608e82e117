//! The standard streams as the interpreter's console.

use super::editor::line_editor;
use super::progress::before_writing;
use crate::eval::Console;
use comfy_table::{ContentArrangement, Table, presets};
use std::io::{self, BufWriter, IsTerminal, Read, Stdout, Write};

pub fn columns() -> usize {
    terminal_size::terminal_size().map_or(80, |(width, _)| width.0.into())
}

pub fn uses_colour() -> bool {
    std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()) && std::env::var("TERM").as_deref() != Ok("dumb")
}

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

    fn ask(&self, prompt: &str, wants_path: bool) -> Option<String> {
        let mut editor = self.interactive.then(|| line_editor(true))?.ok()?;
        if !wants_path {
            editor.set_helper(None);
        }
        drop(before_writing("?"));
        let answer = editor.readline(prompt).ok();
        drop(before_writing("\n"));
        answer
    }
}

impl Console for Terminal {
    fn write(&mut self, text: &str) -> io::Result<()> {
        if !self.watched {
            return self.out.write_all(text.as_bytes());
        }
        let _progress = before_writing(text);
        self.out.write_all(text.as_bytes()).and_then(|()| self.out.flush())
    }

    fn write_error(&mut self, text: &str) {
        let _progress = before_writing(text);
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
        self.ask(prompt, false)
    }

    fn read_path(&mut self, prompt: &str) -> Option<String> {
        self.ask(prompt, true)
    }

    fn read_input(&mut self) -> Vec<u8> {
        drop(before_writing("?"));
        io::stdin().lock().bytes().map_while(Result::ok).collect()
    }

    /// Columns that do not fit the terminal continue in another table, under the first column again.
    fn show_table(&mut self, rows: &[Vec<String>]) {
        let count = rows.first().map_or(0, Vec::len);
        let width = |at: usize| 3 + crate::print::cells::widest(rows.iter().filter_map(|row| row.get(at))).min(24);
        let mut first = 1;
        while first < count {
            let fits = |last: &usize| width(0) + (first..=*last).map(width).sum::<usize>() < columns();
            let last = (first..count).take_while(fits).last().unwrap_or(first);
            let cells = |row: &Vec<String>| {
                let kept = row.iter().take(1).chain(row.iter().take(last + 1).skip(first));
                kept.map(|cell| cell.replace(char::is_control, " ")).collect::<Vec<_>>()
            };
            let mut table = Table::new();
            table.load_style(presets::UTF8_FULL_CONDENSED).set_content_arrangement(ContentArrangement::Dynamic);
            table.set_width(columns() as u16).set_header(cells(&rows[0])).add_rows(rows[1..].iter().map(cells));
            self.write_error(&format!("{table}\n"));
            first = last + 1;
        }
    }
}
