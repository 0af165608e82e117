//! Data frames: lists of columns of equal length, with row names.

use super::coerce::int_text;
use super::group::Groups;
use super::{NA_INT, Res, Text, Value, View};
use crate::bail;
use rustc_hash::{FxHashMap, FxHashSet};

/// A data frame taken apart.
#[derive(Clone, Default)]
pub struct Frame {
    pub names: Vec<Text>,
    pub columns: Vec<Value>,
    pub rows: RowNames,
}

#[derive(Clone)]
pub enum RowNames {
    /// 1 to n, never chosen by anyone.
    Automatic(usize),
    /// An integer or character vector.
    Given(Value),
    /// The one-based rows of a subset, in which some repeat. They read "3", "3.1" and so on, but a resampled frame
    /// is rarely shown, so the text is made on demand.
    Repeated(Value),
}

/// Marks the stored form of [`RowNames::Repeated`].
const REPEATED: &str = "repeated";

impl Default for RowNames {
    fn default() -> RowNames {
        RowNames::Automatic(0)
    }
}

/// R's `make.unique`.
pub fn make_unique(names: &[Text], separator: &str) -> Vec<Text> {
    let mut taken: FxHashSet<Text> = names.iter().cloned().collect();
    if taken.len() == names.len() {
        return names.to_vec();
    }
    let mut counts: FxHashMap<&Text, usize> = FxHashMap::default();
    let mut unique = |name| {
        let count = counts.entry(name).or_insert(0);
        loop {
            let candidate = if *count == 0 { Text::clone(name) } else { format!("{name}{separator}{count}").into() };
            *count += 1;
            if *count == 1 || taken.insert(candidate.clone()) {
                return candidate;
            }
        }
    };
    names.iter().map(&mut unique).collect()
}

/// "3", "3.1" and so on for rows of a small frame. The labels are kept, because a bootstrap wants them again and again.
fn resampled_labels(rows: &Value) -> Option<Vec<Text>> {
    const MOST_ROWS: i32 = 10_000;
    thread_local!(static KNOWN: std::cell::RefCell<Vec<Vec<Text>>> = Default::default());
    let View::Integer(rows) = rows.view() else { return None };
    let (least, greatest) = (*rows.iter().min()?, *rows.iter().max()?);
    let mut copies = vec![
        0;
        (least > 0 && greatest <= MOST_ROWS && rows.len() <= MOST_ROWS as usize)
            .then_some(greatest as usize + 1)?
    ];
    KNOWN.with_borrow_mut(|known| {
        known.resize(known.len().max(copies.len()), Vec::new());
        let label = |&row: &i32| {
            let (labels, copy) = (&mut known[row as usize], copies[row as usize]);
            copies[row as usize] += 1;
            if copy == labels.len() {
                labels.push(if copy == 0 { int_text(row) } else { format!("{row}.{copy}").into() });
            }
            labels[copy].clone()
        };
        Some(rows.iter().map(label).collect())
    })
}

/// R's `make.names` for one name.
pub fn make_name(name: &Text) -> Text {
    if crate::syntax::is_syntactic_name(name) {
        return name.clone();
    }
    let starts_well = name.starts_with(char::is_alphabetic)
        || name.strip_prefix('.').is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()));
    let mut valid = String::from(if starts_well { "" } else { "X" });
    valid.extend(name.chars().map(|c| if c.is_alphanumeric() || c == '_' { c } else { '.' }));
    if !crate::syntax::is_syntactic_name(&valid) {
        valid.push('.');
    }
    valid.into()
}

/// R's `make.names(names, unique = TRUE)`, under which names that were already valid are changed last.
pub fn make_names(names: &[Text]) -> Vec<Text> {
    let mut valid: Vec<Text> = names.iter().map(make_name).collect();
    let mut turns: Vec<usize> = (0..names.len()).collect();
    turns.sort_by_key(|&at| valid[at] != names[at]);
    let unique = make_unique(&turns.iter().map(|&at| valid[at].clone()).collect::<Vec<_>>(), ".");
    turns.into_iter().zip(unique).for_each(|(at, name)| valid[at] = name);
    valid
}

