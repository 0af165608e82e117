//! The result of a test, and how it prints.

use crate::library::prelude::*;
use crate::library::text::format::checked_digits;
use crate::print::number::format_p_values;
use crate::print::{format_number, format_numbers};
use crate::stats::hypothesis::{Alternative, ChiSquaredStatistic, FStatistic};

choices!(Alternative { TwoSided = "two.sided", Less = "less", Greater = "greater" });

/// An `htest` under construction. Fields keep the order in which they are added, which differs between R's tests.
pub struct Report(Vec<(&'static str, Value)>);

pub fn named(name: &'static str, value: impl Into<Value>) -> Value {
    value.into().with_attr("names", Value::words(&[name]))
}

impl Report {
    pub fn empty() -> Report {
        Report(Vec::with_capacity(10))
    }

    pub fn of(statistic: &'static str, value: impl Into<Value>) -> Report {
        Report::empty().with("statistic", named(statistic, value))
    }

    /// `df` is the statistic's, as an integer or a double.
    pub fn chi_squared(name: &'static str, statistic: ChiSquaredStatistic, df: impl Into<Value>) -> Report {
        Report::of(name, statistic.value).parameter("df", df).p_value(statistic.p_value())
    }

    pub fn f(name: &'static str, statistic: FStatistic) -> Report {
        let df = Value::named_numbers([("num df", statistic.null.df1), ("denom df", statistic.null.df2)]);
        Report::of(name, statistic.value).with("parameter", df).p_value(statistic.p_value())
    }

    pub fn with(mut self, field: &'static str, value: impl Into<Value>) -> Report {
        self.0.push((field, value.into()));
        self
    }

    pub fn parameter(self, name: &'static str, value: impl Into<Value>) -> Report {
        self.with("parameter", named(name, value))
    }

    pub fn p_value(self, p: f64) -> Report {
        self.with("p.value", p)
    }

    pub fn interval(self, ends: [f64; 2], level: f64) -> Report {
        self.with("conf.int", Value::from(ends.to_vec()).with_attr("conf.level", level))
    }

    pub fn estimate(self, name: &'static str, value: f64) -> Report {
        self.with("estimate", named(name, value))
    }

    pub fn null_value(self, name: &'static str, value: f64) -> Report {
        self.with("null.value", named(name, value))
    }

    pub fn alternative(self, alternative: Alternative) -> Report {
        self.with("alternative", Value::words(&[alternative.word()]))
    }

    pub fn titled(self, method: impl AsRef<str>, data_name: impl AsRef<str>) -> Report {
        self.with("method", method.as_ref()).with("data.name", data_name.as_ref())
    }
}

impl From<Report> for Value {
    fn from(report: Report) -> Value {
        Value::record(report.0).with_class(&["htest"])
    }
}

/// The ending of a method's name when its p-value is simulated.
pub fn simulated(replicates: usize) -> String {
    format!(" with simulated p-value\n\t (based on {} replicates)", format_number(replicates as f64, 15))
}

fn write_wrapped(r: &mut Interp, text: Value, prefix: &str) -> Res<()> {
    for line in r.call("strwrap", args![text])?.text_elements() {
        say!(r, "{}{line}\n", if line.is_empty() { "" } else { prefix });
    }
    Ok(())
}

fn joined(x: &Value) -> Res<String> {
    Ok(x.texts()?.iter().map(Text::to_string).collect::<Vec<_>>().join(""))
}

fn summary_line(r: &mut Interp, x: &Value, digits: usize) -> Res<String> {
    let mut parts = Vec::new();
    for field in [x.field("statistic"), x.field("parameter")].iter().filter(|field| !field.is_null()) {
        let cells = r.call("format", args![field, "digits" => digits.saturating_sub(2).max(1)])?;
        parts.extend(
            field.names_or_blank().iter().zip(cells.text_elements()).map(|(name, cell)| format!("{name} = {cell}")),
        );
    }
    for p in format_p_values(&x.field("p.value").doubles()?, digits.saturating_sub(3).max(1), f64::EPSILON, "NA") {
        parts.push(format!("p-value {}{p}", if p.starts_with('<') { "" } else { "= " }));
    }
    Ok(parts.join(", "))
}

fn write_alternative(r: &mut Interp, alternative: &str, null: &Value, digits: usize) -> Res<()> {
    if null.len() == 1 {
        let relation = match alternative {
            "less" => "less than",
            "greater" => "greater than",
            _ => "not equal to",
        };
        let value = null.number().map_or_else(|| joined(null), |value| Ok(format_number(value, style().digits)))?;
        say!(r, "alternative hypothesis: true {} is {relation} {value}\n", null.names_or_blank()[0]);
        return Ok(());
    }
    say!(r, "alternative hypothesis: {alternative}\n");
    if !null.is_null() {
        say!(r, "null values:\n");
        r.call("print", args![null, "digits" => digits])?;
    }
    Ok(())
}

builtins!(
    /// Prints the result of a test. The result is a list, so `$p.value` or `$conf.int` picks out one part.
    ///
    /// > print(t.test(c(5.1, 4.9, 6.2, 5.8), mu = 5), digits = 4)
    #[r("print.htest(x, digits = getOption(\"digits\"), prefix = \"\\t\", ...)")]
    fn print_htest(r: &mut Interp, x: Value, digits: Option<f64>, prefix: Text) -> Res<Invisible> {
        let digits = checked_digits(digits)?;
        say!(r, "\n");
        write_wrapped(r, x.field("method"), &prefix)?;
        say!(r, "\ndata:  {}\n", joined(&x.field("data.name"))?);
        let line = summary_line(r, &x, digits)?;
        write_wrapped(r, line.into(), "")?;
        if let Some(alternative) = x.field("alternative").text() {
            write_alternative(r, alternative, &x.field("null.value"), digits)?;
        }
        if let Some(interval) = x.field("conf.int").present() {
            let level = interval
                .attr("conf.level")
                .and_then(Value::number)
                .map(|level| format_number(100.0 * level, style().digits));
            let ends = format_numbers(&interval.slice(0..2).doubles()?, digits);
            say!(r, "{} percent confidence interval:\n {}\n", level.unwrap_or_default(), ends.join(" "));
        }
        if let Some(estimate) = x.field("estimate").present() {
            say!(r, "sample estimates:\n");
            r.call("print", args![estimate, "digits" => digits])?;
        }
        say!(r, "\n");
        Ok(Invisible(x))
    }
);
