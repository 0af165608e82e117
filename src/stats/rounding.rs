//! Rounding to decimal places and to significant digits.

/// 10 to a whole power, exact up to 22.
fn power_of_ten(exponent: i32) -> f64 {
    const EXACT: [f64; 23] = [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22,
    ];
    EXACT.get(exponent as usize).copied().unwrap_or_else(|| 10f64.powf(f64::from(exponent)))
}

/// The nearer, as a double, of the two candidates with `digits` decimals; on a tie, the even one (Maechler 2020).
pub fn round(x: f64, digits: i32) -> f64 {
    if digits == 0 {
        return x.round_ties_even();
    }
    if !x.is_finite() || x == 0.0 || digits > 308 {
        return x;
    }
    if digits < -308 {
        return 0.0;
    }
    let size = x.abs();
    let binary_exponent = (size.to_bits() >> 52) as i32 - 1023;
    if f64::from(digits) + (f64::from(binary_exponent) + 0.5) * std::f64::consts::LOG10_2 > 15.0 {
        return x;
    }
    let scale = power_of_ten(digits.abs());
    let scaled = if digits > 0 { size * scale } else { size / scale };
    let restore = |whole: f64| if digits > 0 { whole / scale } else { whole * scale };
    let floor = (scaled as u64) as f64;
    let (down, up) = (restore(floor), restore(if floor < scaled { floor + 1.0 } else { floor }));
    let (below, above) = (size - down, up - size);
    (if below < above || below == above && (floor as u64).is_multiple_of(2) { down } else { up }).copysign(x)
}

pub fn signif(x: f64, digits: i32) -> f64 {
    if !x.is_finite() || x == 0.0 || digits > 22 {
        return x;
    }
    let decimals = digits.max(1) - 1 - x.abs().log10().floor() as i32;
    match decimals {
        0..=22 => (x * power_of_ten(decimals)).round_ties_even() / power_of_ten(decimals),
        -22..0 => (x / power_of_ten(-decimals)).round_ties_even() * power_of_ten(-decimals),
        _ => format!("{x:.*e}", digits.max(1) as usize - 1).parse().unwrap_or(x),
    }
}

/// R's `zapsmall`: rounds so that the largest value has `digits` significant digits.
pub fn zap_small(x: &[f64], digits: usize) -> Vec<f64> {
    let largest = x.iter().filter(|x| x.is_finite()).fold(0.0, |largest: f64, x| largest.max(x.abs()));
    let decimals = if largest > 0.0 { (digits as f64 - largest.log10()).max(0.0) } else { digits as f64 };
    x.iter().map(|&x| round(x, (decimals + 0.5).floor() as i32)).collect()
}
