//! Reading tables from text: `read.table`, its relatives, and readr's `read_csv`.

use super::connection::Origin;
use crate::data::delimited::cells::{Spelling, any_logical};
use crate::data::delimited::records::{Dialect, Separator};
use crate::data::delimited::{Open, Reader, Request, Wanted};
use crate::library::prelude::*;
use crate::value::date::{dates, day_number};
use crate::value::frame::make_names;
use crate::value::group::Groups;

/// What one member of the `read.table` family expects of a file.
#[derive(Clone, Copy)]
struct Family {
    separator: &'static str,
    decimal: &'static str,
    /// It has a header and may have short rows.
    delimited: bool,
}

impl Family {
    const SPACED: Family = Family { separator: "", decimal: ".", delimited: false };

    const fn delimited(separator: &'static str, decimal: &'static str) -> Family {
        Family { separator, decimal, delimited: true }
    }
}

pub fn dialect(sep: &str, quote: &str, comment: &str, strip: bool, skip_blank_lines: bool) -> Res<Dialect> {
    let separator = match sep.as_bytes() {
        [] => Separator::Space,
        [b'\n'] => Separator::Byte(0),
        &[byte] => Separator::Byte(byte),
        _ => bail!("invalid 'sep' value: must be one byte"),
    };
    if comment.len() > 1 {
        bail!("invalid 'comment.char' argument");
    }
    let quotes = quote.bytes().filter(u8::is_ascii).collect();
    Ok(Dialect { separator, quotes, comment: comment.bytes().next(), strip, skip_blank_lines })
}

pub fn spelling(dec: &str, missing: &[Text]) -> Res<Spelling> {
    let decimal = dec.parse().map_err(|_| error!("invalid decimal separator"))?;
    Ok(Spelling { decimal, missing: missing.iter().map(Text::to_string).collect() })
}

/// A table as it stood in the file. A column of row names is called `row.names`.
struct Sheet {
    frame: Frame,
    /// For each column that was kept, its place in the file.
    places: Vec<usize>,
    /// The first column holds row names.
    labelled: bool,
}

/// Reads a table, whose columns `plan` names and types from the header, and says what was detected.
fn read(
    r: &mut Interp,
    origin: &Origin,
    encoding: &str,
    request: Request,
    plan: impl FnOnce(&Reader) -> Res<Vec<(Text, Wanted)>>,
) -> Res<Sheet> {
    let input = origin.open(r, encoding, None)?;
    let file = origin.path().unwrap_or("the text");
    if input.block().starts_with("PK\u{3}\u{4}") || input.block().starts_with("ÐÏ\u{11}à") {
        return Err(error!("'{file}' is a workbook or a zip file, not text").hint("read a workbook with read_excel()"));
    }
    let mut reader = Reader::new(input.block(), request)?;
    let (names, wanted): (Vec<Text>, Vec<Wanted>) = plan(&reader)?.into_iter().unzip();
    let columns = reader.columns(&wanted)?;
    input.stream.advance(reader.position());
    let detected: Vec<&str> = input.detected.iter().chain(&reader.detected).map(String::as_str).collect();
    if !detected.is_empty() {
        note(format!("detected in {file}: {}", detected.join(", ")));
    }
    reader.doubts.iter().for_each(|doubt| note(format!("in {file}, {doubt}")));
    let places: Vec<usize> = (0..columns.len()).filter(|&at| columns[at].is_some()).collect();
    let frame = Frame::new(names.into_iter().zip(columns).filter_map(|(name, column)| Some((name, column?))));
    Ok(Sheet { frame, places, labelled: reader.labelled })
}

/// `colClasses`, for each of the columns; `NA` leaves one to be guessed.
fn classes_by_column(classes: &Value, names: &[Text]) -> Res<Vec<Text>> {
    let given = classes.items().iter().map(|class| class.text().map_or(Text::NA, Text::from)).collect::<Vec<_>>();
    let Some(keys) = classes.names() else {
        return Ok(given.into_iter().cycle().chain(std::iter::repeat(Text::NA)).take(names.len()).collect());
    };
    if !keys.iter().all(|key| names.contains(key)) {
        warn("not all columns named in 'colClasses' exist");
    }
    Ok(names
        .iter()
        .map(|name| keys.iter().position(|key| key == name).map_or(Text::NA, |at| given[at].clone()))
        .collect())
}

