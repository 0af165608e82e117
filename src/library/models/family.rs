//! Family objects: a GLM's error distribution and link.

use crate::eval::parameter::choose;
use crate::library::language::functions::function_of;
use crate::library::prelude::*;
use crate::stats::regression::family::{Errors, Family};
use crate::stats::regression::link::Link;

choices!(Link {
    Logit = "logit",
    Probit = "probit",
    Cloglog = "cloglog",
    Cauchit = "cauchit",
    Log = "log",
    Identity = "identity",
    Sqrt = "sqrt",
    Inverse = "inverse",
    InverseSquare = "1/mu^2",
});

choices!(Errors { Gaussian = "gaussian", Binomial = "binomial", Poisson = "poisson", Gamma = "Gamma", InverseGaussian = "inverse.gaussian" });

choices!(
    enum Part {
        Link = "linkfun",
        Inverse = "linkinv",
        Variance = "variance",
        Deviance = "dev.resids",
        Slope = "mu.eta",
    }
);

pub fn family_name(family: Family) -> String {
    format!("{}{}", if family.quasi { "quasi" } else { "" }, family.errors.word())
}

pub fn family_of(value: &Value) -> Res<Family> {
    let unknown = |_| {
        error!("'family' not recognized").hint("use binomial, poisson, gaussian, Gamma, quasibinomial or quasipoisson")
    };
    let name = value.field("family");
    let (quasi, name) =
        name.text().map_or((false, ""), |name| name.strip_prefix("quasi").map_or((false, name), |rest| (true, rest)));
    let errors = Errors::VARIANTS[choose(&name.into(), Errors::WORDS, "family").map_err(unknown)?];
    Ok(Family { errors, link: Link::VARIANTS[choose(&value.field("link"), Link::WORDS, "link")?], quasi })
}

/// The family object that a name, a function or an object stands for.
pub fn family_object(r: &mut Interp, given: Value) -> Res {
    if given.is_list() {
        return Ok(given);
    }
    let function = Callable::from_value(r, given, sym!("family"))?;
    r.apply(&function.0, args![])
}

/// The link may be written without quotes.
fn chosen_link(r: &mut Interp, link: &Lazy, family: &str) -> Res<Link> {
    let named = |name: &str| Link::WORDS.iter().position(|word| *word == name).map(|at| Link::VARIANTS[at]);
    if let Some(found) = named(&link.expr().to_string()) {
        return Ok(found);
    }
    let value = link.value(r)?;
    let name = value.find_field("name").unwrap_or(&value).text().unwrap_or_default();
    named(name).ok_or_else(|| {
        error!("link \"{name}\" not available for {family} family")
            .hint(format!("the links are {}", Link::WORDS.join(", ")))
    })
}

builtins!(
    /// The error distribution and the link of a generalized linear model.
    ///
    /// The quasi families estimate the dispersion, for counts that vary more than the distribution allows.
    ///
    /// - `link`: logit, probit, cloglog, cauchit, log, identity, sqrt, inverse or "1/mu^2".
    ///
    /// > binomial(link = "probit"); poisson()$linkinv(1)
    #[r("binomial(link = \"logit\")", with = (Errors::Binomial, false))]
    #[r("quasibinomial(link = \"logit\")", with = (Errors::Binomial, true))]
    #[r("poisson(link = \"log\")", with = (Errors::Poisson, false))]
    #[r("quasipoisson(link = \"log\")", with = (Errors::Poisson, true))]
    #[r("gaussian(link = \"identity\")", with = (Errors::Gaussian, false))]
    #[r("Gamma(link = \"inverse\")", with = (Errors::Gamma, false))]
    #[r("inverse.gaussian(link = \"1/mu^2\")", with = (Errors::InverseGaussian, false))]
    fn family(r: &mut Interp, kind: (Errors, bool), link: Lazy) -> Res {
        let (errors, quasi) = kind;
        let family = Family { errors, link: chosen_link(r, &link, errors.word())?, quasi };
        let mut object = list!["family" => family_name(family), "link" => family.link.word()];
        let captured = list!["family" => &object];
        for (part, parameters) in Part::WORDS.iter().zip(["mu", "eta", "mu", "y, mu, wt", "eta"]) {
            object.set_field(
                part,
                function_of(r, &format!("function({parameters}) .family(family, '{part}', {parameters})"), &captured)?,
            );
        }
        object.set_field("dispersion", if family.has_fixed_dispersion() { 1.0 } else { NA_REAL });
        Ok(object.with_class(&["family"]))
    }

    /// Evaluates one of the functions that a family object holds.
    ///
    /// > binomial()$linkfun(0.75); poisson()$dev.resids(2, 1.5, 1)
    #[r(".family(family, part, x, mu = 0, wt = 1)")]
    fn family_part(_: &mut Interp, family: Value, part: Part, x: Numbers, mu: Numbers, wt: Numbers) -> Res {
        let Family { errors, link, .. } = family_of(&family)?;
        let others = mu.iter().cycle().zip(wt.iter().cycle());
        let evaluate = |(&x, (&mean, weight)): (&f64, (&f64, &f64))| match part {
            Part::Link => link.apply(x),
            Part::Inverse => link.invert(x).0,
            Part::Slope => link.invert(x).1,
            Part::Variance => errors.variance(x),
            Part::Deviance => weight * errors.deviance(x, mean),
        };
        let values: Value = x.iter().zip(others).map(evaluate).collect();
        Ok(if values.len() == x.len() { values.with_shape_of(x.value()) } else { values })
    }

    /// The family of a fitted model.
    ///
    /// > family(glm(am ~ wt, binomial, mtcars))
    #[r("family(object, ...)", generic)]
    fn model_family(r: &mut Interp, object: Value) -> Res {
        object.find_field("family").map_or_else(|| r.call("gaussian", args![]), |family| Ok(family.clone()))
    }

    /// Prints a family and its link.
    ///
    /// > print(poisson())
    #[r("print.family(x, ...)")]
    fn print_family(r: &mut Interp, x: Value) -> Res<Invisible> {
        let word = |name: &str| x.field(name).text_elements().concat();
        say!(r, "\nFamily: {} \nLink function: {} \n\n", word("family"), word("link"));
        Ok(Invisible(x))
    }
);
