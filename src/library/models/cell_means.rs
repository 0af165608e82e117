//! Tables of the means and effects of the factors in an analysis of variance.

use super::fitted::Fitted;
use super::layout::result_digits;
use super::strata::{each_stratum, part_of, stratified_parts};
use crate::formula::design::{Design, as_categories};
use crate::formula::frame::ModelFrame;
use crate::formula::terms::Terms;
use crate::library::matrices::algebra::Grid;
use crate::library::prelude::*;
use crate::library::printing::print_plain;
use crate::library::tables::counts::cross_tabulate;
use crate::library::text::format::Format;
use crate::print::{Options, format_numbers};
use crate::stats::kernels::{add_multiple, norm};
use crate::stats::linear_algebra::qr::Aliasing;
use crate::stats::regression::least_squares::Problem;
use crate::stats::rounding::zap_small;

choices!(
    pub enum Content {
        Effects = "effects",
        Means = "means",
    }
);

/// The cells of one term.
pub struct Cells {
    pub label: Text,
    /// `NA` for an empty cell.
    pub values: Vec<f64>,
    /// A table, which also gives the cells their shape and labels.
    pub counts: Value,
    /// Whether the term has a numeric variable, whose distinct values then stand for levels.
    pub is_covariate: bool,
}

fn term_factors(model: &ModelFrame, term: &[usize]) -> Res<Option<Vec<Factor>>> {
    term.iter().map(|&at| as_categories(&model.frame.columns[at])).collect()
}

fn counts_of(model: &ModelFrame, term: &[usize], factors: &[Factor], weights: Option<&Value>) -> Res {
    cross_tabulate(factors, term.iter().map(|&at| model.frame.names[at].clone()).collect(), weights)
}

/// The number of replicates, if it is the same in every cell.
fn replication(counts: &Value) -> Option<f64> {
    let counts = counts.doubles().ok()?;
    counts.first().copied().filter(|first| counts.iter().all(|count| count == first))
}

/// The grand mean and the cells of every term. An effect is the projection of the response on
/// what the term adds to those before it, and a mean is the sum of the effects that it contains. Terms with a
/// numeric variable are left out unless `covariates` is set.
pub fn term_cells(
    r: &mut Interp,
    model: &ModelFrame,
    contrasts: &Value,
    content: Content,
    covariates: bool,
) -> Res<(f64, Vec<Cells>)> {
    let (design, observed) = (Design::new(r, model, contrasts)?, super::linear::Observations::of(model)?);
    if observed.weights.is_some() || observed.response.len() != design.rows {
        bail!("tables of means are not supported for weighted fits or several responses");
    }
    let problem = Problem { columns: &design.slices(), response: &observed.response, weights: None };
    let qr = problem.decompose(Aliasing::Rounding);
    let (effects, terms) = (problem.rotated(&qr, &observed.response), &model.terms.terms);
    let mut tables = Vec::new();
    for (position, term) in
        terms.iter().enumerate().filter(|entry| qr.kept().iter().any(|&at| design.assign[at] == entry.0 + 1))
    {
        let columns = term.iter().map(|&at| &model.frame.columns[at]);
        let (factors, is_covariate) = match term_factors(model, term)? {
            Some(factors) => (factors, false),
            None => {
                warn(format!("non-factors ignored: {}", model.terms.label(term)));
                if !covariates || columns.clone().any(|column| column.len() != design.rows) {
                    continue;
                }
                (columns.map(Factor::of).collect::<Res<_>>()?, true)
            }
        };
        let is_part = |own: usize| {
            own == position + 1 || content == Content::Means && (own == 0 || Terms::is_marginal(&terms[own - 1], term))
        };
        let mut projection = vec![0.0; design.rows];
        qr.kept()
            .iter()
            .enumerate()
            .filter(|entry| is_part(design.assign[*entry.1]))
            .for_each(|(at, _)| projection[at] = effects[at]);
        qr.unrotate(&mut projection);
        let (counts, totals) =
            (counts_of(model, term, &factors, None)?, counts_of(model, term, &factors, Some(&projection.into()))?);
        let values = totals
            .doubles()?
            .iter()
            .zip(counts.doubles()?.iter())
            .map(|(total, &count)| if count > 0.0 { total / count } else { NA_REAL })
            .collect();
        tables.push(Cells { label: model.terms.label(term).into(), values, counts, is_covariate });
    }
    Ok((crate::stats::moments::mean(&observed.response), tables))
}

/// The error variance against which a term is tested.
fn error_variance(fit: &Value, label: &str) -> Res<f64> {
    let strata = if fit.inherits("aovlist") { each_stratum(fit).map(|entry| entry.1).collect() } else { vec![fit] };
    let mut variance = NA_REAL;
    for stratum in strata {
        let stratum = Fitted::of(stratum.clone())?;
        let term = stratum.terms()?.labels().iter().position(|own| own == label).map(|at| at as i32 + 1);
        if stratum.field("assign").integers()?.iter().any(|&own| Some(own) == term) {
            variance = stratum.dispersion();
        }
    }
    Ok(variance)
}

