//! The types that a builtin's parameters can have.

use super::Interp;
use super::builtin::Formal;
use crate::syntax::{Expr, Symbol};
use crate::value::index::partial_position;
use crate::value::{Arg, Binding, Env, Error, Frame, Kind, NA_INT, Promise, Res, Text, Value, View};
use crate::{args, error};
use std::rc::Rc;

pub trait FromArg: Sized {
    /// Whether the parameter needs the argument's code, or must not evaluate it yet.
    const LAZY: bool = false;

    fn from_value(r: &mut Interp, value: Value, name: Symbol) -> Res<Self>;

    fn from_binding(r: &mut Interp, binding: Binding, formal: &Formal) -> Res<Self> {
        let value = value_or_default(r, binding, formal)?;
        Self::from_value(r, value, formal.name)
    }
}

fn value_or_default(r: &mut Interp, binding: Binding, formal: &Formal) -> Res {
    match binding {
        Binding::Value(value) => Ok(value),
        Binding::Missing => formal.default_value(r),
        promise => r.force(&promise),
    }
}

/// R's error for a bad argument, with a hint of what was needed.
pub fn invalid(name: impl std::fmt::Display, needed: &str, given: &Value) -> Error {
    let found = match given.len() {
        _ if given.is_null() => "NULL".to_owned(),
        1 if given.is_atomic() && !given.is_object() => given.item(0).to_expr().to_string(),
        len => format!("of class {} and length {len}", given.class_names()[0]),
    };
    error!("invalid '{name}' argument").hint(format!("`{name}` must be {needed}, but it is {found}"))
}

/// `None` when the argument is missing or `NULL`; the default in the usage line is then only documentation.
impl<T: FromArg> FromArg for Option<T> {
    const LAZY: bool = T::LAZY;

    fn from_value(r: &mut Interp, value: Value, name: Symbol) -> Res<Self> {
        if value.is_null() { Ok(None) } else { T::from_value(r, value, name).map(Some) }
    }

    fn from_binding(r: &mut Interp, binding: Binding, formal: &Formal) -> Res<Self> {
        match binding {
            Binding::Missing | Binding::Value(Value::Null) => Ok(None),
            _ if T::LAZY => T::from_binding(r, binding, formal).map(Some),
            _ => value_or_default(r, binding, formal).and_then(|value| Self::from_value(r, value, formal.name)),
        }
    }
}

macro_rules! parameters {
    ($($type:ty: $needed:literal => |$value:ident| $convert:expr;)*) => {$(
        impl FromArg for $type {
            fn from_value(_: &mut Interp, $value: Value, name: Symbol) -> Res<Self> {
                let convert = || -> Option<Self> { $convert };
                convert().ok_or_else(|| invalid(name, $needed, &$value))
            }
        }
    )*};
}

fn first_number(value: &Value) -> Option<f64> {
    let single = || value.elements().first().filter(|_| value.len() == 1)?.number();
    value.number().or_else(|| crate::syntax::number::read_number(value.text()?)).or_else(single)
}

fn first_truth(value: &Value) -> Option<i32> {
    if let Value::Logical(truth) = *value { Some(truth) } else { value.truths().ok()?.first().copied() }
}

fn is_data(value: &Value) -> bool {
    value.is_null() || value.is_vector()
}

/// A call is not text. The parts of a formula would begin with "~", which as a path is the home folder.
fn words(value: &Value) -> Option<Vec<Text>> {
    (value.kind() != Kind::Language).then(|| value.labels().ok().map(std::borrow::Cow::into_owned))?
}

parameters! {
    f64: "a number" => |value| first_number(&value);
    i32: "a whole number" => |value| first_number(&value).filter(|x| !x.is_nan()).map(|x| x as i32);
    usize: "a count, zero or more" => |value| first_number(&value).filter(|x| (0.0..1e18).contains(x)).map(|x| x as usize);
    bool: "TRUE or FALSE" => |value| first_truth(&value).filter(|&truth| truth != NA_INT).map(|truth| truth != 0);
    Text: "a character string" => |value| words(&value)?.first().cloned();
    Vec<Text>: "a character vector" => |value| words(&value);
    Vec<f64>: "a numeric vector" => |value| Some(value.doubles().ok().filter(|_| is_data(&value) && !value.is_text())?.into_owned());
    Vec<i32>: "a vector of whole numbers" => |value| Some(value.integers().ok()?.into_owned());
    Vec<usize>: "a vector of counts" => |value| value.integers().ok()?.iter().map(|&count| usize::try_from(count).ok()).collect();
    Env: "an environment" => |value| value.as_env().cloned();
}

