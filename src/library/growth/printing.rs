//! Showing fitted logistic curves.

use super::fitting::Method;
use super::results::Fitted;
use crate::library::prelude::*;
use crate::print::format_number;
use crate::stats::distributions::Distribution;
use crate::stats::hypothesis::Alternative;

fn listed(numbers: &Value) -> Res<String> {
    Ok(numbers.doubles()?.iter().map(|&x| format_number(x, 7)).collect::<Vec<_>>().join(", "))
}

fn heading(fit: &Fitted) -> Res<String> {
    let (time, origin) = (fit.formula.predictors.label(), fit.curve.origin);
    let response = fit.formula.response.as_ref().map(Expr::label).unwrap_or_default();
    let elapsed = if origin == 0.0 {
        time.clone()
    } else {
        format!("({time} {} {})", if origin < 0.0 { '+' } else { '-' }, format_number(origin.abs(), 7))
    };
    let method = match fit.method {
        Method::LeastSquares => "by least squares".into(),
        Method::ThreePoint | Method::FourPoint => {
            format!("by the {} method, through {time} = {}", fit.method.word(), listed(&fit.value.field("at"))?)
        }
        Method::Enumeration => format!(
            "by enumeration: the best of {}, from the first {} rows",
            fit.value.field("candidates").nrow(),
            listed(&fit.value.field("n"))?
        ),
        Method::BarralSouto => format!("by Barral Souto's method, of degree {}", fit.curve.polynomial.len() - 1),
    };
    let term = |power: usize| {
        format!(" + a{power} * {elapsed}{}", if power > 1 { format!("^{power}") } else { String::new() })
    };
    let curve = match fit.method {
        Method::BarralSouto => {
            format!("K / (1 + exp(a0{}))", (1..fit.curve.polynomial.len()).map(term).collect::<String>())
        }
        method => {
            format!("{}K / (1 + A * exp(-r * {elapsed}))", if method == Method::FourPoint { "lower + " } else { "" })
        }
    };
    Ok(format!("Logistic curve {method}\n\n  {response} = {curve}\n\n"))
}

/// The other forms in which the literature gives a curve, and how well it fits.
fn footing(fit: &Fitted, digits: usize) -> Res<String> {
    let (curve, number) = (&fit.curve, |x: f64| format_number(x, digits));
    let place = || format!("{} = {}", fit.formula.predictors.label(), format_number(curve.centre(), digits + 2));
    let mut lines = vec![String::new()];
    if curve.polynomial.len() == 2 {
        lines.push(match curve.sign > 0.0 {
            true => format!("a = log(A) = {}; inflection at {}", number(curve.polynomial[0]), place()),
            false => format!("Not bounded: {}, at {}", fit.value.field("shape").text().unwrap_or_default(), place()),
        });
        let shifted = if fit.method == Method::FourPoint { ", for y less lower" } else { "" };
        lines.push(format!(
            "Verhulst's form{shifted}: y' = r y - b y^2, with b = {}",
            number(curve.rate() / curve.capacity)
        ));
    }
    let roots = fit.value.field("roots").field("K");
    if roots.len() > 1 {
        lines.push(format!("Other roots, which fit worse: K = {}", listed(&roots.slice(1..roots.len()))?));
    }
    lines.push(format!(
        "Residual sum of squares: {} over {} rows\n",
        number(fit.series.deviance(curve)),
        fit.series.times.len()
    ));
    Ok(lines.join("\n"))
}

fn shown_digits(digits: Option<usize>) -> usize {
    digits.unwrap_or(style().digits.saturating_sub(2)).clamp(1, 15)
}

/// Each number in its own format, since a capacity and a rate differ by many orders.
fn print_cells(r: &mut Interp, numbers: &Value, digits: usize) -> Res<()> {
    let cells: Value = numbers.doubles()?.iter().map(|&x| format_number(x, digits)).collect();
    r.call("print", args![cells.with_attributes_of(numbers), "quote" => false, "right" => true, "print.gap" => 2])
        .map(drop)
}

