//! What documents use of the package knitr: chunk options and `kable`.

use crate::library::prelude::*;
use crate::print::Justify;
use crate::print::cells::{pad, widest};
use rustc_hash::FxHashMap;

/// What `opts_chunk$set` has set.
#[derive(Default)]
pub struct ChunkDefaults(pub FxHashMap<Text, Value>);

/// The variable `opts_chunk`.
pub fn option_store() -> Value {
    list!["set" => Value::Builtin(sym!("set.chunk.options")), "get" => Value::Builtin(sym!("get.chunk.option"))]
}

struct Column {
    heading: String,
    cells: Vec<String>,
    justify: Justify,
}

impl Column {
    /// The heading, the rule and the cells, all of one width.
    fn lines(&self) -> Vec<String> {
        let escaped: Vec<String> = [&self.heading]
            .into_iter()
            .chain(&self.cells)
            .map(|cell| cell.replace('|', "&#124;").replace('\n', " "))
            .collect();
        let width = widest(&escaped) + if self.justify == Justify::Centre { 2 } else { 1 };
        let rule = match self.justify {
            Justify::Right => format!("{}:", "-".repeat(width - 1)),
            Justify::Centre => format!(":{}:", "-".repeat(width - 2)),
            _ => format!(":{}", "-".repeat(width - 1)),
        };
        let mut lines: Vec<String> = escaped.iter().map(|cell| pad(cell, width, self.justify)).collect();
        lines.insert(1, rule);
        lines
    }
}

builtins!(
    /// Sets the options of all later chunks of a document. Documents call it as `knitr::opts_chunk$set`.
    ///
    /// > knitr::opts_chunk$set(echo = FALSE); knitr::opts_chunk$get("echo")
    /// [1] FALSE
    #[r("set.chunk.options(...)")]
    fn set_options(r: &mut Interp, dots: Dots) -> () {
        let dots = if dots.names.is_none() { Dots::from_list(&dots.values.first().into()) } else { dots };
        r.state::<ChunkDefaults>().0.extend(dots.names.into_iter().flatten().zip(dots.values));
    }

    /// A chunk option that has been set. Documents call it as `knitr::opts_chunk$get`.
    ///
    /// > knitr::opts_chunk$get("fig.cap")
    /// NULL
    #[r("get.chunk.option(name)")]
    fn get_option(r: &mut Interp, name: Text) -> Option<Value> {
        r.state::<ChunkDefaults>().0.get(&name).cloned()
    }

    /// A table in Markdown, which a report shows as a table.
    ///
    /// - `align`: `"l"`, `"c"` or `"r"` for each column. Numbers are on the right by default.
    ///
    /// > writeLines(kable(head(women, 2)))
    /// | height| weight|
    /// |------:|------:|
    /// |     58|    115|
    /// |     59|    117|
    #[r(
        "kable(x, format, digits = 7, row.names = NA, col.names = NA, align = NULL, caption = NULL, ...)",
        ignores = "format"
    )]
    fn kable(
        r: &mut Interp,
        x: Value,
        digits: Vec<f64>,
        row_names: Value,
        col_names: Value,
        align: Vec<Text>,
        caption: Option<Text>,
    ) -> Res {
        let x = if x.is_matrix() { r.call("as.data.frame.matrix", args![x])? } else { x };
        let frame = Frame::from_value(r, x, sym!("x"))?;
        let sides: Vec<char> = align.concat().chars().collect();
        let mut columns = Vec::new();
        for (at, (name, column)) in frame.entries().enumerate() {
            let numeric = column.is_numeric() && !column.is_object();
            let shown = if numeric {
                r.call("round", args![column, digits.iter().cycle().nth(at).copied()])?
            } else {
                column.clone()
            };
            let cells = r.call("format", args![shown])?.labels()?.iter().map(|cell| cell.trim().to_owned()).collect();
            let justify = match sides.iter().cycle().nth(at).copied().unwrap_or(if numeric { 'r' } else { 'l' }) {
                'r' => Justify::Right,
                'c' => Justify::Centre,
                _ => Justify::Left,
            };
            columns.push(Column { heading: name.to_string(), cells, justify });
        }
        let labels: Vec<String> = frame.rows.labels().iter().map(Text::to_string).collect();
        let numbered = labels.iter().zip(1..).all(|(label, row)| label.parse() == Ok(row));
        if row_names.is_true() || row_names.has_na() && !numbered {
            columns.insert(0, Column { heading: String::new(), cells: labels, justify: Justify::Left });
        }
        let headings = col_names.text_elements().iter().rev();
        columns.iter_mut().rev().zip(headings).for_each(|(column, heading)| column.heading = heading.to_string());
        let columns: Vec<Vec<String>> = columns.iter().map(Column::lines).collect();
        let row = |at: usize| {
            columns
                .iter()
                .flat_map(|lines| ["|", lines.get(at).map_or("", String::as_str)])
                .chain(["|"])
                .collect::<String>()
        };
        let title = caption.into_iter().flat_map(|caption| [format!("Table: {caption}"), String::new()]);
        Ok(title
            .chain((0..frame.nrow() + 2).map(row))
            .collect::<Value>()
            .with_attr("format", "pipe")
            .with_class(&["knitr_kable"]))
    }

    /// Prints a table that `kable` made.
    ///
    /// > length(capture.output(kable(head(women, 2))))
    /// [1] 6
    #[r("print.knitr_kable(x, ...)")]
    fn print_kable(r: &mut Interp, x: Value) -> Res<Invisible> {
        say!(r, "\n\n{}\n", x.text_elements().join("\n"));
        Ok(Invisible(x))
    }
);
