//! Measuring, cutting and changing strings.

use crate::library::prelude::*;
use crate::value::arithmetic::zip_recycled;
use crate::value::frame::{make_name, make_names, make_unique};

choices!(
    enum Unit {
        Chars = "chars",
        Bytes = "bytes",
        Width = "width",
    }
);
choices!(
    enum Side {
        Both = "both",
        Left = "left",
        Right = "right",
    }
);

/// Changes each string, keeping names, dimensions and `NA`.
pub fn map_strings<T: Into<Text>>(x: &Value, mut change: impl FnMut(&str) -> T) -> Res {
    let changed: Value = x.labels()?.iter().map(|text| text.map(&mut change)).collect();
    Ok(if x.is_text() {
        changed.with_attributes_of(x)
    } else if x.is_atomic() && !x.is_object() {
        changed.with_shape_of(x)
    } else {
        changed
    })
}

/// The characters from `start` to `stop`, counting from one.
pub fn characters(text: &str, start: i32, stop: i32) -> String {
    let skipped = start.max(1) as usize - 1;
    text.chars().skip(skipped).take((stop.max(0) as usize).saturating_sub(skipped)).collect()
}

/// Shortens by dropping, from the right: small vowels, then small letters, then anything but the words' initials.
fn abbreviated(name: &str, least: usize) -> String {
    let mut letters: Vec<char> = name.trim().chars().collect();
    let passes: [fn(char, bool) -> bool; 5] = [
        |c, last| last && "aeiou".contains(c),
        |c, _| "aeiou".contains(c),
        |c, last| last && c.is_lowercase(),
        |c, _| c.is_lowercase(),
        |c, _| c != ' ',
    ];
    let length = |letters: &[char]| letters.iter().filter(|&&c| c != ' ').count();
    for droppable in passes {
        for at in (1..letters.len()).rev() {
            if length(&letters) > least
                && letters[at - 1] != ' '
                && droppable(letters[at], letters.get(at + 1).is_none_or(|&next| next == ' '))
            {
                letters.remove(at);
            }
        }
    }
    while let Some(at) = letters.iter().rposition(|&c| c == ' ').filter(|_| letters.len() > least) {
        letters.remove(at);
    }
    letters.into_iter().collect()
}

/// The characters that a specification such as "a-e" stands for.
fn spelled_out(specification: &str) -> Vec<char> {
    let (mut all, letters) = (Vec::new(), specification.chars().collect::<Vec<_>>());
    let mut rest = &letters[..];
    while let Some((&first, after)) = rest.split_first() {
        let (last, after) = if let ['-', last, after @ ..] = after { (*last, after) } else { (first, after) };
        all.extend(first..=last);
        rest = after;
    }
    all
}

