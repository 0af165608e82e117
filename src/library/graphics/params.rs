//! The graphical parameters of one call.

use super::settings::default_setting;
use crate::eval::builtin::Formal;
use crate::library::prelude::*;
use std::rc::Rc;

/// Arguments that plotting functions pass to one another through `...`, beside those of `par`.
const PASSED_ON: &str = "main sub xlab ylab xlim ylim log type axes frame.plot frame asp border density angle add \
    panel.first panel.last xgap.axis ygap.axis gap.axis outer line labels names at col.ticks lwd.ticks padj hadj \
    fill boxwex boxfill boxcol boxlty boxlwd medcol medlty medlwd whiskcol whisklty whisklwd staplecol staplelty \
    staplelwd staplewex outcol outpch outcex outbg outline notch varwidth horizontal show.names pars";

#[derive(Clone, Default)]
pub struct Params(Rc<Vec<(Symbol, Value)>>);

/// The unknown parameters that have been warned of.
#[derive(Default)]
struct Unknown(Vec<Symbol>);

impl Params {
    pub fn new() -> Params {
        Params::default()
    }

    /// The elements of a named list.
    pub fn of(list: &Value) -> Params {
        let entries = list.names_or_blank().into_iter().zip(list.items().into_owned());
        Params(Rc::new(entries.filter_map(|(name, value)| Some((name.as_name()?, value))).collect()))
    }

    /// Evaluates the arguments, and warns once of any that means nothing to the function that is running.
    pub fn evaluate(r: &mut Interp, dots: LazyDots) -> Res<Params> {
        let own = r.activations().last().map(|call| r.parameters(&call.function)).unwrap_or_default();
        let mut entries = Vec::new();
        for arg in dots.0.iter().filter(|arg| !matches!(arg.binding, Binding::Missing)) {
            let value = r.force(&arg.binding)?;
            let Some(name) = arg.name else { continue };
            let known = own.contains(&name)
                || default_setting(name.as_str()).is_some()
                || PASSED_ON.split(' ').any(|known| name == known);
            if !known && !r.state::<Unknown>().0.contains(&name) {
                r.state::<Unknown>().0.push(name);
                warn(format!("\"{name}\" is not a graphical parameter that gosset supports"));
            }
            entries.push((name, value));
        }
        Ok(Params(Rc::new(entries)))
    }

    /// Whether it was given, even as `NULL`.
    pub fn has(&self, name: &str) -> bool {
        self.0.iter().any(|entry| entry.0 == name)
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        self.0.iter().rev().find(|entry| entry.0 == name).and_then(|entry| entry.1.present())
    }

    pub fn numbers(&self, name: &str) -> Option<Vec<f64>> {
        Some(self.get(name)?.doubles().ok()?.into_owned()).filter(|numbers| !numbers.is_empty())
    }

    pub fn number(&self, name: &str) -> Option<f64> {
        self.get(name)?.item(0).number().filter(|x| !x.is_nan())
    }

    pub fn word(&self, name: &str) -> Option<&str> {
        self.get(name)?.text_elements().first()?.get()
    }

    pub fn flag(&self, name: &str, default: bool) -> bool {
        let truth = self.get(name).and_then(|value| value.truths().ok()?.first().copied());
        truth.filter(|&truth| truth != NA_INT).map_or(default, |truth| truth != 0)
    }

    pub fn with(&self, name: &str, value: impl Into<Value>) -> Params {
        let mut changed = self.without(name);
        Rc::make_mut(&mut changed.0).push((Symbol::new(name), value.into()));
        changed
    }

    /// With a default, which also replaces `NULL`.
    pub fn or(&self, name: &str, value: impl Into<Value>) -> Params {
        if self.get(name).is_some() { self.clone() } else { self.with(name, value) }
    }

    /// With a default that `NULL` turns off.
    pub fn unless_given(&self, name: &str, value: impl Into<Value>) -> Params {
        if self.has(name) { self.clone() } else { self.with(name, value) }
    }

    /// With `name` set to what was given for `source`, if anything was.
    pub fn taking(&self, name: &str, from: &Params, source: &str) -> Params {
        from.get(source).map_or_else(|| self.clone(), |value| self.with(name, value))
    }

    pub fn merged(&self, other: &Params) -> Params {
        other.0.iter().fold(self.clone(), |merged, (name, value)| merged.with(name.as_str(), value))
    }

    fn keeping(&self, keep: impl Fn(&str) -> bool) -> Params {
        Params(Rc::new(self.0.iter().filter(|entry| keep(entry.0.as_str())).cloned().collect()))
    }

    /// `names` are separated by spaces, here and below.
    pub fn without(&self, names: &str) -> Params {
        self.keeping(|own| !names.split(' ').any(|name| name == own))
    }

    pub fn only(&self, names: &str) -> Params {
        self.keeping(|own| names.split(' ').any(|name| name == own))
    }

    /// The parameters of `par` that a whole plot passes to its axes and titles: not those that style the data.
    pub fn general(&self) -> Params {
        self.keeping(|name| default_setting(name).is_some()).without("col bg pch cex lty lwd")
    }

    /// The style of one of several series: element `at` of each parameter that styles data.
    pub fn nth(&self, at: usize) -> Params {
        let styles = self.only("col bg border pch cex lty lwd type density angle font");
        let pick =
            |value: &Value| if value.is_factor() { value.clone().bare() } else { value.clone() }.item(at % value.len());
        let given = styles.0.iter().filter(|entry| !entry.1.is_empty());
        given.fold(self.clone(), |chosen, (name, value)| chosen.with(name.as_str(), pick(value)))
    }

    /// `leading`, and then these, as the arguments of another function.
    pub fn after(&self, mut leading: Vec<Arg>) -> Vec<Arg> {
        leading.extend(self.0.iter().map(|(name, value)| Arg::named(*name, value)));
        leading
    }
}

impl FromArg for Params {
    const LAZY: bool = true;

    fn from_value(_: &mut Interp, value: Value, _: Symbol) -> Res<Params> {
        Ok(Params::of(&value))
    }

    fn from_binding(r: &mut Interp, binding: Binding, formal: &Formal) -> Res<Params> {
        let dots = LazyDots::from_binding(r, binding, formal)?;
        Params::evaluate(r, dots)
    }
}

/// Parameters from names and values: `params!["col" => "grey", "lty" => 2]`.
macro_rules! params {
    ($($name:literal => $value:expr),* $(,)?) => { Params::new()$(.with($name, $value))* };
}

pub(super) use params;
