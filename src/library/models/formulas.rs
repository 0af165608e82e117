//! Formulas, terms, model frames and model matrices as scripts see them.

use super::fitted::Fitted;
use crate::formula::design::Design;
use crate::formula::frame::{FrameRequest, ModelFrame};
use crate::formula::terms::{Terms, substitute_dot};
use crate::formula::{Formula, NaAction};
use crate::library::prelude::*;
use crate::syntax::parse;

/// The arguments of a modelling function that choose its rows and variables.
pub fn request(
    r: &mut Interp,
    data: Option<Value>,
    subset: Option<Lazy>,
    na_action: Option<NaAction>,
) -> Res<FrameRequest> {
    let na_action = match na_action {
        Some(given) => given,
        None => NaAction::from_value(r, r.option("na.action"), sym!("na.action"))?,
    };
    Ok(FrameRequest { data: data.unwrap_or_default(), subset, na_action, extras: Vec::new(), drop_unused_levels: true })
}

/// The `weights` and `offset` arguments, as far as they are given.
pub fn extras(weights: Option<Lazy>, offset: Option<Lazy>) -> Vec<(&'static str, Lazy)> {
    [("weights", weights), ("offset", offset)].into_iter().filter_map(|(name, given)| Some((name, given?))).collect()
}

/// The formula of a model, a model frame or a formula.
pub fn formula_of(r: &mut Interp, x: &Value) -> Res<Formula> {
    let held = ["terms", "formula"].into_iter().find_map(|name| x.find_field(name)).filter(|_| !x.is_frame());
    Formula::from_value(r, held.unwrap_or(x).clone(), sym!("formula"))
}

/// `new`, with each `.` standing for the same side of `old`.
pub fn updated_formula(old: &Formula, new: &Formula) -> Res<Formula> {
    let dot = Expr::name(".");
    let response = match (&old.response, &new.response) {
        (Some(old), Some(new)) => Some(substitute_dot(new, &dot, old)),
        (old, new) => new.clone().or(old.clone()),
    };
    let formula = Formula::new(response, substitute_dot(&new.predictors, &dot, &old.predictors), old.env.clone());
    Ok(Terms::new(&formula, None).map_or(formula, |terms| terms.simplified()))
}

/// The call that made a model, with some arguments replaced, added, or removed by `NULL`.
pub fn updated_call(object: &Value, changes: Vec<Argument>) -> Res<Expr> {
    let stored = object.find_field("call").or(object.attr("call")).and_then(Value::code);
    let Some(call) = stored.as_ref().and_then(Expr::as_call) else { bail!("need an object with call component") };
    let mut args = call.args.clone();
    for change in changes {
        match args.iter().position(|arg| arg.name.is_some() && arg.name == change.name) {
            Some(at) if change.value == Expr::Null => drop(args.remove(at)),
            Some(at) => args[at] = change,
            None => args.push(change),
        }
    }
    Ok(Expr::apply(call.function.clone(), args))
}

/// The same model fitted with another formula, in the place where its formula was written.
pub fn refitted(r: &mut Interp, object: &Value, formula: &Formula) -> Res {
    let call = updated_call(object, vec![Argument::named("formula", formula.expr())])?;
    r.eval(&call, formula.env.as_ref().unwrap_or(&r.env()))
}