builtins!(
    /// The number of characters in each string.
    ///
    /// > nchar(c("mean", "città"))
    #[r("nchar(x, type = c(\"chars\", \"bytes\", \"width\"), allowNA = FALSE, keepNA = NA)", ignores = "allowNA")]
    fn nchar(_: &mut Interp, x: Value, type_: Unit) -> Res {
        if x.is_factor() {
            bail!("'nchar()' requires a character vector");
        }
        let count = |text: &Text| match type_ {
            Unit::Chars if text.is_na() => NA_INT,
            Unit::Chars => text.chars().count() as i32,
            Unit::Bytes => text.len() as i32,
            Unit::Width => crate::print::width(text) as i32,
        };
        Ok(x.texts()?.iter().map(count).collect::<Value>().with_shape_of(&x))
    }

    /// Whether each string is not empty.
    ///
    /// > nzchar(c("a", ""))
    #[r("nzchar(x, keepNA = FALSE)")]
    fn nzchar(_: &mut Interp, x: Vec<Text>) -> Vec<bool> {
        x.iter().map(|text| !text.is_empty()).collect()
    }

    /// The characters between two positions.
    ///
    /// > substr("statistics", 1, 4)
    #[r("substr(x, start, stop)")]
    fn substr(_: &mut Interp, x: Value, start: Vec<i32>, stop: Vec<i32>) -> Res {
        if (start.is_empty() || stop.is_empty()) && !x.is_empty() {
            bail!("invalid substring arguments");
        }
        let bounds = start.iter().cycle().zip(stop.iter().cycle());
        let part = |(text, (&start, &stop)): (&Text, (&i32, &i32))| {
            if start == NA_INT || stop == NA_INT { Text::NA } else { text.map(|text| characters(text, start, stop)) }
        };
        let parts: Value = x.labels()?.iter().zip(bounds).map(part).collect();
        Ok(if x.is_text() { parts.with_attributes_of(&x) } else { parts })
    }

    /// Like `substr`, recycling the text too.
    ///
    /// > substring("abc", 1:3, 1:3)
    #[r("substring(text, first, last = 1000000L)")]
    fn substring(r: &mut Interp, text: Value, first: Vec<i32>, last: Vec<i32>) -> Res {
        let count = first.len().max(last.len());
        substr(
            r,
            if !text.is_empty() && text.len() < count { text.unfactored()?.recycled(count) } else { text },
            first,
            last,
        )
    }

    /// Overwrites the characters between two positions.
    ///
    /// > s <- "mean"; substr(s, 1, 1) <- "M"; s
    #[r("`substr<-`(x, start, stop, value)")]
    #[r("`substring<-`(x, start, stop = 1000000L, value)")]
    fn set_substr(_: &mut Interp, x: Value, start: Vec<usize>, stop: Vec<usize>, value: Vec<Text>) -> Res {
        let mut changes = start.iter().cycle().zip(stop.iter().cycle()).zip(value.iter().cycle());
        map_strings(&x, |text| {
            let mut letters: Vec<char> = text.chars().collect();
            if let Some(((&start, &stop), new)) = changes.next() {
                letters
                    .iter_mut()
                    .take(stop)
                    .skip(start.saturating_sub(1))
                    .zip(new.chars())
                    .for_each(|(old, new)| *old = new);
            }
            letters.into_iter().collect::<String>()
        })
    }

    /// Changes the case of letters.
    ///
    /// > toupper("città"); tolower("ANOVA")
    #[r("toupper(x)", with = str::to_uppercase)]
    #[r("tolower(x)", with = str::to_lowercase)]
    fn change_case(_: &mut Interp, change: fn(&str) -> String, x: Value) -> Res {
        map_strings(&x, change)
    }

    /// Replaces characters one for one.
    ///
    /// > chartr(",", ".", "3,14")
    #[r("chartr(old, new, x)")]
    fn chartr(_: &mut Interp, old: Text, new: Text, x: Value) -> Res {
        let (old, new) = (spelled_out(&old), spelled_out(&new));
        if old.len() > new.len() {
            bail!("'old' is longer than 'new'");
        }
        map_strings(&x, |text| {
            text.chars().map(|c| old.iter().rposition(|&own| own == c).map_or(c, |at| new[at])).collect::<String>()
        })
    }

    /// Removes the space around each string.
    ///
    /// > trimws("  north ")
    #[r("trimws(x, which = c(\"both\", \"left\", \"right\"), whitespace = \"[ \\t\\r\\n]\")")]
    fn trimws(r: &mut Interp, x: Value, which: Side, whitespace: Text) -> Res {
        let ends = [(Side::Right, format!("^(?:{whitespace})+")), (Side::Left, format!("(?:{whitespace})+$"))];
        let pattern = ends.into_iter().filter(|end| end.0 != which).map(|end| end.1).collect::<Vec<_>>().join("|");
        r.call("gsub", args![pattern, "", x, "perl" => true])
    }

    /// Whether each string begins, or ends, with another.
    ///
    /// > startsWith(names(iris), "Sepal")
    #[r("startsWith(x, prefix)", with = |text, part| text.starts_with(part))]
    #[r("endsWith(x, prefix)", with = |text, part| text.ends_with(part))]
    fn has_end(_: &mut Interp, test: fn(&str, &str) -> bool, x: Value, prefix: Value) -> Res {
        if !x.is_text() || !prefix.is_text() {
            bail!("non-character object(s)");
        }
        Ok(Value::logicals(zip_recycled(x.text_elements(), prefix.text_elements(), |a, b| {
            a.get().zip(b.get()).map_or(NA_INT, |(a, b)| test(a, b).into())
        })))
    }

    /// Repeats each string.
    ///
    /// > strrep("-", 10)
    #[r("strrep(x, times)")]
    fn strrep(_: &mut Interp, x: Value, times: Vec<usize>) -> Res {
        let repeated = |text: &Text, &times: &usize| {
            check_length(text.len() as f64 * times as f64).map(|_| text.map(|text| text.repeat(times)))
        };
        let all = zip_recycled(&x.labels()?, &times, repeated).into_iter().collect::<Res<Value>>()?;
        Ok(if all.len() == x.len() { all.with_names_of(&x) } else { all })
    }

    /// Cuts each string to a width.
    ///
    /// > strtrim("statistics", 4)
    #[r("strtrim(x, width)")]
    fn strtrim(r: &mut Interp, x: Value, width: Vec<i32>) -> Res {
        let fitting = |(text, &room): (&Text, &i32)| {
            let ends = text.char_indices().map(|(at, c)| at + c.len_utf8());
            let shown = |end: usize| crate::print::width(&text[..end]) as i64;
            if text.is_ascii() { room } else { ends.take_while(|&end| shown(end) <= room.into()).count() as i32 }
        };
        let counts = x.labels()?.iter().zip(width.iter().cycle()).map(fitting).collect();
        substr(r, x, vec![1], counts)
    }

    /// Reads whole numbers written in some base. Without one, `0x` marks hexadecimal and `0` octal.
    ///
    /// > strtoi("101", base = 2)
    #[r("strtoi(x, base)")]
    fn strtoi(_: &mut Interp, x: Vec<Text>, base: Option<usize>) -> Res<Vec<i32>> {
        if base.is_some_and(|base| !(2..=36).contains(&base)) {
            bail!("invalid 'base' argument");
        }
        let read = |text: &Text| {
            let text = text.get()?.trim_start();
            match (text.strip_prefix("0x").or(text.strip_prefix("0X")), base) {
                (Some(digits), None | Some(16)) => i32::from_str_radix(digits, 16).ok(),
                _ => i32::from_str_radix(text, base.unwrap_or(if text.starts_with('0') { 8 } else { 10 }) as u32).ok(),
            }
        };
        Ok(x.iter().map(|text| read(text).unwrap_or(NA_INT)).collect())
    }

    /// The code of each character of a string.
    ///
    /// > utf8ToInt("Az")
    #[r("utf8ToInt(x)")]
    fn utf8_to_int(_: &mut Interp, x: Text) -> Vec<i32> {
        x.get().map_or(vec![NA_INT], |text| text.chars().map(|c| c as i32).collect())
    }

    /// The characters with these codes.
    ///
    /// > intToUtf8(c(72, 105))
    #[r("intToUtf8(x, multiple = FALSE)")]
    fn int_to_utf8(_: &mut Interp, x: Vec<i32>, multiple: bool) -> Value {
        let letters = x.iter().map(|&code| char::from_u32(code as u32));
        let text = |letters: Option<String>| letters.map_or(Text::NA, Text::from);
        if multiple {
            letters.map(|letter| text(letter.map(String::from))).collect()
        } else {
            text(letters.collect()).into()
        }
    }

    /// Puts quotation marks around each string.
    ///
    /// > sQuote("a"); dQuote("b", FALSE)
    #[r("sQuote(x, q = getOption(\"useFancyQuotes\"))", with = ["‘", "’", "'"])]
    #[r("dQuote(x, q = getOption(\"useFancyQuotes\"))", with = ["“", "”", "\""])]
    fn quote(r: &mut Interp, marks: [&str; 3], x: Vec<Text>, q: Option<Value>) -> Vec<String> {
        let [open, close] = if q.unwrap_or_else(|| r.option("useFancyQuotes")).is_true() {
            [marks[0], marks[1]]
        } else {
            [marks[2]; 2]
        };
        x.iter().map(|text| format!("{open}{text}{close}")).collect()
    }

    /// Quotes each string as a Unix shell would need it.
    ///
    /// > shQuote("a b"); shQuote("it's")
    #[r("shQuote(string)")]
    fn shell_quote(_: &mut Interp, string: Vec<Text>) -> Vec<String> {
        if !string.iter().any(|text| text.contains('\'')) {
            return string.iter().map(|text| format!("'{text}'")).collect();
        }
        let escape = |text: String, mark: char| text.replace(mark, &format!("\\{mark}"));
        string.iter().map(|text| format!("\"{}\"", "\\\"$`".chars().fold(text.to_string(), escape))).collect()
    }

    /// Turns strings into names that need no backquotes.
    ///
    /// > make.names(c("body mass", "2020"))
    #[r("make.names(names, unique = FALSE, allow_ = TRUE)")]
    fn syntactic_names(_: &mut Interp, names: Vec<Text>, unique: bool) -> Vec<Text> {
        if unique { make_names(&names) } else { names.iter().map(make_name).collect() }
    }

    /// Numbers the repeated strings.
    ///
    /// > make.unique(c("a", "a", "b"))
    #[r("make.unique(names, sep = \".\")")]
    fn unique_names(_: &mut Interp, names: Vec<Text>, sep: Text) -> Vec<Text> {
        make_unique(&names, &sep)
    }

    /// Shortens strings, keeping them distinct.
    ///
    /// > abbreviate(c("versicolor", "virginica"), 4)
    #[r(
        "abbreviate(names.arg, minlength = 4, use.classes = TRUE, dot = FALSE, strict = FALSE, method = \"left.kept\", named = TRUE)"
    )]
    fn abbreviate(_: &mut Interp, names_arg: Vec<Text>, minlength: usize, strict: bool, named: bool) -> Value {
        let mut short: Vec<Text> = names_arg.iter().map(|name| name.map(|name| abbreviated(name, minlength))).collect();
        let longest = if strict { 0 } else { crate::print::cells::widest(&names_arg) };
        for least in minlength.saturating_add(1)..=longest {
            let clashes = |at: &usize| {
                short.iter().zip(&names_arg).any(|(other, name)| *other == short[*at] && *name != names_arg[*at])
            };
            for at in (0..short.len()).filter(clashes).collect::<Vec<_>>() {
                short[at] = names_arg[at].map(|name| abbreviated(name, least));
            }
        }
        Value::from(short).with_attr("names", named.then_some(names_arg))
    }

    /// Returns its text unchanged: all text in gosset is UTF-8, and messages are in English.
    ///
    /// > enc2utf8("città")
    #[r("enc2utf8(x)")]
    #[r("enc2native(x)")]
    #[r("gettext(x, domain)", ignores = "domain")]
    fn unchanged(_: &mut Interp, x: Value) -> Value {
        x
    }

    /// One message or the other, according to a count.
    ///
    /// > ngettext(2, "value", "values")
    #[r("ngettext(n, msg1, msg2, domain)", ignores = "domain")]
    fn ngettext(_: &mut Interp, n: usize, msg1: Text, msg2: Text) -> Text {
        if n == 1 { msg1 } else { msg2 }
    }

    /// Changes to lower case, or with `upper` to upper case.
    ///
    /// > casefold("ANOVA")
    #[r("casefold(x, upper = FALSE)")]
    fn casefold(r: &mut Interp, x: Value, upper: bool) -> Res {
        change_case(r, if upper { str::to_uppercase } else { str::to_lowercase }, x)
    }

    /// Text in another encoding. All text is Unicode here, so only a conversion to ASCII changes anything.
    ///
    /// - `to`: "ASCII//TRANSLIT" drops accents; with "ASCII", text that has any becomes `NA`.
    ///
    /// > iconv("caffè", "UTF-8", "ASCII//TRANSLIT")
    #[r("iconv(x, from = \"\", to = \"\", sub = NA, mark = TRUE)", ignores = "from mark")]
    fn iconv(_: &mut Interp, x: Value, to: Text, sub: Value) -> Res {
        use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};
        let (to, filler) = (to.to_uppercase(), sub.text().filter(|_| !sub.has_na()));
        let converted = |text: &Text| match filler {
            _ if text.is_ascii() || !to.contains("ASCII") => text.clone(),
            _ if to.ends_with("TRANSLIT") => text.map(|text| {
                text.nfd()
                    .filter(|&c| !is_combining_mark(c))
                    .map(|c| if c.is_ascii() { c } else { '?' })
                    .collect::<String>()
            }),
            Some(filler) => text.map(|text| {
                text.chars()
                    .map(|c| if c.is_ascii() { c.into() } else { filler.repeat(c.len_utf8()) })
                    .collect::<String>()
            }),
            None => Text::NA,
        };
        Ok(x.labels()?.iter().map(converted).collect::<Value>().with_shape_of(&x))
    }

    /// The encoding of each string: "unknown" for plain ASCII, and otherwise always "UTF-8".
    ///
    /// > Encoding(c("tea", "caffè"))
    #[r("Encoding(x)")]
    fn encoding(_: &mut Interp, x: Vec<Text>) -> Value {
        x.iter().map(|text| if text.is_ascii() { "unknown" } else { "UTF-8" }).collect()
    }

    /// Changes nothing: text is decoded when it is read.
    ///
    /// > x <- "caffè"; Encoding(x) <- "UTF-8"; x
    #[r("`Encoding<-`(x, value)", ignores = "value")]
    fn set_encoding(_: &mut Interp, x: Value) -> Value {
        x
    }
);
