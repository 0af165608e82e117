//! The generalised logistic curve, whose exponent is a polynomial, by the method of Barral Souto.

use super::{Logistic, Series};
use crate::stats::moments::Sum;
use crate::stats::numeric::root::{Widen, find_root};
use crate::stats::{StatsError, StatsResult};
use nalgebra::{DMatrix, DVector};

/// A curve for each root of the equation for the capacity, the best fitting first. There is at least one.
pub fn fit(series: &Series, degree: usize) -> StatsResult<Vec<Logistic>> {
    if !(1..=10).contains(&degree) {
        return Err(StatsError::new("'degree' must be from 1 to 10"));
    }
    series.require(degree + 2)?;
    series.require_positive(series.values.len())?;
    let (origin, span, largest, terms) = (series.times[0], series.span(), series.largest(), degree + 1);
    let powers = DMatrix::from_fn(series.times.len(), terms + 1, |row, power| {
        ((series.times[row] - origin) / span).powi(power as i32)
    });
    // The last column of the basis is the polynomial that is orthogonal to every degree in the exponent.
    let (basis, triangle) = powers.qr().unpack();
    // The capacity is `largest * (1 + exp(s))`, so that the search can come very close to the largest value.
    let heights = |s: f64| {
        series.values.iter().map(|value| ((largest - value + largest * s.exp()) / value).ln()).collect::<Vec<f64>>()
    };
    let misfit =
        |s: f64| Sum::of_pairs(basis.column(terms).as_slice(), &heights(s), |weight, height| weight * height).value();
    let scan: Vec<(f64, bool)> =
        (-600..=320).map(|step| f64::from(step) / 20.0).map(|s| (s, misfit(s) > 0.0)).collect();
    let curve = |s: f64| {
        let scaled = triangle
            .view((0, 0), (terms, terms))
            .solve_upper_triangular(&basis.columns(0, terms).tr_mul(&DVector::from(heights(s))))?;
        let polynomial = (0..).zip(&scaled).map(|(power, c)| c / span.powi(power)).collect();
        Some(Logistic { polynomial, ..Logistic::new(origin, largest * (1.0 + s.exp()), 1.0, 0.0) })
    };
    let brackets = scan.windows(2).filter(|pair| pair[0].1 != pair[1].1);
    let mut curves: Vec<Logistic> =
        brackets.filter_map(|pair| curve(find_root(misfit, pair[0].0, pair[1].0, Widen::Never, 1e-14)?)).collect();
    if curves.is_empty() || series.values.iter().all(|&value| value == largest) {
        return Err(StatsError::new(format!(
            "no root: the equation for K has no solution above the largest value, at degree {degree}"
        ))
        .hint("try another `degree`; method \"least-squares\" also allows K below some of the values"));
    }
    curves.sort_by(|a, b| series.deviance(a).total_cmp(&series.deviance(b)));
    Ok(curves)
}
