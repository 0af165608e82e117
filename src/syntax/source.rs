//! Places in source text.

use std::rc::Rc;

/// A range of bytes in a [`SourceMap`]. The default span is nowhere.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub const NONE: Span = Span { start: 0, end: 0 };

    pub fn is_none(self) -> bool {
        self.start == 0
    }
}

struct Source {
    name: String,
    text: Rc<str>,
    offset: u32,
    first_line: usize,
}

/// Every text that has been run, laid end to end, so that a span alone identifies a file and a line.
#[derive(Default)]
pub struct SourceMap {
    sources: Vec<Source>,
}

/// A span as a reader sees it.
pub struct Location<'a> {
    pub file: &'a str,
    pub line_number: usize,
    pub line: &'a str,
    /// The bytes of `line` that the span covers.
    pub columns: std::ops::Range<usize>,
}

impl SourceMap {
    /// Adds a text that begins on `first_line` of the file `name`, and returns the offset to parse it with.
    pub fn add(&mut self, name: &str, text: Rc<str>, first_line: usize) -> u32 {
        let offset = self.sources.last().map_or(1, |last| last.offset.saturating_add(last.text.len() as u32 + 1));
        self.sources.push(Source { name: name.to_owned(), text, offset, first_line });
        offset
    }

    fn source(&self, span: Span) -> Option<&Source> {
        self.sources.get(self.sources.partition_point(|source| source.offset <= span.start).checked_sub(1)?)
    }

    pub fn text(&self, span: Span) -> Option<&str> {
        let source = self.source(span)?;
        source.text.get((span.start - source.offset) as usize..span.end.checked_sub(source.offset)? as usize)
    }

    pub fn locate(&self, span: Span) -> Option<Location<'_>> {
        let source = self.source(span)?;
        let start = (span.start - source.offset) as usize;
        let before = source.text.get(..start)?;
        let line_start = before.rfind('\n').map_or(0, |at| at + 1);
        let line = source.text[line_start..].lines().next().unwrap_or("");
        let end = (span.end.saturating_sub(source.offset) as usize).saturating_sub(line_start).min(line.len());
        Some(Location {
            file: &source.name,
            line_number: source.first_line + before.matches('\n').count(),
            line,
            columns: (start - line_start).min(end)..end,
        })
    }
}
