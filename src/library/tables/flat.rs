//! Tables of any number of dimensions, laid out flat.

use crate::formula::Formula;
use crate::library::matrices::shape::{axes_of, permuted};
use crate::library::prelude::*;
use crate::library::text::format::{Format, checked_digits};
use crate::print::Justify;
use crate::print::cells::align;

/// The labels of each variable along one side, with each shown only where it changes.
fn side_labels(variables: &Value, count: usize) -> Vec<Vec<&str>> {
    let (mut run, mut lines) = (count, Vec::new());
    for levels in variables.elements().iter().map(Value::text_elements) {
        run = (run / levels.len().max(1)).max(1);
        let label = |at: usize| {
            levels.get(at / run % levels.len().max(1)).filter(|_| at.is_multiple_of(run)).map_or("", |level| &**level)
        };
        lines.push((0..count).map(label).collect());
    }
    lines
}

fn flatten(table: &Value, rows: &[usize], columns: &[usize]) -> Res {
    let kept: Vec<usize> = rows.iter().rev().chain(columns.iter().rev()).copied().collect();
    let dim = table.dim().unwrap_or_default();
    let size = |axes: &[usize]| axes.iter().map(|&axis| dim[axis]).product::<usize>();
    let mut cells = vec![0.0; size(&kept)];
    crate::library::matrices::margins::margin_positions(table, &kept)
        .into_iter()
        .zip(table.doubles()?.iter())
        .for_each(|(at, count)| cells[at] += count);
    let variables = |axes: &[usize]| Value::from(table.attr("dimnames")).pick(axes);
    let flat = Value::from(cells).coerced(table.kind())?.with_dim(&[size(rows), size(columns)]);
    Ok(flat.with_class(&["ftable"]).with_attr("row.vars", variables(rows)).with_attr("col.vars", variables(columns)))
}

