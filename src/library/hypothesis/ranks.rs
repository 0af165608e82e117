//! Tests of location that use only ranks.

use super::input::{Groups, Level, NullValue, Sample, second};
use super::report::Report;
use crate::library::prelude::*;
use crate::stats::hypothesis::wilcoxon::{Shift, Wilcoxon};
use crate::stats::hypothesis::{Alternative, ranks};

/// The complete blocks of an unreplicated design.
struct Blocks {
    rows: Vec<Vec<f64>>,
    treatments: usize,
    label: String,
}

impl Blocks {
    fn new(y: Sample, groups: Option<Labelled>, blocks: Option<Labelled>) -> Res<Blocks> {
        let mut design = match (y.numbers.value().matrix_dim(), groups, blocks) {
            (Some((height, treatments)), ..) => {
                let rows =
                    (0..height).map(|row| y.numbers.iter().copied().skip(row).step_by(height).collect()).collect();
                Blocks { rows, treatments, label: y.label }
            }
            (None, Some(groups), Some(blocks)) => Blocks::arrange(&y, &groups, &blocks)?,
            _ => bail!("argument \"groups\" or \"blocks\" is missing, with no default"),
        };
        design.rows.retain(|row| !row.iter().any(|x| x.is_nan()));
        Ok(design)
    }

    fn arrange(y: &Sample, groups: &Labelled, blocks: &Labelled) -> Res<Blocks> {
        if groups.value.has_na() || blocks.value.has_na() {
            bail!("NA's are not allowed in 'groups' or 'blocks'");
        }
        if groups.value.len() != y.numbers.len() || blocks.value.len() != y.numbers.len() {
            bail!("'y', 'groups' and 'blocks' must have the same length");
        }
        let (treatment, block) = (Factor::of(&groups.value)?.used(), Factor::of(&blocks.value)?.used());
        let row = |(name, mut members): (&Text, Vec<usize>)| {
            members.sort_by_key(|&at| treatment.codes[at]);
            if !members.iter().map(|&at| treatment.codes[at]).eq(1..=treatment.levels.len() as i32) {
                return Err(error!("not an unreplicated complete block design")
                    .hint(format!("block `{name}` needs exactly one value for each level of `{}`", groups.label())));
            }
            Ok(members.iter().map(|&at| y.numbers[at]).collect())
        };
        let rows = block.levels.iter().zip(block.members()).map(row).collect::<Res<_>>()?;
        Ok(Blocks {
            rows,
            treatments: treatment.levels.len(),
            label: format!("{}, {} and {}", y.label, groups.label(), blocks.label()),
        })
    }
}

fn shift(test: Wilcoxon, null: f64, exact: bool, level: f64, tolerance: f64) -> Shift {
    let informative: Vec<f64> = match test.y {
        Some(_) => test.x.to_vec(),
        None => test.x.iter().filter(|&&x| x != null).map(|x| x - null + null).collect(),
    };
    let test = Wilcoxon { x: &informative, ..test };
    let Some(shift) = (if exact { Some(test.exact_shift(level)) } else { test.approximate_shift(level, tolerance) })
    else {
        warn("cannot compute confidence interval when all observations are zero or tied");
        let open = |side: Alternative, end: f64| if test.alternative == side { end } else { f64::NAN };
        let interval = [open(Alternative::Less, f64::NEG_INFINITY), open(Alternative::Greater, f64::INFINITY)];
        return Shift {
            estimate: test.x.first().map_or(f64::NAN, |x| x - test.y.map_or(0.0, |y| y[0])),
            interval,
            level: 0.0,
        };
    };
    if shift.level != level {
        warn("requested conf.level not achievable");
    }
    shift
}

