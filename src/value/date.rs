//! The calendar behind `Date` values, which count days from 1970-01-01.

use super::{Text, Value};
use chrono::{DateTime, Datelike, NaiveDate};

/// 1970-01-01 in chrono's count from the start of the common era.
const EPOCH: i32 = 719_163;

pub fn calendar_date(days: f64) -> Option<NaiveDate> {
    (days.abs() < 1e8).then(|| NaiveDate::from_num_days_from_ce_opt(days.floor() as i32 + EPOCH))?
}

pub fn day_number(date: NaiveDate) -> f64 {
    f64::from(date.num_days_from_ce() - EPOCH)
}

pub fn iso_text(days: f64) -> Text {
    calendar_date(days).map_or(Text::NA, |date| format!("{}-{:02}-{:02}", date.year(), date.month(), date.day()).into())
}

/// Seconds from 1970 as a date and time in UTC.
pub fn moment_text(seconds: f64) -> Text {
    let moment = seconds.is_finite().then(|| DateTime::from_timestamp(seconds.floor() as i64, 0)).flatten();
    moment.map_or(Text::NA, |moment| moment.naive_utc().to_string().into())
}

pub fn dates(days: Vec<f64>) -> Value {
    Value::from(days).with_class(&["Date"])
}
