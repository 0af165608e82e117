//! Code in the form that is run, and the values that hold it: closures and promises.
//!
//! A tree is lowered to this form once. Operators and control structures become their own operations, and each use
//! of a variable remembers the slot in which it was last found.

use super::arithmetic::Arithmetic;
use super::attributes::Attributes;
use super::compare::{Comparison, Logic};
use super::{Env, Value};
use crate::syntax::{Expr, Function, Span, Symbol};
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

pub struct Code {
    pub op: Op,
    pub expr: Expr,
    pub span: Span,
    /// It is nothing but arithmetic on constants, variables and their elements, so it may give one plain number.
    pub is_scalar: bool,
}

pub struct Variable {
    pub name: Symbol,
    pub hint: Cell<u32>,
}

impl Variable {
    pub fn new(name: Symbol) -> Variable {
        Variable { name, hint: Cell::new(0) }
    }
}

#[repr(u8)]
pub enum Op {
    Constant(Value),
    Variable(Variable),
    /// `..1`, `..2` and so on, from zero.
    DotsElement(usize),
    /// `...` as an argument.
    Dots,
    /// An empty argument.
    Missing,
    Block(Vec<Code>),
    Parentheses(Box<Code>),
    /// Makes sure of stack space; one stands every few levels in a deep tree.
    Deep(Box<Code>),
    If {
        condition: Box<Code>,
        then: Box<Code>,
        otherwise: Option<Box<Code>>,
    },
    For {
        variable: Variable,
        sequence: Box<Code>,
        body: Box<Code>,
    },
    /// Without a condition, `repeat`.
    While {
        condition: Option<Box<Code>>,
        body: Box<Code>,
    },
    Break,
    Next,
    Return(Box<Code>),
    /// With `outer`, `<<-`.
    Assign {
        variable: Variable,
        outer: bool,
        value: Box<Code>,
    },
    /// An assignment to a part of a variable; the path leads from the variable inwards.
    Replace {
        variable: Variable,
        outer: bool,
        path: Vec<Step>,
        value: Box<Code>,
    },
    Function(Rc<Lambda>),
    Arithmetic(Arithmetic, Box<Code>, Box<Code>),
    Compare(Comparison, Box<Code>, Box<Code>),
    /// `&&` and `||`.
    ShortCircuit(Logic, Box<Code>, Box<Code>),
    Range(Box<Code>, Box<Code>),
    Negate(Box<Code>),
    Not(Box<Code>),
    Index(Box<Code>, Step),
    Call(Box<Code>, Arguments),
    /// Code that is an error to run, such as an assignment to a constant.
    Invalid(&'static str),
}

/// One way of reaching into a value.
pub enum Step {
    Subset(Arguments),
    Element(Arguments),
    Dollar(Symbol),
    /// A function with a replacement form, such as `names`.
    Function(Symbol, Arguments),
}

pub struct Arguments {
    pub list: Vec<Operand>,
    /// No argument is named, empty or `...`, so the nth is the nth parameter.
    pub positional: bool,
    /// What the call does to one number, if its function is still the library's.
    pub elementary: Option<fn(f64) -> f64>,
}

pub struct Operand {
    pub name: Option<Symbol>,
    pub code: Rc<Code>,
}

/// A function apart from its environment.
pub struct Lambda {
    pub source: Rc<Function>,
    pub parameters: Vec<Symbol>,
    pub defaults: Vec<Option<Rc<Code>>>,
    /// How many parameters stand before `...`, or all of them.
    pub leading: usize,
    /// How many slots a frame is likely to need.
    pub slots: usize,
    /// A bit for each parameter that the body reads before it does anything else.
    pub strict: u8,
    /// The body may pass its arguments on to a method, so a call must remember them.
    pub keeps_arguments: bool,
    pub body: Code,
}

#[derive(Clone)]
pub struct Closure {
    pub lambda: Rc<Lambda>,
    pub env: Env,
    pub attributes: Attributes,
}

impl Closure {
    pub fn value(lambda: Rc<Lambda>, env: Env) -> Value {
        Value::Closure(Rc::new(Closure { lambda, env, attributes: Attributes::default() }))
    }

    pub fn source(&self) -> Expr {
        Expr::Function(self.lambda.source.clone())
    }
}

/// An argument that is evaluated when it is first needed.
pub struct Promise {
    pub code: Rc<Code>,
    /// Where to evaluate it. Taken while it runs, which exposes a promise that needs itself, and dropped afterwards.
    pub env: RefCell<Option<Env>>,
    pub value: OnceCell<Value>,
}

impl Promise {
    #[inline]
    pub fn pending(code: Rc<Code>, env: Env) -> Rc<Promise> {
        Rc::new(Promise { code, env: RefCell::new(Some(env)), value: OnceCell::new() })
    }

    /// A value that remembers the code it came from.
    pub fn kept(expr: Expr, value: Value) -> Rc<Promise> {
        let code = Rc::new(Code { op: Op::Missing, expr, span: Span::NONE, is_scalar: false });
        Rc::new(Promise { code, env: RefCell::new(None), value: OnceCell::from(value) })
    }
}
