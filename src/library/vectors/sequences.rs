//! Regular sequences and repetitions.

use crate::library::prelude::*;
use crate::value::arithmetic::range;

fn endpoint(value: Option<&Value>, name: &str) -> Res<Option<f64>> {
    let Some(value) = value else { return Ok(None) };
    match value.doubles()?[..] {
        [x] if x.is_finite() => Ok(Some(x)),
        [_] => bail!("'{name}' must be a finite number"),
        _ => bail!("'{name}' must be of length 1"),
    }
}

/// Integers if all the numbers are whole and `whole` allows it.
fn numbers(values: Vec<f64>, whole: bool) -> Value {
    let fits = whole && values.iter().all(|&x| x == f64::from(x as i32));
    if fits { values.iter().map(|&x| x as i32).collect() } else { values.into() }
}

fn stepping(from: f64, to: f64, by: f64) -> Res<Vec<f64>> {
    let steps = (to - from) / by;
    if from == to || (to - from).abs() / to.abs().max(from.abs()) < 100.0 * f64::EPSILON {
        return Ok(vec![from]);
    }
    if !steps.is_finite() {
        bail!("invalid '(to - from)/by' in seq(.)");
    }
    if steps < 0.0 {
        bail!("wrong sign in 'by' argument");
    }
    if steps > f64::from(i32::MAX) {
        bail!("'by' argument is much too small");
    }
    let count = check_length((steps + 1e-10).floor() + 1.0)?;
    Ok((0..count).map(|at| from + at as f64 * by).map(|x| if by > 0.0 { x.min(to) } else { x.max(to) }).collect())
}

fn repeated(x: &Value, positions: impl Iterator<Item = usize>) -> Value {
    x.pick(&positions.collect::<Vec<_>>())
}

