//! Symbolic differentiation.

use crate::library::prelude::*;
use crate::syntax::{descend, parse};

fn operands<'a>(expr: &'a Expr, operator: &str) -> Option<&'a [Argument]> {
    expr.call_to(operator).map(|call| &call.args[..])
}

fn negated(expr: &Expr) -> Option<Expr> {
    if let Some([only]) = operands(expr, "-") { Some(only.value.clone()) } else { None }
}

fn is(expr: &Expr, constant: f64) -> bool {
    expr.number() == Some(constant)
}

fn minus(a: Expr) -> Expr {
    if is(&a, 0.0) { a } else { negated(&a).unwrap_or_else(|| Expr::call("-", [a])) }
}

fn sum(a: Expr, b: Expr) -> Expr {
    match (negated(&a), negated(&b)) {
        _ if is(&a, 0.0) => b,
        _ if is(&b, 0.0) => a,
        (Some(a), _) => difference(b, a),
        (_, Some(b)) => difference(a, b),
        _ => Expr::call("+", [a, b]),
    }
}

fn difference(a: Expr, b: Expr) -> Expr {
    match (negated(&a), negated(&b)) {
        _ if is(&b, 0.0) => a,
        _ if is(&a, 0.0) => minus(b),
        (Some(a), _) => minus(sum(a, b)),
        (_, Some(b)) => Expr::call("+", [a, b]),
        _ => Expr::call("-", [a, b]),
    }
}

/// A product, or with "/" a quotient.
fn scaled(operator: &str, a: Expr, b: Expr) -> Expr {
    match (negated(&a), negated(&b)) {
        _ if is(&a, 0.0) || is(&b, 1.0) => a,
        _ if operator == "*" && (is(&b, 0.0) || is(&a, 1.0)) => b,
        (Some(a), _) => minus(scaled(operator, a, b)),
        (_, Some(b)) => minus(scaled(operator, a, b)),
        _ => Expr::call(operator, [a, b]),
    }
}

fn enclosed(a: &Expr) -> Expr {
    if matches!(operands(a, "-"), Some([_, _])) { Expr::call("(", [a.clone()]) } else { a.clone() }
}

fn power(a: Expr, b: Expr) -> Expr {
    match b.number() {
        Some(0.0) => Expr::Number(1.0),
        Some(1.0) => a,
        _ => Expr::call("^", [a, b]),
    }
}

/// The derivative of `f(u)` for each function of one argument, where `du` is that of `u`.
const RULES: [(&str, &str); 24] = [
    ("exp", "exp(u) * du"),
    ("log", "du / u"),
    ("sin", "cos(u) * du"),
    ("cos", "-(sin(u) * du)"),
    ("tan", "du / cos(u)^2"),
    ("sinh", "cosh(u) * du"),
    ("cosh", "sinh(u) * du"),
    ("tanh", "du / cosh(u)^2"),
    ("asin", "du / sqrt(1 - u^2)"),
    ("acos", "-(du / sqrt(1 - u^2))"),
    ("atan", "du / (1 + u^2)"),
    ("pnorm", "dnorm(u) * du"),
    ("dnorm", "-(u * dnorm(u) * du)"),
    ("gamma", "du * (gamma(u) * digamma(u))"),
    ("lgamma", "du * digamma(u)"),
    ("digamma", "du * trigamma(u)"),
    ("factorial", "du * (gamma(1 + u) * digamma(1 + u))"),
    ("expm1", "exp(u) * du"),
    ("log1p", "du / (1 + u)"),
    ("log2", "du / (u * log(2))"),
    ("log10", "du / (u * log(10))"),
    ("sinpi", "cospi(u) * pi * du"),
    ("cospi", "-(sinpi(u) * pi * du)"),
    ("(", "du"),
];

