//! The tokens of the language.

use super::number::{NA_REAL, read_number};
use super::{Expr, Symbol};
use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case, take_till, take_while};
use nom::character::complete::{char, digit1, hex_digit1, one_of, satisfy};
use nom::combinator::{opt, recognize};
use nom::{IResult, Parser};

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Constant(Expr),
    Name(Symbol),
    Keyword(Keyword),
    Operator(Symbol),
    /// One of `( ) { } [ ] , ;`.
    Mark(char),
    DoubleBracket,
    Comment,
    Newline,
    End,
    Invalid(Flaw),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Keyword {
    If,
    Else,
    For,
    In,
    While,
    Repeat,
    Function,
    Break,
    Next,
}

/// Why some text is no token.
#[derive(Clone, Debug, PartialEq)]
pub enum Flaw {
    UnclosedString,
    Escape(char),
    MissingHexDigits(char),
    Nul,
    EmptyName,
    Complex,
    Stray,
}

type Lexed<'a, T> = IResult<&'a str, T, ()>;

fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || c == '.' || c == '_' || unicode_normalization::char::is_combining_mark(c)
}

fn numeral(input: &str) -> Lexed<'_, &str> {
    let exponent = |letters| opt((one_of(letters), opt(one_of("+-")), digit1));
    let hex = recognize((tag_no_case("0x"), hex_digit1, opt((char('.'), hex_digit1)), exponent("pP")));
    // Not nom's `digit0`: in 8.0 it loses its place at the end of the input, so that a final 1.5 would read as 1.
    let mantissa = alt((recognize((digit1, opt((char('.'), opt(digit1))))), recognize((char('.'), digit1))));
    alt((hex, recognize((mantissa, exponent("eE"))))).parse(input)
}

fn number(input: &str) -> Lexed<'_, Token> {
    let (rest, (text, suffix)) = (numeral, opt(one_of("Li"))).parse(input)?;
    let x = read_number(text).unwrap_or(f64::NAN);
    let token = match suffix {
        Some('i') => Token::Invalid(Flaw::Complex),
        Some(_) if x == f64::from(x as i32) => Token::Constant(Expr::Integer(Some(x as i32))),
        _ => Token::Constant(Expr::Number(x)),
    };
    Ok((rest, token))
}

/// The token for a reserved word.
pub(super) fn reserved(word: &str) -> Option<Token> {
    Some(match word {
        "if" => Token::Keyword(Keyword::If),
        "else" => Token::Keyword(Keyword::Else),
        "for" => Token::Keyword(Keyword::For),
        "in" => Token::Keyword(Keyword::In),
        "while" => Token::Keyword(Keyword::While),
        "repeat" => Token::Keyword(Keyword::Repeat),
        "function" => Token::Keyword(Keyword::Function),
        "break" => Token::Keyword(Keyword::Break),
        "next" => Token::Keyword(Keyword::Next),
        "NULL" => Token::Constant(Expr::Null),
        "TRUE" => Token::Constant(Expr::Logical(Some(true))),
        "FALSE" => Token::Constant(Expr::Logical(Some(false))),
        "NA" => Token::Constant(Expr::Logical(None)),
        "NA_integer_" => Token::Constant(Expr::Integer(None)),
        "NA_real_" => Token::Constant(Expr::Number(NA_REAL)),
        "NA_character_" => Token::Constant(Expr::Text(None)),
        "Inf" => Token::Constant(Expr::Number(f64::INFINITY)),
        "NaN" => Token::Constant(Expr::Number(f64::NAN)),
        _ => return None,
    })
}

fn word(input: &str) -> Lexed<'_, Token> {
    let start = satisfy(|c| c.is_alphabetic() || c == '.');
    let (rest, text) = recognize((start, take_while(is_name_part))).parse(input)?;
    Ok((rest, reserved(text).unwrap_or_else(|| Token::Name(Symbol::new(text)))))
}

fn operator(input: &str) -> Lexed<'_, Token> {
    const LONG: [&str; 16] =
        ["<<-", "->>", ":::", "<-", "->", "<=", ">=", "==", "!=", "&&", "||", "|>", "::", ":=", "**", "??"];
    let (rest, text) = match LONG.iter().find(|long| input.starts_with(**long)) {
        Some(long) => tag(*long).parse(input)?,
        None => {
            let special = recognize((char('%'), take_till(|c| c == '%' || c == '\n'), char('%')));
            alt((special, recognize(one_of("+-*/^<>=!&|~?:$@")))).parse(input)?
        }
    };
    Ok((rest, Token::Operator(Symbol::new(if text == "**" { "^" } else { text }))))
}

