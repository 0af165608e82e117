//! Arithmetic on plain single numbers, without making values of them.
//!
//! An attempt here runs no script code and changes nothing that a script can see, so when it meets anything else (a
//! vector, a name, `NA`, an overflow) it just gives up, and the evaluator starts the same code in the general way.

use crate::value::arithmetic::Arithmetic;
use crate::value::code::{Arguments, Code, Op, Step, Variable};
use crate::value::compare::Logic;
use crate::value::environment::Slots;
use crate::value::{Binding, Env, Kind, NA_INT, Promise, Value};
use std::rc::Rc;

/// In the order in which they are coerced.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Sort {
    Logical,
    Integer,
    Double,
}

impl Sort {
    pub(super) fn of(value: &Value) -> Option<Sort> {
        match value.kind() {
            Kind::Logical => Some(Sort::Logical),
            Kind::Integer => Some(Sort::Integer),
            Kind::Double => Some(Sort::Double),
            _ => None,
        }
    }
}

/// NaN stands for giving up.
#[derive(Clone, Copy)]
pub(super) struct Scalar(f64, Sort);

const GIVEN_UP: Scalar = Scalar(f64::NAN, Sort::Double);

impl Scalar {
    pub(super) fn new(number: f64, sort: Sort) -> Scalar {
        Scalar(number, sort)
    }

    #[inline(always)]
    fn whole(x: i32, sort: Sort) -> Scalar {
        if x == NA_INT { GIVEN_UP } else { Scalar(f64::from(x), sort) }
    }

    #[inline(always)]
    fn of(value: &Value) -> Scalar {
        match *value {
            Value::Double(x) => Scalar(x, Sort::Double),
            Value::Integer(x) => Scalar::whole(x, Sort::Integer),
            Value::Logical(x) => Scalar::whole(x, Sort::Logical),
            _ => GIVEN_UP,
        }
    }

    #[inline(always)]
    fn truth(holds: bool) -> Scalar {
        Scalar(f64::from(holds), Sort::Logical)
    }

    #[inline(always)]
    fn found(self) -> Option<Scalar> {
        (!self.0.is_nan()).then_some(self)
    }

    #[inline(always)]
    pub(super) fn is_true(self) -> bool {
        self.0 != 0.0
    }

    #[inline(always)]
    pub(super) fn value(self) -> Value {
        match self.1 {
            Sort::Double => Value::Double(self.0),
            Sort::Integer => Value::Integer(self.0 as i32),
            Sort::Logical => Value::Logical(self.0 as i32),
        }
    }

    /// As a subscript, from zero; past any end if it is not a positive number.
    #[inline(always)]
    fn position(self) -> usize {
        if self.1 == Sort::Logical { usize::MAX } else { (self.0 as u32 as usize).wrapping_sub(1) }
    }

    #[inline(always)]
    fn combined(self, operator: Arithmetic, other: Scalar) -> Scalar {
        if self.1 == Sort::Double || other.1 == Sort::Double || !operator.keeps_integers() {
            return if other.0.is_nan() { GIVEN_UP } else { Scalar(operator.doubles(self.0, other.0), Sort::Double) };
        }
        Scalar::whole(operator.integers(self.0 as i32, other.0 as i32).unwrap_or(NA_INT), Sort::Integer)
    }
}

/// The library's functions of one number that need no more than this, as long as the result is a number.
pub(super) fn elementary(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "sqrt" => f64::sqrt,
        "exp" => f64::exp,
        "log" => f64::ln,
        "abs" => f64::abs,
        "sin" => f64::sin,
        "cos" => f64::cos,
        "floor" => f64::floor,
        _ => return None,
    })
}

