//! Calling functions, and the stack of calls in progress.

use super::arguments::{Bindings, bind, standardize, written};
use super::builtin::Entry;
use super::dispatch::Dispatch;
use super::lower::TOO_DEEP;
use super::{Interp, scalar};
use crate::syntax::{Argument, Expr, RED_ZONE, Symbol, descend};
use crate::value::code::{Arguments, Code, Op};
use crate::value::environment::{Origin, Slots};
use crate::value::{Arg, Binding, Closure, Env, Error, Promise, Res, Signal, Value};
use crate::{bail, error};
use std::rc::Rc;

/// The most calls in progress at once; R's `options(expressions)` is the same.
pub const MAX_CALLS: usize = 5000;

/// A call in progress.
pub struct Activation {
    pub call: Expr,
    pub function: Value,
    /// The environment that the call was made from.
    pub caller: Env,
    /// A closure's own variables; a builtin has none.
    pub frame: Option<Env>,
    pub extras: Option<Box<Extras>>,
}

/// What only some calls need.
#[derive(Default)]
pub struct Extras {
    pub dispatch: Option<Dispatch>,
    /// The arguments as they were supplied, for methods to be called with.
    pub args: Vec<Arg>,
    pub on_exit: Vec<Expr>,
}

/// Arguments for [`Interp::call`] and [`Interp::apply`]: `args![x, "sep" => ""]`.
#[macro_export]
macro_rules! args {
    (@one $value:expr) => { $crate::value::Arg::new($value) };
    (@one $name:expr => $value:expr) => { $crate::value::Arg::named($name, $value) };
    ($($first:expr $(=> $second:expr)?),* $(,)?) => { vec![$($crate::args!(@one $first $(=> $second)?)),*] };
}

#[inline(always)]
fn deferred(code: &Rc<Code>, env: &Env) -> Binding {
    match (&code.op, &code.expr) {
        (Op::Constant(_), Expr::Call(_)) => Binding::Promise(Promise::pending(code.clone(), env.clone())),
        (Op::Constant(value), _) => Binding::Value(value.clone()),
        (Op::Missing, _) => Binding::Missing,
        _ => Binding::Promise(Promise::pending(code.clone(), env.clone())),
    }
}

/// The frame of a call whose arguments are all plain numbers that the function reads at once. They need no promises,
/// since nothing can happen between the call and their evaluation.
#[inline(always)]
fn numeric_frame(closure: &Closure, arguments: &Arguments, call: &Expr, env: &Env) -> Option<Env> {
    let (lambda, count) = (&*closure.lambda, arguments.list.len());
    let all_read = count == lambda.parameters.len() && lambda.strict.trailing_ones() as usize == count;
    if !all_read || !arguments.positional || lambda.keeps_arguments {
        return None;
    }
    let mut slots = Slots::with_capacity(lambda.slots);
    for ((operand, &name), at) in arguments.list.iter().zip(&lambda.parameters).zip(0..) {
        let number = scalar::attempt(&operand.code, env)?;
        slots.push_parameter(name, Origin::Argument(at), || Binding::Value(number.value()));
    }
    slots.set_call(call);
    Some(Env::with_slots(slots, Some(closure.env.clone())))
}

#[inline(always)]
fn stack_position() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}

impl Interp {
    /// Calls a function of the library by name, whatever a script has bound to that name.
    pub fn call(&mut self, name: &str, args: Vec<Arg>) -> Res {
        let call = self.current_call().unwrap_or_else(|| Expr::call(name, [Expr::name("x")]));
        self.apply_at(&Value::Builtin(Symbol::new(name)), args, &call, &self.env())
    }

    /// Calls a function value on a builtin's behalf.
    pub fn apply(&mut self, function: &Value, args: Vec<Arg>) -> Res {
        self.apply_at(function, args, &self.applied_call.clone(), &self.env())
    }

    /// The same for one argument, as `sapply` does a great many times.
    pub fn apply_to(&mut self, function: &Value, arg: Arg) -> Res {
        match function {
            Value::Closure(closure) if closure.lambda.leading > 0 && !closure.lambda.keeps_arguments => {
                self.enter(closure.clone(), std::iter::once(arg.binding), &self.applied_call.clone(), &self.env(), None)
            }
            _ => self.apply(function, vec![arg]),
        }
    }

