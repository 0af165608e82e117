//! Quantile-quantile plots.

use super::prelude::*;
use super::scatter::scatter;
use crate::stats::distributions::standard_normal_quantile;
use crate::stats::quantile::{quantile, sorted};

fn present(values: &[f64]) -> Vec<f64> {
    sorted(&values.iter().copied().filter(|value| !value.is_nan()).collect::<Vec<_>>())
}

/// R's `ppoints`, given to each value by its rank. A missing value gets `NA`.
fn plotting_positions(values: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..values.len()).filter(|&at| !values[at].is_nan()).collect();
    order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
    let (n, mut positions) = (order.len() as f64, vec![NA_REAL; values.len()]);
    let offset = if n <= 10.0 { 0.375 } else { 0.5 };
    order
        .iter()
        .zip(counting(order.len()))
        .for_each(|(&at, rank)| positions[at] = (rank - offset) / (n + 1.0 - 2.0 * offset));
    positions
}

pub fn normal_scores(values: &[f64]) -> Vec<f64> {
    plotting_positions(values).into_iter().map(|p| if p.is_nan() { p } else { standard_normal_quantile(p) }).collect()
}

/// The intercept and slope of the line that joins two quantiles of a sample, drawn against `theory`.
pub fn reference_line(values: &[f64], probabilities: [f64; 2], theory: [f64; 2], definition: u8) -> (f64, f64) {
    let values = present(values);
    let [low, high] = probabilities.map(|p| quantile(&values, p, definition));
    let slope = (high - low) / (theory[1] - theory[0]);
    (low - slope * theory[0], slope)
}

/// The positions of the `count` values that are largest in size, the largest first.
pub fn most_extreme(values: &[f64], count: usize) -> Vec<usize> {
    let mut order: Vec<usize> = (0..values.len()).filter(|&at| values[at].is_finite()).collect();
    order.sort_by(|&a, &b| values[b].abs().total_cmp(&values[a].abs()));
    order.truncate(count);
    order
}

/// Names some points, on the side that is towards the middle of the plot.
pub fn name_points(c: &Canvas, xy: &Xy, chosen: &[usize], names: &[Text], cex: f64) -> Res<()> {
    chosen.iter().try_for_each(|&at| {
        let side = if c.window().x.fraction(xy.x[at]) > 0.5 { 2 } else { 4 };
        let name = names.get(at).map_or_else(|| (at + 1).to_string(), Text::to_string);
        c.texts(
            &[c.place(xy.x[at], xy.y[at])],
            &[Label::Text(name)],
            &params!["pos" => side, "cex" => cex, "offset" => 0.25, "xpd" => true],
        )
    })
}

/// A sorted sample thinned to `count` values, by interpolation.
fn thinned(sample: Value, count: usize) -> Res {
    if sample.len() == count {
        return Ok(sample);
    }
    let values = numeric(&sample)?;
    Ok(spaced(0.0, 1.0, count).into_iter().map(|p| quantile(&values, p, 7)).collect())
}

