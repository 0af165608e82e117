//! Running code: variables, calls, dispatch and conditions.

pub mod arguments;
pub mod builtin;
pub mod call;
pub mod conditions;
pub mod dispatch;
pub mod indexing;
mod lookup;
pub mod lower;
mod numeric_loop;
mod operators;
pub mod output;
pub mod parameter;
mod replace;
mod run;
mod scalar;

pub use builtin::{Forwarded, Invisible, Library, Topic};
pub use output::Console;
pub use parameter::{Callable, Dots, FromArg, Labelled, Lazy, LazyDots, Numbers};

use crate::interrupt;
use crate::syntax::{Expr, SourceMap, Span, Symbol};
use crate::value::cycles::Collector;
use crate::value::{Env, Res, Signal, Text, Value};
use rustc_hash::FxHashMap;
use std::any::{Any, TypeId};
use std::rc::Rc;

/// One running workspace.
pub struct Interp {
    pub global: Env,
    /// The last environment of every chain. Its functions are in `builtins`, and its constants are made on first use.
    pub base: Env,
    /// Whether the last value should be printed at top level.
    pub visible: bool,
    pub sources: SourceMap,
    pub options: FxHashMap<Text, Value>,
    pub output: output::Output,
    pub conditions: conditions::Conditions,
    pub library: &'static Library,
    /// By symbol number.
    builtins: Vec<Option<Rc<builtin::Entry>>>,
    stack: Vec<call::Activation>,
    /// Addresses on the machine's stack that are known to have room below them.
    roomy: std::ops::Range<usize>,
    method_names: dispatch::MethodNames,
    /// The call shown for a function that a builtin applies.
    applied_call: Expr,
    cycles: Collector,
    states: FxHashMap<TypeId, Box<dyn Any>>,
}

impl Interp {
    pub fn new(library: &'static Library, console: Box<dyn Console>) -> Interp {
        crate::value::Style::DEFAULT.install();
        let base = Env::new(None);
        let element = parameter::element_code();
        Interp {
            global: Env::new(Some(&base)),
            base,
            visible: true,
            sources: SourceMap::default(),
            options: FxHashMap::default(),
            output: output::Output::new(console),
            conditions: conditions::Conditions::default(),
            library,
            builtins: builtin::table(library),
            stack: Vec::new(),
            roomy: 0..0,
            method_names: dispatch::MethodNames::default(),
            applied_call: Expr::call("FUN", [element, Expr::name("...")]),
            cycles: Collector::default(),
            states: FxHashMap::default(),
        }
    }

    /// Evaluates a tree. To evaluate one many times, [`lower::lower`] it once and [`Interp::run`] that.
    pub fn eval(&mut self, expr: &Expr, env: &Env) -> Res {
        self.eval_at(expr, Span::NONE, env)
    }

    pub fn eval_at(&mut self, expr: &Expr, span: Span, env: &Env) -> Res {
        self.run(&lower::lower(expr, span), env)
    }

    /// The state that a part of the library keeps between calls, such as the random number generator.
    pub fn state<T: Any + Default>(&mut self) -> &mut T {
        let state = self.states.entry(TypeId::of::<T>()).or_insert_with(|| Box::new(T::default()));
        state.downcast_mut().unwrap_or_else(|| unreachable!("states are keyed by their type"))
    }

    /// The value of an option, or `NULL`.
    pub fn option(&self, name: &str) -> Value {
        self.options.get(name).cloned().or_else(|| (self.library.option)(name)).unwrap_or_default()
    }

    /// Stops with an interrupt if Ctrl-C was pressed. Long loops in builtins call this.
    #[inline]
    pub fn check_interrupt(&self) -> Res<()> {
        if interrupt::is_requested() {
            interrupt::withdraw();
            return Err(Signal::Interrupt.into());
        }
        Ok(())
    }

    /// Runs native code, and turns an interrupt at one of its checkpoints into the error that script code gives.
    #[inline(always)]
    pub fn interruptible<T>(&mut self, work: impl FnOnce(&mut Interp) -> Res<T>) -> Res<T> {
        let (calls, handlers) = (self.stack.len(), self.conditions.handlers.len());
        interrupt::catching(|| work(self)).unwrap_or_else(|| {
            self.stack.truncate(calls);
            self.conditions.handlers.truncate(handlers);
            self.roomy = 0..0;
            Err(Signal::Interrupt.into())
        })
    }

    /// Forgets the calls in progress, after a panic has unwound past them.
    pub fn recover(&mut self) {
        self.stack.clear();
        self.roomy = 0..0;
        self.conditions.handlers.clear();
    }

    fn entry(&self, name: Symbol) -> Option<&Rc<builtin::Entry>> {
        self.builtins.get(name.id())?.as_ref()
    }
}