impl FromArg for Value {
    fn from_value(_: &mut Interp, value: Value, _: Symbol) -> Res<Self> {
        Ok(value)
    }
}

/// Anything that `as.data.frame` accepts.
impl FromArg for Frame {
    fn from_value(r: &mut Interp, value: Value, _: Symbol) -> Res<Self> {
        Frame::of(&if value.is_frame() { value } else { r.call("as.data.frame", args![value])? })
    }
}

/// A numeric or logical vector, read as doubles without a copy where it can be. It keeps its attributes.
#[derive(Clone)]
pub struct Numbers(Value);

impl Numbers {
    /// `name` is what the error calls the value.
    pub fn new(value: Value, name: impl std::fmt::Display) -> Res<Numbers> {
        match value.kind() {
            Kind::Double => Ok(Numbers(value)),
            _ if value.is_null() || value.is_number_like() => Ok(Numbers(value.coerced(Kind::Double)?)),
            _ => Err(error!("'{name}' must be numeric").hint(why_not_numeric(&value))),
        }
    }

    pub fn value(&self) -> &Value {
        &self.0
    }
}

/// What a value is instead of numbers, and what to do about it.
pub fn why_not_numeric(value: &Value) -> String {
    let unreadable = |text: &Text| !text.is_na() && crate::syntax::number::read_number(text).is_none();
    match value.text_elements().iter().position(unreadable) {
        Some(at) => format!("it is text: element {} is \"{}\"", at + 1, value.text_elements()[at]),
        None if value.is_text() => "it is text that looks like numbers; convert it with as.numeric()".into(),
        None if value.is_factor() => {
            "it is a factor; for the numbers in its labels use as.numeric(as.character(x))".into()
        }
        None if value.is_frame() => "it is a data frame; pick one column with $".into(),
        None => format!("it is of class {}", value.class_names()[0]),
    }
}

impl std::ops::Deref for Numbers {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        if let View::Double(data) = self.0.view() { data } else { &[] }
    }
}

impl FromArg for Numbers {
    fn from_value(_: &mut Interp, value: Value, name: Symbol) -> Res<Self> {
        Numbers::new(value, name)
    }
}

/// A function, given as such or by name.
#[derive(Clone)]
pub struct Callable(pub Value);

/// What an element is called where `lapply` passes it on.
pub fn element_code() -> Expr {
    Expr::call("[[", [Expr::name("X"), Expr::name("i")])
}

impl Callable {
    /// One piece of a whole, as an argument. A builtin that labels its data, as tests and plots do, sees `code`.
    #[inline]
    pub fn piece(&self, r: &Interp, value: Value, code: impl FnOnce() -> Expr) -> Arg {
        match self.0 {
            Value::Builtin(name) if r.entry(name).is_some_and(|entry| entry.builtin.reads_code()) => {
                Labelled { value, expr: code() }.arg()
            }
            _ => Arg::new(value),
        }
    }

    /// The same, for the elements of `lapply` and its relatives.
    #[inline]
    pub fn element(&self, r: &Interp, value: Value) -> Arg {
        self.piece(r, value, element_code)
    }
}

impl FromArg for Callable {
    fn from_value(r: &mut Interp, value: Value, name: Symbol) -> Res<Self> {
        match value.to_expr().symbol_or_text() {
            _ if value.is_function() => Ok(Callable(value)),
            Some(function) => match r.find_function(function, &r.env())? {
                Some(found) => Ok(Callable(found)),
                None => Err(error!("object '{function}' of mode 'function' was not found")),
            },
            None => Err(error!("'{name}' is not a function, character or symbol")),
        }
    }

