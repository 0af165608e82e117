//! `summary` for data: vectors, factors, tables and data frames.

use crate::library::language::types::mode_of;
use crate::library::math::descriptive::{checked_definition, usable};
use crate::library::models::layout::result_digits;
use crate::library::prelude::*;
use crate::print::cells::{align, widest};
use crate::print::{Justify, Options, format_numbers, width};
use crate::stats::{moments, quantile, rounding};

const CLASS: [&str; 2] = ["summaryDefault", "table"];

fn numeric_summary(x: &Value, digits: Option<i32>, definition: u8) -> Res {
    let all = x.doubles()?;
    let sorted = quantile::sorted(&usable(&all, true).unwrap_or_default());
    let at = |p: f64| if sorted.is_empty() { NA_REAL } else { quantile::quantile(&sorted, p, definition) };
    let figures = [at(0.0), at(0.25), at(0.5), moments::mean(&sorted), at(0.75), at(1.0)]
        .map(|x| digits.map_or(x, |digits| rounding::signif(x, digits)));
    let missing = (sorted.len() < all.len()).then(|| ("NA's", (all.len() - sorted.len()) as f64));
    let summary = Value::named_numbers(
        ["Min.", "1st Qu.", "Median", "Mean", "3rd Qu.", "Max."].into_iter().zip(figures).chain(missing),
    );
    Ok(summary.with_attr("class", [&texts(CLASS)[..], if x.inherits("Date") { x.classes() } else { &[] }].concat()))
}

/// The figures of a summary as text.
fn summary_cells(x: &Value, digits: usize) -> Res<Vec<String>> {
    if x.kind() != Kind::Double {
        return Ok(align(&x.texts()?, if x.is_text() { Justify::Left } else { Justify::Right }));
    }
    let all = x.doubles()?;
    let counted = x.names().and_then(<[Text]>::last).is_some_and(|name| name == "NA's");
    let (figures, missing) = all.split_at(all.len() - usize::from(counted));
    let mut cells = match x.inherits("Date") {
        true => figures.iter().map(|&days| crate::value::date::iso_text(days).to_string()).collect(),
        false => format_numbers(&rounding::zap_small(&all, digits + 4)[..figures.len()], digits),
    };
    cells.extend(missing.iter().map(|count| count.to_string()));
    Ok(cells)
}

/// The width of the labels, and the lines, that a column has in the summary of a data frame.
fn summary_lines(r: &mut Interp, column: Value, maxsum: usize, digits: usize) -> Res<(usize, Vec<String>)> {
    let figures = r.call("summary", args![column, "maxsum" => maxsum, "digits" => 12])?;
    let labels = align(&figures.names_or_blank(), Justify::Left);
    let cells = align(&summary_cells(&figures, digits)?, Justify::Left);
    Ok((widest(&labels), labels.iter().zip(cells).map(|(label, cell)| format!("{label}:{cell}  ")).collect()))
}

fn class_word(x: &Value) -> Text {
    x.classes().first().cloned().unwrap_or_else(|| "-none-".into())
}

