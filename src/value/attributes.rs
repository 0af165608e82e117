//! Attributes: names, dimensions, classes and the rest.

use super::{Kind, Res, Text, Value, View, texts};
use crate::bail;
use crate::syntax::Symbol;
use std::rc::Rc;

/// Named values in the order in which they were set, which printing shows.
#[derive(Clone, Default)]
pub struct Attributes(Vec<(&'static str, Value)>);

impl Attributes {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.0.iter().find(|entry| entry.0 == name).map(|entry| &entry.1)
    }

    pub fn get_mut(&mut self, name: &str) -> Option<&mut Value> {
        self.0.iter_mut().find(|entry| entry.0 == name).map(|entry| &mut entry.1)
    }

    /// Setting `NULL` removes.
    #[inline]
    pub fn set(&mut self, name: &'static str, value: Value) {
        match self.get_mut(name) {
            _ if value.is_null() => self.0.retain(|entry| entry.0 != name),
            Some(old) => *old = value,
            None => {
                if self.0.capacity() == 0 {
                    self.0 = Vec::with_capacity(4);
                }
                self.0.push((name, value));
            }
        }
    }

    pub fn entries(&self) -> &[(&'static str, Value)] {
        &self.0
    }
}

/// The attributes that describe the layout of elements, as opposed to their meaning.
pub const SHAPE: [&str; 3] = ["names", "dim", "dimnames"];

impl Value {
    /// Every attribute, as stored: automatic row names are in their compact form.
    #[inline]
    pub fn attributes(&self) -> &[(&'static str, Value)] {
        match self {
            Value::Logicals(x) | Value::Integers(x) => x.attributes.entries(),
            Value::Doubles(x) => x.attributes.entries(),
            Value::Texts(x) => x.attributes.entries(),
            Value::List(x) | Value::Expression(x) => x.attributes.entries(),
            Value::Closure(x) => x.attributes.entries(),
            Value::Language(x) => x.attributes.entries(),
            Value::Env(x) => x.attributes.entries(),
            _ => &[],
        }
    }

    pub(super) fn attributes_mut(&mut self) -> Option<&mut Attributes> {
        self.spill();
        match self {
            Value::Logicals(x) | Value::Integers(x) => Some(&mut Rc::make_mut(x).attributes),
            Value::Doubles(x) => Some(&mut Rc::make_mut(x).attributes),
            Value::Texts(x) => Some(&mut Rc::make_mut(x).attributes),
            Value::List(x) | Value::Expression(x) => Some(&mut Rc::make_mut(x).attributes),
            Value::Closure(x) => Some(&mut Rc::make_mut(x).attributes),
            Value::Language(x) => Some(&mut Rc::make_mut(x).attributes),
            Value::Env(x) => Some(&mut Rc::make_mut(x).attributes),
            _ => None,
        }
    }

    #[inline]
    pub fn has_attributes(&self) -> bool {
        !self.attributes().is_empty()
    }

    #[inline]
    pub fn attr(&self, name: &str) -> Option<&Value> {
        self.attributes().iter().find(|entry| entry.0 == name).map(|entry| &entry.1)
    }

    /// Sets an attribute that the caller knows to be valid; `NULL` removes it.
    pub fn set_attr(&mut self, name: &'static str, value: impl Into<Value>) {
        let value = value.into();
        if (!value.is_null() || self.attr(name).is_some())
            && let Some(attributes) = self.attributes_mut()
        {
            attributes.set(name, value);
        }
    }

    pub fn with_attr(mut self, name: &'static str, value: impl Into<Value>) -> Value {
        self.set_attr(name, value);
        self
    }

    pub fn without_attr(self, name: &'static str) -> Value {
        self.with_attr(name, Value::Null)
    }

    /// The value with no attributes at all.
    pub fn bare(mut self) -> Value {
        if self.has_attributes() {
            if self.is_atomic() && self.len() == 1 {
                return self.item(0);
            }
            if let Some(attributes) = self.attributes_mut() {
                *attributes = Attributes::default();
            }
        }
        self
    }

    /// Copies those attributes of `source` that `keep` accepts.
    pub fn with_attributes_if(mut self, source: &Value, keep: impl Fn(&str) -> bool) -> Value {
        for (name, value) in source.attributes().iter().filter(|entry| keep(entry.0)) {
            self.set_attr(name, value);
        }
        self
    }

    pub fn with_attributes_of(self, source: &Value) -> Value {
        self.with_attributes_if(source, |_| true)
    }

    /// Copies names and dimensions from a value of the same length.
    pub fn with_shape_of(self, source: &Value) -> Value {
        self.with_attributes_if(source, |name| SHAPE.contains(&name))
    }

    /// Copies what makes the elements of `source` factor levels, dates and the like, which subsets keep.
    pub fn with_meaning_of(self, source: &Value) -> Value {
        const KEPT: [&str; 9] =
            ["factor", "Date", "difftime", "POSIXct", "AsIs", "noquote", "listof", "fractions", "roman"];
        if !source.classes().iter().any(|class| KEPT.contains(&&**class)) {
            return self;
        }
        self.with_attributes_if(source, |name| matches!(name, "levels" | "class" | "contrasts" | "units" | "tzone"))
    }

    /// The names of a vector, or of a one-dimensional array.
    pub fn names(&self) -> Option<&[Text]> {
        match self.attr("names") {
            Some(names) => Some(names.text_elements()),
            None if self.attr("dim")?.len() == 1 => self.dimnames(0),
            None => None,
        }
    }

    pub fn names_or_blank(&self) -> Vec<Text> {
        self.names().map_or_else(|| vec![Text::empty(); self.len()], <[Text]>::to_vec)
    }

    /// Gives the elements names, of which there must be one for each.
    pub fn with_names(self, names: impl IntoIterator<Item = impl Into<Text>>) -> Value {
        self.with_attr("names", texts(names))
    }

    pub fn with_names_of(self, source: &Value) -> Value {
        match source.attr("names") {
            Some(names) => self.with_attr("names", names),
            None => self.with_attr("names", source.names()),
        }
    }

    /// The extents of an array. A data frame has none here; see [`Value::nrow`].
    pub fn dim(&self) -> Option<Vec<usize>> {
        match self.attr("dim")?.view() {
            View::Integer(extents) => Some(extents.iter().map(|&extent| extent as usize).collect()),
            _ => None,
        }
    }

    /// The number of dimensions; 0 for a plain vector.
    pub fn rank(&self) -> usize {
        self.attr("dim").map_or(0, Value::len)
    }

    /// The rows and columns of a matrix.
    #[inline]
    pub fn matrix_dim(&self) -> Option<(usize, usize)> {
        match self.attr("dim")?.view() {
            View::Integer(&[rows, columns]) => Some((rows as usize, columns as usize)),
            _ => None,
        }
    }

    pub fn is_matrix(&self) -> bool {
        self.rank() == 2
    }

    /// R's `NROW`: the rows of a data frame or array, or the length of a vector.
    pub fn nrow(&self) -> usize {
        if self.is_frame() {
            return super::RowNames::count_of(self);
        }
        self.attr("dim").and_then(Value::number).map_or_else(|| self.len(), |rows| rows as usize)
    }

    /// R's `NCOL`.
    pub fn ncol(&self) -> usize {
        if self.is_frame() { self.len() } else { self.dim().and_then(|dim| dim.get(1).copied()).unwrap_or(1) }
    }

    /// Shapes the elements, of which there must be the right number.
    pub fn with_dim(self, extents: &[usize]) -> Value {
        self.with_attr("dim", extents)
    }

    /// The labels along one dimension of an array.
    pub fn dimnames(&self, axis: usize) -> Option<&[Text]> {
        Some(self.attr("dimnames")?.elements().get(axis)?.present()?.text_elements())
    }

    /// The names of the dimensions themselves, as a table has them.
    pub fn axis_names(&self) -> Option<&[Text]> {
        self.attr("dimnames")?.names()
    }

    /// Makes a matrix of column-major elements. Each set of labels is a character vector or `NULL`.
    pub fn into_matrix(
        self,
        rows: usize,
        columns: usize,
        row_names: impl Into<Value>,
        names: impl Into<Value>,
    ) -> Value {
        self.with_dim(&[rows, columns]).with_dimnames(vec![row_names.into(), names.into()])
    }

    /// Labels each dimension with a character vector or `NULL`.
    pub fn with_dimnames(self, labels: Vec<Value>) -> Value {
        let labels: Vec<Value> =
            labels.into_iter().map(|axis| if axis.is_empty() { Value::Null } else { axis }).collect();
        self.with_attr("dimnames", labels.iter().any(|axis| !axis.is_null()).then_some(labels))
    }

    /// The `class` attribute.
    #[inline]
    pub fn classes(&self) -> &[Text] {
        self.attr("class").map_or(&[], Value::text_elements)
    }

    #[inline]
    pub fn is_object(&self) -> bool {
        self.attr("class").is_some()
    }

    pub fn inherits(&self, class: &str) -> bool {
        self.classes().iter().any(|own| own == class)
    }

    pub fn with_class(self, classes: &[&'static str]) -> Value {
        self.with_attr("class", Value::words(classes))
    }

    pub fn is_factor(&self) -> bool {
        self.kind() == Kind::Integer && self.inherits("factor")
    }

    pub fn is_frame(&self) -> bool {
        self.kind() == Kind::List && self.inherits("data.frame")
    }

    /// What R's `class` reports.
    pub fn class_names(&self) -> Vec<Text> {
        match (self.classes(), self.rank()) {
            ([], 0) => vec![self.basic_class().into()],
            ([], 2) => texts(["matrix", "array"]),
            ([], _) => texts(["array"]),
            (classes, _) => classes.to_vec(),
        }
    }

    /// The class of the data alone, whatever the attributes.
    pub fn basic_class(&self) -> &'static str {
        match self {
            Value::Double(_) | Value::Doubles(_) => "numeric",
            Value::Closure(_) | Value::Builtin(_) => "function",
            Value::Symbol(_) => "name",
            Value::Language(language) => match language.expr.as_call().and_then(|call| call.name()) {
                Some(name @ ("if" | "for" | "while" | "(" | "{" | "<-" | "=")) => name,
                _ => "call",
            },
            other => other.type_name(),
        }
    }

    /// Sets an attribute on a script's behalf, checking and coercing those that the language relies on.
    pub fn assign_attr(&mut self, name: &str, value: Value) -> Res<()> {
        let name = Symbol::new(name).as_str();
        if value.is_null() || name == "class" && value.is_empty() {
            if name == "dim" || name == "names" && self.rank() == 1 {
                self.set_attr("dimnames", Value::Null);
            }
            self.set_attr(name, Value::Null);
            return Ok(());
        }
        let value = match name {
            _ if self.is_null() => bail!("attempt to set an attribute on NULL"),
            "names" if self.rank() == 1 => {
                let labels = Value::from([self.checked_names(&value)?]);
                return self.assign_attr("dimnames", labels);
            }
            "names" => self.checked_names(&value)?,
            "dim" => {
                let extents = self.checked_dim(&value)?;
                self.set_attr("dimnames", Value::Null);
                extents
            }
            "dimnames" => self.checked_dimnames(&value)?,
            "class" if !value.is_text() => bail!("attempt to set invalid 'class' attribute"),
            "class" if self.kind() != Kind::Integer && value.text_elements().contains(&"factor".into()) => {
                bail!("adding class \"factor\" to an invalid object")
            }
            "row.names" => super::RowNames::from_value(&value)?.into(),
            _ => value,
        };
        self.set_attr(name, value);
        Ok(())
    }

    fn checked_names(&self, names: &Value) -> Res<Value> {
        if !self.is_vector() {
            bail!("names() applied to a non-vector");
        }
        if names.len() > self.len() {
            bail!("'names' attribute [{}] must be the same length as the vector [{}]", names.len(), self.len());
        }
        let mut labels = names.labels()?.into_owned();
        labels.resize(self.len(), Text::NA);
        Ok(labels.into())
    }

    fn checked_dim(&self, dim: &Value) -> Res<Value> {
        let extents = dim.integers()?.into_owned();
        if !self.is_vector() {
            bail!("invalid first argument, must be vector (list or atomic)");
        }
        if extents.is_empty() {
            bail!("length-0 dimension vector is invalid");
        }
        if extents.iter().any(|&extent| extent < 0) {
            bail!("the dims contain missing or negative values");
        }
        let product: f64 = extents.iter().map(|&extent| f64::from(extent)).product();
        if product != self.len() as f64 {
            bail!("dims [product {product}] do not match the length of object [{}]", self.len());
        }
        Ok(Value::from(extents).with_names_of(dim))
    }

    fn checked_dimnames(&self, dimnames: &Value) -> Res<Value> {
        let Some(dim) = self.dim() else { bail!("'dimnames' applied to non-array") };
        if !dimnames.is_list() {
            bail!("'dimnames' must be a list");
        }
        if dimnames.len() > dim.len() {
            bail!("length of 'dimnames' [{}] must match that of 'dims' [{}]", dimnames.len(), dim.len());
        }
        let mut labels = vec![Value::Null; dim.len()];
        for (axis, given) in dimnames.elements().iter().enumerate().filter(|entry| !entry.1.is_empty()) {
            if given.len() != dim[axis] {
                let error = crate::error!("length of 'dimnames' [{}] not equal to array extent", axis + 1);
                return Err(error.hint(format!("{} names were given for an extent of {}", given.len(), dim[axis])));
            }
            labels[axis] = given.labels()?.into_owned().into();
        }
        let Some(names) = dimnames.names() else {
            return Ok(labels.iter().any(|axis| !axis.is_null()).then_some(labels).into());
        };
        Ok(Value::from(labels).with_names((0..dim.len()).map(|axis| names.get(axis).cloned().unwrap_or_default())))
    }
}
