//! Tables in text files: `read.table` and its relatives.

pub mod cells;
pub mod detect;
mod large;
pub mod records;
pub mod write;

use crate::value::{Res, Text, Value, texts};
use crate::{bail, error};
use cells::Spelling;
use records::{Cell, Dialect, Records, Separator, trim};

/// The settings that the script left at their defaults, and that the file may therefore overrule.
#[derive(Clone, Copy, Default)]
pub struct Open {
    pub separator: bool,
    pub decimal: bool,
    pub skip: bool,
    pub strip: bool,
    pub fill: bool,
}

/// What a column is to be read as.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Anything,
    Logical,
    Integer,
    Double,
    Text,
}

pub struct Request {
    pub dialect: Dialect,
    pub spelling: Spelling,
    /// `None` takes a first line that is one field short as the header.
    pub header: Option<bool>,
    pub skip: usize,
    pub rows: Option<usize>,
    /// The number of columns, if the script names them.
    pub columns: Option<usize>,
    /// Pad short rows.
    pub fill: bool,
    /// Drop the fields after the last column.
    pub flush: bool,
    pub open: Open,
}

/// A file whose layout is known, and whose rows are still to be read.
pub struct Reader<'a> {
    records: Records<'a>,
    request: Request,
    /// The header, if there is one.
    pub names: Option<Vec<Text>>,
    pub width: usize,
    /// The first column holds row names and has no heading.
    pub labelled: bool,
    /// What was found out about the file, as phrases.
    pub detected: Vec<String>,
    /// What could not be settled, as sentences.
    pub doubts: Vec<String>,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str, request: Request) -> Res<Reader<'a>> {
        let mut records = Records::new(text, request.dialect.clone());
        let mut detected = Vec::new();
        records.skip_lines(request.skip);
        let declared = detect::declared_separator(&mut records);
        detected.extend(declared.map(|_| "a sep= line".to_owned()));
        if request.open.separator {
            let decimal_comma = !request.open.decimal && request.spelling.decimal == ',';
            if let Some(separator) = declared.or_else(|| detect::separator(&records, decimal_comma)) {
                records = records.with_separator(separator);
                detected.push(match separator {
                    Separator::Space => "spaces between fields".to_owned(),
                    Separator::Byte(byte) => format!("sep = {:?}", char::from(byte).to_string()),
                });
            }
        }
        if request.open.skip && request.header == Some(true) && detect::skip_title(&mut records) {
            detected.push("title rows".to_owned());
        }
        let head = records.preview(5);
        let Some((_, first)) = head.first() else {
            let width = request.columns.ok_or_else(|| error!("no lines available in input"))?;
            return Ok(Reader { records, request, names: None, width, labelled: false, detected, doubts: Vec::new() });
        };
        let mut width = head.iter().map(|record| record.1.len()).max().unwrap_or(0);
        let header = request.header.unwrap_or(first.len() + 1 == width);
        let ends_empty = |cells: &Vec<Cell>| cells.iter().skip(first.len()).all(|cell| cell.is_empty());
        if header && width > first.len() && records.preview(100).iter().all(|record| ends_empty(&record.1)) {
            width = first.len();
            detected.push("empty columns".to_owned());
        }
        let labelled = header && first.len() + 1 == width;
        let named = request.columns.or(header.then_some(first.len())).map(|count| count + usize::from(labelled));
        if named.is_some_and(|named| named < width) {
            let line = head.iter().find(|record| record.1.len() == width).map_or(0, |record| record.0.line);
            return Err(error!("more columns than column names")
                .hint(format!("line {line} has {width} fields; check `sep`, or pass over a title with `skip`")));
        }
        if !request.fill && named.is_some_and(|named| named > width) {
            bail!("more column names than columns");
        }
        let width = named.unwrap_or(width);
        let names = header.then(|| texts(first.iter().map(|name| trim(name))));
        if header {
            records.read(&mut Vec::new());
        }
        Ok(Reader { records, request, names, width, labelled, detected, doubts: Vec::new() })
    }

    /// How many bytes of the text have been read.
    pub fn position(&self) -> usize {
        self.records.position
    }

    fn detect(&mut self, phrase: &str) {
        if !self.detected.iter().any(|known| known == phrase) {
            self.detected.push(phrase.to_owned());
        }
    }

    fn name(&self, column: usize) -> String {
        let heading = || self.names.as_ref()?.get(column.checked_sub(usize::from(self.labelled))?);
        heading().map_or_else(|| format!("V{}", column + 1), Text::to_string)
    }

    /// The cells of the remaining rows, by column.
    fn cells(&mut self) -> Res<Vec<Vec<Cell<'a>>>> {
        let (width, start) = (self.width, self.records.clone());
        let mut columns = vec![Vec::new(); width];
        let (mut cells, mut rows, mut short) = (Vec::new(), 0, None);
        while self.request.rows.is_none_or(|most| rows < most)
            && let Some(record) = self.records.read(&mut cells)
        {
            if record.padded && self.request.open.strip && !self.records.dialect.strip {
                self.records = start;
                self.records.dialect.strip = true;
                self.detect("stray spaces");
                return self.cells();
            }
            let (line, count) = (record.line, cells.len());
            if record.unclosed {
                return Err(error!("EOF within quoted string").hint(format!(
                    "a quote on line {line} is never closed; if it is an apostrophe or inch mark, give `quote = \"\"`"
                )));
            }
            if self.request.flush || cells.iter().skip(width).all(|cell| cell.is_empty()) {
                cells.truncate(width);
            }
            let ragged = || error!("line {} did not have {width} elements", rows + 1);
            if cells.len() > width && (self.request.open.fill || !self.request.fill) {
                return Err(ragged().hint(format!(
                    "line {line} of the file has {count} fields, the last being \"{}\"; quote the field that holds \
                     the separator, or drop the extra ones with `flush = TRUE`",
                    cells[count - 1]
                )));
            }
            if count < width && !self.request.fill {
                return Err(
                    ragged().hint(format!("line {line} of the file has {count}; `fill = TRUE` pads short rows"))
                );
            }
            short = short.or((count < width).then_some((line, count)));
            let filled = cells.len().max(1).next_multiple_of(width.max(1));
            cells.resize(filled, Cell::Borrowed(""));
            rows += filled / width.max(1);
            for (cell, column) in cells.drain(..).zip((0..width).cycle()) {
                columns[column].push(cell);
            }
        }
        if let Some((line, count)) = short.filter(|_| self.request.open.fill) {
            self.doubts.push(format!(
                "line {line} has {count} of {width} fields, so `{}` is empty there; `fill = TRUE` accepts short rows",
                self.name(count)
            ));
        }
        let filled = |cells: &Vec<Cell>| cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |at| at + 1);
        let last = columns.iter().map(filled).max().unwrap_or(0);
        if last < rows && width > 1 && self.request.dialect.skip_blank_lines {
            columns.iter_mut().for_each(|cells| cells.truncate(last));
            self.detect("empty rows");
        }
        Ok(columns)
    }

    fn convert(&mut self, column: usize, cells: &[Cell], wanted: Wanted) -> Res {
        let spelling = &self.request.spelling;
        let text = || Value::from(spelling.texts(cells.iter().map(AsRef::as_ref)));
        let (kind, converted) = match wanted {
            Wanted::Text => return Ok(text()),
            Wanted::Logical => ("a logical", spelling.all(cells, i32::MIN, cells::any_logical).map(Value::logicals)),
            Wanted::Integer => ("an integer", spelling.all(cells, i32::MIN, cells::integer).map(Value::from)),
            Wanted::Double => ("a real", spelling.doubles(cells).map(Value::from)),
            Wanted::Anything => {
                if let Some(numbers) = spelling.typed(cells) {
                    return Ok(numbers);
                }
                if let Some(numbers) = detect::with_plain_minus(cells, spelling) {
                    self.detect("Unicode minus signs");
                    return Ok(numbers);
                }
                self.doubts.extend(detect::doubt(&self.name(column), cells, spelling));
                return Ok(text());
            }
        };
        converted.map_err(|row| {
            error!("scan() expected '{kind}', got '{}'", cells[row]).hint(format!(
                "it is in row {} of column `{}`",
                row + 1,
                self.name(column)
            ))
        })
    }

    /// The columns, as `wanted` says. One with neither a heading nor any contents is `None`.
    pub fn columns(&mut self, wanted: &[Wanted]) -> Res<Vec<Option<Value>>> {
        if let Some(columns) = large::read(self, wanted) {
            return Ok(columns.into_iter().map(Some).collect());
        }
        let columns = self.cells()?;
        if self.request.open.decimal
            && let Some(mark) = detect::decimal_mark(&columns, &self.request.spelling)
        {
            self.request.spelling.decimal = mark;
            self.detect(&format!("dec = \"{mark}\""));
        }
        self.doubts.extend(columns.first().and_then(|cells| detect::total_row(cells)));
        let mut values = Vec::new();
        for (at, (cells, &wanted)) in columns.iter().zip(wanted).enumerate() {
            let unused = self.name(at).is_empty() && !cells.is_empty() && cells.iter().all(|cell| cell.is_empty());
            if unused {
                self.detect("empty columns");
            }
            if self.request.open.decimal && self.request.spelling.decimal == '.' && wanted == Wanted::Anything {
                self.doubts.extend(detect::grouping_points(&self.name(at), cells, &columns));
            }
            values.push((!unused).then(|| self.convert(at, cells, wanted)).transpose()?);
        }
        Ok(values)
    }
}
