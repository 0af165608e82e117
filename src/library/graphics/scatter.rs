//! `plot` and its methods for data and functions; `curve` and `matplot`.

use super::coordinates::variables_and_params;
use super::prelude::*;
use crate::formula::Formula;

pub const BOTH_AXES: [Side; 2] = [Side::Bottom, Side::Left];

/// Begins a plot whose limits hold the points that it can show.
pub fn begin(r: &mut Interp, xy: &Xy, p: &Params) -> Res<Canvas> {
    let shown = |values: &[f64], axis: char| {
        if !p.word("log").is_some_and(|log| log.contains(axis)) {
            return limits(values);
        }
        let omitted = values.iter().filter(|&&value| value <= 0.0).count();
        if omitted > 0 {
            warn(format!(
                "{omitted} {axis} value{} <= 0 omitted from logarithmic plot",
                if omitted > 1 { "s" } else { "" }
            ));
        }
        limits(values.iter().filter(|&&value| value > 0.0))
    };
    Canvas::begin(r, p, shown(&xy.x, 'x'), shown(&xy.y, 'y'))
}

fn finish(c: &Canvas, xy: &Xy, p: &Params) -> Res<()> {
    if xy.dates && p.flag("axes", true) {
        c.date_axis(Side::Bottom, p)?;
    }
    c.finish(p, &BOTH_AXES[usize::from(xy.dates)..])
}

/// A whole plot of some points.
pub fn scatter(r: &mut Interp, xy: &Xy, p: &Params) -> Res<Canvas> {
    let c = begin(r, xy, p)?;
    c.series(&xy.x, &xy.y, p)?;
    finish(&c, xy, p).map(|()| c)
}

/// `dots`, with a default for an argument that they do not name.
fn defaulting(mut dots: LazyDots, name: &str, value: impl Into<Value>) -> LazyDots {
    if !dots.0.iter().any(|arg| arg.name.is_some_and(|own| own == name)) {
        dots.0.push(Arg::named(name, value));
    }
    dots
}

fn plot_pair(r: &mut Interp, x: (&Text, &Value), y: (&Text, &Value), dots: LazyDots) -> Res {
    let grouping = |value: &Value| if value.is_text() { Factor::of(value).map(Value::from) } else { Ok(value.clone()) };
    let dots = defaulting(defaulting(dots, "xlab", x.0), "ylab", y.0);
    if y.1.is_factor() {
        return r.call("spineplot", dots.after(args![grouping(x.1)?, y.1]));
    }
    r.call("plot", dots.after(args![grouping(x.1)?, y.1]))
}

fn draw_curve(r: &mut Interp, p: &Params, at: impl FnOnce(&mut Interp, &Value) -> Res) -> Res<Invisible> {
    let adding = p.flag("add", false) && Canvas::started(r).is_ok();
    let axis = Canvas::current(r).window().x;
    let usual = match p.numbers("xlim") {
        Some(given) => [given[0], cycled(&given, 1, 1.0)],
        None if adding => [0.04 / 1.08, 1.04 / 1.08].map(|share| axis.value(share)),
        None => [0.0, 1.0],
    };
    let (from, to) = (p.number("from").unwrap_or(usual[0]), p.number("to").unwrap_or(usual[1]));
    let count = check_length(p.number("n").unwrap_or(101.0))?;
    let x: Value = match p.word("log").map_or(adding && axis.log, |log| log.contains('x')) {
        true if from <= 0.0 || to <= 0.0 => bail!("'from' and 'to' must be > 0 with log=\"x\""),
        true => spaced(from.ln(), to.ln(), count).into_iter().map(f64::exp).collect(),
        false => spaced(from, to, count).into(),
    };
    let y = at(r, &x)?;
    if y.len() != count {
        return Err(error!("'expr' did not evaluate to an object of length 'n'")
            .hint("it must give a value for each x; see Vectorize()"));
    }
    let (xy, p) = (Xy::new(numeric(&x)?, numeric(&y)?), p.or("type", "l").or("xlab", "x").with("add", adding));
    scatter(r, &xy, &p).map(|_| Invisible(list!["x" => x, "y" => y]))
}

