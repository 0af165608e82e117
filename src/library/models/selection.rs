//! Dropping and adding single terms.

use super::accessors::selection_criterion;
use super::comparison::Test;
use super::fitted::Fitted;
use super::formulas::{refitted, updated_formula};
use super::layout::Table;
use super::submodels::{Submodel, Submodels};
use crate::formula::Formula;
use crate::formula::terms::{Term, Terms};
use crate::library::prelude::*;
use crate::stats::regression::family::Errors;
use crate::stats::regression::tails;

/// A term as the set of its variables' names, which does not depend on the formula it came from.
#[derive(Clone)]
pub struct Named {
    pub label: String,
    pub expr: Expr,
    variables: Vec<String>,
}

impl PartialEq for Named {
    fn eq(&self, other: &Named) -> bool {
        self.variables == other.variables
    }
}

impl Named {
    pub fn all(terms: &Terms) -> Vec<Named> {
        let named = |term: &Term| {
            let mut variables: Vec<String> = term.iter().map(|&at| terms.variables[at].to_string()).collect();
            variables.sort();
            Named { label: terms.label(term), expr: terms.term_expr(term), variables }
        };
        terms.terms.iter().map(named).collect()
    }

    pub fn is_within(&self, other: &Named) -> bool {
        self != other && self.variables.iter().all(|variable| other.variables.contains(variable))
    }
}

/// The terms that can go without leaving an interaction that contains them.
pub fn droppable(present: &[Named], kept: &[Named]) -> Vec<Named> {
    present
        .iter()
        .filter(|term| !kept.contains(term) && !present.iter().any(|other| term.is_within(other)))
        .cloned()
        .collect()
}

/// The terms of `upper` that can come in, because all their margins are there.
pub fn addable(present: &[Named], upper: &[Named]) -> Vec<Named> {
    let absent = || upper.iter().filter(|term| !present.contains(term));
    absent().filter(|term| !absent().any(|other| other.is_within(term))).cloned().collect()
}

/// The terms of a scope, in which `.` stands for the model's own.
pub fn scope_terms(r: &mut Interp, fit: &Fitted, scope: &Value) -> Res<Vec<Named>> {
    let spelled = if scope.is_text() { format!("~{}", scope.text_elements().join("+")).into() } else { scope.clone() };
    let formula = updated_formula(&fit.terms()?.formula, &super::formulas::formula_of(r, &spelled)?)?;
    Ok(Named::all(&Terms::new(&formula, None)?))
}

#[derive(Clone, Copy)]
pub struct Criterion {
    pub scale: f64,
    pub k: f64,
    pub test: Test,
}

/// A model, and what becomes of it when each of some terms is dropped or added.
struct Neighbours {
    labels: Vec<String>,
    base: Submodel,
    others: Vec<Submodel>,
    scores: Vec<f64>,
}