builtins!(
    /// Plots a sample against the quantiles of a normal distribution. A normal sample lies near a straight line.
    ///
    /// > qqnorm(precip); qqline(precip)
    #[r(
        "qqnorm(y, ylim, main = \"Normal Q-Q Plot\", xlab = \"Theoretical Quantiles\", ylab = \"Sample Quantiles\", plot.it = TRUE, datax = FALSE, ...)",
        generic,
        gathers
    )]
    fn qqnorm(r: &mut Interp, y: Value, plot_it: bool, datax: bool, dots: Params) -> Res<Invisible> {
        let values = numeric(&y)?;
        if values.iter().all(|value| value.is_nan()) {
            bail!("y is empty or has only NAs");
        }
        let scores = Value::from(normal_scores(&values));
        let p = dots
            .unless_given("main", "Normal Q-Q Plot")
            .or("xlab", "Theoretical Quantiles")
            .or("ylab", "Sample Quantiles");
        let swapped =
            || p.with("xlab", p.get("ylab")).with("ylab", p.get("xlab")).with("xlim", p.get("ylim")).without("ylim");
        let (x, y, p) = if datax { (y, scores, swapped()) } else { (scores, y, p) };
        if plot_it {
            scatter(r, &Xy::new(numeric(&x)?, numeric(&y)?), &p)?;
        }
        Ok(Invisible(list!["x" => x, "y" => y]))
    }

    /// Adds to a Q-Q plot the line through the quartiles.
    ///
    /// > qqnorm(women$height); qqline(women$height, col = "red")
    #[r("qqline(y, datax = FALSE, distribution = qnorm, probs = c(0.25, 0.75), qtype = 7, ...)")]
    fn qqline(
        r: &mut Interp,
        y: Value,
        datax: bool,
        distribution: Callable,
        probs: Vec<f64>,
        qtype: usize,
        dots: Params,
    ) -> Res<()> {
        let theory = numeric(&r.apply(&distribution.0, args![&probs[..]])?)?;
        let (Ok(probs), Ok(theory)) = (probs.try_into(), theory.try_into()) else {
            bail!("length(probs) == 2 is not TRUE")
        };
        let (a, b) =
            reference_line(&numeric(&y)?, probs, theory, crate::library::math::descriptive::checked_definition(qtype)?);
        let (a, b) = if datax { (-a / b, 1.0 / b) } else { (a, b) };
        Canvas::started(r)?.straight_line(a, b, &dots)
    }

    /// Plots the quantiles of one sample against those of another.
    ///
    /// > qqplot(sleep$extra[1:10], sleep$extra[11:20]); abline(0, 1)
    #[r("qqplot(x, y, plot.it = TRUE, xlab, ylab, ...)", gathers)]
    fn qqplot(r: &mut Interp, x: Labelled, y: Labelled, plot_it: bool, dots: Params) -> Res<Invisible> {
        let p = dots.or("xlab", x.label()).or("ylab", y.label());
        let (x, y) = (r.call("sort", args![x.value])?, r.call("sort", args![y.value])?);
        let count = x.len().min(y.len());
        let (x, y) = (thinned(x, count)?, thinned(y, count)?);
        if plot_it {
            scatter(r, &Xy::new(numeric(&x)?, numeric(&y)?), &p)?;
        }
        Ok(Invisible(list!["x" => x, "y" => y]))
    }

    /// Draws car's Q-Q plot, with a pointwise band, and gives the positions of the two most extreme values.
    ///
    /// For a linear model it plots the studentized residuals against t quantiles. The band is always from the standard
    /// errors of the order statistics, and never simulated.
    ///
    /// > car::qqPlot(precip)
    #[r(
        "qqPlot(x, distribution = \"norm\", envelope = 0.95, id = TRUE, line, grid = TRUE, col.lines = \"blue\", simulate, reps, ...)",
        generic,
        ignores = "simulate reps"
    )]
    fn qq_plot(
        r: &mut Interp,
        x: Labelled,
        distribution: Text,
        envelope: Value,
        id: Value,
        line: Option<Text>,
        grid: bool,
        col_lines: Value,
        dots: LazyDots,
    ) -> Res<Forwarded> {
        let is_shape = |arg: &Arg| {
            arg.name.is_some_and(|name| {
                "df df1 df2 mean sd rate shape scale min max meanlog sdlog lambda size prob"
                    .split(' ')
                    .any(|own| name == own)
            })
        };
        let (shape, dots): (Vec<Arg>, Vec<Arg>) = dots.0.into_iter().partition(is_shape);
        let (p, fitted) = (Params::evaluate(r, LazyDots(dots))?, x.value.inherits("lm"));
        let (sample, family, shape, title) = match fitted {
            true => {
                let df = x.value.field("df.residual").number().unwrap_or(NA_REAL) - 1.0;
                (
                    r.call("rstudent", args![&x.value])?,
                    "t".into(),
                    args![df],
                    format!("Studentized Residuals({})", x.label()),
                )
            }
            false => (x.value.clone(), distribution, shape, x.label()),
        };
        let mut apply = |prefix: &str, at: &[f64]| {
            let values = numeric(&r.call(&format!("{prefix}{family}"), LazyDots(shape.clone()).after(args![at]))?)?;
            if values.len() != at.len() {
                bail!("each parameter of the {family} distribution must be one number");
            }
            Ok(values)
        };
        let values = numeric(&sample)?;
        let (xy, ranks) = (
            Xy::new(apply("q", &plotting_positions(&values))?, values),
            present(&plotting_positions(&numeric(&sample)?)),
        );
        let (theory, quartiles) = (apply("q", &ranks)?, apply("q", &[0.25, 0.75])?);
        let (densities, (a, b)) =
            (apply("d", &theory)?, reference_line(&xy.y, [0.25, 0.75], [quartiles[0], quartiles[1]], 7));
        let c = scatter(r, &xy, &p.or("xlab", format!("{family} quantiles")).or("ylab", title).with("type", "n"))?;
        for side in [Side::Bottom, Side::Left].into_iter().filter(|_| grid) {
            c.rules(side, &c.ticks(side, &p), &params!["col" => "lightgray"])?;
        }
        let (pen, level) =
            (params!["col" => &col_lines], if envelope.is_numeric() { envelope.number() } else { Some(0.95) });
        if let Some(level) = level.filter(|_| envelope.number() != Some(0.0)) {
            let reach = standard_normal_quantile(0.5 + level / 2.0) * b;
            let edge = |sign: f64, at: usize| {
                let error = (ranks[at] * (1.0 - ranks[at]) / ranks.len() as f64).sqrt() / densities[at];
                c.place(theory[at], a + b * theory[at] + sign * reach * error)
            };
            let band: Vec<Point> = (0..ranks.len())
                .map(|at| edge(1.0, at))
                .chain((0..ranks.len()).rev().map(|at| edge(-1.0, at)))
                .collect();
            let stroke = c.pen(&pen)?;
            c.polygon(&band, Colour { alpha: 38, ..stroke.colour }, stroke);
        }
        if line.is_none_or(|line| line != "none") {
            c.straight_line(a, b, &pen.with("lwd", 2))?;
        }
        c.series(&xy.x, &xy.y, &p.without("lwd"))?;
        let count =
            if id.is_list() { id.field("n").number().unwrap_or(2.0) as usize } else { 2 * usize::from(id.is_true()) };
        let centre = crate::stats::moments::mean(&present(&xy.y));
        let mut chosen = most_extreme(&xy.y.iter().map(|y| y - centre).collect::<Vec<_>>(), count);
        name_points(&c, &xy, &chosen, sample.names().unwrap_or_default(), 1.0)?;
        if fitted {
            chosen.sort_unstable();
        }
        // A model's observations are numbered as in its data, with the rows that it left out.
        let omitted = numeric(&x.value.field("na.action"))?;
        let complete = sample.len() > x.value.field("residuals").len();
        let row = |&at: &usize| {
            omitted.iter().filter(|_| !complete).fold(at, |row, &gap| row + usize::from(gap as usize <= row + 1))
        };
        let (positions, names) = (Value::positions(chosen.iter().map(row)), sample.pick(&chosen));
        let numbered = names.names().is_some_and(|names| positions.texts().is_ok_and(|own| *own == *names));
        r.visible = count > 0;
        Ok(Forwarded(if count == 0 {
            Value::Null
        } else if numbered {
            positions
        } else {
            positions.with_names_of(&names)
        }))
    }
);
