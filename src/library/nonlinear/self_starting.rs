//! Growth and saturation curves that find their own starting values.

use super::derivatives::with_derivatives;
use crate::eval::arguments::standardize;
use crate::library::prelude::*;
use crate::stats::kernels::{all_finite, exact_dot};
use crate::stats::linear_algebra::qr::Aliasing;
use crate::stats::regression::least_squares::Problem;
use crate::syntax::parse;

pub struct Shape {
    name: &'static str,
    formula: &'static str,
    /// Those in which the curve is linear come first.
    parameters: &'static [&'static str],
    linear: usize,
    /// The other parameters of a curve that turns at a place and over a width.
    placed: fn(f64, f64) -> Vec<f64>,
}

static SHAPES: [Shape; 5] = [
    Shape {
        name: "SSlogis",
        formula: "Asym / (1 + exp((xmid - input) / scal))",
        parameters: &["Asym", "xmid", "scal"],
        linear: 1,
        placed: |place, width| vec![place, width],
    },
    Shape {
        name: "SSfpl",
        formula: "A + (B - A) / (1 + exp((xmid - input) / scal))",
        parameters: &["A", "B", "xmid", "scal"],
        linear: 2,
        placed: |place, width| vec![place, width.abs()],
    },
    Shape {
        name: "SSmicmen",
        formula: "Vm * input / (K + input)",
        parameters: &["Vm", "K"],
        linear: 1,
        placed: |_, width| vec![width.abs()],
    },
    Shape {
        name: "SSgompertz",
        formula: "Asym * exp(-b2 * b3^input)",
        parameters: &["Asym", "b2", "b3"],
        linear: 1,
        placed: |place, width| vec![(place / width).exp(), (-1.0 / width).exp()],
    },
    Shape {
        name: "SSasymp",
        formula: "Asym + (R0 - Asym) * exp(-exp(lrc) * input)",
        parameters: &["Asym", "R0", "lrc"],
        linear: 2,
        placed: |_, width| vec![-width.abs().ln()],
    },
];

/// A call to a self-starting curve.
pub struct SelfStart {
    shape: &'static Shape,
    pub input: Expr,
    pub parameters: Vec<Expr>,
}

impl Shape {
    fn expr(&self) -> Expr {
        parse(self.formula).ok().and_then(|mut all| all.pop()).unwrap_or(Expr::Null)
    }

    fn formals(&self) -> Vec<Symbol> {
        ["input"].iter().chain(self.parameters).map(|name| Symbol::new(name)).collect()
    }

    fn scope(&self, r: &Interp, values: impl IntoIterator<Item = Value>) -> Env {
        Env::from_list(&Value::named_list(self.formals().into_iter().zip(values)), &r.base)
    }
}

impl SelfStart {
    pub fn of(expr: &Expr) -> Option<SelfStart> {
        let call = expr.as_call()?;
        let shape = SHAPES.iter().find(|shape| call.name() == Some(shape.name))?;
        let matched = standardize(&call.function, &shape.formals(), &call.args).ok()?;
        let mut args = matched.as_call()?.args.iter().map(|arg| arg.value.clone());
        Some(SelfStart { shape, input: args.next()?, parameters: args.collect() })
            .filter(|found| found.parameters.len() == shape.parameters.len())
    }

    /// The best curve on a grid of places and widths, with its linear parameters by least squares.
    pub fn starting_values(&self, r: &mut Interp, x: &[f64], y: &[f64]) -> Res<Vec<f64>> {
        let (shape, expr) = (self.shape, self.shape.expr());
        if x.len() != y.len() || crate::value::group::Groups::of(&x.into()).count() < shape.parameters.len() {
            bail!("too few distinct input values to fit {}: it needs {}", shape.name, shape.parameters.len());
        }
        let (low, high) = x.iter().fold((f64::MAX, f64::MIN), |(low, high), &x| (low.min(x), high.max(x)));
        let widths = (-7..=2).flat_map(|power| [1.0, -1.0].map(|sign| sign * (high - low) * 2f64.powi(power)));
        let mut grid: Vec<Vec<f64>> = widths
            .flat_map(|width| (-2..=12).map(move |at| (shape.placed)(low + (high - low) * f64::from(at) / 10.0, width)))
            .collect();
        grid.dedup();
        let mut best = (f64::INFINITY, vec![1.0; shape.parameters.len()]);
        for others in grid {
            let mut columns = Vec::new();
            for own in 0..shape.linear {
                let values =
                    (0..shape.linear).map(|at| f64::from(at == own)).chain(others.iter().copied()).map(Value::from);
                columns.push(r.eval(&expr, &shape.scope(r, [x.into()].into_iter().chain(values)))?.doubles()?.to_vec());
            }
            if columns.iter().all(|column| all_finite(column)) {
                let found = Problem {
                    columns: &columns.iter().map(Vec::as_slice).collect::<Vec<_>>(),
                    response: y,
                    weights: None,
                }
                .fit(Aliasing::Tolerance(1e-7));
                let squares = exact_dot(&found.residuals, &found.residuals);
                if found.solution.qr.rank == shape.linear && squares < best.0 {
                    best = (squares, [found.solution.coefficients, others].concat());
                }
            }
        }
        Ok(best.1)
    }
}

