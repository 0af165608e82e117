//! The operators as functions, for `sapply(x, "[", 1)` and for objects.

use crate::eval::arguments::written;
use crate::library::prelude::*;
use crate::value::arithmetic::{self, Arithmetic};
use crate::value::compare::{self, Comparison, Logic};

/// The last argument of a replacement function, and those before it.
fn split_value(r: &mut Interp, mut dots: LazyDots) -> Res<(Vec<Arg>, Value)> {
    let value = dots.0.pop().ok_or_else(|| error!("argument \"value\" is missing, with no default"))?;
    Ok((dots.0, r.force(&value.binding)?))
}

fn member_name(r: &mut Interp, name: &Lazy) -> Res<Symbol> {
    match name.expr().symbol_or_text() {
        Some(name) => Ok(name),
        None => name.value(r)?.to_expr().symbol_or_text().ok_or_else(|| error!("invalid subscript type")),
    }
}

builtins!(
    /// Arithmetic, element by element. The shorter vector is recycled.
    ///
    /// `%%` is the remainder, with the sign of the divisor, and `%/%` the whole quotient.
    ///
    /// > c(1, 2, 3) * 2 + 1
    /// > c(-7 %% 3, 7 %/% 2, 2^10)
    #[r("`+`(e1, e2)", with = Arithmetic::Add, group = "Ops")]
    #[r("`-`(e1, e2)", with = Arithmetic::Subtract, group = "Ops")]
    #[r("`*`(e1, e2)", with = Arithmetic::Multiply, group = "Ops")]
    #[r("`/`(e1, e2)", with = Arithmetic::Divide, group = "Ops")]
    #[r("`^`(e1, e2)", with = Arithmetic::Power, group = "Ops")]
    #[r("`%%`(e1, e2)", with = Arithmetic::Modulo, group = "Ops")]
    #[r("`%/%`(e1, e2)", with = Arithmetic::Quotient, group = "Ops")]
    fn calculate(_: &mut Interp, operator: Arithmetic, e1: Value, e2: Option<Value>) -> Res {
        match (e2, operator) {
            (None, Arithmetic::Add | Arithmetic::Subtract) => arithmetic::signed(e1, operator == Arithmetic::Subtract),
            (e2, _) => arithmetic::arithmetic(operator, e1, e2.into()),
        }
    }

    /// Comparison, element by element. Text is compared in dictionary order.
    ///
    /// > c(1, 5, NA) > 2
    #[r("`==`(e1, e2)", with = Comparison::Equal, group = "Ops")]
    #[r("`!=`(e1, e2)", with = Comparison::NotEqual, group = "Ops")]
    #[r("`<`(e1, e2)", with = Comparison::Less, group = "Ops")]
    #[r("`>`(e1, e2)", with = Comparison::Greater, group = "Ops")]
    #[r("`<=`(e1, e2)", with = Comparison::AtMost, group = "Ops")]
    #[r("`>=`(e1, e2)", with = Comparison::AtLeast, group = "Ops")]
    fn comparison(_: &mut Interp, operator: Comparison, e1: Value, e2: Value) -> Res {
        compare::compare(operator, &e1, &e2)
    }

    /// "And" and "or", element by element. `&&` and `||` take single values, and stop once the answer is known.
    ///
    /// > c(TRUE, FALSE, NA) & TRUE
    #[r("`&`(e1, e2)", with = Logic::And, group = "Ops")]
    #[r("`|`(e1, e2)", with = Logic::Or, group = "Ops")]
    fn logic(_: &mut Interp, operator: Logic, e1: Value, e2: Value) -> Res {
        compare::logic(operator, &e1, &e2)
    }

    /// Logical negation.
    ///
    /// > !c(TRUE, FALSE)
    #[r("`!`(x)", group = "Ops")]
    fn not(_: &mut Interp, x: Value) -> Res {
        compare::not(&x)
    }

    /// True where exactly one of the two is.
    ///
    /// > xor(c(TRUE, TRUE), c(TRUE, FALSE))
    #[r("xor(x, y)")]
    fn xor(_: &mut Interp, x: Value, y: Value) -> Res {
        compare::compare(Comparison::NotEqual, &compare::not(&x)?, &compare::not(&y)?)
    }

    /// A sequence in steps of one; for two factors, their combinations.
    ///
    /// > 5:1
    #[r("`:`(from, to)")]
    fn range(_: &mut Interp, from: Value, to: Value) -> Res {
        if !(from.is_factor() && to.is_factor()) {
            return arithmetic::range(&from, &to);
        }
        let (outer, inner) = (Factor::of(&from)?, Factor::of(&to)?);
        let levels =
            outer.levels.iter().flat_map(|a| inner.levels.iter().map(move |b| format!("{a}:{b}").into())).collect();
        Ok(Factor { levels, ..Factor::interaction(&[inner, outer], ":")? }.into())
    }

    /// The control structures and assignment, which can also be called as functions.
    ///
    /// > for (i in 1:3) if (i != 2) print(i)
    #[r("`if`(...)", with = "if")]
    #[r("`for`(...)", with = "for")]
    #[r("`while`(...)", with = "while")]
    #[r("`repeat`(...)", with = "repeat")]
    #[r("`{`(...)", with = "{")]
    #[r("`(`(...)", with = "(")]
    #[r("`&&`(...)", with = "&&")]
    #[r("`||`(...)", with = "||")]
    #[r("`<-`(...)", with = "<-")]
    #[r("`<<-`(...)", with = "<<-")]
    #[r("`=`(...)", with = "=")]
    #[r("`return`(...)", with = "return")]
    fn syntax(r: &mut Interp, name: &str, dots: LazyDots) -> Res<Forwarded> {
        let code = crate::eval::lower::lower(&Expr::call(name, dots.0.iter().map(written)), Default::default());
        if matches!(code.op, crate::value::code::Op::Call(..)) {
            bail!("{} arguments passed to '{name}', which is the wrong number", dots.0.len());
        }
        r.run(&code, &r.env()).map(Forwarded)
    }

    /// Selects elements, rows or columns: by position, by name, by a condition, or all but some.
    ///
    /// > c(a = 1, b = 2, c = 3)[-2]
    /// > cars[cars$speed > 24, ]
    #[r("`[`(x, ...)", primitive)]
    fn subset(r: &mut Interp, x: Value, dots: LazyDots) -> Res {
        r.subset(&x, &dots.0)
    }

    /// Takes one element out of a list or vector, or one column out of a data frame.
    ///
    /// > list(a = 1, b = "two")[["b"]]
    #[r("`[[`(x, ...)", primitive)]
    #[r("getElement(x, ...)")]
    fn element(r: &mut Interp, x: Value, dots: LazyDots) -> Res {
        r.element(&x, &dots.0)
    }

    /// Takes a named element or column. A unique abbreviation of the name will do.
    ///
    /// > women$height
    #[r("`$`(x, name)", primitive)]
    fn dollar(r: &mut Interp, x: Value, name: Lazy) -> Res {
        let name = member_name(r, &name)?;
        r.dollar(&x, name)
    }

    /// Replaces selected elements.
    ///
    /// > x <- 1:5; x[x > 3] <- 0L; x
    #[r("`[<-`(x, ...)", primitive)]
    fn assign_subset(r: &mut Interp, mut x: Value, dots: LazyDots) -> Res {
        let (subscripts, value) = split_value(r, dots)?;
        r.assign_subset(&mut x, &subscripts, value).map(|()| x)
    }

    /// Replaces one element; `NULL` removes it from a list.
    ///
    /// > x <- list(); x[["a"]] <- 1:2; x
    #[r("`[[<-`(x, ...)", primitive)]
    fn assign_element(r: &mut Interp, mut x: Value, dots: LazyDots) -> Res {
        let (subscripts, value) = split_value(r, dots)?;
        r.assign_element(&mut x, &subscripts, value).map(|()| x)
    }

    /// Sets a named element or column; `NULL` removes it.
    ///
    /// > d <- data.frame(a = 1:2); d$b <- d$a * 2; d
    #[r("`$<-`(x, name, value)", primitive)]
    fn assign_dollar(r: &mut Interp, mut x: Value, name: Lazy, value: Value) -> Res {
        Interp::assign_dollar(&mut x, member_name(r, &name)?, value).map(|()| x)
    }

    /// A formula: an unevaluated description of a model, which remembers where it was written.
    ///
    /// > y ~ a * b + log(x)
    #[r("`~`(...)")]
    fn formula(r: &mut Interp, dots: LazyDots) -> Value {
        Value::from(Expr::call("~", dots.0.iter().map(written)))
            .with_class(&["formula"])
            .with_attr(".Environment", r.env())
    }

    /// The pipe of the magrittr package: the left side becomes the first argument on the right, or stands for `.`.
    ///
    /// > library(dplyr)
    /// > c(1, 4, 9) %>% sqrt %>% sum()
    #[r("`%>%`(lhs, rhs)")]
    fn pipe(r: &mut Interp, lhs: Value, rhs: Lazy) -> Res<Forwarded> {
        let (dot, stage) = (Expr::name("."), rhs.expr());
        let call = match stage.as_call().filter(|call| !matches!(call.name(), Some("(" | "::"))) {
            Some(call) if call.name() == Some("{") || call.args.iter().any(|arg| arg.value == dot) => stage.clone(),
            Some(call) => {
                Expr::apply(call.function.clone(), std::iter::once(dot.into()).chain(call.args.clone()).collect())
            }
            None => Expr::apply(stage, vec![dot.into()]),
        };
        r.eval(&call, &Env::from_list(&list!["." => lhs], &rhs.env)).map(Forwarded)
    }

    /// The left side, unless it is `NULL`.
    ///
    /// > NULL %||% 3
    #[r("`%||%`(x, y)")]
    fn or_else(r: &mut Interp, x: Value, y: Lazy) -> Res {
        if x.is_null() { y.value(r) } else { Ok(x) }
    }
);
