//! What stands around a plot: axes, the frame, titles and text in the margins.

use super::prelude::*;
use crate::plot::label::Lettering;
use crate::plot::scale::{Steps, TickPlan};
use crate::print::format_numbers;
use crate::value::date::{calendar_date, day_number};
use chrono::{Datelike, NaiveDate};

/// How far above the bottom of a margin line its text sits, in lines.
const BASELINE: f64 = 0.2;

pub fn side(number: f64) -> Res<Side> {
    Side::ALL.get((number as usize).wrapping_sub(1)).copied().ok_or_else(|| error!("invalid 'side' argument"))
}

pub fn number_labels(numbers: &[f64]) -> Vec<String> {
    format_numbers(numbers, 7).iter().map(|number| number.trim().to_owned()).collect()
}

/// Ticks at round years, months or days, with their labels.
fn date_ticks(low: f64, high: f64) -> Option<(Vec<f64>, Vec<String>)> {
    let (first, last) = (calendar_date(low)?, calendar_date(high)?);
    let months = |date: NaiveDate| date.year() * 12 + date.month0() as i32;
    let span = months(last) - months(first);
    let dates: Vec<NaiveDate> = if span < 3 {
        let step = [1, 2, 7, 14].into_iter().find(|&step| high - low <= 7.0 * step as f64).unwrap_or(14);
        first.iter_days().skip(1).step_by(step).take_while(|&date| date <= last).collect()
    } else {
        let step = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600].into_iter().find(|step| span <= 7 * step).unwrap_or(1200);
        let round = (months(first) + 1..=months(last)).filter(|month| month % step == 0);
        round.filter_map(|month| NaiveDate::from_ymd_opt(month / 12, month as u32 % 12 + 1, 1)).collect()
    };
    let format = if span < 3 {
        "%b %d"
    } else if span <= 12 {
        "%b"
    } else if span <= 42 {
        "%b %Y"
    } else {
        "%Y"
    };
    Some(dates.into_iter().map(|date| (day_number(date), date.format(format).to_string())).unzip())
}

impl Canvas {
    pub fn ticks(&self, side: Side, p: &Params) -> Vec<f64> {
        let (scale, name) = (self.window().scale(side), if side.is_horizontal() { "xaxp" } else { "yaxp" });
        scale.ticks(match p.numbers(name).as_deref() {
            Some(&[from, to, code]) => TickPlan { from, to, code: code as i32 },
            _ => scale.plan(self.number(p, "lab", usize::from(!side.is_horizontal())).clamp(1.0, 1000.0) as usize),
        })
    }

    fn is_parallel(&self, side: Side, p: &Params) -> bool {
        match self.number(p, "las", 0) as u8 {
            1 => side.is_horizontal(),
            2 => false,
            3 => !side.is_horizontal(),
            _ => true,
        }
    }

    /// A label in the margin line that begins at `edge`, along the side or across it. `along` places a parallel one.
    fn margin_label(
        &self,
        label: &Label,
        side: Side,
        edge: Point,
        parallel: bool,
        along: Option<f64>,
        style: Lettering,
    ) {
        let facing_in = matches!(side, Side::Bottom | Side::Right);
        let style = Lettering { degrees: if side.is_horizontal() == parallel { 0.0 } else { 90.0 }, ..style };
        if parallel {
            let rise = self.line() * if facing_in { BASELINE - 1.0 } else { BASELINE } - label.set(style, 0.0).descent;
            self.label(label, edge.moved_at(style.degrees, 0.0, rise), Point::new(along.unwrap_or(0.5), 0.0), style);
        } else {
            let end = f64::from(matches!(side, Side::Bottom | Side::Left));
            self.label(label, edge, Point::new(along.unwrap_or(end), 0.5), style);
        }
    }

