//! The coefficients of the Adams and backward differentiation formulas, in Nordsieck's form (Gear 1971).

use std::sync::LazyLock;

/// The formula of one order.
#[derive(Clone, Copy, Default)]
pub struct Formula {
    /// How a correction spreads over the scaled derivatives.
    pub weights: [f64; 13],
    /// The divisors that turn corrections into the local errors of the order below, this one, and the one above.
    pub below: f64,
    pub own: f64,
    pub above: f64,
}

/// Multiplies a polynomial, given from its constant up, by `x + shift`.
fn raise(polynomial: &mut Vec<f64>, shift: f64) {
    polynomial.push(0.0);
    for at in (0..polynomial.len()).rev() {
        polynomial[at] = if at == 0 { 0.0 } else { polynomial[at - 1] } + shift * polynomial[at];
    }
}

/// By order, from 1 to 12; position 0 is unused.
pub static ADAMS: LazyLock<Vec<Formula>> = LazyLock::new(|| {
    let (mut formulas, mut polynomial, mut inverse_factorial) = (vec![Formula::default(); 14], vec![1.0], 1.0);
    for order in 1..=12 {
        let (q, previous) = (order as f64, inverse_factorial);
        inverse_factorial /= q;
        if order > 1 {
            raise(&mut polynomial, q - 1.0);
        }
        // The integrals from -1 to 0 of the polynomial, and of minus x times it.
        let integral = |extra: i32| {
            (0..).zip(&polynomial).map(|(power, c)| (-1.0_f64).powi(power) * c / f64::from(power + extra)).sum::<f64>()
        };
        formulas[order].weights[0] = integral(1) * previous;
        for (at, c) in polynomial.iter().enumerate() {
            formulas[order].weights[at + 1] = if at == 0 { 1.0 } else { previous * c / (at + 1) as f64 };
        }
        let own = 1.0 / (inverse_factorial * integral(2));
        (formulas[order - 1].above, formulas[order].own, formulas[order + 1].below) =
            (own, own, own * inverse_factorial / (q + 1.0));
    }
    formulas.truncate(13);
    formulas
});

/// By order, from 1 to 5; position 0 is unused.
pub static BACKWARD: LazyLock<Vec<Formula>> = LazyLock::new(|| {
    let (mut formulas, mut polynomial, mut inverse_factorial) = (vec![Formula::default()], vec![1.0], 1.0);
    for q in (1..=5).map(f64::from) {
        raise(&mut polynomial, q);
        let weights = std::array::from_fn(|at| polynomial.get(at).map_or(0.0, |c| c / polynomial[1]));
        formulas.push(Formula {
            weights,
            below: inverse_factorial,
            own: (q + 1.0) / weights[0],
            above: (q + 2.0) / weights[0],
        });
        inverse_factorial /= q;
    }
    formulas
});

/// By order, the step times the Lipschitz constant up to which an Adams formula is stable.
pub const ADAMS_STABILITY: [f64; 13] = [0.0, 0.5, 0.575, 0.55, 0.45, 0.35, 0.25, 0.2, 0.15, 0.1, 0.075, 0.05, 0.025];
