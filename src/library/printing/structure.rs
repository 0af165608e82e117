//! `str`: a compact description of any value.

use crate::library::language::environments::environment_label;
use crate::library::prelude::*;
use crate::print::cells::align;
use crate::print::number::NumberFormat;
use crate::print::{Justify, width};
use crate::stats::rounding::signif;
use crate::syntax::{descend, quote_text};

/// Lists nested deeper than this are not opened.
const DEEPEST: usize = 100;

#[derive(Clone)]
struct Layout {
    max_level: usize,
    /// How many elements to show, before scaling by type; `None` fits text to the line.
    vec_len: Option<f64>,
    digits: usize,
    attributes: bool,
    lengths: bool,
    list_len: usize,
    level: usize,
    indent: String,
}

fn sample(words: impl Iterator<Item = String>, count: usize, total: usize) -> String {
    words.take(count).map(|word| format!(" {word}")).chain((total > count).then(|| " ...".to_owned())).collect()
}

/// A number from a common format, less the zeros that only line it up with the others.
fn without_padding(number: &str) -> &str {
    match number.strip_suffix("e+00") {
        _ if !number.contains('.') => number,
        Some(mantissa) => mantissa,
        None if number.contains('e') => number,
        None => number.trim_end_matches('0').trim_end_matches('.'),
    }
}

fn quoted(text: &Text) -> String {
    match text.get().map(|text| (text, text.chars().count() > 128)) {
        None => "NA".into(),
        Some((text, true)) => quote_text(&text.chars().take(111).collect::<String>(), Some('"')) + "| __truncated__",
        Some((text, false)) => quote_text(text, Some('"')),
    }
}

impl Layout {
    fn count(&self, scale: f64) -> usize {
        (self.vec_len.unwrap_or(4.0) * scale).round_ties_even() as usize
    }

    fn nested(&self) -> Layout {
        Layout {
            level: self.level + 1,
            indent: format!("{} ..", self.indent),
            vec_len: self.vec_len.or(Some(4.0)),
            ..self.clone()
        }
    }

    /// The extents, as in `[1:3, 1:2]`.
    fn extents(&self, x: &Value) -> String {
        let span = |extent: &usize| {
            if *extent == 1 {
                "1".to_owned()
            } else if *extent == 0 {
                "0 ".to_owned()
            } else {
                format!("1:{extent}")
            }
        };
        match x.dim() {
            Some(dim) => format!(
                " [{}{}]",
                dim.iter().map(span).collect::<Vec<_>>().join(", "),
                if dim.len() == 1 { "(1d)" } else { "" }
            ),
            None if x.is_empty() && self.lengths => "(0)".into(),
            None if x.len() <= 1 => String::new(),
            None if !self.lengths => " ".into(),
            None => format!(" [1:{}]", x.len()),
        }
    }

    fn factor(&self, x: &Value) -> Res<String> {
        let (levels, ordered): (Vec<String>, bool) = (x.levels().iter().map(quoted).collect(), x.inherits("ordered"));
        let ends: Vec<usize> =
            levels.iter().scan(0, |used, level| Some(*used + width(level) + 1).inspect(|end| *used = *end)).collect();
        let shown = ends.iter().position(|&end| end > 13).map_or(levels.len(), |at| at + 1);
        let separator = if ordered { "<" } else { "," };
        let more = if shown < levels.len() { format!("{separator}..") } else { String::new() };
        let heading = format!(
            "{} w/ {} level{}",
            if ordered { "Ord.factor" } else { "Factor" },
            levels.len(),
            if levels.len() == 1 { "" } else { "s" }
        );
        let codes = sample(
            x.integers()?.iter().map(|&code| crate::value::coerce::int_text(code).to_string()),
            self.count(2.5),
            x.len(),
        );
        Ok(format!(
            " {heading}{}{}{more}:{}",
            if levels.is_empty() { "" } else { " " },
            levels[..shown].join(separator),
            if x.is_empty() { " " } else { &codes }
        ))
    }

    fn atomic(&self, x: &Value) -> Res<String> {
        let (kind, count) = match x.view() {
            View::Logical(_) => ("logi", self.count(1.5)),
            View::Integer(_) => ("int", self.count(2.5)),
            View::Double(data) => {
                let short = |x: &f64| {
                    !x.is_finite()
                        || *x == 0.0
                        || (1e-10..1e10).contains(&x.abs())
                            && (x - signif(*x, self.digits as i32)).abs() <= 9e-16 * x.abs()
                };
                ("num", self.count(if data.iter().take(self.count(2.5)).all(short) { 2.5 } else { 1.25 }))
            }
            _ if self.vec_len.is_some() => ("chr", self.count(1.0)),
            _ => {
                let room = style().width.saturating_sub(" chr ...".len() + self.extents(x).len());
                let ends = x
                    .text_elements()
                    .iter()
                    .scan(0, |used, text| Some(*used + 3 + width(text)).inspect(|end| *used = *end));
                ("chr", ends.take_while(|&end| end < room).count().max(1))
            }
        };
        let shown = if let View::Double(data) = x.view() { &data[..count.min(data.len())] } else { &[] };
        let format = NumberFormat::fit(shown, self.digits);
        let word = |at: usize| match x.item(at) {
            Value::Double(x) => without_padding(&format.trimmed(x)).to_owned(),
            Value::Texts(text) => quoted(&text.data[0]),
            other => other.texts().unwrap_or_default().concat(),
        };
        let class = x.classes().first().map(|class| format!("'{class}' ")).unwrap_or_default();
        let named = if x.attr("names").is_some() { "Named " } else { "" };
        Ok(format!(
            " {class}{named}{kind}{}{}",
            self.extents(x),
            if x.is_empty() { " ".into() } else { sample((0..x.len()).map(word), count, x.len()) }
        ))
    }

