//! Sorting the pieces of some code by their role, for colour at the prompt and in reports.

use crate::syntax::Expr;
use crate::syntax::token::{Flaw, Token, token_at};
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Plain,
    Comment,
    Text,
    Constant,
    Keyword,
    Function,
    Mistake,
}

pub fn tokens(code: &str) -> Vec<(Token, Range<usize>)> {
    let next = |last: &(Token, Range<usize>)| Some(token_at(code, last.1.end)).filter(|next| next.1.end > last.1.end);
    std::iter::successors(Some(token_at(code, 0)), next).take_while(|token| token.0 != Token::End).collect()
}

/// The whole of `code`, in pieces.
pub fn roles(code: &str) -> Vec<(Role, Range<usize>)> {
    let (mut pieces, mut done) = (Vec::new(), 0);
    for (token, range) in tokens(code) {
        let role = match token {
            Token::Comment => Role::Comment,
            Token::Constant(Expr::Text(Some(_))) | Token::Invalid(Flaw::UnclosedString) => Role::Text,
            Token::Constant(_) => Role::Constant,
            Token::Keyword(_) => Role::Keyword,
            Token::Name(_) if code[range.end..].starts_with('(') => Role::Function,
            Token::Invalid(_) => Role::Mistake,
            _ => Role::Plain,
        };
        pieces.push((Role::Plain, done..range.start));
        done = range.end;
        pieces.push((role, range));
    }
    pieces.push((Role::Plain, done..code.len()));
    pieces
}

/// The places of the bracket at or just before the cursor, and of its partner.
pub fn bracket_pair(code: &str, cursor: usize) -> Option<[usize; 2]> {
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for (token, range) in tokens(code) {
        match token {
            Token::Mark('(' | '[' | '{') | Token::DoubleBracket => open.extend(range),
            Token::Mark(')' | ']' | '}') => pairs.extend(open.pop().map(|start| [start, range.start])),
            _ => {}
        }
    }
    let holding = |place: usize| pairs.iter().find(|pair| pair.contains(&place)).copied();
    holding(cursor).or_else(|| holding(cursor.checked_sub(1)?))
}

/// The code with a terminal's colours, and the brackets at `marked` underlined.
pub fn for_terminal(code: &str, marked: Option<[usize; 2]>) -> String {
    let piece = |(role, range): (Role, Range<usize>)| {
        let style = match role {
            _ if marked.is_some_and(|pair| pair.iter().any(|place| range.contains(place))) => "1;4",
            Role::Plain => return code[range].to_owned(),
            Role::Comment => "90",
            Role::Text => "32",
            Role::Constant => "36",
            Role::Keyword => "35",
            Role::Function => "34",
            Role::Mistake => "31",
        };
        format!("\x1b[{style}m{}\x1b[0m", &code[range])
    };
    roles(code).into_iter().map(piece).collect()
}
