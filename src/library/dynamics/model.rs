//! A script's `function(t, y, parms)`, as the solvers call it.

use crate::library::prelude::*;
use crate::stats::dynamics::System;

pub struct Model<'a> {
    pub r: &'a mut Interp,
    pub function: &'a Callable,
    pub parameters: Value,
    /// The names of the variables, or `NULL`.
    pub names: Value,
    /// Further arguments for the function.
    pub dots: LazyDots,
}

impl Model<'_> {
    /// The function's whole result, which is a list.
    pub fn call(&mut self, time: f64, state: &[f64]) -> Res {
        self.r.check_interrupt()?;
        let state = Value::from(state.to_vec()).with_attr("names", &self.names);
        let result = self.r.apply(&self.function.0, self.dots.after(args![time, state, &self.parameters]))?;
        if !result.is_list() || result.is_empty() {
            return Err(error!("Model function must return a list")
                .hint("end it with list(c(...)), holding the rate of each variable"));
        }
        Ok(result)
    }

    /// Runs a search that may step outside the model's domain, without the warnings that the function then gives.
    pub fn quietly<T>(&mut self, search: impl FnOnce(&mut Model) -> T) -> T {
        let (function, parameters, names, dots) =
            (self.function, self.parameters.clone(), self.names.clone(), self.dots.clone());
        self.r.muffling("warning", |r| search(&mut Model { r, function, parameters, names, dots }))
    }

    /// The name of each variable; an unnamed one gets `prefix` and its number.
    pub fn labels(&self, count: usize, prefix: &str) -> Vec<Text> {
        let own = |at: usize| self.names.text_elements().get(at).filter(|name| !name.is_empty()).cloned();
        (0..count).map(|at| own(at).unwrap_or_else(|| format!("{prefix}{}", at + 1).into())).collect()
    }
}

impl System for Model<'_> {
    type Error = Error;

    fn rates(&mut self, time: f64, state: &[f64], rates: &mut [f64]) -> Res<()> {
        let result = self.call(time, state)?;
        let given = result.elements()[0].doubles()?;
        if given.len() != rates.len() {
            let error = error!(
                "The number of derivatives returned by func() ({}) must equal the length of the initial conditions vector ({})",
                given.len(),
                rates.len()
            );
            return Err(error.hint(match result.len() == rates.len() {
                true => "join the rates in one vector: list(c(dx, dy)), not list(dx, dy)",
                false => "the list's first element must have one rate for each variable, in their order",
            }));
        }
        rates.copy_from_slice(&given);
        Ok(())
    }
}
