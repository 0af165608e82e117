//! Operators: a short path for plain scalars, and dispatch for objects.

use super::Interp;
use crate::syntax::Symbol;
use crate::value::arithmetic::{self, Arithmetic};
use crate::value::code::Code;
use crate::value::coerce::int_to_double;
use crate::value::compare::{self, Comparison};
use crate::value::{Arg, Binding, Env, Promise, Res, Value};

#[inline(always)]
fn scalar(x: &Value) -> Option<f64> {
    match *x {
        Value::Double(x) => Some(x),
        Value::Integer(x) => Some(int_to_double(x)),
        _ => None,
    }
}

impl Interp {
    #[inline(always)]
    pub(super) fn arithmetic(&mut self, operator: Arithmetic, x: Value, y: Value, code: &Code, env: &Env) -> Res {
        match (&x, &y) {
            (Value::Integer(a), Value::Integer(b)) if operator.keeps_integers() => {
                if let Some(result) = operator.integers(*a, *b) {
                    return Ok(Value::Integer(result));
                }
            }
            _ => {
                if let (Some(a), Some(b)) = (scalar(&x), scalar(&y)) {
                    return Ok(Value::Double(operator.doubles(a, b)));
                }
            }
        }
        self.operate(operator.name(), [x, y], code, env, |[x, y]| arithmetic::arithmetic(operator, x, y))
    }

    #[inline(always)]
    pub(super) fn comparison(&mut self, operator: Comparison, x: Value, y: Value, code: &Code, env: &Env) -> Res {
        if let (Some(a), Some(b)) = (scalar(&x), scalar(&y)) {
            return Ok(Value::Logical(operator.doubles(a, b)));
        }
        self.operate(operator.name(), [x, y], code, env, |[x, y]| compare::compare(operator, &x, &y))
    }

    pub(super) fn range(&mut self, from: Value, to: Value, code: &Code, env: &Env) -> Res {
        self.operate(":", [from, to], code, env, |[from, to]| arithmetic::range(&from, &to))
    }

    pub(super) fn negate(&mut self, x: Value, code: &Code, env: &Env) -> Res {
        match x {
            Value::Double(x) => Ok(Value::Double(-x)),
            _ => self.operate("-", [x], code, env, |[x]| arithmetic::signed(x, true)),
        }
    }

    pub(super) fn not(&mut self, x: Value, code: &Code, env: &Env) -> Res {
        self.operate("!", [x], code, env, |[x]| compare::not(&x))
    }

    /// Applies `plain`, unless an operand has a class: then the operator's builtin dispatches.
    #[inline(never)]
    fn operate<const N: usize>(
        &mut self,
        name: &str,
        operands: [Value; N],
        code: &Code,
        env: &Env,
        plain: impl FnOnce([Value; N]) -> Res,
    ) -> Res {
        if !operands.iter().any(Value::is_object) {
            let result = self.interruptible(|_| plain(operands));
            return self.conclude(result, code);
        }
        let written = code.expr.as_call().map_or(&[][..], |call| &call.args);
        let promise =
            |(value, arg): (Value, &crate::syntax::Argument)| Binding::Promise(Promise::kept(arg.value.clone(), value));
        let args = operands.into_iter().zip(written).map(|pair| Arg { name: None, binding: promise(pair) }).collect();
        self.apply_at(&Value::Builtin(Symbol::new(name)), args, &code.expr, env).map_err(|error| error.at(code.span))
    }

    /// Finishes an operation that ran outside any call: signals its warnings and places its error.
    #[inline]
    pub(super) fn conclude<T>(&mut self, result: Res<T>, code: &Code) -> Res<T> {
        self.signal_remarks(&code.expr).and(result).map_err(|error| code.fault(error))
    }
}