    /// An axis with `at`, `labels`, `tick`, `line` and `pos` as `axis` takes them. Gives the places of its ticks.
    pub fn axis(&self, side: Side, p: &Params) -> Res<Vec<f64>> {
        let (window, line) = (self.window(), self.line());
        let scale = window.scale(side);
        let at = p.get("at").map(numeric).transpose()?.unwrap_or_else(|| self.ticks(side, p));
        let labels = match p.get("labels") {
            Some(given) if !given.is_logical() => labels(given)?,
            Some(given) if !given.is_true() => vec!["".into(); at.len()],
            _ => labels(&number_labels(&at).into())?,
        };
        if labels.len() != at.len() {
            bail!("'at' and 'labels' lengths differ, {} != {}", at.len(), labels.len());
        }
        let mut ticks: Vec<(f64, &Label)> = at.iter().copied().zip(&labels).filter(|tick| tick.0.is_finite()).collect();
        ticks.sort_by(|a, b| a.0.total_cmp(&b.0));
        let places: Vec<f64> = ticks.iter().map(|tick| tick.0).collect();
        if self.is(p, if side.is_horizontal() { "xaxt" } else { "yaxt" }, "n") {
            return Ok(places);
        }
        self.clip_to(self.page_region());
        let region = if p.flag("outer", false) { self.inner_region() } else { window.region };
        let offset = match p.number("pos").map(|pos| window.place(pos, pos)) {
            Some(pos) => {
                [region.bottom - pos.y, region.left - pos.x, pos.y - region.top, pos.x - region.right][side as usize]
            }
            None => p.number("line").unwrap_or(0.0) * line,
        };
        let point = |value: f64, out: f64| side.outside(region, scale.fraction(value).clamp(0.0, 1.0), offset + out);
        let (base, pen) =
            (self.number(p, "mgp", 2) * line, p.or("lty", 1).or("lwd", 1).or("col", self.setting(p, "fg")));
        if let Some(ends) = extent(&places).filter(|_| p.flag("tick", true)) {
            self.polyline(&ends.map(|end| point(end, base)), self.pen(&pen)?);
            let (along, across) = if side.is_horizontal() {
                (region.width(), region.height())
            } else {
                (region.height(), region.width())
            };
            let length = match self.number(p, "tck", 0) {
                share if share.is_nan() => self.number(p, "tcl", 0) * line,
                share => share * if share.abs() > 0.5 { across } else { across.min(along) },
            };
            let pen = self.pen(&pen.taking("col", p, "col.ticks").taking("lwd", p, "lwd.ticks"))?;
            for &value in places.iter().filter(|&&value| scale.shows(value)) {
                self.polyline(&[point(value, base), point(value, base - length)], pen);
            }
        }
        let (style, parallel) = (self.lettering(&p.taking("font.axis", p, "font"), "axis")?, self.is_parallel(side, p));
        let gap = p.number("gap.axis").unwrap_or(if parallel { 1.0 } else { 0.25 }) * 0.8 * style.size;
        let mut last: Option<(Point, f64)> = None;
        for (value, label) in ticks.into_iter().filter(|tick| scale.shows(tick.0) && !tick.1.is_empty()) {
            let (edge, setting) = (point(value, self.number(p, "mgp", 1) * line), label.set(style, 0.0));
            let half = if parallel { setting.width } else { setting.height() } / 2.0;
            if last.is_none_or(|(before, reach)| before.distance(edge) >= reach + half + gap) {
                self.margin_label(label, side, edge, parallel, p.number("hadj"), style);
                last = Some((edge, half));
            }
        }
        Ok(places)
    }

    /// An axis with the names of groups, for a whole plot.
    pub fn named_axis(&self, side: Side, at: &[f64], names: impl Into<Value>, p: &Params) -> Res<()> {
        self.axis(side, &p.general().with("at", at).with("labels", names)).map(drop)
    }

    pub fn date_axis(&self, side: Side, p: &Params) -> Res<()> {
        let scale = self.window().scale(side);
        let (at, names) = date_ticks(scale.start.min(scale.end), scale.start.max(scale.end)).unwrap_or_default();
        self.named_axis(side, &at, names, p)
    }

