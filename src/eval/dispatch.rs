//! S3 dispatch.

use super::Interp;
use super::builtin::{Dispatching, Entry};
use crate::syntax::{Expr, Symbol};
use crate::value::{Arg, Binding, Env, Kind, Res, Signal, Text, Value, texts};
use crate::{bail, error, sym};
use rustc_hash::FxHashMap;

/// How a method was reached, which is what `NextMethod` continues from.
#[derive(Clone)]
pub struct Dispatch {
    pub generic: Symbol,
    pub group: Option<Symbol>,
    /// The classes that have not been tried yet.
    pub remaining: Vec<Text>,
}

/// The symbols `generic.class`, so that dispatch does not build strings.
#[derive(Default)]
pub(super) struct MethodNames(FxHashMap<Symbol, FxHashMap<Text, Symbol>>);

impl MethodNames {
    fn get(&mut self, generic: Symbol, class: &str) -> Symbol {
        let known = self.0.entry(generic).or_default();
        match known.get(class) {
            Some(&name) => name,
            None => *known.entry(class.into()).or_insert(Symbol::new(&format!("{generic}.{class}"))),
        }
    }
}

fn implicit_classes(x: &Value) -> impl Iterator<Item = &'static str> {
    let shape: &[&str] = match x.rank() {
        0 => &[],
        2 => &["matrix", "array"],
        _ => &["array"],
    };
    let number = matches!(x.kind(), Kind::Integer | Kind::Double);
    shape.iter().copied().chain(number.then(|| x.type_name())).chain([if number { "numeric" } else { x.basic_class() }])
}

/// The classes that are tried for `x`, in order.
pub fn dispatch_classes(x: &Value) -> Vec<Text> {
    if x.is_object() { x.classes().to_vec() } else { texts(implicit_classes(x)) }
}

impl Interp {
    /// The function `generic.class`, if there is one.
    pub fn method(&mut self, generic: Symbol, class: &str, env: &Env) -> Res<Option<Value>> {
        let name = self.method_names.get(generic, class);
        self.find_function(name, env)
    }

