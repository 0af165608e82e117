//! Mathematical functions of each element.

use crate::eval::parameter::why_not_numeric;
use crate::interrupt::checkpoint;
use crate::library::prelude::*;
use crate::stats::kernels::vectorized;
use crate::stats::rounding;
use crate::value::arithmetic::{Inheritance, keep_na, spare_doubles, zip_recycled};
use rayon::prelude::*;
use std::f64::consts::PI;

/// From this length on, a second thread pays for its start.
const PARALLEL: usize = 200_000;

fn check_numeric(r: &Interp, x: &Value) -> Res<()> {
    if x.is_factor() {
        let name = r.activations().last().map(|activation| activation.function.to_expr().label()).unwrap_or_default();
        return Err(error!("‘{name}’ not meaningful for factors").hint(why_not_numeric(x)));
    }
    if x.is_number_like() {
        Ok(())
    } else {
        Err(error!("non-numeric argument to mathematical function").hint(why_not_numeric(x)))
    }
}

/// Applies `f` to each element and keeps the attributes, warning if that makes any NaN.
pub fn map_numbers(r: &Interp, mut x: Value, f: impl Fn(f64) -> f64 + Sync) -> Res {
    let apply = |data: &mut [f64]| {
        checkpoint();
        vectorized(
            #[inline(always)]
            || {
                let mut spoiled = false;
                for x in data {
                    let missing = x.is_nan();
                    *x = if missing { *x } else { f(*x) };
                    spoiled |= x.is_nan() & !missing;
                }
                spoiled
            },
        )
    };
    let (result, spoiled) = if let Value::Double(x) = x {
        let mut single = [x];
        let spoiled = apply(&mut single);
        (Value::Double(single[0]), spoiled)
    } else {
        check_numeric(r, &x)?;
        let mut data = spare_doubles(&mut x).map_or_else(|| x.doubles().map(|data| data.into_owned()), Ok)?;
        let spoiled = if data.len() < PARALLEL {
            apply(&mut data)
        } else {
            data.par_chunks_mut(PARALLEL / 4).map(apply).reduce(|| false, |a, b| a | b)
        };
        (Value::from(data).with_attributes_of(&x), spoiled)
    };
    if spoiled {
        warn("NaNs produced");
    }
    Ok(result)
}

/// Applies `f` to each pair of elements, recycling.
pub fn map_pairs(r: &Interp, x: Value, y: Value, f: fn(f64, f64) -> f64) -> Res {
    if let Value::Double(y) = y
        && !y.is_nan()
    {
        return map_numbers(r, x, |x| f(x, y));
    }
    check_numeric(r, &x).and(check_numeric(r, &y))?;
    let results =
        zip_recycled(&x.doubles()?, &y.doubles()?, |&x, &y| keep_na(if y.is_nan() { y } else { f(x, y) }, x, y));
    Ok(Inheritance::of(&x, &y, true)?.give(results.into()))
}

fn log_to_base(x: f64, base: f64) -> f64 {
    match base {
        10.0 => x.log10(),
        2.0 => x.log2(),
        _ => x.ln() / base.ln(),
    }
}

/// `sin(pi x)`, exact at the multiples of one half.
fn sin_pi(x: f64) -> f64 {
    let turn = x.rem_euclid(2.0);
    if turn.fract() == 0.0 { 0.0 } else { (PI * turn).sin() }
}

