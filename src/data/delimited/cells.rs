//! From a column of cells to a vector: the narrowest type that holds them all.

use super::records::trim;
use crate::syntax::number::read_number;
use crate::value::{NA_INT, NA_REAL, Text, Value};
use rustc_hash::FxHashMap;

/// How cells spell numbers and missing values.
#[derive(Clone)]
pub struct Spelling {
    pub decimal: char,
    pub missing: Vec<String>,
}

fn logical(cell: &str) -> Option<i32> {
    match cell {
        "T" | "TRUE" => Some(1),
        "F" | "FALSE" => Some(0),
        _ => None,
    }
}

/// A logical in any of its spellings, for a column that is known to hold them.
pub fn any_logical(cell: &str) -> Option<i32> {
    crate::value::coerce::read_logical(trim(cell)).map(i32::from)
}

pub fn integer(cell: &str) -> Option<i32> {
    cell.trim().parse().ok().filter(|&value| value != NA_INT)
}

impl Spelling {
    pub fn is_missing(&self, cell: &str) -> bool {
        self.missing.iter().any(|word| word == cell)
    }

    /// Whether a cell in a column of numbers is `NA`.
    pub fn is_absent(&self, cell: &str) -> bool {
        let trimmed = trim(cell);
        trimmed.is_empty() || self.is_missing(trimmed) || self.is_missing(cell)
    }

    pub fn number(&self, cell: &str) -> Option<f64> {
        match self.decimal {
            _ if cell == "NA" => None,
            '.' => read_number(cell),
            _ if cell.contains('.') => None,
            decimal => read_number(&cell.replace(decimal, ".")),
        }
    }

    /// Every cell as `read` takes it, or the position of the first that it refuses.
    pub fn all<T: Copy>(
        &self,
        cells: &[impl AsRef<str>],
        na: T,
        read: impl Fn(&str) -> Option<T>,
    ) -> Result<Vec<T>, usize> {
        let mut values = Vec::with_capacity(cells.len());
        for (at, cell) in cells.iter().map(AsRef::as_ref).enumerate() {
            values.push(if self.is_absent(cell) { na } else { read(cell).ok_or(at)? });
        }
        Ok(values)
    }

    pub fn doubles(&self, cells: &[impl AsRef<str>]) -> Result<Vec<f64>, usize> {
        self.all(cells, NA_REAL, |cell| self.number(cell))
    }

    /// Logicals, integers or doubles; `None` if the cells are text.
    pub fn typed(&self, cells: &[impl AsRef<str>]) -> Option<Value> {
        (self.all(cells, NA_INT, logical).map(Value::logicals))
            .or_else(|_| {
                self.all(cells, NA_INT, |cell| integer(cell).filter(|_| !cell.ends_with(' '))).map(Value::from)
            })
            .or_else(|_| self.doubles(cells).map(Value::from))
            .ok()
    }

    /// Cells that repeat share their text, as long as there are few enough for that to pay.
    pub fn texts<'a>(&self, cells: impl Iterator<Item = &'a str>) -> Vec<Text> {
        const MOST_SHARED: usize = 1 << 14;
        let mut shared: FxHashMap<&str, Text> = self.missing.iter().map(|word| (word.as_str(), Text::NA)).collect();
        let text = |cell: &'a str| {
            shared.get(cell).cloned().unwrap_or_else(|| {
                let text = Text::from(cell);
                if shared.len() < MOST_SHARED {
                    shared.insert(cell, text.clone());
                }
                text
            })
        };
        cells.map(text).collect()
    }

    pub fn column(&self, cells: &[impl AsRef<str>]) -> Value {
        self.typed(cells).unwrap_or_else(|| self.texts(cells.iter().map(AsRef::as_ref)).into())
    }
}
