//! Evaluating `x[...]`, `x[[...]]` and `x$name`.

use super::Interp;
use super::lower::index_methods;
use crate::syntax::Symbol;
use crate::value::code::{Arguments, Code, Step};
use crate::value::subscript::Subscript;
use crate::value::{Arg, Binding, Env, Res, Value, index};
use crate::{bail, sym};
use smallvec::SmallVec;

/// A step with its subscripts evaluated.
pub(super) enum Key<'a> {
    Subset(Vec<Arg>),
    Element(Vec<Arg>),
    Dollar(Symbol),
    Function(Symbol, &'a Arguments),
}

/// What stands between square brackets.
pub struct Subscripts {
    pub list: SmallVec<[Subscript; 2]>,
    pub drop: Option<bool>,
}

#[inline(always)]
fn whole_position(subscript: &Value) -> Option<usize> {
    match *subscript {
        Value::Integer(i) if i >= 1 => Some(i as usize - 1),
        Value::Double(x) if x >= 1.0 => Some((x as usize).min(u32::MAX as usize) - 1),
        _ => None,
    }
}

/// One or two plain subscripts, kept off the heap because loops are made of them.
pub(super) enum Plain {
    One(Value),
    Two(Value, Value),
}

impl Plain {
    /// The offset that scalar subscripts name in `x`. With one subscript it may be past the end.
    #[inline(always)]
    pub(super) fn offset(&self, x: &Value) -> Option<usize> {
        match self {
            Plain::One(subscript) => whole_position(subscript),
            Plain::Two(row, column) => {
                let ((rows, columns), row, column) = (x.matrix_dim()?, whole_position(row)?, whole_position(column)?);
                (row < rows && column < columns).then(|| row + column * rows)
            }
        }
    }

    pub(super) fn key(self, step: &Step) -> Key<'static> {
        let args = match self {
            Plain::One(subscript) => vec![Arg::new(subscript)],
            Plain::Two(row, column) => vec![Arg::new(row), Arg::new(column)],
        };
        if matches!(step, Step::Subset(_)) { Key::Subset(args) } else { Key::Element(args) }
    }
}

impl Key<'_> {
    pub(super) fn function(&self) -> Symbol {
        match self {
            Key::Subset(_) => sym!("["),
            Key::Element(_) => sym!("[["),
            Key::Dollar(_) => sym!("$"),
            Key::Function(name, _) => *name,
        }
    }
}

impl Interp {
    /// Evaluates the subscripts of a step, if there are just one or two with no names or gaps.
    #[inline(always)]
    pub(super) fn plain_subscripts(&mut self, step: &Step, env: &Env) -> Res<Option<Plain>> {
        let (Step::Subset(arguments) | Step::Element(arguments)) = step else { return Ok(None) };
        let plain = match (&arguments.list[..], arguments.positional) {
            ([only], true) => self.run(&only.code, env).map(Plain::One),
            ([row, column], true) => {
                self.run(&row.code, env).and_then(|row| Ok(Plain::Two(row, self.run(&column.code, env)?)))
            }
            _ => return Ok(None),
        };
        match plain {
            Err(_) if self.passes_missing(arguments, env) => Ok(None),
            plain => plain.map(Some),
        }
    }

    #[cold]
    fn passes_missing(&self, arguments: &Arguments, env: &Env) -> bool {
        arguments
            .list
            .iter()
            .filter_map(|operand| operand.code.expr.symbol())
            .any(|name| self.is_missing(name, env, false))
    }

    #[inline(always)]
    pub(super) fn index(&mut self, subject: Value, step: &Step, code: &Code, env: &Env) -> Res {
        let plain = self.plain_subscripts(step, env)?;
        let unlabelled = subject.attributes().iter().all(|entry| entry.0 == "dim");
        let single = if matches!(step, Step::Element(_)) { subject.is_vector() } else { subject.is_atomic() };
        if let Some(at) = plain.as_ref().and_then(|plain| plain.offset(&subject))
            && unlabelled
            && single
            && at < subject.len()
        {
            return Ok(subject.item(at));
        }
        self.index_generally(subject, plain, step, code, env)
    }

