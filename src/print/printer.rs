//! `print.default`: any value, with its elements and attributes.

use super::Options;
use super::matrix::array_text;
use super::vector::vector_text;
use crate::syntax::deparse::DEFAULT_CUTOFF;
use crate::syntax::{descend, quote_name};
use crate::value::{Res, RowNames, Value};

/// R abbreviates the path to a list element beyond this many bytes.
const LONGEST_PATH: usize = 256;

/// What printing needs from the interpreter.
pub trait Host {
    fn emit(&mut self, text: &str) -> Res<()>;

    /// Prints a value that has a class, by its own method.
    fn print_object(&mut self, x: &Value, options: &Options) -> Res<()>;

    /// The text of a function or environment.
    fn describe(&mut self, x: &Value) -> String;
}

pub fn print_value(host: &mut dyn Host, x: &Value, options: &Options) -> Res<()> {
    Printer { host, options }.value(x, "")
}

struct Printer<'a> {
    host: &'a mut dyn Host,
    options: &'a Options,
}

impl Printer<'_> {
    fn value(&mut self, x: &Value, path: &str) -> Res<()> {
        let text = match x {
            Value::Null => "NULL\n".to_owned(),
            Value::Symbol(_) | Value::Language(_) | Value::Expression(_) => {
                let code = x.code().unwrap_or_else(|| x.to_expr());
                code.lines(DEFAULT_CUTOFF).join("\n") + "\n"
            }
            Value::Closure(_) | Value::Builtin(_) | Value::Env(_) => self.host.describe(x) + "\n",
            _ if x.rank() > 1 || x.rank() == 1 && x.is_atomic() => array_text(x, self.options),
            _ if x.is_atomic() => vector_text(x, self.options),
            _ if x.is_empty() => format!("{}list()\n", if x.names().is_some() { "named " } else { "" }),
            _ => return self.list(x, path).and_then(|()| self.attributes(x, path)),
        };
        self.host.emit(&text)?;
        self.attributes(x, path)
    }

    fn part(&mut self, x: &Value, path: &str, step: &str) -> Res<()> {
        let path = match path.len() + step.len() {
            ..=LONGEST_PATH => format!("{path}{step}"),
            _ if path.len() <= LONGEST_PATH => format!("{path}$..."),
            _ => path.to_owned(),
        };
        self.host.emit(&format!("{path}\n"))?;
        if x.is_object() { self.host.print_object(x, self.options) } else { descend(|| self.value(x, &path)) }
    }

    fn list(&mut self, x: &Value, path: &str) -> Res<()> {
        for (at, element) in x.elements().iter().enumerate() {
            let step = match x.names().map(|names| &names[at]).filter(|name| !name.is_empty()) {
                Some(name) if name.is_na() => "$<NA>".to_owned(),
                Some(name) => format!("${}", quote_name(name)),
                None => format!("[[{}]]", at + 1),
            };
            self.part(element, path, &step)?;
            self.host.emit("\n")?;
        }
        Ok(())
    }

    fn attributes(&mut self, x: &Value, path: &str) -> Res<()> {
        // The path to a list element is not repeated before that element's own attributes.
        let path = if path.ends_with(')') { path } else { "" };
        for (name, value) in x.attributes() {
            let expanded = (*name == "row.names").then(|| RowNames::of(x).expanded());
            match *name {
                "dim" | "dimnames" | "comment" => {}
                "names" if x.rank() < 2 => {}
                "levels" if x.is_factor() => {}
                "row.names" if x.is_frame() => {}
                _ => self.part(expanded.as_ref().unwrap_or(value), path, &format!("attr(,\"{name}\")"))?,
            }
        }
        Ok(())
    }
}
