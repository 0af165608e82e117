//! Choosing a model's terms step by step, by AIC.

use super::accessors::selection_criterion;
use super::comparison::{Test, drops};
use super::fitted::Fitted;
use super::formulas::refitted;
use super::layout::{Appearance, Table, formula_text, result_digits};
use super::selection::{Criterion, Named, addable, additions, changed_formula, deletions, droppable, scope_terms};
use crate::library::prelude::*;
use crate::print::format_number;
use crate::stats::rounding::round;

choices!(
    enum Direction {
        Both = "both",
        Backward = "backward",
        Forward = "forward",
    }
);

/// The terms that must stay, and those that may be added; `None` where that move is not allowed.
struct Scope {
    lower: Option<Vec<Named>>,
    upper: Option<Vec<Named>>,
}

#[derive(Clone)]
struct Move {
    operator: &'static str,
    term: Named,
}

impl Move {
    fn label(&self) -> String {
        format!("{} {}", self.operator, self.term.label)
    }
}

/// The move that lowers the criterion most, if any does. With `trace`, all of them are shown.
fn best_move(r: &mut Interp, fit: &Fitted, scope: &Scope, criterion: Criterion, trace: bool) -> Res<Option<Move>> {
    let present = Named::all(&fit.terms()?);
    let drops = scope.lower.as_ref().map(|lower| droppable(&present, lower)).unwrap_or_default();
    let adds = scope.upper.as_ref().map(|upper| addable(&present, upper)).unwrap_or_default();
    let mut table = deletions(r, fit, &drops, criterion)?;
    let mut moves: Vec<Option<Move>> =
        [None].into_iter().chain(drops.into_iter().map(|term| Some(Move { operator: "-", term }))).collect();
    if let Some(idle) = table.column("Df").iter().rposition(|&df| df == 0.0) {
        return Ok(moves.swap_remove(idle));
    }
    if !adds.is_empty() {
        let more = additions(r, fit, &adds, criterion)?;
        if moves.len() == 1 {
            table = more;
        } else {
            table.columns.iter_mut().zip(more.columns).for_each(|(all, more)| all.extend(&more[1..]));
        }
        moves.extend(adds.into_iter().map(|term| Some(Move { operator: "+", term })));
    }
    if moves.len() == 1 {
        return Ok(None);
    }
    let values = [table.column("AIC"), table.column("Cp")].concat();
    let mut order: Vec<usize> = (0..moves.len()).filter(|&at| table.column("Df")[at] != 0.0).collect();
    order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
    if trace {
        let rows = texts(order.iter().map(|&at| moves[at].as_ref().map_or_else(|| "<none>".into(), Move::label)));
        let columns = table.columns.iter().map(|column| order.iter().map(|&at| column[at]).collect()).collect();
        Table { rows, columns, names: table.names }
            .print_analysis(r, Appearance::new(r, result_digits(None, 2)?, None))?;
    }
    Ok(moves.swap_remove(order[0]))
}

/// The path as a table. `titled` gives it the heading and the class of an analysis of deviance.
fn path_table(path: &[(String, Fitted)], criterion: Criterion, titled: bool) -> Res {
    let column = |number: &dyn Fn(&Fitted) -> f64| path.iter().map(|step| number(&step.1)).collect::<Vec<f64>>();
    let (dfs, deviances) = (column(&|fit| fit.residual_df), column(&Fitted::deviance));
    let signed = |df: f64| if titled { df.abs() } else { 0.0 - df };
    let frame = Value::from(Frame::new([
        ("Step", path.iter().map(|step| step.0.as_str()).collect::<Value>()),
        ("Df", drops(&dfs).into_iter().map(signed).collect()),
        ("Deviance", drops(&deviances).into_iter().map(f64::abs).collect()),
        ("Resid. Df", dfs.into()),
        ("Resid. Dev", deviances.into()),
        (
            if criterion.scale > 0.0 { "Cp" } else { "AIC" },
            column(&|fit| selection_criterion(fit, criterion.scale, criterion.k)).into(),
        ),
    ]));
    let mut heading = vec!["Stepwise Model Path \nAnalysis of Deviance Table".to_owned()];
    for (title, step) in [("\nInitial Model:", path.first()), ("\nFinal Model:", path.last())] {
        heading.push(title.into());
        heading.extend(step.map(|step| step.1.terms()).transpose()?.map(|terms| formula_text(&terms.formula)));
    }
    heading.push("\n".into());
    let frame = frame.with_attr("heading", heading);
    Ok(if titled { frame.with_class(&["Anova", "data.frame"]) } else { frame })
}

