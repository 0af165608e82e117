//! Counts and amounts: bar plots, pies and dot charts.

use super::colours::greys;
use super::coordinates::variables_and_params;
use super::prelude::*;
use crate::formula::Formula;

/// Where the cells of a one-way table stand: at their names if those are numbers.
pub fn table_places(table: &Value) -> Vec<f64> {
    let numbers = table.dimnames(0).and_then(|names| names.iter().map(|name| name.parse().ok()).collect());
    numbers.unwrap_or_else(|| counting(table.len()))
}

/// The left and right edges of each bar, or of each stack of them.
fn edges(rows: usize, columns: usize, beside: bool, p: &Params) -> Vec<[f64; 2]> {
    let widths = p.numbers("width").unwrap_or_else(|| vec![1.0]);
    let unit = widths.iter().sum::<f64>() / widths.len() as f64;
    let spaces = p.numbers("space").unwrap_or_else(|| if beside { vec![0.0, 1.0] } else { vec![0.2] });
    let mut right = 0.0;
    let bar = |at: usize| {
        let space = if beside && spaces.len() == 2 {
            spaces[usize::from(at.is_multiple_of(rows))]
        } else {
            cycled(&spaces, at, 0.0)
        };
        let width = cycled(&widths, at, 1.0);
        right += space * unit + width;
        [right - width, right]
    };
    (0..if beside { rows * columns } else { columns }).map(bar).collect()
}

fn bar_legend(r: &mut Interp, c: &Canvas, height: &Value, reversed: bool, p: &Params) -> Res<()> {
    let names = match p.get("legend.text") {
        Some(given) if given.is_logical() => {
            height.dimnames(0).filter(|_| given.is_true() && height.is_matrix()).into()
        }
        given => Value::from(given),
    };
    if names.is_empty() {
        return Ok(());
    }
    let order: Vec<usize> = if reversed { (0..names.len()).rev().collect() } else { (0..names.len()).collect() };
    let keyed = |name: &str| p.get(name).map(|value| value.recycled(names.len()).take(&order));
    let own = params!["x" => "topright", "inset" => 0.02, "legend" => names.pick(&order), "fill" => keyed("col"), "density" => keyed("density"), "angle" => keyed("angle")];
    super::legend::draw(r, c, &own.merged(&Params::of(&p.get("args.legend").into()))).map(drop)
}

