//! Numbers shown as fractions and as Roman numerals.

use crate::library::prelude::*;
use crate::library::printing::print_plain;
use crate::library::vectors::class_operators::operator;
use crate::print::cells::align;
use crate::print::{Justify, Options, format_number};
use crate::value::coerce::double_text;

/// The convergent of the continued fraction of `x` after at most `terms` terms, stopping before one above `largest`.
fn fraction(x: f64, terms: usize, largest: f64) -> Text {
    if !x.is_finite() {
        return double_text(x);
    }
    let (mut previous, mut current, mut rest) = ([1.0, 0.0], [x.floor(), 1.0], x - x.floor());
    for _ in 0..terms {
        if rest <= largest.recip() {
            break;
        }
        let term = rest.recip().floor();
        rest = rest.recip() - term;
        (previous, current) = (current, [0, 1].map(|part| term * current[part] + previous[part]));
    }
    let [numerator, denominator] = current.map(|part| format_number(part, 15));
    if current[1] == 1.0 { numerator } else { format!("{numerator}/{denominator}") }.into()
}

fn fraction_texts(x: &Value) -> Res {
    let limit =
        |at: usize, usual: f64| x.attr("limits").and_then(|own| own.doubles().ok()?.get(at).copied()).unwrap_or(usual);
    let (terms, largest) = (limit(0, 10.0).min(100.0) as usize, limit(1, 2000.0));
    Ok(x.doubles()?.iter().map(|&x| fraction(x, terms, largest)).collect::<Value>().with_shape_of(x))
}

const NUMERALS: [(i32, &str); 13] = [
    (1000, "M"),
    (900, "CM"),
    (500, "D"),
    (400, "CD"),
    (100, "C"),
    (90, "XC"),
    (50, "L"),
    (40, "XL"),
    (10, "X"),
    (9, "IX"),
    (5, "V"),
    (4, "IV"),
    (1, "I"),
];

const WRITABLE: std::ops::Range<i32> = 1..5000;

fn roman(mut number: i32) -> Text {
    if !WRITABLE.contains(&number) {
        return Text::NA;
    }
    let letters = |&(worth, letters): &(i32, &str)| {
        let count = number / worth;
        number %= worth;
        letters.repeat(count as usize)
    };
    NUMERALS.iter().map(letters).collect::<String>().into()
}

builtins!(
    /// Shows numbers as fractions. They keep their values, and arithmetic on them shows as fractions too.
    ///
    /// > MASS::fractions(c(0.75, 1 / 3)) * 2
    #[r("fractions(x, cycles = 10, max.denominator = 2000, ...)")]
    #[r("as.fractions(x, cycles = 10, max.denominator = 2000)")]
    fn fractions(_: &mut Interp, x: Numbers, cycles: f64, max_denominator: f64) -> Value {
        let limits = ([cycles, max_denominator] != [10.0, 2000.0]).then_some([cycles, max_denominator]);
        let plain = Value::from(&x[..]).with_shape_of(x.value());
        let classes = [texts(["fractions"]), plain.class_names()].concat();
        plain.with_attr("limits", limits).with_attr("class", classes)
    }

    /// Fractions as text.
    ///
    /// > paste("p =", MASS::fractions(0.125))
    #[r("as.character.fractions(x, ...)")]
    fn fractions_as_text(_: &mut Interp, x: Value) -> Res {
        fraction_texts(&x)
    }

    /// Prints fractions.
    ///
    /// > print(MASS::fractions(diag(2) / 3))
    #[r("print.fractions(x, ...)")]
    fn print_fractions(r: &mut Interp, x: Value) -> Res<Invisible> {
        let aligned = Value::from(align(fraction_texts(&x)?.text_elements(), Justify::Right)).with_shape_of(&x);
        print_plain(r, &aligned, &Options { quote: false, ..Options::default() }).map(|()| Invisible(x))
    }

    /// Sums, products and extremes of fractions are fractions.
    ///
    /// > sum(MASS::fractions(c(0.5, 0.25)))
    #[r("Summary.fractions(x, ...)")]
    fn summarise_fractions(r: &mut Interp, x: Value, dots: LazyDots) -> Res {
        let function = operator(r)?;
        let figure = r.call(function, dots.after(args![x.bare()]))?;
        r.call("fractions", args![figure])
    }

    /// Whole numbers from 1 to 4999 that show as Roman numerals. Text is read as numerals.
    ///
    /// > as.roman(1990); as.integer(as.roman("xiv"))
    #[r("as.roman(x)")]
    fn as_roman(_: &mut Interp, x: Value) -> Res {
        let read = |text: &Text| {
            text.parse().ok().or_else(|| WRITABLE.into_iter().find(|&own| roman(own).eq_ignore_ascii_case(text)))
        };
        let numbers = match x.view() {
            View::Text(texts) => texts.iter().map(|text| read(text).unwrap_or(NA_INT)).collect(),
            _ => x.integers()?.into_owned(),
        };
        let numbers: Value =
            numbers.into_iter().map(|own| if WRITABLE.contains(&own) { own } else { NA_INT }).collect();
        Ok(numbers.with_class(&["roman"]))
    }

    /// Roman numerals as text.
    ///
    /// > paste("Block", as.roman(1:4))
    #[r("as.character.roman(x, ...)")]
    #[r("format.roman(x, ...)", ignores = "...")]
    fn roman_as_text(_: &mut Interp, x: Value) -> Res {
        Ok(x.integers()?.iter().map(|&number| roman(number)).collect())
    }

    /// Prints Roman numerals.
    ///
    /// > print(as.roman(c(4, NA)))
    #[r("print.roman(x, ...)")]
    fn print_roman(r: &mut Interp, x: Value) -> Res<Invisible> {
        let numerals = roman_as_text(r, x.clone())?;
        print_plain(r, &numerals, &Options { quote: false, ..Options::default() }).map(|()| Invisible(x))
    }
);
