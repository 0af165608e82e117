//! R's table of operator precedence, shared by the parser and the deparser.

/// How tightly an operator binds; later variants bind more tightly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Lowest,
    Help,
    EqualsAssign,
    /// `if`, loops and `function`, whose bodies reach as far right as they can.
    Control,
    LeftAssign,
    RightAssign,
    Tilde,
    Or,
    And,
    Not,
    Compare,
    Sum,
    Product,
    Special,
    Range,
    Sign,
    Power,
    Postfix,
    Atom,
}

impl Precedence {
    pub fn groups_right(self) -> bool {
        matches!(self, Precedence::EqualsAssign | Precedence::LeftAssign | Precedence::Power)
    }
}

pub fn binary(name: &str) -> Option<Precedence> {
    Some(match name {
        "?" => Precedence::Help,
        "=" => Precedence::EqualsAssign,
        "<-" | "<<-" | ":=" => Precedence::LeftAssign,
        "->" | "->>" => Precedence::RightAssign,
        "~" => Precedence::Tilde,
        "|" | "||" => Precedence::Or,
        "&" | "&&" => Precedence::And,
        "==" | "!=" | "<" | ">" | "<=" | ">=" => Precedence::Compare,
        "+" | "-" => Precedence::Sum,
        "*" | "/" => Precedence::Product,
        "|>" => Precedence::Special,
        ":" => Precedence::Range,
        "^" => Precedence::Power,
        _ if name.len() > 1 && name.starts_with('%') && name.ends_with('%') => Precedence::Special,
        _ => return None,
    })
}

pub fn unary(name: &str) -> Option<Precedence> {
    Some(match name {
        "?" => Precedence::Help,
        "~" => Precedence::Tilde,
        "!" => Precedence::Not,
        "+" | "-" => Precedence::Sign,
        _ => return None,
    })
}
