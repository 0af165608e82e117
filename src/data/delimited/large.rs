//! Large, regular files, which polars reads on all cores. Anything doubtful is left to the ordinary reader.

use super::cells::Spelling;
use super::records::{Separator, trim};
use super::{Reader, Wanted, detect};
use crate::data::parquet::append;
use crate::interrupt::checkpoint;
use crate::value::{Kind, NA_INT, NA_REAL, Text, Value};
use memchr::memmem;
use polars::prelude::_csv_read_internal::{NullValuesCompiled, read_chunk};
use polars::prelude::*;
use rayon::prelude::*;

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

/// polars is given about this many bytes at a time, so that its columns stay in the cache and their memory is reused.
const PIECE: usize = 1 << 17;

/// This many pieces are parsed while those before them are gathered.
const BATCH: usize = 48;

/// Runs of whole records.
fn pieces(body: &str, quote: Option<u8>) -> impl Iterator<Item = &[u8]> {
    let mut rest = body.as_bytes();
    std::iter::from_fn(move || {
        let (mut end, mut quotes) = (0, 0);
        while end < rest.len() && (end == 0 || quotes % 2 == 1) {
            let from = end.max(PIECE).min(rest.len());
            let next = memchr::memchr(b'\n', &rest[from..]).map_or(rest.len(), |at| from + at + 1);
            quotes += quote.map_or(0, |quote| memchr::memchr_iter(quote, &rest[end..next]).count());
            end = next;
        }
        rest.split_off(..end).filter(|piece| !piece.is_empty())
    })
}

/// A column, as far as it has been read.
enum Gathered {
    Integers(Vec<i32>),
    Doubles(Vec<f64>),
    Texts(Vec<Text>),
}

impl Gathered {
    fn new(kind: &DataType, rows: usize) -> Gathered {
        match kind {
            DataType::Int32 => Gathered::Integers(Vec::with_capacity(rows)),
            DataType::Float64 => Gathered::Doubles(Vec::with_capacity(rows)),
            _ => Gathered::Texts(Vec::with_capacity(rows)),
        }
    }

    /// `None` if R would read some cell differently.
    fn extend(&mut self, part: &Column, spelling: &Spelling, strip: bool) -> Option<()> {
        match self {
            Gathered::Integers(all) => {
                let start = all.len();
                append(all, part.i32().ok()?, NA_INT);
                // The least integer would read as NA.
                (all[start..].iter().filter(|&&x| x == NA_INT).count() == part.null_count()).then_some(())?
            }
            Gathered::Doubles(all) => append(all, part.f64().ok()?, NA_REAL),
            Gathered::Texts(all) => {
                let (absent, mut plain) = (spelling.missing.first().map_or("", String::as_str), true);
                let cells =
                    part.str().ok()?.downcast_iter().flat_map(|chunk| chunk.iter()).map(|cell| cell.unwrap_or(absent));
                // polars keeps the quotes in the middle of a field, and the spaces around it.
                let is_plain =
                    |cell: &str| !(cell.bytes().any(|byte| byte == b'"') || strip && trim(cell).len() < cell.len());
                all.extend(spelling.texts(cells.inspect(|cell| plain &= is_plain(cell))));
                plain.then_some(())?
            }
        }
        Some(())
    }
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
    {
        return None;
    }
    let types = guess_types(reader, wanted)?;
    let count_lines = || memchr::memchr_iter(b'\n', text.as_bytes()).count() + 1;
    let (lines, pieces) = rayon::join(count_lines, || pieces(body, quote).collect::<Vec<_>>());
    let schema: Schema =
        types.iter().enumerate().map(|(at, kind)| Field::new(at.to_string().into(), kind.clone())).collect();
    let parsing = CsvParseOptions::default()
        .with_separator(separator)
        .with_quote_char(quote)
        .with_decimal_comma(spelling.decimal == ',')
        .with_missing_is_null(false);
    let (missing, every): (_, Vec<usize>) = (&spelling.missing, (0..reader.width).collect());
    let parse = |piece: &&[u8]| {
        if piece.starts_with(b"\n") || memmem::find(piece, b"\n\n").is_some() {
            return None;
        }
        // Testing every cell for a spelling of NA is slow, and searching the piece for it is not.
        let present = missing.iter().filter(|word| memmem::find(piece, word.as_bytes()).is_some());
        let present: Vec<_> = present.map(Into::into).collect();
        let absent = (!present.is_empty()).then_some(NullValuesCompiled::AllColumns(present));
        let (size, lines) = (piece.len(), 1 + memchr::memchr_iter(b'\n', &piece[..piece.len() - 1]).count());
        let table = read_chunk(piece, &parsing, &schema, false, &every, 0, lines, absent.as_ref(), size, size, Some(0));
        // A row that polars padded leaves the piece short of separators.
        let is_whole = memchr::memchr_iter(separator, piece).count() >= lines * every.len().saturating_sub(1);
        table.ok().filter(|table| is_whole && table.height() == lines)
    };
    let mut columns: Vec<Gathered> = types.iter().map(|kind| Gathered::new(kind, lines)).collect();
    let strip = reader.request.open.strip;
    let mut parsed = Some(Vec::new());
    for batch in pieces.chunks(BATCH).chain([&[][..]]) {
        checkpoint();
        let ready: Vec<DataFrame> = parsed.take()?;
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| parsed = batch.par_iter().map(parse).collect());
            let mut gather = |table: &DataFrame| {
                columns.iter_mut().zip(table.columns()).try_for_each(|(all, part)| all.extend(part, spelling, strip))
            };
            ready.iter().try_for_each(&mut gather)
        })?;
    }
    let convert = |(column, wanted): (Gathered, &Wanted)| match column {
        Gathered::Integers(all) => all.into(),
        Gathered::Doubles(all) => all.into(),
        Gathered::Texts(all) if *wanted == Wanted::Text => all.into(),
        Gathered::Texts(all) => {
            let absent = spelling.missing.first().map_or("", String::as_str);
            let cells =
                |most: usize| all.iter().take(most).map(|cell| cell.get().unwrap_or(absent)).collect::<Vec<_>>();
            let typed = spelling.typed(&cells(SAMPLE)).and_then(|_| spelling.typed(&cells(usize::MAX)));
            typed.unwrap_or_else(|| all.into())
        }
    };
    let columns = columns.into_iter().zip(wanted).map(convert).collect();
    reader.records.position += text.len();
    Some(columns)
}
