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
    match digits {
        309.. => x,
        ..-308 => {
            if x.is_finite() {
                0.0
            } else {
                x
            }
        }
        _ => rounder(digits)(x),
    }
}

/// Has no branches, so that a loop over it runs in vector registers.
#[inline(always)]
pub fn rounder(digits: i32) -> impl Fn(f64) -> f64 + Sync {
    let scale = power_of_ten(digits.abs());
    // From this size on, the rounding would fall beyond the fifteenth digit.
    let too_large = (((15.0 - f64::from(digits)) * std::f64::consts::LOG2_10 - 0.5).floor() + 1.0).exp2();
    let (up_scale, down_scale) = if digits > 0 { (scale, 1.0) } else { (1.0, scale) };
    move |x: f64| {
        let size = x.abs();
        let scaled = size * up_scale / down_scale;
        let floor = scaled.floor();
        let (down, up) = (floor * down_scale / up_scale, scaled.ceil() * down_scale / up_scale);
        let (below, above, is_even) = (size - down, up - size, (floor * 0.5).floor() == floor * 0.5);
        let nearer = if (below < above) | ((below == above) & is_even) { down } else { up };
        if size < too_large { nearer.copysign(x) } else { x }
    }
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

/// Whether `x` is, to 14 digits, a decimal of at most nine digits that ends in 5.
pub fn is_near_tie(x: f64) -> bool {
    if !x.is_normal() {
        return false;
    }
    let scaled = x.abs() * 10f64.powi(8 - x.abs().log10().floor() as i32);
    let mut digits = scaled.round() as u64;
    while digits > 0 && digits.is_multiple_of(10) {
        digits /= 10;
    }
    (scaled - scaled.round()).abs() < 1e-14 * scaled && digits % 10 == 5
}

/// R's `zapsmall`: rounds so that the largest value has `digits` significant digits.
pub fn zap_small(x: &[f64], digits: usize) -> Vec<f64> {
    let largest = x.iter().filter(|x| x.is_finite()).fold(0.0, |largest: f64, x| largest.max(x.abs()));
    let decimals = if largest > 0.0 { (digits as f64 - largest.log10()).max(0.0) } else { digits as f64 };
    x.iter().map(|&x| round(x, (decimals + 0.5).floor() as i32)).collect()
}

/// The nearest whole number of decimal places; a half goes up.
#[inline]
pub fn places(digits: f64) -> i32 {
    if f64::from(digits as i32) == digits { digits as i32 } else { (digits + 0.5).floor() as i32 }
}
