//! The table of an analysis of variance, with terms split into contrasts on request.

use super::comparison::{Source, effects_by_term, term_label, variance_table};
use super::fitted::{Fitted, by_response, deletion_notice};
use super::layout::result_digits;
use crate::formula::terms::Terms;
use crate::library::prelude::*;
use crate::print::cells::{pad_right, widest};

/// A named group of a term's contrasts, by position from one.
struct Part {
    name: String,
    positions: Vec<usize>,
}

fn listed_parts(list: &Value) -> Res<Vec<Part>> {
    let part = |(at, (name, positions)): (usize, (Text, &Value))| {
        let name = if name.is_empty() { format!("C{}", at + 1) } else { name.to_string() };
        Ok(Part { name, positions: positions.integers()?.iter().map(|&at| at as usize).collect() })
    };
    list.names_or_blank().into_iter().zip(list.items().iter()).enumerate().map(part).collect()
}

/// How a term is split: as listed or, with `expand`, as its factors are.
fn parts_of(terms: &Terms, term: usize, split: &Value, df_of: &dyn Fn(usize) -> usize, expand: bool) -> Res<Vec<Part>> {
    let Some(variables) = term.checked_sub(1).and_then(|at| terms.terms.get(at)) else { return Ok(Vec::new()) };
    if let Some(listed) = split.find_field(&terms.label(variables)) {
        return listed_parts(listed);
    }
    let listed = |&at: &usize| split.find_field(&terms.variables[at].to_string());
    if !expand || variables.iter().all(|at| listed(at).is_none()) {
        return Ok(Vec::new());
    }
    let whole = |df: usize| vec![Part { name: String::new(), positions: (1..=df).collect() }];
    let (mut parts, mut stride) = (whole(1), 1);
    for at in variables {
        let df = df_of(*at);
        let own = listed(at).map_or(Ok(whole(df)), listed_parts)?;
        let crossed = |(outer, inner): (&Part, &Part)| {
            let name = [inner.name.as_str(), &outer.name]
                .into_iter()
                .filter(|name| !name.is_empty())
                .collect::<Vec<_>>()
                .join(".");
            let shifted = |b: &usize| {
                inner
                    .positions
                    .iter()
                    .map(|a| b.saturating_sub(1).saturating_mul(stride).saturating_add(*a))
                    .collect::<Vec<_>>()
            };
            Part { name, positions: outer.positions.iter().flat_map(shifted).collect() }
        };
        parts = own.iter().flat_map(|outer| parts.iter().map(move |inner| (outer, inner))).map(crossed).collect();
        stride *= df;
    }
    Ok(parts)
}

fn table(r: &mut Interp, fit: &Fitted, intercept: bool, split: &Value, expand: bool) -> Res {
    let (terms, effects) = (fit.terms()?, effects_by_term(r, fit)?);
    let labels = terms.labels();
    if let Some(name) = split.names().unwrap_or_default().iter().find(|name| !labels.contains(name)) {
        return Err(error!("unknown name(s) in the 'split' list")
            .hint(format!("`{name}` is not a term; they are {}", labels.join(", "))));
    }
    let df_of = |variable: usize| {
        let own = effects
            .iter()
            .find(|entry| entry.0 > 0 && terms.terms.get(entry.0 - 1).is_some_and(|term| term[..] == [variable]));
        own.map_or(1, |entry| entry.1.len())
    };
    let mut sources = Vec::new();
    for (term, own) in &effects {
        let label = term_label(&labels, *term);
        sources.push(Source::of(label.clone(), own));
        for Part { name, positions } in parts_of(&terms, *term, split, &df_of, expand)? {
            let picked: Vec<f64> = positions.iter().filter_map(|at| own.get(at.checked_sub(1)?)).copied().collect();
            sources.push(Source::of(format!("  {label}: {name}"), &picked));
        }
    }
    let mut residual = (fit.residual_df > 0.0).then(|| Source::residual(fit));
    let width = widest(sources.iter().chain(&residual).map(|source| &source.label));
    sources.retain(|source| intercept || source.label != "(Intercept)");
    sources.iter_mut().chain(&mut residual).for_each(|source| source.label = pad_right(&source.label, width));
    variance_table(&sources, residual.as_ref()).into_anova(&[], &[])
}

builtins!(
    /// The table of an analysis of variance.
    ///
    /// - `split`: a list, by term, of lists that name the contrasts to test apart.
    ///
    /// > summary(aov(breaks ~ tension, warpbreaks), split = list(tension = list(first = 1, second = 2)))
    #[r("summary.aov(object, intercept = FALSE, split, expand.split = TRUE, keep.zero.df = TRUE, ...)")]
    fn summary_aov(r: &mut Interp, object: Value, intercept: bool, split: Option<Value>, expand_split: bool) -> Res {
        let (fits, split) = (by_response(&object)?, split.unwrap_or_default());
        let tables =
            fits.iter().map(|entry| table(r, &entry.1, intercept, &split, expand_split)).collect::<Res<Value>>()?;
        let name = |(at, entry): (usize, &(Text, Fitted))| {
            if entry.0.is_empty() { format!(" Response {}", at + 1) } else { format!(" Response {}", entry.0) }
        };
        Ok(tables
            .with_attr("names", (fits.len() > 1).then(|| fits.iter().enumerate().map(name).collect::<Value>()))
            .with_class(&["summary.aov", "listof"])
            .with_attr("na.action", object.field("na.action")))
    }

    /// Prints the table of an analysis of variance.
    ///
    /// > print(summary(aov(weight ~ group, PlantGrowth)), digits = 6)
    #[r(
        "print.summary.aov(x, digits = max(3, getOption(\"digits\") - 3), symbolic.cor = FALSE, signif.stars = getOption(\"show.signif.stars\"), ...)"
    )]
    fn print_summary(r: &mut Interp, x: Value, digits: Option<f64>, signif_stars: Option<bool>) -> Res<Invisible> {
        match x.elements() {
            [table] => {
                r.call("print", args![table, "digits" => result_digits(digits, 3)?, "signif.stars" => signif_stars])?
            }
            _ => r.call("print.listof", args![&x, "digits" => digits, "signif.stars" => signif_stars])?,
        };
        if let Some(notice) = deletion_notice(&x.attr("na.action").into()) {
            say!(r, "{notice}\n");
        }
        Ok(Invisible(x))
    }
);
