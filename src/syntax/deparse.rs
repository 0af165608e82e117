//! Trees back to text, laid out as R lays them out.

use super::number::{is_na_real, number_text};
use super::operator::{self, Precedence};
use super::token::reserved;
use super::{Argument, Call, Expr, Function, descend};
use std::cell::RefCell;
use std::fmt::Write;
use std::rc::Rc;

/// R's usual limit: a line is broken at the next chance once this many bytes are on it.
pub const DEFAULT_CUTOFF: usize = 60;

/// Whether `name` can be written without backquotes.
pub fn is_syntactic_name(name: &str) -> bool {
    let mut chars = name.chars();
    let starts_well = match chars.next() {
        Some('.') => !name[1..].starts_with(|c: char| c.is_ascii_digit()),
        first => first.is_some_and(char::is_alphabetic),
    };
    starts_well && chars.all(|c| c.is_alphanumeric() || c == '.' || c == '_') && reserved(name).is_none()
}

/// `name`, in backquotes if it needs them.
pub fn quote_name(name: &str) -> String {
    if is_syntactic_name(name) || name.is_empty() { name.to_owned() } else { quote_text(name, Some('`')) }
}

/// `text` with its control characters and backslashes escaped, between quotes if one is given.
pub fn quote_text(text: &str, quote: Option<char>) -> String {
    let mut out = String::with_capacity(text.len() + 2);
    out.extend(quote);
    for c in text.chars() {
        match "\n\t\r\x07\x08\x0c\x0b\\".find(c) {
            Some(at) => out.extend(['\\', char::from(b"ntrabfv\\"[at])]),
            None if Some(c) == quote => out.extend(['\\', c]),
            None if c.is_ascii_control() => drop(write!(out, "\\{:03o}", c as u32)),
            None if c.is_control() => drop(write!(out, "\\u{:04x}", c as u32)),
            None => out.push(c),
        }
    }
    out.extend(quote);
    out
}

impl Expr {
    /// The lines of R's `deparse(expr, width.cutoff = cutoff)`.
    pub fn lines(&self, cutoff: usize) -> Vec<String> {
        let mut out = Deparser::new(cutoff);
        out.expr(self);
        out.finish()
    }

    /// The expression as a label: like its text, but a lone name has no backquotes.
    pub fn label(&self) -> String {
        // A test or a model that is run in a loop labels the same few calls every time.
        thread_local!(static RECENT: RefCell<Vec<(Rc<Call>, String)>> = const { RefCell::new(Vec::new()) });
        let Expr::Call(call) = self else {
            return self.symbol().map_or_else(|| self.to_string(), |name| name.as_str().to_owned());
        };
        let known = RECENT
            .with_borrow(|recent| recent.iter().find(|entry| Rc::ptr_eq(&entry.0, call)).map(|entry| entry.1.clone()));
        known.unwrap_or_else(|| {
            let label = self.to_string();
            if label.len() <= 100 {
                RECENT.with_borrow_mut(|recent| {
                    recent.truncate(7);
                    recent.insert(0, (call.clone(), label.clone()));
                });
            }
            label
        })
    }
}

pub struct Deparser {
    lines: Vec<String>,
    line: String,
    /// Bytes on this line.
    written: usize,
    cutoff: usize,
    indent: usize,
    braces: usize,
    /// Write values without their attributes and type marks, as `as.character` does for list elements.
    pub simple: bool,
}

impl Deparser {
    pub fn new(cutoff: usize) -> Deparser {
        Deparser { lines: Vec::new(), line: String::new(), written: 0, cutoff, indent: 0, braces: 0, simple: false }
    }

    pub fn finish(mut self) -> Vec<String> {
        self.lines.push(self.line);
        self.lines
    }

    pub fn write(&mut self, text: &str) {
        if self.line.is_empty() {
            (1..=self.indent.min(100)).for_each(|level| self.line.push_str(if level <= 4 { "    " } else { "  " }));
            self.written = self.line.len();
        }
        self.line.push_str(text);
        self.written += text.len();
    }

    fn newline(&mut self) {
        self.lines.push(std::mem::take(&mut self.line));
        self.written = 0;
    }