    /// A variable that hides a function of the same name, as in `mean <- 3; sapply(x, mean)`, is looked past.
    fn from_binding(r: &mut Interp, binding: Binding, formal: &Formal) -> Res<Self> {
        let written = binding.expr().symbol();
        let value = value_or_default(r, binding, formal)?;
        let hidden = written.filter(|_| !(value.is_function() || value.is_text() && value.len() == 1));
        Callable::from_value(r, hidden.map_or(value, Value::Symbol), formal.name)
    }

    const LAZY: bool = true;
}

/// An argument that has not been evaluated.
#[derive(Clone)]
pub struct Lazy {
    pub binding: Binding,
    /// Where it was written.
    pub env: Env,
}

impl Lazy {
    pub fn new(r: &Interp, binding: Binding) -> Lazy {
        let own = if let Binding::Promise(promise) = &binding { promise.env.borrow().clone() } else { None };
        Lazy { env: own.unwrap_or_else(|| r.env()), binding }
    }

    pub fn expr(&self) -> Expr {
        self.binding.expr()
    }

    /// Evaluates it, once however often this is called.
    pub fn value(&self, r: &mut Interp) -> Res {
        r.visible = true;
        r.force(&self.binding)
    }

    /// Evaluates its code afresh in `env`.
    pub fn eval_in(&self, r: &mut Interp, env: &Env) -> Res {
        match &self.binding {
            Binding::Promise(promise) if !matches!(promise.code.op, crate::value::code::Op::Missing) => {
                r.run(&promise.code, env)
            }
            _ => self.value(r),
        }
    }

    /// Evaluates its code with the elements of a list or data frame, or the variables of an environment, in scope.
    pub fn eval_with(&self, r: &mut Interp, data: &Value) -> Res {
        let env = data.as_env().cloned().unwrap_or_else(|| Env::from_list(data, &self.env));
        let value = self.eval_in(r, &env);
        r.release(&env);
        value
    }
}

impl FromArg for Lazy {
    const LAZY: bool = true;

    fn from_value(r: &mut Interp, value: Value, _: Symbol) -> Res<Self> {
        Ok(Lazy::new(r, Binding::Value(value)))
    }

    fn from_binding(r: &mut Interp, binding: Binding, formal: &Formal) -> Res<Self> {
        let binding =
            if matches!(binding, Binding::Missing) { Binding::Value(formal.default_value(r)?) } else { binding };
        Ok(Lazy::new(r, binding))
    }
}

/// A value together with the code that gave it, for `data:` lines and axis labels.
#[derive(Clone)]
pub struct Labelled {
    pub value: Value,
    pub expr: Expr,
}

impl Labelled {
    pub fn label(&self) -> String {
        self.expr.label()
    }

    /// As an argument for another function, which will see the same code.
    pub fn arg(&self) -> Arg {
        Arg { name: None, binding: Binding::Promise(Promise::kept(self.expr.clone(), self.value.clone())) }
    }
}

impl FromArg for Labelled {
    const LAZY: bool = true;

    fn from_value(_: &mut Interp, value: Value, _: Symbol) -> Res<Self> {
        Ok(Labelled { expr: value.to_expr(), value })
    }

    fn from_binding(r: &mut Interp, binding: Binding, formal: &Formal) -> Res<Self> {
        Ok(Labelled { expr: binding.expr(), value: value_or_default(r, binding, formal)? })
    }
}

/// `...`, unevaluated: to pass on to another function, or to read the code of.
#[derive(Clone, Default)]
pub struct LazyDots(pub Vec<Arg>);

impl LazyDots {
    /// `leading`, and then these.
    pub fn after(&self, mut leading: Vec<Arg>) -> Vec<Arg> {
        leading.extend_from_slice(&self.0);
        leading
    }

    /// `defaults`, less those that these name again, and then these.
    pub fn overriding(&self, mut defaults: Vec<Arg>) -> Vec<Arg> {
        defaults.retain(|default| default.name.is_none() || self.0.iter().all(|given| given.name != default.name));
        self.after(defaults)
    }

    pub fn evaluate(self, r: &mut Interp) -> Res<Dots> {
        let names =
            self.0.iter().any(|arg| arg.name.is_some()).then(|| self.0.iter().map(|arg| arg.name.into()).collect());
        let mut values = Vec::with_capacity(self.0.len());
        for arg in self.0 {
            values.push(match arg.binding {
                Binding::Value(value) => value,
                Binding::Missing => {
                    return Err(error!("argument {} is empty", values.len() + 1).hint("there is a comma too many"));
                }
                promise => r.force(&promise)?,
            });
        }
        Ok(Dots { values, names })
    }
}