/// `expr` with each self-starting curve replaced by its formula, which can be differentiated.
pub fn spelled_out(expr: &Expr) -> Expr {
    expr.rewrite(&mut |part| {
        let found = SelfStart::of(part)?;
        let given: Vec<(Symbol, &Expr)> =
            found.shape.formals().into_iter().zip([&found.input].into_iter().chain(&found.parameters)).collect();
        Some(
            found.shape.expr().rewrite(&mut |own| {
                given.iter().find(|entry| own.symbol() == Some(entry.0)).map(|entry| entry.1.clone())
            }),
        )
    })
}

/// The curve, with its gradient if the parameters are given by name.
fn curve(r: &mut Interp, shape: &Shape, input: Value, parameters: &[Labelled]) -> Res {
    let scope = shape.scope(r, [input].into_iter().chain(parameters.iter().map(|own| own.value.clone())));
    let Some(names) = parameters.iter().map(|own| own.expr.symbol().map(Text::from)).collect::<Option<Vec<_>>>() else {
        return r.eval(&shape.expr(), &scope);
    };
    let value = r.eval(&with_derivatives(&shape.expr(), &texts(shape.parameters), false)?, &scope)?;
    let gradient = Value::from(value.attr("gradient")).into_matrix(value.len(), names.len(), Value::Null, names);
    Ok(value.with_attr("gradient", gradient))
}

builtins!(
    /// The logistic curve `Asym / (1 + exp((xmid - input) / scal))`, which needs no starting values in `nls`.
    ///
    /// > signif(coef(nls(density ~ SSlogis(log(conc), Asym, xmid, scal), DNase)), 4)
    #[r("SSlogis(input, Asym, xmid, scal)")]
    fn logistic(r: &mut Interp, input: Value, asym: Labelled, xmid: Labelled, scal: Labelled) -> Res {
        curve(r, &SHAPES[0], input, &[asym, xmid, scal])
    }

    /// The four-parameter logistic curve, which goes from `A` to `B` and needs no starting values in `nls`.
    ///
    /// > signif(coef(nls(density ~ SSfpl(log(conc), A, B, xmid, scal), DNase)), 3)
    #[r("SSfpl(input, A, B, xmid, scal)")]
    fn four_parameter(r: &mut Interp, input: Value, a: Labelled, b: Labelled, xmid: Labelled, scal: Labelled) -> Res {
        curve(r, &SHAPES[1], input, &[a, b, xmid, scal])
    }

    /// The Michaelis-Menten curve `Vm * input / (K + input)`, which needs no starting values in `nls`.
    ///
    /// > signif(coef(nls(rate ~ SSmicmen(conc, Vm, K), Puromycin)), 4)
    #[r("SSmicmen(input, Vm, K)")]
    fn michaelis_menten(r: &mut Interp, input: Value, vm: Labelled, k: Labelled) -> Res {
        curve(r, &SHAPES[2], input, &[vm, k])
    }

    /// Gompertz's curve `Asym * exp(-b2 * b3^x)`, which needs no starting values in `nls`.
    ///
    /// > signif(coef(nls(circumference ~ SSgompertz(age, Asym, b2, b3), Orange)), 4)
    #[r("SSgompertz(x, Asym, b2, b3)")]
    fn gompertz(r: &mut Interp, x: Value, asym: Labelled, b2: Labelled, b3: Labelled) -> Res {
        curve(r, &SHAPES[3], x, &[asym, b2, b3])
    }

    /// An exponential approach from `R0` to `Asym` at the rate `exp(lrc)`, which needs no starting values in `nls`.
    ///
    /// > signif(coef(nls(rate ~ SSasymp(conc, Asym, R0, lrc), Puromycin)), 4)
    #[r("SSasymp(input, Asym, R0, lrc)")]
    fn asymptotic(r: &mut Interp, input: Value, asym: Labelled, r0: Labelled, lrc: Labelled) -> Res {
        curve(r, &SHAPES[4], input, &[asym, r0, lrc])
    }
);