/// Whether code of this shape is worth an attempt.
pub(super) fn is_candidate(op: &Op) -> bool {
    let all =
        |arguments: &Arguments| arguments.positional && arguments.list.iter().all(|operand| operand.code.is_scalar);
    match op {
        Op::Constant(value) => Scalar::of(value).found().is_some(),
        Op::Variable(_) => true,
        Op::Parentheses(inner) | Op::Negate(inner) | Op::Not(inner) => inner.is_scalar,
        Op::Call(_, arguments) => arguments.elementary.is_some() && all(arguments),
        Op::Arithmetic(_, left, right) | Op::Compare(_, left, right) | Op::ShortCircuit(_, left, right) => {
            left.is_scalar && right.is_scalar
        }
        Op::Index(subject, Step::Subset(arguments) | Step::Element(arguments)) => {
            matches!(subject.op, Op::Variable(_)) && all(arguments)
        }
        _ => false,
    }
}

/// A frame, borrowed for the length of an attempt.
struct Place<'a> {
    slots: &'a Slots,
    env: &'a Env,
    /// Whether arguments that are themselves such arithmetic may be evaluated. Theirs may not, which bounds the depth.
    forces: bool,
}

/// The value of `code`, if it can be had in this way.
#[inline(always)]
pub(super) fn attempt(code: &Code, env: &Env) -> Option<Scalar> {
    if code.is_scalar { Place { slots: &env.slots(), env, forces: true }.operand(code).found() } else { None }
}

/// Does `variable[subscripts] <- value` in place, if the vector is unshared and the element exists. Says whether it did.
#[inline(always)]
pub(super) fn attempt_replacement(variable: &Variable, subscripts: &Arguments, value: &Code, env: &Env) -> bool {
    let found = || {
        let slots = env.slots();
        let (place, slot) = (Place { slots: &slots, env, forces: true }, slots.find(variable.name, &variable.hint)?);
        let item = place.operand(value).found()?;
        Some((slot, place.offset(slots.entries[slot].binding.settled()?, subscripts)?, item))
    };
    let Some((slot, at, Scalar(x, sort))) = found() else { return false };
    match (&mut env.slots_mut().entries[slot].binding, sort) {
        (Binding::Value(Value::Doubles(vector)), _) => {
            Rc::get_mut(vector).and_then(|own| own.data.get_mut(at)).map(|own| *own = x).is_some()
        }
        (Binding::Value(Value::Integers(vector)), Sort::Integer)
        | (Binding::Value(Value::Logicals(vector)), Sort::Logical) => {
            Rc::get_mut(vector).and_then(|own| own.data.get_mut(at)).map(|own| *own = x as i32).is_some()
        }
        _ => false,
    }
}

/// What `read` makes of the binding of a variable in the frames that enclose `env`.
fn outer<T>(env: &Env, variable: &Variable, depth: usize, read: impl Fn(Option<&Binding>) -> T) -> T {
    let enclosing = env.enclosing();
    let Some(parent) = enclosing.as_ref() else { return read(None) };
    let slots = parent.slots();
    match slots.find(variable.name, &variable.hint) {
        Some(at) => read(Some(&slots.entries[at].binding)),
        None if depth == 0 => read(Some(&Binding::Missing)),
        None => outer(parent, variable, depth - 1, read),
    }
}

/// What `read` makes of a variable's binding, or of `None` if only the library can have it. A variable that is too far
/// away to look for reads as missing.
#[inline(always)]
pub(super) fn peek<T>(variable: &Variable, env: &Env, read: impl Fn(Option<&Binding>) -> T) -> T {
    Place { slots: &env.slots(), env, forces: false }.with_binding(variable, read)
}

