//! The tables that models print: coefficients and analyses of variance.

use crate::library::matrices::algebra::Grid as NumericMatrix;
use crate::library::prelude::*;
use crate::library::printing::print_plain;
use crate::library::text::format::{Format, checked_digits};
use crate::print::cells::align;
use crate::print::matrix::Grid;
use crate::print::number::format_p_values;
use crate::print::{Justify, Options, format_numbers};
use crate::stats::rounding::{round, zap_small};
use crate::value::is_na_real;

const LEGEND: &str = "0 ‘***’ 0.001 ‘**’ 0.01 ‘*’ 0.05 ‘.’ 0.1 ‘ ’ 1";

/// The digits that a result is printed with: as given, or `fewer` than the option, but at least three.
pub fn result_digits(digits: Option<f64>, fewer: usize) -> Res<usize> {
    if digits.is_some() { checked_digits(digits) } else { Ok(style().digits.saturating_sub(fewer).max(3)) }
}

pub fn call_text(call: &Value) -> String {
    call.to_expr().lines(60).join("\n")
}

/// A formula as the headings of tables show it.
pub fn formula_text(formula: &crate::formula::Formula) -> String {
    formula.expr().lines(60).join("\n")
}

pub fn print_estimates(r: &mut Interp, estimates: &Value, digits: usize) -> Res<()> {
    let formatted = Format { digits, ..Format::default() }.apply(estimates)?;
    print_plain(r, &formatted, &Options { quote: false, gap: 2, ..Options::default() })
}

/// The lower triangle of the correlations among estimates.
pub fn print_correlations(r: &mut Interp, correlations: &Value, title: &str, digits: usize) -> Res<()> {
    let size = correlations.nrow();
    if size < 2 || correlations.matrix_dim() != Some((size, size)) {
        return Ok(());
    }
    let rounded: Vec<f64> = correlations.doubles()?.iter().map(|&x| round(x, 2)).collect();
    let format = crate::print::NumberFormat::fit_with(&rounded, digits, 2, style().scipen);
    let cell = |row: usize, column: usize| {
        if row > column { format.text(rounded[column * size + row]) } else { String::new() }
    };
    let names = correlations.dimnames(0);
    let grid = Grid {
        rows: size - 1,
        columns: (0..size - 1).map(|column| (1..size).map(|row| cell(row, column)).collect()).collect(),
        row_names: names.map(|names| &names[1..]),
        column_names: names,
        titles: None,
        left_aligned: true,
    };
    say!(r, "\n{title}:\n{}", grid.text(&Options::plain()));
    Ok(())
}

/// How the numbers of a column are rounded.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// Estimates and standard errors, which share their decimals.
    Estimate,
    Statistic,
    /// Sums of squares and the like, in which what is small beside the largest is shown as zero.
    Squares,
    PValue,
    Other,
}

/// A numeric table with named rows and columns.
#[derive(Clone, Default)]
pub struct Table {
    pub rows: Vec<Text>,
    pub names: Vec<Text>,
    pub columns: Vec<Vec<f64>>,
}

#[derive(Clone)]
pub struct Appearance {
    pub digits: usize,
    pub test_digits: usize,
    pub stars: bool,
    pub legend: bool,
    pub na: Text,
    pub least_p: f64,
}

impl Appearance {
    pub fn new(r: &Interp, digits: usize, stars: Option<bool>) -> Appearance {
        let stars = stars.unwrap_or_else(|| r.option("show.signif.stars").is_true());
        Appearance {
            digits,
            test_digits: digits.saturating_sub(1).clamp(1, 5),
            stars,
            legend: stars,
            na: "NA".into(),
            least_p: f64::EPSILON,
        }
    }
}

fn stars(p: f64) -> &'static str {
    [(0.001, "***"), (0.01, "**"), (0.05, "*"), (0.1, "."), (1.0, " ")]
        .iter()
        .find(|mark| p <= mark.0)
        .map_or("", |mark| mark.1)
}

impl Table {
    pub fn new(rows: impl IntoIterator<Item = impl Into<Text>>) -> Table {
        Table { rows: texts(rows), ..Table::default() }
    }

    pub fn of(r: &mut Interp, x: &Value) -> Res<Table> {
        let numbers = NumericMatrix::from_value(r, x.clone(), sym!("x"))?;
        let (rows, width) = numbers.shape();
        Ok(Table {
            rows: x.row_labels().unwrap_or_else(|| texts((1..=rows).map(|row| format!("[{row},]")))),
            names: numbers
                .0
                .value()
                .dimnames(1)
                .map_or_else(|| texts((1..=width).map(|at| format!("[,{at}]"))), <[Text]>::to_vec),
            columns: numbers.columns().into_iter().map(<[f64]>::to_vec).collect(),
        })
    }

