//! `anova`: terms added in sequence, and nested models side by side.

use super::family::family_name;
use super::fitted::{Fitted, number_in, numbers_in};
use super::layout::{Table, formula_text};
use super::submodels::{Submodel, Submodels};
use crate::library::prelude::*;
use crate::stats::regression::least_squares::weighted_squares;
use crate::stats::regression::tails;

choices!(
    pub enum Test {
        None = "none",
        F = "F",
        Chisq = "Chisq",
        Lrt = "LRT",
        Rao = "Rao",
        Cp = "Cp",
    }
);

/// A row of an analysis of variance.
pub struct Source {
    pub label: String,
    pub df: f64,
    pub squares: f64,
}

/// The terms of a linear model that have degrees of freedom, each with its effects. Term 0 is the intercept.
pub fn effects_by_term(r: &mut Interp, fit: &Fitted) -> Res<Vec<(usize, Vec<f64>)>> {
    let mut terms: Vec<(usize, Vec<f64>)> = Vec::new();
    for (term, &effect) in fit.kept_terms(r)?.into_iter().zip(numbers_in(&fit.value, "effects")?.iter()) {
        match terms.last_mut().filter(|last| last.0 == term) {
            Some(last) => last.1.push(effect),
            None => terms.push((term, vec![effect])),
        }
    }
    Ok(terms)
}

pub fn term_label(labels: &[Text], term: usize) -> String {
    term.checked_sub(1).and_then(|at| labels.get(at)).map_or_else(|| "(Intercept)".into(), Text::to_string)
}

impl Source {
    pub fn of(label: String, effects: &[f64]) -> Source {
        Source { label, df: effects.len() as f64, squares: weighted_squares(effects, None) }
    }

    pub fn residual(fit: &Fitted) -> Source {
        Source { label: "Residuals".into(), df: fit.residual_df, squares: fit.squares() }
    }

    pub fn mean_square(&self) -> f64 {
        self.squares / self.df
    }
}

/// The usual table. Without a residual there are no tests.
pub fn variance_table(sources: &[Source], residual: Option<&Source>) -> Table {
    let all = || sources.iter().chain(residual);
    let table = Table::new(all().map(|source| &source.label))
        .with("Df", all().map(|source| source.df))
        .with("Sum Sq", all().map(|source| source.squares))
        .with("Mean Sq", all().map(Source::mean_square));
    let Some(residual) = residual else { return table };
    let ratio = |source: &Source| source.mean_square() / residual.mean_square();
    table
        .with("F value", sources.iter().map(ratio))
        .with("Pr(>F)", sources.iter().map(|source| tails::f(ratio(source), source.df, residual.df)))
}

pub fn response_label(fit: &Fitted) -> Res<String> {
    Ok(fit.terms()?.formula.response.map(|response| response.label()).unwrap_or_default())
}

/// `NA`, and then how much each number falls short of the one before.
pub fn drops(numbers: &[f64]) -> Vec<f64> {
    [NA_REAL].into_iter().chain(numbers.windows(2).map(|pair| pair[0] - pair[1])).collect()
}

pub fn model_list(formulas: impl ExactSizeIterator<Item = String>) -> String {
    let width = formulas.len().to_string().len();
    formulas
        .enumerate()
        .map(|(at, formula)| format!("Model {:width$}: {formula}", at + 1))
        .collect::<Vec<_>>()
        .join("\n")
}

/// A sequence of models, each tested against the one before.
struct Steps {
    residual_dfs: Vec<f64>,
    deviances: Vec<f64>,
    scores: Vec<f64>,
    scale: f64,
    scale_df: f64,
    count: f64,
}