impl Neighbours {
    fn table(&self, fit: &Fitted, Criterion { scale, k, test }: Criterion) -> Table {
        let (base, count) = (&self.base, fit.residuals.len() as f64);
        let dispersion = if scale > 0.0 { scale } else { fit.dispersion() };
        let is_normal = fit.family.is_none_or(|family| family.errors == Errors::Gaussian);
        let misfit = |model: &Submodel| {
            if is_normal && scale <= 0.0 { count * model.deviance.ln() } else { model.deviance / dispersion }
        };
        let all = || [base].into_iter().chain(&self.others);
        let df = |model: &Submodel| (model.rank - base.rank).abs();
        let gain = |model: &Submodel, of: &dyn Fn(&Submodel) -> f64| {
            ((of(model) - of(base)) * (base.rank - model.rank).signum()).max(0.0)
        };
        let beside = |number: &dyn Fn(&Submodel) -> f64| {
            [NA_REAL].into_iter().chain(self.others.iter().map(number)).collect::<Vec<f64>>()
        };
        let tested = |statistics: &[f64], p: &dyn Fn(f64, &Submodel) -> f64| {
            all()
                .zip(statistics)
                .map(|(model, &x)| if df(model) > 0.0 { p(x, model) } else { NA_REAL })
                .collect::<Vec<f64>>()
        };
        let mut table =
            Table::new(["<none>"].into_iter().chain(self.labels.iter().map(String::as_str))).with("Df", beside(&df));
        table = match fit.family {
            Some(_) => table.with("Deviance", all().map(|model| model.deviance)),
            None => table
                .with("Sum of Sq", beside(&|model| gain(model, &|model| model.deviance)))
                .with("RSS", all().map(|model| model.deviance)),
        };
        let own = selection_criterion(fit, scale, k);
        if !own.is_nan() {
            let criteria = all().map(|model| {
                if std::ptr::eq(model, base) {
                    own
                } else {
                    own + misfit(model) - misfit(base) + k * (model.rank - base.rank)
                }
            });
            table = table.with(if scale > 0.0 && fit.family.is_none() { "Cp" } else { "AIC" }, criteria);
        }
        let chi_squared = |x: f64, model: &Submodel| tails::chi_squared(x, df(model));
        match test {
            Test::None | Test::Cp => table,
            Test::F => {
                let larger = |model: &Submodel| {
                    if model.rank > base.rank {
                        (model.deviance, fit.count() - model.rank)
                    } else {
                        (base.deviance, fit.count() - base.rank)
                    }
                };
                let changes = beside(&|model| gain(model, &|model| model.deviance));
                let ratios =
                    tested(&changes, &|change, model| change / df(model) / (larger(model).0 / larger(model).1));
                let p = tested(&ratios, &|ratio, model| tails::f(ratio, df(model), larger(model).1));
                table.with("F value", ratios).with("Pr(>F)", p)
            }
            Test::Rao => {
                let scores: Vec<f64> =
                    [NA_REAL].into_iter().chain(self.scores.iter().map(|score| score / dispersion)).collect();
                table
                    .with(if dispersion == 1.0 { "Rao score" } else { "scaled Rao sc." }, scores.clone())
                    .with("Pr(>Chi)", tested(&scores, &chi_squared))
            }
            Test::Chisq | Test::Lrt => {
                let statistics = beside(&|model| gain(model, &misfit));
                if fit.family.is_some() {
                    table = table.with(if dispersion == 1.0 { "LRT" } else { "scaled dev." }, statistics.clone());
                }
                table.with("Pr(>Chi)", tested(&statistics, &chi_squared))
            }
        }
    }
}

fn position_of(term: &Named, all: &[Named]) -> Res<usize> {
    all.iter()
        .position(|own| own == term)
        .map(|at| at + 1)
        .ok_or_else(|| error!("scope is not a subset of term labels"))
}

pub fn deletions(r: &mut Interp, fit: &Fitted, terms: &[Named], criterion: Criterion) -> Res<Table> {
    let (present, data) = (Named::all(&fit.terms()?), Submodels::of(r, fit)?);
    let mut found = Neighbours { labels: Vec::new(), base: Submodel::of(fit), others: Vec::new(), scores: Vec::new() };
    for term in terms {
        r.check_interrupt()?;
        let dropped = position_of(term, &present)?;
        let model = data.fit(|own| own != dropped)?;
        found.scores.extend((criterion.test == Test::Rao).then(|| model.score(&data.design.slices())));
        found.labels.push(present[dropped - 1].label.clone());
        found.others.push(model);
    }
    Ok(found.table(fit, criterion))
}

/// The model's formula with these terms added, or with "-" taken away.
pub fn changed_formula(fit: &Fitted, operator: &str, terms: &[Named]) -> Res<Formula> {
    let old = fit.terms()?.formula;
    let predictors = terms.iter().fold(Expr::name("."), |sum, term| Expr::call(operator, [sum, term.expr.clone()]));
    updated_formula(&old, &Formula::new(None, predictors, None))
}