fn wanted(class: &Text) -> Res<Wanted> {
    Ok(match class.get() {
        None => Wanted::Anything,
        Some("logical") => Wanted::Logical,
        Some("integer") => Wanted::Integer,
        Some("numeric" | "double" | "real") => Wanted::Double,
        Some("character" | "factor" | "Date" | "NULL") => Wanted::Text,
        Some(other) => bail!("no method or default for coercing “character” to “{other}”"),
    })
}

/// Whether `as.is`, which is logical or gives numbers or names, keeps a column as text.
fn keeps_text(as_is: &Value, at: usize, name: &Text) -> Res<bool> {
    Ok(match as_is.view() {
        View::Logical(flags) => flags.iter().cycle().nth(at).is_some_and(|&flag| flag != 0),
        View::Text(names) => names.contains(name),
        _ => as_is.integers()?.contains(&(at as i32 + 1)),
    })
}

fn set_row_names(frame: &mut Frame, given: &Value) -> Res<()> {
    let column = match (given.text(), given.number()) {
        _ if given.len() != 1 => None,
        (Some(name), _) => frame.position(name),
        (_, number) => {
            number.and_then(|number| (number as usize).checked_sub(1)).filter(|&at| at < frame.columns.len())
        }
    };
    let labels = column.map_or_else(|| given.clone(), |at| (frame.names.remove(at), frame.columns.remove(at)).1);
    if labels.len() != frame.nrow() {
        bail!("invalid 'row.names' length");
    }
    if let Some(row) = Groups::of(&labels).repeats().iter().position(|&repeat| repeat) {
        return Err(error!("duplicate 'row.names' are not allowed").hint(format!(
            "row {} repeats \"{}\"; if the header is one name short by mistake, give `row.names = NULL`",
            row + 1,
            labels.labels()?[row]
        )));
    }
    if labels.has_na() {
        bail!("missing values in 'row.names' are not allowed");
    }
    let plain = labels.kind() == Kind::Integer && !labels.is_object();
    frame.rows = RowNames::Given(if plain { labels } else { labels.labels()?.into_owned().into() });
    Ok(())
}

/// A column as readr types it: no integers, and dates if all are written as 2026-03-31.
fn readr_column(column: &Value) -> Res {
    let day = |text: &Text| match text.get() {
        Some(text) => text.parse().ok().filter(|_| text.len() == 10).map(day_number),
        None => Some(NA_REAL),
    };
    Ok(match column.view() {
        View::Integer(_) => column.coerced(Kind::Double)?,
        View::Text(cells) if cells.iter().all(|cell| cell.is_na() || any_logical(cell).is_some()) => {
            column.coerced(Kind::Logical)?
        }
        View::Text(cells) => cells.iter().map(day).collect::<Option<_>>().map_or_else(|| column.clone(), dates),
        _ => column.clone(),
    })
}

/// Names as readr and readxl mend them: an empty or repeated one gets its position, as in `x...2`.
pub fn repaired_names(names: &[Text]) -> Vec<Text> {
    let repair = |(at, name): (usize, &Text)| match name.get().unwrap_or_default() {
        stem if stem.is_empty() || names.iter().filter(|other| *other == name).count() > 1 => {
            format!("{stem}...{}", at + 1).into()
        }
        _ => name.clone(),
    };
    names.iter().enumerate().map(repair).collect()
}

fn converted(x: &Value, spelling: &Spelling, as_is: bool) -> Res {
    if x.is_list() {
        let columns = x.elements().iter().map(|column| converted(column, spelling, as_is));
        return Ok(columns.collect::<Res<Value>>()?.with_attributes_of(x));
    }
    let mut spelling = spelling.clone();
    spelling.missing.extend(x.has_na().then(|| "NA".to_owned()));
    let column = spelling.column(&x.labels()?);
    Ok(if column.is_text() && !as_is { Factor::of(&column)?.into() } else { column.with_shape_of(x) })
}