builtins!(
    /// Prints a fitted logistic curve, with its inflection and in Verhulst's form.
    ///
    /// > logistic.fit(thousands ~ year, us_census_1910, "three-point")
    /// Logistic curve by the three-point method, through year = 1790, 1850, 1910
    ///
    ///   thousands = K / (1 + A * exp(-r * (year - 1790)))
    ///
    ///       K        A        r  
    ///  197274    49.21  0.03134  
    ///
    /// a = log(A) = 3.8961; inflection at year = 1914.319
    /// Verhulst's form: y' = r y - b y^2, with b = 1.5886e-07
    /// Residual sum of squares: 2787692 over 13 rows
    #[r("print.logistic.fit(x, digits = max(1, getOption(\"digits\") - 2), ...)")]
    fn print_fit(r: &mut Interp, x: Fitted, digits: Option<usize>) -> Res<Invisible> {
        say!(r, "{}", heading(&x)?);
        print_cells(r, &x.value.field("coefficients"), shown_digits(digits))?;
        say!(r, "{}", footing(&x, shown_digits(digits))?);
        Ok(Invisible(x.value))
    }

    /// The estimates of a logistic curve as a table, with standard errors for least squares, and the share of the variation
    /// that the curve explains.
    ///
    /// > round(coef(summary(logistic.fit(caudatum_one ~ day, gause))), 3)
    ///   Estimate Std. Error t value Pr(>|t|)
    /// K  130.847      4.080  32.070    0.000
    /// A   40.974     34.942   1.173    0.261
    /// r    1.060      0.240   4.408    0.001
    #[r("summary.logistic.fit(object, ...)")]
    fn summary(_: &mut Interp, object: Fitted) -> Res {
        let estimates = Numbers::new(object.value.field("coefficients"), "coefficients")?;
        let (mut cells, uncertainty) = (estimates.to_vec(), object.uncertainty().ok());
        if let Some(uncertainty) = &uncertainty {
            let ratio = |at: usize| estimates[at] / uncertainty.standard_error(at);
            cells.extend((0..3).map(|at| uncertainty.standard_error(at)).chain((0..3).map(ratio)));
            cells.extend((0..3).map(|at| Alternative::TwoSided.p_value(uncertainty.pivot.split(ratio(at)))));
        }
        let (rows, values) = (estimates.len(), &object.series.values);
        let columns = &["Estimate", "Std. Error", "t value", "Pr(>|t|)"][..cells.len() / rows];
        let total = crate::stats::moments::variance(values) * (values.len() as f64 - 1.0);
        Ok(list![
            "coefficients" => Value::from(cells).into_matrix(rows, columns.len(), estimates.value().names(), texts(columns)),
            "sigma" => uncertainty.map(|uncertainty| uncertainty.variance.sqrt()),
            "r.squared" => 1.0 - object.series.deviance(&object.curve) / total,
            "fit" => &object.value,
        ].with_class(&["summary.logistic.fit"]))
    }

    /// Prints the summary of a logistic curve.
    ///
    /// > summary(logistic.fit(caudatum_one ~ day, gause))
    /// Logistic curve by least squares
    ///
    ///   caudatum_one = K / (1 + A * exp(-r * day))
    ///
    ///    Estimate  Std. Error  t value    Pr(>|t|)
    /// K    130.85        4.08    32.07  1.6598e-14
    /// A    40.974      34.942   1.1726     0.26051
    /// r    1.0597     0.24038   4.4083  0.00059522
    ///
    /// a = log(A) = 3.7129; inflection at day = 3.503876
    /// Verhulst's form: y' = r y - b y^2, with b = 0.0080985
    /// Residual sum of squares: 2221.5 over 17 rows
    /// Residual standard error: 12.597 on 14 degrees of freedom
    /// Share of variation explained: 0.9424
    #[r("print.summary.logistic.fit(x, digits = max(1, getOption(\"digits\") - 2), ...)")]
    fn print_summary(r: &mut Interp, x: Value, digits: Option<usize>) -> Res<Invisible> {
        let (fit, digits) = (Fitted::from_value(r, x.field("fit"), sym!("x"))?, shown_digits(digits));
        say!(r, "{}", heading(&fit)?);
        print_cells(r, &x.field("coefficients"), digits)?;
        say!(r, "{}", footing(&fit, digits)?);
        if let Some(sigma) = x.field("sigma").number() {
            say!(
                r,
                "Residual standard error: {} on {} degrees of freedom\n",
                format_number(sigma, digits),
                listed(&fit.value.field("df.residual"))?
            );
        }
        say!(
            r,
            "Share of variation explained: {}\n",
            format_number(x.field("r.squared").number().unwrap_or(NA_REAL), digits)
        );
        Ok(Invisible(x))
    }

    /// Prints a comparison of logistic fits, and under it why any method did not apply.
    ///
    /// > logistic.compare(aurelia_half ~ day, gause)
    ///         method      K      A       r lower deviance   shape
    ///  least-squares 244.49 70.189  1.2378     0   2364.5 bounded
    ///    three-point 270.03 134.02 0.99662     0    22291 bounded
    ///     four-point     NA     NA      NA    NA       NA    <NA>
    ///    enumeration    242    182   1.528     0   2675.2 bounded
    ///   barral-souto     NA     NA      NA    NA       NA    <NA>
    /// four-point: no real logistic curve passes through these 4 points: the curve would be imaginary
    /// barral-souto: no root: the equation for K has no solution above the largest value, at degree 1
    #[r("print.logistic.compare(x, digits = max(1, getOption(\"digits\") - 2), ...)")]
    fn print_comparison(r: &mut Interp, x: Value, digits: Option<usize>) -> Res<Invisible> {
        let (table, digits) = (Frame::of(&x)?, shown_digits(digits));
        let shown = |(name, column): (&Text, &Value)| {
            let cells = if column.is_numeric() {
                column.doubles()?.iter().map(|&x| format_number(x, digits)).collect()
            } else {
                column.clone()
            };
            Ok((name.clone(), cells))
        };
        let columns: Vec<(Text, Value)> =
            table.entries().filter(|entry| entry.0 != "reason").map(shown).collect::<Res<_>>()?;
        r.call("print", args![Frame::new(columns), "row.names" => false])?;
        for (method, reason) in x
            .field("method")
            .text_elements()
            .iter()
            .zip(x.field("reason").text_elements())
            .filter(|entry| !entry.1.is_na())
        {
            say!(r, "{method}: {reason}\n");
        }
        Ok(Invisible(x))
    }
);
