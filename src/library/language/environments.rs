//! Variables by name, environments, and the search path.

use crate::eval::lower::note_assignment;
use crate::library::prelude::*;
use crate::library::text::pattern::{Pattern, Syntax};
use crate::value::collate::collate;
use std::rc::Rc;

/// What `attach` has put between the workspace and the library, nearest first.
#[derive(Default)]
struct Attached(Vec<(Text, Env)>);

/// The `envir` argument, or the `pos` that may stand for it, or else where the builtin was called.
fn target(r: &mut Interp, pos: Option<Value>, envir: Option<Value>) -> Res<Env> {
    match envir.or(pos).filter(|given| given.number() != Some(-1.0)) {
        Some(given) => as_environment(r, given),
        None => Ok(r.env()),
    }
}

fn look_up(r: &mut Interp, name: &str, env: &Env, mode: &str, inherits: bool) -> Res<Option<Value>> {
    let name = Symbol::new(name);
    let found = match (inherits, mode) {
        (true, "function") => r.find_function(name, env)?,
        (true, _) => r.find(name, env)?,
        (false, _) => r.find_local(name, env)?,
    };
    Ok(found.filter(|value| mode == "any" || mode == super::types::mode_of(value)))
}

pub fn sorted_names(env: &Env, all_names: bool) -> Vec<Symbol> {
    let mut names = env.names();
    names.retain(|name| all_names || !name.as_str().starts_with('.'));
    names.sort_by(|a, b| collate(a.as_str(), b.as_str()));
    names
}

/// The variables of an environment as a list.
pub fn variables(r: &mut Interp, env: &Env, all_names: bool) -> Res {
    let mut names = if r.activation_of(env).is_some() { env.names() } else { sorted_names(env, true) };
    names.retain(|name| !name.is_dots() && (all_names || !name.as_str().starts_with('.')));
    let value = |name: Symbol| if r.is_missing(name, env, false) { Ok(Expr::Missing.into()) } else { r.get(name, env) };
    Ok(names.iter().copied().map(value).collect::<Res<Value>>()?.with_names(names))
}

/// How an environment is printed.
pub fn environment_label(r: &mut Interp, env: &Env) -> String {
    match environment_name(r, env.clone().into()).text() {
        Some(name) if !name.is_empty() => format!("<environment: {name}>"),
        _ => format!("<environment: {:#014x}>", env.address()),
    }
}

fn relink(r: &mut Interp) {
    let attached = r.state::<Attached>().0.clone();
    let nearest = attached.iter().rev().fold(r.base.clone(), |parent, (_, env)| {
        env.set_parent(Some(parent));
        env.clone()
    });
    r.global.set_parent(Some(nearest));
}

