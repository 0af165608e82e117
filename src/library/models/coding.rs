//! How a model's coefficients relate to the levels of its factors, and to each other.

use super::fitted::Fitted;
use super::layout::formula_text;
use crate::formula::design::as_categories;
use crate::formula::frame::ModelFrame;
use crate::library::matrices::algebra::labelled;
use crate::library::prelude::*;
use crate::library::printing::print_plain;
use crate::print::cells::{pad_right, widest};
use crate::print::{Options, format_number, format_numbers};
use crate::stats::linear_algebra::{Matrix, column, from_columns};

/// What a term adds to the prediction at each combination of its levels, with numeric variables at one.
fn term_values(r: &mut Interp, fit: &Fitted, model: &ModelFrame, position: usize) -> Res {
    let (term, coefficients) = (&model.terms.terms[position], fit.qr.unpivoted(&fit.estimates(), 0.0));
    let factors = model.frame.columns.iter().map(as_categories).collect::<Res<Vec<_>>>()?;
    let count = check_length(
        term.iter().filter_map(|&at| factors[at].as_ref()).map(|factor| factor.levels.len() as f64).product(),
    )?;
    let (mut grid, mut names, mut stride) = (model.clone(), vec![Vec::new(); count], 1);
    grid.frame = model.frame.take_rows(&vec![0; count]);
    for (at, factor) in factors.iter().enumerate() {
        match factor {
            Some(factor) => {
                let size = if term.contains(&at) { factor.levels.len() } else { 1 };
                let codes: Vec<i32> = (0..count).map(|row| (row / stride % size) as i32 + 1).collect();
                names
                    .iter_mut()
                    .zip(&codes)
                    .filter(|_| size > 1)
                    .for_each(|(name, &code)| name.push(&*factor.levels[code as usize - 1]));
                (grid.frame.columns[at], stride) = (Factor { codes, ..factor.clone() }.into(), stride * size);
            }
            None => {
                grid.frame.columns[at] =
                    Value::from(vec![1.0; grid.frame.columns[at].len()]).with_shape_of(&grid.frame.columns[at])
            }
        }
    }
    let design = fit.design_for(r, &grid)?;
    let own = || (0..coefficients.len()).filter(|&at| design.assign[at] == position + 1);
    if count == 1 {
        return Ok(Value::named_numbers(own().map(|at| (&design.names[at], coefficients[at]))));
    }
    Ok(Value::named_numbers(names.iter().enumerate().map(|(row, name)| {
        (name.join(":"), own().map(|at| coefficients[at] * design.columns[at][row]).sum::<f64>() + 0.0)
    })))
}

/// A ratio of small whole numbers where `x` is one, to within rounding.
fn fraction(x: f64) -> String {
    match (1..=2000).map(f64::from).find(|below| (x * below - (x * below).round()).abs() < 1e-7) {
        Some(1.0) => (x.round() + 0.0).to_string(),
        Some(below) => format!("{}/{below}", (x * below).round()),
        None => format_number(x, 7),
    }
}

builtins!(
    /// The coefficients of a model for every level of its factors, the baseline included.
    ///
    /// > dummy.coef(lm(breaks ~ wool + tension, warpbreaks))
    #[r("dummy.coef(object, use.na = FALSE, ...)")]
    fn all_coefficients(r: &mut Interp, object: Fitted) -> Res {
        let model = object.frame()?;
        let mut all = Vec::from_iter(
            model.terms.intercept.then(|| (Text::from("(Intercept)"), object.coefficients.value().pick(&[0]))),
        );
        for (position, label) in model.terms.labels().into_iter().enumerate() {
            all.push((label, term_values(r, &object, &model, position)?));
        }
        if object.field("xlevels").is_empty() {
            return Ok(Value::named_list(all.into_iter().map(|(label, values)| (label, values.bare()))));
        }
        Ok(Value::named_list(all).with_class(&["dummy_coef"]))
    }

    /// Prints the coefficients for every level.
    ///
    /// > print(dummy.coef(lm(weight ~ group, PlantGrowth)))
    #[r("print.dummy_coef(x, ...)")]
    fn print_all_coefficients(r: &mut Interp, x: Value) -> Res<Invisible> {
        let (mut labels, mut lines): (Vec<String>, Vec<Vec<String>>) = Default::default();
        for (label, values) in x.names_or_blank().iter().zip(x.elements()) {
            labels.push(format!("{label}:   "));
            if values.len() > 1 {
                lines.push(values.names_or_blank().iter().map(Text::to_string).collect());
                labels.push(String::new());
            }
            lines.push(format_numbers(&values.doubles()?, style().digits));
        }
        let count = lines.iter().map(Vec::len).max().unwrap_or(0);
        let cells: Value =
            (0..count).flat_map(|at| lines.iter().map(move |line| line.get(at).cloned().unwrap_or_default())).collect();
        let labels: Value = labels.iter().map(|label| pad_right(label, widest(&labels))).collect();
        say!(r, "Full coefficients are \n");
        print_plain(r, &cells.into_matrix(lines.len(), count, labels, vec![""; count]), &Options::plain())
            .map(|()| Invisible(x))
    }

    /// Each aliased column of a model as a combination of the others.
    ///
    /// > alias(lm(mpg ~ wt + I(2 * wt), mtcars))
    #[r("alias(object, complete = TRUE, partial = FALSE, partial.pattern = FALSE, ...)")]
    fn alias(_: &mut Interp, object: Fitted) -> Res {
        let (qr, mut result) = (&object.qr, list!["Model" => object.terms()?.formula]);
        let combination = |at: usize| {
            let mut own = column(&qr.compact, at)[..qr.rank].to_vec();
            qr.solve_upper(&mut own);
            own
        };
        if qr.rank < qr.pivot.len() {
            let combinations: Matrix =
                from_columns(qr.rank, &(qr.rank..qr.pivot.len()).map(combination).collect::<Vec<_>>());
            result.set_field(
                "Complete",
                labelled(
                    combinations.transpose(),
                    Value::from(object.names()).take(&qr.pivot[qr.rank..]),
                    object.kept_names(),
                ),
            );
        }
        Ok(result.with_class(&["alias"]))
    }

    /// Prints the aliases of a model.
    ///
    /// > print(alias(lm(mpg ~ wt, mtcars)))
    #[r("print.alias(x, ...)")]
    fn print_alias(r: &mut Interp, x: Value) -> Res<Invisible> {
        say!(r, "Model :\n{}\n\n", formula_text(&crate::formula::Formula::of(&x.field("Model"))?));
        if let Some(complete) = x.find_field("Complete") {
            let texts: Vec<String> = complete.doubles()?.iter().map(|&x| fraction(x)).collect();
            let shown =
                Value::from(crate::print::cells::align(&texts, crate::print::Justify::Right)).with_shape_of(complete);
            say!(r, "Complete :\n");
            print_plain(r, &shown, &Options { quote: false, ..Options::default() })?;
            r.write("\n")?;
        }
        Ok(Invisible(x))
    }
);
