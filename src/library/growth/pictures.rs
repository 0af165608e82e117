//! Drawing fitted logistic curves.

use super::fitting::Method;
use super::results::{Band, Fitted};
use crate::library::hypothesis::input::Level;
use crate::library::prelude::*;
use crate::stats::growth::enumeration::linearised;
use crate::stats::quantile::{quantile, sorted};
use crate::stats::rounding::signif;

choices!(
    enum Picture {
        Curve = "curve",
        Surface = "surface",
        Linearised = "linearised",
        Linearized = "linearized",
    }
);

/// Adds the curve across the whole plot, with a gap at a pole.
fn add_curve(r: &mut Interp, fit: &Fitted, band: Band, level: f64, dots: &LazyDots) -> Res<()> {
    let limits = Numbers::new(r.call("par", args!["usr"])?, "usr")?;
    let (logarithmic, &[left, right, ..]) = (r.call("par", args!["xlog"])?.is_true(), &limits[..]) else {
        bail!("plot.new has not been called yet")
    };
    let place = |step: i32| left + (right - left) * f64::from(step) / 400.0;
    let times: Vec<f64> = (0..=400).map(place).map(|x| if logarithmic { 10.0_f64.powf(x) } else { x }).collect();
    let mut heights: Vec<f64> = times.iter().map(|&time| fit.curve.at(time)).collect();
    if let Some(after) = times.iter().position(|&time| time >= fit.curve.centre()).filter(|_| fit.curve.sign < 0.0) {
        heights[after] = NA_REAL;
    }
    r.call("lines", dots.after(args![times.clone(), heights]))?;
    if band != Band::Without {
        for limit in fit.band(&times, band, level)? {
            r.call("lines", dots.overriding(args![times.clone(), limit, "lty" => 2]))?;
        }
    }
    Ok(())
}

fn surface(r: &mut Interp, fit: &Fitted, dots: &LazyDots) -> Res<()> {
    let table = fit.value.field("candidates");
    let column = |name: &str| Numbers::new(table.field(name), name);
    let (capacities, counts, errors) = (column("K")?, column("n")?, column("S")?);
    // The table runs through the counts for each capacity in turn. A capacity that was moved by a half keeps its place.
    let width = counts.iter().skip(1).position(|count| *count == counts[0]).map_or(counts.len(), |at| at + 1);
    let tried: Vec<f64> =
        capacities.chunks(width.max(1)).map(|own| own.iter().copied().fold(f64::MAX, f64::min)).collect();
    if fit.method != Method::Enumeration || width < 2 || tried.len() < 2 {
        return Err(error!("the surface needs a fit by enumeration, over several values of both K and n"));
    }
    let rising = |values: &[f64]| {
        let mut order: Vec<usize> = (0..values.len()).collect();
        order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
        order.dedup_by_key(|at| values[*at]);
        order
    };
    let (across, up) = (rising(&tried), rising(&counts[..width]));
    let heights: Value = up
        .iter()
        .flat_map(|j| across.iter().map(move |i| i * width + j))
        .map(|at| errors.get(at).copied().unwrap_or(NA_REAL))
        .collect();
    let ordered = sorted(&errors.iter().copied().filter(|error| error.is_finite()).collect::<Vec<_>>());
    let mut levels = [0.01, 0.04, 0.1, 0.2, 0.35, 0.5, 0.7, 0.9].map(|p| signif(quantile(&ordered, p, 7), 3)).to_vec();
    levels.dedup();
    let axes =
        args![Value::from(tried).take(&across), counts.value().take(&up), heights.with_dim(&[across.len(), up.len()])];
    r.call(
        "contour",
        dots.overriding(
            [axes, args!["levels" => levels, "xlab" => "K", "ylab" => "n", "main" => "Squared error S"]].concat(),
        ),
    )?;
    r.call("points", args![fit.curve.capacity, fit.value.field("n"), "pch" => 19, "col" => "firebrick"]).map(drop)
}

