//! Labels from values: text as it is, and expressions as mathematics.

use crate::library::prelude::*;
use crate::plot::font::Face;
use crate::plot::label::Label;
use crate::syntax::{Call, descend};

/// In the order of Unicode, which has a final sigma before sigma.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho varsigma \
    sigma tau upsilon phi chi psi omega";

fn symbol(name: &str) -> String {
    let first = if name.starts_with(char::is_uppercase) { 'Α' } else { 'α' };
    let greek =
        GREEK.split(' ').position(|letter| letter.eq_ignore_ascii_case(name) && name.get(1..) == letter.get(1..));
    match name {
        "degree" => "°".into(),
        "infinity" | "Inf" => "∞".into(),
        "partialdiff" => "∂".into(),
        "..." | "ldots" | "cdots" => "…".into(),
        "minute" => "'".into(),
        _ => greek
            .and_then(|at| char::from_u32(u32::from(first) + at as u32))
            .map_or_else(|| name.to_owned(), String::from),
    }
}

/// What an operator between two terms shows as.
fn infix(name: &str) -> Option<&'static str> {
    Some(match name {
        "*" => "",
        "~" => " ",
        "+" => " + ",
        "-" => " − ",
        "/" => "/",
        ":" => ":",
        "==" => " = ",
        "!=" => " ≠ ",
        "<" => " < ",
        ">" => " > ",
        "<=" => " ≤ ",
        ">=" => " ≥ ",
        "%+-%" => " ± ",
        "%*%" => " × ",
        "%/%" => " ÷ ",
        "%.%" => " · ",
        "%~~%" => " ≈ ",
        "%~%" => " ~ ",
        "%==%" => " ≡ ",
        "%->%" => " → ",
        "%<-%" => " ← ",
        "%<->%" => " ↔ ",
        "%in%" => " ϵ ",
        _ => return None,
    })
}

fn listed(items: impl Iterator<Item = Label>) -> Label {
    Label::Row(items.flat_map(|item| [", ".into(), item]).skip(1).collect())
}

fn call(call: &Call) -> Label {
    let all = || call.args.iter().map(|arg| formula(&arg.value));
    let arg = |at: usize| call.arg(at).map_or_else(|| "".into(), formula);
    let boxed = |at: usize| Box::new(arg(at));
    let styled = |bold, italic| Label::Styled(boxed(0), Face { bold, italic });
    let limits = |sign: &str| {
        Label::Row(vec![sign.into(), Label::Lowered(boxed(1)), Label::Raised(boxed(2)), " ".into(), arg(0)])
    };
    let name = call.name().unwrap_or_default();
    match (name, infix(name)) {
        (_, Some(sign)) if call.args.len() == 2 => Label::Row(vec![arg(0), sign.into(), arg(1)]),
        (_, Some(sign)) => Label::Row(vec![if name == "~" { sign } else { sign.trim() }.into(), arg(0)]),
        ("^", _) => match arg(0) {
            Label::Row(parts) => Label::Row([parts, vec![Label::Raised(boxed(1))]].concat()),
            base => Label::Row(vec![base, Label::Raised(boxed(1))]),
        },
        ("[", _) => Label::Row(vec![arg(0), Label::Lowered(Box::new(listed(all().skip(1))))]),
        ("(", _) => Label::Row(vec!["(".into(), arg(0), ")".into()]),
        ("abs", _) => Label::Row(vec!["|".into(), arg(0), "|".into()]),
        ("{" | "paste" | "group" | "bgroup" | "displaystyle" | "textstyle" | "scriptstyle" | "underline", _) => {
            Label::Row(all().collect())
        }
        ("list", _) => listed(all()),
        ("frac" | "over" | "atop", _) => Label::Stack { above: boxed(0), below: boxed(1), ruled: name != "atop" },
        ("sqrt", _) => Label::Row(vec!["√".into(), Label::Accented(boxed(0), None)]),
        ("bar", _) => Label::Accented(boxed(0), None),
        ("hat" | "widehat", _) => Label::Accented(boxed(0), Some('ˆ')),
        ("tilde" | "widetilde", _) => Label::Accented(boxed(0), Some('˜')),
        ("plain", _) => styled(false, false),
        ("bold", _) => styled(true, false),
        ("italic", _) => styled(false, true),
        ("bolditalic", _) => styled(true, true),
        ("phantom", _) => Label::Phantom(boxed(0)),
        ("sum", _) => limits("∑"),
        ("prod", _) => limits("∏"),
        ("integral", _) => limits("∫"),
        _ => Label::Row(vec![formula(&call.function), "(".into(), listed(all()), ")".into()]),
    }
}

fn formula(expr: &Expr) -> Label {
    match expr {
        Expr::Symbol(name) => Label::Text(symbol(name.as_str())),
        Expr::Text(Some(text)) => Label::from(&**text),
        Expr::Number(x) => Label::Text(symbol(&crate::print::format_number(*x, 7))),
        Expr::Call(own) => descend(|| call(own)),
        Expr::Embedded(_) => Label::Row(labels(&expr.clone().into()).unwrap_or_default().into_iter().take(1).collect()),
        other => Label::Text(other.to_string()),
    }
}

/// A label for each element. `NA` is an empty one.
pub fn labels(value: &Value) -> Res<Vec<Label>> {
    let mathematics = |expr: &Expr| Label::Styled(Box::new(formula(expr)), Face::default());
    Ok(match (value.code(), value.view()) {
        (Some(expr), _) => vec![mathematics(&expr)],
        (_, View::List(items)) => items.iter().map(labels).collect::<Res<Vec<_>>>()?.concat(),
        _ => value.labels()?.iter().map(|text| text.get().unwrap_or_default().into()).collect(),
    })
}
