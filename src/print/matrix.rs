//! Matrices and arrays laid out in columns.

use super::Options;
use super::cells::{Justify, cells, label, pad, pad_left, pad_right, widest, width};
use super::vector::{omitted, vector_text};
use crate::value::{Text, Value};

/// Formatted cells with their labels, ready to be laid out as R lays out a matrix.
#[derive(Default)]
pub struct Grid<'a> {
    pub rows: usize,
    pub columns: Vec<Vec<String>>,
    /// Without names, rows and columns are numbered.
    pub row_names: Option<&'a [Text]>,
    pub column_names: Option<&'a [Text]>,
    /// The names of the two dimensions.
    pub titles: Option<&'a [Text]>,
    pub left_aligned: bool,
}

impl Grid<'_> {
    /// The text, in as many blocks of columns as the line width requires.
    pub fn text(&self, options: &Options) -> String {
        let mut margin: Vec<String> = match self.row_names {
            Some(names) => names.iter().map(label).collect(),
            None => (1..=self.rows)
                .map(|row| pad_left(&format!("[{row},]"), (self.rows + 1).to_string().len() + 3))
                .collect(),
        };
        let mut margin_width = if self.row_names.is_none() && self.rows == 0 { 4 } else { widest(&margin) };
        if let Some([row_title, _]) = self.titles {
            let indent = width(row_title).saturating_sub(margin_width).max(2);
            margin.iter_mut().for_each(|name| name.insert_str(0, &" ".repeat(indent)));
            margin_width += indent;
        }
        let heading = |at: usize| self.column_names.map_or_else(|| format!("[,{}]", at + 1), |names| label(&names[at]));
        let widths: Vec<usize> =
            self.columns.iter().enumerate().map(|(at, cells)| widest(cells).max(width(&heading(at)))).collect();
        let justify = if self.left_aligned { Justify::Left } else { Justify::Right };
        let gap = " ".repeat(options.gap);
        let mut out = String::new();
        let mut start = 0;
        loop {
            let mut used = margin_width;
            let fits = |&&columns: &&usize| {
                used += columns + options.gap;
                used < options.width
            };
            let end = (start + widths[start..].iter().take_while(fits).count().max(1)).min(widths.len());
            let mut corner = "";
            if let Some([row_title, column_title]) = self.titles {
                out += &format!("{}{column_title}\n", " ".repeat(margin_width));
                corner = row_title;
            }
            out += &pad_right(corner, margin_width);
            (start..end).for_each(|at| out += &[gap.as_str(), &pad(&heading(at), widths[at], justify)].concat());
            for (row, name) in margin.iter().enumerate().take(self.rows) {
                out.push('\n');
                out += &pad_right(name, margin_width);
                (start..end)
                    .for_each(|at| out += &[gap.as_str(), &pad(&self.columns[at][row], widths[at], justify)].concat());
            }
            out.push('\n');
            if end == widths.len() {
                return out;
            }
            start = end;
        }
    }
}

/// The first `rows` rows of the matrix that begins at `offset` in `x`.
fn face_text(x: &Value, offset: usize, dim: &[usize], rows: usize, options: &Options) -> String {
    let column = |at: usize| {
        let start = offset + at * dim[0];
        cells(&x.slice(start..start + dim[0]), options)
    };
    let grid = Grid {
        rows,
        columns: (0..dim[1]).map(column).collect(),
        row_names: x.dimnames(0),
        column_names: x.dimnames(1),
        titles: x.axis_names().and_then(|titles| titles.get(..2)),
        left_aligned: (x.is_text() || x.is_list()) && !options.right,
    };
    grid.text(options)
}

/// A value with dimensions, without its other attributes.
pub fn array_text(x: &Value, options: &Options) -> String {
    let dim = x.dim().unwrap_or_default();
    match dim[..] {
        [] | [_] => {
            let title = x.axis_names().filter(|_| x.names().is_some()).map(|titles| format!("{}\n", titles[0]));
            title.unwrap_or_default() + &vector_text(x, options)
        }
        [0, 0] => "<0 x 0 matrix>\n".to_owned(),
        [rows, columns] => {
            let shown = rows.min(options.max / columns.max(1));
            let rest = (shown < rows).then(|| omitted(rows - shown, if rows - shown == 1 { "row" } else { "rows" }));
            face_text(x, 0, &dim, shown, options) + &rest.unwrap_or_default()
        }
        _ if x.is_empty() => {
            let extents: Vec<String> = dim.iter().map(usize::to_string).collect();
            let header = format!("<{} array of {}>\n", extents.join(" x "), x.type_name());
            header
                + &face_text(
                    &Value::zeros(crate::value::Kind::Text, dim[0] * dim[1]),
                    0,
                    &dim,
                    dim[0],
                    &Options::plain(),
                )
                + "\n"
        }
        [rows, columns, ..] => {
            let faces = x.len() / (rows * columns);
            let shown = faces.min(options.max.div_ceil(rows * columns));
            let face = |at: usize| {
                format!(
                    ", {}\n\n{}\n",
                    face_heading(x, &dim, at),
                    face_text(x, at * rows * columns, &dim, rows, options)
                )
            };
            let rest = (shown < faces).then(|| omitted(faces - shown, "slices"));
            (0..shown).map(face).chain(rest).collect()
        }
    }
}

fn face_heading(x: &Value, dim: &[usize], mut face: usize) -> String {
    let mut heading = String::new();
    for (axis, extent) in dim.iter().enumerate().skip(2) {
        heading += &match (x.dimnames(axis), x.axis_names()) {
            (Some(labels), Some(titles)) => format!(", {} = {}", titles[axis], labels[face % extent]),
            (Some(labels), None) => format!(", {}", labels[face % extent]),
            (None, _) => format!(", {}", face % extent + 1),
        };
        face /= extent;
    }
    heading
}
