//! The families of distributions, each with its `d`, `p`, `q` and `r` function.

use super::vectorised::{Centrality, Family, Flag, Parameter, Scale};
use crate::eval::Topic;
use crate::eval::builtin::Builtin;
use crate::library::prelude::*;
use crate::stats::distributions::*;

/// Declares the functions of each family, from its name, the parameters of their usage lines, and a closure from those
/// to the distribution. The list after the name says which functions there are, and what their first parameter is.
macro_rules! families {
    ($($(#[doc = $doc:literal])* $name:literal [$($role:ident $first:literal),+] $usage:literal $parameters:tt => $make:expr;)*) => {
        pub static TOPICS: &[Topic] = &[$(Topic {
            doc: concat!($($doc, "\n"),*),
            module: module_path!(),
            builtins: &[$(families!(@$role $name $first $usage $parameters $make)),+],
        }),*];
    };
    (@d $name:literal $first:literal $usage:literal $parameters:tt $make:expr) => {
        families!(@builtin concat!("d", $name, "(x, ", $usage, ", log = FALSE)"), [$first, "log"] $parameters $make,
            |r, supplied, family, x| family.density(x, supplied.next::<Flag>(r)?.0))
    };
    (@p $name:literal $first:literal $usage:literal $parameters:tt $make:expr) => {
        families!(@builtin concat!("p", $name, "(q, ", $usage, ", lower.tail = TRUE, log.p = FALSE)"),
            [$first, "lower_tail", "log_p"] $parameters $make,
            |r, supplied, family, q| family.probability(q, Scale::new(supplied.next::<Flag>(r)?.0, supplied.next::<Flag>(r)?.0)))
    };
    (@q $name:literal $first:literal $usage:literal $parameters:tt $make:expr) => {
        families!(@builtin concat!("q", $name, "(p, ", $usage, ", lower.tail = TRUE, log.p = FALSE)"),
            [$first, "lower_tail", "log_p"] $parameters $make,
            |r, supplied, family, p| family.quantile(p, Scale::new(supplied.next::<Flag>(r)?.0, supplied.next::<Flag>(r)?.0)))
    };
    (@r $name:literal $first:literal $usage:literal $parameters:tt $make:expr) => {
        families!(@builtin concat!("r", $name, "(", $first, ", ", $usage, ")"), [$first] $parameters $make,
            |r, supplied, family, n| family.draws(r, n))
    };
    (@builtin $usage:expr, [$first:literal $(, $flag:literal)*] ($($parameter:ident: $type:ty),+) $make:expr,
        |$r:ident, $supplied:ident, $family:ident, $x:ident| $body:expr) => {
        Builtin::new($usage, &[$first, $(stringify!($parameter),)+ $($flag),*], false, |$r, $supplied| {
            let $x: Value = $supplied.next($r)?;
            let $family = Family {
                parameters: [$(<$type>::read($r, $supplied)?),+],
                make: |[$($parameter),+]| {
                    $(let $parameter = <$type>::from_element($parameter);)+
                    Ok($make)
                },
            };
            crate::eval::builtin::Outcome::finish($body, $r)
        })
    };
}

fn gamma_scale(rate: Option<f64>, scale: Option<f64>) -> Res<f64> {
    match (rate, scale) {
        (Some(rate), Some(scale)) if (rate * scale - 1.0).abs() > 1e-15 => {
            bail!("specify 'rate' or 'scale' but not both")
        }
        _ => Ok(scale.unwrap_or(1.0 / rate.unwrap_or(1.0))),
    }
}

fn negative_binomial(size: f64, prob: Option<f64>, mu: Option<f64>) -> Res<NegativeBinomial> {
    match (prob, mu) {
        (Some(p), None) => Ok(NegativeBinomial::with_probability(size, p)),
        (None, Some(mean)) => Ok(NegativeBinomial::with_mean(size, mean)),
        (Some(_), Some(_)) => bail!("'prob' and 'mu' both specified"),
        (None, None) => bail!("argument \"prob\" is missing, with no default"),
    }
}

families! {
    /// The normal distribution: density, probability, quantile and random values.
    ///
    /// Every distribution has these four functions. `dnorm` is the height of the curve, `pnorm` the area to the left of
    /// `q`, `qnorm` the value that has area `p` to its left, and `rnorm` draws `n` values.
    ///
    /// - `sd`: the standard deviation, not the variance.
    /// - `lower.tail`: `FALSE` for the area to the right, which keeps small p-values accurate.
    /// - `log`, `log.p`: work with the logarithm of the density or probability.
    ///
    /// > pnorm(1.96); qnorm(0.975); dnorm(0); set.seed(1); rnorm(3, mean = 10, sd = 2)
    "norm" [d "x", p "q", q "p", r "n"] "mean = 0, sd = 1" (mean: f64, sd: f64) => Normal { mean, sd };

    /// Student's t distribution.
    ///
    /// - `df`: the degrees of freedom.
    /// - `ncp`: the non-centrality, for the power of a test.
    ///
    /// > qt(0.975, df = 9); 2 * pt(-2.5, df = 9)
    "t" [d "x", p "q", q "p", r "n"] "df, ncp" (df: f64, ncp: Option<f64>) =>
        Centrality::new(StudentT { df }, ncp.map(|ncp| NoncentralT { df, ncp }));

    /// The chi-squared distribution: a sum of `df` squared standard normal values.
    ///
    /// > qchisq(0.95, df = 1:3); pchisq(7.2, 2, lower.tail = FALSE)
    "chisq" [d "x", p "q", q "p", r "n"] "df, ncp = 0" (df: f64, ncp: Option<f64>) =>
        Centrality::new(ChiSquared { df }, ncp.map(|ncp| NoncentralChiSquared { df, ncp }));

    /// The F distribution: the ratio of two independent mean squares.
    ///
    /// > qf(0.95, 2, 27); pf(4.85, 2, 27, lower.tail = FALSE)
    "f" [d "x", p "q", q "p", r "n"] "df1, df2, ncp" (df1: f64, df2: f64, ncp: Option<f64>) =>
        Centrality::new(FisherF { df1, df2 }, ncp.map(|ncp| NoncentralF { df1, df2, ncp }));

    /// The uniform distribution between two limits.
    ///
    /// > punif(3, 0, 10); set.seed(1); runif(3)
    "unif" [d "x", p "q", q "p", r "n"] "min = 0, max = 1" (min: f64, max: f64) => Uniform { min, max };

    /// The exponential distribution of waiting times, whose mean is `1 / rate`.
    ///
    /// > pexp(2, rate = 0.5); qexp(0.5, rate = 0.5)
    "exp" [d "x", p "q", q "p", r "n"] "rate = 1" (rate: f64) => Exponential { scale: 1.0 / rate };

    /// The gamma distribution, whose mean is `shape / rate`, or `shape * scale`.
    ///
    /// > pgamma(3, shape = 2, rate = 0.5); qgamma(0.5, 2, scale = 2)
    "gamma" [d "x", p "q", q "p", r "n"] "shape, rate = 1, scale = 1/rate"
        (shape: f64, rate: Option<f64>, scale: Option<f64>) => Gamma { shape, scale: gamma_scale(rate, scale)? };

    /// The beta distribution of a proportion, whose mean is `shape1 / (shape1 + shape2)`.
    ///
    /// > qbeta(c(0.025, 0.975), 3, 8)
    "beta" [d "x", p "q", q "p", r "n"] "shape1, shape2, ncp = 0" (shape1: f64, shape2: f64, ncp: Option<f64>) =>
        Centrality::new(Beta { a: shape1, b: shape2 }, ncp.map(|ncp| NoncentralBeta { a: shape1, b: shape2, ncp }));

    /// The log-normal distribution: its logarithm is normal, with mean `meanlog` and deviation `sdlog`.
    ///
    /// > qlnorm(0.5, meanlog = 1); plnorm(2)
    "lnorm" [d "x", p "q", q "p", r "n"] "meanlog = 0, sdlog = 1" (meanlog: f64, sdlog: f64) =>
        LogNormal(Normal { mean: meanlog, sd: sdlog });

    /// The logistic distribution. `qlogis` is the logit of a probability, and `plogis` undoes it.
    ///
    /// > plogis(0:2); qlogis(0.75)
    "logis" [d "x", p "q", q "p", r "n"] "location = 0, scale = 1" (location: f64, scale: f64) =>
        Logistic { location, scale };

    /// The Weibull distribution of lifetimes. The risk grows with age if `shape` is above one.
    ///
    /// > pweibull(800, shape = 2, scale = 1000)
    "weibull" [d "x", p "q", q "p", r "n"] "shape, scale = 1" (shape: f64, scale: f64) => Weibull { shape, scale };

    /// The Cauchy distribution, whose tails are so heavy that it has no mean.
    ///
    /// > pcauchy(1); qcauchy(0.975)
    "cauchy" [d "x", p "q", q "p", r "n"] "location = 0, scale = 1" (location: f64, scale: f64) =>
        Cauchy { location, scale };

    /// The binomial distribution: the successes in `size` independent trials.
    ///
    /// `pbinom(k, ...)` includes `k`, so "at least `k`" is `pbinom(k - 1, ..., lower.tail = FALSE)`.
    ///
    /// > dbinom(0:3, size = 3, prob = 0.4); pbinom(7, 10, 0.5, lower.tail = FALSE)
    "binom" [d "x", p "q", q "p", r "n"] "size, prob" (size: f64, prob: f64) => Binomial { trials: size, p: prob };

    /// The Poisson distribution: the number of independent events, when `lambda` are expected.
    ///
    /// > dpois(0:3, lambda = 2); ppois(3, 2)
    "pois" [d "x", p "q", q "p", r "n"] "lambda" (lambda: f64) => Poisson { mean: lambda };

    /// The geometric distribution: the failures before the first success, so it starts at zero.
    ///
    /// > dgeom(0:2, prob = 0.2); pgeom(4, 0.2)
    "geom" [d "x", p "q", q "p", r "n"] "prob" (prob: f64) => Geometric { p: prob };

    /// The negative binomial distribution: the failures before `size` successes.
    ///
    /// - `mu`: the mean, instead of `prob`. The variance is then `mu + mu^2 / size`.
    ///
    /// > dnbinom(2, size = 3, prob = 0.5); pnbinom(2, size = 3, mu = 4)
    "nbinom" [d "x", p "q", q "p", r "n"] "size, prob, mu" (size: f64, prob: Option<f64>, mu: Option<f64>) =>
        negative_binomial(size, prob, mu)?;

    /// The hypergeometric distribution: the white balls among `k` drawn from `m` white and `n` black ones.
    ///
    /// > dhyper(0:4, m = 5, n = 7, k = 4)
    "hyper" [d "x", p "q", q "p", r "nn"] "m, n, k" (m: f64, n: f64, k: f64) =>
        Hypergeometric { white: m, black: n, drawn: k };

    /// The distribution of Wilcoxon's rank sum statistic W, for samples of sizes `m` and `n` without ties.
    ///
    /// > pwilcox(10, m = 6, n = 8); qwilcox(0.025, 6, 8)
    "wilcox" [d "x", p "q", q "p", r "nn"] "m, n" (m: f64, n: f64) => RankSum { m, n };

    /// The distribution of Wilcoxon's signed rank statistic V, for `n` differences without ties.
    ///
    /// > psignrank(8, n = 10); qsignrank(0.025, 10)
    "signrank" [d "x", p "q", q "p", r "nn"] "n" (n: f64) => SignedRank { n };

    /// The studentized range of `nmeans` means, on which Tukey's comparisons rest. Good to about eight decimals.
    ///
    /// > qtukey(0.95, nmeans = 3, df = 27); ptukey(3.5, 3, 27, lower.tail = FALSE)
    "tukey" [p "q", q "p"] "nmeans, df, nranges = 1" (nmeans: f64, df: f64, nranges: f64) =>
        StudentizedRange { means: nmeans, df, ranges: nranges };
}
