//! Formatting and printing data frames.

use crate::library::prelude::*;
use crate::library::text::format::{Format, checked_digits};
use crate::print::cells::cells;
use crate::print::matrix::Grid;
use crate::print::{Justify, Options};
use crate::value::frame_index::spread_names;

/// A frame with each column as text, and matrix columns spread out.
pub fn formatted(r: &mut Interp, frame: &Frame, mut format: impl FnMut(&mut Interp, &Value) -> Res) -> Res<Frame> {
    let mut shown = Frame { rows: frame.rows.clone(), ..Frame::default() };
    for (name, column) in frame.entries() {
        let own = column.column_labels().filter(|_| column.is_matrix() && name.is_empty());
        let names = own.map_or_else(|| spread_names(name, column), <[Text]>::to_vec);
        for (name, text) in names.into_iter().zip(format(r, column)?.plain_columns()) {
            shown.push(name, text.bare().coerced(Kind::Text)?.slice(0..frame.nrow()));
        }
    }
    Ok(shown)
}

/// A column as `print` shows it.
pub fn column_text(r: &mut Interp, column: &Value, digits: usize) -> Res {
    if column.is_object() && !column.is_factor() && !column.inherits("AsIs") {
        let style = crate::value::Style { digits, ..style() };
        return style.during(|| r.call("format", args![column]));
    }
    Format { digits, justify: Justify::None, encode_na: false, ..Format::default() }.apply(column)
}

builtins!(
    /// Formats each column of a data frame as text.
    ///
    /// > format(data.frame(x = c(1.5, 22), g = c("a", "bb")), nsmall = 2)
    #[r("format.data.frame(x, ...)")]
    fn format_frame(r: &mut Interp, x: Frame, dots: Dots) -> Res<Frame> {
        let format = |r: &mut Interp, column: &Value| {
            let justify = dots.get("justify").is_none() && (column.is_text() || column.is_factor());
            r.call(
                "format",
                [args![column], dots.args(), if justify { args!["justify" => "none"] } else { args![] }].concat(),
            )
        };
        let mut shown = formatted(r, &x, format)?;
        shown.columns.iter_mut().for_each(|column| column.set_attr("class", "AsIs"));
        Ok(shown)
    }

    /// Prints a data frame.
    ///
    /// > print(head(cars, 2), row.names = FALSE)
    #[r("print.data.frame(x, ..., digits = NULL, quote = FALSE, right = TRUE, row.names = TRUE, max = NULL)")]
    fn print_frame(
        r: &mut Interp,
        x: Value,
        dots: Dots,
        digits: Option<f64>,
        quote: bool,
        right: bool,
        row_names: Value,
        max: Option<usize>,
    ) -> Res<Invisible> {
        let frame = Frame::of(&x)?;
        let count = frame.nrow();
        if frame.columns.is_empty() {
            say!(r, "data frame with 0 columns and {count} row{}\n", if count == 1 { "" } else { "s" });
            return Ok(Invisible(x));
        }
        let usual = Options::default();
        if count == 0 {
            super::print_plain(r, &frame.names.into(), &Options { quote: false, ..usual })?;
            say!(r, "<0 rows> (or 0-length row.names)\n");
            return Ok(Invisible(x));
        }
        let rows = count.min(max.unwrap_or(usual.max) / frame.columns.len());
        let frame = if rows < count { frame.take_rows(&(0..rows).collect::<Vec<_>>()) } else { frame };
        let digits = checked_digits(digits)?;
        let shown = formatted(r, &frame, |r, column| column_text(r, column, digits))?;
        let gap = dots.get("print.gap").and_then(Value::number).map_or(usual.gap, |gap| (gap as usize).min(1024));
        let na = dots.get("na.print").and_then(Value::text).map(str::to_owned);
        let width = dots.get("width").and_then(Value::number).map_or(usual.width, |width| width as usize);
        let options = Options { quote, right, gap, na, width, ..usual };
        let labels = match row_names.number() {
            _ if row_names.len() == rows && (rows > 1 || row_names.is_text()) => row_names.labels()?.into_owned(),
            Some(0.0) => vec![Text::empty(); rows],
            _ => frame.rows.labels(),
        };
        let columns = shown.columns.iter().map(|column| cells(column, &options)).collect();
        let grid = Grid {
            rows,
            columns,
            row_names: Some(&labels),
            column_names: Some(&shown.names),
            titles: None,
            left_aligned: !right,
        };
        r.write(&grid.text(&options))?;
        if rows < count {
            say!(r, " [ reached 'max' / getOption(\"max.print\") -- omitted {} rows ]\n", count - rows);
        }
        Ok(Invisible(x))
    }
);