pub fn additions(r: &mut Interp, fit: &Fitted, terms: &[Named], criterion: Criterion) -> Res<Table> {
    let formula = changed_formula(fit, "+", terms)?;
    let whole = Fitted::of(r.muffling("warning", |r| refitted(r, &fit.value, &formula))?)?;
    if whole.residuals.len() < fit.residuals.len() {
        warn(format!("using the {}/{} rows from a combined fit", whole.residuals.len(), fit.residuals.len()));
    }
    let (all, data) = (Named::all(&whole.terms()?), Submodels::of(r, &whole)?);
    let present = Named::all(&fit.terms()?).iter().map(|term| position_of(term, &all)).collect::<Res<Vec<_>>>()?;
    let is_present = |term: usize| term == 0 || present.contains(&term);
    let mut found =
        Neighbours { labels: Vec::new(), base: data.fit(is_present)?, others: Vec::new(), scores: Vec::new() };
    for term in terms {
        r.check_interrupt()?;
        let added = position_of(term, &all)?;
        let wanted = |own: usize| own == added || is_present(own);
        found.scores.extend((criterion.test == Test::Rao).then(|| found.base.score(&data.design.slices_of(wanted))));
        found.labels.push(term.label.clone());
        found.others.push(data.fit(wanted)?);
    }
    Ok(found.table(fit, criterion))
}

fn with_heading(table: Table, title: &str, fit: &Fitted, scale: f64) -> Res {
    let mut heading = vec![format!("Single term {title}"), "\nModel:".into()];
    heading.extend(fit.terms()?.formula.expr().lines(60));
    heading.extend((scale > 0.0).then(|| format!("\nscale:  {} \n", crate::print::format_number(scale, 7))));
    table.into_anova(&heading, &[])
}

builtins!(
    /// What happens to a model when each term is dropped in turn. Terms inside an interaction stay.
    ///
    /// Null hypothesis: in each row, the model without that term is enough.
    ///
    /// > drop1(lm(mpg ~ wt + hp, mtcars), test = "F")
    #[r(
        "drop1(object, scope, scale = 0, test = c(\"none\", \"Chisq\", \"LRT\", \"Rao\", \"F\"), k = 2, trace = FALSE, ...)",
        generic,
        ignores = "trace"
    )]
    fn drop1(r: &mut Interp, object: Fitted, scope: Option<Value>, scale: f64, test: Option<Test>, k: f64) -> Res {
        let terms = match scope {
            Some(scope) => scope_terms(r, &object, &scope)?,
            None => droppable(&Named::all(&object.terms()?), &[]),
        };
        with_heading(
            deletions(r, &object, &terms, Criterion { scale, k, test: test.unwrap_or(Test::None) })?,
            "deletions",
            &object,
            scale,
        )
    }

    /// What happens to a model when each further term of `scope` is added in turn.
    ///
    /// Null hypothesis: in each row, the model without that term is enough.
    ///
    /// > add1(lm(mpg ~ wt, mtcars), ~ . + hp + qsec, test = "F")
    #[r(
        "add1(object, scope, scale = 0, test = c(\"none\", \"Chisq\", \"LRT\", \"Rao\", \"F\"), k = 2, trace = FALSE, ...)",
        generic,
        ignores = "trace"
    )]
    fn add1(r: &mut Interp, object: Fitted, scope: Value, scale: f64, test: Option<Test>, k: f64) -> Res {
        let terms = addable(&Named::all(&object.terms()?), &scope_terms(r, &object, &scope)?);
        if terms.is_empty() {
            bail!("no terms in scope for adding to object");
        }
        with_heading(
            additions(r, &object, &terms, Criterion { scale, k, test: test.unwrap_or(Test::None) })?,
            "additions",
            &object,
            scale,
        )
    }
);
