//! The built-in data sets: CSV text inside the binary, made into a value when a script first names one.

mod catalogue;

pub use catalogue::CATALOGUE;

use crate::syntax::parse;
use crate::value::group::Groups;
use crate::value::{Env, Factor, Frame, Kind, NA_INT, NA_REAL, RowNames, Text, Value, texts};

pub struct DataSet {
    pub name: &'static str,
    csv: &'static str,
    shape: Shape,
    details: &'static [Detail],
}

/// What the table in the file stands for.
enum Shape {
    /// A data frame whose unquoted words are factors.
    Frame,
    /// A data frame as `read.csv` gives it.
    PlainFrame,
    /// One column, named by the row names if there are any.
    Column(&'static str),
    /// A list of some columns.
    Columns(&'static [&'static str]),
    Matrix,
    /// Counts in the last column, for every combination of the other columns, the first varying fastest.
    Table,
    /// A symmetric matrix.
    Distances,
    /// Consecutive years, and a figure for each.
    Yearly,
}

/// What a CSV file cannot say.
enum Detail {
    /// A column, and its levels separated by `|`.
    Levels(&'static str, &'static str),
    Ordered(&'static str, &'static str),
    /// The class attribute comes after the row names, which `attributes` and `dput` show.
    ClassLast,
    Reference(&'static str),
    /// Repeated measurements: the response against a covariate within groups, and the labels of those two axes.
    Grouped {
        formula: &'static str,
        outer: Option<&'static str>,
        labels: &'static [&'static str],
        units: &'static [&'static str],
    },
}

/// The data set of this name.
pub fn data_set(name: &str) -> Option<Value> {
    CATALOGUE.iter().find(|set| set.name == name)?.value()
}

/// Who published a data set, from the table of credits.
pub fn source(name: &str) -> Option<String> {
    let key = format!("`{}`", if name.starts_with("state.") { "state.x77" } else { name });
    let mut rows =
        include_str!("../../../datasets/README.md").lines().filter_map(|row| row.strip_prefix("| ")?.split_once(" | "));
    rows.find(|row| row.0.contains(&key)).map(|row| row.1.trim_end_matches([' ', '|']).replace('*', ""))
}

/// Writes the course tables as the CSV files that examples read.
pub fn write_course_tables(folder: &std::path::Path) -> std::io::Result<()> {
    std::fs::create_dir_all(folder)?;
    let mut tables = CATALOGUE.iter().filter(|set| matches!(set.shape, Shape::PlainFrame));
    tables.try_for_each(|set| std::fs::write(folder.join(format!("{}.csv", set.name)), set.csv))
}

/// Integers, doubles or text, whichever first fits every cell.
fn typed(cells: &[&str]) -> Value {
    fn all<T: std::str::FromStr + Copy>(cells: &[&str], missing: T) -> Option<Vec<T>> {
        cells.iter().map(|&cell| if cell == "NA" { Some(missing) } else { cell.parse().ok() }).collect()
    }
    let text = |&cell: &&str| if cell == "NA" { Text::NA } else { cell.trim_matches('"').replace(';', ",").into() };
    let numbers = all(cells, NA_INT).map(Value::from).or_else(|| all(cells, NA_REAL).map(Value::from));
    numbers.unwrap_or_else(|| cells.iter().map(text).collect())
}

fn factor(cells: &[&str], levels: &[&str], ordered: bool) -> Value {
    let code = |cell| levels.iter().position(|level| level == cell).map_or(NA_INT, |at| at as i32 + 1);
    Factor { codes: cells.iter().map(code).collect(), levels: texts(levels), ordered }.into()
}

fn formula(text: &str) -> Option<Value> {
    let expr = parse(text).ok()?.into_iter().next()?;
    Some(Value::from(expr).with_class(&["formula"]).with_attr(".Environment", Env::empty()))
}

fn axes(labels: &[&str]) -> Value {
    Value::named_list(["x", "y"].into_iter().zip(labels.iter().map(|&label| label.into())))
}

