//! Laws that hold for any input, checked on seeded random cases.

use crate::support::run;
use gosset::stats::linear_algebra::eigen::symmetric_eigen;
use gosset::stats::linear_algebra::qr::Aliasing;
use gosset::stats::linear_algebra::svd::svd;
use gosset::stats::linear_algebra::{Matrix, columns_of};
use gosset::stats::regression::least_squares::Problem;
use gosset::syntax::parse;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

fn check<S: Strategy>(cases: u32, strategy: S, law: impl Fn(S::Value) -> Result<(), TestCaseError>) {
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha)).run(&strategy, law).unwrap();
}

fn source() -> impl Strategy<Value = String> {
    let leaves = vec!["x", "y.1", "`a b`", "1", "2.5e-8", "7L", "'é\\n'", "NULL", "NA", "TRUE", "Inf", "break"];
    let shapes = vec![
        "A + B",
        "A - B",
        "A * B",
        "A / B",
        "A^B",
        "A %in% B",
        "A:B",
        "A & B",
        "A || B",
        "((A) == (B))",
        "A ~ B",
        "x <- A",
        "-A",
        "!A",
        "(A)",
        "f(A, k = B)",
        "x[A, , B]",
        "x[[A]]",
        "(A)$y",
        "{A; B}",
        "if (A) B",
        "if (A) B else x",
        "function(p, q = A) B",
        "for (i in A) B",
        "while (A) B",
    ];
    prop::sample::select(leaves).prop_map(String::from).prop_recursive(5, 40, 2, move |inner| {
        let filled = |(shape, a, b): (&str, String, String)| {
            shape
                .chars()
                .map(|c| match c {
                    'A' => a.clone(),
                    'B' => b.clone(),
                    c => c.to_string(),
                })
                .collect::<String>()
        };
        (prop::sample::select(shapes.clone()), inner.clone(), inner).prop_map(filled)
    })
}

#[test]
fn parsing_undoes_deparsing() {
    check(2000, source(), |text| {
        let tree = parse(&text).map_err(|error| TestCaseError::fail(error.message))?;
        let written = tree[0].lines(60).join("\n");
        prop_assert_eq!(parse(&written).ok(), Some(tree), "{}", written);
        Ok(())
    });
}

#[test]
fn a_number_at_the_end_of_the_code_is_read_whole() {
    check(300, "[0-9]{1,4}(\\.[0-9]{0,4})?(e-?[0-9])?", |text| {
        prop_assert_eq!(parse(&text).unwrap()[0].number(), text.parse().ok());
        Ok(())
    });
}

#[test]
fn the_parser_survives_any_text() {
    let pieces = "( ) [ [[ ] { } , ; \n ' \" ` \\ # % %% <- -> = |> _ $ @ :: ~ ? ! - 1 1e 0x .. L r\"( é ’ \u{0} x if else for in function repeat \\u";
    check(
        20_000,
        prop::collection::vec(prop::sample::select(pieces.split(' ').chain([" "]).collect::<Vec<_>>()), 0..12),
        |pieces| {
            if let Err(error) = parse(&pieces.concat()) {
                prop_assert!(!error.message.is_empty());
            }
            Ok(())
        },
    );
}

fn matrices() -> impl Strategy<Value = Matrix> {
    // Few distinct values, so that ties and dependent columns are common.
    let filled = |(rows, columns)| {
        prop::collection::vec(-3..4, rows * columns)
            .prop_map(move |cells| Matrix::from_iterator(rows, columns, cells.into_iter().map(f64::from)))
    };
    (1..9usize, 1..7usize).prop_flat_map(filled)
}

#[test]
fn decompositions_multiply_back() {
    check(300, matrices(), |matrix| {
        let diagonal =
            |values: &[f64]| Matrix::from_fn(values.len(), values.len(), |a, b| if a == b { values[a] } else { 0.0 });
        let (parts, square) = (svd(&matrix), matrix.transpose() * &matrix);
        prop_assert!((&parts.u * diagonal(&parts.values) * parts.v.transpose() - &matrix).amax() < 1e-12);
        prop_assert!((parts.u.transpose() * &parts.u).is_identity(1e-12) && parts.values.is_sorted_by(|a, b| a >= b));
        let found = symmetric_eigen(&square).unwrap();
        prop_assert!((&found.vectors * diagonal(&found.values) * found.vectors.transpose() - square).amax() < 1e-11);
        Ok(())
    });
}

#[test]
fn residuals_are_orthogonal_and_squares_add_up() {
    check(500, matrices(), |matrix| {
        let all = columns_of(&matrix);
        let fit = Problem { columns: &all[1..], response: all[0], weights: None }.fit(Aliasing::Rounding);
        let dot = |x: &[f64], y: &[f64]| x.iter().zip(y).map(|(x, y)| x * y).sum::<f64>();
        prop_assert!(all[1..].iter().all(|column| dot(column, &fit.residuals).abs() < 1e-12));
        let explained = &fit.solution.effects[..fit.solution.qr.rank];
        prop_assert!(
            (dot(explained, explained) + dot(&fit.residuals, &fit.residuals) - dot(all[0], all[0])).abs() < 1e-11
        );
        Ok(())
    });
}

#[test]
fn strata_share_out_the_total_sum_of_squares() {
    let outcome = run("for (seed in 1:40) {
          set.seed(seed)
          d <- expand.grid(a = gl(sample(2:3, 1), 1), b = gl(2, 1), id = gl(sample(3:8, 1), 1))
          d$y <- rnorm(nrow(d), 100); d <- d[runif(nrow(d)) > 0.1, ]
          tables <- do.call(rbind, lapply(summary(suppressWarnings(aov(y ~ a * b + Error(id / (a + b)), d))), function(s) s[[1]][1:2]))
          stopifnot(sum(tables$Df) == nrow(d) - 1, abs(sum(tables$`Sum Sq`) - sum((d$y - mean(d$y))^2)) < 1e-10)
        }
        cat(seed)");
    assert_eq!(outcome.stdout, "40", "{}", outcome.stderr);
}
