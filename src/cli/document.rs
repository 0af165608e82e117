//! R Markdown and Quarto files, and scripts with `#'` prose: their front matter, prose and chunks.

use crate::console::session::{RunOptions, Session, Status};
use crate::eval::Interp;
use crate::library::help::knitr::ChunkDefaults;
use crate::syntax::{Expr, parse};
use crate::value::{Res, Text, Value};
use crate::{error, syntax};
use rustc_hash::FxHashMap;
use std::path::Path;

pub struct Chunk {
    pub code: String,
    /// The line on which the code begins.
    pub line: usize,
    /// What follows `r` in the braces.
    header: String,
    /// The `#| name: value` lines, without their marks.
    settings: Vec<String>,
}

pub enum Part {
    Prose { text: String, line: usize },
    Code(Chunk),
}

#[derive(Default)]
pub struct Document {
    /// The `name: value` lines at the top, at any depth.
    front_matter: Vec<String>,
    pub parts: Vec<Part>,
}

/// The options in force for one chunk.
pub struct Options(FxHashMap<Text, Value>);

pub fn is_markdown(path: &Path) -> bool {
    path.extension().is_some_and(|extension| ["rmd", "qmd"].iter().any(|known| extension.eq_ignore_ascii_case(known)))
}

/// A `name: value` line of YAML, with `fig-width` as `fig.width`.
fn setting(line: &str) -> Option<(Text, Value)> {
    let (name, value) = line.split_once(':')?;
    let value = match value.trim() {
        "true" | "TRUE" | "yes" => true.into(),
        "false" | "FALSE" | "no" => false.into(),
        other => other.parse::<f64>().map_or_else(|_| other.trim_matches(['"', '\'']).into(), Value::from),
    };
    Some((name.trim().replace(['-', '_'], ".").into(), value))
}

impl Options {
    pub fn get(&self, name: &str) -> Value {
        self.0.get(name).cloned().unwrap_or_default()
    }

    pub fn flag(&self, name: &str, default: bool) -> bool {
        self.get(name).number().map_or(default, |number| number != 0.0)
    }
}

impl Chunk {
    fn new(header: &str, lines: &[&str], line: usize) -> Chunk {
        let settings: Vec<String> = lines.iter().map_while(|line| line.strip_prefix("#|")).map(String::from).collect();
        Chunk {
            code: lines[settings.len()..].join("\n"),
            line: line + settings.len(),
            header: header.to_owned(),
            settings,
        }
    }

    /// The named arguments of the header, whose first word may be a label that is not R.
    fn arguments(&self) -> Res<Vec<syntax::Argument>> {
        let header = self.header.trim_start_matches([',', ' ']);
        let label = header.split(',').next().filter(|first| !first.contains('=')).unwrap_or_default();
        let header = header[label.len()..].trim_start_matches(',');
        // A label may also be parted from the first option by a space alone.
        let unlabelled = header.split_once(' ').filter(|parts| !parts.0.contains('=')).map(|parts| parts.1);
        let call =
            [Some(header), unlabelled].into_iter().flatten().find_map(|header| parse(&format!("list({header})")).ok());
        let call = call
            .ok_or_else(|| error!("cannot read the options of the chunk on line {}: {}", self.line - 1, self.header))?;
        Ok(call.first().and_then(Expr::as_call).map(|call| call.args.clone()).unwrap_or_default())
    }

    pub fn options(&self, r: &mut Interp) -> Res<Options> {
        let mut options = r.state::<ChunkDefaults>().0.clone();
        for argument in self.arguments()? {
            if let Some(name) = argument.name {
                options.insert(name.into(), r.eval(&argument.value, &r.global.clone())?);
            }
        }
        options.extend(self.settings.iter().filter_map(|line| setting(line)));
        Ok(Options(options))
    }
}

impl Document {
    /// Takes the lines between two `---` off the front.
    fn with_front_matter(lines: &[&str]) -> (Document, usize) {
        let start = lines.iter().take_while(|line| line.trim().is_empty()).count();
        let end = lines.iter().skip(start + 1).position(|line| matches!(line.trim_end(), "---" | "..."));
        match end.filter(|_| lines[start].trim_end() == "---") {
            Some(count) => {
                let front_matter = lines[start + 1..][..count].iter().map(|line| (*line).to_owned()).collect();
                (Document { front_matter, parts: Vec::new() }, start + count + 2)
            }
            None => (Document::default(), 0),
        }
    }

    fn add_prose(&mut self, more: &str, line: usize) {
        match self.parts.last_mut() {
            Some(Part::Prose { text, .. }) => text.extend([more, "\n"]),
            _ => self.parts.push(Part::Prose { text: format!("{more}\n"), line }),
        }
    }

