//! Reading files as people save them, round trips, and damaged files.

use crate::support::{files_under, project_path, run};
use gosset::data::delimited::cells::Spelling;
use gosset::data::delimited::records::{Dialect, Separator};
use gosset::data::delimited::write::{Cells, Format};
use gosset::data::delimited::{Open, Reader, Request, Wanted};
use gosset::data::{serial, storage};
use gosset::value::compare::identical;
use gosset::value::{Closure, Env, Text, Value};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The path of a fixture, as a string in a script.
fn fixture(name: &str) -> String {
    format!("{:?}", project_path("tests/files").join(name).display().to_string())
}

fn assert_true(code: &str) {
    let outcome = run(code);
    assert_eq!(outcome.stdout, "[1] TRUE\n", "{code}\n{}", outcome.stderr);
}

fn remarks_on(contents: &str, call: &str) -> String {
    run(format!("writeLines({contents:?}, 't.csv'); d <- {call}")).stderr
}

#[test]
fn untidy_files_read_like_the_clean_one() {
    for file in files_under(&project_path("tests/files/untidy"), "csv") {
        let outcome = run(format!("identical(read.csv({file:?}), read.csv({}))", fixture("untidy/clean.csv")));
        assert_eq!(outcome.stdout, "[1] TRUE\n", "{file:?}");
        assert_eq!(outcome.stderr.lines().count(), usize::from(!file.ends_with("clean.csv")), "{}", outcome.stderr);
    }
}

#[test]
fn other_ways_of_saving_are_detected() {
    for contents in [
        "a|b\nx|0.5\ny|2",
        "a , b\n x , 0.5\n y , 2",
        "a,b\nx,\"0,5\"\ny,2",
        "a,b\rx,0.5\ry,2",
        "a   b\nx   0.5\ny   2",
        "Title;;\n;;\na;b;\nx;0,5;\ny;2;\n;;",
        "a,b\nx,0.5,\ny,2,",
    ] {
        for reader in ["read.csv", "read.csv2", "read.delim"] {
            assert_true(&format!(
                "writeLines({contents:?}, 't'); identical({reader}('t'), data.frame(a = c('x', 'y'), b = c(0.5, 2)))"
            ));
        }
    }
    assert_true(r"identical(read.csv(text = 'mass\n0,435\n1,2')$mass, c(0.435, 1.2))");
    assert_true(r"ncol(read.csv(text = 'a;b\n1;2', sep = ',')) == 1");
}

#[test]
fn what_is_ambiguous_is_named_and_not_guessed() {
    let cases = [
        (
            "a;b\nx;1,234\ny;2,500",
            "column `b` is text, because row 1 has \"1,234\"; if that is a decimal mark give dec",
        ),
        ("a;b\n12;0,4\n1.500;1.234,5", "row 2 of column `a` has \"1.500\", read with a decimal point"),
        ("a,b\nx,1\ny,n.d.\nz,3", "row 2 has \"n.d.\"; if that means a missing value, give na.strings"),
        ("a,b\nx,1\ny,<0.5\nz,3", "row 2 has \"<0.5\""),
        ("a,b,c\n1,2,3\n4,5", "line 3 has 2 of 3 fields"),
        ("a,b\n1,2\n1,2\n1,2\n1,2\n1,2\n1,2,3", "line 7 of the file has 3 fields"),
        ("a,b\n1,\"x\n2,y", "a quote on line 2 is never closed"),
        ("a,b\nx,1\ny,2\nTotal,3", "give nrows = 2"),
    ];
    for (contents, remark) in cases {
        let said = remarks_on(contents, "read.csv('t.csv')");
        assert!(said.contains(remark), "{said}");
    }
    assert!(remarks_on("a", "read.csv('T.cvs')").contains("no file \"T.cvs\""));
    assert!(remarks_on("a", "read.csv('https://example.invalid/t.csv')").contains("download the file"));
    assert!(remarks_on("a", "setwd('C:/nowhere'); stop(file.exists('t.csv'))").contains("Error: TRUE"));
}

#[test]
fn workbooks_read_like_the_clean_file() {
    for name in ["table.xlsx", "table.xls", "table.ods"] {
        assert_true(&format!("identical(read_excel({}), read.csv({}))", fixture(name), fixture("untidy/clean.csv")));
    }
    let expected =
        "data.frame(day = as.Date(c('2026-03-31', '2026-04-01', NA)), count = c(4, NA, 7), seen = c(T, F, NA))";
    assert_true(&format!("identical(read_excel({}, 'field', na = 'n.d.'), {expected})", fixture("table.xlsx")));
    assert_true(&format!("identical(read_excel({}, range = 'C1:C3')$temp, c(-1.5, 12))", fixture("table.xlsx")));
}

