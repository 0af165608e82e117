//! Density estimates and smooth curves, and their plots.

use super::prelude::*;
use super::scatter::{BOTH_AXES, begin, scatter};
use crate::print::format_number;
use crate::stats::smoothing::{self, Kernel};

choices!(Kernel {
    Gaussian = "gaussian",
    Epanechnikov = "epanechnikov",
    Rectangular = "rectangular",
    Triangular = "triangular",
    Biweight = "biweight",
    Cosine = "cosine",
    OptimalCosine = "optcosine",
});

/// The LOWESS curve of some points, with R's defaults but for the span.
pub fn smoothed(xy: &Xy, span: f64, iterations: usize) -> Xy {
    let xy = xy.sorted();
    let [low, high] = limits(&xy.x);
    Xy::new(xy.x.clone(), crate::stats::lowess::lowess(&xy.x, &xy.y, span, iterations, 0.01 * (high - low)))
}

fn chosen_bandwidth(r: &mut Interp, x: &[f64], bw: &Value) -> Res<f64> {
    let function = match bw.text().map(str::to_lowercase).as_deref() {
        None => return bw.number().ok_or_else(|| invalid("bw", "a number or the name of a rule", bw)),
        Some(_) if x.len() < 2 => bail!("need at least 2 points to select a bandwidth automatically"),
        Some("nrd0") => "bw.nrd0",
        Some("nrd") => "bw.nrd",
        Some("sj" | "sj-ste") => "bw.SJ",
        Some(other) => {
            return Err(error!("unknown bandwidth rule")
                .hint(format!("gosset has \"nrd0\", \"nrd\" and \"SJ\", and not \"{other}\"")));
        }
    };
    Ok(r.call(function, args![x])?.number().unwrap_or(NA_REAL))
}

