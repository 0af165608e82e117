//! Frees frames that only they themselves keep alive, as when a function defines another.
//!
//! This is trial deletion (Bacon and Rajan 2001): count the references that the suspects' own contents account for.
//! Whatever has more than those is held from outside, and keeps alive all that it reaches.

use super::environment::{Scope, Slots};
use super::{Arg, Binding, Env, Promise, Value};
use rustc_hash::FxHashMap;
use std::rc::{Rc, Weak};

/// The fewest suspects worth a collection.
const BATCH: usize = 256;

#[derive(Default)]
pub struct Collector {
    suspects: Vec<Weak<Scope>>,
    /// The work of the last collection that freed nothing; waiting as long again keeps the total cost linear.
    live: usize,
}

/// Something counted that can refer to a frame.
enum Holder {
    Frame(Env),
    Value(Value),
    Promise(Rc<Promise>),
    Dots(Rc<Vec<Arg>>),
}

fn identity<T>(shared: &Rc<T>) -> (usize, usize) {
    (Rc::as_ptr(shared) as usize, Rc::strong_count(shared))
}

impl Holder {
    fn of_value(value: &Value) -> Option<Holder> {
        let may_hold = value.is_list() || matches!(value, Value::Closure(_) | Value::Env(_) | Value::Language(_));
        may_hold.then(|| Holder::Value(value.clone()))
    }

    fn of_binding(binding: &Binding) -> Option<Holder> {
        match binding {
            Binding::Value(value) => Holder::of_value(value),
            Binding::Promise(promise) => Some(Holder::Promise(promise.clone())),
            Binding::Dots(dots) => Some(Holder::Dots(dots.clone())),
            Binding::Missing => None,
        }
    }

    /// The address and the reference count.
    fn identity(&self) -> (usize, usize) {
        match self {
            Holder::Frame(env) => identity(&env.0),
            Holder::Promise(promise) => identity(promise),
            Holder::Dots(dots) => identity(dots),
            Holder::Value(Value::List(list) | Value::Expression(list)) => identity(list),
            Holder::Value(Value::Closure(closure)) => identity(closure),
            Holder::Value(Value::Env(value)) => identity(value),
            Holder::Value(Value::Language(language)) => identity(language),
            Holder::Value(_) => (0, usize::MAX),
        }
    }

    fn contents(&self, found: &mut Vec<Holder>) {
        match self {
            Holder::Frame(env) => {
                found.extend(env.slots().entries.iter().filter_map(|slot| Holder::of_binding(&slot.binding)));
                found.extend(env.parent().map(Holder::Frame));
            }
            Holder::Promise(promise) => {
                found.extend(promise.env.borrow().clone().map(Holder::Frame));
                found.extend(promise.value.get().and_then(Holder::of_value));
            }
            Holder::Dots(dots) => found.extend(dots.iter().filter_map(|arg| Holder::of_binding(&arg.binding))),
            Holder::Value(value) => {
                let attributes = value.attributes().iter().map(|entry| &entry.1);
                found.extend(value.elements().iter().chain(attributes).filter_map(Holder::of_value));
                let closed_over = if let Value::Closure(closure) = value { Some(&closure.env) } else { value.as_env() };
                found.extend(closed_over.cloned().map(Holder::Frame));
            }
        }
    }
}

struct Node {
    holder: Holder,
    /// References from other nodes.
    internal: usize,
    /// This node's stretch of the list of edges.
    edges: std::ops::Range<usize>,
}

impl Collector {
    /// Notes a frame that outlived its call. Nothing is followed past `root`, which is known to be alive.
    pub fn suspect(&mut self, frame: &Env, root: &Env) {
        self.suspects.push(Rc::downgrade(&frame.0));
        if self.suspects.len() >= BATCH + self.live {
            self.collect(root);
        }
    }

    fn collect(&mut self, root: &Env) {
        self.suspects.retain(|suspect| suspect.strong_count() > 0);
        let mut found: Vec<Holder> =
            self.suspects.iter().filter_map(Weak::upgrade).map(|scope| Holder::Frame(Env(scope))).collect();
        let mut nodes: Vec<Node> = Vec::new();
        let mut numbers: FxHashMap<usize, usize> = FxHashMap::default();
        let mut enter = |holder: Holder, nodes: &mut Vec<Node>| {
            *numbers.entry(holder.identity().0).or_insert_with(|| {
                nodes.push(Node { holder, internal: 0, edges: 0..0 });
                nodes.len() - 1
            })
        };
        for holder in found.drain(..) {
            enter(holder, &mut nodes);
        }
        let mut edges = Vec::new();
        let mut next = 0;
        while let Some(node) = nodes.get(next) {
            node.holder.contents(&mut found);
            let start = edges.len();
            for holder in found.drain(..).filter(|holder| holder.identity().0 != root.address()) {
                let target = enter(holder, &mut nodes);
                nodes[target].internal += 1;
                edges.push(target);
            }
            nodes[next].edges = start..edges.len();
            next += 1;
        }
        // One reference to each node is this function's own.
        let mut reached: Vec<usize> =
            (0..nodes.len()).filter(|&at| nodes[at].holder.identity().1 > nodes[at].internal + 1).collect();
        let mut alive = vec![false; nodes.len()];
        while let Some(at) = reached.pop() {
            if !std::mem::replace(&mut alive[at], true) {
                reached.extend(&edges[nodes[at].edges.clone()]);
            }
        }
        for (node, _) in nodes.iter().zip(&alive).filter(|entry| !entry.1) {
            if let Holder::Frame(env) = &node.holder {
                *env.slots_mut() = Slots::default();
            }
        }
        drop(nodes);
        self.suspects.retain(|suspect| suspect.strong_count() > 0);
        self.live = self.suspects.len() + alive.iter().filter(|&&alive| alive).count();
    }
}
