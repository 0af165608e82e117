//! `print`, and its methods for the basic classes.

use crate::library::language::calls::deparsed;
use crate::library::language::environments::environment_label;
use crate::library::prelude::*;
use crate::library::text::format::{Format, checked_digits};
use crate::print::cells::cells;
use crate::print::{Host, Justify, Options, print_value, width};

impl Host for Interp {
    fn emit(&mut self, text: &str) -> Res<()> {
        self.check_interrupt()?;
        self.write(text)
    }

    fn print_object(&mut self, x: &Value, options: &Options) -> Res<()> {
        let mut args = args![x];
        args.extend((options.digits != style().digits).then(|| Arg::named("digits", options.digits)));
        args.extend((!options.quote).then(|| Arg::named("quote", false)));
        self.call("print", args).map(drop)
    }

    fn describe(&mut self, x: &Value) -> String {
        match x {
            Value::Env(given) => environment_label(self, &given.env),
            Value::Builtin(name) => {
                let usage = self
                    .declaration(*name)
                    .map_or("()", |builtin| builtin.usage.trim_start_matches('`').trim_start_matches(builtin.name()));
                format!("function {}\n<built in: see ?{name}>", usage.trim_start_matches('`'))
            }
            Value::Closure(closure) => {
                let keeps_source = self.option("keep.source").is_true() || self.output.console.is_interactive();
                let span = Some(closure.lambda.source.span).filter(|span| keeps_source && !span.is_none());
                let text = span
                    .and_then(|span| self.sources.text(span))
                    .map_or_else(|| deparsed(&x.clone().bare(), 60).join("\n"), str::to_owned);
                if closure.env == self.global {
                    text
                } else {
                    format!("{text}\n{}", environment_label(self, &closure.env))
                }
            }
            _ => String::new(),
        }
    }
}

/// Prints a value as typing its name would.
pub fn show(r: &mut Interp, x: &Value) -> Res<()> {
    if x.is_object() { r.print_object(x, &Options::default()) } else { print_plain(r, x, &Options::default()) }
}

/// R's `print.default`.
pub fn print_plain(r: &mut Interp, x: &Value, options: &Options) -> Res<()> {
    r.interruptible(|r| print_value(r, x, options))
}

/// The line under a factor, which leaves out the middle levels if they do not fit.
fn levels_line(x: &Value, quote: bool, most: Option<usize>, line_width: usize) -> String {
    let levels = cells(&x.levels().into(), &Options { quote, ..Options::default() });
    let separator = if x.inherits("ordered") { " < " } else { " " };
    let room = line_width.saturating_sub("Levels: ".len() + 7);
    let ends = levels.iter().scan(0, |used, level| {
        *used += width(level) + separator.len();
        Some(*used)
    });
    let most = most.unwrap_or_else(|| ends.take_while(|&used| used <= room).count().max(1));
    if levels.len() <= most {
        return format!("Levels: {}\n", levels.join(separator));
    }
    let last = levels.last().filter(|_| most > 1).cloned();
    let shown: Vec<String> =
        levels[..(most - 1).max(1)].iter().cloned().chain(["...".to_owned()]).chain(last).collect();
    format!("{} Levels: {}\n", levels.len(), shown.join(separator))
}

