//! Fitting and printing linear models.

use super::formulas::{extras, request};
use super::layout::{call_text, print_estimates, result_digits};
use crate::formula::design::Design;
use crate::formula::frame::{FrameRequest, ModelFrame};
use crate::formula::{Formula, NaAction};
use crate::library::matrices::algebra::Grid;
use crate::library::matrices::decompositions::{TRIANGLE_ONLY, compact_value};
use crate::library::prelude::*;
use crate::stats::kernels::all_finite;
use crate::stats::linear_algebra::qr::{Aliasing, Qr};
use crate::stats::linear_algebra::tall::is_tall;
use crate::stats::regression::least_squares::Problem;

/// The fields of a result, in order. Those that are `NULL` are left out of the list.
pub type Fields = Vec<(&'static str, Value)>;

pub fn result_list(fields: Fields) -> Value {
    Value::record(fields.into_iter().filter(|field| !field.1.is_null()))
}

/// What a least-squares fit takes besides its columns.
pub struct Observations {
    /// A vector, or a matrix with a column for each response.
    pub response: Numbers,
    pub weights: Option<Numbers>,
    pub offset: Option<Vec<f64>>,
    pub names: Value,
}

pub fn checked_weights(weights: Option<&Value>) -> Res<Option<Numbers>> {
    let Some(weights) = weights else { return Ok(None) };
    if !weights.is_numeric() || weights.ncol() != 1 {
        bail!("'weights' must be a numeric vector");
    }
    let weights = Numbers::new(weights.clone().bare(), "weights")?;
    if !weights.iter().all(|weight| (0.0..f64::INFINITY).contains(weight)) {
        bail!("missing or negative weights not allowed");
    }
    Ok(Some(weights))
}

pub fn required_response(model: &ModelFrame) -> Res<&Value> {
    let response = model
        .response()
        .ok_or_else(|| error!("no response in the formula").hint("write it as response ~ predictors"))?;
    if model.frame.nrow() == 0 {
        return Err(error!("0 (non-NA) cases").hint("no row is left once those with missing values are dropped"));
    }
    Ok(response)
}

impl Observations {
    pub fn of(model: &ModelFrame) -> Res<Observations> {
        let (given, name) = (required_response(model)?, &model.frame.names[0]);
        if given.is_factor() {
            warn("using type = \"numeric\" with a factor response will be ignored");
            note(format!(
                "the response `{name}` is a factor, so its level numbers were fitted; are the two sides of ~ swapped?"
            ));
        }
        let response =
            Numbers::new(if given.is_factor() { given.clone().bare() } else { given.coerced(Kind::Double)? }, name)?;
        if !all_finite(&response) {
            let cause = if given.is_text() {
                crate::eval::parameter::why_not_numeric(given)
            } else {
                "is it the log of 0?".into()
            };
            return Err(
                error!("NA/NaN/Inf in 'y'").hint(format!("`{name}` has values that are not finite numbers; {cause}"))
            );
        }
        Ok(Observations {
            response,
            weights: checked_weights(model.extra("weights"))?,
            offset: model.offset()?,
            names: model.frame.rows.names(),
        })
    }
}

/// Fails, naming the first column that is not finite.
pub fn check_columns(design: &Design) -> Res<()> {
    match design.columns.iter().position(|column| !all_finite(column)) {
        Some(at) => Err(error!("NA/NaN/Inf in 'x'")
            .hint(format!("`{}` has values that are not finite; is it the log of 0?", design.names[at]))),
        None => Ok(()),
    }
}

/// A model's `qr` field.
pub fn qr_value(qr: Qr, design: &Design, row_names: &Value, tolerance: f64) -> Value {
    let whole = !is_tall(design.rows, design.columns.len()) || qr.compact.nrows() > design.columns.len() + 1;
    let (rank, leads, pivot) = (qr.rank, qr.leads.clone(), Value::positions(qr.pivot.clone()));
    let row_names = if row_names.len() == qr.compact.nrows() { row_names.clone() } else { Value::Null };
    let compact = compact_value(qr, row_names, Some(&design.names))
        .with_attr("assign", design.assign.clone())
        .with_attr("contrasts", &design.contrasts);
    list!["qr" => compact, "qraux" => leads, "pivot" => pivot, "tol" => tolerance, "rank" => rank]
        .with_class(&["qr"])
        .with_attr(TRIANGLE_ONLY, (!whole).then_some(true))
}

/// The names of the effects: those of the kept columns, and then blanks.
pub fn effect_names(qr: &Qr, design: &Design, count: usize) -> Value {
    let kept = qr.kept().iter().map(|&at| design.names[at].clone());
    kept.chain(std::iter::repeat(Text::empty())).take(count).collect()
}

/// The numerical fields of a linear model.
pub fn least_squares(design: &Design, observed: &Observations, aliasing: Aliasing) -> Res<Fields> {
    let (columns, weights) = (design.slices(), observed.weights.as_deref());
    let mut parts: [Vec<f64>; 4] = Default::default();
    let mut decomposition = None;
    for response in observed.response.chunks_exact(design.rows.max(1)) {
        let less = |other: &[f64]| response.iter().zip(other).map(|(y, other)| y - other).collect::<Vec<f64>>();
        let shifted = observed.offset.as_deref().map(less);
        let fit =
            Problem { columns: &columns, response: shifted.as_deref().unwrap_or(response), weights }.fit(aliasing);
        let qr = fit.solution.qr;
        if !all_finite(qr.compact.as_slice()) {
            check_columns(design)?;
        }
        let fitted = less(&fit.residuals);
        let own = [qr.unpivoted(&fit.solution.coefficients, NA_REAL), fit.residuals, fit.solution.effects, fitted];
        for (all, own) in parts.iter_mut().zip(own) {
            if all.is_empty() { *all = own } else { all.extend(own) }
        }
        decomposition = Some(qr);
    }
    let Some(qr) = decomposition else { bail!("0 (non-NA) cases") };
    let responses = observed.response.len() / design.rows;
    let shaped = |data: Vec<f64>, names: Value| match responses {
        1 => Value::from(data).with_attr("names", names),
        _ => Value::from(data).into_matrix(names.len(), responses, names, observed.response.value().dimnames(1)),
    };
    let row_names = if observed.names.is_null() && responses > 1 {
        RowNames::Automatic(design.rows).names()
    } else {
        observed.names.clone()
    };
    let [coefficients, residuals, effects, fitted] = parts;
    let used = weights.map_or(design.rows, |weights| weights.iter().filter(|&&weight| weight > 0.0).count());
    let (rank, effect_names) = (qr.rank, effect_names(&qr, design, effects.len() / responses));
    let mut fields = vec![
        (
            "coefficients",
            shaped(coefficients, Value::from((!columns.is_empty() || responses > 1).then_some(&design.names[..]))),
        ),
        ("residuals", shaped(residuals, row_names.clone())),
        ("effects", shaped(effects, effect_names)),
        ("rank", rank.into()),
        ("fitted.values", shaped(fitted, row_names)),
        ("assign", design.assign.clone().into()),
        ("qr", qr_value(qr, design, &observed.names, 1e-7)),
        ("df.residual", (used - rank).into()),
    ];
    if let Some(weights) = &observed.weights {
        fields[2..5].rotate_right(1);
        fields.insert(4, ("weights", weights.value().clone()));
    }
    Ok(fields)
}

/// The levels of each factor among the predictors.
pub fn predictor_levels(model: &ModelFrame) -> Res {
    let predictors =
        model.frame.entries().take(model.terms.variables.len()).skip(usize::from(model.terms.has_response()));
    let factors = predictors.filter(|entry| entry.1.is_factor() || entry.1.is_text());
    Ok(Value::named_list(factors.map(|(name, x)| Ok((name, Factor::of(x)?.levels.into()))).collect::<Res<Vec<_>>>()?))
}

/// The whole `lm` object.
pub fn linear_model(r: &mut Interp, model: &ModelFrame, contrasts: &Value, aliasing: Aliasing, call: Expr) -> Res {
    let (observed, design) = (Observations::of(model)?, Design::new(r, model, contrasts)?);
    let mut fields = least_squares(&design, &observed, aliasing)?;
    let frame = model.to_value();
    fields.extend([
        ("na.action", model.omitted.clone()),
        ("offset", observed.offset.into()),
        ("contrasts", design.contrasts),
        ("xlevels", predictor_levels(model)?),
        ("call", call.into()),
        ("terms", frame.attr("terms").into()),
        ("model", frame),
    ]);
    Ok(result_list(fields).with_class(if observed.response.len() > design.rows { &["mlm", "lm"] } else { &["lm"] }))
}

/// Adds the design matrix and the response to a model that was asked to keep them.
pub fn keep_data(r: &mut Interp, fit: &mut Value, x: bool, y: bool) -> Res<()> {
    if x {
        fit.set_field("x", r.call("model.matrix", args![&*fit])?);
    }
    if y {
        fit.set_field("y", r.call("model.response", args![fit.field("model")])?);
    }
    Ok(())
}

builtins!(
    /// Fits a linear model by least squares.
    ///
    /// Assumes: a mean that is linear in the terms; independent errors of constant variance; for tests and intervals,
    /// roughly normal errors or a large sample. `assumptions(fit)` checks them.
    ///
    /// - `formula`: `response ~ terms`, where `+` adds a term, `:` is an interaction and `a * b` is `a + b + a:b`.
    /// - `weights`: inversely proportional to each observation's variance.
    ///
    /// > lm(dist ~ speed, data = cars)
    #[r(
        "lm(formula, data, subset, weights, na.action, method = \"qr\", model = TRUE, x = FALSE, y = FALSE, qr = TRUE, \
         singular.ok = TRUE, contrasts = NULL, offset, tol, ...)",
        ignores = "model qr"
    )]
    fn lm(
        r: &mut Interp,
        formula: Value,
        data: Option<Value>,
        subset: Option<Lazy>,
        weights: Option<Lazy>,
        na_action: Option<NaAction>,
        x: bool,
        y: bool,
        singular_ok: bool,
        contrasts: Value,
        offset: Option<Lazy>,
        tol: Option<f64>,
    ) -> Res {
        let (formula, data) = formula_and_data(r, formula, data)?;
        let request = FrameRequest { extras: extras(weights, offset), ..request(r, data, subset, na_action)? };
        let model = ModelFrame::build(r, &formula, &request)?;
        let mut fit = linear_model(
            r,
            &model,
            &contrasts,
            tol.map_or(Aliasing::Rounding, Aliasing::Tolerance),
            r.matched_call()?,
        )?;
        if !singular_ok && fit.field("coefficients").has_na() {
            bail!("singular fit encountered");
        }
        keep_data(r, &mut fit, x, y).map(|()| fit)
    }

    /// Least squares on a design matrix, without a formula.
    ///
    /// > lm.fit(cbind(1, speed = cars$speed), cars$dist)$coefficients
    #[r("lm.fit(x, y, w = NULL, offset = NULL, tol = 1e-07, ...)")]
    #[r("lm.wfit(x, y, w, offset = NULL, tol = 1e-07, ...)")]
    fn lm_fit(_: &mut Interp, x: Grid, y: Numbers, w: Option<Value>, offset: Option<Vec<f64>>, tol: f64) -> Res {
        let (rows, width) = x.shape();
        if [Some(y.value().nrow()), w.as_ref().map(Value::len), offset.as_ref().map(Vec::len)]
            .iter()
            .flatten()
            .any(|&len| len != rows)
        {
            bail!("incompatible dimensions");
        }
        let names =
            x.0.value().dimnames(1).map_or_else(|| texts((1..=width).map(|at| format!("x{at}"))), <[Text]>::to_vec);
        let columns = x.columns().into_iter().map(|column| Numbers::new(column.into(), "x")).collect::<Res<_>>()?;
        let design = Design { rows, names, columns, assign: (1..=width).collect(), contrasts: Value::Null };
        let observed = Observations {
            names: y.value().names().into(),
            response: y,
            weights: checked_weights(w.as_ref())?,
            offset,
        };
        least_squares(&design, &observed, Aliasing::Tolerance(tol)).map(result_list)
    }

    /// Prints the call and the coefficients of a linear model.
    ///
    /// > print(lm(dist ~ speed, cars), digits = 6)
    #[r("print.lm(x, digits = max(3, getOption(\"digits\") - 3), ...)")]
    fn print_lm(r: &mut Interp, x: Value, digits: Option<f64>) -> Res<Invisible> {
        say!(r, "\nCall:\n{}\n\n", call_text(&x.field("call")));
        match x.field("coefficients") {
            coefficients if coefficients.is_empty() => say!(r, "No coefficients\n"),
            coefficients => {
                say!(r, "Coefficients:\n");
                print_estimates(r, &coefficients, result_digits(digits, 3)?)?;
            }
        }
        r.write("\n").map(|()| Invisible(x))
    }

    /// Least squares of `y` on the columns of `x`, without a formula.
    ///
    /// > lsfit(cars$speed, cars$dist)$coefficients
    #[r("lsfit(x, y, wt = NULL, intercept = TRUE, tolerance = 1e-07, yname = NULL)")]
    fn lsfit(r: &mut Interp, x: Grid, y: Numbers, wt: Option<Value>, intercept: bool, tolerance: f64) -> Res {
        let (rows, width) = x.shape();
        let unnamed = || texts((1..=width).map(|at| if width == 1 { "X".into() } else { format!("X{at}") }));
        let names =
            [texts(intercept.then_some("Intercept")), x.0.value().dimnames(1).map_or_else(unnamed, <[Text]>::to_vec)]
                .concat();
        let cells = Value::from([&vec![1.0; if intercept { rows } else { 0 }][..], &x.0].concat());
        let columns = Grid::from_value(r, cells.into_matrix(rows, names.len(), Value::Null, names), sym!("x"))?;
        let fit = lm_fit(r, columns, y, wt, None, tolerance)?;
        Ok(
            list!["coefficients" => fit.field("coefficients"), "residuals" => fit.field("residuals").bare(), "intercept" => intercept, "qr" => fit.field("qr")],
        )
    }
);

/// A data frame or a model in the place of the formula brings its own data.
pub fn formula_and_data(r: &mut Interp, formula: Value, data: Option<Value>) -> Res<(Formula, Option<Value>)> {
    let own = if formula.is_frame() { Some(formula.clone()) } else { None };
    match (own, data) {
        // As `data |> lm(y ~ x)` would give them.
        (Some(frame), Some(given)) if given.inherits("formula") => {
            Ok((super::formulas::formula_of(r, &given)?, Some(frame)))
        }
        (own, data) => {
            let mut parsed = super::formulas::formula_of(r, &formula)?;
            let stored = formula.find_field("model").filter(|_| data.is_none() && formula.inherits("lm"));
            let Some(stored) = stored else { return Ok((parsed, data.or(own))) };
            let source = formula.field("call").code().and_then(|call| call.as_call()?.named_arg("data").cloned());
            let env = parsed.env.get_or_insert_with(|| r.env()).clone();
            let plain = parsed.expr().variables().iter().all(|name| stored.find_field(name.as_str()).is_some());
            Ok((
                parsed,
                if plain { Some(stored.clone()) } else { source.map(|source| r.eval(&source, &env)).transpose()? },
            ))
        }
    }
}