    /// The box of `bty`, around the region that `which` names.
    pub fn frame(&self, p: &Params) -> Res<()> {
        self.clip_to(self.page_region());
        let region = match p.word("which").and_then(|which| which.chars().next()) {
            Some('f') => self.panel_region(),
            Some('i') => self.inner_region(),
            Some('o') => self.page_region(),
            _ => self.window().region,
        };
        let corners: &[usize] = match self.setting(p, "bty").text().unwrap_or("o") {
            "n" => &[],
            "l" | "L" => &[3, 0, 1],
            "7" => &[3, 2, 1],
            "c" | "C" | "[" => &[2, 3, 0, 1],
            "]" => &[3, 2, 1, 0],
            "u" | "U" => &[3, 0, 1, 2],
            _ => &[0, 1, 2, 3, 0],
        };
        let pen = self.pen(&p.or("lty", 1).or("col", self.setting(p, "fg")))?;
        self.polyline(&corners.iter().map(|&at| region.corners()[at]).collect::<Vec<_>>(), pen);
        Ok(())
    }

    /// `main`, `sub`, `xlab` and `ylab`. Each may be a list of the text and its `cex`, `col` and `font`.
    pub fn titles(&self, p: &Params) -> Res<()> {
        self.clip_to(self.page_region());
        let (outer, along) = (p.flag("outer", false), self.number(p, "adj", 0));
        let region = if outer { self.inner_region() } else { self.window().region };
        for (name, part, side) in [
            ("main", "main", Side::Top),
            ("sub", "sub", Side::Bottom),
            ("xlab", "lab", Side::Bottom),
            ("ylab", "lab", Side::Left),
        ] {
            let Some(given) = p.get(name) else { continue };
            let (mut p, mut text) = (p.clone(), given.clone());
            if given.kind() == Kind::List {
                p = ["cex", "col", "font"]
                    .iter()
                    .fold(p, |p, own| p.taking(&format!("{own}.{part}"), &Params::of(given), own));
                text = given.item(0);
            }
            let lines = if text.is_atomic() {
                vec![Label::Text(text.labels()?.iter().filter_map(Text::get).collect::<Vec<_>>().join("\n"))]
            } else {
                labels(&text)?
            };
            let (Some(label), style) = (lines.first(), self.lettering(&p, part)?) else { continue };
            if name == "main" && p.number("line").is_none() {
                let middle = self.number(&p, if outer { "oma" } else { "mar" }, 2) / 2.0;
                self.label(label, side.outside(region, along, middle * self.line()), Point::new(along, 0.5), style);
            } else {
                let line = p.number("line").unwrap_or(self.number(&p, "mgp", 0) + f64::from(name == "sub"));
                self.margin_label(
                    label,
                    side,
                    side.outside(region, along, line * self.line()),
                    true,
                    Some(along),
                    style,
                );
            }
        }
        Ok(())
    }

    /// The titles of a whole plot, unless `ann = FALSE`.
    pub fn annotate(&self, p: &Params) -> Res<()> {
        let wanted = self.setting(p, "ann").is_true() && !p.flag("add", false);
        if wanted { self.titles(&p.general().merged(&p.only("main sub xlab ylab line outer"))) } else { Ok(()) }
    }

    /// Completes a whole plot with axes on these sides, its frame and its titles.
    pub fn finish(&self, p: &Params, sides: &[Side]) -> Res<()> {
        let axes = p.flag("axes", true);
        if p.flag("add", false) {
            return Ok(());
        }
        sides.iter().filter(|_| axes).try_for_each(|&side| self.axis(side, &p.general()).map(drop))?;
        if p.flag("frame.plot", p.flag("frame", axes)) {
            self.frame(&p.general())?;
        }
        self.annotate(p)
    }

