//! What may come next in a half-typed command.

use super::highlight::tokens;
use crate::data::datasets::{CATALOGUE, data_set};
use crate::data::storage::expand;
use crate::eval::Interp;
use crate::library::LIBRARY;
use crate::syntax::token::{Flaw, Token};
use crate::syntax::{Symbol, quote_name};
use crate::value::{Value, index};
use std::collections::BTreeSet;

/// What completion knows of the workspace. It is taken before each command, and dropped before that runs.
#[derive(Default)]
pub struct Scope {
    variables: Vec<(Symbol, Value)>,
}

/// The words that could replace the text from `start` to the cursor.
pub struct Completions {
    pub start: usize,
    pub words: Vec<String>,
}

/// The functions whose brackets are still open, from the outermost.
fn open_calls(code: &str) -> Vec<Symbol> {
    let (mut open, mut last) = (Vec::new(), None);
    for (token, _) in tokens(code) {
        match token {
            Token::Mark('(') => open.push(last),
            Token::Mark(')') => drop(open.pop()),
            _ => {}
        }
        last = if let Token::Name(name) = token { Some(name) } else { None };
    }
    open.into_iter().flatten().collect()
}

/// The files and folders that begin with `typed`.
pub fn paths(typed: &str) -> Completions {
    let (folder, start) = typed.split_at(typed.rfind('/').map_or(0, |at| at + 1));
    let entries =
        std::fs::read_dir(expand(if folder.is_empty() { "." } else { folder })).into_iter().flatten().flatten();
    let name = |entry: std::fs::DirEntry| {
        entry.file_name().to_string_lossy().into_owned() + if entry.path().is_dir() { "/" } else { "" }
    };
    let fitting =
        entries.map(name).filter(|name| name.starts_with(start) && (!name.starts_with('.') || !start.is_empty()));
    Completions { start: folder.len(), words: fitting.collect::<BTreeSet<_>>().into_iter().collect() }
}

fn element_names(value: &Value) -> Vec<String> {
    let own = value.as_env().map(|env| env.names().iter().map(Symbol::to_string).collect());
    own.unwrap_or_else(|| value.names().unwrap_or_default().iter().map(|name| name.to_string()).collect())
}

impl Scope {
    pub fn of(r: &Interp) -> Scope {
        let own = |env: crate::value::Env| {
            env.slots()
                .entries
                .iter()
                .filter_map(|slot| Some((slot.name, slot.binding.settled()?.clone())))
                .collect::<Vec<_>>()
        };
        Scope { variables: r.global.chain().filter(|env| *env != r.base).flat_map(own).collect() }
    }

    fn value(&self, name: Symbol) -> Option<Value> {
        self.variables
            .iter()
            .find(|entry| entry.0 == name)
            .map(|entry| entry.1.clone())
            .or_else(|| data_set(name.as_str()))
    }

    fn usage(&self, name: Symbol) -> Option<String> {
        if let Some(Value::Closure(closure)) = self.variables.iter().find(|entry| entry.0 == name).map(|entry| &entry.1)
        {
            let parameter = |each: &crate::syntax::Parameter| {
                each.default
                    .as_ref()
                    .map_or_else(|| each.name.to_string(), |default| format!("{} = {}", each.name, default.label()))
            };
            return Some(format!(
                "{name}({})",
                closure.lambda.source.parameters.iter().map(parameter).collect::<Vec<_>>().join(", ")
            ));
        }
        LIBRARY
            .topics()
            .flat_map(|topic| topic.builtins)
            .find(|builtin| name == builtin.name())
            .map(|builtin| builtin.usage.to_owned())
    }

    /// The usage of the call that the end of `code` is inside.
    pub fn signature(&self, code: &str) -> Option<String> {
        self.usage(*open_calls(code).last()?)
    }

    /// The parameters of a function, and of its method for formulas.
    fn parameters(&self, name: Symbol) -> Vec<Symbol> {
        let usages = [name, Symbol::new(&format!("{name}.formula"))].into_iter().filter_map(|name| self.usage(name));
        let calls = usages.filter_map(|usage| crate::syntax::parse(&usage).ok()?.first()?.as_call().cloned());
        calls
            .flat_map(|call| call.args.clone())
            .filter_map(|arg| arg.name.or(arg.value.symbol()))
            .filter(|name| !name.is_dots())
            .collect()
    }

    /// The value of the `a$b$` that `code` ends with.
    fn before_dollar(&self, code: &str) -> Option<Value> {
        let all = tokens(code.strip_suffix('$')?);
        let Token::Name(name) = all.last()?.0 else { return None };
        let lead = &code[..all.last()?.1.start];
        if lead.ends_with('$') {
            index::dollar(&self.before_dollar(lead)?, name.as_str()).ok()
        } else {
            self.value(name)
        }
    }

    /// The columns of the data frames that a command names; in a formula that names none, of every data frame.
    fn columns(&self, command: &str) -> Vec<String> {
        let named = tokens(command)
            .into_iter()
            .filter_map(|token| if let Token::Name(name) = token.0 { self.value(name) } else { None });
        let mut frames: Vec<Value> = named.filter(Value::is_frame).collect();
        if frames.is_empty() && open_calls(command).len() + usize::from(command.contains('~')) > 0 {
            frames.extend(self.variables.iter().map(|entry| entry.1.clone()).filter(Value::is_frame));
        }
        frames.iter().flat_map(element_names).collect()
    }

    pub fn complete(&self, command: &str, cursor: usize) -> Completions {
        let before = &command[..cursor];
        if let Some((Token::Invalid(Flaw::UnclosedString), range)) = tokens(before).pop() {
            let typed = &before[range.start + 1..];
            let found = paths(typed);
            let columns = self.columns(before).into_iter().filter(|name| name.starts_with(typed));
            let words = if before[..range.start].trim_end().ends_with(['[', '$']) || found.words.is_empty() {
                columns.collect()
            } else {
                found.words
            };
            return Completions { start: range.start + 1 + found.start, words };
        }
        let start = before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '.' || c == '_').len();
        let (lead, typed) = before.split_at(start);
        let fitting = |names: Vec<String>| {
            names.into_iter().filter(|name| name.starts_with(typed)).map(|name| quote_name(&name).to_string())
        };
        let mut words = BTreeSet::new();
        if lead.ends_with('$') {
            words.extend(fitting(self.before_dollar(lead).iter().flat_map(element_names).collect()));
            return Completions { start, words: words.into_iter().collect() };
        }
        if let Some(&function) = open_calls(lead).last().filter(|_| lead.trim_end().ends_with(['(', ','])) {
            words.extend(
                fitting(self.parameters(function).iter().map(Symbol::to_string).collect()).map(|name| name + " = "),
            );
        }
        words.extend(fitting(self.columns(command)));
        if !typed.is_empty() {
            words.extend(fitting(self.variables.iter().map(|entry| entry.0.to_string()).collect()));
        }
        // Inside a call, what belongs to the user or to the function hides the thousand names of the library.
        if !typed.is_empty() && (words.is_empty() || open_calls(lead).is_empty()) {
            let functions = LIBRARY.topics().flat_map(|topic| topic.builtins).map(|builtin| builtin.name());
            let names =
                functions.chain(CATALOGUE.iter().map(|set| set.name)).chain(["TRUE", "FALSE", "NULL", "function"]);
            words.extend(names.filter(|name| name.starts_with(typed) && !name.ends_with("<-")).map(String::from));
        }
        Completions { start, words: words.into_iter().collect() }
    }
}
