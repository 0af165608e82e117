//! Samples side by side: box plots and strip charts.

use super::coordinates::{groups, variables_and_params};
use super::prelude::*;
use crate::formula::Formula;
use crate::stats::quantile::{five_numbers, sorted};

struct Summary {
    /// The ends of the whiskers, the hinges and the median.
    stats: [f64; 5],
    count: usize,
    notch: [f64; 2],
    /// The positions of the values beyond the whiskers.
    outliers: Vec<usize>,
}

impl Summary {
    /// The whiskers reach the furthest values within `range` times the length of the box.
    fn of(x: &Value, range: f64) -> Res<Summary> {
        if x.is_text() {
            return Err(
                error!("non-numeric argument to binary operator").hint(crate::eval::parameter::why_not_numeric(x))
            );
        }
        let x = numeric(x)?;
        let present = sorted(&x.iter().copied().filter(|x| !x.is_nan()).collect::<Vec<_>>());
        if present.is_empty() {
            return Ok(Summary { stats: [NA_REAL; 5], count: 0, notch: [NA_REAL; 2], outliers: Vec::new() });
        }
        let mut stats = five_numbers(&present);
        let (length, hinges) = (stats[3] - stats[1], [stats[1], stats[3]]);
        let beyond = |x: f64| range > 0.0 && (x < hinges[0] - range * length || x > hinges[1] + range * length);
        [stats[0], stats[4]] = extent(present.iter().filter(|&&x| !beyond(x))).unwrap_or([stats[0], stats[4]]);
        let half = 1.58 * length / (present.len() as f64).sqrt();
        let outliers = (0..x.len()).filter(|&at| beyond(x[at])).collect();
        Ok(Summary { stats, count: present.len(), notch: [stats[2] - half, stats[2] + half], outliers })
    }
}

/// The samples in a list, the columns of a matrix, or one vector.
fn samples(x: &Value) -> Value {
    match x {
        _ if x.is_list() => x.clone(),
        _ => Value::from(x.plain_columns()).with_attr("names", x.dimnames(1).filter(|_| x.is_matrix())),
    }
}

/// A plot with groups along one axis and values along the other.
struct Grouped {
    c: Canvas,
    horizontal: bool,
    at: Vec<f64>,
}

impl Grouped {
    /// `room` is left beyond the first and last groups.
    fn begin(r: &mut Interp, p: &Params, count: usize, values: [f64; 2], room: f64, horizontal: bool) -> Res<Grouped> {
        let at = p.numbers("at").unwrap_or_else(|| counting(count));
        if at.len() != count {
            bail!("'at' must have same length as 'z$n', i.e. {count}");
        }
        let span = [limits(&at)[0] - room, limits(&at)[1] + room];
        let c = if horizontal { Canvas::begin(r, p, values, span)? } else { Canvas::begin(r, p, span, values)? };
        Ok(Grouped { c, horizontal, at })
    }

    fn place(&self, group: f64, value: f64) -> Point {
        if self.horizontal { self.c.place(value, group) } else { self.c.place(group, value) }
    }

    fn finish(&self, names: Option<Value>, p: &Params) -> Res<()> {
        let (groups, values) = if self.horizontal { (Side::Left, Side::Bottom) } else { (Side::Bottom, Side::Left) };
        if let Some(names) = names.filter(|names| names.len() == self.at.len() && p.flag("axes", true)) {
            self.c.named_axis(groups, &self.at, names, p)?;
        }
        self.c.finish(p, &[values])
    }
}

