//! `check`, `report`, R Markdown files, and the documentation itself.

use crate::support::{BINARY, Outcome, files_under, project_path, run, workspace};
use gosset::library::{LIBRARY, help};
use std::fs;
use std::process::Command;
use tempfile::TempDir;

/// Runs gosset on a file with this name and contents.
fn on_file(arguments: &[&str], name: &str, contents: &str) -> (Outcome, TempDir) {
    let folder = workspace();
    fs::write(folder.path().join(name), contents).unwrap();
    (Outcome::of(Command::new(BINARY).args(arguments).arg(name).current_dir(folder.path())), folder)
}

fn check(notes: &str) -> Outcome {
    on_file(&["check"], "notes.txt", notes).0
}

fn report(name: &str, contents: &str) -> String {
    let (outcome, folder) = on_file(&["report"], name, contents);
    assert_eq!(outcome.status, Some(0), "{}", outcome.stderr);
    fs::read_to_string(folder.path().join(name).with_extension("html")).unwrap()
}

#[test]
fn check_finds_the_slip_in_the_lecture() {
    for notes in [
        "```\n2*pt(2.32,df=5,lower.tail=F)\n[1] 0.06784195\n```\n",
        "So:\n2*pt(2.32,df=5,lower.tail=F)\n[1] 0.06784195\n",
    ] {
        let outcome = check(notes);
        assert_eq!(outcome.status, Some(1));
        assert!(outcome.stdout.contains("notes.txt:3: printed 0.06784195, computed 0.06805358"), "{}", outcome.stdout);
        assert!(outcome.stdout.ends_with("1 output checked, 1 mismatch\n"));
    }
}

#[test]
fn check_passes_what_only_looks_different() {
    for notes in [
        "> pi\n[1] 3.14\nThat is 3 and a bit, as in chapter 2.\n\n> c(1,\n+ 2)\n[1]\t1   2\n",
        "> c('a', 'b')\n[1] “a” “b”\n",
        "> 1:30\n [1] 1 2 3 4 5\n [6] 6 7 8\n",
        "> t.test(1:5)\nt = 4.24, df = 4, p-value = 0.013\n",
        "```r\nx <- c(2, 4)\nx\n#> [1] 2 4\nlm(dist ~ speed, cars)\n```\n```\nCall:\nlm(formula = dist ~ speed, data = cars)\n```\n",
        "> log('a')\nError in log: not a number\n",
    ] {
        let outcome = check(notes);
        assert_eq!(outcome.status, Some(0), "{notes}\n{}{}", outcome.stdout, outcome.stderr);
    }
}

#[test]
fn check_fails_what_is_different() {
    for notes in [
        "> pi\n[1] 3.15\n",
        "> 2\n[1] 2.4\n",
        "> 1:3\n[1] 1 2\n",
        "> 1 < 2\n[1] FALSE\n",
        "> x <- 1\n[1] 1\n",
        "> -1\n[1] 1\n",
        "> absent\n[1] 1\n",
        "> t.test(1:5)\nt = 4.24, df = 5, p-value = 0.013\n",
        "Only prose.\n",
    ] {
        assert_eq!(check(notes).status, Some(1), "{notes}");
    }
}

#[test]
fn check_passes_a_component_of_opposite_sign_only_as_a_whole() {
    let rows = |signs: [&str; 2]| {
        format!("> prcomp(cars)$rotation[, 1, drop = FALSE]\n PC1\nspeed {}0.166\ndist {}0.986\n", signs[0], signs[1])
    };
    let (plain, opposite) = (check(&rows(["", ""])), check(&rows(["-", "-"])));
    assert_eq!((plain.status, opposite.status), (Some(0), Some(0)));
    assert_ne!(plain.stdout.contains("opposite sign of PC1"), opposite.stdout.contains("opposite sign of PC1"));
    assert_eq!(check(&rows(["-", ""])).status, Some(1));
}

#[test]
fn update_rewrites_only_the_wrong_lines() {
    let notes =
        |value: &str| format!("Prose.\r\n\r\n```r\r\n> sqrt(2)\r\n[1] {value}\r\n> pi\r\n[1] 3.14\r\n```\r\nMore.");
    let (outcome, folder) = on_file(&["check", "--update"], "notes.md", &notes("1.5"));
    assert_eq!(outcome.status, Some(0));
    assert_eq!(fs::read_to_string(folder.path().join("notes.md")).unwrap(), notes("1.414214"));
    let broken = "> absent\n[1] 1\n> 1\n[1] 2\n";
    let (outcome, folder) = on_file(&["check", "--update"], "notes.txt", broken);
    assert_eq!(
        (outcome.status, fs::read_to_string(folder.path().join("notes.txt")).unwrap().as_str()),
        (Some(1), broken)
    );
}

