//! Minimising a function of several variables.

use super::function::{Bound, single_number};
use super::scalar::finite_or_worst;
use crate::library::prelude::*;
use crate::stats::numeric::bounded::Bounded;
use crate::stats::numeric::minimise::{Ending, Limits, Minimum, Objective, along_interval, moved};
use crate::stats::numeric::quasi_newton::bfgs;
use crate::stats::numeric::simplex::{Factors, nelder_mead};
use crate::stats::numeric::unconstrained::{Evaluation, Unconstrained};

choices!(
    enum Method {
        NelderMead = "Nelder-Mead",
        Bfgs = "BFGS",
        Cg = "CG",
        Bounded = "L-BFGS-B",
        Annealing = "SANN",
        Brent = "Brent",
    }
);

/// The `control` list.
struct Control(Value);

impl Control {
    fn new(list: Value) -> Control {
        const KNOWN: &str = "fnscale parscale ndeps maxit abstol reltol alpha beta gamma lmm factr pgtol warn.1d.NelderMead type tmax temp REPORT trace";
        for name in list.names_or_blank().iter().filter(|name| !KNOWN.split(' ').any(|known| **name == known)) {
            warn(format!("unknown names in control: {name}"));
        }
        let control = Control(list);
        if control.number("trace", 0.0) > 0.0 {
            note("optim() does not print a trace of its steps");
        }
        control
    }

    fn get(&self, name: &str) -> Option<Value> {
        Some(self.0.item(self.0.names()?.iter().position(|own| own == name)?))
    }

    fn number(&self, name: &str, default: f64) -> f64 {
        self.get(name).and_then(|value| value.number()).unwrap_or(default)
    }

    fn each(&self, name: &str, default: f64, count: usize) -> Res<Vec<f64>> {
        match self.get(name) {
            None => Ok(vec![default; count]),
            Some(values) if values.len() == count => Ok(values.doubles()?.into_owned()),
            Some(_) => bail!("'{name}' is of the wrong length"),
        }
    }
}

/// The script's function, in the scaled coordinates that the minimisers see.
struct Problem<'a> {
    r: &'a mut Interp,
    function: Bound<'a>,
    gradient: Option<Bound<'a>>,
    names: Value,
    scales: Vec<f64>,
    value_scale: f64,
    steps: Vec<f64>,
    /// The lower and upper limits, for L-BFGS-B.
    bounds: Option<[Vec<f64>; 2]>,
}

impl<'a> Problem<'a> {
    fn new(
        r: &'a mut Interp,
        par: &Numbers,
        function: &'a Callable,
        gradient: Option<&'a Callable>,
        dots: &'a LazyDots,
        control: &Control,
    ) -> Res<Problem<'a>> {
        Ok(Problem {
            r,
            function: Bound { function, dots },
            gradient: gradient.map(|function| Bound { function, dots }),
            names: par.value().names().into(),
            scales: control.each("parscale", 1.0, par.len())?,
            value_scale: control.number("fnscale", 1.0),
            steps: control.each("ndeps", 1e-3, par.len())?,
            bounds: None,
        })
    }

    fn scaled(&self, x: &[f64]) -> Vec<f64> {
        x.iter().cycle().zip(&self.scales).map(|(x, scale)| x / scale).collect()
    }

    fn parameters(&self, x: &[f64]) -> Value {
        x.iter().zip(&self.scales).map(|(x, scale)| x * scale).collect::<Value>().with_attr("names", &self.names)
    }

    /// Central differences of the gradient.
    fn hessian(&mut self, x: &[f64]) -> Res {
        self.bounds = None;
        let (n, mut columns) = (x.len(), Vec::new());
        for at in 0..n {
            let step = self.steps[at] / self.scales[at];
            let (ahead, behind) =
                (self.gradient(&moved(x, at, x[at] + step))?, self.gradient(&moved(x, at, x[at] - step))?);
            columns.extend(
                (0..n).map(|j| {
                    self.value_scale * (ahead[j] - behind[j]) / (2.0 * step * self.scales[at] * self.scales[j])
                }),
            );
        }
        let symmetric: Value =
            (0..n * n).map(|cell| 0.5 * (columns[cell] + columns[cell / n + cell % n * n])).collect();
        Ok(symmetric.into_matrix(n, n, &self.names, &self.names))
    }

    fn descend(&mut self, start: &[f64], method: Method, control: &Control) -> Res<Minimum> {
        let iterations = control.number("maxit", if method == Method::NelderMead { 500.0 } else { 100.0 }) as usize;
        let limits = Limits {
            iterations,
            absolute: control.number("abstol", f64::NEG_INFINITY),
            relative: control.number("reltol", f64::EPSILON.sqrt()),
        };
        if let Some([lower, upper]) = &self.bounds.clone() {
            if method == Method::Brent {
                let x = vec![along_interval(
                    |x| self.value(&[x]).map(finite_or_worst),
                    lower[0],
                    upper[0],
                    limits.relative,
                )?];
                return Ok(Minimum {
                    value: self.value(&x)?,
                    x,
                    evaluations: 0,
                    gradients: 0,
                    ending: Ending::SmallGain,
                });
            }
            let limits = Limits { relative: control.number("factr", 1e7) * f64::EPSILON, ..limits };
            let search = Bounded {
                lower,
                upper,
                memory: control.number("lmm", 5.0) as usize,
                gradient_tolerance: control.number("pgtol", 0.0),
                limits,
            };
            return search.minimise(&mut Finite(self), start);
        }
        let factors = Factors {
            reflection: control.number("alpha", 1.0),
            contraction: control.number("beta", 0.5),
            expansion: control.number("gamma", 2.0),
        };
        match (self.value(start)?, method) {
            (value, Method::NelderMead) if value.is_finite() => nelder_mead(self, start, value, factors, limits),
            (value, _) if value.is_finite() => bfgs(self, start, value, limits),
            (_, Method::NelderMead) => {
                Err(error!("function cannot be evaluated at initial parameters").hint("it is NA or infinite at `par`"))
            }
            _ => Err(error!("initial value in 'vmmin' is not finite").hint("the function is NA or infinite at `par`")),
        }
    }
}

