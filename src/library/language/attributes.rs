//! Reading and setting attributes: lengths, names and dimensions.

use crate::library::prelude::*;
use crate::value::frame::make_names;
use crate::value::group::Groups;
use crate::value::index::partial_position;

/// An attribute as a script sees it.
fn visible(x: &Value, name: &str) -> Value {
    match x.attr(name) {
        Some(_) if name == "row.names" => RowNames::of(x).expanded(),
        None if name == "names" => x.names().into(),
        found => found.into(),
    }
}

/// Row names for a data frame of `count` rows, checked as R checks them.
pub fn checked_row_names(names: &Value, count: usize) -> Res<RowNames> {
    if names.is_null() {
        return Ok(RowNames::Automatic(count));
    }
    if names.len() != count {
        return Err(
            error!("invalid 'row.names' length").hint(format!("{} names were given for {count} rows", names.len()))
        );
    }
    if let Some(at) = Groups::of(names).repeats().iter().position(|&repeated| repeated) {
        return Err(error!("duplicate 'row.names' are not allowed")
            .hint(format!("\"{}\" occurs more than once", names.labels()?[at])));
    }
    if names.has_na() {
        bail!("missing values in 'row.names' are not allowed");
    }
    RowNames::from_value(names)
}

fn axis_labels(x: &Value, axis: usize) -> Value {
    if axis == 0 { x.row_labels().into() } else { x.column_labels().into() }
}

