//! Help pages, made from the declarations of the builtins.

use crate::eval::{Library, Topic};
use std::fmt::Write;

pub struct Page {
    topic: &'static Topic,
    pub summary: String,
    paragraphs: Vec<String>,
    /// Each is `` `name`: meaning``.
    arguments: Vec<String>,
    /// Commands after `> ` and `+ `, and any output.
    example: Vec<&'static str>,
}

/// Breaks text into lines of at most `width` characters; those after the first begin with `hang`.
fn wrapped(text: &str, lead: &str, hang: &str, width: usize) -> String {
    let (mut out, mut used) = (lead.to_owned(), lead.len());
    for (at, word) in text.split(' ').enumerate() {
        let length = word.chars().count();
        let gap = if at == 0 {
            String::new()
        } else if used + 1 + length > width {
            format!("\n{hang}")
        } else {
            " ".into()
        };
        used = length + if gap.starts_with('\n') { hang.len() } else { used + gap.len() };
        out.extend([&gap, word]);
    }
    out + "\n"
}

impl Page {
    pub fn of(topic: &'static Topic) -> Page {
        let lines: Vec<&str> = topic.doc.lines().map(|line| line.strip_prefix(' ').unwrap_or(line)).collect();
        let (prose, example) =
            lines.split_at(lines.iter().position(|line| line.starts_with("> ")).unwrap_or(lines.len()));
        let blocks = prose.chunk_by(|line, next| !line.is_empty() && !next.starts_with("- "));
        let blocks =
            blocks.map(|block| block.iter().flat_map(|line| line.split_whitespace()).collect::<Vec<_>>().join(" "));
        let (arguments, mut paragraphs): (Vec<_>, Vec<_>) =
            blocks.filter(|block| !block.is_empty()).partition(|block| block.starts_with("- "));
        let summary = if paragraphs.is_empty() { String::new() } else { paragraphs.remove(0) };
        let arguments = arguments.iter().map(|argument| argument[2..].to_owned()).collect();
        Page { topic, summary, paragraphs, arguments, example: example.to_vec() }
    }

    pub fn find(library: &Library, name: &str) -> Option<Page> {
        let name = name.strip_suffix(".default").unwrap_or(name);
        library.topics().find(|topic| topic.builtins.iter().any(|builtin| builtin.name() == name)).map(Page::of)
    }

    pub fn names(&self) -> String {
        self.topic.builtins.iter().map(|builtin| builtin.name()).collect::<Vec<_>>().join(", ")
    }

    /// The commands of the example, without their prompts.
    pub fn code(&self) -> String {
        let commands =
            self.example.iter().filter_map(|line| line.strip_prefix("> ").or_else(|| line.strip_prefix("+ ")));
        commands.flat_map(|line| [line, "\n"]).collect()
    }

    /// How well it answers a search: by name, by summary, or anywhere. Zero is not at all.
    pub fn relevance(&self, word: &str) -> usize {
        let word = word.to_lowercase();
        let places = [self.topic.doc, &self.summary, &self.names()];
        places.iter().rposition(|text| text.to_lowercase().contains(&word)).map_or(0, |at| at + 1)
    }

    fn usages(&self, indent: &str, width: usize) -> String {
        let hang = format!("{indent}    ");
        // A parameter stays on one line with its default.
        let usage =
            |usage: &str| wrapped(&usage.replace(" = ", "\u{a0}=\u{a0}"), indent, &hang, width).replace('\u{a0}', " ");
        self.topic.builtins.iter().map(|builtin| usage(builtin.usage)).collect()
    }

    pub fn text(&self, width: usize) -> String {
        let mut out = wrapped(&format!("{}: {}", self.names(), self.summary), "", "", width);
        let _ = write!(out, "\nUsage:\n{}", self.usages("  ", width));
        out.extend(self.paragraphs.iter().map(|paragraph| wrapped(paragraph, "\n", "", width)));
        if !self.arguments.is_empty() {
            out += "\nArguments:\n";
            out.extend(self.arguments.iter().map(|argument| wrapped(argument, "  ", "      ", width)));
        }
        out += "\nExample:\n";
        out.extend(self.example.iter().map(|line| format!("  {line}\n")));
        out
    }

    fn markdown(&self) -> String {
        let mut out = format!("\n### `{}`\n\n{}\n\n```text\n{}```\n", self.names(), self.summary, self.usages("", 110));
        out.extend(self.paragraphs.iter().map(|paragraph| format!("\n{paragraph}\n")));
        out.extend(self.arguments.first().map(|_| "\n"));
        out.extend(self.arguments.iter().map(|argument| format!("- {argument}\n")));
        out + &format!(
            "\n```r\n{}\n```\n",
            self.example.iter().map(|line| line.trim_end()).collect::<Vec<_>>().join("\n").trim_end()
        )
    }
}

/// `docs/reference.md`: every page, by subject.
pub fn reference(library: &Library) -> String {
    let subject = |topic: &Topic| topic.module.split("::").nth(2).unwrap_or_default();
    let topics: Vec<&Topic> = library.topics().collect();
    let (mut contents, mut body) = (Vec::new(), String::new());
    for topics in topics.chunk_by(|a, b| subject(a) == subject(b)) {
        let name = subject(topics[0]);
        let title: String = name.chars().take(1).flat_map(char::to_uppercase).chain(name.chars().skip(1)).collect();
        contents.push(format!("[{title}](#{name})"));
        let _ = writeln!(body, "\n## {title}");
        body.extend(topics.iter().map(|topic| Page::of(topic).markdown()));
    }
    format!(
        "# Reference\n\nEvery function, as `?name` shows it. This page is generated from the declarations in `src/library/`:\n\n\
         ```sh\nUPDATE_REFERENCE=1 cargo test --test suite reference\n```\n\n{}\n{body}",
        contents.join(" · ")
    )
}
