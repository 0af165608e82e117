//! Tests of each term given the others: sums of squares of types II and III.

use super::comparison::{Source, response_label, term_label, variance_table};
use super::fitted::Fitted;
use super::layout::Table;
use super::submodels::Submodels;
use crate::formula::terms::Terms;
use crate::library::prelude::*;
use crate::stats::regression::tails;

builtins!(
    /// Tests each term of a model given the others, so that their order does not matter.
    ///
    /// Null hypothesis: in each row, the term adds nothing: under type II, to the terms that do not contain it; under
    /// type III, to all the others.
    ///
    /// Assumes: what the model does. Type III needs factors coded by `contr.sum` or another orthogonal contrast.
    ///
    /// > library(car); Anova(lm(mpg ~ factor(cyl) * factor(am), mtcars))
    #[r("Anova(mod, type = \"II\", singular.ok, test.statistic = \"LR\", ...)")]
    fn partial_tests(
        r: &mut Interp,
        mod_: Fitted,
        type_: Text,
        singular_ok: Option<bool>,
        test_statistic: Text,
    ) -> Res {
        let given_all = match &*type_ {
            "II" | "2" => false,
            "III" | "3" => true,
            _ => bail!("'type' must be \"II\" or \"III\""),
        };
        let (fit, is_linear) = (mod_, |fit: &Fitted| fit.family.is_none());
        if !is_linear(&fit) && !matches!(&*test_statistic, "LR" | "F") {
            bail!("the argument 'test.statistic' of Anova() must be \"LR\" or \"F\"");
        }
        if fit.qr.rank < fit.coefficients.len() && !singular_ok.unwrap_or(!given_all) {
            return Err(error!("there are aliased coefficients in the model")
                .hint("an empty cell or a redundant term causes this; use type II"));
        }
        let (terms, data) = (fit.terms()?, Submodels::of(r, &fit)?);
        let by_treatment =
            data.design.contrasts.elements().iter().any(|coding| coding.text() == Some("contr.treatment"));
        if given_all && by_treatment && terms.terms.iter().any(|term| term.len() > 1) {
            note(
                "with treatment contrasts, type III tests each main effect at the baseline of the other factors; use contr.sum",
            );
        }
        let mut sources = Vec::new();
        for tested in usize::from(!(given_all && terms.intercept && is_linear(&fit)))..=terms.terms.len() {
            r.check_interrupt()?;
            let contains = |other: usize| {
                !given_all && other > 0 && Terms::is_marginal(&terms.terms[tested - 1], &terms.terms[other - 1])
            };
            let (with, without) =
                (data.fit(|term| !contains(term))?, data.fit(|term| !contains(term) && term != tested)?);
            let df = with.rank - without.rank;
            let squares = if df > 0.0 { (without.deviance - with.deviance).max(0.0) } else { NA_REAL };
            sources.push(Source { label: term_label(&terms.labels(), tested), df, squares });
        }
        let title = format!(
            "{} Table (Type {} tests)\n",
            if is_linear(&fit) { "Anova" } else { "Analysis of Deviance" },
            if given_all { "III" } else { "II" }
        );
        let mut heading = vec![title, format!("Response: {}", response_label(&fit)?)];
        let table = if is_linear(&fit) || test_statistic == "F" {
            heading.extend((!is_linear(&fit)).then(|| "Error estimate based on Pearson residuals \n".into()));
            let full = variance_table(&sources, Some(&Source::residual(&fit)));
            let known = |name: &str| {
                full.column(name).iter().map(|&x| if x.is_nan() { NA_REAL } else { x }).collect::<Vec<_>>()
            };
            ["Sum Sq", "Df", "F value", "Pr(>F)"]
                .iter()
                .fold(Table::new(&full.rows), |table, name| table.with(name, known(name)))
        } else {
            let statistic = |source: &Source| source.squares / fit.dispersion();
            Table::new(sources.iter().map(|source| &source.label))
                .with("LR Chisq", sources.iter().map(statistic))
                .with("Df", sources.iter().map(|source| source.df))
                .with(
                    "Pr(>Chisq)",
                    sources.iter().map(|source| {
                        if source.df > 0.0 { tails::chi_squared(statistic(source), source.df) } else { NA_REAL }
                    }),
                )
        };
        table.into_anova(&heading, &[])
    }
);
