//! Code as data: quoting, building, evaluating and deparsing it.

use crate::library::prelude::*;
use crate::syntax::deparse::DEFAULT_CUTOFF;
use crate::syntax::{Deparser, parse};
use crate::value::language::call_from_parts;

/// What the arguments of `substitute` stand for in `env`, with `...` spliced in.
fn substituted(expr: &Expr, env: &Env) -> Expr {
    expr.rewrite(&mut |part| match part {
        Expr::Symbol(name) => {
            env.slot(*name).filter(|slot| !matches!(slot.binding, Binding::Dots(_))).map(|slot| slot.binding.expr())
        }
        Expr::Call(call) if call.args.iter().any(|arg| arg.value.symbol().is_some_and(Symbol::is_dots)) => {
            let Some(Binding::Dots(dots)) = env.slot(sym!("...")).map(|slot| slot.binding) else { return None };
            let expand = |arg: &Argument| match arg.value.symbol() {
                Some(name) if name.is_dots() => dots.iter().map(crate::eval::arguments::written).collect(),
                _ => vec![Argument { value: substituted(&arg.value, env), ..*arg }],
            };
            Some(Expr::apply(substituted(&call.function, env), call.args.iter().flat_map(expand).collect()))
        }
        _ => None,
    })
}

/// The environment that `envir` stands for: itself, or the elements of a list in front of `enclosure`.
pub fn scope(r: &Interp, envir: Option<&Value>, enclosure: Option<Env>) -> Res<Env> {
    let enclosure = enclosure.unwrap_or_else(|| r.env());
    match envir {
        None => Ok(enclosure),
        Some(Value::Env(given)) => Ok(given.env.clone()),
        Some(list) if list.is_list() => Ok(Env::from_list(list, &enclosure)),
        Some(other) => bail!("invalid 'envir' argument of type '{}'", other.type_name()),
    }
}

/// Evaluates in an environment that `return` leaves.
fn evaluate(r: &mut Interp, expr: &Value, env: &Env) -> Res<Forwarded> {
    let statements = if expr.kind() == Kind::Expression { expr.elements() } else { std::slice::from_ref(expr) };
    r.visible = true;
    let outcome = statements.iter().try_fold(Value::Null, |_, statement| r.eval(&statement.to_expr(), env));
    match outcome.map_err(|error| *error.0) {
        Ok(value) => Ok(Forwarded(value)),
        Err(crate::value::Signal::Return { frame, value }) if frame == *env => Ok(Forwarded(value)),
        Err(signal) => Err(signal.into()),
    }
}

fn parsed(text: &str) -> Res<Vec<Value>> {
    match parse(text) {
        Ok(exprs) => Ok(exprs.into_iter().map(Value::from).collect()),
        Err(error) => {
            let before = &text[..error.bytes.start];
            let column = before.rsplit('\n').next().map_or(0, |line| line.chars().count()) + 1;
            bail!("<text>:{}:{column}: {}", before.matches('\n').count() + 1, error.message)
        }
    }
}

pub fn deparsed(x: &Value, cutoff: usize) -> Vec<String> {
    if let Value::Symbol(name) = x {
        return vec![name.to_string()];
    }
    let mut out = Deparser::new(cutoff);
    out.expr(&x.to_expr());
    out.finish()
}

