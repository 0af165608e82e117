//! The evaluator's main loop and the control structures.

use super::numeric_loop::{self, Header, Outcome, WARM_UP};
use super::{Interp, scalar};
use crate::value::code::{Code, Op, Step, Variable};
use crate::value::compare::Logic;
use crate::value::{Binding, Closure, Env, Error, NA_INT, Res, Signal, Value, View};
use crate::{bail, error};
use std::ops::RangeInclusive;

impl Code {
    /// Points an error at this code, and names it as the call that failed.
    #[cold]
    pub(super) fn fault(&self, error: Error) -> Error {
        error.blame(Some(self.expr.clone())).at(self.span)
    }
}

fn truth_of(condition: &Value) -> Res<bool> {
    match condition.len() {
        0 => bail!("argument is of length zero"),
        1 => {}
        len => {
            let hint =
                format!("it has {len} elements; use ifelse() for each element, or any() or all() for one answer");
            return Err(error!("the condition has length > 1").hint(hint));
        }
    }
    match condition.is_atomic().then(|| condition.truths()).transpose()?.map(|truths| truths[0]) {
        Some(NA_INT) if condition.is_logical() => {
            Err(error!("missing value where TRUE/FALSE needed").hint("the condition is NA; test for that with is.na()"))
        }
        Some(NA_INT) | None => bail!("argument is not interpretable as logical"),
        Some(truth) => Ok(truth != 0),
    }
}

/// The ends of a rising `from:to`, which a loop can count through without making the vector.
fn whole_range(code: &Code, env: &Env) -> Option<RangeInclusive<i32>> {
    let Op::Range(from, to) = &code.op else { return None };
    let end = |code: &Code| scalar::attempt(code, env)?.value().number().filter(|x| x.fract() == 0.0 && x.abs() < 2e9);
    Some(end(from)? as i32..=end(to)? as i32).filter(|range| !range.is_empty())
}

/// Whether a loop goes on after a round that ended in this way.
#[inline(always)]
fn goes_on(round: Res<()>) -> Res<bool> {
    match round {
        Ok(()) => Ok(true),
        Err(error) => match *error.0 {
            Signal::Next => Ok(true),
            Signal::Break => Ok(false),
            _ => Err(error),
        },
    }
}

impl Interp {
    /// Evaluates lowered code.
    #[inline(always)]
    pub fn run(&mut self, code: &Code, env: &Env) -> Res {
        match &code.op {
            Op::Constant(value) => {
                self.visible = true;
                Ok(value.clone())
            }
            Op::Variable(variable) => {
                // Set first, since an argument that is forced here keeps its own visibility.
                self.visible = true;
                self.variable(variable, env).map_err(|error| error.at(code.span))
            }
            Op::Call(function, arguments) if !code.is_scalar => self.run_call(code, function, arguments, env),
            _ => self.run_operation(code, env),
        }
    }

    /// Evaluates code whose value is not wanted.
    fn perform(&mut self, code: &Code, env: &Env) -> Res<()> {
        let statements = if let Op::Block(statements) = &code.op { statements } else { std::slice::from_ref(code) };
        self.perform_all(statements, env)
    }

