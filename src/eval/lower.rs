//! From the syntax tree to the form that is run.

use super::scalar;
use crate::sym;
use crate::syntax::{Argument, Call, Expr, Function, Span, Symbol, descend, operator};
use crate::value::Value;
use crate::value::arithmetic::Arithmetic;
use crate::value::code::{Arguments, Code, Lambda, Op, Operand, Step, Variable};
use crate::value::compare::{Comparison, Logic};
use std::rc::Rc;

/// The deepest tree that can be run; `a + b + c` is three deep.
pub const MAX_DEPTH: usize = 5000;

pub const TOO_DEEP: &str = "evaluation nested too deeply: infinite recursion / options(expressions=)?";

/// Stands for all the indexing methods: it is marked rebound once a script defines any.
pub fn index_methods() -> Symbol {
    sym!("[.")
}

/// Notes that a script assigns to `name`, which matters if the name is syntax or an indexing method.
pub fn note_assignment(name: Symbol) {
    if name.as_str().starts_with(['[', '$']) {
        index_methods().mark_rebound();
    }
    if operator::binary(name.as_str()).is_some() || name == "!" {
        name.mark_rebound();
    }
}

pub fn lower(expr: &Expr, span: Span) -> Code {
    Lowering::default().code(expr, span)
}

pub fn lambda(function: &Rc<Function>) -> Rc<Lambda> {
    Lowering::default().lambda(function)
}

#[derive(Default)]
struct Lowering {
    depth: usize,
    assignments: usize,
    dispatches: bool,
}

fn coded(op: Op, expr: &Expr, span: Span) -> Code {
    Code { is_scalar: scalar::is_candidate(&op), op, expr: expr.clone(), span }
}

/// Turns `return(x)` into `x` where it is the last thing that a function does.
fn drop_tail_returns(code: &mut Code) {
    match &mut code.op {
        Op::Return(value) => {
            *code = std::mem::replace(value, coded(Op::Missing, &Expr::Null, Span::NONE));
            drop_tail_returns(code);
        }
        Op::Block(statements) => statements.last_mut().into_iter().for_each(drop_tail_returns),
        Op::If { then, otherwise, .. } => {
            drop_tail_returns(then);
            otherwise.iter_mut().for_each(|otherwise| drop_tail_returns(otherwise));
        }
        _ => {}
    }
}

/// Whether code can have no effect, if the `parameters` are plain numbers.
fn is_inert(code: &Code, parameters: &[Symbol]) -> bool {
    match &code.op {
        Op::Constant(_) => true,
        Op::Variable(variable) => parameters.contains(&variable.name),
        Op::Arithmetic(_, left, right) => is_inert(left, parameters) && is_inert(right, parameters),
        Op::Parentheses(inner) | Op::Negate(inner) => is_inert(inner, parameters),
        _ => false,
    }
}

/// A bit for each of the first eight `parameters` that running `code` is sure to read before it has any effect.
fn read_at_once(code: &Code, parameters: &[Symbol]) -> u8 {
    let read = |code: &Code| read_at_once(code, parameters);
    match &code.op {
        Op::Variable(variable) => {
            parameters.iter().take(8).position(|&name| name == variable.name).map_or(0, |at| 1 << at)
        }
        Op::Block(statements) => statements.first().map_or(0, read),
        Op::Arithmetic(_, left, right) | Op::Compare(_, left, right) if is_inert(left, parameters) => {
            read(left) | read(right)
        }
        Op::Arithmetic(_, first, _)
        | Op::Compare(_, first, _)
        | Op::ShortCircuit(_, first, _)
        | Op::If { condition: first, .. }
        | Op::Assign { value: first, .. }
        | Op::Parentheses(first)
        | Op::Negate(first)
        | Op::Not(first) => read(first),
        _ => 0,
    }
}

