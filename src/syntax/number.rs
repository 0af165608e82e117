//! Numbers as text: how many digits one needs, and whether it is written in fixed or scientific notation.

use std::fmt::Write;

/// R's `NA_real_`: a NaN whose low word is 1954.
pub const NA_REAL: f64 = f64::from_bits(0x7FF8_0000_0000_07A2);

/// Whether `x` is `NA` proper, as opposed to `NaN`.
#[inline]
pub fn is_na_real(x: f64) -> bool {
    x.is_nan() && x.to_bits() as u32 == 1954
}

/// A finite number rounded to some significant digits, less the trailing zeros.
#[derive(Clone, Copy, Debug)]
pub struct Significand {
    pub digits: usize,
    pub exponent: i32,
}

impl Significand {
    pub fn of(x: f64, max_digits: usize) -> Significand {
        let x = x.abs();
        if x == 0.0 {
            return Significand { digits: 1, exponent: 0 };
        }
        let shortest = Significand::read(ryu::Buffer::new().format_finite(x));
        if shortest.digits <= max_digits && max_digits <= 15 && x.is_normal() {
            return shortest;
        }
        Significand::read(&format!("{:.*e}", max_digits.max(1) - 1, x))
    }

    fn read(text: &str) -> Significand {
        let (mantissa, power) = text.split_once('e').unwrap_or((text, "0"));
        let point = mantissa.find('.').unwrap_or(mantissa.len());
        let nonzero = |c: char| c != '0' && c != '.';
        let first = mantissa.find(nonzero).unwrap_or(0);
        let last = mantissa.rfind(nonzero).unwrap_or(0);
        let lead = point as i32 - first as i32 - i32::from(first < point);
        let digits = last - first + 1 - usize::from(first < point && point < last);
        Significand { digits, exponent: lead + power.parse().unwrap_or(0) }
    }

    pub fn decimals(self) -> usize {
        (self.digits as i32 - self.exponent - 1).max(0) as usize
    }

    /// The digits left of the point when `x` is written in fixed notation.
    pub fn whole_digits(self, x: f64, max_digits: usize) -> usize {
        // Rounding to few digits can carry into a new place (9996 to 1e+04) that fixed notation never shows.
        let decimals = (max_digits as i32 - self.exponent).max(0);
        let carried = self.digits == 1
            && (1..=22).contains(&self.exponent)
            && x.abs() < 10f64.powi(self.exponent) - 0.5 / 10f64.powi(decimals);
        (self.exponent + 1 - i32::from(carried)).max(1) as usize
    }
}

/// The name of a number that is not finite.
pub fn special(x: f64) -> Option<&'static str> {
    match x {
        _ if x.is_finite() => None,
        f64::INFINITY => Some("Inf"),
        f64::NEG_INFINITY => Some("-Inf"),
        _ if is_na_real(x) => Some("NA"),
        _ => Some("NaN"),
    }
}

/// `x` as C's `%.*e` writes it.
pub fn scientific(x: f64, decimals: usize) -> String {
    let mut text = format!("{x:.decimals$e}");
    if let Some(at) = text.find('e') {
        let exponent: i32 = text[at + 1..].parse().unwrap_or(0);
        text.truncate(at + 1);
        let _ = write!(text, "{exponent:+03}");
    }
    text
}

const DIGIT_PAIRS: &str = "00010203040506070809101112131415161718192021222324252627282930313233343536373839\
    40414243444546474849505152535455565758596061626364656667686970717273747576777879\
    8081828384858687888990919293949596979899";

/// Measured data have few decimals, which whole-number arithmetic writes fastest.
fn write_millionths(out: &mut String, negative: bool, millionths: u64) {
    if negative {
        out.push('-');
    }
    match millionths / 1_000_000 {
        digit @ 0..10 => out.push(char::from(b'0' + digit as u8)),
        whole => out.push_str(itoa::Buffer::new().format(whole)),
    }
    out.push('.');
    let rest = (millionths % 1_000_000) as u32;
    let ends = |unit| usize::from(rest.is_multiple_of(unit));
    let zeros = ends(10) + ends(100) + ends(1000) + ends(10_000) + ends(100_000);
    for pair in [rest / 10_000, rest / 100 % 100, rest % 100] {
        out.push_str(&DIGIT_PAIRS[2 * pair as usize..][..2]);
    }
    out.truncate(out.len() - zeros);
}

/// Appends the shortest text that shows `x` to `digits` significant digits. `scipen` favours fixed notation.
pub fn write_number(out: &mut String, x: f64, digits: usize, scipen: i32) {
    if let Some(name) = special(x) {
        return out.push_str(name);
    }
    if x.abs() < 1e5 && x == f64::from(x as i32) && scipen >= 0 {
        return out.push_str(itoa::Buffer::new().format(x as i32));
    }
    let plain = (1e-3..1e5).contains(&x.abs()) && scipen >= 0;
    let millionths = (x.abs() * 1e6 + 0.5) as u64;
    if plain && (11..=15).contains(&digits) && millionths as f64 / 1e6 == x.abs() {
        return write_millionths(out, x < 0.0, millionths);
    }
    let mut buffer = ryu::Buffer::new();
    let shortest = buffer.format_finite(x);
    if plain && digits <= 15 && shortest.len() <= digits + 1 {
        return out.push_str(shortest);
    }
    let significand = Significand::of(x, digits);
    let decimals = significand.decimals();
    let fixed_width = significand.whole_digits(x, digits) + decimals + usize::from(decimals > 0);
    let exponent_width = if significand.exponent.abs() >= 100 { 5 } else { 4 };
    let scientific_width = significand.digits + usize::from(significand.digits > 1) + exponent_width;
    if fixed_width as i64 <= scientific_width as i64 + i64::from(scipen) {
        let _ = write!(out, "{:.decimals$}", x + 0.0);
    } else {
        out.push_str(&scientific(x, significand.digits - 1));
    }
}

pub fn number_text(x: f64, digits: usize, scipen: i32) -> String {
    let mut text = String::new();
    write_number(&mut text, x, digits, scipen);
    text
}

/// Reads a number as `as.numeric` does: decimal or hexadecimal, `Inf`, `NaN` or `NA`, with space around it.
pub fn read_number(text: &str) -> Option<f64> {
    let text = text.trim();
    if text == "NA" {
        return Some(NA_REAL);
    }
    if let Ok(x) = fast_float2::parse::<f64, _>(text) {
        return Some(x);
    }
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let sign = if text.starts_with('-') { -1.0 } else { 1.0 };
    if let Some(hex) = unsigned.strip_prefix("0x").or_else(|| unsigned.strip_prefix("0X")) {
        let (mantissa, power) = hex.split_once(['p', 'P']).unwrap_or((hex, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let mut digits = whole.chars().chain(fraction.chars());
        let value = digits.try_fold(0.0, |sum, c| Some(sum * 16.0 + f64::from(c.to_digit(16)?)))?;
        let power = power.parse::<i32>().ok()?.saturating_sub(4 * fraction.len() as i32);
        return (!mantissa.is_empty()).then(|| sign * value * 2f64.powi(power));
    }
    // Fortran's exponent letter.
    text.contains(['d', 'D']).then(|| fast_float2::parse(text.replace(['d', 'D'], "e")).ok())?
}
