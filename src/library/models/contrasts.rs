//! Ways of coding a factor, and polynomial bases.

use crate::formula::design::{as_categories, contrast_matrix, usual_contrasts};
use crate::library::matrices::algebra::labelled;
use crate::library::prelude::*;
use crate::stats::linear_algebra::Matrix;
use crate::stats::linear_algebra::qr::{Aliasing, Qr};
use crate::stats::regression::polynomials::Polynomials;

/// The levels of a factor, given as such or as their number.
struct Levels(Vec<Text>);

impl FromArg for Levels {
    fn from_value(_: &mut Interp, value: Value, _: Symbol) -> Res<Levels> {
        let count = value.number().filter(|_| value.len() == 1).unwrap_or(value.len() as f64);
        if count < 2.0 || count.is_nan() {
            bail!("contrasts not defined for {} degrees of freedom", count - 1.0);
        }
        check_length(count * count)?;
        Ok(Levels(if value.len() == 1 {
            RowNames::Automatic(count as usize).labels()
        } else {
            value.labels()?.into_owned()
        }))
    }
}

impl Levels {
    fn indicators(&self, without: Option<usize>) -> Value {
        let kept: Vec<usize> = (0..self.0.len()).filter(|&at| Some(at) != without).collect();
        let matrix = Matrix::from_fn(self.0.len(), kept.len(), |row, at| f64::from(row == kept[at]));
        labelled(matrix, &self.0[..], Value::from(&self.0[..]).take(&kept))
    }
}

fn sum_score(row: usize, column: usize, count: usize) -> f64 {
    f64::from(row == column) - f64::from(row + 1 == count)
}

fn helmert_score(row: usize, column: usize, _: usize) -> f64 {
    if row <= column { -1.0 } else { f64::from(row == column + 1) * row as f64 }
}

fn categories(x: &Value) -> Res<Factor> {
    let error = || error!("contrasts apply only to factors").hint("make it one with factor()");
    as_categories(x)?.filter(|_| !x.is_text()).ok_or_else(error)
}

/// `given` with `wanted` columns: the first of its own, or with more that are orthogonal to them.
fn completed(given: &Value, levels: &[Text], wanted: usize) -> Res {
    let own = Matrix::from_column_slice(levels.len(), given.len() / levels.len(), &given.doubles()?);
    let mut names = given.dimnames(1).map(<[Text]>::to_vec);
    names.iter_mut().for_each(|names| names.resize(wanted, Text::empty()));
    if own.ncols() >= wanted {
        return Ok(labelled(own.columns(0, wanted).into_owned(), levels, names));
    }
    let qr = Qr::new(own.clone().insert_column(0, 1.0), Aliasing::Tolerance(1e-7));
    if qr.rank <= own.ncols() {
        bail!("singular contrast matrix");
    }
    let mut all = qr.basis(wanted + 1).remove_column(0);
    all.columns_mut(0, own.ncols()).copy_from(&own);
    Ok(labelled(all, levels, names))
}

