//! Vector storage, and building values from Rust data.

use super::attributes::Attributes;
use super::environment::EnvValue;
use super::{Env, Kind, NA_REAL, Text, Value, View, texts};
use crate::interrupt::checkpoint;
use crate::syntax::{Symbol, descend};
use smallvec::SmallVec;
use std::cell::RefCell;
use std::hash::BuildHasher;
use std::rc::Rc;

/// The missing integer or logical.
pub const NA_INT: i32 = i32::MIN;

/// A position that selects `NA`.
pub const NOWHERE: usize = usize::MAX;

#[derive(Clone)]
pub struct Vector<T: Element> {
    pub data: Vec<T>,
    pub attributes: Attributes,
}

impl<T: Element> Vector<T> {
    pub fn shared(data: Vec<T>) -> Rc<Vector<T>> {
        Rc::new(Vector { data, attributes: Attributes::default() })
    }
}

impl<T: Element> Drop for Vector<T> {
    #[inline]
    fn drop(&mut self) {
        if self.data.iter().any(T::owns_values) {
            let data = std::mem::take(&mut self.data);
            descend(|| drop(data));
        }
    }
}

/// What vectors hold.
pub trait Element: Clone {
    fn na() -> Self;
    fn is_missing(&self) -> bool;

    /// Whether dropping this element can recurse.
    #[inline]
    fn owns_values(&self) -> bool {
        false
    }
}

impl Element for i32 {
    fn na() -> i32 {
        NA_INT
    }

    #[inline]
    fn is_missing(&self) -> bool {
        *self == NA_INT
    }
}

impl Element for f64 {
    fn na() -> f64 {
        NA_REAL
    }

    #[inline]
    fn is_missing(&self) -> bool {
        self.is_nan()
    }
}

impl Element for Text {
    fn na() -> Text {
        Text::NA
    }

    fn is_missing(&self) -> bool {
        self.is_na()
    }
}

impl Element for Value {
    fn na() -> Value {
        Value::Null
    }

    fn is_missing(&self) -> bool {
        self.is_atomic() && self.len() == 1 && self.is_na_at(0)
    }

    fn owns_values(&self) -> bool {
        matches!(self, Value::List(list) | Value::Expression(list) if Rc::strong_count(list) == 1)
    }
}

/// Builds a vector of the same kind as `$value`, without attributes, from its slice `$data`.
#[macro_export]
macro_rules! same_kind {
    ($value:expr, |$data:ident| $build:expr) => {{
        let value: &$crate::value::Value = $value;
        match value.view() {
            $crate::value::View::Logical($data) => $crate::value::Value::logicals($build),
            $crate::value::View::Integer($data) => $crate::value::Value::from(Vec::<i32>::from($build)),
            $crate::value::View::Double($data) => $crate::value::Value::from(Vec::<f64>::from($build)),
            $crate::value::View::Text($data) => $crate::value::Value::from(Vec::<$crate::value::Text>::from($build)),
            $crate::value::View::List($data) => value.list_like($build),
            _ => value.clone(),
        }
    }};
}

/// A list with names: `list!["n" => 3, "mean" => m]`.
#[macro_export]
macro_rules! list {
    ($($name:expr => $value:expr),* $(,)?) => {
        $crate::value::Value::record([$(($name, $crate::value::Value::from($value))),*])
    };
}

fn gather<T: Element>(data: &[T], positions: impl Iterator<Item = usize>) -> Vec<T> {
    positions.map(|at| data.get(at).map_or_else(T::na, T::clone)).collect()
}

impl Value {
    /// A logical vector from 0, 1 and [`NA_INT`].
    pub fn logicals(data: Vec<i32>) -> Value {
        match data[..] {
            [one] => Value::Logical(one),
            _ => Value::Logicals(Vector::shared(data)),
        }
    }

    pub fn expression(items: Vec<Value>) -> Value {
        Value::Expression(Vector::shared(items))
    }

    /// A list, or an expression vector if this is one.
    pub fn list_like(&self, items: Vec<Value>) -> Value {
        if self.kind() == Kind::Expression { Value::expression(items) } else { items.into() }
    }

