//! Recognising the ways in which people save a table. `docs/data-files.md` states the rules.

use super::cells::Spelling;
use super::records::{Cell, Record, Records, Separator, trim};
use crate::syntax::number::read_number;
use crate::value::Value;

/// How many records the layout is judged by.
const SAMPLE: usize = 60;

type Sample<'a> = [(Record, Vec<Cell<'a>>)];

fn is_number(cell: &str) -> bool {
    cell.bytes().any(|byte| byte.is_ascii_digit()) && read_number(&cell.replace(',', ".").replace('−', "-")).is_some()
}

/// The commonest of some counts, and the larger on a tie.
fn commonest(counts: impl Iterator<Item = usize> + Clone) -> usize {
    counts.clone().max_by_key(|&count| (counts.clone().filter(|&other| other == count).count(), count)).unwrap_or(0)
}

/// How much like a table the text is under one separator.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
struct Fit {
    /// The share of records that have the usual number of fields, which must be two or more.
    regular: f64,
    /// The share of cells that are numbers.
    numeric: f64,
}

fn fit(sample: &Sample) -> Fit {
    let width = commonest(sample.iter().map(|record| record.1.len()));
    let cells = || sample.iter().flat_map(|record| &record.1);
    if width < 2 {
        return Fit::default();
    }
    Fit {
        regular: sample.iter().filter(|record| record.1.len() == width).count() as f64 / sample.len() as f64,
        numeric: cells().filter(|cell| is_number(cell)).count() as f64 / cells().count() as f64,
    }
}

/// Whether the lines are one column of numbers with decimal commas, and not pairs of fields.
fn is_comma_column(records: &Records, current: Separator) -> bool {
    let lines: Vec<&str> = records.rest().lines().filter(|line| !line.is_empty()).take(SAMPLE).collect();
    let Some((first, rest)) = lines.split_first() else { return false };
    let numbered = rest.iter().zip(1..).all(|(line, row)| line.starts_with(&format!("{row},")));
    let numeric = |line: &&str| is_number(line) || trim(line) == "NA";
    let headed = !first.contains(',') && !numbered;
    rest.iter().all(numeric)
        && rest.iter().any(|line| line.contains(','))
        && (headed || current != Separator::Byte(b',') && numeric(first))
}

/// Takes Excel's `sep=;` line off the front, and gives its separator.
pub fn declared_separator(records: &mut Records) -> Option<Separator> {
    let line = records.rest().lines().next()?.trim_matches('"');
    let &[separator] = line.strip_prefix("sep=")?.as_bytes() else { return None };
    records.skip_lines(1);
    Some(Separator::Byte(separator))
}

/// A separator that suits the text better than the one in force.
pub fn separator(records: &Records, decimal_comma: bool) -> Option<Separator> {
    let current = records.dialect.separator;
    if is_comma_column(records, current) {
        return (current == Separator::Byte(b',')).then_some(Separator::Byte(b';'));
    }
    let sample = records.preview(SAMPLE);
    let own = fit(&sample);
    let mut best = (own, None);
    let present = |byte: &u8| sample.iter().flat_map(|record| &record.1).any(|cell| cell.as_bytes().contains(byte));
    for byte in b";\t,| ".iter().filter(|byte| present(byte) && !(decimal_comma && **byte == b',')) {
        let candidate = if *byte == b' ' { Separator::Space } else { Separator::Byte(*byte) };
        let other = records.with_separator(candidate).preview(SAMPLE);
        let found = fit(&other);
        let credible = match candidate {
            Separator::Space => best.0 == Fit::default() && found.regular == 1.0 && found.numeric > 0.3,
            Separator::Byte(_) => found.regular == 1.0 || found.regular >= 0.5 && found.numeric > own.numeric,
        };
        if credible && found > best.0 {
            best = (found, Some(candidate));
        }
    }
    best.1
}

/// How many of the first records stand above the header.
pub fn title_records(sample: &Sample) -> usize {
    let reach = |cells: &[Cell]| cells.iter().rposition(|cell| !trim(cell).is_empty()).map_or(0, |at| at + 1);
    let width = commonest(sample.iter().map(|record| reach(&record.1)).filter(|&reach| reach > 0));
    let Some(header) = sample.iter().position(|record| reach(&record.1) >= width).filter(|&at| at > 0) else {
        return 0;
    };
    let (record, names) = &sample[header];
    let has_numbers = |cells: &[Cell]| cells.iter().any(|cell| is_number(cell));
    let looks_like_header = !has_numbers(names) && sample.get(header + 1).is_some_and(|next| has_numbers(&next.1));
    let set_apart = record.after_blank && !has_numbers(names) || reach(&sample[header - 1].1) == 0;
    let too_short = width >= 3 && sample[..header].iter().all(|record| reach(&record.1) <= 1);
    if looks_like_header || set_apart || too_short { header } else { 0 }
}

