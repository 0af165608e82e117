//! Many comparisons at once.

use super::input::{Groups, Sample};
use super::proportions::proportions;
use crate::library::prelude::*;
use crate::print::number::format_p_values;
use crate::stats::distributions::{Distribution, StudentT};
use crate::stats::hypothesis::Alternative;
use crate::stats::hypothesis::adjust::{Adjustment, adjust};
use crate::stats::hypothesis::means::PooledVariance;
use crate::stats::moments::Moments;

choices!(
    enum Method {
        Holm = "holm",
        Hochberg = "hochberg",
        Hommel = "hommel",
        Bonferroni = "bonferroni",
        Bh = "BH",
        By = "BY",
        Fdr = "fdr",
        Unadjusted = "none",
    }
);

/// The value of `p.adjust.methods`.
pub fn method_names() -> Value {
    texts(Method::WORDS).into()
}

impl From<Method> for Adjustment {
    fn from(method: Method) -> Adjustment {
        match method {
            Method::Holm => Adjustment::Holm,
            Method::Hochberg => Adjustment::Hochberg,
            Method::Hommel => Adjustment::Hommel,
            Method::Bonferroni => Adjustment::Bonferroni,
            Method::Bh | Method::Fdr => Adjustment::BenjaminiHochberg,
            Method::By => Adjustment::BenjaminiYekutieli,
            Method::Unadjusted => Adjustment::None,
        }
    }
}

/// The adjusted p-values of each later group against each earlier one.
fn compare_all(names: &[Text], method: Method, mut compare: impl FnMut(usize, usize) -> Res<f64>) -> Res {
    let Some(order) = names.len().checked_sub(1).filter(|&order| order > 0) else { bail!("too few groups") };
    let mut cells = vec![NA_REAL; check_length((order as f64).powi(2))?];
    for earlier in 0..order {
        for later in earlier + 1..=order {
            cells[later - 1 + earlier * order] = compare(later, earlier)?;
        }
    }
    let tests = cells.iter().filter(|p| !p.is_nan()).count();
    Ok(Value::from(adjust(&cells, method.into(), tests)).into_matrix(order, order, &names[1..], &names[..order]))
}

fn comparisons(title: impl Into<Value>, label: String, p_values: Value, method: Method) -> Value {
    list!["method" => title.into(), "data.name" => label, "p.value" => p_values, "p.adjust.method" => method.word()]
        .with_class(&["pairwise.htest"])
}

/// Runs a two-sample test on each pair of groups, and gives the p-values and the last result's method.
fn by_test(
    r: &mut Interp,
    test: &str,
    x: &Sample,
    g: &Labelled,
    method: Method,
    settings: Vec<Arg>,
) -> Res<(Value, Value)> {
    let (factor, mut title) = (Factor::of(&g.value)?.used(), Value::Null);
    let members = factor.members();
    let sample = |at: usize| {
        Labelled { value: x.numbers.value().take(&members[at]), expr: Expr::name(&factor.levels[at]) }.arg()
    };
    let p_values = compare_all(&factor.levels, method, |i, j| {
        let result = r.call(test, [vec![sample(i), sample(j)], settings.clone()].concat())?;
        if title.is_null() {
            title = result.field("method");
        }
        Ok(result.field("p.value").number().unwrap_or(NA_REAL))
    })?;
    Ok((p_values, title))
}

