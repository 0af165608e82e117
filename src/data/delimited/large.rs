//! Large, regular files, which polars reads on all cores. Anything doubtful is left to the ordinary reader.

use super::records::{Separator, trim};
use super::{Reader, Wanted, detect};
use crate::data::parquet::numbers;
use crate::value::{Kind, Value};
use memchr::memmem;
use polars::prelude::*;

/// Below this many bytes, starting threads costs more than it saves.
const LARGE: usize = 1 << 20;

/// How many rows the types are first guessed from. A later row that does not fit is an error to polars.
const SAMPLE: usize = 1000;

fn guess_types(reader: &Reader, wanted: &[Wanted]) -> Option<Vec<DataType>> {
    let sample = reader.records.preview(SAMPLE);
    if sample.iter().any(|(record, cells)| record.padded || cells.len() != reader.width) {
        return None;
    }
    let spelling = &reader.request.spelling;
    let guess = |(at, wanted): (usize, &Wanted)| {
        let cells: Vec<_> = sample.iter().map(|record| record.1[at].clone()).collect();
        match (wanted, spelling.typed(&cells).map(|value| value.kind())) {
            (Wanted::Text, _) => Some(DataType::String),
            (Wanted::Double, _) | (Wanted::Anything, Some(Kind::Double)) => Some(DataType::Float64),
            (Wanted::Integer, _) | (Wanted::Anything, Some(Kind::Integer)) => Some(DataType::Int32),
            (Wanted::Anything, Some(_)) => (!reader.name(at).is_empty()).then_some(DataType::String),
            (Wanted::Anything, None) => detect::doubt("", &cells, spelling).is_none().then_some(DataType::String),
            (Wanted::Logical, _) => None,
        }
    };
    wanted.iter().enumerate().map(guess).collect()
}

pub(super) fn read(reader: &mut Reader, wanted: &[Wanted]) -> Option<Vec<Value>> {
    let (text, dialect, spelling) = (reader.records.rest(), &reader.records.dialect, &reader.request.spelling);
    let Separator::Byte(separator) = dialect.separator else { return None };
    if text.len() < LARGE || reader.request.rows.is_some() || dialect.strip || !matches!(spelling.decimal, '.' | ',') {
        return None;
    }
    let holds = |byte: u8| memchr::memchr(byte, text.as_bytes()).is_some();
    let quote = dialect.quotes.contains(&b'"').then_some(b'"');
    let body = text.trim_end_matches('\n');
    let last_line = body.rsplit('\n').next()?;
    if dialect.quotes.iter().any(|&other| other != b'"' && holds(other))
        || dialect.comment.is_some_and(holds)
        || last_line.bytes().all(|byte| byte == separator)
        || memmem::find(body.as_bytes(), b"\n\n").is_some()
    {
        return None;
    }
    let types = guess_types(reader, wanted)?;
    let schema: Schema =
        types.into_iter().enumerate().map(|(at, kind)| Field::new(at.to_string().into(), kind)).collect();
    let parsing = CsvParseOptions::default()
        .with_separator(separator)
        .with_quote_char(quote)
        .with_decimal_comma(spelling.decimal == ',')
        .with_missing_is_null(false)
        .with_null_values(Some(NullValues::AllColumns(spelling.missing.iter().map(Into::into).collect())));
    let options =
        CsvReadOptions::default().with_has_header(false).with_schema(Some(schema.into())).with_parse_options(parsing);
    let table = options.into_reader_with_file_handle(std::io::Cursor::new(body.as_bytes())).finish().ok()?;
    // A row that polars padded leaves the file short of separators.
    let separators = memchr::memchr_iter(separator, body.as_bytes()).count();
    if separators < table.height() * reader.width.saturating_sub(1) {
        return None;
    }
    let absent = spelling.missing.first().map_or("", String::as_str);
    let convert = |(column, wanted): (&Column, &Wanted)| {
        let Ok(strings) = column.str() else {
            // The least integer would read as NA.
            let fits = |values: &Value| {
                values.kind() != Kind::Integer || values.len() - values.present_positions().len() == column.null_count()
            };
            return numbers(column).ok().filter(|values| !values.has_na() || fits(values));
        };
        let cells: Vec<&str> = strings.iter().map(|cell| cell.unwrap_or(absent)).collect();
        // polars keeps the quotes in the middle of a field, and the spaces around it.
        if cells.iter().any(|cell| cell.contains('"') || reader.request.open.strip && trim(cell).len() < cell.len()) {
            return None;
        }
        Some(if *wanted == Wanted::Text { spelling.texts(cells.into_iter()).into() } else { spelling.column(&cells) })
    };
    let columns = table.columns().iter().zip(wanted).map(convert).collect::<Option<_>>()?;
    reader.records.position += text.len();
    Some(columns)
}