impl FromArg for LazyDots {
    const LAZY: bool = true;

    fn from_value(_: &mut Interp, value: Value, _: Symbol) -> Res<Self> {
        Ok(LazyDots(args![value]))
    }

    fn from_binding(_: &mut Interp, binding: Binding, _: &Formal) -> Res<Self> {
        Ok(LazyDots(if let Binding::Dots(dots) = binding { Rc::unwrap_or_clone(dots) } else { Vec::new() }))
    }
}

/// `...`, evaluated.
#[derive(Clone, Default)]
pub struct Dots {
    pub values: Vec<Value>,
    /// `None` if no argument is named.
    pub names: Option<Vec<Text>>,
}

impl Dots {
    /// The name of an argument, if it has one.
    pub fn name(&self, at: usize) -> Option<&Text> {
        self.names.as_ref()?.get(at).filter(|name| !name.is_empty())
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        self.values.get(self.names.as_ref()?.iter().position(|own| own == name)?)
    }

    pub fn args(&self) -> Vec<Arg> {
        let arg = |(at, value): (usize, &Value)| Arg {
            name: self.name(at).and_then(Text::as_name),
            binding: Binding::Value(value.clone()),
        };
        self.values.iter().enumerate().map(arg).collect()
    }

    pub fn into_list(self) -> Value {
        Value::from(self.values).with_attr("names", self.names)
    }

    /// The elements of a list or vector, as `do.call` passes them.
    pub fn from_list(list: &Value) -> Dots {
        Dots { values: list.items().into_owned(), names: list.names().map(<[Text]>::to_vec) }
    }
}

impl FromArg for Dots {
    fn from_value(_: &mut Interp, value: Value, _: Symbol) -> Res<Self> {
        Ok(Dots { values: vec![value], names: None })
    }

    fn from_binding(r: &mut Interp, binding: Binding, formal: &Formal) -> Res<Self> {
        LazyDots::from_binding(r, binding, formal)?.evaluate(r)
    }
}

/// R's `match.arg`: the position of the choice that `value` starts with or abbreviates.
pub fn choose(value: &Value, choices: &[impl AsRef<str>], name: impl std::fmt::Display) -> Res<usize> {
    value.text().and_then(|given| partial_position(choices, given)).ok_or_else(|| {
        let quoted: Vec<String> = choices.iter().map(|choice| format!("‘{}’", choice.as_ref())).collect();
        error!("'arg' should be one of {}", quoted.join(", "))
            .hint(format!("`{name}` is {}", value.to_expr().lines(40)[0]))
    })
}

/// Lets an enum be a parameter, chosen by a word or its abbreviation; the default is the usage line's first choice.
///
/// `choices!(Side { Left = "left", Right = "right" })` is for an existing enum, and `choices!(enum Side { ... })`
/// also defines it.
#[macro_export]
macro_rules! choices {
    ($(#[$meta:meta])* $visibility:vis enum $type:ident { $($variant:ident = $word:literal),+ $(,)? }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        $visibility enum $type { $($variant),+ }

        $crate::choices!($type { $($variant = $word),+ });
    };
    ($type:ident { $($variant:ident = $word:literal),+ $(,)? }) => {
        impl $crate::eval::parameter::Choice for $type {
            const WORDS: &'static [&'static str] = &[$($word),+];
            const VARIANTS: &'static [$type] = &[$($type::$variant),+];
        }
    };
}

/// An enum that scripts name by words; see [`choices!`].
pub trait Choice: Copy + PartialEq + 'static {
    const WORDS: &'static [&'static str];
    const VARIANTS: &'static [Self];

    fn word(self) -> &'static str {
        Self::VARIANTS.iter().zip(Self::WORDS).find(|entry| *entry.0 == self).map_or("", |entry| entry.1)
    }
}

impl<T: Choice> FromArg for T {
    fn from_value(_: &mut Interp, value: Value, name: Symbol) -> Res<Self> {
        Ok(T::VARIANTS[if value.is_null() { 0 } else { choose(&value, T::WORDS, name)? }])
    }
}
