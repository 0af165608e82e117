//! `gosset check`: rerunning the commands in a set of notes, and comparing with the output that the notes print.

mod compare;
mod figures;
mod transcript;

use super::{in_folder_of, read_text};
use crate::console::recorder::{Recorder, Written};
use crate::console::session::{RunOptions, Session, Status};
use crate::data::storage;
use crate::library::graphics::device::{Fallback, Graphics};
use compare::{Comparison, Verdict};
use figures::Line;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use transcript::Source;

/// A command that has been run, and the lines that the notes print under it.
struct Exchange<'a> {
    line: usize,
    code: String,
    output: String,
    /// Its messages, warnings and errors.
    asides: String,
    failed: bool,
    comparison: Comparison,
    printed: Vec<Source<'a>>,
}

#[derive(Default)]
struct Findings {
    report: String,
    outputs: usize,
    mismatches: usize,
    failures: usize,
    /// What `--update` puts in place of a line of the file: no line, one or several.
    edits: BTreeMap<usize, Vec<String>>,
}

/// The mark that knitr puts before output, and the rest.
fn commented(text: &str) -> Option<&str> {
    text.strip_prefix("#>").or_else(|| text.strip_prefix("##"))
}

impl<'a> Exchange<'a> {
    fn run(session: &mut Session, recorder: &Recorder, name: &str, line: usize, code: String) -> Exchange<'a> {
        let failed = session.run_text(name, line + 1, &code, RunOptions::default()) == Status::Failed;
        session.interp.state::<Graphics>().take_figures(false);
        let (mut output, mut asides, mut all) = (String::new(), String::new(), String::new());
        for written in recorder.take() {
            let (stream, text) = match written {
                Written::Output(text) => (&mut output, text),
                Written::Aside(text) => (&mut asides, text),
            };
            stream.push_str(&text);
            all.push_str(&text);
        }
        Exchange { line, comparison: Comparison::new(&code, &all), code, output, asides, failed, printed: Vec::new() }
    }

    /// Takes a line as its output, unless that is a comment, or in plain text is prose.
    fn offer(&mut self, source: Source<'a>, adjacent: bool) {
        let text = commented(source.text).unwrap_or(source.text);
        let line = Line::of(text);
        let familiar = self.comparison.resembles(&line) || line.index.is_some();
        let figures = line.numbers.len() * 3 >= text.split_whitespace().count()
            || text.contains(" = ") && !line.numbers.is_empty();
        let is_output = match source.block {
            _ if line.is_blank() || matches!(text.trim(), "..." | "…" | "[...]") => false,
            _ if source.text.trim_start().starts_with('#') => {
                text != source.text && (familiar || figures || source.text.starts_with("#>"))
            }
            Some(_) => true,
            None => familiar || adjacent && (self.failed || figures && !self.comparison.is_empty()),
        };
        self.printed.extend(is_output.then_some(Source { text, ..source }));
    }

    fn judge(mut self, name: &str, findings: &mut Findings) {
        // Errors and warnings are worded differently from one version of R to the next, so only their presence counts.
        let begins = |word: &str| self.printed.iter().position(|source| source.text.trim_start().starts_with(word));
        let (error, warning) =
            (begins("Error").filter(|_| self.failed), begins("Warning").filter(|_| self.asides.contains("Warning")));
        findings.outputs += usize::from(!self.printed.is_empty());
        if self.failed && error.is_none() {
            findings.failures += 1;
            findings.report += &format!("{name}:{}: the command failed\n  > {}\n", self.line + 1, self.code);
            return findings.report.extend(self.asides.lines().map(|line| format!("  {line}\n")));
        }
        self.printed.truncate(error.into_iter().chain(warning).min().unwrap_or(usize::MAX));
        let lines: Vec<Line> = self.printed.iter().map(|source| Line::of(source.text)).collect();
        let mut unplaced = false;
        for (at, (source, line)) in self.printed.iter().zip(&lines).enumerate() {
            let continued = lines.get(at + 1).is_some_and(|next| next.index > Some(1));
            let Verdict::Differs { computed, numbers } = self.comparison.judge(line, continued) else { continue };
            let values: Vec<String> =
                numbers.iter().map(|[printed, computed]| format!("printed {printed}, computed {computed}")).collect();
            findings.mismatches += 1;
            findings.report += &format!(
                "{name}:{}: {}\n  > {}\n  printed:  {}\n  computed: {}\n",
                source.number + 1,
                if values.is_empty() { "this line differs".to_owned() } else { values.join("; ") },
                self.code.replace('\n', "\n  + "),
                source.text.trim(),
                computed.as_deref().map_or("(no such line)", str::trim)
            );
            unplaced |= numbers.is_empty();
            findings.edits.insert(source.number, computed.into_iter().collect());
        }
        if unplaced {
            let whole = |at| {
                if at == 0 { self.output.trim_matches('\n').lines().map(String::from).collect() } else { Vec::new() }
            };
            findings.edits.extend(self.printed.iter().enumerate().map(|(at, source)| (source.number, whole(at))));
        }
        let flipped = self.comparison.flipped();
        if !flipped.is_empty() {
            findings.report += &format!(
                "{name}:{}: opposite sign of {}, which is arbitrary and passes\n",
                self.line + 1,
                flipped.join(", ")
            );
        }
    }
}

