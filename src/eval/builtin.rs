//! Declaring builtins. One declaration gives a function's signature, argument conversion, help and examples.

use super::Interp;
use super::arguments::{Bindings, bind};
use super::parameter::FromArg;
use crate::syntax::{Expr, Symbol, parse};
use crate::value::compare::identical;
use crate::value::spelling::suggestion;
use crate::value::{Arg, Binding, Env, Res, Value, note};
use crate::{bail, error};
use std::cell::OnceCell;
use std::rc::Rc;

/// Declares builtins, and defines `TOPICS` to list them.
///
/// ```text
/// builtins!(
///     /// The arithmetic mean.
///     ///
///     /// - `trim`: the fraction to drop from each end.
///     ///
///     /// > mean(c(1, 2, NA), na.rm = TRUE)
///     #[r("mean(x, trim = 0, na.rm = FALSE, ...)", generic)]
///     fn mean(r: &mut Interp, x: Numbers, trim: f64, na_rm: bool) -> Res<f64> { ... }
/// );
/// ```
///
/// The string is R's usage line. Each Rust parameter takes the R parameter of the same name (`na_rm` for `na.rm`,
/// `dots` for `...`; case and outer underscores do not matter), converted by [`FromArg`]. An R parameter that has no
/// Rust parameter is refused by name when a script gives it anything but its default, and an unused `...` is ignored
/// with a note. Where `x` and `X` both exist, the second is `x_capital`. After the usage line may come:
///
/// - `with = EXPR`: passed as the second Rust parameter, so that several `#[r]` lines can share one function;
/// - `generic`: dispatches on its first argument to `name.class`; the body is `name.default`;
/// - `primitive`: the same, but only for objects, and the arguments are evaluated first;
/// - `group = "Math"`: a primitive that also tries that group's methods;
/// - `ignores = "a b"`: parameters that make no difference here, and are accepted in silence;
/// - `gathers`: the R parameters that have no Rust parameter are passed in `...`, under their full names.
#[macro_export]
macro_rules! builtins {
    ($($(#[doc = $doc:literal])* $(#[r $usage:tt])+ $visibility:vis fn $name:ident $parameters:tt -> $result:ty $body:block)*) => {
        $(
            #[allow(clippy::too_many_arguments)]
            $visibility fn $name $parameters -> $result $body
        )*

        pub static TOPICS: &[$crate::eval::Topic] = &[$($crate::eval::Topic {
            doc: concat!($($doc, "\n"),*),
            module: module_path!(),
            builtins: &[$($crate::declare_builtin!($usage $name $parameters)),+],
        }),*];
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! declare_builtin {
    (($usage:literal, with = $bound:expr $(, $flag:ident $(= $setting:expr)?)* $(,)?) $name:ident
        ($r:tt: $interp:ty, $first:ident: $first_type:ty $(, $($rest:tt)*)?)) => {
        $crate::declare_builtin!(@build $usage [$(.$flag($($setting)?))*] $name [$bound,] $($($rest)*)?)
    };
    (($usage:literal $(, $flag:ident $(= $setting:expr)?)* $(,)?) $name:ident ($r:tt: $interp:ty $(, $($rest:tt)*)?)) => {
        $crate::declare_builtin!(@build $usage [$(.$flag($($setting)?))*] $name [] $($($rest)*)?)
    };
    (@build $usage:literal [$($flags:tt)*] $name:ident [$($bound:tt)*] $($($word:ident)+: $type:ty),* $(,)?) => {
        $crate::eval::builtin::Builtin::new(
            $usage,
            &[$(stringify!($($word)+)),*],
            false $(|| <$type as $crate::eval::FromArg>::LAZY)*,
            |r, _supplied| {
                let arguments = ($(_supplied.next::<$type>(r)?,)*);
                let outcome = $crate::declare_builtin!(@call $name [r, $($bound)*] arguments [] $($type,)*);
                $crate::eval::builtin::Outcome::finish(outcome, r)
            },
        )$($flags)*
    };
    (@call $name:ident [$($lead:tt)*] $arguments:ident [$($taken:ident)*] $first:ty, $($rest:ty,)*) => {
        $crate::declare_builtin!(@call $name [$($lead)*] $arguments [$($taken)* argument] $($rest,)*)
    };
    (@call $name:ident [$($lead:tt)*] $arguments:ident [$($taken:ident)*]) => {{
        let ($($taken,)*) = $arguments;
        $name($($lead)* $($taken),*)
    }};
}

/// Everything that the interpreter is given to run with.
pub struct Library {
    /// By subject, then by source file.
    pub subjects: &'static [&'static [&'static [Topic]]],
    /// Makes a constant or a data set, such as `pi` or `iris`.
    pub constant: fn(&str) -> Option<Value>,
    /// The builtin to use for a method that has none of its own. Dispatch does not look here.
    pub generic_for: fn(&str) -> Option<&str>,
    /// The default of an option.
    pub option: fn(&str) -> Option<Value>,
    /// Hints for a name, a function's if the flag is set, that was not found from an environment.
    pub explain_unknown: fn(&mut Interp, Symbol, bool, &Env) -> Vec<String>,
}

impl Library {
    pub fn topics(&self) -> impl Iterator<Item = &'static Topic> + use<> {
        self.subjects.iter().copied().flatten().copied().flatten()
    }
}

/// A help page, and the functions that it describes.
pub struct Topic {
    pub doc: &'static str,
    pub module: &'static str,
    pub builtins: &'static [Builtin],
}

#[derive(Clone, Copy, PartialEq)]
pub enum Dispatching {
    Never,
    Primitive,
    Generic,
}

type Body = fn(&mut Interp, &mut Supplied) -> Res;

pub struct Builtin {
    pub usage: &'static str,
    pub dispatching: Dispatching,
    /// The Rust parameters.
    taken: &'static [&'static str],
    lazy: bool,
    group: Option<&'static str>,
    ignored: &'static str,
    gathers: bool,
    body: Body,
}

impl Builtin {
    pub const fn new(usage: &'static str, taken: &'static [&'static str], lazy: bool, body: Body) -> Builtin {
        Builtin { usage, dispatching: Dispatching::Never, taken, lazy, group: None, ignored: "", gathers: false, body }
    }

    pub const fn generic(self) -> Builtin {
        Builtin { dispatching: Dispatching::Generic, ..self }
    }

    pub const fn primitive(self) -> Builtin {
        Builtin { dispatching: Dispatching::Primitive, ..self }
    }

    pub const fn group(self, group: &'static str) -> Builtin {
        Builtin { group: Some(group), ..self.primitive() }
    }

    pub const fn ignores(self, ignored: &'static str) -> Builtin {
        Builtin { ignored, ..self }
    }

    pub const fn gathers(self) -> Builtin {
        Builtin { gathers: true, ..self }
    }

    pub fn reads_code(&self) -> bool {
        self.lazy
    }

    pub fn name(&self) -> &'static str {
        let (rest, end) = self.usage.strip_prefix('`').map_or((self.usage, '('), |quoted| (quoted, '`'));
        rest.split(end).next().unwrap_or(rest)
    }

    /// Reads the usage line. The error describes a mistake in the declaration, which a test looks for.
    pub fn signature(&self) -> Result<Signature, String> {
        let parsed = parse(self.usage).map_err(|error| error.message)?;
        let call = parsed.first().and_then(Expr::as_call).ok_or("the usage is not a call")?;
        let mut formals = Vec::new();
        for arg in &call.args {
            let name = arg.name.or(arg.value.symbol()).ok_or("a parameter has no name")?;
            formals.push(Formal { name, default: arg.name.map(|_| arg.value.clone()), value: OnceCell::new() });
        }
        let plain = |name: &str| {
            name.trim_start_matches("mut ").replace("...", "dots").replace('.', "_").trim_matches('_').to_owned()
        };
        let position = |taken: &&str| {
            let find = |same: fn(&str, &str) -> bool| {
                formals.iter().position(|formal| same(&plain(formal.name.as_str()), &plain(taken)))
            };
            let snake = |r: &str, rust: &str| r.replace('_', "").eq_ignore_ascii_case(&rust.replace('_', ""));
            let capital =
                |r: &str, rust: &str| rust.strip_suffix("_capital").is_some_and(|name| r == name.to_uppercase());
            find(str::eq)
                .or_else(|| find(snake))
                .or_else(|| find(capital))
                .ok_or(format!("`{taken}` is not in the usage"))
        };
        let taken: Vec<usize> = self.taken.iter().map(position).collect::<Result<_, _>>()?;
        let ignored = |at: usize| self.ignored.split(' ').any(|name| formals[at].name == name);
        Ok(Signature {
            untaken: (0..formals.len()).filter(|at| !taken.contains(at) && !ignored(*at)).collect(),
            names: formals.iter().map(|formal| formal.name).collect(),
            group: self.group.map(Symbol::new),
            formals,
            taken,
        })
    }
}

/// A parameter of a builtin.
pub struct Formal {
    pub name: Symbol,
    pub default: Option<Expr>,
    value: OnceCell<Value>,
}

impl Formal {
    /// The default, which is evaluated once and cannot refer to other parameters.
    pub fn default_value(&self, r: &mut Interp) -> Res {
        if let Some(value) = self.value.get() {
            return Ok(value.clone());
        }
        let Some(default) = &self.default else { return Err(super::lookup::missing_argument(self.name)) };
        let value = r.eval(default, &r.base.clone())?;
        Ok(self.value.get_or_init(|| value).clone())
    }
}

#[derive(Default)]
pub struct Signature {
    pub names: Vec<Symbol>,
    pub formals: Vec<Formal>,
    pub(super) group: Option<Symbol>,
    /// The formal that each Rust parameter takes.
    taken: Vec<usize>,
    /// The formals that are neither taken nor ignored.
    untaken: Vec<usize>,
}

impl Signature {
    /// Moves the arguments of the untaken formals into `...`.
    fn gather(&self, bindings: &mut Bindings) {
        let take = |&at: &usize| Arg {
            name: Some(self.names[at]),
            binding: std::mem::replace(&mut bindings[at], Binding::Missing),
        };
        let given: Vec<Arg> =
            self.untaken.iter().map(take).filter(|arg| !matches!(arg.binding, Binding::Missing)).collect();
        match self.names.iter().position(|name| name.is_dots()).map(|at| &mut bindings[at]) {
            Some(Binding::Dots(dots)) => Rc::make_mut(dots).extend(given),
            Some(absent) => *absent = Binding::Dots(Rc::new(given)),
            None => {}
        }
    }
}

/// The matched arguments of one call, handed out in the order of the Rust parameters.
pub struct Supplied<'a> {
    formals: &'a [Formal],
    taken: std::slice::Iter<'a, usize>,
    bindings: &'a mut [Binding],
}

impl Supplied<'_> {
    #[inline(never)]
    pub fn next<T: FromArg>(&mut self, r: &mut Interp) -> Res<T> {
        let Some(&at) = self.taken.next() else { bail!("this function is declared wrongly") };
        T::from_binding(r, std::mem::replace(&mut self.bindings[at], Binding::Missing), &self.formals[at])
    }
}

/// A builtin as one interpreter holds it.
pub(super) struct Entry {
    pub name: Symbol,
    pub builtin: &'static Builtin,
    /// False for the `name.default` alias of a generic.
    pub dispatches: bool,
    signature: OnceCell<Signature>,
}

pub(super) fn table(library: &Library) -> Vec<Option<Rc<Entry>>> {
    let mut table = Vec::new();
    let mut add = |name: &str, builtin, dispatches| {
        let name = Symbol::new(name);
        if table.len() <= name.id() {
            table.resize(name.id() + 1, None);
        }
        table[name.id()] = Some(Rc::new(Entry { name, builtin, dispatches, signature: OnceCell::new() }));
    };
    for builtin in library.topics().flat_map(|topic| topic.builtins) {
        let dispatches = builtin.dispatching != Dispatching::Never;
        add(builtin.name(), builtin, dispatches);
        if dispatches {
            add(&[builtin.name(), ".default"].concat(), builtin, false);
        }
    }
    table
}

impl Entry {
    pub fn signature(&self) -> &Signature {
        self.signature.get_or_init(|| self.builtin.signature().unwrap_or_default())
    }

    /// Whether neither it nor a method of it needs the code of its arguments.
    pub fn is_eager(&self) -> bool {
        !self.builtin.lazy && self.builtin.dispatching != Dispatching::Generic
    }

    pub fn run(&self, r: &mut Interp, args: Vec<Arg>) -> Res {
        let signature = self.signature();
        let mut bindings = Bindings::new();
        bind(&signature.names, args, &mut bindings)?;
        if self.builtin.gathers {
            signature.gather(&mut bindings);
        }
        for &at in &signature.untaken {
            if !matches!(bindings[at], Binding::Missing) {
                self.check_untaken(r, &signature.formals[at], &bindings[at])?;
            }
        }
        let bindings = &mut bindings[..];
        (self.builtin.body)(r, &mut Supplied { formals: &signature.formals, taken: signature.taken.iter(), bindings })
    }

    fn check_untaken(&self, r: &mut Interp, formal: &Formal, binding: &Binding) -> Res<()> {
        match binding {
            Binding::Dots(dots) => {
                for arg in dots.iter().filter(|arg| !matches!(arg.binding, Binding::Missing)) {
                    let label =
                        arg.name.map_or_else(|| arg.binding.expr().lines(40).swap_remove(0), |name| name.to_string());
                    let near = suggestion(&label, self.signature().names.iter().map(|name| name.as_str()));
                    let near = near.map(|near| format!("; {near}")).unwrap_or_default();
                    note(format!("{}() ignores the argument `{label}`{near}", self.builtin.name()));
                }
            }
            _ => {
                let given = r.force(binding)?;
                let same = |default: Value| {
                    identical(&default, &given) || default.len() > 1 && identical(&default.item(0), &given)
                };
                if !formal.default_value(r).is_ok_and(same) {
                    return Err(error!("the argument '{}' of {}() is not supported", formal.name, self.builtin.name()));
                }
            }
        }
        Ok(())
    }
}

impl Interp {
    /// The declaration behind a builtin's name.
    pub fn declaration(&self, name: Symbol) -> Option<&'static Builtin> {
        self.entry(name).map(|entry| entry.builtin)
    }
}

/// A result that is not printed at top level.
pub struct Invisible(pub Value);

/// The result of code that the builtin ran, which keeps the visibility that the code gave it.
pub struct Forwarded(pub Value);

/// What a builtin may return. `()` is an invisible `NULL`.
pub trait Outcome {
    fn finish(self, r: &mut Interp) -> Res;
}

impl<T: Into<Value>> Outcome for T {
    fn finish(self, r: &mut Interp) -> Res {
        r.visible = true;
        Ok(self.into())
    }
}

impl Outcome for Invisible {
    fn finish(self, r: &mut Interp) -> Res {
        r.visible = false;
        Ok(self.0)
    }
}

impl Outcome for Forwarded {
    fn finish(self, _: &mut Interp) -> Res {
        Ok(self.0)
    }
}

impl Outcome for () {
    fn finish(self, r: &mut Interp) -> Res {
        Invisible(Value::Null).finish(r)
    }
}

impl<T: Outcome> Outcome for Res<T> {
    fn finish(self, r: &mut Interp) -> Res {
        self?.finish(r)
    }
}