impl Lowering {
    fn code(&mut self, expr: &Expr, span: Span) -> Code {
        let op = match expr {
            Expr::Symbol(name) if name.is_dots() => Op::Dots,
            Expr::Symbol(name) => {
                match name.as_str().strip_prefix("..").and_then(|digits| digits.parse::<usize>().ok()) {
                    Some(number @ 1..) => Op::DotsElement(number - 1),
                    _ => Op::Variable(Variable::new(*name)),
                }
            }
            Expr::Missing => Op::Missing,
            Expr::Function(function) => Op::Function(self.lambda(function)),
            Expr::Call(_) if self.depth >= MAX_DEPTH => Op::Invalid(TOO_DEEP),
            Expr::Call(call) => {
                self.depth += 1;
                let mut op = descend(|| self.call(call));
                let span = if call.span.is_none() { span } else { call.span };
                if self.depth.is_multiple_of(16) {
                    op = Op::Deep(Box::new(coded(op, expr, span)));
                }
                self.depth -= 1;
                return coded(op, expr, span);
            }
            constant => Op::Constant(constant.clone().into()),
        };
        coded(op, expr, span)
    }

    fn lambda(&mut self, source: &Rc<Function>) -> Rc<Lambda> {
        let mut inner = Lowering { depth: self.depth, ..Lowering::default() };
        let parameters: Vec<Symbol> = source.parameters.iter().map(|parameter| parameter.name).collect();
        let mut default = |default: &Expr| Rc::new(inner.code(default, Span::NONE));
        let defaults = source.parameters.iter().map(|parameter| parameter.default.as_ref().map(&mut default)).collect();
        let mut body = inner.code(&source.body, source.span);
        drop_tail_returns(&mut body);
        Rc::new(Lambda {
            source: source.clone(),
            leading: parameters.iter().position(|name| name.is_dots()).unwrap_or(parameters.len()),
            slots: parameters.len() + inner.assignments.min(8),
            strict: read_at_once(&body, &parameters),
            keeps_arguments: inner.dispatches,
            parameters,
            defaults,
            body,
        })
    }

    fn boxed(&mut self, arg: &Argument) -> Box<Code> {
        Box::new(self.code(&arg.value, arg.span))
    }

    fn arguments(&mut self, args: &[Argument]) -> Arguments {
        let operand = |arg: &Argument| Operand { name: arg.name, code: Rc::new(self.code(&arg.value, arg.span)) };
        let list: Vec<Operand> = args.iter().map(operand).collect();
        let positional = list.iter().all(|each| each.name.is_none() && !matches!(each.code.op, Op::Dots | Op::Missing));
        Arguments { list, positional, elementary: None }
    }

    fn call(&mut self, call: &Call) -> Op {
        let passes_dots = call.args.iter().any(|arg| arg.value.symbol().is_some_and(Symbol::is_dots));
        let name = call.function.symbol().filter(|name| !name.is_rebound());
        if let Some(op) = name.and_then(|name| self.syntax(name, &call.args, passes_dots)) {
            return op;
        }
        self.dispatches |= matches!(call.name(), Some("UseMethod" | "NextMethod" | "nargs"));
        let name_len = call.name().map_or(0, str::len) as u32;
        let name_span = Span { start: call.span.start, end: call.span.end.min(call.span.start + name_len) };
        let elementary = call.name().filter(|_| call.args.len() == 1).and_then(scalar::elementary);
        Op::Call(Box::new(self.code(&call.function, name_span)), Arguments { elementary, ..self.arguments(&call.args) })
    }

