//! Histograms.

use super::axes::round_numbers;
use super::prelude::*;
use crate::plot::scale::Steps;
use crate::stats::moments::variance;
use crate::stats::quantile::{median, quantile, sorted};
use crate::stats::rounding::signif;
use crate::stats::smoothing::interquartile_range;

choices!(
    enum Rule {
        Sturges = "sturges",
        Scott = "scott",
        FreedmanDiaconis = "fd",
    }
);

fn classes(rule: Rule, x: &[f64]) -> f64 {
    let (n, [low, high]) = (x.len() as f64, limits(x));
    let of_width = |width: f64| if width > 0.0 { ((high - low) / width * n.cbrt()).ceil().max(1.0) } else { 1.0 };
    match rule {
        Rule::Sturges => (n.log2() + 1.0).ceil(),
        Rule::Scott => of_width(3.5 * variance(x).sqrt()),
        Rule::FreedmanDiaconis => {
            let rounded = sorted(&x.iter().map(|&x| signif(x, 5)).collect::<Vec<_>>());
            // If the quartiles are tied, ever wider quantiles stand in for them, and last the standard deviation.
            let wider = (3..=9).map(|power| 0.5f64.powi(power));
            let wider = wider
                .map(|tail| (quantile(&rounded, 1.0 - tail, 7) - quantile(&rounded, tail, 7)) / (1.0 - 2.0 * tail));
            let mut widths = std::iter::once(2.0 * interquartile_range(&rounded)).chain(wider);
            of_width(widths.find(|&width| width > 0.0).unwrap_or_else(|| 3.5 * variance(x).sqrt()))
        }
    }
}

fn boundaries(r: &mut Interp, x: &[f64], breaks: Value) -> Res {
    let breaks = if breaks.is_function() { r.apply(&breaks, args![x])? } else { breaks };
    let count = match breaks.text().map(str::to_lowercase) {
        Some(name) if name.starts_with("fr") => classes(Rule::FreedmanDiaconis, x),
        Some(name) => classes(Rule::from_value(r, name.into(), sym!("breaks"))?, x),
        None if breaks.len() > 1 => return r.call("sort", args![breaks.bare()]),
        None => breaks.number().unwrap_or(NA_REAL),
    };
    match extent(x).filter(|_| count >= 1.0) {
        Some([low, high]) => round_numbers(Steps::covering(low, high, count.min(1e6) as usize, 1)),
        None => bail!("invalid number of 'breaks'"),
    }
}

/// How many values fall in each class. One within a rounding error of a boundary counts as on it.
fn counts(x: &[f64], breaks: &[f64], right: bool, include_lowest: bool) -> Res<Vec<usize>> {
    let (widths, [low, high]) = (breaks.windows(2).map(|pair| pair[1] - pair[0]).collect::<Vec<_>>(), limits(x));
    let fuzz = 1e-7
        * match breaks.len() {
            0..=3 => high - low,
            4..=5 => limits(widths.iter().filter(|&&width| width > 0.0))[0],
            _ => median(&widths),
        };
    let (last, shift) = (widths.len(), if right { fuzz } else { -fuzz });
    let closed_end = if right { 0 } else { last };
    let moved =
        |(at, edge): (usize, &f64)| if at == closed_end && include_lowest { edge - shift } else { edge + shift };
    let edges: Vec<f64> = breaks.iter().enumerate().map(moved).collect();
    let mut counts = vec![0; last];
    for &x in x {
        let class = edges.partition_point(|&edge| if right { edge < x } else { edge <= x });
        let class = if include_lowest && x == edges[closed_end] { class.clamp(1, last) } else { class };
        *counts.get_mut(class.wrapping_sub(1)).ok_or_else(|| {
            error!("some 'x' not counted; maybe 'breaks' do not span range of 'x'")
                .hint(format!("x runs from {low} to {high}"))
        })? += 1;
    }
    Ok(counts)
}