/// The graphical method: the points are straightest for the right capacity.
fn straightened(r: &mut Interp, fit: &Fitted, capacities: Option<Vec<f64>>, dots: &LazyDots) -> Res<()> {
    let capacities = capacities.unwrap_or([1.0, 0.9, 1.1].map(|share| share * fit.curve.capacity).to_vec());
    let height = |capacity: f64, value: f64| {
        Some(linearised(capacity, value - fit.curve.lower)).filter(|height| height.is_finite()).unwrap_or(NA_REAL)
    };
    let heights: Value = capacities
        .iter()
        .flat_map(|&capacity| fit.series.values.iter().map(move |&value| height(capacity, value)))
        .collect();
    let (styles, times) = (Value::positions(0..capacities.len()), &fit.series.times);
    let points = args![times.clone(), heights.with_dim(&[times.len(), capacities.len()]), "type" => "b", "lty" => 3, "pch" => &styles, "col" => &styles];
    r.call(
        "matplot",
        dots.overriding(
            [points, args!["xlab" => fit.formula.predictors.label(), "ylab" => "log |(K - y) / y|"]].concat(),
        ),
    )?;
    let line: Value = times.iter().map(|&time| fit.curve.exponent(time)).collect();
    r.call("lines", args![times.clone(), line, "lwd" => 2])?;
    let labels: Value =
        capacities.iter().map(|&capacity| format!("K = {}", crate::print::format_number(capacity, 4))).collect();
    r.call("legend", args![if fit.curve.rate() > 0.0 { "topright" } else { "topleft" }, "legend" => labels, "pch" => &styles, "col" => &styles, "bty" => "n"]).map(drop)
}

builtins!(
    /// Draws a logistic fit: the data with the curve, and its plateau as a dotted line.
    ///
    /// - `y`: `"surface"` draws the contours of the squared error of an enumeration. `"linearised"` draws
    ///   `log |(K - y) / y|` against time for a few values of `K`, and the fitted exponent; the right `K` gives a straight line.
    /// - `interval`: for least squares, adds a `"confidence"` or `"prediction"` band.
    ///
    /// > fit <- logistic.fit(caudatum_one ~ day, gause, "enumeration")
    /// > plot(fit); plot(fit, "surface"); plot(fit, "linearised"); fit$n
    /// [1] 5
    #[r(
        "plot.logistic.fit(x, y = c(\"curve\", \"surface\", \"linearised\"), interval = \"none\", level = 0.95, K = NULL, ...)"
    )]
    fn plot_fit(
        r: &mut Interp,
        x: Fitted,
        y: Picture,
        interval: Band,
        level: Level,
        k: Option<Vec<f64>>,
        dots: LazyDots,
    ) -> Res<()> {
        match y {
            Picture::Surface => return surface(r, &x, &dots),
            Picture::Linearised | Picture::Linearized => return straightened(r, &x, k, &dots),
            Picture::Curve => {}
        }
        let (times, response) = (&x.series.times, x.formula.response.as_ref().map(Expr::label));
        let mut heights = x.series.values.clone();
        heights.extend(times.iter().map(|&time| x.curve.at(time)).filter(|_| x.curve.sign > 0.0));
        if interval != Band::Without {
            heights.extend(x.band(times, interval, level.0)?.concat());
        }
        let range = r.call("range", args![heights])?;
        r.call("plot", dots.overriding(args![times.clone(), x.series.values.clone(), "xlab" => x.formula.predictors.label(), "ylab" => response, "ylim" => range]))?;
        r.call("abline", args!["h" => x.curve.lower + x.curve.capacity, "lty" => 3, "col" => "grey50"])?;
        add_curve(r, &x, interval, level.0, &LazyDots::default())
    }

    /// Adds a fitted logistic curve to the present plot, across its whole width.
    ///
    /// > plot(millions ~ year, us_census); fit <- logistic.fit(millions ~ year, us_census); lines(fit, col = "red"); fit$t0
    /// [1] 1790
    #[r("lines.logistic.fit(x, interval = \"none\", level = 0.95, ...)")]
    fn lines(r: &mut Interp, x: Fitted, interval: Band, level: Level, dots: LazyDots) -> Res<()> {
        add_curve(r, &x, interval, level.0, &dots)
    }
);