    /// `mtext`, whose `cex` is not relative to the panel's.
    pub fn margin_texts(&self, labels: &[Label], p: &Params) -> Res<()> {
        self.clip_to(self.page_region());
        let (outer, window, style) = (p.flag("outer", false), self.window(), self.letterings(p)?);
        let [sides, lines, places, shares] =
            ["side", "line", "at", "adj"].map(|name| p.numbers(name).unwrap_or_default());
        let count = [labels.len(), sides.len(), lines.len(), places.len()].into_iter().max().unwrap_or(0);
        for (at, label) in labels.iter().cycle().take(count).enumerate() {
            let side = side(cycled(&sides, at, 3.0))?;
            let (parallel, share) =
                (self.is_parallel(side, p), Some(cycled(&shares, at, f64::NAN)).filter(|share| !share.is_nan()));
            let fraction = match cycled(&places, at, f64::NAN) {
                place if place.is_nan() => share.filter(|_| parallel).unwrap_or(0.5),
                place if outer => place,
                place => window.scale(side).fraction(place),
            };
            let edge = side.outside(
                if outer { self.inner_region() } else { window.region },
                fraction,
                cycled(&lines, at, 0.0) * self.line(),
            );
            let style = Lettering { size: style(at).size / self.number(&Params::new(), "cex", 0), ..style(at) };
            self.margin_label(label, side, edge, parallel, share, style);
        }
        Ok(())
    }
}

/// Round numbers as R gives them: integers if they are whole and none is zero.
pub fn round_numbers(steps: Steps) -> Res {
    let values = steps.values();
    let whole = values.iter().all(|x| x.fract() == 0.0 && *x != 0.0 && x.abs() < 2e9);
    Value::from(values).coerced(if whole { Kind::Integer } else { Kind::Double })
}