fn punctuation(input: &str) -> Lexed<'_, Token> {
    alt((
        tag("[[").map(|_| Token::DoubleBracket),
        one_of("(){}[],;").map(Token::Mark),
        char('\n').map(|_| Token::Newline),
        char('\\').map(|_| Token::Keyword(Keyword::Function)),
        char('_').map(|_| Token::Name(Symbol::new("_"))),
        (char('#'), take_till(|c| c == '\n')).map(|_| Token::Comment),
    ))
    .parse(input)
}

fn raw_string(input: &str) -> Lexed<'_, Token> {
    let (body, (_, quote, dashes, open)) =
        (one_of("rR"), one_of("\"'"), take_while(|c| c == '-'), one_of("([{")).parse(input)?;
    let close = match open {
        '(' => ')',
        '[' => ']',
        _ => '}',
    };
    Ok(match body.split_once(&format!("{close}{dashes}{quote}")) {
        Some((text, rest)) => (rest, Token::Constant(Expr::text(text))),
        None => ("", Token::Invalid(Flaw::UnclosedString)),
    })
}

/// Reads what follows a backslash.
fn escape(input: &str) -> (&str, Result<char, Flaw>) {
    let Some(letter) = input.chars().next() else { return (input, Err(Flaw::UnclosedString)) };
    let rest = &input[letter.len_utf8()..];
    let (digits, radix, most) = match letter {
        'x' => (rest, 16, 2),
        'u' => (rest, 16, 4),
        'U' => (rest, 16, 8),
        '0'..='7' => (input, 8, 3),
        '\\' | '"' | '\'' | '`' | ' ' | '\n' => return (rest, Ok(letter)),
        _ => {
            let known = "ntrabfv".chars().zip("\n\t\r\x07\x08\x0c\x0b".chars()).find(|pair| pair.0 == letter);
            return (rest, known.map(|pair| pair.1).ok_or(Flaw::Escape(letter)));
        }
    };
    let braced = digits.strip_prefix('{');
    let digits = braced.unwrap_or(digits);
    let count = digits.chars().take(most).take_while(|c| c.is_digit(radix)).count();
    let rest = &digits[count..];
    let character = match u32::from_str_radix(&digits[..count], radix) {
        Ok(0) => Err(Flaw::Nul),
        Ok(code) => Ok(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)),
        Err(_) => Err(Flaw::MissingHexDigits(letter)),
    };
    (braced.and(rest.strip_prefix('}')).unwrap_or(rest), character)
}

fn quoted(input: &str) -> Lexed<'_, Token> {
    let (mut rest, quote) = one_of("\"'`").parse(input)?;
    let mut text = String::new();
    let mut flaw = None;
    loop {
        let (after, plain) = take_till(|c| c == quote || c == '\\').parse(rest)?;
        text.push_str(plain);
        if let Some(after) = after.strip_prefix(quote) {
            let token = match flaw {
                Some(flaw) => Token::Invalid(flaw),
                None if quote != '`' => Token::Constant(Expr::text(&text)),
                None if text.is_empty() => Token::Invalid(Flaw::EmptyName),
                None => Token::Name(Symbol::new(&text)),
            };
            return Ok((after, token));
        }
        let Some(after) = after.strip_prefix('\\') else {
            return Ok((after, Token::Invalid(flaw.unwrap_or(Flaw::UnclosedString))));
        };
        let (after, character) = escape(after);
        match character {
            Ok(character) => text.push(character),
            Err(found) => flaw = flaw.or(Some(found)),
        }
        rest = after;
    }
}

/// The first token at or after byte `from` of `text`, and the bytes that it covers.
pub fn token_at(text: &str, from: usize) -> (Token, std::ops::Range<usize>) {
    let input = text[from..].trim_start_matches(|c: char| c != '\n' && (c.is_whitespace() || c == '\u{feff}'));
    let start = text.len() - input.len();
    match (alt((number, raw_string, word, quoted, punctuation, operator)).parse(input), input.chars().next()) {
        (Ok((rest, token)), _) => (token, start..text.len() - rest.len()),
        (Err(_), Some(stray)) => (Token::Invalid(Flaw::Stray), start..start + stray.len_utf8()),
        (Err(_), None) => (Token::End, start..start),
    }
}
