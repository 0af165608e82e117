//! Differences between dates, and arithmetic with them.

use crate::library::prelude::*;
use crate::library::vectors::class_operators::{is_comparison, operator};
use crate::print::format_number;

choices!(
    enum Units {
        Auto = "auto",
        Seconds = "secs",
        Minutes = "mins",
        Hours = "hours",
        Days = "days",
        Weeks = "weeks",
    }
);

impl Units {
    fn seconds(self) -> f64 {
        [1.0, 1.0, 60.0, 3600.0, 86400.0, 604800.0][self as usize]
    }

    /// The units of a difference; plain numbers and dates count days, and times count seconds.
    fn of(x: &Value) -> Units {
        let named = |word: &str| Units::VARIANTS.iter().copied().find(|units| units.word() == word);
        x.attr("units").and_then(Value::text).and_then(named).unwrap_or(if x.inherits("POSIXct") {
            Units::Seconds
        } else {
            Units::Days
        })
    }
}

fn scaled(x: &Value, factor: f64) -> Res {
    Ok(x.doubles()?.iter().map(|amount| amount * factor).collect::<Value>().with_shape_of(x))
}

pub(super) fn seconds(x: &Value) -> Res {
    scaled(x, Units::of(x).seconds())
}

fn converted(x: &Value, units: Units) -> Res {
    if units == Units::Auto { scaled(x, 1.0) } else { scaled(x, Units::of(x).seconds() / units.seconds()) }
}

fn in_units(amounts: Value, units: Units) -> Value {
    amounts.with_class(&["difftime"]).with_attr("units", units.word())
}

builtins!(
    /// The time from `time2` to `time1`.
    ///
    /// > difftime(as.Date("2026-03-01"), as.Date("2026-02-01"), units = "weeks")
    #[r(
        "difftime(time1, time2, tz, units = c(\"auto\", \"secs\", \"mins\", \"hours\", \"days\", \"weeks\"))",
        ignores = "tz"
    )]
    fn difftime(r: &mut Interp, time1: Value, time2: Value, units: Units) -> Res {
        let mut moment =
            |time: Value| seconds(&if time.inherits("POSIXct") { time } else { r.call("as.Date", args![time])? });
        let args = args![moment(time1)?, moment(time2)?];
        let gaps = r.call("-", args)?;
        let least = gaps.doubles()?.iter().fold(f64::INFINITY, |least, gap| least.min(gap.abs()));
        let fitting = [Units::Days, Units::Hours, Units::Minutes]
            .into_iter()
            .find(|units| least >= units.seconds())
            .unwrap_or(Units::Seconds);
        let units = if units == Units::Auto { fitting } else { units };
        Ok(in_units(
            gaps.doubles()?.iter().map(|gap| gap / units.seconds()).collect::<Value>().with_shape_of(&gaps),
            units,
        ))
    }

    /// Numbers as lengths of time.
    ///
    /// > as.difftime(2, units = "weeks")
    #[r("as.difftime(tim, units)")]
    fn as_difftime(_: &mut Interp, tim: Numbers, units: Units) -> Value {
        in_units(tim.value().clone(), units)
    }

    /// The units of a time difference.
    ///
    /// > units(Sys.Date() - Sys.Date())
    #[r("units(x)")]
    fn units(_: &mut Interp, x: Value) -> Value {
        x.attr("units").into()
    }

    /// Expresses a time difference in other units.
    ///
    /// > d <- as.difftime(2, units = "weeks"); units(d) <- "days"; d
    #[r("`units<-`(x, value)")]
    fn set_units(_: &mut Interp, x: Value, value: Units) -> Res {
        Ok(in_units(converted(&x, value)?, value))
    }

    /// A time difference as a plain number.
    ///
    /// > as.numeric(as.difftime(2, units = "weeks"), units = "days")
    #[r("as.numeric.difftime(x, units = \"auto\", ...)")]
    #[r("as.double.difftime(x, units = \"auto\", ...)")]
    fn amount(_: &mut Interp, x: Value, units: Units) -> Res {
        Ok(converted(&x, units)?.bare())
    }

    /// Dates can be compared, subtracted from each other, and shifted by a number of days.
    ///
    /// > as.Date("2026-03-01") - as.Date("2026-02-01"); as.Date("2026-03-01") > "2026-01-01"
    #[r("Ops.Date(e1, e2)")]
    #[r("Ops.POSIXct(e1, e2)")]
    #[r("Ops.difftime(e1, e2)")]
    fn date_operator(r: &mut Interp, e1: Value, e2: Option<Value>) -> Res {
        let operator = operator(r)?;
        let Some(e2) = e2 else { return Ok(r.call(operator, args![e1.clone().bare()])?.with_attributes_of(&e1)) };
        let is_point = |x: &Value| x.inherits("Date") || x.inherits("POSIXct");
        let leader =
            [&e1, &e2].into_iter().find(|x| is_point(x)).unwrap_or(if e1.inherits("difftime") { &e1 } else { &e2 });
        if is_point(&e1) && is_point(&e2) && operator == "-" {
            return difftime(r, e1.clone(), e2.clone(), if e1.inherits("Date") { Units::Days } else { Units::Auto });
        }
        let shifts = operator == "+" && !(is_point(&e1) && is_point(&e2)) || operator == "-" && !is_point(&e2);
        if is_point(leader) && !shifts && !is_comparison(operator) {
            bail!("{operator} not defined for \"Date\" objects");
        }
        let mut plain = |x: &Value| match x {
            _ if x.is_text() || x.is_factor() => r.call("as.Date", args![x]).map(Value::bare),
            _ => converted(x, if x.is_object() { Units::of(leader) } else { Units::Auto }),
        };
        let args = args![plain(&e1)?, plain(&e2)?];
        let result = r.call(operator, args)?;
        Ok(if result.is_logical() || operator == "/" && e2.is_object() {
            result
        } else {
            result.with_meaning_of(leader)
        })
    }

    /// Time differences as text.
    ///
    /// > format(as.difftime(1:2, units = "days"))
    #[r("format.difftime(x, ...)")]
    fn format_difference(r: &mut Interp, x: Value, dots: LazyDots) -> Res {
        let amounts = r.call("format", dots.after(args![x.clone().bare()]))?;
        Ok(amounts.text_elements().iter().map(|amount| format!("{amount} {}", Units::of(&x).word())).collect())
    }

    /// Prints time differences.
    ///
    /// > print(as.difftime(1:2, units = "days"))
    #[r("print.difftime(x, digits = getOption(\"digits\"), ...)")]
    fn print_difference(r: &mut Interp, x: Value, digits: Option<f64>) -> Res<Invisible> {
        let (units, digits) = (Units::of(&x).word(), crate::library::text::format::checked_digits(digits)?);
        match x.number().filter(|_| x.len() == 1) {
            Some(amount) => say!(r, "Time difference of {} {units}\n", format_number(amount, digits)),
            None => {
                say!(r, "Time differences in {units}\n");
                r.call("print", args![scaled(&x, 1.0)?, digits])?;
            }
        }
        Ok(Invisible(x))
    }
);