/// Each row of a table with the counts of its cells under it.
fn print_with_counts(r: &mut Interp, table: &Value, counts: &Value, digits: usize) -> Res<()> {
    let (values, sizes, rows) = (table.doubles()?, counts.doubles()?, table.nrow());
    let values = if table.rank() == 1 { zap_small(&values, 7) } else { values.to_vec() };
    let mixed: Vec<f64> = values.iter().zip(sizes.iter()).flat_map(|(&value, &size)| [value, size]).collect();
    if table.rank() == 1 {
        let shown = Value::from(mixed).into_matrix(2, rows, ["", "rep"], table.dimnames(0));
        return print_plain(r, &shown, &Options { digits, ..Options::default() });
    }
    let (mut dim, mut labels) = (table.dim().unwrap_or_default(), Value::from(table.attr("dimnames")));
    let paired: Value =
        table.dimnames(0).unwrap_or_default().iter().flat_map(|name| [name.clone(), "rep".into()]).collect();
    dim[0] *= 2;
    crate::value::assign::assign_element(&mut labels, &[Some(1.into())], paired)?;
    print_table(r, &Value::from(mixed).with_dim(&dim).with_attr("dimnames", labels), digits)
}

fn print_table(r: &mut Interp, table: &Value, digits: usize) -> Res<()> {
    let rounded = Value::from(zap_small(&table.doubles()?, digits)).with_shape_of(table);
    if table.rank() < 2 {
        return print_plain(r, &rounded, &Options::default());
    }
    let formatted = Format::default().apply(&rounded)?;
    let cell = |(at, text): (usize, &Text)| if rounded.is_na_at(at) { Text::empty() } else { text.clone() };
    let shown = formatted.text_elements().iter().enumerate().map(cell).collect::<Value>().with_shape_of(table);
    print_plain(r, &shown, &Options { quote: false, ..Options::default() })
}