builtins!(
    /// Adds an axis: `side` is 1 below, 2 left, 3 above, 4 right.
    ///
    /// > plot(1:3, xaxt = "n"); axis(1, at = 1:3, labels = c("low", "middle", "high"))
    #[r(
        "axis(side, at = NULL, labels = TRUE, tick = TRUE, line = NA, pos = NA, outer = FALSE, font = NA, lty = \"solid\", lwd = 1, lwd.ticks = lwd, col = NULL, col.ticks = NULL, hadj = NA, gap.axis = NA, ...)",
        gathers
    )]
    fn axis(r: &mut Interp, side: f64, dots: Params) -> Res<Invisible> {
        if dots.get("at").is_none() && dots.get("labels").is_some_and(|labels| !labels.is_logical()) {
            bail!("'labels' is supplied and not 'at'");
        }
        Ok(Invisible(Canvas::started(r)?.axis(self::side(side)?, &dots)?.into()))
    }

    /// Adds an axis of dates.
    ///
    /// > days <- as.Date("2026-01-01") + 0:90; plot(days, 0:90, xaxt = "n"); axis.Date(1, at = days[c(1, 60)], format = "%d %b")
    #[r("axis.Date(side, x, at, format, ...)", ignores = "x")]
    fn date_axis(r: &mut Interp, side: f64, at: Option<Value>, format: Option<Text>, dots: Params) -> Res<()> {
        let (c, side) = (Canvas::started(r)?, self::side(side)?);
        let Some(at) = at else { return c.date_axis(side, &dots) };
        let at = r.call("as.Date", args![at])?;
        let names = r.call("format", args![&at, format.unwrap_or_else(|| "%b %d".into())])?;
        c.axis(side, &dots.with("at", at).or("labels", names)).map(drop)
    }

    /// Where the ticks of an axis are.
    ///
    /// > plot(cars); axTicks(1)
    #[r("axTicks(side, axp = NULL)")]
    fn ax_ticks(r: &mut Interp, side: f64, axp: Value) -> Res<Vec<f64>> {
        Ok(Canvas::current(r).ticks(self::side(side)?, &params!["xaxp" => &axp, "yaxp" => axp]))
    }

    /// Draws a box around the plot.
    ///
    /// > plot(cars, axes = FALSE); box(lty = 2)
    #[r("box(which = \"plot\", lty = \"solid\", ...)", gathers)]
    fn frame(r: &mut Interp, dots: Params) -> Res<()> {
        Canvas::started(r)?.frame(&dots)
    }

    /// Adds a title, a subtitle or the names of the axes.
    ///
    /// > plot(cars, ann = FALSE); title("Stopping", xlab = "mph", ylab = "feet")
    #[r("title(main = NULL, sub = NULL, xlab = NULL, ylab = NULL, line = NA, outer = FALSE, ...)", gathers)]
    fn title(r: &mut Interp, dots: Params) -> Res<()> {
        Canvas::started(r)?.titles(&dots)
    }

    /// Writes in a margin.
    ///
    /// > plot(cars); mtext("recorded in the 1920s", side = 3, line = 0.5)
    #[r(
        "mtext(text, side = 3, line = 0, outer = FALSE, at = NA, adj = NA, padj = NA, cex = NA, col = NA, font = NA, ...)",
        gathers,
        ignores = "padj"
    )]
    fn mtext(r: &mut Interp, text: Value, dots: Params) -> Res<()> {
        Canvas::started(r)?.margin_texts(&labels(&text)?, &dots)
    }

    /// Adds faint lines at the ticks, or `nx` by `ny` cells; `NA` for none.
    ///
    /// > plot(cars); grid()
    #[r(
        "grid(nx = NULL, ny = nx, col = \"lightgray\", lty = \"dotted\", lwd = 1, equilogs, ...)",
        gathers,
        ignores = "equilogs"
    )]
    fn grid(r: &mut Interp, dots: Params) -> Res<Invisible> {
        let (c, p) =
            (Canvas::started(r)?, dots.or("col", "lightgray").or("lty", "dotted").unless_given("ny", dots.get("nx")));
        let lines = |side: Side, name: &str| {
            let count = p.number(name).unwrap_or(0.0).min(1e4) as usize;
            let even = || (1..count).map(|at| c.window().scale(side).value(at as f64 / count as f64)).collect();
            let at: Vec<f64> = if p.get(name).is_none() { c.ticks(side, &p) } else { even() };
            c.rules(side, &at, &p).map(|()| at)
        };
        Ok(Invisible(list!["atx" => lines(Side::Bottom, "nx")?, "aty" => lines(Side::Left, "ny")?]))
    }

    /// Marks each value with a small tick inside an axis.
    ///
    /// > hist(precip); rug(precip)
    #[r("rug(x, ticksize = 0.03, side = 1, lwd = 0.5, col = \"black\", quiet, ...)", gathers, ignores = "quiet")]
    fn rug(r: &mut Interp, x: Value, ticksize: f64, side: f64, dots: Params) -> Res<Invisible> {
        let p = dots.taking("col.ticks", &dots, "col").with("lwd.ticks", dots.number("lwd").unwrap_or(0.5));
        let p = p.merged(
            &params!["at" => x, "labels" => false, "lwd" => 0, "tck" => ticksize, "xaxt" => "s", "yaxt" => "s"],
        );
        Ok(Invisible(Canvas::started(r)?.axis(self::side(side)?, &p)?.into()))
    }

    /// About `n` + 1 equally spaced round numbers that cover the values.
    ///
    /// > pretty(c(0.3, 97))
    #[r("pretty(x, n = 5, min.n = n %/% 3, ...)", generic)]
    fn pretty(_: &mut Interp, x: Value, n: usize, min_n: Option<usize>) -> Res {
        let Some([low, high]) = extent(&numeric(&x)?) else { return Ok(x.slice(0..0)) };
        match date_ticks(low - 1.0, high).filter(|_| x.inherits("Date")) {
            Some((days, _)) => Ok(crate::value::date::dates(days)),
            None => round_numbers(Steps::covering(low, high, n, min_n.unwrap_or(n / 3))),
        }
    }

    /// The range of the values, widened by the fraction `f` at each end.
    ///
    /// > extendrange(1:3)
    #[r("extendrange(x, r = range(x, na.rm = TRUE), f = 0.05)")]
    fn extendrange(_: &mut Interp, x: Option<Vec<f64>>, r: Option<Vec<f64>>, f: Vec<f64>) -> [f64; 2] {
        let [low, high] = limits(r.or(x).iter().flatten());
        [low - cycled(&f, 0, 0.0) * (high - low), high + cycled(&f, 1, 0.0) * (high - low)]
    }
);