fn draw_box(plot: &Grouped, at: f64, half: f64, stats: &[f64], notch: Option<&[f64]>, p: &Params) -> Res<()> {
    let (c, &[low, bottom, median, top, high]) = (&plot.c, stats) else { return Ok(()) };
    let part = |name: &str, style: Params| {
        ["col", "lty", "lwd"].iter().fold(style, |style, own| style.taking(own, p, &format!("{name}{own}")))
    };
    let across = |value: f64, half: f64| [plot.place(at - half, value), plot.place(at + half, value)];
    let (pen, waist) =
        (p.only("lty lwd xpd").taking("col", p, "border"), if notch.is_some() { half / 2.0 } else { half });
    let side = match notch {
        Some(&[lower, upper]) => vec![(half, bottom), (half, lower), (waist, median), (half, upper), (half, top)],
        _ => vec![(half, bottom), (half, top)],
    };
    let right = side.iter().map(|&(out, value)| plot.place(at + out, value));
    let outline: Vec<Point> = right.chain(side.iter().rev().map(|&(out, value)| plot.place(at - out, value))).collect();
    let edge = part("box", pen.clone());
    c.areas([outline], &edge.with("border", edge.get("col")).with("col", p.get("col")))?;
    let thick = pen.with("lwd", 3.0 * c.number(p, "lwd", 0)).with("lend", "butt");
    c.segments([across(median, waist)], &part("med", thick))?;
    c.segments(
        [[low, bottom], [high, top]].map(|ends| ends.map(|end| plot.place(at, end))),
        &part("whisk", pen.or("lty", 2)),
    )?;
    c.segments([low, high].map(|end| across(end, half * p.number("staplewex").unwrap_or(0.5))), &part("staple", pen))
}

