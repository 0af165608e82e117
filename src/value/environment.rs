//! Environments: frames of named slots, each with an enclosing frame.

use super::attributes::Attributes;
use super::{Promise, Value};
use crate::syntax::{Call, Expr, Symbol};
use rustc_hash::FxHashMap;
use std::cell::{Cell, Ref, RefCell, RefMut};
use std::rc::Rc;

/// What a name, or an argument, stands for.
#[derive(Clone)]
pub enum Binding {
    Value(Value),
    Promise(Rc<Promise>),
    /// The arguments that `...` collected.
    Dots(Rc<Vec<Arg>>),
    /// An argument that was not supplied and has no default.
    Missing,
}

/// An argument on its way to a function.
#[derive(Clone)]
pub struct Arg {
    pub name: Option<Symbol>,
    pub binding: Binding,
}

impl Arg {
    pub fn new(value: impl Into<Value>) -> Arg {
        Arg { name: None, binding: Binding::Value(value.into()) }
    }

    pub fn named(name: impl Into<Symbol>, value: impl Into<Value>) -> Arg {
        Arg { name: Some(name.into()), binding: Binding::Value(value.into()) }
    }
}

impl Binding {
    /// The code that was written for this argument.
    pub fn expr(&self) -> Expr {
        match self {
            Binding::Value(value) => value.to_expr(),
            Binding::Promise(promise) => promise.code.expr.clone(),
            Binding::Dots(_) => Expr::name("..."),
            Binding::Missing => Expr::Missing,
        }
    }

    /// The value, if no code has to run to get it.
    pub fn settled(&self) -> Option<&Value> {
        match self {
            Binding::Value(value) => Some(value),
            Binding::Promise(promise) => promise.value.get(),
            _ => None,
        }
    }
}

#[derive(Clone)]
pub struct Slot {
    pub name: Symbol,
    pub binding: Binding,
    pub origin: Origin,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Given,
    /// A parameter's default, so `missing` is true of it.
    Default,
    /// The value of this argument of the frame's call, which was worked out without making a promise.
    Argument(u8),
}

/// Frames with more slots than this get a hash index.
const LINEAR_SEARCH: usize = 16;

/// The slots of one frame.
#[derive(Default)]
pub struct Slots {
    pub entries: Vec<Slot>,
    /// A bit for each name that may be here, so that most misses cost one test.
    filter: u64,
    index: Option<Box<FxHashMap<Symbol, u32>>>,
    /// The call that [`Origin::Argument`] refers to.
    call: Option<Rc<Call>>,
}

#[inline]
fn filter_bit(name: Symbol) -> u64 {
    1 << (name.id() % 64)
}

impl Slots {
    #[inline(always)]
    pub fn with_capacity(capacity: usize) -> Slots {
        Slots { entries: Vec::with_capacity(capacity), ..Slots::default() }
    }

    /// Adds the slot of a parameter, before any other variable is made.
    #[inline(always)]
    pub fn push_parameter(&mut self, name: Symbol, origin: Origin, binding: impl FnOnce() -> Binding) {
        self.filter |= filter_bit(name);
        // Built in place: copying a value that has just been written stalls the processor.
        self.entries.extend(std::iter::once_with(|| Slot { name, binding: binding(), origin }));
    }

    #[inline(always)]
    pub fn set_call(&mut self, call: &Expr) {
        self.call = if let Expr::Call(call) = call { Some(call.clone()) } else { None };
    }

    /// Finds a name, trying first the position that it had the last time this `hint` was used.
    #[inline(always)]
    pub fn find(&self, name: Symbol, hint: &Cell<u32>) -> Option<usize> {
        let guess = hint.get() as usize;
        if self.entries.get(guess).is_some_and(|slot| slot.name == name) {
            return Some(guess);
        }
        if self.filter & filter_bit(name) == 0 {
            return None;
        }
        self.position(name).inspect(|&at| hint.set(at as u32))
    }

    fn position(&self, name: Symbol) -> Option<usize> {
        match &self.index {
            Some(index) => index.get(&name).map(|&at| at as usize),
            None => self.entries.iter().position(|slot| slot.name == name),
        }
    }

    pub fn push(&mut self, name: Symbol, binding: Binding) {
        self.push_parameter(name, Origin::Given, || binding);
        match &mut self.index {
            Some(index) => drop(index.insert(name, self.entries.len() as u32 - 1)),
            None if self.entries.len() > LINEAR_SEARCH => self.reindex(),
            None => {}
        }
    }

    fn reindex(&mut self) {
        self.index = Some(Box::new(self.entries.iter().map(|slot| slot.name).zip(0..).collect()));
    }
}