builtins!(
    /// Draws bars of the given heights, and gives their midpoints. The columns of a matrix are stacks or groups of bars.
    ///
    /// - `beside`: put the bars of a column side by side.
    /// - `legend.text`: `TRUE` adds a legend of the row names.
    ///
    /// > barplot(table(mtcars$am, mtcars$cyl), beside = TRUE, legend.text = TRUE)
    #[r(
        "barplot(height, width = 1, space = NULL, names.arg = NULL, legend.text = NULL, beside = FALSE, horiz = FALSE, density = NULL, angle = 45, col = NULL, border, main = NULL, sub = NULL, xlab = NULL, ylab = NULL, xlim = NULL, ylim = NULL, xpd = TRUE, log = \"\", axes = TRUE, axisnames = TRUE, cex.axis, cex.names, plot = TRUE, axis.lty = 0, offset = 0, add = FALSE, ann, args.legend = NULL, ...)",
        generic,
        gathers
    )]
    fn barplot(r: &mut Interp, height: Value, beside: bool, horiz: bool, plot: bool, dots: Params) -> Res<Forwarded> {
        if !height.is_atomic() || height.rank() > 2 || height.is_factor() {
            return Err(error!("'height' must be a vector or a matrix")
                .hint("count a variable with table(), or convert with as.matrix()"));
        }
        if height.is_text() {
            return Err(
                error!("non-numeric argument to binary operator").hint("the heights are text; count them with table()")
            );
        }
        let (single, values) = (!height.is_matrix(), numeric(&height)?);
        let (rows, columns) = height.matrix_dim().unwrap_or((height.len(), 1));
        let stacked = !single && !beside;
        let p = if single { dots.or("space", 0.2) } else { dots };
        let edges = edges(rows, columns, !stacked, &p);
        let middles: Vec<f64> = edges.iter().map(|[left, right]| (left + right) / 2.0).collect();
        let result =
            if stacked { Value::from(&middles[..]) } else { Value::from(&middles[..]).with_dim(&[rows, columns]) };
        if plot {
            let log = p.word("log").is_some_and(|log| log.contains(if horiz { 'x' } else { 'y' }));
            let (offset, floor) = (p.number("offset").unwrap_or(0.0), if log { 0.9 * limits(&values)[0] } else { 0.0 });
            let mut spans: Vec<[f64; 2]> = Vec::new();
            for (at, value) in values.iter().enumerate() {
                let below = spans.last().filter(|_| stacked && at % rows > 0).map(|span| span[1]);
                spans.push([below.unwrap_or(offset + floor), below.unwrap_or(offset) + value]);
            }
            let margins: Vec<f64> =
                spans.iter().filter(|_| !log).map(|span| offset - 0.01 * (span[1] - offset)).collect();
            let (along, up) = (limits(edges.as_flattened()), limits(spans.as_flattened().iter().chain(&margins)));
            let p = p.or("col", if single { "grey".into() } else { greys(rows, 0.3, 0.9, 2.2) }).or("xpd", true);
            let p = p.or(if horiz { "xaxs" } else { "yaxs" }, "i");
            let c = if horiz { Canvas::begin(r, &p, up, along)? } else { Canvas::begin(r, &p, along, up)? };
            let outline = |(at, &[bottom, top]): (usize, &[f64; 2])| {
                let [left, right] = edges[if stacked { at / rows } else { at }];
                if horiz { c.corners(bottom, left, top, right) } else { c.corners(left, bottom, right, top) }
            };
            let outlines: Vec<_> = spans.iter().enumerate().map(outline).collect();
            outlines
                .chunks(if stacked { rows } else { outlines.len() }.max(1))
                .try_for_each(|bars| c.areas(bars, &p))?;
            let own = if single { height.names().or(height.dimnames(0)) } else { height.dimnames(1) };
            let names = p.get("names.arg").cloned().unwrap_or_else(|| own.into());
            if !names.is_empty() && p.flag("axisnames", true) {
                let at = match names.len() {
                    count if count == middles.len() => middles,
                    count if count == columns => middles.chunks(rows.max(1)).map(crate::stats::moments::mean).collect(),
                    _ => {
                        return Err(error!("incorrect number of names").hint(format!(
                            "there are {} bars and {} names",
                            middles.len(),
                            names.len()
                        )));
                    }
                };
                let style = p
                    .general()
                    .without("cex.axis")
                    .taking("cex.axis", &p, "cex.names")
                    .with("lty", 0)
                    .taking("lty", &p, "axis.lty");
                c.axis(if horiz { Side::Left } else { Side::Bottom }, &style.with("at", at).with("labels", names))?;
            }
            bar_legend(r, &c, &height, horiz != stacked, &p)?;
            c.finish(&p.with("frame.plot", false), &[if horiz { Side::Bottom } else { Side::Left }])?;
        }
        r.visible = !plot;
        Ok(Forwarded(result))
    }

    /// Draws a bar of height `y` for each value of `x` in `y ~ x`; `y ~ a + x` stacks the values of `a`.
    ///
    /// > barplot(demand ~ Time, BOD)
    #[r("barplot.formula(formula, data = NULL, subset, na.action, ...)", ignores = "na.action")]
    fn barplot_formula(
        r: &mut Interp,
        formula: Formula,
        data: Value,
        subset: Option<Lazy>,
        dots: LazyDots,
    ) -> Res<Forwarded> {
        let (model, dots) = variables_and_params(r, &formula, data, subset, dots)?;
        let frame = model.frame;
        let Some((y, by)) = frame.columns.split_first().filter(|parts| matches!(parts.1.len(), 1 | 2)) else {
            bail!("formula must specify one or two categorical variables");
        };
        let heights = match y.is_matrix() {
            true => y.transposed().bare().into_matrix(y.ncol(), y.nrow(), y.column_labels(), by[0].labels()?.to_vec()),
            false => r.call("tapply", args![y, by, "sum"])?,
        };
        let defaults = args![heights, "ylab" => frame.names.first(), "xlab" => frame.names.last()];
        r.call("barplot", dots.overriding(defaults)).map(Forwarded)
    }

    /// Plots a table: spikes for one variable, and a mosaic for more.
    ///
    /// > plot(table(mtcars$carb))
    #[r("plot.table(x, type = \"h\", ylim, lwd = 2, xlab = NULL, ylab = NULL, ...)", gathers)]
    fn plot_table(r: &mut Interp, x: Labelled, dots: Params) -> Res<Invisible> {
        if x.value.rank() > 1 {
            return r.call("mosaicplot", dots.after(vec![x.arg()])).map(Invisible);
        }
        let xy = Xy::new(table_places(&x.value), numeric(&x.value)?);
        let p = dots
            .or("type", "h")
            .or("lwd", 2)
            .or("ylim", [0.0, limits(&xy.y)[1]])
            .or("xlab", x.value.axis_names())
            .or("ylab", x.label());
        let c = super::scatter::scatter(r, &xy, &p.with("xaxt", "n"))?;
        if p.flag("axes", true) {
            c.named_axis(Side::Bottom, &xy.x, x.value.dimnames(0), &p)?;
        }
        Ok(Invisible(xy.x.into()))
    }

    /// Draws a pie chart.
    ///
    /// > pie(table(mtcars$cyl))
    #[r(
        "pie(x, labels = names(x), edges, radius = 0.8, clockwise = FALSE, init.angle, density = NULL, angle = 45, col = NULL, border = NULL, lty = NULL, main = NULL, ...)",
        gathers,
        ignores = "edges"
    )]
    fn pie(r: &mut Interp, x: Value, radius: f64, clockwise: bool, init_angle: Option<f64>, dots: Params) -> Res<()> {
        let amounts = numeric(&x)
            .ok()
            .filter(|amounts| x.is_numeric() && !x.is_factor() && amounts.iter().all(|&amount| amount >= 0.0));
        let amounts = amounts.ok_or_else(|| {
            error!("'x' values must be positive.").hint("to count the values of a variable, use table()")
        })?;
        let own = x
            .names()
            .or(x.dimnames(0).filter(|_| x.rank() == 1))
            .map_or_else(|| Value::positions(0..x.len()), Value::from);
        let names = labels(dots.get("labels").unwrap_or(&own))?;
        let pastels = ["white", "lightblue", "mistyrose", "lightcyan", "lavender", "cornsilk"];
        let p = if dots.has("density") { dots } else { dots.or("col", pastels) };
        let c = Canvas::begin(r, &params!["asp" => 1], [-1.0, 1.0], [-1.0, 1.0])?;
        let rim = |degrees: f64, reach: f64| {
            c.place(reach * radius * degrees.to_radians().cos(), reach * radius * degrees.to_radians().sin())
        };
        let (turn, total) = (if clockwise { -360.0 } else { 360.0 }, amounts.iter().sum::<f64>());
        let mut start = init_angle.unwrap_or(if clockwise { 90.0 } else { 0.0 });
        for (at, amount) in amounts.iter().enumerate() {
            let (end, middle) = (start + turn * amount / total, start + turn * amount / total / 2.0);
            let arc =
                spaced(start, end, 2 + (amount / total * 200.0) as usize).into_iter().map(|degrees| rim(degrees, 1.0));
            c.areas([arc.chain([rim(0.0, 0.0)]).collect::<Vec<_>>()], &p.nth(at))?;
            if let Some(name) = names.get(at).filter(|name| !name.is_empty()) {
                c.segments([[rim(middle, 1.0), rim(middle, 1.05)]], &Params::new())?;
                let style =
                    p.only("cex font").with("xpd", true).with("adj", f64::from(middle.to_radians().cos() < 0.0));
                c.texts(&[rim(middle, 1.1)], std::slice::from_ref(name), &style)?;
            }
            start = end;
        }
        c.annotate(&p)
    }

    /// Draws Cleveland's dot chart: a labelled line for each value. The columns of a matrix are groups.
    ///
    /// > dotchart(VADeaths)
    #[r(
        "dotchart(x, labels = NULL, groups = NULL, gdata = NULL, offset, ann, xaxt, frame.plot = TRUE, log = \"\", cex, pt.cex = cex, pch = 21, gpch = 21, bg, color, gcolor, lcolor = \"gray\", xlim, main = NULL, xlab = NULL, ylab = NULL, ...)",
        gathers,
        ignores = "offset"
    )]
    fn dotchart(r: &mut Interp, x: Value, dots: Params) -> Res<()> {
        if !x.is_numeric() || x.is_factor() {
            bail!("'x' must be a numeric vector or matrix");
        }
        let (p, values) = (dots, numeric(&x)?);
        let names = labels(&p.get("labels").cloned().unwrap_or_else(|| x.names().or(x.dimnames(0)).into()))?;
        let (titles, members) = match p.get("groups").map(Factor::of).transpose()? {
            Some(factor) => (labels(&factor.levels.clone().into())?, factor.members()),
            None if x.is_matrix() => (
                labels(&x.dimnames(1).into())?,
                (0..x.ncol()).map(|at| (at * x.nrow()..(at + 1) * x.nrow()).collect()).collect(),
            ),
            None => (Vec::new(), vec![(0..values.len()).collect()]),
        };
        let (mut heights, mut headings, mut line) = (vec![NA_REAL; values.len()], vec![0.0; members.len()], 0.0);
        for (group, rows) in members.iter().enumerate().rev() {
            for &row in rows.iter().filter(|&&row| row < values.len()) {
                line += 1.0;
                heights[row] = line;
            }
            headings[group] = line + 1.0;
            line += 2.0;
        }
        let c = Canvas::current(r);
        c.restoring(|| {
            c.set_par("cex", c.setting(&p, "cex"))?;
            let (style, cex) = (c.letterings(&Params::new())?(0), c.number(&p, "cex", 0));
            let lines = |labels: &[Label]| {
                labels.iter().map(|label| label.set(style, 0.0).width / c.line()).fold(0.0, f64::max)
            };
            let (indent, mut margins) = (if titles.is_empty() { 0.0 } else { 0.7 }, numeric(&c.par("mar"))?);
            let reach = (lines(&names) + indent).max(lines(&titles)) + 0.5;
            margins[1] = margins[1].max(reach + 1.5);
            c.set_par("mar", margins)?;
            Canvas::begin(r, &p.with("yaxs", "i"), limits(&values), [0.0, line - f64::from(titles.is_empty())])?;
            let margin = params!["side" => 2, "las" => 1, "adj" => 0, "cex" => cex];
            c.margin_texts(
                &names,
                &margin.with("line", reach - indent).with("at", &heights[..]).taking("col", &p, "color"),
            )?;
            c.margin_texts(&titles, &margin.with("line", reach).with("at", &headings[..]).taking("col", &p, "gcolor"))?;
            c.rules(Side::Left, &heights, &params!["lty" => 3, "col" => "gray"].taking("col", &p, "lcolor"))?;
            let marks =
                p.only("pch bg").or("pch", 21).or("bg", "white").with("cex", p.number("pt.cex").map(|size| size / cex));
            c.symbols(&c.places(&values, &heights), &marks.taking("col", &p, "color"))?;
            c.symbols(
                &c.places(&p.numbers("gdata").unwrap_or_default(), &headings),
                &marks.taking("pch", &p, "gpch").taking("col", &p, "gcolor"),
            )?;
            c.finish(&p, &[Side::Bottom])
        })
    }
);
