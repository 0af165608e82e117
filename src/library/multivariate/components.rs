//! Principal component analysis.

use crate::formula::frame::{FrameRequest, ModelFrame};
use crate::formula::{Formula, NaAction};
use crate::library::matrices::algebra::{Grid, labelled};
use crate::library::models::fitted::{number_in, numbers_in};
use crate::library::models::formulas::request;
use crate::library::models::layout::{Table, call_text, result_digits};
use crate::library::prelude::*;
use crate::library::printing::{print_plain, show};
use crate::print::{Options, format_numbers, width};
use crate::stats::linear_algebra::Matrix;
use crate::stats::linear_algebra::eigen::symmetric_eigen;
use crate::stats::moments::{co_deviation, mean};
use crate::stats::multivariate::components::Standardized;
use crate::stats::rounding::round;

/// The variables as a matrix, from a table or from a formula; the formula, if there was one, serves for new data.
pub fn variables(r: &mut Interp, x: Value, request: &FrameRequest) -> Res<(Grid, Value)> {
    if !x.inherits("formula") {
        return Ok((Grid::from_value(r, x, sym!("x"))?, Value::Null));
    }
    let model = ModelFrame::build(r, &Formula::of(&x)?, request)?;
    if model.terms.has_response() {
        bail!("response not allowed in formula");
    }
    let mut frame = Frame { rows: RowNames::labelled(model.frame.rows.labels()), ..Frame::default() };
    model.terms.terms.iter().flatten().for_each(|&at| frame.push(&model.frame.names[at], &model.frame.columns[at]));
    Ok((Grid::from_value(r, frame.into(), sym!("x"))?, model.terms.simplified().into()))
}

/// A number for each column: `computed` for `TRUE`, none for `FALSE`, or those given.
fn adjustments(given: &Value, name: &str, x: &Grid, computed: impl Fn(usize) -> f64) -> Res<Option<Vec<f64>>> {
    match x.shape().1 {
        count if given.is_logical() => Ok(given.is_true().then(|| (0..count).map(computed).collect())),
        count if given.len() == count => Ok(Some(given.doubles()?.into_owned())),
        _ => bail!("length of '{name}' must equal the number of columns of 'x'"),
    }
}

fn check_scales(scales: &[f64], x: &Grid) -> Res<()> {
    let Some(at) = scales.iter().position(|&scale| scale == 0.0) else { return Ok(()) };
    let name = x.0.value().dimnames(1).map_or_else(|| (at + 1).to_string(), |names| format!("`{}`", names[at]));
    Err(error!("cannot rescale a constant/zero column to unit variance")
        .hint(format!("column {name} does not vary; leave it out")))
}

pub fn numbered(prefix: &str, count: usize) -> Value {
    (1..=count).map(|at| format!("{prefix}{at}")).collect()
}

/// The standard deviation of each component, its share of the variance, and the running total.
fn importance(object: &Value, prefix: &str, share: impl Fn(f64) -> f64) -> Res {
    let deviations = numbers_in(object, "sdev")?;
    let (total, mut so_far) = (deviations.iter().map(|sd| sd * sd).sum::<f64>(), 0.0);
    let column = |&sd: &f64| {
        so_far += sd * sd / total;
        [sd, share(sd * sd / total), share(so_far)]
    };
    let rows = ["Standard deviation", "Proportion of Variance", "Cumulative Proportion"];
    Ok(deviations.iter().flat_map(column).collect::<Value>().into_matrix(
        3,
        deviations.len(),
        rows,
        numbered(prefix, deviations.len()),
    ))
}

/// Loadings to a few decimals, with the small ones left blank.
fn print_blanked(r: &mut Interp, loadings: &Value, digits: i32, cutoff: f64) -> Res<()> {
    let values = loadings.doubles()?;
    let texts = format_numbers(&values.iter().map(|&x| round(x, digits)).collect::<Vec<_>>(), style().digits);
    let cell = |(text, x): (String, &f64)| if x.abs() < cutoff { " ".repeat(width(&text)) } else { text };
    say!(r, "\nLoadings:\n");
    print_plain(
        r,
        &texts.into_iter().zip(values.iter()).map(cell).collect::<Value>().with_shape_of(loadings),
        &Options { quote: false, ..Options::default() },
    )
}

