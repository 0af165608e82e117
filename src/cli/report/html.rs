//! The pieces of a report as HTML.

use crate::console::highlight::{Role, roles};
use crate::plot::Figure;
use crate::plot::raster::{Format, Image};
use crate::plot::svg::escape;
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use pulldown_cmark::{Event, Options, Parser, Tag};
use pulldown_latex::config::DisplayMode;

/// Pixels in a point, which is enough for a sharp screen.
const FIGURE_SCALE: f64 = 2.5;

/// Marks the place of a piece in the Markdown, so that the prose is parsed as one text.
const PLACEHOLDER: &str = "<!--gosset-piece ";

pub enum Piece {
    Markdown(String),
    Code(String),
    Output(String),
    /// A message, warning or error.
    Aside(String),
    /// The lines of a table from `kable`.
    Table(Vec<String>),
    Figure {
        figure: Figure,
        caption: Option<String>,
    },
}

/// Text that Markdown will show as it is.
pub fn escape_markdown(text: &str) -> String {
    text.chars()
        .flat_map(|letter| "\\`*_[]<>&$|#".contains(letter).then_some('\\').into_iter().chain([letter]))
        .collect()
}

fn highlighted(code: &str) -> String {
    let piece = |(role, range): (Role, std::ops::Range<usize>)| {
        let class = match role {
            Role::Plain | Role::Mistake => return escape(&code[range]),
            Role::Comment => "comment",
            Role::Text => "text",
            Role::Constant => "constant",
            Role::Keyword => "keyword",
            Role::Function => "function",
        };
        format!("<span class=\"{class}\">{}</span>", escape(&code[range]))
    };
    roles(code).into_iter().map(piece).collect()
}

fn table(lines: &[String]) -> String {
    let caption = lines
        .first()
        .and_then(|line| line.strip_prefix("Table: "))
        .map(|text| format!("<caption>{}</caption>", escape(text)));
    let rows: Vec<Vec<&str>> =
        lines.iter().filter_map(|line| Some(line.strip_prefix('|')?.split_terminator('|').collect())).collect();
    let [heading, rules, body @ ..] = &rows[..] else { return String::new() };
    let row = |tag: &str, cells: &[&str]| {
        let cell = |(cell, rule): (&&str, &&str)| {
            let side = if !rule.ends_with(':') {
                "left"
            } else if rule.starts_with(':') {
                "center"
            } else {
                "right"
            };
            format!("<{tag} style=\"text-align:{side}\">{}</{tag}>", escape(&cell.trim().replace("&#124;", "|")))
        };
        format!("<tr>{}</tr>\n", cells.iter().zip(rules).map(cell).collect::<String>())
    };
    let body: String = body.iter().map(|cells| row("td", cells)).collect();
    format!(
        "<table>{}\n<thead>{}</thead>\n<tbody>\n{body}</tbody></table>\n",
        caption.unwrap_or_default(),
        row("th", heading)
    )
}

fn picture(figure: &Figure, caption: Option<&str>) -> String {
    let png = Image::of(figure, FIGURE_SCALE).and_then(|image| image.encode(Format::Png)).unwrap_or_default();
    let [width, height] = [figure.width, figure.height].map(|points| (points * 96.0 / 72.0).round());
    format!(
        "<figure><img width=\"{width}\" height=\"{height}\" alt=\"{}\" src=\"data:image/png;base64,{}\">{}</figure>\n",
        escape(caption.unwrap_or("A plot")),
        BASE64_STANDARD.encode(png),
        caption.map(|text| format!("<figcaption>{}</figcaption>", escape(text))).unwrap_or_default()
    )
}

impl Piece {
    fn html(&self) -> String {
        let block =
            |class: &str, text: &str, mark_up: fn(&str) -> String| match text.trim_start_matches('\n').trim_end() {
                "" => String::new(),
                text => format!("<pre class=\"{class}\"><code>{}</code></pre>\n", mark_up(text)),
            };
        match self {
            Piece::Markdown(_) => String::new(),
            Piece::Code(code) => block("code", code, highlighted),
            Piece::Output(text) => block("output", text, escape),
            Piece::Aside(text) => block("aside", text, escape),
            Piece::Table(lines) => table(lines),
            Piece::Figure { figure, caption } => picture(figure, caption.as_deref()),
        }
    }
}