    #[inline(always)]
    fn perform_all(&mut self, statements: &[Code], env: &Env) -> Res<()> {
        for statement in statements {
            match &statement.op {
                Op::Assign { variable, outer: false, value } if let Some(number) = scalar::attempt(value, env) => {
                    env.bind(variable.name, &variable.hint, Binding::Value(number.value()))
                }
                Op::Replace { variable, outer: false, path, value }
                    if let [Step::Subset(subscripts) | Step::Element(subscripts)] = &path[..]
                        && value.is_scalar
                        && scalar::attempt_replacement(variable, subscripts, value, env) => {}
                Op::If { condition, then, otherwise } => {
                    match (self.condition(condition, statement, env)?, otherwise) {
                        (true, _) => self.perform(then, env)?,
                        (false, Some(otherwise)) => self.perform(otherwise, env)?,
                        (false, None) => {}
                    }
                }
                _ => self.discard(statement, env)?,
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn discard(&mut self, code: &Code, env: &Env) -> Res<()> {
        self.run(code, env).map(drop)
    }

    /// Evaluates the body of a function, going straight to the part that gives its value.
    #[inline(always)]
    pub(super) fn run_body(&mut self, mut code: &Code, env: &Env) -> Res {
        loop {
            code = match &code.op {
                Op::Block(statements) if let Some((last, earlier)) = statements.split_last() => {
                    self.perform_all(earlier, env)?;
                    last
                }
                Op::If { condition, then, otherwise: Some(otherwise) } => {
                    if self.condition(condition, code, env)? {
                        then
                    } else {
                        otherwise
                    }
                }
                _ => return self.run(code, env),
            };
        }
    }

    /// Keeps the commonest operations out of the large frame of [`Interp::run_compound`].
    fn run_operation(&mut self, code: &Code, env: &Env) -> Res {
        let value = match &code.op {
            _ if let Some(number) = scalar::attempt(code, env) => Ok(number.value()),
            Op::Arithmetic(operator, left, right) => {
                let (x, y) = (self.run(left, env)?, self.run(right, env)?);
                self.arithmetic(*operator, x, y, code, env)
            }
            _ => return self.run_compound(code, env),
        };
        self.visible = true;
        value
    }

    #[inline(never)]
    fn run_compound(&mut self, code: &Code, env: &Env) -> Res {
        let value = match &code.op {
            Op::Constant(_) | Op::Variable(_) | Op::Arithmetic(..) => return self.run(code, env),
            Op::Block(statements) => {
                let Some((last, earlier)) = statements.split_last() else {
                    self.visible = true;
                    return Ok(Value::Null);
                };
                self.perform_all(earlier, env)?;
                return self.run(last, env);
            }
            Op::If { condition, then, otherwise } => {
                return match (self.condition(condition, code, env)?, otherwise) {
                    (true, _) => self.run(then, env),
                    (false, Some(otherwise)) => self.run(otherwise, env),
                    (false, None) => self.invisible(Value::Null),
                };
            }
            Op::Call(function, arguments) => return self.run_call(code, function, arguments, env),
            Op::Assign { variable, outer, value } => {
                let value = self.run(value, env)?;
                if *outer {
                    self.outer_holder(variable.name, env).bind(
                        variable.name,
                        &variable.hint,
                        Binding::Value(value.clone()),
                    );
                } else {
                    env.bind(variable.name, &variable.hint, Binding::Value(value.clone()));
                }
                return self.invisible(value);
            }
            Op::Replace { variable, outer, path, value } => {
                let value = self.run(value, env)?;
                self.replace(code, variable, *outer, path, &value, env)?;
                return self.invisible(value);
            }
            Op::For { variable, sequence, body } => return self.run_for(code, variable, sequence, body, env),
            Op::While { condition, body } => return self.run_while(code, condition.as_deref(), body, env),
            Op::Deep(inner) => return self.nested(|r| r.run(inner, env)),
            Op::Parentheses(inner) => self.run(inner, env),
            Op::Compare(operator, left, right) => {
                let (x, y) = (self.run(left, env)?, self.run(right, env)?);
                self.comparison(*operator, x, y, code, env)
            }
            Op::Index(subject, step) => {
                let subject = self.run(subject, env)?;
                self.index(subject, step, code, env)
            }
            Op::ShortCircuit(operator, left, right) => self.short_circuit(*operator, left, right, code, env),
            Op::Range(from, to) => {
                let (from, to) = (self.run(from, env)?, self.run(to, env)?);
                self.range(from, to, code, env)
            }
            Op::Negate(operand) => self.run(operand, env).and_then(|x| self.negate(x, code, env)),
            Op::Not(operand) => self.run(operand, env).and_then(|x| self.not(x, code, env)),
            Op::Function(lambda) => Ok(Closure::value(lambda.clone(), env.clone())),
            Op::Return(value) => {
                Err(self.run(value, env).map(|value| Signal::Return { frame: env.clone(), value })?.into())
            }
            Op::Break => Err(Signal::Break.into()),
            Op::Next => Err(Signal::Next.into()),
            Op::DotsElement(position) => self.dots_element(*position, env),
            Op::Dots => Err(Error::new("'...' used in an incorrect context").at(code.span)),
            Op::Missing => Err(Error::new("argument is missing, with no default")),
            Op::Invalid(message) => Err(Error::new(*message).at(code.span)),
        };
        self.visible = true;
        value
    }

    #[inline(always)]
    fn invisible(&mut self, value: Value) -> Res {
        self.visible = false;
        Ok(value)
    }

    #[inline(always)]
    fn condition(&mut self, condition: &Code, owner: &Code, env: &Env) -> Res<bool> {
        match scalar::attempt(condition, env) {
            Some(number) => Ok(number.is_true()),
            None => self.any_condition(condition, owner, env),
        }
    }

    #[inline(never)]
    fn any_condition(&mut self, condition: &Code, owner: &Code, env: &Env) -> Res<bool> {
        match self.run(condition, env)? {
            Value::Logical(truth) if truth != NA_INT => Ok(truth != 0),
            other => truth_of(&other).map_err(|error| owner.fault(error.at(condition.span))),
        }
    }

    /// Runs a loop's body once, and says whether to go on.
    #[inline(always)]
    fn iterate(&mut self, body: &Code, env: &Env) -> Res<bool> {
        self.check_interrupt()?;
        goes_on(self.perform(body, env))
    }

    /// Hands a loop to the registers if this is the round to try them in, and says whether to go on afterwards. The
    /// tries get ever rarer, so a loop that does not suit them pays little.
    #[inline(always)]
    fn accelerate(&mut self, round: usize, header: Header, body: &Code, env: &Env) -> Res<bool> {
        if !round.is_multiple_of(WARM_UP) || !(round / WARM_UP).is_power_of_two() {
            return Ok(true);
        }
        match numeric_loop::run(header, body, env) {
            None => Ok(true),
            Some(Outcome::Finished) => Ok(false),
            Some(Outcome::Stopped(rest)) => {
                goes_on(rest.into_iter().flatten().try_for_each(|statement| self.perform(statement, env)))
            }
        }
    }

    #[inline(never)]
    fn run_for(&mut self, code: &Code, variable: &Variable, sequence: &Code, body: &Code, env: &Env) -> Res {
        if let Some(range) = whole_range(sequence, env) {
            return self.count_through(range, variable, body, env);
        }
        let sequence = match self.run(sequence, env)? {
            Value::Language(call) => call.parts(),
            vector if vector.is_vector() || vector.is_null() => vector.unfactored()?,
            _ => return Err(code.fault(error!("invalid for() loop sequence"))),
        };
        if let View::Integer(counts @ [first, .., last]) = sequence.view()
            && *first != NA_INT
            && counts.iter().copied().eq(*first..=*last)
        {
            return self.count_through(*first..=*last, variable, body, env);
        }
        for at in 0..sequence.len() {
            env.bind(variable.name, &variable.hint, Binding::Value(sequence.item(at)));
            if !self.iterate(body, env)? {
                break;
            }
        }
        self.invisible(Value::Null)
    }

    fn count_through(&mut self, mut range: RangeInclusive<i32>, variable: &Variable, body: &Code, env: &Env) -> Res {
        for round in 1.. {
            let Some(count) = range.next() else { break };
            env.bind(variable.name, &variable.hint, Binding::Value(Value::Integer(count)));
            if !(self.iterate(body, env)? && self.accelerate(round, Header::Count(variable, &mut range), body, env)?) {
                break;
            }
        }
        self.invisible(Value::Null)
    }

    #[inline(never)]
    fn run_while(&mut self, code: &Code, condition: Option<&Code>, body: &Code, env: &Env) -> Res {
        for round in 1.. {
            let holds = condition.map_or(Ok(true), |condition| self.condition(condition, code, env))?;
            if !(holds && self.iterate(body, env)? && self.accelerate(round, Header::While(condition), body, env)?) {
                break;
            }
        }
        self.invisible(Value::Null)
    }

    fn short_circuit(&mut self, operator: Logic, left: &Code, right: &Code, code: &Code, env: &Env) -> Res {
        let mut truth = |side: &Code, name: char| {
            let value = self.run(side, env)?;
            let error = match value {
                Value::Logical(truth) => return Ok(truth),
                _ if !value.is_number_like() => error!("invalid '{name}' type in 'x {0}{0} y'", operator.name()),
                _ if value.len() > 1 => error!("'length = {}' in coercion to 'logical(1)'", value.len())
                    .hint(format!("use {} to combine vectors element by element", operator.name())),
                _ => return Ok(value.truths()?.first().copied().unwrap_or(NA_INT)),
            };
            Err(code.fault(error.at(side.span)))
        };
        let x = truth(left, 'x')?;
        Ok(Value::Logical(if x == operator.decisive() { x } else { operator.truths(x, truth(right, 'y')?) }))
    }
}
