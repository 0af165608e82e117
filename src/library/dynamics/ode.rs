//! Solving differential equations, with the interface of deSolve.

use super::model::Model;
use crate::library::prelude::*;
use crate::print::format_number;
use crate::stats::dynamics::{Breakdown, System, Tolerances, Trajectory, maps, multistep, runge_kutta};
use crate::stats::moments::Moments;
use crate::stats::quantile::{quantile, sorted};

choices!(
    enum Method {
        Lsoda = "lsoda",
        Lsode = "lsode",
        Lsodes = "lsodes",
        Lsodar = "lsodar",
        Vode = "vode",
        Daspk = "daspk",
        Radau = "radau",
        Bdf = "bdf",
        Adams = "adams",
        Euler = "euler",
        Rk2 = "rk2",
        Rk4 = "rk4",
        Ode23 = "ode23",
        Ode45 = "ode45",
        Iteration = "iteration",
    }
);

/// Takes the solver's settings out of `...`, and leaves the arguments that are for the model.
fn tolerances(r: &mut Interp, dots: &mut LazyDots, size: usize, times: &[f64]) -> Res<Tolerances> {
    const UNSUPPORTED: [&str; 8] = ["events", "rootfunc", "rootfun", "lags", "forcings", "dllname", "tcrit", "hmin"];
    let mut take = |name: &str| -> Res<Option<Value>> {
        let found = dots.0.iter().position(|arg| arg.name.is_some_and(|own| own == name)).map(|at| dots.0.remove(at));
        Ok(found.map(|arg| r.force(&arg.binding)).transpose()?.filter(|value| !value.is_null()))
    };
    for name in UNSUPPORTED {
        if take(name)?.is_some_and(|value| value.number() != Some(0.0) || name == "tcrit") {
            bail!("the argument '{name}' of ode() is not supported");
        }
    }
    // These only guide the work, and leave the solution as it is.
    ["verbose", "jacfunc", "jactype"].into_iter().try_for_each(|name| take(name).map(drop))?;
    let mut each = |name: &str| match take(name)?.unwrap_or(1e-6.into()) {
        given if [1, size].contains(&given.len()) && given.doubles()?.iter().all(|&x| x >= 0.0) => {
            Ok(given.recycled(size).doubles()?.into_owned())
        }
        given => Err(invalid(name, "a positive number, or one for each variable", &given)),
    };
    let (relative, absolute) = (each("rtol")?, each("atol")?);
    let mut number = |name: &str| take(name).map(|given| given.and_then(|given| given.number()).map(f64::abs));
    let widest = times.windows(2).map(|pair| (pair[1] - pair[0]).abs()).fold(0.0, f64::max);
    Ok(Tolerances {
        relative,
        absolute,
        longest_step: Some(number("hmax")?.unwrap_or(widest)).filter(|&step| step > 0.0).unwrap_or(f64::INFINITY),
        first_step: number("hini")?.filter(|&step| step > 0.0),
        steps: number("maxsteps")?.unwrap_or(50_000.0) as usize,
    })
}

fn check_start(model: &mut Model, y: &[f64], times: &[f64]) -> Res<()> {
    let rising = times.last() >= times.first();
    if times.is_empty()
        || !times.iter().all(|time| time.is_finite())
        || !times.is_sorted_by(|a, b| if rising { a <= b } else { a >= b })
    {
        return Err(
            error!("`times' must be finite numbers, in order").hint("for example, times = seq(0, 50, by = 0.5)")
        );
    }
    let (mut rates, names) = (vec![0.0; y.len()], model.labels(y.len(), "y"));
    if let Some(at) = y.iter().position(|x| !x.is_finite()) {
        bail!("the initial value of `{}` is not a finite number", names[at]);
    }
    model.rates(times[0], y, &mut rates)?;
    match rates.iter().position(|rate| !rate.is_finite()) {
        Some(at) => Err(error!(
            "the rate of `{}` is not a finite number at the start, t = {}",
            names[at],
            format_number(times[0], 7)
        )
        .hint("a misspelt name, as in parms[\"k\"], gives NA")),
        None => Ok(()),
    }
}

fn warn_of(time: f64, cause: Breakdown) {
    let time = format_number(time, 7);
    warn(match cause {
        Breakdown::TooManySteps => format!(
            "the solver stopped at t = {time} after too many steps; the solution may blow up there, or else raise `maxsteps`"
        ),
        Breakdown::StepVanished => format!("the solver stopped at t = {time}: the solution blows up or jumps there"),
        Breakdown::NotFinite => format!("the solution is not finite from t = {time} on"),
    });
}

