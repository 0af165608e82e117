//! Fitting a model's data again with only some of its terms.

use super::fitted::Fitted;
use super::generalized::{control_of, warn_of_trouble};
use crate::formula::design::Design;
use crate::library::prelude::*;
use crate::stats::linear_algebra::qr::Aliasing;
use crate::stats::regression::family::Family;
use crate::stats::regression::least_squares::{Problem, weighted_squares};
use crate::stats::regression::scoring::{Control, Model, Start};

pub struct Submodels {
    pub design: Design,
    response: Vec<f64>,
    weights: Vec<f64>,
    offset: Option<Vec<f64>>,
    family: Option<Family>,
    control: Control,
}

pub struct Submodel {
    /// For a linear model, the residual sum of squares.
    pub deviance: f64,
    pub rank: f64,
    pub working_residuals: Vec<f64>,
    pub working_weights: Vec<f64>,
}

impl Submodel {
    pub fn of(fit: &Fitted) -> Submodel {
        Submodel {
            deviance: fit.deviance(),
            rank: fit.qr.rank as f64,
            working_residuals: fit.residuals.to_vec(),
            working_weights: fit.all_weights(),
        }
    }

    /// Rao's score statistic for enlarging this model to these columns.
    pub fn score(&self, columns: &[&[f64]]) -> f64 {
        let problem = Problem { columns, response: &self.working_residuals, weights: Some(&self.working_weights) };
        let solution = problem.solve(Aliasing::Rounding);
        solution.effects[..solution.qr.rank].iter().map(|effect| effect * effect).sum()
    }
}

impl Submodels {
    pub fn of(r: &mut Interp, fit: &Fitted) -> Res<Submodels> {
        let model = fit.frame()?;
        let (design, mut offset) = (fit.design_for(r, &model)?, model.offset()?);
        let (response, weights) = if fit.family.is_some() {
            (fit.per_row("y")?.to_vec(), fit.per_row("prior.weights")?.to_vec())
        } else {
            let mut response = Value::from(model.response()).doubles()?.to_vec();
            response.resize(design.rows, NA_REAL);
            response.iter_mut().zip(offset.take().unwrap_or_default()).for_each(|(y, offset)| *y -= offset);
            (response, fit.all_weights())
        };
        Ok(Submodels {
            design,
            response,
            weights,
            offset,
            family: fit.family,
            control: control_of(&fit.field("control")),
        })
    }

    /// The GLM on these columns.
    pub fn model<'a>(&'a self, family: Family, columns: &'a [&'a [f64]]) -> Model<'a> {
        Model {
            columns,
            response: &self.response,
            weights: &self.weights,
            offset: self.offset.as_deref(),
            family,
            control: self.control,
        }
    }

    /// The fit with the terms that `wanted` accepts; they count from one, and 0 is the intercept.
    pub fn fit(&self, wanted: impl Fn(usize) -> bool) -> Res<Submodel> {
        let columns = self.design.slices_of(wanted);
        let Some(family) = self.family else {
            let fit = Problem { columns: &columns, response: &self.response, weights: Some(&self.weights) }
                .fit(Aliasing::Rounding);
            let deviance = weighted_squares(&fit.residuals, Some(&self.weights));
            return Ok(Submodel {
                deviance,
                rank: fit.solution.qr.rank as f64,
                working_residuals: fit.residuals,
                working_weights: self.weights.clone(),
            });
        };
        let fit = self.model(family, &columns).fit(Start::Observed)?;
        warn_of_trouble(&fit, family);
        let working_residuals = fit.state.working_residuals(&self.response);
        Ok(Submodel {
            deviance: fit.state.deviance,
            rank: fit.step.qr.rank as f64,
            working_residuals,
            working_weights: fit.working_weights,
        })
    }
}
