//! Working inside a data frame: selecting rows, adding columns, dropping incomplete cases.

use crate::library::prelude::*;
use crate::value::assign::assign_dollar;

/// The positions at which a condition is true, with `NA` counting as false.
fn rows_where(condition: &Value, count: usize) -> Res<Value> {
    let View::Logical(truths) = condition.view() else {
        return Err(error!("'subset' must be logical").hint("to test for equality write ==, not ="));
    };
    Ok(Value::positions(
        truths
            .iter()
            .cycle()
            .take(count.max(truths.len()))
            .enumerate()
            .filter(|entry| *entry.1 == 1)
            .map(|entry| entry.0),
    ))
}

/// Whether each row of the vectors, matrices or data frames is free of missing values.
fn complete(values: &[Value]) -> Res<Vec<bool>> {
    let columns: Vec<Value> =
        values.iter().flat_map(|x| if x.is_list() { x.elements().to_vec() } else { vec![x.clone()] }).collect();
    let Some(count) = values.iter().find(|x| x.is_frame()).or(columns.first()).map(Value::nrow) else {
        bail!("no input has determined the number of cases")
    };
    if columns.iter().any(|column| column.nrow() != count) {
        bail!("not all arguments have the same length");
    }
    Ok(Frame { names: Vec::new(), columns, rows: RowNames::Automatic(count) }.complete_rows())
}

builtins!(
    /// The rows that meet a condition, and the columns in `select`. Columns can be named without `$`.
    ///
    /// > subset(cars, speed > 23 & dist < 90)
    /// > subset(head(iris, 2), select = -Species)
    #[r("subset(x, subset, select, drop = FALSE, ...)", generic)]
    fn subset(r: &mut Interp, x: Value, subset: Option<Lazy>, select: Option<Lazy>, drop: bool) -> Res {
        let tabular = x.is_frame() || x.is_matrix();
        let condition =
            subset.map(|subset| if x.is_frame() { subset.eval_with(r, &x) } else { subset.value(r) }).transpose()?;
        let rows = rows_where(&condition.unwrap_or(true.into()), if tabular { x.nrow() } else { x.len() })?;
        if !tabular {
            return r.call("[", args![x, rows]);
        }
        let numbers = Value::named_list(x.column_labels().unwrap_or_default().iter().zip((1..).map(Value::Integer)));
        let columns = select.map_or(Ok(Value::positions(0..x.ncol())), |select| select.eval_with(r, &numbers))?;
        r.call("[", args![x, rows, columns, "drop" => drop])
    }

    /// Evaluates an expression in which the columns of a data frame are variables.
    ///
    /// > with(cars, cor(speed, dist))
    #[r("with(data, expr, ...)")]
    fn with(r: &mut Interp, data: Value, expr: Lazy) -> Res<Forwarded> {
        if !data.is_list() && !data.is_null() && data.as_env().is_none() {
            return Err(error!("invalid 'envir' argument of type '{}'", data.type_name())
                .hint("the first argument must be a data frame or a list"));
        }
        expr.eval_with(r, &data).map(Forwarded)
    }

    /// A data frame changed by assignments in which its columns are variables.
    ///
    /// > within(head(women, 2), bmi <- 703 * weight / height^2)
    #[r("within(data, expr, ...)")]
    fn within(r: &mut Interp, mut data: Value, expr: Lazy) -> Res {
        let env = Env::from_list(&data, &expr.env);
        expr.eval_in(r, &env)?;
        let removed =
            data.names_or_blank().into_iter().filter_map(|name| name.as_name()).filter(|&name| !env.has(name));
        for name in env.names().into_iter().rev().chain(removed) {
            assign_dollar(&mut data, name.as_str(), r.find_local(name, &env)?.into())?;
        }
        Ok(data)
    }

    /// A data frame with columns added or replaced, computed from the existing ones.
    ///
    /// > transform(head(cars, 2), metres = dist * 0.3048)
    #[r("transform(`_data`, ...)")]
    fn transform(r: &mut Interp, data: Frame, dots: LazyDots) -> Res {
        let original = Value::from(data);
        let mut result = original.clone();
        for arg in &dots.0 {
            let value = Lazy::new(r, arg.binding.clone()).eval_with(r, &original)?;
            if let Some(name) = arg.name {
                assign_dollar(
                    &mut result,
                    name.as_str(),
                    if value.matrix_dim().is_some_and(|dim| dim.1 == 1) { value.bare() } else { value },
                )?;
            }
        }
        Ok(result)
    }

    /// Which rows have no missing value.
    ///
    /// > sum(complete.cases(airquality))
    #[r("complete.cases(...)")]
    fn complete_cases(_: &mut Interp, dots: Dots) -> Res<Vec<bool>> {
        complete(&dots.values)
    }

    /// Drops the elements, or rows, that have a missing value.
    ///
    /// As a model's `na.action`, `na.exclude` also puts `NA` back into the residuals and fitted values.
    ///
    /// > nrow(na.omit(airquality))
    #[r("na.omit(object, ...)", with = "omit", generic)]
    #[r("na.exclude(object, ...)", with = "exclude", generic)]
    fn na_omit(_: &mut Interp, class: &'static str, object: Value) -> Res {
        if !object.is_atomic() && !object.is_frame() || object.rank() > 2 {
            return Ok(object);
        }
        let complete = complete(std::slice::from_ref(&object))?;
        let (kept, dropped): (Vec<usize>, Vec<usize>) = (0..complete.len()).partition(|&row| complete[row]);
        if dropped.is_empty() {
            return Ok(object);
        }
        let labels = Value::from(object.row_labels().or(object.names().map(<[Text]>::to_vec))).take(&dropped);
        Ok(object
            .pick_rows(&kept)
            .with_attr("na.action", Value::positions(dropped).with_attr("names", labels).with_class(&[class])))
    }

    /// Returns its argument, unless that has missing values.
    ///
    /// > na.fail(1:3)
    #[r("na.fail(object, ...)")]
    fn na_fail(_: &mut Interp, object: Value) -> Res {
        if complete(std::slice::from_ref(&object))?.contains(&false) {
            bail!("missing values in object")
        } else {
            Ok(object)
        }
    }

    /// Returns its argument. As an `na.action`, it keeps the rows that have missing values.
    ///
    /// > na.pass(c(1, NA))
    #[r("na.pass(object, ...)")]
    fn na_pass(_: &mut Interp, object: Value) -> Value {
        object
    }

    /// Which rows were dropped for their missing values.
    ///
    /// > na.action(na.omit(c(1, NA)))
    #[r("na.action(object, ...)")]
    fn na_action(_: &mut Interp, object: Value) -> Value {
        object.find_field("na.action").or(object.attr("na.action")).into()
    }
);
