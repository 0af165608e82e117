//! Counting: `table`, `xtabs` and `tabulate`.

use crate::formula::frame::{FrameRequest, ModelFrame};
use crate::formula::{Formula, NaAction};
use crate::library::frames::construct::{all_combinations, factor_in_order};
use crate::library::prelude::*;

choices!(
    enum UseNa {
        No = "no",
        IfAny = "ifany",
        Always = "always",
    }
);

/// The cell of each row in the cross-classification, and the number of cells.
fn cell_numbers(factors: &[Factor]) -> Res<(Vec<usize>, usize)> {
    let Some(first) = factors.first() else { bail!("nothing to tabulate") };
    if let Some(odd) = factors.iter().find(|factor| factor.codes.len() != first.codes.len()) {
        return Err(error!("all arguments must have the same length").hint(format!(
            "one has {} values and another {}",
            first.codes.len(),
            odd.codes.len()
        )));
    }
    check_length(factors.iter().map(|factor| factor.levels.len() as f64).product())?;
    let (mut cells, mut stride) = (vec![0usize; first.codes.len()], 1);
    for factor in factors {
        cells
            .iter_mut()
            .zip(factor.indices())
            .for_each(|(cell, level)| *cell = level.map_or(NOWHERE, |level| cell.saturating_add(level * stride)));
        stride *= factor.levels.len();
    }
    Ok((cells, stride))
}

/// The count, or the total of `weights`, in each cell, as an array labelled by the levels.
pub fn cross_tabulate(factors: &[Factor], names: Vec<Text>, weights: Option<&Value>) -> Res {
    let (cells, count) = cell_numbers(factors)?;
    let mut totals = vec![0.0; count];
    let amounts = weights.map(Value::doubles).transpose()?;
    for (row, cell) in cells.into_iter().enumerate().filter(|entry| entry.1 < count) {
        totals[cell] += amounts.as_ref().map_or(1.0, |amounts| amounts[row]);
    }
    let totals =
        Value::from(totals).coerced(weights.map_or(Kind::Integer, |weights| weights.kind().max(Kind::Integer)))?;
    let labels: Value = factors
        .iter()
        .map(|factor| Value::from(Some(&factor.levels[..]).filter(|levels| !levels.is_empty())))
        .collect();
    Ok(totals
        .with_attr("dim", factors.iter().map(|factor| factor.levels.len()).collect::<Value>())
        .with_attr("dimnames", labels.with_names(names)))
}

fn classified(x: &Value, use_na: UseNa, excluded: &[Text]) -> Res<Factor> {
    let factor = Factor::of(x)?;
    let counts_na = use_na == UseNa::Always || use_na == UseNa::IfAny && factor.codes.contains(&NA_INT);
    let kept = |level: &&Text| {
        !excluded.contains(level) && (use_na != UseNa::No || x.kind() != Kind::Double || **level != "NaN")
    };
    let mut levels: Vec<Text> = factor.levels.iter().filter(kept).cloned().collect();
    levels.extend((counts_na && !levels.contains(&Text::NA)).then_some(Text::NA));
    Ok(if levels == factor.levels { factor } else { factor.with_levels(levels) })
}

/// The labels that `as.table` gives an unlabelled dimension: A, B, ... Z, A1, ...
fn letter_labels(count: usize) -> Value {
    crate::value::frame::make_unique(&texts(('A'..='Z').cycle().take(count).map(String::from)), "").into()
}

