//! Phase portraits.

use super::equilibria::Study;
use crate::library::prelude::*;
use crate::stats::dynamics::equilibria::{Equilibrium, Stability};
use crate::stats::dynamics::{System, Tolerances, multistep};
use crate::stats::quantile::median;

const NULLCLINE_COLOURS: [&str; 2] = ["firebrick", "steelblue"];

/// `count` places along one variable; with `inset`, the middles of that many cells.
fn grid(study: &Study, at: usize, count: usize, inset: bool) -> Vec<f64> {
    let share = |step: usize| if inset { (step as f64 + 0.5) / count as f64 } else { step as f64 / (count - 1) as f64 };
    (0..count).map(|step| study.region.lower[at] + study.region.width(at) * share(step)).collect()
}

fn rates<const N: usize>(study: &mut Study, state: [f64; N]) -> Res<[f64; N]> {
    let mut rates = [0.0; N];
    study.model.rates(0.0, &state, &mut rates).map(|()| rates)
}

/// Draws arrows, each given as its two ends.
fn arrows(r: &mut Interp, ends: &[[f64; 4]], colour: &str) -> Res<()> {
    let coordinates = (0..4).map(|at| Arg::new(ends.iter().map(|own| own[at]).collect::<Value>())).collect();
    if ends.is_empty() {
        Ok(())
    } else {
        r.call("arrows", [coordinates, args!["length" => 0.05, "col" => colour]].concat()).map(drop)
    }
}

fn phase_line(study: &mut Study, dots: &LazyDots) -> Res<()> {
    let (states, name) = (grid(study, 0, 401, false), study.variables[0].clone());
    let heights: Vec<f64> = states.iter().map(|&x| Ok(rates(study, [x])?[0])).collect::<Res<_>>()?;
    let (reach, mut flow) = (study.region.width(0) / 80.0, Vec::new());
    for x in grid(study, 0, 16, true) {
        let [rate] = rates(study, [x])?;
        flow.extend((rate.abs() > 0.0).then(|| [x - reach.copysign(rate), 0.0, x + reach.copysign(rate), 0.0]));
    }
    let r = &mut *study.model.r;
    r.call(
        "plot",
        dots.overriding(
            args![states, heights, "type" => "l", "lwd" => 2, "xlab" => name.clone(), "ylab" => format!("d{name}/dt")],
        ),
    )?;
    r.call("abline", args!["h" => 0, "col" => "grey70"])?;
    arrows(r, &flow, "steelblue")
}

/// Draws the directions and nullclines, and returns a typical time to cross the box.
fn phase_plane(study: &mut Study, dots: &LazyDots) -> Res<f64> {
    let points = |study: &Study, count: usize, inset: bool| {
        let across = grid(study, 0, count, inset);
        grid(study, 1, count, inset).into_iter().flat_map(|y| across.iter().map(move |&x| [x, y])).collect::<Vec<_>>()
    };
    let (mut flow, mut speeds) = (Vec::new(), Vec::new());
    for [x, y] in points(study, 17, true) {
        let [dx, dy] = rates(study, [x, y])?;
        let speed = (dx / study.region.width(0)).hypot(dy / study.region.width(1));
        if speed.is_normal() {
            let time = 0.018 / speed;
            flow.push([x - time * dx, y - time * dy, x + time * dx, y + time * dy]);
            speeds.push(speed);
        }
    }
    // The grid is inset, so that a nullcline along an edge does not confuse the contours.
    let fine: Vec<[f64; 2]> =
        points(study, 120, true).into_iter().map(|state| rates(study, state)).collect::<Res<_>>()?;
    let ([xs, ys], [x_range, y_range]) =
        ([0, 1].map(|at| grid(study, at, 120, true)), [0, 1].map(|at| grid(study, at, 2, false)));
    let (r, names) = (&mut *study.model.r, &study.variables);
    r.call(
        "plot",
        dots.overriding(args![x_range, y_range, "type" => "n", "xlab" => names[0].clone(), "ylab" => names[1].clone()]),
    )?;
    arrows(r, &flow, "grey70")?;
    for (at, colour) in NULLCLINE_COLOURS
        .into_iter()
        .enumerate()
        .filter(|&(at, _)| fine.iter().any(|own| own[at] > 0.0) && fine.iter().any(|own| own[at] < 0.0))
    {
        let heights = fine.iter().map(|own| own[at]).collect::<Value>().with_dim(&[xs.len(), ys.len()]);
        r.call("contour", args![xs.clone(), ys.clone(), heights, "levels" => 0, "drawlabels" => false, "add" => true, "col" => colour, "lwd" => 2])?;
    }
    let labels: Value = names.iter().map(|name| format!("d{name}/dt = 0")).collect();
    r.call(
        "legend",
        args!["topright", "legend" => labels, "col" => NULLCLINE_COLOURS, "lwd" => 2, "bg" => "white", "cex" => 0.8],
    )?;
    Ok(if speeds.is_empty() { 1.0 } else { 1.0 / median(&speeds) })
}