builtins!(
    /// Principal components, from the singular values of the data.
    ///
    /// The sign of a component is arbitrary. Here, the loading of greatest magnitude in each is positive.
    ///
    /// - `x`: a numeric table, or a formula such as `~ a + b` with `data`.
    /// - `scale.`: whether to give each variable unit variance first, which matters when their units differ.
    ///
    /// > summary(prcomp(USArrests, scale. = TRUE))
    #[r(
        "prcomp(x, retx = TRUE, center = TRUE, scale. = FALSE, tol = NULL, rank. = NULL, data = NULL, subset, na.action, ...)"
    )]
    fn prcomp(
        r: &mut Interp,
        x: Value,
        retx: Value,
        center: Value,
        scale: Value,
        tol: Option<f64>,
        rank: Option<usize>,
        data: Option<Value>,
        subset: Option<Lazy>,
        na_action: Option<NaAction>,
    ) -> Res {
        // With a formula, the data come second.
        let (data, retx) = if retx.is_list() { (Some(retx), true) } else { (data, retx.is_true()) };
        let request = request(r, data, subset, na_action)?;
        let (x, formula) = variables(r, x, &request)?;
        x.check_finite()?;
        let (columns, (rows, count)) = (x.columns(), x.shape());
        if x.0.is_empty() {
            bail!("a dimension is zero");
        }
        let divisor = (rows as f64 - 1.0).max(1.0);
        let given_centres = adjustments(&center, "center", &x, |at| mean(columns[at]))?;
        let centres = given_centres.clone().unwrap_or_else(|| vec![0.0; count]);
        let given_scales = adjustments(&scale, "scale", &x, |at| {
            co_deviation(columns[at], columns[at], (centres[at], centres[at])).over(divisor).sqrt()
        })?;
        let scales = given_scales.clone().unwrap_or_else(|| vec![1.0; count]);
        check_scales(&scales, &x)?;
        let standardized = Standardized { columns: &columns, centres: &centres, scales: &scales };
        let (values, axes) = standardized.principal_axes();
        let kept = values
            .iter()
            .filter(|&&value| tol.is_none_or(|tol| value > tol * values[0]))
            .count()
            .min(rank.unwrap_or(count));
        let axes = axes.columns(0, kept).into_owned();
        let named = |numbers: Option<Vec<f64>>| {
            numbers.map_or(false.into(), |numbers| Value::from(numbers).with_attr("names", x.labels(1)))
        };
        let mut result = list![
            "sdev" => values.iter().map(|value| value / divisor.sqrt()).collect::<Value>(),
            "rotation" => labelled(axes.clone(), x.labels(1), numbered("PC", kept)),
            "center" => named(given_centres),
            "scale" => named(given_scales),
        ];
        if retx {
            result.set_field("x", labelled(standardized.scores(&axes), x.labels(0), numbered("PC", kept)));
        }
        if !formula.is_null() {
            result.set_field("call", r.matched_call()?);
        }
        Ok(result.with_class(&["prcomp"]).with_attr("formula", formula))
    }

    /// Prints the standard deviations and the loadings of principal components.
    ///
    /// > print(prcomp(iris[1:4], rank. = 1))
    #[r("print.prcomp(x, print.x = FALSE, ...)")]
    fn print_prcomp(r: &mut Interp, x: Value, dots: LazyDots) -> Res<Invisible> {
        let (deviations, rotation) = (x.field("sdev"), x.field("rotation"));
        say!(r, "Standard deviations (1, .., p={}):\n", deviations.len());
        r.call("print", dots.after(args![deviations]))?;
        say!(r, "\nRotation (n x k) = ({} x {}):\n", rotation.nrow(), rotation.ncol());
        r.call("print", dots.after(args![rotation])).map(|_| Invisible(x))
    }

    /// The share of the variance that each principal component explains.
    ///
    /// > summary(prcomp(iris[1:4]))$importance
    #[r("summary.prcomp(object, ...)")]
    fn summary_prcomp(_: &mut Interp, mut object: Value) -> Res {
        object.set_field("importance", importance(&object, "PC", |share| round(share, 5))?);
        Ok(object.with_class(&["summary.prcomp"]))
    }

    /// Prints the importance of principal components.
    ///
    /// > print(summary(prcomp(iris[1:4])), digits = 2)
    #[r("print.summary.prcomp(x, digits = max(3, getOption(\"digits\") - 3), ...)")]
    fn print_importance(r: &mut Interp, x: Value, digits: Option<f64>) -> Res<Invisible> {
        let table = x.field("importance");
        let (kept, all) = (x.field("rotation").ncol().min(table.ncol()), table.ncol());
        say!(
            r,
            "Importance of {}components:\n",
            if kept < all { format!("first k={kept} (out of {all}) ") } else { String::new() }
        );
        let shown = table.block(&[(0..table.nrow()).collect(), (0..kept).collect()])?;
        print_plain(r, &shown, &Options { digits: result_digits(digits, 3)?, ..Options::default() })
            .map(|()| Invisible(x))
    }

    /// The principal component scores of new rows.
    ///
    /// > abs(predict(prcomp(USArrests, scale. = TRUE), USArrests["Ohio", ]))
    #[r("predict.prcomp(object, newdata, ...)", with = ["x", "rotation"])]
    #[r("predict.princomp(object, newdata, ...)", with = ["scores", "loadings"])]
    fn predict(r: &mut Interp, fields: [&str; 2], object: Value, newdata: Option<Value>) -> Res {
        let Some(mut data) = newdata else {
            return object
                .find_field(fields[0])
                .cloned()
                .ok_or_else(|| error!("no scores are available: refit with 'retx=TRUE'"));
        };
        let axes = Grid::from_value(r, object.field(fields[1]), sym!("rotation"))?;
        if let Some(formula) = object.attr("formula") {
            data = variables(
                r,
                formula.clone(),
                &FrameRequest { data, na_action: NaAction::Pass, ..FrameRequest::default() },
            )?
            .0
            .0
            .value()
            .clone();
        } else if let (Some(names), Some(own)) = (axes.0.value().dimnames(0), data.column_labels()) {
            if let Some(absent) = names.iter().find(|name| !own.contains(name)) {
                return Err(error!(
                    "'newdata' does not have named columns matching one or more of the original columns"
                )
                .hint(format!("`{absent}` is missing")));
            }
            data = crate::value::index::subset(&data, &[None, Some(names.into())], Some(false))
                .or_else(|_| r.call("[", args![&data, names]))?;
        }
        let x = Grid::from_value(r, data, sym!("newdata"))?;
        if x.shape().1 != axes.shape().0 {
            bail!("'newdata' does not have the correct number of columns");
        }
        let stored = |name: &str, neutral: f64| {
            Ok::<_, Error>(
                adjustments(&object.field(name), name, &x, |_| neutral)?.unwrap_or_else(|| vec![neutral; x.shape().1]),
            )
        };
        let scores =
            Standardized { columns: &x.columns(), centres: &stored("center", 0.0)?, scales: &stored("scale", 1.0)? }
                .scores(&axes.matrix());
        Ok(labelled(scores, x.labels(0), axes.labels(1)))
    }

    /// Principal components with variances on the divisor n. The first loading of each is not negative.
    ///
    /// - `cor`: whether to use the correlation matrix.
    /// - `covmat`: a covariance matrix to use in the place of data.
    ///
    /// > summary(princomp(USArrests, cor = TRUE), loadings = TRUE)
    #[r("princomp(x, cor = FALSE, scores = TRUE, covmat = NULL, subset, fix_sign = TRUE, data = NULL, na.action, ...)")]
    fn princomp(
        r: &mut Interp,
        x: Option<Value>,
        cor: Value,
        scores: bool,
        covmat: Option<Grid>,
        subset: Option<Lazy>,
        data: Option<Value>,
        na_action: Option<NaAction>,
    ) -> Res {
        let (data, cor) = if cor.is_list() { (Some(cor), false) } else { (data, cor.is_true()) };
        let request = request(r, data, subset, na_action)?;
        let given = x.filter(|_| covmat.is_none()).map(|x| variables(r, x, &request)).transpose()?;
        let (x, formula) = given.map_or((None, Value::Null), |(x, formula)| (Some(x), formula));
        let Some(source) = x.as_ref().or(covmat.as_ref()) else { bail!("argument \"x\" is missing, with no default") };
        source.check_finite()?;
        let (columns, (rows, count)) = (source.columns(), source.shape());
        if rows < count || count == 0 {
            return Err(
                error!("'princomp' can only be used with more units than variables").hint("prcomp() has no such limit")
            );
        }
        let centres: Vec<f64> = columns.iter().map(|column| if x.is_some() { mean(column) } else { NA_REAL }).collect();
        let covariance = match &covmat {
            Some(given) => given.square("covmat")?,
            None => Matrix::from_fn(count, count, |a, b| {
                co_deviation(columns[a], columns[b], (centres[a], centres[b])).over(rows as f64)
            }),
        };
        let scales: Vec<f64> = (0..count).map(|at| if cor { covariance[(at, at)].sqrt() } else { 1.0 }).collect();
        check_scales(&scales, source)?;
        let mut found =
            symmetric_eigen(&Matrix::from_fn(count, count, |a, b| covariance[(a, b)] / (scales[a] * scales[b])))?;
        found.vectors.column_iter_mut().filter(|axis| axis[0] < 0.0).for_each(|mut axis| axis.neg_mut());
        let (names, named) =
            (numbered("Comp.", count), |numbers: &[f64]| Value::from(numbers).with_attr("names", source.labels(1)));
        let coordinates = || {
            labelled(
                Standardized { columns: &columns, centres: &centres, scales: &scales }.scores(&found.vectors),
                source.labels(0),
                &names,
            )
        };
        let result = list![
            "sdev" => found.values.iter().map(|value| value.max(0.0).sqrt()).collect::<Value>().with_attr("names", &names),
            "loadings" => labelled(found.vectors.clone(), source.labels(1), &names).with_class(&["loadings"]),
            "center" => named(&centres),
            "scale" => named(&scales),
            "n.obs" => if x.is_some() { rows.into() } else { Value::NA },
            "scores" => (scores && x.is_some()).then(coordinates),
            "call" => r.matched_call()?,
        ];
        let mut result = result.with_class(&["princomp"]).with_attr("formula", &formula);
        if let (Some(call), false) = (r.matched_call()?.as_call(), formula.is_null()) {
            let renamed = |arg: &Argument| match arg.name.map(Symbol::as_str) {
                Some("x") => Argument::named("formula", arg.value.clone()),
                Some("cor") if call.named_arg("data").is_none() && !request.data.is_null() => {
                    Argument::named("data", arg.value.clone())
                }
                _ => arg.clone(),
            };
            let mut args: Vec<Argument> = call.args.iter().map(renamed).collect();
            args.sort_by_key(|arg| {
                ["formula", "data", "subset", "na.action"]
                    .iter()
                    .position(|name| arg.name.is_some_and(|own| own == *name))
                    .unwrap_or(4)
            });
            result.set_field("call", Expr::apply(call.function.clone(), args));
        }
        Ok(result)
    }

    /// Prints the standard deviations of the components of `princomp`.
    ///
    /// > print(princomp(cars))
    #[r("print.princomp(x, ...)")]
    fn print_princomp(r: &mut Interp, x: Value, dots: LazyDots) -> Res<Invisible> {
        say!(r, "Call:\n{}\n\nStandard deviations:\n", call_text(&x.field("call")));
        r.call("print", dots.after(args![x.field("sdev")]))?;
        say!(
            r,
            "\n {}  variables and  {} observations.\n",
            x.field("scale").len(),
            crate::print::format_number(number_in(&x, "n.obs"), 15)
        );
        Ok(Invisible(x))
    }

    /// The share of the variance that each component of `princomp` explains.
    ///
    /// > summary(princomp(cars))
    #[r("summary.princomp(object, loadings = FALSE, cutoff = 0.1, ...)")]
    fn summary_princomp(_: &mut Interp, mut object: Value, loadings: bool, cutoff: f64) -> Value {
        object.set_field("cutoff", cutoff);
        object.set_field("print.loadings", loadings);
        object.with_class(&["summary.princomp"])
    }

    /// Prints the importance of the components of `princomp`.
    ///
    /// > print(summary(princomp(cars)), loadings = TRUE)
    #[r("print.summary.princomp(x, digits = 3, loadings = x$print.loadings, cutoff = x$cutoff, ...)")]
    fn print_princomp_summary(
        r: &mut Interp,
        x: Value,
        digits: i32,
        loadings: Option<bool>,
        cutoff: Option<f64>,
    ) -> Res<Invisible> {
        say!(r, "Importance of components:\n");
        show(r, &importance(&x, "Comp.", |share| share)?)?;
        if loadings.unwrap_or_else(|| x.field("print.loadings").is_true()) {
            print_blanked(r, &x.field("loadings"), digits, cutoff.unwrap_or_else(|| number_in(&x, "cutoff")))?;
        }
        Ok(Invisible(x))
    }

    /// The loadings of `princomp`.
    ///
    /// > loadings(princomp(USArrests, cor = TRUE))
    #[r("loadings(x, ...)")]
    fn loadings(_: &mut Interp, x: Value) -> Value {
        x.field("loadings")
    }

    /// Prints loadings, leaving blank those under `cutoff`.
    ///
    /// > print(loadings(princomp(USArrests)), cutoff = 0)
    #[r("print.loadings(x, digits = 3, cutoff = 0.1, sort = FALSE, ...)")]
    fn print_loadings(r: &mut Interp, x: Grid, digits: i32, cutoff: f64, sort: bool) -> Res<Invisible> {
        // Sorted, each variable goes with the factor on which it loads most, or last if that is under a half.
        let (matrix, mut order) = (x.matrix(), (0..x.shape().0).collect::<Vec<_>>());
        let factor = |&row: &usize| {
            let most = matrix.row(row).iter().fold(0.5, |most: f64, own| most.max(own.abs()));
            matrix.row(row).iter().position(|own| own.abs() == most).unwrap_or(usize::MAX)
        };
        order.sort_by_key(|row| sort.then(|| factor(row)));
        print_blanked(r, &x.0.value().pick_rows(&order), digits, cutoff)?;
        let (variables, mut so_far) = (x.shape().0 as f64, 0.0);
        let column = |loadings: &&[f64]| {
            let squares: f64 = loadings.iter().map(|x| x * x).sum();
            so_far += squares / variables;
            [squares, squares / variables, so_far].map(|x| round(x, digits))[..2 + usize::from(x.shape().1 > 1)]
                .to_vec()
        };
        let columns: Vec<Vec<f64>> = x.columns().iter().map(column).collect();
        let rows = texts(
            ["SS loadings", "Proportion Var", "Cumulative Var"].into_iter().take(columns.first().map_or(0, Vec::len)),
        );
        r.write("\n")?;
        let names = Table::of(r, x.0.value())?.names;
        show(r, &Table { rows, names, columns }.into_matrix()).map(|()| Invisible(x.0.value().clone()))
    }
);