/// The times, the states, and what else the model returns at each.
fn solution(model: &mut Model, trajectory: &Trajectory, size: usize) -> Res {
    let (count, states) = (trajectory.times.len(), || trajectory.states.chunks(size));
    let mut names = [vec!["time".into()], model.labels(size, "")].concat();
    let mut cells = trajectory.times.clone();
    (0..size).for_each(|at| cells.extend(states().map(|state| state[at])));
    let mut extras = Vec::new();
    for (&time, state) in trajectory.times.iter().zip(states()) {
        let result = model.call(time, state)?;
        if result.len() == 1 {
            break;
        }
        extras.push(model.r.call("unlist", args![result.pick(&(1..result.len()).collect::<Vec<_>>())])?);
    }
    if let Some(first) = extras.first() {
        if extras.len() != count || extras.iter().any(|own| own.len() != first.len()) {
            bail!("the model's further outputs must be equally many at all times");
        }
        names.extend(
            first
                .names()
                .map_or_else(|| (1..=first.len()).map(|at| (size + at).to_string().into()).collect(), <[Text]>::to_vec),
        );
        (0..first.len()).for_each(|at| cells.extend(extras.iter().map(|own| own.item(at).number().unwrap_or(NA_REAL))));
    }
    Ok(Value::from(cells).into_matrix(count, names.len(), Value::Null, names).with_class(&["deSolve", "matrix"]))
}

fn solve(
    r: &mut Interp,
    method: Method,
    y: Numbers,
    times: Numbers,
    func: Callable,
    parms: Option<Value>,
    mut dots: LazyDots,
) -> Res {
    if y.is_empty() {
        bail!("`y' must have an initial value for each variable");
    }
    let tolerances = tolerances(r, &mut dots, y.len(), &times)?;
    let model =
        &mut Model { r, function: &func, parameters: parms.unwrap_or_default(), names: y.value().names().into(), dots };
    check_start(model, &y, &times)?;
    if !matches!(
        method,
        Method::Lsoda | Method::Lsodar | Method::Euler | Method::Rk2 | Method::Rk4 | Method::Ode45 | Method::Iteration
    ) {
        note(format!(
            "\"{}\" is solved as \"{}\" is, to the same tolerances",
            method.word(),
            if method == Method::Ode23 { "ode45" } else { "lsoda" }
        ));
    }
    let mut fixed =
        |tableau| runge_kutta::fixed(model, tableau, &y, &times, tolerances.first_step.unwrap_or(f64::INFINITY));
    let trajectory = match method {
        Method::Euler => fixed(runge_kutta::EULER),
        Method::Rk2 => fixed(runge_kutta::HEUN),
        Method::Rk4 => fixed(runge_kutta::CLASSICAL),
        Method::Ode23 | Method::Ode45 => runge_kutta::adaptive(model, &y, &times, &tolerances),
        Method::Iteration if tolerances.first_step.is_some() => {
            bail!("the argument 'hini' is not supported with method \"iteration\"")
        }
        Method::Iteration => maps::iterate(model, &y, &times),
        _ => multistep::solve(model, &y, &times, &tolerances),
    }?;
    let solution = solution(model, &trajectory, y.len());
    if let Some((time, cause)) = trajectory.breakdown {
        warn_of(time, cause);
    }
    solution
}

/// The columns of a solution, time first.
fn columns(r: &mut Interp, x: &Value) -> Res<Frame> {
    Frame::from_value(r, x.clone().without_attr("class"), sym!("x"))
}

