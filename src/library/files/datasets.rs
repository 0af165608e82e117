//! `data`, which copies built-in data sets into the workspace.

use crate::data::datasets::{CATALOGUE, data_set};
use crate::library::help::workspace::{overview_row, show_overview};
use crate::library::prelude::*;

/// The data sets that one name stands for: `state` is all of `state.name`, `state.area` and so on.
fn members(name: &str) -> Vec<&'static str> {
    let belongs = |own: &&str| match name {
        "state" => own.starts_with("state."),
        "beavers" => own.starts_with("beaver"),
        _ => *own == name,
    };
    CATALOGUE.iter().map(|set| set.name).filter(belongs).collect()
}

builtins!(
    /// Prints one of the built-in yearly series, such as `Nile`.
    ///
    /// > print(nhtemp)
    #[r("print.ts(x, ...)")]
    fn print_series(r: &mut Interp, x: Value, dots: LazyDots) -> Res<Invisible> {
        if let [start, end, frequency] = &x.attr("tsp").map(Value::texts).transpose()?.unwrap_or_default()[..] {
            say!(r, "Time Series:\nStart = {start} \nEnd = {end} \nFrequency = {frequency} \n");
        }
        r.call("print", dots.after(args![x.clone().bare()])).map(|_| Invisible(x))
    }

    /// Copies built-in data sets into the workspace; with no arguments, lists them.
    ///
    /// A data set can also be used by its name alone. Loading it again undoes your changes to it.
    ///
    /// > data(women)
    /// > head(women, 2)
    #[r(
        "data(..., list = character(), package = NULL, lib.loc, verbose, envir = .GlobalEnv, overwrite = TRUE)",
        ignores = "lib.loc verbose"
    )]
    fn data(
        r: &mut Interp,
        dots: LazyDots,
        list: Vec<Text>,
        _package: Option<Lazy>,
        envir: Option<Env>,
    ) -> Res<Invisible> {
        let written = |arg: &Arg| {
            let name = arg.binding.expr().symbol_or_text().map(Text::from);
            name.ok_or_else(|| error!("... must contain names or character strings"))
        };
        let mut names = dots.0.iter().map(written).collect::<Res<Vec<_>>>()?;
        names.extend(list);
        if names.is_empty() {
            show_overview(r, CATALOGUE.iter().filter_map(|set| Some(overview_row(set.name, &data_set(set.name)?))));
        }
        let envir = envir.unwrap_or_else(|| r.global.clone());
        for name in &names {
            let members = members(name);
            if members.is_empty() {
                warn(format!("data set ‘{name}’ not found"));
            }
            members.into_iter().for_each(|member| envir.set(member, data_set(member)));
        }
        Ok(Invisible(names.into()))
    }
);
