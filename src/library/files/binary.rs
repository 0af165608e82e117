//! Files that are not text: R's own, workbooks and Parquet.

use super::connection::Origin;
use super::tables::repaired_names;
use crate::data::delimited::records::trim;
use crate::data::serial::{self, Host};
use crate::data::spreadsheet::{self, Area, Cell, Workbook};
use crate::data::{parquet, storage};
use crate::eval::lower::{lambda, lower, note_assignment};
use crate::library::prelude::*;
use crate::syntax::Span;
use crate::value::{Closure, Promise};

fn host(r: &Interp) -> Host {
    Host {
        global: r.global.clone(),
        base: r.base.clone(),
        closure: |source, env| Closure::value(lambda(source), env),
        promise: |expr, env| Binding::Promise(Promise::pending(lower(expr, Span::NONE).into(), env)),
    }
}

fn store(file: &Origin, bytes: Vec<u8>, compress: &Value) -> Res<()> {
    let plain = compress.is_logical() && !compress.is_true();
    storage::replace(file.binary_path()?, &if plain { bytes } else { storage::gzip(&bytes)? })
}

fn save_variables(r: &mut Interp, names: Vec<Symbol>, env: &Env, file: &Origin, compress: &Value) -> Res<()> {
    let variables = names.into_iter().map(|name| Ok((name, r.get(name, env)?))).collect::<Res<_>>()?;
    store(file, serial::write_workspace(variables, &host(r)), compress)
}

fn sheet_name(workbook: &Workbook, sheet: &Value) -> Res<String> {
    let names = workbook.sheet_names();
    let found = match sheet.text() {
        Some(name) => names.iter().find(|own| *own == name),
        None => names.get((sheet.number().unwrap_or(1.0) as usize).wrapping_sub(1)),
    };
    found.cloned().ok_or_else(|| {
        error!("Sheet {} not found", sheet.to_expr()).hint(format!("the sheets are {}", names.join(", ")))
    })
}

/// A column as `col_types` asks for it; `None` to skip it.
fn typed_column(name: &str, cells: &[&Cell], kind: &str) -> Res<Option<Value>> {
    let text = || cells.iter().map(|cell| cell.text()).collect::<Value>();
    let guessed = spreadsheet::column(cells);
    let numbers = cells.iter().filter(|cell| matches!(cell, Cell::Number(_))).count();
    if kind == "guess"
        && numbers * 2 > cells.len()
        && let Some(row) = cells.iter().position(|cell| matches!(cell, Cell::Text(_)))
    {
        let cell = cells[row].text();
        note(format!(
            "column `{name}` is text, because row {} has \"{cell}\"; if that means a missing value, give na = \"{cell}\"",
            row + 1
        ));
    }
    Ok(Some(match kind {
        "skip" => return Ok(None),
        "guess" | "date" => guessed,
        "text" => text(),
        "numeric" => guessed.bare().coerced(Kind::Double)?,
        "logical" => guessed.bare().coerced(Kind::Logical)?,
        _ => bail!("unknown column type '{kind}' in 'col_types'"),
    }))
}