builtins!(
    /// Adjusts p-values for the number of tests that were made.
    ///
    /// - `method`: `"holm"` and `"bonferroni"` limit the chance of any false rejection, and Holm's is never the weaker.
    ///   `"BH"` (or `"fdr"`) limits the expected share of false ones. Also `"hochberg"`, `"hommel"`, `"BY"` and `"none"`.
    ///
    /// > p.adjust(c(0.01, 0.02, 0.03, 0.2), "holm")
    #[r("p.adjust(p, method = p.adjust.methods, n = length(p))")]
    fn p_adjust(_: &mut Interp, p: Value, method: Method, n: Option<usize>) -> Res {
        let values = p.doubles()?;
        let present = values.iter().filter(|p| !p.is_nan()).count();
        let tests = check_length(n.unwrap_or(present) as f64)?;
        if tests < present {
            return Err(error!("n >= lp is not TRUE")
                .hint(format!("`n` is the number of tests, so at least the {present} p-values given")));
        }
        Ok(Value::from(adjust(&values, method.into(), tests)).with_attr("names", p.names()))
    }

    /// A t-test for each pair of groups, with adjusted p-values.
    ///
    /// Null hypothesis: for each pair, the two means are equal.
    ///
    /// Assumes: independent, roughly normal samples; equal variances unless `pool.sd = FALSE`.
    ///
    /// > pairwise.t.test(PlantGrowth$weight, PlantGrowth$group, p.adjust.method = "bonferroni")
    #[r(
        "pairwise.t.test(x, g, p.adjust.method = p.adjust.methods, pool.sd = !paired, paired = FALSE, alternative = c(\"two.sided\", \"less\", \"greater\"), ...)"
    )]
    fn pairwise_t_test(
        r: &mut Interp,
        x: Sample,
        g: Labelled,
        p_adjust_method: Method,
        pool_sd: Option<bool>,
        paired: bool,
        alternative: Alternative,
        dots: LazyDots,
    ) -> Res {
        let groups = Groups::split(&x, &g)?;
        if !pool_sd.unwrap_or(!paired) {
            let settings = dots.after(args!["paired" => paired, "alternative" => alternative.word()]);
            let (p_values, _) = by_test(r, "t.test.default", &x, &g, p_adjust_method, settings)?;
            return Ok(comparisons(
                if paired { "paired t tests" } else { "t tests with non-pooled SD" },
                groups.label,
                p_values,
                p_adjust_method,
            ));
        } else if paired {
            bail!("pooling of SD is incompatible with paired tests");
        }
        let moments: Vec<Moments> = groups.values.iter().map(|values| Moments::of(values)).collect();
        let pooled = PooledVariance::of(&moments);
        let p_values = compare_all(&groups.names, p_adjust_method, |i, j| {
            let difference = pooled.difference(moments[i], moments[j]);
            Ok(alternative.p_value(StudentT { df: difference.df }.split(difference.value / difference.standard_error)))
        })?;
        Ok(comparisons("t tests with pooled SD", groups.label, p_values, p_adjust_method))
    }

    /// A Wilcoxon test for each pair of groups, with adjusted p-values.
    ///
    /// Null hypothesis: for each pair, the two distributions are the same.
    ///
    /// Assumes: independent observations (or pairs) that can be ranked.
    ///
    /// > pairwise.wilcox.test(InsectSprays$count, InsectSprays$spray, exact = FALSE)
    #[r("pairwise.wilcox.test(x, g, p.adjust.method = p.adjust.methods, paired = FALSE, ...)")]
    fn pairwise_wilcox_test(
        r: &mut Interp,
        x: Sample,
        g: Labelled,
        p_adjust_method: Method,
        paired: bool,
        dots: LazyDots,
    ) -> Res {
        let label = Groups::split(&x, &g)?.label;
        let (p_values, title) =
            by_test(r, "wilcox.test.default", &x, &g, p_adjust_method, dots.after(args!["paired" => paired]))?;
        Ok(comparisons(title, label, p_values, p_adjust_method))
    }

    /// A test of proportions for each pair of groups, with adjusted p-values.
    ///
    /// Null hypothesis: for each pair, the two proportions are equal.
    ///
    /// Assumes: independent trials; at least five expected successes and failures in each group.
    ///
    /// > pairwise.prop.test(c(low = 10, middle = 22, high = 35), c(50, 50, 50))
    #[r("pairwise.prop.test(x, n, p.adjust.method = p.adjust.methods, ...)")]
    fn pairwise_prop_test(
        r: &mut Interp,
        x: Sample,
        n: Option<Sample>,
        p_adjust_method: Method,
        dots: LazyDots,
    ) -> Res {
        let (samples, label) = proportions(&x, n.as_ref())?;
        let own_names =
            x.numbers.value().names().or(x.numbers.value().dimnames(0)).filter(|names| names.len() == samples.len());
        let names =
            own_names.map_or_else(|| (1..=samples.len()).map(|at| at.to_string().into()).collect(), <[Text]>::to_vec);
        let p_values = compare_all(&names, p_adjust_method, |i, j| {
            let pair =
                args![vec![samples[i].successes, samples[j].successes], vec![samples[i].trials, samples[j].trials]];
            Ok(r.call("prop.test", dots.after(pair))?.field("p.value").number().unwrap_or(NA_REAL))
        })?;
        Ok(comparisons("Pairwise comparison of proportions", label, p_values, p_adjust_method))
    }

    /// Prints a table of pairwise p-values.
    ///
    /// > print(pairwise.t.test(PlantGrowth$weight, PlantGrowth$group), digits = 4)
    #[r("print.pairwise.htest(x, digits = max(1, getOption(\"digits\") - 5), ...)")]
    fn print_pairwise(r: &mut Interp, x: Value, digits: Option<usize>) -> Res<Invisible> {
        let word = |field: &str| x.field(field).text().unwrap_or_default().to_owned();
        say!(r, "\n\tPairwise comparisons using {} \n\ndata:  {} \n\n", word("method"), word("data.name"));
        let (p_values, digits) = (x.field("p.value"), digits.unwrap_or(style().digits.saturating_sub(5)).clamp(1, 22));
        let cells = Value::from(texts(format_p_values(&p_values.doubles()?, digits, f64::EPSILON, "-")))
            .with_attributes_of(&p_values);
        r.call("print", args![cells, "quote" => false])?;
        say!(r, "\nP value adjustment method: {} \n", word("p.adjust.method"));
        Ok(Invisible(x))
    }
);
