//! `format` and its relatives.

use crate::library::language::calls::deparsed;
use crate::library::prelude::*;
use crate::print::cells::{cells, widest};
use crate::print::number::format_p_values;
use crate::print::{Justify, NumberFormat, Options, pad, pad_left};
use crate::syntax::quote_text;
use crate::value::Style;

choices!(Justify { Left = "left", Right = "right", Centre = "centre", None = "none" });

/// How the digits of a formatted number are dressed.
#[derive(Clone, Default)]
pub struct Marks {
    pub big: Text,
    pub decimal: Option<Text>,
    pub zero: Option<Text>,
    pub drop_zeros: bool,
}

impl Marks {
    /// Dresses one number, which may have spaces before it.
    pub fn apply(&self, padded: &str) -> String {
        if self.big.is_empty() && self.decimal.is_none() && self.zero.is_none() && !self.drop_zeros {
            return padded.to_owned();
        }
        let text = padded.trim_start();
        let Some(first) = text.find(|c: char| c.is_ascii_digit()) else { return padded.to_owned() };
        if let Some(zero) = self.zero.as_ref().filter(|_| text.parse() == Ok(0.0)) {
            return pad_left(zero, padded.len());
        }
        let (number, mut exponent) =
            text.split_at(text.find(['e', 'E']).filter(|&at| at > first).unwrap_or(text.len()));
        let (whole, mut fraction) = number[first..].split_once(style().decimal_mark).unwrap_or((&number[first..], ""));
        if self.drop_zeros {
            fraction = fraction.trim_end_matches('0');
            exponent = if exponent == "e+00" { "" } else { exponent };
        }
        let mut out = text[..first].to_owned();
        for (at, digit) in whole.char_indices() {
            out += if at > 0 && (whole.len() - at).is_multiple_of(3) { &self.big } else { "" };
            out.push(digit);
        }
        if !fraction.is_empty() {
            out += &self.decimal.as_ref().map_or_else(|| style().decimal_mark.to_string(), Text::to_string);
        }
        let dressed = out + fraction + exponent;
        if self.drop_zeros && text.len() == padded.len() { dressed } else { pad_left(&dressed, padded.len()) }
    }
}

/// The arguments of `format.default`.
#[derive(Clone)]
pub struct Format {
    pub trim: bool,
    pub digits: usize,
    pub nsmall: usize,
    pub justify: Justify,
    pub width: usize,
    /// Whether a missing string becomes "NA".
    pub encode_na: bool,
    pub scipen: i32,
    pub marks: Marks,
}

impl Default for Format {
    fn default() -> Format {
        let Style { digits, scipen, .. } = style();
        Format {
            trim: false,
            digits,
            nsmall: 0,
            justify: Justify::Left,
            width: 0,
            encode_na: true,
            scipen,
            marks: Marks::default(),
        }
    }
}

pub fn checked_digits(digits: Option<f64>) -> Res<usize> {
    match digits {
        None => Ok(style().digits),
        Some(digits) if (0.0..23.0).contains(&digits) => Ok((digits as usize).max(1)),
        Some(digits) => Err(invalid("digits", "from 0 to 22", &digits.into())),
    }
}

impl Format {
    /// The elements as text, with the names and dimensions of `x`.
    pub fn apply(&self, x: &Value) -> Res {
        let formatted = match x.view() {
            _ if x.is_factor() || x.inherits("Date") => self.strings(&x.labels()?, "NA"),
            View::Text(data) => self.strings(data, "NA"),
            View::Null => texts(["NULL"]),
            View::Double(data) => {
                let format = NumberFormat::fit_with(data, self.digits, self.nsmall, self.scipen);
                self.numbers(data.iter().map(|&x| if self.trim { format.trimmed(x) } else { format.text(x) }).collect())
            }
            View::Logical(_) | View::Integer(_) => self.numbers(cells(x, &Options::default())),
            View::List(items) => {
                let inner = Format { trim: true, width: 0, justify: Justify::None, encode_na: true, ..self.clone() };
                let joined = |item: &Value| {
                    Ok(inner.apply(&crate::value::combine::unlist(item)?)?.text_elements().join(", ").into())
                };
                crate::syntax::descend(|| items.iter().map(joined).collect::<Res<_>>())?
            }
            View::Other => return Ok(deparsed(x, 60).into()),
        };
        Ok(Value::from(formatted).with_shape_of(x))
    }

    fn strings(&self, strings: &[Text], na: &str) -> Vec<Text> {
        let shown: Vec<Option<&str>> = strings.iter().map(|text| text.get().or(self.encode_na.then_some(na))).collect();
        let columns = widest(shown.iter().flatten()).max(self.width);
        shown.iter().map(|text| text.map_or(Text::NA, |text| pad(text, columns, self.justify).into())).collect()
    }

    fn numbers(&self, plain: Vec<String>) -> Vec<Text> {
        if self.marks.drop_zeros {
            return plain
                .iter()
                .map(|text| {
                    (text[..text.len() - text.trim_start().len()].to_owned() + &self.marks.apply(text.trim_start()))
                        .into()
                })
                .collect();
        }
        let before = if self.trim { 0 } else { widest(&plain) };
        let dressed: Vec<String> = plain.iter().map(|text| self.marks.apply(text.trim_start())).collect();
        let columns = if self.trim { self.width } else { widest(&dressed).max(before).max(self.width) };
        dressed.iter().map(|text| pad_left(text, columns).into()).collect()
    }
}

