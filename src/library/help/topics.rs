//! `?`, `??`, `help` and `example`.

use super::page::Page;
use crate::data::datasets::{self, data_set};
use crate::library::files::paths::scratch_folder;
use crate::library::prelude::*;
use crate::syntax::Parser;

/// A search shows at most this many pages.
const MOST_FOUND: usize = 40;

const OVERVIEW: &str = "\
?name            help on a function or data set, as in ?t.test
??word           search the help, as in ??variance
example(name)    run a function's example
data()           the built-in data sets
variables()      your variables
savehistory(\"work.R\")  save the commands that worked, as a script
q()              leave
";

/// The name in `?name`, `?\"name\"`, `?name()` or `?package::name`.
fn topic_name(expr: &Expr) -> Option<Symbol> {
    match expr.as_call() {
        Some(call) if call.name() == Some("::") => topic_name(call.arg(1)?),
        Some(call) => topic_name(&call.function),
        None => expr.symbol_or_text(),
    }
}

fn undocumented(r: &mut Interp, name: Symbol) {
    let global = r.global.clone();
    let hints = super::hints::explain_unknown(r, name, true, &global);
    let hints: String = hints.iter().map(|hint| format!("  hint: {hint}\n")).collect();
    r.output.error(&format!("No documentation for ‘{name}’; ??{name} searches the help.\n{hints}"));
}

fn search(r: &mut Interp, word: &str) -> Res<()> {
    let mut found: Vec<(usize, Page)> =
        r.library.topics().map(Page::of).map(|page| (page.relevance(word), page)).collect();
    found.retain(|entry| entry.0 > 0);
    found.sort_by_key(|entry| std::cmp::Reverse(entry.0));
    for (_, page) in found.iter().take(MOST_FOUND) {
        let line = format!("{:<24} {}", page.names(), page.summary);
        let cut = line.char_indices().nth(style().width.max(40) - 3).map(|(at, _)| format!("{}...", &line[..at]));
        say!(r, "{}\n", cut.unwrap_or(line));
    }
    match found.len() {
        0 => say!(r, "No help page mentions ‘{word}’.\n"),
        count if count > MOST_FOUND => say!(r, "... and {} more.\n", count - MOST_FOUND),
        _ => {}
    }
    Ok(())
}

fn run_example(r: &mut Interp, name: Symbol, code: &str) -> Res<()> {
    let env = Env::new(Some(&r.base));
    for statement in Parser::new(code, None).flatten() {
        say!(r, "{name}> {}\n", code[statement.bytes.clone()].replace('\n', &format!("\n{name}+ ")));
        crate::library::run_top_level(r, &statement, &env)?;
    }
    Ok(())
}

builtins!(
    /// Shows the help on a function or a data set. `?name` is the same, and `??word` searches all the help.
    ///
    /// > any(grepl("Usage", capture.output(help(mean))))
    /// [1] TRUE
    #[r("help(topic, package, ...)", ignores = "package ...")]
    #[r("`?`(topic, other)", ignores = "other")]
    fn help(r: &mut Interp, topic: Option<Lazy>) -> Res<()> {
        let Some(expr) = topic.map(|topic| topic.expr()) else { return r.write(OVERVIEW) };
        if let Some(word) = expr.call_to("?").and_then(|call| topic_name(call.arg(0)?)) {
            return search(r, word.as_str());
        }
        let name = topic_name(&expr).unwrap_or_else(|| Symbol::new(&expr.label()));
        if let Some(page) = Page::find(r.library, name.as_str()) {
            return r.write(&page.text(style().width.clamp(40, 100)));
        }
        let Some(value) = data_set(name.as_str()) else {
            undocumented(r, name);
            return Ok(());
        };
        say!(r, "{name}: a built-in data set.\n\nSource: {}\n\n", datasets::source(name.as_str()).unwrap_or_default());
        r.call("str", args![value, "give.attr" => false]).map(drop)
    }

    /// Runs the example in a function's help. It leaves your variables and your folder alone.
    ///
    /// > example(rev)
    /// rev> rev(1:4)
    /// [1] 4 3 2 1
    #[r("example(topic, ...)", ignores = "...")]
    fn example(r: &mut Interp, topic: Lazy) -> Res<()> {
        let name =
            topic_name(&topic.expr()).ok_or_else(|| error!("give the name of a function, as in example(t.test)"))?;
        let Some(page) = Page::find(r.library, name.as_str()) else {
            warn(format!("no help found for ‘{name}’"));
            return Ok(());
        };
        let scratch = scratch_folder(r)?;
        let enter = || {
            let (folder, earlier) = (tempfile::tempdir_in(&scratch)?.keep(), std::env::current_dir()?);
            datasets::write_course_tables(&folder.join("datasets"))?;
            std::env::set_current_dir(folder).map(|()| earlier)
        };
        let earlier =
            enter().map_err(|cause: std::io::Error| error!("cannot make a folder for the example: {cause}"))?;
        let outcome = run_example(r, name, &page.code());
        std::env::set_current_dir(earlier)
            .map_err(|cause| error!("cannot return to the working folder: {cause}"))
            .and(outcome)
    }

    /// The names of the functions and variables that match a regular expression, in any case.
    ///
    /// > "t.test" %in% apropos("^t\\.te")
    #[r("apropos(what, ignore.case = TRUE)")]
    fn apropos(r: &mut Interp, what: Text, ignore_case: bool) -> Res {
        let own = r.global.names().into_iter().map(Symbol::as_str);
        let names: Value =
            r.library.topics().flat_map(|topic| topic.builtins).map(|builtin| builtin.name()).chain(own).collect();
        let found = r.call("grep", args![what, names, "ignore.case" => ignore_case, "value" => true])?;
        r.call("sort", args![found])
    }
);
