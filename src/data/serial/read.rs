//! From serialized bytes to values.

use super::input::{Input, damaged};
use super::{Host, code, flag};
use crate::interrupt::checkpoint;
use crate::syntax::{Expr, Function, Parameter, Span, Symbol, descend};
use crate::value::language::call_from_parts;
use crate::value::{Arg, Binding, Env, Kind, Res, Text, Value, check_length};
use crate::{bail, error};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Marks the code and environment of an unevaluated argument, on their way to the frame that holds it.
const PENDING: &str = "<promise>";

/// No real object nests deeper.
const MAX_DEPTH: usize = 5000;

struct Reader<'a> {
    input: Input<'a>,
    host: &'a Host,
    /// The symbols and environments so far, which later items refer to by number.
    references: Vec<Value>,
    /// The calls that byte code shares among its constants.
    shared: FxHashMap<i32, Value>,
    depth: usize,
}

/// The tagged items of a pairlist.
type Entries = Vec<(Option<Symbol>, Value)>;

fn entries_of(list: &Value) -> Entries {
    let tag = |at: usize| list.names()?.get(at)?.as_name();
    list.elements().iter().enumerate().map(|(at, item)| (tag(at), item.clone())).collect()
}

fn list_of(entries: Entries) -> Value {
    let names = entries.iter().any(|entry| entry.0.is_some()).then(|| entries.iter().map(|entry| Text::from(entry.0)));
    let names: Option<Value> = names.map(Iterator::collect);
    entries.into_iter().map(|entry| entry.1).collect::<Value>().with_attr("names", names)
}

fn function(formals: &Value, body: &Value) -> Res<Rc<Function>> {
    let parameter = |(name, default): (Option<Symbol>, Value)| {
        let default = Some(default.to_expr()).filter(|default| *default != Expr::Missing);
        Ok(Parameter { name: name.ok_or_else(damaged)?, default })
    };
    let parameters = entries_of(formals).into_iter().map(parameter).collect::<Res<_>>()?;
    Ok(Rc::new(Function { parameters, body: body.to_expr(), span: Span::NONE }))
}

fn call(parts: &Value) -> Res {
    Ok(match parts.elements() {
        [Value::Symbol(name), formals, body, ..] if *name == "function" => Expr::Function(function(formals, body)?),
        _ => call_from_parts(parts)?,
    }
    .into())
}

/// Sets the attributes, and checks those that the rest of gosset relies on.
fn with_attributes(mut value: Value, attributes: &Value) -> Res {
    for (name, attribute) in entries_of(attributes) {
        match name.ok_or_else(damaged)?.as_str() {
            "srcref" | "srcfile" | "wholeSrcref" => {}
            name @ ("names" | "dim" | "dimnames") => value.assign_attr(name, attribute).map_err(|_| damaged())?,
            "class" if !attribute.is_text() => return Err(damaged()),
            name => value.set_attr(name, attribute),
        }
    }
    Ok(value)
}

/// A vector that R stored in a compact form.
fn expanded(class: &str, state: &Value) -> Res {
    match class {
        "compact_intseq" | "compact_realseq" => {
            let &[length, first, step] = &*state.doubles()? else { return Err(damaged()) };
            let sequence: Value = (0..check_length(length)?).map(|at| first + step * at as f64).collect();
            if class == "compact_intseq" { sequence.coerced(Kind::Integer) } else { Ok(sequence) }
        }
        "deferred_string" => Ok(state.item(0).texts()?.into_owned().into()),
        _ if class.starts_with("wrap_") => Ok(state.item(0).bare()),
        _ => bail!("the file holds a vector of the kind '{class}', which needs a package of R"),
    }
}