impl RowNames {
    pub fn of(frame: &Value) -> RowNames {
        match frame.attr("row.names").map(|stored| (stored, stored.view())) {
            Some((_, View::Integer(&[NA_INT, count]))) => RowNames::Automatic(count.unsigned_abs() as usize),
            Some((stored, _)) if stored.attr(REPEATED).is_some() => RowNames::Repeated(stored.clone()),
            Some((stored, _)) => RowNames::Given(stored.clone()),
            None => RowNames::Automatic(0),
        }
    }

    pub(super) fn count_of(frame: &Value) -> usize {
        RowNames::of(frame).count()
    }

    /// Row names from what a script supplied, without checking that they are distinct.
    pub fn from_value(names: &Value) -> Res<RowNames> {
        Ok(match names.view() {
            View::Integer(&[NA_INT, count]) => RowNames::Automatic(count.unsigned_abs() as usize),
            View::Integer(data) if !names.is_object() && data.iter().copied().eq(1..=data.len() as i32) => {
                RowNames::Automatic(data.len())
            }
            View::Integer(data) if !names.is_object() => RowNames::Given(data.into()),
            _ => RowNames::labelled(names.labels()?.into_owned()),
        })
    }

    pub fn labelled(labels: Vec<Text>) -> RowNames {
        RowNames::Given(labels.into())
    }

    pub fn count(&self) -> usize {
        match self {
            RowNames::Automatic(count) => *count,
            RowNames::Given(names) | RowNames::Repeated(names) => names.len(),
        }
    }

    pub fn is_automatic(&self) -> bool {
        matches!(self, RowNames::Automatic(_))
    }

    pub fn labels(&self) -> Vec<Text> {
        let spelled = |names: &Value| names.texts().unwrap_or_default().into_owned();
        match self {
            RowNames::Automatic(count) => (1..=*count as i32).map(int_text).collect(),
            RowNames::Given(names) => spelled(names),
            RowNames::Repeated(rows) => resampled_labels(rows).unwrap_or_else(|| make_unique(&spelled(rows), ".")),
        }
    }

    /// The labels as a `names` attribute. Automatic ones are kept for the next caller, since a model needs a string for
    /// every row and is often fitted again to as many.
    pub fn names(&self) -> Value {
        thread_local!(static LATEST: std::cell::RefCell<Value> = Default::default());
        match self {
            RowNames::Given(names) if names.is_text() => names.clone(),
            RowNames::Automatic(count) => LATEST.with_borrow_mut(|latest| {
                if latest.is_null() || latest.len() != *count {
                    *latest = self.labels().into();
                }
                latest.clone()
            }),
            _ => self.labels().into(),
        }
    }

    /// The labels, unless they are automatic.
    pub fn chosen_labels(&self) -> Option<Vec<Text>> {
        (!self.is_automatic()).then(|| self.labels())
    }

    /// The `row.names` attribute as a script sees it.
    pub fn expanded(&self) -> Value {
        match self {
            RowNames::Automatic(count) => Value::positions(0..*count),
            RowNames::Given(names) => names.clone(),
            RowNames::Repeated(_) => self.labels().into(),
        }
    }

    /// The names of a selection of rows, made distinct where rows repeat or do not exist.
    pub fn take(&self, rows: &[usize]) -> RowNames {
        let count = self.count();
        let exist = rows.iter().all(|&row| row < count);
        let picked = match self {
            RowNames::Automatic(_) if exist && rows.len() == count && rows.iter().copied().eq(0..count) => {
                return self.clone();
            }
            RowNames::Automatic(_) => {
                Value::positions(rows.iter().map(|&row| if row < count { row } else { super::NOWHERE }))
            }
            _ => self.expanded().take(rows),
        };
        if exist && (rows.is_sorted_by(|a, b| a < b) || Groups::of(&picked).count() == rows.len()) {
            return RowNames::Given(picked);
        }
        if exist && !picked.is_text() {
            return RowNames::Repeated(picked.with_attr(REPEATED, true));
        }
        let labels: Vec<Text> = picked.texts().unwrap_or_default().iter().map(|label| Text::from(&**label)).collect();
        RowNames::labelled(make_unique(&labels, "."))
    }
}

