//! Every builtin is declared soundly, and the examples in its help run.
//!
//! The examples of one source file must print `tests/examples/FILE.out`, which is R's output. To record those files,
//! run this test with `RECORD_WITH` set to an `Rscript`; `ONLY` narrows it to the files whose names contain a word.
//! A function that R does not have shows its output in its help instead, under the command, and is held to that.

use crate::support::{check_all, difference, project_path, run, run_with};
use gosset::eval::Topic;
use gosset::library::LIBRARY;
use std::collections::{BTreeMap, HashSet};
use std::{env, fs};

struct Example {
    code: String,
    shown: String,
}

fn example(topic: &Topic) -> Example {
    let mut example = Example { code: String::new(), shown: String::new() };
    for line in
        topic.doc.lines().map(|line| line.strip_prefix(' ').unwrap_or(line)).skip_while(|line| !line.starts_with("> "))
    {
        match line.strip_prefix("> ").or_else(|| line.strip_prefix("+ ")) {
            Some(code) => example.code.extend([code, "\n"]),
            None => example.shown.extend([line, "\n"]),
        }
    }
    example
}

#[test]
fn declarations_are_sound() {
    let mut names = HashSet::new();
    for topic in LIBRARY.topics() {
        for builtin in topic.builtins {
            assert_eq!(builtin.signature().err(), None, "{}", builtin.usage);
            assert!(names.insert(builtin.name()), "{} is declared twice", builtin.name());
            assert!(!example(topic).code.is_empty(), "{} has no example", builtin.name());
        }
    }
}

#[test]
fn examples_print_what_r_prints() {
    let mut scripts: BTreeMap<String, String> = BTreeMap::new();
    for topic in LIBRARY.topics().filter(|topic| example(topic).shown.is_empty()) {
        let file = topic.module.trim_start_matches("gosset::").trim_start_matches("library::").replace("::", "-");
        let heading = format!("rm(list = ls()); cat(\"## {}\\n\")\n", topic.builtins[0].name());
        scripts.entry(file).or_default().extend([heading, example(topic).code]);
    }
    let only = env::var("ONLY").unwrap_or_default();
    check_all(&scripts.into_iter().filter(|entry| entry.0.contains(&only)).collect::<Vec<_>>(), |(file, script)| {
        let expected = project_path(&format!("tests/examples/{file}.out"));
        if let Ok(rscript) = env::var("RECORD_WITH") {
            fs::write(&expected, run_with(&rscript, &[], format!("options(error = expression())\n{script}")).stdout)
                .unwrap();
        }
        let outcome = run(script);
        let failure = (outcome.status != Some(0)).then_some(outcome.stderr);
        failure
            .or_else(|| difference(&fs::read_to_string(expected).unwrap_or_default(), &outcome.stdout))
            .map(|found| format!("{file}: {found}"))
    });
}

#[test]
fn examples_print_what_their_help_shows() {
    for topic in LIBRARY.topics().filter(|topic| !example(topic).shown.is_empty()) {
        let Example { code, shown } = example(topic);
        let outcome = run(code);
        let trimmed = |text: &str| text.trim_end().lines().map(str::trim_end).collect::<Vec<_>>().join("\n");
        assert_eq!(outcome.status, Some(0), "{}: {}", topic.builtins[0].name(), outcome.stderr);
        assert_eq!(trimmed(&outcome.stdout), trimmed(&shown), "{}", topic.builtins[0].name());
    }
}