impl Place<'_> {
    #[inline(always)]
    fn with_binding<T>(&self, variable: &Variable, read: impl Fn(Option<&Binding>) -> T) -> T {
        match self.slots.find(variable.name, &variable.hint) {
            Some(at) => read(Some(&self.slots.entries[at].binding)),
            None => outer(self.env, variable, 8, read),
        }
    }

    #[inline(always)]
    fn operand(&self, code: &Code) -> Scalar {
        match &code.op {
            Op::Constant(value) => Scalar::of(value),
            Op::Variable(variable) => match self.slots.entries.get(variable.hint.get() as usize) {
                Some(slot)
                    if slot.name == variable.name
                        && let Binding::Value(value) = &slot.binding =>
                {
                    Scalar::of(value)
                }
                _ => self.variable(variable),
            },
            _ => self.compound(code),
        }
    }

    #[inline(never)]
    fn variable(&self, variable: &Variable) -> Scalar {
        self.with_binding(variable, |binding| match binding {
            Some(Binding::Value(value)) => Scalar::of(value),
            Some(Binding::Promise(promise)) => promise.value.get().map_or_else(|| self.force(promise), Scalar::of),
            _ => GIVEN_UP,
        })
    }

    fn force(&self, promise: &Promise) -> Scalar {
        let found = match &*promise.env.borrow() {
            Some(env) if self.forces && promise.code.is_scalar => {
                Place { slots: &env.slots(), env, forces: false }.operand(&promise.code)
            }
            _ => GIVEN_UP,
        };
        if found.found().is_some() {
            promise.value.get_or_init(|| found.value());
            promise.env.take();
        }
        found
    }

    /// Where one element lies in a vector or matrix that has no labels and no class.
    #[inline(always)]
    fn offset(&self, vector: &Value, subscripts: &Arguments) -> Option<usize> {
        match (vector.attributes(), &subscripts.list[..]) {
            ([] | [("dim", _)], [only]) if subscripts.positional => Some(self.operand(&only.code).position()),
            ([("dim", _)], [row, column]) if subscripts.positional => {
                let ((rows, columns), row) = (vector.matrix_dim()?, self.operand(&row.code).found()?.position());
                let column = self.operand(&column.code).position();
                (row < rows && column < columns).then(|| row + column * rows)
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn element(&self, binding: Option<&Binding>, subscripts: &Arguments) -> Option<Scalar> {
        let vector = binding?.settled()?;
        let at = self.offset(vector, subscripts)?;
        Some(match vector {
            Value::Doubles(own) => Scalar(*own.data.get(at)?, Sort::Double),
            Value::Integers(own) => Scalar::whole(*own.data.get(at)?, Sort::Integer),
            Value::Logicals(own) => Scalar::whole(*own.data.get(at)?, Sort::Logical),
            _ => return None,
        })
    }

    fn compound(&self, code: &Code) -> Scalar {
        match &code.op {
            Op::Arithmetic(operator, left, right) => {
                self.operand(left).found().map_or(GIVEN_UP, |x| x.combined(*operator, self.operand(right)))
            }
            Op::Parentheses(inner) => self.operand(inner),
            _ => self.other(code).unwrap_or(GIVEN_UP),
        }
    }

    #[inline(never)]
    fn other(&self, code: &Code) -> Option<Scalar> {
        let operand = |code: &Code| self.operand(code).found();
        Some(match &code.op {
            Op::Index(subject, Step::Subset(subscripts) | Step::Element(subscripts))
                if let Op::Variable(variable) = &subject.op =>
            {
                self.with_binding(variable, |binding| self.element(binding, subscripts))?
            }
            Op::Compare(operator, left, right) => Scalar::truth(operator.holds(operand(left)?.0, operand(right)?.0)),
            Op::ShortCircuit(Logic::And, left, right) => {
                Scalar::truth(operand(left)?.is_true() && operand(right)?.is_true())
            }
            Op::ShortCircuit(Logic::Or, left, right) => {
                Scalar::truth(operand(left)?.is_true() || operand(right)?.is_true())
            }
            Op::Not(inner) => Scalar::truth(!operand(inner)?.is_true()),
            Op::Negate(inner) => Scalar(-1.0, Sort::Integer).combined(Arithmetic::Multiply, operand(inner)?),
            Op::Call(callee, Arguments { list, elementary: Some(function), .. })
                if let Op::Variable(name) = &callee.op
                    && self.with_binding(name, |binding| binding.is_none()) =>
            {
                Scalar(function(operand(&list.first()?.code).filter(|x| x.1 == Sort::Double)?.0), Sort::Double)
            }
            _ => return None,
        })
    }
}