builtins!(
    /// Solves a system of differential equations. The result has a row for each time and a column for each variable.
    ///
    /// - `y`: the named initial values, at the first of the `times`.
    /// - `func`: `function(t, y, parms)`, which returns `list(rates)`, with the rates in the order of `y`. Further named
    ///   elements of the list become further columns.
    /// - `method`: `"lsoda"` adapts its steps and copes with stiff systems; `"ode45"` is an adaptive Runge-Kutta method;
    ///   `"rk4"` and `"euler"` take one step from each time to the next; with `"iteration"`, `func` returns the next state.
    /// - `...`: the tolerances `rtol` and `atol` (1e-6), the longest and first steps `hmax` and `hini`, `maxsteps`, and
    ///   further arguments for `func`.
    ///
    /// > library(deSolve); growth <- function(t, y, parms) list(parms$r * y * (1 - y / parms$K))
    /// > ode(c(N = 2), times = 0:4, growth, list(r = 1.1, K = 130))
    #[r("ode(y, times, func, parms, method = \"lsoda\", ...)")]
    fn ode(
        r: &mut Interp,
        y: Numbers,
        times: Numbers,
        func: Callable,
        parms: Option<Value>,
        method: Method,
        dots: LazyDots,
    ) -> Res {
        solve(r, method, y, times, func, parms, dots)
    }

    /// Solves a system of differential equations by one particular method; see `ode`.
    ///
    /// > library(deSolve); euler(c(x = 1), seq(0, 1, 0.5), function(t, y, parms) list(-y), NULL)
    #[r("lsoda(y, times, func, parms, ...)", with = Method::Lsoda)]
    #[r("rk4(y, times, func, parms, ...)", with = Method::Rk4)]
    #[r("euler(y, times, func, parms, ...)", with = Method::Euler)]
    fn by_method(
        r: &mut Interp,
        method: Method,
        y: Numbers,
        times: Numbers,
        func: Callable,
        parms: Option<Value>,
        dots: LazyDots,
    ) -> Res {
        solve(r, method, y, times, func, parms, dots)
    }

    /// Prints the solution of a system of differential equations.
    ///
    /// > library(deSolve); print(rk4(c(x = 1), 0:2, function(t, y, parms) list(-y), NULL), digits = 3)
    #[r("print.deSolve(x, ...)")]
    fn print_solution(r: &mut Interp, x: Value, dots: LazyDots) -> Res<Invisible> {
        let frame = columns(r, &x)?;
        r.call("print", dots.after(args![frame]))?;
        Ok(Invisible(x))
    }

    /// The quartiles, mean and standard deviation of each variable of a solution.
    ///
    /// > library(deSolve); summary(rk4(c(x = 1), 0:4, function(t, y, parms) list(-y), NULL))
    #[r("summary.deSolve(object, ...)")]
    fn summarise(r: &mut Interp, object: Value) -> Res<Frame> {
        let summary = |(name, column): (&Text, &Value)| {
            let values = sorted(&column.doubles()?);
            let (moments, at) = (Moments::of(&values), |p| quantile(&values, p, 7));
            Ok((
                crate::value::frame::make_name(name),
                vec![
                    at(0.0),
                    at(0.25),
                    at(0.5),
                    moments.mean,
                    at(0.75),
                    at(1.0),
                    values.len() as f64,
                    moments.variance.sqrt(),
                ]
                .into(),
            ))
        };
        let summaries: Vec<(Text, Value)> = columns(r, &object)?.entries().skip(1).map(summary).collect::<Res<_>>()?;
        Ok(Frame::new(summaries).with_row_names(["Min.", "1st Qu.", "Median", "Mean", "3rd Qu.", "Max.", "N", "sd"]))
    }

    /// Draws each variable of a solution against time, in a panel of its own. Further solutions are drawn over it.
    ///
    /// - `which`, `select`: the variables to draw, by name or number.
    /// - `mfrow`: the rows and columns of panels; `NULL` keeps the present layout.
    ///
    /// > library(deSolve); plot(ode(c(x = 1, v = 0), seq(0, 10, 0.1), function(t, y, parms) list(c(y[2], -y[1])), NULL))
    #[r("plot.deSolve(x, ..., select = NULL, which = select, ask = NULL)", ignores = "ask")]
    fn plot_solution(r: &mut Interp, x: Value, dots: Dots, select: Option<Value>, which: Option<Value>) -> Res<()> {
        let others = dots.values.iter().filter(|value| value.inherits("deSolve"));
        let solutions: Vec<Frame> = std::iter::once(&x).chain(others).map(|own| columns(r, own)).collect::<Res<_>>()?;
        let Some(all @ [_, ..]) = solutions[0].names.get(1..) else { bail!("the solution has no variables to draw") };
        let chosen = match which.or(select) {
            Some(names) if names.is_text() => names.text_elements().to_vec(),
            Some(numbers) => r.call("[", args![all, numbers])?.text_elements().to_vec(),
            None => all.to_vec(),
        };
        let across = (chosen.len() as f64).sqrt().ceil().min(3.0);
        let grid = Value::from(vec![(chosen.len() as f64 / across).ceil().min(3.0), across]);
        if let Some(grid) = dots.get("mfrow").unwrap_or(&grid).present() {
            r.call("par", args!["mfrow" => grid])?;
        }
        for (panel, name) in chosen.iter().enumerate() {
            let series = |own: &Frame| {
                Ok(args![
                    &own.columns[0],
                    own.column(name).ok_or_else(|| error!("variable {name} not in variable names"))?
                ])
            };
            let heights: Vec<Value> = solutions.iter().filter_map(|own| own.column(name).cloned()).collect();
            let range = r.call("range", args![heights, "finite" => true])?;
            for (at, own) in solutions.iter().enumerate() {
                let setting = |(name, value): (&Text, &Value)| match &**name {
                    "col" | "lty" | "lwd" | "pch" | "type" => {
                        Some(Arg::named(&**name, value.recycled(at + 1).item(at)))
                    }
                    _ if at > 0 || value.inherits("deSolve") || name.is_empty() || name == "mfrow" => None,
                    "main" | "xlab" | "ylab" if value.is_text() => {
                        Some(Arg::named(&**name, value.recycled(panel + 1).item(panel)))
                    }
                    _ => Some(Arg::named(&**name, value)),
                };
                let given = LazyDots(dots.names.iter().flatten().zip(&dots.values).filter_map(setting).collect());
                let frame = if at == 0 {
                    args!["main" => name.clone(), "xlab" => "time", "ylab" => "", "ylim" => &range]
                } else {
                    Vec::new()
                };
                let series: Res<Vec<Arg>> = series(own);
                r.call(
                    if at == 0 { "plot" } else { "lines" },
                    given.overriding([series?, args!["type" => "l", "col" => at + 1, "lty" => at + 1], frame].concat()),
                )?;
            }
        }
        Ok(())
    }
);
