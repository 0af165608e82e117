//! From a loop's code to instructions. Every function here gives `None` for code that the registers cannot run.

use super::{Instruction, Program, Register, ScalarVariable, Statement, VectorVariable};
use crate::eval::scalar::{Sort, peek};
use crate::value::arithmetic::Arithmetic;
use crate::value::code::{Arguments, Code, Op, Step, Variable};
use crate::value::compare::{Comparison, Logic};
use crate::value::{Env, Value};

/// Past the last instruction, where the next round begins.
const NEXT_ROUND: u16 = u16::MAX;

fn current(variable: &Variable, env: &Env) -> Option<Value> {
    peek(variable, env, |binding| binding?.settled().cloned())
}

impl<'a> Program<'a> {
    fn register(&mut self, number: f64) -> Option<Register> {
        self.registers.push(number);
        Register::try_from(self.registers.len() - 1).ok()
    }

    fn emit(&mut self, instruction: impl FnOnce(Register) -> Instruction) -> Option<Register> {
        let target = self.register(0.0)?;
        self.instructions.push(instruction(target));
        Some(target)
    }

    fn constant(&mut self, value: &Value) -> Option<(Register, Sort)> {
        let sort = Sort::of(value).filter(|_| !value.has_attributes())?;
        let number = value.number().filter(|x| sort == Sort::Double || !x.is_nan())?;
        (value.len() == 1).then(|| self.register(number))?.zip(Some(sort))
    }

    fn scalar(&mut self, variable: &'a Variable, env: &Env) -> Option<usize> {
        if let Some(known) = self.scalars.iter().position(|own| own.variable.name == variable.name) {
            return Some(known);
        }
        let (register, sort) = self.constant(&current(variable, env)?)?;
        self.scalars.push(ScalarVariable { variable, register, sort, is_assigned: false });
        self.vectors.iter().all(|own| own.variable.name != variable.name).then_some(self.scalars.len() - 1)
    }

    /// The register of a variable of this frame that already holds a number of this sort.
    pub(super) fn assignable(&mut self, variable: &'a Variable, sort: Sort, env: &Env) -> Option<Register> {
        let at = self.scalar(variable, env)?;
        self.scalars[at].is_assigned = true;
        (self.scalars[at].sort == sort
            && env.slot(variable.name).is_some_and(|slot| slot.origin == crate::value::environment::Origin::Given))
        .then_some(self.scalars[at].register)
    }

    /// The vector and the position of an element.
    fn element(
        &mut self,
        variable: &'a Variable,
        subscripts: &'a Arguments,
        env: &Env,
    ) -> Option<(u8, Register, Sort)> {
        if self.vectors.iter().all(|own| own.variable.name != variable.name) {
            let is_plain = |value: &Value| value.attributes().iter().all(|entry| entry.0 == "dim") && value.len() > 1;
            self.vectors.push(VectorVariable {
                variable,
                value: current(variable, env).filter(is_plain)?,
                is_assigned: false,
            });
        }
        let at =
            self.vectors.iter().position(|own| own.variable.name == variable.name).filter(|_| subscripts.positional)?;
        let (vector, sort, is_matrix) =
            (u8::try_from(at).ok()?, Sort::of(&self.vectors[at].value)?, self.vectors[at].value.is_matrix());
        let mut subscript =
            |code: &'a Code| self.expression(code, env).filter(|found| found.1 != Sort::Logical).map(|found| found.0);
        let position = match &subscripts.list[..] {
            [only] => subscript(&only.code)?,
            [row, column] if is_matrix => {
                let (row, column) = (subscript(&row.code)?, subscript(&column.code)?);
                self.emit(|target| Instruction::Cell(target, vector, row, column))?
            }
            _ => return None,
        };
        Some((vector, position, sort))
    }

    fn arithmetic(
        &mut self,
        operator: Arithmetic,
        (a, left): (Register, Sort),
        (b, right): (Register, Sort),
    ) -> Option<(Register, Sort)> {
        let result = self.emit(|target| match operator {
            Arithmetic::Add => Instruction::Add(target, a, b),
            Arithmetic::Subtract => Instruction::Subtract(target, a, b),
            Arithmetic::Multiply => Instruction::Multiply(target, a, b),
            Arithmetic::Divide => Instruction::Divide(target, a, b),
            _ => Instruction::Other(operator, target, a, b),
        })?;
        if left == Sort::Double || right == Sort::Double || !operator.keeps_integers() {
            return Some((result, Sort::Double));
        }
        Some((self.emit(|target| Instruction::Integer(target, result))?, Sort::Integer))
    }

    fn truth(&mut self, code: &'a Code, env: &Env) -> Option<Register> {
        match self.expression(code, env)? {
            (register, Sort::Logical) => Some(register),
            (register, _) => self.emit(|target| Instruction::Truth(target, register)),
        }
    }

    fn negation(&mut self, truth: Register) -> Option<Register> {
        let zero = self.register(0.0)?;
        self.emit(|target| Instruction::Compare(Comparison::Equal, target, truth, zero))
    }

    /// Compiles what `part` does, to be skipped when `condition` is false.
    fn provided(&mut self, condition: Register, part: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        let at = self.instructions.len();
        self.instructions.push(Instruction::Break);
        part(self)?;
        self.instructions[at] = Instruction::Unless(condition, u16::try_from(self.instructions.len()).ok()?);
        Some(())
    }