fn instantiate(rule: &Expr, u: &Expr, du: &Expr) -> Expr {
    let Some(call) = rule.as_call() else {
        return match rule.symbol().map(Symbol::as_str) {
            Some("u") => u.clone(),
            Some("du") => du.clone(),
            _ => rule.clone(),
        };
    };
    let args: Vec<Expr> = call.args.iter().map(|arg| instantiate(&arg.value, u, du)).collect();
    match (call.name().unwrap_or_default(), &args[..]) {
        ("(", [inner]) => inner.clone(),
        ("-", [inner]) => minus(inner.clone()),
        (operator @ ("*" | "/"), [a, b]) => scaled(operator, a.clone(), b.clone()),
        (name, _) => Expr::call(name, args),
    }
}

pub fn derivative(expr: &Expr, by: Symbol) -> Res<Expr> {
    let Some(call) = expr.as_call() else { return Ok(Expr::Number(f64::from(expr.symbol() == Some(by)))) };
    let args: Vec<Expr> = call.args.iter().map(|arg| arg.value.clone()).collect();
    let (d, times) = (|part: &Expr| descend(|| derivative(part, by)), |a: Expr, b: Expr| scaled("*", a, b));
    Ok(match (call.name().unwrap_or_default(), &args[..]) {
        ("+", [a]) => d(a)?,
        ("-", [a]) => minus(d(a)?),
        ("+", [a, b]) => sum(d(a)?, d(b)?),
        ("-", [a, b]) => difference(d(a)?, d(b)?),
        ("*", [a, b]) => sum(times(d(a)?, b.clone()), times(a.clone(), d(b)?)),
        ("/", [a, b]) => difference(
            scaled("/", d(a)?, b.clone()),
            scaled("/", times(a.clone(), d(b)?), power(b.clone(), Expr::Number(2.0))),
        ),
        ("^", [a, b]) if let Some(exponent) = b.number() => {
            times(b.clone(), times(d(a)?, power(a.clone(), Expr::Number(exponent - 1.0))))
        }
        ("^", [a, b]) => sum(
            times(power(a.clone(), difference(enclosed(b), Expr::Number(1.0))), times(b.clone(), d(a)?)),
            times(expr.clone(), times(Expr::call("log", [a.clone()]), d(b)?)),
        ),
        ("sqrt", [a]) => d(&Expr::call("^", [a.clone(), Expr::Number(0.5)]))?,
        (name, [a])
            if let Some(rule) = RULES.iter().find(|rule| rule.0 == name).and_then(|rule| parse(rule.1).ok()?.pop()) =>
        {
            instantiate(&rule, a, &d(a)?)
        }
        ("log", _) => bail!("only single-argument calls to log() are supported;\n  maybe use log(x,a) = log(x)/log(a)"),
        _ => bail!("Function '{}' is not in the derivatives table", call.function),
    })
}

fn subject(given: &Value) -> Expr {
    let given = given.elements().first().unwrap_or(given);
    let expr = given.code().unwrap_or_else(|| given.to_expr());
    operands(&expr, "~").and_then(<[_]>::last).map_or_else(|| expr.clone(), |side| side.value.clone())
}

/// The distinct calls within some expressions, each written in terms of the earlier ones.
#[derive(Default)]
struct Shared(Vec<Expr>);

impl Shared {
    fn name(at: usize) -> Expr {
        Expr::name(&format!(".expr{}", at + 1))
    }

    fn add(&mut self, expr: &Expr) -> Expr {
        let Some(call) = expr.as_call() else { return expr.clone() };
        if let Some([inner]) = operands(expr, "(") {
            return self.add(&inner.value);
        }
        let own = Expr::apply(
            call.function.clone(),
            call.args.iter().map(|arg| descend(|| self.add(&arg.value)).into()).collect(),
        );
        Shared::name(self.0.iter().position(|known| *known == own).unwrap_or_else(|| {
            self.0.push(own);
            self.0.len() - 1
        }))
    }

    /// Assignments of the calls that are used more than once, followed by `statements` with the others written out.
    fn written(mut self, statements: Vec<Expr>) -> Vec<Expr> {
        let (count, mut assignments) = (self.0.len(), Vec::new());
        self.0.extend(statements);
        for at in 0..count {
            let (name, own, mut uses) = (Shared::name(at), self.0[at].clone(), 0);
            self.0[at + 1..].iter().for_each(|later| {
                later.visit_names(false, &mut |used| uses += usize::from(name.symbol() == Some(used)))
            });
            if uses > 1 {
                assignments.push(Expr::call("<-", [name, own]));
            } else {
                self.0[at + 1..]
                    .iter_mut()
                    .for_each(|later| *later = later.rewrite(&mut |part| (*part == name).then(|| own.clone())));
            }
        }
        assignments.into_iter().chain(self.0.split_off(count)).collect()
    }
}

