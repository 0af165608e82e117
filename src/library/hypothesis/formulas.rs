//! The formula methods that only rearrange their data for a test's default method.

use super::input::{FormulaSamples, variables};
use crate::formula::{Formula, NaAction};
use crate::library::prelude::*;

fn renamed(mut result: Value, data_name: String) -> Value {
    result.set_field("data.name", data_name);
    result
}

builtins!(
    /// Compares the two groups of `response ~ group`.
    ///
    /// > wilcox.test(weight ~ feed, chickwts, subset = feed %in% c("casein", "horsebean"))
    #[r("wilcox.test.formula(formula, data, subset, na.action = na.pass, ...)", with = "wilcox.test.default")]
    #[r("var.test.formula(formula, data, subset, na.action, ...)", with = "var.test.default")]
    #[r("ks.test.formula(formula, data, subset, na.action, ...)", with = "ks.test.default")]
    #[r("mood.test.formula(formula, data, subset, na.action, ...)", with = "mood.test.default")]
    #[r("ansari.test.formula(formula, data, subset, na.action, ...)", with = "ansari.test.default")]
    fn two_groups(
        r: &mut Interp,
        method: &str,
        formula: Value,
        data: Option<Value>,
        subset: Option<Lazy>,
        na_action: Option<NaAction>,
        dots: LazyDots,
    ) -> Res {
        FormulaSamples::new(r, &formula, data, subset, na_action)?.test(r, method, &dots)
    }

    /// Compares all the groups of `response ~ group`. To cross two factors, write `interaction(a, b)`.
    ///
    /// > kruskal.test(weight ~ group, PlantGrowth)
    #[r("kruskal.test.formula(formula, data, subset, na.action, ...)", with = "kruskal.test.default")]
    #[r("bartlett.test.formula(formula, data, subset, na.action, ...)", with = "bartlett.test.default")]
    #[r("fligner.test.formula(formula, data, subset, na.action, ...)", with = "fligner.test.default")]
    fn several_groups(
        r: &mut Interp,
        method: &str,
        formula: Value,
        data: Option<Value>,
        subset: Option<Lazy>,
        na_action: Option<NaAction>,
    ) -> Res {
        let formula = Formula::of(&formula)?;
        let ([response, group], Some(_)) =
            (&variables(r, &formula, data, subset, na_action.unwrap_or_default())?[..], &formula.response)
        else {
            return Err(error!("'formula' should be of the form response ~ group")
                .hint("to cross two factors, write response ~ interaction(a, b)"));
        };
        Ok(renamed(
            r.call(method, vec![response.arg(), group.arg()])?,
            format!("{} by {}", response.label(), group.label()),
        ))
    }

    /// Compares the treatments of `response ~ treatment | block`.
    ///
    /// > friedman.test(extra ~ group | ID, sleep)
    #[r("friedman.test.formula(formula, data, subset, na.action, ...)", with = "friedman.test.default")]
    #[r("quade.test.formula(formula, data, subset, na.action, ...)", with = "quade.test.default")]
    fn blocked(
        r: &mut Interp,
        method: &str,
        formula: Value,
        data: Option<Value>,
        subset: Option<Lazy>,
        na_action: Option<NaAction>,
    ) -> Res {
        let incorrect =
            || error!("incorrect specification for 'formula'").hint("write it as response ~ treatment | block");
        let formula = Formula::of(&formula)?;
        let predictors = Expr::call("+", formula.predictors.call_to("|").ok_or_else(incorrect)?.args.iter().cloned());
        let variables = variables(r, &Formula { predictors, ..formula }, data, subset, na_action.unwrap_or_default())?;
        let [response, treatment, block] = &variables[..] else { return Err(incorrect()) };
        let result = r.call(method, vec![response.arg(), treatment.arg(), block.arg()])?;
        Ok(renamed(result, format!("{} and {} and {}", response.label(), treatment.label(), block.label())))
    }

    /// Tests the correlation of the two variables of `~ x + y`.
    ///
    /// > cor.test(~ speed + dist, cars)
    #[r("cor.test.formula(formula, data, subset, na.action, ...)")]
    fn correlation(
        r: &mut Interp,
        formula: Value,
        data: Option<Value>,
        subset: Option<Lazy>,
        na_action: Option<NaAction>,
        dots: LazyDots,
    ) -> Res {
        let formula = Formula::of(&formula)?;
        let ([x, y], None) =
            (&variables(r, &formula, data, subset, na_action.unwrap_or_default())?[..], &formula.response)
        else {
            return Err(error!("'formula' missing or invalid").hint("write it as ~ x + y, with nothing on the left"));
        };
        r.call("cor.test.default", dots.after(vec![x.arg(), y.arg()]))
    }

    /// Marks two variables as paired, on the left of a test's formula.
    ///
    /// > wide <- data.frame(before = c(12, 15, 11, 14), after = c(14, 18, 12, 18))
    /// > t.test(Pair(after, before) ~ 1, wide)
    #[r("Pair(x, y)")]
    fn pair(r: &mut Interp, x: Value, y: Value) -> Res {
        Ok(r.call("cbind", args!["x" => x, "y" => y])?.with_class(&["Pair"]))
    }
);
