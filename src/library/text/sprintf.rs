//! C-style formatting: `sprintf` and `formatC`.

use super::format::Marks;
use crate::interrupt::checkpoint;
use crate::library::prelude::*;
use crate::print::{Justify, pad};
use crate::syntax::number::{scientific, special};
use crate::value::coerce::double_text;

/// No field or precision is wider than this, which is also R's limit on one formatted value.
const WIDEST: usize = 8192;

/// One conversion, such as `%-8.2f`.
#[derive(Clone, Default)]
pub struct Conversion {
    pub flags: String,
    pub width: usize,
    pub precision: Option<usize>,
    pub letter: char,
}

/// C's `%.*g`; `keep_zeros` is its `#` flag.
pub fn general(x: f64, precision: usize, keep_zeros: bool) -> String {
    let precision = precision.max(1);
    let text = scientific(x, precision - 1);
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let power: i32 = exponent.parse().unwrap_or(0);
    let tidy = |digits: &str| {
        if keep_zeros || !digits.contains('.') { digits } else { digits.trim_end_matches('0').trim_end_matches('.') }
            .to_owned()
    };
    if power < -4 || power >= precision as i32 {
        return format!("{}e{exponent}", tidy(mantissa));
    }
    tidy(&format!("{x:.*}", (precision as i32 - 1 - power) as usize))
}

impl Conversion {
    fn has(&self, flag: char) -> bool {
        self.flags.contains(flag)
    }

    fn padded(&self, text: &str) -> String {
        pad(text, self.width, if self.has('-') { Justify::Left } else { Justify::Right })
    }

    fn signed(&self, negative: bool, digits: &str, finite: bool) -> String {
        let sign = [(negative, "-"), (self.has('+'), "+"), (self.has(' '), " ")]
            .into_iter()
            .find(|entry| entry.0)
            .map_or("", |entry| entry.1);
        let zeros = if self.has('0') && !self.has('-') && finite {
            self.width.saturating_sub(sign.len() + digits.len())
        } else {
            0
        };
        self.padded(&[sign, &"0".repeat(zeros), digits].concat())
    }

    pub fn number(&self, x: f64) -> String {
        checkpoint();
        if let Some(name) = special(x.abs()) {
            return if x.is_nan() { self.padded(name) } else { self.signed(x < 0.0, name, false) };
        }
        let x = if matches!(self.letter, 'x' | 'X' | 'o') { f64::from(x as i32 as u32) } else { x };
        let (size, precision) = (x.abs(), self.precision.unwrap_or(6));
        let digits = match self.letter.to_ascii_lowercase() {
            'd' | 'i' => format!("{size:0least$.0}", least = self.precision.unwrap_or(0)),
            'x' if self.has('#') && size > 0.0 => format!("{:#x}", size as u64),
            'x' => format!("{:x}", size as u64),
            'o' => format!("{:o}", size as u64),
            'e' => scientific(size, precision),
            'g' => general(size, precision, self.has('#')),
            _ if precision == 0 && self.has('#') => format!("{size:.0}."),
            _ => format!("{size:.precision$}"),
        };
        let negative = if matches!(self.letter, 'd' | 'i') { x < 0.0 } else { x.is_sign_negative() };
        self.signed(negative, &if self.letter.is_uppercase() { digits.to_uppercase() } else { digits }, true)
    }

    fn value(&self, item: &Value, spelled: &str) -> Res<String> {
        let advice = match (self.letter, item.number()) {
            ('s', _) => {
                let text = match item {
                    Value::Double(x) => double_text(*x),
                    _ if item.len() > 1 => item.to_expr().to_string().into(),
                    _ => item.labels()?.concat().into(),
                };
                // R's widths count bytes here, as C's do.
                let text = &text[..text.floor_char_boundary(self.precision.unwrap_or(usize::MAX))];
                let room = " ".repeat(self.width.saturating_sub(text.len()));
                return Ok(if self.has('-') { [text, &room] } else { [&room, text] }.concat());
            }
            (_, None) if item.is_text() => "use format %s for character objects",
            (_, None) => bail!("unsupported type"),
            ('d' | 'i' | 'x' | 'X' | 'o', Some(x)) if x.is_finite() && x != f64::from(x as i32) => {
                "use format %f, %e, %g or %a for numeric objects"
            }
            (_, Some(x)) => return Ok(self.number(x)),
        };
        bail!("invalid format '{spelled}'; {advice}")
    }
}