builtins!(
    /// Reads a table from a text file into a data frame.
    ///
    /// `read.table` expects spaces between the fields, `read.csv` commas, `read.csv2` semicolons and decimal commas,
    /// and `read.delim` tabs. If the file was saved in another way, gosset detects that and says so in a note; an
    /// argument that you give is always obeyed.
    ///
    /// - `header`: whether the first line holds the names of the columns.
    /// - `na.strings`: the cells that mean a missing value.
    /// - `colClasses`: the type of each column, such as `"factor"`, in order or by name.
    /// - `stringsAsFactors`: make every column of text a factor.
    /// - `text`: the table itself, in place of a file.
    ///
    /// > read.csv(text = "site,mass\nA,1.5\nB,2.25")
    #[r("read.table(file, header = FALSE, sep = \"\", quote = \"\\\"'\", dec = \".\", numerals = \"allow.loss\", row.names, col.names, as.is = !stringsAsFactors, tryLogical = TRUE, na.strings = \"NA\", colClasses = NA, nrows = -1, skip = 0, check.names = TRUE, fill = !blank.lines.skip, strip.white = FALSE, blank.lines.skip = TRUE, comment.char = \"#\", allowEscapes = FALSE, flush = FALSE, stringsAsFactors = FALSE, fileEncoding = \"\", encoding = \"unknown\", text, skipNul = FALSE)", with = Family::SPACED, ignores = "skipNul")]
    #[r("read.csv(file, header = TRUE, sep = \",\", quote = \"\\\"\", dec = \".\", fill = TRUE, comment.char = \"\", numerals = \"allow.loss\", row.names, col.names, as.is = !stringsAsFactors, tryLogical = TRUE, na.strings = \"NA\", colClasses = NA, nrows = -1, skip = 0, check.names = TRUE, strip.white = FALSE, blank.lines.skip = TRUE, allowEscapes = FALSE, flush = FALSE, stringsAsFactors = FALSE, fileEncoding = \"\", encoding = \"unknown\", text, skipNul = FALSE)", with = Family::delimited(",", "."), ignores = "skipNul")]
    #[r("read.csv2(file, header = TRUE, sep = \";\", quote = \"\\\"\", dec = \",\", fill = TRUE, comment.char = \"\", numerals = \"allow.loss\", row.names, col.names, as.is = !stringsAsFactors, tryLogical = TRUE, na.strings = \"NA\", colClasses = NA, nrows = -1, skip = 0, check.names = TRUE, strip.white = FALSE, blank.lines.skip = TRUE, allowEscapes = FALSE, flush = FALSE, stringsAsFactors = FALSE, fileEncoding = \"\", encoding = \"unknown\", text, skipNul = FALSE)", with = Family::delimited(";", ","), ignores = "skipNul")]
    #[r("read.delim(file, header = TRUE, sep = \"\\t\", quote = \"\\\"\", dec = \".\", fill = TRUE, comment.char = \"\", numerals = \"allow.loss\", row.names, col.names, as.is = !stringsAsFactors, tryLogical = TRUE, na.strings = \"NA\", colClasses = NA, nrows = -1, skip = 0, check.names = TRUE, strip.white = FALSE, blank.lines.skip = TRUE, allowEscapes = FALSE, flush = FALSE, stringsAsFactors = FALSE, fileEncoding = \"\", encoding = \"unknown\", text, skipNul = FALSE)", with = Family::delimited("\t", "."), ignores = "skipNul")]
    #[r("read.delim2(file, header = TRUE, sep = \"\\t\", quote = \"\\\"\", dec = \",\", fill = TRUE, comment.char = \"\", numerals = \"allow.loss\", row.names, col.names, as.is = !stringsAsFactors, tryLogical = TRUE, na.strings = \"NA\", colClasses = NA, nrows = -1, skip = 0, check.names = TRUE, strip.white = FALSE, blank.lines.skip = TRUE, allowEscapes = FALSE, flush = FALSE, stringsAsFactors = FALSE, fileEncoding = \"\", encoding = \"unknown\", text, skipNul = FALSE)", with = Family::delimited("\t", ","), ignores = "skipNul")]
    fn read_table(
        r: &mut Interp,
        family: Family,
        file: Option<Origin>,
        header: Option<bool>,
        sep: Option<Text>,
        quote: Vec<Text>,
        dec: Option<Text>,
        row_names: Option<Lazy>,
        col_names: Option<Vec<Text>>,
        as_is: Option<Value>,
        na_strings: Vec<Text>,
        col_classes: Value,
        nrows: f64,
        skip: Option<usize>,
        check_names: bool,
        fill: Option<bool>,
        strip_white: Option<bool>,
        blank_lines_skip: bool,
        comment_char: Text,
        flush: bool,
        strings_as_factors: bool,
        file_encoding: Text,
        encoding: Text,
        text: Option<Vec<Text>>,
    ) -> Res<Frame> {
        if file.is_none() && text.is_none() {
            bail!("argument \"file\" is missing, with no default");
        }
        let origin = Origin::file_or_text(file, text);
        let separator = sep.as_deref().unwrap_or(family.separator);
        let request = Request {
            dialect: dialect(separator, &quote.join(""), &comment_char, strip_white == Some(true), blank_lines_skip)?,
            spelling: spelling(dec.as_deref().unwrap_or(family.decimal), &na_strings)?,
            header: header.or(family.delimited.then_some(true)),
            skip: skip.unwrap_or(0),
            rows: (nrows > 0.0).then_some(nrows as usize),
            columns: col_names.as_ref().map(Vec::len),
            fill: fill.unwrap_or(family.delimited || !blank_lines_skip),
            flush,
            open: Open {
                separator: sep.is_none(),
                decimal: dec.is_none(),
                skip: skip.is_none(),
                strip: strip_white.is_none() && origin.path().is_some(),
                fill: fill.is_none(),
            },
        };
        let mut classes = Vec::new();
        let encoding = if file_encoding.is_empty() && encoding == "latin1" { encoding } else { file_encoding };
        let sheet = read(r, &origin, &encoding, request, |reader| {
            let numbered = || (1..=reader.width).map(|number| format!("V{number}").into()).collect();
            let names = col_names.or_else(|| reader.names.clone()).unwrap_or_else(numbered);
            let mut names = if check_names { make_names(&names) } else { names };
            names.splice(0..0, reader.labelled.then(|| "row.names".into()));
            classes = classes_by_column(&col_classes, &names)?;
            if reader.labelled {
                classes[0] = "character".into();
            }
            names.into_iter().zip(&classes).map(|(name, class)| Ok((name, wanted(class)?))).collect()
        })?;
        let as_is = as_is.unwrap_or((!strings_as_factors).into());
        let mut frame = Frame { rows: sheet.frame.rows.clone(), ..Frame::default() };
        for ((name, column), &at) in sheet.frame.entries().zip(&sheet.places) {
            let column = match classes[at].get() {
                Some("NULL") => continue,
                Some("factor") => Factor::of(column)?.into(),
                Some("Date") => r.call("as.Date", args![column])?,
                None if column.is_text() && !keeps_text(&as_is, at, name)? => Factor::of(column)?.into(),
                _ => column.clone(),
            };
            frame.push(name, column);
        }
        let refused = r.matched_call()?.as_call().and_then(|call| call.named_arg("row.names")) == Some(&Expr::Null);
        let labels = row_names.map(|labels| labels.value(r)).transpose()?;
        if let Some(labels) = labels.or((sheet.labelled && !refused).then_some(1.into())).filter(|x| !x.is_null()) {
            set_row_names(&mut frame, &labels)?;
        }
        Ok(frame)
    }

    /// Reads a table as the package readr does, into an ordinary data frame.
    ///
    /// Names are kept as they are, empty cells are missing, numbers are doubles, and `2026-03-31` is a date.
    ///
    /// - `col_types`: a letter for each column: `c`haracter, `d`ouble, `i`nteger, `l`ogical, `f`actor, `D`ate, `?` to
    ///   guess, or `_` to drop it.
    ///
    /// > d <- read_csv(I("wet mass,day\n2,2026-03-31"), show_col_types = FALSE)
    /// > sapply(d, class)
    ///  wet mass       day
    /// "numeric"    "Date"
    #[r("read_csv(file, col_names = TRUE, col_types = NULL, na = c(\"\", \"NA\"), quote = \"\\\"\", comment = \"\", trim_ws = TRUE, skip = 0, n_max = Inf, delim, guess_max, progress, show_col_types, escape_double = TRUE)", with = Family::delimited(",", "."), ignores = "guess_max progress show_col_types")]
    #[r("read_csv2(file, col_names = TRUE, col_types = NULL, na = c(\"\", \"NA\"), quote = \"\\\"\", comment = \"\", trim_ws = TRUE, skip = 0, n_max = Inf, delim, guess_max, progress, show_col_types, escape_double = TRUE)", with = Family::delimited(";", ","), ignores = "guess_max progress show_col_types")]
    #[r("read_tsv(file, col_names = TRUE, col_types = NULL, na = c(\"\", \"NA\"), quote = \"\\\"\", comment = \"\", trim_ws = TRUE, skip = 0, n_max = Inf, delim, guess_max, progress, show_col_types, escape_double = TRUE)", with = Family::delimited("\t", "."), ignores = "guess_max progress show_col_types")]
    #[r("read_table(file, col_names = TRUE, col_types = NULL, na = c(\"\", \"NA\"), quote = \"\\\"\", comment = \"\", trim_ws = TRUE, skip = 0, n_max = Inf, delim, guess_max, progress, show_col_types, escape_double = TRUE)", with = Family::SPACED, ignores = "guess_max progress show_col_types")]
    #[r("read_delim(file, delim = NULL, col_names = TRUE, col_types = NULL, na = c(\"\", \"NA\"), quote = \"\\\"\", comment = \"\", trim_ws = TRUE, skip = 0, n_max = Inf, guess_max, progress, show_col_types, escape_double = TRUE)", with = Family::delimited(",", "."), ignores = "guess_max progress show_col_types")]
    fn read_csv(
        r: &mut Interp,
        family: Family,
        file: Value,
        delim: Option<Text>,
        col_names: Value,
        col_types: Option<Text>,
        na: Vec<Text>,
        quote: Text,
        comment: Text,
        trim_ws: bool,
        skip: Option<usize>,
        n_max: f64,
    ) -> Res<Frame> {
        let literal = file.is_text() && (file.inherits("AsIs") || file.text().is_some_and(|text| text.contains('\n')));
        let origin = if literal {
            Origin::Lines(file.text_elements().to_vec())
        } else {
            Origin::from_value(r, file, sym!("file"))?
        };
        let given = col_names.is_text().then(|| col_names.text_elements().to_vec());
        let request = Request {
            dialect: dialect(delim.as_deref().unwrap_or(family.separator), &quote, &comment, trim_ws, true)?,
            spelling: spelling(family.decimal, &na)?,
            header: Some(col_names.is_true()),
            skip: skip.unwrap_or(0),
            rows: n_max.is_finite().then_some(n_max as usize),
            columns: given.as_ref().map(Vec::len),
            fill: true,
            flush: false,
            open: Open { separator: delim.is_none(), decimal: true, skip: skip.is_none(), strip: false, fill: true },
        };
        let letter = |at: usize| col_types.as_ref().and_then(|letters| letters.chars().nth(at)).unwrap_or('?');
        let sheet = read(r, &origin, "", request, |reader| {
            let numbered = || (1..=reader.width).map(|number| format!("X{number}").into()).collect();
            let mut names = given.or_else(|| reader.names.clone()).unwrap_or_else(numbered);
            names.splice(0..0, reader.labelled.then(Text::empty));
            let wanted = |at| match letter(at) {
                '?' => Ok(Wanted::Anything),
                'd' | 'n' => Ok(Wanted::Double),
                'i' => Ok(Wanted::Integer),
                'l' => Ok(Wanted::Logical),
                'c' | 'f' | 'D' | '_' | '-' => Ok(Wanted::Text),
                other => Err(error!("unknown column type '{other}' in 'col_types'")),
            };
            repaired_names(&names).into_iter().enumerate().map(|(at, name)| Ok((name, wanted(at)?))).collect()
        })?;
        let mut frame = Frame { rows: sheet.frame.rows.clone(), ..Frame::default() };
        for ((name, column), &at) in sheet.frame.entries().zip(&sheet.places) {
            match letter(at) {
                '_' | '-' => {}
                '?' | 'D' => frame.push(name, readr_column(column)?),
                'f' => frame.push(name, r.call("factor", args![column, column.take(&Groups::of(column).first)])?),
                _ => frame.push(name, column),
            }
        }
        Ok(frame)
    }

    /// Turns text into logicals, integers or numbers where every element allows it.
    ///
    /// > type.convert(c("1.5", "2", "NA"), as.is = TRUE)
    #[r(
        "type.convert(x, na.strings = \"NA\", as.is, dec = \".\", numerals = \"allow.loss\", tryLogical = TRUE)",
        generic
    )]
    fn type_convert(_: &mut Interp, x: Value, na_strings: Vec<Text>, as_is: Option<bool>, dec: Text) -> Res {
        if as_is.is_none() {
            warn("'as.is' should be specified by the caller; using TRUE");
        }
        converted(&x, &spelling(&dec, &na_strings)?, as_is != Some(false))
    }
);