    pub fn of_markdown(text: &str) -> Result<Document, String> {
        let lines: Vec<&str> = text.lines().collect();
        let (mut document, mut at) = Document::with_front_matter(&lines);
        while let Some(line) = lines.get(at) {
            let (indent, opening) = line.split_at(line.len() - line.trim_start().len());
            let (fence, info) = opening.split_at(opening.len() - opening.trim_start_matches('`').len());
            let closes = |line: &&str| line.trim().starts_with(fence) && line.trim().bytes().all(|byte| byte == b'`');
            let length = (fence.len() >= 3 && !info.contains('`')).then(|| lines[at + 1..].iter().position(closes));
            let header =
                info.trim().strip_prefix('{').and_then(|rest| rest.strip_prefix(['r', 'R'])?.strip_suffix('}'));
            match (header.filter(|header| header.is_empty() || header.starts_with([' ', ','])), length) {
                (Some(header), Some(Some(length))) => {
                    let code: Vec<&str> = lines[at + 1..][..length]
                        .iter()
                        .map(|line| line.strip_prefix(indent).unwrap_or(line))
                        .collect();
                    document.parts.push(Part::Code(Chunk::new(header, &code, at + 2)));
                }
                (Some(_), Some(None)) => return Err(format!("the chunk on line {} is never closed", at + 1)),
                _ => lines[at..]
                    .iter()
                    .take(length.flatten().map_or(1, |length| length + 2))
                    .for_each(|line| document.add_prose(line, at + 1)),
            }
            at += length.flatten().map_or(1, |length| length + 2);
        }
        Ok(document)
    }

    /// In a script, `#'` lines are prose and a `#+` line holds the options of the code after it.
    pub fn of_script(text: &str) -> Document {
        let lines: Vec<&str> = text.lines().collect();
        let prose = |line| str::strip_prefix(line, "#'").map(|rest| rest.strip_prefix(' ').unwrap_or(rest));
        let (mut document, mut at) =
            Document::with_front_matter(&lines.iter().map_while(|line| prose(line)).collect::<Vec<_>>());
        while let Some(line) = lines.get(at) {
            if let Some(text) = prose(line) {
                document.add_prose(text, at + 1);
                at += 1;
                continue;
            }
            let header = line.strip_prefix("#+");
            let start = at + usize::from(header.is_some());
            let ends = |&end: &usize| {
                (lines[end].starts_with("#'") || lines[end].starts_with("#+"))
                    && !parse(&lines[start..end].join("\n")).is_err_and(|error| error.incomplete)
            };
            at = (start..lines.len()).find(ends).unwrap_or(lines.len());
            document.parts.push(Part::Code(Chunk::new(header.unwrap_or_default(), &lines[start..at], start + 1)));
        }
        document
    }

    /// A top-level field of the front matter, such as `title`.
    pub fn field(&self, name: &str) -> Option<String> {
        let value = self.front_matter.iter().find_map(|line| line.strip_prefix(name)?.strip_prefix(':'))?.trim();
        let unquoted = ['"', '\''].iter().find_map(|&quote| value.strip_prefix(quote)?.strip_suffix(quote));
        Some(unquoted.unwrap_or(value).replace("\\\"", "\"")).filter(|value| !value.is_empty())
    }

    /// Gives the workspace what the front matter sets: chunk options such as Quarto's `execute`, and `params`.
    pub fn prepare(&self, r: &mut Interp) {
        for section in self.front_matter.chunk_by(|_, next| next.starts_with([' ', '\t'])) {
            let settings = section[1..].iter().filter_map(|line| setting(line));
            match section[0].trim_end() {
                "params:" => r.global.set(
                    "params",
                    Value::named_list(
                        section[1..].iter().filter_map(|line| Some((line.split(':').next()?.trim(), setting(line)?.1))),
                    ),
                ),
                "execute:" | "output:" | "format:" | "knitr:" => r.state::<ChunkDefaults>().0.extend(settings),
                _ => {}
            }
        }
    }

    /// Runs the chunks as one script.
    pub fn run(&self, session: &mut Session, name: &str, options: RunOptions) -> Status {
        self.prepare(&mut session.interp);
        let mut status = Status::Succeeded;
        for part in &self.parts {
            let Part::Code(chunk) = part else { continue };
            let (mut wanted, mut forgiving) = (false, false);
            let mut outcome = session.guarded(|r| {
                chunk.options(r).map(|own| (wanted, forgiving) = (own.flag("eval", true), own.flag("error", false)))
            });
            if wanted {
                outcome = session.run_text(
                    name,
                    chunk.line,
                    &chunk.code,
                    RunOptions { keep_going: options.keep_going || forgiving, ..options },
                );
            }
            match outcome {
                Status::Failed if forgiving => {}
                Status::Failed if options.keep_going => status = outcome,
                Status::Succeeded => {}
                stopped => return stopped,
            }
        }
        status
    }
}
