//! Sphericity in a repeated-measures analysis of variance, and the tests corrected for its failure.

use crate::formula::design::{Design, as_categories};
use crate::formula::frame::ModelFrame;
use crate::formula::terms::Terms;
use crate::library::models::comparison::{Source, effects_by_term, term_label};
use crate::library::models::fitted::Fitted;
use crate::library::models::layout::Table;
use crate::library::models::multivariate::products;
use crate::library::models::strata::{each_stratum, part_of, stratified_parts};
use crate::library::prelude::*;
use crate::stats::linear_algebra::qr::{Aliasing, Qr};
use crate::stats::linear_algebra::{Matrix, columns_of};
use crate::stats::regression::multivariate::Sphericity;
use crate::stats::regression::tails;
use crate::value::group::Groups;

/// The data with a row for each subject and a column for each combination of the factors that vary within subjects.
struct Wide {
    within: Vec<(String, Factor)>,
    measures: Matrix,
    /// The design between subjects.
    between: Qr,
}

impl Wide {
    fn new(r: &mut Interp, treatments: &ModelFrame, errors: &ModelFrame) -> Res<Wide> {
        let (frame, rows) = (&treatments.frame, treatments.frame.nrow());
        let unit = errors.terms.terms.first().ok_or_else(|| error!("the Error() term is empty"))?;
        let subjects = Groups::of_rows(unit.iter().map(|&at| &errors.frame.columns[at]), rows);
        let varies =
            |at: &usize| subjects.crossed(&Groups::of_rows([&frame.columns[*at]], rows)).count() > subjects.count();
        let varying: Vec<usize> = (1..treatments.terms.variables.len()).filter(varies).collect();
        let factor = |&at: &usize| match as_categories(&frame.columns[at])? {
            Some(factor) => Ok((treatments.terms.variables[at].to_string(), factor)),
            None => Err(error!("`{}` varies within subjects but is not a factor", frame.names[at])
                .hint("make it one with factor()")),
        };
        let within = varying.iter().map(factor).collect::<Res<Vec<_>>>()?;
        if within.is_empty() {
            bail!("no factor varies within subjects, so sphericity does not arise");
        }
        let cells = Factor::interaction(&within.iter().map(|entry| entry.1.clone()).collect::<Vec<_>>(), ":")?;
        check_length(subjects.count() as f64 * cells.levels.len() as f64)?;
        let mut totals = Matrix::zeros(subjects.count(), cells.levels.len());
        let mut counts = totals.clone();
        for ((&subject, cell), y) in
            subjects.codes.iter().zip(cells.indices().flatten()).zip(frame.columns[0].doubles()?.iter())
        {
            totals[(subject as usize, cell)] += y;
            counts[(subject as usize, cell)] += 1.0;
        }
        if let Some(at) = counts.iter().position(|&count| count == 0.0) {
            let subject = errors.frame.columns[unit[0]].labels()?[subjects.first[at % subjects.count()]].clone();
            return Err(error!("sphericity needs every subject at every level").hint(format!(
                "subject {subject} has no value at {}; leave that subject out",
                cells.levels[at / subjects.count()]
            )));
        }
        let design = Design::new(r, treatments, &Value::Null)?;
        let constant = design
            .slices_of(|term| term == 0 || treatments.terms.terms[term - 1].iter().all(|at| !varying.contains(at)));
        let between =
            Matrix::from_fn(subjects.count(), constant.len(), |subject, at| constant[at][subjects.first[subject]]);
        Ok(Wide { within, measures: totals.component_div(&counts), between: Qr::new(between, Aliasing::Rounding) })
    }

    /// For the contrasts among the within factors of a term; `None` if it has none.
    fn sphericity(&self, terms: &Terms, term: usize) -> Option<Sphericity> {
        let is_in_term =
            |name: &String| terms.terms[term - 1].iter().any(|&at| terms.variables[at].to_string() == *name);
        let basis = |(name, factor): &(String, Factor)| {
            let count = factor.levels.len();
            let whole = Qr::new(Matrix::repeat(count, 1, 1.0), Aliasing::Rounding).basis(count);
            if is_in_term(name) { whole.remove_column(0) } else { whole.columns(0, 1).into_owned() }
        };
        let contrasts = self
            .within
            .iter()
            .map(basis)
            .reduce(|inner, outer| outer.kronecker(&inner))
            .filter(|_| self.within.iter().any(|entry| is_in_term(&entry.0)))?;
        let residuals: Vec<Vec<f64>> = columns_of(&(&self.measures * contrasts))
            .into_iter()
            .map(|scores| self.between.residuals(scores))
            .collect();
        Some(Sphericity::of(
            &products(&residuals),
            (self.measures.nrows() - self.between.rank) as f64,
            self.measures.ncols() as f64,
        ))
    }
}

/// A row for each term with a factor that varies within subjects.
pub fn corrected_tests(r: &mut Interp, fit: &Value) -> Res<Table> {
    let (all, split) = stratified_parts(fit)?;
    let wide = Wide::new(r, &part_of(&all, &split.treatments)?, &part_of(&all, &split.errors)?)?;
    let (labels, mut names, mut rows) = (split.treatments.labels(), Vec::new(), Vec::new());
    for (_, stratum) in each_stratum(fit) {
        let stratum = Fitted::of(stratum.clone())?;
        for (term, effects) in
            effects_by_term(r, &stratum)?.into_iter().filter(|entry| (1..=labels.len()).contains(&entry.0))
        {
            let Some(found) = wide.sphericity(&split.treatments, term) else { continue };
            let source = Source::of(term_label(&labels, term), &effects);
            let ratio = source.mean_square() / stratum.dispersion();
            let p =
                |epsilon: f64| tails::f(ratio, source.df * epsilon.min(1.0), stratum.residual_df * epsilon.min(1.0));
            rows.push([
                found.w,
                found.p_value,
                found.greenhouse_geisser,
                p(found.greenhouse_geisser),
                found.huynh_feldt,
                p(found.huynh_feldt),
            ]);
            names.push(source.label);
        }
    }
    let columns = ["W", "p.Mauchly", "GG.eps", "p.GG", "HF.eps", "p.HF"];
    Ok(columns
        .iter()
        .enumerate()
        .fold(Table::new(names), |table, (at, name)| table.with(name, rows.iter().map(|row| row[at]))))
}

builtins!(
    /// Mauchly's test, and the F tests corrected by Greenhouse-Geisser and by Huynh-Feldt, for an `aov` with `Error()`.
    ///
    /// The first term of `Error()` names the subjects, and each needs a value at every level. A Huynh-Feldt epsilon
    /// above one is shown, and taken as one.
    ///
    /// Null hypothesis: for Mauchly's test, the differences between the repeated measures all have the same variance.
    ///
    /// Assumes: independent subjects; multivariate normal errors.
    ///
    /// > d <- transform(sonno, giorno = factor(giorno), soggetto = factor(soggetto))
    /// > signif(sphericity(aov(ore ~ giorno + Error(soggetto / giorno), d)), 4)
    ///             W p.Mauchly GG.eps     p.GG HF.eps     p.HF
    /// giorno 0.8875    0.6205 0.8989 2.04e-05  1.109 8.05e-06
    #[r("sphericity(fit)")]
    fn sphericity(r: &mut Interp, fit: Value) -> Res<Frame> {
        if !fit.inherits("aovlist") {
            return Err(error!("'fit' must be an aov with an Error() term")
                .hint("for example aov(y ~ day + Error(subject / day), d)"));
        }
        Ok(corrected_tests(r, &fit)?.into_frame())
    }
);