builtins!(
    /// Roots, exponentials and logarithms to fixed bases. `log1p` and `expm1` are accurate near zero.
    ///
    /// > sqrt(c(4, 2)); exp(1); log10(1000)
    #[r("sqrt(x)", with = f64::sqrt, group = "Math")]
    #[r("exp(x)", with = f64::exp, group = "Math")]
    #[r("expm1(x)", with = f64::exp_m1, group = "Math")]
    #[r("log10(x)", with = f64::log10, group = "Math")]
    #[r("log2(x)", with = f64::log2, group = "Math")]
    #[r("log1p(x)", with = f64::ln_1p, group = "Math")]
    fn function(r: &mut Interp, f: fn(f64) -> f64, x: Value) -> Res {
        map_numbers(r, x, f)
    }

    /// The trigonometric and hyperbolic functions. Angles are in radians.
    ///
    /// > sin(pi / 6); atan(1) * 4; tanh(1)
    #[r("sin(x)", with = f64::sin, group = "Math")]
    #[r("cos(x)", with = f64::cos, group = "Math")]
    #[r("tan(x)", with = f64::tan, group = "Math")]
    #[r("asin(x)", with = f64::asin, group = "Math")]
    #[r("acos(x)", with = f64::acos, group = "Math")]
    #[r("atan(x)", with = f64::atan, group = "Math")]
    #[r("sinh(x)", with = f64::sinh, group = "Math")]
    #[r("cosh(x)", with = f64::cosh, group = "Math")]
    #[r("tanh(x)", with = f64::tanh, group = "Math")]
    #[r("asinh(x)", with = libm::asinh, group = "Math")]
    #[r("acosh(x)", with = libm::acosh, group = "Math")]
    #[r("atanh(x)", with = libm::atanh, group = "Math")]
    #[r("sinpi(x)", with = sin_pi, group = "Math")]
    #[r("cospi(x)", with = |x| sin_pi(x + 0.5), group = "Math")]
    fn trigonometric(r: &mut Interp, f: fn(f64) -> f64, x: Value) -> Res {
        map_numbers(r, x, f)
    }

    /// The angle of the point (x, y).
    ///
    /// > atan2(1, -1)
    #[r("atan2(y, x)")]
    fn atan2(r: &mut Interp, y: Value, x: Value) -> Res {
        map_pairs(r, y, x, f64::atan2)
    }

    /// The natural logarithm, or the logarithm to `base`.
    ///
    /// > log(10); log(8, base = 2)
    #[r("log(x, base = exp(1))", group = "Math")]
    #[r("logb(x, base = exp(1))", group = "Math")]
    fn log(r: &mut Interp, x: Value, base: Option<Value>) -> Res {
        match base {
            Some(base) => map_pairs(r, x, base, log_to_base),
            None => map_numbers(r, x, f64::ln),
        }
    }

    /// The size of each number, without its sign.
    ///
    /// > abs(-2:2)
    #[r("abs(x)", group = "Math")]
    fn abs(r: &mut Interp, x: Value) -> Res {
        let kind = x.kind().max(Kind::Integer);
        map_numbers(r, x, f64::abs)?.coerced(kind)
    }

    /// The whole number below, above, or towards zero; and the sign as -1, 0 or 1.
    ///
    /// > c(floor(2.7), ceiling(2.1), trunc(-2.7), sign(-3))
    #[r("floor(x)", with = f64::floor, group = "Math")]
    #[r("ceiling(x)", with = f64::ceil, group = "Math")]
    #[r("trunc(x, ...)", with = f64::trunc, group = "Math")]
    #[r("sign(x)", with = |x| if x == 0.0 { 0.0 } else { x.signum() }, group = "Math")]
    fn whole(r: &mut Interp, f: fn(f64) -> f64, x: Value) -> Res {
        map_numbers(r, x, f)
    }

    /// Rounds to decimal places. An exact half goes to the even neighbour.
    ///
    /// > round(c(2.567, 0.5, 1.5), c(1, 0, 0))
    #[r("round(x, digits = 0, ...)", group = "Math")]
    fn round(r: &mut Interp, x: Value, digits: Value) -> Res {
        let kind = x.kind().max(Kind::Integer);
        match digits {
            Value::Double(digits @ 1.0..=15.0) => map_numbers(r, x, rounding::rounder(rounding::places(digits))),
            _ => map_pairs(r, x, digits, |x, digits| rounding::round(x, rounding::places(digits))),
        }?
        .coerced(kind)
    }

    /// Rounds to significant digits.
    ///
    /// > signif(123456, 2)
    #[r("signif(x, digits = 6)", group = "Math")]
    fn signif(r: &mut Interp, x: Value, digits: Value) -> Res {
        let kind = x.kind().max(Kind::Integer);
        map_pairs(r, x, digits, |x, digits| rounding::signif(x, digits.round() as i32))?.coerced(kind)
    }

    /// Rounds so that values that are tiny beside the largest become zero.
    ///
    /// > zapsmall(c(1, 1e-20))
    #[r("zapsmall(x, digits = getOption(\"digits\"), ...)")]
    fn zapsmall(_: &mut Interp, x: Numbers, digits: Option<usize>) -> Value {
        Value::from(rounding::zap_small(&x, digits.unwrap_or(style().digits))).with_attributes_of(x.value())
    }

    /// Bitwise operations on whole numbers.
    ///
    /// > c(bitwAnd(12, 10), bitwOr(12, 10), bitwXor(12, 10))
    #[r("bitwAnd(a, b)", with = |a, b| a & b)]
    #[r("bitwOr(a, b)", with = |a, b| a | b)]
    #[r("bitwXor(a, b)", with = |a, b| a ^ b)]
    fn bitwise(_: &mut Interp, f: fn(i32, i32) -> i32, a: Vec<i32>, b: Vec<i32>) -> Vec<i32> {
        zip_recycled(&a, &b, |&a, &b| if a == NA_INT || b == NA_INT { NA_INT } else { f(a, b) })
    }
);