builtins!(
    /// Codes each level of a factor against a baseline, the first unless `base` says otherwise.
    ///
    /// > contr.treatment(c("a", "b", "c"), base = 2)
    #[r("contr.treatment(n, base = 1, contrasts = TRUE, sparse = FALSE)")]
    fn treatment(_: &mut Interp, n: Levels, base: usize, contrasts: bool) -> Res {
        if !(1..=n.0.len()).contains(&base) {
            bail!("baseline group number out of range");
        }
        Ok(n.indicators(contrasts.then_some(base - 1)))
    }

    /// Codes each level of a factor against the last.
    ///
    /// > contr.SAS(3)
    #[r("contr.SAS(n, contrasts = TRUE, sparse = FALSE)")]
    fn last_baseline(_: &mut Interp, n: Levels, contrasts: bool) -> Value {
        n.indicators(contrasts.then_some(n.0.len() - 1))
    }

    /// Codes a factor by effects that sum to zero, or (Helmert) each level against the mean of those before it.
    ///
    /// > contr.sum(3); contr.helmert(3)
    #[r("contr.sum(n, contrasts = TRUE, sparse = FALSE)", with = sum_score)]
    #[r("contr.helmert(n, contrasts = TRUE, sparse = FALSE)", with = helmert_score)]
    fn scored(_: &mut Interp, score: fn(usize, usize, usize) -> f64, n: Levels, contrasts: bool) -> Value {
        let count = n.0.len();
        let matrix = Matrix::from_fn(count, count - 1, |row, column| score(row, column, count));
        if contrasts { labelled(matrix, n.0, Value::Null) } else { n.indicators(None) }
    }

    /// Codes an ordered factor by its linear, quadratic and higher trends.
    ///
    /// > contr.poly(4)
    #[r("contr.poly(n, scores = 1:n, contrasts = TRUE, sparse = FALSE)")]
    fn trends(_: &mut Interp, n: Levels, scores: Option<Vec<f64>>) -> Res {
        let count = n.0.len();
        if count > 95 {
            bail!(
                "orthogonal polynomials cannot be represented accurately enough for {} degrees of freedom",
                count - 1
            );
        }
        let scores = scores.unwrap_or_else(|| (1..=count).map(|at| at as f64).collect());
        if scores.len() != count {
            bail!("'scores' argument is of the wrong length");
        }
        let name = |degree: usize| {
            [".L", ".Q", ".C"].get(degree - 1).map_or_else(|| format!("^{degree}"), |&name| name.into())
        };
        let values = Value::from(Polynomials::over(&scores, count - 1).values(&scores));
        Ok(values.into_matrix(count, count - 1, Value::Null, (1..count).map(name).collect::<Value>()))
    }

    /// The matrix that codes a factor in models.
    ///
    /// > contrasts(PlantGrowth$group)
    #[r("contrasts(x, contrasts = TRUE, sparse = FALSE)")]
    fn contrasts(r: &mut Interp, x: Value, contrasts: bool) -> Res {
        let levels = categories(&x)?.levels;
        if contrasts {
            contrast_matrix(r, &usual_contrasts(r, &x), &levels)
        } else {
            Ok(Levels(levels).indicators(None))
        }
    }

    /// Sets how a factor is coded. Missing columns are filled with contrasts orthogonal to the given ones.
    ///
    /// > g <- gl(3, 1); contrasts(g) <- cbind(first = c(1, 0, -1)); contrasts(g)
    #[r("`contrasts<-`(x, how.many = NULL, value)")]
    fn set_contrasts(r: &mut Interp, x: Value, how_many: Option<usize>, value: Value) -> Res {
        let factor = categories(&x)?;
        if factor.levels.len() < 2 {
            bail!("contrasts can be applied only to factors with 2 or more levels");
        }
        let wanted = how_many.unwrap_or(usize::MAX).min(factor.levels.len() - 1);
        let stored = match value.is_null() || value.is_text() && how_many.is_none() {
            true => value,
            false => completed(&contrast_matrix(r, &value, &factor.levels)?, &factor.levels, wanted)?,
        };
        Ok(if x.is_factor() { x } else { factor.into() }.with_attr("contrasts", stored))
    }

    /// A factor with the given contrasts, for use in a formula.
    ///
    /// > coef(lm(weight ~ C(group, sum), PlantGrowth))
    #[r("C(object, contr, how.many, ...)")]
    fn with_contrasts(
        r: &mut Interp,
        object: Value,
        contr: Option<Lazy>,
        how_many: Option<usize>,
        dots: LazyDots,
    ) -> Res {
        let short = contr.as_ref().and_then(|contr| contr.expr().symbol()).map(Symbol::as_str);
        let mut chosen = match (short, contr) {
            (Some(name @ ("sum" | "poly" | "helmert" | "treatment" | "SAS")), _) => format!("contr.{name}").into(),
            (_, Some(contr)) => contr.value(r)?,
            (_, None) => usual_contrasts(r, &object),
        };
        if !dots.0.is_empty() {
            let function = Callable::from_value(r, chosen, sym!("contr"))?;
            chosen = r.apply(&function.0, dots.after(args![object.levels().len()]))?;
        }
        set_contrasts(r, object, how_many, chosen)
    }
);
