//! `aov`: the analysis of variance of a designed experiment, and its printing.

use super::comparison::{Source, term_sources};
use super::fitted::{Fitted, by_response, deletion_notice};
use super::formulas::{extras, request};
use super::layout::{Table, result_digits};
use super::linear::{formula_and_data, linear_model};
use super::strata::{error_term, stratified_model};
use crate::formula::NaAction;
use crate::formula::frame::{FrameRequest, ModelFrame};
use crate::library::prelude::*;
use crate::print::matrix::Grid;
use crate::print::{Options, format_numbers};
use crate::stats::linear_algebra::qr::Aliasing;
use crate::stats::rounding::zap_small;
use crate::value::group::Groups;

/// Warns of the classic trap: codes for groups that are fitted as a straight line.
pub fn note_numeric_groups(model: &ModelFrame) {
    for (variable, column) in model.terms.variables.iter().zip(&model.frame.columns).skip(1) {
        if variable.symbol().is_some() && column.is_numeric() && !column.is_matrix() {
            let distinct = Groups::of(column).count();
            let is_whole = || column.doubles().is_ok_and(|all| all.iter().all(|x| x.fract() == 0.0));
            if distinct > 2
                && 2 * distinct <= column.len()
                && (distinct <= 6 || distinct <= 30 && is_whole() && 3 * distinct <= column.len())
            {
                note(format!(
                    "`{variable}` is numeric with {distinct} distinct values, so it is fitted as a line with 1 Df; if they are groups, write factor({variable})"
                ));
            }
        }
    }
}

fn has_orthogonal_columns(fit: &Fitted) -> bool {
    let triangle = fit.qr.triangle(fit.qr.rank).columns(0, fit.qr.rank).abs();
    triangle.sum() - triangle.trace() <= f64::EPSILON.sqrt() * triangle.trace()
}

pub fn print_variance_model(r: &mut Interp, x: &Value, digits: usize) -> Res<()> {
    if let Some(call) = x.find_field("call") {
        say!(r, "Call:\n   {}\n", super::layout::call_text(call));
    }
    let fits = by_response(x)?;
    let Some((_, first)) = fits.first() else { return Ok(()) };
    let mut columns = Vec::new();
    for (_, fit) in &fits {
        let own = term_sources(r, fit)?.into_iter();
        columns.push(own.chain((fit.residual_df > 0.0).then(|| Source::residual(fit))).collect::<Vec<_>>());
    }
    let (sources, count) = (&columns[0], fits.len());
    let squares: Vec<f64> = (0..sources.len()).flat_map(|at| columns.iter().map(move |own| own[at].squares)).collect();
    let squares = format_numbers(&zap_small(&squares, style().digits), digits);
    let name = |(at, entry): (usize, &(Text, Fitted))| match &entry.0 {
        _ if count == 1 => "Sum of Squares".to_owned(),
        own => {
            if own.is_empty() {
                format!("resp {}", at + 1)
            } else {
                own.to_string()
            }
        }
    };
    let rows = Table::new(fits.iter().enumerate().map(name).chain(["Deg. of Freedom".into()])).rows;
    let names = texts(sources.iter().map(|source| &source.label));
    let cells =
        squares.chunks(count).zip(sources).map(|(own, source)| [own, &[source.df.to_string()]].concat()).collect();
    let grid =
        Grid { rows: count + 1, columns: cells, row_names: Some(&rows), column_names: Some(&names), ..Grid::default() };
    say!(r, "\nTerms:\n{}\n", if sources.is_empty() { "<empty>\n".into() } else { grid.text(&Options::plain()) });
    if first.residual_df > 0.0 {
        let deviations: Vec<String> =
            fits.iter().map(|entry| crate::print::format_number(entry.1.dispersion().sqrt(), digits)).collect();
        say!(r, "Residual standard error{}: {}\n", if count > 1 { "s" } else { "" }, deviations.join(" "));
    }
    if sources.len() > usize::from(first.residual_df > 0.0) {
        if first.qr.rank < first.coefficients.len() {
            say!(
                r,
                "{} out of {} effects not estimable\n",
                first.coefficients.len() - first.qr.rank,
                first.coefficients.len()
            );
        }
        say!(
            r,
            "Estimated effects {}\n",
            if has_orthogonal_columns(first) { "are balanced" } else { "may be unbalanced" }
        );
    }
    deletion_notice(&x.field("na.action")).map_or(Ok(()), |notice| r.write(&format!("{notice}\n")))
}

builtins!(
    /// Fits an analysis of variance; `summary` gives its table. `manova` is for several responses at once.
    ///
    /// Null hypothesis: for each term, the means do not differ by it, given the terms before it.
    ///
    /// Assumes: independent observations; equal variances; roughly normal errors. With repeated measures, name the
    /// subjects in `Error()`, and sphericity takes the place of independence. `assumptions(fit)` checks them.
    ///
    /// - `formula`: such as `y ~ a * b`, or `y ~ day + Error(subject / day)`. Groups must be factors or text.
    ///
    /// > summary(aov(weight ~ group, PlantGrowth)); summary(aov(yield ~ N + Error(block), npk))
    #[r(
        "aov(formula, data = NULL, projections = FALSE, qr = TRUE, contrasts = NULL, subset, weights, na.action, offset, ...)",
        with = false,
        ignores = "qr projections"
    )]
    #[r("manova(formula, data = NULL, contrasts = NULL, subset, weights, na.action, offset, ...)", with = true)]
    fn aov(
        r: &mut Interp,
        multivariate: bool,
        formula: Value,
        data: Option<Value>,
        contrasts: Value,
        subset: Option<Lazy>,
        weights: Option<Lazy>,
        na_action: Option<NaAction>,
        offset: Option<Lazy>,
    ) -> Res {
        let (formula, data) = formula_and_data(r, formula, data)?;
        let request = FrameRequest { extras: extras(weights, offset), ..request(r, data, subset, na_action)? };
        let call = r.current_call().filter(|_| multivariate).map_or_else(|| r.matched_call(), Ok)?;
        if let Some(split) = error_term(&formula, request.data.names())? {
            return stratified_model(r, &split, &request, &contrasts, call, multivariate);
        }
        let model = ModelFrame::build(r, &formula, &request)?;
        note_numeric_groups(&model);
        with_variance_class(linear_model(r, &model, &contrasts, Aliasing::Rounding, call)?, multivariate)
    }

    /// Prints the sums of squares of an analysis of variance.
    ///
    /// > print(aov(weight ~ group, PlantGrowth))
    #[r("print.aov(x, digits = getOption(\"digits\"), ...)")]
    fn print_aov(r: &mut Interp, x: Value, digits: Option<f64>) -> Res<Invisible> {
        print_variance_model(r, &x, result_digits(digits, 0)?).map(|()| Invisible(x))
    }
);

pub fn with_variance_class(fit: Value, multivariate: bool) -> Res {
    let classes = ["manova", "maov", "aov", "mlm", "lm"];
    Ok(match (fit.field("coefficients").is_matrix(), multivariate) {
        (true, _) => fit.with_class(&classes[usize::from(!multivariate)..]),
        (false, false) => fit.with_class(&["aov", "lm"]),
        (false, true) => return Err(error!("need multiple responses").hint("write them as cbind(y1, y2) ~ ...")),
    })
}
