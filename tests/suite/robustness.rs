//! Nothing that a script does may crash gosset: not odd arguments, not great depth, not great size.

use crate::support::{BINARY, Outcome, check_all, run, run_with, workspace};
use gosset::library::LIBRARY;
use std::process::Command;

/// These end the run, wait, or change what the other calls depend on.
const DISRUPTIVE: &str = "q quit Sys.sleep setwd sink rm remove options attach detach repeat while browser";

const ODD_VALUES: &str = r#"
odd <- list(NULL, NA, numeric(0), character(0), "a", -1, 2, c(1.5, NA, Inf), c(3, 1, 2, 2), factor(c("u", "v", "u", "v")),
  matrix(c(4, 1, 2, 3), 2), matrix(0, 0, 2), list(a = 1, b = "x"), list(), data.frame(x = c(1, 2, 4), y = c(2, 2, 5)), y ~ x, sum)
attempt <- function(f, ...) try(suppressWarnings(suppressMessages(do.call(f, list(...)))), silent = TRUE)
exercise <- function(f, count) {
  attempt(f)
  for (a in odd) attempt(f, a)
  if (count > 1) for (a in odd[-c(4, 8, 14, 17)]) for (b in odd[c(1:3, 5:7, 9:11, 15)]) attempt(f, a, b)
  if (count > 2) for (a in odd[c(9, 11, 16)]) for (b in odd[c(7, 9, 15)]) for (c in odd[c(2, 3, 5, 6, 13)]) attempt(f, a, b, c)
  invisible()
}
"#;

#[test]
fn no_builtin_panics_on_odd_arguments() {
    // Some of these calls move and remove files, so first make sure that "~" is not the real home folder.
    let home = run("cat(path.expand('~'), length(list.files('~', all.files = TRUE, no.. = TRUE)))").stdout;
    assert!(home.starts_with(&*std::env::temp_dir().to_string_lossy()) && home.ends_with(" 0"), "{home}");
    let builtins = LIBRARY.topics().flat_map(|topic| topic.builtins);
    let calls: Vec<String> = builtins
        .filter(|builtin| !DISRUPTIVE.split(' ').any(|name| name == builtin.name()))
        .map(|builtin| {
            let count = if builtin.usage.contains("...") { 3 } else { builtin.signature().unwrap().names.len() };
            format!("exercise(`{}`, {count})\n", builtin.name())
        })
        .collect();
    check_all(&calls.chunks(20).collect::<Vec<_>>(), |calls| {
        let outcome = run_with(BINARY, &["--keep-going"], [ODD_VALUES, &calls.concat()].concat());
        let complaints: Vec<&str> =
            outcome.stderr.lines().filter(|line| line.contains("panicked") || line.contains("| exercise(")).collect();
        let crashed = outcome.stderr.contains("panicked") || !matches!(outcome.status, Some(0 | 1));
        crashed.then(|| format!("{:?} from {}{}", outcome.status, calls[0], complaints.join("\n")))
    });
}

#[test]
fn a_formula_is_not_a_path() {
    let outcome = run("try(file.rename(y ~ x, c('a', 'b', 'c'))); cat(dir.exists('~'), file.exists('a'))");
    assert_eq!(outcome.stdout, "TRUE FALSE");
    assert!(outcome.stderr.contains("invalid 'from' argument"), "{}", outcome.stderr);
}

const TOO_LARGE: [&str; 9] = [
    "numeric(1e12)",
    "1:1e11",
    "rep(1:1e5, 1e5)",
    "matrix(0, 1e6, 1e6)",
    "outer(1:1e5, 1:1e5)",
    "rnorm(1e11)",
    "expand.grid(1:1e4, 1:1e4, 1:1e4)",
    "dist(1:1e6)",
    "n <- 1e5; lm(y ~ g, data.frame(y = 1:n, g = factor(1:n)))",
];

fn refusal(code: &str, outcome: &Outcome, wording: &str) -> Option<String> {
    let refused = outcome.status == Some(1) && outcome.stderr.contains(wording);
    (!refused).then(|| format!("{:.60}: {:?} {:.200}", code, outcome.status, outcome.stderr))
}

#[test]
fn what_does_not_fit_in_memory_is_refused() {
    check_all(&TOO_LARGE, |code| refusal(code, &run(code), "cannot allocate"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_cap_on_address_space_gives_an_error() {
    let growing = [
        "numeric(9e8)",
        "x <- numeric(1e8); repeat x <- c(x, x)",
        "x <- list(); repeat x[[length(x) + 1]] <- numeric(1.9e7)",
    ];
    check_all(&growing, |code| {
        let capped = ["-c", "ulimit -v 4000000; exec \"$0\" -e \"$1\"", BINARY, code];
        refusal(code, &Outcome::of(Command::new("sh").args(capped).current_dir(workspace().path())), "cannot allocate")
    });
}

#[test]
fn endless_depth_is_an_error() {
    let cases = [
        ("f <- function(n) f(n + 1); f(1)".to_owned(), "nested too deeply"),
        ("f <- function(x) sapply(x, f); f(1)".to_owned(), "nested too deeply"),
        ("print.loop <- function(x) print(x); structure(1, class = 'loop')".to_owned(), "nested too deeply"),
        (format!("1{}", "+1".repeat(100_000)), "nested too deeply"),
        (format!("{}1{}", "(".repeat(100_000), ")".repeat(100_000)), "nest"),
        (format!("{}1", "-".repeat(100_000)), "nest"),
    ];
    check_all(&cases, |(code, wording)| refusal(code, &run(code), wording));
}

#[test]
fn deep_values_can_be_used_and_freed() {
    let outcome = run("x <- 1; for (i in 1:1e5) x <- list(x); y <- x; cat(identical(x, y), unlist(x)); rm(x, y)
        f <- identity; for (i in 1:1e5) f <- local({ g <- f; function() g }); rm(f)
        e <- globalenv(); for (i in 1:1e5) e <- new.env(parent = e); rm(e)
        x <- 1; for (i in 1:1e5) x <- structure(1, inner = x); rm(x)
        x <- 1; for (i in 1:2000) x <- list(x); cat('', length(capture.output(print(x))) > 2000, nchar(deparse1(x)) > 2000)");
    assert_eq!((outcome.stdout.as_str(), outcome.status), ("TRUE 1 TRUE TRUE", Some(0)), "{}", outcome.stderr);
}
