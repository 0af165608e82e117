//! From values to serialized bytes, in version 2 of the format, which every R since 2.3 reads.

use super::{Host, code, flag};
use crate::interrupt::checkpoint;
use crate::syntax::{Expr, Function, Parameter, Symbol, descend};
use crate::value::{Binding, Env, RowNames, Text, Value, View};
use rustc_hash::FxHashMap;

const HEADER: [i32; 3] = [2, 0x04_05_00, 0x02_03_00];

#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Symbol(usize),
    Environment(usize),
}

struct Writer<'a> {
    out: Vec<u8>,
    host: &'a Host,
    references: FxHashMap<Identity, i32>,
}

type Entry = (Option<Symbol>, Value);

fn formals(parameters: &[Parameter]) -> Vec<Entry> {
    parameters.iter().map(|each| (Some(each.name), each.default.clone().unwrap_or(Expr::Missing).into())).collect()
}

fn attributes(x: &Value) -> Vec<Entry> {
    let stored = |(name, value): &(&str, Value)| match RowNames::of(x) {
        rows @ RowNames::Repeated(_) if *name == "row.names" => (Some(Symbol::new(name)), rows.expanded()),
        _ => (Some(Symbol::new(name)), value.clone()),
    };
    x.attributes().iter().map(stored).collect()
}

