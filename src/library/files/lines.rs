//! Reading lines and loose values, running scripts, and diverting the output.

use super::connection::{Destination, Origin, Writer};
use super::tables::{dialect, spelling};
use crate::data::delimited::cells::{self, Spelling};
use crate::data::delimited::records::{Cell, Records};
use crate::data::storage;
use crate::eval::output::Diversion;
use crate::library::language::calls::deparsed;
use crate::library::prelude::*;
use crate::library::printing::show;
use crate::syntax::{Parser, Statement};
use std::io::{BufWriter, Write};

/// A positive limit; anything else is none.
fn limit(count: f64) -> Option<usize> {
    (count > 0.0).then_some(count as usize)
}

fn scanned(cells: &[Cell], like: &Value, spelling: &Spelling) -> Res {
    let (kind, values) = match like.kind() {
        Kind::Null => return Ok(Value::Null),
        Kind::Text => return Ok(spelling.texts(cells.iter().map(AsRef::as_ref)).into()),
        Kind::Logical => ("a logical", spelling.all(cells, NA_INT, cells::any_logical).map(Value::logicals)),
        Kind::Integer => ("an integer", spelling.all(cells, NA_INT, cells::integer).map(Value::from)),
        Kind::Double => ("a real", spelling.doubles(cells).map(Value::from)),
        _ => bail!("invalid 'what' specified"),
    };
    values.map_err(|at| {
        error!("scan() expected '{kind}', got '{}'", cells[at])
            .hint("give `what = \"\"` to read words, `sep` for a separator, or `skip` to pass over a header")
    })
}

fn statements(r: &mut Interp, name: &str, text: &str) -> Res<Vec<Statement>> {
    let offset = r.sources.add(name, text.into(), 1);
    Parser::new(text, Some(offset)).collect::<Result<_, _>>().map_err(|error| {
        let place = r.sources.locate(error.span).map(|at| format!("{}:{}:", at.line_number, at.columns.start + 1));
        error!("{name}:{} {}", place.unwrap_or_default(), error.message).at(error.span)
    })
}

/// A command as `source(echo = TRUE)` shows it.
fn echoed(expr: &Expr, longest: usize) -> String {
    let code = format!("> {}", deparsed(&expr.clone().into(), 60).join("\n+ "));
    match code.char_indices().nth(longest) {
        Some((cut, _)) => format!("\n{} .... [TRUNCATED] \n", &code[..cut]),
        None => format!("\n{code}\n"),
    }
}