builtins!(
    /// Values as text of a common width, as they would be printed.
    ///
    /// - `digits`: the significant digits that the smallest number needs.
    /// - `nsmall`: the fewest decimals.
    /// - `scientific`: `FALSE` for fixed notation, `TRUE` for scientific.
    /// - `big.mark`: what separates thousands.
    ///
    /// > format(c(1, 10.5, 100)); format(1234567, big.mark = ","); format(2, nsmall = 2)
    #[r(
        "format(x, trim = FALSE, digits = NULL, nsmall = 0, justify = c(\"left\", \"right\", \"centre\", \"none\"), width = NULL, \
         na.encode = TRUE, scientific = NA, big.mark = \"\", big.interval = 3, small.mark = \"\", small.interval = 5, \
         decimal.mark = \".\", zero.print = NULL, drop0trailing = FALSE, ...)",
        generic
    )]
    fn format(
        _: &mut Interp,
        x: Value,
        trim: bool,
        digits: Option<f64>,
        nsmall: usize,
        justify: Justify,
        width: Option<usize>,
        na_encode: bool,
        scientific: Value,
        big_mark: Text,
        decimal_mark: Option<Text>,
        zero_print: Option<Text>,
        drop0trailing: bool,
    ) -> Res {
        if nsmall > 20 {
            bail!("invalid 'nsmall' argument");
        }
        let scipen = match scientific.number().filter(|choice| !choice.is_nan()) {
            Some(choice) if scientific.is_logical() => {
                if choice == 0.0 {
                    310
                } else {
                    -100
                }
            }
            choice => choice.map_or(style().scipen, |penalty| penalty as i32),
        };
        let marks = Marks { big: big_mark, decimal: decimal_mark, zero: zero_print, drop_zeros: drop0trailing };
        let width = check_length(width.unwrap_or(0) as f64)?;
        Format { trim, digits: checked_digits(digits)?, nsmall, justify, width, encode_na: na_encode, scipen, marks }
            .apply(&x)
    }

    /// Formats each number on its own, with marks between thousands.
    ///
    /// > prettyNum(c(1234567, 1234.5), big.mark = ",")
    #[r(
        "prettyNum(x, big.mark = \"\", decimal.mark = \".\", zero.print = NULL, drop0trailing = FALSE, preserve.width, ...)",
        ignores = "preserve.width"
    )]
    fn pretty_num(
        r: &mut Interp,
        x: Value,
        big_mark: Text,
        decimal_mark: Option<Text>,
        zero_print: Option<Text>,
        drop0trailing: bool,
        dots: LazyDots,
    ) -> Res {
        let marks = Marks { big: big_mark, decimal: decimal_mark, zero: zero_print, drop_zeros: drop0trailing };
        let dressed =
            |item: &Value| Ok(marks.apply(&r.call("format", dots.after(args![item]))?.text_elements().concat()));
        Ok(x.items().iter().map(dressed).collect::<Res<Value>>()?.with_shape_of(&x))
    }

    /// P-values as text, with the very small ones shown as a bound.
    ///
    /// > format.pval(c(0.1, 0.0001, 1e-20), digits = 2)
    #[r(
        "format.pval(pv, digits = max(1, getOption(\"digits\") - 2), eps = .Machine$double.eps, na.form = \"NA\", ...)"
    )]
    fn format_pval(
        r: &mut Interp,
        pv: Numbers,
        digits: Option<f64>,
        eps: f64,
        na_form: Text,
        dots: Dots,
    ) -> Res<Vec<String>> {
        let digits = checked_digits(digits.or(Some(style().digits.saturating_sub(2) as f64)))?;
        let scipen = if dots.get("scientific").and_then(Value::number) == Some(0.0) { 310 } else { style().scipen };
        let mut texts = Style { scipen, ..style() }.during(|| format_p_values(&pv, digits, eps, &na_form));
        if let Some(nsmall) = dots.get("nsmall") {
            let shown: Vec<usize> = (0..pv.len()).filter(|&at| pv[at] >= eps).collect();
            let padded = r.call(
                "format",
                args![pv.value().take(&shown), "digits" => digits, "nsmall" => nsmall, "scientific" => scipen],
            )?;
            shown.iter().zip(padded.text_elements()).for_each(|(&at, text)| texts[at] = text.to_string());
        }
        Ok(texts)
    }

    /// Strings with their special characters escaped, quoted and padded if asked.
    ///
    /// > encodeString("a\tb", quote = '"')
    #[r(
        "encodeString(x, width = 0, quote = \"\", na.encode = TRUE, justify = c(\"left\", \"right\", \"centre\", \"none\"))"
    )]
    fn encode_string(_: &mut Interp, x: Value, width: f64, quote: Text, justify: Justify) -> Res {
        let options = Options { quote: !quote.is_empty(), ..Options::default() };
        let encode = |text: &Text| {
            text.get()
                .map_or_else(|| cells(&text.into(), &options).concat(), |text| quote_text(text, quote.chars().next()))
        };
        let encoded: Vec<String> = x.labels()?.iter().map(encode).collect();
        let columns = if width.is_nan() { widest(&encoded) } else { check_length(width)? };
        Ok(encoded.iter().map(|text| pad(text, columns, justify)).collect::<Value>().with_shape_of(&x))
    }
);