    fn list(&self, r: &mut Interp, x: &Value, out: &mut String) -> Res<()> {
        let plural = if x.len() == 1 { "" } else { "s" };
        match x.classes() {
            [others @ .., _] if x.is_frame() => {
                let prefix = if others.is_empty() {
                    String::new()
                } else {
                    format!("Classes ‘{}’ and ", others.join("’, ‘"))
                };
                *out += &format!(
                    "{prefix}'data.frame':\t{} obs. of  {} variable{plural}{}\n",
                    x.nrow(),
                    x.len(),
                    if x.is_empty() { "" } else { ":" }
                );
            }
            _ if x.is_empty() => *out += if x.names().is_some() { " Named list()\n" } else { " list()\n" },
            _ => *out += &format!("List of {}\n", x.len()),
        }
        if self.level >= self.max_level {
            return Ok(());
        }
        let inner = Layout { lengths: self.lengths && (!x.is_frame() || self.level > 0), ..self.nested() };
        for (name, element) in align(&x.names_or_blank(), Justify::Left).iter().zip(x.elements()).take(self.list_len) {
            *out += &format!("{}$ {name}:", self.indent);
            descend(|| inner.describe(r, element, out))?;
        }
        if x.len() > self.list_len {
            *out += &format!("{} [list output truncated]\n", self.indent);
        }
        Ok(())
    }

    fn describe(&self, r: &mut Interp, x: &Value, out: &mut String) -> Res<()> {
        let line = match x {
            Value::Null => " NULL".to_owned(),
            Value::List(_) => self.list(r, x, out).map(|()| String::new())?,
            Value::Symbol(name) => format!(" symbol {name}"),
            Value::Expression(_) => format!("  {}", x.to_expr()),
            Value::Env(given) => environment_label(r, &given.env) + " ",
            Value::Closure(_) | Value::Builtin(_) => {
                let header = r.call("args", args![x])?;
                crate::library::language::calls::deparsed(&header, 500).swap_remove(0) + " "
            }
            Value::Language(call) => {
                let classes = match x.classes() {
                    [] => String::new(),
                    several => {
                        format!("Class{} '{}' ", if several.len() > 1 { "es" } else { "" }, several.join("', '"))
                    }
                };
                format!("{classes} language {}", call.expr)
            }
            _ if x.is_factor() => self.factor(x)?,
            _ if x.inherits("Date") => {
                let shown = if self.lengths { self.count(1.25) } else { 2 };
                let extent = if self.lengths { format!("[1:{}]", x.len()) } else { String::new() };
                format!(" Date{extent}, format:{}", sample(x.labels()?.iter().map(quoted), shown, x.len()))
            }
            _ => self.atomic(x)?,
        };
        out.extend([line.as_str(), if line.is_empty() { "" } else { "\n" }]);
        let shown = |name: &str| match name {
            "names" => x.is_atomic(),
            "class" => x.is_list() && !x.is_frame() || x.is_function(),
            "dim" => x.is_list(),
            "levels" => !x.is_factor(),
            "dimnames" => self.lengths || x.rank() != 1,
            "row.names" => !x.is_frame(),
            _ => true,
        };
        let (indent, inner) = (
            if x.kind() == Kind::Language { self.nested().indent } else { self.indent.clone() },
            Layout { lengths: true, ..self.nested() },
        );
        for (name, value) in x.attributes().iter().filter(|entry| self.attributes && shown(entry.0)) {
            *out += &format!("{indent}- attr(*, \"{name}\")=");
            descend(|| Layout { indent: format!("{indent} .."), ..inner.clone() }.describe(r, value, out))?;
        }
        Ok(())
    }
}

builtins!(
    /// Shows the structure of a value: its type, size and first elements.
    ///
    /// > str(ToothGrowth)
    #[r(
        "str(object, max.level = NA, vec.len = 4, digits.d = 3, give.attr = TRUE, give.length = TRUE, list.len = 99, ...)",
        generic
    )]
    fn structure(
        r: &mut Interp,
        object: Value,
        max_level: f64,
        vec_len: Option<f64>,
        digits_d: usize,
        give_attr: bool,
        give_length: bool,
        list_len: usize,
    ) -> Res<()> {
        let max_level = if max_level.is_nan() { DEEPEST } else { DEEPEST.min(max_level as usize) };
        let layout = Layout {
            max_level,
            vec_len,
            digits: digits_d.clamp(1, 22),
            attributes: give_attr,
            lengths: give_length,
            list_len,
            level: 0,
            indent: " ".into(),
        };
        let mut out = String::new();
        layout.describe(r, &object, &mut out)?;
        r.write(&out)
    }
);