builtins!(
    /// Saves one value in a file that R can read too.
    ///
    /// > saveRDS(women, "women.rds"); identical(readRDS("women.rds"), women)
    #[r("saveRDS(object, file, ascii, version, compress = TRUE, refhook = NULL)", ignores = "ascii version")]
    fn save_rds(r: &mut Interp, object: Value, file: Origin, compress: Value) -> Res<()> {
        store(&file, serial::write_object(&object, &host(r)), &compress)
    }

    /// Reads the value in an `.rds` file.
    ///
    /// > saveRDS(1:3, "x.rds"); readRDS("x.rds")
    #[r("readRDS(file, refhook = NULL)")]
    fn read_rds(r: &mut Interp, file: Origin) -> Res {
        serial::read_object(&storage::read(file.binary_path()?)?, &host(r))
    }

    /// Saves variables, under their names, in an `.RData` file that R can read too.
    ///
    /// > x <- 1:3; save(x, file = "work.RData")
    #[r(
        "save(..., list = character(), file, ascii, version, envir = parent.frame(), compress = TRUE)",
        ignores = "ascii version"
    )]
    fn save(
        r: &mut Interp,
        dots: LazyDots,
        list: Vec<Text>,
        file: Option<Origin>,
        envir: Option<Env>,
        compress: Value,
    ) -> Res<()> {
        let file =
            file.ok_or_else(|| error!("'file' must be specified").hint("name it: save(x, file = \"x.RData\")"))?;
        let written = |arg: &Arg| {
            let expr = arg.binding.expr();
            expr.symbol_or_text()
                .ok_or_else(|| error!("object ‘{expr}’ not found").hint("save() takes the names of variables"))
        };
        let names =
            list.iter().map(|name| Ok(Symbol::new(name))).chain(dots.0.iter().map(written)).collect::<Res<_>>()?;
        save_variables(r, names, &envir.unwrap_or_else(|| r.env()), &file, &compress)
    }

    /// Saves every variable of the workspace.
    ///
    /// > x <- 1; save.image("all.RData")
    #[r("save.image(file = \".RData\", version, ascii, compress = TRUE, safe)", ignores = "version ascii safe")]
    fn save_image(r: &mut Interp, file: Origin, compress: Value) -> Res<()> {
        save_variables(r, r.global.names(), &r.global.clone(), &file, &compress)
    }

    /// Brings back the variables in an `.RData` or `.rda` file, and gives their names.
    ///
    /// > x <- 1:3; save(x, file = "work.RData"); rm(x)
    /// > print(load("work.RData")); x
    #[r("load(file, envir = parent.frame(), verbose = FALSE)")]
    fn load(r: &mut Interp, file: Origin, envir: Option<Env>, verbose: bool) -> Res<Invisible> {
        let variables = serial::read_workspace(&storage::read(file.binary_path()?)?, &host(r))?;
        let (env, names) = (envir.unwrap_or_else(|| r.env()), texts(variables.iter().map(|entry| entry.0)));
        for (name, value) in variables {
            note_assignment(name);
            env.set(name, value);
        }
        if verbose {
            say!(r, "Loading objects:\n{}", names.iter().map(|name| format!("  {name}\n")).collect::<String>());
        }
        Ok(Invisible(names.into()))
    }

    /// The names of the sheets in a workbook.
    ///
    /// > if (file.exists("field.xlsx")) excel_sheets("field.xlsx")
    #[r("excel_sheets(path)")]
    fn excel_sheets(_: &mut Interp, path: Text) -> Res<Vec<String>> {
        Ok(Workbook::open(storage::read(&path)?)?.sheet_names())
    }

    /// Reads a sheet of an xlsx, xls or ods workbook into a data frame.
    ///
    /// - `sheet`: its name or number; the first by default.
    /// - `range`: the cells to read, such as `"B3:D20"`.
    /// - `col_types`: `"guess"`, `"numeric"`, `"text"`, `"logical"`, `"date"` or `"skip"`, for all columns or for each.
    ///
    /// > if (file.exists("field.xlsx")) read_excel("field.xlsx", sheet = 2, na = "n.d.")
    #[r(
        "read_excel(path, sheet = NULL, range = NULL, col_names = TRUE, col_types = NULL, na = \"\", trim_ws = TRUE, skip = 0, n_max = Inf, guess_max, progress)",
        ignores = "guess_max progress"
    )]
    #[r(
        "read_xlsx(path, sheet = NULL, range = NULL, col_names = TRUE, col_types = NULL, na = \"\", trim_ws = TRUE, skip = 0, n_max = Inf, guess_max, progress)",
        ignores = "guess_max progress"
    )]
    #[r(
        "read_xls(path, sheet = NULL, range = NULL, col_names = TRUE, col_types = NULL, na = \"\", trim_ws = TRUE, skip = 0, n_max = Inf, guess_max, progress)",
        ignores = "guess_max progress"
    )]
    #[r(
        "read_ods(path, sheet = NULL, range = NULL, col_names = TRUE, col_types = NULL, na = \"\", trim_ws = TRUE, skip = 0, n_max = Inf)"
    )]
    fn read_excel(
        _: &mut Interp,
        path: Text,
        sheet: Value,
        range: Option<Text>,
        col_names: Value,
        col_types: Vec<Text>,
        na: Vec<Text>,
        trim_ws: bool,
        skip: Option<usize>,
        n_max: f64,
    ) -> Res<Frame> {
        let mut workbook = Workbook::open(storage::read(&path)?)?;
        let (sheet, range) = match range.as_ref().and_then(|range| range.rsplit_once('!')) {
            Some((sheet, cells)) => (sheet.trim_matches('\'').into(), Some(cells)),
            None => (sheet, range.as_deref()),
        };
        let area = |range: &str| Area::parse(range).ok_or_else(|| invalid("range", "like \"B3:D20\"", &range.into()));
        let area = range.map(area).transpose()?;
        let mut rows = workbook.rows(&sheet_name(&workbook, &sheet)?, area, skip.unwrap_or(0))?;
        for cell in rows.iter_mut().flatten() {
            if let Cell::Text(text) = cell
                && trim_ws
            {
                *text = trim(text).to_owned();
            }
            if matches!(cell, Cell::Text(_) | Cell::Number(_)) && na.contains(&cell.text()) {
                *cell = Cell::Empty;
            }
        }
        if area.is_none() {
            rows.drain(..rows.iter().take_while(|row| row.iter().all(|cell| *cell == Cell::Empty)).count());
            if skip.is_none() && col_names.is_true() && rows.drain(..spreadsheet::title_rows(&rows)).count() > 0 {
                note(format!("detected in {path}: title rows"));
            }
        }
        let width = rows.first().map_or(0, Vec::len);
        let names = match col_names.view() {
            View::Text(names) if names.len() == width => names.to_vec(),
            View::Text(names) => bail!("the sheet has {width} columns, but 'col_names' has {}", names.len()),
            _ if col_names.is_true() && width > 0 => rows.remove(0).iter().map(Cell::text).collect(),
            _ => vec![Text::empty(); width],
        };
        rows.truncate(n_max as usize);
        let mut frame = Frame { rows: RowNames::Automatic(rows.len()), ..Frame::default() };
        for (at, name) in repaired_names(&names).into_iter().enumerate() {
            let cells: Vec<&Cell> = rows.iter().map(|row| &row[at]).collect();
            if let Some(column) =
                typed_column(&name, &cells, col_types.iter().cycle().nth(at).map_or("guess", |kind| kind))?
            {
                frame.push(name, column);
            }
        }
        Ok(frame)
    }

    /// Reads a Parquet file into a data frame.
    ///
    /// > write_parquet(women, "women.parquet"); dim(read_parquet("women.parquet"))
    /// [1] 15  2
    #[r("read_parquet(file)")]
    fn read_parquet(_: &mut Interp, file: Text) -> Res<Frame> {
        parquet::read(storage::read(&file)?)
    }

    /// Writes a data frame as a Parquet file. Factors become text, and row names are left out.
    ///
    /// > write_parquet(iris, "iris.parquet"); class(read_parquet("iris.parquet")$Species)
    /// [1] "character"
    #[r("write_parquet(x, sink)")]
    fn write_parquet(_: &mut Interp, x: Frame, sink: Text) -> Res<()> {
        storage::replace(&sink, &parquet::write(&x)?)
    }
);