/// The reference is left out: its examples are tests of their own, and most show no output.
#[test]
fn the_transcripts_in_the_docs_are_right() {
    let mut pages = files_under(&project_path("docs"), "md");
    pages.push(project_path("README.md"));
    let shows_output = |page: &std::path::PathBuf| fs::read_to_string(page).is_ok_and(|text| text.contains("```r\n> "));
    pages.retain(|page| !page.ends_with("reference.md") && shows_output(page));
    assert!(pages.iter().any(|page| page.ends_with("lecture.md")));
    for page in pages {
        let outcome = on_file(&["check"], "page.md", &fs::read_to_string(&page).unwrap()).0;
        assert_eq!(outcome.status, Some(0), "{page:?}\n{}{}", outcome.stdout, outcome.stderr);
    }
}

#[test]
fn the_reference_is_current() {
    let (path, expected) = (project_path("docs/reference.md"), help::page::reference(&LIBRARY));
    if std::env::var_os("UPDATE_REFERENCE").is_some() {
        fs::write(&path, &expected).unwrap();
    }
    let found = fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(found == expected, "run: UPDATE_REFERENCE=1 cargo test --test suite reference");
}

#[test]
fn the_functions_that_the_docs_name_exist() {
    let call = regex::Regex::new(r"`([A-Za-z][\w.]*)\(|`((?:read|write)[._]\w+)`").unwrap();
    for name in ["data-files", "plots", "prompt", "check-and-report"] {
        let page = fs::read_to_string(project_path(&format!("docs/{name}.md"))).unwrap();
        for function in call.captures_iter(&page).filter_map(|found| found.get(1).or(found.get(2))) {
            assert!(
                help::page::Page::find(&LIBRARY, function.as_str()).is_some(),
                "{name}.md names {}",
                function.as_str()
            );
        }
    }
}

#[test]
fn help_is_found_by_name_and_by_word() {
    let page = run("?t.test").stdout;
    assert!(["Usage:", "Null hypothesis:", "Assumes:", "Example:"].iter().all(|part| page.contains(part)), "{page}");
    assert!(run("??variance").stdout.contains("var.test"));
    assert!(run("?iris").stdout.contains("Anderson"));
    assert!(run("?t.tset").stderr.contains("did you mean `t.test`?"));
    assert!(run("x <- 7; example(save); x; dir()").stdout.ends_with("[1] 7\n[1] \"datasets\" \"script.R\"\n"));
}

const NOTEBOOK: &str = r#"---
title: "A <title>"
---

```{r setup-chunk, include=FALSE}
knitr::opts_chunk$set(fig.height = 3); hidden <- "<b>"
```

The mean is `r mean(1:4)`, of `r hidden`, and $\bar x^2$.

```{r, echo=FALSE, fig.width=4}
plot(cars)
abline(h = 1)
knitr::kable(data.frame(tag = "<i>"))
```

```{r}
#| eval: false
stop("never")
```

```{r error=TRUE}
stop("shown"); print("<script>")
```

```{r, results='asis'}
cat("**strong**")
```
"#;

#[test]
fn a_report_honours_its_options_and_escapes_its_contents() {
    let page = report("notes.Rmd", NOTEBOOK);
    let wanted = [
        "<h1>A &lt;title&gt;</h1>",
        "The mean is 2.5, of &lt;b&gt;",
        "<math",
        "<img width=\"384\" height=\"288\"",
        ">&lt;i&gt;</td>",
        "&quot;never&quot;",
        "Error: shown",
        "[1] &quot;&lt;script&gt;&quot;",
        "<strong>strong</strong>",
    ];
    wanted.iter().for_each(|part| assert!(page.contains(part), "{part}"));
    ["hidden", "abline", "<script", "src=\"http"].iter().for_each(|part| assert!(!page.contains(part), "{part}"));
    assert_eq!(page.matches("<img").count(), 1);
    assert!(report("s.R", "#' # Heading\n1 + 1 # sum\n").contains("<h1>Heading</h1>"));
}

#[test]
fn an_error_stops_a_report_and_names_its_line() {
    let (outcome, folder) = on_file(&["report"], "n.Rmd", "Text\n\n```{r}\n1\nabsent\n```\n");
    assert!(outcome.status == Some(1) && outcome.stderr.contains("n.Rmd:5:1"), "{}", outcome.stderr);
    assert!(!folder.path().join("n.html").exists());
}

#[test]
fn a_notebook_runs_as_a_script() {
    let outcome = on_file(&[], "notes.Rmd", NOTEBOOK).0;
    assert!(
        outcome.status == Some(0) && outcome.stdout.ends_with("[1] \"<script>\"\n**strong**"),
        "{}",
        outcome.stdout
    );
}

#[test]
fn shells_get_completions() {
    assert!(Outcome::of(Command::new(BINARY).args(["completions", "bash"])).stdout.contains("--keep-going"));
}
