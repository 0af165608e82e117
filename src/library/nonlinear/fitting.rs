//! `nls`: fitting a formula with parameters by least squares.

use super::model::{Model, Parameters};
use super::self_starting::SelfStart;
use crate::formula::frame::{FrameRequest, ModelFrame, usable_data};
use crate::formula::{Formula, NaAction};
use crate::library::language::functions::function_of;
use crate::library::models::formulas::{extras, request};
use crate::library::models::linear::{checked_weights, result_list};
use crate::library::prelude::*;
use crate::stats::linear_algebra::qr::{Aliasing, Qr};
use crate::stats::nonlinear::{Outcome, Settings, Solution, minimize};

choices!(
    enum Algorithm {
        Default = "default",
        Port = "port",
        Marquardt = "LM",
    }
);

/// The parameters that `start` names; failing that, those of a self-starting curve or the unknown variables.
fn named_parameters(
    r: &mut Interp,
    formula: &Formula,
    start: Option<Value>,
    scope: &Env,
) -> Res<(Parameters, Option<SelfStart>)> {
    if let Some(start) = start {
        let names = start.names().filter(|names| names.iter().all(|name| !name.is_empty()));
        let names = names
            .ok_or_else(|| error!("'start' must name every parameter").hint("write start = list(a = 1, b = 0.5)"))?;
        return Ok((Parameters(Value::from(start.items().into_owned()).with_names(names)), None));
    }
    let own = SelfStart::of(&formula.predictors);
    let mut names: Vec<Symbol> = own.iter().flat_map(|own| &own.parameters).filter_map(Expr::symbol).collect();
    if own.is_none() {
        for name in formula.predictors.variables() {
            names.extend(r.find(name, scope)?.is_none_or(|found| found.is_function()).then_some(name));
        }
        let listed = names.iter().map(|name| format!("‘{name}’")).collect::<Vec<_>>().join(", ");
        warn(format!(
            "No starting values specified for some parameters.\nInitializing {listed} to '1.'.\nConsider specifying 'start' or using a selfStart model"
        ));
    }
    Ok((Parameters(Value::named_list(names.into_iter().map(|name| (name, 1.0.into())))), own))
}

/// The rows to fit: a frame of the variables that are as long as the response.
fn rows_used(
    r: &mut Interp,
    formula: &Formula,
    parameters: &Parameters,
    scope: &Env,
    request: &FrameRequest,
) -> Res<ModelFrame> {
    let (mut variables, mut unknown) = (Vec::new(), Vec::new());
    for name in formula.expr().variables().into_iter().filter(|name| parameters.0.find_field(name.as_str()).is_none()) {
        match r.find(name, scope)? {
            Some(value) => variables.extend(value.is_atomic().then(|| (name, value.nrow()))),
            None => unknown.push(name.as_str()),
        }
    }
    // A name after `$` is not a variable, so only evaluation can tell.
    if !unknown.is_empty() && !formula.expr().to_string().contains('$') {
        bail!("parameters without starting value in 'data': {}", unknown.join(", "));
    }
    let count = r.eval(formula.response.as_ref().unwrap_or(&Expr::Null), scope)?.len();
    let count = if count > 1 { count } else { variables.iter().map(|entry| entry.1).max().unwrap_or(0) };
    let columns = variables.into_iter().filter(|entry| entry.1 == count).map(|entry| Expr::Symbol(entry.0));
    let predictors = columns.fold(Expr::Number(1.0), |sum, name| Expr::call("+", [sum, name]));
    ModelFrame::build(r, &Formula::new(None, predictors, formula.env.clone()), request)
}

fn failure(solution: &Solution, names: &[Text]) -> Option<Error> {
    let value = |(name, value): (&Text, &f64)| format!("{name} = {}", crate::print::format_number(*value, 4));
    let place = format!(
        "the search ended at {}",
        names.iter().zip(&solution.parameters).map(value).collect::<Vec<_>>().join(", ")
    );
    let error = match solution.outcome {
        Outcome::Converged => return None,
        Outcome::Singular(at) => error!("singular gradient").hint(format!(
            "the data do not determine `{}` apart from the other parameters; simplify the model, or start nearer",
            names[at]
        )),
        Outcome::Stalled => error!("step factor reduced below 'minFactor' without convergence")
            .hint("no minimum was found: a parameter may be running off to infinity"),
        Outcome::TooManyIterations => error!("number of iterations exceeded maximum of {}", solution.iterations)
            .hint("a parameter may be running off to infinity"),
    };
    Some(error.hint(place))
}