builtins!(
    /// The main figures of a variable, of each column of a data frame, or of a fitted model.
    ///
    /// > summary(airquality$Ozone)
    #[r("summary(object, ..., digits, quantile.type = 7)", generic, ignores = "...")]
    fn summary(r: &mut Interp, object: Value, digits: Option<i32>, quantile_type: usize) -> Res {
        let described = match object.view() {
            _ if object.is_matrix() => {
                let columns = r.call("as.data.frame.matrix", args![object])?;
                return r.call("summary", args![columns, "digits" => digits]);
            }
            View::Integer(_) | View::Double(_) => {
                return numeric_summary(&object, digits, checked_definition(quantile_type)?);
            }
            View::Logical(truths) => {
                let count = |truth: i32| truths.iter().filter(|&&own| own == truth).count();
                let counts =
                    [("FALSE", 0), ("TRUE", 1), ("NA's", NA_INT)].into_iter().filter(|entry| count(entry.1) > 0);
                let (names, cells): (Vec<&str>, Vec<String>) = [("Mode", "logical".into())]
                    .into_iter()
                    .chain(counts.map(|(name, truth)| (name, count(truth).to_string())))
                    .unzip();
                Value::from(cells).with_names(names)
            }
            View::List(items) if !items.is_empty() => {
                let lengths =
                    align(&items.iter().map(|item| item.len().to_string()).collect::<Vec<_>>(), Justify::Right);
                let cells =
                    [texts(lengths), items.iter().map(class_word).collect(), texts(items.iter().map(mode_of))].concat();
                Value::from(cells).into_matrix(items.len(), 3, object.names(), ["Length", "Class", "Mode"])
            }
            _ => Value::from([
                object.len().to_string().into(),
                object.class_names().swap_remove(0),
                mode_of(&object).into(),
            ])
            .with_names(["Length", "Class", "Mode"]),
        };
        Ok(described.with_class(&CLASS))
    }

    /// The count at each level; beyond `maxsum` levels, the rarest are pooled.
    ///
    /// > summary(iris$Species)
    #[r("summary.factor(object, maxsum = 100, ...)", ignores = "...")]
    fn summary_factor(_: &mut Interp, object: Value, maxsum: usize) -> Res {
        let factor = Factor::of(&object)?;
        let mut counts: Vec<(Text, usize)> = factor.levels.iter().cloned().zip(factor.counts()).collect();
        let missing = factor.indices().filter(Option::is_none).count();
        let room = maxsum.saturating_sub(usize::from(missing > 0)).max(1);
        if counts.len() > room {
            counts.sort_by_key(|entry| std::cmp::Reverse(entry.1));
            let others = counts.drain(room - 1..).map(|entry| entry.1).sum();
            counts.push(("(Other)".into(), others));
        }
        counts.extend((missing > 0).then(|| ("NA's".into(), missing)));
        let (names, counts): (Vec<Text>, Vec<usize>) = counts.into_iter().unzip();
        Ok(Value::from(counts).with_names(names))
    }

    /// A summary of each column, side by side.
    ///
    /// > summary(ToothGrowth)
    #[r("summary.data.frame(object, maxsum = 7, digits = max(3, getOption(\"digits\") - 3), ...)")]
    fn summary_frame(r: &mut Interp, object: Frame, maxsum: usize, digits: Option<f64>) -> Res {
        let (digits, mut headings, mut columns) = (result_digits(digits, 3)?, Vec::new(), Vec::new());
        for (name, whole) in object.entries() {
            let parts = crate::value::frame_index::spread_names(name, whole).into_iter().zip(whole.plain_columns());
            if whole.is_matrix() {
                // A matrix stays one column, in which its own columns stand side by side with twelve digits.
                let (mut titles, mut blocks) = (Vec::new(), Vec::new());
                for (at, (title, column)) in parts.enumerate() {
                    let own = whole.dimnames(1).map_or_else(|| format!("V{}", at + 1), |names| names[at].to_string());
                    let title = if title == *name || whole.dimnames(1).is_none() {
                        format!("{name}.{own}")
                    } else {
                        title.to_string()
                    };
                    let (_, lines) = summary_lines(r, column, maxsum, 12)?;
                    titles.push(title);
                    blocks.push(lines);
                }
                let line = |row: usize| {
                    blocks
                        .iter()
                        .map(|lines| lines.get(row).map_or("NA", String::as_str))
                        .collect::<Vec<_>>()
                        .join("  ")
                };
                let centred =
                    |title: &String| crate::print::pad(title, widest(blocks.iter().flatten()), Justify::Centre);
                headings.push(titles.iter().map(centred).collect::<Vec<_>>().join("  "));
                columns.push(texts((0..blocks.iter().map(Vec::len).max().unwrap_or(0)).map(line)));
                continue;
            }
            for (name, column) in parts {
                let (indent, lines) = summary_lines(r, column, maxsum, digits)?;
                headings.push(" ".repeat(indent.saturating_sub(width(&name).div_ceil(2))) + &name);
                columns.push(texts(lines));
            }
        }
        let rows = columns.iter().map(Vec::len).max().unwrap_or(0);
        columns.iter_mut().for_each(|column| column.resize(rows, Text::NA));
        Ok(Value::from(columns.concat())
            .into_matrix(rows, headings.len(), vec![""; rows], headings)
            .with_class(&["table"]))
    }

    /// The figures of a summary as text.
    ///
    /// > format(summary(cars$dist))
    #[r("format.summaryDefault(x, digits = max(3, getOption(\"digits\") - 3), ...)")]
    fn format_summary(_: &mut Interp, x: Value, digits: Option<f64>) -> Res {
        Ok(Value::from(summary_cells(&x, result_digits(digits, 3)?)?).with_shape_of(&x))
    }

    /// Prints the summary of a vector.
    ///
    /// > print(summary(cars$dist), digits = 2)
    #[r("print.summaryDefault(x, digits = max(3, getOption(\"digits\") - 3), quote = FALSE, ...)")]
    fn print_summary(r: &mut Interp, x: Value, digits: Option<f64>, quote: bool) -> Res<Invisible> {
        let cells =
            if x.is_text() { x.clone().bare().with_shape_of(&x) } else { format_summary(r, x.clone(), digits)? };
        super::print_plain(
            r,
            &cells,
            &Options { quote: quote || x.inherits("Date"), right: x.is_numeric(), ..Options::default() },
        )
        .map(|()| Invisible(x))
    }

    /// The size of a table, and the chi-squared test that its factors are independent.
    ///
    /// > summary(HairEyeColor)
    #[r("summary.table(object, ...)")]
    fn summary_table(r: &mut Interp, object: Numbers) -> Res {
        let (table, total) = (object.value(), moments::sum(&object));
        let mut summary = list!["n.vars" => table.rank(), "n.cases" => r.call("sum", args![table])?];
        if table.rank() > 1 {
            let (mut expected, mut df) = (vec![total; object.len()], object.len() as f64 - 1.0);
            for axis in 0..table.rank() {
                let margin = r.call("marginSums", args![table, axis + 1])?.doubles()?.into_owned();
                let positions = crate::library::matrices::margins::margin_positions(table, &[axis]);
                expected.iter_mut().zip(positions).for_each(|(cell, at)| *cell *= margin[at] / total);
                df -= margin.len() as f64 - 1.0;
            }
            let statistic = moments::Sum::of_pairs(&object, &expected, |observed, expected| {
                (observed - expected).powi(2) / expected
            })
            .value();
            summary.set_field("statistic", statistic);
            summary.set_field("parameter", df);
            summary.set_field("approx.ok", expected.iter().all(|&cell| cell >= 5.0));
            summary.set_field("p.value", r.call("pchisq", args![statistic, df, "lower.tail" => false])?);
            summary.set_field("call", table.attr("call"));
        }
        Ok(summary.with_class(&["summary.table"]))
    }

    /// Prints the summary of a table.
    ///
    /// > print(summary(table(mtcars$am, mtcars$gear)))
    #[r("print.summary.table(x, digits = max(1, getOption(\"digits\") - 3), ...)")]
    fn print_table_summary(r: &mut Interp, x: Value, digits: Option<f64>) -> Res<Invisible> {
        let (digits, number) = (result_digits(digits, 3)?, |name: &str| x.field(name).number().unwrap_or(NA_REAL));
        if let Some(call) = x.field("call").code() {
            say!(r, "Call: {}\n", call.lines(60).join("\n"));
        }
        say!(
            r,
            "Number of cases in table: {} \nNumber of factors: {} \n",
            crate::print::format_number(number("n.cases"), style().digits),
            number("n.vars")
        );
        if number("n.vars") > 1.0 {
            let statistic = number("statistic");
            let shown = rounding::round(statistic, (digits as f64 - statistic.log10()).max(0.0).round() as i32);
            let p = crate::print::number::format_p_values(&[number("p.value")], digits, 0.0, "NA").concat();
            say!(
                r,
                "Test for independence of all factors:\n\tChisq = {}, df = {}, p-value = {p}\n",
                crate::print::format_number(shown, style().digits),
                number("parameter")
            );
            if !x.field("approx.ok").is_true() {
                r.write("\tChi-squared approximation may be incorrect\n")?;
            }
        }
        Ok(Invisible(x))
    }
);