/// The stored form, which for automatic names is R's compact `c(NA, -n)`.
impl From<RowNames> for Value {
    fn from(rows: RowNames) -> Value {
        match rows {
            RowNames::Automatic(0) => Vec::<i32>::new().into(),
            RowNames::Automatic(count) => [NA_INT, -(count as i32)].into(),
            RowNames::Given(names) | RowNames::Repeated(names) => names,
        }
    }
}

impl Frame {
    /// A frame with automatic row names, from columns of equal length.
    pub fn new(columns: impl IntoIterator<Item = (impl Into<Text>, Value)>) -> Frame {
        let (names, columns): (Vec<Text>, Vec<Value>) = columns.into_iter().map(|(name, x)| (name.into(), x)).unzip();
        Frame { names, rows: RowNames::Automatic(columns.first().map_or(0, Value::nrow)), columns }
    }

    /// Takes a data frame apart, checking that its columns have the right length.
    pub fn of(value: &Value) -> Res<Frame> {
        if !value.is_frame() {
            bail!("a data frame is needed here, not an object of class \"{}\"", value.class_names()[0]);
        }
        let frame =
            Frame { names: value.names_or_blank(), columns: value.elements().to_vec(), rows: RowNames::of(value) };
        let rows = frame.nrow();
        if let Some((name, column)) = frame.entries().find(|entry| entry.1.nrow() != rows) {
            bail!("corrupt data frame: column '{name}' has {} rows, not {rows}", column.nrow());
        }
        Ok(frame)
    }

    pub fn with_row_names(self, labels: impl IntoIterator<Item = impl Into<Text>>) -> Frame {
        Frame { rows: RowNames::labelled(super::texts(labels)), ..self }
    }

    pub fn nrow(&self) -> usize {
        self.rows.count()
    }

    pub fn entries(&self) -> impl Iterator<Item = (&Text, &Value)> + Clone {
        self.names.iter().zip(&self.columns)
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|own| own == name)
    }

    pub fn column(&self, name: &str) -> Option<&Value> {
        self.columns.get(self.position(name)?)
    }

    pub fn push(&mut self, name: impl Into<Text>, column: impl Into<Value>) {
        self.names.push(name.into());
        self.columns.push(column.into());
    }

    pub fn take_rows(&self, rows: &[usize]) -> Frame {
        let columns = self.columns.iter().map(|column| column.pick_rows(rows)).collect();
        Frame { names: self.names.clone(), columns, rows: self.rows.take(rows) }
    }

    /// Whether each row is free of missing values.
    pub fn complete_rows(&self) -> Vec<bool> {
        let mut complete = vec![true; self.nrow()];
        for column in self.columns.iter().flat_map(Value::plain_columns).filter(Value::has_na) {
            complete.iter_mut().zip(column.missing()).for_each(|(row, missing)| *row &= !missing);
        }
        complete
    }

    /// Puts the frame together with the class and other attributes of `original`.
    pub fn into_value_like(self, original: &Value) -> Value {
        let mut value = Value::from(self.columns).with_attr("names", self.names);
        for (name, attribute) in original.attributes().iter().filter(|entry| entry.0 != "names") {
            value.set_attr(name, attribute);
        }
        value.with_attr("row.names", self.rows)
    }
}

impl From<Frame> for Value {
    fn from(frame: Frame) -> Value {
        Value::from(frame.columns)
            .with_attr("names", frame.names)
            .with_class(&["data.frame"])
            .with_attr("row.names", frame.rows)
    }
}

impl Value {
    /// The vectors that make up a matrix or data frame; a plain vector is its own single column.
    pub fn plain_columns(&self) -> Vec<Value> {
        match self.matrix_dim() {
            _ if self.is_frame() => self.elements().iter().flat_map(Value::plain_columns).collect(),
            Some((rows, columns)) => {
                (0..columns).map(|column| self.slice(column * rows..(column + 1) * rows)).collect()
            }
            None => vec![self.clone()],
        }
    }

    /// R's `rownames`.
    pub fn row_labels(&self) -> Option<Vec<Text>> {
        if self.is_frame() { Some(RowNames::of(self).labels()) } else { self.dimnames(0).map(<[Text]>::to_vec) }
    }

    /// R's `colnames`.
    pub fn column_labels(&self) -> Option<&[Text]> {
        if self.is_frame() { self.names() } else { self.dimnames(1) }
    }
}
