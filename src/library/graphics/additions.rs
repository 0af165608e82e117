//! Adding points, lines, shapes and text to a plot.

use super::coordinates::variables_and_params;
use super::prelude::*;
use crate::formula::Formula;
use crate::plot::marks::circle;

/// Vectors recycled to the longest, as rows. There are none if any vector is empty.
fn rows<const N: usize>(columns: [&Value; N]) -> Res<Vec<[f64; N]>> {
    let columns = columns.iter().map(|column| numeric(column)).collect::<Res<Vec<_>>>()?;
    let count = if columns.iter().any(Vec::is_empty) { 0 } else { columns.iter().map(Vec::len).max().unwrap_or(0) };
    Ok((0..count).map(|row| std::array::from_fn(|at| cycled(&columns[at], row, NA_REAL))).collect())
}

fn ends(c: &Canvas, x0: &Value, y0: &Value, x1: Option<Value>, y1: Option<Value>) -> Res<Vec<[Point; 2]>> {
    if x1.is_none() && y1.is_none() {
        bail!("one of 'x1' and 'y1' must be given");
    }
    let rows = rows([x0, y0, x1.as_ref().unwrap_or(x0), y1.as_ref().unwrap_or(y0)])?;
    Ok(rows.into_iter().map(|[x0, y0, x1, y1]| [c.place(x0, y0), c.place(x1, y1)]).collect())
}

impl Canvas {
    /// Arrows with `length`, `angle` and `code` as `arrows` takes them.
    pub fn arrows(&self, ends: &[[Point; 2]], p: &Params) -> Res<()> {
        self.segments(ends.iter().copied(), p)?;
        let (length, angle) = (72.0 * p.number("length").unwrap_or(0.25), p.number("angle").unwrap_or(30.0));
        let (code, pens) = (p.number("code").unwrap_or(2.0) as u8, self.pens(p, "col")?);
        for (at, &[from, to]) in
            ends.iter().enumerate().filter(|(_, ends)| ends[0].distance(ends[1]) > 0.07 && length > 0.0)
        {
            for (_, tip, tail) in [(1, from, to), (2, to, from)].into_iter().filter(|head| code & head.0 != 0) {
                let barb = |turn: f64| tip.moved_at(tip.bearing(tail) + turn, length, 0.0);
                self.polyline(&[barb(angle), tip, barb(-angle)], pens.at(at));
            }
        }
        Ok(())
    }

    /// The line y = a + b x, which on a logarithmic axis is of the logarithms unless `untf = TRUE`.
    pub fn straight_line(&self, a: f64, b: f64, p: &Params) -> Res<()> {
        let (mut window, curved) = (self.window(), p.flag("untf", false));
        (window.x.log, window.y.log) = (window.x.log && curved, window.y.log && curved);
        let x = spaced(0.0, 1.0, if curved { 101 } else { 2 }).into_iter().map(|share| window.x.value(share));
        self.clip(p);
        self.polyline(&x.map(|x| window.place(x, a + b * x)).collect::<Vec<_>>(), self.pen(p)?);
        Ok(())
    }
}