builtins!(
    /// Wilcoxon's rank sum (Mann-Whitney) test of two samples, or his signed rank test of one sample or of pairs.
    ///
    /// Null hypothesis: `x` is distributed as `y` shifted by `mu`; for one sample or pairs, the values or differences
    /// are symmetric about `mu`.
    ///
    /// Assumes: independent observations (or pairs) that can be ranked. To read it as a test of medians, the two
    /// distributions must have the same shape.
    ///
    /// - `exact`: by default the p-value is exact for fewer than 50 values without ties.
    /// - `conf.int`: whether to estimate the shift, with an interval.
    ///
    /// > wilcox.test(c(1.1, 2.2, 3.3, 4.4, 7.5), c(2.5, 5.1, 6.2, 8.8, 9.9, 10.4), conf.int = TRUE)
    #[r(
        "wilcox.test(x, y = NULL, alternative = c(\"two.sided\", \"less\", \"greater\"), mu = 0, paired = FALSE, exact = NULL, correct = TRUE, conf.int = FALSE, conf.level = 0.95, tol.root = 1e-4, digits.rank = Inf, ...)",
        generic
    )]
    fn wilcox_test(
        r: &mut Interp,
        x: Sample,
        y: Option<Labelled>,
        alternative: Alternative,
        mu: NullValue,
        paired: bool,
        exact: Option<bool>,
        correct: bool,
        conf_int: bool,
        conf_level: Level,
        tol_root: f64,
        digits_rank: f64,
    ) -> Res<Report> {
        let y = second(r, y)?;
        let (first, other) = match &y {
            None if paired => bail!("'y' is missing for paired test"),
            None => (x.present(), None),
            Some(y) if paired => (x.differences(y, "'x' and 'y' must have the same length")?, None),
            Some(y) => (x.present(), Some(y.at_least(1, "y")?.into_owned())),
        };
        if first.is_empty() {
            return Err(x.too_few("not enough (non-missing) 'x' observations"));
        }
        let digits = digits_rank.is_finite().then_some(digits_rank as i32);
        let test = Wilcoxon { x: &first, y: other.as_deref(), alternative, correct, digits };
        let statistic = test.statistic(mu.0);
        let wanted = exact.unwrap_or(first.len() < 50 && other.as_ref().is_none_or(|other| other.len() < 50));
        for (present, what) in [(statistic.has_ties, "ties"), (statistic.has_zeros, "zeroes")] {
            if wanted && present {
                warn(format!("cannot compute exact p-value with {what}"));
            }
        }
        let exact = wanted && !statistic.has_ties && !statistic.has_zeros;
        let p_value = if exact { test.exact_p_value(statistic) } else { test.approximate_p_value(statistic) };
        if exact && p_value.is_nan() {
            return Err(error!("the samples are too large for the exact test").hint("use exact = FALSE"));
        }
        let (name, kind, estimate) = if other.is_some() {
            ("W", "rank sum", "difference in location")
        } else {
            ("V", "signed rank", "(pseudo)median")
        };
        let ending = if exact {
            "exact test"
        } else if correct {
            "test with continuity correction"
        } else {
            "test"
        };
        let report = Report::of(name, statistic.value)
            .with("parameter", Value::Null)
            .p_value(p_value)
            .null_value(if y.is_some() { "location shift" } else { "location" }, mu.0)
            .alternative(alternative)
            .titled(format!("Wilcoxon {kind} {ending}"), x.label_with(y.as_ref()));
        if !conf_int {
            return Ok(report);
        }
        let shift = shift(test, mu.0, exact, conf_level.0, tol_root);
        Ok(report.interval(shift.interval, shift.level).estimate(estimate, shift.estimate))
    }

    /// The Kruskal-Wallis test: a one-way analysis of ranks, for `response ~ group`, values and groups, or a list.
    ///
    /// Null hypothesis: all groups have the same distribution.
    ///
    /// Assumes: independent observations that can be ranked; about five or more in each group.
    ///
    /// > kruskal.test(list(c(2.9, 3.1, 2.5), c(3.8, 2.7, 4.0, 4.4), c(5.2, 3.4, 4.7)))
    #[r("kruskal.test(x, g, ...)", generic)]
    fn kruskal_test(r: &mut Interp, x: Labelled, g: Option<Labelled>) -> Res<Report> {
        let rankable = x.value.is_factor() || x.value.is_text();
        let x =
            if rankable { Labelled { value: r.call("rank", args![x.value, "na.last" => "keep"])?, ..x } } else { x };
        let groups = Groups::new(r, x, g)?;
        let statistic = ranks::kruskal_wallis(&groups.values);
        Ok(Report::chi_squared("Kruskal-Wallis chi-squared", statistic, statistic.df)
            .titled("Kruskal-Wallis rank sum test", groups.label))
    }

    /// Friedman's rank test for repeated measures: a matrix with a row for each block, or `y ~ treatment | block`.
    ///
    /// Null hypothesis: within a block, every order of the treatments is equally likely.
    ///
    /// Assumes: independent blocks, with one value for each treatment.
    ///
    /// > friedman.test(rbind(c(5, 7, 9), c(4, 8, 6), c(3, 5, 8), c(6, 7, 10), c(4, 3, 9)))
    #[r("friedman.test(y, groups, blocks, ...)", generic)]
    fn friedman_test(_: &mut Interp, y: Sample, groups: Option<Labelled>, blocks: Option<Labelled>) -> Res<Report> {
        let design = Blocks::new(y, groups, blocks)?;
        let statistic = ranks::friedman(&design.rows, design.treatments);
        Ok(Report::chi_squared("Friedman chi-squared", statistic, statistic.df as f64)
            .titled("Friedman rank sum test", design.label))
    }

    /// Quade's test: like Friedman's, but blocks with a wider range count for more.
    ///
    /// Null hypothesis: within a block, every order of the treatments is equally likely.
    ///
    /// Assumes: independent blocks, with one value for each treatment, on a scale where ranges can be compared.
    ///
    /// > quade.test(rbind(c(5, 7, 9), c(4, 8, 6), c(3, 5, 8), c(6, 7, 10), c(5, 4, 7)))
    #[r("quade.test(y, groups, blocks, ...)", generic)]
    fn quade_test(_: &mut Interp, y: Sample, groups: Option<Labelled>, blocks: Option<Labelled>) -> Res<Report> {
        let design = Blocks::new(y, groups, blocks)?;
        let statistic = ranks::quade(&design.rows, design.treatments);
        // If all blocks score alike the statistic is infinite, and the p-value is the chance of such agreement.
        let report = match statistic.value {
            f64::INFINITY => Report::of("Quade F", f64::NAN)
                .with("parameter", Value::named_numbers([("num df", NA_REAL), ("denom df", NA_REAL)]))
                .p_value(
                    crate::stats::special::gamma(design.treatments as f64 + 1.0).powf(1.0 - design.rows.len() as f64),
                ),
            _ => Report::f("Quade F", statistic),
        };
        Ok(report.titled("Quade test", design.label))
    }
);
