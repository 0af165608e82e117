//! Reading a fitted `lm`, `aov` or `glm` back from its list.

use super::family::family_of;
use crate::formula::NaAction;
use crate::formula::design::Design;
use crate::formula::frame::{FrameRequest, ModelFrame, data_class};
use crate::formula::terms::Terms;
use crate::library::matrices::decompositions::stored_qr;
use crate::library::prelude::*;
use crate::stats::linear_algebra::Matrix;
use crate::stats::linear_algebra::qr::{Aliasing, Qr};
use crate::stats::regression::family::Family;
use crate::stats::regression::least_squares::weighted_squares;

/// A model with one response.
#[derive(Clone)]
pub struct Fitted {
    pub value: Value,
    /// R alone.
    pub qr: Qr,
    /// `NA` where aliased.
    pub coefficients: Numbers,
    /// For a GLM, the working residuals and weights.
    pub residuals: Numbers,
    pub weights: Option<Numbers>,
    pub residual_df: f64,
    /// `None` for a linear model.
    pub family: Option<Family>,
}

impl FromArg for Fitted {
    fn from_value(_: &mut Interp, value: Value, _: Symbol) -> Res<Fitted> {
        Fitted::of(value)
    }
}

/// A numeric field of a result.
pub fn numbers_in(object: &Value, name: &str) -> Res<Numbers> {
    Numbers::new(object.field(name), name)
}

pub fn number_in(object: &Value, name: &str) -> f64 {
    object.find_field(name).and_then(Value::number).unwrap_or(NA_REAL)
}

/// The model for each response of a model that has several.
pub fn by_response(object: &Value) -> Res<Vec<(Text, Fitted)>> {
    let coefficients = object.field("coefficients");
    if !coefficients.is_matrix() {
        return Ok(vec![(Text::empty(), Fitted::of(object.clone())?)]);
    }
    let single = |at: usize| {
        let mut own = object.clone().with_class(if object.inherits("aov") { &["aov", "lm"] } else { &["lm"] });
        for name in ["coefficients", "residuals", "effects", "fitted.values"] {
            let all = object.field(name);
            own.set_field(name, all.slice(at * all.nrow()..(at + 1) * all.nrow()).with_attr("names", all.dimnames(0)));
        }
        Ok((coefficients.dimnames(1).map_or_else(Text::empty, |names| names[at].clone()), Fitted::of(own)?))
    };
    (0..coefficients.ncol()).map(single).collect()
}

/// Puts `NA` back in the places of the rows that `na.exclude` dropped.
pub fn padded(object: &Value, x: Value) -> Res {
    let omitted = object.field("na.action");
    if !omitted.inherits("exclude") || x.is_null() {
        return Ok(x);
    }
    let gaps: rustc_hash::FxHashMap<i32, Text> =
        omitted.integers()?.iter().copied().zip(omitted.names_or_blank()).collect();
    let mut own = 0..x.nrow();
    let rows: Vec<usize> = (1..=(x.nrow() + gaps.len()) as i32)
        .map(|row| if gaps.contains_key(&row) { NOWHERE } else { own.next().unwrap_or(NOWHERE) })
        .collect();
    let name =
        |names: &[Text], at: usize| names.get(rows[at]).or(gaps.get(&(at as i32 + 1))).cloned().unwrap_or_default();
    let names = x.names().or(x.dimnames(0)).map(|names| (0..rows.len()).map(|at| name(names, at)).collect::<Value>());
    Ok(match x.is_matrix() {
        true => {
            let columns: Vec<Value> = x.plain_columns().iter().map(|column| column.take(&rows)).collect();
            crate::value::combine::concatenate(&columns)?.into_matrix(rows.len(), x.ncol(), names, x.dimnames(1))
        }
        false => x.take(&rows).with_attr("names", names),
    })
}

/// "2 observations deleted due to missingness", if any were.
pub fn deletion_notice(omitted: &Value) -> Option<String> {
    let count = omitted.present()?.len();
    Some(format!("{count} observation{} deleted due to missingness", if count == 1 { "" } else { "s" }))
}

