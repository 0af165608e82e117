//! Tables as delimited text.

use crate::interrupt::checkpoint;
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
const BLOCK: usize = 1 << 12;

/// This many blocks are filled while those before them are delivered.
const BLOCKS: usize = 8;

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

    /// Passes the text of the rows to `deliver`, piece by piece. Each column has `rows` cells.
    pub fn rows<E>(
        &self,
        columns: &[Cells],
        rows: usize,
        mut deliver: impl FnMut(&str) -> Result<(), E>,
    ) -> Result<(), E> {
        let fill = |block: &mut String, first: usize| {
            checkpoint();
            // On the stack, so that the threads do not share the cache line that holds the lengths.
            let mut text = std::mem::take(block);
            let out = &mut text;
            out.clear();
            for row in first..rows.min(first + BLOCK) {
                for (at, column) in columns.iter().enumerate() {
                    match self.separator.as_bytes() {
                        _ if at == 0 => {}
                        &[byte] => out.push(byte.into()),
                        _ => out.push_str(self.separator),
                    }
                    self.cell(out, column, row);
                }
                out.push_str(self.line_end);
            }
            *block = text;
        };
        if rows <= BLOCK {
            let mut only = String::new();
            fill(&mut only, 0);
            return deliver(&only);
        }
        let (mut ready, mut next) = (vec![String::new(); BLOCKS], vec![String::new(); BLOCKS]);
        for first in (0..rows).step_by(BLOCK * BLOCKS) {
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| next.par_iter_mut().enumerate().for_each(|(at, out)| fill(out, first + at * BLOCK)));
                ready.iter().try_for_each(|block| deliver(block))
            })?;
            std::mem::swap(&mut ready, &mut next);
        }
        ready.iter().try_for_each(|block| deliver(block))
    }
}