builtins!(
    /// A kernel estimate of the density that a sample came from.
    ///
    /// - `bw`: the standard deviation of the kernel, or a rule for it: `"nrd0"`, `"nrd"` or `"SJ"`.
    /// - `adjust`: multiplies the bandwidth; more is smoother.
    ///
    /// > d <- density(faithful$eruptions); plot(d); d
    #[r(
        "density(x, bw = \"nrd0\", adjust = 1, kernel = \"gaussian\", weights = NULL, window = kernel, width, give.Rkern = FALSE, n = 512, from, to, cut = 3, na.rm = FALSE, ...)",
        generic
    )]
    fn density(
        r: &mut Interp,
        x: Labelled,
        bw: Value,
        adjust: f64,
        kernel: Kernel,
        weights: Option<Vec<f64>>,
        window: Option<Kernel>,
        n: f64,
        from: Option<f64>,
        to: Option<f64>,
        cut: f64,
        na_rm: bool,
    ) -> Res {
        if !x.value.is_numeric() || x.value.is_factor() {
            return Err(error!("argument 'x' must be numeric").hint(crate::eval::parameter::why_not_numeric(&x.value)));
        }
        if x.value.has_na() && !na_rm {
            return Err(error!("'x' contains missing values").hint("leave them out with `na.rm = TRUE`"));
        }
        if weights.as_ref().is_some_and(|weights| weights.len() != x.value.len()) {
            bail!("'x' and 'weights' have unequal length");
        }
        let (all, count) = (numeric(&x.value)?, x.value.present_positions().len());
        let weights = weights.unwrap_or_else(|| vec![1.0 / count as f64]);
        let (values, weights): (Vec<f64>, Vec<f64>) =
            all.iter().zip(weights.iter().cycle()).filter(|entry| entry.0.is_finite()).unzip();
        let (bandwidth, [low, high]) = (adjust * chosen_bandwidth(r, &values, &bw)?, limits(&values));
        if !(bandwidth > 0.0 && bandwidth.is_finite()) {
            bail!("'bw' is not positive.");
        }
        let at = spaced(from.unwrap_or(low - cut * bandwidth), to.unwrap_or(high + cut * bandwidth), check_length(n)?);
        let args = r.matched_call()?.as_call().map(|call| call.args.clone()).unwrap_or_default();
        Ok(list![
            "x" => &at[..],
            "y" => smoothing::density(&values, &weights, window.unwrap_or(kernel), bandwidth, &at),
            "bw" => bandwidth,
            "n" => count,
            "old.coords" => false,
            "call" => Expr::call("density.default", args),
            "data.name" => x.label(),
            "has.na" => false,
        ]
        .with_class(&["density"]))
    }

    /// Prints the bandwidth of a density estimate, and a summary of its curve.
    ///
    /// > print(density(precip), digits = 3)
    #[r("print.density(x, digits = NULL, ...)")]
    fn print_density(r: &mut Interp, x: Value, digits: Value) -> Res<Invisible> {
        let (name, count) = (x.field("data.name").labels()?.concat(), x.field("n").labels()?.concat());
        let bandwidth = r.call("formatC", args![x.field("bw"), "digits" => &digits])?.labels()?.concat();
        let call = x.field("call").to_expr().lines(500).join(" ");
        say!(r, "\nCall:\n\t{call}\n\nData: {name} ({count} obs.);\tBandwidth 'bw' = {bandwidth}\n\n");
        let summary = r.call("summary", args![Frame::new([("x", x.field("x")), ("y", x.field("y"))])])?;
        r.call("print", args![summary, "digits" => digits]).map(|_| Invisible(x))
    }

    /// Draws a density estimate.
    ///
    /// > plot(density(precip), main = "Rainfall")
    #[r("plot.density(x, main = NULL, xlab = NULL, ylab = \"Density\", type = \"l\", zero.line = TRUE, ...)", gathers)]
    fn plot_density(r: &mut Interp, x: Value, zero_line: bool, dots: Params) -> Res<()> {
        let number =
            |name: &str| format_number(x.field(name).number().unwrap_or(NA_REAL), if name == "n" { 15 } else { 4 });
        let p = dots
            .or("main", x.field("call").to_expr().label().replace("density.default", "density"))
            .or("ylab", "Density");
        let p = p.or("type", "l").or("xlab", format!("N = {}   Bandwidth = {}", number("n"), number("bw")));
        let xy = Xy::of(r, &x, None)?;
        scatter(r, &xy, &p)?.rules(
            Side::Left,
            &[0.0][..usize::from(zero_line)],
            &params!["lwd" => 0.25, "col" => "gray"],
        )
    }

    /// The bandwidth of a density estimate, by Silverman's or Scott's rule of thumb.
    ///
    /// > bw.nrd0(precip)
    #[r("bw.nrd0(x)", with = smoothing::silverman)]
    #[r("bw.nrd(x)", with = smoothing::scott)]
    fn bandwidth(_: &mut Interp, rule: fn(&[f64]) -> f64, x: Numbers) -> Res<f64> {
        if x.len() < 2 {
            bail!("need at least 2 data points");
        }
        Ok(rule(&x))
    }

    /// The bandwidth of a density estimate, by the method of Sheather and Jones.
    ///
    /// > bw.SJ(precip)
    #[r("bw.SJ(x, nb = 1000L, method = \"ste\")")]
    fn sheather_jones(_: &mut Interp, x: Numbers) -> Res<f64> {
        smoothing::sheather_jones(&x).ok_or_else(|| error!("sample is too sparse to find a bandwidth"))
    }

    /// A smooth curve through a scatter plot, by robust locally weighted regression.
    ///
    /// - `f`: the share of the points that each fit uses; more is smoother.
    ///
    /// > head(lowess(cars)$y, 3)
    #[r("lowess(x, y = NULL, f = 2/3, iter = 3L, delta = 0.01 * diff(range(x)))")]
    fn lowess(r: &mut Interp, x: Value, y: Option<Value>, f: f64, iter: usize, delta: Option<f64>) -> Res {
        let all = Xy::of(r, &x, y.as_ref())?;
        let (xy, [low, high]) = (all.sorted(), limits(&all.x));
        if xy.x.is_empty() {
            bail!("invalid input");
        }
        let y = crate::stats::lowess::lowess(&xy.x, &xy.y, f, iter, delta.unwrap_or(0.01 * (high - low)));
        if xy.x.len() < all.x.len() {
            note("lowess() leaves out the points with missing values");
        }
        Ok(list!["x" => xy.x, "y" => y])
    }

    /// Adds points and their LOWESS curve: a panel for `pairs`.
    ///
    /// > pairs(trees, panel = panel.smooth)
    #[r("panel.smooth(x, y, col, bg = NA, pch, cex = 1, col.smooth = 2, span = 2/3, iter = 3, ...)", gathers)]
    fn panel_smooth(
        r: &mut Interp,
        x: Value,
        y: Value,
        col_smooth: Value,
        span: f64,
        iter: usize,
        dots: Params,
    ) -> Res<()> {
        let (xy, c) = (Xy::of(r, &x, Some(&y))?, Canvas::started(r)?);
        let curve = smoothed(&xy, span, iter);
        c.series(&xy.x, &xy.y, &dots)?;
        c.series(&curve.x, &curve.y, &dots.with("type", "l").with("col", col_smooth))
    }

    /// Draws a scatter plot with a smooth curve, which is that of `lowess`.
    ///
    /// > scatter.smooth(cars$speed, cars$dist)
    #[r("scatter.smooth(x, y = NULL, span = 2/3, lpars = list(), ...)")]
    fn scatter_smooth(
        r: &mut Interp,
        x: Labelled,
        y: Option<Labelled>,
        span: f64,
        lpars: Value,
        dots: LazyDots,
    ) -> Res<()> {
        let curve = smoothed(&Xy::of(r, &x.value, y.as_ref().map(|y| &y.value))?, span, 3);
        r.call("plot.default", dots.after([Some(x), y].iter().flatten().map(Labelled::arg).collect()))?;
        Canvas::started(r)?.series(&curve.x, &curve.y, &Params::of(&lpars).with("type", "l"))
    }

    /// Draws an empirical distribution function, or another step function.
    ///
    /// > plot(ecdf(precip), verticals = TRUE, do.points = FALSE)
    #[r(
        "plot.stepfun(x, ..., verticals, do.points, col.01line, col.points, col.hor, col.vert, cex.points)",
        with = false,
        gathers
    )]
    #[r(
        "plot.ecdf(x, ..., verticals, do.points, col.01line, col.points, col.hor, col.vert, cex.points)",
        with = false,
        gathers
    )]
    #[r(
        "lines.stepfun(x, ..., verticals, do.points, col.01line, col.points, col.hor, col.vert, cex.points)",
        with = true,
        gathers
    )]
    fn plot_steps(r: &mut Interp, adding: bool, x: Value, dots: Params) -> Res<()> {
        let x = if x.is_numeric() { r.call("ecdf", args![x])? } else { x };
        let (knots, empirical) = (numeric(&r.call("knots", args![&x])?)?, x.inherits("ecdf"));
        let [low, high] = limits(&knots);
        let room = if high > low { (0.08 * (high - low)).max((high - low) / knots.len() as f64) } else { 1.0 };
        let inside: Value = [low - room]
            .into_iter()
            .chain(knots.windows(2).map(|pair| (pair[0] + pair[1]) / 2.0))
            .chain([high + room])
            .collect();
        let levels = numeric(&r.apply(&x, args![inside])?)?;
        let p = dots.or("add", adding).or("xlab", "x").or("ylab", if empirical { "Fn(x)" } else { "f(x)" });
        let p = p.unless_given("main", x.attr("call").map(|call| call.to_expr().label()));
        let c = begin(r, &Xy::new(vec![low - room, high + room], levels.clone()), &p)?;
        let edges = [&[c.window().x.value(0.0).min(low)], &knots[..], &[c.window().x.value(1.0).max(high)]].concat();
        let treads =
            edges.windows(2).zip(&levels).map(|(pair, &level)| [c.place(pair[0], level), c.place(pair[1], level)]);
        c.segments(treads, &p.taking("col", &p, "col.hor"))?;
        let risers =
            knots.iter().zip(levels.windows(2)).map(|(&knot, pair)| [c.place(knot, pair[0]), c.place(knot, pair[1])]);
        c.segments(risers.filter(|_| p.flag("verticals", !empirical)), &p.taking("col", &p, "col.vert"))?;
        if p.flag("do.points", knots.len() < 1000) {
            let style = p.or("pch", if empirical { 19 } else { 1 }).taking("col", &p, "col.points").taking(
                "cex",
                &p,
                "cex.points",
            );
            c.symbols(&c.places(&knots, levels.get(1..).unwrap_or_default()), &style)?;
        }
        c.rules(
            Side::Left,
            if empirical { &[0.0, 1.0] } else { &[] },
            &params!["lty" => 2, "col" => "gray70"].taking("col", &p, "col.01line"),
        )?;
        c.finish(&p, &BOTH_AXES)
    }
);
