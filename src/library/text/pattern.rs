//! R's three kinds of pattern, on top of one regular expression engine.

use crate::interrupt::checkpoint;
use crate::library::prelude::*;
use fancy_regex::{Regex, RegexBuilder};
use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq)]
pub enum Syntax {
    /// POSIX extended expressions, R's default.
    Extended,
    Perl,
    Fixed,
}

impl Syntax {
    pub fn of(fixed: bool, perl: bool) -> Syntax {
        match (fixed, perl) {
            (true, _) => Syntax::Fixed,
            (_, true) => Syntax::Perl,
            _ => Syntax::Extended,
        }
    }
}

pub enum Pattern {
    Literal(String),
    Regex(Rc<Regex>),
}

/// The bytes of a whole match, and then of each group that took part in it.
pub type Groups = Vec<Option<Range<usize>>>;

/// Compiling costs far more than matching a short string, and loops use the same few patterns.
const CACHED: usize = 16;

thread_local!(static COMPILED: RefCell<Vec<(String, Rc<Regex>)>> = const { RefCell::new(Vec::new()) });

/// A POSIX class as the engine writes it, so that accented letters count as letters.
fn unicode_class(name: &str) -> Option<&'static str> {
    let classes = [
        ("alpha", r"\p{Alphabetic}"),
        ("upper", r"\p{Uppercase}"),
        ("lower", r"\p{Lowercase}"),
        ("alnum", r"\p{Alphabetic}0-9"),
    ];
    classes.into_iter().find(|entry| entry.0 == name).map(|entry| entry.1)
}

/// Rewrites what the engine reads differently: mostly, what is literal inside brackets.
fn translate(pattern: &str, syntax: Syntax) -> String {
    let mut out = String::from(if syntax == Syntax::Extended { "(?s)" } else { "" });
    let mut rest = pattern;
    // How many members the open bracket expression has so far.
    let mut members: Option<usize> = None;
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        let next = rest.chars().next();
        let after_next = &rest[next.map_or(0, char::len_utf8)..];
        match (c, members) {
            ('[', None) => {
                out.push(c);
                if next == Some('^') {
                    out.push('^');
                    rest = after_next;
                }
                members = Some(0);
                continue;
            }
            (']', Some(1..)) => {
                out.push(c);
                members = None;
            }
            ('[', Some(_))
                if let Some((name, after)) = rest.strip_prefix(':').and_then(|class| class.split_once(":]")) =>
            {
                out += &unicode_class(name).map_or_else(|| format!("[:{name}:]"), str::to_owned);
                rest = after;
            }
            ('\\', Some(_)) if syntax == Syntax::Extended && !next.is_some_and(|next| "wdsWDS\\".contains(next)) => {
                out += r"\\"
            }
            ('\\', _) => {
                out.push(c);
                out.extend(next);
                rest = after_next;
            }
            ('[' | ']' | '&' | '~', Some(_)) => out.extend(['\\', c]),
            ('*' | '+' | '?', None) if pattern.len() == rest.len() + 1 => {}
            _ => out.push(c),
        }
        members = members.map(|count| count + 1);
    }
    out
}

impl Pattern {
    pub fn new(pattern: &str, syntax: Syntax, ignore_case: bool) -> Res<Pattern> {
        let plain = !ignore_case && !pattern.contains(|c| r"\.^$|?*+()[]{}".contains(c));
        if syntax == Syntax::Fixed || plain {
            return Ok(Pattern::Literal(pattern.to_owned()));
        }
        let source = format!("{}{}", if ignore_case { "(?i)" } else { "" }, translate(pattern, syntax));
        COMPILED.with_borrow_mut(|compiled| {
            if let Some((_, regex)) = compiled.iter().find(|entry| entry.0 == source) {
                return Ok(Pattern::Regex(regex.clone()));
            }
            let invalid = |reason| {
                error!("invalid regular expression '{pattern}', reason '{reason}'")
                    .hint("to match the text as it is, add fixed = TRUE")
            };
            let regex = Rc::new(RegexBuilder::new(&source).build().map_err(invalid)?);
            compiled.truncate(CACHED);
            compiled.insert(0, (source, regex.clone()));
            Ok(Pattern::Regex(regex))
        })
    }

    pub fn is_match(&self, text: &str) -> bool {
        checkpoint();
        match self {
            Pattern::Literal(literal) => text.contains(literal.as_str()),
            Pattern::Regex(regex) => regex.is_match(text).unwrap_or(false),
        }
    }

    /// The matches from left to right.
    pub fn matches<'a>(&'a self, text: &'a str) -> Box<dyn Iterator<Item = Groups> + 'a> {
        checkpoint();
        match self {
            Pattern::Literal(literal) => {
                Box::new(text.match_indices(literal.as_str()).map(|(at, found)| vec![Some(at..at + found.len())]))
            }
            Pattern::Regex(regex) => Box::new(
                regex
                    .captures_iter(text)
                    .map_while(Result::ok)
                    .map(|found| found.iter().map(|group| Some(group?.range())).collect()),
            ),
        }
    }

    pub fn find(&self, text: &str) -> Option<Range<usize>> {
        self.matches(text).next()?.swap_remove(0)
    }
}
