//! A common format for a set of numbers: the fewest decimals that show each to the digits asked for.

use super::cells::pad_left;
use crate::interrupt::checkpoint;
use crate::syntax::number::{Significand, scientific, special};
use crate::value::style;

#[derive(Clone, Copy, Debug, Default)]
pub struct NumberFormat {
    pub width: usize,
    pub decimals: usize,
    pub scientific: bool,
}

impl NumberFormat {
    pub fn fit(numbers: &[f64], digits: usize) -> NumberFormat {
        NumberFormat::fit_with(numbers, digits, 0, style().scipen)
    }

    /// Fixed notation is chosen unless it is more than `scipen` wider, and then has at least `nsmall` decimals.
    pub fn fit_with(numbers: &[f64], digits: usize, nsmall: usize, scipen: i32) -> NumberFormat {
        let (mut whole, mut decimals, mut significant, mut widest_special) = (0, 0, 0, 0);
        let (mut negative, mut long_exponent) = (false, false);
        for &x in numbers {
            checkpoint();
            if let Some(name) = special(x) {
                widest_special = widest_special.max(name.len());
                continue;
            }
            let significand = Significand::of(x, digits);
            whole = whole.max(significand.whole_digits(x, digits) + usize::from(x < 0.0));
            decimals = decimals.max(significand.decimals());
            significant = significant.max(significand.digits);
            negative |= x < 0.0;
            long_exponent |= significand.exponent.abs() >= 100;
        }
        if significant == 0 {
            return NumberFormat { width: widest_special, ..NumberFormat::default() };
        }
        let fixed_width = |decimals: usize| whole + decimals + usize::from(decimals > 0);
        let scientific_width =
            usize::from(negative) + significant + usize::from(significant > 1) + 4 + usize::from(long_exponent);
        if fixed_width(decimals) as i64 <= scientific_width as i64 + i64::from(scipen) {
            let decimals = decimals.max(nsmall);
            NumberFormat { width: fixed_width(decimals).max(widest_special), decimals, scientific: false }
        } else {
            NumberFormat { width: scientific_width.max(widest_special), decimals: significant - 1, scientific: true }
        }
    }

    /// `x` in this format, without padding.
    pub fn trimmed(&self, x: f64) -> String {
        checkpoint();
        let text = match special(x) {
            Some(name) => return name.to_owned(),
            None if self.scientific => scientific(x + 0.0, self.decimals),
            None => format!("{:.*}", self.decimals, x + 0.0),
        };
        match style().decimal_mark {
            '.' => text,
            mark => text.replace('.', mark.encode_utf8(&mut [0; 4])),
        }
    }

    pub fn text(&self, x: f64) -> String {
        pad_left(&self.trimmed(x), self.width)
    }
}

/// R's `format(numbers, digits = digits)`.
pub fn format_numbers(numbers: &[f64], digits: usize) -> Vec<String> {
    let format = NumberFormat::fit(numbers, digits);
    numbers.iter().map(|&x| format.text(x)).collect()
}

/// R's `format(x, digits = digits)` for one number, which is also how `cat` writes it.
pub fn format_number(x: f64, digits: usize) -> String {
    NumberFormat::fit(&[x], digits).trimmed(x)
}

/// R's `format.pval`: values below `eps` are shown as "< eps".
pub fn format_p_values(values: &[f64], digits: usize, eps: f64, na: &str) -> Vec<String> {
    let mut texts = vec![na.to_owned(); values.len()];
    // Those that suit fixed notation share one format, and the tiny ones another.
    let suits_fixed = |p: f64| {
        let exponent = if p > 0.0 { p.log10().floor() } else { -50.0 };
        exponent >= -3.0 || exponent == -4.0 && digits > 1
    };
    let mut widest = None;
    for fixed in [true, false] {
        let members: Vec<usize> =
            (0..values.len()).filter(|&at| values[at] >= eps && suits_fixed(values[at]) == fixed).collect();
        let numbers: Vec<f64> = members.iter().map(|&at| values[at]).collect();
        for (at, text) in members.into_iter().zip(format_numbers(&numbers, digits)) {
            widest = widest.max(Some(text.len()));
            texts[at] = text;
        }
    }
    let mut digits = digits.saturating_sub(2).max(1);
    if let Some(widest) = widest.filter(|widest| digits > 1 && digits + 6 > *widest) {
        digits = widest.saturating_sub(7).max(1);
    }
    let tight = digits == 1 && widest.is_none_or(|widest| widest <= 6);
    let bound = format!("<{}{}", if tight { "" } else { " " }, format_number(eps, digits));
    texts.iter_mut().zip(values).filter(|entry| *entry.1 < eps).for_each(|(text, _)| text.clone_from(&bound));
    texts
}