builtins!(
    /// The effects, or with `type = "means"` the means, of each term of an `aov`.
    ///
    /// > model.tables(aov(breaks ~ wool * tension, warpbreaks), "means", se = TRUE)
    #[r("model.tables(x, type = \"effects\", se = FALSE, cterms, ...)", generic)]
    fn model_tables(r: &mut Interp, x: Value, type_: Content, se: bool, cterms: Option<Vec<Text>>) -> Res {
        let (model, contrasts) = if x.inherits("aovlist") {
            let (all, split) = stratified_parts(&x)?;
            (part_of(&all, &split.treatments)?, x.attr("contrasts").into())
        } else {
            (Fitted::of(x.clone())?.frame()?, x.field("contrasts"))
        };
        let (grand, mut cells) = term_cells(r, &model, &contrasts, type_, true)?;
        cells.retain(|own| cterms.as_ref().is_none_or(|wanted| wanted.contains(&own.label)));
        let factors = || cells.iter().filter(|own| !own.is_covariate);
        let sizes: Option<Vec<f64>> = factors().map(|own| replication(&own.counts)).collect();
        if x.inherits("aovlist") && sizes.is_none() {
            bail!("tables of means are not supported for an unbalanced design with Error() strata");
        }
        let labels = texts(factors().map(|own| &own.label));
        let table = |own: &Cells| {
            (own.label.clone(), Value::from(&own.values[..]).with_shape_of(&own.counts).with_class(&["mtable"]))
        };
        let grand =
            (type_ == Content::Means).then(|| ("Grand mean".into(), Value::from(grand).with_class(&["mtable"])));
        let counts = |own: &Cells| {
            replication(&own.counts).map_or_else(|| own.counts.clone().without_attr("class"), Value::from)
        };
        let replicates =
            sizes.clone().map_or_else(|| factors().map(counts).collect::<Value>(), Value::from).with_names(&labels);
        let mut result =
            list!["tables" => Value::named_list(grand.into_iter().chain(cells.iter().map(table))), "n" => replicates];
        match sizes.filter(|_| se) {
            Some(_) if x.inherits("aovlist") && type_ == Content::Means => {
                warn("SEs for type ‘means’ are not yet implemented")
            }
            Some(sizes) => {
                let differences = if type_ == Content::Means { 2.0 } else { 1.0 };
                let error = |(label, size): (&Text, f64)| {
                    Ok(Value::from((differences * error_variance(&x, label)? / size).sqrt()))
                };
                result
                    .set_field("se", labels.iter().zip(sizes).map(error).collect::<Res<Value>>()?.with_names(&labels));
            }
            None if se => r.message("Design is unbalanced - use se.contrast() for se's\n")?,
            None => {}
        }
        Ok(result.with_attr("type", type_.word()).with_class(&["tables_aov", "list.of"]))
    }

    /// Prints tables of means or effects.
    ///
    /// > print(model.tables(aov(weight ~ group, PlantGrowth)), digits = 2)
    #[r("print.tables_aov(x, digits = 4, ...)")]
    fn print_tables(r: &mut Interp, x: Value, digits: f64) -> Res<Invisible> {
        let (digits, content) =
            (result_digits(Some(digits), 0)?, x.attr("type").and_then(Value::text).unwrap_or_default());
        say!(r, "Tables of {content}\n");
        let (tables, replicates) = (x.field("tables"), x.field("n"));
        for (label, table) in tables.names_or_blank().iter().zip(tables.elements()) {
            if table.rank() == 0 {
                say!(r, "{label}\n");
                print_plain(r, &table.clone().bare().with_names([""]), &Options::default())?;
                continue;
            }
            say!(r, "\n {label} \n");
            match replicates.find_field(label).filter(|counts| counts.len() == table.len() && counts.rank() > 0) {
                Some(counts) => print_with_counts(r, table, counts, digits)?,
                None => print_table(r, table, digits)?,
            }
        }
        if let Some(errors) = x.find_field("se").filter(|errors| errors.len() == replicates.len()) {
            say!(
                r,
                "\nStandard errors {}\n",
                if content == "means" { "for differences of means" } else { "of effects" }
            );
            let (errors, sizes) =
                (format_numbers(&errors.doubles()?, digits), format_numbers(&replicates.doubles()?, 7));
            let cells: Value = errors.into_iter().zip(sizes).flat_map(<[String; 2]>::from).collect();
            print_plain(
                r,
                &cells.into_matrix(2, replicates.len(), ["", "replic."], replicates.names()),
                &Options::plain(),
            )?;
        }
        Ok(Invisible(x))
    }

    /// Prints one table of means or effects.
    ///
    /// > model.tables(aov(weight ~ group, PlantGrowth), "means")$tables$group
    #[r("print.mtable(x, ..., digits = getOption(\"digits\"))")]
    fn print_one(r: &mut Interp, x: Value, digits: Option<f64>) -> Res<Invisible> {
        print_table(r, &x, result_digits(digits, 0)?).map(|()| Invisible(x))
    }

    /// The number of observations in each cell of each term; one number where they are all equal.
    ///
    /// > replications(~ wool * tension, warpbreaks)
    #[r("replications(formula, data = NULL, na.action)")]
    fn replications(r: &mut Interp, formula: crate::formula::Formula, data: Option<Value>) -> Res {
        let request = super::formulas::request(r, data, None, None)?;
        let (model, mut found) = (ModelFrame::build(r, &formula, &request)?, Vec::new());
        for term in &model.terms.terms {
            match term_factors(&model, term)? {
                Some(factors) => {
                    let counts = counts_of(&model, term, &factors, None)?;
                    found.push((
                        model.terms.label(term),
                        replication(&counts).map_or(counts, |size| (size as usize).into()),
                    ));
                }
                None => warn(format!("non-factors ignored: {}", model.terms.label(term))),
            }
        }
        let is_balanced = found.iter().all(|entry| entry.1.rank() == 0);
        if is_balanced {
            crate::value::combine::unlist(&Value::named_list(found))
        } else {
            Ok(Value::named_list(found))
        }
    }

    /// The standard error of a contrast between groups of observations in an analysis of variance.
    ///
    /// - `contrast.obj`: a list of logical vectors that pick the groups, weighted by `coef`; or a matrix with a weight
    ///   for each observation in a column for each contrast.
    ///
    /// > with(warpbreaks, se.contrast(aov(breaks ~ tension), list(tension == "L", tension == "M")))
    #[r("se.contrast(object, contrast.obj, coef = NULL, data = NULL, ...)")]
    fn contrast_error(r: &mut Interp, object: Fitted, contrast_obj: Lazy, coef: Option<Vec<f64>>, data: Value) -> Res {
        let given = contrast_obj.eval_with(r, &data)?;
        let contrasts = if given.is_list() {
            let coef = coef.unwrap_or_else(|| vec![-1.0, 1.0]);
            if coef.len() != given.len() || coef.iter().sum::<f64>().abs() > 1e-8 {
                bail!("'coef' must define a contrast, i.e., sum to 0, with a weight for each group");
            }
            let mut weights = vec![0.0; object.residuals.len()];
            for (group, weight) in given.elements().iter().zip(coef) {
                let members = group.doubles()?;
                add_multiple(&mut weights, weight / members.iter().sum::<f64>(), &members);
            }
            vec![weights]
        } else {
            Grid::from_value(r, given.clone(), sym!("contrast.obj"))?
                .columns()
                .into_iter()
                .map(<[f64]>::to_vec)
                .collect()
        };
        let design = object.design(r)?;
        let error = |weights: Vec<f64>| {
            if weights.len() != design.rows {
                bail!("a contrast needs a weight for each of the {} observations", design.rows);
            }
            let found =
                Problem { columns: &design.slices(), response: &weights, weights: None }.solve(Aliasing::Rounding);
            Ok(norm(&found.effects[..found.qr.rank]) * object.dispersion().sqrt())
        };
        Ok(contrasts.into_iter().map(error).collect::<Res<Value>>()?.with_attr("names", given.dimnames(1)))
    }
);
