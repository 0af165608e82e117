//! Dates: reading, writing and counting with them.

use crate::library::prelude::*;
use crate::value::date::{calendar_date, dates, day_number};
use chrono::format::{Item, Parsed, StrftimeItems, parse_and_remainder};
use chrono::{DateTime, Datelike, Local, Months, NaiveDateTime};

fn read_date(text: &str, format: &str) -> Option<f64> {
    let mut parsed = Parsed::new();
    // Either kind of month name is accepted for both, and whatever follows the date is ignored.
    parse_and_remainder(&mut parsed, text.trim_start(), StrftimeItems::new(&format.replace("%b", "%B"))).ok()?;
    parsed.to_naive_date().ok().map(day_number)
}

fn write_moment(moment: Option<NaiveDateTime>, format: &str) -> Text {
    let literal = |item| if item == Item::Error { Item::Literal("%") } else { item };
    moment.map_or(Text::NA, |moment| {
        moment.and_utc().format_with_items(StrftimeItems::new(format).map(literal)).to_string().into()
    })
}

/// The moments that dates, or times from `Sys.time`, stand for.
fn moments(x: &Value) -> Res<Vec<Option<NaiveDateTime>>> {
    let moment = |&count: &f64| match x.inherits("POSIXct") {
        true => Some(DateTime::from_timestamp(count as i64, 0)?.with_timezone(&Local).naive_local())
            .filter(|_| count.is_finite()),
        false => calendar_date(count)?.and_hms_opt(0, 0, 0),
    };
    Ok(x.doubles()?.iter().map(moment).collect())
}

/// A step such as "2 weeks", as days or as months.
enum Stride {
    Days(f64),
    Months(i32),
}

impl Stride {
    fn of(by: &Value) -> Res<Stride> {
        let Some(text) = by.text() else {
            return Ok(Stride::Days(super::differences::seconds(by)?.number().unwrap_or(f64::NAN) / 86400.0));
        };
        let (count, unit) = text.split_once(' ').unwrap_or(("1", text));
        let unit = crate::value::index::partial_position(&["days", "weeks", "months", "quarters", "years"], unit);
        Ok(match (count.parse::<i16>().map(i32::from), unit) {
            (Ok(count), Some(unit @ 0..2)) => Stride::Days(f64::from(count * [1, 7][unit])),
            (Ok(count), Some(unit)) => Stride::Months(count * [1, 3, 12][unit - 2]),
            _ => bail!("invalid string for 'by'"),
        })
    }

    /// A day that the month does not have runs over into the next, as in R.
    fn after(&self, start: f64, steps: usize) -> Option<f64> {
        let months = match self {
            Stride::Days(days) => return Some(start + days * steps as f64),
            Stride::Months(months) => months.checked_mul(i32::try_from(steps).ok()?)?,
        };
        let date = calendar_date(start)?;
        let (first, shift) = (date.with_day(1)?, Months::new(months.unsigned_abs()));
        Some(
            day_number(if months < 0 { first.checked_sub_months(shift) } else { first.checked_add_months(shift) }?)
                + f64::from(date.day0()),
        )
    }
}

