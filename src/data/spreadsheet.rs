//! Excel and OpenDocument workbooks, through calamine.

use super::delimited::detect::title_records;
use super::delimited::records::Record;
use crate::error;
use crate::syntax::number::number_text;
use crate::value::date::{dates, day_number, moment_text};
use crate::value::{NA_INT, NA_REAL, Res, Text, Value};
use calamine::{Data, Reader, Sheets};
use chrono::{NaiveDate, NaiveDateTime, NaiveTime};
use std::io::Cursor;

pub struct Workbook(Sheets<Cursor<Vec<u8>>>);

#[derive(Clone, PartialEq)]
pub enum Cell {
    Empty,
    Logical(bool),
    Number(f64),
    Moment(NaiveDateTime),
    Text(String),
}

/// A rectangle of cells, by zero-based row and column, with both corners included.
#[derive(Clone, Copy)]
pub struct Area {
    first: (u32, u32),
    last: (u32, u32),
}

impl Area {
    /// Reads `B3:D10`.
    pub fn parse(text: &str) -> Option<Area> {
        let corner = |text: &str| {
            let text = text.replace('$', "").to_ascii_uppercase();
            let (letters, digits) = text.split_at(text.find(|c: char| !c.is_ascii_uppercase()).filter(|&at| at <= 3)?);
            let column = letters.bytes().fold(0, |column, letter| column * 26 + u32::from(letter - b'A') + 1);
            Some((digits.parse::<u32>().ok().filter(|&row| row <= 1 << 20)?.checked_sub(1)?, column.checked_sub(1)?))
        };
        let (first, last) = text.split_once(':').unwrap_or((text, text));
        Some(Area { first: corner(first)?, last: corner(last)? })
    }
}

impl Cell {
    fn of(data: &Data) -> Cell {
        match data {
            Data::Int(x) => Cell::Number(*x as f64),
            Data::Float(x) => Cell::Number(*x),
            Data::Bool(truth) => Cell::Logical(*truth),
            Data::String(text) | Data::DurationIso(text) => Cell::Text(text.clone()),
            Data::DateTime(moment) if moment.is_duration() => Cell::Number(moment.as_f64()),
            Data::DateTime(moment) => {
                let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
                let date = NaiveDate::from_ymd_opt(year.into(), month.into(), day.into());
                let full = date.and_then(|date| date.and_hms_opt(hour.into(), minute.into(), second.into()));
                full.map_or(Cell::Number(moment.as_f64()), Cell::Moment)
            }
            Data::DateTimeIso(text) => (text.parse().or_else(|_| text.parse::<NaiveDate>().map(Into::into)))
                .map_or_else(|_| Cell::Text(text.clone()), Cell::Moment),
            Data::Error(_) | Data::Empty => Cell::Empty,
        }
    }

    pub fn text(&self) -> Text {
        match self {
            Cell::Empty => Text::NA,
            Cell::Logical(truth) => if *truth { "TRUE" } else { "FALSE" }.into(),
            Cell::Number(x) => number_text(*x, 15, 20).into(),
            Cell::Moment(moment) if moment.time() == NaiveTime::MIN => moment.date().to_string().into(),
            Cell::Moment(moment) => moment_text(moment.and_utc().timestamp() as f64),
            Cell::Text(text) => text.into(),
        }
    }
}

/// Logicals, numbers or dates if every cell is one, and otherwise text.
pub fn column(cells: &[&Cell]) -> Value {
    fn all<T: Copy>(cells: &[&Cell], na: T, read: impl Fn(&Cell) -> Option<T>) -> Option<Vec<T>> {
        cells.iter().map(|&cell| if *cell == Cell::Empty { Some(na) } else { read(cell) }).collect()
    }
    let truth = |cell: &Cell| if let Cell::Logical(truth) = cell { Some(i32::from(*truth)) } else { None };
    let number = |cell: &Cell| if let Cell::Number(x) = cell { Some(*x) } else { truth(cell).map(f64::from) };
    let day = |cell: &Cell| match cell {
        Cell::Moment(moment) if moment.time() == NaiveTime::MIN => Some(day_number(moment.date())),
        _ => None,
    };
    (all(cells, NA_INT, truth).map(Value::logicals))
        .or_else(|| all(cells, NA_REAL, number).map(Value::from))
        .or_else(|| all(cells, NA_REAL, day).map(dates))
        .unwrap_or_else(|| cells.iter().map(|cell| cell.text()).collect())
}

/// How many rows stand above the header.
pub fn title_rows(rows: &[Vec<Cell>]) -> usize {
    let text = |cell: &Cell| cell.text().get().unwrap_or_default().to_owned().into();
    let record = |row: &Vec<Cell>| (Record::default(), row.iter().map(text).collect());
    title_records(&rows.iter().take(60).map(record).collect::<Vec<_>>())
}

impl Workbook {
    pub fn open(bytes: Vec<u8>) -> Res<Workbook> {
        calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map(Workbook).map_err(|_| {
            error!("this is not an xlsx, xls or ods workbook, or it is damaged").hint("for a text file, use read.csv()")
        })
    }

    pub fn sheet_names(&self) -> Vec<String> {
        self.0.sheet_names()
    }

    /// The rows of an area, or of the part of the sheet that is used, less the first `skip` rows of the sheet.
    pub fn rows(&mut self, sheet: &str, area: Option<Area>, skip: usize) -> Res<Vec<Vec<Cell>>> {
        let range = self.0.worksheet_range(sheet).map_err(|cause| error!("cannot read sheet '{sheet}': {cause}"))?;
        let used = range.start().zip(range.end());
        let used = used.map(|(first, last)| Area { first: (first.0.max(skip as u32), first.1), last });
        let Some(Area { first, last }) = area.or(used) else { return Ok(Vec::new()) };
        crate::value::check_length((f64::from(last.0) + 1.0) * (f64::from(last.1) + 1.0))?;
        let row = |row| (first.1..=last.1).map(|at| range.get_value((row, at)).map_or(Cell::Empty, Cell::of)).collect();
        Ok((first.0..=last.0).map(row).collect())
    }
}
