//! Tokens to trees, by precedence climbing.

use super::operator::{self, Precedence};
use super::token::{Flaw, Keyword, Token, token_at};
use super::{Argument, Call, Expr, Function, Parameter, Span, Symbol, descend};
use std::ops::Range;
use std::rc::Rc;

/// The deepest nesting of brackets and operands that a script may have.
pub const MAX_NESTING: usize = 1000;

#[derive(Clone, Debug)]
pub struct ParseError {
    pub message: String,
    pub span: Span,
    /// The bytes of the parsed text that were not expected.
    pub bytes: Range<usize>,
    /// The text ended in the middle of a command, so more lines could complete it.
    pub incomplete: bool,
}

/// A top-level command.
pub struct Statement {
    pub expr: Expr,
    pub span: Span,
    pub bytes: Range<usize>,
}

/// The innermost open bracket, which decides what a line break means.
#[derive(Clone, Copy, PartialEq)]
enum Context {
    Top,
    Braces,
    Brackets,
}

/// Reads the commands of a text one at a time, so that those before a syntax error can still run.
pub struct Parser<'a> {
    text: &'a str,
    offset: Option<u32>,
    token: Token,
    bytes: Range<usize>,
    previous_end: usize,
    context: Context,
    depth: usize,
}

type Parsed<T> = Result<T, ParseError>;

/// Every command in `text`, without spans.
pub fn parse(text: &str) -> Parsed<Vec<Expr>> {
    Parser::new(text, None).map(|statement| Ok(statement?.expr)).collect()
}

impl Iterator for Parser<'_> {
    type Item = Parsed<Statement>;

    /// After an error, reading resumes on the next line.
    fn next(&mut self) -> Option<Parsed<Statement>> {
        while self.token == Token::Newline {
            self.advance();
        }
        if self.token == Token::End {
            return None;
        }
        let statement = self.statement();
        if statement.is_err() {
            (self.context, self.depth) = (Context::Top, 0);
            while !matches!(self.token, Token::Newline | Token::End) {
                self.advance();
            }
        }
        Some(statement)
    }
}

