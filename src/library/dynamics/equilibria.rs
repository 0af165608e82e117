//! Equilibria, and how they change with a parameter.

use super::model::Model;
use crate::library::prelude::*;
use crate::print::format_number;
use crate::stats::dynamics::System;
use crate::stats::dynamics::bifurcation::{self, Change};
use crate::stats::dynamics::equilibria::{self, Equilibrium, Region, Stability};
use crate::stats::quantile::sorted;

choices!(Stability { Stable = "stable", Unstable = "unstable", Saddle = "saddle", Neutral = "neutral" });
choices!(Change { Fold = "fold", Transcritical = "transcritical", Hopf = "hopf" });

/// A model, and the box in which it is studied.
pub struct Study<'a> {
    pub model: Model<'a>,
    pub region: Region,
    pub variables: Vec<Text>,
}

impl<'a> Study<'a> {
    pub fn new(
        r: &'a mut Interp,
        function: &'a Callable,
        parms: Option<Value>,
        lower: Numbers,
        upper: Numbers,
    ) -> Res<Study<'a>> {
        let names = lower.value().names().or(upper.value().names());
        if lower.is_empty() || lower.len() != upper.len() {
            return Err(error!("'lower' and 'upper' must each have a bound for every variable").hint(format!(
                "they have {} and {}",
                lower.len(),
                upper.len()
            )));
        }
        let model = Model {
            r,
            function,
            parameters: parms.unwrap_or_default(),
            names: names.into(),
            dots: LazyDots::default(),
        };
        let variables =
            if lower.len() == 1 && names.is_none() { vec!["y".into()] } else { model.labels(lower.len(), "y") };
        let upper_bound = |(at, name): (usize, &Text)| match upper
            .value()
            .names()
            .map_or(Some(at), |names| names.iter().position(|own| own == name))
        {
            Some(own) if lower[at] < upper[own] && (upper[own] - lower[at]).is_finite() => Ok(upper[own]),
            _ => Err(error!("`{name}` needs a finite lower bound, and an upper bound above it")),
        };
        let region =
            Region { lower: lower.to_vec(), upper: variables.iter().enumerate().map(upper_bound).collect::<Res<_>>()? };
        Ok(Study { model, region, variables })
    }

    /// Fails if the rates are missing everywhere, as they are when a name is misspelt.
    fn check(&mut self) -> Res<()> {
        let mut rates = vec![0.0; self.variables.len()];
        for share in [0.37, 0.83, 0.02] {
            let state: Vec<f64> = (0..rates.len())
                .map(|at| self.region.lower[at] + share / (1.0 + 0.1 * at as f64) * self.region.width(at))
                .collect();
            self.model.rates(0.0, &state, &mut rates)?;
            if rates.iter().all(|rate| rate.is_finite()) {
                return Ok(());
            }
        }
        Err(error!("the model's rates are not finite numbers between 'lower' and 'upper'")
            .hint("a misspelt name, as in y[\"N\"] or parms[\"k\"], gives NA; `lower` names the variables"))
    }

    fn warn_of_continuum(&self, point: Option<&Vec<f64>>) {
        if let Some(point) = point {
            let place: Vec<String> = self
                .variables
                .iter()
                .zip(point)
                .map(|(name, &x)| format!("{name} = {}", format_number(x, 4)))
                .collect();
            warn(format!(
                "the equilibria are not isolated: a whole line or surface of them passes through {}. Only isolated ones are listed",
                place.join(", ")
            ));
        }
    }

    pub fn equilibria(&mut self) -> Res<Vec<Equilibrium>> {
        self.check()?;
        let found = self.model.quietly(|model| equilibria::find(model, &self.region, &[], 300))?;
        self.warn_of_continuum(found.continuum.as_ref());
        Ok(found.isolated)
    }

    fn state_columns<'b>(&self, states: impl Iterator<Item = &'b Vec<f64>> + Clone) -> Vec<(Text, Value)> {
        self.variables
            .iter()
            .enumerate()
            .map(|(at, name)| (name.clone(), states.clone().map(|state| state[at]).collect()))
            .collect()
    }

    /// `leading` columns, then the variables, then the stability.
    pub fn table<'b>(
        &self,
        leading: Option<(Text, Value)>,
        found: impl Iterator<Item = &'b Equilibrium> + Clone,
    ) -> Frame {
        let stability = ("stability".into(), found.clone().map(|own| own.stability.word()).collect());
        Frame::new(leading.into_iter().chain(self.state_columns(found.map(|own| &own.state))).chain([stability]))
    }
}