builtins!(
    /// Counts how often each value, or each combination of values, occurs.
    ///
    /// - `useNA`: `"ifany"` counts the missing values too.
    /// - `dnn`: names for the dimensions.
    ///
    /// > table(mtcars$cyl); with(mtcars, table(cyl, am))
    #[r("table(..., exclude = NA, useNA = c(\"no\", \"ifany\", \"always\"), dnn, deparse.level = 1)")]
    fn table(
        r: &mut Interp,
        dots: LazyDots,
        exclude: Value,
        use_na: Option<UseNa>,
        dnn: Option<Vec<Text>>,
        deparse_level: usize,
    ) -> Res {
        let pieces = crate::library::matrices::bind::pieces(r, &dots)?;
        let (mut names, values): (Vec<Text>, Vec<Value>) = match &pieces[..] {
            [only] if only.value.is_list() => (only.value.names_or_blank(), only.value.elements().to_vec()),
            _ => {
                let written = |expr: &Expr| {
                    (deparse_level == 2 || deparse_level == 1 && expr.symbol().is_some()).then(|| expr.label().into())
                };
                pieces
                    .into_iter()
                    .map(|piece| (piece.name.or_else(|| written(&piece.expr)).unwrap_or_default(), piece.value))
                    .unzip()
            }
        };
        if let Some(dnn) = dnn {
            names = (0..names.len()).map(|at| dnn.get(at).cloned().unwrap_or(Text::NA)).collect();
        }
        let use_na = use_na.unwrap_or(if exclude.has_na() { UseNa::No } else { UseNa::IfAny });
        let excluded = exclude.take(&exclude.present_positions()).labels()?.into_owned();
        let factors = values.iter().map(|x| classified(x, use_na, &excluded)).collect::<Res<Vec<_>>>()?;
        Ok(cross_tabulate(&factors, names, None)?.with_class(&["table"]))
    }

    /// A table from a formula: `~ a + b` counts, and `n ~ a + b` adds up `n`.
    ///
    /// > xtabs(breaks ~ wool + tension, warpbreaks)
    #[r(
        "xtabs(formula = ~., data = NULL, subset, sparse = FALSE, na.action, na.rm = FALSE, addNA = FALSE, exclude = NA, drop.unused.levels = FALSE)"
    )]
    fn xtabs(
        r: &mut Interp,
        formula: Formula,
        data: Value,
        subset: Option<Lazy>,
        na_action: Option<NaAction>,
        na_rm: bool,
        add_na: bool,
        exclude: Value,
        drop_unused_levels: bool,
    ) -> Res {
        let excluded = exclude.take(&exclude.present_positions()).labels()?.into_owned();
        let na_action = na_action.unwrap_or(NaAction::Pass);
        let mut frame =
            ModelFrame::build(r, &formula, &FrameRequest { data, subset, na_action, ..FrameRequest::default() })?.frame;
        let weights = formula.response.as_ref().map(|_| (frame.names.remove(0), frame.columns.remove(0)));
        let classify = |x: &Value| {
            classified(
                x,
                if add_na || !exclude.has_na() && !x.is_factor() { UseNa::IfAny } else { UseNa::No },
                &excluded,
            )
            .map(|factor| if drop_unused_levels { factor.used() } else { factor })
        };
        let mut factors = frame.columns.iter().map(classify).collect::<Res<Vec<_>>>()?;
        if let Some((_, matrix)) = weights.as_ref().filter(|weights| weights.1.is_matrix()) {
            factors.iter_mut().for_each(|factor| factor.codes = factor.codes.repeat(matrix.ncol()));
            let levels =
                matrix.dimnames(1).map_or_else(|| RowNames::Automatic(matrix.ncol()).labels(), <[Text]>::to_vec);
            factors.push(Factor {
                codes: (0..matrix.len()).map(|at| (at / matrix.nrow()) as i32 + 1).collect(),
                levels,
                ordered: false,
            });
            frame.names.push(Text::empty());
        }
        let weights =
            weights.map(|(name, weights)| Numbers::new(weights.clone(), name).map(|_| weights)).transpose()?;
        if let Some(weights) = weights.as_ref().filter(|_| na_rm) {
            let first = factors.iter_mut().take(1).flat_map(|factor| factor.codes.iter_mut().enumerate());
            first.filter(|(row, _)| weights.is_na_at(*row)).for_each(|(_, code)| *code = NA_INT);
        }
        Ok(cross_tabulate(&factors, frame.names, weights.as_ref())?
            .with_class(&["xtabs", "table"])
            .with_attr("call", r.matched_call()?))
    }

    /// How many times each of the integers from 1 to `nbins` occurs.
    ///
    /// > tabulate(c(1, 3, 3, 5))
    #[r("tabulate(bin, nbins = max(1, bin))")]
    fn tabulate(_: &mut Interp, bin: Value, nbins: Option<f64>) -> Res<Vec<usize>> {
        if !bin.is_numeric() && !bin.is_factor() {
            bail!("'bin' must be numeric or a factor");
        }
        let bins = bin.integers()?;
        let usual = if bin.is_factor() { bin.levels().len() as i32 } else { bins.iter().copied().fold(1, i32::max) };
        let mut counts = vec![0; check_length(nbins.unwrap_or(usual.into()))?];
        for &number in bins.iter() {
            counts.get_mut((number as usize).wrapping_sub(1)).into_iter().for_each(|count| *count += 1);
        }
        Ok(counts)
    }

    /// Marks a matrix or vector of counts as a table.
    ///
    /// > as.table(matrix(c(10, 5, 3, 12), 2))
    #[r("as.table(x, ...)", generic)]
    fn as_table(r: &mut Interp, x: Value) -> Res {
        if x.inherits("table") {
            return Ok(x);
        }
        if x.rank() == 0 && !x.is_numeric() {
            return Err(error!("cannot coerce to a table")
                .hint("for a data frame of counts use as.table(as.matrix(x)); to count, use table()"));
        }
        let x = crate::library::matrices::shape::as_array(r, x);
        let labels =
            |(axis, extent): (usize, usize)| x.dimnames(axis).map_or_else(|| letter_labels(extent), Value::from);
        let labels = x
            .dim()
            .unwrap_or_default()
            .into_iter()
            .enumerate()
            .map(labels)
            .collect::<Value>()
            .with_attr("names", x.axis_names());
        Ok(x.with_attr("dimnames", labels).with_class(&["table"]))
    }

    /// A table as a data frame, with one row for each cell.
    ///
    /// > as.data.frame(table(am = mtcars$am))
    #[r("as.data.frame.table(x, row.names = NULL, ..., responseName = \"Freq\", stringsAsFactors = TRUE)")]
    fn table_as_frame(
        r: &mut Interp,
        x: Value,
        row_names: Option<Vec<Text>>,
        response_name: Text,
        strings_as_factors: bool,
    ) -> Res<Frame> {
        let x = as_table(r, x.without_attr("class"))?;
        let labels = |axis: usize| Value::from(x.dimnames(axis).unwrap_or_default());
        let vectors: Vec<Value> = (0..x.rank())
            .map(labels)
            .map(|labels| if strings_as_factors { factor_in_order(&labels) } else { labels })
            .collect();
        let title = |axis: usize| {
            x.axis_names()
                .map(|titles| titles[axis].clone())
                .filter(|title| !title.is_empty())
                .unwrap_or_else(|| format!("Var{}", axis + 1).into())
        };
        let names = crate::value::frame::make_names(&(0..x.rank()).map(title).collect::<Vec<_>>());
        let frame =
            Frame::new(names.into_iter().zip(all_combinations(&vectors)?).chain([(response_name, x.clone().bare())]));
        match row_names {
            Some(labels) if labels.len() != frame.nrow() => bail!("row names supplied are of the wrong length"),
            Some(labels) => Ok(frame.with_row_names(labels)),
            None => Ok(frame),
        }
    }
);
