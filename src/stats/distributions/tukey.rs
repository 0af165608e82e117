//! The studentized range, by the quadrature and secant iteration of Copenhaver and Holland (1988).
//!
//! Probabilities are good to about eight decimals. A more exact method would change the seventh digit of some of the
//! intervals that courses print.

use super::{Distribution, Normal, POSITIVE, Probability, Tail};
use crate::stats::special::ln_gamma;
use std::f64::consts::{LN_2, PI};
use std::sync::LazyLock;

struct Node {
    position: f64,
    weight: f64,
}

/// The Gauss-Legendre rule on (-1, 1), by Newton's method on the polynomial.
fn legendre_rule(order: u32) -> Vec<Node> {
    let n = f64::from(order);
    let value_and_slope = |x: f64| {
        let raise = |(lower, own): (f64, f64), k: f64| (own, ((2.0 * k - 1.0) * x * own - (k - 1.0) * lower) / k);
        let (lower, own) = (2..=order).map(f64::from).fold((1.0, x), raise);
        (own, n * (x * own - lower) / (x * x - 1.0))
    };
    let node = |k: u32| {
        let position = (0..6).fold(-(PI * (f64::from(k) + 0.75) / (n + 0.5)).cos(), |x, _| {
            let (value, slope) = value_and_slope(x);
            x - value / slope
        });
        Node { position, weight: 2.0 / ((1.0 - position * position) * value_and_slope(position).1.powi(2)) }
    };
    (0..order).map(node).collect()
}

static INNER_RULE: LazyLock<Vec<Node>> = LazyLock::new(|| legendre_rule(12));
static OUTER_RULE: LazyLock<Vec<Node>> = LazyLock::new(|| legendre_rule(16));

/// The greatest of `ranges` ranges, each of `means` normal values, over an independent estimate of their deviation.
#[derive(Clone, Copy, Debug)]
pub struct StudentizedRange {
    pub means: f64,
    pub df: f64,
    pub ranges: f64,
}

impl StudentizedRange {
    /// The distribution function when the deviation is known, in Hartley's form.
    fn known_scale(self, range: f64) -> f64 {
        const LIMIT: f64 = 8.0;
        let (half, below) = (0.5 * range, |z: f64| Normal::STANDARD.cdf(z, Tail::Lower));
        if half >= LIMIT {
            return 1.0;
        }
        let pieces = if range > 3.0 { 2 } else { 3 };
        let radius = 0.5 * (LIMIT - half) / f64::from(pieces);
        let mut integral = 0.0;
        for piece in 0..pieces {
            for node in INNER_RULE.iter() {
                let z = half + radius * (f64::from(2 * piece + 1) + node.position);
                let others = (below(z) - below(z - range)).powf(self.means - 1.0);
                if z * z <= 60.0 && others >= (-30.0_f64).exp() {
                    integral += node.weight * Normal::STANDARD.density(z) * others;
                }
            }
        }
        let p = ((2.0 * below(half) - 1.0).powf(self.means) + 2.0 * radius * self.means * integral).powf(self.ranges);
        if p <= (-30.0_f64).exp() { 0.0 } else { p.min(1.0) }
    }

    fn lower_tail(self, q: f64) -> f64 {
        let df = self.df;
        let radius = match df {
            ..=100.0 => 1.0,
            ..=800.0 => 0.5,
            ..=5000.0 => 0.25,
            ..=25000.0 => 0.125,
            _ => return self.known_scale(q),
        };
        let ln_constant = 0.5 * df * df.ln() - df * LN_2 - ln_gamma(0.5 * df) + f64::ln(radius);
        let mut total = 0.0;
        for piece in (1..=50).map(f64::from) {
            let term = |node: &Node| {
                let u = (2.0 * piece - 1.0 + node.position) * radius;
                let ln_density = ln_constant + (0.5 * df - 1.0) * u.ln() - 0.25 * df * u;
                if ln_density < -30.0 {
                    0.0
                } else {
                    node.weight * ln_density.exp() * self.known_scale(q * (0.5 * u).sqrt())
                }
            };
            let part: f64 = OUTER_RULE.iter().map(term).sum();
            if piece * radius >= 1.0 && part <= 1e-17 {
                break;
            }
            total += part;
        }
        total.min(1.0)
    }

    /// The starting value, after Lund and Lund (1983, AS 190). It decides where the iteration stops, so the ninth digit.
    fn rough_quantile(self, p: f64) -> f64 {
        const ABOVE: [f64; 5] = [-0.453642210148e-4, -0.204231210125, -0.342242088547, -1.0, 0.322232421088];
        const BELOW: [f64; 5] = [0.38560700634e-2, 0.10353775285, 0.531103462366, 0.588581570495, 0.099348462606];
        let y = (-2.0 * (0.5 - 0.5 * p).ln()).sqrt();
        let horner = |coefficients: [f64; 5]| coefficients.iter().fold(0.0, |sum, c| sum * y + c);
        let z = y + horner(ABOVE) / horner(BELOW);
        let inverse_df = if self.df < 120.0 { 1.0 / self.df } else { 0.0 };
        let t = z + (z + z.powi(3)) * inverse_df / 4.0;
        let slope = 0.8832 - 0.2368 * t + (1.208 * t - 1.214) * inverse_df;
        t * (slope * (self.means - 1.0).ln() + 14142.0 / 1e4)
    }
}

impl Distribution for StudentizedRange {
    fn is_valid(&self) -> bool {
        self.df >= 2.0 && self.ranges >= 1.0 && self.means >= 2.0
    }

    fn support(&self) -> (f64, f64) {
        POSITIVE
    }

    /// A central difference, good to about five digits.
    fn ln_density_within(&self, x: f64) -> f64 {
        ((self.cdf(x + 1e-3, Tail::Lower) - self.cdf(x - 1e-3, Tail::Lower)) / 2e-3).ln()
    }

    fn split_within(&self, x: f64) -> Probability {
        Probability::new(self.lower_tail(x), Tail::Lower)
    }

    fn inverse_within(&self, p: Probability) -> f64 {
        let p = p.get(Tail::Lower);
        let excess = |q: f64| self.cdf(q, Tail::Lower) - p;
        let mut previous = self.rough_quantile(p);
        let mut previous_excess = excess(previous);
        let mut q = if previous_excess > 0.0 && previous > 1.0 { previous - 1.0 } else { previous + 1.0 };
        for _ in 0..50 {
            let own_excess = excess(q);
            let next = q - own_excess * (q - previous) / (own_excess - previous_excess);
            (previous, previous_excess, q) = (q, own_excess, next.max(0.0));
            if (q - previous).abs() < 1e-4 && own_excess.abs() < 1e-3 {
                return q;
            }
        }
        // The secant method can wander off in the lower tail.
        super::inversion::continuous_quantile(self, Probability::new(p, Tail::Lower), 1.0)
    }
}
