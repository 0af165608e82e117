//! Power and sample size.

use crate::library::prelude::*;
use crate::library::text::format::checked_digits;
use crate::print::pad_left;
use crate::stats::hypothesis::power::{self, Rejection};
use crate::stats::numeric::root::{DEFAULT_TOLERANCE, Widen, find_root};

choices!(
    enum Sides {
        Two = "two.sided",
        One = "one.sided",
    }
);
choices!(
    enum Layout {
        TwoSample = "two.sample",
        OneSample = "one.sample",
        Paired = "paired",
    }
);

/// A quantity of a design: its values, or `None` if it is to be solved for.
struct Quantity {
    name: &'static str,
    values: Option<Numbers>,
}

fn quantity(name: &'static str, values: Value) -> Res<Quantity> {
    Ok(Quantity { name, values: values.present().map(|values| Numbers::new(values.clone(), name)).transpose()? })
}

/// Where to look for an unknown.
struct Search {
    lower: f64,
    upper: f64,
    widen: Widen,
}

const LEVELS: Search = Search { lower: 1e-10, upper: 1.0 - 1e-10, widen: Widen::Never };

impl Search {
    fn scaled(by: f64, widen: Widen) -> Search {
        Search { lower: by * 1e-7, upper: by * 1e7, widen }
    }
}

/// Finds the one unknown among the quantities, the last of which is the significance level, and the power, and lists all of them.
fn solve<const N: usize>(
    mut design: [Quantity; N],
    wanted: Value,
    tolerance: f64,
    power: impl Fn([f64; N]) -> f64,
    search: impl Fn(&str, [f64; N]) -> Search,
) -> Res<Vec<(&'static str, Value)>> {
    let mut wanted = quantity("power", wanted)?;
    if design.iter().chain([&wanted]).filter(|own| own.values.is_none()).count() != 1 {
        let names: Vec<String> = design.iter().map(|own| format!("'{}'", own.name)).collect();
        return Err(error!("exactly one of {}, and 'power' must be NULL", names.join(", "))
            .hint("leave out the one that you want to find"));
    }
    for own in design.last().into_iter().chain([&wanted]) {
        if own.values.iter().any(|values| !values.iter().all(|p| (0.0..=1.0).contains(p))) {
            bail!("'{}' must be numeric in [0, 1]", own.name);
        }
    }
    let element = |own: &Quantity, at: usize| {
        own.values.as_ref().and_then(|values| values.get(at % values.len().max(1)).copied()).unwrap_or(f64::NAN)
    };
    let point = |at: usize| design.each_ref().map(|own| element(own, at));
    let longest = design
        .iter()
        .chain([&wanted])
        .filter_map(|own| own.values.as_ref())
        .map(|values| values.len())
        .max()
        .unwrap_or(0);
    match design.iter().position(|own| own.values.is_none()) {
        None => wanted.values = Some(Numbers::new((0..longest).map(|at| power(point(at))).collect(), "power")?),
        Some(_) if longest > 1 => {
            return Err(
                error!("only the power can be found for several values at once").hint("use sapply() over the values")
            );
        }
        Some(unknown) => {
            let (name, known, target) = (design[unknown].name, point(0), element(&wanted, 0));
            let shortfall =
                |x: f64| power(std::array::from_fn(|at| if at == unknown { x } else { known[at] })) - target;
            let Search { lower, upper, widen } = search(name, known);
            let root = find_root(shortfall, lower, upper, widen, tolerance)
                .ok_or_else(|| error!("no value of '{name}' gives this power"))?;
            design[unknown].values = Some(Numbers::new(root.into(), name)?);
        }
    }
    Ok(design.iter().chain([&wanted]).map(|own| (own.name, own.values.as_ref().map(Numbers::value).into())).collect())
}

