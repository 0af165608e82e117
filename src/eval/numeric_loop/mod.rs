//! Loops that do nothing but arithmetic on single numbers and on elements of vectors, run on registers.
//!
//! A loop that has gone round a few times is compiled for the types that its variables then have. Whatever the
//! registers cannot do (`NA` in a test, an overflow, a subscript out of range) stops them before the statement has
//! changed anything, and the evaluator takes over from that statement.

mod compile;
mod machine;

use super::scalar::Sort;
use crate::value::code::{Code, Variable};
use crate::value::{Env, Value};

/// The rounds that a loop runs in the evaluator before it is compiled.
pub const WARM_UP: usize = 24;

type Register = u8;

#[derive(Clone, Copy)]
enum Instruction {
    /// The target, and then the operands.
    Add(Register, Register, Register),
    Subtract(Register, Register, Register),
    Multiply(Register, Register, Register),
    Divide(Register, Register, Register),
    Other(crate::value::arithmetic::Arithmetic, Register, Register, Register),
    Compare(crate::value::compare::Comparison, Register, Register, Register),
    Function(Register, Register, u8),
    Copy(Register, Register),
    /// Copies a number that must be within the range of integers.
    Integer(Register, Register),
    /// Copies a number that must not be `NA`, as 0 or 1.
    Truth(Register, Register),
    /// The position in a vector, from one, of a row and a column.
    Cell(Register, u8, Register, Register),
    /// The target, the vector and the position.
    Load(Register, u8, Register),
    Store(u8, Register, Register),
    Jump(u16),
    /// Jumps if the number is zero.
    Unless(Register, u16),
    Break,
}

struct ScalarVariable<'a> {
    variable: &'a Variable,
    register: Register,
    sort: Sort,
    is_assigned: bool,
}

struct VectorVariable<'a> {
    variable: &'a Variable,
    value: Value,
    is_assigned: bool,
}

/// A statement, the first of its instructions, and what comes after it in the round.
struct Statement<'a> {
    code: &'a Code,
    start: usize,
    rest: Vec<&'a [Code]>,
}

#[derive(Default)]
pub struct Program<'a> {
    instructions: Vec<Instruction>,
    registers: Vec<f64>,
    functions: Vec<fn(f64) -> f64>,
    scalars: Vec<ScalarVariable<'a>>,
    vectors: Vec<VectorVariable<'a>>,
    statements: Vec<Statement<'a>>,
}

/// What keeps a loop going.
pub enum Header<'a> {
    /// A variable that counts through the rest of a range.
    Count(&'a Variable, &'a mut std::ops::RangeInclusive<i32>),
    While(Option<&'a Code>),
}

pub enum Outcome<'a> {
    Finished,
    /// The evaluator must run these statements to end the round, and then go on with the loop.
    Stopped(Vec<&'a [Code]>),
}

/// Runs as much of a loop as the registers can. `None` if it is not such a loop.
pub fn run<'a>(header: Header<'a>, body: &'a Code, env: &Env) -> Option<Outcome<'a>> {
    let mut program = Program::default();
    let counter = match header {
        Header::Count(variable, range) => Some((program.assignable(variable, Sort::Integer, env)?, range)),
        Header::While(condition) => program.leave_unless(condition, env).map(|()| None)?,
    };
    program.block(std::slice::from_ref(body), &[], env)?;
    Some(program.execute(counter, env))
}