pub struct Scope {
    slots: RefCell<Slots>,
    parent: RefCell<Option<Env>>,
}

/// An environment as a value, which unlike the frame itself can have a class.
#[derive(Clone)]
pub struct EnvValue {
    pub env: Env,
    pub attributes: Attributes,
}

/// A shared, mutable frame.
#[derive(Clone)]
pub struct Env(pub(super) Rc<Scope>);

impl PartialEq for Env {
    #[inline]
    fn eq(&self, other: &Env) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Env {
    /// The one empty environment.
    pub fn empty() -> Env {
        thread_local!(static EMPTY: Env = Env::new(None));
        EMPTY.with(Env::clone)
    }

    pub fn new(parent: Option<&Env>) -> Env {
        Env::with_slots(Slots::default(), parent.cloned())
    }

    #[inline]
    pub fn with_slots(slots: Slots, parent: Option<Env>) -> Env {
        Env(Rc::new(Scope { slots: RefCell::new(slots), parent: RefCell::new(parent) }))
    }

    /// A frame whose variables are the named elements of a list or data frame.
    pub fn from_list(list: &Value, parent: &Env) -> Env {
        let mut slots = Slots::with_capacity(list.elements().len() + 2);
        for (name, value) in list.names().unwrap_or_default().iter().zip(list.elements()) {
            if let Some(name) = name.as_name().filter(|&name| slots.position(name).is_none()) {
                slots.push(name, Binding::Value(value.clone()));
            }
        }
        Env::with_slots(slots, Some(parent.clone()))
    }

    #[inline(always)]
    pub fn slots(&self) -> Ref<'_, Slots> {
        self.0.slots.borrow()
    }

    /// No script code may run while this is held.
    #[inline(always)]
    pub fn slots_mut(&self) -> RefMut<'_, Slots> {
        self.0.slots.borrow_mut()
    }

    #[inline(always)]
    pub fn enclosing(&self) -> Ref<'_, Option<Env>> {
        self.0.parent.borrow()
    }

    pub fn parent(&self) -> Option<Env> {
        self.enclosing().clone()
    }

    pub fn set_parent(&self, parent: Option<Env>) {
        self.0.parent.replace(parent);
    }

    /// This frame and those that enclose it, innermost first.
    pub fn chain(&self) -> impl Iterator<Item = Env> + use<> {
        std::iter::successors(Some(self.clone()), Env::parent)
    }

    pub fn len(&self) -> usize {
        self.slots().entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn has(&self, name: Symbol) -> bool {
        self.slots().position(name).is_some()
    }

    /// The slot for `name` in this frame alone.
    pub fn slot(&self, name: Symbol) -> Option<Slot> {
        let slots = self.slots();
        let mut slot = slots.entries[slots.position(name)?].clone();
        if let (Origin::Argument(at), Some(call), Binding::Value(value)) = (slot.origin, &slots.call, &slot.binding) {
            slot.binding = Binding::Promise(Promise::kept(call.arg(at.into())?.clone(), value.clone()));
        }
        Some(slot)
    }

    pub fn set(&self, name: impl Into<Symbol>, value: impl Into<Value>) {
        self.bind(name.into(), &Cell::new(0), Binding::Value(value.into()));
    }

    #[inline(always)]
    pub fn bind(&self, name: Symbol, hint: &Cell<u32>, binding: Binding) {
        let mut slots = self.slots_mut();
        match slots.find(name, hint) {
            Some(at) => {
                let slot = &mut slots.entries[at];
                slot.origin = Origin::Given;
                // Testing first spares a number the call that would drop it.
                match std::mem::replace(&mut slot.binding, binding) {
                    old @ Binding::Value(Value::Double(_) | Value::Integer(_)) => std::mem::forget(old),
                    old => drop(old),
                }
            }
            None => slots.push(name, binding),
        }
    }

    /// Returns whether there was such a variable.
    pub fn remove(&self, name: Symbol) -> bool {
        let mut slots = self.slots_mut();
        let Some(at) = slots.position(name) else { return false };
        slots.entries.remove(at);
        if slots.index.is_some() {
            slots.reindex();
        }
        true
    }

    /// The variables in the order in which they were made.
    pub fn names(&self) -> Vec<Symbol> {
        self.slots().entries.iter().map(|slot| slot.name).collect()
    }

    /// Whether anything but this handle refers to the frame.
    #[inline]
    pub fn is_shared(&self) -> bool {
        Rc::strong_count(&self.0) > 1
    }

    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.0) as usize
    }
}