impl Writer<'_> {
    fn integer(&mut self, x: impl Into<i32>) {
        self.out.extend(x.into().to_be_bytes());
    }

    fn string(&mut self, text: &Text) {
        checkpoint();
        let encoding = text.get().map_or(0, |text| if text.is_ascii() { flag::ASCII } else { flag::UTF8 });
        self.integer(i32::from(code::STRING) | encoding);
        self.integer(text.get().map_or(-1, |text| text.len() as i32));
        self.out.extend(text.get().unwrap_or_default().as_bytes());
    }

    /// Refers back to something already written, or else notes that it is about to be.
    fn refer(&mut self, identity: Identity) -> bool {
        let next = self.references.len() as i32 + 1;
        let number = *self.references.entry(identity).or_insert(next);
        if number < next {
            self.integer(number << 8 | i32::from(code::REFERENCE));
        }
        number < next
    }

    fn flags(&mut self, kind: u8, x: &Value, extra: i32) {
        let object = if x.is_object() { flag::OBJECT } else { 0 };
        self.integer(i32::from(kind) | extra | object | if x.has_attributes() { flag::ATTRIBUTES } else { 0 });
    }

    fn attributes(&mut self, x: &Value) {
        if x.has_attributes() {
            self.pairlist(&attributes(x));
        }
    }

    fn cell(&mut self, kind: u8, tag: Option<Symbol>) {
        self.integer(i32::from(kind) | tag.map_or(0, |_| flag::TAG));
        tag.iter().for_each(|&tag| self.item(&tag.into()));
    }

    /// An argument that has not been evaluated yet stays so.
    fn binding(&mut self, binding: &Binding) {
        match binding {
            _ if let Some(value) = binding.settled() => self.item(value),
            Binding::Promise(promise) => {
                self.integer(i32::from(code::PROMISE) | flag::TAG);
                let env = promise.env.borrow().clone().unwrap_or_else(|| self.host.global.clone());
                self.item(&env.into());
                self.integer(code::UNBOUND);
                self.item(&binding.expr().into());
            }
            Binding::Dots(args) if !args.is_empty() => {
                for (at, arg) in args.iter().enumerate() {
                    self.cell(if at == 0 { code::DOTS } else { code::PAIRLIST }, arg.name);
                    self.binding(&arg.binding);
                }
                self.integer(code::NULL);
            }
            _ => self.integer(code::MISSING),
        }
    }

    fn pairlist(&mut self, entries: &[Entry]) {
        for (tag, value) in entries {
            self.cell(code::PAIRLIST, *tag);
            self.item(value);
        }
        self.integer(code::NULL);
    }

    fn environment(&mut self, env: &Env, x: &Value) {
        let known = [
            (&self.host.global, code::GLOBAL_ENV),
            (&self.host.base, code::BASE_ENV),
            (&Env::empty(), code::EMPTY_ENV),
        ];
        if let Some(kind) = known.iter().find(|entry| entry.0 == env).map(|entry| entry.1) {
            return self.integer(kind);
        }
        if self.refer(Identity::Environment(env.address())) {
            return;
        }
        self.integer(code::ENVIRONMENT);
        self.integer(0);
        self.item(&env.parent().unwrap_or_else(Env::empty).into());
        for slot in env.slots().entries.iter().filter(|slot| !matches!(slot.binding, Binding::Missing)) {
            self.cell(code::PAIRLIST, Some(slot.name));
            self.binding(&slot.binding);
        }
        self.integer(code::NULL);
        self.integer(code::NULL);
        self.pairlist(&attributes(x));
    }

    fn closure(&mut self, x: &Value, parameters: &[Parameter], body: &Expr, env: &Env) {
        self.flags(code::CLOSURE, x, flag::TAG);
        self.attributes(x);
        self.item(&env.clone().into());
        self.pairlist(&formals(parameters));
        self.item(&body.clone().into());
    }

    fn language(&mut self, x: &Value, expr: &Expr) {
        self.flags(code::CALL, x, 0);
        self.attributes(x);
        if let Expr::Function(function) = expr {
            let Function { parameters, body, .. } = &**function;
            self.item(&Symbol::new("function").into());
            self.integer(code::PAIRLIST);
            self.pairlist(&formals(parameters));
            self.pairlist(&[(None, body.clone().into()), (None, Value::Null)]);
        } else if let Some(call) = expr.as_call() {
            self.item(&call.function.clone().into());
            self.pairlist(&call.args.iter().map(|arg| (arg.name, arg.value.clone().into())).collect::<Vec<_>>());
        }
    }

    fn vector<T>(&mut self, kind: u8, x: &Value, data: &[T], write: impl Fn(&mut Self, &T)) {
        self.flags(kind, x, 0);
        self.integer(data.len() as i32);
        data.iter().for_each(|element| write(self, element));
        self.attributes(x);
    }

    fn item(&mut self, x: &Value) {
        checkpoint();
        descend(|| match (x, x.view()) {
            (_, View::Logical(data)) => self.vector(code::LOGICAL, x, data, |out, &x| out.integer(x)),
            (_, View::Integer(data)) => self.vector(code::INTEGER, x, data, |out, &x| out.integer(x)),
            (_, View::Double(data)) => self.vector(code::DOUBLE, x, data, |out, x| out.out.extend(x.to_be_bytes())),
            (_, View::Text(data)) => self.vector(code::CHARACTER, x, data, Self::string),
            (Value::Expression(_), View::List(data)) => self.vector(code::EXPRESSION, x, data, Self::item),
            (_, View::List(data)) => self.vector(code::LIST, x, data, Self::item),
            (Value::Symbol(name), _) if name.as_str().is_empty() => self.integer(code::MISSING),
            (Value::Symbol(name), _) => {
                if !self.refer(Identity::Symbol(name.id())) {
                    self.integer(code::SYMBOL);
                    self.string(&Text::from(*name));
                }
            }
            (Value::Env(value), _) => self.environment(&value.env, x),
            (Value::Language(language), _) => self.language(x, &language.expr),
            (Value::Closure(closure), _) => {
                let source = &closure.lambda.source;
                self.closure(x, &source.parameters, &source.body, &closure.env);
            }
            // A function of the library is saved as a call to it by name, which R and gosset can each resolve.
            (Value::Builtin(name), _) => {
                let dots = Parameter { name: Symbol::new("..."), default: None };
                self.closure(x, &[dots], &Expr::call(name.as_str(), [Expr::name("...")]), &self.host.global);
            }
            _ => self.integer(code::NULL),
        });
    }
}

fn serialize(magic: &[u8], host: &Host, body: impl FnOnce(&mut Writer)) -> Vec<u8> {
    let mut writer = Writer { out: [magic, b"X\n"].concat(), host, references: FxHashMap::default() };
    HEADER.into_iter().for_each(|field| writer.integer(field));
    body(&mut writer);
    writer.out
}

pub fn write_object(x: &Value, host: &Host) -> Vec<u8> {
    serialize(b"", host, |writer| writer.item(x))
}

pub fn write_workspace(variables: Vec<(Symbol, Value)>, host: &Host) -> Vec<u8> {
    let entries: Vec<Entry> = variables.into_iter().map(|(name, value)| (Some(name), value)).collect();
    serialize(b"RDX2\n", host, |writer| writer.pairlist(&entries))
}
