//! The model matrix: each term of a model frame coded as numeric columns.

use super::frame::ModelFrame;
use crate::eval::{Interp, Numbers};
use crate::syntax::Symbol;
use crate::value::{Factor, NA_REAL, Res, Text, Value, check_length, texts, warn};
use crate::{args, bail, error};

#[derive(Clone)]
pub struct Design {
    pub rows: usize,
    pub names: Vec<Text>,
    /// A numeric variable is shared with the frame, not copied.
    pub columns: Vec<Numbers>,
    /// The term of each column, counted from one; 0 is the intercept.
    pub assign: Vec<usize>,
    /// How each factor was coded, by name or as a matrix; `NULL` if there are no factors.
    pub contrasts: Value,
}

/// A variable that is coded by its levels, as a factor.
pub fn as_categories(x: &Value) -> Res<Option<Factor>> {
    Ok(if x.is_logical() && !x.is_matrix() {
        let codes = x.truths()?.iter().map(|&truth| if truth < 0 { truth } else { truth + 1 }).collect();
        Some(Factor { codes, levels: texts(["FALSE", "TRUE"]), ordered: false })
    } else if x.is_factor() || x.is_text() {
        Some(Factor::of(x)?)
    } else {
        None
    })
}

/// The contrasts of a variable that has not been given any: its own, or those of `options("contrasts")`.
pub fn usual_contrasts(r: &Interp, x: &Value) -> Value {
    let option = || r.option("contrasts").item(usize::from(x.inherits("ordered")));
    x.attr("contrasts").cloned().unwrap_or_else(option)
}

/// The matrix that a name, a function or a matrix stands for, with a row for each level.
pub fn contrast_matrix(r: &mut Interp, contrasts: &Value, levels: &[Text]) -> Res {
    let function = match contrasts.text().map(Symbol::new).or(contrasts.to_expr().symbol()) {
        Some(name) => r.find_function(name, &r.env())?.ok_or_else(|| error!("could not find function \"{name}\""))?,
        None => contrasts.clone(),
    };
    let matrix = if function.is_function() { r.apply(&function, args![levels])? } else { function };
    if !matrix.is_number_like() {
        bail!("numeric contrasts or contrast name expected");
    }
    if matrix.nrow() != levels.len() {
        let counts = format!("the factor has {} levels and the matrix {} rows", levels.len(), matrix.nrow());
        return Err(error!("wrong number of contrast matrix rows").hint(counts));
    }
    Ok(matrix)
}

/// The columns of one variable or of a product of them, each with its name.
type Coded = Vec<(String, Numbers)>;

fn numbers(column: impl Into<Value>) -> Res<Numbers> {
    Numbers::new(column.into(), "x")
}

fn numbered(name: &str, matrix: &Value, at: usize) -> String {
    matrix.dimnames(1).map_or_else(|| format!("{name}{}", at + 1), |labels| format!("{name}{}", labels[at]))
}

fn code_numbers(name: &str, x: &Value) -> Res<Coded> {
    if x.ncol() == 1 {
        return Ok(vec![(name.to_owned(), numbers(x)?)]);
    }
    x.plain_columns()
        .into_iter()
        .enumerate()
        .map(|(at, column)| Ok((numbered(name, x, at), numbers(column)?)))
        .collect()
}

/// Without `contrasts`, every level gets an indicator.
fn code_factor(r: &mut Interp, name: &str, factor: &Factor, contrasts: Option<&Value>) -> Res<Coded> {
    check_size(factor.codes.len(), factor.levels.len(), name)?;
    let column = |score: &dyn Fn(usize) -> f64| {
        numbers(factor.indices().map(|level| level.map_or(NA_REAL, score)).collect::<Vec<f64>>())
    };
    match contrasts.filter(|contrasts| contrasts.text() != Some("contr.treatment")) {
        None => (usize::from(contrasts.is_some())..factor.levels.len())
            .map(|own| Ok((format!("{name}{}", factor.levels[own]), column(&|level| f64::from(level == own))?)))
            .collect(),
        Some(contrasts) => {
            let matrix = contrast_matrix(r, contrasts, &factor.levels)?;
            let scores = matrix.doubles()?;
            let coded =
                |(at, scores): (usize, &[f64])| Ok((numbered(name, &matrix, at), column(&|level| scores[level])?));
            scores.chunks_exact(factor.levels.len().max(1)).enumerate().map(coded).collect()
        }
    }
}

