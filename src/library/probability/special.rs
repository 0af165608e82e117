//! The gamma function and its relatives.

use crate::library::math::elementwise::{map_numbers, map_pairs};
use crate::library::prelude::*;
use crate::stats::special;

builtins!(
    /// The factorial, the gamma function, their logarithms, and the first two derivatives of `lgamma`.
    ///
    /// `gamma(n + 1)` is `factorial(n)`. Above 170 the factorial overflows, so use its logarithm.
    ///
    /// > factorial(0:6); lfactorial(1000); gamma(0.5); digamma(1)
    #[r("factorial(x)", with = |x| special::gamma(x + 1.0))]
    #[r("lfactorial(x)", with = |x| special::ln_gamma(x + 1.0))]
    #[r("gamma(x)", with = special::gamma, group = "Math")]
    #[r("lgamma(x)", with = special::ln_gamma, group = "Math")]
    #[r("digamma(x)", with = special::digamma, group = "Math")]
    #[r("trigamma(x)", with = special::trigamma, group = "Math")]
    fn gamma(r: &mut Interp, f: fn(f64) -> f64, x: Value) -> Res {
        if !x.is_frame() {
            return map_numbers(r, x, f);
        }
        let frame = Frame::of(&x)?;
        let columns = frame.columns.iter().map(|column| map_numbers(r, column.clone(), f)).collect::<Res<_>>()?;
        Ok(Frame { columns, ..frame }.into())
    }

    /// The beta function, `gamma(a) * gamma(b) / gamma(a + b)`, and its logarithm.
    ///
    /// > beta(2, 3); lbeta(200, 300)
    #[r("beta(a, b)", with = special::beta)]
    #[r("lbeta(a, b)", with = special::ln_beta)]
    fn beta(r: &mut Interp, f: fn(f64, f64) -> f64, a: Value, b: Value) -> Res {
        map_pairs(r, a, b, f)
    }

    /// The number of ways to choose `k` things from `n`, and its logarithm.
    ///
    /// > choose(5, 0:5); lchoose(1000, 500)
    #[r("choose(n, k)", with = |n, k| special::choose(n, k.round_ties_even()))]
    #[r("lchoose(n, k)", with = |n, k| special::ln_choose(n, k.round_ties_even()))]
    fn choose(r: &mut Interp, f: fn(f64, f64) -> f64, n: Value, k: Numbers) -> Res {
        if let Some(k) = k.iter().find(|k| k.is_finite() && !special::is_whole(**k)) {
            warn(format!("'k' ({k:.2}) must be integer, rounded to {}", k.round_ties_even()));
        }
        map_pairs(r, n, k.value().clone(), f)
    }
);