impl Fitted {
    pub fn of(value: Value) -> Res<Fitted> {
        if value.inherits("mlm") {
            return Err(
                error!("this is not supported for a model with several responses").hint("fit one response at a time")
            );
        }
        if value.inherits("aovlist") {
            return Err(error!("this is not supported for a model with Error() strata")
                .hint("fit the error term as an ordinary one"));
        }
        if !value.inherits("lm") {
            bail!(
                "a model from lm(), aov() or glm() is needed here, not an object of class \"{}\"",
                value.class_names()[0]
            );
        }
        let (coefficients, residuals) = (numbers_in(&value, "coefficients")?, numbers_in(&value, "residuals")?);
        let qr = match value.find_field("qr") {
            Some(stored) => stored_qr(stored, false)?,
            None => Qr::new(Matrix::zeros(0, 0), Aliasing::Rounding),
        };
        let weights =
            value.find_field("weights").map(|weights| Numbers::new(weights.clone(), "weights")).transpose()?;
        if qr.pivot.len() != coefficients.len()
            || weights.as_ref().is_some_and(|weights| weights.len() != residuals.len())
        {
            bail!("the parts of this model do not fit together");
        }
        let family = value.find_field("family").map(family_of).transpose()?;
        Ok(Fitted {
            qr,
            coefficients,
            residuals,
            weights,
            residual_df: number_in(&value, "df.residual"),
            family,
            value,
        })
    }

    pub fn field(&self, name: &str) -> Value {
        self.value.field(name)
    }

    /// A field that has a number for each observation.
    pub fn per_row(&self, name: &str) -> Res<Numbers> {
        Some(numbers_in(&self.value, name)?)
            .filter(|own| own.len() == self.residuals.len())
            .ok_or_else(|| error!("the model's '{name}' are missing or damaged"))
    }

    /// One number for each observation, under its name.
    pub fn by_row(&self, x: Vec<f64>) -> Value {
        Value::from(x).with_attr("names", self.residuals.value().attr("names"))
    }

    pub fn names(&self) -> Vec<Text> {
        self.coefficients.value().names_or_blank()
    }

    /// Of the coefficients that are not aliased.
    pub fn kept_names(&self) -> Vec<Text> {
        let names = self.names();
        self.qr.kept().iter().map(|&at| names[at].clone()).collect()
    }

    pub fn estimates(&self) -> Vec<f64> {
        self.qr.kept().iter().map(|&at| self.coefficients[at]).collect()
    }

    pub fn terms(&self) -> Res<Terms> {
        Terms::of(&self.field("terms"), None)
    }

    pub fn frame(&self) -> Res<ModelFrame> {
        Some(ModelFrame::of(&self.field("model"))?)
            .filter(|model| model.frame.nrow() == self.residuals.len())
            .ok_or_else(|| error!("the model does not match its data"))
    }

    pub fn design(&self, r: &mut Interp) -> Res<Design> {
        self.design_for(r, &self.frame()?)
    }

    pub fn design_for(&self, r: &mut Interp, model: &ModelFrame) -> Res<Design> {
        let design = Design::new(r, model, &self.field("contrasts"))?;
        if design.columns.len() != self.coefficients.len() {
            bail!(
                "the data give {} columns, but the model has {} coefficients",
                design.columns.len(),
                self.coefficients.len()
            );
        }
        Ok(design)
    }