builtins!(
    /// The number of elements; for a data frame, of columns.
    ///
    /// > length(c(4, 8, 15))
    #[r("length(x)", primitive)]
    fn length(_: &mut Interp, x: Value) -> usize {
        x.len()
    }

    /// Cuts a vector, or pads it with `NA`.
    ///
    /// > x <- 1:2; length(x) <- 3; x
    #[r("`length<-`(x, value)", primitive)]
    fn set_length(_: &mut Interp, x: Value, value: f64) -> Res {
        let len = check_length(value)?;
        let padded = |names: &[Text]| (0..len).map(|at| names.get(at).cloned().unwrap_or_default()).collect::<Value>();
        let resized = if x.is_null() { Value::zeros(Kind::List, len) } else { x.slice(0..len) };
        Ok(resized.with_attr("names", x.names().map(padded)).with_meaning_of(&x))
    }

    /// The length of each element of a list.
    ///
    /// > lengths(list(a = 1:3, b = "x"))
    #[r("lengths(x, use.names = TRUE)")]
    fn lengths(_: &mut Interp, x: Value, use_names: bool) -> Value {
        let counts: Value = x.items().iter().map(Value::len).collect();
        if use_names { counts.with_shape_of(&x) } else { counts }
    }

    /// The names of the elements, or of the columns of a data frame.
    ///
    /// > names(cars)
    #[r("names(x)", primitive)]
    fn names(_: &mut Interp, x: Value) -> Value {
        match &x {
            Value::Env(given) => texts(super::environments::sorted_names(&given.env, true)).into(),
            Value::Language(call) => call.parts().names().into(),
            _ => x.names().into(),
        }
    }

    /// Sets the names.
    ///
    /// > x <- 1:2; names(x) <- c("a", "b"); x
    #[r("`names<-`(x, value)", primitive)]
    fn set_names(_: &mut Interp, mut x: Value, value: Value) -> Res {
        if let Value::Language(call) = &x {
            let mut parts = call.parts();
            parts.assign_attr("names", value)?;
            return crate::value::language::call_from_parts(&parts).map(Value::from);
        }
        x.assign_attr("names", value).map(|()| x)
    }

    /// A copy with names.
    ///
    /// > setNames(1:2, c("a", "b"))
    #[r("setNames(object = nm, nm)")]
    fn with_names(r: &mut Interp, object: Option<Value>, nm: Value) -> Res {
        set_names(r, object.unwrap_or_else(|| nm.clone()), nm)
    }

    /// A copy without names.
    ///
    /// > unname(c(a = 1, b = 2))
    #[r("unname(obj, force = FALSE)")]
    fn unname(_: &mut Interp, obj: Value) -> Value {
        obj.without_attr("names").without_attr("dimnames")
    }

    /// The numbers of rows and columns, or the extents of an array.
    ///
    /// > dim(iris)
    #[r("dim(x)", primitive)]
    fn dim(_: &mut Interp, x: Value) -> Value {
        if x.is_frame() { [x.nrow(), x.ncol()].into() } else { x.attr("dim").into() }
    }

    /// Gives a vector the shape of a matrix or array.
    ///
    /// > x <- 1:6; dim(x) <- c(2, 3); x
    #[r("`dim<-`(x, value)", primitive)]
    fn set_dim(_: &mut Interp, mut x: Value, value: Value) -> Res {
        let shaped = !value.is_null();
        x.assign_attr("dim", value)?;
        Ok(if shaped { x.without_attr("names") } else { x })
    }

    /// The number of rows or columns; `NULL` for a plain vector.
    ///
    /// > c(nrow(cars), ncol(cars))
    #[r("nrow(x)", with = 0)]
    #[r("ncol(x)", with = 1)]
    fn extent(r: &mut Interp, axis: usize, x: Value) -> Value {
        dim(r, x).item(axis)
    }

    /// The number of rows or columns, counting a vector as one column.
    ///
    /// > c(NROW(1:5), NCOL(1:5))
    #[r("NROW(x)", with = Value::nrow)]
    #[r("NCOL(x)", with = |x| if x.is_null() { 0 } else { x.ncol() })]
    fn lenient_extent(_: &mut Interp, count: fn(&Value) -> usize, x: Value) -> usize {
        count(&x)
    }

    /// The labels along each dimension, as a list.
    ///
    /// > dimnames(VADeaths)
    #[r("dimnames(x)", primitive)]
    fn dimnames(_: &mut Interp, x: Value) -> Value {
        if x.is_frame() { [axis_labels(&x, 0), axis_labels(&x, 1)].into() } else { x.attr("dimnames").into() }
    }

    /// Sets the labels along each dimension.
    ///
    /// > m <- diag(2); dimnames(m) <- list(from = c("a", "b"), to = c("a", "b")); m
    #[r("`dimnames<-`(x, value)", primitive)]
    fn set_dimnames(r: &mut Interp, mut x: Value, value: Value) -> Res {
        if !x.is_frame() {
            return x.assign_attr("dimnames", value).map(|()| x);
        }
        match value.elements() {
            [rows, columns] if rows.len() == x.nrow() && columns.len() == x.len() => {
                let x = set_axis_labels(r, 0, x, false, rows.clone())?;
                set_axis_labels(r, 1, x, false, columns.clone())
            }
            _ => bail!("invalid 'dimnames' given for data frame"),
        }
    }

    /// The names of the rows, or of the columns.
    ///
    /// > colnames(cars); head(rownames(mtcars), 2)
    #[r("rownames(x, do.NULL = TRUE, prefix = \"row\")", with = 0)]
    #[r("row.names(x, do.NULL = TRUE, prefix = \"row\")", with = 0)]
    #[r("colnames(x, do.NULL = TRUE, prefix = \"col\")", with = 1)]
    fn labels_along(_: &mut Interp, axis: usize, x: Value, do_null: bool, prefix: Text) -> Value {
        match axis_labels(&x, axis) {
            Value::Null if !do_null => {
                (1..=[x.nrow(), x.ncol()][axis]).map(|number| format!("{prefix}{number}")).collect()
            }
            labels => labels,
        }
    }

    /// Names the rows, or the columns.
    ///
    /// > m <- diag(2); colnames(m) <- c("a", "b"); m
    #[r("`rownames<-`(x, make.names = FALSE, value)", with = 0)]
    #[r("`row.names<-`(x, make.names = FALSE, value)", with = 0)]
    #[r("`colnames<-`(x, make.names = FALSE, value)", with = 1)]
    fn set_axis_labels(r: &mut Interp, axis: usize, mut x: Value, make_names_: bool, value: Value) -> Res {
        if x.is_frame() && axis == 0 {
            let value = if make_names_ { make_names(&value.labels()?).into() } else { value };
            let rows = checked_row_names(&value, x.nrow())?;
            return Ok(x.with_attr("row.names", rows));
        }
        if x.is_frame() {
            return set_names(r, x, value);
        }
        if x.rank() <= axis {
            return match axis {
                _ if value.is_null() => Ok(x),
                0 => bail!("attempt to set 'rownames' on an object with no dimensions"),
                _ => bail!("attempt to set 'colnames' on an object with less than two dimensions"),
            };
        }
        let mut labels =
            x.attr("dimnames").map_or_else(|| vec![Value::Null; x.rank()], |labels| labels.elements().to_vec());
        labels[axis] = value;
        let labels = Value::from(labels).with_attr("names", x.axis_names());
        x.assign_attr("dimnames", labels).map(|()| x)
    }

    /// One attribute of a value.
    ///
    /// > attr(scale(1:3), "scaled:center")
    #[r("attr(x, which, exact = FALSE)")]
    fn attr(_: &mut Interp, x: Value, which: Text, exact: bool) -> Value {
        let names: Vec<&str> = x.attributes().iter().map(|entry| entry.0).collect();
        visible(&x, partial_position(&names, &which).filter(|_| !exact).map_or(&*which, |at| names[at]))
    }

    /// Sets one attribute; `NULL` removes it.
    ///
    /// > x <- 1:2; attr(x, "unit") <- "cm"; x
    #[r("`attr<-`(x, which, value)")]
    fn set_attr(_: &mut Interp, mut x: Value, which: Text, value: Value) -> Res {
        x.assign_attr(&which, value).map(|()| x)
    }

    /// All the attributes of a value, as a list.
    ///
    /// > attributes(matrix(1:4, 2))
    #[r("attributes(x)")]
    fn attributes(_: &mut Interp, x: Value) -> Option<Value> {
        let mut names: Vec<&str> = x.attributes().iter().map(|entry| entry.0).collect();
        names.sort_by_key(|name| *name != "names");
        x.has_attributes().then(|| Value::named_list(names.into_iter().map(|name| (name, visible(&x, name)))))
    }

    /// Replaces all the attributes.
    ///
    /// > x <- 1:4; attributes(x) <- list(dim = c(2, 2)); x
    #[r("`attributes<-`(x, value)")]
    fn set_attributes(r: &mut Interp, x: Value, value: Value) -> Res {
        structure(r, x.bare(), Dots::from_list(&value))
    }

    /// A value with attributes added.
    ///
    /// > structure(1:4, dim = c(2, 2))
    #[r("structure(.Data, ...)")]
    fn structure(_: &mut Interp, data: Value, dots: Dots) -> Res {
        const OLD_NAMES: [(&str, &str); 4] =
            [(".Names", "names"), (".Dim", "dim"), (".Dimnames", "dimnames"), (".Label", "levels")];
        let mut entries = Vec::new();
        for (at, value) in dots.values.iter().enumerate() {
            let name = dots.name(at).ok_or_else(|| error!("attributes must be named"))?;
            entries.push((OLD_NAMES.iter().find(|entry| *name == entry.0).map_or(&**name, |entry| entry.1), value));
        }
        entries.sort_by_key(|entry| entry.0 != "dim");
        let mut x = if data.is_null() && !entries.is_empty() { Value::zeros(Kind::List, 0) } else { data };
        for (name, value) in entries {
            if name == "class" && x.kind() == Kind::Double && value.text_elements().contains(&"factor".into()) {
                x = x.coerced(Kind::Integer)?;
            }
            x.assign_attr(name, value.clone())?;
        }
        Ok(x)
    }

    /// Whether an object has elements of these names.
    ///
    /// > hasName(iris, c("Species", "Colour"))
    #[r("hasName(x, name)")]
    fn has_name(_: &mut Interp, x: Value, name: Vec<Text>) -> Vec<bool> {
        name.iter().map(|name| x.names().unwrap_or_default().contains(name)).collect()
    }

    /// A remark that an object carries, and that is not printed with it.
    ///
    /// > x <- 1:2; comment(x) <- "in metres"; x; comment(x)
    #[r("comment(x)")]
    fn comment(_: &mut Interp, x: Value) -> Value {
        x.attr("comment").into()
    }

    /// Attaches a remark to an object.
    ///
    /// > x <- 1; comment(x) <- "in metres"; names(attributes(x))
    #[r("`comment<-`(x, value)")]
    fn set_comment(_: &mut Interp, mut x: Value, value: Value) -> Res {
        x.assign_attr("comment", value).map(|()| x)
    }
);