fn leading_number(text: &mut &str) -> Option<usize> {
    let (digits, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    *text = rest;
    digits.parse().ok()
}

/// Fills one template. `argument` gives the value at a position.
fn fill(template: &str, argument: impl Fn(usize) -> Res) -> Res<String> {
    checkpoint();
    let (mut out, mut rest, mut next) = (String::new(), template, 0..);
    while let Some((before, spec)) = rest.split_once('%') {
        out += before;
        rest = spec;
        let mut ahead = rest;
        let numbered = leading_number(&mut ahead).filter(|&number| number > 0).zip(ahead.strip_prefix('$'));
        rest = numbered.map_or(rest, |found| found.1);
        let mut conversion =
            Conversion { flags: rest.chars().take_while(|&c| "-+ #0".contains(c)).collect(), ..Conversion::default() };
        rest = &rest[conversion.flags.len()..];
        let mut size = |rest: &mut &str| match rest.strip_prefix('*') {
            Some(after) => {
                *rest = after;
                Ok::<_, Error>(argument(next.next().unwrap_or(0))?.number().unwrap_or(0.0))
            }
            None => Ok(leading_number(rest).unwrap_or(0) as f64),
        };
        let width = size(&mut rest)?;
        conversion.width = (width.abs() as usize).min(WIDEST);
        conversion.flags.extend((width < 0.0).then_some('-'));
        if let Some(after) = rest.strip_prefix('.') {
            rest = after;
            conversion.precision = Some((size(&mut rest)? as usize).min(WIDEST));
        }
        let letter = rest.chars().next();
        rest = &rest[letter.map_or(0, char::len_utf8)..];
        let spelled = format!("%{}", &spec[..spec.len() - rest.len()]);
        match letter {
            Some('%') => out.push('%'),
            Some(letter) if "difeEgGsxXo".contains(letter) => {
                let position = numbered.map_or_else(|| next.next().unwrap_or(0), |found| found.0 - 1);
                out += &Conversion { letter, ..conversion }.value(&argument(position)?, &spelled)?;
            }
            _ => {
                return Err(
                    error!("unrecognised format specification '{spelled}'").hint("a percent sign is written %%")
                );
            }
        }
    }
    Ok(out + rest)
}

/// `formatC`'s "fg": significant digits, but never an exponent.
fn significant_fixed(x: f64, conversion: &Conversion) -> String {
    let digits = conversion.precision.unwrap_or(6).max(1);
    let exponent = crate::syntax::number::Significand::of(x, digits);
    let decimals = if conversion.has('#') && x != 0.0 {
        (digits as i32 - 1 - exponent.exponent).max(0) as usize
    } else {
        exponent.decimals()
    };
    Conversion { letter: 'f', precision: Some(decimals), ..conversion.clone() }.number(x)
}

builtins!(
    /// Fills a template: `%d` takes a whole number, `%.2f` a number to two decimals, `%s` anything, `%%` is a percent sign.
    ///
    /// > sprintf("%s: mean %.2f, n = %d", c("a", "b"), c(1.234, 20), 5L)
    #[r("sprintf(fmt, ...)")]
    #[r("gettextf(fmt, ...)")]
    fn sprintf(_: &mut Interp, fmt: Value, dots: Dots) -> Res {
        if !fmt.is_text() {
            bail!("'fmt' is not a character vector");
        }
        let lengths = || dots.values.iter().chain([&fmt]).map(Value::len);
        let count = if lengths().any(|len| len == 0) { 0 } else { lengths().max().unwrap_or(0) };
        let line = |at: usize| {
            let argument = |position: usize| match dots.values.get(position) {
                Some(x) => Ok(x.item(at % x.len()).with_meaning_of(x)),
                None => bail!("too few arguments"),
            };
            fill(&fmt.text_elements()[at % fmt.len()], argument)
        };
        let lines = (0..count).map(line).collect::<Res<Value>>()?;
        Ok(if count == fmt.len() { lines.with_attributes_of(&fmt) } else { lines })
    }

    /// Formats each number on its own, as C does.
    ///
    /// - `format`: `"d"` for whole numbers, `"f"` for decimals, `"e"` for scientific, `"g"` or `"fg"` for significant digits.
    /// - `flag`: `"0"` pads with zeros, `"-"` aligns to the left, `"+"` shows the sign.
    ///
    /// > formatC(c(1.5, 22.257), format = "f", digits = 2, width = 7); formatC(42, width = 5, flag = "0")
    #[r(
        "formatC(x, digits = NULL, width = 0, format = NULL, flag = \"\", mode = NULL, big.mark = \"\", big.interval = 3, \
         small.mark = \"\", small.interval = 5, decimal.mark = getOption(\"OutDec\"), preserve.width, zero.print = NULL, drop0trailing = FALSE)",
        ignores = "mode preserve.width"
    )]
    fn format_c(
        _: &mut Interp,
        x: Value,
        width: Option<i32>,
        digits: Option<i32>,
        format: Option<Text>,
        flag: Text,
        big_mark: Text,
        decimal_mark: Option<Text>,
        zero_print: Option<Text>,
        drop0trailing: bool,
    ) -> Res {
        let width = width.unwrap_or(0);
        let flags = format!("{flag}{}", if width < 0 { "-" } else { "" });
        let precision = digits.and_then(|digits| usize::try_from(digits).ok()).map(|digits| digits.min(WIDEST));
        let mut conversion =
            Conversion { flags, width: (width.unsigned_abs() as usize).min(WIDEST), precision, letter: 'g' };
        let format = format.unwrap_or_else(|| if x.kind() == Kind::Double { "g" } else { "d" }.into());
        if !x.is_numeric() || format == "s" {
            return Ok(x.labels()?.iter().map(|text| conversion.padded(text)).collect::<Value>().with_shape_of(&x));
        }
        match &*format {
            "d" => (conversion.letter, conversion.precision) = ('d', None),
            "f" | "e" | "E" | "g" | "G" | "fg" | "x" | "X" | "o" => {
                conversion.letter = format.chars().next().unwrap_or('g')
            }
            _ => bail!("'format' must be one of (\"f\", \"e\", \"E\", \"g\", \"G\", \"fg\", \"s\")"),
        }
        if conversion.letter != 'd' && digits.is_none() {
            conversion.precision = Some(4);
        }
        let marks = Marks { big: big_mark, decimal: decimal_mark, zero: zero_print, drop_zeros: drop0trailing };
        let text = |&x: &f64| {
            let x = if format == "d" { x.trunc() } else { x };
            let plain =
                if format == "fg" && x.is_finite() { significant_fixed(x, &conversion) } else { conversion.number(x) };
            marks.apply(&plain.replace('.', &style().decimal_mark.to_string()))
        };
        Ok(x.doubles()?.iter().map(text).collect::<Value>().with_attributes_of(&x).without_attr("class"))
    }
);
