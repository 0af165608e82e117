//! Plots of fitted models and designed experiments.

use super::prelude::*;
use super::quantiles::{most_extreme, name_points, normal_scores, reference_line};
use super::scatter::scatter;
use super::smoothing::smoothed;

/// What the diagnostic plots show, for each observation.
struct Diagnostics {
    fitted: Vec<f64>,
    residuals: Vec<f64>,
    standardized: Vec<f64>,
    leverages: Vec<f64>,
    distances: Vec<f64>,
    names: Vec<Text>,
    rank: f64,
    generalized: bool,
}

/// One of the six plots.
struct Panel {
    caption: &'static str,
    xy: Xy,
    axes: [Value; 2],
    /// The points that are largest in this are named.
    prominence: Vec<f64>,
}

impl Diagnostics {
    fn of(r: &mut Interp, fit: &Value) -> Res<Diagnostics> {
        let generalized = fit.inherits("glm");
        let mut pearson = args![fit];
        pearson.extend(generalized.then(|| Arg::named("type", "pearson")));
        let residuals = r.call("residuals", pearson.clone())?;
        Ok(Diagnostics {
            fitted: numeric(&r.call(if generalized { "predict" } else { "fitted" }, args![fit])?)?,
            standardized: numeric(&r.call("rstandard", pearson)?)?,
            leverages: numeric(&r.call("hatvalues", args![fit])?)?,
            distances: numeric(&r.call("cooks.distance", args![fit])?)?,
            names: residuals.names().unwrap_or_default().to_vec(),
            residuals: numeric(&residuals)?,
            rank: fit.field("rank").number().unwrap_or(1.0),
            generalized,
        })
    }

    fn panel(&self, which: i32) -> Res<Panel> {
        let (fitted, raw, standardized) = match self.generalized {
            true => ("Predicted values", "Pearson Residuals", "Std. Pearson resid."),
            false => ("Fitted values", "Residuals", "Standardized residuals"),
        };
        let panel = |caption, x: &[f64], y: &[f64], xlab: &str, ylab: Value, prominence: &[f64]| {
            let count = x.len().min(y.len()).min(prominence.len());
            Panel {
                caption,
                xy: Xy::new(x[..count].to_vec(), y[..count].to_vec()),
                axes: [xlab.into(), ylab],
                prominence: prominence[..count].to_vec(),
            }
        };
        let (z, cook) = (&self.standardized, &self.distances);
        Ok(match which {
            1 => panel("Residuals vs Fitted", &self.fitted, &self.residuals, fitted, raw.into(), &self.residuals),
            2 => panel("Q-Q Residuals", &normal_scores(z), z, "Theoretical Quantiles", standardized.into(), z),
            3 => {
                let title = Expr::call("sqrt", [Expr::call("abs", [Expr::text(standardized)])]);
                panel(
                    "Scale-Location",
                    &self.fitted,
                    &z.iter().map(|z| z.abs().sqrt()).collect::<Vec<_>>(),
                    fitted,
                    title.into(),
                    z,
                )
            }
            4 => panel("Cook's distance", &counting(cook.len()), cook, "Obs. number", "Cook's distance".into(), cook),
            5 => panel("Residuals vs Leverage", &self.leverages, z, "Leverage", standardized.into(), cook),
            6 => {
                let odds: Vec<f64> = self.leverages.iter().map(|h| h / (1.0 - h)).collect();
                panel("Cook's dist vs Leverage", &odds, cook, "Leverage h / (1 - h)", "Cook's distance".into(), cook)
            }
            _ => bail!("'which' must be in 1:6"),
        })
    }

    /// The curves on which Cook's distance is 0.5 and 1.
    fn cook_contours(&self, c: &Canvas) -> Res<()> {
        let (edge, grey) = (c.window().x.value(1.0).min(0.99), params!["col" => "gray62", "lty" => 2, "type" => "l"]);
        let leverages = spaced(edge / 100.0, edge, 100);
        for level in [0.5f64, 1.0, -0.5, -1.0] {
            let y: Vec<f64> =
                leverages.iter().map(|h| level.signum() * (level.abs() * self.rank * (1.0 - h) / h).sqrt()).collect();
            c.series(&leverages, &y, &grey)?;
            let label = params!["at" => y[99], "labels" => level.abs(), "tick" => false, "las" => 1, "mgp" => [0.0, 0.25, 0.0], "cex.axis" => 0.75, "col.axis" => "gray62"];
            c.axis(Side::Right, &label)?;
        }
        c.texts(&[c.window().region.at(0.03, 0.04)], &["- - Cook's distance".into()], &grey.with("adj", 0))
    }
}

