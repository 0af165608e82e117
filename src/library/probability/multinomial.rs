//! Distributions of several counts at once, and of coincidences.

use super::sampling::{generator, normalised};
use crate::library::prelude::*;
use crate::stats::random::TableSampler;
use crate::stats::special::ln_gamma;

fn coincidence(n: f64, classes: f64, coincident: f64) -> f64 {
    let k = coincident;
    match () {
        _ if k < 2.0 || n > classes * (k - 1.0) => 1.0,
        _ if k > n => 0.0,
        _ if k == 2.0 => 1.0 - (0..n as u32).map(|taken| (classes - f64::from(taken)) / classes).product::<f64>(),
        // The approximation of Diaconis and Mosteller (1989).
        _ => {
            let root = n * (-n / (classes * k)).exp() / (1.0 - n / (classes * (k + 1.0))).powf(1.0 / k);
            -(-(k * root.ln() - (k - 1.0) * classes.ln() - ln_gamma(k + 1.0)).exp()).exp_m1()
        }
    }
}

builtins!(
    /// The probability of the counts `x`, when each trial falls in one of several categories.
    ///
    /// > dmultinom(c(2, 1, 1), prob = c(0.5, 0.3, 0.2))
    #[r("dmultinom(x, size = NULL, prob, log = FALSE)")]
    fn dmultinom(_: &mut Interp, x: Numbers, size: Option<f64>, prob: Numbers, log: bool) -> Res<f64> {
        if x.len() != prob.len() {
            bail!("x[] and prob[] must be equal length vectors.");
        }
        let prob = normalised(&prob).map_err(|_| error!("probabilities must be finite, non-negative and not all 0"))?;
        let counts: Vec<f64> = x.iter().map(|x| (x + 0.5).trunc()).collect();
        let total: f64 = counts.iter().sum();
        if counts.iter().any(|&count| count < 0.0) {
            bail!("'x' must be non-negative");
        }
        if size.is_some_and(|size| size != total) {
            bail!("size != sum(x), i.e. one is wrong");
        }
        let term = |(&count, p): (&f64, &f64)| if count == 0.0 { 0.0 } else { count * p.ln() - ln_gamma(count + 1.0) };
        let ln_p = ln_gamma(total + 1.0) + counts.iter().zip(&prob).map(term).sum::<f64>();
        Ok(if log { ln_p } else { ln_p.exp() })
    }

    /// Draws `n` sets of counts, a column each, from `size` trials that fall among categories.
    ///
    /// > set.seed(1); rmultinom(2, size = 10, prob = c(a = 0.2, b = 0.3, c = 0.5))
    #[r("rmultinom(n, size, prob)")]
    fn rmultinom(r: &mut Interp, n: usize, size: i32, prob: Numbers) -> Res {
        if size < 0 {
            bail!("invalid second argument 'size'");
        }
        check_length(n as f64 * prob.len() as f64)?;
        let (weights, generator) = (normalised(&prob)?, generator(r));
        let counts: Value =
            (0..n).flat_map(|_| generator.multinomial(size.into(), &weights)).map(|count| count as i32).collect();
        Ok(counts.into_matrix(prob.len(), n, prob.value().names(), Value::Null))
    }

    /// Draws a list of `n` two-way tables that have the row totals `r` and the column totals `c`.
    ///
    /// > set.seed(1); r2dtable(1, c(5, 7), c(4, 4, 4))
    #[r("r2dtable(n, r, c)")]
    fn r2dtable(interp: &mut Interp, n: usize, r: Vec<usize>, c: Vec<usize>) -> Res {
        let (height, width, total) = (r.len(), c.len(), r.iter().sum::<usize>());
        if total != c.iter().sum::<usize>() {
            bail!("arguments 'r' and 'c' must have the same sums");
        }
        check_length(total as f64 + (n * height * width) as f64)?;
        let (sampler, generator) = (TableSampler::new(r, c), generator(interp));
        let table =
            |_| sampler.draw(generator).iter().map(|&count| count as i32).collect::<Value>().with_dim(&[height, width]);
        Ok((0..n).map(table).collect())
    }

    /// The probability that at least `coincident` of `n` people share a birthday.
    ///
    /// > pbirthday(23)
    #[r("pbirthday(n, classes = 365, coincident = 2)")]
    fn pbirthday(_: &mut Interp, n: f64, classes: f64, coincident: f64) -> Res<f64> {
        Ok(coincidence(n, classes, coincident))
    }

    /// How many people it takes for a shared birthday to have probability `prob`.
    ///
    /// > qbirthday(0.5)
    #[r("qbirthday(prob = 0.5, classes = 365, coincident = 2)")]
    fn qbirthday(r: &mut Interp, prob: f64, classes: f64, coincident: f64) -> Res<f64> {
        if prob >= 1.0 {
            return Ok(classes * (coincident - 1.0) + 1.0);
        }
        let mut n = 1.0;
        while coincidence(n, classes, coincident) < prob {
            r.check_interrupt()?;
            n += 1.0;
        }
        Ok(n)
    }
);