impl Steps {
    fn add_test(&self, table: Table, test: Test, changes: &[f64]) -> Table {
        let dfs = drops(&self.residual_dfs);
        let each = |changes: &[f64], outcome: &dyn Fn(f64, f64) -> f64| -> Vec<f64> {
            let tested = |(change, df): (&f64, &f64)| {
                if *df == 0.0 || df.is_nan() || change * df < 0.0 {
                    NA_REAL
                } else {
                    outcome(change.abs() / self.scale, df.abs())
                }
            };
            changes.iter().zip(&dfs).map(tested).collect()
        };
        match test {
            Test::None => table,
            Test::Chisq | Test::Lrt => table.with("Pr(>Chi)", each(changes, &tails::chi_squared)),
            Test::Rao => {
                table.with("Rao", self.scores.clone()).with("Pr(>Chi)", each(&self.scores, &tails::chi_squared))
            }
            Test::F => table
                .with("F", each(changes, &|x, df| x / df))
                .with("Pr(>F)", each(changes, &|x, df| tails::f(x / df, df, self.scale_df))),
            Test::Cp => table.with(
                "Cp",
                self.deviances
                    .iter()
                    .zip(&self.residual_dfs)
                    .map(|(deviance, df)| deviance + 2.0 * self.scale * (self.count - df)),
            ),
        }
    }

    /// The dispersion comes from `largest` unless it is given.
    fn new(largest: &Fitted, dispersion: Option<f64>) -> Steps {
        let scale_df = if dispersion.is_some() && largest.family.is_some() || largest.has_fixed_dispersion() {
            f64::INFINITY
        } else {
            largest.residual_df
        };
        let scale = dispersion.unwrap_or_else(|| largest.dispersion());
        Steps {
            residual_dfs: Vec::new(),
            deviances: Vec::new(),
            scores: vec![NA_REAL],
            scale,
            scale_df,
            count: largest.residuals.len() as f64,
        }
    }

    fn usual_test(&self, given: Option<Test>) -> Test {
        if given == Some(Test::F) && self.scale_df.is_infinite() {
            warn("using F test with a fixed dispersion is inappropriate");
        }
        given.unwrap_or(if self.scale_df.is_infinite() { Test::Chisq } else { Test::F })
    }
}

/// The sequential sum of squares of each term but the intercept.
pub fn term_sources(r: &mut Interp, fit: &Fitted) -> Res<Vec<Source>> {
    let labels = fit.terms()?.labels();
    let terms = effects_by_term(r, fit)?.into_iter().filter(|entry| entry.0 > 0);
    Ok(terms.map(|(term, effects)| Source::of(term_label(&labels, term), &effects)).collect())
}

fn sequential_variance(r: &mut Interp, fit: &Fitted) -> Res {
    let sources = term_sources(r, fit)?;
    let residual = Source::residual(fit);
    if residual.squares < 1e-10 * sources.iter().map(|source| source.squares).sum::<f64>() {
        warn("ANOVA F-tests on an essentially perfect fit are unreliable");
    }
    let heading = ["Analysis of Variance Table\n".into(), format!("Response: {}", response_label(fit)?)];
    variance_table(&sources, Some(&residual)).into_anova(&heading, &["Df"])
}

fn sequential_deviance(r: &mut Interp, fit: &Fitted, dispersion: Option<f64>, test: Option<Test>) -> Res {
    let Some(family) = fit.family else { return sequential_variance(r, fit) };
    let (labels, data, mut steps) = (fit.terms()?.labels(), Submodels::of(r, fit)?, Steps::new(fit, dispersion));
    let test = steps.usual_test(test);
    for last in 0..=labels.len() {
        r.check_interrupt()?;
        let model = if last == labels.len() { Submodel::of(fit) } else { data.fit(|term| term <= last)? };
        steps.residual_dfs.push(fit.count() - model.rank);
        steps.deviances.push(if last == 0 { number_in(&fit.value, "null.deviance") } else { model.deviance });
        steps.scores.extend((test == Test::Rao).then(|| model.score(&data.design.slices_of(|term| term <= last + 1))));
    }
    let changes: Vec<f64> =
        drops(&steps.deviances).into_iter().map(|change| if change < 0.0 { 0.0 } else { change }).collect();
    let table = Table::new([Text::from("NULL")].into_iter().chain(labels))
        .with("Df", drops(&steps.residual_dfs))
        .with("Deviance", changes.clone())
        .with("Resid. Df", steps.residual_dfs.clone())
        .with("Resid. Dev", steps.deviances.clone());
    let heading = format!(
        "Analysis of Deviance Table\n\nModel: {}, link: {}\n\nResponse: {}\n\nTerms added sequentially (first to last)\n\n",
        family_name(family),
        family.link.word(),
        response_label(fit)?
    );
    steps.add_test(table, test, &changes).into_anova(&[heading], &["Df", "Resid. Df"])
}