builtins!(
    /// Draws the diagnostic plots of a linear or generalized linear model.
    ///
    /// - `which`: 1 residuals against fitted values, 2 a Q-Q plot, 3 their spread, 4 Cook's distances, 5 residuals
    ///   against leverage, 6 Cook's distance against leverage.
    /// - `id.n`: how many extreme points to name.
    ///
    /// > old <- par(mfrow = c(2, 2)); plot(lm(dist ~ speed, cars)); par(old)
    #[r(
        "plot.lm(x, which = c(1, 2, 3, 5), caption, sub.caption = NULL, main = \"\", ask, ..., id.n = 3, labels.id, cex.id = 0.75, qqline = TRUE, add.smooth = TRUE, cex.caption = 1)",
        gathers,
        ignores = "ask"
    )]
    fn plot_lm(
        r: &mut Interp,
        x: Value,
        mut which: Vec<i32>,
        id_n: Option<usize>,
        labels_id: Option<Vec<Text>>,
        cex_id: f64,
        dots: Params,
    ) -> Res<()> {
        let (facts, guide) = (Diagnostics::of(r, &x)?, params!["lty" => 3, "col" => "gray"]);
        let call = x.field("call").code().and_then(|call| {
            Some(Expr::apply(call.as_call()?.function.clone(), vec![call.as_call()?.arg(0)?.clone().into()]))
        });
        let alone = numeric(&Canvas::current(r).par("mfrow"))? == [1.0, 1.0];
        let source = dots.get("sub.caption").cloned().or(call.map(|call| call.label().into())).filter(|_| alone);
        which.sort_unstable();
        for which in which {
            let Panel { caption, xy, axes: [xlab, ylab], prominence } = facts.panel(which)?;
            let [low, high] = extent(&xy.y).unwrap_or([-1.0, 1.0]);
            let floor = if matches!(which, 3 | 4 | 6) { 0.0 } else { low - 0.08 * (high - low) };
            let p = dots
                .with("xlab", xlab)
                .with("ylab", ylab)
                .or("sub", source.clone())
                .or("ylim", [floor, high + 0.08 * (high - low)]);
            let p = if which >= 5 {
                p.or("xlim", [0.0, limits(&xy.x)[1]])
            } else {
                p.or("xlim", extent(&xy.x).unwrap_or([0.0, 1.0]))
            };
            let c = scatter(r, &xy, &p.with("type", if which == 4 { "h" } else { "p" }))?;
            if matches!(which, 1 | 3 | 5 | 6) && p.flag("add.smooth", true) {
                let curve = smoothed(&xy, 2.0 / 3.0, if facts.generalized { 0 } else { 3 });
                c.series(&curve.x, &curve.y, &p.only("lwd").with("type", "l").with("col", 2))?;
            }
            if which == 2 && p.flag("qqline", true) {
                let (a, b) = reference_line(&xy.y, [0.25, 0.75], [-0.6744897501960817, 0.6744897501960817], 7);
                c.straight_line(a, b, &guide.with("col", "gray50"))?;
            }
            c.rules(Side::Left, if matches!(which, 1 | 5) { &[0.0] } else { &[] }, &guide)?;
            if which == 5 {
                facts.cook_contours(&c)?;
            }
            let caption = if p.has("caption") {
                p.get("caption").map(|given| given.item(which as usize - 1)).into()
            } else {
                Value::from(caption)
            };
            c.margin_texts(&labels(&caption)?, &params!["line" => 0.25].taking("cex", &p, "cex.caption"))?;
            name_points(
                &c,
                &xy,
                &most_extreme(&prominence, id_n.unwrap_or(3)),
                labels_id.as_ref().unwrap_or(&facts.names),
                cex_id,
            )?;
        }
        Ok(())
    }

    /// Draws Tukey's intervals. One that does not cross zero is a significant difference.
    ///
    /// > plot(TukeyHSD(aov(weight ~ group, PlantGrowth)), las = 1)
    #[r("plot.TukeyHSD(x, ...)")]
    fn plot_tukey(r: &mut Interp, x: Value, dots: Params) -> Res<()> {
        let level =
            crate::print::format_number(100.0 * x.attr("conf.level").and_then(Value::number).unwrap_or(0.95), 4);
        for (term, table) in x.names_or_blank().iter().zip(x.elements()) {
            let columns = table.plain_columns().iter().map(numeric).collect::<Res<Vec<_>>>()?;
            let [estimates, lower, upper, ..] = &columns[..] else { bail!("this is not a result of TukeyHSD()") };
            let rows: Vec<f64> = counting(estimates.len()).into_iter().rev().collect();
            let p = dots
                .or("main", format!("{level}% family-wise confidence level"))
                .or("xlab", format!("Differences in mean levels of {term}"));
            let c = Canvas::begin(r, &p, limits(lower.iter().chain(upper)), [0.5, rows.len() as f64 + 0.5])?;
            c.rules(Side::Left, &rows, &params!["col" => "lightgray", "lwd" => 0.5])?;
            c.rules(Side::Bottom, &[0.0], &params!["lty" => 2])?;
            c.segments(c.places(lower, &rows).into_iter().zip(c.places(upper, &rows)).map(Into::into), &p)?;
            for ends in [estimates, lower, upper] {
                c.segments(ends.iter().zip(&rows).map(|(&x, y)| [c.place(x, y - 0.1), c.place(x, y + 0.1)]), &p)?;
            }
            c.named_axis(Side::Left, &rows, table.dimnames(0), &p)?;
            c.finish(&p, &[Side::Bottom])?;
        }
        Ok(())
    }

    /// Draws the mean response at each level of one factor, with a line for each level of another.
    ///
    /// Lines that are not parallel suggest an interaction.
    ///
    /// > with(ToothGrowth, interaction.plot(dose, supp, len))
    #[r(
        "interaction.plot(x.factor, trace.factor, response, fun = mean, type = \"l\", legend = TRUE, trace.label, fixed = FALSE, xlab, ylab, ylim, lty, col = 1, pch, xpd, leg.bg, leg.bty = \"n\", xtick = FALSE, xaxt, axes = TRUE, ...)",
        gathers
    )]
    fn interaction_plot(
        r: &mut Interp,
        x_factor: Labelled,
        trace_factor: Labelled,
        response: Labelled,
        fun: Option<Labelled>,
        dots: Params,
    ) -> Res<()> {
        let (function, name) = fun.map_or(("mean".into(), "mean".to_owned()), |fun| (fun.value.clone(), fun.label()));
        let cells =
            r.call("tapply", args![&response.value, [x_factor.value.clone(), trace_factor.value.clone()], function])?;
        let (traces, at) =
            (cells.plain_columns().iter().map(numeric).collect::<Res<Vec<_>>>()?, counting(cells.nrow()));
        let p = dots
            .or("type", "l")
            .or("col", 1)
            .or("lty", Value::positions((0..traces.len()).rev()))
            .or("xlab", x_factor.label());
        let p = p
            .or("ylab", format!("{name} of {}", response.label()))
            .or("pch", "1234567890abcdefghij".chars().map(String::from).collect::<Value>());
        let (legend, span) = (p.flag("legend", true), at.len() as f64);
        let c = Canvas::begin(
            r,
            &p,
            [1.0 - 0.02 * span, span + if legend { 0.2 } else { 0.02 } * span],
            limits(traces.iter().flatten()),
        )?;
        traces.iter().enumerate().try_for_each(|(trace, means)| c.series(&at, means, &p.nth(trace)))?;
        c.axis(
            Side::Bottom,
            &p.general().with("at", at).with("labels", cells.dimnames(0)).with("tick", p.flag("xtick", false)),
        )?;
        if legend {
            let mut order: Vec<usize> = (0..traces.len()).collect();
            if !p.flag("fixed", false) {
                let end = |trace: usize| traces[trace].last().copied().unwrap_or(NA_REAL);
                order.sort_by(|&a, &b| end(b).total_cmp(&end(a)));
            }
            let keyed = |name: &str, shown: bool| {
                p.get(name).filter(|_| shown).map(|value| value.recycled(order.len()).take(&order))
            };
            let key = params![
                "x" => "topright", "bty" => "n", "title" => trace_factor.label(), "legend" => Value::from(cells.dimnames(1)).take(&order),
                "col" => keyed("col", true), "lty" => keyed("lty", p.word("type") != Some("p")), "pch" => keyed("pch", p.word("type") != Some("l")),
            ];
            super::legend::draw(
                r,
                &c,
                &key.taking("title", &p, "trace.label").taking("bty", &p, "leg.bty").taking("bg", &p, "leg.bg"),
            )?;
        }
        c.finish(&p, &[Side::Left])
    }
);