/// Moves past any title above the header, and says whether there was one.
pub fn skip_title(records: &mut Records) -> bool {
    let count = title_records(&records.preview(SAMPLE));
    for _ in 0..count {
        records.read(&mut Vec::new());
    }
    count > 0
}

/// `1,234` and `1.234` may each be a thousand and more, or one and a bit.
fn may_be_grouped(cell: &str, mark: char) -> bool {
    trim(cell)
        .trim_start_matches(['-', '+', '−'])
        .split_once(mark)
        .is_none_or(|(whole, rest)| (1..=3).contains(&whole.len()) && !whole.starts_with('0') && rest.len() == 3)
}

/// Numbers of a column in which some have the Unicode minus sign.
pub fn with_plain_minus(cells: &[Cell], spelling: &Spelling) -> Option<Value> {
    let first = cells.iter().find(|cell| !spelling.is_absent(cell))?;
    if !is_number(first) || !cells.iter().any(|cell| cell.contains('−')) {
        return None;
    }
    spelling.typed(&cells.iter().map(|cell| cell.replace('−', "-")).collect::<Vec<_>>())
}

/// The other decimal mark, if some column of text is plainly numbers written with it and none uses the one in force.
pub fn decimal_mark(columns: &[Vec<Cell>], spelling: &Spelling) -> Option<char> {
    let other = if spelling.decimal == '.' { ',' } else { '.' };
    let written_with = |cells: &[Cell], mark: char| {
        let spelling = Spelling { decimal: mark, ..spelling.clone() };
        let number = |cell: &Cell| spelling.is_absent(cell) || spelling.number(&cell.replace('−', "-")).is_some();
        cells.iter().any(|cell| cell.contains(mark)) && cells.iter().all(number)
    };
    let plainly =
        |cells: &Vec<Cell>| written_with(cells, other) && !cells.iter().all(|cell| may_be_grouped(cell, other));
    (columns.iter().any(plainly) && !columns.iter().any(|cells| written_with(cells, spelling.decimal))).then_some(other)
}

/// Why a column that is mostly numbers stayed text, and the argument that would settle it.
pub fn doubt(name: &str, cells: &[Cell], spelling: &Spelling) -> Option<String> {
    let present = || cells.iter().enumerate().filter(|entry| !spelling.is_absent(entry.1));
    let numeric = |cell: &str| is_number(&cell.replace([',', '.', ' ', '\u{a0}', '\u{202f}', '\'', '%'], ""));
    if present().take(1000).filter(|entry| numeric(entry.1)).count() * 2 <= present().take(1000).count() {
        return None;
    }
    let (row, cell) = present().find(|entry| spelling.number(trim(entry.1)).is_none())?;
    let other = if spelling.decimal == '.' { ',' } else { '.' };
    let remedy = match numeric(cell) {
        true if cell.contains(other) && !cell.contains(spelling.decimal) => {
            format!(
                "if that is a decimal mark give dec = \"{other}\", and if it groups thousands remove it with gsub()"
            )
        }
        true => "remove the marks with gsub(), and convert with as.numeric()".to_owned(),
        false => format!("if that means a missing value, give na.strings = c(\"NA\", \"{cell}\")"),
    };
    Some(format!("column `{name}` is text, because row {} has \"{cell}\"; {remedy}", row + 1))
}

/// A warning that the points of a column may group thousands, since another column has decimal commas.
pub fn grouping_points(name: &str, cells: &[Cell], columns: &[Vec<Cell>]) -> Option<String> {
    let (row, cell) = cells.iter().enumerate().find(|entry| entry.1.contains('.'))?;
    let has_decimal_comma = |cell: &Cell| !may_be_grouped(cell, ',') && is_number(&cell.replace('.', ""));
    (is_number(cell)
        && cells.iter().all(|cell| may_be_grouped(cell, '.'))
        && columns.iter().any(|other| other.iter().take(1000).any(has_decimal_comma)))
    .then(|| {
        format!(
            "row {} of column `{name}` has \"{cell}\", read with a decimal point; if the point groups thousands, \
             give colClasses = \"character\" and remove it with gsub()",
            row + 1
        )
    })
}

/// A warning that the last row, by its first cell, sums the others.
pub fn total_row(first_column: &[Cell]) -> Option<String> {
    let label = trim(first_column.last()?);
    let rows = first_column.len() - 1;
    let is_total = ["total", "totale", "totals", "sum"].iter().any(|word| label.eq_ignore_ascii_case(word));
    is_total.then(|| format!("the last row is \"{label}\"; if it is not an observation, give nrows = {rows}"))
}