builtins!(
    /// Prints a value. Inside a loop or function, nothing is shown without it.
    ///
    /// > print(pi, digits = 3); print(c("a", "b"), quote = FALSE)
    #[r(
        "print(x, digits = NULL, quote = TRUE, na.print = NULL, print.gap = NULL, right = FALSE, max = NULL, width = NULL, \
         useSource = TRUE, ...)",
        generic,
        ignores = "useSource"
    )]
    fn print(
        r: &mut Interp,
        x: Value,
        digits: Option<Value>,
        quote: bool,
        na_print: Option<Text>,
        print_gap: Option<usize>,
        right: bool,
        max: Option<usize>,
        width: Option<usize>,
    ) -> Res<Invisible> {
        let digits =
            digits.map(|digits| digits.doubles().map(|all| all.first().copied().unwrap_or(f64::NAN))).transpose()?;
        let joining =
            |error: Error| error.hint("print() shows one value; to show several together use cat() or paste()");
        let usual = Options::default();
        let options = Options {
            digits: checked_digits(digits).map_err(joining)?,
            quote,
            right,
            na: na_print.map(|na| na.to_string()),
            gap: print_gap.map_or(usual.gap, |gap| gap.min(1024)),
            width: width.unwrap_or(usual.width),
            max: max.unwrap_or(usual.max),
        };
        print_plain(r, &x, &options).map(|()| Invisible(x))
    }

    /// Prints a value as typing its name would.
    ///
    /// > show(1:3)
    #[r("show(object)")]
    fn show_object(r: &mut Interp, object: Value) -> Res<()> {
        show(r, &object)
    }

    /// Prints a factor and its levels.
    ///
    /// > print(factor(c("b", "a", "b")))
    #[r("print.factor(x, quote = FALSE, max.levels = NULL, width = getOption(\"width\"), ...)", ignores = "...")]
    fn print_factor(
        r: &mut Interp,
        x: Value,
        quote: bool,
        max_levels: Option<usize>,
        width: Option<usize>,
    ) -> Res<Invisible> {
        if x.is_empty() {
            say!(r, "{}()\n", if x.inherits("ordered") { "ordered" } else { "factor" });
        } else {
            let labels = x.unfactored()?.with_attributes_if(&x, |name| !matches!(name, "class" | "levels"));
            print_plain(r, &labels, &Options { quote, ..Options::default() })?;
        }
        if max_levels != Some(0) {
            r.write(&levels_line(&x, quote, max_levels, width.unwrap_or(style().width)))?;
        }
        Ok(Invisible(x))
    }

    /// Prints a table.
    ///
    /// > print(table(c(1, 1, 2), c("a", "b", "b")), zero.print = ".")
    #[r(
        "print.table(x, digits = NULL, quote = FALSE, na.print = \"\", zero.print = \"0\", right = is.numeric(x), justify = \"none\", ...)"
    )]
    pub fn print_table(
        r: &mut Interp,
        x: Value,
        digits: Option<f64>,
        quote: bool,
        na_print: Text,
        zero_print: Text,
        right: Option<bool>,
        justify: Justify,
    ) -> Res<Invisible> {
        if let Some(dim) = x.dim().filter(|dim| dim.contains(&0)) {
            let extents: Vec<String> = dim.iter().map(usize::to_string).collect();
            say!(r, "< table of extent {} >\n", extents.join(" x "));
            return Ok(Invisible(x));
        }
        let formatted = Format { digits: checked_digits(digits)?, justify, ..Format::default() }.apply(&x)?;
        let cell = |(at, text): (usize, &Text)| match x.item(at).number() {
            _ if x.is_na_at(at) => na_print.clone(),
            Some(0.0) if zero_print != "0" => zero_print.clone(),
            _ => text.clone(),
        };
        let shown = formatted.text_elements().iter().enumerate().map(cell).collect::<Value>().with_shape_of(&x);
        print_plain(r, &shown, &Options { quote, right: right.unwrap_or(x.is_numeric()), ..Options::default() })?;
        Ok(Invisible(x))
    }

    /// Marks text to be printed without quotes.
    ///
    /// > noquote(c("a", "b"))
    #[r("noquote(obj, right = FALSE)")]
    fn noquote(_: &mut Interp, obj: Value, right: bool) -> Value {
        if obj.inherits("noquote") {
            return obj;
        }
        let classes = Value::from([obj.classes(), &["noquote".into()]].concat());
        let marked = right.then(|| {
            (0..classes.len()).map(|at| if at + 1 == classes.len() { "right" } else { "" }).collect::<Value>()
        });
        obj.with_attr("class", classes.with_attr("names", marked))
    }

    /// Prints a value as if it did not have the marking class.
    ///
    /// > print(noquote("a")); print(I(1:3))
    #[r("print.noquote(x, ...)", with = "noquote")]
    #[r("print.AsIs(x, ...)", with = "AsIs")]
    fn print_unmarked(r: &mut Interp, mark: &str, x: Value, dots: Dots) -> Res<Invisible> {
        let others: Vec<Text> = x.classes().iter().filter(|class| *class != mark).cloned().collect();
        let right = x.attr("class").is_some_and(|classes| classes.names().is_some());
        let mut args =
            [args![x.clone().with_attr("class", Some(others).filter(|others| !others.is_empty()))], dots.args()]
                .concat();
        args.extend((mark == "noquote" && dots.get("quote").is_none()).then(|| Arg::named("quote", false)));
        args.extend((right && dots.get("right").is_none()).then(|| Arg::named("right", true)));
        r.call("print", args).map(|_| Invisible(x))
    }

    /// Prints a formula.
    ///
    /// > print(y ~ x)
    #[r("print.formula(x, showEnv, ...)", ignores = "...")]
    fn print_formula(r: &mut Interp, x: Value, show_env: Option<bool>) -> Res<Invisible> {
        print_plain(r, &x.clone().without_attr("class").without_attr(".Environment"), &Options::default())?;
        if let Some(env) = x.attr(".Environment").filter(|env| show_env.unwrap_or(env.as_env() != Some(&r.global))) {
            show(r, env)?;
        }
        Ok(Invisible(x))
    }

    /// Prints each element of a list under its name.
    ///
    /// > print(structure(list(a = 1, b = 2:3), class = "listof"))
    #[r("print.listof(x, ...)")]
    fn print_listof(r: &mut Interp, x: Value, dots: LazyDots) -> Res<Invisible> {
        for (at, element) in x.elements().iter().enumerate() {
            say!(
                r,
                "{} :\n",
                x.names().map_or_else(|| format!("Component {}", at + 1).into(), |names| names[at].clone())
            );
            r.call("print", dots.after(args![element]))?;
            r.write("\n")?;
        }
        Ok(Invisible(x))
    }
);
