//! Errors as they are shown: R's wording, then the place in the source, then hints.

use crate::data::storage::WINDOWS_PATH_HINT;
use crate::eval::conditions::headline;
use crate::print::width;
use crate::syntax::{ParseError, SourceMap, Span};
use crate::value::{Error, Failure};

/// A long line is cut to about this many characters on each side of the place.
const CONTEXT: usize = 70;

/// The line that holds `span`, with the span underlined.
fn excerpt(sources: &SourceMap, span: Span) -> Option<String> {
    let place = sources.locate(span).filter(|_| !span.is_none())?;
    let piece = |range: std::ops::Range<usize>| place.line.get(range).unwrap_or_default().replace('\t', " ");
    let (before, marked) = (piece(0..place.columns.start), piece(place.columns.clone()));
    let column = before.chars().count() + 1;
    let before = match before.char_indices().nth_back(CONTEXT) {
        Some((cut, _)) => format!("...{}", &before[cut..]),
        None => before,
    };
    let rest: String = piece(place.columns.start..place.line.len()).chars().take(2 * CONTEXT).collect();
    let number = place.line_number.to_string();
    let gutter = " ".repeat(number.len());
    let underline = " ".repeat(width(&before)) + &"^".repeat(width(&marked).clamp(1, width(&rest).max(1)));
    Some(format!("{gutter}--> {}:{number}:{column}\n{number} | {before}{rest}\n{gutter} | {underline}\n", place.file))
}

fn report(headline: String, sources: &SourceMap, span: Span, hints: &[String]) -> String {
    let hints: String = hints.iter().map(|hint| format!("  hint: {hint}\n")).collect();
    format!("{headline}\n{}{hints}", excerpt(sources, span).unwrap_or_default())
}

pub fn describe_error(error: &Error, sources: &SourceMap) -> String {
    let Some(Failure { message, hints, call, span, .. }) = error.failure() else { return format!("Error: {error}\n") };
    let headline =
        call.as_ref().map_or_else(|| format!("Error: {message}"), |call| headline("Error in ", call, message));
    report(headline, sources, *span, hints)
}

/// The likely cause of a syntax error. `line` is its line up to the end of what was not expected.
fn syntax_hint(error: &ParseError, text: &str, line: &str) -> Option<&'static str> {
    let found = text.get(error.bytes.clone())?;
    Some(match found {
        "“" | "”" | "‘" | "’" => {
            "these are curly quotes, as a word processor types them; retype them as \" or '"
        }
        "−" | "–" | "—" => "this dash was copied from a document; retype it as -",
        ">" | "+" if line.trim() == found => "this is the prompt, copied with the command; leave it out",
        "else" if line.trim() == found => "`else` must be on the line of the } before it",
        _ if error.message.contains("character string") && found.contains('\\') => WINDOWS_PATH_HINT,
        _ if error.message.contains("INCOMPLETE_STRING") => "the quote that opens here is never closed",
        _ if error.incomplete => "a bracket is still open, or the last line ends with an operator",
        _ if ["symbol", "numeric constant", "string constant"].iter().any(|kind| error.message.ends_with(kind)) => {
            "a comma, an operator or a closing bracket may be missing before this"
        }
        _ => return None,
    })
}

pub fn describe_syntax_error(error: &ParseError, text: &str, sources: &SourceMap) -> String {
    let upto = text.get(..error.bytes.end).unwrap_or_default();
    let line = upto.rsplit('\n').next().unwrap_or_default();
    let line = line.char_indices().nth_back(CONTEXT).map_or(line, |(cut, _)| &line[cut..]);
    let quoted = error.message.starts_with("unexpected") && !error.incomplete;
    let headline =
        format!("Error: {}{}", error.message, if quoted { format!(" in \"{line}\"") } else { String::new() });
    report(headline, sources, error.span, &Vec::from_iter(syntax_hint(error, text, line).map(String::from)))
}
