//! Finding the commands in a set of notes.

use crate::syntax::{Expr, parse};
use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd};

/// A line that may be a command or output.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    /// Counting from zero.
    pub number: usize,
    pub text: &'a str,
    /// The code block that it is in. In plain text there is none, and it may be prose.
    pub block: Option<usize>,
}

/// The lines of the code blocks that may hold R; or of a plain text, all of them.
pub fn sources(text: &str, markdown: bool) -> Vec<Source<'_>> {
    if !markdown {
        return text.lines().enumerate().map(|(number, text)| Source { number, text, block: None }).collect();
    }
    let starts: Vec<usize> = text.match_indices('\n').map(|found| found.0).collect();
    let (mut found, mut block) = (Vec::new(), None);
    for (event, range) in Parser::new(text).into_offset_iter() {
        match event {
            Event::Start(Tag::CodeBlock(kind)) => {
                let language =
                    if let CodeBlockKind::Fenced(info) = &kind { info.to_lowercase() } else { String::new() };
                let language =
                    language.trim_start_matches(['{', '.']).split([' ', ',', '}']).next().unwrap_or_default();
                let prompted = text[range.clone()].lines().any(|line| line.trim_start().starts_with("> "));
                let wanted = matches!(language, "" | "r" | "rconsole" | "rout" | "output")
                    || prompted && matches!(language, "text" | "txt" | "console");
                block = wanted.then_some(range.start);
            }
            Event::End(TagEnd::CodeBlock) => block = None,
            Event::Text(_) if block.is_some() => {
                let first = starts.partition_point(|&end| end < range.start);
                found.extend(text[range].lines().zip(first..).map(|(text, number)| Source { number, text, block }));
            }
            _ => {}
        }
    }
    found
}

pub struct Command {
    pub code: String,
    /// How many lines it takes.
    pub length: usize,
}

fn is_unfinished(code: &str) -> bool {
    parse(code).is_err_and(|error| error.incomplete)
}

/// The command after `> `, with its `+ ` lines.
pub fn prompted(lines: &[Source]) -> Option<Command> {
    let first = lines.first()?.text.trim_start().strip_prefix('>')?;
    let mut command = Command { code: first.trim_start().to_owned(), length: 1 };
    while let Some(next) = lines.get(command.length).map(|next| next.text.trim_start())
        && !next.starts_with('>')
        && is_unfinished(&command.code)
    {
        command.code.extend(["\n", next.strip_prefix('+').unwrap_or(next)]);
        command.length += 1;
    }
    // In plain text, `>` may also begin a quotation.
    let is_quotation =
        lines[0].block.is_none() && parse(&command.code).is_err() && !command.code.contains(['(', '<', '$', '[']);
    (!is_quotation).then_some(command)
}

/// A command without a prompt: an assignment, a call, arithmetic, or a name for which `is_variable` holds.
pub fn bare(lines: &[Source], mut is_variable: impl FnMut(crate::syntax::Symbol) -> bool) -> Option<Command> {
    let first = lines.first()?;
    let mut command = Command { code: first.text.to_owned(), length: 1 };
    while let Some(next) = lines.get(command.length).filter(|next| next.block == first.block && command.length < 200)
        && is_unfinished(&command.code)
        && !first.text.trim_end().ends_with(':')
    {
        command.code.extend(["\n", next.text]);
        command.length += 1;
    }
    let credible = match parse(&command.code).ok()?.first()? {
        Expr::Symbol(name) => is_variable(*name),
        Expr::Call(call) => match call.name() {
            Some(":") => call.args.iter().all(|arg| arg.value.symbol().is_none()) && first.block.is_some(),
            Some("(") => call.arg(0)?.as_call().is_some(),
            Some("-" | "+" | "?" | "!") if call.args.len() == 1 => false,
            Some("<-" | "=" | "for" | "if" | "while" | "{") => true,
            Some(name) if !name.starts_with(char::is_alphabetic) => {
                call.args.iter().all(|arg| arg.value.symbol().is_none_or(&mut is_variable) || name == "$")
            }
            // Prose puts a space before a bracket, and code does not.
            _ => first.block.is_some() || !first.text.contains(" ("),
        },
        _ => false,
    };
    credible.then_some(command)
}
