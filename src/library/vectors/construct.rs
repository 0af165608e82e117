//! Making vectors and lists, and flattening them.

use crate::library::language::types::kind_named;
use crate::library::prelude::*;
use crate::value::arithmetic::zip_recycled;
use crate::value::assign::write;
use crate::value::combine::combine;
use crate::value::subscript::Targets;

builtins!(
    /// Joins values into one vector. Mixed types become the most general of them.
    ///
    /// > c(1, 2, c(3, 4)); c(low = 1, high = 9); c(1, "a")
    #[r("c(..., recursive = FALSE, use.names = TRUE)", primitive)]
    pub fn join(_: &mut Interp, dots: Dots, recursive: bool, use_names: bool) -> Res {
        let joined = combine(&dots.values, dots.names.as_deref(), recursive, use_names)?;
        Ok(match dots.values.first() {
            Some(first)
                if first.is_object()
                    && !first.is_factor()
                    && !first.inherits("AsIs")
                    && joined.kind() == first.kind() =>
            {
                joined.with_meaning_of(first)
            }
            _ => joined,
        })
    }

    /// A list: a vector whose elements can be anything.
    ///
    /// > list(n = 3, levels = c("a", "b"))
    #[r("list(...)")]
    #[r("pairlist(...)")]
    fn list(_: &mut Interp, dots: Dots) -> Value {
        dots.into_list()
    }

    /// Flattens a list into a vector.
    ///
    /// > unlist(list(a = 1, b = list(c = 2, d = 3:4)))
    #[r("unlist(x, recursive = TRUE, use.names = TRUE)", primitive)]
    fn unlist(_: &mut Interp, x: Value, recursive: bool, use_names: bool) -> Res {
        if x.is_list() { combine(x.elements(), x.names(), recursive, use_names) } else { Ok(x) }
    }

    /// A vector of a given type and length, to be filled later.
    ///
    /// > vector("list", 1)
    #[r("vector(mode = \"logical\", length = 0)")]
    fn vector(r: &mut Interp, mode: Text, length: Value) -> Res {
        zeros(r, kind_named(&mode).ok_or_else(|| error!("vector: cannot make a vector of mode '{mode}'."))?, length)
    }

    /// A vector of zeros, `FALSE`s or empty strings.
    ///
    /// > numeric(3); character(2)
    #[r("numeric(length = 0)", with = Kind::Double)]
    #[r("double(length = 0)", with = Kind::Double)]
    #[r("integer(length = 0)", with = Kind::Integer)]
    #[r("logical(length = 0)", with = Kind::Logical)]
    #[r("character(length = 0)", with = Kind::Text)]
    fn zeros(_: &mut Interp, kind: Kind, length: Value) -> Res {
        match length.doubles()?[..] {
            [length] => Ok(Value::zeros(kind, check_length(length)?)),
            _ => Err(invalid("length", "one number", &length)),
        }
    }

    /// Adds values to a vector, at the end or after a position.
    ///
    /// > append(1:4, 0L, after = 2)
    #[r("append(x, values, after = length(x))")]
    fn append(r: &mut Interp, x: Value, values: Value, after: Option<usize>) -> Res {
        let part = |range: std::ops::Range<usize>| x.pick(&range.collect::<Vec<_>>());
        match after.filter(|&after| after < x.len()) {
            Some(after) => r.call("c", args![part(0..after), values, part(after..x.len())]),
            None => r.call("c", args![x, values]),
        }
    }

    /// A copy with some elements replaced.
    ///
    /// > replace(c(1, NA, 3), 2, 0)
    #[r("replace(x, list, values)")]
    fn replace(r: &mut Interp, mut x: Value, list: Value, values: Value) -> Res {
        r.assign_subset(&mut x, &[Arg::new(list)], values).map(|()| x)
    }

    /// A list with the named elements of another put in; `NULL` removes.
    ///
    /// > str(modifyList(list(a = 1, b = 2), list(b = NULL, c = 3)))
    #[r("modifyList(x, val, keep.null = FALSE)")]
    fn modify_list(_r: &mut Interp, mut x: Value, val: Value) -> Res {
        for (name, value) in val.names().unwrap_or_default().iter().zip(val.elements()) {
            let old = x.field(name);
            let value =
                if old.is_list() && value.is_list() { modify_list(_r, old, value.clone())? } else { value.clone() };
            crate::value::assign::assign_dollar(&mut x, name, value)?;
        }
        Ok(x)
    }

    /// For each element of a condition, the matching element of `yes` or of `no`.
    ///
    /// > ifelse(c(3, 8, NA) > 5, "high", "low")
    #[r("ifelse(test, yes, no)")]
    fn ifelse(r: &mut Interp, test: Value, yes: Lazy, no: Lazy) -> Res {
        let truths = test.truths()?;
        let mut result = Value::logicals(truths.to_vec());
        for (branch, truth) in [(yes, 1), (no, 0)] {
            let positions: Vec<usize> = (0..truths.len()).filter(|&at| truths[at] == truth).collect();
            if positions.is_empty() {
                continue;
            }
            let source = branch.value(r)?;
            if source.is_empty() {
                bail!("replacement has length zero");
            }
            let picked = match source.len() {
                1 => source.bare(),
                len => source.take(&zip_recycled(&positions, &[len], |at, len| at % len)),
            };
            write(&mut result, &Targets { positions, len: truths.len(), new_names: Vec::new() }, picked)?;
        }
        Ok(if test.is_atomic() && !test.is_factor() { result.with_attributes_of(&test) } else { result })
    }
);