builtins!(
    /// Drops and adds terms, one at a time, for as long as the AIC falls.
    ///
    /// The p-values of the chosen model take no account of the search, and are too small.
    ///
    /// - `scope`: the largest model, or `list(lower = , upper = )`.
    /// - `k`: the penalty for each coefficient; `log(n)` gives the BIC.
    ///
    /// > step(lm(mpg ~ wt + qsec + drat + hp, mtcars))
    #[r(
        "step(object, scope, scale = 0, direction = c(\"both\", \"backward\", \"forward\"), trace = 1, keep = NULL, \
         steps = 1000, k = 2, test = \"none\", data, ...)",
        with = false,
        ignores = "data"
    )]
    #[r(
        "stepAIC(object, scope, scale = 0, direction = c(\"both\", \"backward\", \"forward\"), trace = 1, keep = NULL, \
         steps = 1000, use.start = FALSE, k = 2, test = \"none\", ...)",
        with = true
    )]
    fn step(
        r: &mut Interp,
        titled: bool,
        object: Fitted,
        scope: Option<Value>,
        scale: f64,
        direction: Option<Direction>,
        trace: bool,
        steps: usize,
        k: f64,
        test: Test,
    ) -> Res {
        let direction = direction.unwrap_or(if scope.is_some() { Direction::Both } else { Direction::Backward });
        let (lower, upper) = match scope {
            Some(ends) if ends.is_list() && !ends.inherits("lm") => (ends.field("lower"), ends.field("upper")),
            given => (Value::Null, given.unwrap_or_else(|| object.field("terms"))),
        };
        let [lower, upper] =
            [lower, upper].map(|end| end.present().map_or(Ok(Vec::new()), |end| scope_terms(r, &object, end)));
        let scope = Scope {
            lower: Some(lower?).filter(|_| direction != Direction::Forward),
            upper: Some(upper?).filter(|_| direction != Direction::Backward),
        };
        let (criterion, value) = (Criterion { scale, k, test }, |fit: &Fitted| selection_criterion(fit, scale, k));
        if !value(&object).is_finite() {
            bail!(
                "AIC is {} for this model, so 'step' cannot proceed",
                if value(&object).is_nan() { "not defined" } else { "-infinity" }
            );
        }
        let mut fit = object;
        let mut path = vec![(String::new(), fit.clone())];
        loop {
            if trace {
                let title = if path.len() == 1 { "Start" } else { "\nStep" };
                say!(
                    r,
                    "{title}:  AIC={}\n{}\n\n",
                    format_number(round(value(&fit), 2), 7),
                    formula_text(&fit.terms()?.formula)
                );
            }
            let Some(chosen) =
                (path.len() <= steps).then(|| best_move(r, &fit, &scope, criterion, trace)).transpose()?.flatten()
            else {
                break;
            };
            let formula = changed_formula(&fit, chosen.operator, std::slice::from_ref(&chosen.term))?;
            let next = Fitted::of(refitted(r, &fit.value, &formula)?)?;
            if next.residuals.len() != fit.residuals.len() {
                return Err(error!("number of rows in use has changed: remove missing values?")
                    .hint("fit the first model to na.omit() of the data"));
            }
            fit = next;
            path.push((chosen.label(), fit.clone()));
        }
        fit.value.set_field("anova", path_table(&path, criterion, titled)?);
        Ok(fit.value)
    }

    /// Prints the path of `stepAIC`.
    ///
    /// > library(MASS); stepAIC(lm(mpg ~ wt + drat + hp, mtcars), trace = 0)$anova
    #[r("print.Anova(x, ...)")]
    fn print_path(r: &mut Interp, x: Value) -> Res<Invisible> {
        for line in x.attr("heading").map_or(&[][..], Value::text_elements) {
            say!(r, "{line}\n");
        }
        let blanked = |r: &mut Interp, column: &Value| {
            let text = crate::library::printing::frames::column_text(r, column, style().digits)?;
            Ok((0..text.len())
                .map(|at| if column.is_na_at(at) { Text::empty() } else { text.text_elements()[at].clone() })
                .collect())
        };
        let shown = crate::library::printing::frames::formatted(r, &Frame::of(&x)?, blanked)?;
        crate::library::printing::show(r, &shown.into()).map(|()| Invisible(x))
    }
);
