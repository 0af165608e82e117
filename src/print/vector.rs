//! Vectors laid out in lines.

use super::Options;
use super::cells::{Justify, cells, label, pad, pad_left, widest};
use crate::value::{Text, Value};

pub fn omitted(count: usize, what: &str) -> String {
    format!(" [ reached 'max' / getOption(\"max.print\") -- omitted {count} {what} ]\n")
}

/// An atomic vector, with its names above it if it has any.
pub fn vector_text(x: &Value, options: &Options) -> String {
    if x.is_empty() {
        return format!("{}{}(0)\n", if x.attr("names").is_some() { "named " } else { "" }, x.basic_class());
    }
    let shown = if x.len() > options.max + 1 { options.max } else { x.len() };
    let cells = cells(&x.slice(0..shown), options);
    let text = match x.names() {
        Some(names) => named_lines(&names[..shown], &cells, options),
        None => {
            numbered_lines(&cells, if x.is_text() && !options.right { Justify::Left } else { Justify::Right }, options)
        }
    };
    if shown < x.len() { text + &omitted(x.len() - shown, "entries") } else { text }
}

fn numbered_lines(cells: &[String], justify: Justify, options: &Options) -> String {
    let columns = widest(cells);
    let margin = cells.len().to_string().len() + 2;
    let per_line = (options.width.saturating_sub(margin) / (columns + options.gap).max(1)).max(1);
    let mut out = String::new();
    for (line, cells) in cells.chunks(per_line).enumerate() {
        out += &pad_left(&format!("[{}]", line * per_line + 1), margin);
        for cell in cells {
            out += &" ".repeat(options.gap);
            out += &pad(cell, columns, justify);
        }
        out.push('\n');
    }
    out
}

/// Cells under their names, all in columns of one width.
pub fn named_lines(names: &[Text], cells: &[String], options: &Options) -> String {
    let names: Vec<String> = names.iter().map(label).collect();
    let columns = widest(cells).max(widest(&names));
    let per_line = (options.width / (columns + options.gap).max(1)).max(1);
    let mut out = String::new();
    for line in names.chunks(per_line).zip(cells.chunks(per_line)).flat_map(<[&[String]; 2]>::from) {
        for cell in line {
            out += &pad_left(cell, columns);
            out += &" ".repeat(options.gap);
        }
        out.push('\n');
    }
    out
}
