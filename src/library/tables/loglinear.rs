//! Log-linear models of a table, by iterative proportional fitting (Deming and Stephan 1940).

use crate::library::matrices::margins::{as_margin, margin_positions};
use crate::library::matrices::shape::axes_of;
use crate::library::prelude::*;
use crate::print::format_number;
use std::collections::BTreeSet;

/// The cell of a margin that each cell of the table falls in.
struct Margin {
    places: Vec<usize>,
    size: usize,
}

impl Margin {
    fn of(table: &Value, axes: &[usize]) -> Margin {
        let places = margin_positions(table, axes);
        Margin { size: places.iter().max().map_or(0, |last| last + 1), places }
    }

    fn totals(&self, cells: &[f64]) -> Vec<f64> {
        let mut totals = vec![0.0; self.size];
        self.places.iter().zip(cells).for_each(|(&place, cell)| totals[place] += cell);
        totals
    }

    /// Scales the `fitted` cells to the totals of the `observed`, and returns the largest gap that it closed.
    fn adjust(&self, fitted: &mut [f64], observed: &[f64]) -> f64 {
        let (have, want) = (self.totals(fitted), self.totals(observed));
        for (cell, &place) in fitted.iter_mut().zip(&self.places) {
            *cell = if have[place] > 0.0 { *cell * want[place] / have[place] } else { 0.0 };
        }
        have.iter().zip(want).fold(0.0, |gap, (have, want)| gap.max((have - want).abs()))
    }
}

/// Every set of dimensions within one of the margins, the smaller sets first.
fn effects(margins: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let within = |margin: &Vec<usize>| {
        let axes: BTreeSet<usize> = margin.iter().copied().collect();
        axes.into_iter().fold(vec![Vec::new()], |sets: Vec<Vec<usize>>, axis| {
            sets.iter().flat_map(|set| [set.clone(), [set, &[axis][..]].concat()]).collect()
        })
    };
    let mut all: Vec<Vec<usize>> = margins.iter().flat_map(within).chain([Vec::new()]).collect();
    all.sort_by_key(|set| (set.len(), set.iter().rev().copied().collect::<Vec<_>>()));
    all.dedup();
    all
}

/// Each effect's part of the logarithms of the fitted counts, summing to zero over each dimension.
fn parameters(table: &Value, fitted: &[f64], effects: &[Vec<usize>]) -> Value {
    let mut logs: Vec<f64> = fitted.iter().map(|cell| cell.ln()).collect();
    let name =
        |&axis: &usize| table.axis_names().map_or_else(|| (axis + 1).to_string(), |names| names[axis].to_string());
    Value::named_list(effects.iter().map(|axes| {
        let margin = Margin::of(table, axes);
        let means: Vec<f64> =
            margin.totals(&logs).iter().map(|total| total * margin.size as f64 / logs.len() as f64).collect();
        logs.iter_mut().zip(&margin.places).for_each(|(log, &place)| *log -= means[place]);
        match axes[..] {
            [] => ("(Intercept)".into(), means.into()),
            [axis] => (name(&axis), Value::from(means).with_attr("names", table.dimnames(axis))),
            _ => (axes.iter().map(name).collect::<Vec<_>>().join("."), as_margin(means.into(), table, axes)),
        }
    }))
}

builtins!(
    /// Fits a log-linear model to a table of counts, and gives its likelihood-ratio and Pearson statistics.
    ///
    /// - `margin`: a list of the margins that the model reproduces; `list(1, 2)` is independence.
    ///
    /// > loglin(UCBAdmissions, list(1:2, 2:3), print = FALSE)[1:3]
    #[r("loglin(table, margin, start = 1, fit = FALSE, eps = 0.1, iter = 20L, param = FALSE, print = TRUE)")]
    fn loglin(
        r: &mut Interp,
        table: Numbers,
        margin: Value,
        start: Vec<f64>,
        fit: bool,
        eps: f64,
        iter: usize,
        param: bool,
        print: bool,
    ) -> Res {
        let shape = table.value();
        let extents = shape.dim().filter(|extents| extents.len() <= 16 && !table.is_empty() && !start.is_empty());
        let Some(extents) = extents else { bail!("'table' must be an array of counts") };
        let axes = margin.items().iter().map(|margin| axes_of(shape, margin)).collect::<Res<Vec<_>>>()?;
        let margins: Vec<Margin> = axes.iter().map(|axes| Margin::of(shape, axes)).collect();
        let mut fitted: Vec<f64> = start.iter().copied().cycle().take(table.len()).collect();
        let (mut rounds, mut gap) = (0, f64::INFINITY);
        while rounds < iter && gap >= eps {
            r.check_interrupt()?;
            gap = margins.iter().fold(0.0, |gap, margin| gap.max(margin.adjust(&mut fitted, &table)));
            rounds += 1;
        }
        if gap >= eps {
            warn("algorithm did not converge");
        }
        if print {
            say!(r, "{rounds} iterations: deviation {} \n", format_number(gap, style().digits));
        }
        let (pairs, effects) = (|| table.iter().zip(&fitted), effects(&axes));
        let estimated: usize =
            effects.iter().map(|axes| axes.iter().map(|&axis| extents[axis] - 1).product::<usize>()).sum();
        let label = |axes: &Vec<usize>| match shape.axis_names() {
            Some(names) => Value::from(names).take(axes),
            None => Value::positions(axes.iter().copied()),
        };
        let mut result = list![
            "lrt" => 2.0 * pairs().filter(|(y, mean)| *y * *mean > 0.0).map(|(y, mean)| y * (y / mean).ln()).sum::<f64>(),
            "pearson" => pairs().map(|(y, mean)| (y - mean).powi(2) / mean).sum::<f64>(),
            "df" => (table.len() - estimated) as f64,
            "margin" => axes.iter().map(label).collect::<Vec<_>>(),
        ];
        if fit {
            result.set_field("fit", Value::from(&fitted[..]).with_attributes_of(shape));
        }
        if param {
            result.set_field("param", parameters(shape, &fitted, &effects));
        }
        Ok(result)
    }
);