impl Objective for Problem<'_> {
    type Error = Error;

    fn value(&mut self, x: &[f64]) -> Res<f64> {
        let parameters = self.parameters(x);
        let value = self.function.call(self.r, parameters)?;
        if value.len() != 1 {
            return Err(error!("objective function in optim evaluates to length {} not 1", value.len())
                .hint("is a sum() missing?"));
        }
        Ok(single_number(&value, "optim")? / self.value_scale)
    }

    fn gradient(&mut self, x: &[f64]) -> Res<Vec<f64>> {
        if let Some(gradient) = &self.gradient {
            let parameters = self.parameters(x);
            let slopes = Numbers::new(gradient.call(self.r, parameters)?, "gr")?;
            if slopes.len() != x.len() {
                bail!("gradient in optim evaluated to length {} not {}", slopes.len(), x.len());
            }
            return Ok(slopes
                .iter()
                .zip(&self.scales)
                .map(|(slope, scale)| slope * scale / self.value_scale)
                .collect());
        }
        let slope = |at: usize| {
            let (step, room) = (
                self.steps[at],
                self.bounds
                    .as_ref()
                    .map_or([f64::NEG_INFINITY, f64::INFINITY], |[lower, upper]| [lower[at], upper[at]]),
            );
            let (behind, ahead) = ((x[at] - step).max(room[0]), (x[at] + step).min(room[1]));
            let span = if behind == room[0] || ahead == room[1] { ahead - behind } else { 2.0 * step };
            let slope = (self.value(&moved(x, at, ahead))? - self.value(&moved(x, at, behind))?) / span;
            if slope.is_finite() {
                Ok(slope)
            } else {
                Err(error!("non-finite finite-difference value [{}]", at + 1).hint("the function is NA or infinite close to this parameter's value; bound it, or work with its logarithm"))
            }
        };
        (0..x.len()).map(slope).collect()
    }
}

/// A problem whose values must be finite.
struct Finite<'a, 'b>(&'a mut Problem<'b>);

impl Objective for Finite<'_, '_> {
    type Error = Error;

    fn value(&mut self, x: &[f64]) -> Res<f64> {
        Some(self.0.value(x)?).filter(|value| value.is_finite()).ok_or_else(|| {
            error!("L-BFGS-B needs finite values of 'fn'")
                .hint(format!("it is not finite at {}; tighten `lower` or `upper`", self.0.parameters(x).to_expr()))
        })
    }

    fn gradient(&mut self, x: &[f64]) -> Res<Vec<f64>> {
        self.0.gradient(x)
    }
}