#[test]
fn files_saved_by_r_load() {
    for file in files_under(&project_path("tests/files"), "RData") {
        assert_true(&format!(
            r#"load({file:?}); identical(list(f(2), d, m, s, o, deparse(form)), list(8,
              data.frame(n = 1:3, x = c(1.5, NA, 3), s = c("é", NA, "b c\n"), f = factor(c("u", "v", "u")),
                day = as.Date("2020-01-01") + 0:2),
              matrix(1:4, 2, dimnames = list(c("a", "b"), NULL)), c("1", "2", "3"), c(1, 2), "y ~ x"))"#
        ));
    }
}

#[test]
fn parquet_keeps_types_and_missing_values() {
    assert_true(
        "d <- data.frame(i = c(1L, NA), x = c(NA, 0.1), s = c('é', NA), l = c(NA, TRUE), day = as.Date('2020-01-01'))
         write_parquet(d, 'd.parquet'); identical(read_parquet('d.parquet'), d)",
    );
}

#[test]
fn a_failed_write_leaves_the_old_file() {
    assert_true(
        "writeLines('old', 'f'); try(save(absent, file = 'f'))
         try(write.csv(data.frame(a = '漢'), 'f', fileEncoding = 'latin1')); readLines('f') == 'old'",
    );
}

fn host() -> serial::Host {
    let closure = |source: &_, env| Closure::value(gosset::eval::lower::lambda(source), env);
    serial::Host {
        global: Env::new(None),
        base: Env::new(None),
        closure,
        promise: |_, _| gosset::value::Binding::Missing,
    }
}

fn read_csv(text: &str, detect: bool, wanted: &[Wanted]) -> Option<Vec<Option<Value>>> {
    let separator = Separator::Byte(b',');
    let request = Request {
        dialect: Dialect { separator, quotes: vec![b'"'], comment: None, strip: false, skip_blank_lines: true },
        spelling: Spelling { decimal: '.', missing: vec!["NA".to_owned()] },
        header: Some(detect),
        skip: 0,
        rows: None,
        columns: None,
        fill: true,
        flush: false,
        open: Open { separator: detect, decimal: detect, skip: detect, strip: detect, fill: detect },
    };
    let mut reader = Reader::new(text, request).ok()?;
    let wanted: Vec<Wanted> = wanted.iter().copied().cycle().take(reader.width).collect();
    reader.columns(&wanted).ok()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn csv_and_rds_round_trip(rows in prop::collection::vec(("[a-cé,\"' \n;]{0,6}", -1_000_000..1_000_000), 1..12)) {
        let words: Vec<Text> = rows.iter().map(|row| Text::from(&row.0)).collect();
        let numbers: Vec<f64> = rows.iter().map(|row| f64::from(row.1) / 64.0).collect();
        let format = Format { separator: ",", line_end: "\n", missing: "NA", decimal: ".", inner_quote: "\"\"", scipen: 0 };
        let mut text = String::new();
        format.rows(&[Cells::texts(&words, true), Cells::Doubles(&numbers)], rows.len(), |piece| std::fmt::Write::write_str(&mut text, piece)).unwrap();
        let table = Value::from([Value::from(words), numbers.into()]);
        let read: Value = read_csv(&text, false, &[Wanted::Text, Wanted::Double]).unwrap().into_iter().flatten().collect();
        prop_assert!(identical(&read, &table));
        prop_assert!(identical(&serial::read_object(&serial::write_object(&table, &host()), &host()).unwrap(), &table));
    }

    #[test]
    fn any_text_gives_an_error_or_a_rectangle(text in "[a1.,;\"\t \n−\u{a0}]{0,40}") {
        let columns: Vec<Value> = read_csv(&text, true, &[Wanted::Anything]).into_iter().flatten().flatten().collect();
        prop_assert!(columns.iter().all(|column| column.len() == columns[0].len()));
    }

    #[test]
    fn a_damaged_workspace_never_panics(at in 0..2000usize, byte: u8) {
        let mut bytes = storage::read(project_path("tests/files/gzip.RData").to_str().unwrap()).unwrap();
        let at = at % bytes.len();
        prop_assert!(serial::read_workspace(&bytes[..at], &host()).is_err());
        bytes[at] = byte;
        let _ = serial::read_workspace(&bytes, &host());
    }
}