    fn expression(&mut self, code: &'a Code, env: &Env) -> Option<(Register, Sort)> {
        Some(match &code.op {
            _ if !code.is_scalar => return None,
            Op::Constant(value) => self.constant(value)?,
            Op::Variable(variable) => {
                self.scalar(variable, env).map(|at| (self.scalars[at].register, self.scalars[at].sort))?
            }
            Op::Parentheses(inner) => self.expression(inner, env)?,
            Op::Arithmetic(operator, left, right) => {
                let (left, right) = (self.expression(left, env)?, self.expression(right, env)?);
                self.arithmetic(*operator, left, right)?
            }
            Op::Negate(inner) => {
                let (factor, operand) = (self.constant(&Value::Integer(-1))?, self.expression(inner, env)?);
                self.arithmetic(Arithmetic::Multiply, factor, operand)?
            }
            Op::Compare(operator, left, right) => {
                let (left, right) = (self.expression(left, env)?.0, self.expression(right, env)?.0);
                (self.emit(|target| Instruction::Compare(*operator, target, left, right))?, Sort::Logical)
            }
            Op::Not(inner) => (self.truth(inner, env).and_then(|truth| self.negation(truth))?, Sort::Logical),
            Op::ShortCircuit(operator, left, right) => {
                let left = self.truth(left, env)?;
                let result = self.emit(|target| Instruction::Copy(target, left))?;
                let undecided = if matches!(operator, Logic::And) { left } else { self.negation(left)? };
                self.provided(undecided, |own| {
                    own.truth(right, env).map(|right| own.instructions.push(Instruction::Copy(result, right)))
                })?;
                (result, Sort::Logical)
            }
            Op::Index(subject, Step::Subset(subscripts) | Step::Element(subscripts))
                if let Op::Variable(variable) = &subject.op =>
            {
                let (vector, position, sort) = self.element(variable, subscripts, env)?;
                (self.emit(|target| Instruction::Load(target, vector, position))?, sort)
            }
            Op::Call(callee, Arguments { list, elementary: Some(function), .. })
                if let Op::Variable(name) = &callee.op
                    && peek(name, env, |binding| binding.is_none()) =>
            {
                let (operand, _) = self
                    .expression(&list.first()?.code, env)
                    .filter(|found| found.1 == Sort::Double || name.name != "abs")?;
                let index = u8::try_from(self.functions.len()).ok()?;
                self.functions.push(*function);
                (self.emit(|target| Instruction::Function(target, operand, index))?, Sort::Double)
            }
            _ => return None,
        })
    }

    /// Begins each round by leaving the loop if `condition` fails.
    pub(super) fn leave_unless(&mut self, condition: Option<&'a Code>, env: &Env) -> Option<()> {
        let Some(condition) = condition else { return Some(()) };
        let fails = self.truth(condition, env).and_then(|holds| self.negation(holds))?;
        self.provided(fails, |own| {
            own.instructions.push(Instruction::Break);
            Some(())
        })
    }

    /// `after` is what follows these statements in the round.
    pub(super) fn block(&mut self, statements: &'a [Code], after: &[&'a [Code]], env: &Env) -> Option<()> {
        for (at, code) in statements.iter().enumerate() {
            let rest = [&[&statements[at + 1..]], after].concat();
            self.statement(code, &rest, env)?;
        }
        Some(())
    }

    fn statement(&mut self, code: &'a Code, rest: &[&'a [Code]], env: &Env) -> Option<()> {
        self.statements.push(Statement { code, start: self.instructions.len(), rest: rest.to_vec() });
        let last = match &code.op {
            Op::Block(statements) => return self.block(statements, rest, env),
            Op::If { condition, then, otherwise: None } => {
                return self
                    .truth(condition, env)
                    .and_then(|holds| self.provided(holds, |own| own.statement(then, rest, env)));
            }
            Op::If { condition, then, otherwise: Some(otherwise) } => {
                let holds = self.truth(condition, env)?;
                self.provided(holds, |own| {
                    own.statement(then, rest, env).map(|()| own.instructions.push(Instruction::Break))
                })?;
                let jump = self.instructions.len() - 1;
                self.statement(otherwise, rest, env)?;
                self.instructions[jump] = Instruction::Jump(u16::try_from(self.instructions.len()).ok()?);
                return Some(());
            }
            Op::Assign { variable, outer: false, value } => {
                let (source, sort) = self.expression(value, env)?;
                let target = self.assignable(variable, sort, env)?;
                // Arithmetic cannot fail, so it may write straight to the variable.
                if let (
                    Op::Arithmetic(..),
                    Some(
                        Instruction::Add(own, ..)
                        | Instruction::Subtract(own, ..)
                        | Instruction::Multiply(own, ..)
                        | Instruction::Divide(own, ..),
                    ),
                ) = (&value.op, self.instructions.last_mut())
                {
                    *own = target;
                    return Some(());
                }
                Instruction::Copy(target, source)
            }
            Op::Replace { variable, outer: false, path, value }
                if let [Step::Subset(subscripts) | Step::Element(subscripts)] = &path[..] =>
            {
                let (source, sort) = self.expression(value, env)?;
                let (vector, position, _) = self
                    .element(variable, subscripts, env)
                    .filter(|found| found.2 >= sort && env.has(variable.name))?;
                self.vectors[usize::from(vector)].is_assigned = true;
                Instruction::Store(vector, position, source)
            }
            Op::Break => Instruction::Break,
            Op::Next => Instruction::Jump(NEXT_ROUND),
            _ => return None,
        };
        self.instructions.push(last);
        Some(())
    }
}
