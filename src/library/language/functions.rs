//! Functions about functions: their arguments, their calls, and making new ones.

use crate::eval::arguments::written;
use crate::eval::call::Activation;
use crate::eval::lower;
use crate::eval::parameter::choose;
use crate::library::prelude::*;
use crate::syntax::{Function, Parameter, Span, parse};
use crate::value::index::partial_position;
use crate::value::{Closure, Promise};
use std::rc::Rc;

/// The call of the function from which the running builtin was called.
fn caller<'a>(r: &'a Interp, builtin: &str) -> Res<&'a Activation> {
    r.activation_of(&r.env()).ok_or_else(|| error!("{builtin}() was called from outside a function"))
}

fn closure(parameters: Vec<Parameter>, body: Expr, env: Env) -> Value {
    Closure::value(lower::lambda(&Rc::new(Function { parameters, body, span: Span::NONE })), env)
}

/// A function written as `source`, in which each of `captured` is a variable. Builtins that return functions use it.
pub fn function_of(r: &mut Interp, source: &str, captured: &Value) -> Res {
    let parsed = parse(source).map_err(|error| Error::new(error.message))?;
    r.eval(parsed.first().unwrap_or(&Expr::Null), &Env::from_list(captured, &r.base))
}

/// The parameters of a closure or builtin, with their defaults.
pub fn parameters(r: &Interp, function: &Value) -> Vec<Parameter> {
    match function {
        Value::Closure(closure) => closure.lambda.source.parameters.clone(),
        Value::Builtin(name) => {
            let formals = r.declaration(*name).and_then(|builtin| builtin.signature().ok()).unwrap_or_default().formals;
            formals.into_iter().map(|formal| Parameter { name: formal.name, default: formal.default }).collect()
        }
        _ => Vec::new(),
    }
}