    /// Calls a function as if `call` had been evaluated in `env`.
    pub fn apply_at(&mut self, function: &Value, args: Vec<Arg>, call: &Expr, env: &Env) -> Res {
        self.invoke(function, args, call, env, None)
    }

    pub(super) fn invoke(
        &mut self,
        function: &Value,
        args: Vec<Arg>,
        call: &Expr,
        env: &Env,
        dispatch: Option<Dispatch>,
    ) -> Res {
        match function {
            Value::Closure(closure)
                if args.len() <= closure.lambda.leading
                    && args.iter().all(|arg| arg.name.is_none())
                    && !closure.lambda.keeps_arguments
                    && dispatch.is_none() =>
            {
                self.enter(closure.clone(), args.into_iter().map(|arg| arg.binding), call, env, None)
            }
            Value::Closure(closure) => {
                let remembers = closure.lambda.keeps_arguments || dispatch.is_some();
                let extras = remembers.then(|| Box::new(Extras { dispatch, args: args.clone(), on_exit: Vec::new() }));
                let mut bindings = Bindings::new();
                bind(&closure.lambda.parameters, args, &mut bindings)
                    .map_err(|error| error.blame(Some(call.clone())))?;
                self.enter(closure.clone(), bindings.into_iter(), call, env, extras)
            }
            Value::Builtin(name) => match self.entry(*name).cloned() {
                Some(entry) => self.call_builtin(&entry, args, call, env, dispatch),
                None => bail!("could not find function \"{name}\""),
            },
            _ => bail!("attempt to apply non-function"),
        }
    }

    pub(super) fn run_call(&mut self, code: &Code, callee: &Code, arguments: &Arguments, env: &Env) -> Res {
        let function = match &callee.op {
            Op::Variable(variable) => {
                self.function(variable, env).map_err(|error| code.fault(error.at(callee.span)))?
            }
            _ => self.run(callee, env)?,
        };
        let result = match function {
            Value::Closure(closure) if let Some(frame) = numeric_frame(&closure, arguments, &code.expr, env) => {
                self.run_closure(closure, frame, &code.expr, env, None)
            }
            Value::Closure(closure)
                if arguments.positional
                    && arguments.list.len() <= closure.lambda.leading
                    && !closure.lambda.keeps_arguments =>
            {
                self.enter(
                    closure,
                    arguments.list.iter().map(|operand| deferred(&operand.code, env)),
                    &code.expr,
                    env,
                    None,
                )
            }
            Value::Builtin(name) if let Some(entry) = self.entry(name).filter(|entry| entry.is_eager()).cloned() => {
                self.evaluated(arguments, env, false)
                    .and_then(|args| self.call_builtin(&entry, args, &code.expr, env, None))
            }
            function => {
                self.promised(arguments, env).and_then(|args| self.invoke(&function, args, &code.expr, env, None))
            }
        };
        result.map_err(|error| error.at(code.span))
    }

    /// The arguments as promises, with `...` spliced in.
    pub(super) fn promised(&mut self, arguments: &Arguments, env: &Env) -> Res<Vec<Arg>> {
        let mut args = Vec::with_capacity(arguments.list.len());
        for operand in &arguments.list {
            match operand.code.op {
                Op::Dots => args.extend_from_slice(&self.dots(env)?),
                _ => args.push(Arg { name: operand.name, binding: deferred(&operand.code, env) }),
            }
        }
        Ok(args)
    }

    /// The arguments as values. Among `subscripts`, a parameter that is itself missing is an empty argument.
    pub(super) fn evaluated(&mut self, arguments: &Arguments, env: &Env, subscripts: bool) -> Res<Vec<Arg>> {
        let mut args = Vec::with_capacity(arguments.list.len());
        for operand in &arguments.list {
            let binding = match &operand.code.op {
                Op::Dots => {
                    args.extend_from_slice(&self.dots(env)?);
                    continue;
                }
                Op::Missing => Binding::Missing,
                Op::Variable(variable) if subscripts && self.is_missing(variable.name, env, false) => Binding::Missing,
                _ => Binding::Value(self.run(&operand.code, env)?),
            };
            args.push(Arg { name: operand.name, binding });
        }
        Ok(args)
    }

