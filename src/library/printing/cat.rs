//! Writing plain text: `cat`, `writeLines`, `dput`, and capturing output.

use crate::library::files::connection::Destination;
use crate::library::language::calls::deparsed;
use crate::library::prelude::*;
use crate::print::{format_number, width};

fn words(x: &Value, position: usize, out: &mut Vec<Text>) -> Res<()> {
    match x.view() {
        View::Double(data) => out.extend(data.iter().map(|&x| Text::from(format_number(x, style().digits)))),
        View::List(items) if items.iter().all(|item| item.len() == 1 && !item.is_list() || item.is_null()) => {
            items.iter().try_for_each(|item| words(item, position, out))?;
        }
        _ if x.is_atomic() || x.is_null() || x.kind() == Kind::Symbol => out.extend_from_slice(&x.texts()?),
        _ => {
            let error = error!("argument {} (type '{}') cannot be handled by 'cat'", position + 1, x.type_name());
            return Err(error.hint("cat() writes numbers and text; show other values with print()"));
        }
    }
    Ok(())
}

/// The text of `cat`. With a `fill`, lines are broken before that width, and begin with the `labels`.
fn layout(values: &[Value], separators: &[Text], fill: Option<usize>, labels: &[Text]) -> Res<String> {
    let mut items = Vec::new();
    for (position, x) in values.iter().enumerate() {
        let before = items.len();
        words(x, position, &mut items)?;
        // An empty vector still takes a separator, and so does NULL if it comes first.
        items.extend((items.len() == before && (position == 0 || !x.is_null())).then(Text::empty));
    }
    let (mut out, mut column) = (String::new(), 0);
    let (mut gaps, mut labels) = (separators.iter().cycle(), labels.iter().cycle());
    for (at, word) in items.iter().enumerate() {
        let gap = gaps.next().map_or("", |gap| gap);
        let overflows = at > 0 && fill.is_some_and(|limit| column + width(word) + gap.len() > limit);
        if overflows {
            out.push('\n');
            column = 0;
        }
        if let Some(label) = (fill.is_some() && (overflows || at == 0)).then(|| labels.next()).flatten() {
            out.extend([label, " "]);
            column += width(label) + 1;
        }
        out.extend([&**word, if at + 1 < items.len() { gap } else { "" }]);
        column += width(word) + gap.len();
    }
    if fill.is_some() || separators.iter().any(|separator| separator.contains('\n')) {
        out.push('\n');
    }
    Ok(out)
}

builtins!(
    /// Writes values one after another, with no line end unless you give one.
    ///
    /// > cat("mean:", 10 / 3, "\n")
    #[r("cat(..., file = \"\", sep = \" \", fill = FALSE, labels = NULL, append = FALSE)")]
    fn cat(
        r: &mut Interp,
        dots: Dots,
        file: Destination,
        sep: Value,
        fill: Value,
        labels: Vec<Text>,
        append: bool,
    ) -> Res<()> {
        if !sep.is_text() {
            bail!("invalid 'sep' specification");
        }
        let fill = if fill.is_true() {
            Some(style().width)
        } else {
            fill.number().filter(|&limit| limit > 0.0).map(|limit| limit as usize)
        };
        file.write(r, &layout(&dots.values, sep.text_elements(), fill, &labels)?, append)
    }

    /// Writes each string on a line of its own.
    ///
    /// > writeLines(c("first", "second"))
    #[r("writeLines(text, con = stdout(), sep = \"\\n\", useBytes = FALSE)", ignores = "useBytes")]
    fn write_lines(r: &mut Interp, text: Value, con: Destination, sep: Text) -> Res<()> {
        if !text.is_text() {
            return Err(
                error!("can only write character objects").hint("convert the values with as.character() or format()")
            );
        }
        con.write(r, &text.text_elements().iter().flat_map(|line| [&**line, &*sep]).collect::<String>(), false)
    }

    /// Writes the elements of a vector in rows of `ncolumns`.
    ///
    /// > write(1:7, "", ncolumns = 4)
    #[r("write(x, file = \"data\", ncolumns = if (is.character(x)) 1 else 5, append = FALSE, sep = \" \")")]
    fn write(r: &mut Interp, x: Value, file: Destination, ncolumns: Option<usize>, append: bool, sep: Text) -> Res<()> {
        let mut items = Vec::new();
        words(&x, 0, &mut items)?;
        let rows = items.chunks(ncolumns.unwrap_or(if x.is_text() { 1 } else { 5 }).max(1));
        file.write(r, &rows.map(|row| row.join(&sep) + "\n").collect::<String>(), append)
    }

    /// Writes the code that would make a value, for pasting into a script.
    ///
    /// > dput(head(women, 2))
    #[r("dput(x, file = \"\", control)", ignores = "control")]
    fn dput(r: &mut Interp, x: Value, file: Destination) -> Res<Invisible> {
        file.write(r, &(deparsed(&x, 60).join("\n") + "\n"), false).map(|()| Invisible(x))
    }

    /// What the expressions would print, as lines of text or into a file.
    ///
    /// > capture.output(1:3)
    #[r("capture.output(..., file = NULL, append = FALSE, type = \"output\", split = FALSE)")]
    fn capture_output(r: &mut Interp, dots: LazyDots, file: Option<Destination>, append: bool) -> Res<Forwarded> {
        let text = r.capture(|r| {
            dots.0.iter().try_for_each(|arg| {
                let value = Lazy::new(r, arg.binding.clone()).value(r)?;
                if r.visible { super::show(r, &value) } else { Ok(()) }
            })
        })?;
        r.visible = file.is_none();
        match file {
            Some(file) => file.write(r, &text, append).map(|()| Forwarded(Value::Null)),
            None => Ok(Forwarded(text.lines().collect())),
        }
    }
);