fn calculation(
    mut fields: Vec<(&'static str, Value)>,
    sides: Option<Sides>,
    note: Option<&str>,
    subject: &str,
) -> Value {
    fields.extend(sides.map(|sides| ("alternative", sides.word().into())));
    fields.extend([("note", note.into()), ("method", format!("{subject} power calculation").into())]);
    Value::named_list(fields).with_class(&["power.htest"])
}

const EACH_GROUP: &str = "n is number in *each* group";

builtins!(
    /// The power of a t-test, or the sample size or difference that gives a power. Leave out the one to find.
    ///
    /// - `delta`: the true difference of the means.
    /// - `strict`: whether a rejection in the wrong direction counts as a success.
    ///
    /// > power.t.test(delta = 1, sd = 2, power = 0.8)
    #[r(
        "power.t.test(n = NULL, delta = NULL, sd = 1, sig.level = 0.05, power = NULL, type = c(\"two.sample\", \"one.sample\", \"paired\"), alternative = c(\"two.sided\", \"one.sided\"), strict = FALSE, tol = .Machine$double.eps^0.25)"
    )]
    fn power_t_test(
        r: &mut Interp,
        n: Value,
        delta: Value,
        sd: Value,
        sig_level: Value,
        power: Value,
        type_: Layout,
        alternative: Sides,
        strict: bool,
        tol: f64,
    ) -> Res {
        let (two_sided, samples) = (alternative == Sides::Two, if type_ == Layout::TwoSample { 2.0 } else { 1.0 });
        let delta = if two_sided && !delta.is_null() { r.call("abs", args![delta])? } else { delta };
        let design =
            [quantity("n", n)?, quantity("delta", delta)?, quantity("sd", sd)?, quantity("sig.level", sig_level)?];
        let actual = |[n, delta, sd, level]: [f64; 4]| {
            power::t_test(n, samples, delta / sd, Rejection { level, two_sided, both_tails: strict })
        };
        let fields = solve(design, power, tol, actual, |name, [_, delta, sd, _]| match name {
            "n" => Search { lower: 2.0, upper: 1e7, widen: Widen::Rising },
            "delta" => Search::scaled(sd, Widen::Rising),
            "sd" => Search::scaled(delta, Widen::Falling),
            _ => LEVELS,
        })?;
        let (note, subject) = match type_ {
            Layout::TwoSample => (Some(EACH_GROUP), "Two-sample t test"),
            Layout::OneSample => (None, "One-sample t test"),
            Layout::Paired => {
                (Some("n is number of *pairs*, sd is std.dev. of *differences* within pairs"), "Paired t test")
            }
        };
        Ok(calculation(fields, Some(alternative), note, subject))
    }

    /// The power to tell two proportions apart, or the sample size that gives a power. Leave out the one to find.
    ///
    /// > power.prop.test(p1 = 0.3, p2 = 0.45, power = 0.8)
    #[r(
        "power.prop.test(n = NULL, p1 = NULL, p2 = NULL, sig.level = 0.05, power = NULL, alternative = c(\"two.sided\", \"one.sided\"), strict = FALSE, tol = .Machine$double.eps^0.25)"
    )]
    fn power_prop_test(
        _: &mut Interp,
        n: Value,
        p1: Value,
        p2: Value,
        sig_level: Value,
        power: Value,
        alternative: Sides,
        strict: bool,
        tol: f64,
    ) -> Res {
        let design = [quantity("n", n)?, quantity("p1", p1)?, quantity("p2", p2)?, quantity("sig.level", sig_level)?];
        let actual = |[n, p1, p2, level]: [f64; 4]| {
            power::proportions(n, p1, p2, Rejection { level, two_sided: alternative == Sides::Two, both_tails: strict })
        };
        let fields = solve(design, power, tol, actual, |name, [_, p1, p2, _]| match name {
            "n" => Search { lower: 1.0, upper: 1e7, widen: Widen::Rising },
            "p1" => Search { lower: 0.0, upper: p2, widen: Widen::Never },
            "p2" => Search { lower: p1, upper: 1.0, widen: Widen::Never },
            _ => LEVELS,
        })?;
        Ok(calculation(fields, Some(alternative), Some(EACH_GROUP), "Two-sample comparison of proportions"))
    }

    /// The power of a balanced one-way analysis of variance, or the group size that gives a power.
    ///
    /// - `between.var`: the variance of the true group means.
    ///
    /// > power.anova.test(groups = 3, between.var = var(c(10, 12, 15)), within.var = 16, power = 0.9)
    #[r(
        "power.anova.test(groups = NULL, n = NULL, between.var = NULL, within.var = NULL, sig.level = 0.05, power = NULL)"
    )]
    fn power_anova_test(
        _: &mut Interp,
        groups: Value,
        n: Value,
        between_var: Value,
        within_var: Value,
        sig_level: Value,
        power: Value,
    ) -> Res {
        match (groups.number(), n.number()) {
            (Some(..2.0), _) => bail!("number of groups must be at least 2"),
            (_, Some(..2.0)) => bail!("number of observations in each group must be at least 2"),
            _ => {}
        }
        let design = [
            quantity("groups", groups)?,
            quantity("n", n)?,
            quantity("between.var", between_var)?,
            quantity("within.var", within_var)?,
            quantity("sig.level", sig_level)?,
        ];
        let actual = |[groups, n, between, within, level]: [f64; 5]| power::one_way(groups, n, between / within, level);
        let fields = solve(design, power, DEFAULT_TOLERANCE, actual, |name, [_, _, between, within, _]| match name {
            "groups" => Search { lower: 2.0, upper: 100.0, widen: Widen::Never },
            "n" => Search { lower: 2.0, upper: 1e5, widen: Widen::Never },
            "between.var" => Search::scaled(within, Widen::Never),
            "within.var" => Search::scaled(between, Widen::Never),
            _ => LEVELS,
        })?;
        Ok(calculation(fields, None, Some("n is number in each group"), "Balanced one-way analysis of variance"))
    }

    /// Prints a power calculation.
    ///
    /// > print(power.t.test(n = 20, delta = 1), digits = 3)
    #[r("print.power.htest(x, digits = getOption(\"digits\"), ...)")]
    fn print_power(r: &mut Interp, x: Value, digits: Option<f64>) -> Res<Invisible> {
        say!(r, "\n     {} \n\n", x.field("method").text().unwrap_or_default());
        for (name, value) in
            x.names_or_blank().iter().zip(x.elements()).filter(|entry| *entry.0 != "method" && *entry.0 != "note")
        {
            let cells = r.call("format", args![value, "digits" => checked_digits(digits)?, "trim" => true])?;
            say!(
                r,
                "{} = {}\n",
                pad_left(name, 15),
                cells.text_elements().iter().map(Text::to_string).collect::<Vec<_>>().join(", ")
            );
        }
        say!(r, "\n{}", x.field("note").text().map(|note| format!("NOTE: {note}\n\n")).unwrap_or_default());
        Ok(Invisible(x))
    }
);
