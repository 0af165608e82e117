//! Properties that every distribution must have, over seeded random parameters.

use gosset::stats::distributions::*;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1908), failure_persistence: None, ..Config::default() }
}

/// Evenly spread over the orders of magnitude between two powers of ten.
pub fn magnitude(least: f64, most: f64) -> impl Strategy<Value = f64> {
    (least..most).prop_map(|power| 10.0_f64.powf(power))
}

fn tail() -> impl Strategy<Value = Tail> {
    prop_oneof![Just(Tail::Lower), Just(Tail::Upper)]
}

/// The probability must lie between those of the quantile's neighbours, twelve digits away.
fn inverts(distribution: impl Distribution + std::fmt::Debug, p: f64, tail: Tail) {
    let x = distribution.quantile(p, tail);
    let [a, b] = [-1e-12, 1e-12].map(|shift| distribution.cdf(x + shift * x.abs().max(1e-290), tail));
    assert!(
        a.min(b) <= p * (1.0 + 1e-12) && p * (1.0 - 1e-12) <= a.max(b),
        "{distribution:?}: {p} gave {x}, with {a} to {b}"
    );
}

/// The quantile must be the least count that reaches the probability.
fn brackets(distribution: impl Distribution + std::fmt::Debug, p: f64, tail: Tail) {
    let x = distribution.quantile(p, tail);
    let [a, b] = [x - 1.0, x].map(|x| distribution.cdf(x, tail));
    assert!(
        a.min(b) <= p * (1.0 + 1e-10) && p * (1.0 - 1e-10) <= a.max(b),
        "{distribution:?}: {p} gave {x}, with {a} to {b}"
    );
    assert!(
        ((b - a).abs() - distribution.density(x)).abs() <= 1e-10 * a.max(b),
        "{distribution:?}: the step at {x} is not its density"
    );
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn quantiles_invert_continuous_distributions(p in magnitude(-40.0, -0.01), tail in tail(), a in magnitude(-0.3, 6.0), b in magnitude(-0.3, 6.0)) {
        inverts(Normal { mean: 0.0, sd: a }, p, tail);
        inverts(StudentT { df: a }, p, tail);
        inverts(ChiSquared { df: a }, p, tail);
        inverts(FisherF { df1: a, df2: b }, p, tail);
        inverts(Gamma { shape: a, scale: b }, p, tail);
        inverts(Beta { a, b }, p, tail);
        inverts(Weibull { shape: a, scale: b }, p, tail);
        inverts(Logistic { location: 0.0, scale: a }, p, tail);
        inverts(Cauchy { location: 0.0, scale: a }, p, tail);
    }

    #[test]
    fn quantiles_bracket_discrete_distributions(p in magnitude(-30.0, -0.01), tail in tail(), size in magnitude(0.0, 5.0), share in 0.001..0.999) {
        brackets(Binomial { trials: size.round(), p: share }, p, tail);
        brackets(Poisson { mean: size * share }, p, tail);
        brackets(Geometric { p: share }, p, tail);
        brackets(NegativeBinomial::with_probability(size, share), p, tail);
        brackets(Hypergeometric { white: size.round(), black: (2.0 * size).round(), drawn: (3.0 * size * share).floor().min(2.0 * size.floor()) }, p, tail);
    }
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn quantiles_invert_noncentral_distributions(p in magnitude(-12.0, -0.01), tail in tail(), df in magnitude(0.0, 3.0), ncp in magnitude(-1.0, 2.0)) {
        inverts(NoncentralT { df, ncp }, p, tail);
        inverts(NoncentralChiSquared { df, ncp }, p, tail);
        inverts(NoncentralF { df1: 3.0, df2: df, ncp }, p, tail);
    }
}

/// Where R approximates or loses digits, the reference is 40-digit arithmetic (mpmath).
#[test]
fn far_tails_have_twelve_digits() {
    for (at, (value, reference)) in [
        (StudentT { df: 5.0 }.quantile(1e-300, Tail::Upper), 1.5683925590993378e+60),
        (StudentT { df: 1000.0 }.ln_cdf(-60.0, Tail::Lower), -767.2789337230812),
        (FisherF { df1: 1.0, df2: 1e6 }.quantile(0.95, Tail::Lower), 3.8414681198431637),
        (FisherF { df1: 2.0, df2: 27.0 }.quantile(1e-20, Tail::Lower), 1e-20),
        (ChiSquared { df: 0.001 }.cdf(0.5, Tail::Upper), 0.0005221568350964387),
        (Normal::STANDARD.ln_cdf(-500.0, Tail::Lower), -125007.13355063158),
        (NoncentralT { df: 10.0, ncp: 3.0 }.cdf(-5.0, Tail::Lower), 2.6643379222102458e-09),
        (NoncentralT { df: 8.0, ncp: 50.0 }.cdf(30.0, Tail::Lower), 0.004754883368967115),
        (NoncentralChiSquared { df: 3.0, ncp: 100.0 }.cdf(600.0, Tail::Upper), 1.6027170371812307e-47),
    ]
    .into_iter()
    .enumerate()
    {
        assert!((value / reference - 1.0).abs() < 1e-12, "case {at}: {value} is not {reference}");
    }
}
