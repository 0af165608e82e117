//! Raising and handling errors, warnings and messages.

use crate::eval::conditions::{Action, Handler, condition, headline, warning_list};
use crate::library::prelude::*;
use crate::value::{Failure, Signal};

/// The call that R names as the source of a condition raised here. Scripts print it, so `tryCatch` shows as in R.
fn calling_function(r: &Interp) -> Option<Expr> {
    r.activations().iter().rev().find_map(|activation| match activation.function {
        Value::Builtin(name) if name == "tryCatch" => {
            let inner = Expr::call("return", [Expr::name("expr")]);
            Some(Expr::call("doTryCatch", [inner, Expr::name("name"), Expr::name("parentenv"), Expr::name("handler")]))
        }
        Value::Builtin(name) if name != "try" && name != "withCallingHandlers" => None,
        _ => Some(activation.call.clone()),
    })
}

fn joined(dots: &Dots) -> Res<String> {
    dots.values.iter().map(|piece| Ok(piece.labels()?.concat())).collect()
}

fn given_condition(dots: &Dots) -> Option<&Value> {
    dots.values.first().filter(|first| first.inherits("condition"))
}

/// The handlers in the order in which they are stacked: the first given is tried first, so it goes on top.
fn handlers(dots: &Dots, action: fn(&Value) -> Action) -> Vec<(Handler, Value)> {
    let handler = |(at, function): (usize, &Value)| {
        Some((Handler { class: dots.name(at)?.clone(), action: action(function) }, function.clone()))
    };
    dots.values.iter().enumerate().rev().filter_map(handler).collect()
}

fn catching(r: &mut Interp, expr: Option<&Lazy>, dots: &Dots) -> Res {
    let depth = r.conditions.handlers.len();
    let (stacked, functions): (Vec<Handler>, Vec<Value>) = handlers(dots, |_| Action::Exit).into_iter().unzip();
    let error = match r.with_handlers(stacked.clone(), |r| expr.map(|expr| expr.value(r)).transpose()) {
        Ok(value) => return Ok(value.into()),
        Err(error) => error,
    };
    let (position, condition) = match &*error.0 {
        Signal::Caught { handler, condition } => (handler.checked_sub(depth), condition.clone()),
        Signal::Failure(failure) => {
            let condition = failure.to_condition();
            (stacked.iter().rposition(|handler| condition.inherits(&handler.class)), condition)
        }
        _ => return Err(error),
    };
    match position.and_then(|position| functions.get(position)) {
        Some(function) => r.apply(function, args![condition]),
        None => Err(error),
    }
}

