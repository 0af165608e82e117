//! Finding, replacing and splitting by patterns.

use super::pattern::{Groups, Pattern, Syntax};
use super::strings::{characters, map_strings};
use crate::library::prelude::*;
use std::ops::Range;

fn compile(pattern: &[Text], ignore_case: bool, perl: bool, fixed: bool) -> Res<Pattern> {
    if pattern.len() > 1 {
        warn("argument 'pattern' has length > 1 and only the first element will be used");
    }
    Pattern::new(
        pattern.first().ok_or_else(|| error!("invalid 'pattern' argument"))?,
        Syntax::of(fixed, perl),
        ignore_case,
    )
}

/// Appends `replacement` with its `\1` and the like filled in. `\U` and `\L` change the case of the groups after them.
fn expand(out: &mut String, replacement: &str, text: &str, groups: &Groups) {
    let (mut letters, mut case): (_, fn(&str) -> String) = (replacement.chars(), str::to_owned);
    while let Some(c) = letters.next() {
        match (c == '\\').then(|| letters.next()) {
            None => out.push(c),
            Some(Some(digit @ '0'..='9')) => {
                *out +=
                    &case(groups.get(digit as usize - '0' as usize).cloned().flatten().map_or("", |group| &text[group]))
            }
            Some(Some('U')) => case = str::to_uppercase,
            Some(Some('L')) => case = str::to_lowercase,
            Some(Some('E')) => case = str::to_owned,
            Some(escaped) => out.extend(escaped),
        }
    }
}

/// Where matches stand, in characters, as `regexpr` reports them; `None` is no match.
fn located<'a>(found: impl IntoIterator<Item = (&'a Text, Option<Range<usize>>)>) -> Value {
    let place = |(text, bytes): (&Text, Option<Range<usize>>)| match bytes {
        _ if text.is_na() => (NA_INT, NA_INT),
        Some(bytes) => (text[..bytes.start].chars().count() as i32 + 1, text[bytes].chars().count() as i32),
        None => (-1, -1),
    };
    let (starts, lengths): (Vec<i32>, Vec<i32>) = found.into_iter().map(place).unzip();
    Value::from(starts).with_attr("match.length", lengths).with_attr("index.type", "chars").with_attr("useBytes", false)
}

#[derive(Clone, Copy)]
enum Report {
    First,
    All,
    Groups,
}

fn pieces(text: &str, pattern: Option<&Pattern>) -> Vec<Text> {
    let (mut pieces, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let gap = match pattern.map(|pattern| pattern.find(rest)) {
            Some(None) => rest.len()..rest.len(),
            Some(Some(gap)) if gap.end > 0 => gap,
            _ => first.len_utf8()..first.len_utf8(),
        };
        pieces.push(rest[..gap.start].into());
        rest = &rest[gap.end..];
    }
    pieces
}