builtins!(
    /// The formula of a model, or the formula that a string spells.
    ///
    /// > formula(lm(dist ~ ., cars)); as.formula(paste("y ~", "a + b"))
    #[r("formula(x, env = parent.frame(), ...)", generic)]
    fn formula(r: &mut Interp, x: Value, env: Option<Env>) -> Res<Formula> {
        let formula = formula_of(
            r,
            x.find_field("formula").filter(|own| own.inherits("formula") && !x.inherits("lm")).unwrap_or(&x),
        )?;
        Ok(Formula { env: env.filter(|_| !x.is_object()).or(formula.env), ..formula })
    }

    /// The formula that a string or a call spells.
    ///
    /// > as.formula("y ~ a * b")
    #[r("as.formula(object, env = parent.frame())")]
    fn as_formula(r: &mut Interp, object: Value, env: Option<Env>) -> Res<Formula> {
        formula(r, object, env)
    }

    /// A formula from the names of its terms.
    ///
    /// > reformulate(c("a", "log(b)"), "y")
    #[r("reformulate(termlabels, response = NULL, intercept = TRUE, env = parent.frame())")]
    fn reformulate(
        r: &mut Interp,
        termlabels: Vec<Text>,
        response: Option<Value>,
        intercept: bool,
        env: Option<Env>,
    ) -> Res<Formula> {
        let sum = format!("~{}{}", termlabels.join("+"), if intercept { "" } else { "-1" });
        let spelled = |text: &str| parse(text).ok().and_then(|mut all| all.pop()).unwrap_or_else(|| Expr::name(text));
        let response = response.map(|given| given.text().map_or_else(|| given.to_expr(), spelled));
        Ok(Formula { response, ..formula(r, sum.into(), env)? })
    }

    /// Changes a formula; a `.` stands for what was on that side.
    ///
    /// > update(y ~ a + b, log(.) ~ . - a + c)
    #[r("update.formula(old, new, ...)")]
    fn update_formula(_: &mut Interp, old: Formula, new: Formula) -> Res<Formula> {
        updated_formula(&old, &new)
    }

    /// Fits a model again with a changed formula or other arguments.
    ///
    /// > update(lm(mpg ~ wt, mtcars), . ~ . + hp, subset = am == 1)
    #[r("update(object, formula., ..., evaluate = TRUE)", generic)]
    fn update(r: &mut Interp, object: Value, formula: Option<Formula>, dots: LazyDots, evaluate: bool) -> Res {
        let mut changes: Vec<Argument> = dots.0.iter().map(crate::eval::arguments::written).collect();
        if let Some(new) = formula {
            changes.push(Argument::named("formula", updated_formula(&formula_of(r, &object)?, &new)?.expr()));
        }
        let call = updated_call(&object, changes)?;
        if evaluate { r.eval(&call, &r.env()) } else { Ok(call.into()) }
    }

    /// The terms that a formula expands to, or those of a model.
    ///
    /// > attr(terms(y ~ (a + b + c)^2), "term.labels")
    #[r("terms(x, data = NULL, keep.order = FALSE, simplify = FALSE, ...)", generic)]
    fn terms(r: &mut Interp, x: Value, data: Value, keep_order: bool, simplify: bool) -> Res {
        if let Some(own) = x.find_field("terms").or(x.attr("terms")).or(x.inherits("terms").then_some(&x)) {
            return Ok(own.clone());
        }
        let terms = Terms::new(&Formula { keeps_order: keep_order, ..formula_of(r, &x)? }, data.names())?;
        Ok(Terms { formula: if simplify { terms.simplified() } else { terms.formula.clone() }, ..terms }.to_value())
    }

    /// Terms without their response.
    ///
    /// > formula(delete.response(terms(y ~ x)))
    #[r("delete.response(termobj)")]
    fn delete_response(_: &mut Interp, termobj: Value) -> Res {
        Ok(Terms::of(&termobj, None)?.without_response().to_value())
    }

    /// Prints terms with all their attributes.
    ///
    /// > print(terms(y ~ a))
    #[r("print.terms(x, ...)")]
    fn print_terms(r: &mut Interp, x: Value) -> Res<Invisible> {
        crate::library::printing::show(r, &x.clone().without_attr("class")).map(|()| Invisible(x))
    }

    /// The names of a model's terms, or of a vector's elements.
    ///
    /// > labels(terms(y ~ a * b)); labels(c(a = 1, b = 2))
    #[r("labels(object, ...)", generic)]
    fn labels(_: &mut Interp, object: Value) -> Value {
        let terms = object.find_field("terms").unwrap_or(&object).attr("term.labels");
        let numbered = |count: usize| Value::from(RowNames::Automatic(count).labels());
        match (terms.or(object.attr("Labels")), object.dim()) {
            (Some(labels), _) => labels.clone(),
            _ if object.is_frame() => vec![Value::from(object.row_labels()), object.names().into()].into(),
            (_, Some(dim)) => (0..dim.len())
                .map(|axis| object.dimnames(axis).map_or_else(|| numbered(dim[axis]), Value::from))
                .collect(),
            _ => object.names().map_or_else(|| numbered(object.len()), Value::from),
        }
    }

    /// The variables of a formula or a model as a data frame, without the rows that have missing values.
    ///
    /// > head(model.frame(log(Ozone) ~ Wind, airquality))
    #[r(
        "model.frame(formula, data = NULL, subset = NULL, na.action, drop.unused.levels = FALSE, weights, offset, ...)",
        generic
    )]
    fn model_frame(
        r: &mut Interp,
        formula: Value,
        data: Option<Value>,
        subset: Option<Lazy>,
        na_action: Option<NaAction>,
        drop_unused_levels: bool,
        weights: Option<Lazy>,
        offset: Option<Lazy>,
    ) -> Res {
        if let Some(own) = formula.find_field("model").filter(|_| data.is_none()) {
            return Ok(own.clone());
        }
        let data = data.or(formula.is_frame().then(|| formula.clone()));
        let request = FrameRequest {
            drop_unused_levels,
            extras: extras(weights, offset),
            ..request(r, data, subset, na_action)?
        };
        let formula = formula_of(r, &formula)?;
        Ok(ModelFrame::build(r, &formula, &request)?.to_value())
    }

    /// The response of a model frame.
    ///
    /// > head(model.response(model.frame(dist ~ speed, cars)))
    #[r("model.response(data, type = \"any\")", ignores = "type")]
    fn model_response(_: &mut Interp, data: Value) -> Res {
        let model = ModelFrame::of(&data)?;
        let named = |y: &Value| match y.matrix_dim() {
            Some((rows, columns)) => y.clone().into_matrix(rows, columns, model.frame.rows.labels(), y.dimnames(1)),
            None => y.clone().with_names(model.frame.rows.labels()),
        };
        Ok(model.response().map(named).into())
    }

    /// The design matrix of a formula or a model.
    ///
    /// > model.matrix(~ g, data.frame(g = c("a", "b", "c")))
    #[r("model.matrix(object, data = environment(object), contrasts.arg = NULL, xlev = NULL, ...)", generic)]
    fn model_matrix(r: &mut Interp, object: Value, data: Option<Value>, contrasts_arg: Value) -> Res {
        if object.inherits("lm") {
            let fit = Fitted::of(object)?;
            let model = match data {
                Some(data) => fit.frame_for(r, &data, NaAction::Omit)?,
                None => fit.frame()?,
            };
            return Ok(fit.design_for(r, &model)?.to_value(model.frame.rows.names()));
        }
        let formula = formula_of(r, &object)?;
        let stored = data.as_ref().and_then(|data| ModelFrame::of(data).ok());
        let model = match stored.filter(|model| model.terms.formula.expr() == formula.expr()) {
            Some(model) => model,
            None => {
                let request = FrameRequest { drop_unused_levels: false, ..request(r, data, None, None)? };
                ModelFrame::build(r, &formula, &request)?
            }
        };
        Ok(Design::new(r, &model, &contrasts_arg)?.to_value(model.frame.rows.names()))
    }

    /// Marks a term of a formula whose coefficient is fixed at one.
    ///
    /// > coef(lm(dist ~ offset(4 * speed), cars))
    #[r("offset(object)")]
    fn offset(_: &mut Interp, object: Value) -> Value {
        object
    }
);
