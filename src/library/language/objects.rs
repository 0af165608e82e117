//! Classes and methods.

use crate::library::prelude::*;

builtins!(
    /// The class of a value, which decides how it is printed, summarised and plotted.
    ///
    /// > c(class(1), class(1L), class("a"), class(iris))
    #[r("class(x)")]
    fn class(_: &mut Interp, x: Value) -> Vec<Text> {
        x.class_names()
    }

    /// The class attribute alone.
    ///
    /// > oldClass(1:3)
    #[r("oldClass(x)")]
    fn old_class(_: &mut Interp, x: Value) -> Value {
        x.attr("class").into()
    }

    /// One word for what kind of data a value holds.
    ///
    /// > data.class(1:3)
    #[r("data.class(x)")]
    fn data_class(_: &mut Interp, x: Value) -> Text {
        if x.is_object() || x.rank() > 0 { x.class_names().swap_remove(0) } else { super::types::mode_of(&x).into() }
    }

    /// Sets the class. The name of a basic type converts the value.
    ///
    /// > x <- list(side = 2); class(x) <- "square"; class(x)
    #[r("`class<-`(x, value)")]
    #[r("`oldClass<-`(x, value)")]
    fn set_class(_: &mut Interp, mut x: Value, value: Value) -> Res {
        match value.text().filter(|_| value.len() == 1) {
            Some("numeric") if x.kind() == Kind::Integer => Ok(x.without_attr("class")),
            Some("matrix" | "array" | "function") => Ok(x.without_attr("class")),
            Some(name) if let Some(kind) = super::types::kind_named(name) => x.without_attr("class").coerced(kind),
            _ => x.assign_attr("class", value).map(|()| x),
        }
    }

    /// The value without its class.
    ///
    /// > unclass(factor(c("b", "a")))
    #[r("unclass(x)")]
    fn unclass(_: &mut Interp, x: Value) -> Value {
        x.without_attr("class")
    }

    /// Whether a value has any of the classes.
    ///
    /// > inherits(iris, "data.frame")
    #[r("inherits(x, what, which = FALSE)")]
    fn inherits(_: &mut Interp, x: Value, what: Vec<Text>, which: bool) -> Value {
        let classes = x.class_names();
        let mut positions = what.iter().map(|class| classes.iter().position(|own| own == class).map_or(0, |at| at + 1));
        if which { positions.collect() } else { positions.any(|at| at > 0).into() }
    }

    /// Like `inherits`, but integers also count as numeric.
    ///
    /// > is(1L, "numeric")
    #[r("is(object, class2)")]
    fn is(_: &mut Interp, object: Value, class2: Option<Text>) -> Value {
        let classes = crate::eval::dispatch::dispatch_classes(&object);
        class2.map_or_else(|| object.class_names().into(), |class| classes.contains(&class).into())
    }

    /// Marks a value to be taken as it is: arithmetic in a formula, or one column in `data.frame`.
    ///
    /// > class(I(1:3))
    #[r("I(x)")]
    fn as_is(_: &mut Interp, x: Value) -> Value {
        let others = x.classes().iter().filter(|class| *class != "AsIs").cloned();
        let classes: Value = std::iter::once(Text::from("AsIs")).chain(others).collect();
        x.with_attr("class", classes)
    }

    /// Makes a function generic: calls `generic.class` for the class of its first argument.
    ///
    /// > area <- function(s) UseMethod("area")
    /// > area.square <- function(s) s$side^2
    /// > area(structure(list(side = 3), class = "square"))
    #[r("UseMethod(generic, object)")]
    fn use_method(r: &mut Interp, generic: Text, object: Option<Value>) -> Res {
        r.use_method(Symbol::new(&generic), object, &r.env())
    }

    /// From a method, calls the method of the next class.
    ///
    /// > toString.loud <- function(x, ...) toupper(NextMethod())
    /// > toString(structure(c("a", "b"), class = "loud"))
    #[r("NextMethod(generic = NULL, object = NULL, ...)", ignores = "generic object")]
    fn next_method(r: &mut Interp, dots: LazyDots) -> Res<Forwarded> {
        r.next_method(&r.env(), dots.0).map(Forwarded)
    }

    /// The method of a generic for a class.
    ///
    /// > is.function(getS3method("print", "factor"))
    #[r("getS3method(f, class, optional = FALSE, envir)")]
    fn get_method(r: &mut Interp, f: Text, class: Text, optional: bool) -> Res {
        let found = r.method(Symbol::new(&f), &class, &r.env())?;
        found.or(optional.then_some(Value::Null)).ok_or_else(|| error!("S3 method '{f}.{class}' not found"))
    }
);