    /// Breaks a long line between the elements of a vector, which are not indented.
    pub fn break_if_long(&mut self) {
        if self.written > self.cutoff {
            self.newline();
        }
    }

    /// Breaks a long line between arguments; the first break indents those that follow.
    fn wrap(&mut self, wrapped: &mut bool) {
        if self.written > self.cutoff {
            self.indent += usize::from(!std::mem::replace(wrapped, true));
            self.newline();
        }
    }

    /// Writes `count` items with commas between them, wrapping as an argument list does.
    pub fn list(&mut self, count: usize, item: impl FnMut(&mut Deparser, usize)) {
        self.separated(count, 1, item);
    }

    /// Like [`Deparser::list`], for the elements of `list(...)`, which may also break before the first.
    pub fn elements(&mut self, count: usize, item: impl FnMut(&mut Deparser, usize)) {
        self.separated(count, 0, item);
    }

    fn separated(&mut self, count: usize, first_break: usize, mut item: impl FnMut(&mut Deparser, usize)) {
        let mut wrapped = false;
        for position in 0..count {
            if position > 0 {
                self.write(", ");
            }
            if position >= first_break {
                self.wrap(&mut wrapped);
            }
            item(self, position);
        }
        self.indent -= usize::from(wrapped);
    }

    pub fn expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Null => self.write("NULL"),
            Expr::Logical(None) => self.write("NA"),
            Expr::Logical(Some(truth)) => self.write(if *truth { "TRUE" } else { "FALSE" }),
            Expr::Integer(None) | Expr::Text(None) if self.simple => self.write("NA"),
            Expr::Integer(None) => self.write("NA_integer_"),
            Expr::Integer(Some(i)) => self.write(&format!("{i}{}", if self.simple { "" } else { "L" })),
            Expr::Number(x) if is_na_real(*x) && !self.simple => self.write("NA_real_"),
            Expr::Number(x) => self.write(&number_text(*x, 15, 0)),
            Expr::Text(None) => self.write("NA_character_"),
            Expr::Text(Some(text)) => self.write(&quote_text(text, Some('"'))),
            Expr::Symbol(name) => self.write(&quote_name(name.as_str())),
            Expr::Missing => self.write(""),
            Expr::Call(call) => descend(|| self.call(call)),
            Expr::Function(function) => {
                self.signature("function(", function);
                self.expr(&function.body);
            }
            Expr::Embedded(value) => descend(|| value.deparse(self)),
        }
    }

    /// Writes a function value, whose body starts on a line of its own.
    pub fn closure(&mut self, function: &Function) {
        self.signature("function (", function);
        self.newline();
        self.expr(&function.body);
    }

    fn signature(&mut self, opening: &str, function: &Function) {
        self.write(opening);
        self.list(function.parameters.len(), |out, position| {
            let parameter = &function.parameters[position];
            out.write(&quote_name(parameter.name.as_str()));
            if let Some(default) = &parameter.default {
                out.write(" = ");
                out.expr(default);
            }
        });
        self.write(") ");
    }

    fn arguments(&mut self, open: &str, args: &[Argument], close: &str) {
        self.write(open);
        self.list(args.len(), |out, position| {
            let arg = &args[position];
            if let Some(name) = arg.name {
                out.write(&quote_name(name.as_str()));
                out.write(" = ");
            }
            out.grouped(&arg.value, arg.value.call_to("=").is_some());
        });
        self.write(close);
    }

    fn grouped(&mut self, expr: &Expr, parentheses: bool) {
        if parentheses {
            self.write("(");
        }
        self.expr(expr);
        if parentheses {
            self.write(")");
        }
    }

    fn left_operand(&mut self, expr: &Expr, outer: Precedence) {
        let own = precedence(expr);
        self.grouped(expr, own < outer || own == outer && (outer.groups_right() || outer == Precedence::Compare));
    }

    fn right_operand(&mut self, expr: &Expr, outer: Precedence) {
        let own = precedence(expr);
        let prefixed = own == Precedence::Control || own == Precedence::Sign || expr.as_call().is_some_and(is_unary);
        self.grouped(expr, !prefixed && (own < outer || own == outer && !outer.groups_right()));
    }

    fn call(&mut self, call: &Call) {
        let Some(name) = call.name() else {
            self.left_operand(&call.function, Precedence::Postfix);
            return self.arguments("(", &call.args, ")");
        };
        match (name, call.args.as_slice()) {
            ("{", statements) => self.block(statements),
            ("(", [inner]) => self.grouped(&inner.value, true),
            ("if", [condition, then]) => self.branch(&condition.value, &then.value, None),
            ("if", [condition, then, otherwise]) => self.branch(&condition.value, &then.value, Some(&otherwise.value)),
            ("for", [variable, sequence, body]) => {
                self.write("for (");
                self.expr(&variable.value);
                self.write(" in ");
                self.expr(&sequence.value);
                self.write(") ");
                self.expr(&body.value);
            }
            ("while", [condition, body]) => {
                self.write("while ");
                self.grouped(&condition.value, true);
                self.write(" ");
                self.expr(&body.value);
            }
            ("repeat", [body]) => {
                self.write("repeat ");
                self.expr(&body.value);
            }
            ("break" | "next", []) => self.write(name),
            ("[" | "[[", [subject, subscripts @ ..]) => {
                self.left_operand(&subject.value, Precedence::Postfix);
                self.arguments(name, subscripts, if name == "[" { "]" } else { "]]" });
            }
            ("$" | "@" | "::" | ":::", [subject, member]) => {
                self.left_operand(&subject.value, Precedence::Postfix);
                self.write(name);
                self.expr(&member.value);
            }
            (_, [operand]) if let Some(own) = operator::unary(name) => {
                self.write(name);
                self.right_operand(&operand.value, own);
            }
            (_, [left, right]) if let Some(own) = written_binary(name) => {
                self.binary(name, own, &left.value, &right.value)
            }
            (_, args) => {
                self.write(&quote_name(name));
                self.arguments("(", args, ")");
            }
        }
    }

    fn binary(&mut self, name: &str, own: Precedence, left: &Expr, right: &Expr) {
        self.left_operand(left, own);
        let mut wrapped = false;
        if matches!(name, "/" | "^" | ":" | "%%" | "%/%" | "?") {
            self.write(name);
        } else {
            self.write(&format!(" {name} "));
            if own > Precedence::LeftAssign {
                self.wrap(&mut wrapped);
            }
        }
        self.right_operand(right, own);
        self.indent -= usize::from(wrapped);
    }

    fn block(&mut self, statements: &[Argument]) {
        self.write("{");
        self.braces += 1;
        self.indent += 1;
        self.newline();
        for statement in statements {
            self.expr(&statement.value);
            self.newline();
        }
        self.indent -= 1;
        self.braces -= 1;
        self.write("}");
    }

    fn branch(&mut self, condition: &Expr, then: &Expr, otherwise: Option<&Expr>) {
        self.write("if ");
        self.grouped(condition, true);
        self.write(" ");
        let own_line = self.braces > 0 && then.call_to("{").is_none();
        if own_line {
            self.newline();
            self.indent += 1;
        }
        self.expr(then);
        self.indent -= usize::from(own_line);
        if let Some(otherwise) = otherwise {
            if self.braces > 0 {
                self.newline();
                self.write("else ");
            } else {
                self.write(" else ");
            }
            self.expr(otherwise);
        }
    }
}

/// Binary operators that survive parsing; arrows to the right and pipes are rewritten as they are read.
fn written_binary(name: &str) -> Option<Precedence> {
    operator::binary(name).filter(|_| !matches!(name, "->" | "->>" | "|>" | ":="))
}

fn is_unary(call: &Call) -> bool {
    call.args.len() == 1 && call.name().and_then(operator::unary).is_some()
}

fn precedence(expr: &Expr) -> Precedence {
    match expr {
        Expr::Function(_) => Precedence::Control,
        Expr::Call(call) => match (call.name(), call.args.len()) {
            (Some("if" | "for" | "while" | "repeat"), _) => Precedence::Control,
            (Some(name), 1) => operator::unary(name).unwrap_or(Precedence::Atom),
            (Some(name), 2) => written_binary(name).unwrap_or(Precedence::Atom),
            _ => Precedence::Atom,
        },
        _ if expr.number().is_some_and(|x| x < 0.0) => Precedence::Sign,
        _ => Precedence::Atom,
    }
}
