//! Finding variables and forcing promises.

use super::Interp;
use crate::syntax::Symbol;
use crate::value::code::{Op, Variable};
use crate::value::environment::Origin;
use crate::value::{Arg, Binding, Env, Error, Promise, Res, Value};
use crate::{bail, error, sym};
use std::rc::Rc;

pub(super) fn missing_argument(name: Symbol) -> Error {
    error!("argument \"{name}\" is missing, with no default")
}

impl Interp {
    #[inline(always)]
    pub(super) fn variable(&mut self, variable: &Variable, env: &Env) -> Res {
        {
            let slots = env.slots();
            if let Some(value) =
                slots.find(variable.name, &variable.hint).and_then(|at| slots.entries[at].binding.settled())
            {
                return Ok(value.clone());
            }
        }
        self.distant_variable(variable, env)
    }

    fn distant_variable(&mut self, variable: &Variable, env: &Env) -> Res {
        match self.search(variable, env, false)? {
            Some(value) => Ok(value),
            None => self.unknown(variable.name, false, env),
        }
    }

    #[inline]
    pub(super) fn function(&mut self, variable: &Variable, env: &Env) -> Res {
        let known = super::scalar::peek(variable, env, |binding| match binding {
            Some(binding) => binding.settled().filter(|value| value.is_function()).cloned(),
            None => self.entry(variable.name).map(|_| Value::Builtin(variable.name)),
        });
        if let Some(function) = known {
            return Ok(function);
        }
        match self.search(variable, env, true)? {
            Some(function) => Ok(function),
            None => self.unknown(variable.name, true, env),
        }
    }

    #[cold]
    fn unknown(&mut self, name: Symbol, function: bool, env: &Env) -> Res {
        if let Some(generic) = (self.library.generic_for)(name.as_str()) {
            return Ok(Value::Builtin(Symbol::new(generic)));
        }
        let error =
            if function { error!("could not find function \"{name}\"") } else { error!("object '{name}' not found") };
        Err((self.library.explain_unknown)(self, name, function, env).into_iter().fold(error, Error::hint))
    }

    fn search(&mut self, variable: &Variable, env: &Env, function: bool) -> Res<Option<Value>> {
        let mut env = env.clone();
        loop {
            let binding = {
                let slots = env.slots();
                slots.find(variable.name, &variable.hint).map(|at| slots.entries[at].binding.clone())
            };
            let value = match binding {
                None => None,
                Some(Binding::Value(value)) => Some(value),
                Some(Binding::Promise(promise)) => Some(self.force_promise(&promise)?),
                Some(_) => return Err(missing_argument(variable.name)),
            };
            if value.as_ref().is_some_and(|value| !function || value.is_function()) {
                return Ok(value);
            }
            match env.parent() {
                Some(parent) => env = parent,
                None if env == self.base => return Ok(self.in_library(variable.name, function)),
                None => return Ok(None),
            }
        }
    }

    #[inline]
    fn in_library(&mut self, name: Symbol, function: bool) -> Option<Value> {
        if self.entry(name).is_some() {
            return Some(Value::Builtin(name));
        }
        let constant = if function { None } else { (self.library.constant)(name.as_str()) };
        constant.inspect(|value| self.base.set(name, value))
    }

    /// The value of `name` as seen from `env`, if it has one.
    pub fn find(&mut self, name: Symbol, env: &Env) -> Res<Option<Value>> {
        self.search(&Variable::new(name), env, false)
    }

    pub fn find_function(&mut self, name: Symbol, env: &Env) -> Res<Option<Value>> {
        self.search(&Variable::new(name), env, true)
    }

    /// Like [`Interp::find`], with R's error if there is no such variable.
    pub fn get(&mut self, name: Symbol, env: &Env) -> Res {
        self.variable(&Variable::new(name), env)
    }

    /// The value of `name` in `env` itself.
    pub fn find_local(&mut self, name: Symbol, env: &Env) -> Res<Option<Value>> {
        env.slot(name).map(|_| self.get(name, env)).transpose()
    }

    /// The environment that `<<-` assigns in.
    pub(super) fn outer_holder(&self, name: Symbol, env: &Env) -> Env {
        env.chain().skip(1).find(|outer| outer.has(name) && *outer != self.base).unwrap_or_else(|| self.global.clone())
    }

    pub fn force(&mut self, binding: &Binding) -> Res {
        match binding {
            Binding::Value(value) => Ok(value.clone()),
            Binding::Promise(promise) => self.force_promise(promise),
            Binding::Missing => bail!("argument is missing, with no default"),
            Binding::Dots(_) => bail!("'...' used in an incorrect context"),
        }
    }

    fn force_promise(&mut self, promise: &Promise) -> Res {
        if let Some(value) = promise.value.get() {
            return Ok(value.clone());
        }
        let Some(env) = promise.env.take() else {
            bail!("promise already under evaluation: recursive default argument reference or earlier problems?");
        };
        match self.nested(|r| r.run(&promise.code, &env)) {
            Ok(value) => Ok(promise.value.get_or_init(|| value).clone()),
            Err(error) => {
                promise.env.replace(Some(env));
                Err(error)
            }
        }
    }

    /// The arguments that `...` stands for in `env`.
    pub fn dots(&self, env: &Env) -> Res<Rc<Vec<Arg>>> {
        match env.chain().find_map(|env| env.slot(sym!("..."))).map(|slot| slot.binding) {
            Some(Binding::Dots(dots)) => Ok(dots),
            _ => bail!("'...' used in an incorrect context"),
        }
    }

    pub fn dots_element(&mut self, position: usize, env: &Env) -> Res {
        match self.dots(env)?.get(position) {
            Some(arg) => self.force(&arg.binding),
            None => bail!("the ... list contains fewer than {} elements", position + 1),
        }
    }

    /// R's `missing(name)`; with `or_defaulted` false, only if there is no default to fall back on either.
    pub fn is_missing(&self, name: Symbol, env: &Env, or_defaulted: bool) -> bool {
        let Some(slot) = env.slot(name) else { return false };
        match &slot.binding {
            _ if slot.origin == Origin::Default => or_defaulted,
            Binding::Missing => true,
            Binding::Dots(dots) => dots.is_empty(),
            Binding::Promise(promise) => match (&promise.code.op, &*promise.env.borrow()) {
                (Op::Variable(passed), Some(caller)) if caller != env => self.is_missing(passed.name, caller, false),
                _ => false,
            },
            Binding::Value(_) => false,
        }
    }
}
