//! A table of species at sites, as the functions of ecology take it.

use crate::eval::parameter::why_not_numeric;
use crate::library::prelude::*;

pub struct Sites {
    /// The abundances at each site.
    pub rows: Vec<Vec<f64>>,
    /// `NULL` if the sites have no names.
    pub names: Value,
}

/// A data frame or matrix of numbers as a matrix; anything else as a single row.
pub fn numeric_matrix(r: &mut Interp, x: Value) -> Res<Numbers> {
    let complaint = |cause: String| error!("input data must be numeric").hint(cause);
    if let Some((name, column)) = x.names_or_blank().iter().zip(x.elements()).find(|column| !column.1.is_number_like())
    {
        return Err(complaint(format!("column `{name}`: {}", why_not_numeric(column)))
            .hint("if it names the sites, read the file with row.names = 1, or leave it out with x[-1]"));
    }
    let matrix = match x {
        _ if x.is_frame() => r.call("as.matrix", args![x])?,
        _ if x.is_matrix() => x,
        _ if !x.is_number_like() => {
            return Err(complaint(why_not_numeric(&x)).hint("to count the individuals of each species, use table()"));
        }
        _ => x.clone().bare().with_dim(&[1, x.len()]),
    };
    Numbers::new(matrix.clone(), "x").map_err(|_| complaint(why_not_numeric(&matrix)))
}

impl Sites {
    /// With a `margin` of 2, the sites are the columns.
    pub fn signed(r: &mut Interp, x: Value, margin: usize) -> Res<Sites> {
        let margin = if x.is_frame() || x.is_matrix() { margin } else { 1 };
        let matrix = numeric_matrix(r, x)?;
        let columns = if margin == 2 { matrix.value().clone() } else { matrix.value().transposed() };
        let (cells, height) = (columns.doubles()?, columns.nrow());
        Ok(Sites {
            rows: (0..columns.ncol()).map(|at| cells[at * height..][..height].to_vec()).collect(),
            names: columns.dimnames(1).into(),
        })
    }

    /// The same, for abundances that cannot be negative.
    pub fn new(r: &mut Interp, x: Value, margin: usize) -> Res<Sites> {
        let sites = Sites::signed(r, x, margin)?;
        match sites.rows.iter().position(|row| row.iter().any(|&x| x < 0.0)) {
            Some(at) => Err(error!("input data must be non-negative")
                .hint(format!("site {} has a negative abundance", sites.label(at)))),
            None => Ok(sites),
        }
    }

    /// The same, for whole numbers of individuals.
    pub fn counted(r: &mut Interp, x: Value, margin: usize) -> Res<Sites> {
        let sites = Sites::new(r, x, margin)?;
        match sites.rows.iter().position(|row| row.iter().any(|&x| x != x.round())) {
            Some(at) => Err(error!("function accepts only integers (counts)")
                .hint(format!("site {} has a value that is not a count", sites.label(at)))),
            None => Ok(sites),
        }
    }

    pub fn label(&self, at: usize) -> Text {
        self.names.text_elements().get(at).cloned().unwrap_or_else(|| (at + 1).to_string().into())
    }

    pub fn labels(&self) -> Vec<Text> {
        (0..self.rows.len()).map(|at| self.label(at)).collect()
    }

    /// The sums over the sites of each group. With `equalize`, every site weighs the same.
    pub fn pooled(self, groups: Option<Value>, equalize: bool) -> Res<Sites> {
        let Some(groups) = groups else { return Ok(self) };
        if groups.len() != 1 && groups.len() != self.rows.len() {
            bail!("'groups' has {} values for {} sites", groups.len(), self.rows.len());
        }
        let factor = Factor::of(&groups.recycled(self.rows.len()).with_meaning_of(&groups))?.used();
        let share = |site: usize, species: usize| {
            self.rows[site][species]
                / if equalize { self.rows[site].iter().sum::<f64>().max(f64::MIN_POSITIVE) } else { 1.0 }
        };
        let pool = |members: &Vec<usize>| {
            (0..self.rows[members[0]].len())
                .map(|species| members.iter().map(|&site| share(site, species)).sum())
                .collect()
        };
        Ok(Sites { rows: factor.members().iter().map(pool).collect(), names: factor.levels.into() })
    }

    /// A value for each site, named unless there is only one. A site with a missing abundance gets `NA`.
    pub fn each(&self, index: impl Fn(&[f64]) -> f64) -> Value {
        let values: Value =
            self.rows.iter().map(|row| if row.iter().any(|x| x.is_nan()) { NA_REAL } else { index(row) }).collect();
        if self.rows.len() > 1 { values.with_attr("names", &self.names) } else { values }
    }
}