builtins!(
    /// A table of several dimensions laid out in rows and columns.
    ///
    /// > ftable(UCBAdmissions, row.vars = c("Dept", "Gender"))
    #[r("ftable(..., exclude = NA, row.vars = NULL, col.vars = NULL)", primitive)]
    fn ftable(r: &mut Interp, dots: LazyDots, exclude: Value, row_vars: Option<Value>, col_vars: Option<Value>) -> Res {
        let first = dots.0.first().map(|arg| r.force(&arg.binding)).transpose()?.unwrap_or_default();
        let table = if first.rank() > 0 { first } else { r.call("table", dots.after(args!["exclude" => exclude]))? };
        let table = r.call("as.table", args![table])?;
        let given = |axes: Option<Value>| axes.map(|axes| axes_of(&table, &axes)).transpose();
        let rest = |taken: &[usize]| (0..table.rank()).filter(|axis| !taken.contains(axis)).collect::<Vec<_>>();
        let (rows, columns) = match (given(row_vars)?, given(col_vars)?) {
            (Some(rows), Some(columns)) if rows.iter().any(|axis| columns.contains(axis)) => {
                bail!("a variable cannot be in both the rows and the columns")
            }
            (Some(rows), Some(columns)) => (rows, columns),
            (Some(rows), None) => (rows.clone(), rest(&rows)),
            (None, columns) => columns.map_or_else(
                || ((0..table.rank() - 1).collect(), vec![table.rank() - 1]),
                |columns| (rest(&columns), columns),
            ),
        };
        flatten(&table, &rows, &columns)
    }

    /// A flat table from a formula: `columns ~ rows`.
    ///
    /// > ftable(Survived ~ Sex + Age, Titanic)
    #[r("ftable.formula(formula, data, ...)")]
    fn ftable_formula(r: &mut Interp, formula: Formula, data: Value) -> Res {
        let side = |side: Option<&Expr>| {
            side.map(|side| Value::from(texts(side.variables()))).filter(|names| names.text() != Some("."))
        };
        let (rows, columns) = (side(Some(&formula.predictors)), side(formula.response.as_ref()));
        let data = match (&rows, &columns) {
            (Some(rows), Some(columns)) if data.is_frame() => {
                r.subset(&data, &[Arg::new([rows.text_elements(), columns.text_elements()].concat())])?
            }
            _ => data,
        };
        ftable(r, LazyDots(args![data]), Value::NA, rows, columns)
    }

    /// A flat table as an ordinary one.
    ///
    /// > dimnames(as.table(ftable(UCBAdmissions)))
    #[r("as.table.ftable(x, ...)")]
    fn unflatten(_: &mut Interp, x: Value) -> Res {
        let [rows, columns] = ["row.vars", "col.vars"].map(|side| Value::from(x.attr(side)));
        let order: Vec<usize> = (0..rows.len()).rev().chain((rows.len()..rows.len() + columns.len()).rev()).collect();
        let variables = crate::value::combine::combine(&[rows, columns], None, false, true)?.pick(&order);
        let mut stored = x.bare();
        stored.assign_attr("dim", variables.elements().iter().map(Value::len).collect())?;
        Ok(permuted(&stored.with_attr("dimnames", variables), &order).with_class(&["table"]))
    }

    /// A flat table as a data frame, with one row for each cell.
    ///
    /// > head(as.data.frame(ftable(Titanic)), 2)
    #[r("as.data.frame.ftable(x, ...)")]
    fn flat_as_frame(r: &mut Interp, x: Value) -> Res {
        let table = unflatten(r, x)?;
        r.call("as.data.frame", args![table])
    }

    /// A flat table as a matrix, with the labels of each side joined.
    ///
    /// > as.matrix(ftable(HairEyeColor, row.vars = 3:2))
    #[r("as.matrix.ftable(x, sep = \"_\", ...)")]
    fn flat_as_matrix(_: &mut Interp, x: Value, sep: Text) -> Res {
        let joined = |side: &str| {
            let variables = Value::from(x.attr(side));
            let crossed = |outer: Vec<String>, inner: Vec<String>| {
                outer.iter().flat_map(|a| inner.iter().map(|b| format!("{a}{sep}{b}")).collect::<Vec<_>>()).collect()
            };
            let levels = |levels: &Value| levels.text_elements().iter().map(Text::to_string).collect();
            (
                variables.names_or_blank().join(&sep),
                Value::from(variables.elements().iter().map(levels).reduce(crossed)),
            )
        };
        let mut matrix = x.clone().bare().with_dim(&[x.nrow(), x.ncol()]);
        matrix.assign_attr("dimnames", Value::named_list(["row.vars", "col.vars"].map(joined)))?;
        Ok(matrix)
    }

    /// Prints a flat table.
    ///
    /// > print(ftable(HairEyeColor, row.vars = 3))
    #[r("print.ftable(x, digits = getOption(\"digits\"), ...)")]
    fn print_ftable(r: &mut Interp, x: Value, digits: Option<f64>) -> Res<Invisible> {
        let [rows, columns] = ["row.vars", "col.vars"].map(|side| Value::from(x.attr(side)));
        let (height, width) = x.matrix_dim().ok_or_else(|| error!("'x' must be an \"ftable\" object"))?;
        let cells = Format { digits: checked_digits(digits)?, ..Format::default() }.apply(&x)?;
        let (row_titles, column_titles) = (rows.names_or_blank(), columns.names_or_blank());
        let mut page: Vec<Vec<String>> = Vec::new();
        for (title, labels) in row_titles.iter().zip(side_labels(&rows, height)) {
            page.push(align(&[vec![""; columns.len()], vec![&**title], labels].concat(), Justify::Left));
        }
        page.push(align(
            &[column_titles.iter().map(|title| &**title).collect(), vec![""; height + 1]].concat(),
            Justify::Left,
        ));
        let headings = side_labels(&columns, width);
        for at in 0..width {
            let body = cells.text_elements()[at * height..(at + 1) * height].iter().map(|cell| &**cell);
            page.push(align(
                &headings.iter().map(|line| line[at]).chain([""]).chain(body).collect::<Vec<_>>(),
                Justify::Right,
            ));
        }
        for line in 0..columns.len() + 1 + height {
            say!(r, "{}\n", page.iter().map(|column| column[line].as_str()).collect::<Vec<_>>().join(" "));
        }
        Ok(Invisible(x))
    }
);