builtins!(
    /// Draws a scatter plot or a line. What else it draws depends on the class of `x`: see the `plot.` methods.
    ///
    /// - `type`: `"p"` points, `"l"` lines, `"b"` both, `"o"` overplotted, `"h"` spikes, `"s"` steps, `"n"` nothing.
    /// - `log`: `"x"`, `"y"` or `"xy"` for logarithmic axes.
    /// - `...`: graphical parameters, such as `col`, `pch`, `lty`, `lwd`, `cex` and `las`.
    ///
    /// > plot(cars$speed, cars$dist, xlab = "mph", ylab = "feet", pch = 19)
    #[r(
        "plot(x, y = NULL, type = \"p\", xlim = NULL, ylim = NULL, log = \"\", main = NULL, sub = NULL, xlab = NULL, ylab = NULL, ann, axes = TRUE, frame.plot = axes, panel.first = NULL, panel.last = NULL, asp = NA, ...)",
        generic,
        gathers
    )]
    fn plot(
        r: &mut Interp,
        x: Labelled,
        y: Option<Labelled>,
        type_: Option<Lazy>,
        panel_first: Option<Lazy>,
        panel_last: Option<Lazy>,
        dots: Params,
    ) -> Res<()> {
        let y = y.filter(|y| !y.value.is_null());
        let xy = Xy::of(r, &x.value, y.as_ref().map(|y| &y.value))?;
        let series = x.value.inherits("ts") && xy.indexed;
        let [xlab, ylab] = match (&xy.names, y) {
            (Some(names), _) => names.each_ref().map(Text::to_string),
            (_, Some(y)) => [x.label(), y.label()],
            _ if xy.indexed => [if series { "Time" } else { "Index" }.to_owned(), x.label()],
            _ if x.value.is_matrix() => ["[,1]", "[,2]"].map(|part| x.label() + part),
            _ => ["$x", "$y"].map(|part| x.label() + part),
        };
        let p = dots.or("xlab", xlab).or("ylab", ylab).without("add");
        let c = begin(r, &xy, &p)?;
        panel_first.map(|code| code.value(r)).transpose()?;
        // Scripts put calls such as `abline(fit)` in the place of `type`, so it is evaluated once there is a plot.
        let kind = type_.map(|code| code.value(r)).transpose()?;
        let p = p.with("type", kind).or("type", if series { "l" } else { "p" });
        c.series(&xy.x, &xy.y, &p)?;
        panel_last.map(|code| code.value(r)).transpose()?;
        finish(&c, &xy, &p)
    }

    /// Plots `y ~ x`: a scatter plot, or box plots if `x` is a factor. Each further variable gets its own plot.
    ///
    /// > plot(Sepal.Length ~ Petal.Length, iris, col = Species)
    #[r("plot.formula(formula, data = NULL, ..., subset, ask)", ignores = "ask")]
    fn plot_formula(r: &mut Interp, formula: Formula, data: Value, dots: LazyDots, subset: Option<Lazy>) -> Res<()> {
        let (model, dots) = variables_and_params(r, &formula, data, subset, dots)?;
        let mut columns = model.frame.entries();
        let Some(y) = columns.next().filter(|_| formula.response.is_some()) else {
            return plot_frame(r, model.frame.clone(), None, dots);
        };
        if model.frame.columns.len() == 1 {
            r.call("plot", defaulting(dots.clone(), "ylab", y.0).after(args![y.1]))?;
        }
        columns.try_for_each(|x| plot_pair(r, x, y, dots.clone()).map(drop))
    }

    /// Plots a data frame: its second column against its first, or with more columns every pair.
    ///
    /// > plot(cars); plot(trees)
    #[r("plot.data.frame(x, y, ...)")]
    fn plot_frame(r: &mut Interp, x: Frame, y: Option<Value>, dots: LazyDots) -> Res<()> {
        match x.entries().collect::<Vec<_>>()[..] {
            [(name, only)] if only.is_factor() => r.call("plot", defaulting(dots, "xlab", name).after(args![only])),
            [(name, only)] if y.is_none() => r.call("stripchart", defaulting(dots, "xlab", name).after(args![only])),
            [(_, only)] => r.call("plot", dots.after(args![only, y])),
            [first, second] => plot_pair(r, first, second, dots),
            _ => r.call("pairs", dots.after(args![x])),
        }
        .map(drop)
    }

    /// Plots a factor: its counts as bars, or with `y` a box plot of each level.
    ///
    /// > plot(iris$Species, iris$Sepal.Length)
    #[r("plot.factor(x, y, ...)")]
    fn plot_factor(r: &mut Interp, x: Value, y: Option<Value>, dots: LazyDots) -> Res<Invisible> {
        let Some(y) = y else {
            let counts = r.call("table", args![x])?;
            return r.call("barplot", dots.after(args![counts])).map(Invisible);
        };
        let dots = defaulting(defaulting(dots, "xlab", "x"), "ylab", "y");
        if y.is_factor() {
            return r.call("spineplot", dots.after(args![x, y])).map(Invisible);
        }
        let samples = r.call("split", args![y, x])?;
        r.call("boxplot", dots.after(args![samples])).map(Invisible)
    }

    /// Draws a function, or an expression in `x`, from `from` to `to`.
    ///
    /// > curve(x^2 - 2, -2, 2); curve(sin, add = TRUE, lty = 2)
    #[r(
        "curve(expr, from = NULL, to = NULL, n = 101, add = FALSE, type = \"l\", xname = \"x\", xlab = xname, ylab = NULL, log = NULL, xlim = NULL, ...)",
        gathers
    )]
    fn curve(r: &mut Interp, expr: Lazy, xname: Text, dots: Params) -> Res<Invisible> {
        let name = Symbol::new(&xname);
        let code = match expr.expr() {
            function @ Expr::Symbol(_) => Expr::apply(function, vec![Expr::Symbol(name).into()]),
            code if code.as_call().is_some() && code.variables().contains(&name) => code,
            _ => bail!("'expr' must be a function, or a call or an expression containing '{name}'"),
        };
        let p = dots.or("xlab", &xname).or("ylab", code.label());
        draw_curve(r, &p, |r, x| r.eval(&code, &Env::from_list(&Value::named_list([(&xname, x.clone())]), &expr.env)))
    }

    /// Draws a function from `from` to `to`.
    ///
    /// > plot(sin, -pi, pi)
    #[r("plot.function(x, y = 0, to = 1, from = y, xlim = NULL, ylab = NULL, n = 101, ...)", gathers)]
    fn plot_function(r: &mut Interp, x: Labelled, dots: Params) -> Res<Invisible> {
        draw_curve(r, &dots.or("from", dots.get("y")).or("ylab", x.label()), |r, at| r.apply(&x.value, args![at]))
    }

    /// Draws a scatter plot in which a point that repeats has a petal for each time.
    ///
    /// > sunflowerplot(mtcars$cyl, mtcars$gear)
    #[r("sunflowerplot(x, y = NULL, ...)")]
    fn sunflowerplot(r: &mut Interp, x: Labelled, y: Option<Labelled>, dots: LazyDots) -> Res<()> {
        let xy = Xy::of(r, &x.value, y.as_ref().map(|y| &y.value))?;
        r.call("plot", defaulting(dots, "pch", 16).after([Some(x), y].iter().flatten().map(Labelled::arg).collect()))?;
        let c = Canvas::started(r)?;
        let mut points = c.places(&xy.x, &xy.y);
        points.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        let petals = |ties: &[Point]| {
            let (centre, count) = (ties[0], ties.len());
            (0..count).map(move |at| [centre, centre.moved_at(90.0 + 360.0 * at as f64 / count as f64, 9.0, 0.0)])
        };
        c.segments(
            points.chunk_by(|a, b| a == b).filter(|ties| ties.len() > 1).flat_map(petals),
            &params!["col" => 2, "lwd" => 1.5],
        )
    }

    /// Plots each column of `y` against `x`, in its own colour; `matlines` and `matpoints` add to a plot.
    ///
    /// > matplot(1:10, outer(1:10, 1:3), type = "l")
    #[r("matplot(x, y, type = \"p\", lty = 1:5, lwd = 1, lend, pch = NULL, col = 1:6, cex = NULL, bg = NA, xlab = NULL, ylab = NULL, xlim = NULL, ylim = NULL, log = \"\", ..., add = FALSE)", with = None, gathers)]
    #[r("matlines(x, y, type = \"l\", lty = 1:5, lwd = 1, pch = NULL, col = 1:6, ...)", with = Some("l"), gathers)]
    #[r("matpoints(x, y, type = \"p\", lty = 1:5, lwd = 1, pch = NULL, col = 1:6, ...)", with = Some("p"), gathers)]
    fn matplot(
        r: &mut Interp,
        adding: Option<&str>,
        x: Option<Labelled>,
        y: Option<Labelled>,
        dots: Params,
    ) -> Res<()> {
        let (x, y) = if y.is_none() { (None, x) } else { (x, y) };
        let y = y.ok_or_else(|| error!("must specify at least one of 'x' and 'y'"))?;
        let columns = |value: &Value| value.plain_columns().iter().map(numeric).collect::<Res<Vec<_>>>();
        let (xs, ys) =
            (x.as_ref().map_or(Ok(vec![counting(y.value.nrow())]), |x| columns(&x.value))?, columns(&y.value)?);
        if xs.first().map(Vec::len) != ys.first().map(Vec::len) {
            bail!("'x' and 'y' must have same number of rows");
        }
        let letters = |word: &str| word.chars().map(String::from).collect::<Value>();
        let mut p =
            dots.or("type", adding.unwrap_or("p")).or("lty", Value::positions(0..5)).or("col", Value::positions(0..6));
        p = p.or("pch", "1234567890abcdefghijklmnopqrstuvwxyz").or("add", adding.is_some());
        for name in ["pch", "type"] {
            p = p.word(name).filter(|word| word.len() > 1).map_or(p.clone(), |word| p.with(name, letters(word)));
        }
        let all =
            Xy { dates: x.as_ref().is_some_and(|x| x.value.inherits("Date")), ..Xy::new(xs.concat(), ys.concat()) };
        let c = begin(r, &all, &p)?;
        for (at, (x, y)) in xs.iter().cycle().zip(ys.iter().cycle()).take(xs.len().max(ys.len())).enumerate() {
            c.series(x, y, &p.nth(at))?;
        }
        finish(&c, &all, &p.or("xlab", x.map(|x| x.label())).or("ylab", y.label()))
    }
);