builtins!(
    /// Whether an argument was left out of the call.
    ///
    /// > f <- function(a, b = 1) missing(b); c(f(1), f(1, 2))
    #[r("missing(x)")]
    fn missing(r: &mut Interp, x: Lazy) -> Res<bool> {
        match x.expr().symbol_or_text().filter(|&name| r.env().has(name)) {
            Some(name) => Ok(r.is_missing(name, &r.env(), true)),
            None => bail!("'missing' can only be used for arguments"),
        }
    }

    /// The number of arguments in the current call.
    ///
    /// > f <- function(a, b, c) nargs(); f(1, 2)
    #[r("nargs()")]
    fn nargs(r: &mut Interp) -> usize {
        r.extras_of(&r.env()).map_or(0, |extras| extras.args.len())
    }

    /// How many arguments `...` holds.
    ///
    /// > (function(...) ...length())(1, 2, 3)
    #[r("...length()")]
    fn dots_length(r: &mut Interp) -> Res<usize> {
        Ok(r.dots(&r.env())?.len())
    }

    /// The nth argument in `...`.
    ///
    /// > (function(...) ...elt(2))("a", "b")
    #[r("...elt(n)")]
    fn dots_element(r: &mut Interp, n: usize) -> Res {
        r.dots_element(n.checked_sub(1).ok_or_else(|| error!("indexing '...' with non-positive index 0"))?, &r.env())
    }

    /// Registers code to run when the current function ends, however it ends.
    ///
    /// > f <- function() { on.exit(cat("closing\n")); 1 }; f()
    #[r("on.exit(expr = NULL, add = FALSE, after = TRUE)")]
    fn on_exit(r: &mut Interp, expr: Lazy, add: bool, after: bool) -> () {
        if let Some(extras) = r.extras_of(&r.env()) {
            extras.on_exit.retain(|_| add);
            extras.on_exit.insert(if after { extras.on_exit.len() } else { 0 }, expr.expr());
        }
    }

    /// Completes an abbreviated choice. Without `choices`, they are the argument's default.
    ///
    /// > f <- function(side = c("left", "right")) match.arg(side); c(f(), f("r"))
    #[r("match.arg(arg, choices, several.ok = FALSE)")]
    fn match_arg(r: &mut Interp, arg: Labelled, choices: Option<Vec<Text>>, several_ok: bool) -> Res {
        let choices = match choices {
            Some(choices) => choices,
            None => {
                let own = parameters(r, &caller(r, "match.arg")?.function)
                    .into_iter()
                    .find(|each| Some(each.name) == arg.expr.symbol());
                r.eval(&own.and_then(|own| own.default).unwrap_or(Expr::Null), &r.env())?.labels()?.into_owned()
            }
        };
        let given = arg.value.text_elements();
        match given.len() {
            _ if arg.value.is_null() || !several_ok && given == choices => Ok(choices.first().into()),
            0 => bail!("'arg' must be NULL or a character vector"),
            2.. if several_ok => {
                let found = texts(given.iter().filter_map(|word| Some(&choices[partial_position(&choices, word)?])));
                if found.is_empty() {
                    bail!("'arg' should be one of ‘{}’", choices.join("’, ‘"));
                }
                Ok(found.into())
            }
            2.. => bail!("'arg' must be of length 1"),
            1 => Ok((&choices[choose(&arg.value, &choices, arg.label())?]).into()),
        }
    }

    /// The function that a name refers to.
    ///
    /// > match.fun("sum")(1, 2)
    #[r("match.fun(FUN, descend = TRUE)")]
    fn match_fun(_: &mut Interp, fun: Callable) -> Value {
        fun.0
    }

    /// The current call, with its arguments named in full.
    ///
    /// > f <- function(size, mean) match.call(); f(m = 2, 10)
    #[r("match.call(definition, call, expand.dots = TRUE, envir)", ignores = "envir")]
    fn match_call(r: &mut Interp, definition: Option<Callable>, call: Option<Value>) -> Res<Expr> {
        match (definition, call.and_then(|call| call.code())) {
            (Some(function), Some(Expr::Call(call))) => {
                crate::eval::arguments::standardize(&call.function, &r.parameters(&function.0), &call.args)
            }
            _ => r.match_call(caller(r, "match.call")?),
        }
    }

    /// The current call as it was written; with a negative `which`, an enclosing one.
    ///
    /// > f <- function(...) sys.call(); f(1, b = 2)
    #[r("sys.call(which = 0)")]
    fn sys_call(r: &mut Interp, which: i32) -> Option<Expr> {
        let calls: Vec<&Activation> = r.activations().iter().filter(|each| each.frame.is_some()).collect();
        let current = calls.iter().rposition(|each| each.frame == Some(r.env()))?;
        let at = if which > 0 { which as usize - 1 } else { current.checked_sub(which.unsigned_abs() as usize)? };
        Some(calls.get(at)?.call.clone())
    }

    /// The function that is running.
    ///
    /// > (function(n) if (n < 2) 1 else n * sys.function()(n - 1))(4)
    #[r("sys.function(which = 0)")]
    fn sys_function(r: &mut Interp) -> Res {
        Ok(caller(r, "sys.function")?.function.clone())
    }

    /// How many function calls are in progress.
    ///
    /// > sys.nframe()
    #[r("sys.nframe()")]
    fn sys_nframe(r: &mut Interp) -> usize {
        r.activations().iter().filter(|each| each.frame.is_some()).count()
    }

    /// Calls the function that is running, whatever its name.
    ///
    /// > (function(n) if (n < 2) 1 else n * Recall(n - 1))(5)
    #[r("Recall(...)")]
    fn recall(r: &mut Interp, dots: LazyDots) -> Res {
        let function = caller(r, "Recall")?.function.clone();
        r.apply(&function, dots.0)
    }

    /// Calls a function with the elements of a list as its arguments.
    ///
    /// > do.call(paste, list("a", "b", sep = "-"))
    #[r("do.call(what, args, quote = FALSE, envir = parent.frame())")]
    fn do_call(r: &mut Interp, what: Labelled, args: Value, quote: bool, envir: Option<Env>) -> Res<Forwarded> {
        if !args.is_list() && !args.is_null() {
            bail!("second argument must be a list");
        }
        let env = envir.unwrap_or_else(|| r.env());
        let name = what.value.to_expr().symbol_or_text();
        let function = Callable::from_value(r, what.value, sym!("what"))?.0;
        let mut passed = Dots::from_list(&args).args();
        for arg in &mut passed {
            match arg.binding.expr() {
                Expr::Missing => arg.binding = Binding::Missing,
                code @ (Expr::Call(_) | Expr::Symbol(_)) if !quote => {
                    arg.binding =
                        Binding::Promise(Promise::pending(Rc::new(lower::lower(&code, Span::NONE)), env.clone()));
                }
                _ => {}
            }
        }
        let call = Expr::apply(name.map_or(what.expr, Expr::Symbol), passed.iter().map(written).collect());
        r.apply_at(&function, passed, &call, &env).map(Forwarded)
    }

    /// The parameters of a function with their defaults, as a list.
    ///
    /// > names(formals(function(a, b = 2) NULL))
    #[r("formals(fun, envir)")]
    fn formals(r: &mut Interp, fun: Option<Callable>) -> Res {
        let function = fun.map_or_else(|| Ok::<_, Error>(caller(r, "formals")?.function.clone()), |fun| Ok(fun.0))?;
        let entry = |parameter: Parameter| (parameter.name, Value::from(parameter.default.unwrap_or(Expr::Missing)));
        Ok(Some(Value::named_list(parameters(r, &function).into_iter().map(entry)))
            .filter(|all| !all.is_empty())
            .into())
    }

    /// The names of a function's parameters.
    ///
    /// > formalArgs(function(a, b) NULL)
    #[r("formalArgs(def)")]
    fn formal_args(r: &mut Interp, def: Callable) -> Value {
        texts(r.parameters(&def.0)).into()
    }

    /// A function with the same parameters and no body, to show how to call it.
    ///
    /// > args(function(x, n = 2) x^n)
    #[r("args(name)")]
    fn args(r: &mut Interp, name: Callable) -> Value {
        closure(parameters(r, &name.0), Expr::Null, r.global.clone())
    }

    /// The code of a function.
    ///
    /// > body(function(x) x + 1)
    #[r("body(fun)")]
    fn body(_: &mut Interp, fun: Callable) -> Option<Expr> {
        if let Value::Closure(closure) = fun.0 { Some(closure.lambda.source.body.clone()) } else { None }
    }

    /// Replaces the code of a function.
    ///
    /// > f <- function(x) NULL; body(f) <- quote(x^2); f(3)
    #[r("`body<-`(fun, envir, value)")]
    fn set_body(_: &mut Interp, fun: Value, value: Value) -> Res {
        let Value::Closure(old) = &fun else { bail!("'fun' is not a function") };
        let body = if value.kind() == Kind::Expression { value.item(0) } else { value };
        Ok(closure(old.lambda.source.parameters.clone(), body.to_expr(), old.env.clone()))
    }

    /// A function from a list of its parameters followed by its code.
    ///
    /// > as.function(alist(x = , x + 1))(2)
    #[r("as.function(x, envir = parent.frame(), ...)")]
    fn as_function(r: &mut Interp, x: Value, envir: Option<Env>) -> Res {
        let Some((body, defaults)) = x.elements().split_last() else {
            return if x.is_function() { Ok(x) } else { bail!("list argument expected") };
        };
        let parameter = |(name, default): (Text, &Value)| Parameter {
            name: Symbol::new(&name),
            default: Some(default.to_expr()).filter(|default| *default != Expr::Missing),
        };
        let parameters = x.names_or_blank().into_iter().zip(defaults).map(parameter).collect();
        Ok(closure(parameters, body.to_expr(), envir.unwrap_or_else(|| r.env())))
    }

    /// A function that gives the opposite answer.
    ///
    /// > Negate(is.na)(c(1, NA))
    #[r("Negate(f)")]
    fn negate(r: &mut Interp, f: Callable) -> Res {
        function_of(r, "function(...) !f(...)", &list!["f" => f.0])
    }

    /// A version of a function that is applied to each element of its arguments in turn.
    ///
    /// > Vectorize(function(a, b) max(a, b))(1:4, 2)
    #[r("Vectorize(FUN, vectorize.args, SIMPLIFY = TRUE, USE.NAMES = TRUE)")]
    fn vectorize(
        r: &mut Interp,
        fun: Callable,
        vectorize_args: Option<Vec<Text>>,
        simplify: bool,
        use_names: bool,
    ) -> Res {
        let parameters = parameters(r, &fun.0);
        let varying = vectorize_args
            .unwrap_or_else(|| texts(parameters.iter().map(|each| each.name).filter(|name| !name.is_dots())));
        let captured = list![".f" => fun.0, ".varying" => varying, ".simplify" => simplify, ".names" => use_names];
        // The arguments are read from the frame, not from the call, which a builtin that applies the function makes up.
        let given = |each: &Parameter| match each.name.is_dots() {
            true => ", list(...)".to_owned(),
            false => format!(", if (!missing(`{0}`)) list(`{0}` = `{0}`)", each.name),
        };
        let source = &format!(
            "function() {{
                .given <- c(list(){})
                .each <- names(.given) %in% .varying
                do.call(mapply, c(list(FUN = .f, MoreArgs = .given[!.each], SIMPLIFY = .simplify, USE.NAMES = .names), .given[.each]))
            }}",
            parameters.iter().map(given).collect::<String>()
        );
        let Value::Closure(wrapper) = function_of(r, source, &captured)? else { bail!("'FUN' is not a function") };
        Ok(closure(parameters, wrapper.lambda.source.body.clone(), wrapper.env.clone()))
    }
);
