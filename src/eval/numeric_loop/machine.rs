//! Running a compiled loop.

use super::{Instruction, Outcome, Program, Register};
use crate::eval::scalar::Scalar;
use crate::interrupt;
use crate::value::{Binding, Env, NA_INT, Value};
use std::ops::RangeInclusive;
use std::rc::Rc;

enum Storage<'a> {
    Doubles(&'a [f64]),
    Wholes(&'a [i32]),
    /// With the flag, the vector is not a matrix and may grow.
    OwnDoubles(&'a mut Vec<f64>, bool),
    OwnWholes(&'a mut [i32]),
}

impl Storage<'_> {
    fn of(value: &mut Value, is_assigned: bool) -> Storage<'_> {
        let grows = !value.has_attributes();
        match (value, is_assigned) {
            (Value::Doubles(vector), true) => Storage::OwnDoubles(&mut Rc::make_mut(vector).data, grows),
            (Value::Doubles(vector), false) => Storage::Doubles(&vector.data),
            (Value::Integers(vector) | Value::Logicals(vector), true) => {
                Storage::OwnWholes(&mut Rc::make_mut(vector).data)
            }
            (Value::Integers(vector) | Value::Logicals(vector), false) => Storage::Wholes(&vector.data),
            _ => Storage::Doubles(&[]),
        }
    }

    #[inline(always)]
    fn load(&self, at: usize) -> Option<f64> {
        let whole = |data: &[i32]| data.get(at).filter(|&&x| x != NA_INT).map(|&x| f64::from(x));
        match self {
            Storage::OwnDoubles(data, _) => data.get(at).copied(),
            Storage::Doubles(data) => data.get(at).copied(),
            Storage::Wholes(data) => whole(data),
            Storage::OwnWholes(data) => whole(data),
        }
    }

    #[inline(always)]
    fn store(&mut self, at: usize, x: f64) -> Option<()> {
        match self {
            Storage::OwnDoubles(data, true) if at == data.len() => data.push(x),
            Storage::OwnDoubles(data, _) => *data.get_mut(at)? = x,
            Storage::OwnWholes(data) => *data.get_mut(at)? = x as i32,
            _ => return None,
        }
        Some(())
    }
}

/// From zero; past any end if the subscript is not a positive number.
#[inline(always)]
fn position(subscript: f64) -> usize {
    (subscript as i64).wrapping_sub(1) as usize
}

struct Machine<'a> {
    registers: [f64; 256],
    vectors: Vec<Storage<'a>>,
    shapes: Vec<(usize, usize)>,
    functions: &'a [fn(f64) -> f64],
}

enum Halt {
    Finished,
    Interrupted,
    /// At the instruction that could not be done.
    Failed(usize),
}

impl Machine<'_> {
    #[inline(never)]
    fn run(&mut self, instructions: &[Instruction], mut counter: Option<(Register, &mut RangeInclusive<i32>)>) -> Halt {
        let Machine { registers, vectors, shapes, functions } = self;
        while !interrupt::is_requested() {
            if let Some((register, range)) = &mut counter {
                let Some(count) = range.next() else { return Halt::Finished };
                registers[usize::from(*register)] = f64::from(count);
            }
            let mut next = 0;
            while let Some(instruction) = instructions.get(next) {
                next += 1;
                let read = |register: Register| registers[usize::from(register)];
                let (target, result) = match *instruction {
                    Instruction::Add(target, a, b) => (target, read(a) + read(b)),
                    Instruction::Subtract(target, a, b) => (target, read(a) - read(b)),
                    Instruction::Multiply(target, a, b) => (target, read(a) * read(b)),
                    Instruction::Divide(target, a, b) => (target, read(a) / read(b)),
                    Instruction::Other(operator, target, a, b) => (target, operator.doubles(read(a), read(b))),
                    Instruction::Copy(target, a) => (target, read(a)),
                    Instruction::Compare(operator, target, a, b) if !read(a).is_nan() && !read(b).is_nan() => {
                        (target, f64::from(operator.holds(read(a), read(b))))
                    }
                    Instruction::Integer(target, a) if read(a).abs() <= f64::from(i32::MAX) => (target, read(a) + 0.0),
                    Instruction::Truth(target, a) if !read(a).is_nan() => (target, f64::from(read(a) != 0.0)),
                    Instruction::Function(target, a, function)
                        if let Some(x) = Some(functions[usize::from(function)](read(a))).filter(|x| !x.is_nan()) =>
                    {
                        (target, x)
                    }
                    Instruction::Load(target, vector, at)
                        if let Some(x) = vectors[usize::from(vector)].load(position(read(at))) =>
                    {
                        (target, x)
                    }
                    Instruction::Cell(target, vector, row, column) => {
                        let ((rows, columns), row, column) =
                            (shapes[usize::from(vector)], position(read(row)), position(read(column)));
                        (target, if row < rows && column < columns { (row + column * rows + 1) as f64 } else { 0.0 })
                    }
                    Instruction::Store(vector, at, a) => {
                        match vectors[usize::from(vector)].store(position(read(at)), read(a)) {
                            Some(()) => continue,
                            None => return Halt::Failed(next - 1),
                        }
                    }
                    Instruction::Unless(condition, _) if read(condition) != 0.0 => continue,
                    Instruction::Unless(_, to) | Instruction::Jump(to) => {
                        next = usize::from(to);
                        continue;
                    }
                    Instruction::Break => return Halt::Finished,
                    _ => return Halt::Failed(next - 1),
                };
                registers[usize::from(target)] = result;
            }
        }
        Halt::Interrupted
    }
}

impl<'a> Program<'a> {
    pub(super) fn execute(mut self, counter: Option<(Register, &mut RangeInclusive<i32>)>, env: &Env) -> Outcome<'a> {
        let set = |variable: &crate::value::code::Variable, value: Value| {
            env.bind(variable.name, &variable.hint, Binding::Value(value))
        };
        // A vector that is written leaves its variable meanwhile, so that it is not copied.
        self.vectors.iter().filter(|own| own.is_assigned).for_each(|own| set(own.variable, Value::Null));
        let shapes = self.vectors.iter().map(|own| own.value.matrix_dim().unwrap_or_default()).collect();
        let vectors = self.vectors.iter_mut().map(|own| Storage::of(&mut own.value, own.is_assigned)).collect();
        let mut machine = Machine { registers: [0.0; 256], vectors, shapes, functions: &self.functions };
        machine.registers[..self.registers.len()].copy_from_slice(&self.registers);
        let halt = machine.run(&self.instructions, counter);
        for own in self.scalars.iter().filter(|own| own.is_assigned) {
            set(own.variable, Scalar::new(machine.registers[usize::from(own.register)], own.sort).value());
        }
        self.vectors.into_iter().filter(|own| own.is_assigned).for_each(|own| set(own.variable, own.value));
        match halt {
            Halt::Finished => Outcome::Finished,
            Halt::Failed(at) if let Some(statement) = self.statements.iter().rfind(|own| own.start <= at) => {
                Outcome::Stopped([&[std::slice::from_ref(statement.code)], &statement.rest[..]].concat())
            }
            // In the condition of a `while`, or between rounds.
            Halt::Failed(_) | Halt::Interrupted => Outcome::Stopped(Vec::new()),
        }
    }
}