    /// Runs a step that may recurse without limit, making sure of stack space for the deepest code.
    #[inline(always)]
    pub(super) fn nested<T>(&mut self, step: impl FnOnce(&mut Interp) -> T) -> T {
        if self.roomy.contains(&stack_position()) { step(self) } else { self.on_fresh_stack(step) }
    }

    #[cold]
    #[inline(never)]
    fn on_fresh_stack<T>(&mut self, step: impl FnOnce(&mut Interp) -> T) -> T {
        descend(|| {
            let (here, room) = (stack_position(), stacker::remaining_stack().unwrap_or(0).saturating_sub(RED_ZONE));
            let outer = std::mem::replace(&mut self.roomy, here.saturating_sub(room)..here);
            let result = step(self);
            self.roomy = outer;
            result
        })
    }

    #[inline(always)]
    fn push(&mut self, activation: impl FnOnce() -> Activation) -> Res<()> {
        if self.stack.len() >= MAX_CALLS {
            return Err(Error::new(TOO_DEEP)
                .blame(None)
                .hint("does the function have a case in which it stops calling itself?"));
        }
        self.check_interrupt()?;
        self.stack.extend(std::iter::once_with(activation));
        Ok(())
    }

    /// Runs a closure whose leading parameters have these bindings.
    #[inline(always)]
    fn enter(
        &mut self,
        closure: Rc<Closure>,
        mut bindings: impl Iterator<Item = Binding>,
        call: &Expr,
        caller: &Env,
        extras: Option<Box<Extras>>,
    ) -> Res {
        let mut slots = Slots::with_capacity(closure.lambda.slots);
        let mut complete = true;
        for &name in &closure.lambda.parameters {
            let binding = bindings.next().unwrap_or(Binding::Missing);
            complete &= !matches!(binding, Binding::Missing);
            slots.push_parameter(name, Origin::Given, || binding);
        }
        let frame = Env::with_slots(slots, Some(closure.env.clone()));
        if !complete {
            fill_defaults(&closure, &frame);
        }
        self.run_closure(closure, frame, call, caller, extras)
    }

    #[inline(always)]
    fn run_closure(
        &mut self,
        closure: Rc<Closure>,
        frame: Env,
        call: &Expr,
        caller: &Env,
        extras: Option<Box<Extras>>,
    ) -> Res {
        let lambda = &closure.lambda;
        if let Some(dispatch) =
            extras.as_ref().and_then(|extras| extras.dispatch.as_ref()).filter(|found| found.group.is_some())
        {
            frame.set(".Generic", dispatch.generic.as_str());
        }
        self.push(|| Activation {
            call: call.clone(),
            function: Value::Closure(closure.clone()),
            caller: caller.clone(),
            frame: Some(frame.clone()),
            extras,
        })?;
        let mut result = self.nested(|r| r.run_body(&lambda.body, &frame));
        if result.is_err() || self.stack.last().is_some_and(|activation| activation.extras.is_some()) {
            result = self.leave(result, &frame, call);
        }
        self.stack.truncate(self.stack.len() - 1);
        self.release(&frame);
        result
    }

    /// Hands a frame that is no longer running to the cycle collector, if anything still refers to it.
    #[inline]
    pub fn release(&mut self, frame: &Env) {
        if frame.is_shared() {
            self.cycles.suspect(frame, &self.global);
        }
    }

    /// Catches `return`, and runs what `on.exit` registered.
    #[inline(never)]
    fn leave(&mut self, result: Res, frame: &Env, call: &Expr) -> Res {
        let caught = |result: Res| match result.map_err(|error| *error.0) {
            Ok(value) => Ok(value),
            Err(Signal::Return { frame: target, value }) if target == *frame => Ok(value),
            Err(signal) => Err(Error::from(signal).blame(Some(call.clone()))),
        };
        let mut result = caught(result);
        let extras = self.stack.last_mut().and_then(|activation| activation.extras.as_mut());
        let visible = self.visible;
        for expr in extras.map(|extras| std::mem::take(&mut extras.on_exit)).unwrap_or_default() {
            if let Err(error) = self.eval(&expr, frame) {
                result = caught(Err(error));
            }
        }
        self.visible = visible;
        result
    }

