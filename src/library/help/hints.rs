//! Why a name was not found.

use crate::data::datasets::CATALOGUE;
use crate::library::language::packages;
use crate::library::prelude::*;
use crate::value::spelling::suggestion;

/// Functions that scripts often take from packages that are not built in, and what does their job here.
const ELSEWHERE: [(&str, &str, &str); 10] = [
    (
        "ggplot2",
        "ggplot aes qplot ggsave geom_point geom_line geom_histogram geom_boxplot geom_bar",
        "plot(), hist(), boxplot() or barplot()",
    ),
    (
        "dplyr",
        "mutate select arrange summarise summarize group_by count glimpse left_join pull rename n",
        "subset(), transform(), aggregate() or merge()",
    ),
    ("tidyr", "pivot_longer pivot_wider gather spread drop_na", "reshape(), stack() or na.omit()"),
    ("tibble", "tibble as_tibble tribble", "data.frame()"),
    ("data.table", "fread fwrite data.table", "read.csv(), write.csv() or data.frame()"),
    ("lattice", "xyplot bwplot histogram densityplot", "plot(), boxplot() or coplot()"),
    ("lme4", "lmer glmer", "aov() with an Error() term"),
    ("emmeans", "emmeans", "TukeyHSD() or model.tables()"),
    ("psych", "describe describeBy", "summary() or by()"),
    ("openxlsx", "read.xlsx", "read_excel()"),
];

/// The variables that `env` can see, nearest first.
fn visible(env: &Env) -> Vec<(Symbol, Value)> {
    let own = |env: Env| {
        let slots = env.slots();
        slots.entries.iter().filter_map(|slot| Some((slot.name, slot.binding.settled()?.clone()))).collect::<Vec<_>>()
    };
    env.chain().flat_map(own).collect()
}

fn as_column(name: Symbol, variables: &[(Symbol, Value)]) -> Option<String> {
    let has_column =
        |value: &Value| value.is_frame() && value.names().is_some_and(|names| names.iter().any(|own| name == &**own));
    let (frame, _) = variables.iter().find(|entry| has_column(&entry.1))?;
    let column = crate::syntax::quote_name(name.as_str());
    Some(format!("`{name}` is a column of `{frame}`: write {frame}${column}, or give `data = {frame}`"))
}

fn from_package(name: Symbol) -> Option<String> {
    let (package, _, instead) = ELSEWHERE.iter().find(|entry| entry.1.split(' ').any(|own| name == own))?;
    Some(format!("`{name}` belongs to the package {package}, which is not built in; try {instead}"))
}

fn misspelling(r: &Interp, name: Symbol, function: bool, variables: &[(Symbol, Value)]) -> Option<String> {
    let own = variables.iter().filter(|entry| !function || entry.1.is_function()).map(|entry| entry.0.as_str());
    if function {
        return suggestion(
            name.as_str(),
            own.chain(r.library.topics().flat_map(|topic| topic.builtins).map(|builtin| builtin.name())),
        );
    }
    let frames = variables.iter().filter(|entry| entry.1.is_frame());
    let columns = frames.flat_map(|entry| entry.1.names().unwrap_or_default()).map(|name| &**name);
    let constants =
        ["TRUE", "FALSE", "NULL", "NA", "Inf", "pi"].into_iter().chain(CATALOGUE.iter().map(|set| set.name));
    suggestion(
        name.as_str(),
        own.map(|name| -> &str { name }).chain(columns).chain(constants.map(|name| -> &str { name })),
    )
}

/// Hints for a name, a function's if `function`, that was not found from `env`.
pub fn explain_unknown(r: &mut Interp, name: Symbol, function: bool, env: &Env) -> Vec<String> {
    let variables = visible(env);
    let certain =
        if function { packages::unsupported(name).or_else(|| from_package(name)) } else { as_column(name, &variables) };
    let value = variables
        .iter()
        .any(|entry| entry.0 == name)
        .then(|| format!("`{name}` is a variable; index it with [ ], or multiply with *"));
    match certain.or(value) {
        Some(hint) => vec![hint],
        None => misspelling(r, name, function, &variables).into_iter().chain(packages::absent_packages(r)).collect(),
    }
}