    #[inline(never)]
    fn index_generally(&mut self, subject: Value, plain: Option<Plain>, step: &Step, code: &Code, env: &Env) -> Res {
        let key = match plain {
            Some(plain) => plain.key(step),
            None => self.key(step, env)?,
        };
        let part = self.part(&subject, &key, code, env);
        self.conclude(part, code)
    }

    pub(super) fn key<'a>(&mut self, step: &'a Step, env: &Env) -> Res<Key<'a>> {
        Ok(match step {
            Step::Subset(arguments) => Key::Subset(self.evaluated(arguments, env, true)?),
            Step::Element(arguments) => Key::Element(self.evaluated(arguments, env, true)?),
            Step::Dollar(name) => Key::Dollar(*name),
            Step::Function(name, arguments) => Key::Function(*name, arguments),
        })
    }

    /// The arguments of the function that a key stands for.
    pub(super) fn key_arguments(&mut self, subject: &Value, key: &Key, env: &Env) -> Res<Vec<Arg>> {
        let mut args = vec![Arg::new(subject)];
        match key {
            Key::Subset(subscripts) | Key::Element(subscripts) => args.extend_from_slice(subscripts),
            Key::Dollar(name) => args.push(Arg::new(name.as_str())),
            Key::Function(_, arguments) => args.extend(self.promised(arguments, env)?),
        }
        Ok(args)
    }

    /// Whether indexing this value could reach a method. Frames and factors are indexed natively.
    pub(super) fn may_have_index_method(subject: &Value) -> bool {
        subject.is_object() && (index_methods().is_rebound() || !subject.is_frame() && !subject.is_factor())
    }

    pub(super) fn part(&mut self, subject: &Value, key: &Key, code: &Code, env: &Env) -> Res {
        if let Key::Function(name, _) = key {
            let function = self.function(&crate::value::code::Variable::new(*name), env)?;
            let args = self.key_arguments(subject, key, env)?;
            return self.apply_at(&function, args, &code.expr, env);
        }
        if Interp::may_have_index_method(subject)
            && let Some((method, dispatch)) =
                self.first_method(key.function(), None, subject.classes().iter().map(|class| &**class), env)?
        {
            let args = self.key_arguments(subject, key, env)?;
            return self.invoke(&method, args, &code.expr, env, Some(dispatch));
        }
        match key {
            Key::Subset(args) => self.subset(subject, args),
            Key::Element(args) => self.element(subject, args),
            Key::Dollar(name) | Key::Function(name, _) => self.dollar(subject, *name),
        }
    }

    pub fn subscripts(&mut self, args: &[Arg]) -> Res<Subscripts> {
        let mut subscripts = Subscripts { list: SmallVec::new(), drop: None };
        for arg in args {
            let value = if matches!(arg.binding, Binding::Missing) { None } else { Some(self.force(&arg.binding)?) };
            match arg.name.map(Symbol::as_str) {
                Some("drop") => subscripts.drop = value.map(|drop| drop.number() != Some(0.0)),
                Some("exact") => {}
                _ => subscripts.list.push(value),
            }
        }
        Ok(subscripts)
    }

    /// `x[...]` without dispatch.
    pub fn subset(&mut self, x: &Value, args: &[Arg]) -> Res {
        let subscripts = self.subscripts(args)?;
        index::subset(x, &subscripts.list, subscripts.drop)
    }

    /// `x[[...]]` without dispatch.
    pub fn element(&mut self, x: &Value, args: &[Arg]) -> Res {
        let subscripts = self.subscripts(args)?;
        match x.as_env() {
            Some(_) => self.dollar(x, variable_name(&subscripts)?),
            None => index::element(x, &subscripts.list),
        }
    }

    /// `x$name` without dispatch.
    pub fn dollar(&mut self, x: &Value, name: Symbol) -> Res {
        match x.as_env() {
            Some(env) => Ok(self.find_local(name, env)?.into()),
            None => index::dollar(x, name.as_str()),
        }
    }
}

/// The variable that `env[[name]]` refers to.
pub(super) fn variable_name(subscripts: &Subscripts) -> Res<Symbol> {
    match &subscripts.list[..] {
        [Some(name)] if let (1, Some(name)) = (name.len(), name.text()) => Ok(Symbol::new(name)),
        _ => bail!("wrong arguments for subsetting an environment"),
    }
}
