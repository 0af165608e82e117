//! Showing a table for the eye.

use crate::library::prelude::*;

/// A longer table is shown by its first rows.
const MOST_ROWS: usize = 50;

builtins!(
    /// Shows a data frame as a table, beside the output and not in it. gosset has no editor: `fix` and `edit` only show.
    ///
    /// > if (interactive()) View(women)
    #[r("View(x, title)", with = false, ignores = "title")]
    #[r("fix(x, ...)", with = true)]
    #[r("edit(x, ...)", with = true)]
    fn view(r: &mut Interp, returns: bool, x: Value) -> Res<Invisible> {
        let Ok(frame) = Frame::from_value(r, x.clone(), sym!("x")) else {
            let text = r.capture(|r| crate::library::printing::show(r, &x))?;
            r.output.error(&text);
            return Ok(Invisible(x));
        };
        let head = frame.take_rows(&(0..frame.nrow().min(MOST_ROWS)).collect::<Vec<_>>());
        let mut rows: Vec<Vec<String>> = std::iter::once(String::new())
            .chain(head.rows.labels().iter().map(Text::to_string))
            .map(|label| vec![label])
            .collect();
        for (name, column) in head.entries() {
            for part in column.plain_columns() {
                let cells = r.call("format", args![part])?;
                let cells = std::iter::once(name).chain(cells.text_elements());
                rows.iter_mut().zip(cells).for_each(|(row, cell)| row.push(cell.to_string()));
            }
        }
        r.output.console.show_table(&rows);
        if frame.nrow() > MOST_ROWS {
            r.output.error(&format!("The first {MOST_ROWS} of {} rows.\n", frame.nrow()));
        }
        Ok(Invisible(if returns { x } else { Value::Null }))
    }
);
