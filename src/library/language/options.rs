//! Options.

use crate::library::prelude::*;
use crate::value::Style;

/// The options that exist before any is set.
const BUILT_IN: [&str; 12] = [
    "contrasts",
    "digits",
    "gosset.notes",
    "keep.source",
    "max.print",
    "na.action",
    "OutDec",
    "scipen",
    "show.signif.stars",
    "useFancyQuotes",
    "warn",
    "width",
];

pub fn default_option(name: &str) -> Option<Value> {
    let style = style();
    Some(match name {
        "digits" => style.digits.into(),
        "width" => style.width.into(),
        "scipen" => style.scipen.into(),
        "max.print" => style.max_print.into(),
        "OutDec" => style.decimal_mark.to_string().into(),
        "warn" => 0.into(),
        "keep.source" => false.into(),
        "gosset.notes" | "show.signif.stars" | "useFancyQuotes" => true.into(),
        "na.action" => "na.omit".into(),
        "contrasts" => Value::from(["contr.treatment", "contr.poly"]).with_names(["unordered", "ordered"]),
        _ => return None,
    })
}

fn set_option(r: &mut Interp, name: &Text, value: Value) -> Res<()> {
    let within = |low: f64, high: f64| match value.number() {
        Some(number) if (low..=high).contains(&number) => Ok(number),
        _ => Err(error!("invalid '{name}' parameter, allowed {low}...{high}")),
    };
    let old = style();
    let new = match &**name {
        "digits" => Style { digits: within(0.0, 22.0)?.max(1.0) as usize, ..old },
        "width" => Style { width: within(10.0, 10000.0)? as usize, ..old },
        "scipen" => Style { scipen: within(f64::MIN, f64::MAX)?.clamp(-9.0, 9999.0) as i32, ..old },
        "max.print" => Style { max_print: within(1.0, f64::INFINITY)?.min(2e9) as usize, ..old },
        "OutDec" => Style {
            decimal_mark: value
                .text()
                .and_then(|mark| mark.chars().next())
                .ok_or_else(|| error!("invalid value for 'OutDec'"))?,
            ..old
        },
        _ => {
            r.options.insert(name.clone(), value);
            old
        }
    };
    new.install();
    Ok(())
}

builtins!(
    /// Sets options, and returns their old values.
    ///
    /// - `digits`: the significant digits that are printed.
    /// - `scipen`: how strongly to prefer fixed notation to scientific.
    /// - `width`: the length of a line of output.
    /// - `gosset.notes`: `FALSE` silences gosset's notes on common traps.
    ///
    /// > old <- options(digits = 3); pi; options(old); pi
    #[r("options(...)")]
    fn options(r: &mut Interp, dots: Dots) -> Res<Forwarded> {
        let dots = match &dots.values[..] {
            [] => {
                let mut names = [texts(BUILT_IN), r.options.keys().cloned().collect()].concat();
                names.sort_by(|a, b| crate::value::collate::collate(a, b));
                names.dedup();
                Dots::from_list(&names.into())
            }
            [only] if dots.names.is_none() && (only.is_list() || only.is_null()) => Dots::from_list(only),
            _ => dots,
        };
        let mut old = Vec::new();
        for (at, value) in dots.values.iter().enumerate() {
            let name = dots.name(at).or(value.text_elements().first()).ok_or_else(|| error!("invalid argument"))?;
            old.push((name, r.option(name)));
            if dots.name(at).is_some() {
                set_option(r, name, value.clone())?;
            }
        }
        r.visible = dots.names.is_none();
        Ok(Forwarded(Value::named_list(old)))
    }

    /// The value of one option.
    ///
    /// > getOption("digits")
    #[r("getOption(x, default = NULL)")]
    fn get_option(r: &mut Interp, x: Text, default: Value) -> Value {
        r.option(&x).present().cloned().unwrap_or(default)
    }
);