fn examine(name: &str, sources: &[Source]) -> Findings {
    let recorder = Recorder::default();
    let mut session = Session::new(Box::new(recorder.clone()));
    session.interp.state::<Graphics>().fallback = Fallback::Screen([7.0; 2]);
    let (mut findings, mut last, mut at) = (Findings::default(), None::<Exchange>, 0);
    while let Some(&source) = sources.get(at) {
        let rest = &sources[at..];
        let previous = at.checked_sub(1).map(|before| sources[before]).filter(|before| before.block == source.block);
        let adjacent = previous.is_some_and(|before| !before.text.trim().is_empty());
        let in_block = || sources.iter().filter(|other| other.block == source.block);
        let among_prompts = if source.block.is_some() {
            in_block().any(|other| other.text.trim_start().starts_with("> "))
        } else {
            false
        };
        let is_output = last.as_ref().is_some_and(|last| !last.printed.is_empty() || adjacent)
            && last.as_ref().is_some_and(|last| last.comparison.resembles(&Line::of(source.text)));
        let follows_call = previous.is_some_and(|before| before.text.trim() == "Call:");
        let r = &mut session.interp;
        let is_variable =
            |name| r.find(name, &r.global.clone()).is_ok_and(|found| found.is_some_and(|value| !value.is_function()));
        let bare =
            || (!among_prompts && !is_output && !follows_call).then(|| transcript::bare(rest, is_variable)).flatten();
        match transcript::prompted(rest).or_else(bare) {
            Some(command) => {
                last.take().into_iter().for_each(|last| last.judge(name, &mut findings));
                last = Some(Exchange::run(&mut session, &recorder, name, source.number, command.code));
                at += command.length;
            }
            None => {
                last.iter_mut().for_each(|last| last.offer(source, adjacent));
                at += 1;
            }
        }
    }
    last.into_iter().for_each(|last| last.judge(name, &mut findings));
    session.finish(Status::Succeeded);
    findings
}

/// Rewrites the edited lines, and keeps every other byte.
fn update(file: &Path, sources: &[Source], edits: &BTreeMap<usize, Vec<String>>) -> Result<(), String> {
    let name = file.display();
    let original =
        std::fs::read_to_string(file).map_err(|_| format!("'{name}' is not UTF-8, so it was not updated"))?;
    if original.replace("\r\n", "").contains('\r') {
        return Err(format!("'{name}' has old Mac line ends, so it was not updated"));
    }
    let rewritten = |(number, line): (usize, &str)| {
        let Some(lines) = edits.get(&number) else { return line.to_owned() };
        let content = line.trim_end_matches(['\r', '\n']);
        let own = sources.iter().find(|source| source.number == number).map_or(content, |source| source.text);
        let margin = content
            .strip_suffix(commented(own).map_or(own, |rest| rest.strip_prefix(' ').unwrap_or(rest)))
            .unwrap_or_default();
        let ending = if line.ends_with("\r\n") { "\r\n" } else { "\n" };
        lines.iter().map(|text| format!("{margin}{text}{ending}")).collect()
    };
    let text: String = original.split_inclusive('\n').enumerate().map(rewritten).collect();
    storage::replace_path(file, text.as_bytes()).map_err(|cause| format!("cannot write '{name}': {cause}"))
}

fn count(number: usize, singular: &str, plural: &str) -> String {
    format!("{number} {}", if number == 1 { singular } else { plural })
}

/// Whether the file is right, or has been put right.
fn check_file(file: &Path, updating: bool) -> Result<bool, String> {
    let (text, name) = (read_text(file)?, file.display().to_string());
    let markdown = text.lines().any(|line| line.trim_start().starts_with("```") || line.starts_with("~~~"));
    let indented =
        file.extension().is_some_and(|extension| extension == "md") && !transcript::sources(&text, true).is_empty();
    let sources = transcript::sources(&text, markdown || indented);
    let Findings { report, outputs, mismatches, failures, edits } = in_folder_of(file, || examine(&name, &sources))?;
    print!("{report}");
    if outputs == 0 && failures == 0 {
        return Err(format!("nothing to check in '{name}': no command is followed by its output"));
    }
    let failed = if failures > 0 {
        format!(", {}", count(failures, "command failed", "commands failed"))
    } else {
        String::new()
    };
    println!(
        "{name}: {} checked, {}{failed}",
        count(outputs, "output", "outputs"),
        count(mismatches, "mismatch", "mismatches")
    );
    if updating && mismatches > 0 {
        if failures > 0 {
            return Err(format!("'{name}' was not updated, because a command failed"));
        }
        update(file, &sources, &edits)?;
        println!("{name}: updated");
    }
    Ok(failures == 0 && (updating || mismatches == 0))
}

pub fn run(files: &[PathBuf], updating: bool) -> u8 {
    let passes = |file: &&PathBuf| {
        check_file(file, updating).inspect_err(|message| eprintln!("Error: {message}")).unwrap_or(false)
    };
    u8::from(files.iter().filter(passes).count() < files.len())
}