fn usable_method(method: Method, lower: &[f64], upper: &[f64], count: usize) -> Res<Method> {
    let bounded = lower.iter().chain(upper).any(|bound| bound.is_finite());
    match method {
        _ if lower.is_empty()
            || upper.is_empty()
            || (0..count).any(|at| lower[at % lower.len()] > upper[at % upper.len()]) =>
        {
            bail!("'lower' must not be above 'upper'")
        }
        Method::Brent if count != 1 => bail!("method = \"Brent\" is only available for one-dimensional optimization"),
        Method::Brent if !(upper[0] - lower[0]).is_finite() => bail!("'lower' and 'upper' must be finite values"),
        Method::Brent | Method::Bounded => {}
        _ if bounded => {
            warn("bounds can only be used with method L-BFGS-B (or Brent)");
            return Ok(Method::Bounded);
        }
        Method::Cg | Method::Annealing => {
            return Err(error!("the method \"{}\" of optim() is not supported", method.word())
                .hint("use \"BFGS\" or \"Nelder-Mead\""));
        }
        Method::NelderMead if count == 1 => {
            warn("one-dimensional optimization by Nelder-Mead is unreliable:\nuse \"Brent\" or optimize() directly")
        }
        _ => {}
    }
    Ok(method)
}

builtins!(
    /// Minimises a function of a vector of parameters, starting from `par`. Check that `$convergence` is 0.
    ///
    /// - `method`: `"Nelder-Mead"` is robust, `"BFGS"` is more exact for smooth functions, `"L-BFGS-B"` keeps within
    ///   `lower` and `upper`, and `"Brent"` is for one parameter. `"CG"` and `"SANN"` are not supported.
    /// - `control`: a list; `fnscale = -1` maximises, `maxit` limits the work, and `parscale` gives the parameters' sizes.
    /// - `hessian`: whether to return the second derivatives, whose inverse is the covariance of a likelihood's estimates.
    ///
    /// > optim(c(mean = 30, sd = 10), function(p) -sum(dnorm(precip, p[1], p[2], log = TRUE)))$par
    #[r(
        "optim(par, fn, gr = NULL, ..., method = c(\"Nelder-Mead\", \"BFGS\", \"CG\", \"L-BFGS-B\", \"SANN\", \"Brent\"), lower = -Inf, upper = Inf, control = list(), hessian = FALSE)"
    )]
    fn optim(
        r: &mut Interp,
        par: Value,
        fn_: Callable,
        gr: Option<Value>,
        dots: LazyDots,
        method: Method,
        lower: Vec<f64>,
        upper: Vec<f64>,
        control: Value,
        hessian: bool,
    ) -> Res {
        let par = Numbers::new(if par.is_list() { r.call("unlist", args![par])? } else { par }, "par")?;
        let (method, control) = (usable_method(method, &lower, &upper, par.len())?, Control::new(control));
        if method != Method::Brent && !par.iter().all(|x| x.is_finite()) {
            bail!("non-finite value supplied by optim");
        }
        let gr = gr.map(|gr| Callable::from_value(r, gr, sym!("gr"))).transpose()?;
        let mut problem = Problem::new(r, &par, &fn_, gr.as_ref(), &dots, &control)?;
        problem.bounds =
            matches!(method, Method::Bounded | Method::Brent).then(|| [problem.scaled(&lower), problem.scaled(&upper)]);
        let best = problem.descend(&problem.scaled(&par), method, &control)?;
        let (code, message) = match best.ending {
            Ending::IterationLimit => (1, "NEW_X"),
            Ending::Degenerate => (10, ""),
            Ending::NoDescent => (52, "ERROR: ABNORMAL_TERMINATION_IN_LNSRCH"),
            Ending::SmallGradient => (0, "CONVERGENCE: NORM OF PROJECTED GRADIENT <= PGTOL"),
            _ => (0, "CONVERGENCE: REL_REDUCTION_OF_F <= FACTR*EPSMCH"),
        };
        let counts: Value = [best.evaluations, best.gradients]
            .into_iter()
            .map(|count| if count == 0 { NA_INT } else { count as i32 })
            .collect();
        let mut result = list![
            "par" => if method == Method::Brent { problem.parameters(&best.x).bare() } else { problem.parameters(&best.x) },
            "value" => best.value * problem.value_scale,
            "counts" => counts.with_names(["function", "gradient"]),
            "convergence" => code,
            "message" => (method == Method::Bounded).then_some(message),
        ];
        if hessian {
            result.set_field("hessian", problem.hessian(&best.x)?);
        }
        Ok(result)
    }

    /// The matrix of second derivatives of a function at `par`, by finite differences.
    ///
    /// > round(optimHess(c(1, 2), function(p) p[1]^2 * p[2]), 4)
    #[r("optimHess(par, fn, gr = NULL, ..., control = list())")]
    fn optim_hess(
        r: &mut Interp,
        par: Numbers,
        fn_: Callable,
        gr: Option<Callable>,
        dots: LazyDots,
        control: Value,
    ) -> Res {
        let mut problem = Problem::new(r, &par, &fn_, gr.as_ref(), &dots, &Control::new(control))?;
        problem.hessian(&problem.scaled(&par))
    }

    /// Minimises a smooth function of a vector of parameters, starting from `p`. A `$code` of 1 or 2 means success.
    ///
    /// > round(nlm(function(p) sum((p - c(3, 5))^2), c(10, 10))$estimate, 4)
    #[r(
        "nlm(f, p, ..., hessian = FALSE, typsize = rep(1, length(p)), fscale = 1, print.level = 0, ndigit = 12, gradtol = 1e-6, stepmax = max(1000 * sqrt(sum((p/typsize)^2)), 1000), steptol = 1e-6, iterlim = 100, check.analyticals = TRUE)",
        ignores = "check.analyticals"
    )]
    fn nlm(
        r: &mut Interp,
        f: Callable,
        p: Numbers,
        dots: LazyDots,
        hessian: bool,
        typsize: Option<Vec<f64>>,
        fscale: f64,
        ndigit: i32,
        gradtol: f64,
        stepmax: Option<f64>,
        steptol: f64,
        iterlim: usize,
    ) -> Res {
        let (f, n) = (Bound { function: &f, dots: &dots }, p.len());
        let typical = typsize.unwrap_or(vec![1.0; n]);
        if n == 0 || typical.len() != n || !p.iter().all(|x| x.is_finite()) {
            return Err(error!("invalid parameter in 'nlm' optimizer")
                .hint("`p` must be finite numbers, and `typsize` as many"));
        }
        let size = p.iter().zip(&typical).map(|(p, size)| (p / size).powi(2)).sum::<f64>().sqrt();
        let search = Unconstrained {
            typical: &typical,
            typical_value: fscale.abs(),
            noise: 10.0_f64.powi(-ndigit).max(f64::EPSILON),
            gradient_tolerance: gradtol,
            step_tolerance: steptol,
            longest_step: stepmax.unwrap_or(1000.0 * size.max(1.0)),
            iterations: iterlim,
        };
        let mut evaluate = |x: &[f64]| -> Res<Evaluation> {
            let value = f.call(r, x.to_vec())?;
            let known = |name: &str, len: usize| {
                Some(value.attr(name).filter(|cells| cells.len() == len)?.doubles().ok()?.into_owned())
            };
            Ok(Evaluation {
                value: finite_or_worst(single_number(&value, "nlm")?),
                gradient: known("gradient", n),
                hessian: known("hessian", n * n),
            })
        };
        let best = search.minimise(&mut evaluate, &p)?;
        let mut result = list!["minimum" => best.value, "estimate" => best.x.clone(), "gradient" => best.gradient];
        if hessian {
            result.set_field(
                "hessian",
                Value::from(search.hessian(&mut evaluate, &best.x, best.value)?.as_slice().to_vec()).with_dim(&[n, n]),
            );
        }
        result.set_field(
            "code",
            match best.ending {
                Ending::SmallStep => 2,
                Ending::NoDescent => 3,
                Ending::IterationLimit => 4,
                Ending::Diverging => 5,
                _ => 1,
            },
        );
        result.set_field("iterations", best.iterations);
        Ok(result)
    }

    /// Minimises a function within bounds. It is `optim` with the method "L-BFGS-B", under other names.
    ///
    /// > round(nlminb(c(1, 1), function(p) sum((p - 2:3)^2), upper = 2.5)$par, 4)
    #[r(
        "nlminb(start, objective, gradient = NULL, hessian = NULL, ..., scale = 1, control = list(), lower = -Inf, upper = Inf)",
        ignores = "hessian scale"
    )]
    fn nlminb(
        r: &mut Interp,
        start: Numbers,
        objective: Callable,
        gradient: Value,
        dots: LazyDots,
        control: Value,
        lower: Value,
        upper: Value,
    ) -> Res {
        let steps: Value = start.iter().map(|x| 1e-6 * x.abs().max(1e-2)).collect();
        let most = control.field("iter.max").number().unwrap_or(500.0);
        let settings = list!["factr" => 1e3, "ndeps" => steps, "maxit" => most];
        let own = args![
            "par" => start.value(),
            "fn" => objective.0,
            "gr" => gradient,
            "method" => "L-BFGS-B",
            "lower" => lower,
            "upper" => upper,
            "control" => settings,
        ];
        let best = r.call("optim", dots.after(own))?;
        // A line search that finds nothing lower has reached the limit of the arithmetic.
        let stopped = best.field("convergence").number() == Some(1.0);
        Ok(list![
            "par" => best.field("par"),
            "objective" => best.field("value"),
            "convergence" => i32::from(stopped),
            "iterations" => best.field("counts").slice(1..2).bare(),
            "evaluations" => best.field("counts"),
            "message" => if stopped { "iteration limit reached without convergence (10)" } else { "relative convergence (4)" },
        ])
    }
);
