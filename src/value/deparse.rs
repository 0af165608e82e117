//! Values as the code that would make them, for `deparse` and `dput`.

use super::{NA_INT, RowNames, Text, Value, View, is_na_real};
use crate::syntax::{Deparser, Embedded, Expr, quote_name};

/// The ends of a run of consecutive integers, which is written `from:to`.
fn run(x: &Value) -> Option<(i32, i32)> {
    let View::Integer(data @ &[from, .., to]) = x.view() else { return None };
    let step = if to > from { 1 } else { -1 };
    (from != NA_INT && to != NA_INT && data.windows(2).all(|pair| pair[0].checked_add(step) == Some(pair[1])))
        .then_some((from, to))
}

fn write_name(out: &mut Deparser, names: Option<&[Text]>, at: usize) {
    if let Some(name) = names.map(|names| &names[at]).filter(|name| !name.is_empty()) {
        out.write(&quote_name(name));
        out.write(" = ");
    }
}

fn write_atomic(out: &mut Deparser, x: &Value, names: Option<&[Text]>) {
    if x.is_empty() {
        return out.write(&format!("{}(0)", x.basic_class()));
    }
    if let Some((from, to)) = run(x).filter(|_| names.is_none()) {
        return out.write(&format!("{from}:{to}"));
    }
    // A plain NA takes its type from the other elements, if any is present.
    let plain_na = |at: usize| match x.view() {
        View::Double(data) => is_na_real(data[at]),
        View::Integer(data) => data[at] == NA_INT,
        _ => x.is_na_at(at),
    };
    let typed = (0..x.len()).any(|at| !plain_na(at));
    let wrapped = x.len() > 1 || names.is_some();
    out.write(if wrapped { "c(" } else { "" });
    for at in 0..x.len() {
        if at > 0 {
            out.write(", ");
            out.break_if_long();
        }
        write_name(out, names, at);
        out.expr(&if typed && plain_na(at) { Expr::Logical(None) } else { x.item(at).to_expr() });
    }
    if x.len() > 1 {
        out.break_if_long();
    }
    out.write(if wrapped { ")" } else { "" });
}

impl Embedded for Value {
    fn deparse(&self, out: &mut Deparser) {
        let is_run = run(self).is_some();
        let inline =
            |names: &&[Text]| !is_run && !names.iter().any(Text::is_na) && names.iter().any(|name| !name.is_empty());
        let names = self.attr("names").map(Value::text_elements).filter(inline);
        let shown = |name: &str| {
            !out.simple && (name != "names" || names.is_none()) && !matches!(self, Value::Language(_) | Value::Env(_))
        };
        let attributes: Vec<&(&str, Value)> = self.attributes().iter().filter(|entry| shown(entry.0)).collect();
        out.write(if attributes.is_empty() { "" } else { "structure(" });
        match self {
            Value::List(list) | Value::Expression(list) => {
                out.write(&format!("{}(", self.type_name()));
                out.elements(list.data.len(), |out, at| {
                    write_name(out, names, at);
                    out.expr(&list.data[at].to_expr());
                });
                out.write(")");
            }
            Value::Closure(closure) => out.closure(&closure.lambda.source),
            Value::Language(language) => out.expr(&language.expr),
            Value::Builtin(name) => out.expr(&Expr::Symbol(*name)),
            Value::Env(_) => out.write("<environment>"),
            Value::Null | Value::Symbol(_) => out.expr(&self.to_expr()),
            _ => write_atomic(out, self, names),
        }
        for (name, value) in &attributes {
            out.write(&format!(", {} = ", quote_name(name)));
            match RowNames::of(self) {
                rows @ RowNames::Repeated(_) if *name == "row.names" => out.expr(&rows.expanded().to_expr()),
                _ => out.expr(&value.to_expr()),
            }
        }
        out.write(if attributes.is_empty() { "" } else { ")" });
    }
}