builtins!(
    /// The numbers behind a box plot: its five `stats`, the count `n`, the notch `conf` and the outliers `out`.
    ///
    /// > boxplot.stats(c(1:9, 30))$out
    #[r("boxplot.stats(x, coef = 1.5, do.conf = TRUE, do.out = TRUE)")]
    fn boxplot_stats(r: &mut Interp, x: Value, coef: f64, do_conf: bool, do_out: bool) -> Res {
        let summary = Summary::of(&x, coef)?;
        let names = x.names().map(|_| r.call("fivenum", args![&x])).transpose()?.unwrap_or_default();
        Ok(list![
            "stats" => Value::from(summary.stats).with_names_of(&names),
            "n" => summary.count,
            "conf" => do_conf.then_some(summary.notch),
            "out" => if do_out { x.pick(&summary.outliers) } else { Value::zeros(Kind::Double, 0) },
        ])
    }

    /// Draws box plots of vectors, of a list, or of the columns of a table, and gives their statistics.
    ///
    /// The box runs between the hinges, and the whiskers to the furthest values within `range` box lengths of it.
    ///
    /// > b <- boxplot(iris[1:4]); b$out
    #[r(
        "boxplot(x, ..., range = 1.5, width = NULL, varwidth = FALSE, notch = FALSE, outline = TRUE, names, plot = TRUE, border, col = \"lightgray\", log = \"\", pars, ann, horizontal = FALSE, add = FALSE, at = NULL, na.rm, warnN)",
        generic,
        gathers,
        ignores = "na.rm warnN"
    )]
    fn boxplot(r: &mut Interp, x: Option<Value>, dots: LazyDots, range: f64, plot: bool) -> Res<Forwarded> {
        let (named, unnamed) = dots
            .0
            .into_iter()
            .filter(|arg| !matches!(arg.binding, Binding::Missing))
            .partition(|arg| arg.name.is_some());
        let (p, others) = (Params::evaluate(r, LazyDots(named))?, LazyDots(unnamed).evaluate(r)?.values);
        let x = x.ok_or_else(|| error!("argument \"x\" is missing, with no default"))?;
        let all = if x.is_list() || x.is_matrix() { samples(&x) } else { [vec![x], others].concat().into() };
        if all.is_empty() {
            bail!("invalid first argument");
        }
        let summaries = all.elements().iter().map(|x| Summary::of(x, range)).collect::<Res<Vec<_>>>()?;
        let outliers = all
            .elements()
            .iter()
            .zip(&summaries)
            .map(|(x, summary)| Arg::new(x.pick(&summary.outliers).without_attr("class").without_attr("levels")));
        let (count, numbered) = (summaries.len(), Value::positions(0..summaries.len()).coerced(Kind::Text)?);
        let result = list![
            "stats" => summaries.iter().flat_map(|summary| summary.stats).collect::<Value>().with_dim(&[5, count]),
            "n" => summaries.iter().map(|summary| summary.count as f64).collect::<Value>(),
            "conf" => summaries.iter().flat_map(|summary| summary.notch).collect::<Value>().with_dim(&[2, count]),
            "out" => r.call("c", outliers.chain(args![Value::zeros(Kind::Double, 0)]).collect())?,
            "group" => summaries.iter().zip(counting(count)).flat_map(|(summary, group)| vec![group; summary.outliers.len()]).collect::<Value>(),
            "names" => p.get("names").or(all.attr("names")).cloned().unwrap_or(numbered),
        ];
        if plot {
            let p = p.unless_given("col", "lightgray");
            bxp(r, result.clone(), p.or("boxfill", p.get("col")))?;
        }
        r.visible = !plot;
        Ok(Forwarded(result))
    }

    /// Draws a box plot or strip chart of `y` for each group of `y ~ group`.
    ///
    /// > boxplot(len ~ supp * dose, ToothGrowth, col = c("orange", "grey"))
    #[r(
        "boxplot.formula(formula, data = NULL, ..., subset, na.action, drop = FALSE, sep = \".\", lex.order = FALSE)",
        with = "boxplot",
        ignores = "na.action"
    )]
    #[r(
        "stripchart.formula(formula, data = NULL, ..., subset, na.action, drop = FALSE, sep = \".\", lex.order = FALSE)",
        with = "stripchart",
        ignores = "na.action"
    )]
    fn grouped_formula(
        r: &mut Interp,
        function: &str,
        formula: Formula,
        data: Value,
        dots: LazyDots,
        subset: Option<Lazy>,
        drop: bool,
        sep: Text,
        lex_order: bool,
    ) -> Res<Forwarded> {
        let (model, mut dots) = variables_and_params(r, &formula, data, subset, dots)?;
        let mut samples = groups(&model.frame, &sep, lex_order)?;
        if drop {
            samples = samples.pick(&(0..samples.len()).filter(|&at| !samples.item(at).is_empty()).collect::<Vec<_>>());
        }
        let given = |name: &str| {
            dots.0
                .iter()
                .find(|arg| arg.name.is_some_and(|own| name.starts_with(own.as_str()) && own.as_str().len() > 3))
        };
        let on = |name| given(name).and_then(|arg| arg.binding.settled()).is_some_and(Value::is_true);
        let axes = if on("horizontal") || function == "stripchart" && !on("vertical") {
            ["xlab", "ylab"]
        } else {
            ["ylab", "xlab"]
        };
        let (response, by) = model.frame.names.split_first().ok_or_else(|| error!("'formula' missing or incorrect"))?;
        let titles = [response.to_string(), if function == "boxplot" { by.join(" : ") } else { String::new() }];
        let defaults: Vec<Arg> = axes
            .into_iter()
            .zip(titles)
            .filter(|(axis, _)| given(axis).is_none())
            .map(|(axis, title)| Arg::named(axis, title))
            .collect();
        dots.0.extend(defaults);
        r.call(function, dots.after(args![samples])).map(Forwarded)
    }

    /// Draws box plots from their statistics, as `boxplot` gives them.
    ///
    /// > bxp(boxplot(count ~ spray, InsectSprays, plot = FALSE))
    #[r("bxp(z, notch = FALSE, width = NULL, varwidth = FALSE, outline = TRUE, ...)", gathers)]
    fn bxp(r: &mut Interp, z: Value, dots: Params) -> Res<Invisible> {
        let p = Params::of(&dots.get("pars").into()).merged(&dots);
        let [stats, counts, notches, outliers, owners] =
            ["stats", "n", "conf", "out", "group"].map(|name| numeric(&z.field(name)).unwrap_or_default());
        let (count, horizontal) = (stats.len() / 5, p.flag("horizontal", false));
        let outliers = if p.flag("outline", true) { outliers } else { Vec::new() };
        let notches = if p.flag("notch", false) { notches } else { Vec::new() };
        let p = if horizontal { p.with("xlim", p.get("ylim")).with("ylim", p.get("xlim")) } else { p };
        let plot =
            Grouped::begin(r, &p, count, limits(stats.iter().chain(&outliers).chain(&notches)), 0.5, horizontal)?;
        let widths =
            p.numbers("width").or(p.flag("varwidth", false).then(|| counts.iter().map(|count| count.sqrt()).collect()));
        let (widths, scales) = (widths.unwrap_or_else(|| vec![1.0]), p.numbers("boxwex").unwrap_or_default());
        let gap = extent(&sorted(&plot.at).windows(2).map(|pair| pair[1] - pair[0]).collect::<Vec<_>>())
            .map_or(1.0, |gaps| gaps[0]);
        let styles = p.with("col", p.get("boxfill"));
        for (group, (stats, &at)) in stats.chunks(5).zip(&plot.at).enumerate() {
            let (style, share) = (styles.nth(group), cycled(&widths, group, 1.0) / limits(&widths)[1]);
            let half = share * cycled(&scales, group, 0.8 * gap) * if count > 1 { 0.5 } else { 0.25 };
            draw_box(&plot, at, half, stats, notches.get(2 * group..2 * group + 2), &style)?;
            let own = outliers.iter().zip(&owners).filter(|outlier| *outlier.1 == group as f64 + 1.0);
            let marks = style.only("pch cex bg xpd").taking("col", &style, "border");
            let marks = ["col", "pch", "cex", "bg"]
                .iter()
                .fold(marks, |marks, name| marks.taking(name, &p, &format!("out{name}")));
            plot.c.symbols(&own.map(|outlier| plot.place(at, *outlier.0)).collect::<Vec<_>>(), &marks.nth(group))?;
        }
        plot.finish(p.flag("show.names", count > 1).then(|| z.field("names")), &p)?;
        Ok(Invisible(plot.at.into()))
    }

    /// Draws each value of one or more samples as a point along a line.
    ///
    /// - `method`: `"stack"` or `"jitter"` parts equal values.
    ///
    /// > stripchart(len ~ dose, ToothGrowth, vertical = TRUE, method = "stack")
    #[r(
        "stripchart(x, method = \"overplot\", jitter = 0.1, offset = 1/3, vertical = FALSE, group.names, add = FALSE, at = NULL, xlim = NULL, ylim = NULL, ylab = NULL, xlab = NULL, dlab = \"\", glab = \"\", log = \"\", pch = 0, col, cex, ...)",
        generic,
        gathers
    )]
    fn stripchart(
        r: &mut Interp,
        x: Value,
        method: Parting,
        jitter: f64,
        offset: f64,
        vertical: bool,
        dots: Params,
    ) -> Res<()> {
        let all = if x.is_list() { x } else { [x].into() };
        let (values, groups) = if vertical { ("ylab", "xlab") } else { ("xlab", "ylab") };
        let p = dots.or("pch", 0).or(values, dots.get("dlab")).or(groups, dots.get("glab"));
        let room = if all.len() == 1 {
            0.4
        } else if method == Parting::Overplot {
            0.0
        } else {
            0.3
        };
        let plot = Grouped::begin(r, &p, all.len(), limits(&numeric(&all)?), room, !vertical)?;
        let step = offset * 1.2 * plot.c.text_size() * p.number("cex").unwrap_or(1.0);
        for (group, (sample, &at)) in all.elements().iter().zip(&plot.at).enumerate() {
            let values = numeric(sample)?;
            let points: Vec<Point> = match method {
                Parting::Overplot => values.iter().map(|&value| plot.place(at, value)).collect(),
                Parting::Jitter => {
                    let shifts = numeric(&r.call("runif", args![values.len(), -jitter, jitter])?)?;
                    values.iter().zip(shifts).map(|(&value, shift)| plot.place(at + shift, value)).collect()
                }
                Parting::Stack => {
                    let raised = |(level, &value): (usize, &f64)| {
                        plot.place(at, value).moved_at(if vertical { 0.0 } else { 90.0 }, level as f64 * step, 0.0)
                    };
                    sorted(&values)
                        .chunk_by(|a, b| a == b)
                        .flat_map(|ties| ties.iter().enumerate().map(raised))
                        .collect()
                }
            };
            plot.c.symbols(&points, &p.nth(group))?;
        }
        let names =
            p.get("group.names").or(all.attr("names")).cloned().unwrap_or_else(|| Value::positions(0..all.len()));
        plot.finish((all.len() > 1 && !p.flag("add", false)).then_some(names), &p)
    }
);

choices!(
    enum Parting {
        Overplot = "overplot",
        Jitter = "jitter",
        Stack = "stack",
    }
);