fn check_size(rows: usize, columns: usize, term: &str) -> Res<()> {
    let large = |error: crate::value::Error| error.hint(format!("`{term}` needs {columns} columns of {rows} rows"));
    check_length(rows as f64 * columns as f64).map(drop).map_err(large)
}

fn crossed(inner: &Coded, outer: &Coded) -> Res<Coded> {
    let pairs = outer.iter().flat_map(|b| inner.iter().map(move |a| (a, b)));
    let product = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).collect::<Vec<f64>>();
    pairs.map(|(a, b)| Ok((format!("{}:{}", a.0, b.0), numbers(product(&a.1, &b.1))?))).collect()
}

impl Design {
    /// `chosen` is a list of contrasts by variable, or `NULL`.
    pub fn new(r: &mut Interp, model: &ModelFrame, chosen: &Value) -> Res<Design> {
        let (terms, frame) = (&model.terms, &model.frame);
        let mut factors: Vec<Option<(Factor, Value)>> = vec![None; terms.variables.len()];
        let mut used = Vec::new();
        for (at, coding) in factors.iter_mut().enumerate().skip(usize::from(terms.has_response())) {
            let (name, column) = (&frame.names[at], &frame.columns[at]);
            let Some(factor) = as_categories(column)? else { continue };
            if factor.levels.len() < 2 {
                return Err(error!("contrasts can be applied only to factors with 2 or more levels")
                    .hint(format!("`{name}` has only {} level in the rows that are used", factor.levels.len())));
            }
            let mut contrasts = chosen.find_field(name).cloned().unwrap_or_else(|| usual_contrasts(r, column));
            if contrasts.is_function() {
                contrasts = contrast_matrix(r, &contrasts, &factor.levels)?;
            }
            used.push((name.clone(), contrasts.clone()));
            *coding = Some((factor, contrasts));
        }
        for name in chosen.names().unwrap_or_default().iter().filter(|name| frame.position(name).is_none()) {
            warn(format!("variable '{name}' is absent, its contrast will be ignored"));
        }
        let contrasts = if used.is_empty() { Value::Null } else { Value::named_list(used) };
        let mut design =
            Design { rows: frame.nrow(), names: Vec::new(), columns: Vec::new(), assign: Vec::new(), contrasts };
        if terms.intercept {
            design.push(0, "(Intercept)".into(), numbers(vec![1.0; design.rows])?);
        }
        // Without an intercept, the first factor stands in for it.
        let mut needs_constant = !terms.intercept;
        for (position, term) in terms.terms.iter().enumerate() {
            let mut product: Option<Coded> = None;
            for &at in term {
                let name = terms.variables[at].to_string();
                let coded = match &factors[at] {
                    None => code_numbers(&name, &frame.columns[at])?,
                    Some((factor, contrasts)) => {
                        let contrasted = !std::mem::take(&mut needs_constant) && terms.uses_contrasts(position, at);
                        code_factor(r, &name, factor, contrasted.then_some(contrasts))?
                    }
                };
                let width = product.as_ref().map_or(1, Vec::len) * coded.len();
                check_size(design.rows, design.columns.len() + width, &name)?;
                product = Some(match product {
                    Some(inner) => crossed(&inner, &coded)?,
                    None => coded,
                });
            }
            product.into_iter().flatten().for_each(|(name, column)| design.push(position + 1, name.into(), column));
        }
        Ok(design)
    }

    pub fn push(&mut self, term: usize, name: Text, column: Numbers) {
        self.assign.push(term);
        self.names.push(name);
        self.columns.push(column);
    }

    pub fn slices(&self) -> Vec<&[f64]> {
        self.columns.iter().map(|column| &column[..]).collect()
    }

    /// The columns of the terms that `wanted` accepts.
    pub fn slices_of(&self, wanted: impl Fn(usize) -> bool) -> Vec<&[f64]> {
        self.columns.iter().zip(&self.assign).filter(|entry| wanted(*entry.1)).map(|entry| &entry.0[..]).collect()
    }

    /// R's `model.matrix`.
    pub fn to_value(&self, row_names: Value) -> Value {
        Value::from(self.slices().concat())
            .into_matrix(self.rows, self.columns.len(), row_names, &self.names[..])
            .with_attr("assign", self.assign.clone())
            .with_attr("contrasts", &self.contrasts)
    }
}