builtins!(
    /// Returns code without evaluating it.
    ///
    /// > quote(a + b)
    #[r("quote(expr)")]
    fn quote(_: &mut Interp, expr: Option<Lazy>) -> Option<Expr> {
        expr.map(|expr| expr.expr())
    }

    /// Code in which each argument of the current function, or each element of `env`, is replaced by what it stands for.
    ///
    /// > f <- function(x) deparse(substitute(x)); f(height / 100)
    /// > substitute(a * b, list(a = 2))
    #[r("substitute(expr, env)")]
    fn substitute(r: &mut Interp, expr: Lazy, env: Option<Value>) -> Res<Expr> {
        let env = scope(r, env.as_ref(), None)?;
        Ok(if env == r.global { expr.expr() } else { substituted(&expr.expr(), &env) })
    }

    /// Like `quote`, but what is wrapped in `.()` is evaluated.
    ///
    /// > n <- 3; bquote(x^.(n))
    #[r("bquote(expr, where = parent.frame(), splice = FALSE)")]
    fn bquote(r: &mut Interp, expr: Lazy, where_: Option<Value>) -> Res<Expr> {
        let env = scope(r, where_.as_ref(), None)?;
        let mut failure = None;
        let filled = expr.expr().rewrite(&mut |part| {
            let value = r.eval(part.call_to(".")?.arg(0)?, &env);
            value.map_err(|error| failure = Some(error)).ok().map(|value| value.to_expr())
        });
        failure.map_or(Ok(filled), Err)
    }

    /// A vector, or a list, of unevaluated expressions.
    ///
    /// > expression(x^2, alpha)
    #[r("expression(...)", with = Kind::Expression)]
    #[r("alist(...)", with = Kind::List)]
    fn expression(_: &mut Interp, kind: Kind, dots: LazyDots) -> Res {
        let names = dots.0.iter().any(|arg| arg.name.is_some()).then(|| texts(dots.0.iter().map(|arg| arg.name)));
        dots.0
            .iter()
            .map(|arg| Value::from(arg.binding.expr()))
            .collect::<Value>()
            .with_attr("names", names)
            .coerced(kind)
    }

    /// Evaluates code, in an environment or with the elements of a list or data frame as variables.
    ///
    /// > eval(quote(a * 2), list(a = 4))
    /// > eval(parse(text = "1 + 2"))
    #[r("eval(expr, envir = parent.frame(), enclos = parent.frame())")]
    fn eval(r: &mut Interp, expr: Value, envir: Option<Value>, enclos: Option<Env>) -> Res<Forwarded> {
        evaluate(r, &expr, &scope(r, envir.as_ref(), enclos)?)
    }

    /// Like `eval`, quoting its first argument.
    ///
    /// > evalq(a + 1, list(a = 1))
    #[r("evalq(expr, envir = parent.frame(), enclos = parent.frame())")]
    fn evalq(r: &mut Interp, expr: Lazy, envir: Option<Value>, enclos: Option<Env>) -> Res<Forwarded> {
        eval(r, expr.expr().into(), envir, enclos)
    }

    /// Evaluates code where the current function was called.
    ///
    /// > f <- function() eval.parent(quote(v)); g <- function() { v <- 5; f() }; g()
    #[r("eval.parent(expr, n = 1)")]
    fn eval_parent(r: &mut Interp, expr: Value, n: usize) -> Res<Forwarded> {
        let env = super::environments::parent_frame(r, n);
        evaluate(r, &expr, &env)
    }

    /// Evaluates code in a fresh environment, so that its variables are not kept.
    ///
    /// > local({ half <- 21; half * 2 })
    #[r("local(expr, envir = new.env())")]
    fn local(r: &mut Interp, expr: Lazy, envir: Option<Env>) -> Res<Forwarded> {
        let env = envir.unwrap_or_else(|| Env::new(Some(&expr.env)));
        let value = evaluate(r, &expr.expr().into(), &env);
        r.release(&env);
        value
    }

    /// Reads text as code, without running it.
    ///
    /// > parse(text = "a + 1")[[1]]
    #[r(
        "parse(file = \"\", n = NULL, text = NULL, prompt, keep.source, srcfile, encoding)",
        ignores = "prompt keep.source srcfile encoding"
    )]
    fn parse_text(r: &mut Interp, file: Value, text: Option<Vec<Text>>) -> Res {
        let lines =
            text.map_or_else(|| Ok::<_, Error>(r.call("readLines", args![file])?.text_elements().to_vec()), Ok)?;
        Ok(Value::expression(parsed(&lines.join("\n"))?))
    }

    /// One string as one call or name.
    ///
    /// > str2lang("log(x) + 1")
    #[r("str2lang(s)")]
    fn str2lang(_: &mut Interp, s: Text) -> Res {
        match &parsed(&s)?[..] {
            [only] => Ok(only.clone()),
            several => bail!("parsing result not of length one, but {}", several.len()),
        }
    }

    /// Code, or the code that would make a value, as lines of text.
    ///
    /// > deparse(quote(y ~ x + 1))
    /// > deparse(c(a = 1.5, b = 2))
    #[r("deparse(expr, width.cutoff = 60, backtick, control, nlines = -1)", ignores = "backtick control")]
    fn deparse(_: &mut Interp, expr: Value, width_cutoff: Option<usize>, nlines: i32) -> Vec<String> {
        let mut lines = deparsed(&expr, width_cutoff.unwrap_or(DEFAULT_CUTOFF));
        lines.truncate(if nlines > 0 { nlines as usize } else { usize::MAX });
        lines
    }

    /// Like `deparse`, as one string.
    ///
    /// > deparse1(quote(f(x, 2)))
    #[r("deparse1(expr, collapse = \" \", width.cutoff = 500, ...)")]
    fn deparse1(_: &mut Interp, expr: Value, collapse: Text, width_cutoff: usize) -> String {
        deparsed(&expr, width_cutoff).join(&collapse)
    }

    /// Builds a call to a named function.
    ///
    /// > call("round", 10.5)
    #[r("call(name, ...)")]
    fn call(_: &mut Interp, name: Text, dots: Dots) -> Expr {
        Expr::call(&name, dots.args().iter().map(crate::eval::arguments::written))
    }

    /// A call from a list of a function and its arguments.
    ///
    /// > as.call(list(as.name("sum"), 1, 2))
    #[r("as.call(x)")]
    fn as_call(_: &mut Interp, x: Value) -> Res {
        if x.kind() == Kind::Language { Ok(x) } else { call_from_parts(&x).map(Value::from) }
    }

    /// A string as a name.
    ///
    /// > as.name("speed")
    #[r("as.name(x)")]
    #[r("as.symbol(x)")]
    fn as_name(_: &mut Interp, x: Text) -> Res<Symbol> {
        x.as_name().ok_or_else(|| error!("attempt to use zero-length variable name"))
    }

    /// The names that occur in code: the variables, or those and the functions.
    ///
    /// > all.vars(log(y) ~ a + b)
    #[r("all.vars(expr, functions = FALSE, max.names = -1, unique = TRUE)")]
    #[r("all.names(expr, functions = TRUE, max.names = -1, unique = FALSE)")]
    fn all_names(_: &mut Interp, expr: Value, functions: bool, unique: bool) -> Vec<Text> {
        let mut names: Vec<Symbol> = Vec::new();
        let parts = if expr.is_list() { expr.elements() } else { std::slice::from_ref(&expr) };
        for code in parts.iter().filter_map(Value::code) {
            code.visit_names(functions, &mut |name| names.extend((!unique || !names.contains(&name)).then_some(name)));
        }
        texts(names)
    }
);
