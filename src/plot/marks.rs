//! The 26 plotting symbols.

use super::figure::Path;
use super::{Colour, Point, Stroke};
use std::f64::consts::{PI, SQRT_2, TAU};

/// The number of the symbol `"."`, a dot of the least size.
pub const DOT: u8 = b'.';

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mark {
    pub symbol: u8,
    pub radius: f64,
    pub stroke: Stroke,
    /// The inside of symbols 21 to 25.
    pub fill: Colour,
}

pub fn circle(centre: Point, radius: f64) -> Vec<Point> {
    let corners = (radius * 4.0).clamp(20.0, 180.0) as usize;
    (0..corners).map(|at| centre.moved_at((TAU * at as f64 / corners as f64).to_degrees(), radius, 0.0)).collect()
}

impl Mark {
    /// The symbol around the origin. Triangles, and the filled square and diamond, have the circle's area.
    pub fn paths(&self) -> Vec<Path> {
        let r = self.radius;
        let through = |points: &[(f64, f64)]| points.iter().map(|&(x, y)| Point::new(x, y)).collect::<Vec<_>>();
        let round = |radius| circle(Point::default(), radius);
        let square = |r: f64| through(&[(-r, -r), (r, -r), (r, r), (-r, r)]);
        let diamond = |r: f64| through(&[(-r, 0.0), (0.0, r), (r, 0.0), (0.0, -r)]);
        let apex = r * (4.0 * PI / 27f64.sqrt()).sqrt();
        let triangle = |up: f64| through(&[(0.0, up), (0.866 * apex, -up / 2.0), (-0.866 * apex, -up / 2.0)]);
        let plus = |r: f64| vec![through(&[(-r, 0.0), (r, 0.0)]), through(&[(0.0, -r), (0.0, r)])];
        let cross = || vec![through(&[(-r, -r), (r, r)]), through(&[(-r, r), (r, -r)])];
        let outlines = match self.symbol {
            0 | 15 => vec![square(r)],
            1 | 16 | 19 | 21 => vec![round(r)],
            2 | 17 | 24 => vec![triangle(apex)],
            3 => plus(r * SQRT_2),
            4 => cross(),
            5 => vec![diamond(r * SQRT_2)],
            6 | 25 => vec![triangle(-apex)],
            7 => [cross(), vec![square(r)]].concat(),
            8 => [cross(), plus(r * SQRT_2)].concat(),
            9 => [plus(r * SQRT_2), vec![diamond(r * SQRT_2)]].concat(),
            10 => [plus(r), vec![round(r)]].concat(),
            11 => vec![triangle(apex), triangle(-apex)],
            12 => [plus(r), vec![square(r)]].concat(),
            13 => [cross(), vec![round(r)]].concat(),
            14 => vec![square(r), through(&[(0.0, r), (r, -r), (-r, -r)])],
            18 => vec![diamond(r)],
            20 => vec![round(r * 2.0 / 3.0)],
            22 => vec![square(r * (PI / 4.0).sqrt())],
            23 => vec![diamond(r * (PI / 2.0).sqrt())],
            DOT => vec![square((r / 5.4).max(0.5))],
            _ => Vec::new(),
        };
        let (fill, stroke) = match self.symbol {
            15..=18 | DOT => (self.stroke.colour, Stroke::NONE),
            19 | 20 => (self.stroke.colour, self.stroke),
            21..=25 => (self.fill, self.stroke),
            _ => (Colour::NONE, self.stroke),
        };
        outlines.into_iter().map(|points| Path { closed: points.len() > 2, points, fill, stroke }).collect()
    }

    pub fn is_opaque(&self) -> bool {
        self.stroke.colour.alpha == 255 && matches!(self.fill.alpha, 0 | 255)
    }
}