builtins!(
    /// Converts text, or a count of days from 1970, to dates.
    ///
    /// - `format`: the layout of the text, from `%d` day, `%m` month, `%b` month's name, `%Y` year and `%y` short year.
    ///
    /// > as.Date("2025-12-11") + 30; as.Date("01/02/2026", "%d/%m/%Y")
    #[r(
        "as.Date(x, format, tryFormats = c(\"%Y-%m-%d\", \"%Y/%m/%d\"), optional = FALSE, origin, tz, ...)",
        generic,
        ignores = "tz"
    )]
    pub fn as_date(
        _r: &mut Interp,
        x: Value,
        format: Option<Value>,
        try_formats: Vec<Text>,
        optional: bool,
        origin: Option<Value>,
    ) -> Res {
        if x.inherits("POSIXct") {
            return Ok(dates(
                moments(&x)?
                    .into_iter()
                    .map(|moment| moment.map_or(NA_REAL, |moment| day_number(moment.date())))
                    .collect(),
            ));
        }
        if x.is_number_like() || x.is_null() {
            let origin = origin
                .or(format)
                .filter(|_| !x.inherits("Date"))
                .map(|origin| as_date(_r, origin, None, try_formats, false, None))
                .transpose()?;
            let start = origin.and_then(|origin| origin.number()).unwrap_or(0.0);
            return Ok(dates(x.doubles()?.iter().map(|days| days + start).collect()).with_names_of(&x));
        }
        if !x.is_text() && !x.is_factor() {
            bail!("do not know how to convert 'x' to class “Date”");
        }
        let strings = x.labels()?;
        let sample = strings.iter().find(|text| !text.is_na() && !text.is_empty());
        let guessed = || try_formats.iter().find(|format| sample.is_none_or(|text| read_date(text, format).is_some()));
        let formats = match format {
            Some(format) => format.labels()?.into_owned(),
            None if guessed().is_none() && !optional => {
                let hint =
                    format!("say how \"{}\" is laid out, as in format = \"%d/%m/%Y\"", sample.unwrap_or(&Text::NA));
                return Err(error!("character string is not in a standard unambiguous format").hint(hint));
            }
            None => vec![guessed().cloned().unwrap_or_default()],
        };
        Ok(dates(crate::value::arithmetic::zip_recycled(&strings, &formats, |text, format| {
            read_date(text, format).unwrap_or(NA_REAL)
        }))
        .with_names_of(&x))
    }

    /// Dates as text, in a layout written as for `as.Date`; `%A` is the day of the week and `%j` of the year.
    ///
    /// > format(as.Date("2025-12-11"), "%A %d %B %Y")
    #[r("format.Date(x, format = \"%Y-%m-%d\", ...)", ignores = "...")]
    #[r("as.character.Date(x, format = \"%Y-%m-%d\", ...)", ignores = "...")]
    #[r("strftime(x, format = \"%Y-%m-%d\", ...)")]
    #[r("format.POSIXct(x, format = \"%Y-%m-%d %H:%M:%S\", ...)", ignores = "...")]
    #[r("as.character.POSIXct(x, format = \"%Y-%m-%d %H:%M:%S\", ...)", ignores = "...")]
    fn format_date(r: &mut Interp, x: Value, format: Text) -> Res {
        let x = if x.is_text() { r.call("as.Date", args![x])? } else { x };
        Ok(moments(&x)?.into_iter().map(|moment| write_moment(moment, &format)).collect::<Value>().with_names_of(&x))
    }

    /// The name of the day of the week, or of the month.
    ///
    /// > weekdays(as.Date("2025-12-11")); months(as.Date("2025-12-11"))
    #[r("weekdays(x, abbreviate = FALSE)", with = ["%A", "%a"])]
    #[r("months(x, abbreviate = FALSE)", with = ["%B", "%b"])]
    #[r("quarters(x, abbreviate = FALSE)", with = ["Q%q", "Q%q"])]
    fn date_part(r: &mut Interp, formats: [&str; 2], x: Value, abbreviate: bool) -> Res {
        format_date(r, x, formats[usize::from(abbreviate)].into())
    }

    /// Prints dates.
    ///
    /// > print(as.Date("2025-12-11") + 0:1)
    #[r("print.Date(x, ...)", ignores = "...")]
    #[r("print.POSIXct(x, ...)", ignores = "...")]
    fn print_date(r: &mut Interp, x: Value) -> Res<Invisible> {
        if x.is_empty() {
            say!(r, "Date of length 0\n");
        } else {
            let text = r.call("format", args![&x])?;
            crate::library::printing::show(r, &text)?;
        }
        Ok(Invisible(x))
    }

    /// Dates at regular steps, such as `"day"`, `"2 weeks"`, `"month"` or `"year"`.
    ///
    /// > seq(as.Date("2026-01-15"), by = "month", length.out = 3)
    #[r("seq.Date(from, to, by, length.out = NULL, along.with = NULL, ...)")]
    fn seq_dates(
        r: &mut Interp,
        from: f64,
        to: Option<f64>,
        by: Option<Value>,
        length_out: Option<f64>,
        along_with: Option<Value>,
    ) -> Res {
        let length = along_with.map(|along| along.len() as f64).or(length_out).map(check_length).transpose()?;
        if let (None, Some(length)) = (&by, length) {
            return Ok(r
                .call("seq", args![from, to, "length.out" => length])?
                .coerced(Kind::Double)?
                .with_class(&["Date"]));
        }
        let stride = Stride::of(&by.unwrap_or("day".into()))?;
        let step = stride.after(from, 1).map_or(f64::NAN, |next| next - from);
        match (to, length) {
            (None, Some(length)) => {
                Ok(dates((0..length).map(|steps| stride.after(from, steps).unwrap_or(NA_REAL)).collect()))
            }
            (Some(to), None) if (to - from) / step >= 0.0 => {
                check_length((to - from) / step)?;
                Ok(dates(
                    (0..).map_while(|steps| stride.after(from, steps).filter(|day| (to - day) * step >= 0.0)).collect(),
                ))
            }
            (Some(_), None) => bail!("wrong sign in 'by' argument"),
            _ => bail!("exactly two of 'to', 'by' and 'length.out' / 'along.with' must be specified"),
        }
    }

    /// Today's date.
    ///
    /// > class(Sys.Date())
    #[r("Sys.Date()")]
    fn today(_: &mut Interp) -> Value {
        dates(vec![day_number(Local::now().date_naive())])
    }

    /// The current time, for printing and for timing by subtraction.
    ///
    /// > start <- Sys.time(); class(Sys.time() - start)
    #[r("Sys.time()")]
    fn now(_: &mut Interp) -> Value {
        Value::from(Local::now().timestamp_micros() as f64 / 1e6).with_class(&["POSIXct", "POSIXt"])
    }

    /// The current date and time as text.
    ///
    /// > nchar(date())
    #[r("date()")]
    fn date(_: &mut Interp) -> Text {
        write_moment(Some(Local::now().naive_local()), "%a %b %e %H:%M:%S %Y")
    }

    /// Groups dates by the "day", "week", "month", "quarter" or "year" that they fall in, or between given dates.
    ///
    /// > cut(as.Date(c("2024-01-15", "2024-03-02")), "month")
    #[r("cut.Date(x, breaks, labels = NULL, right = FALSE, ...)")]
    fn cut_dates(r: &mut Interp, x: Value, breaks: Value, labels: Option<Value>, right: bool, dots: LazyDots) -> Res {
        let mut edges = breaks.clone();
        if let Some(unit) = breaks.text() {
            let span = r.call("range", args![&x, "na.rm" => true])?.doubles()?.to_vec();
            let first =
                span.first().and_then(|&day| calendar_date(day)).ok_or_else(|| error!("there are no dates to cut"))?;
            let start = match unit.trim_start_matches(|c: char| !c.is_alphabetic()).trim_end_matches('s') {
                "week" => Some(first.week(chrono::Weekday::Mon).first_day()),
                "month" => first.with_day(1),
                "quarter" => first.with_day(1).and_then(|day| day.with_month0(day.month0() / 3 * 3)),
                "year" => first.with_ordinal(1),
                _ => None,
            };
            let start = dates(vec![day_number(start.unwrap_or(first))]);
            let count = r.call("seq", args![&start, dates(span[1..].to_vec()), "by" => unit])?.len();
            edges = r.call("seq", args![start, "by" => unit, "length.out" => count + 1])?;
        }
        let starts = edges.labels()?.iter().take(edges.len().saturating_sub(1)).cloned().collect();
        r.call("cut", dots.after(args![x.bare(), edges.bare(), labels.unwrap_or(starts), "right" => right]))
    }
);
