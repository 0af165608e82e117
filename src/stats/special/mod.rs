//! Special functions: the gamma function and its relatives, and the incomplete gamma and beta ratios.

mod gamma;
mod incomplete;
mod probability;
mod saddle_point;

pub use gamma::{beta, choose, digamma, gamma, ln_beta, ln_choose, ln_gamma, ln_gamma_ratio, trigamma};
pub use incomplete::{incomplete_beta, incomplete_gamma, ln_beta_kernel};
pub use probability::{Probability, Tail, ln_one_minus_exp};
pub use saddle_point::{ln_binomial_term, ln_poisson_term, stirling_error};

/// The logarithm of the square root of two pi.
pub const LN_SQRT_2PI: f64 = 0.918_938_533_204_672_8;

/// Whether `x` is a whole number, up to the error that arithmetic leaves in one.
pub fn is_whole(x: f64) -> bool {
    (x - x.round()).abs() <= 1e-9 * x.abs().max(1.0)
}
