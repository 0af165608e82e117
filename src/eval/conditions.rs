//! Conditions: signalling warnings and messages, and the handlers that wait for them.

use super::Interp;
use crate::syntax::Expr;
use crate::value::remarks::{Remark, has_remarks, take_remarks};
use crate::value::{Error, Failure, Res, Signal, Text, Value};
use crate::{args, list};
use rustc_hash::FxHashSet;

/// R keeps this many warnings from one command.
const KEPT_WARNINGS: usize = 50;

#[derive(Clone)]
pub struct Handler {
    pub class: Text,
    pub action: Action,
}

#[derive(Clone)]
pub enum Action {
    /// Unwind to the `tryCatch` that set it.
    Exit,
    Call(Value),
    Muffle,
}

#[derive(Clone)]
pub struct Warning {
    pub message: String,
    pub call: Option<Expr>,
}

#[derive(Default)]
pub struct Conditions {
    pub handlers: Vec<Handler>,
    /// The first warnings of the running command.
    pending: Vec<Warning>,
    count: usize,
    /// Those of the last command that had any, for `warnings()`.
    pub last: Vec<Warning>,
    notes_given: FxHashSet<String>,
}

pub fn condition(message: &str, call: Option<Expr>, classes: &[&str]) -> Value {
    list!["message" => message, "call" => call].with_attr("class", classes)
}

impl Failure {
    /// The error as an R object.
    pub fn to_condition(&self) -> Value {
        let simple = || condition(&self.message, self.call.clone(), &["simpleError", "error", "condition"]);
        self.condition.clone().unwrap_or_else(simple)
    }
}

/// `lead`, the call and the message as R joins them, on two lines if one would be long.
pub fn headline(lead: &str, call: &Expr, message: &str) -> String {
    let call = call.lines(60).swap_remove(0);
    let long = lead.len() + call.len() + message.lines().next().map_or(0, str::len) > 70;
    format!("{lead}{call} :{}{message}", if long { "\n  " } else { " " })
}

impl Warning {
    pub fn text(&self) -> String {
        self.call.as_ref().map_or_else(|| self.message.clone(), |call| headline("In ", call, &self.message))
    }
}

impl Interp {
    /// Runs `body` with more handlers in place; later ones are tried first.
    pub fn with_handlers<T>(
        &mut self,
        handlers: impl IntoIterator<Item = Handler>,
        body: impl FnOnce(&mut Interp) -> T,
    ) -> T {
        let depth = self.conditions.handlers.len();
        self.conditions.handlers.extend(handlers);
        let result = body(self);
        self.conditions.handlers.truncate(depth);
        result
    }

    /// Runs `body` and discards the conditions of `class` that it signals.
    pub fn muffling<T>(&mut self, class: &str, body: impl FnOnce(&mut Interp) -> T) -> T {
        self.with_handlers([Handler { class: class.into(), action: Action::Muffle }], body)
    }

    /// Offers a condition to the handlers, and says whether one muffled it.
    pub fn signal(&mut self, condition: &Value) -> Res<bool> {
        for depth in (0..self.conditions.handlers.len()).rev() {
            let handler = self.conditions.handlers[depth].clone();
            match handler.action {
                _ if !condition.inherits(&handler.class) => {}
                Action::Muffle => return Ok(true),
                Action::Exit => return Err(Signal::Caught { handler: depth, condition: condition.clone() }.into()),
                Action::Call(function) => {
                    let hidden = self.conditions.handlers.split_off(depth);
                    let outcome = self.apply(&function, args![condition]);
                    self.conditions.handlers.extend(hidden);
                    match outcome {
                        Err(error) if matches!(*error.0, Signal::Muffle) => return Ok(true),
                        outcome => drop(outcome?),
                    }
                }
            }
        }
        Ok(false)
    }

    /// Signals a warning object, and keeps it for the end of the command unless it is handled.
    pub fn raise_warning(&mut self, condition: &Value) -> Res<()> {
        if self.signal(condition)? {
            return Ok(());
        }
        let message = condition.field("message").text().unwrap_or_default().to_owned();
        let warning = Warning { message, call: condition.field("call").code() };
        match self.option("warn").number().unwrap_or(0.0) {
            ..0.0 => {}
            2.0.. => {
                return Err(Error::new(format!("(converted from warning) {}", warning.message)).blame(warning.call));
            }
            1.0.. => self.output.error(&format!("Warning: {}\n", warning.text())),
            _ => {
                self.conditions.count += 1;
                if self.conditions.pending.len() < KEPT_WARNINGS {
                    self.conditions.pending.push(warning);
                }
            }
        }
        Ok(())
    }

    /// R's `message`; `text` includes its line end.
    pub fn message(&mut self, text: &str) -> Res<()> {
        if !self.signal(&condition(text, None, &["simpleMessage", "message", "condition"]))? {
            self.output.error(text);
        }
        Ok(())
    }

    /// Signals what [`crate::value::warn`] and [`crate::value::note`] have queued, as coming from `call`.
    #[inline]
    pub fn signal_remarks(&mut self, call: &Expr) -> Res<()> {
        if has_remarks() { self.signal_each_remark(call) } else { Ok(()) }
    }

    fn signal_each_remark(&mut self, call: &Expr) -> Res<()> {
        for remark in take_remarks() {
            match remark {
                Remark::Warning(message) => {
                    self.raise_warning(&condition(
                        &message,
                        Some(call.clone()),
                        &["simpleWarning", "warning", "condition"],
                    ))?;
                }
                Remark::Note(text) => {
                    if self.option("gosset.notes").number() != Some(0.0)
                        && self.conditions.notes_given.insert(text.clone())
                    {
                        self.output.error(&format!("Note: {text}\n"));
                    }
                }
            }
        }
        Ok(())
    }

    /// Shows the warnings of the command that has just ended.
    pub fn report_warnings(&mut self) {
        let (warnings, count) =
            (std::mem::take(&mut self.conditions.pending), std::mem::take(&mut self.conditions.count));
        let text = match &warnings[..] {
            [] => return,
            [only] => format!("Warning message:\n{}\n", only.text()),
            _ if count > KEPT_WARNINGS => {
                format!("There were {count} warnings (use warnings() to see the first {KEPT_WARNINGS})\n")
            }
            _ if count > 10 => format!("There were {count} warnings (use warnings() to see them)\n"),
            several => warning_list(several),
        };
        self.output.error(&text);
        self.conditions.last = warnings;
    }
}

pub fn warning_list(warnings: &[Warning]) -> String {
    let lines = warnings.iter().zip(1..).map(|(warning, number)| format!("{number}: {}\n", warning.text()));
    format!("Warning messages:\n{}", lines.collect::<String>())
}
