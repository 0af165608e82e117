//! How much each observation moves a least-squares fit (Belsley, Kuh and Welsch 1980).

use crate::stats::linear_algebra::qr::Qr;

/// Row `row` of the kept columns, in the coordinates in which the fitted columns are orthonormal.
pub fn whitened_row(qr: &Qr, columns: &[&[f64]], row: usize) -> Vec<f64> {
    let mut x: Vec<f64> = qr.kept().iter().map(|&at| columns[at][row]).collect();
    qr.solve_lower(&mut x);
    x
}

/// `x' (X' W X)^-1 x` for each row `x`: the variance of its fitted value, in units of the error variance.
pub fn unscaled_variances(qr: &Qr, columns: &[&[f64]], rows: usize) -> Vec<f64> {
    (0..rows).map(|row| whitened_row(qr, columns, row).iter().map(|x| x * x).sum()).collect()
}

/// The diagonal of the hat matrix.
pub fn leverages(qr: &Qr, columns: &[&[f64]], weights: &[f64]) -> Vec<f64> {
    let leverage =
        |(variance, weight): (f64, &f64)| if variance * weight > 1.0 - 1e-11 { 1.0 } else { variance * weight };
    unscaled_variances(qr, columns, weights.len()).into_iter().zip(weights).map(leverage).collect()
}

/// The residual standard deviation without each observation in turn, from the weighted residuals.
pub fn deleted_deviations(residuals: &[f64], leverages: &[f64], residual_df: f64) -> Vec<f64> {
    let total = crate::stats::kernels::exact_dot(residuals, residuals);
    let without =
        |(e, &h): (&f64, &f64)| ((total - if h < 1.0 { e * e / (1.0 - h) } else { 0.0 }) / (residual_df - 1.0)).sqrt();
    residuals.iter().zip(leverages).map(without).collect()
}

/// How much the kept coefficients fall when one row is left out.
pub fn coefficient_changes(
    qr: &Qr,
    columns: &[&[f64]],
    row: usize,
    weight: f64,
    residual: f64,
    leverage: f64,
) -> Vec<f64> {
    let mut changes = whitened_row(qr, columns, row);
    qr.solve_upper(&mut changes);
    let pull = if leverage < 1.0 { weight.sqrt() * residual / (1.0 - leverage) } else { 0.0 };
    changes.into_iter().map(|change| change * pull).collect()
}
