//! Matching arguments to parameters, for closures and builtins alike.

use crate::syntax::{Argument, Expr, Span, Symbol};
use crate::value::spelling::suggestion;
use crate::value::{Arg, Binding, Error, Res};
use crate::{bail, error};
use smallvec::{SmallVec, smallvec};
use std::rc::Rc;

/// For each argument, the position of its parameter; `None` if it has none and there is no `...`.
pub type Placement = SmallVec<[Option<u16>; 8]>;

/// One binding for each parameter.
pub type Bindings = SmallVec<[Binding; 8]>;

/// R's three passes: exact names, then unique prefixes, then positions. The rest go to `...`.
pub fn place(parameters: &[Symbol], names: impl ExactSizeIterator<Item = Option<Symbol>> + Clone) -> Res<Placement> {
    let dots = parameters.iter().position(|name| name.is_dots());
    let leading = dots.unwrap_or(parameters.len());
    let mut placement: Placement = smallvec![None; names.len()];
    let named = || names.clone().enumerate().filter_map(|(at, name)| Some((at, name?)));
    for (at, name) in named() {
        placement[at] = parameters.iter().position(|&parameter| parameter == name).map(|position| position as u16);
    }
    let exact = placement.clone();
    for (at, name) in named() {
        if exact[at].is_none() {
            let fits = |&position: &u16| {
                parameters[usize::from(position)].as_str().starts_with(name.as_str())
                    && !exact.contains(&Some(position))
            };
            let mut candidates = (0..leading as u16).filter(fits);
            placement[at] = candidates.next();
            if candidates.next().is_some() {
                bail!("argument {} matches multiple formal arguments", at + 1);
            }
        }
        if let Some(position) = placement[at].filter(|_| placement[..at].contains(&placement[at])) {
            bail!("formal argument \"{}\" matched by multiple actual arguments", parameters[usize::from(position)]);
        }
    }
    let by_name = placement.clone();
    let mut free = (0..leading as u16).filter(|&position| !by_name.contains(&Some(position))).fuse();
    for (place, name) in placement.iter_mut().zip(names).filter(|entry| entry.0.is_none()) {
        *place = name.map_or_else(|| free.next(), |_| None).or(dots.map(|position| position as u16));
    }
    Ok(placement)
}

/// Gives each parameter its argument in the empty `bindings`, or [`Binding::Missing`], which may also stand for no `...`.
#[inline]
pub fn bind(parameters: &[Symbol], mut args: Vec<Arg>, bindings: &mut Bindings) -> Res<()> {
    let is_next =
        |(arg, parameter): &(&Arg, &Symbol)| !parameter.is_dots() && arg.name.is_none_or(|name| name == **parameter);
    let in_order = args.iter().zip(parameters).take_while(is_next).count();
    let (leading, rest) = args.split_at_mut(in_order);
    let to_dots =
        || parameters.get(in_order).is_some_and(|name| name.is_dots()) && rest.iter().all(|arg| arg.name.is_none());
    if !rest.is_empty() && !to_dots() {
        return bind_by_name(parameters, args, bindings);
    }
    for arg in leading {
        bindings.push(std::mem::replace(&mut arg.binding, Binding::Missing));
    }
    if !rest.is_empty() {
        args.drain(..in_order);
        bindings.push(Binding::Dots(Rc::new(args)));
    }
    for _ in bindings.len()..parameters.len() {
        bindings.push(Binding::Missing);
    }
    Ok(())
}

fn bind_by_name(parameters: &[Symbol], args: Vec<Arg>, bindings: &mut Bindings) -> Res<()> {
    let placement = place(parameters, args.iter().map(|arg| arg.name))?;
    if placement.contains(&None) {
        let unused: Vec<Argument> =
            args.iter().zip(&placement).filter(|entry| entry.1.is_none()).map(|entry| written(entry.0)).collect();
        let plural = if unused.len() > 1 { "s" } else { "" };
        let accepted = parameters.iter().map(|name| name.as_str()).collect::<Vec<_>>().join(", ");
        let error = error!("unused argument{plural} {}", &Expr::apply(Expr::name("f"), unused).to_string()[1..]);
        let near = |name: Symbol| suggestion(name.as_str(), parameters.iter().map(|own| own.as_str()));
        let error = args
            .iter()
            .filter_map(|arg| near(arg.name.filter(|name| !parameters.contains(name))?))
            .fold(error, Error::hint);
        return Err(if accepted.is_empty() { error } else { error.hint(format!("the arguments are {accepted}")) });
    }
    bindings.resize(parameters.len(), Binding::Missing);
    let dots = parameters.iter().position(|name| name.is_dots());
    let mut rest = Vec::new();
    for (arg, position) in args.into_iter().zip(placement.into_iter().flatten().map(usize::from)) {
        if Some(position) == dots {
            rest.push(arg);
        } else {
            bindings[position] = arg.binding;
        }
    }
    if let Some(position) = dots {
        bindings[position] = Binding::Dots(Rc::new(rest));
    }
    Ok(())
}

/// The argument as it stood in the call.
pub fn written(arg: &Arg) -> Argument {
    Argument { name: arg.name, value: arg.binding.expr(), span: Span::NONE }
}

/// R's `match.call`: the arguments in the order of their parameters, under their full names.
pub fn standardize(function: &Expr, parameters: &[Symbol], args: &[Argument]) -> Res<Expr> {
    let placement = place(parameters, args.iter().map(|arg| arg.name))?;
    let mut placed: Vec<(usize, &Argument)> =
        placement.into_iter().zip(args).filter_map(|(at, arg)| Some((at?.into(), arg))).collect();
    placed.retain(|entry| entry.1.value != Expr::Missing);
    placed.sort_by_key(|entry| entry.0);
    let renamed = |(at, arg): (usize, &Argument)| Argument {
        name: if parameters[at].is_dots() { arg.name } else { Some(parameters[at]) },
        ..arg.clone()
    };
    Ok(Expr::apply(function.clone(), placed.into_iter().map(renamed).collect()))
}
