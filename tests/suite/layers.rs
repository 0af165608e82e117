//! The layering that `docs/architecture.md` describes.

use crate::support::{files_under, project_path};
use regex::Regex;
use std::fs;

/// Each folder of `src`, and the others that it may use.
const LAYERS: [(&str, &str); 11] = [
    ("syntax", ""),
    ("stats", ""),
    ("plot", ""),
    ("value", "syntax"),
    ("print", "syntax value"),
    ("data", "syntax value"),
    ("eval", "syntax value"),
    ("formula", "syntax value eval stats"),
    ("library", "syntax stats plot value print data eval formula"),
    ("console", "syntax stats plot value print data eval formula library"),
    ("cli", "syntax stats plot value print data eval formula library console"),
];

/// The source files of a layer, without their unit tests.
fn sources(layer: &str) -> Vec<(String, String)> {
    let read = |path: std::path::PathBuf| {
        let text = fs::read_to_string(&path).unwrap();
        (path.display().to_string(), text.split("#[cfg(test)]").next().unwrap().to_owned())
    };
    files_under(&project_path(&format!("src/{layer}")), "rs").into_iter().map(read).collect()
}

#[test]
fn each_layer_uses_only_those_below_it() {
    let path = Regex::new(r"\b(\w+)::").unwrap();
    let import = Regex::new(r"crate::(\{[^;]*;|\w+::)").unwrap();
    for (layer, allowed) in LAYERS {
        for (file, text) in sources(layer) {
            for used in import.find_iter(&text).flat_map(|found| path.captures_iter(found.as_str())) {
                let forbidden = |other: &str| other != layer && !allowed.split(' ').any(|name| name == other);
                assert!(
                    !LAYERS.iter().any(|entry| entry.0 == &used[1] && forbidden(entry.0)),
                    "{file} uses {}",
                    &used[1]
                );
            }
        }
    }
}

#[test]
fn only_the_front_ends_touch_the_terminal() {
    let terminal = Regex::new(r"\b(e?print(ln)?!|io::std(in|out|err)\()").unwrap();
    for (file, text) in
        LAYERS.iter().filter(|entry| !matches!(entry.0, "console" | "cli")).flat_map(|entry| sources(entry.0))
    {
        assert!(!terminal.is_match(&text), "{file} touches the terminal");
    }
}

#[test]
fn nothing_unwraps() {
    let panicking = Regex::new(r"\.unwrap\(\)|\.expect\(\x22|\b(panic|todo|unimplemented)!").unwrap();
    for (file, text) in LAYERS.iter().flat_map(|entry| sources(entry.0)) {
        assert!(!panicking.is_match(&text), "{file} can panic");
    }
}
