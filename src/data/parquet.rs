//! Parquet files, through polars.

use crate::error;
use crate::value::date::dates;
use crate::value::{self, NA_INT, NA_REAL, Res, Text, Value, View};
use polars::prelude::*;

/// A column of 32-bit integers as integers, and any other numbers as doubles.
fn numbers(column: &Column) -> PolarsResult<Value> {
    if let Ok(integers) = column.i32() {
        return Ok(integers.iter().map(|x| x.unwrap_or(NA_INT)).collect());
    }
    let column = column.cast(&DataType::Float64)?;
    let mut doubles = Vec::with_capacity(column.len());
    append(&mut doubles, column.f64()?, NA_REAL);
    Ok(doubles.into())
}

pub(super) fn append<T: PolarsNumericType>(all: &mut Vec<T::Native>, column: &ChunkedArray<T>, missing: T::Native) {
    for chunk in column.downcast_iter() {
        match chunk.validity() {
            None => all.extend_from_slice(chunk.values()),
            Some(_) => all.extend(chunk.iter().map(|x| x.copied().unwrap_or(missing))),
        }
    }
}

fn vector(column: &Column) -> PolarsResult<Value> {
    Ok(match column.dtype() {
        DataType::Boolean => Value::logicals(column.bool()?.iter().map(|x| x.map_or(NA_INT, i32::from)).collect()),
        DataType::Date => dates(column.date()?.physical().iter().map(|x| x.map_or(NA_REAL, f64::from)).collect()),
        DataType::Datetime(unit, _) => {
            let per_second = match unit {
                TimeUnit::Nanoseconds => 1e9,
                TimeUnit::Microseconds => 1e6,
                TimeUnit::Milliseconds => 1e3,
            };
            let seconds = column.datetime()?.physical().iter().map(|x| x.map_or(NA_REAL, |x| x as f64 / per_second));
            seconds.collect::<Value>().with_class(&["POSIXct", "POSIXt"]).with_attr("tzone", "UTC")
        }
        kind if kind.is_primitive_numeric() => numbers(column)?,
        _ => column.cast(&DataType::String)?.str()?.iter().map(|x| x.map_or(Text::NA, Text::from)).collect(),
    })
}

pub fn read(bytes: Vec<u8>) -> Res<value::Frame> {
    let read = || {
        let table = ParquetReader::new(std::io::Cursor::new(bytes)).finish()?;
        table.columns().iter().map(|column| Ok((column.name().to_string(), vector(column)?))).collect()
    };
    // polars panics on some damaged files and on types that this build leaves out.
    let outcome: Result<PolarsResult<Vec<_>>, _> = std::panic::catch_unwind(std::panic::AssertUnwindSafe(read));
    let columns =
        outcome.map_err(|_| error!("this Parquet file is damaged, or has a column of an unsupported type"))?;
    columns.map(value::Frame::new).map_err(|cause| error!("this is not a readable Parquet file: {cause}"))
}

fn column(name: &str, x: &Value) -> Res<Column> {
    let present = |&x: &i32| (x != NA_INT).then_some(x);
    let known = |&x: &f64| (!value::is_na_real(x)).then_some(x);
    Ok(match x.view() {
        View::Double(_) | View::Integer(_) if x.inherits("Date") => {
            let days: Int32Chunked = x.integers()?.iter().map(present).collect();
            days.with_name(name.into()).into_date().into_column()
        }
        _ if !x.is_atomic() || x.is_matrix() => return Err(error!("column `{name}` is not a plain vector")),
        View::Logical(data) => {
            Column::new(name.into(), data.iter().map(|x| present(x).map(|x| x != 0)).collect::<Vec<_>>())
        }
        View::Integer(data) if !x.is_factor() => Column::new(name.into(), data.iter().map(present).collect::<Vec<_>>()),
        View::Double(data) => Column::new(name.into(), data.iter().map(known).collect::<Vec<_>>()),
        _ => Column::new(name.into(), x.labels()?.iter().map(Text::get).collect::<Vec<_>>()),
    })
}

/// Factors are written as their labels, and row names are left out.
pub fn write(frame: &value::Frame) -> Res<Vec<u8>> {
    let columns = frame.entries().map(|(name, x)| column(name, x)).collect::<Res<_>>()?;
    let mut bytes = Vec::new();
    DataFrame::new(frame.nrow(), columns)
        .and_then(|mut table| ParquetWriter::new(&mut bytes).finish(&mut table))
        .map_err(|cause| error!("cannot write Parquet: {cause}"))?;
    Ok(bytes)
}