    fn call_builtin(
        &mut self,
        entry: &Entry,
        args: Vec<Arg>,
        call: &Expr,
        env: &Env,
        dispatch: Option<Dispatch>,
    ) -> Res {
        let is_plain = |arg: &Arg| matches!(&arg.binding, Binding::Value(value) if !value.is_object());
        if entry.dispatches
            && !(entry.is_eager()
                && args.iter().take(2).all(|arg| arg.name.is_none() && is_plain(arg))
                && args.len() <= 2)
            && let Some((method, dispatch)) = self.builtin_method(entry, &args, env)?
        {
            return self.invoke(&method, args, call, env, Some(dispatch));
        }
        let extras = dispatch
            .map(|dispatch| Box::new(Extras { dispatch: Some(dispatch), args: args.clone(), on_exit: Vec::new() }));
        self.push(|| Activation {
            call: call.clone(),
            function: Value::Builtin(entry.name),
            caller: env.clone(),
            frame: None,
            extras,
        })?;
        let result = self.nested(|r| r.interruptible(|r| entry.run(r, args)));
        let visible = self.visible;
        let result = self.signal_remarks(call).and(result);
        self.visible = visible;
        self.stack.pop();
        result.map_err(|error| error.blame(Some(call.clone())))
    }

    /// The calls in progress, outermost first.
    pub fn activations(&self) -> &[Activation] {
        &self.stack
    }

    /// The environment from which the running builtin was called.
    pub fn env(&self) -> Env {
        self.stack.last().map_or(&self.global, |activation| &activation.caller).clone()
    }

    /// The call of the running builtin, as it was written.
    pub fn current_call(&self) -> Option<Expr> {
        self.stack.last().map(|activation| activation.call.clone())
    }

    /// The call of the running builtin with its arguments named in full, as fitted models record it.
    pub fn matched_call(&self) -> Res<Expr> {
        self.match_call(self.stack.last().ok_or_else(|| error!("match.call() was called from outside a function"))?)
    }

    pub fn match_call(&self, activation: &Activation) -> Res<Expr> {
        let Some(call) = activation.call.as_call() else { return Ok(activation.call.clone()) };
        let mut args: Vec<Argument> = Vec::new();
        for arg in &call.args {
            match arg.value.symbol() {
                Some(name) if name.is_dots() => {
                    args.extend(self.dots(&activation.caller).unwrap_or_default().iter().map(written))
                }
                _ => args.push(arg.clone()),
            }
        }
        standardize(&call.function, &self.parameters(&activation.function), &args)
    }

    /// The names of a function's parameters.
    pub fn parameters(&self, function: &Value) -> Vec<Symbol> {
        match function {
            Value::Closure(closure) => closure.lambda.parameters.clone(),
            Value::Builtin(name) => self.entry(*name).map(|entry| entry.signature().names.clone()).unwrap_or_default(),
            _ => Vec::new(),
        }
    }

    /// The call of the closure whose variables are `frame`.
    pub fn activation_of(&self, frame: &Env) -> Option<&Activation> {
        self.stack.iter().rev().find(|activation| activation.frame.as_ref() == Some(frame))
    }

    pub fn extras_of(&mut self, frame: &Env) -> Option<&mut Extras> {
        let activation = self.stack.iter_mut().rev().find(|activation| activation.frame.as_ref() == Some(frame))?;
        Some(activation.extras.get_or_insert_default())
    }
}

#[inline(never)]
fn fill_defaults(closure: &Closure, frame: &Env) {
    for (slot, default) in frame.slots_mut().entries.iter_mut().zip(&closure.lambda.defaults) {
        match (&slot.binding, default) {
            (Binding::Missing, Some(default)) => {
                (slot.binding, slot.origin) = (deferred(default, frame), Origin::Default)
            }
            (Binding::Missing, None) if slot.name.is_dots() => slot.binding = Binding::Dots(Rc::default()),
            _ => {}
        }
    }
}
