//! Looking back at a sitting: its variables and its commands.

use crate::data::storage;
use crate::library::prelude::*;

/// The commands that have succeeded.
#[derive(Default)]
pub struct History(Vec<String>);

impl History {
    /// Keeps a command, unless it only asks about gosset or about the history itself.
    pub fn record(&mut self, expr: &Expr, source: &str) {
        let name = expr.as_call().and_then(|call| call.name());
        if !matches!(name, Some("?" | "help" | "example" | "history" | "savehistory" | "variables")) {
            self.0.push(source.to_owned());
        }
    }
}

/// The columns of an overview: a name, the class and size of its value, and a glimpse of the contents.
pub fn overview_row(name: &str, value: &Value) -> Vec<String> {
    const GLIMPSE: usize = 8;
    let extents = if value.is_frame() { Some(vec![value.nrow(), value.ncol()]) } else { value.dim() };
    let size = extents.or(value.is_vector().then(|| vec![value.len()])).unwrap_or_default();
    let words = match value.view() {
        View::Double(data) if !value.is_object() => {
            texts(data.iter().take(GLIMPSE).map(|&x| crate::print::format_number(x, 4)))
        }
        View::List(_) => value.names_or_blank().into_iter().take(GLIMPSE).collect(),
        View::Other | View::Null => Vec::new(),
        _ => value.pick(&Vec::from_iter(0..value.len().min(GLIMPSE))).labels().unwrap_or_default().into_owned(),
    };
    let glimpse = words.join(" ");
    let cut = glimpse.char_indices().nth(36).map(|found| found.0).or((value.len() > GLIMPSE).then_some(glimpse.len()));
    vec![
        name.to_owned(),
        if value.is_frame() { "data.frame".to_owned() } else { value.class_names()[0].to_string() },
        size.iter().map(usize::to_string).collect::<Vec<_>>().join(" x "),
        cut.map_or(glimpse.clone(), |at| format!("{} ...", &glimpse[..at])),
    ]
}

pub fn show_overview(r: &mut Interp, rows: impl IntoIterator<Item = Vec<String>>) {
    let heading = ["name", "class", "size", "contents"].map(String::from).to_vec();
    r.output.console.show_table(&[heading].into_iter().chain(rows).collect::<Vec<_>>());
}

fn workspace(r: &mut Interp) -> Res<Vec<(Text, Value)>> {
    let global = r.global.clone();
    let names = r.call("ls", args![global.clone()])?;
    names.text_elements().iter().map(|name| Ok((name.clone(), r.get(Symbol::new(name), &global)?))).collect()
}

builtins!(
    /// Shows your variables as a table, beside the output and not in it.
    ///
    /// > x <- 1:3; variables(); ls()
    /// [1] "x"
    #[r("variables()")]
    fn variables(r: &mut Interp) -> Res<()> {
        let all = workspace(r)?;
        show_overview(r, all.iter().map(|(name, value)| overview_row(name, value)));
        Ok(())
    }

    /// Describes each of your variables as `str` does.
    ///
    /// > x <- 1:3; ls.str()
    #[r("ls.str()")]
    fn ls_str(r: &mut Interp) -> Res<()> {
        for (name, value) in workspace(r)? {
            say!(r, "{name} : ");
            r.call("str", args![value, "max.level" => 1, "give.attr" => false])?;
        }
        Ok(())
    }

    /// Writes the commands that have succeeded to a file, which runs as a script.
    ///
    /// > x <- 2; savehistory("work.R"); readLines("work.R")
    /// [1] "x <- 2"
    #[r("savehistory(file = \".Rhistory\")")]
    fn savehistory(r: &mut Interp, file: Text) -> Res<()> {
        let script: String = r.state::<History>().0.iter().flat_map(|command| [command, "\n"]).collect();
        storage::replace(&file, script.as_bytes())
    }

    /// Shows the last commands that succeeded.
    ///
    /// > x <- 2; history()
    /// x <- 2
    #[r("history(max.show = 25)")]
    fn history(r: &mut Interp, max_show: f64) -> Res<()> {
        let all = &r.state::<History>().0;
        let shown: String =
            all[all.len().saturating_sub(max_show as usize)..].iter().flat_map(|command| [command, "\n"]).collect();
        r.write(&shown)
    }
);
