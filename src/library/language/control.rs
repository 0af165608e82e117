//! Choosing, and controlling what is printed.

use crate::library::prelude::*;
use crate::value::Signal;

builtins!(
    /// Evaluates the one alternative that a name or a number selects.
    ///
    /// An empty alternative falls through to the next, and an unnamed last one is the default.
    ///
    /// > switch("b", a = "first", b = , c = "second or third", "other")
    #[r("switch(EXPR, ...)")]
    fn switch(r: &mut Interp, expr: Value, dots: LazyDots) -> Res<Forwarded> {
        if expr.len() != 1 || !expr.is_atomic() {
            bail!("EXPR must be a length 1 vector");
        }
        let chosen = match expr.text_elements() {
            [word] => {
                let named = dots.0.iter().position(|arg| arg.name.is_some_and(|name| name == &**word));
                named.or_else(|| dots.0.iter().position(|arg| arg.name.is_none()))
            }
            _ => expr.number().and_then(|number| (number as usize).checked_sub(1)),
        };
        let filled = |at: usize| dots.0.iter().skip(at).find(|arg| !matches!(arg.binding, Binding::Missing));
        r.visible = chosen.and_then(filled).is_some();
        Ok(Forwarded(chosen.and_then(filled).map(|arg| r.force(&arg.binding)).transpose()?.into()))
    }

    /// Returns a value without printing it.
    ///
    /// > f <- function() invisible(7); f(); print(f())
    #[r("invisible(x = NULL)")]
    fn invisible(_: &mut Interp, x: Value) -> Invisible {
        Invisible(x)
    }

    /// Returns its argument.
    ///
    /// > identity(3)
    #[r("identity(x)")]
    #[r("force(x)")]
    fn identity(_: &mut Interp, x: Value) -> Value {
        x
    }

    /// A value, and whether it would be printed.
    ///
    /// > withVisible(invisible(1))$visible
    #[r("withVisible(x)")]
    fn with_visible(r: &mut Interp, x: Lazy) -> Res {
        Ok(list!["value" => x.value(r)?, "visible" => r.visible])
    }

    /// Whether the argument is one `TRUE`, or one `FALSE`.
    ///
    /// > c(isTRUE(NA), isFALSE(FALSE))
    #[r("isTRUE(x)", with = 1)]
    #[r("isFALSE(x)", with = 0)]
    fn is_exactly(_: &mut Interp, truth: i32, x: Value) -> bool {
        matches!(x.view(), View::Logical(&[only]) if only == truth)
    }

    /// Leaves gosset. The workspace is not saved; use `save.image()` first to keep it.
    ///
    /// > if (FALSE) q()
    #[r("q(save = \"default\", status = 0, runLast = TRUE)", ignores = "runLast")]
    #[r("quit(save = \"default\", status = 0, runLast = TRUE)", ignores = "runLast")]
    fn quit(r: &mut Interp, save: Text, status: i32) -> Res {
        if save == "yes" {
            r.call("save.image", args![])?;
        }
        Err(Signal::Quit(status).into())
    }
);
