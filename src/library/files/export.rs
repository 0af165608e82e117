//! Writing tables as text.

use super::connection::Destination;
use crate::data::delimited::write::{Cells, Format};
use crate::data::encoding::{encode, encoding_named};
use crate::data::storage;
use crate::library::prelude::*;
use std::io::Write;

choices!(
    enum Quoting {
        Escape = "escape",
        Double = "double",
    }
);

/// A column as it will be written.
struct Column {
    name: Text,
    value: Value,
    quoted: bool,
}

/// `quote` is `TRUE`, `FALSE` or the numbers of some columns. Only text and factors are ever quoted.
fn columns(r: &mut Interp, frame: &Frame, quote: &Value) -> Res<Vec<Column>> {
    let mut columns = Vec::new();
    for (at, (name, value)) in frame.entries().enumerate() {
        let chosen = if quote.is_logical() { quote.is_true() } else { quote.integers()?.contains(&(at as i32 + 1)) };
        let parts = value.plain_columns();
        for (part, column) in parts.iter().enumerate() {
            let suffix = value
                .column_labels()
                .and_then(|labels| labels.get(part))
                .map_or((part + 1).to_string(), Text::to_string);
            columns.push(Column {
                name: if parts.len() > 1 { format!("{name}.{suffix}").into() } else { name.clone() },
                quoted: chosen && (column.is_text() || column.is_factor()),
                value: match column {
                    _ if column.is_factor() => column.unfactored()?,
                    _ if column.is_object() || column.is_list() => r.call("as.character", args![column])?,
                    _ => column.clone(),
                },
            });
        }
    }
    Ok(columns)
}

fn table(r: &mut Interp, x: Value) -> Res<Frame> {
    Frame::of(&match x {
        _ if x.is_frame() => x,
        _ if x.is_matrix() => {
            let names = x.column_labels().map(<[Text]>::to_vec);
            let names = names.unwrap_or_else(|| (1..=x.ncol()).map(|number| format!("V{number}").into()).collect());
            let frame = Frame { names, columns: x.plain_columns(), rows: RowNames::Automatic(x.nrow()) };
            x.row_labels().into_iter().fold(frame, Frame::with_row_names).into()
        }
        _ if x.is_list() || x.inherits("table") => r.call("data.frame", args![x])?,
        _ => r.call("data.frame", args!["x" => x])?,
    })
}

/// Where a table goes.
struct Target<'a> {
    file: &'a Destination,
    append: bool,
    encoding: &'a str,
}

/// `row_names` and `col_names` are `TRUE`, `FALSE` or the names; `col_names` may be `NA`, for a blank corner.
fn export(
    r: &mut Interp,
    x: Value,
    to: Target,
    format: &Format,
    quote: &Value,
    row_names: &Value,
    col_names: &Value,
) -> Res<()> {
    let frame = table(r, x)?;
    let mut columns = columns(r, &frame, quote)?;
    let quoted = !quote.is_logical() || quote.is_true();
    let corner = col_names.is_logical() && col_names.has_na();
    if !col_names.is_logical() {
        let names = col_names.labels()?;
        if names.len() != columns.len() {
            bail!("invalid 'col.names' specification");
        }
        columns.iter_mut().zip(names.iter()).for_each(|(column, name)| column.name = name.clone());
    }
    let labels = if row_names.is_logical() {
        row_names.is_true().then(|| frame.rows.labels())
    } else {
        Some(row_names.labels()?.to_vec())
    };
    match &labels {
        Some(labels) if labels.len() != frame.nrow() => bail!("invalid 'row.names' specification"),
        None if corner => bail!("'col.names = NA' makes no sense when 'row.names = FALSE'"),
        _ => {}
    }
    let mut out = String::new();
    if corner || !col_names.is_logical() || col_names.is_true() {
        for (at, name) in corner.then_some("").into_iter().chain(columns.iter().map(|column| &*column.name)).enumerate()
        {
            out.push_str(if at > 0 { format.separator } else { "" });
            format.text(&mut out, name, quoted);
        }
        out.push_str(format.line_end);
    }
    let mut cells: Vec<Cells> = labels.iter().map(|labels| Cells::texts(labels, quoted)).collect();
    for column in &columns {
        cells.push(match column.value.view() {
            _ if column.value.len() != frame.nrow() => bail!("column `{}` cannot be written as text", column.name),
            View::Logical(data) => Cells::Logicals(data),
            View::Integer(data) => Cells::Integers(data),
            View::Double(data) => Cells::Doubles(data),
            _ => Cells::texts(column.value.text_elements(), column.quoted),
        });
    }
    let encoding = encoding_named(to.encoding)?.filter(|&encoding| encoding != encoding_rs::UTF_8);
    if let (Destination::File(path), false, None) = (to.file, to.append, encoding) {
        return storage::replace_by(path, &mut |file| {
            file.write_all(out.as_bytes())?;
            format.rows(&cells, frame.nrow(), |piece| file.write_all(piece.as_bytes()))
        });
    }
    format.rows(&cells, frame.nrow(), |piece| r.check_interrupt().map(|()| out.push_str(piece)))?;
    match (to.file, encoding) {
        (Destination::File(_), Some(_)) if to.append => bail!("'append' with 'fileEncoding' is not supported"),
        (Destination::File(path), Some(encoding)) => storage::replace(path, &encode(&out, encoding)?),
        _ => to.file.write(r, &out, to.append),
    }
}

