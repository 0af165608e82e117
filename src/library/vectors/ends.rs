//! The first or last parts of a value.

use crate::library::prelude::*;
use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
enum End {
    Head,
    Tail,
}

impl End {
    /// A negative `n` keeps all but that many.
    fn range(self, len: usize, n: f64) -> Range<usize> {
        let count = if n.is_nan() {
            len
        } else if n < 0.0 {
            len.saturating_sub(-n as usize)
        } else {
            len.min(n as usize)
        };
        if self == End::Head { 0..count } else { len - count..len }
    }
}

builtins!(
    /// The first, or last, `n` elements or rows; with a negative `n`, all but that many.
    ///
    /// > head(cars, 3); tail(1:10, 2)
    #[r("head(x, n = 6, keepnums, ...)", with = End::Head, generic)]
    #[r("tail(x, n = 6, keepnums = TRUE, ...)", with = End::Tail, generic)]
    fn end_of(r: &mut Interp, end: End, x: Value, n: Vec<f64>, keepnums: Option<bool>) -> Res {
        if x.is_function() {
            let lines = Value::from(crate::library::language::calls::deparsed(&x, 60));
            let numbered = lines.clone().into_matrix(lines.len(), 1, RowNames::Automatic(lines.len()).labels(), "");
            return Ok(end_of(r, end, numbered, n, None)?.with_class(&["noquote"]));
        }
        let dim = if x.is_frame() { vec![x.nrow(), x.ncol()] } else { x.dim().unwrap_or_else(|| vec![x.len()]) };
        if n.is_empty() || n.len() > dim.len() {
            bail!("invalid 'n' - must have length one when dim(x) is NULL, and at most length(dim(x)) otherwise");
        }
        let ranges: Vec<Range<usize>> = dim
            .iter()
            .enumerate()
            .map(|(axis, &len)| end.range(len, n.get(axis).copied().unwrap_or(f64::NAN)))
            .collect();
        let mut subscripts: Vec<Arg> = ranges.iter().map(|range| Arg::new(Value::positions(range.clone()))).collect();
        subscripts.push(Arg::named("drop", false));
        let part = r.call("[", [args![&x], subscripts].concat())?;
        if end == End::Tail
            && keepnums != Some(false)
            && x.is_matrix()
            && x.dimnames(0).is_none()
            && !ranges[0].is_empty()
        {
            let numbers: Vec<String> = ranges[0].clone().map(|row| format!("[{},]", row + 1)).collect();
            let labels = vec![
                crate::print::cells::align(&numbers, crate::print::Justify::Right).into(),
                part.dimnames(1).into(),
            ];
            return Ok(part.with_dimnames(labels));
        }
        Ok(part)
    }
);