builtins!(
    /// Starts an empty plot.
    ///
    /// > plot.new(); plot.window(c(0, 10), c(0, 1)); axis(1)
    #[r("plot.new()")]
    #[r("frame()")]
    fn plot_new(r: &mut Interp) -> Res<()> {
        Canvas::new_plot(r).map(drop)
    }

    /// Sets the limits of the current plot.
    ///
    /// > plot.new(); plot.window(c(0, 10), c(0, 1)); par("usr")
    #[r("plot.window(xlim, ylim, log = \"\", asp = NA, ...)", gathers)]
    fn plot_window(r: &mut Interp, dots: Params) -> Res<()> {
        Canvas::current(r).set_window(&dots, NO_LIMITS, NO_LIMITS)
    }

    /// Adds points, or a line through them, to the plot.
    ///
    /// > plot(cars); lines(lowess(cars), col = "red"); points(15, 43, pch = 19)
    #[r("points(x, y = NULL, type = \"p\", ...)", with = "p", generic, gathers)]
    #[r("lines(x, y = NULL, type = \"l\", ...)", with = "l", generic, gathers)]
    fn points(r: &mut Interp, kind: &str, x: Value, y: Option<Value>, dots: Params) -> Res<()> {
        if x.inherits("table") && x.rank() == 1 && y.is_none() {
            return Canvas::started(r)?.series(
                &super::bars::table_places(&x),
                &numeric(&x)?,
                &dots.or("type", "h").or("lwd", 2),
            );
        }
        let xy = Xy::of(r, &x, y.as_ref())?;
        Canvas::started(r)?.series(&xy.x, &xy.y, &dots.or("type", kind))
    }

    /// Adds points, lines or labels at `y ~ x`.
    ///
    /// > plot(dist ~ speed, cars); points(dist ~ speed, cars, subset = dist > 80, pch = 19)
    #[r("points.formula(formula, data = NULL, ..., subset)", with = "points")]
    #[r("lines.formula(formula, data = NULL, ..., subset)", with = "lines")]
    #[r("text.formula(formula, data = NULL, ..., subset)", with = "text")]
    fn add_formula(
        r: &mut Interp,
        function: &str,
        formula: Formula,
        data: Value,
        dots: LazyDots,
        subset: Option<Lazy>,
    ) -> Res<()> {
        let (model, dots) = variables_and_params(r, &formula, data, subset, dots)?;
        match &model.frame.columns[..] {
            [y] => r.call(function, dots.after(args![y])),
            [y, x] => r.call(function, dots.after(args![x, y])),
            _ => bail!("cannot handle more than one 'x' coordinate"),
        }
        .map(drop)
    }

    /// Adds straight lines: by intercept and slope, from a regression, or horizontal and vertical.
    ///
    /// > plot(cars); abline(-17.6, 3.9); abline(h = 43, v = 15.4, lty = 2)
    #[r("abline(a = NULL, b = NULL, h = NULL, v = NULL, reg = NULL, coef = NULL, untf = FALSE, ...)", gathers)]
    fn abline(
        r: &mut Interp,
        a: Option<Value>,
        b: Option<Value>,
        reg: Option<Value>,
        coef: Option<Value>,
        dots: Params,
    ) -> Res<()> {
        let c = Canvas::started(r)?;
        let coefficients = match reg.or(coef).or(a) {
            Some(fit) if fit.is_list() && fit.is_object() => {
                let all = numeric(&r.call("coef", args![fit])?)?;
                if all.len() > 2 {
                    warn(format!("only using the first two of {} regression coefficients", all.len()));
                }
                if all.len() == 1 { vec![0.0, all[0]] } else { all }
            }
            Some(a) => [numeric(&if b.is_some() { a.item(0) } else { a })?, numeric(&b.into())?].concat(),
            None => Vec::new(),
        };
        match coefficients[..] {
            [] => {}
            [a, b, ..] if a.is_finite() && b.is_finite() => c.straight_line(a, b, &dots)?,
            [_] => bail!("invalid a=, b= specification"),
            _ => bail!("'a' and 'b' must be finite"),
        }
        c.rules(Side::Left, &numeric(&dots.get("h").into())?, &dots)?;
        c.rules(Side::Bottom, &numeric(&dots.get("v").into())?, &dots)
    }

    /// Adds line segments from (`x0`, `y0`) to (`x1`, `y1`).
    ///
    /// > plot(1:3); segments(1:3, 1, 1:3, 1:3)
    #[r("segments(x0, y0, x1 = x0, y1 = y0, col, lty, lwd, ...)", gathers)]
    fn segments(r: &mut Interp, x0: Value, y0: Value, x1: Option<Value>, y1: Option<Value>, dots: Params) -> Res<()> {
        let c = Canvas::started(r)?;
        c.segments(ends(&c, &x0, &y0, x1, y1)?, &dots)
    }

    /// Adds arrows. With `angle = 90` and `code = 3` they are error bars.
    ///
    /// > plot(1:3); arrows(2, 1.5, 2, 2.5, length = 0.1, angle = 90, code = 3)
    #[r("arrows(x0, y0, x1 = x0, y1 = y0, length = 0.25, angle = 30, code = 2, col, lty, lwd, ...)", gathers)]
    fn arrows(r: &mut Interp, x0: Value, y0: Value, x1: Option<Value>, y1: Option<Value>, dots: Params) -> Res<()> {
        let c = Canvas::started(r)?;
        c.arrows(&ends(&c, &x0, &y0, x1, y1)?, &dots)
    }

    /// Adds rectangles.
    ///
    /// > plot(1:3); rect(1.5, 1.5, 2.5, 2.5, col = "grey")
    #[r(
        "rect(xleft, ybottom, xright, ytop, density = NULL, angle = 45, col = NA, border = NULL, lty, lwd, ...)",
        gathers
    )]
    fn rect(r: &mut Interp, xleft: Value, ybottom: Value, xright: Value, ytop: Value, dots: Params) -> Res<()> {
        let (c, rows) = (Canvas::started(r)?, rows([&xleft, &ybottom, &xright, &ytop])?);
        c.areas(rows.into_iter().map(|[left, bottom, right, top]| c.corners(left, bottom, right, top)), &dots)
    }

    /// Adds a polygon; `NA` starts another.
    ///
    /// > plot(1:3); polygon(c(1, 2, 3), c(1, 3, 1), col = "lightblue")
    #[r("polygon(x, y = NULL, density = NULL, angle = 45, border = NULL, col = NA, lty, ...)", gathers)]
    fn polygon(r: &mut Interp, x: Value, y: Option<Value>, dots: Params) -> Res<()> {
        let (xy, c) = (Xy::of(r, &x, y.as_ref())?, Canvas::started(r)?);
        c.areas(c.places(&xy.x, &xy.y).split(|point| !point.is_finite()).filter(|run| !run.is_empty()), &dots)
    }

    /// Writes labels in the plot. An `expression` is set as mathematics.
    ///
    /// - `pos`: 1 below the point, 2 left of it, 3 above, 4 right.
    ///
    /// > plot(1:3); text(2, 2, expression(sigma^2), pos = 3)
    #[r(
        "text(x, y = NULL, labels = seq_along(x), adj = NULL, pos = NULL, offset = 0.5, cex = 1, col = NULL, font = NULL, ...)",
        generic,
        gathers
    )]
    fn text(r: &mut Interp, x: Value, y: Option<Value>, labels: Option<Value>, dots: Params) -> Res<()> {
        let (y, given) = match y {
            Some(words) if labels.is_none() && !words.is_number_like() => (None, Some(words)),
            _ => (y, labels),
        };
        let (xy, c) = (Xy::recycling(r, &x, y.as_ref())?, Canvas::started(r)?);
        let labels = self::labels(&given.unwrap_or_else(|| Value::positions(0..xy.x.len())))?;
        c.texts(&c.places(&xy.x, &xy.y), &labels, &dots)
    }

    /// The width or height that labels would have.
    ///
    /// > plot(cars); round(strwidth("abc", units = "inches"), 2)
    #[r("strwidth(s, units = \"user\", cex = NULL, font = NULL, ...)", with = true, gathers)]
    #[r("strheight(s, units = \"user\", cex = NULL, font = NULL, ...)", with = false, gathers)]
    fn measure(r: &mut Interp, across: bool, s: Value, units: Text, dots: Params) -> Res {
        let c = Canvas::current(r);
        let (style, panel) = (c.letterings(&dots)?(0), c.panel_region());
        let unit = match units.chars().next() {
            Some('i') => Point::new(1.0 / 72.0, 1.0 / 72.0),
            Some('f') => Point::new(1.0 / panel.width(), 1.0 / panel.height()),
            _ => c.window().units(),
        };
        let settings = labels(&s)?.into_iter().map(|label| label.set(style, 0.0));
        Ok(settings.map(|setting| if across { setting.width * unit.x } else { setting.height() * unit.y }).collect())
    }

    /// Draws circles or squares whose sizes show a third variable.
    ///
    /// - `inches`: the size of the largest; `FALSE` takes the sizes in the units of x.
    ///
    /// > symbols(trees$Height, trees$Volume, circles = trees$Girth, inches = 0.2)
    #[r("symbols(x, y = NULL, circles, squares, inches = TRUE, add = FALSE, fg, bg = NA, ...)", gathers)]
    fn symbols(r: &mut Interp, x: Labelled, y: Option<Labelled>, inches: f64, dots: Params) -> Res<()> {
        let xy = Xy::of(r, &x.value, y.as_ref().map(|y| &y.value))?;
        let sizes =
            dots.numbers("circles").or(dots.numbers("squares")).ok_or_else(|| error!("give 'circles' or 'squares'"))?;
        let p = dots.or("xlab", x.label()).or("ylab", y.map(|y| y.label()));
        let wide = |values: &[f64]| {
            let [low, high] = limits(values);
            let room = if inches > 0.0 { 0.1 * (high - low) } else { limits(&sizes)[1] };
            [low - room, high + room]
        };
        let c = Canvas::begin(r, &p, wide(&xy.x), wide(&xy.y))?;
        let unit = if inches > 0.0 { 72.0 * inches / limits(&sizes)[1] } else { 1.0 / c.window().units().x };
        let outline = |(centre, size): (Point, &f64)| match p.has("circles") {
            true => circle(centre, size * unit),
            false => [45.0, 135.0, 225.0, 315.0]
                .map(|degrees| centre.moved_at(degrees, size * unit / 2f64.sqrt(), 0.0))
                .into(),
        };
        let style = p.with("col", p.get("bg")).with("border", p.get("fg"));
        c.areas(c.places(&xy.x, &xy.y).into_iter().zip(sizes.iter().cycle()).map(outline), &style)?;
        c.finish(&p.without("fg"), &[Side::Bottom, Side::Left])
    }

    /// Points in any form that `plot` takes, as a list of `x` and `y`.
    ///
    /// > xy.coords(c(5, 7))$x
    #[r("xy.coords(x, y = NULL, xlab = NULL, ylab = NULL)")]
    fn xy_coords(r: &mut Interp, x: Value, y: Option<Value>, xlab: Value, ylab: Value) -> Res {
        let xy = Xy::of(r, &x, y.as_ref())?;
        let [xlab, ylab] =
            xy.names.map_or([if xy.indexed { "Index".into() } else { xlab }, ylab], |names| names.map(Value::from));
        Ok(list!["x" => xy.x, "y" => xy.y, "xlab" => xlab, "ylab" => ylab])
    }

    /// Would label the points that you click; gosset's plots take no clicks, so it finds none.
    ///
    /// > plot(cars); identify(cars$speed, cars$dist)
    #[r("identify(x, ...)", ignores = "x ...")]
    fn identify(_: &mut Interp) -> Value {
        note("identify() finds nothing: gosset's plots take no clicks; label points with text()");
        Value::zeros(Kind::Integer, 0)
    }

    /// Gives `NULL`, as R does in a script: gosset's plots take no clicks.
    ///
    /// > plot(1:3); is.null(locator(1))
    #[r("locator(n = 512, type = \"n\", ...)", ignores = "n type ...")]
    fn locator(_: &mut Interp) -> () {
        note("locator() is not supported by gosset, whose plots take no clicks; give the coordinates instead");
    }

    /// Plots that gosset does not draw. Each warns, leaves a panel that says so, and lets the script go on.
    ///
    /// > stars(mtcars[1:4, ])
    #[r("stars(...)", with = "stars", ignores = "...")]
    #[r("persp(...)", with = "persp", ignores = "...")]
    #[r("heatmap(...)", with = "heatmap", ignores = "...")]
    #[r("termplot(...)", with = "termplot", ignores = "...")]
    #[r("plot.design(...)", with = "plot.design", ignores = "...")]
    #[r("assocplot(...)", with = "assocplot", ignores = "...")]
    #[r("fourfoldplot(...)", with = "fourfoldplot", ignores = "...")]
    #[r("cdplot(...)", with = "cdplot", ignores = "...")]
    #[r("avPlots(...)", with = "avPlots", ignores = "...")]
    #[r("crPlots(...)", with = "crPlots", ignores = "...")]
    fn undrawn(r: &mut Interp, name: &str) -> Res<()> {
        let (c, message) = (Canvas::new_plot(r)?, format!("{name}() is not supported by gosset"));
        c.texts(&[c.place(0.5, 0.5)], &[Label::from(&message)], &Params::new()).map(|()| warn(message))
    }
);
