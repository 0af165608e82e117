//! Tables as delimited text.

use crate::syntax::number::write_number;
use crate::value::coerce::logical_word;
use crate::value::{NA_INT, Text};
use rayon::prelude::*;

/// A column's cells, in a form that threads can share.
pub enum Cells<'a> {
    Logicals(&'a [i32]),
    Integers(&'a [i32]),
    Doubles(&'a [f64]),
    Texts { cells: Vec<Option<&'a str>>, quoted: bool },
}

impl<'a> Cells<'a> {
    pub fn texts(cells: &'a [Text], quoted: bool) -> Cells<'a> {
        Cells::Texts { cells: cells.iter().map(Text::get).collect(), quoted }
    }
}

pub struct Format<'a> {
    pub separator: &'a str,
    pub line_end: &'a str,
    pub missing: &'a str,
    pub decimal: &'a str,
    /// What a quote inside quoted text becomes.
    pub inner_quote: &'a str,
    pub scipen: i32,
}

/// Rows are written in blocks of this many, which are shared among threads if there are several.
const BLOCK: usize = 1 << 14;

impl Format<'_> {
    pub fn text(&self, out: &mut String, text: &str, quoted: bool) {
        match quoted {
            true if text.contains('"') => out.extend(["\"", &text.replace('"', self.inner_quote), "\""]),
            true => out.extend(["\"", text, "\""]),
            false => out.push_str(text),
        }
    }

    fn cell(&self, out: &mut String, column: &Cells, row: usize) {
        match column {
            Cells::Logicals(cells) if cells[row] != NA_INT => out.push_str(logical_word(cells[row])),
            Cells::Integers(cells) if cells[row] != NA_INT => out.push_str(itoa::Buffer::new().format(cells[row])),
            Cells::Doubles(cells) if !cells[row].is_nan() => {
                let start = out.len();
                write_number(out, cells[row], 15, self.scipen);
                if self.decimal != "."
                    && let Some(point) = out[start..].find('.')
                {
                    out.replace_range(start + point..=start + point, self.decimal);
                }
            }
            Cells::Texts { cells, quoted } => match cells[row] {
                Some(text) => self.text(out, text, *quoted),
                None => out.push_str(self.missing),
            },
            _ => out.push_str(self.missing),
        }
    }

    /// Appends the rows of columns that each have `rows` cells.
    pub fn rows(&self, out: &mut String, columns: &[Cells], rows: usize) {
        let block = |index: usize| {
            let mut out = String::new();
            for row in index * BLOCK..rows.min((index + 1) * BLOCK) {
                for (at, column) in columns.iter().enumerate() {
                    out.push_str(if at > 0 { self.separator } else { "" });
                    self.cell(&mut out, column, row);
                }
                out.push_str(self.line_end);
            }
            out
        };
        if rows <= BLOCK {
            return out.push_str(&block(0));
        }
        let blocks: Vec<String> = (0..rows.div_ceil(BLOCK)).into_par_iter().map(block).collect();
        out.reserve(blocks.iter().map(String::len).sum());
        out.extend(blocks);
    }
}
