//! Sums, means and variances, to about twice the working precision.

use super::kernels::vectorized;
use crate::interrupt::checkpoint;

/// A running sum that carries its own rounding error (Knuth's two-sum).
#[derive(Clone, Copy, Debug, Default)]
pub struct Sum {
    total: f64,
    error: f64,
}

impl Sum {
    #[inline(always)]
    pub fn add(&mut self, x: f64) {
        let total = self.total + x;
        let absorbed = total - self.total;
        self.error += (self.total - (total - absorbed)) + (x - absorbed);
        self.total = total;
    }

    #[inline]
    pub fn value(self) -> f64 {
        if self.total.is_finite() { self.total + self.error } else { self.total }
    }

    /// The sum divided by `divisor`, rounded once.
    pub fn over(self, divisor: f64) -> f64 {
        let quotient = self.total / divisor;
        if quotient.is_finite() {
            quotient + ((-quotient).mul_add(divisor, self.total) + self.error) / divisor
        } else {
            quotient
        }
    }

    /// The square root of the sum divided by `divisor`, rounded once.
    fn root_over(self, divisor: f64) -> f64 {
        let quotient = self.over(divisor);
        let (root, rest) = (quotient.sqrt(), ((-quotient).mul_add(divisor, self.total) + self.error) / divisor);
        if root.is_normal() { root + ((-root).mul_add(root, quotient) + rest) / (2.0 * root) } else { root }
    }

    /// `dividend` over the sum, rounded once.
    pub fn dividing(self, dividend: f64) -> f64 {
        let quotient = dividend / self.value();
        quotient + ((-quotient).mul_add(self.total, dividend) - quotient * self.error) / self.value()
    }

    #[inline]
    pub fn of(terms: impl IntoIterator<Item = f64>) -> Sum {
        let mut sum = Sum::default();
        terms.into_iter().for_each(|term| sum.add(term));
        sum
    }

    /// The sum of `term(x[i], y[i])`, in independent lanes so that it runs in vector registers.
    #[inline]
    pub fn of_pairs(x: &[f64], y: &[f64], term: impl Fn(f64, f64) -> f64) -> Sum {
        vectorized(
            #[inline(always)]
            || Sum::in_lanes(x, y, term),
        )
    }

    #[inline(always)]
    fn in_lanes(x: &[f64], y: &[f64], term: impl Fn(f64, f64) -> f64) -> Sum {
        const LANES: usize = 8;
        let (mut totals, mut errors) = ([0.0; LANES], [0.0; LANES]);
        let len = x.len().min(y.len());
        let ((x_blocks, x_rest), (y_blocks, y_rest)) = (x[..len].as_chunks::<LANES>(), y[..len].as_chunks::<LANES>());
        for (x, y) in x_blocks.iter().zip(y_blocks) {
            for lane in 0..LANES {
                let mut sum = Sum { total: totals[lane], error: errors[lane] };
                sum.add(term(x[lane], y[lane]));
                (totals[lane], errors[lane]) = (sum.total, sum.error);
            }
        }
        let mut sum = Sum::of(totals.into_iter().chain(x_rest.iter().zip(y_rest).map(|(&x, &y)| term(x, y))));
        sum.error += errors.iter().sum::<f64>();
        sum
    }
}

pub fn sum(x: &[f64]) -> f64 {
    Sum::of_pairs(x, x, |x, _| x).value()
}

/// NaN for no values.
pub fn mean(x: &[f64]) -> f64 {
    Sum::of_pairs(x, x, |x, _| x).over(x.len() as f64)
}

/// Beyond this many terms their own rounding errors mostly cancel, and are not worth carrying.
const FEW_TERMS: usize = 500;

/// The sum of the products of the deviations from the means.
pub fn co_deviation(x: &[f64], y: &[f64], means: (f64, f64)) -> Sum {
    checkpoint();
    let mut sum = Sum::of_pairs(x, y, |x, y| (x - means.0) * (y - means.1));
    if x.len() <= FEW_TERMS && sum.total.is_finite() {
        sum.error += vectorized(
            #[inline(always)]
            || {
                let mut lost = 0.0;
                for (&x, &y) in x.iter().zip(y) {
                    let (a, b) = (Sum::of([x, -means.0]), Sum::of([y, -means.1]));
                    lost += a.total.mul_add(b.total, -(a.total * b.total)) + a.total * b.error + a.error * b.total;
                }
                lost
            },
        );
    }
    sum
}

/// The size, mean and variance of a sample.
#[derive(Clone, Copy, Debug)]
pub struct Moments {
    pub count: usize,
    pub mean: f64,
    /// With divisor n - 1; NaN for fewer than two values.
    pub variance: f64,
}

impl Moments {
    pub fn of(x: &[f64]) -> Moments {
        let mean = mean(x);
        let variance = if x.len() < 2 { f64::NAN } else { co_deviation(x, x, (mean, mean)).over(x.len() as f64 - 1.0) };
        Moments { count: x.len(), mean, variance }
    }
}

pub fn variance(x: &[f64]) -> f64 {
    Moments::of(x).variance
}

/// Pearson's correlation; NaN if either sample is constant.
pub fn correlation(x: &[f64], y: &[f64]) -> f64 {
    let (a, b) = (mean(x), mean(y));
    let df = x.len() as f64 - 1.0;
    let spread = |x: &[f64], mean: f64| co_deviation(x, x, (mean, mean)).root_over(df);
    (co_deviation(x, y, (a, b)).over(df) / (spread(x, a) * spread(y, b))).clamp(-1.0, 1.0)
}

/// The products of the first one, two, ... values. The exponent is kept apart, so nothing overflows on the way.
pub fn running_products(x: &[f64]) -> impl Iterator<Item = f64> {
    x.iter().scan((1.0f64, 0.0f64, 0i32), |(high, low, exponent), &factor| {
        let product = *high * factor;
        let error = if product.is_finite() { high.mul_add(factor, -product) + *low * factor } else { 0.0 };
        let (fraction, shift) = libm::frexp(product);
        (*high, *low, *exponent) = (fraction, libm::ldexp(error, -shift), exponent.saturating_add(shift));
        Some(libm::ldexp(*high + *low, *exponent))
    })
}