builtins!(
    /// Sets a variable whose name is a string.
    ///
    /// > assign("total", 10); total
    #[r("assign(x, value, pos = -1, envir, inherits = FALSE, immediate = TRUE)", ignores = "immediate")]
    fn assign(
        r: &mut Interp,
        x: Text,
        value: Value,
        pos: Option<Value>,
        envir: Option<Value>,
        inherits: bool,
    ) -> Res<Invisible> {
        let name = x.as_name().ok_or_else(|| error!("attempt to use zero-length variable name"))?;
        let env = target(r, pos, envir)?;
        let holder =
            if inherits { env.chain().find(|env| env.has(name)).unwrap_or_else(|| r.global.clone()) } else { env };
        note_assignment(name);
        holder.set(name, &value);
        Ok(Invisible(value))
    }

    /// The value of a variable whose name is a string.
    ///
    /// > x1 <- 5; get(paste0("x", 1))
    #[r("get(x, pos = -1, envir, mode = \"any\", inherits = TRUE)")]
    fn get(r: &mut Interp, x: Text, pos: Option<Value>, envir: Option<Value>, mode: Text, inherits: bool) -> Res {
        let env = target(r, pos, envir)?;
        look_up(r, &x, &env, &mode, inherits)?.ok_or_else(|| error!("object '{x}' not found"))
    }

    /// Like `get`, with a value for when there is no such variable.
    ///
    /// > get0("nothing.here", ifnotfound = 0)
    #[r("get0(x, envir, mode = \"any\", inherits = TRUE, ifnotfound = NULL)")]
    fn get0(r: &mut Interp, x: Text, envir: Option<Value>, mode: Text, inherits: bool, ifnotfound: Value) -> Res {
        let env = target(r, None, envir)?;
        Ok(look_up(r, &x, &env, &mode, inherits)?.unwrap_or(ifnotfound))
    }

    /// The values of several variables, as a list.
    ///
    /// > a <- 1; b <- 2; unlist(mget(c("a", "b")))
    #[r("mget(x, envir, mode = \"any\", ifnotfound, inherits = FALSE)")]
    fn mget(
        r: &mut Interp,
        x: Vec<Text>,
        envir: Option<Value>,
        mode: Text,
        ifnotfound: Option<Value>,
        inherits: bool,
    ) -> Res {
        let env = target(r, None, envir)?;
        let fallback = |at: usize| ifnotfound.as_ref().map(|values| values.item(at % values.len().max(1)));
        let value = |(at, name): (usize, &Text)| {
            look_up(r, name, &env, &mode, inherits)?
                .or_else(|| fallback(at))
                .ok_or_else(|| error!("value for ‘{name}’ not found"))
        };
        Ok(x.iter().enumerate().map(value).collect::<Res<Value>>()?.with_names(x))
    }

    /// Whether there is a variable or function of this name.
    ///
    /// > c(exists("mean"), exists("nothing.here"))
    #[r("exists(x, where = -1, envir, frame, mode = \"any\", inherits = TRUE)")]
    fn exists(
        r: &mut Interp,
        x: Text,
        where_: Option<Value>,
        envir: Option<Value>,
        mode: Text,
        inherits: bool,
    ) -> Res<bool> {
        let env = target(r, where_, envir)?;
        Ok(mode == "any" && env.has(Symbol::new(&x)) || look_up(r, &x, &env, &mode, inherits)?.is_some())
    }

    /// The names of the variables.
    ///
    /// > b <- 1; a <- 2; ls()
    #[r("ls(name, pos = -1, envir, all.names = FALSE, pattern, sorted = TRUE)", ignores = "sorted")]
    #[r("objects(name, pos = -1, envir, all.names = FALSE, pattern, sorted = TRUE)", ignores = "sorted")]
    fn ls(
        r: &mut Interp,
        name: Option<Value>,
        pos: Option<Value>,
        envir: Option<Value>,
        all_names: bool,
        pattern: Option<Text>,
    ) -> Res {
        let pattern = Pattern::new(pattern.as_deref().unwrap_or(""), Syntax::Extended, false)?;
        let names = sorted_names(&target(r, name.or(pos), envir)?, all_names);
        Ok(texts(names.into_iter().filter(|name| pattern.is_match(name.as_str()))).into())
    }

    /// Removes variables. `rm(list = ls())` clears the workspace.
    ///
    /// > a <- 1; rm(a); exists("a")
    #[r("rm(..., list = character(), pos = -1, envir, inherits = FALSE)")]
    #[r("remove(..., list = character(), pos = -1, envir, inherits = FALSE)")]
    fn rm(r: &mut Interp, dots: LazyDots, list: Vec<Text>, pos: Option<Value>, envir: Option<Value>) -> Res<()> {
        let env = target(r, pos, envir)?;
        let written = dots.0.iter().map(|arg| arg.binding.expr().symbol_or_text()).collect::<Option<Vec<Symbol>>>();
        let written = written.ok_or_else(|| error!("... must contain names or character strings"))?;
        for name in written.into_iter().chain(list.iter().filter_map(Text::as_name)) {
            if !env.remove(name) {
                warn(format!("object '{name}' not found"));
            }
        }
        Ok(())
    }

    /// A new, empty environment.
    ///
    /// > e <- new.env(); e$n <- 1; ls(e)
    #[r("new.env(hash = TRUE, parent = parent.frame(), size = 29)", ignores = "hash size")]
    fn new_env(r: &mut Interp, parent: Option<Env>) -> Env {
        Env::new(Some(&parent.unwrap_or_else(|| r.env())))
    }

    /// The current environment, or the one in which a function or formula was made.
    ///
    /// > environment(function() 1)
    #[r("environment(fun = NULL)")]
    fn environment(r: &mut Interp, fun: Value) -> Value {
        match &fun {
            Value::Null => r.env().into(),
            Value::Closure(closure) => closure.env.clone().into(),
            _ => fun.attr(".Environment").into(),
        }
    }

    /// Sets the environment of a function or formula.
    ///
    /// > f <- function() k; environment(f) <- list2env(list(k = 4)); f()
    #[r("`environment<-`(fun, value)")]
    fn set_environment(_: &mut Interp, mut fun: Value, value: Env) -> Value {
        match &mut fun {
            Value::Closure(closure) => Rc::make_mut(closure).env = value,
            other => other.set_attr(".Environment", value),
        }
        fun
    }

    /// The environment from which the current function was called.
    ///
    /// > (function() parent.frame())()
    #[r("parent.frame(n = 1)")]
    pub fn parent_frame(r: &mut Interp, n: usize) -> Env {
        let caller = |env: Env, _| r.activation_of(&env).map_or(&r.global, |activation| &activation.caller).clone();
        (0..n.min(r.activations().len())).fold(r.env(), caller)
    }

    /// The environment that encloses another.
    ///
    /// > parent.env(new.env())
    #[r("parent.env(env)")]
    fn parent_env(r: &mut Interp, env: Env) -> Res<Env> {
        let empty = emptyenv(r);
        if env == empty { bail!("the empty environment has no parent") } else { Ok(env.parent().unwrap_or(empty)) }
    }

    /// The workspace.
    ///
    /// > globalenv()
    #[r("globalenv()")]
    #[r("topenv(...)", ignores = "...")]
    fn globalenv(r: &mut Interp) -> Env {
        r.global.clone()
    }

    /// The environment of the library.
    ///
    /// > baseenv()
    #[r("baseenv()")]
    fn baseenv(r: &mut Interp) -> Env {
        r.base.clone()
    }

    /// The environment with nothing in it.
    ///
    /// > emptyenv()
    #[r("emptyenv()")]
    fn emptyenv(_: &mut Interp) -> Env {
        Env::empty()
    }

    /// The name of an environment, if it has one.
    ///
    /// > environmentName(globalenv())
    #[r("environmentName(env)")]
    fn environment_name(r: &mut Interp, env: Value) -> Value {
        let Some(env) = env.as_env() else { return Value::zeros(Kind::Text, 0) };
        let named = [(emptyenv(r), "R_EmptyEnv"), (r.global.clone(), "R_GlobalEnv"), (r.base.clone(), "base")];
        named.iter().find(|entry| entry.0 == *env).map_or("", |entry| entry.1).into()
    }

    /// An environment from a list, or from a position or name on the search path.
    ///
    /// > ls(as.environment(list(a = 1)))
    #[r("as.environment(x)")]
    fn as_environment(r: &mut Interp, x: Value) -> Res<Env> {
        match (x.as_env(), x.number(), x.text()) {
            (Some(env), ..) => Ok(env.clone()),
            _ if x.is_list() => Ok(Env::from_list(&x, &emptyenv(r))),
            (_, Some(position @ 1.0..), _) => {
                r.global.chain().nth(position as usize - 1).ok_or_else(|| error!("invalid 'pos' argument"))
            }
            (.., Some(".GlobalEnv")) => Ok(r.global.clone()),
            (.., Some(name)) => match r.state::<Attached>().0.iter().find(|entry| entry.0 == name) {
                Some((_, env)) => Ok(env.clone()),
                None => bail!("no item called \"{name}\" on the search list"),
            },
            _ => bail!("invalid object for 'as.environment'"),
        }
    }

    /// Makes the elements of a list variables of an environment.
    ///
    /// > e <- list2env(list(a = 1, b = 2)); e$b
    #[r("list2env(x, envir = NULL, parent = parent.frame(), hash, size)", ignores = "hash size")]
    fn list2env(r: &mut Interp, x: Value, envir: Option<Env>, parent: Option<Env>) -> Res<Env> {
        if !x.is_list() || x.names().is_none() && !x.is_empty() {
            bail!("first argument must be a named list");
        }
        let env = envir.unwrap_or_else(|| new_env(r, parent));
        for (name, value) in x.names_or_blank().iter().map(|name| Symbol::new(name)).zip(x.elements()) {
            note_assignment(name);
            env.set(name, value);
        }
        Ok(env)
    }

    /// Lets the columns of a data frame be used by their names alone, until `detach`.
    ///
    /// The columns are copies, and a variable of the same name in the workspace hides one.
    ///
    /// > attach(women); mean(height); detach(women)
    #[r("attach(what, pos = 2, name = deparse(substitute(what)), warn.conflicts = TRUE)")]
    fn attach(r: &mut Interp, what: Labelled, name: Option<Text>, warn_conflicts: bool) -> Res<Invisible> {
        let list = match what.value.as_env() {
            Some(env) => variables(r, env, true)?,
            None if what.value.is_list() || what.value.is_null() => what.value.clone(),
            None => bail!("'attach' only works for lists, data frames and environments"),
        };
        let env = Env::from_list(&list, &r.base);
        let hidden: Vec<&str> =
            env.names().into_iter().filter(|&name| r.global.has(name)).map(Symbol::as_str).collect();
        if warn_conflicts && !hidden.is_empty() {
            let subject = if hidden.len() == 1 { "object is" } else { "objects are" };
            r.message(&format!("The following {subject} masked _by_ .GlobalEnv:\n\n    {}\n\n", hidden.join(", ")))?;
        }
        r.state::<Attached>().0.insert(0, (name.unwrap_or_else(|| what.label().into()), env.clone()));
        relink(r);
        Ok(Invisible(env.into()))
    }

    /// Undoes `attach`.
    ///
    /// > attach(women); detach(women); exists("height")
    #[r("detach(name, pos = 2, unload = FALSE, character.only = FALSE, force = FALSE)", ignores = "unload force")]
    fn detach(r: &mut Interp, name: Option<Lazy>, pos: usize, character_only: bool) -> Res<()> {
        let written = name
            .map(|name| if character_only { name.value(r).map(|name| name.to_expr()) } else { Ok(name.expr()) })
            .transpose()?;
        let pos = written.as_ref().and_then(Expr::number).map_or(pos, |number| number as usize);
        let label = written
            .filter(|name| name.number().is_none())
            .map(|name| name.symbol_or_text().map_or_else(|| name.label(), |name| name.to_string()));
        let attached = &mut r.state::<Attached>().0;
        match label.as_deref().map_or(pos.checked_sub(2), |label| attached.iter().position(|entry| entry.0 == label)) {
            Some(at) if at < attached.len() => drop(attached.remove(at)),
            _ if label.is_none_or(|label| label.starts_with("package:")) => {}
            _ => {
                return Err(
                    error!("invalid 'name' argument").hint("nothing of that name is attached; search() lists what is")
                );
            }
        }
        relink(r);
        Ok(())
    }

    /// The places in which names are looked for, in order.
    ///
    /// > search()[1]
    #[r("search()")]
    fn search(r: &mut Interp) -> Vec<Text> {
        let packages =
            ["stats", "graphics", "grDevices", "utils", "datasets", "methods"].map(|name| format!("package:{name}"));
        let attached = texts(r.state::<Attached>().0.iter().map(|entry| &entry.0));
        [texts([".GlobalEnv"]), attached, texts(packages), texts(["Autoloads", "package:base"])].concat()
    }
);