builtins!(
    /// Draws a histogram, and gives its `breaks`, `counts`, `density` and `mids`.
    ///
    /// - `breaks`: the boundaries of the classes, about how many to make, or `"Sturges"`, `"Scott"` or `"FD"`.
    /// - `freq`: `FALSE` draws densities, whose area is 1, in place of counts.
    /// - `right`: whether a class includes its right boundary and not its left.
    ///
    /// > h <- hist(faithful$waiting); h$counts
    #[r(
        "hist(x, breaks = \"Sturges\", freq = NULL, probability = !freq, include.lowest = TRUE, right = TRUE, density = NULL, angle = 45, col = \"lightgray\", border = NULL, main, xlim, ylim, xlab, ylab, axes = TRUE, plot = TRUE, labels = FALSE, nclass = NULL, warn.unused, ...)",
        generic,
        gathers,
        ignores = "warn.unused"
    )]
    fn hist(
        r: &mut Interp,
        x: Labelled,
        breaks: Value,
        include_lowest: bool,
        right: bool,
        plot: bool,
        nclass: Option<Value>,
        dots: Params,
    ) -> Res<Forwarded> {
        if !x.value.is_numeric() && !x.value.inherits("Date") || x.value.is_factor() {
            return Err(error!("'x' must be numeric").hint(crate::eval::parameter::why_not_numeric(&x.value)));
        }
        let mut values = numeric(&x.value)?;
        values.retain(|x| x.is_finite());
        let breaks = boundaries(r, &values, nclass.unwrap_or(breaks))?;
        let edges = numeric(&breaks)?;
        if edges.len() < 2 {
            bail!("invalid 'breaks' argument");
        }
        let counts = counts(&values, &edges, right, include_lowest)?;
        let widths: Vec<f64> = edges.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let ([narrowest, widest], [low, high]) = (limits(&widths), limits(&edges));
        let density: Value =
            counts.iter().zip(&widths).map(|(&count, width)| count as f64 / (values.len() as f64 * width)).collect();
        let histogram = list![
            "breaks" => breaks,
            "counts" => counts,
            "density" => density,
            "mids" => edges.windows(2).map(|pair| 0.5 * (pair[0] + pair[1])).collect::<Value>(),
            "xname" => x.label(),
            "equidist" => widest - narrowest < 1e-7 * (high - low),
        ]
        .with_class(&["histogram"]);
        if plot {
            let freq = dots.has("probability").then(|| !dots.flag("probability", false));
            plot_histogram(r, false, histogram.clone(), dots.or("freq", freq))?;
        }
        r.visible = !plot;
        Ok(Forwarded(histogram))
    }

    /// Draws a histogram that `hist` computed.
    ///
    /// > plot(hist(precip, plot = FALSE), col = "wheat")
    #[r(
        "plot.histogram(x, freq, density = NULL, angle = 45, col = \"lightgray\", border = NULL, labels = FALSE, ...)",
        with = false,
        gathers
    )]
    #[r("lines.histogram(x, freq, ...)", with = true, gathers)]
    fn plot_histogram(r: &mut Interp, adding: bool, x: Value, dots: Params) -> Res<()> {
        let (counted, name) = (dots.flag("freq", x.field("equidist").is_true()), x.field("xname").labels()?.concat());
        let (edges, heights) =
            (numeric(&x.field("breaks"))?, numeric(&x.field(if counted { "counts" } else { "density" }))?);
        let p = dots
            .unless_given("col", "lightgray")
            .unless_given("main", format!("Histogram of {name}"))
            .unless_given("xlab", name);
        let p = p.unless_given("ylab", if counted { "Frequency" } else { "Density" }).or("add", adding).without("log");
        let c = Canvas::begin(r, &p, limits(&edges), limits(heights.iter().chain(&[0.0])))?;
        c.areas(edges.windows(2).zip(&heights).map(|(pair, &height)| c.corners(pair[0], 0.0, pair[1], height)), &p)?;
        if let Some(given) = p.get("labels").filter(|given| !given.is_logical() || given.is_true()) {
            let words = if given.is_logical() { r.call("round", args![&heights[..], 3])? } else { given.clone() };
            c.texts(
                &c.places(&numeric(&x.field("mids"))?, &heights),
                &labels(&words)?,
                &params!["adj" => [0.5, -0.5], "xpd" => true],
            )?;
        }
        c.finish(&p.with("frame.plot", false), &super::scatter::BOTH_AXES)
    }

    /// How many classes a histogram should have, by the rule of Sturges, of Scott, or of Freedman and Diaconis.
    ///
    /// > nclass.Sturges(precip); nclass.FD(precip)
    #[r("nclass.Sturges(x)", with = Rule::Sturges)]
    #[r("nclass.scott(x)", with = Rule::Scott)]
    #[r("nclass.FD(x)", with = Rule::FreedmanDiaconis)]
    fn nclass(_: &mut Interp, rule: Rule, x: Numbers) -> f64 {
        classes(rule, &x)
    }
);