builtins!(
    /// Reads the lines of a file or connection.
    ///
    /// > readLines("datasets/gause.csv", n = 2)
    #[r(
        "readLines(con = stdin(), n = -1L, ok = TRUE, warn = TRUE, encoding = \"unknown\", skipNul = FALSE)",
        ignores = "skipNul"
    )]
    fn read_lines(r: &mut Interp, con: Origin, n: f64, ok: bool, warn: bool, encoding: Text) -> Res {
        let most = (n >= 0.0).then_some(n as usize);
        let stream = con.open(r, &encoding, most)?.stream;
        let lines: Vec<&str> = stream.rest().split_inclusive('\n').take(most.unwrap_or(usize::MAX)).collect();
        stream.advance(lines.iter().map(|line| line.len()).sum());
        if !ok && most.is_some_and(|most| lines.len() < most) {
            bail!("too few lines read in readLines");
        }
        if let Some(path) = con.path().filter(|_| warn && lines.last().is_some_and(|last| !last.ends_with('\n'))) {
            crate::value::warn(format!("incomplete final line found on '{path}'"));
        }
        Ok(lines.into_iter().map(|line| line.strip_suffix('\n').unwrap_or(line)).collect())
    }

    /// Reads values into a vector, or into a list of columns.
    ///
    /// With neither `file` nor `text` it reads what is typed, or the next lines of the script, up to a blank line.
    ///
    /// - `what`: an example of the type to read, such as `""` for words, or a list of them for records.
    ///
    /// > scan(text = "3.1 2.7 4")
    #[r(
        "scan(file = \"\", what = double(), nmax = -1, n = -1, sep = \"\", quote = \"'\\\"\", dec = \".\", skip = 0, nlines = 0, na.strings = \"NA\", flush = FALSE, fill = FALSE, strip.white = FALSE, quiet = FALSE, blank.lines.skip = TRUE, multi.line = TRUE, comment.char = \"\", allowEscapes = FALSE, fileEncoding = \"\", encoding, text, skipNul)",
        ignores = "encoding skipNul"
    )]
    fn scan(
        r: &mut Interp,
        file: Option<Origin>,
        what: Value,
        nmax: f64,
        n: f64,
        sep: Text,
        quote: Vec<Text>,
        dec: Text,
        skip: usize,
        nlines: f64,
        na_strings: Vec<Text>,
        flush: bool,
        fill: bool,
        strip_white: bool,
        quiet: bool,
        blank_lines_skip: bool,
        multi_line: bool,
        comment_char: Text,
        file_encoding: Text,
        text: Option<Vec<Text>>,
    ) -> Res {
        let input = Origin::file_or_text(file, text).open(r, &file_encoding, limit(nlines))?;
        let quote = if sep == "\n" { String::new() } else { quote.join("") };
        let mut records =
            Records::new(input.block(), dialect(&sep, &quote, &comment_char, strip_white, blank_lines_skip)?);
        records.skip_lines(skip);
        let width = if what.is_list() { what.len().max(1) } else { 1 };
        let most = limit(n).or(limit(nmax * width as f64)).unwrap_or(usize::MAX);
        let (mut all, mut line) = (Vec::new(), Vec::new());
        for number in 1..=limit(nlines).unwrap_or(usize::MAX) {
            if all.len() >= most || records.read(&mut line).is_none() {
                break;
            }
            line.truncate(if flush { width } else { usize::MAX });
            if line.len() % width != 0 && !fill && !multi_line {
                bail!("line {number} did not have {width} elements");
            }
            line.resize(if fill { line.len().next_multiple_of(width) } else { line.len() }, Cell::Borrowed(""));
            all.append(&mut line);
        }
        input.stream.advance(records.position);
        all.truncate(most);
        if all.len() % width != 0 {
            warn("number of items read is not a multiple of the number of columns");
            all.resize(all.len().next_multiple_of(width), Cell::Borrowed(""));
        }
        let (spelling, count) = (spelling(&dec, &na_strings)?, all.len() / width);
        let column = |(at, like): (usize, &Value)| {
            scanned(&all.iter().skip(at).step_by(width).cloned().collect::<Vec<_>>(), like, &spelling)
        };
        let (unit, value) = if what.is_list() {
            ("record", what.elements().iter().enumerate().map(column).collect::<Res<Value>>()?.with_names_of(&what))
        } else {
            ("item", scanned(&all, &what, &spelling)?)
        };
        if !quiet {
            r.output.error(&format!("Read {count} {unit}{}\n", if count == 1 { "" } else { "s" }));
        }
        Ok(value)
    }

    /// The number of fields on each line of a file, for finding the one that is wrong.
    ///
    /// > count.fields("datasets/territori.csv", sep = ",")
    #[r("count.fields(file, sep = \"\", quote = \"\\\"'\", skip = 0, blank.lines.skip = TRUE, comment.char = \"#\")")]
    fn count_fields(
        r: &mut Interp,
        file: Origin,
        sep: Text,
        quote: Text,
        skip: usize,
        blank_lines_skip: bool,
        comment_char: Text,
    ) -> Res<Vec<usize>> {
        let input = file.open(r, "", None)?;
        let mut records = Records::new(input.block(), dialect(&sep, &quote, &comment_char, false, blank_lines_skip)?);
        records.skip_lines(skip);
        Ok(records.preview(usize::MAX).iter().map(|record| record.1.len()).collect())
    }

    /// Runs the commands in a file. Their values are not printed unless `echo` or `print.eval` is `TRUE`.
    ///
    /// > writeLines("square <- function(x) x^2", "tools.R")
    /// > source("tools.R"); square(3)
    #[r(
        "source(file, local = FALSE, echo = FALSE, print.eval = echo, exprs, spaced = TRUE, verbose = FALSE, prompt.echo = \"> \", max.deparse.length = 150, chdir = FALSE, encoding = \"\", keep.source)",
        ignores = "keep.source"
    )]
    fn source(
        r: &mut Interp,
        file: Origin,
        local: Value,
        echo: bool,
        print_eval: Option<bool>,
        max_deparse_length: f64,
        chdir: bool,
        encoding: Text,
    ) -> Res<Invisible> {
        let stream = file.open(r, &encoding, None)?.stream;
        let statements = statements(r, file.path().unwrap_or("<text>"), stream.rest())?;
        let env = local.as_env().cloned().unwrap_or_else(|| if local.is_true() { r.env() } else { r.global.clone() });
        let folder = file.path().filter(|_| chdir).and_then(|path| Some(storage::expand(path).parent()?.to_owned()));
        let earlier = folder
            .and_then(|folder| std::env::current_dir().ok().filter(|_| std::env::set_current_dir(folder).is_ok()));
        let last = statements.iter().try_fold(Value::Null, |_, statement| {
            if echo {
                r.write(&echoed(&statement.expr, max_deparse_length as usize))?;
            }
            let value = r.eval_at(&statement.expr, statement.span, &env)?;
            let visible = r.visible;
            if visible && print_eval.unwrap_or(echo) {
                show(r, &value)?;
            }
            Ok::<_, Error>(list!["value" => value, "visible" => visible])
        });
        earlier.map(std::env::set_current_dir).transpose().map_err(|_| error!("cannot change working directory"))?;
        last.map(Invisible)
    }

    /// Reads back a value that `dput` wrote.
    ///
    /// > dput(c(a = 1), "value.R"); dget("value.R")
    #[r("dget(file, keep.source)", ignores = "keep.source")]
    fn dget(r: &mut Interp, file: Origin) -> Res {
        Ok(source(r, file, true.into(), false, None, 0.0, false, Text::empty())?.0.field("value"))
    }

    /// Sends the output to a file, until `sink()` brings it back.
    ///
    /// - `split`: show it on the console too.
    ///
    /// > sink("log.txt"); print(1:3); sink()
    /// > readLines("log.txt")
    #[r("sink(file = NULL, append = FALSE, type = c(\"output\", \"message\"), split = FALSE)")]
    fn sink(r: &mut Interp, file: Option<Destination>, append: bool, type_: Stream, split: bool) -> Res<()> {
        if type_ == Stream::Message {
            note("sink(type = \"message\") leaves messages on the console");
            return Ok(());
        }
        let file: Box<dyn Write> = match file {
            Some(Destination::File(path)) => Box::new(BufWriter::new(storage::open(&path, append)?)),
            Some(Destination::Connection(connection)) => Box::new(Writer(connection.opened(r)?)),
            Some(_) => bail!("sink() needs a file or a connection to one"),
            None => {
                r.flush()?;
                if r.output.diversions.pop_if(|last| matches!(last, Diversion::File { .. })).is_none() {
                    warn("no sink to remove");
                }
                return Ok(());
            }
        };
        r.output.diversions.push(Diversion::File { file, split });
        Ok(())
    }

    /// How many calls of `sink` are in force.
    ///
    /// > sink.number()
    #[r("sink.number(type = \"output\")")]
    fn sink_number(r: &mut Interp) -> usize {
        r.output.diversions.len()
    }

    /// Reads a table whose columns have fixed widths. A negative width passes over that many characters.
    ///
    /// > read.fwf(textConnection(c("12345", "67890")), widths = c(2, -1, 2), col.names = c("a", "b"))
    #[r("read.fwf(file, widths, header = FALSE, sep = \"\\t\", skip = 0, n = -1, fileEncoding = \"\", ...)")]
    fn read_fixed(
        r: &mut Interp,
        file: Origin,
        widths: Vec<i32>,
        header: bool,
        sep: Text,
        skip: usize,
        n: f64,
        file_encoding: Text,
        dots: LazyDots,
    ) -> Res {
        let input = file.open(r, &file_encoding, None)?;
        let mut lines = input.block().lines().skip(skip);
        let heading = lines.by_ref().take(header.into()).map(Text::from).collect::<Vec<_>>();
        let separated = |line: &str| {
            let mut rest = line.chars();
            let cells = widths
                .iter()
                .map(|&width| (width, rest.by_ref().take(width.unsigned_abs() as usize).collect::<String>()));
            let kept =
                cells.filter(|cell| cell.0 >= 0).map(|(_, cell)| if cell.is_empty() { "NA".into() } else { cell });
            Text::from(kept.collect::<Vec<String>>().join(&sep))
        };
        let rows = lines.take(if n < 0.0 { usize::MAX } else { n as usize }).map(separated);
        let text: Value = heading.into_iter().chain(rows).collect();
        r.call("read.table", dots.after(args!["text" => text, "header" => header, "sep" => &sep]))
    }
);

choices!(
    enum Stream {
        Output = "output",
        Message = "message",
    }
);
