//! Single elements as text, and padding.

use super::{NumberFormat, Options};
use crate::interrupt::checkpoint;
use crate::syntax::quote_text;
use crate::value::coerce::{int_text, logical_word};
use crate::value::{Kind, Text, Value, View, is_na_real};
use unicode_width::UnicodeWidthStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Justify {
    Left,
    Right,
    Centre,
    None,
}

/// The columns that `text` takes on a terminal.
pub fn width(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.width() }
}

pub fn widest(texts: impl IntoIterator<Item = impl AsRef<str>>) -> usize {
    texts.into_iter().map(|text| width(text.as_ref())).max().unwrap_or(0)
}

pub fn pad(text: &str, columns: usize, justify: Justify) -> String {
    checkpoint();
    let spare = columns.saturating_sub(width(text));
    let (before, after) = match justify {
        Justify::Left => (0, spare),
        Justify::Right => (spare, 0),
        Justify::Centre => (spare / 2, spare - spare / 2),
        Justify::None => (0, 0),
    };
    [&" ".repeat(before), text, &" ".repeat(after)].concat()
}

/// Puts spaces before `text`, aligning it to the right.
pub fn pad_left(text: &str, columns: usize) -> String {
    pad(text, columns, Justify::Right)
}

/// Puts spaces after `text`, aligning it to the left.
pub fn pad_right(text: &str, columns: usize) -> String {
    pad(text, columns, Justify::Left)
}

pub fn center(text: &str, columns: usize) -> String {
    pad(text, columns, Justify::Centre)
}

/// Pads all the texts to the width of the widest.
pub fn align(texts: &[impl AsRef<str>], justify: Justify) -> Vec<String> {
    let columns = widest(texts);
    texts.iter().map(|text| pad(text.as_ref(), columns, justify)).collect()
}

/// A name or other label as it is printed.
pub fn label(text: &Text) -> String {
    text.get().map_or_else(|| "<NA>".to_owned(), |text| quote_text(text, None))
}

/// The elements of a vector as they are printed. Numbers share a format; nothing is padded to a common width.
pub fn cells(x: &Value, options: &Options) -> Vec<String> {
    let mut cells: Vec<String> = match x.view() {
        View::Logical(data) => data.iter().map(|&truth| logical_word(truth).to_owned()).collect(),
        View::Integer(data) => data.iter().map(|&i| int_text(i).to_string()).collect(),
        View::Double(data) => {
            let format = NumberFormat::fit(data, options.digits);
            let na = |x: f64| options.na.clone().filter(|_| is_na_real(x));
            let text = |x: f64| if x.is_finite() && format.scientific { format.text(x) } else { format.trimmed(x) };
            return data.iter().map(|&x| na(x).unwrap_or_else(|| text(x))).collect();
        }
        View::Text(data) if options.quote => data
            .iter()
            .map(|text| text.get().map_or_else(|| "NA".to_owned(), |text| quote_text(text, Some('"'))))
            .collect(),
        View::Text(data) => data.iter().map(label).collect(),
        View::List(items) => return items.iter().map(|item| summary_cell(item, options)).collect(),
        View::Null | View::Other => Vec::new(),
    };
    if let Some(na) = &options.na {
        cells.iter_mut().zip(x.missing()).filter(|entry| entry.1).for_each(|(cell, _)| cell.clone_from(na));
    }
    cells
}

/// An element of a list that is printed as a matrix.
fn summary_cell(item: &Value, options: &Options) -> String {
    match item.kind() {
        Kind::Null => "NULL".to_owned(),
        _ if item.is_factor() => format!("factor,{}", item.len()),
        _ if item.is_frame() => format!("data.frame,{}", item.len()),
        _ if item.is_atomic() && item.len() == 1 => cells(item, options).concat(),
        _ if item.is_vector() => format!("{},{}", item.basic_class(), item.len()),
        Kind::Language => "expression".to_owned(),
        Kind::Env => "<environment>".to_owned(),
        _ => "?".to_owned(),
    }
}
