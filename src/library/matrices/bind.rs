//! Joining vectors and matrices side by side, or one above another.

use crate::library::frames::bind::{bind_frame_columns, bind_frame_rows};
use crate::library::prelude::*;
use crate::value::combine::concatenate;
use crate::value::frame::make_names;

/// An argument of `cbind` or `rbind`.
pub struct Piece {
    pub value: Value,
    pub name: Option<Text>,
    pub expr: Expr,
}

pub fn pieces(r: &mut Interp, dots: &LazyDots) -> Res<Vec<Piece>> {
    let values = dots.clone().evaluate(r)?.values;
    Ok(dots
        .0
        .iter()
        .zip(values)
        .map(|(arg, value)| Piece { value, name: arg.name.map(Text::from), expr: arg.binding.expr() })
        .collect())
}

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Columns,
    Rows,
}

/// Joins the pieces as columns. For rows, the matrices among them have been transposed.
fn side_by_side(pieces: &[Piece], deparse_level: usize, direction: Direction) -> Res {
    let across = if direction == Direction::Columns { "rows" } else { "columns" };
    let heights = || pieces.iter().enumerate().filter_map(|(at, piece)| Some((at, piece.value.matrix_dim()?.0)));
    let rows = heights()
        .next()
        .map_or_else(|| pieces.iter().map(|piece| piece.value.len()).max().unwrap_or(0), |first| first.1);
    if let Some((at, height)) = heights().find(|entry| entry.1 != rows) {
        return Err(error!("number of {across} of matrices must match (see arg {})", at + 1)
            .hint(format!("it has {height}, and the first has {rows}")));
    }
    let (mut parts, mut names, mut row_names) = (Vec::new(), Vec::new(), None);
    for (piece, number) in pieces.iter().zip(1..) {
        let x = &piece.value;
        if let Some((_, columns)) = x.matrix_dim() {
            names.extend(x.dimnames(1).map_or_else(|| vec![Text::empty(); columns], <[Text]>::to_vec));
            parts.push(x.clone());
        } else if !x.is_empty() || rows == 0 && (!x.is_null() || heights().next().is_some()) {
            if !rows.is_multiple_of(x.len()) {
                warn(format!("number of {across} of result is not a multiple of vector length (arg {number})"));
            }
            let written =
                Some(&piece.expr).filter(|expr| deparse_level == 2 || deparse_level == 1 && expr.symbol().is_some());
            names.push(piece.name.clone().or(written.map(|expr| expr.label().into())).unwrap_or_default());
            row_names = row_names.or(x.names().filter(|own| own.len() == rows));
            parts.push(if x.is_vector() { x.recycled(rows) } else { Value::from([x.clone()]).recycled(rows) });
        }
    }
    if parts.is_empty() {
        return Ok(Value::Null);
    }
    let row_names =
        pieces.iter().filter(|piece| piece.value.is_matrix()).find_map(|piece| piece.value.dimnames(0)).or(row_names);
    let cells = concatenate(&parts)?;
    let cells = if cells.is_null() { Value::zeros(Kind::Logical, 0) } else { cells };
    Ok(cells.into_matrix(rows, names.len(), row_names, names.iter().any(|name| !name.is_empty()).then_some(names)))
}

builtins!(
    /// Joins vectors, matrices or data frames as columns, or as rows.
    ///
    /// > cbind(x = 1:2, y = 3:4); rbind(first = c(a = 1, b = 2), second = 3:4)
    #[r("cbind(..., deparse.level = 1)", with = Direction::Columns, primitive)]
    #[r("rbind(..., deparse.level = 1)", with = Direction::Rows, primitive)]
    fn bind(r: &mut Interp, direction: Direction, dots: LazyDots, deparse_level: usize) -> Res {
        let mut pieces = pieces(r, &dots)?;
        match (direction, pieces.iter().any(|piece| piece.value.is_frame())) {
            (Direction::Columns, true) => bind_frame_columns(r, pieces),
            (Direction::Rows, true) => bind_frame_rows(r, pieces),
            (Direction::Columns, false) => side_by_side(&pieces, deparse_level, direction),
            (Direction::Rows, false) => {
                pieces
                    .iter_mut()
                    .filter(|piece| piece.value.is_matrix())
                    .for_each(|piece| piece.value = piece.value.transposed());
                let columns = side_by_side(&pieces, deparse_level, direction)?;
                Ok(if columns.is_null() { columns } else { columns.transposed() })
            }
        }
    }

    /// Joins columns, or rows, into a data frame even if none of them is one.
    ///
    /// > cbind.data.frame(x = 1:2, y = c("a", "b")); do.call(rbind.data.frame, list(list(a = 1), list(a = 2)))
    #[r("cbind.data.frame(..., deparse.level = 1)", with = Direction::Columns, ignores = "deparse.level")]
    #[r("rbind.data.frame(..., deparse.level = 1)", with = Direction::Rows, ignores = "deparse.level")]
    fn bind_as_frame(r: &mut Interp, direction: Direction, dots: LazyDots) -> Res {
        let pieces = pieces(r, &dots)?;
        if direction == Direction::Columns {
            return bind_frame_columns(r, pieces);
        } else if pieces.iter().any(|piece| piece.value.is_list() || piece.value.is_matrix()) {
            return bind_frame_rows(r, pieces);
        }
        // With nothing to name the columns, each is named by its own contents.
        let mut frame = Frame::of(&bind_frame_rows(r, pieces)?)?;
        frame.names = make_names(&texts(frame.columns.iter().map(|column| column.to_expr().label())));
        frame.rows = RowNames::Automatic(frame.nrow());
        Ok(frame.into())
    }
);