/// The `m` part of the result. Its functions read the `state`, which the methods here read too.
fn model_object(r: &mut Interp, state: Value) -> Res {
    let parts = [
        ("resid", "resid"),
        ("fitted", "fitted"),
        ("formula", "formula"),
        ("deviance", "deviance"),
        ("lhs", "lhs"),
        ("gradient", "gradient"),
    ];
    let parts = parts.into_iter().chain([
        ("getPars", "coefficients"),
        ("getAllPars", "coefficients"),
        ("getEnv", "env"),
        ("Rmat", "triangle"),
    ]);
    let functions = parts
        .map(|(name, field)| Ok((name, function_of(r, "function() value", &list!["value" => state.field(field)])?)));
    Ok(Value::named_list(functions.collect::<Res<Vec<_>>>()?).with_class(&["nlsModel"]).with_attr("state", state))
}

builtins!(
    /// Fits a nonlinear model by least squares. A fit that does not converge is an error that says why.
    ///
    /// Assumes: the right form of curve; independent errors of constant variance; for standard errors, a curve that is
    /// nearly linear in its parameters around the estimates.
    ///
    /// - `start`: a named list of starting values; not needed for `SSlogis` and the other self-starting curves.
    /// - `lower`, `upper`: bounds on the parameters, in the order of `start`.
    ///
    /// > fit <- nls(rate ~ Vm * conc / (K + conc), Puromycin, start = list(Vm = 200, K = 0.05)); signif(coef(fit), 4)
    #[r(
        "nls(formula, data, start, control = list(), algorithm = \"default\", trace = FALSE, subset, weights, na.action, model = FALSE, lower = -Inf, upper = Inf, ...)",
        ignores = "model"
    )]
    #[r(
        "nlsLM(formula, data, start, jac = NULL, algorithm = \"LM\", control = list(), lower = -Inf, upper = Inf, trace = FALSE, subset, weights, na.action, model = FALSE, ...)",
        ignores = "model jac"
    )]
    fn nls(
        r: &mut Interp,
        formula: Formula,
        data: Option<Labelled>,
        start: Option<Value>,
        control: Value,
        _algorithm: Algorithm,
        trace: bool,
        subset: Option<Lazy>,
        weights: Option<Lazy>,
        na_action: Option<NaAction>,
        lower: Value,
        upper: Value,
    ) -> Res {
        let source = usable_data(r, &data.as_ref().map(|data| data.value.clone()).unwrap_or_default())?;
        let scope = source
            .as_env()
            .cloned()
            .unwrap_or_else(|| Env::from_list(&source, formula.env.as_ref().unwrap_or(&r.env())));
        let formula = Formula { response: formula.response.or(Some(Expr::Number(0.0))), ..formula };
        let (mut parameters, own_start) = named_parameters(r, &formula, start, &scope)?;
        let request = FrameRequest { extras: extras(weights, None), ..request(r, Some(source), subset, na_action)? };
        let rows = rows_used(r, &formula, &parameters, &scope, &request)?;
        let env = Env::from_list(&rows.frame.clone().into(), &scope);
        let mut response =
            Numbers::new(r.eval(formula.response.as_ref().unwrap_or(&Expr::Null), &env)?, "the response")?.to_vec();
        if let [constant] = response[..] {
            response = vec![constant; rows.frame.nrow().max(1)];
        }
        if let Some(own) = own_start {
            let input = Numbers::new(r.eval(&own.input, &env)?, "input")?;
            parameters = parameters.with_values(&own.starting_values(r, &input, &response)?);
        }
        let (start, given_weights) = (parameters.flat()?, checked_weights(rows.extra("weights"))?);
        let weights = given_weights.as_ref().map_or_else(|| vec![1.0; response.len()], |weights| weights.to_vec());
        let count = weights.iter().filter(|&&weight| weight > 0.0).count();
        if start.is_empty() || count < start.len() || weights.len() != response.len() {
            bail!("{} parameters cannot be fitted to {count} observations", start.len());
        }
        let ends = |given: &Value| Ok::<_, Error>(unlist_numbers(given)?.into_iter().cycle());
        let bounds: Vec<(f64, f64)> = ends(&lower)?.zip(ends(&upper)?).take(start.len()).collect();
        if start.iter().zip(&bounds).any(|(value, ends)| *value < ends.0 || *value > ends.1) {
            bail!("Convergence failure: initial par violates constraints");
        }
        let weighted: Vec<f64> = response.iter().zip(&weights).map(|(y, weight)| y * weight.sqrt()).collect();
        let (usual, setting) =
            (Settings::for_observations(&weighted), |name: &str| control.find_field(name).and_then(Value::number));
        let max_iterations = setting("maxiter").map_or(usual.max_iterations, |most| {
            if most < 50.0 { most as usize } else { usual.max_iterations.max(most as usize) }
        });
        let settings = Settings {
            tolerance: setting("tol").map_or(usual.tolerance, |given| given.max(1e-7)),
            max_iterations,
            bounds,
            ..usual
        };
        let mut model = Model::new(r, &formula.predictors, env.clone(), parameters.clone(), response.clone(), &weights);
        model.trace = trace;
        let solution = minimize(&mut model, &start, &settings)?;
        let problem = failure(&solution, &start.value().names_or_blank());
        let message = problem.as_ref().map_or_else(|| "converged".into(), Error::to_string);
        match problem {
            Some(_) if control.field("warnOnly").is_true() => warn(&message),
            Some(error) => return Err(error),
            None => {}
        }
        let parameters = parameters.with_values(&solution.parameters);
        parameters.assign(&env);
        let fitted = r.eval(&formula.predictors, &env)?;
        let state = list![
            "formula" => formula,
            "parameters" => &parameters.0,
            "coefficients" => parameters.flat()?.value(),
            "fitted" => if fitted.len() == response.len() { fitted } else { fitted.recycled(response.len()) },
            "lhs" => response,
            "deviance" => solution.squares(),
            "triangle" => Qr::new(solution.jacobian.clone(), Aliasing::Never).triangle(start.len()),
            "resid" => solution.residuals,
            "gradient" => solution.jacobian,
            "env" => env,
            "count" => count,
        ];
        let converged = solution.outcome == Outcome::Converged;
        let progress = list!["isConv" => converged, "finIter" => solution.iterations, "finTol" => solution.offset, "stopCode" => i32::from(!converged), "stopMessage" => message];
        Ok(result_list(vec![
            ("m", model_object(r, state)?),
            ("convInfo", progress),
            ("data", data.map_or_else(|| Expr::call("parent.frame", [Expr::Null; 0]), |data| data.expr).into()),
            ("call", r.matched_call()?.into()),
            ("na.action", rows.omitted.clone()),
            ("dataClasses", rows.terms_value().attr("dataClasses").into()),
            ("weights", given_weights.map(|weights| weights.value().clone()).into()),
            ("control", control),
        ])
        .with_class(&["nls"]))
    }

    /// Settings for `nls`. With `warnOnly`, a fit that fails is returned with a warning.
    ///
    /// A `maxiter` under 50 is obeyed; otherwise the solver takes up to 1000 steps, or more if asked.
    ///
    /// > nls.control(maxiter = 200)$maxiter
    #[r(
        "nls.control(maxiter = 50, tol = 1e-05, minFactor = 1/1024, printEval = FALSE, warnOnly = FALSE, scaleOffset = 0, nDcentral = FALSE)",
        ignores = "minFactor printEval scaleOffset nDcentral"
    )]
    #[r(
        "nls.lm.control(ftol, ptol, gtol, factor, maxfev, maxiter = 50, nprint, tol = 1e-05, warnOnly = FALSE)",
        ignores = "ftol ptol gtol factor maxfev nprint"
    )]
    fn control(_: &mut Interp, maxiter: f64, tol: f64, warn_only: bool) -> Value {
        list!["maxiter" => maxiter, "tol" => tol, "warnOnly" => warn_only]
    }

    /// The estimates that a self-starting curve finds for itself.
    ///
    /// > signif(getInitial(density ~ SSlogis(log(conc), Asym, xmid, scal), DNase), 3)
    #[r("getInitial(object, data, ...)")]
    fn initial(r: &mut Interp, object: Value, data: Value) -> Res {
        let fit = r.call("nls", args![object, data])?;
        r.call("coef", args![fit])
    }
);

fn unlist_numbers(given: &Value) -> Res<Vec<f64>> {
    Ok(crate::value::combine::unlist(given)?.doubles()?.into_owned())
}