builtins!(
    /// Stops with an error whose message is the arguments pasted together.
    ///
    /// > tryCatch(stop("too few values: ", 2), error = conditionMessage)
    #[r("stop(..., call. = TRUE, domain = NULL)", ignores = "domain")]
    fn stop(r: &mut Interp, dots: Dots, call: bool) -> Res {
        let Some(given) = given_condition(&dots) else {
            return Err(Error::new(joined(&dots)?).blame(calling_function(r).filter(|_| call)));
        };
        let message = given.field("message").text().unwrap_or_default().to_owned();
        let failure = Failure { message, condition: Some(given.clone()), ..Failure::default() };
        Err(Error::from(Signal::Failure(failure)).blame(given.field("call").code()))
    }

    /// Raises a warning, and goes on.
    ///
    /// > tryCatch(warning("careful"), warning = conditionMessage)
    #[r(
        "warning(..., call. = TRUE, immediate. = FALSE, noBreaks. = FALSE, domain = NULL)",
        ignores = "immediate. noBreaks. domain"
    )]
    fn warning(r: &mut Interp, dots: Dots, call: bool) -> Res<Invisible> {
        let raised = match given_condition(&dots) {
            Some(given) => given.clone(),
            None => condition(
                &joined(&dots)?,
                calling_function(r).filter(|_| call),
                &["simpleWarning", "warning", "condition"],
            ),
        };
        r.raise_warning(&raised).map(|()| Invisible(raised.field("message")))
    }

    /// Writes a line to the error stream.
    ///
    /// > tryCatch(message("step ", 1), message = conditionMessage)
    #[r("message(..., domain = NULL, appendLF = TRUE)", ignores = "domain")]
    #[r("packageStartupMessage(..., domain = NULL, appendLF = TRUE)", ignores = "domain")]
    fn message(r: &mut Interp, dots: Dots, append_lf: bool) -> Res<()> {
        let Some(given) = given_condition(&dots) else {
            return r.message(&(joined(&dots)? + if append_lf { "\n" } else { "" }));
        };
        if !r.signal(given)? {
            r.output.error(given.field("message").text().unwrap_or_default());
        }
        Ok(())
    }

    /// Stops unless every condition is true. A condition's name, if it has one, is the message.
    ///
    /// > tryCatch(stopifnot(1 < 2, "n must be positive" = -1 > 0), error = conditionMessage)
    #[r("stopifnot(..., exprs, exprObject, local = TRUE)")]
    fn stopifnot(r: &mut Interp, dots: LazyDots) -> Res<()> {
        for arg in &dots.0 {
            let value = r.force(&arg.binding)?;
            if !matches!(value.view(), View::Logical(truths) if truths.iter().all(|&truth| truth == 1)) {
                let verdict = if value.is_logical() && value.len() > 1 { "are not all TRUE" } else { "is not TRUE" };
                let message =
                    arg.name.map_or_else(|| format!("{} {verdict}", arg.binding.expr()), |name| name.to_string());
                return Err(Error::new(message).blame(calling_function(r)));
            }
        }
        Ok(())
    }

    /// Evaluates an expression, handing any error, warning or message to the handler named after its class.
    ///
    /// > tryCatch(log(-1), warning = function(w) NA, finally = cat("done\n"))
    #[r("tryCatch(expr, ..., finally)")]
    fn try_catch(r: &mut Interp, expr: Option<Lazy>, dots: Dots, finally: Option<Lazy>) -> Res<Forwarded> {
        r.visible = true;
        let outcome = catching(r, expr.as_ref(), &dots);
        let visible = r.visible;
        finally.map(|finally| finally.value(r)).transpose()?;
        r.visible = visible;
        outcome.map(Forwarded)
    }

    /// Like `tryCatch`, but the expression carries on after a handler has run.
    ///
    /// Unlike in R, a handler for an error runs once the failing calls have ended.
    ///
    /// > withCallingHandlers({ warning("w"); "went on" }, warning = function(w) invokeRestart("muffleWarning"))
    #[r("withCallingHandlers(expr, ...)")]
    fn with_calling_handlers(r: &mut Interp, expr: Lazy, dots: Dots) -> Res<Forwarded> {
        let stacked = handlers(&dots, |function| Action::Call(function.clone()));
        let outcome = r.with_handlers(stacked.iter().map(|entry| entry.0.clone()), |r| expr.value(r));
        if let Some(raised) = outcome.as_ref().err().and_then(Error::failure).map(Failure::to_condition) {
            for (_, function) in stacked.iter().rev().filter(|entry| raised.inherits(&entry.0.class)) {
                r.apply(function, args![&raised])?;
            }
        }
        outcome.map(Forwarded)
    }

    /// From a calling handler, discards the warning or message being handled.
    ///
    /// > withCallingHandlers(message("hidden"), message = function(m) invokeRestart("muffleMessage"))
    #[r("invokeRestart(r, ...)")]
    #[r("tryInvokeRestart(r, ...)")]
    fn invoke_restart(_: &mut Interp, r: Text) -> Res {
        if r == "muffleWarning" || r == "muffleMessage" {
            Err(Signal::Muffle.into())
        } else {
            bail!("no 'restart' '{r}' found")
        }
    }

    /// Offers a condition object to the handlers.
    ///
    /// > tryCatch(signalCondition(simpleCondition("x")), condition = function(c) "seen")
    #[r("signalCondition(cond, call)", ignores = "call")]
    fn signal_condition(r: &mut Interp, cond: Value) -> Res {
        r.signal(&cond).map(|_| Value::Null)
    }

    /// Evaluates an expression; after an error, reports it and returns an object of class `try-error`.
    ///
    /// > inherits(try(log("a"), silent = TRUE), "try-error")
    #[r("try(expr, silent = FALSE, outFile)")]
    fn attempt(r: &mut Interp, expr: Lazy, silent: bool) -> Res<Forwarded> {
        let outcome = expr.value(r);
        let Some(failure) = outcome.as_ref().err().and_then(Error::failure) else { return outcome.map(Forwarded) };
        let line = failure.call.as_ref().map_or_else(
            || format!("Error : {}", failure.message),
            |call| headline("Error in ", call, &failure.message),
        );
        let text = line.replacen(" :\n", " : \n", 1) + "\n";
        if !silent {
            r.output.error(&text);
        }
        r.visible = false;
        Ok(Forwarded(Value::from(text).with_class(&["try-error"]).with_attr("condition", failure.to_condition())))
    }

    /// Evaluates an expression and discards its warnings, or its messages.
    ///
    /// > suppressWarnings(as.numeric(c("1", "x")))
    #[r("suppressWarnings(expr, classes = \"warning\")")]
    #[r("suppressMessages(expr, classes = \"message\")")]
    #[r("suppressPackageStartupMessages(expr, classes = \"message\")")]
    fn suppress(r: &mut Interp, expr: Lazy, classes: Vec<Text>) -> Res<Forwarded> {
        r.with_handlers(classes.into_iter().map(|class| Handler { class, action: Action::Muffle }), |r| expr.value(r))
            .map(Forwarded)
    }

    /// Makes a condition object.
    ///
    /// > simpleError("no data")
    #[r("simpleError(message, call = NULL)", with = &["simpleError", "error", "condition"])]
    #[r("simpleWarning(message, call = NULL)", with = &["simpleWarning", "warning", "condition"])]
    #[r("simpleMessage(message, call = NULL)", with = &["simpleMessage", "message", "condition"])]
    #[r("simpleCondition(message, call = NULL)", with = &["simpleCondition", "condition"])]
    fn simple_condition(_: &mut Interp, classes: &[&str], message: Text, call: Value) -> Value {
        condition(&message, call.code(), classes)
    }

    /// Makes an error or warning of a class of your own, with any further fields.
    ///
    /// > tryCatch(stop(errorCondition("bad", class = "mine")), mine = function(e) "caught")
    #[r("errorCondition(message, ..., class = character(), call = NULL)", with = "error")]
    #[r("warningCondition(message, ..., class = character(), call = NULL)", with = "warning")]
    fn custom_condition(_: &mut Interp, kind: &str, message: Text, dots: Dots, class: Vec<Text>, call: Value) -> Value {
        let mut fields = list!["message" => message];
        dots.names.iter().flatten().zip(dots.values).for_each(|(name, value)| fields.set_field(name, value));
        fields.set_field("call", call);
        fields.with_attr("class", [class, texts([kind, "condition"])].concat())
    }

    /// The message of a condition, or the call that raised it.
    ///
    /// > conditionMessage(simpleError("no data"))
    #[r("conditionMessage(c)", with = "message", generic)]
    #[r("conditionCall(c)", with = "call", generic)]
    fn condition_field(_: &mut Interp, field: &str, c: Value) -> Value {
        c.field(field)
    }

    /// Prints a condition.
    ///
    /// > print(simpleWarning("careful", quote(f(1))))
    #[r("print.condition(x, ...)")]
    fn print_condition(r: &mut Interp, x: Value) -> Res<Invisible> {
        let place = x.field("call").code().map(|call| format!(" in {}", call.lines(60)[0])).unwrap_or_default();
        say!(r, "<{}{place}: {}>\n", x.class_names()[0], x.field("message").labels()?.concat());
        Ok(Invisible(x))
    }

    /// A condition as a line of text.
    ///
    /// > as.character(simpleError("no data"))
    #[r("as.character.condition(x, ...)")]
    fn condition_text(_: &mut Interp, x: Value) -> Res<String> {
        let place = x.field("call").code().map(|call| format!(" in {}", call.lines(60)[0])).unwrap_or_default();
        let kind = if x.inherits("error") { "Error".into() } else { x.class_names().swap_remove(0) };
        Ok(format!("{kind}{place}: {}\n", x.field("message").labels()?.concat()))
    }

    /// Shows the warnings of the last command that had any.
    ///
    /// > warnings()
    #[r("warnings(...)")]
    fn warnings(r: &mut Interp) -> () {
        if !r.conditions.last.is_empty() {
            r.output.error(&warning_list(&r.conditions.last));
        }
    }
);