impl Reader<'_> {
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Res<T>) -> Res<T> {
        if self.depth >= MAX_DEPTH {
            return Err(damaged());
        }
        self.depth += 1;
        let outcome = descend(|| read(self));
        self.depth -= 1;
        outcome
    }

    fn item(&mut self) -> Res {
        let flags = self.input.integer()?;
        self.nested(|reader| reader.item_with(flags))
    }

    fn item_if(&mut self, flags: i32, flag: i32) -> Res {
        if flags & flag == 0 { Ok(Value::Null) } else { self.item() }
    }

    fn several<T>(&mut self, mut read: impl FnMut(&mut Self) -> Res<T>) -> Res<Vec<T>> {
        (0..self.input.length()?).map(|_| read(self)).collect()
    }

    fn remember(&mut self, value: impl Into<Value>) -> Value {
        let value = value.into();
        self.references.push(value.clone());
        value
    }

    fn string(&mut self) -> Res<Text> {
        if self.input.integer()? as u8 != code::STRING {
            return Err(damaged());
        }
        let Ok(length) = usize::try_from(self.input.integer()?) else { return Ok(Text::NA) };
        Ok(match String::from_utf8(self.input.string(length)?) {
            Ok(text) => text.into(),
            Err(latin) => encoding_rs::WINDOWS_1252.decode(latin.as_bytes()).0.as_ref().into(),
        })
    }

    /// A chain of cells, and the attributes of its first.
    fn pairlist(&mut self, mut flags: i32) -> Res<(Value, Value)> {
        let (mut entries, mut attributes) = (Entries::new(), None);
        loop {
            attributes.get_or_insert(self.item_if(flags, flag::ATTRIBUTES)?);
            entries.push((self.item_if(flags, flag::TAG)?.to_expr().symbol(), self.item()?));
            flags = self.input.integer()?;
            if !matches!(flags as u8, code::PAIRLIST | code::CALL | code::DOTS) {
                let tail = self.nested(|reader| reader.item_with(flags))?;
                entries.extend(tail.present().map(|tail| (None, tail.clone())));
                return Ok((list_of(entries), attributes.unwrap_or_default()));
            }
        }
    }

    fn binding(&self, value: Value) -> Binding {
        match (value.attr(PENDING), value.elements()) {
            (Some(_), [code, env]) if let Some(env) = env.as_env() => (self.host.promise)(&code.to_expr(), env.clone()),
            _ => Binding::Value(value),
        }
    }

    fn environment(&mut self) -> Res {
        let _locked = self.input.integer()?;
        let env = Env::new(None);
        let value = self.remember(env.clone());
        let parent = self.item()?.as_env().cloned();
        env.set_parent(parent.filter(|parent| parent.chain().all(|outer| outer != env)));
        let (frame, buckets) = (self.item()?, self.item()?);
        for (name, value) in std::iter::once(&frame).chain(buckets.elements()).flat_map(entries_of) {
            let name = name.ok_or_else(damaged)?;
            let binding = if name.is_dots() {
                let arg = |(name, value)| Arg { name, binding: self.binding(value) };
                Binding::Dots(Rc::new(entries_of(&value).into_iter().map(arg).collect()))
            } else {
                self.binding(value)
            };
            env.bind(name, &Default::default(), binding);
        }
        with_attributes(value, &self.item()?)
    }

    /// The code that some byte code was compiled from, which is its first constant.
    fn byte_code(&mut self) -> Res {
        let _instructions = self.item()?;
        let constants = self.several(|reader| match reader.input.integer()? as u8 {
            code::BYTECODE => reader.nested(Self::byte_code),
            kind => reader.constant(kind),
        })?;
        constants.into_iter().next().ok_or_else(damaged)
    }

    fn constant(&mut self, kind: u8) -> Res {
        match self.nested(|reader| reader.constant_cells(kind))? {
            parts if parts.attr("call").is_some() => call(&parts),
            other => Ok(other),
        }
    }

    /// A constant, in which a call is still the list of its parts, marked by the attribute `call`.
    fn constant_cells(&mut self, mut kind: u8) -> Res {
        let mut place = None;
        match kind {
            code::SHARED_USE => return self.shared.get(&self.input.integer()?).cloned().ok_or_else(damaged),
            code::SHARED_DEFINITION => (place, kind) = (Some(self.input.integer()?), self.input.integer()? as u8),
            code::CALL | code::PAIRLIST | code::ATTRIBUTED_CALL | code::ATTRIBUTED_PAIRLIST => {}
            _ => return self.item(),
        }
        if matches!(kind, code::ATTRIBUTED_CALL | code::ATTRIBUTED_PAIRLIST) {
            self.item()?;
        }
        let tag = self.item()?.to_expr().symbol();
        let head = self.input.integer().and_then(|kind| self.constant(kind as u8))?;
        let tail = self.input.integer().and_then(|kind| self.nested(|reader| reader.constant_cells(kind as u8)))?;
        let cells = list_of([vec![(tag, head)], entries_of(&tail)].concat())
            .with_attr("call", matches!(kind, code::CALL | code::ATTRIBUTED_CALL).then_some(true));
        self.shared.extend(place.map(|place| (place, cells.clone())));
        Ok(cells)
    }

    fn item_with(&mut self, flags: i32) -> Res {
        checkpoint();
        let value = match flags as u8 {
            code::NULL | code::UNBOUND => return Ok(Value::Null),
            code::MISSING => return Ok(Expr::Missing.into()),
            code::GLOBAL_ENV => return Ok(self.host.global.clone().into()),
            code::BASE_ENV | code::BASE_NAMESPACE => return Ok(self.host.base.clone().into()),
            code::EMPTY_ENV => return Ok(Env::empty().into()),
            code::ENVIRONMENT => return self.environment(),
            code::REFERENCE => {
                let number = if flags >> 8 == 0 { self.input.integer()? } else { flags >> 8 };
                return self.references.get((number as usize).wrapping_sub(1)).cloned().ok_or_else(damaged);
            }
            code::SYMBOL => return self.string().map(|name| self.remember(Symbol::new(&name))),
            code::NAMESPACE | code::PACKAGE => {
                self.input.integer()?;
                self.several(Self::string)?;
                return Ok(self.remember(self.host.base.clone()));
            }
            code::PAIRLIST | code::DOTS | code::CALL => {
                let (parts, attributes) = self.pairlist(flags)?;
                return with_attributes(if flags as u8 == code::CALL { call(&parts)? } else { parts }, &attributes);
            }
            code::CLOSURE | code::PROMISE => {
                let (attributes, env) = (self.item_if(flags, flag::ATTRIBUTES)?, self.item_if(flags, flag::TAG)?);
                let (first, second) = (self.item()?, self.item()?);
                if flags as u8 == code::PROMISE {
                    let is_pending = first.is_null() && env.as_env().is_some();
                    return Ok(if is_pending {
                        Value::from(vec![second, env]).with_attr(PENDING, true)
                    } else {
                        first
                    });
                }
                let env = env.as_env().unwrap_or(&self.host.global).clone();
                return with_attributes((self.host.closure)(&function(&first, &second)?, env), &attributes);
            }
            code::ALTREP => {
                let (class, state) = (self.item()?.item(0).to_expr().symbol().ok_or_else(damaged)?, self.item()?);
                return with_attributes(expanded(class.as_str(), &state)?, &self.item()?);
            }
            code::SPECIAL | code::BUILTIN => {
                let name = self.input.length().and_then(|length| self.input.string(length))?;
                Value::Builtin(Symbol::new(&String::from_utf8_lossy(&name)))
            }
            code::LOGICAL => Value::logicals(self.several(|reader| reader.input.integer())?),
            code::INTEGER => self.several(|reader| reader.input.integer())?.into(),
            code::RAW => self.several(|reader| reader.input.byte().map(i32::from))?.into(),
            code::DOUBLE => self.several(|reader| reader.input.double())?.into(),
            code::CHARACTER => self.several(Self::string)?.into(),
            code::LIST => self.several(Self::item)?.into(),
            code::EXPRESSION => Value::expression(self.several(Self::item)?),
            code::BYTECODE => self.input.integer().and_then(|_shared| self.byte_code())?,
            code::POINTER | code::WEAK_REFERENCE => {
                self.remember(Value::Null);
                if flags as u8 == code::POINTER {
                    self.item().and_then(|_| self.item())?;
                }
                return self.item_if(flags, flag::ATTRIBUTES).map(|_| Value::Null);
            }
            code::COMPLEX => bail!("the file holds complex numbers, which gosset does not support"),
            code::S4 => bail!("the file holds an S4 object, which gosset does not support"),
            _ => return Err(damaged()),
        };
        with_attributes(value, &self.item_if(flags, flag::ATTRIBUTES)?)
    }
}