    /// The first method of `generic`, or of its group, for any of `classes`.
    pub(super) fn first_method<'a>(
        &mut self,
        generic: Symbol,
        group: Option<Symbol>,
        mut classes: impl Iterator<Item = &'a str>,
        env: &Env,
    ) -> Res<Option<(Value, Dispatch)>> {
        while let Some(class) = classes.next() {
            for family in [Some(generic), group].into_iter().flatten() {
                if let Some(method) = self.method(family, class, env)? {
                    return Ok(Some((method, Dispatch { generic, group, remaining: texts(classes) })));
                }
            }
        }
        Ok(None)
    }

    /// The method that a generic builtin hands this call to.
    pub(super) fn builtin_method(&mut self, entry: &Entry, args: &[Arg], env: &Env) -> Res<Option<(Value, Dispatch)>> {
        let signature = entry.signature();
        let subject = signature.names.first().and_then(|&first| args.iter().find(|arg| arg.name == Some(first)));
        let unnamed = || args.iter().find(|arg| arg.name.is_none());
        let subject = subject.or_else(|| {
            if signature.names.first().is_some_and(|first| first.is_dots()) { args.first() } else { unnamed() }
        });
        let second = args.get(1).filter(|_| signature.group == Some(sym!("Ops")));
        for arg in
            subject.or(args.first()).into_iter().chain(second).filter(|arg| !matches!(arg.binding, Binding::Missing))
        {
            let x = self.force(&arg.binding)?;
            let found = match entry.builtin.dispatching {
                _ if x.is_object() => {
                    self.first_method(entry.name, signature.group, x.classes().iter().map(|class| &**class), env)?
                }
                Dispatching::Generic => self.first_method(entry.name, None, implicit_classes(&x), env)?,
                _ => None,
            };
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// Calls the first method among `classes`, or else the default.
    fn dispatch(&mut self, from: Dispatch, args: Vec<Arg>, call: &Expr, caller: &Env, env: &Env) -> Res<Option<Value>> {
        let classes = from.remaining.iter().map(|class| &**class).chain(["default"]);
        match self.first_method(from.generic, from.group, classes, env)? {
            Some((method, dispatch)) => self.invoke(&method, args, call, caller, Some(dispatch)).map(Some),
            None => Ok(None),
        }
    }

    /// R's `UseMethod`, for the closure whose variables are `frame`. It returns from that closure.
    pub fn use_method(&mut self, generic: Symbol, object: Option<Value>, frame: &Env) -> Res {
        let Some(activation) = self.activation_of(frame) else { bail!("UseMethod called from outside a function") };
        let (call, caller) = (activation.call.clone(), activation.caller.clone());
        let args = activation.extras.as_ref().map(|extras| extras.args.clone()).unwrap_or_default();
        let object = match (object, self.parameters(&activation.function).first()) {
            (Some(object), _) => object,
            (None, Some(first)) if first.is_dots() => self.dots_element(0, frame)?,
            (None, Some(&first)) if !self.is_missing(first, frame, false) => self.get(first, frame)?,
            (None, _) => Value::Null,
        };
        let remaining = dispatch_classes(&object);
        let scope = if self.has_own_method(generic, &remaining, &caller)? { &caller } else { frame };
        let from = Dispatch { generic, group: None, remaining: remaining.clone() };
        match self.dispatch(from, args, &call, &caller, scope)? {
            Some(value) => Err(Signal::Return { frame: frame.clone(), value }.into()),
            None => Err(no_method(generic.as_str(), &remaining)),
        }
    }

    fn has_own_method(&mut self, generic: Symbol, classes: &[Text], env: &Env) -> Res<bool> {
        Ok(self.first_method(generic, None, classes.iter().map(|class| &**class), env)?.is_some())
    }

    /// R's `NextMethod`, for the closure whose variables are `frame`; `extra` arguments are added or replace others.
    pub fn next_method(&mut self, frame: &Env, extra: Vec<Arg>) -> Res {
        let Some(activation) = self.activation_of(frame) else {
            bail!("NextMethod called from outside a method dispatch")
        };
        let (call, caller) = (activation.call.clone(), activation.caller.clone());
        let extras = activation.extras.as_ref();
        let mut args = extras.map(|extras| extras.args.clone()).unwrap_or_default();
        let from = match extras.and_then(|extras| extras.dispatch.clone()) {
            Some(dispatch) => dispatch,
            None => self.dispatch_from_name(&call, &args)?,
        };
        args.retain(|arg| arg.name.is_none() || !extra.iter().any(|other| other.name == arg.name));
        args.extend(extra);
        let generic = from.generic;
        self.dispatch(from, args, &call, &caller, frame)?
            .ok_or_else(|| error!("no more methods for NextMethod({generic})"))
    }

    /// Where dispatch stands for a method that was called directly, by its name.
    fn dispatch_from_name(&mut self, call: &Expr, args: &[Arg]) -> Res<Dispatch> {
        let name = call.as_call().and_then(|call| call.name()).unwrap_or_default();
        let classes =
            dispatch_classes(&args.first().map(|arg| self.force(&arg.binding)).transpose()?.unwrap_or_default());
        let own =
            classes.iter().enumerate().find_map(|(at, class)| Some((name.strip_suffix(&format!(".{class}"))?, at + 1)));
        let Some((generic, tried)) = own.or_else(|| Some((name.split_once('.')?.0, 0))) else {
            bail!("generic function not specified");
        };
        Ok(Dispatch { generic: Symbol::new(generic), group: None, remaining: classes[tried..].to_vec() })
    }

    /// The generic that the running method was reached through: R's `.Generic`.
    pub fn generic(&self) -> Option<Symbol> {
        Some(self.activations().last()?.extras.as_ref()?.dispatch.as_ref()?.generic)
    }
}

/// R's error for a generic that has no method for these classes.
pub fn no_method(generic: &str, classes: &[Text]) -> crate::value::Error {
    let shown = match classes {
        [one] => one.to_string(),
        _ => format!("c('{}')", classes.join("', '")),
    };
    error!("no applicable method for '{generic}' applied to an object of class \"{shown}\"")
}
