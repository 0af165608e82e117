//! The power of tests in balanced designs.

use crate::stats::distributions::{Distribution, FisherF, NoncentralF, NoncentralT, Normal, StudentT, Tail};

/// Where a test rejects.
#[derive(Clone, Copy, Debug)]
pub struct Rejection {
    pub level: f64,
    pub two_sided: bool,
    /// Whether a rejection on the wrong side counts towards the power of a two-sided test.
    pub both_tails: bool,
}

impl Rejection {
    fn power(self, null: &impl Distribution, actual: &impl Distribution) -> f64 {
        let critical = null.quantile(self.level / if self.two_sided { 2.0 } else { 1.0 }, Tail::Upper);
        actual.cdf(critical, Tail::Upper)
            + if self.two_sided && self.both_tails { actual.cdf(-critical, Tail::Lower) } else { 0.0 }
    }
}

/// For one or two `samples` of size `n`, and a difference of `effect` standard deviations.
pub fn t_test(n: f64, samples: f64, effect: f64, rejection: Rejection) -> f64 {
    let df = (n - 1.0).max(1e-7) * samples;
    rejection.power(&StudentT { df }, &NoncentralT { df, ncp: (n / samples).sqrt() * effect })
}

/// For two samples of size `n`, by the normal approximation.
pub fn proportions(n: f64, p1: f64, p2: f64, rejection: Rejection) -> f64 {
    let null = Normal { mean: 0.0, sd: ((p1 + p2) * (1.0 - (p1 + p2) / 2.0)).sqrt() };
    rejection.power(&null, &Normal { mean: n.sqrt() * (p1 - p2).abs(), sd: (p1 * (1.0 - p1) + p2 * (1.0 - p2)).sqrt() })
}

/// For `groups` of size `n`, where the variance of their means is `ratio` times that within them.
pub fn one_way(groups: f64, n: f64, ratio: f64, level: f64) -> f64 {
    let (df1, df2) = (groups - 1.0, (n - 1.0) * groups);
    Rejection { level, two_sided: false, both_tails: false }
        .power(&FisherF { df1, df2 }, &NoncentralF { df1, df2, ncp: df1 * n * ratio })
}