    /// Adds a column, filled out with `NA` if it is short.
    pub fn with(mut self, name: &str, column: impl IntoIterator<Item = f64>) -> Table {
        self.names.push(name.into());
        self.columns.push(column.into_iter().chain(std::iter::repeat(NA_REAL)).take(self.rows.len()).collect());
        self
    }

    pub fn column(&self, name: &str) -> &[f64] {
        self.names.iter().position(|own| own == name).map_or(&[], |at| &self.columns[at])
    }

    pub fn into_matrix(self) -> Value {
        Value::from(self.columns.concat()).into_matrix(self.rows.len(), self.names.len(), self.rows, self.names)
    }

    pub fn into_frame(self) -> Frame {
        Frame::new(self.names.into_iter().zip(self.columns.into_iter().map(Value::from))).with_row_names(self.rows)
    }

    /// An object of class `anova`, in which the `counts` columns are integers.
    pub fn into_anova(self, heading: &[String], counts: &[&str]) -> Res {
        let mut frame = self.into_frame();
        for at in counts.iter().filter_map(|name| frame.position(name)).collect::<Vec<_>>() {
            frame.columns[at] = frame.columns[at].coerced(Kind::Integer)?;
        }
        Ok(Value::from(frame)
            .with_class(&["anova", "data.frame"])
            .with_attr("heading", (!heading.is_empty()).then_some(heading)))
    }

    fn ends_in_p_values(&self) -> bool {
        self.names
            .last()
            .is_some_and(|name| ["Pr(", "P(", "p-value", "p.value"].iter().any(|start| name.starts_with(start)))
    }

    /// Estimate, standard error, statistic and p-value.
    pub fn print_coefficients(&self, r: &mut Interp, appearance: &Appearance) -> Res<()> {
        self.print(r, &[Role::Estimate, Role::Estimate, Role::Statistic, Role::PValue], appearance)
    }

    pub fn print_analysis(&self, r: &mut Interp, appearance: Appearance) -> Res<()> {
        let role = |(at, name): (usize, &Text)| match &**name {
            _ if at + 1 == self.names.len() && self.ends_in_p_values() => Role::PValue,
            "F" | "F value" | "Cp" | "Chisq" => Role::Statistic,
            _ => Role::Squares,
        };
        let roles: Vec<Role> = self.names.iter().enumerate().map(role).collect();
        self.print(r, &roles, &Appearance { na: Text::empty(), ..appearance })
    }

    fn cells(&self, roles: &[Role], appearance: &Appearance) -> Vec<Vec<String>> {
        let (digits, rows) = (appearance.digits, self.rows.len());
        let mut cells = vec![Vec::new(); self.columns.len()];
        let mut shown = self.columns.clone();
        for role in [Role::Estimate, Role::Statistic] {
            let members: Vec<usize> = (0..roles.len()).filter(|&at| roles[at] == role).collect();
            let all: Vec<f64> = members.iter().flat_map(|&at| self.columns[at].clone()).collect();
            let least = all.iter().map(|x| x.abs()).filter(|x| x.is_normal()).reduce(f64::min).unwrap_or(1.0);
            let decimals = if role == Role::Estimate {
                (digits as i32 - 1 - least.log10().floor() as i32).max(1)
            } else {
                appearance.test_digits as i32
            };
            let texts = format_numbers(&all.iter().map(|&x| round(x, decimals)).collect::<Vec<_>>(), digits);
            members.iter().zip(texts.chunks(rows.max(1))).for_each(|(&at, own)| cells[at] = own.to_vec());
        }
        for (at, role) in roles.iter().enumerate() {
            if *role == Role::Squares {
                shown[at] = zap_small(&shown[at], digits);
            }
            if matches!(role, Role::Squares | Role::Other) {
                cells[at] = format_numbers(&shown[at], digits);
            }
        }
        // A number that would read as zero, but is not, gets digits of its own.
        let places = (0..roles.len())
            .filter(|&at| roles[at] == Role::Estimate)
            .flat_map(|at| (0..rows).map(move |row| (at, row)));
        let lost: Vec<(usize, usize)> =
            places.filter(|&(at, row)| shown[at][row] != 0.0 && cells[at][row].trim().parse() == Ok(0.0)).collect();
        let restored = format_numbers(
            &lost.iter().map(|&(at, row)| shown[at][row]).collect::<Vec<_>>(),
            digits.saturating_sub(1).max(1),
        );
        lost.into_iter().zip(restored).for_each(|((at, row), text)| cells[at][row] = text);
        for (at, column) in self.columns.iter().enumerate() {
            if roles[at] == Role::PValue {
                cells[at] = format_p_values(column, appearance.test_digits, appearance.least_p, "NaN");
            }
            cells[at]
                .iter_mut()
                .zip(column)
                .filter(|entry| is_na_real(*entry.1))
                .for_each(|(cell, _)| *cell = appearance.na.to_string());
        }
        cells
    }

