//! `gosset report`: a document, run, as one self-contained HTML file.

mod html;

use super::document::{Chunk, Document, Options, Part, is_markdown};
use super::{in_folder_of, read_text};
use crate::console::diagnostic::describe_syntax_error;
use crate::console::recorder::{Recorder, Written};
use crate::console::session::{Session, Status};
use crate::data::storage;
use crate::eval::Interp;
use crate::library::graphics::device::{Fallback, Graphics, close_all};
use crate::library::printing::show;
use crate::plot::Figure;
use crate::syntax::{Parser, Statement};
use crate::value::{Res, Value, View, style};
use html::Piece;
use std::path::Path;

struct Knitter {
    name: String,
    session: Session,
    recorder: Recorder,
    pieces: Vec<Piece>,
}

/// A value as it stands in a sentence.
fn inline_text(r: &mut Interp, value: &Value) -> Res<String> {
    let words = match value.view() {
        View::Double(numbers) if !value.is_object() => {
            numbers.iter().map(|&x| crate::print::format_number(x, style().digits)).collect()
        }
        _ => r.call("as.character", crate::args![value])?,
    };
    Ok(if r.visible { words.text_elements().join(", ") } else { String::new() })
}

/// Runs a command, and gives its value instead of printing it if that is a table from `kable`.
fn evaluate(r: &mut Interp, statement: &Statement, options: &Options) -> Res<Option<Value>> {
    let run = |r: &mut Interp| {
        let value = r.eval_at(&statement.expr, statement.span, &r.global.clone())?;
        match r.visible {
            true if value.inherits("knitr_kable") => Ok(Some(value)),
            true => show(r, &value).map(|()| None),
            false => Ok(None),
        }
    };
    let muffled = |class: &'static str| if options.flag(class, true) { "" } else { class };
    r.muffling(muffled("warning"), |r| r.muffling(muffled("message"), run)).map_err(|error| error.at(statement.span))
}

impl Knitter {
    /// The error that a failed command left, for the terminal.
    fn failure(&self) -> String {
        let asides = self
            .recorder
            .take()
            .into_iter()
            .filter_map(|written| if let Written::Aside(text) = written { Some(text) } else { None });
        format!("no report was written, because of this error\n{}", asides.collect::<String>().trim_end())
    }

    /// Prose with the value of each `` `r code` `` in its place, as `escape` protects it.
    fn with_inline_values(&mut self, text: &str, line: usize, escape: fn(&str) -> String) -> Result<String, String> {
        let (mut out, mut done) = (String::new(), 0);
        let pattern = regex::Regex::new(r"(?ms)^ *```.*?^ *```|``.*?``|`(?:r|\{r\})[ \n]([^`]+)`|`[^`\n]*`")
            .map_err(|error| error.to_string())?;
        for (whole, code) in pattern.captures_iter(text).filter_map(|found| found.get(0).zip(found.get(1))) {
            let (line, mut words) = (line + text[..code.start()].matches('\n').count(), String::new());
            let offset = self.session.interp.sources.add(&self.name, code.as_str().into(), line);
            for statement in Parser::new(code.as_str(), Some(offset)) {
                let statement = statement
                    .map_err(|error| format!("{}:{line}: {} in `r {}`", self.name, error.message, code.as_str()))?;
                let status = self.session.guarded(|r| {
                    let value = r.eval_at(&statement.expr, statement.span, &r.global.clone())?;
                    words = if r.visible { inline_text(r, &value)? } else { String::new() };
                    Ok(())
                });
                if status != Status::Succeeded {
                    return Err(self.failure());
                }
            }
            self.recorder.take();
            out.extend([&text[done..whole.start()], &escape(&words)]);
            done = whole.end();
        }
        Ok(out + &text[done..])
    }

    /// What the last command wrote. gosset's own notes are for the author, and go to the terminal.
    fn results(&self, options: &Options) -> Vec<Piece> {
        let setting = |name: &str| options.get(name).text().map(str::to_owned);
        let mode = setting("results").or(setting("output")).unwrap_or_default();
        let hidden = mode == "hide" || !options.flag("results", true) || !options.flag("output", true);
        let piece = |written| match written {
            Written::Output(_) if hidden => None,
            Written::Output(text) if mode == "asis" => Some(Piece::Markdown(text)),
            Written::Output(text) => Some(Piece::Output(text)),
            Written::Aside(text) if text.starts_with("Note: ") => {
                eprint!("{text}");
                None
            }
            Written::Aside(text) => Some(Piece::Aside(text)),
        };
        self.recorder.take().into_iter().filter_map(piece).collect()
    }