fn nested(r: &mut Interp, mut fits: Vec<Fitted>, dispersion: Option<f64>, test: Option<Test>) -> Res {
    let response = response_label(&fits[0])?;
    fits.retain(|fit| match response_label(fit).unwrap_or_default() {
        own if own == response => true,
        own => {
            warn(format!("models with response ‘\"{own}\"’ removed because response differs from model 1"));
            false
        }
    });
    let [first, _, ..] = &fits[..] else { return sequential_deviance(r, &fits[0], dispersion, test) };
    if let Some(other) = fits.iter().find(|fit| fit.residuals.len() != first.residuals.len()) {
        return Err(error!("models were not all fitted to the same size of dataset").hint(format!(
            "one used {} rows and another {}; drop the rows with missing values before fitting",
            first.residuals.len(),
            other.residuals.len()
        )));
    }
    let largest = fits.iter().min_by(|a, b| a.residual_df.total_cmp(&b.residual_df)).unwrap_or(first);
    let mut steps = Steps::new(largest, dispersion);
    (steps.residual_dfs, steps.deviances) = fits.iter().map(|fit| (fit.residual_df, fit.deviance())).unzip();
    for pair in fits.windows(2).filter(|_| test == Some(Test::Rao)) {
        let (small, large, sign) = if pair[0].residual_df >= pair[1].residual_df {
            (&pair[0], &pair[1], 1.0)
        } else {
            (&pair[1], &pair[0], -1.0)
        };
        steps.scores.push(sign * Submodel::of(small).score(&large.design(r)?.slices()));
    }
    let (title, names) = match first.family {
        Some(_) => ("Deviance", ["Resid. Df", "Resid. Dev", "Deviance"]),
        None => ("Variance", ["Res.Df", "RSS", "Sum of Sq"]),
    };
    let changes = drops(&steps.deviances);
    let table = Table::new(RowNames::Automatic(fits.len()).labels())
        .with(names[0], steps.residual_dfs.clone())
        .with(names[1], steps.deviances.clone())
        .with("Df", drops(&steps.residual_dfs))
        .with(names[2], changes.clone());
    let formulas = fits.iter().map(|fit| Ok(formula_text(&fit.terms()?.formula))).collect::<Res<Vec<_>>>()?;
    steps
        .add_test(table, steps.usual_test(test), &changes)
        .into_anova(&[format!("Analysis of {title} Table\n"), model_list(formulas.into_iter())], &[])
}

builtins!(
    /// The analysis of variance or deviance of a model's terms, added in order; or a test of nested models.
    ///
    /// Null hypothesis: in each row, the term or the larger model adds nothing to what comes before it.
    ///
    /// Assumes: what the model does. With unbalanced data the order of the terms matters; see `Anova`.
    ///
    /// - `test`: "F", "Chisq" (or "LRT"), "Rao" or "Cp".
    ///
    /// > anova(lm(mpg ~ wt + hp, mtcars)); anova(glm(am ~ 1, binomial, mtcars), glm(am ~ wt, binomial, mtcars))
    #[r("anova(object, ..., test, scale = 0, dispersion = NULL)", generic)]
    fn anova(
        r: &mut Interp,
        object: Value,
        dots: Dots,
        test: Option<Value>,
        scale: f64,
        dispersion: Option<f64>,
    ) -> Res {
        if !object.inherits("lm") {
            let error = crate::eval::dispatch::no_method("anova", &crate::eval::dispatch::dispatch_classes(&object));
            return Err(error.hint(if object.inherits("aovlist") {
                "use summary()"
            } else {
                "fit the model first, with lm(), aov() or glm()"
            }));
        }
        let test = test
            .map(|test| if test.is_logical() { Ok(Test::None) } else { Test::from_value(r, test, sym!("test")) })
            .transpose()?;
        let others = dots.values.iter().enumerate().filter(|entry| dots.name(entry.0).is_none() || entry.1.is_list());
        let fits =
            [object].into_iter().chain(others.map(|entry| entry.1.clone())).map(Fitted::of).collect::<Res<Vec<_>>>()?;
        nested(r, fits, dispersion.or((scale > 0.0).then_some(scale)), test)
    }
);
