//! `cbind` and `rbind` when a data frame is among the arguments.

use super::construct::assemble;
use crate::library::matrices::bind::Piece;
use crate::library::prelude::*;
use crate::value::combine::{concatenate, concatenate_factors};
use crate::value::frame::make_unique;
use crate::value::group::match_texts;

fn without_options(mut pieces: Vec<Piece>) -> Vec<Piece> {
    let is_option =
        |name: &Text| matches!(&**name, "stringsAsFactors" | "make.row.names" | "row.names" | "check.names");
    pieces.retain(|piece| !piece.name.as_ref().is_some_and(is_option));
    pieces
}

fn has_option(pieces: &[Piece], name: &str) -> bool {
    pieces.iter().any(|piece| piece.name.as_ref().is_some_and(|own| own == name) && !piece.value.is_true())
}

pub fn bind_frame_columns(r: &mut Interp, pieces: Vec<Piece>) -> Res {
    let adopt = !has_option(&pieces, "row.names");
    Ok(assemble(r, without_options(pieces), adopt)?.into())
}

/// One column from its parts. The first part decides whether it is a factor or dates.
pub fn stack_column(r: &mut Interp, parts: &[Value]) -> Res {
    match parts.first() {
        Some(first) if first.is_factor() => {
            let leveled = |part: &Value| match part.kind() {
                _ if part.is_factor() => Ok(part.clone()),
                Kind::Text => Ok(Factor::of(part)?
                    .with_levels(
                        super::construct::factor_in_order(&part.take(&part.present_positions())).levels().to_vec(),
                    )
                    .into()),
                _ => {
                    let mut column = first.pick(&[]);
                    crate::value::assign::assign_subset(
                        &mut column,
                        &[Some(Value::positions(0..part.len()))],
                        part.clone(),
                    )
                    .map(|()| column)
                }
            };
            concatenate_factors(&parts.iter().map(leveled).collect::<Res<Vec<_>>>()?)
        }
        Some(first) if first.is_matrix() || first.is_frame() => r.call("rbind", parts.iter().map(Arg::new).collect()),
        Some(first) if first.inherits("Date") => {
            Ok(concatenate(&parts.iter().map(|part| r.call("as.Date", args![part])).collect::<Res<Vec<_>>>()?)?
                .with_meaning_of(first))
        }
        first => Ok(concatenate(&parts.iter().map(Value::unfactored).collect::<Res<Vec<_>>>()?)?
            .with_meaning_of(first.unwrap_or(&Value::Null))),
    }
}

/// The rows that a piece adds, with its columns in the order of `names`.
fn rows_of(r: &mut Interp, x: &Value, names: &[Text]) -> Res<Frame> {
    let width = names.len();
    let frame = match x.names() {
        _ if x.is_frame() || x.is_matrix() => Frame::from_value(r, x.clone(), sym!("x"))?,
        Some(own) if x.is_list() => Frame::new(own.iter().zip(x.elements().to_vec())),
        _ if x.is_list() && x.len() == width => return Ok(Frame::new(names.iter().zip(x.elements().to_vec()))),
        _ if x.is_list() => bail!("invalid list argument: all variables should have the same length"),
        _ => return Ok(Frame::new(names.iter().zip(x.unfactored()?.recycled(width).items().into_owned()))),
    };
    if frame.columns.len() != width {
        return Err(error!("numbers of columns of arguments do not match")
            .hint(format!("one has {width} and another {}", frame.columns.len())));
    }
    let positions = if frame.names == names { (0..width).collect() } else { match_texts(names, &frame.names) };
    if let Some(at) = positions.iter().position(|&at| at == NOWHERE) {
        return Err(
            error!("names do not match previous names").hint(format!("a later argument has no column `{}`", names[at]))
        );
    }
    let column = |at: usize| {
        if frame.columns[at].nrow() == frame.nrow() {
            frame.columns[at].clone()
        } else {
            frame.columns[at].recycled(frame.nrow())
        }
    };
    Ok(Frame { names: names.to_vec(), columns: positions.into_iter().map(column).collect(), rows: frame.rows.clone() })
}

pub fn bind_frame_rows(r: &mut Interp, pieces: Vec<Piece>) -> Res {
    let numbered = has_option(&pieces, "make.row.names");
    let mut pieces = without_options(pieces);
    let template =
        pieces.iter().find(|piece| piece.value.is_frame() && !piece.value.is_empty()).map(|piece| piece.value.clone());
    pieces.retain(|piece| !piece.value.is_empty() && piece.value.nrow() > 0);
    let leader =
        pieces.iter().position(|piece| piece.value.is_frame() || piece.value.is_matrix() || piece.value.is_list());
    let names = match (leader.map(|at| &pieces[at].value), pieces.first()) {
        (Some(leader), _) if leader.is_matrix() => Frame::from_value(r, leader.clone(), sym!("x"))?.names,
        (Some(leader), _) if leader.names().is_some() => leader.names_or_blank(),
        (_, Some(first)) => {
            crate::value::frame::make_names(&texts(first.value.items().iter().map(|item| item.to_expr().to_string())))
        }
        (_, None) => return Ok(template.unwrap_or_else(|| Frame::default().into())),
    };
    let parts = pieces.iter().map(|piece| rows_of(r, &piece.value, &names)).collect::<Res<Vec<Frame>>>()?;
    if parts.iter().any(|part| part.columns.len() != names.len()) {
        bail!("numbers of columns of arguments do not match");
    }
    let (mut labels, mut count, mut are_numbers) = (Vec::new(), 0, true);
    for (piece, part) in pieces.iter().zip(&parts) {
        // Like R, this drops the name of a plain vector that follows numbered rows.
        let name = piece
            .name
            .as_ref()
            .filter(|_| !(are_numbers && count > 0 && piece.value.is_atomic() && !piece.value.is_matrix()));
        let counts_from_one =
            || part.rows.expanded().integers().is_ok_and(|own| own.iter().copied().eq(1..=part.nrow() as i32));
        let is_numbered = part.rows.is_automatic() || !part.rows.expanded().is_text() && counts_from_one();
        are_numbers &= name.is_none() && is_numbered;
        labels.push(match name {
            Some(name) if part.nrow() == 1 => name.into(),
            Some(name) => part.rows.labels().iter().map(|own| format!("{name}.{own}")).collect(),
            None if is_numbered => Value::positions(count..count + part.nrow()),
            None => part.rows.expanded(),
        });
        count += part.nrow();
    }
    let labels = concatenate(&labels)?;
    let rows = match crate::value::group::Groups::of(&labels).count() == count {
        _ if numbered => RowNames::Automatic(count),
        true => RowNames::from_value(&labels)?,
        false => RowNames::labelled(make_unique(&labels.texts()?, "")),
    };
    let mut column = |at: usize| {
        // The leading frame decides the type, even when a plain vector comes before it.
        let kind = leader.filter(|&leader| leader > 0).map(|leader| parts[leader].columns[at].pick_rows(&[]));
        stack_column(r, &kind.into_iter().chain(parts.iter().map(|part| part.columns[at].clone())).collect::<Vec<_>>())
    };
    let columns = (0..names.len()).map(&mut column).collect::<Res<_>>()?;
    Ok(Value::from(Frame { names, columns, rows })
        .with_attributes_if(&template.unwrap_or_default(), |name| !matches!(name, "names" | "row.names")))
}