/// The starts of orbits: a vector, a list of them, or the rows of a table.
fn starts(r: &mut Interp, from: Value, variables: &[Text]) -> Res<Vec<Vec<f64>>> {
    let each: Vec<Value> = match from {
        _ if from.is_frame() || from.is_matrix() => {
            let columns = r.call("as.matrix", args![from])?.transposed();
            columns.plain_columns().into_iter().map(|start| start.with_attr("names", columns.dimnames(0))).collect()
        }
        _ if from.is_list() => from.elements().to_vec(),
        _ if variables.len() == 1 => from.items().into_owned(),
        _ => vec![from],
    };
    let ordered = |start: Value| {
        let values = Numbers::new(start.clone(), "from")?;
        if values.len() != variables.len() || start.has_na() {
            return Err(invalid("from", "a value for each variable, or a list or table of such starts", &start));
        }
        let by_name: Option<Vec<f64>> =
            variables.iter().map(|name| Some(values[start.names()?.iter().position(|own| own == name)?])).collect();
        Ok(by_name.unwrap_or(values.to_vec()))
    };
    each.into_iter().map(ordered).collect()
}

fn orbit(study: &mut Study, start: &[f64], duration: f64) -> Res<()> {
    let absolute = (0..2).map(|at| 1e-10 * study.region.width(at)).collect();
    let tolerances =
        Tolerances { relative: vec![1e-8; 2], absolute, longest_step: f64::INFINITY, first_step: None, steps: 1000 };
    let times: Vec<f64> = (0..=4000).map(|step| duration * f64::from(step) / 4000.0).collect();
    let states = multistep::solve(&mut study.model, start, &times, &tolerances)?.states;
    let coordinate = |at: usize| states.iter().copied().skip(at).step_by(2).collect::<Value>();
    study.model.r.call("lines", args![coordinate(0), coordinate(1), "lwd" => 1.5]).map(drop)
}

fn mark(r: &mut Interp, found: &[Equilibrium]) -> Res<()> {
    let coordinate = |at: usize| found.iter().map(|own| own.state.get(at).copied().unwrap_or(0.0)).collect::<Value>();
    let fill = |own: &Equilibrium| match own.stability {
        Stability::Stable => "black",
        Stability::Neutral => "grey60",
        Stability::Unstable | Stability::Saddle => "white",
    };
    if found.is_empty() {
        return Ok(());
    }
    r.call("points", args![coordinate(0), coordinate(1), "pch" => 21, "cex" => 1.4, "bg" => found.iter().map(fill).collect::<Value>()]).map(drop)
}

builtins!(
    /// Draws the phase portrait of a model with one or two variables, and returns its equilibria. R does not have it.
    ///
    /// For one variable it draws the rate against the state. For two it draws the direction of change, the nullclines
    /// and orbits. Stable equilibria are black, neutral ones grey, and the others white.
    ///
    /// - `func`, `parms`, `lower`, `upper`: as for `equilibria`.
    /// - `from`: the start of an orbit, or a list or table of starts.
    /// - `duration`: how long to follow each orbit; by default, long enough to cross the box about thirty times.
    ///
    /// > hunt <- function(t, y, p) list(c(y[1] * (2 - y[2]), y[2] * (y[1] - 1)))
    /// > print(phase.plot(hunt, NULL, c(prey = 0, predator = 0), c(prey = 4, predator = 5), from = c(2, 2)))
    ///   prey predator stability
    /// 1    0        0    saddle
    /// 2    1        2   neutral
    #[r("phase.plot(func, parms = NULL, lower, upper, from = NULL, duration = NULL, ...)")]
    fn phase_plot(
        r: &mut Interp,
        func: Callable,
        parms: Option<Value>,
        lower: Numbers,
        upper: Numbers,
        from: Option<Value>,
        duration: Option<f64>,
        dots: LazyDots,
    ) -> Res<Invisible> {
        let mut study = Study::new(r, &func, parms, lower, upper)?;
        if study.variables.len() > 2 {
            return Err(error!("a phase plot shows one or two variables, not {}", study.variables.len())
                .hint("solve the model with ode(), and plot one column against another"));
        }
        let starts = from.map_or(Ok(Vec::new()), |from| starts(study.model.r, from, &study.variables))?;
        let found = study.equilibria()?;
        if study.variables.len() == 1 {
            phase_line(&mut study, &dots)?;
        } else {
            let crossing = phase_plane(&mut study, &dots)?;
            starts.iter().try_for_each(|start| orbit(&mut study, start, duration.unwrap_or(30.0 * crossing)))?;
        }
        for start in starts {
            study.model.r.call("points", args![start[0], start.get(1).copied().unwrap_or(0.0), "pch" => 4])?;
        }
        mark(study.model.r, &found)?;
        Ok(Invisible(study.table(None, found.iter()).into()))
    }
);