    fn run_chunk(&mut self, chunk: &Chunk, options: &Options) -> Result<Vec<Piece>, String> {
        let (code, forgiving) = (&chunk.code, options.flag("error", false));
        let size = |name: &str, usual: f64| {
            options.get(name).number().filter(|inches| (0.5..=50.0).contains(inches)).unwrap_or(usual)
        };
        let width = size("fig.width", 7.0);
        let height =
            options.get("fig.asp").number().map_or(size("fig.height", 5.0), |ratio| width * ratio.clamp(0.1, 5.0));
        self.session.interp.state::<Graphics>().fallback = Fallback::Screen([width, height]);
        let caption = options.get("fig.cap").text().map(str::to_owned);
        let shown = options.get("fig.show").text() != Some("hide") && options.flag("output", true);
        let picture = |figure: Figure| shown.then(|| Piece::Figure { figure, caption: caption.clone() });
        let offset = self.session.interp.sources.add(&self.name, code.as_str().into(), chunk.line);
        let (mut pieces, mut echoed) = (Vec::new(), 0);
        for statement in Parser::new(code, Some(offset)) {
            let mut table = None;
            let (end, status) = match statement {
                Ok(statement) => (
                    statement.bytes.end,
                    self.session.guarded(|r| evaluate(r, &statement, options).map(|value| table = value)),
                ),
                Err(error) => {
                    let r = &mut self.session.interp;
                    r.output.error(&describe_syntax_error(&error, code, &r.sources));
                    (code.len(), Status::Failed)
                }
            };
            if status == Status::Failed && !forgiving || status == Status::Interrupted {
                return Err(self.failure());
            }
            // A page is finished by the command that begins the next, so it goes before that command.
            pieces.extend(self.session.interp.state::<Graphics>().take_figures(false).into_iter().filter_map(picture));
            let line_end = code[end..].find('\n').map_or(code.len(), |at| end + at + 1).max(echoed);
            pieces.push(Piece::Code(code[std::mem::replace(&mut echoed, line_end)..line_end].to_owned()));
            pieces.extend(self.results(options));
            let table = table.filter(|_| options.get("results").text() != Some("hide"));
            pieces.extend(
                table.map(|table| Piece::Table(table.text_elements().iter().map(|line| line.to_string()).collect())),
            );
        }
        pieces.push(Piece::Code(code[echoed..].to_owned()));
        if self.session.guarded(|r| r.state::<Graphics>().close_screens()) != Status::Succeeded {
            return Err(self.failure());
        }
        pieces.extend(self.session.interp.state::<Graphics>().take_figures(false).into_iter().filter_map(picture));
        Ok(pieces)
    }

    fn add_chunk(&mut self, chunk: &Chunk) -> Result<(), String> {
        let mut options = None;
        self.session.guarded(|r| chunk.options(r).map(|own| options = Some(own)));
        let options = options.ok_or_else(|| self.failure())?;
        let mut pieces = if options.flag("eval", true) {
            self.run_chunk(chunk, &options)?
        } else {
            vec![Piece::Code(chunk.code.clone())]
        };
        pieces.retain(|piece| {
            options.flag("include", true) && (options.flag("echo", true) || !matches!(piece, Piece::Code(_)))
        });
        if options.get("results").text() == Some("hold") {
            pieces.sort_by_key(|piece| !matches!(piece, Piece::Code(_)));
        }
        self.pieces.extend(pieces.into_iter().chain([Piece::Markdown("\n\n".to_owned())]));
        Ok(())
    }

    fn page(mut self, document: &Document, fallback_title: &str) -> Result<String, String> {
        document.prepare(&mut self.session.interp);
        for part in &document.parts {
            match part {
                Part::Code(chunk) => self.add_chunk(chunk)?,
                Part::Prose { text, line } => {
                    let text = self.with_inline_values(text, *line, html::escape_markdown)?;
                    self.pieces.push(Piece::Markdown(text));
                }
            }
        }
        let mut field =
            |name: &str| document.field(name).map(|text| self.with_inline_values(&text, 1, str::to_owned)).transpose();
        let (title, byline) = (field("title")?, [field("subtitle")?, field("author")?, field("date")?]);
        if self.session.guarded(close_all) != Status::Succeeded {
            return Err(self.failure());
        }
        let page = html::page(
            title.as_deref(),
            fallback_title,
            &byline.into_iter().flatten().collect::<Vec<_>>(),
            self.pieces,
        );
        self.session.finish(Status::Succeeded);
        Ok(page)
    }
}

pub fn run(file: &Path, output: Option<&Path>) -> Result<u8, String> {
    let (text, name) = (read_text(file)?, file.display().to_string());
    let output = output.map_or_else(|| file.with_extension("html"), Path::to_owned);
    if output.canonicalize().ok() == file.canonicalize().ok() {
        return Err(format!("the report would overwrite '{name}'; give another path with -o"));
    }
    let markdown = is_markdown(file) || file.extension().is_some_and(|extension| extension == "md");
    let document = if markdown { Document::of_markdown(&text)? } else { Document::of_script(&text) };
    let recorder = Recorder::default();
    let knitter = Knitter { name, session: Session::new(Box::new(recorder.clone())), recorder, pieces: Vec::new() };
    let page =
        in_folder_of(file, || knitter.page(&document, &file.file_stem().unwrap_or_default().to_string_lossy()))??;
    storage::replace_path(&output, page.as_bytes())
        .map_err(|cause| format!("cannot write '{}': {cause}", output.display()))?;
    eprintln!("Wrote {}", output.display());
    Ok(0)
}