/// A model that takes one of its parameters from the end of the state.
struct Varied<'a, 'b> {
    model: &'a mut Model<'b>,
    name: Text,
}

impl Varied<'_, '_> {
    fn set(&mut self, value: f64) -> Res<()> {
        let parameters = std::mem::take(&mut self.model.parameters);
        self.model.parameters = self.model.r.call("[<-", args![parameters, self.name.clone(), "value" => value])?;
        Ok(())
    }
}

impl System for Varied<'_, '_> {
    type Error = Error;

    fn rates(&mut self, time: f64, state: &[f64], rates: &mut [f64]) -> Res<()> {
        let (state, parameter) = state.split_at(rates.len());
        if self
            .model
            .parameters
            .names()
            .and_then(|names| names.iter().position(|own| *own == self.name))
            .and_then(|at| self.model.parameters.item(at).number())
            != Some(parameter[0])
        {
            self.set(parameter[0])?;
        }
        self.model.rates(time, state, rates)
    }
}

builtins!(
    /// Every equilibrium of a system of differential equations within a box, with its stability. R does not have it.
    ///
    /// The stability comes from the eigenvalues of the Jacobian: `stable`, `unstable`, `saddle`, or `neutral` if they
    /// do not decide. Equilibria that form a line or surface are not listed, and a warning says so. The search runs
    /// Newton's method from 300 starts for each variable, so a box far wider than the model's scale can hide some.
    ///
    /// - `func`: `function(t, y, parms)`, as for `ode`. It is called with `t = 0`.
    /// - `lower`, `upper`: named vectors that bound each variable; the edges count.
    ///
    /// > lake <- function(t, n, p) list(p["load"] - 2 * n + 4.2 * n^2 / (1 + n^2))
    /// > equilibria(lake, c(load = 0), lower = c(n = 0), upper = c(n = 3))
    ///           n stability
    /// 1 0.0000000    stable
    /// 2 0.7298438  unstable
    /// 3 1.3701562    stable
    #[r("equilibria(func, parms = NULL, lower, upper)")]
    fn find_equilibria(
        r: &mut Interp,
        func: Callable,
        parms: Option<Value>,
        lower: Numbers,
        upper: Numbers,
    ) -> Res<Frame> {
        let mut study = Study::new(r, &func, parms, lower, upper)?;
        let found = study.equilibria()?;
        Ok(study.table(None, found.iter()))
    }

    /// Follows the equilibria of a model as one parameter varies, and finds where they change. R does not have it.
    ///
    /// `$branches` has the equilibria at each value. `$points` has the bifurcations, located between the values: at a
    /// `fold` two equilibria meet and vanish, at a `transcritical` point (or a pitchfork) branches cross and exchange
    /// stability, and at a `hopf` point an oscillation is born. `plot` draws the diagram.
    ///
    /// - `vary`: `list(name = values)`, for one of the `parms`.
    ///
    /// > lake <- function(t, n, p) list(p["load"] - 2 * n + 4.2 * n^2 / (1 + n^2))
    /// > bifurcation(lake, c(load = 0), list(load = seq(0, 0.5, 0.1)), c(n = 0), c(n = 3))$points
    ///   type      load         n
    /// 1 fold 0.2547077 0.2756531
    #[r("bifurcation(func, parms = NULL, vary, lower, upper)")]
    fn find_bifurcations(
        r: &mut Interp,
        func: Callable,
        parms: Option<Value>,
        vary: Value,
        lower: Numbers,
        upper: Numbers,
    ) -> Res {
        let (Some([name]), [values]) = (vary.names(), vary.elements()) else {
            return Err(invalid("vary", "a list of one named vector, such as list(r = seq(1, 4, 0.1))", &vary));
        };
        let mut values = sorted(&Numbers::new(values.clone(), name)?);
        values.dedup();
        if values.len() < 2 || !values.iter().all(|value| value.is_finite()) {
            bail!("`{name}` must vary over at least two finite values");
        }
        if parms.as_ref().is_some_and(|parms| !parms.names_or_blank().contains(name)) {
            note(format!("`{name}` is not among `parms`, and is added to them"));
        }
        let mut study = Study::new(r, &func, parms, lower, upper)?;
        Varied { model: &mut study.model, name: name.clone() }.set(values[values.len() / 2])?;
        study.check()?;
        let diagram = study
            .model
            .quietly(|model| bifurcation::diagram(&mut Varied { model, name: name.clone() }, &study.region, &values))?;
        study.warn_of_continuum(diagram.equilibria.iter().find_map(|found| found.continuum.as_ref()));
        let repeated: Value = values
            .iter()
            .zip(&diagram.equilibria)
            .flat_map(|(&value, found)| vec![value; found.isolated.len()])
            .collect();
        let (size, places) = (study.variables.len(), diagram.points.iter().map(|point| &point.place));
        let leading = [
            ("type".into(), diagram.points.iter().map(|point| point.change.word()).collect()),
            (name.clone(), places.clone().map(|place| place[size]).collect()),
        ];
        // Each segment is its two ends and then a gap, which is how `lines` takes them.
        let curves = |stable: bool| {
            let ends = diagram.segments.iter().filter(move |own| own.stable == stable);
            let column = |at: usize| ends.clone().flat_map(move |own| [own.from[at], own.to[at], NA_REAL]);
            Value::from(Frame::new(
                std::iter::once((name.clone(), column(size).collect()))
                    .chain((0..size).map(|at| (study.variables[at].clone(), column(at).collect()))),
            ))
        };
        Ok(list![
            "branches" => study.table(Some((name.clone(), repeated)), diagram.equilibria.iter().flat_map(|found| &found.isolated)),
            "points" => Frame::new(leading.into_iter().chain(study.state_columns(places))),
            "curves" => list!["stable" => curves(true), "unstable" => curves(false)],
        ].with_class(&["bifurcation"]))
    }

    /// Prints the bifurcations that were found.
    ///
    /// > print(bifurcation(function(t, x, p) list(x * (p["r"] - x)), c(r = 1), list(r = c(-1, 2)), c(x = 0), c(x = 3)))
    /// Equilibria for r from -1 to 2: 3 in $branches
    ///
    ///            type r x
    /// 1 transcritical 0 0
    #[r("print.bifurcation(x, ...)")]
    fn print_bifurcation(r: &mut Interp, x: Value, dots: LazyDots) -> Res<Invisible> {
        let (branches, points) = (x.field("branches"), x.field("points"));
        let values = branches.item(0).doubles()?.into_owned();
        let span = values
            .first()
            .zip(values.last())
            .map(|(&first, &last)| format!(" from {} to {}", format_number(first, 7), format_number(last, 7)));
        let name = branches.names_or_blank().first().map(Text::to_string).unwrap_or_default();
        say!(r, "Equilibria for {name}{}: {} in $branches\n\n", span.unwrap_or_default(), values.len());
        if points.nrow() == 0 {
            say!(r, "No bifurcation in this range.\n");
        } else {
            r.call("print", dots.after(args![points]))?;
        }
        Ok(Invisible(x))
    }

    /// Draws a bifurcation diagram: stable equilibria as a thick black line, the others as a thin red one.
    ///
    /// - `y`: the variable to draw; the first by default.
    ///
    /// > diagram <- bifurcation(function(t, x, p) list(p["r"] - x^2), c(r = 1), list(r = c(-1, 1)), c(x = -2), c(x = 2))
    /// > plot(diagram); diagram$points$type
    /// [1] "fold"
    #[r("plot.bifurcation(x, y, ...)")]
    fn plot_bifurcation(r: &mut Interp, x: Value, y: Option<Text>, dots: LazyDots) -> Res<()> {
        let (branches, points) = (x.field("branches"), x.field("points"));
        let ([parameter, first, ..], 1..) = (&branches.names_or_blank()[..], branches.nrow()) else {
            bail!("there are no equilibria to draw")
        };
        let variable = y.unwrap_or(first.clone());
        if points.find_field(&variable).is_none() {
            bail!("the model has no variable `{variable}`");
        }
        let place = |table: &Value| args![table.field(parameter), table.field(&variable)];
        r.call(
            "plot",
            dots.overriding(
                [place(&branches), args!["type" => "n", "xlab" => parameter.clone(), "ylab" => variable.clone()]]
                    .concat(),
            ),
        )?;
        for (kind, colour, width) in [("unstable", "firebrick", 1.0), ("stable", "black", 2.5)] {
            r.call("lines", [place(&x.field("curves").field(kind)), args!["col" => colour, "lwd" => width]].concat())?;
        }
        if points.nrow() > 0 {
            r.call("points", [place(&points), args!["pch" => 21, "bg" => "white"]].concat())?;
            r.call("text", [place(&points), args![points.field("type"), "pos" => 4, "cex" => 0.8]].concat())?;
        }
        r.call("legend", args!["topleft", "legend" => ["stable", "not stable"], "col" => ["black", "firebrick"], "lwd" => vec![2.5, 1.0], "bty" => "n"]).map(drop)
    }
);