builtins!(
    /// A sequence, given by any three of its start, end, step and length.
    ///
    /// > seq(0, 1, by = 0.25); seq(10, 1, length.out = 4)
    #[r("seq(from = 1, to = 1, by, length.out = NULL, along.with = NULL, ...)", primitive)]
    #[r("seq.int(from = 1, to = 1, by, length.out = NULL, along.with = NULL, ...)")]
    fn seq(
        _: &mut Interp,
        from: Option<Value>,
        to: Option<Value>,
        by: Option<Value>,
        length_out: Option<f64>,
        along_with: Option<Value>,
    ) -> Res {
        if length_out.is_some_and(|length| length < 0.0 || length.is_nan()) {
            bail!("'length.out' must be a non-negative number");
        }
        let length = along_with
            .map(|along| along.len() as f64)
            .or(length_out)
            .map(|length| check_length(length.ceil()))
            .transpose()?;
        if let (only, None, None, None) = (&from, &to, &by, length) {
            return match only {
                Some(end) if end.len() == 1 && end.is_numeric() => range(&1.into(), end),
                other => Ok(Value::positions(0..other.as_ref().map_or(0, Value::len))),
            };
        }
        let is_integer = |value: &Option<Value>| value.as_ref().is_some_and(|value| value.kind() == Kind::Integer);
        let whole_step = from.is_none() && to.is_none() && by.is_none() || is_integer(&by) && is_integer(&from);
        let (start, end) = (endpoint(from.as_ref(), "from")?, endpoint(to.as_ref(), "to")?);
        let values = match (start, end, endpoint(by.as_ref(), "by")?, length) {
            (_, _, None, None) => return range(&start.unwrap_or(1.0).into(), &end.unwrap_or(1.0).into()),
            (_, _, Some(by), None) => stepping(start.unwrap_or(1.0), end.unwrap_or(1.0), by)?,
            (Some(_), Some(_), Some(_), Some(_)) => bail!("too many arguments"),
            (Some(start), Some(end), None, Some(length)) => {
                let by = (end - start) / (length as f64 - 1.0);
                (0..length)
                    .map(|at| {
                        if at == 0 {
                            start
                        } else if at + 1 == length {
                            end
                        } else {
                            start + at as f64 * by
                        }
                    })
                    .collect()
            }
            (None, Some(end), by, Some(length)) => {
                (0..length).rev().map(|at| end - at as f64 * by.unwrap_or(1.0)).collect()
            }
            (_, None, by, Some(length)) => {
                (0..length).map(|at| start.unwrap_or(1.0) + at as f64 * by.unwrap_or(1.0)).collect()
            }
        };
        Ok(numbers(values, whole_step))
    }

    /// The numbers from 1 to `length.out`; none if that is zero.
    ///
    /// > seq_len(3)
    #[r("seq_len(length.out)")]
    fn seq_len(_: &mut Interp, length_out: f64) -> Res {
        if length_out.is_nan() || length_out < 0.0 {
            bail!("argument must be coercible to non-negative integer");
        }
        Ok(Value::positions(0..check_length(length_out)?))
    }

    /// The positions of a vector's elements.
    ///
    /// > seq_along(c("a", "b"))
    #[r("seq_along(along.with)")]
    fn seq_along(_: &mut Interp, along_with: Value) -> Value {
        Value::positions(0..along_with.len())
    }

    /// Several counting sequences end to end.
    ///
    /// > sequence(c(2, 3))
    #[r("sequence(nvec, from = 1, by = 1, ...)")]
    fn sequence(_: &mut Interp, nvec: Vec<usize>, from: Vec<i32>, by: Vec<i32>) -> Res {
        check_length(nvec.iter().map(|&count| count as f64).sum())?;
        let runs = nvec.iter().zip(from.iter().cycle().zip(by.iter().cycle()));
        Ok(runs
            .flat_map(|(&count, (&from, &by))| {
                (0..count as i32).map(move |at| from.saturating_add(at.saturating_mul(by)))
            })
            .collect())
    }

    /// Repeats a vector, or each of its elements.
    ///
    /// > rep(c("a", "b"), times = 2); rep(c("a", "b"), each = 2); rep(1:2, c(3, 1))
    #[r("rep(x, times = 1, length.out = NA, each = 1, ...)", primitive)]
    #[r("rep.int(x, times, length.out = NA, each = 1)")]
    fn rep(_: &mut Interp, x: Value, times: Value, length_out: f64, each: f64) -> Res {
        if !x.is_vector() && !x.is_null() {
            bail!("attempt to replicate an object of type '{}'", x.type_name());
        }
        if each < 0.0 {
            bail!("invalid 'each' argument");
        }
        let each = if each.is_nan() { 1 } else { check_length(each)? };
        let len = check_length(x.len() as f64 * each as f64)?;
        let once = (0..x.len()).flat_map(|at| std::iter::repeat_n(at, each));
        let plain = !x.has_attributes() && each == 1;
        let counts = times.doubles()?;
        let total = match counts[..] {
            _ if !length_out.is_nan() => check_length(length_out)?,
            _ if counts.iter().any(|count| count.is_nan() || *count < 0.0) => {
                return Err(invalid("times", "zero or more", &times));
            }
            [count] => check_length(len as f64 * count.floor())?,
            _ if counts.len() == len => {
                check_length(counts.iter().sum())?;
                return Ok(repeated(
                    &x,
                    once.zip(counts.iter()).flat_map(|(at, &count)| std::iter::repeat_n(at, count as usize)),
                ));
            }
            _ => return Err(invalid("times", &format!("one number, or one for each of the {len} elements"), &times)),
        };
        Ok(if plain || len == 0 {
            x.recycled(total).with_meaning_of(&x)
        } else {
            repeated(&x, once.cycle().take(total))
        })
    }

    /// Repeats a vector to a given length.
    ///
    /// > rep_len(1:3, 7)
    #[r("rep_len(x, length.out)")]
    fn rep_len(r: &mut Interp, x: Value, length_out: f64) -> Res {
        rep(r, x.without_attr("names"), 1.into(), check_length(length_out)? as f64, 1.0)
    }
);
