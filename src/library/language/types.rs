//! Testing and converting types.

use crate::library::prelude::*;
use crate::value::compare::identical;

pub fn kind_named(name: &str) -> Option<Kind> {
    let kinds = [Kind::Logical, Kind::Integer, Kind::Double, Kind::Text, Kind::List, Kind::Expression];
    kinds.into_iter().find(|kind| kind.name() == name).or((name == "numeric").then_some(Kind::Double))
}

pub fn mode_of(x: &Value) -> &'static str {
    match x.kind() {
        Kind::Integer => "numeric",
        Kind::Language => "call",
        _ => x.basic_class(),
    }
}

/// Applies a test to each element, or to each cell of a data frame, keeping the shape.
fn each(x: &Value, test: fn(&Value) -> Vec<bool>) -> Res {
    if x.is_frame() {
        let mut frame = Frame::of(x)?;
        frame.columns = frame.columns.iter().map(|column| each(column, test)).collect::<Res<_>>()?;
        for (name, column) in frame
            .names
            .iter_mut()
            .zip(&frame.columns)
            .filter(|entry| entry.1.matrix_dim().is_some_and(|dim| dim.1 == 1))
        {
            *name = column.dimnames(1).map_or_else(Text::empty, |own| own[0].clone());
        }
        return crate::value::frame_index::cells(&frame);
    }
    Ok(Value::from(test(x)).with_shape_of(x))
}

