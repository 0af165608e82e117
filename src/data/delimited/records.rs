//! Cutting text into records and fields.

use crate::interrupt::checkpoint;
use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    /// Any run of spaces and tabs.
    Space,
    Byte(u8),
}

#[derive(Clone, Debug)]
pub struct Dialect {
    pub separator: Separator,
    pub quotes: Vec<u8>,
    pub comment: Option<u8>,
    /// Drop the spaces around unquoted fields.
    pub strip: bool,
    pub skip_blank_lines: bool,
}

pub type Cell<'a> = Cow<'a, str>;

/// Where a record stood, and what was odd about it.
#[derive(Clone, Copy, Default)]
pub struct Record {
    pub line: usize,
    pub after_blank: bool,
    /// An unquoted field began or ended with a space.
    pub padded: bool,
    /// A quote was still open when the text ended.
    pub unclosed: bool,
}

#[derive(Clone)]
pub struct Records<'a> {
    text: &'a str,
    pub dialect: Dialect,
    /// The bytes that interrupt a plain field.
    special: [bool; 256],
    pub position: usize,
    line: usize,
}

const fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

pub fn trim(cell: &str) -> &str {
    cell.trim_matches([' ', '\t', '\u{a0}'])
}

impl<'a> Records<'a> {
    pub fn new(text: &'a str, dialect: Dialect) -> Records<'a> {
        let mut special = [false; 256];
        let own = match dialect.separator {
            Separator::Space => vec![b' ', b'\t'],
            Separator::Byte(byte) => [&[byte], &dialect.quotes[..]].concat(),
        };
        for byte in own.into_iter().chain(dialect.comment).chain([b'\n']).filter(u8::is_ascii) {
            special[usize::from(byte)] = true;
        }
        Records { text, dialect, special, position: 0, line: 1 }
    }

    pub fn with_separator(&self, separator: Separator) -> Records<'a> {
        let fresh = Records::new(self.text, Dialect { separator, ..self.dialect.clone() });
        Records { position: self.position, line: self.line, ..fresh }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.position).copied()
    }

    pub fn skip_lines(&mut self, count: usize) {
        for _ in 0..count {
            let Some(end) = self.rest().find('\n') else { return self.position = self.text.len() };
            self.position += end + 1;
            self.line += 1;
        }
    }

    fn skip_spaces(&mut self) {
        self.position += self.rest().bytes().take_while(|&byte| is_space(byte)).count();
    }

    fn at_line_end(&self) -> bool {
        self.peek().is_none_or(|byte| byte == b'\n' || Some(byte) == self.dialect.comment)
    }

    fn plain(&mut self) -> &'a str {
        let rest = self.rest();
        let length = rest.bytes().position(|byte| self.special[usize::from(byte)]).unwrap_or(rest.len());
        self.position += length;
        &rest[..length]
    }

    /// The text up to the closing quote. Between separators a quote is doubled; between spaces it follows a backslash.
    fn quoted(&mut self, quote: u8, record: &mut Record) -> Cell<'a> {
        let mut cell = Cell::Borrowed("");
        self.position += 1;
        loop {
            let rest = self.rest();
            let end = memchr::memchr(quote, rest.as_bytes());
            let piece = &rest[..end.unwrap_or(rest.len())];
            self.line += piece.bytes().filter(|&byte| byte == b'\n').count();
            self.position += end.map_or(rest.len(), |end| end + 1);
            record.unclosed |= end.is_none();
            let spaced = self.dialect.separator == Separator::Space;
            if end.is_some() && spaced && piece.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1 {
                cell += &piece[..piece.len() - 1];
            } else if !spaced && self.peek() == Some(quote) {
                self.position += 1;
                cell += piece;
            } else {
                return cell + piece;
            }
            cell.to_mut().push(char::from(quote));
        }
    }

    fn opening_quote(&self) -> Option<u8> {
        self.peek().filter(|byte| byte.is_ascii() && self.dialect.quotes.contains(byte))
    }

    fn separated_field(&mut self, record: &mut Record) -> Cell<'a> {
        let lead = self.plain();
        let edge = |byte: Option<&u8>| byte.is_some_and(|&byte| matches!(byte, b' ' | b'\t' | 0xa0));
        if edge(lead.as_bytes().first()) || edge(lead.as_bytes().last()) || lead.starts_with('\u{a0}') {
            record.padded |= trim(lead).len() < lead.len();
        }
        let strip = self.dialect.strip;
        if self.opening_quote().is_none() {
            return Cell::Borrowed(if strip { trim(lead) } else { lead });
        }
        let mut cell = Cell::Borrowed(if strip { lead.trim_start() } else { lead });
        while let Some(quote) = self.opening_quote() {
            cell += self.quoted(quote, record);
            let tail = self.plain();
            cell += if strip && self.opening_quote().is_none() { tail.trim_end() } else { tail };
        }
        cell
    }

    /// Fills `cells` with the fields of the next record.
    pub fn read(&mut self, cells: &mut Vec<Cell<'a>>) -> Option<Record> {
        checkpoint();
        let mut record = Record::default();
        loop {
            cells.clear();
            self.peek()?;
            record.line = self.line;
            let start = self.position;
            match self.dialect.separator {
                Separator::Space => loop {
                    self.skip_spaces();
                    if self.at_line_end() {
                        break;
                    }
                    cells.push(match self.opening_quote() {
                        Some(quote) => self.quoted(quote, &mut record),
                        None => self.plain().into(),
                    });
                },
                Separator::Byte(separator) => loop {
                    cells.push(self.separated_field(&mut record));
                    if self.peek() != Some(separator) || !separator.is_ascii() {
                        break;
                    }
                    self.position += 1;
                },
            }
            let blank = cells.len() <= 1 && self.text[start..self.position].bytes().all(is_space);
            self.skip_lines(1);
            if !(blank && self.dialect.skip_blank_lines) {
                return Some(record);
            }
            record = Record { after_blank: true, ..Record::default() };
        }
    }

    /// The next records, without moving past them.
    pub fn preview(&self, count: usize) -> Vec<(Record, Vec<Cell<'a>>)> {
        let mut records = self.clone();
        let next = || {
            let mut cells = Vec::new();
            records.read(&mut cells).map(|record| (record, cells))
        };
        std::iter::from_fn(next).take(count).collect()
    }
}