    /// The predictors evaluated on new data, with the levels and bases of the data that were fitted.
    pub fn frame_for(&self, r: &mut Interp, data: &Value, na_action: NaAction) -> Res<ModelFrame> {
        let fitted = self.frame()?;
        let terms = fitted.terms.without_response();
        let skipped = fitted.terms.variables.len() - terms.variables.len();
        let offset = self.field("call").code().and_then(|call| call.as_call()?.named_arg("offset").cloned());
        let code = |expr: Expr| std::rc::Rc::new(crate::eval::lower::lower(&expr, crate::syntax::Span::NONE));
        let lazy = |expr| Lazy::new(r, Binding::Promise(crate::value::Promise::pending(code(expr), r.env())));
        let request = FrameRequest {
            data: data.clone(),
            na_action,
            extras: super::formulas::extras(None, offset.map(lazy)),
            ..FrameRequest::default()
        };
        let mut model = ModelFrame::evaluate(r, fitted.prediction_variables[skipped..].to_vec(), terms, &request)?;
        if data.is_frame() && data.nrow() != model.frame.nrow() + model.omitted.len() {
            warn(format!(
                "'newdata' had {} row{} but variables found have {} rows",
                data.nrow(),
                if data.nrow() == 1 { "" } else { "s" },
                model.frame.nrow()
            ));
        }
        let used = model.terms.formula.predictors.variables();
        if let Some(name) =
            used.first().filter(|_| data.is_list() && used.iter().all(|name| data.find_field(name.as_str()).is_none()))
        {
            note(format!(
                "newdata has no column `{name}`, so the original values were used; name its columns as in the formula, and write the formula without $"
            ));
        }
        let levels = self.field("xlevels");
        for (at, old) in fitted.frame.columns[skipped..fitted.terms.variables.len()].iter().enumerate() {
            let (name, column) = (&model.frame.names[at], &mut model.frame.columns[at]);
            *column = conformed(name, column, old, levels.find_field(name).map(Value::text_elements))?;
        }
        Ok(model)
    }

    /// The working weights of a GLM, or the prior ones of a linear model; ones if there are none.
    pub fn all_weights(&self) -> Vec<f64> {
        self.weights.as_ref().map_or_else(|| vec![1.0; self.residuals.len()], |weights| weights.to_vec())
    }

    /// The residual sum of squares, or for a GLM Pearson's statistic.
    pub fn squares(&self) -> f64 {
        weighted_squares(&self.residuals, self.weights.as_deref())
    }

    pub fn deviance(&self) -> f64 {
        if self.family.is_some() { number_in(&self.value, "deviance") } else { self.squares() }
    }

    /// The observations with a positive weight.
    pub fn count(&self) -> f64 {
        self.residual_df + self.qr.rank as f64
    }

    pub fn has_fixed_dispersion(&self) -> bool {
        self.family.is_some_and(Family::has_fixed_dispersion)
    }

    /// The error variance, or a GLM's dispersion.
    pub fn dispersion(&self) -> f64 {
        match self.residual_df {
            _ if self.has_fixed_dispersion() => 1.0,
            0.0 => f64::NAN,
            df => self.squares() / df,
        }
    }

    /// Of the coefficients that are not aliased.
    pub fn covariance(&self) -> Matrix {
        self.qr.unscaled_covariance() * self.dispersion()
    }

    pub fn standard_errors(&self) -> Vec<f64> {
        self.covariance().diagonal().iter().map(|variance| variance.sqrt()).collect()
    }

    /// The term of each coefficient that is not aliased.
    pub fn kept_terms(&self, r: &mut Interp) -> Res<Vec<usize>> {
        let assign = match self.value.find_field("assign") {
            Some(stored) => stored.integers()?.iter().map(|&term| term as usize).collect(),
            None => self.design(r)?.assign,
        };
        self.qr
            .kept()
            .iter()
            .map(|&at| assign.get(at).copied().ok_or_else(|| error!("the model's 'assign' is damaged")))
            .collect()
    }
}

/// A new variable in the form that the `old` one had when it was fitted.
fn conformed(name: &Text, new: &Value, old: &Value, levels: Option<&[Text]>) -> Res {
    if let Some(levels) = levels.filter(|_| new.is_factor() || new.is_text()) {
        let factor = Factor::of(new)?.used();
        let unknown: Vec<&str> =
            factor.levels.iter().filter(|level| !levels.contains(level)).map(|level| &**level).collect();
        if !unknown.is_empty() {
            return Err(error!(
                "factor {name} has new level{} {}",
                if unknown.len() > 1 { "s" } else { "" },
                unknown.join(", ")
            )
            .hint(format!("the model knows only {}", levels.join(", "))));
        }
        return Ok(factor.with_levels(levels.to_vec()).into());
    }
    let (fitted, supplied) = (data_class(old), data_class(new));
    if fitted != supplied {
        let error = error!("variable '{name}' was fitted with type \"{fitted}\" but type \"{supplied}\" was supplied");
        return Err(if levels.is_some() { error.hint("give its values in quotes, or as a factor") } else { error });
    }
    Ok(new.clone())
}