builtins!(
    /// How a value is stored.
    ///
    /// > c(typeof(1), typeof(1L), mode(1L), storage.mode(TRUE))
    #[r("typeof(x)", with = Value::type_name)]
    #[r("mode(x)", with = mode_of)]
    #[r("storage.mode(x)", with = |x| if x.is_function() { "function" } else { x.type_name() })]
    fn describe(_: &mut Interp, name: fn(&Value) -> &'static str, x: Value) -> &'static str {
        name(&x)
    }

    /// Converts a value and keeps its attributes.
    ///
    /// > m <- matrix(c("1", "2"), 1); mode(m) <- "numeric"; m
    #[r("`mode<-`(x, value)")]
    #[r("`storage.mode<-`(x, value)")]
    fn set_mode(_: &mut Interp, x: Value, value: Text) -> Res {
        if x.is_factor() {
            bail!("invalid to change the storage mode of a factor");
        }
        if value == mode_of(&x) { Ok(x) } else { x.coerced(kind_named(&value).ok_or_else(|| error!("invalid value"))?) }
    }

    /// Tests of what a value is.
    ///
    /// > c(is.numeric(1L), is.character(1), is.null(NULL), is.data.frame(cars))
    #[r("is.null(x)", with = Value::is_null)]
    #[r("is.logical(x)", with = Value::is_logical)]
    #[r("is.integer(x)", with = |x| x.kind() == Kind::Integer && !x.is_factor())]
    #[r("is.double(x)", with = |x| x.kind() == Kind::Double)]
    #[r("is.numeric(x)", with = Value::is_numeric)]
    #[r("is.character(x)", with = Value::is_text)]
    #[r("is.complex(x)", with = |_| false)]
    #[r("is.raw(x)", with = |_| false)]
    #[r("isS4(x)", with = |_| false)]
    #[r("is.list(x)", with = |x| x.kind() == Kind::List)]
    #[r("is.atomic(x)", with = Value::is_atomic)]
    #[r("is.recursive(x)", with = |x| !x.is_atomic() && !x.is_null() && x.kind() != Kind::Symbol)]
    #[r("is.function(x)", with = Value::is_function)]
    #[r("is.primitive(x)", with = |x| x.kind() == Kind::Builtin)]
    #[r("is.environment(x)", with = |x| x.kind() == Kind::Env)]
    #[r("is.symbol(x)", with = |x| x.kind() == Kind::Symbol)]
    #[r("is.name(x)", with = |x| x.kind() == Kind::Symbol)]
    #[r("is.call(x)", with = |x| x.kind() == Kind::Language)]
    #[r("is.expression(x)", with = |x| x.kind() == Kind::Expression)]
    #[r("is.language(x)", with = |x| (Kind::Expression..=Kind::Language).contains(&x.kind()))]
    #[r("is.object(x)", with = Value::is_object)]
    #[r("is.factor(x)", with = Value::is_factor)]
    #[r("is.ordered(x)", with = |x| x.inherits("ordered"))]
    #[r("is.matrix(x)", with = Value::is_matrix)]
    #[r("is.array(x)", with = |x| x.rank() > 0)]
    #[r("is.table(x)", with = |x| x.inherits("table"))]
    #[r("is.ts(x)", with = |x| x.inherits("ts"))]
    #[r("is.data.frame(x)", with = Value::is_frame)]
    fn is_a(_: &mut Interp, test: fn(&Value) -> bool, x: Value) -> bool {
        test(&x)
    }

    /// Whether a value is a vector or list with no attributes but names.
    ///
    /// > c(is.vector(1:3), is.vector(matrix(1:4, 2)))
    #[r("is.vector(x, mode = \"any\")")]
    fn is_vector(_: &mut Interp, x: Value, mode: Text) -> bool {
        let fits = mode == "any" || mode == mode_of(&x) || mode == x.type_name();
        x.is_vector() && fits && x.attributes().iter().all(|entry| entry.0 == "names")
    }

    /// Which elements are missing. `x == NA` cannot tell: it is always `NA`.
    ///
    /// > is.na(c(1, NA, NaN))
    #[r("is.na(x)", primitive)]
    fn is_na(_: &mut Interp, x: Value) -> Res {
        each(&x, Value::missing)
    }

    /// Makes the selected elements missing.
    ///
    /// > x <- 1:3; is.na(x) <- 2; x
    #[r("`is.na<-`(x, value)")]
    fn set_na(r: &mut Interp, mut x: Value, value: Value) -> Res {
        r.assign_subset(&mut x, &[Arg::new(value)], Value::NA).map(|()| x)
    }

    /// Whether any element is missing.
    ///
    /// > anyNA(airquality)
    #[r("anyNA(x, recursive = FALSE)", primitive)]
    fn any_na(_: &mut Interp, x: Value, recursive: bool) -> Res<bool> {
        Ok(if recursive {
            crate::value::combine::unlist(&x)?.has_na()
        } else {
            x.plain_columns().iter().any(Value::has_na)
        })
    }

    /// Which numbers are finite, infinite, or not a number.
    ///
    /// > is.finite(c(1, Inf, NA))
    #[r("is.finite(x)", with = f64::is_finite, primitive)]
    #[r("is.infinite(x)", with = f64::is_infinite, primitive)]
    #[r("is.nan(x)", with = |x| x.is_nan() && !crate::value::is_na_real(x), primitive)]
    fn classify(_: &mut Interp, test: fn(f64) -> bool, x: Value) -> Res {
        match x.kind() {
            Kind::Text => Ok(Value::zeros(Kind::Logical, x.len()).with_shape_of(&x)),
            kind if kind > Kind::Text => bail!("default method not implemented for type '{}'", kind.name()),
            _ => Ok(x.doubles()?.iter().map(|&x| test(x)).collect::<Value>().with_shape_of(&x)),
        }
    }

    /// Converts to a plain vector of another type. What cannot be converted becomes `NA`.
    ///
    /// A factor gives its codes to `as.numeric`; for the numbers in its labels use `as.numeric(as.character(x))`.
    ///
    /// > as.numeric(c("1.5", "2e3")); as.integer(2.9); as.character(1 / 4); as.logical(c(0, 2))
    #[r("as.numeric(x = NULL, ...)", with = Kind::Double, primitive)]
    #[r("as.double(x = NULL, ...)", with = Kind::Double, primitive)]
    #[r("as.integer(x = NULL, ...)", with = Kind::Integer, primitive)]
    #[r("as.character(x = NULL, ...)", with = Kind::Text, primitive)]
    #[r("as.logical(x = NULL, ...)", with = Kind::Logical, primitive)]
    #[r("as.expression(x, ...)", with = Kind::Expression)]
    fn convert(_: &mut Interp, kind: Kind, x: Value) -> Res {
        match kind {
            Kind::Text => Ok(x.labels()?.into_owned().into()),
            Kind::Logical => x.unfactored()?.bare().coerced(kind),
            _ => x.bare().coerced(kind),
        }
    }

    /// Converts to a list, with one element for each element, column or variable.
    ///
    /// > as.list(c(a = 1, b = 2))
    #[r("as.list(x, all.names = FALSE, sorted = FALSE, ...)", primitive, ignores = "sorted")]
    pub fn as_list(r: &mut Interp, x: Value, all_names: bool) -> Res {
        Ok(match &x {
            Value::Env(given) => super::environments::variables(r, &given.env, all_names)?,
            Value::Language(call) => call.parts(),
            Value::List(_) if !x.is_frame() => x,
            _ => Value::from(x.items().into_owned()).with_names_of(&x),
        })
    }

    /// Drops the attributes of a vector, and converts it if a `mode` is given.
    ///
    /// > as.vector(matrix(1:4, 2))
    #[r("as.vector(x, mode = \"any\")", primitive)]
    pub fn as_vector(r: &mut Interp, x: Value, mode: Text) -> Res {
        match (kind_named(&mode), &*mode) {
            (Some(Kind::List), _) => as_list(r, x, false),
            (Some(kind), _) => convert(r, kind, x.unfactored()?),
            (None, "any") if x.is_frame() => as_list(r, x, false),
            (None, "any") => Ok(if x.is_atomic() { x.unfactored()?.bare() } else { x }),
            (None, "symbol") => r.call("as.name", args![x]),
            (None, _) => bail!("vector: cannot make a vector of mode '{mode}'."),
        }
    }

    /// Converts to the named class.
    ///
    /// > as(3.7, "integer")
    #[r("as(object, Class)")]
    fn convert_to(r: &mut Interp, object: Value, class: Text) -> Res {
        r.call(&format!("as.{class}"), args![object])
    }

    /// Whether two values are exactly the same, in type and attributes too.
    ///
    /// > c(identical(1, 1), identical(1L, 1))
    #[r("identical(x, y, ...)")]
    fn are_identical(_: &mut Interp, x: Value, y: Value) -> bool {
        identical(&x, &y)
    }
);