    /// A character vector of words that are fixed by the library, such as a result's class or field names. Recent ones
    /// are known by their addresses, and shared instead of being made afresh.
    pub fn words(words: &[&'static str]) -> Value {
        const KEPT: usize = 256;
        type Recent = Vec<Option<(Vec<&'static str>, Value)>>;
        thread_local!(static RECENT: RefCell<Recent> = RefCell::new(vec![None; KEPT]));
        let sum = words.iter().fold(0, |sum: usize, word| sum.wrapping_add(word.as_ptr().addr()));
        let same =
            |known: &[&str]| known.len() == words.len() && known.iter().zip(words).all(|(a, b)| std::ptr::eq(*a, *b));
        RECENT.with_borrow_mut(|recent| match &mut recent[rustc_hash::FxBuildHasher.hash_one(sum) as usize % KEPT] {
            Some((known, value)) if same(known) => value.clone(),
            other => other.insert((words.to_vec(), texts(words).into())).1.clone(),
        })
    }

    /// A list whose names are fixed by the library.
    pub fn record(fields: impl IntoIterator<Item = (&'static str, Value)>) -> Value {
        let fields = fields.into_iter();
        let (mut names, mut items) =
            (SmallVec::<[&str; 16]>::new(), Vec::with_capacity(fields.size_hint().1.unwrap_or(0)));
        for (name, item) in fields {
            names.push(name);
            items.push(item);
        }
        Value::from(items).with_attr("names", Value::words(&names))
    }

    pub fn named_list(entries: impl IntoIterator<Item = (impl Into<Text>, Value)>) -> Value {
        let (names, items): (Vec<Text>, Vec<Value>) =
            entries.into_iter().map(|(name, item)| (name.into(), item)).unzip();
        Value::from(items).with_names(names)
    }

    pub fn named_numbers(entries: impl IntoIterator<Item = (impl Into<Text>, f64)>) -> Value {
        let (names, numbers): (Vec<Text>, Vec<f64>) = entries.into_iter().map(|(name, x)| (name.into(), x)).unzip();
        Value::from(numbers).with_names(names)
    }

    /// One-based positions from zero-based ones; [`NOWHERE`] becomes `NA`.
    pub fn positions(positions: impl IntoIterator<Item = usize>) -> Value {
        positions.into_iter().map(|at| if at == NOWHERE { NA_INT } else { at as i32 + 1 }).collect()
    }

    /// What `vector(kind, len)` gives: zeros, empty strings or `NULL`s.
    pub fn zeros(kind: Kind, len: usize) -> Value {
        match kind {
            Kind::Null => Value::Null,
            Kind::Logical => Value::logicals(vec![0; len]),
            Kind::Integer => vec![0i32; len].into(),
            Kind::Double => vec![0.0; len].into(),
            Kind::Text => vec![Text::empty(); len].into(),
            Kind::Expression => Value::expression(vec![Value::Null; len]),
            _ => vec![Value::Null; len].into(),
        }
    }

    /// The elements at `positions`, without attributes. A position past the end gives `NA`.
    pub fn take(&self, positions: &[usize]) -> Value {
        checkpoint();
        same_kind!(self, |data| gather(data, positions.iter().copied()))
    }

    /// The elements in `range`, without attributes.
    pub fn slice(&self, range: std::ops::Range<usize>) -> Value {
        same_kind!(self, |data| data.get(range.clone()).map_or_else(|| gather(data, range), <[_]>::to_vec))
    }

    /// The elements repeated or cut to `len`, without attributes.
    pub fn recycled(&self, len: usize) -> Value {
        same_kind!(self, |data| gather(data, (0..data.len().max(1)).cycle().take(len)))
    }

    /// Element `at` as `[[` gives it, without attributes; `NA` or `NULL` past the end.
    #[inline]
    pub fn item(&self, at: usize) -> Value {
        match self.view() {
            View::Logical(data) => Value::Logical(data.get(at).copied().unwrap_or(NA_INT)),
            View::Integer(data) => Value::Integer(data.get(at).copied().unwrap_or(NA_INT)),
            View::Double(data) => Value::Double(data.get(at).copied().unwrap_or(NA_REAL)),
            View::Text(data) => data.get(at).cloned().unwrap_or(Text::NA).into(),
            View::List(data) => data.get(at).cloned().unwrap_or_default(),
            View::Null | View::Other => self.clone(),
        }
    }

    /// The elements of a list; none for anything else.
    pub fn elements(&self) -> &[Value] {
        if let View::List(items) = self.view() { items } else { &[] }
    }

    /// The elements of a character vector; none for anything else.
    pub fn text_elements(&self) -> &[Text] {
        if let View::Text(items) = self.view() { items } else { &[] }
    }

    /// The list element with exactly this name, or `NULL`.
    pub fn field(&self, name: &str) -> Value {
        self.find_field(name).cloned().unwrap_or_default()
    }

    pub fn find_field(&self, name: &str) -> Option<&Value> {
        self.elements().get(self.names()?.iter().position(|own| own == name)?)
    }

    /// Replaces the list element with this name, or adds it at the end. `NULL` is stored like any value.
    pub fn set_field(&mut self, name: &str, value: impl Into<Value>) {
        let mut names = self.names_or_blank();
        let Value::List(list) = self else { return };
        let items = &mut Rc::make_mut(list).data;
        match names.iter().position(|own| own == name) {
            Some(at) => items[at] = value.into(),
            None => {
                items.push(value.into());
                names.push(name.into());
                self.set_attr("names", names);
            }
        }
    }

    pub fn is_na_at(&self, at: usize) -> bool {
        match self.view() {
            View::Logical(data) | View::Integer(data) => data.get(at).is_none_or(i32::is_missing),
            View::Double(data) => data.get(at).is_none_or(f64::is_missing),
            View::Text(data) => data.get(at).is_none_or(Text::is_missing),
            View::List(data) => data.get(at).is_some_and(Value::is_missing),
            View::Null | View::Other => false,
        }
    }

    /// `is.na` of each element.
    pub fn missing(&self) -> Vec<bool> {
        match self.view() {
            View::Logical(data) | View::Integer(data) => data.iter().map(i32::is_missing).collect(),
            View::Double(data) => data.iter().map(f64::is_missing).collect(),
            _ => (0..self.len()).map(|at| self.is_na_at(at)).collect(),
        }
    }

    pub fn has_na(&self) -> bool {
        match self.view() {
            View::Logical(data) | View::Integer(data) => data.contains(&NA_INT),
            View::Double(data) => data.chunks(256).any(|chunk| chunk.iter().fold(false, |any, x| any | x.is_nan())),
            _ => (0..self.len()).any(|at| self.is_na_at(at)),
        }
    }

    /// The positions of the elements that are not missing.
    pub fn present_positions(&self) -> Vec<usize> {
        (0..self.len()).filter(|&at| !self.is_na_at(at)).collect()
    }

    /// Moves an inline scalar to the heap, where it can grow or take attributes.
    pub(super) fn spill(&mut self) {
        match *self {
            Value::Logical(x) => *self = Value::Logicals(Vector::shared(vec![x])),
            Value::Integer(x) => *self = Value::Integers(Vector::shared(vec![x])),
            Value::Double(x) => *self = Value::Doubles(Vector::shared(vec![x])),
            _ => {}
        }
    }
}

macro_rules! conversions {
    ($($from:ty => |$x:pat_param| $value:expr;)*) => {$(
        impl From<$from> for Value {
            #[inline]
            fn from($x: $from) -> Value {
                $value
            }
        }
    )*};
}

conversions! {
    f64 => |x| Value::Double(x);
    i32 => |x| Value::Integer(x);
    usize => |x| i32::try_from(x).map_or(Value::Double(x as f64), Value::Integer);
    bool => |x| Value::Logical(x.into());
    Text => |x| Value::Texts(Vector::shared(vec![x]));
    &Text => |x| x.clone().into();
    &str => |x| Text::from(x).into();
    String => |x| Text::from(x).into();
    Symbol => |x| Value::Symbol(x);
    Env => |env| Value::Env(Rc::new(EnvValue { env, attributes: Attributes::default() }));
    &Value => |x| x.clone();
    Vec<f64> => |x| if let [one] = x[..] { Value::Double(one) } else { Value::Doubles(Vector::shared(x)) };
    Vec<i32> => |x| if let [one] = x[..] { Value::Integer(one) } else { Value::Integers(Vector::shared(x)) };
    Vec<usize> => |x| x.into_iter().map(|count| count as i32).collect();
    Vec<bool> => |x| Value::logicals(x.into_iter().map(i32::from).collect());
    Vec<Text> => |x| Value::Texts(Vector::shared(x));
    Vec<String> => |x| texts(x).into();
    Vec<&str> => |x| texts(x).into();
    Vec<Value> => |x| Value::List(Vector::shared(x));
}

impl<T: Clone> From<&[T]> for Value
where
    Value: From<Vec<T>>,
{
    fn from(items: &[T]) -> Value {
        items.to_vec().into()
    }
}

impl<T, const N: usize> From<[T; N]> for Value
where
    Value: From<Vec<T>>,
{
    fn from(items: [T; N]) -> Value {
        Vec::from(items).into()
    }
}

/// `None` is `NULL`.
impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Value {
        value.map_or(Value::Null, Into::into)
    }
}

impl<T> FromIterator<T> for Value
where
    Value: From<Vec<T>>,
{
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Value {
        items.into_iter().collect::<Vec<T>>().into()
    }
}