builtins!(
    /// Whether each string contains a match for a regular expression, or with `fixed`, the text itself.
    ///
    /// > grepl("^S", names(iris))
    #[r("grepl(pattern, x, ignore.case = FALSE, perl = FALSE, fixed = FALSE, useBytes = FALSE)", ignores = "useBytes")]
    fn grepl(
        _: &mut Interp,
        pattern: Vec<Text>,
        x: Vec<Text>,
        ignore_case: bool,
        perl: bool,
        fixed: bool,
    ) -> Res<Vec<bool>> {
        let pattern = compile(&pattern, ignore_case, perl, fixed)?;
        Ok(x.iter().map(|text| text.get().is_some_and(|text| pattern.is_match(text))).collect())
    }

    /// The positions, or with `value` the strings, that contain a match.
    ///
    /// > grep("Width", names(iris), value = TRUE)
    #[r(
        "grep(pattern, x, ignore.case = FALSE, perl = FALSE, value = FALSE, fixed = FALSE, useBytes = FALSE, invert = FALSE)",
        ignores = "useBytes"
    )]
    fn grep(
        r: &mut Interp,
        pattern: Vec<Text>,
        x: Value,
        ignore_case: bool,
        perl: bool,
        value: bool,
        fixed: bool,
        invert: bool,
    ) -> Res {
        let strings = x.labels()?.into_owned();
        let found = grepl(r, pattern, strings.clone(), ignore_case, perl, fixed)?;
        let positions: Vec<usize> =
            (0..found.len()).filter(|&at| found[at] != invert && !strings[at].is_na()).collect();
        Ok(if value { Value::from(strings).with_names_of(&x).pick(&positions) } else { Value::positions(positions) })
    }

    /// Replaces the first match, or every match. `\\1` in the replacement is the first group in parentheses.
    ///
    /// > gsub(",", ".", "1,5"); sub("(\\w+) (\\w+)", "\\2 \\1", "one two")
    #[r(
        "sub(pattern, replacement, x, ignore.case = FALSE, perl = FALSE, fixed = FALSE, useBytes = FALSE)",
        with = 1,
        ignores = "useBytes"
    )]
    #[r("gsub(pattern, replacement, x, ignore.case = FALSE, perl = FALSE, fixed = FALSE, useBytes = FALSE)", with = usize::MAX, ignores = "useBytes")]
    fn substitute(
        _: &mut Interp,
        most: usize,
        pattern: Vec<Text>,
        replacement: Text,
        x: Value,
        ignore_case: bool,
        perl: bool,
        fixed: bool,
    ) -> Res {
        let pattern = compile(&pattern, ignore_case, perl, fixed)?;
        let replaced = map_strings(&x, |text| {
            let (mut out, mut done) = (String::new(), 0);
            for groups in pattern.matches(text).take(most) {
                let Some(whole) = groups[0].clone() else {
                    break;
                };
                if replacement.is_na() {
                    return Text::NA;
                }
                out += &text[done..whole.start];
                if fixed {
                    out += &replacement
                } else {
                    expand(&mut out, &replacement, text, &groups)
                }
                done = whole.end;
            }
            (out + &text[done..]).into()
        })?;
        Ok(if x.is_text() { replaced } else { replaced.bare() })
    }

    /// Where the first match is in each string, where all the matches are, or where the first and its groups are.
    ///
    /// > as.vector(regexpr("a", c("banana", "kiwi"))); unlist(gregexpr("a", "banana"))
    #[r("regexpr(pattern, text, ignore.case = FALSE, perl = FALSE, fixed = FALSE, useBytes = FALSE)", with = Report::First, ignores = "useBytes")]
    #[r("gregexpr(pattern, text, ignore.case = FALSE, perl = FALSE, fixed = FALSE, useBytes = FALSE)", with = Report::All, ignores = "useBytes")]
    #[r("regexec(pattern, text, ignore.case = FALSE, perl = FALSE, fixed = FALSE, useBytes = FALSE)", with = Report::Groups, ignores = "useBytes")]
    fn locate(
        _: &mut Interp,
        report: Report,
        pattern: Vec<Text>,
        text: Vec<Text>,
        ignore_case: bool,
        perl: bool,
        fixed: bool,
    ) -> Res {
        let pattern = compile(&pattern, ignore_case, perl, fixed)?;
        let several = |text: &Text, found: Groups| {
            located(if found.is_empty() { vec![None] } else { found }.into_iter().map(|bytes| (text, bytes)))
        };
        Ok(match report {
            Report::First => located(text.iter().map(|text| (text, pattern.find(text)))),
            Report::All => text
                .iter()
                .map(|text| several(text, pattern.matches(text).map(|groups| groups[0].clone()).collect()))
                .collect(),
            Report::Groups => {
                text.iter().map(|text| several(text, pattern.matches(text).next().unwrap_or_default())).collect()
            }
        })
    }

    /// The text of the matches that `regexpr`, `gregexpr` or `regexec` found.
    ///
    /// > s <- "12 cats, 3 dogs"; regmatches(s, gregexpr("[0-9]+", s))
    #[r("regmatches(x, m, invert = FALSE)")]
    fn regmatches(_: &mut Interp, x: Vec<Text>, m: Value) -> Res {
        let matched = |strings: &[Text], found: &Value| {
            let lengths = Value::from(found.attr("match.length")).integers()?.into_owned();
            let places = found.integers()?.into_owned().into_iter().zip(lengths).zip(strings.iter().cycle());
            let kept = places.filter(|entry| entry.0.0 > 0 || m.is_list() && found.number() > Some(0.0));
            Ok(kept
                .map(|((start, length), text)| characters(text, start, start.saturating_add(length).saturating_sub(1)))
                .collect::<Value>())
        };
        if m.is_list() {
            x.chunks(1).zip(m.elements()).map(|(text, found)| matched(text, found)).collect()
        } else {
            matched(&x, &m)
        }
    }

    /// Splits each string wherever a pattern matches; the empty pattern splits into characters.
    ///
    /// > strsplit("a,b,c", ",")
    #[r("strsplit(x, split, fixed = FALSE, perl = FALSE, useBytes = FALSE)", ignores = "useBytes")]
    fn strsplit(_: &mut Interp, x: Value, split: Vec<Text>, fixed: bool, perl: bool) -> Res {
        if !x.is_text() {
            return Err(error!("non-character argument").hint("convert it first, with as.character()"));
        }
        let patterns =
            split.iter().map(|split| Pattern::new(split, Syntax::of(fixed, perl), false)).collect::<Res<Vec<_>>>()?;
        let parts = |(at, text): (usize, &Text)| {
            Value::from(
                text.get().map_or(vec![Text::NA], |text| pieces(text, patterns.get(at % patterns.len().max(1)))),
            )
        };
        Ok(x.text_elements().iter().enumerate().map(parts).collect::<Value>().with_names_of(&x))
    }
);