impl<'a> Parser<'a> {
    /// `offset` is where a [`super::SourceMap`] placed the text; without one, trees get no spans.
    pub fn new(text: &'a str, offset: Option<u32>) -> Parser<'a> {
        let mut parser =
            Parser { text, offset, token: Token::End, bytes: 0..0, previous_end: 0, context: Context::Top, depth: 0 };
        parser.advance();
        parser
    }

    fn statement(&mut self) -> Parsed<Statement> {
        let start = self.bytes.start;
        let expr = self.expression(Precedence::Lowest)?;
        let statement = Statement { expr, span: self.span_from(start), bytes: start..self.previous_end };
        match self.token {
            Token::Mark(';') => self.advance(),
            Token::Newline | Token::End => {}
            _ => return Err(self.unexpected()),
        }
        Ok(statement)
    }

    fn advance(&mut self) {
        self.previous_end = self.bytes.end;
        loop {
            (self.token, self.bytes) = token_at(self.text, self.bytes.end);
            let skipped =
                self.token == Token::Comment || self.token == Token::Newline && self.context == Context::Brackets;
            if !skipped {
                return;
            }
        }
    }

    fn skip_newlines(&mut self) {
        while self.token == Token::Newline {
            self.advance();
        }
    }

    fn span(&self, bytes: Range<usize>) -> Span {
        let place = |offset: u32, at: usize| offset.saturating_add(at as u32);
        self.offset
            .map_or(Span::NONE, |offset| Span { start: place(offset, bytes.start), end: place(offset, bytes.end) })
    }

    fn span_from(&self, start: usize) -> Span {
        self.span(start..self.previous_end.max(start))
    }

    fn error(&self, message: impl Into<String>) -> ParseError {
        let incomplete = matches!(self.token, Token::End | Token::Invalid(Flaw::UnclosedString));
        let end = self.text.trim_end().len();
        let bytes = if self.token == Token::End { end..end } else { self.bytes.clone() };
        ParseError { message: message.into(), span: self.span(bytes.clone()), bytes, incomplete }
    }

    fn unexpected(&self) -> ParseError {
        let what = match &self.token {
            Token::Constant(Expr::Text(Some(_))) => "string constant".into(),
            Token::Constant(Expr::Null) => "'NULL'".into(),
            Token::Constant(_) => "numeric constant".into(),
            Token::Name(_) => "symbol".into(),
            Token::Operator(name) if name.as_str().starts_with('%') => "SPECIAL".into(),
            Token::Operator(name) if *name == "<-" || *name == "<<-" => "assignment".into(),
            Token::Newline => "end of line".into(),
            Token::End => "end of input".into(),
            Token::Invalid(Flaw::UnclosedString) => "INCOMPLETE_STRING".into(),
            Token::Invalid(Flaw::Stray) => "input".into(),
            Token::Invalid(Flaw::Escape(c)) => {
                return self.error(format!("'\\{c}' is an unrecognized escape in character string"));
            }
            Token::Invalid(Flaw::MissingHexDigits(c)) => {
                return self.error(format!("'\\{c}' used without hex digits in character string"));
            }
            Token::Invalid(Flaw::Nul) => return self.error("nul character not allowed"),
            Token::Invalid(Flaw::EmptyName) => return self.error("attempt to use zero-length variable name"),
            Token::Invalid(Flaw::Complex) => return self.error("complex numbers are not supported"),
            _ => format!("'{}'", &self.text[self.bytes.clone()]),
        };
        self.error(format!("unexpected {what}"))
    }

    fn at_operator(&self, name: &str) -> bool {
        matches!(self.token, Token::Operator(own) if own == name)
    }

    fn expect(&mut self, token: Token) -> Parsed<()> {
        if self.token != token {
            return Err(self.unexpected());
        }
        self.advance();
        Ok(())
    }

    /// Parses what stands between the current opening bracket and `close`.
    fn enclosed<T>(&mut self, context: Context, close: &str, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer = std::mem::replace(&mut self.context, context);
        self.advance();
        let result = inside(self)?;
        for (position, mark) in close.chars().enumerate() {
            if position + 1 == close.len() {
                self.context = outer;
            }
            self.expect(Token::Mark(mark))?;
        }
        Ok(result)
    }

    fn parenthesized<T>(&mut self, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.skip_newlines();
        if self.token != Token::Mark('(') {
            return Err(self.unexpected());
        }
        self.enclosed(Context::Brackets, ")", inside)
    }

    fn call(&self, function: Expr, args: Vec<Argument>, start: usize) -> Expr {
        Expr::Call(Rc::new(Call { function, args, span: self.span_from(start) }))
    }

    fn operand(&mut self, floor: Precedence) -> Parsed<Argument> {
        self.skip_newlines();
        let start = self.bytes.start;
        let value = self.expression(floor)?;
        Ok(Argument { name: None, value, span: self.span_from(start) })
    }

    /// An expression whose operators all bind more tightly than `floor`.
    fn expression(&mut self, floor: Precedence) -> Parsed<Expr> {
        if self.depth >= MAX_NESTING {
            return Err(self.error(format!("contextstack overflow: more than {MAX_NESTING} levels of nesting")));
        }
        self.depth += 1;
        let expr = descend(|| self.operations(floor))?;
        self.depth -= 1;
        Ok(expr)
    }

    fn operations(&mut self, floor: Precedence) -> Parsed<Expr> {
        let start = self.bytes.start;
        let mut left = self.prefix()?;
        let mut compared = false;
        loop {
            let subject = Argument { name: None, value: left, span: self.span_from(start) };
            left = match self.token {
                Token::Mark('(') => {
                    let args = self.enclosed(Context::Brackets, ")", |parser| parser.arguments(')'))?;
                    let function = subject.value.symbol_or_text().map_or(subject.value, Expr::Symbol);
                    self.call(function, args, start)
                }
                Token::Mark('[') => self.subscript("[", "]", subject, start)?,
                Token::DoubleBracket => self.subscript("[[", "]]", subject, start)?,
                Token::Operator(name) if matches!(name.as_str(), "$" | "@" | "::" | ":::") => {
                    self.advance();
                    let member = self.member()?;
                    self.call(Expr::Symbol(name), vec![subject, member], start)
                }
                Token::Operator(name) => {
                    let binds = |own: &Precedence| *own > floor || *own == floor && own.groups_right();
                    let Some(own) = operator::binary(name.as_str()).filter(binds) else { return Ok(subject.value) };
                    if own == Precedence::Compare && compared {
                        return Err(self.unexpected());
                    }
                    compared = own == Precedence::Compare;
                    self.advance();
                    let right = self.operand(own)?;
                    self.binary(name, subject, right, start)?
                }
                _ => return Ok(subject.value),
            };
        }
    }

    fn binary(&self, name: Symbol, left: Argument, right: Argument, start: usize) -> Parsed<Expr> {
        Ok(match name.as_str() {
            "->" => self.call(Expr::name("<-"), vec![right, left], start),
            "->>" => self.call(Expr::name("<<-"), vec![right, left], start),
            "|>" => {
                let Expr::Call(call) = right.value else {
                    let error = self.error("The pipe operator requires a function call as RHS");
                    return Err(ParseError { span: right.span, incomplete: false, ..error });
                };
                let is_placeholder = |expr: &Expr| expr.symbol().is_some_and(|name| name == "_");
                let piped = Expr::Call(call.clone());
                if piped.variables().iter().any(|name| *name == "_") {
                    return Ok(piped.rewrite(&mut |expr| is_placeholder(expr).then(|| left.value.clone())));
                }
                self.call(call.function.clone(), std::iter::once(left).chain(call.args.clone()).collect(), start)
            }
            _ => self.call(Expr::Symbol(name), vec![left, right], start),
        })
    }

    fn member(&mut self) -> Parsed<Argument> {
        self.skip_newlines();
        let start = self.bytes.start;
        if !matches!(self.token, Token::Name(_) | Token::Constant(Expr::Text(_)) | Token::Mark('(')) {
            return Err(self.unexpected());
        }
        let value = self.prefix()?;
        Ok(Argument { name: None, value, span: self.span_from(start) })
    }

    fn subscript(&mut self, open: &str, close: &str, subject: Argument, start: usize) -> Parsed<Expr> {
        let mut args = self.enclosed(Context::Brackets, close, |parser| parser.arguments(']'))?;
        if args.is_empty() {
            args.push(Expr::Missing.into());
        }
        args.insert(0, subject);
        Ok(self.call(Expr::name(open), args, start))
    }

    fn arguments(&mut self, close: char) -> Parsed<Vec<Argument>> {
        let mut args = Vec::new();
        if self.token == Token::Mark(close) {
            return Ok(args);
        }
        loop {
            let mut argument = self.argument_value(close)?;
            if self.at_operator("=") {
                let name = match &argument.value {
                    Expr::Null => Some(Symbol::new("NULL")),
                    other => other.symbol_or_text(),
                };
                let name = Some(name.ok_or_else(|| self.unexpected())?);
                self.advance();
                argument = Argument { name, ..self.argument_value(close)? };
            }
            args.push(argument);
            if self.token != Token::Mark(',') {
                return Ok(args);
            }
            self.advance();
        }
    }

    fn argument_value(&mut self, close: char) -> Parsed<Argument> {
        if self.token == Token::Mark(',') || self.token == Token::Mark(close) {
            return Ok(Expr::Missing.into());
        }
        self.operand(Precedence::Control)
    }

    fn prefix(&mut self) -> Parsed<Expr> {
        let start = self.bytes.start;
        match self.token.clone() {
            Token::Constant(constant) => {
                self.advance();
                Ok(constant)
            }
            Token::Name(name) => {
                self.advance();
                Ok(Expr::Symbol(name))
            }
            Token::Mark('(') => {
                let inner = self.parenthesized(|parser| parser.operand(Precedence::Lowest))?;
                Ok(self.call(Expr::name("("), vec![inner], start))
            }
            Token::Mark('{') => {
                let statements = self.enclosed(Context::Braces, "}", Self::block)?;
                Ok(self.call(Expr::name("{"), statements, start))
            }
            Token::Operator(name) => {
                let search = name == "??";
                let own = operator::unary(if search { "?" } else { name.as_str() }).ok_or_else(|| self.unexpected())?;
                self.advance();
                let mut operand = self.operand(own)?;
                if search {
                    operand = self.call(Expr::name("?"), vec![operand], start).into();
                }
                Ok(self.call(Expr::name(if search { "?" } else { name.as_str() }), vec![operand], start))
            }
            Token::Keyword(keyword) => self.control(keyword, start),
            _ => Err(self.unexpected()),
        }
    }

    fn block(&mut self) -> Parsed<Vec<Argument>> {
        let mut statements = Vec::new();
        loop {
            while matches!(self.token, Token::Newline | Token::Mark(';')) {
                self.advance();
            }
            if self.token == Token::Mark('}') {
                return Ok(statements);
            }
            statements.push(self.operand(Precedence::Lowest)?);
            if !matches!(self.token, Token::Newline | Token::Mark(';' | '}')) {
                return Err(self.unexpected());
            }
        }
    }

    fn body(&mut self) -> Parsed<Argument> {
        self.operand(Precedence::Help)
    }

    fn condition(&mut self) -> Parsed<Argument> {
        self.parenthesized(|parser| parser.operand(Precedence::Control))
    }

    fn control(&mut self, keyword: Keyword, start: usize) -> Parsed<Expr> {
        if matches!(keyword, Keyword::Else | Keyword::In) {
            return Err(self.unexpected());
        }
        let name = Expr::name(&self.text[self.bytes.clone()]);
        self.advance();
        let args = match keyword {
            Keyword::If => {
                let mut args = vec![self.condition()?, self.body()?];
                if self.at_else() {
                    self.advance();
                    args.push(self.body()?);
                }
                args
            }
            Keyword::For => {
                let (variable, sequence) = self.parenthesized(|parser| {
                    let variable = parser.name()?;
                    parser.expect(Token::Keyword(Keyword::In))?;
                    Ok((variable, parser.operand(Precedence::Control)?))
                })?;
                vec![Expr::Symbol(variable).into(), sequence, self.body()?]
            }
            Keyword::While => vec![self.condition()?, self.body()?],
            Keyword::Repeat => vec![self.body()?],
            Keyword::Function => {
                let parameters = self.parenthesized(Self::parameters)?;
                let body = self.body()?.value;
                return Ok(Expr::Function(Rc::new(Function { parameters, body, span: self.span_from(start) })));
            }
            _ => Vec::new(),
        };
        Ok(self.call(name, args, start))
    }

    /// Inside braces an `else` may stand on a later line; at top level the `if` is already complete.
    fn at_else(&mut self) -> bool {
        if self.context == Context::Braces && self.token == Token::Newline {
            let before = (self.bytes.clone(), self.previous_end);
            self.skip_newlines();
            if self.token != Token::Keyword(Keyword::Else) {
                self.token = Token::Newline;
                (self.bytes, self.previous_end) = before;
            }
        }
        self.token == Token::Keyword(Keyword::Else)
    }

    fn name(&mut self) -> Parsed<Symbol> {
        let Token::Name(name) = self.token else { return Err(self.unexpected()) };
        self.advance();
        Ok(name)
    }

    fn parameters(&mut self) -> Parsed<Vec<Parameter>> {
        let mut parameters: Vec<Parameter> = Vec::new();
        while self.token != Token::Mark(')') {
            if !parameters.is_empty() {
                self.expect(Token::Mark(','))?;
            }
            if let Some(earlier) = parameters.iter().find(|earlier| self.token == Token::Name(earlier.name)) {
                return Err(self.error(format!("repeated formal argument '{}'", earlier.name)));
            }
            let name = self.name()?;
            let mut default = None;
            if self.at_operator("=") {
                self.advance();
                default = Some(self.operand(Precedence::Control)?.value);
            }
            parameters.push(Parameter { name, default });
        }
        Ok(parameters)
    }
}