/// A block that computes `expr` with its derivatives as attributes.
pub fn with_derivatives(expr: &Expr, names: &[Text], hessian: bool) -> Res<Expr> {
    let statement =
        |text: String| parse(&text).ok().and_then(|mut all| all.pop()).ok_or_else(|| error!("invalid variable names"));
    let assign = |target: String, value: Expr| Ok::<_, Error>(Expr::call("<-", [statement(target)?, value]));
    let (mut shared, size, labels) =
        (Shared::default(), names.len(), Expr::call("c", names.iter().map(|name| Expr::text(name))));
    let mut statements = vec![
        assign(".value".into(), shared.add(expr))?,
        statement(format!(".grad <- array(0, c(length(.value), {size}L), list(NULL, {labels}))"))?,
    ];
    if hessian {
        statements.push(statement(format!(
            ".hessian <- array(0, c(length(.value), {size}L, {size}L), list(NULL, {labels}, {labels}))"
        ))?);
    }
    for (at, name) in names.iter().enumerate() {
        let (first, a) = (derivative(expr, Symbol::new(name))?, Expr::text(name));
        statements.push(assign(format!(".grad[, {a}]"), shared.add(&first))?);
        for other in names[at..].iter().filter(|_| hessian) {
            let (mut second, b) = (shared.add(&derivative(&first, Symbol::new(other))?), Expr::text(other));
            if other != name {
                second = assign(format!(".hessian[, {b}, {a}]"), second)?;
            }
            statements.push(assign(format!(".hessian[, {a}, {b}]"), second)?);
        }
    }
    statements.push(statement("attr(.value, 'gradient') <- .grad".into())?);
    statements.extend(hessian.then(|| statement("attr(.value, 'hessian') <- .hessian".into())).transpose()?);
    statements.push(Expr::name(".value"));
    Ok(Expr::call("{", shared.written(statements)))
}

builtins!(
    /// The derivative of an expression, as an expression.
    ///
    /// > D(quote(a * exp(-b * x^2)), "x")
    #[r("D(expr, name)")]
    fn differentiate(_: &mut Interp, expr: Value, name: Text) -> Res {
        if expr.is_function() || expr.is_text() {
            return Err(error!("expression must not be type '{}'", expr.type_name())
                .hint("write it as quote(x^2) or expression(x^2)"));
        }
        Ok(derivative(&subject(&expr), Symbol::new(&name))?.into())
    }

    /// Code, or with `function.arg` a function, that computes an expression together with its gradient.
    ///
    /// > f <- deriv(~ x^2 * y, c("x", "y"), function.arg = TRUE); f(2, 3)
    #[r("deriv(expr, namevec, function.arg = NULL, tag = \".expr\", hessian = FALSE, ...)")]
    #[r("deriv3(expr, namevec, function.arg = NULL, tag = \".expr\", hessian = TRUE, ...)")]
    fn deriv(r: &mut Interp, expr: Value, namevec: Vec<Text>, function_arg: Value, hessian: bool) -> Res {
        let body = with_derivatives(&subject(&expr), &namevec, hessian)?;
        let plain = |names: &[Text]| {
            names.iter().map(|name| crate::syntax::Parameter { name: Symbol::new(name), default: None }).collect()
        };
        let parameters = match &function_arg {
            given if given.is_function() => crate::library::language::functions::parameters(r, given),
            given if given.is_text() => plain(given.text_elements()),
            given if given.is_true() => plain(&namevec),
            _ => return Ok(Value::expression(vec![body.into()])),
        };
        let function = crate::syntax::Function { parameters, body, span: crate::syntax::Span::NONE };
        r.eval(&Expr::Function(function.into()), &r.global.clone())
    }
);
