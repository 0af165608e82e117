//! Joining values into strings.

use crate::interrupt::checkpoint;
use crate::library::prelude::*;

/// R's `as.character`, through a method if the value has one.
pub fn as_texts(r: &mut Interp, x: &Value) -> Res<Vec<Text>> {
    if x.is_object() && !x.is_factor() {
        return Ok(r.call("as.character", args![x])?.labels()?.into_owned());
    }
    Ok(x.labels()?.into_owned())
}

/// Lines of at most `width` columns, as `strwrap` breaks one paragraph; `indent` and `exdent` are the margins.
pub fn wrap(paragraph: &str, width: usize, indent: usize, exdent: usize) -> Vec<String> {
    let mut lines = Vec::new();
    let mut line = " ".repeat(indent);
    let mut gap = "";
    let mut pieces = paragraph.split([' ', '\t', '\n']).peekable();
    while let Some(word) = pieces.next() {
        if word.is_empty() {
            continue;
        }
        if !gap.is_empty() && crate::print::width(&line) + gap.len() + crate::print::width(word) >= width {
            lines.push(std::mem::replace(&mut line, " ".repeat(exdent)));
            gap = "";
        }
        line.extend([gap, word]);
        // Two spaces after a sentence survive.
        let ends_sentence = word.trim_end_matches([')', '"', '\'']).ends_with(['.', '?', '!']);
        gap = if ends_sentence && pieces.peek() == Some(&"") { "  " } else { " " };
    }
    lines.push(if gap.is_empty() { String::new() } else { line });
    lines
}

builtins!(
    /// Joins values into strings, element by element; `collapse` then joins those into one.
    ///
    /// > paste("n", 1:3, sep = "="); paste0("x", 1:3, collapse = "+")
    #[r("paste(..., sep = \" \", collapse = NULL, recycle0 = FALSE)")]
    pub fn paste(r: &mut Interp, dots: Dots, sep: Text, collapse: Option<Text>, recycle0: bool) -> Res {
        let columns = dots.values.iter().map(|x| as_texts(r, x)).collect::<Res<Vec<_>>>()?;
        let empty = recycle0 && columns.iter().any(Vec::is_empty);
        let count = if empty { 0 } else { columns.iter().map(Vec::len).max().unwrap_or(0) };
        let mut line = String::new();
        let mut joined = |at: usize| {
            checkpoint();
            line.clear();
            for (position, column) in columns.iter().enumerate() {
                line += if position > 0 { &sep } else { "" };
                line += column.get(at % column.len().max(1)).map_or("", |text| text);
            }
            Text::from(&line)
        };
        let lines: Vec<Text> = (0..count).map(&mut joined).collect();
        Ok(collapse.map_or_else(|| Value::from(&lines[..]), |collapse| lines.join(&collapse).into()))
    }

    /// `paste` with nothing between the pieces.
    ///
    /// > paste0("group", 1:2)
    #[r("paste0(..., collapse = NULL, recycle0 = FALSE)")]
    fn paste0(r: &mut Interp, dots: Dots, collapse: Option<Text>, recycle0: bool) -> Res {
        paste(r, dots, Text::empty(), collapse, recycle0)
    }

    /// The elements as one string, with commas between them.
    ///
    /// > toString(1:4)
    #[r("toString(x, width = NULL, collapse = \", \", ...)", generic)]
    fn to_string(r: &mut Interp, x: Value, width: Option<usize>, collapse: Text) -> Res<String> {
        let text = as_texts(r, &x)?.join(&collapse);
        Ok(match width.map(|width| width.max(6)).filter(|&width| text.chars().count() > width) {
            Some(width) => text.chars().take(width - 4).chain("....".chars()).collect(),
            None => text,
        })
    }

    /// Breaks text into lines shorter than `width`.
    ///
    /// > strwrap("The mean of the differences is not zero.", 20)
    #[r(
        "strwrap(x, width = 0.9 * getOption(\"width\"), indent = 0, exdent = 0, prefix = \"\", simplify = TRUE, initial = prefix)"
    )]
    fn strwrap(
        _: &mut Interp,
        x: Vec<Text>,
        width: Option<f64>,
        indent: usize,
        exdent: usize,
        prefix: Text,
        simplify: bool,
        mut initial: Option<Text>,
    ) -> Res {
        let width = width.unwrap_or(0.9 * style().width as f64).ceil() as usize;
        check_length(indent.max(exdent) as f64)?;
        let mut wrapped = |text: &Text| -> Value {
            let margin = crate::print::width(&prefix);
            let lead = initial.as_deref().map_or(margin, crate::print::width);
            let paragraphs = text.split("\n\n").map(|paragraph| wrap(paragraph, width, indent + lead, exdent + margin));
            let lines = paragraphs.collect::<Vec<_>>().join(&String::new());
            let marked = |line: &String| {
                let mark = initial.take().unwrap_or_else(|| prefix.clone());
                format!("{mark}{}", line.get(crate::print::width(&mark)..).unwrap_or(line))
            };
            lines.iter().map(marked).collect()
        };
        let parts: Vec<Value> = x.iter().map(&mut wrapped).collect();
        if simplify { crate::value::combine::concatenate(&parts)?.coerced(Kind::Text) } else { Ok(parts.into()) }
    }
);