/// MathML, which browsers set without scripts or fonts from elsewhere. TeX that cannot be read is shown as written.
fn mathematics(tex: &str, display_mode: DisplayMode) -> String {
    let (storage, mut out) = (pulldown_latex::Storage::new(), String::new());
    let events: Result<Vec<_>, _> = pulldown_latex::Parser::new(tex, &storage).collect();
    let config = pulldown_latex::RenderConfig { display_mode, ..Default::default() };
    match events
        .map(|events| pulldown_latex::push_mathml(&mut out, events.into_iter().map(Ok::<_, std::fmt::Error>), config))
    {
        Ok(Ok(())) => out,
        _ => format!("<code>{}</code>", escape(tex)),
    }
}

/// A local image as a `data:` address.
fn embedded(path: &str) -> Option<String> {
    let kind = match path.rsplit_once('.')?.1.to_lowercase().as_str() {
        "svg" => "svg+xml".to_owned(),
        "jpg" => "jpeg".to_owned(),
        kind @ ("png" | "jpeg" | "gif" | "webp") => kind.to_owned(),
        _ => return None,
    };
    Some(format!("data:image/{kind};base64,{}", BASE64_STANDARD.encode(std::fs::read(path).ok()?)))
}

/// Pandoc's `\(...\)` and `\[...\]` as dollars, and without its `:::` fences and page breaks.
fn common_markdown(text: &str) -> String {
    let Ok(pattern) = regex::Regex::new(
        r"(?ms)^ *```.*?^ *```|`[^`\n]*`|\$\$.*?\$\$|\\\( *(.+?) *\\\)|^\\\[(.+?)\\\]|^(?::::[^\n]*|\\newpage)$",
    ) else {
        return text.to_owned();
    };
    let replace = |found: &regex::Captures| match (found.get(1), found.get(2)) {
        (Some(inline), _) => format!("${}$", inline.as_str()),
        (_, Some(display)) => format!("$${}$$", display.as_str()),
        _ if found[0].starts_with([':', '\\']) => String::new(),
        _ => found[0].to_owned(),
    };
    pattern.replace_all(text, replace).into_owned()
}

fn body(pieces: Vec<Piece>) -> String {
    let mut merged: Vec<Piece> = Vec::new();
    for piece in pieces.into_iter().filter(|piece| !matches!(piece, Piece::Code(code) if code.is_empty())) {
        match (merged.last_mut(), piece) {
            (Some(Piece::Code(text)), Piece::Code(more)) | (Some(Piece::Output(text)), Piece::Output(more)) => {
                *text += &more
            }
            (_, piece) => merged.push(piece),
        }
    }
    let source = |(at, piece): (usize, &Piece)| match piece {
        Piece::Markdown(text) => common_markdown(text),
        _ => format!("\n\n{PLACEHOLDER}{at}-->\n\n"),
    };
    let markdown: String = merged.iter().enumerate().map(source).collect();
    let placed =
        |html: &str| merged.get(html.trim().strip_prefix(PLACEHOLDER)?.strip_suffix("-->")?.parse::<usize>().ok()?);
    let extensions = Options::ENABLE_TABLES
        | Options::ENABLE_FOOTNOTES
        | Options::ENABLE_STRIKETHROUGH
        | Options::ENABLE_MATH
        | Options::ENABLE_HEADING_ATTRIBUTES;
    let events = Parser::new_ext(&markdown, extensions).map(|event| match event {
        Event::Html(html) => Event::Html(placed(&html).map_or(html.clone(), |piece| piece.html().into())),
        Event::InlineMath(tex) => Event::InlineHtml(mathematics(&tex, DisplayMode::Inline).into()),
        Event::DisplayMath(tex) => Event::InlineHtml(mathematics(&tex, DisplayMode::Block).into()),
        Event::Start(Tag::Image { link_type, dest_url, title, id }) => {
            let dest_url = embedded(&dest_url).map_or_else(
                || {
                    eprintln!("Note: the image {dest_url} is not a file here, so the report only links to it");
                    dest_url.clone()
                },
                Into::into,
            );
            Event::Start(Tag::Image { link_type, dest_url, title, id })
        }
        other => other,
    });
    let mut out = String::new();
    pulldown_cmark::html::push_html(&mut out, events);
    out
}

pub fn page(title: Option<&str>, fallback_title: &str, byline: &[String], pieces: Vec<Piece>) -> String {
    let heading = title.map(|title| format!("<h1>{}</h1>", escape(title))).unwrap_or_default();
    let byline: String = byline.iter().map(|line| format!("<p>{}</p>", escape(line))).collect();
    format!(
        "<!DOCTYPE html>\n<html>\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width\">\n\
         <title>{}</title>\n<style>\n{}</style>\n</head>\n<body>\n<header>{heading}{byline}</header>\n{}</body>\n</html>\n",
        escape(title.unwrap_or(fallback_title)),
        include_str!("style.css"),
        body(pieces)
    )
}