    /// The operation for a call that is really syntax.
    fn syntax(&mut self, name: Symbol, args: &[Argument], passes_dots: bool) -> Option<Op> {
        Some(match (name.as_str(), args) {
            ("{", _) => Op::Block(args.iter().map(|arg| self.code(&arg.value, arg.span)).collect()),
            ("(", [inner]) => Op::Parentheses(self.boxed(inner)),
            ("if", [condition, then, rest @ ..]) => Op::If {
                condition: self.boxed(condition),
                then: self.boxed(then),
                otherwise: rest.first().map(|otherwise| self.boxed(otherwise)),
            },
            ("for", [variable, sequence, body]) => {
                self.assignments += 1;
                let variable = Variable::new(variable.value.symbol()?);
                Op::For { variable, sequence: self.boxed(sequence), body: self.boxed(body) }
            }
            ("while", [condition, body]) => {
                Op::While { condition: Some(self.boxed(condition)), body: self.boxed(body) }
            }
            ("repeat", [body]) => Op::While { condition: None, body: self.boxed(body) },
            ("break", []) => Op::Break,
            ("next", []) => Op::Next,
            ("return", []) => Op::Return(self.boxed(&Expr::Null.into())),
            ("return", [value]) => Op::Return(self.boxed(value)),
            ("return", _) => Op::Invalid("multi-argument returns are not permitted"),
            ("<-" | "=" | "<<-", [target, value]) => self.assignment(&target.value, name == "<<-", value),
            ("[" | "[[" | "$", [subject, ..]) if !subject.value.symbol().is_some_and(Symbol::is_dots) => {
                let step = self.step(name, &args[1..])?;
                Op::Index(self.boxed(subject), step)
            }
            _ if passes_dots => return None,
            ("&&", [left, right]) => Op::ShortCircuit(Logic::And, self.boxed(left), self.boxed(right)),
            ("||", [left, right]) => Op::ShortCircuit(Logic::Or, self.boxed(left), self.boxed(right)),
            (":", [from, to]) => Op::Range(self.boxed(from), self.boxed(to)),
            ("-", [Argument { value: Expr::Number(x), .. }]) => Op::Constant(Value::Double(-x)),
            ("-", [operand]) => Op::Negate(self.boxed(operand)),
            ("!", [operand]) => Op::Not(self.boxed(operand)),
            (name, [left, right]) => match Arithmetic::ALL.into_iter().find(|operator| operator.name() == name) {
                Some(operator) => Op::Arithmetic(operator, self.boxed(left), self.boxed(right)),
                None => {
                    let operator = Comparison::ALL.into_iter().find(|operator| operator.name() == name)?;
                    Op::Compare(operator, self.boxed(left), self.boxed(right))
                }
            },
            _ => return None,
        })
    }

    fn step(&mut self, function: Symbol, args: &[Argument]) -> Option<Step> {
        Some(match (function.as_str(), args) {
            ("[", _) => Step::Subset(self.arguments(args)),
            ("[[", _) => Step::Element(self.arguments(args)),
            ("$", [member]) => Step::Dollar(member.value.symbol_or_text()?),
            _ => Step::Function(function, self.arguments(args)),
        })
    }

    fn assignment(&mut self, mut target: &Expr, outer: bool, value: &Argument) -> Op {
        self.assignments += 1;
        let mut path = Vec::new();
        while let Expr::Call(call) = target {
            let qualified = call.function.call_to("::").and_then(|qualified| qualified.arg(1));
            let (Some(function), Some(subject)) = (qualified.unwrap_or(&call.function).symbol(), call.arg(0)) else {
                return Op::Invalid("invalid function in complex assignment");
            };
            let Some(step) = self.step(function, &call.args[1..]) else {
                return Op::Invalid("invalid subscript type 'language'");
            };
            path.insert(0, step);
            target = subject;
        }
        let Some(name) = target.symbol_or_text() else {
            return Op::Invalid(match path.is_empty() {
                true => "invalid (do_set) left-hand side to assignment",
                false => "target of assignment expands to non-language object",
            });
        };
        note_assignment(name);
        let (variable, value) = (Variable::new(name), self.boxed(value));
        if path.is_empty() {
            Op::Assign { variable, outer, value }
        } else {
            Op::Replace { variable, outer, path, value }
        }
    }
}
