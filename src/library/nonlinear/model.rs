//! A formula in parameters and data, as a curve for the solver.

use super::derivatives::derivative;
use super::self_starting::spelled_out;
use crate::eval::lower::lower;
use crate::library::prelude::*;
use crate::stats::kernels::all_finite;
use crate::stats::linear_algebra::{Matrix, from_columns};
use crate::stats::nonlinear::{Curve, numerical_jacobian};
use crate::syntax::Span;
use crate::value::code::Code;
use crate::value::combine::unlist;

/// The parameters as a script names them: a list of numeric vectors, usually of one element each.
#[derive(Clone)]
pub struct Parameters(pub Value);

impl Parameters {
    /// All the values in one named vector.
    pub fn flat(&self) -> Res<Numbers> {
        Numbers::new(unlist(&self.0)?, "start")
    }

    pub fn with_values(&self, values: &[f64]) -> Parameters {
        let mut values = values.iter().copied();
        Parameters(
            self.0
                .elements()
                .iter()
                .map(|own| values.by_ref().take(own.len()).collect::<Value>())
                .collect::<Value>()
                .with_names_of(&self.0),
        )
    }

    pub fn assign(&self, env: &Env) {
        self.0
            .names()
            .unwrap_or_default()
            .iter()
            .zip(self.0.elements())
            .for_each(|(name, value)| env.set(&**name, value));
    }
}

pub struct Model<'a> {
    r: &'a mut Interp,
    env: Env,
    parameters: Parameters,
    value: Code,
    /// Where the formula can be differentiated.
    derivatives: Option<Vec<Code>>,
    response: Vec<f64>,
    /// The square roots of the weights.
    roots: Vec<f64>,
    pub trace: bool,
}

impl<'a> Model<'a> {
    /// `env` holds the data, and gets the parameters.
    pub fn new(
        r: &'a mut Interp,
        expr: &Expr,
        env: Env,
        parameters: Parameters,
        response: Vec<f64>,
        weights: &[f64],
    ) -> Model<'a> {
        let expr = spelled_out(expr);
        let differentiate = |(name, value): (&Text, &Value)| {
            Some(lower(&derivative(&expr, Symbol::new(name)).ok().filter(|_| value.len() == 1)?, Span::NONE))
        };
        let derivatives =
            parameters.0.names().unwrap_or_default().iter().zip(parameters.0.elements()).map(differentiate).collect();
        let roots = weights.iter().map(|weight| weight.sqrt()).collect();
        Model { r, env, parameters, value: lower(&expr, Span::NONE), derivatives, response, roots, trace: false }
    }
}

fn evaluate(r: &mut Interp, code: &Code, env: &Env, rows: usize) -> Res<Vec<f64>> {
    r.check_interrupt()?;
    let value = Numbers::new(r.muffling("warning", |r| r.run(code, env))?, "the model")?;
    match value[..] {
        [constant] => Ok(vec![constant; rows]),
        _ if value.len() == rows => Ok(value.to_vec()),
        _ => bail!("the model gives {} values for {rows} observations", value.len()),
    }
}

impl Curve for Model<'_> {
    type Error = Error;

    fn residuals(&mut self, values: &[f64]) -> Res<Vec<f64>> {
        self.parameters.with_values(values).assign(&self.env);
        let fitted = evaluate(self.r, &self.value, &self.env, self.response.len())?;
        Ok(self.response.iter().zip(fitted).zip(&self.roots).map(|((y, fitted), root)| (y - fitted) * root).collect())
    }

    fn jacobian(&mut self, values: &[f64]) -> Res<Matrix> {
        self.parameters.with_values(values).assign(&self.env);
        let rows = self.response.len();
        let column = |code: &Code| {
            Ok(evaluate(self.r, code, &self.env, rows)?.iter().zip(&self.roots).map(|(x, root)| x * root).collect())
        };
        let columns: Vec<Vec<f64>> = self.derivatives.iter().flatten().map(column).collect::<Res<_>>()?;
        // An exact derivative can be 0 * Inf where the model itself is smooth, as that of x^b is at x = 0.
        if columns.is_empty() || !columns.iter().all(|column| all_finite(column)) {
            numerical_jacobian(self, values)
        } else {
            Ok(from_columns(rows, &columns))
        }
    }

    fn observe(&mut self, squares: f64, offset: f64, values: &[f64]) -> Res<()> {
        if self.trace {
            let text = |x: &f64| crate::print::format_number(*x, 7);
            let values = values.iter().map(text).collect::<Vec<_>>().join(" ");
            say!(
                self.r,
                "{:<11} ({}): par = ({values})\n",
                text(&squares),
                crate::syntax::number::scientific(offset, 2)
            );
        }
        Ok(())
    }
}
