//! Tests for several responses at once (Anderson 2003, chapters 8 and 10).

use crate::stats::StatsResult;
use crate::stats::linear_algebra::Matrix;
use crate::stats::linear_algebra::eigen::symmetric_eigen;
use crate::stats::linear_algebra::solve::{cholesky, inverse, log_determinant};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Criterion {
    Pillai,
    Wilks,
    HotellingLawley,
    Roy,
}

/// A statistic with its approximate F.
pub struct Approximation {
    pub statistic: f64,
    pub f: f64,
    pub numerator_df: f64,
    pub denominator_df: f64,
}

/// The eigenvalues of `error^-1 hypothesis`, for two matrices of sums of squares and products.
pub fn relative_roots(hypothesis: &Matrix, error: &Matrix) -> StatsResult<Vec<f64>> {
    let whitening = inverse(&cholesky(error)?)?;
    Ok(symmetric_eigen(&(whitening.transpose() * hypothesis * whitening))?.values)
}

impl Criterion {
    pub fn approximate(self, roots: &[f64], df: f64, residual_df: f64) -> Approximation {
        let responses = roots.len() as f64;
        let (s, m, n) =
            (responses.min(df), ((responses - df).abs() - 1.0) / 2.0, (residual_df - responses - 1.0) / 2.0);
        let (statistic, ratio, numerator_df, denominator_df) = match self {
            Criterion::Pillai => {
                let trace: f64 = roots.iter().map(|root| root / (1.0 + root)).sum();
                (trace, trace / (s - trace), s * (2.0 * m + s + 1.0), s * (2.0 * n + s + 1.0))
            }
            Criterion::Wilks => {
                let lambda: f64 = roots.iter().map(|root| 1.0 / (1.0 + root)).product();
                let spread = responses * responses + df * df - 5.0;
                let power = if spread > 0.0 { (((responses * df).powi(2) - 4.0) / spread).sqrt() } else { 1.0 };
                let denominator = (residual_df - (responses - df + 1.0) / 2.0) * power - (responses * df - 2.0) / 2.0;
                (lambda, lambda.powf(-1.0 / power) - 1.0, responses * df, denominator)
            }
            Criterion::HotellingLawley => {
                let trace: f64 = roots.iter().sum();
                (trace, trace / s, s * (2.0 * m + s + 1.0), 2.0 * (s * n + 1.0))
            }
            Criterion::Roy => {
                let largest = roots.iter().copied().fold(0.0, f64::max);
                (largest, largest, responses.max(df), residual_df - responses.max(df) + df)
            }
        };
        Approximation { statistic, f: ratio * denominator_df / numerator_df, numerator_df, denominator_df }
    }
}

/// How far a covariance matrix is from a multiple of the identity.
pub struct Sphericity {
    /// Mauchly's (1940) statistic.
    pub w: f64,
    pub p_value: f64,
    pub greenhouse_geisser: f64,
    /// With Lecoutre's (1991) correction; it can exceed one.
    pub huynh_feldt: f64,
}

impl Sphericity {
    /// From the sums of squares and products of orthonormal contrasts, on `df` degrees of freedom, among `measures`
    /// repeated measures.
    pub fn of(products: &Matrix, df: f64, measures: f64) -> Sphericity {
        let size = products.nrows() as f64;
        let log_w = (log_determinant(products).0 - size * (products.trace() / size).ln()).min(0.0);
        let rho = 1.0 - (2.0 * size * size + size + 2.0) / (6.0 * size * df);
        let second_order = (size + 2.0)
            * (size - 1.0)
            * (size - 2.0)
            * (2.0 * size.powi(3) + 6.0 * size * size + 3.0 * measures + 2.0)
            / (288.0 * (df * size * rho).powi(2));
        let tail = |extra: f64| super::tails::chi_squared(-df * rho * log_w, size * (size + 1.0) / 2.0 - 1.0 + extra);
        let epsilon = products.trace().powi(2) / (size * products.norm_squared());
        Sphericity {
            w: log_w.exp(),
            p_value: if size < 2.0 { 1.0 } else { tail(0.0) + second_order * (tail(4.0) - tail(0.0)) },
            greenhouse_geisser: epsilon,
            huynh_feldt: ((df + 1.0) * size * epsilon - 2.0) / (size * (df - size * epsilon)),
        }
    }
}