    pub fn print(&self, r: &mut Interp, roles: &[Role], appearance: &Appearance) -> Res<()> {
        let roles: Vec<Role> =
            (0..self.columns.len()).map(|at| roles.get(at).copied().unwrap_or(Role::Other)).collect();
        let (mut columns, mut names) = (self.cells(&roles, appearance), self.names.clone());
        let p_values = self
            .columns
            .last()
            .filter(|p| appearance.stars && roles.last() == Some(&Role::PValue) && p.iter().any(|&p| p < 0.1));
        if let Some(p_values) = p_values {
            columns.push(align(&p_values.iter().map(|&p| stars(p)).collect::<Vec<_>>(), Justify::Left));
            names.push(Text::empty());
        }
        let grid = Grid {
            rows: self.rows.len(),
            columns,
            row_names: Some(&self.rows),
            column_names: Some(&names),
            ..Grid::default()
        };
        r.write(&grid.text(&Options::plain()))?;
        if p_values.is_some() && appearance.legend {
            say!(r, "---\nSignif. codes:  {}{LEGEND}\n", if style().width < 62 { "\n" } else { "" });
        }
        Ok(())
    }
}

builtins!(
    /// Prints a table of estimates, standard errors, statistics and p-values as summaries of models do.
    ///
    /// > printCoefmat(coef(summary(lm(dist ~ speed, cars))))
    #[r(
        "printCoefmat(x, digits = max(3, getOption(\"digits\") - 2), signif.stars = getOption(\"show.signif.stars\"), \
         signif.legend = signif.stars, dig.tst, cs.ind, tst.ind, zap.ind = integer(), P.values = NULL, has.Pvalue, \
         eps.Pvalue = .Machine$double.eps, na.print = \"NA\", ...)"
    )]
    fn print_coefficient_matrix(
        r: &mut Interp,
        x: Value,
        digits: Option<f64>,
        signif_stars: Option<bool>,
        signif_legend: Option<bool>,
        dig_tst: Option<usize>,
        cs_ind: Option<Vec<usize>>,
        tst_ind: Option<Vec<usize>>,
        zap_ind: Vec<usize>,
        p_values: Option<bool>,
        has_pvalue: Option<bool>,
        eps_pvalue: f64,
        na_print: Text,
    ) -> Res<Invisible> {
        let table = Table::of(r, &x)?;
        let width = table.columns.len();
        let has_p = has_pvalue.unwrap_or(width >= 4 && table.ends_in_p_values());
        let estimates = width.saturating_sub(usize::from(has_p) + tst_ind.as_ref().map_or(1, Vec::len));
        let role = |at: usize| match at {
            _ if at == width && p_values.unwrap_or(has_p) => Role::PValue,
            _ if tst_ind.as_ref().map_or(at == estimates + 1, |tests| tests.contains(&at)) => Role::Statistic,
            _ if cs_ind.as_ref().map_or(at <= estimates, |own| own.contains(&at)) => Role::Estimate,
            _ => {
                if zap_ind.contains(&at) {
                    Role::Squares
                } else {
                    Role::Other
                }
            }
        };
        let usual = Appearance::new(r, result_digits(digits, 2)?, signif_stars);
        let (legend, test_digits) =
            (signif_legend.unwrap_or(usual.legend), dig_tst.map_or(usual.test_digits, |digits| digits.clamp(1, 22)));
        let appearance = Appearance { legend, test_digits, na: na_print, least_p: eps_pvalue, ..usual };
        table.print(r, &(1..=width).map(role).collect::<Vec<_>>(), &appearance).map(|()| Invisible(x))
    }

    /// Prints an analysis of variance or of deviance.
    ///
    /// > print(anova(lm(dist ~ speed, cars)), digits = 7)
    #[r(
        "print.anova(x, digits = max(getOption(\"digits\") - 2, 3), signif.stars = getOption(\"show.signif.stars\"), ...)"
    )]
    fn print_anova(r: &mut Interp, x: Value, digits: Option<f64>, signif_stars: Option<bool>) -> Res<Invisible> {
        for line in x.attr("heading").map_or(&[][..], Value::text_elements) {
            say!(r, "{line}\n");
        }
        let appearance = Appearance::new(r, result_digits(digits, 2)?, signif_stars);
        let numbers = r.call("data.matrix", args![&x])?;
        Table::of(r, &numbers)?.print_analysis(r, appearance).map(|()| Invisible(x))
    }
);