fn matrix(frame: &Frame) -> Option<Value> {
    let mut cells = Vec::new();
    for column in &frame.columns {
        cells.extend_from_slice(&column.doubles().ok()?);
    }
    let kind = frame.columns.iter().map(Value::kind).max().unwrap_or(Kind::Double);
    let rows = frame.rows.chosen_labels();
    let names = rows.is_some().then(|| frame.names.clone());
    Some(Value::from(cells).coerced(kind).ok()?.into_matrix(frame.nrow(), frame.columns.len(), rows, names))
}

impl DataSet {
    fn column(&self, name: &str, cells: &[&str]) -> Option<Value> {
        for detail in self.details {
            if let Detail::Levels(column, levels) | Detail::Ordered(column, levels) = detail
                && *column == name
            {
                let levels: Vec<&str> = levels.split('|').collect();
                return Some(factor(cells, &levels, matches!(detail, Detail::Ordered(..))));
            }
        }
        let column = typed(cells);
        let words = column.is_text() && !cells.first()?.starts_with('"');
        Some(match self.shape {
            Shape::Frame if words => Factor::of(&column).ok()?.into(),
            _ => column,
        })
    }

    /// The file as it stands. A first column without a name holds the row names.
    fn frame(&self) -> Option<Frame> {
        let mut lines = self.csv.lines();
        let names: Vec<&str> = lines.next()?.split(',').collect();
        let mut cells = vec![Vec::new(); names.len()];
        for line in lines {
            cells.iter_mut().zip(line.split(',')).for_each(|(column, cell)| column.push(cell));
        }
        let mut frame = Frame { rows: RowNames::Automatic(cells.first()?.len()), ..Frame::default() };
        for (name, cells) in names.into_iter().zip(&cells) {
            match self.column(name, cells)? {
                labels if name.is_empty() => frame.rows = RowNames::Given(labels),
                column => frame.push(name, column),
            }
        }
        Some(frame)
    }

    fn with_details(&self, mut value: Value) -> Value {
        for detail in self.details {
            value = match *detail {
                Detail::Levels(..) | Detail::Ordered(..) => value,
                Detail::ClassLast => value.without_attr("class").with_class(&["data.frame"]),
                Detail::Reference(reference) => value.with_attr("reference", reference),
                Detail::Grouped { formula: main, outer, labels, units } => value
                    .with_class(&["nfnGroupedData", "nfGroupedData", "groupedData", "data.frame"])
                    .with_attr("formula", formula(main))
                    .with_attr("outer", outer.and_then(formula))
                    .with_attr("labels", axes(labels))
                    .with_attr("units", axes(units)),
            };
        }
        value
    }

    fn value(&self) -> Option<Value> {
        let frame = self.frame()?;
        Some(match self.shape {
            Shape::Frame | Shape::PlainFrame => self.with_details(frame.into()),
            Shape::Column(name) => frame.column(name)?.clone().with_attr("names", frame.rows.chosen_labels()),
            Shape::Columns(names) => {
                Value::named_list(names.iter().filter_map(|name| Some((name, frame.column(name)?.clone()))))
            }
            Shape::Matrix => matrix(&frame)?,
            Shape::Table => {
                let (counts, groups) = frame.columns.split_last()?;
                let labels: Vec<Value> = groups.iter().map(|group| group.take(&Groups::of(group).first)).collect();
                let extents: Vec<usize> = labels.iter().map(Value::len).collect();
                let labels = Value::from(labels).with_names(&frame.names[..groups.len()]);
                counts.clone().with_dim(&extents).with_attr("dimnames", labels).with_class(&["table"])
            }
            Shape::Distances => {
                let size = frame.nrow();
                let below: Vec<usize> = (0..size * size).filter(|at| at % size > at / size).collect();
                let distances = matrix(&frame)?.take(&below).with_attr("Size", size as f64);
                distances.with_attr("Labels", frame.rows.labels()).with_class(&["dist"])
            }
            Shape::Yearly => {
                let years = frame.column("year")?.doubles().ok()?;
                let span = [*years.first()?, *years.last()?, 1.0];
                frame.column("value")?.clone().with_attr("tsp", span).with_class(&["ts"])
            }
        })
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_data_set_loads() {
        for set in super::CATALOGUE {
            assert!(set.value().is_some_and(|value| !value.is_empty()), "{}", set.name);
        }
    }
}
