//! Plots of many panels: `pairs` and `coplot`.

use super::coordinates::{variables, variables_and_params};
use super::prelude::*;
use crate::formula::Formula;
use crate::plot::layout::Layout;

/// Draws one panel with the script's function, which gets `x`, `y` and the parameters that style the points.
fn run_panel(r: &mut Interp, c: &Canvas, function: Option<&Value>, x: &[f64], y: &[f64], p: &Params) -> Res<()> {
    let style = p.only("col bg pch cex lwd lty type");
    let Some(function) = function else { return c.series(x, y, &style) };
    let function = Callable::from_value(r, function.clone(), sym!("panel"))?.0;
    r.apply(&function, style.after(args![x, y])).map(drop)
}

/// Divides the page into close panels within outer margins, with room for a title.
fn divide(c: &Canvas, rows: usize, columns: usize, p: &Params) -> Res<()> {
    c.set_layout(Layout::grid(rows, columns, true));
    c.set_par("mar", [p.number("gap").unwrap_or(1.0) / 2.0; 4])?;
    c.set_par("oma", p.get("oma").cloned().unwrap_or([4.0, 4.0, if p.has("main") { 6.0 } else { 4.0 }, 4.0].into()))
}

fn page_title(c: &Canvas, p: &Params) -> Res<()> {
    let style = params!["outer" => true, "line" => 3, "font" => 2, "cex" => 1.2].taking("cex", p, "cex.main");
    c.margin_texts(&labels(&p.get("main").into())?, &style)
}

/// The subsets that a conditioning variable makes: its values, or if it has many, six ranges that overlap by half.
fn conditions(name: &Text, given: &Value) -> Res<Vec<(String, Vec<usize>)>> {
    let factor = Factor::of(given)?;
    if !given.is_numeric() || factor.levels.len() <= 6 {
        return Ok(factor.levels.iter().map(|level| format!("{name} = {level}")).zip(factor.members()).collect());
    }
    let values = numeric(given)?;
    let sorted = Xy::new(values.clone(), values.clone()).sorted().x;
    let range = |at: usize| {
        let [low, high] = [at, at + 2].map(|part| sorted[part * sorted.len().saturating_sub(1) / 7]);
        let ends = [low, high].map(|end| crate::print::format_number(end, 3));
        (
            format!("{name}: {}", ends.join(" to ")),
            (0..values.len()).filter(|&row| (low..=high).contains(&values[row])).collect(),
        )
    };
    Ok((0..6).map(range).collect())
}