fn workspace_body(bytes: &[u8]) -> Option<&[u8]> {
    if let [b'R', b'D', b'X' | b'A', b'2' | b'3', rest @ ..] = bytes { Some(rest.trim_ascii_start()) } else { None }
}

/// The one object of an `.rds` file.
pub fn read_object(bytes: &[u8], host: &Host) -> Res {
    let input = Input::open(bytes).ok_or_else(|| {
        error!("unknown input format").hint(match workspace_body(bytes) {
            Some(_) => "this file was written by save(); read it with load()",
            None => "this file was not written by saveRDS()",
        })
    })??;
    Reader { input, host, references: Vec::new(), shared: FxHashMap::default(), depth: 0 }.item()
}

/// The variables of an `.RData` file.
pub fn read_workspace(bytes: &[u8], host: &Host) -> Res<Vec<(Symbol, Value)>> {
    let body = workspace_body(bytes).ok_or_else(|| {
        error!("bad restore file magic number (file may be corrupted) -- no data loaded").hint(match Input::open(bytes) {
            Some(_) => "this file was written by saveRDS(); read it with x <- readRDS(...)",
            None => "this file was not written by save(); a script is run with source(), and a table read with read.csv()",
        })
    })?;
    let variables = entries_of(&read_object(body, host)?);
    variables.into_iter().map(|(name, value)| Ok((name.ok_or_else(damaged)?, value))).collect()
}
