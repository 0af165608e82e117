//! The variables that exist from the start. Each is made when it is first used.

use super::prelude::*;

const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

pub fn constant(name: &str) -> Option<Value> {
    Some(match name {
        "T" => true.into(),
        "F" => false.into(),
        "pi" => std::f64::consts::PI.into(),
        "letters" => ('a'..='z').map(String::from).collect(),
        "LETTERS" => ('A'..='Z').map(String::from).collect(),
        "p.adjust.methods" => super::hypothesis::pairwise::method_names(),
        "month.name" => MONTHS.into(),
        "month.abb" => MONTHS.map(|month| &month[..3]).into(),
        "R.version.string" => concat!("gosset ", env!("CARGO_PKG_VERSION"), ", which follows R version 4.5").into(),
        "R.version" | "version" => {
            list!["major" => "4", "minor" => "5.0", "language" => "R", "version.string" => constant("R.version.string")]
        }
        "opts_chunk" | "opts_knit" => super::help::knitr::option_store(),
        ".Platform" => list!["OS.type" => std::env::consts::FAMILY, "file.sep" => "/", "GUI" => "unknown"],
        ".Machine" => list![
            "double.eps" => f64::EPSILON,
            "double.neg.eps" => f64::EPSILON / 2.0,
            "double.xmin" => f64::MIN_POSITIVE,
            "double.xmax" => f64::MAX,
            "double.base" => 2,
            "double.digits" => 53,
            "double.min.exp" => -1022,
            "double.max.exp" => 1024,
            "integer.max" => i32::MAX,
        ],
        _ => return crate::data::datasets::data_set(name),
    })
}

/// Generics whose methods are all in one builtin here, by the class in the name of the method in R.
const FOLDED_METHODS: [(&str, &str); 9] = [
    (
        ".data.frame",
        "aggregate as.list as.matrix by dim droplevels duplicated is.na merge row.names split subset t transform unique within",
    ),
    (".default", "by chol row.names rowsum transform with"),
    (".factor", "as.character as.data.frame as.list as.vector droplevels"),
    (".matrix", "determinant head isSymmetric subset summary tail unique duplicated boxplot"),
    (".array", "as.data.frame unique"),
    (".numeric", "as.data.frame as.Date all.equal"),
    (".list", "as.data.frame within"),
    (".character", "as.data.frame as.Date"),
    (".lm", "model.matrix dummy.coef"),
];

/// The generic that does the work of a method that a script calls by its own name, such as `subset.data.frame`.
pub fn generic_for(method: &str) -> Option<&str> {
    FOLDED_METHODS.iter().find_map(|(class, generics)| {
        method.strip_suffix(class).filter(|generic| generics.split(' ').any(|each| each == *generic))
    })
}