builtins!(
    /// Draws a scatter plot of every pair of columns.
    ///
    /// - `panel`, `lower.panel`, `upper.panel`: a function of `x` and `y` that draws a panel; `NULL` leaves it out.
    ///
    /// > pairs(iris[1:4], col = iris$Species, lower.panel = NULL)
    #[r(
        "pairs(x, labels, panel = points, ..., lower.panel = panel, upper.panel = panel, diag.panel = NULL, cex.labels = NULL, font.labels = 1, gap = 1)",
        generic,
        gathers
    )]
    fn pairs(r: &mut Interp, x: Value, dots: Params) -> Res<()> {
        let column =
            |column: &Value| if column.is_text() { numeric(&Factor::of(column)?.into()) } else { numeric(column) };
        let (p, columns) = (dots, x.plain_columns().iter().map(column).collect::<Res<Vec<_>>>()?);
        let count = columns.len();
        if count < 2 {
            bail!("only one column in the argument to 'pairs'");
        }
        let numbered = || (1..=count).map(|number| format!("var {number}")).collect::<Value>();
        let names = labels(&p.get("labels").cloned().or(x.column_labels().map(Value::from)).unwrap_or_else(numbered))?;
        let c = Canvas::current(r);
        c.restoring(|| {
            divide(&c, count, count, &p)?;
            for (row, column) in (0..count * count).map(|at| (at / count, at % count)) {
                let (x, y) = (&columns[column], &columns[row]);
                super::scatter::begin(r, &Xy::new(x.clone(), y.clone()), &p.only("xlim ylim log"))?;
                let half = if row > column { "lower.panel" } else { "upper.panel" };
                if row != column && p.has(half) && p.get(half).is_none() {
                    continue;
                }
                c.frame(&p.general())?;
                let outer = [
                    row + 1 == count && column % 2 == 0,
                    column == 0 && row % 2 == 1,
                    row == 0 && column % 2 == 1,
                    column + 1 == count && row % 2 == 0,
                ];
                Side::ALL
                    .into_iter()
                    .filter(|&side| outer[side as usize])
                    .try_for_each(|side| c.axis(side, &p.general()).map(drop))?;
                if row != column {
                    run_panel(r, &c, p.get(half).or(p.get("panel")), x, y, &p)?;
                    continue;
                }
                let diagonal = p.get("diag.panel").map(|function| r.apply(function, args![&x[..]])).transpose()?;
                let (region, style) = (c.window().region, c.letterings(&Params::new())?(0));
                let widest = names.iter().map(|name| name.set(style, 0.0).width).fold(1.0, f64::max);
                let style =
                    params!["cex" => (0.9 * region.width() / widest).clamp(0.8, 2.0)].taking("cex", &p, "cex.labels");
                let place = region.at(0.5, if diagonal.is_some() { 0.83 } else { 0.5 });
                c.texts(&[place], names.get(row..=row).unwrap_or_default(), &style.taking("font", &p, "font.labels"))?;
            }
            page_title(&c, &p)
        })
    }

    /// Draws a scatter plot of every pair of the variables in a formula.
    ///
    /// > pairs(~ mpg + wt + hp, mtcars)
    #[r("pairs.formula(formula, data = NULL, ..., subset, na.action)", ignores = "na.action")]
    fn pairs_formula(r: &mut Interp, formula: Formula, data: Value, dots: LazyDots, subset: Option<Lazy>) -> Res<()> {
        let (model, dots) = variables_and_params(r, &formula, data, subset, dots)?;
        r.call("pairs", dots.after(args![model.frame])).map(drop)
    }

    /// Draws `y ~ x | a`, or `y ~ x | a * b`: a scatter plot for each value or range of the conditions.
    ///
    /// > coplot(mpg ~ wt | cyl, mtcars)
    #[r(
        "coplot(formula, data = NULL, panel = points, rows, columns, show.given, ...)",
        gathers,
        ignores = "show.given"
    )]
    fn coplot(r: &mut Interp, formula: Formula, data: Value, dots: Params) -> Res<()> {
        let split = formula.predictors.call_to("|").ok_or_else(|| error!("invalid conditioning formula"))?;
        let formula = Formula { predictors: Expr::call("+", split.args.clone()), ..formula.clone() };
        let frame = variables(r, &formula, data, None)?.frame;
        let [y, x, ref given @ ..] = frame.entries().collect::<Vec<_>>()[..] else {
            bail!("invalid conditioning formula")
        };
        let mut subsets = vec![(String::new(), (0..frame.nrow()).collect::<Vec<_>>())];
        for (name, column) in given {
            let within = |(label, rows): &(String, Vec<usize>), (more, own): &(String, Vec<usize>)| {
                (
                    format!("{label}  {more}"),
                    rows.iter().copied().filter(|row| own.binary_search(row).is_ok()).collect(),
                )
            };
            subsets = conditions(name, column)?
                .iter()
                .flat_map(|inner| subsets.iter().map(move |outer| within(outer, inner)))
                .collect();
        }
        let (c, p) = (Canvas::current(r), dots);
        let wanted = p.number("columns").or(p.number("rows").map(|rows| subsets.len() as f64 / rows.max(1.0)));
        let columns = wanted.unwrap_or((subsets.len() as f64).sqrt()).ceil().clamp(1.0, 100.0) as usize;
        c.restoring(|| {
            divide(&c, subsets.len().div_ceil(columns).max(1), columns, &p)?;
            c.set_par("mar", [2.0, 2.0, 1.5, 0.5])?;
            for (label, rows) in &subsets {
                Canvas::begin(r, &p, limits(&numeric(x.1)?), limits(&numeric(y.1)?))?;
                let own = |p: Params, name: &str| {
                    p.get(name)
                        .filter(|value| value.len() == frame.nrow())
                        .map_or(p.clone(), |value| p.with(name, value.take(rows)))
                };
                let style = ["col", "pch", "bg"].into_iter().fold(p.clone(), own);
                run_panel(r, &c, p.get("panel"), &numeric(&x.1.take(rows))?, &numeric(&y.1.take(rows))?, &style)?;
                c.finish(&p.general(), &super::scatter::BOTH_AXES)?;
                c.margin_texts(&[label.trim().into()], &params!["cex" => 0.8])?;
            }
            c.titles(&p.or("xlab", x.0).or("ylab", y.0).only("xlab ylab").with("outer", true).with("line", 1))?;
            page_title(&c, &p)
        })
    }
);
