//! Dividing a page into panels, and placing data in one.

use super::scale::Scale;
use super::{Point, Rect};

/// A grid whose cells each belong to a numbered panel, or to none.
#[derive(Clone)]
pub struct Layout {
    /// By column, from the top left. Panels count from 1.
    pub cells: Vec<usize>,
    pub widths: Vec<f64>,
    pub heights: Vec<f64>,
}

impl Layout {
    pub fn grid(rows: usize, columns: usize, by_row: bool) -> Layout {
        let number = |at: usize| 1 + if by_row { at % rows * columns + at / rows } else { at };
        Layout {
            cells: (0..rows * columns).map(number).collect(),
            widths: vec![1.0; columns],
            heights: vec![1.0; rows],
        }
    }

    pub fn panels(&self) -> usize {
        self.cells.iter().copied().max().unwrap_or(1)
    }

    /// The row and column of each cell of a panel.
    pub fn cells_of(&self, panel: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
        let rows = self.heights.len().max(1);
        self.cells.iter().enumerate().filter(move |cell| *cell.1 == panel).map(move |(at, _)| (at % rows, at / rows))
    }

    /// The left, right, bottom and top of a panel, as fractions of the page.
    pub fn place(&self, panel: usize) -> [f64; 4] {
        let span = |sizes: &[f64], taken: Vec<usize>| {
            let before = |count: usize| sizes.iter().take(count).sum::<f64>() / sizes.iter().sum::<f64>();
            [
                taken.iter().min().map_or(0.0, |&first| before(first)),
                taken.iter().max().map_or(1.0, |&last| before(last + 1)),
            ]
        };
        let (rows, columns) = self.cells_of(panel).unzip();
        let ([left, right], [top, bottom]) = (span(&self.widths, columns), span(&self.heights, rows));
        [left, right, 1.0 - bottom, 1.0 - top]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Bottom,
    Left,
    Top,
    Right,
}

impl Side {
    pub const ALL: [Side; 4] = [Side::Bottom, Side::Left, Side::Top, Side::Right];

    pub fn is_horizontal(self) -> bool {
        matches!(self, Side::Bottom | Side::Top)
    }

    /// The point `fraction` of the way along this side of `region`, and `distance` outside it.
    pub fn outside(self, region: Rect, fraction: f64, distance: f64) -> Point {
        match self {
            Side::Bottom => region.at(fraction, 0.0).moved(0.0, -distance),
            Side::Left => region.at(0.0, fraction).moved(-distance, 0.0),
            Side::Top => region.at(fraction, 1.0).moved(0.0, distance),
            Side::Right => region.at(1.0, fraction).moved(distance, 0.0),
        }
    }
}

/// The region that data are drawn in, and its axes.
#[derive(Clone, Copy, Default)]
pub struct Window {
    pub region: Rect,
    pub x: Scale,
    pub y: Scale,
}

impl Window {
    #[inline]
    pub fn place(&self, x: f64, y: f64) -> Point {
        self.region.at(self.x.fraction(x), self.y.fraction(y))
    }

    /// The data at a point of the page.
    pub fn data(&self, point: Point) -> Point {
        let Rect { left, bottom, .. } = self.region;
        Point::new(
            self.x.value((point.x - left) / self.region.width()),
            self.y.value((point.y - bottom) / self.region.height()),
        )
    }

    /// Data units in a point, along each axis.
    pub fn units(&self) -> Point {
        Point::new(
            (self.x.end - self.x.start) / self.region.width(),
            (self.y.end - self.y.start) / self.region.height(),
        )
    }

    pub fn scale(&self, side: Side) -> Scale {
        if side.is_horizontal() { self.x } else { self.y }
    }

    /// Widens one axis until a unit of y is `ratio` times as long as a unit of x.
    pub fn keep_aspect(&mut self, ratio: f64) {
        let units = self.units();
        let excess = (units.y * ratio / units.x).abs();
        let (scale, factor) = if excess > 1.0 { (&mut self.x, excess) } else { (&mut self.y, 1.0 / excess) };
        let more = (scale.end - scale.start) * (factor - 1.0) / 2.0;
        (scale.start, scale.end) = (scale.start - more, scale.end + more);
    }
}
