//! Assignments to a part of a variable, such as `d$x[i] <- v` and `names(x)[2] <- "b"`.
//!
//! When no script code can run meanwhile, the value is lifted out of its variable, so that it is unshared and is
//! changed in place.

use super::Interp;
use super::indexing::{Key, variable_name};
use super::lower::index_methods;
use crate::interrupt;
use crate::syntax::Symbol;
use crate::value::code::{Code, Step, Variable};
use crate::value::subscript::single_position;
use crate::value::{Arg, Binding, Element, Env, Res, Value, Vector, assign};
use std::cell::Cell;
use std::rc::Rc;

/// Writes one element of an unshared vector, or appends one. Says whether it could.
#[inline(always)]
fn poke<T: Element>(vector: &mut Rc<Vector<T>>, at: usize, item: T) -> bool {
    let Some(vector) = Rc::get_mut(vector) else { return false };
    if at == vector.data.len() && vector.attributes.is_empty() {
        vector.data.push(item);
        return true;
    }
    let plain = vector.attributes.get("class").is_none();
    vector.data.get_mut(at).filter(|_| plain).map(|slot| *slot = item).is_some()
}

/// Swaps the value of a variable of `env` itself for `NULL`.
fn lift(env: &Env, name: Symbol, hint: &Cell<u32>) -> Option<Value> {
    let mut slots = env.slots_mut();
    let at = slots.find(name, hint)?;
    match &mut slots.entries[at].binding {
        Binding::Value(value) => Some(std::mem::take(value)),
        _ => None,
    }
}

/// The existing list element that `key` names, if the assignment that `rest` makes in it needs no further check.
fn open_element(list: &Value, key: &Key, rest: &[Key], value: &Value) -> Option<usize> {
    let at = match key {
        Key::Dollar(name) => list.names()?.iter().position(|own| own == name.as_str())?,
        Key::Element(args) if args.len() == 1 => {
            single_position(args[0].binding.settled()?, list.len(), list.names()).ok()??
        }
        _ => return None,
    };
    let element = list.elements().get(at)?;
    // A column must keep its length.
    let within = |args: &[Arg]| match args {
        [only] => only.binding.settled().is_some_and(|row| {
            row.len() == 1
                && row.is_numeric()
                && row.number().is_some_and(|row| row <= element.len() as f64)
                && !value.is_null()
        }),
        _ => false,
    };
    (!list.is_frame() || matches!(rest, [Key::Subset(args) | Key::Element(args)] if within(args))).then_some(at)
}

impl Interp {
    #[inline(always)]
    pub(super) fn replace(
        &mut self,
        code: &Code,
        variable: &Variable,
        outer: bool,
        path: &[Step],
        value: &Value,
        env: &Env,
    ) -> Res<()> {
        let ([step], false) = (path, outer) else { return self.replace_along(code, variable, outer, path, value, env) };
        let Some(plain) = self.plain_subscripts(step, env)? else {
            return self.replace_along(code, variable, outer, path, value, env);
        };
        {
            let mut slots = env.slots_mut();
            if let Some(slot) = slots.find(variable.name, &variable.hint)
                && let Binding::Value(x) = &mut slots.entries[slot].binding
                && let Some(at) = plain.offset(x)
                && match (x, value) {
                    (Value::Doubles(x), Value::Double(item)) => poke(x, at, *item),
                    (Value::Integers(x), Value::Integer(item)) | (Value::Logicals(x), Value::Logical(item)) => {
                        poke(x, at, *item)
                    }
                    _ => false,
                }
            {
                return Ok(());
            }
        }
        self.replace_by_keys(code, variable, env, &[plain.key(step)], value, env)
    }

    #[inline(never)]
    fn replace_along(
        &mut self,
        code: &Code,
        variable: &Variable,
        outer: bool,
        path: &[Step],
        value: &Value,
        env: &Env,
    ) -> Res<()> {
        let keys = path.iter().map(|step| self.key(step, env)).collect::<Res<Vec<Key>>>()?;
        let holder = if outer { self.outer_holder(variable.name, env) } else { env.clone() };
        self.replace_by_keys(code, variable, &holder, &keys, value, env)
    }