builtins!(
    /// Writes a data frame or matrix as a text file, or to the console.
    ///
    /// > write.table(head(women, 2), sep = "\t", quote = FALSE)
    #[r(
        "write.table(x, file = \"\", append = FALSE, quote = TRUE, sep = \" \", eol = \"\\n\", na = \"NA\", dec = \".\", row.names = TRUE, col.names = TRUE, qmethod = c(\"escape\", \"double\"), fileEncoding = \"\")"
    )]
    fn write_table(
        r: &mut Interp,
        x: Value,
        file: Destination,
        append: bool,
        quote: Value,
        sep: Text,
        eol: Text,
        na: Text,
        dec: Text,
        row_names: Value,
        col_names: Value,
        qmethod: Quoting,
        file_encoding: Text,
    ) -> Res<()> {
        let inner_quote = if qmethod == Quoting::Escape { "\\\"" } else { "\"\"" };
        let format = Format {
            separator: &sep,
            line_end: &eol,
            missing: &na,
            decimal: &dec,
            inner_quote,
            scipen: style().scipen,
        };
        if append && (col_names.is_text() || col_names.is_true()) {
            warn("appending column names to file");
        }
        export(r, x, Target { file: &file, append, encoding: &file_encoding }, &format, &quote, &row_names, &col_names)
    }

    /// Writes a CSV file: with commas, or for `write.csv2` with semicolons and decimal commas.
    ///
    /// > write.csv(head(women, 2), row.names = FALSE)
    #[r("write.csv(x, file = \"\", append, quote = TRUE, sep, eol = \"\\n\", na = \"NA\", dec, row.names = TRUE, col.names, qmethod, fileEncoding = \"\")", with = [",", "."])]
    #[r("write.csv2(x, file = \"\", append, quote = TRUE, sep, eol = \"\\n\", na = \"NA\", dec, row.names = TRUE, col.names, qmethod, fileEncoding = \"\")", with = [";", ","])]
    fn write_csv(
        r: &mut Interp,
        marks: [&str; 2],
        x: Value,
        file: Destination,
        append: Option<Value>,
        quote: Value,
        sep: Option<Value>,
        eol: Text,
        na: Text,
        dec: Option<Value>,
        row_names: Value,
        col_names: Option<Value>,
        qmethod: Option<Value>,
        file_encoding: Text,
    ) -> Res<()> {
        let fixed = [("append", append), ("col.names", col_names), ("sep", sep), ("dec", dec), ("qmethod", qmethod)];
        for (name, _) in fixed.iter().filter(|entry| entry.1.is_some()) {
            warn(format!("attempt to set '{name}' ignored"));
        }
        let header = if row_names.is_logical() && !row_names.is_true() { true.into() } else { Value::NA };
        let [sep, dec] = marks.map(Text::from);
        write_table(r, x, file, false, quote, sep, eol, na, dec, row_names, header, Quoting::Double, file_encoding)
    }

    /// Writes a table as the package readr does: no row names, and quotes only where they are needed.
    ///
    /// > write_csv(data.frame(a = 1:2, b = c("x", "y,z")), stdout())
    /// a,b
    /// 1,x
    /// 2,"y,z"
    #[r("write_csv(x, file, na = \"NA\", append = FALSE, col_names = !append)", with = [",", "."])]
    #[r("write_csv2(x, file, na = \"NA\", append = FALSE, col_names = !append)", with = [";", ","])]
    #[r("write_tsv(x, file, na = \"NA\", append = FALSE, col_names = !append)", with = ["\t", "."])]
    fn write_readr(
        r: &mut Interp,
        marks: [&str; 2],
        x: Frame,
        file: Destination,
        na: Text,
        append: bool,
        col_names: Option<bool>,
    ) -> Res<()> {
        let [separator, decimal] = marks;
        let format = Format { separator, line_end: "\n", missing: &na, decimal, inner_quote: "\"\"", scipen: 10 };
        let protect = |cell: &Text| {
            cell.map(|cell| {
                let mut out = String::new();
                format.text(&mut out, cell, cell.contains(['"', '\n']) || cell.contains(separator));
                out
            })
        };
        let mut frame = Frame { rows: x.rows.clone(), ..Frame::default() };
        for (name, column) in x.entries() {
            let words = column.is_text() || column.is_factor();
            frame.push(
                protect(name),
                if words { column.labels()?.iter().map(protect).collect() } else { column.clone() },
            );
        }
        let (to, heading) = (Target { file: &file, append, encoding: "" }, col_names.unwrap_or(!append).into());
        export(r, frame.into(), to, &format, &false.into(), &false.into(), &heading)
    }
);
