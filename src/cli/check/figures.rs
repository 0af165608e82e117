//! Lines of output as words and numbers, and whether two of them say the same.

/// A number as it was printed.
#[derive(Clone, Debug)]
pub struct Number {
    pub text: String,
    pub value: f64,
    /// Half a unit of its last digit.
    tolerance: f64,
    significant_digits: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Line {
    pub text: String,
    /// The text without spaces or quotes, and with `#` for each number.
    pub shape: String,
    pub numbers: Vec<Number>,
    /// The `[7]` that begins a line of a vector.
    pub index: Option<usize>,
}

/// The digits that R shows by default. With fewer, it has dropped zeros, and the number is exact.
const FULL_DIGITS: usize = 7;

impl Number {
    /// The number that `text` begins with.
    fn leading(text: &str) -> Option<Number> {
        let unsigned = text.strip_prefix('-').unwrap_or(text);
        if !unsigned.strip_prefix('.').unwrap_or(unsigned).starts_with(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let (value, length) = fast_float2::parse_partial::<f64, _>(text).ok()?;
        let text = text[..length].trim_end_matches('.');
        let (mantissa, power) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let decimals = mantissa.split_once('.').map_or(0, |parts| parts.1.len());
        let digits = mantissa.chars().filter(char::is_ascii_digit).skip_while(|&digit| digit == '0').count();
        let tolerance = 0.5 * 10f64.powf(power.parse::<f64>().ok()? - decimals as f64);
        Some(Number { text: text.to_owned(), value, tolerance, significant_digits: digits })
    }

    /// Whether `computed`, times `sign`, rounds to this printed number.
    pub fn agrees(&self, computed: &Number, sign: f64) -> bool {
        let tolerance = if computed.significant_digits >= FULL_DIGITS {
            self.tolerance.max(computed.tolerance)
        } else {
            self.tolerance
        };
        (self.value - sign * computed.value).abs() <= tolerance * (1.0 + 1e-9)
    }
}

impl Line {
    pub fn of(text: &str) -> Line {
        let plain = text.replace(['−', '–'], "-");
        let marked = plain.trim_start().strip_prefix('[').and_then(|rest| rest.split_once(']'));
        let index = marked.and_then(|(index, rest)| Some((index.parse().ok()?, rest)));
        let mut line = Line { text: text.to_owned(), index: index.map(|found| found.0), ..Line::default() };
        let (mut rest, mut in_word) = (index.map_or(plain.as_str(), |found| found.1), false);
        while let Some(letter) = rest.chars().next() {
            if let Some(number) = Number::leading(rest).filter(|_| !in_word) {
                rest = &rest[number.text.len()..];
                line.shape.push('#');
                line.numbers.push(number);
                continue;
            }
            line.shape.extend((!letter.is_whitespace() && !"\"'`‘’“”".contains(letter)).then_some(letter));
            in_word = letter.is_alphabetic() || in_word && (letter.is_ascii_digit() || letter == '.' || letter == '_');
            rest = &rest[letter.len_utf8()..];
        }
        line
    }

    pub fn is_blank(&self) -> bool {
        self.shape.is_empty() && self.index.is_none()
    }

    /// The elements of a line of a vector.
    pub fn elements(&self) -> Vec<Line> {
        let rest = self.text.split_once(']').map_or("", |parts| parts.1);
        if rest.contains(['"', '“']) {
            let inside_or_between = rest.split(['"', '“', '”']).enumerate();
            return inside_or_between
                .flat_map(|(at, part)| if at % 2 == 1 { vec![part] } else { part.split_whitespace().collect() })
                .map(Line::of)
                .collect();
        }
        rest.split_whitespace().map(Line::of).collect()
    }
}