    #[inline(never)]
    fn replace_by_keys(
        &mut self,
        code: &Code,
        variable: &Variable,
        holder: &Env,
        keys: &[Key],
        value: &Value,
        env: &Env,
    ) -> Res<()> {
        let outcome = self.put_in_variable(variable, holder, keys, value.clone(), code, env);
        self.conclude(outcome, code)
    }

    fn put_in_variable(
        &mut self,
        variable: &Variable,
        holder: &Env,
        keys: &[Key],
        value: Value,
        code: &Code,
        env: &Env,
    ) -> Res<()> {
        let settled = |args: &[Arg]| args.iter().all(|arg| !matches!(arg.binding, Binding::Promise(_)));
        let native = |key: &Key| match key {
            Key::Subset(args) | Key::Element(args) => settled(args),
            Key::Dollar(_) => true,
            Key::Function(..) => false,
        };
        let liftable = !index_methods().is_rebound() && keys.iter().all(native);
        let lifted = if liftable { lift(holder, variable.name, &variable.hint) } else { None };
        let must_restore = lifted.is_some();
        let mut x = lifted.map_or_else(|| self.variable(variable, holder), Ok)?;
        let put = || self.put(&mut x, keys, value, code, env);
        // A lifted value would be lost if the work were abandoned.
        let outcome = if must_restore { interrupt::allowing(false, put) } else { put() };
        if outcome.is_ok() || must_restore {
            holder.bind(variable.name, &variable.hint, Binding::Value(x));
        }
        outcome
    }

    fn put(&mut self, x: &mut Value, keys: &[Key], value: Value, code: &Code, env: &Env) -> Res<()> {
        let Some((key, rest)) = keys.split_first() else { return Ok(()) };
        if rest.is_empty() {
            return self.set_part(x, key, value, code, env);
        }
        if !(x.is_object() && index_methods().is_rebound()) {
            if let (Some(inner), Key::Dollar(name)) = (x.as_env(), key)
                && inner.has(*name)
            {
                return self.put_in_variable(&Variable::new(*name), inner, rest, value, code, env);
            }
            if let (Some(at), Value::List(list)) = (open_element(x, key, rest, &value), &mut *x) {
                return self.put(&mut Rc::make_mut(list).data[at], rest, value, code, env);
            }
        }
        let mut part = self.part(x, key, code, env)?;
        self.put(&mut part, rest, value, code, env)?;
        self.set_part(x, key, part, code, env)
    }

    fn set_part(&mut self, x: &mut Value, key: &Key, value: Value, code: &Code, env: &Env) -> Res<()> {
        let setter = || Symbol::new(&format!("{}<-", key.function()));
        let (function, dispatch) = match key {
            Key::Function(..) => (self.function(&Variable::new(setter()), env)?, None),
            _ if x.is_object()
                && index_methods().is_rebound()
                && let Some((method, dispatch)) =
                    self.first_method(setter(), None, x.classes().iter().map(|class| &**class), env)? =>
            {
                (method, Some(dispatch))
            }
            Key::Subset(args) => return self.assign_subset(x, args, value),
            Key::Element(args) => return self.assign_element(x, args, value),
            Key::Dollar(name) => return Interp::assign_dollar(x, *name, value),
        };
        let mut args = self.key_arguments(x, key, env)?;
        args.push(Arg::named("value", value));
        *x = self.invoke(&function, args, &code.expr, env, dispatch)?;
        Ok(())
    }

    /// `x[...] <- value` without dispatch.
    pub fn assign_subset(&mut self, x: &mut Value, args: &[Arg], value: Value) -> Res<()> {
        assign::assign_subset(x, &self.subscripts(args)?.list, value)
    }

    /// `x[[...]] <- value` without dispatch.
    pub fn assign_element(&mut self, x: &mut Value, args: &[Arg], value: Value) -> Res<()> {
        let subscripts = self.subscripts(args)?;
        match x.as_env() {
            Some(_) => Interp::assign_dollar(x, variable_name(&subscripts)?, value),
            None => assign::assign_element(x, &subscripts.list, value),
        }
    }

    /// `x$name <- value` without dispatch.
    pub fn assign_dollar(x: &mut Value, name: Symbol, value: Value) -> Res<()> {
        let Some(env) = x.as_env() else { return assign::assign_dollar(x, name.as_str(), value) };
        env.set(name, value);
        Ok(())
    }
}
