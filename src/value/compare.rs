//! Comparison and logic, element by element, and identity of whole values.

use super::arithmetic::{Inheritance, zip_recycled};
use super::{Kind, NA_INT, Res, RowNames, Value, View, collate::collate, is_na_real};
use crate::bail;
use crate::syntax::descend;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    Greater,
    AtMost,
    AtLeast,
}

impl Comparison {
    pub const ALL: [Comparison; 6] =
        [Self::Equal, Self::NotEqual, Self::Less, Self::Greater, Self::AtMost, Self::AtLeast];

    pub fn name(self) -> &'static str {
        ["==", "!=", "<", ">", "<=", ">="][self as usize]
    }

    #[inline(always)]
    pub fn holds<T: PartialOrd>(self, x: T, y: T) -> bool {
        match self {
            Self::Equal => x == y,
            Self::NotEqual => x != y,
            Self::Less => x < y,
            Self::Greater => x > y,
            Self::AtMost => x <= y,
            Self::AtLeast => x >= y,
        }
    }

    #[inline(always)]
    pub fn doubles(self, x: f64, y: f64) -> i32 {
        if x.is_nan() | y.is_nan() { NA_INT } else { self.holds(x, y).into() }
    }
}

/// An operand as an atomic vector: calls compare by their text, and lists by their single elements.
fn comparable(x: &Value, operator: Comparison) -> Res {
    Ok(match x {
        Value::Symbol(_) | Value::Language(_) => x.to_expr().label().into(),
        _ if x.is_list() && x.elements().iter().all(|item| item.is_atomic() && item.len() == 1) => {
            super::combine::concatenate(x.elements())?.with_shape_of(x)
        }
        _ if x.is_list() => bail!("comparison of these types is not implemented"),
        _ if x.kind() > Kind::Text => {
            bail!("comparison ({}) is possible only for atomic and list types", operator.name())
        }
        _ => x.clone(),
    })
}

pub fn compare(operator: Comparison, x: &Value, y: &Value) -> Res {
    let (x, y) = (comparable(x, operator)?, comparable(y, operator)?);
    let inheritance = Inheritance::of(&x, &y, false)?;
    let truths = if x.is_text() || y.is_text() {
        zip_recycled(&x.texts()?, &y.texts()?, |x, y| match (x.get(), y.get(), operator) {
            (Some(x), Some(y), Comparison::Equal | Comparison::NotEqual) => operator.holds(x == y, true).into(),
            (Some(x), Some(y), _) => operator.holds(collate(x, y), std::cmp::Ordering::Equal).into(),
            _ => NA_INT,
        })
    } else {
        let (x, y) = (x.doubles()?, y.doubles()?);
        // A loop for each operator, so that each is vectorised.
        macro_rules! each {
            ($($name:ident)*) => {
                match operator { $(Comparison::$name => zip_recycled(&x, &y, |&x, &y| Comparison::$name.doubles(x, y)),)* }
            };
        }
        each!(Equal NotEqual Less Greater AtMost AtLeast)
    };
    Ok(inheritance.give(Value::logicals(truths)))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Logic {
    And,
    Or,
}

impl Logic {
    pub fn name(self) -> &'static str {
        if self == Logic::And { "&" } else { "|" }
    }

    /// The truth value that settles the result whatever the other operand is.
    #[inline]
    pub fn decisive(self) -> i32 {
        i32::from(self == Logic::Or)
    }

    #[inline]
    pub fn truths(self, x: i32, y: i32) -> i32 {
        match self.decisive() {
            decisive if (x == decisive) | (y == decisive) => decisive,
            _ => x.min(y),
        }
    }
}

pub fn logic(operator: Logic, x: &Value, y: &Value) -> Res {
    if x.kind().max(y.kind()) > Kind::Double {
        bail!("operations are possible only for numeric, logical or complex types");
    }
    let truths = zip_recycled(&x.truths()?, &y.truths()?, |&x, &y| operator.truths(x, y));
    Ok(Inheritance::of(x, y, false)?.give(Value::logicals(truths)))
}

pub fn not(x: &Value) -> Res {
    if x.is_null() || x.kind() > Kind::Double && !x.is_empty() {
        bail!("invalid argument type");
    }
    let flipped = x.truths()?.iter().map(|&truth| if truth == NA_INT { truth } else { 1 - truth }).collect();
    Ok(Value::logicals(flipped).with_shape_of(x))
}

/// R's `identical`.
pub fn identical(x: &Value, y: &Value) -> bool {
    let same_number = |(x, y): (&f64, &f64)| x == y || x.is_nan() && y.is_nan() && is_na_real(*x) == is_na_real(*y);
    let same_data = || match (x.view(), y.view(), x, y) {
        (View::Logical(a) | View::Integer(a), View::Logical(b) | View::Integer(b), ..) => a == b,
        (View::Double(a), View::Double(b), ..) => a.iter().zip(b).all(same_number),
        (View::Text(a), View::Text(b), ..) => a == b,
        (View::List(a), View::List(b), ..) => descend(|| a.iter().zip(b).all(|(a, b)| identical(a, b))),
        (.., Value::Symbol(a) | Value::Builtin(a), Value::Symbol(b) | Value::Builtin(b)) => a == b,
        (.., Value::Language(a), Value::Language(b)) => a.expr == b.expr,
        (.., Value::Env(a), Value::Env(b)) => a.env == b.env,
        (.., Value::Closure(a), Value::Closure(b)) => Rc::ptr_eq(a, b) || a.env == b.env && a.source() == b.source(),
        _ => true,
    };
    let same_attribute = |(name, value): &(&str, Value)| match y.attr(name) {
        Some(_) if *name == "row.names" => identical(&RowNames::of(x).expanded(), &RowNames::of(y).expanded()),
        other => other.is_some_and(|other| identical(value, other)),
    };
    x.kind() == y.kind()
        && x.len() == y.len()
        && x.attributes().len() == y.attributes().len()
        && same_data()
        && x.attributes().iter().all(same_attribute)
}
