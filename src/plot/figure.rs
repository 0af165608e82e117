//! The shapes that every device draws.

use super::Colour;
use super::font::Face;
use super::marks::Mark;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub const fn new(x: f64, y: f64) -> Point {
        Point { x, y }
    }

    pub fn is_finite(self) -> bool {
        self.x.is_finite() && self.y.is_finite()
    }

    pub fn moved(self, dx: f64, dy: f64) -> Point {
        Point::new(self.x + dx, self.y + dy)
    }

    /// Moved along and across a direction that is `degrees` anticlockwise from the x axis.
    pub fn moved_at(self, degrees: f64, along: f64, across: f64) -> Point {
        let (sin, cos) = degrees.to_radians().sin_cos();
        self.moved(along * cos - across * sin, along * sin + across * cos)
    }

    /// The point `share` of the way to `other`.
    pub fn toward(self, other: Point, share: f64) -> Point {
        self.moved((other.x - self.x) * share, (other.y - self.y) * share)
    }

    pub fn distance(self, other: Point) -> f64 {
        (other.x - self.x).hypot(other.y - self.y)
    }

    /// The direction of `other`, in degrees.
    pub fn bearing(self, other: Point) -> f64 {
        (other.y - self.y).atan2(other.x - self.x).to_degrees()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    pub left: f64,
    pub right: f64,
    pub bottom: f64,
    pub top: f64,
}

impl Rect {
    pub fn sized(width: f64, height: f64) -> Rect {
        Rect { left: 0.0, right: width, bottom: 0.0, top: height }
    }

    pub fn width(self) -> f64 {
        self.right - self.left
    }

    pub fn height(self) -> f64 {
        self.top - self.bottom
    }

    /// The point at these fractions of the width and height.
    pub fn at(self, x: f64, y: f64) -> Point {
        Point::new(self.left + x * self.width(), self.bottom + y * self.height())
    }

    /// The part between these fractions: left, right, bottom, top.
    pub fn part(self, [left, right, bottom, top]: [f64; 4]) -> Rect {
        let (low, high) = (self.at(left, bottom), self.at(right, top));
        Rect { left: low.x, right: high.x, bottom: low.y, top: high.y }
    }

    /// Inside margins at the bottom, left, top and right, which shrink if they would leave no room.
    pub fn inset(self, [bottom, left, top, right]: [f64; 4]) -> Rect {
        let fit = |room: f64, margins: f64| if margins < 0.95 * room { 1.0 } else { 0.7 * room / margins };
        let (across, up) = (fit(self.width(), left + right), fit(self.height(), bottom + top));
        Rect {
            left: self.left + left * across,
            right: self.right - right * across,
            bottom: self.bottom + bottom * up,
            top: self.top - top * up,
        }
    }

    pub fn contains(self, point: Point) -> bool {
        (self.left..=self.right).contains(&point.x) && (self.bottom..=self.top).contains(&point.y)
    }

    /// Anticlockwise from the bottom left.
    pub fn corners(self) -> [Point; 4] {
        [self.at(0.0, 0.0), self.at(1.0, 0.0), self.at(1.0, 1.0), self.at(0.0, 1.0)]
    }

    /// The part of a segment that is inside (Liang and Barsky 1984).
    pub fn cut(self, from: Point, to: Point) -> Option<[Point; 2]> {
        let (dx, dy) = (to.x - from.x, to.y - from.y);
        let (mut enter, mut leave) = (0.0f64, 1.0f64);
        for (rate, room) in
            [(-dx, from.x - self.left), (dx, self.right - from.x), (-dy, from.y - self.bottom), (dy, self.top - from.y)]
        {
            if rate < 0.0 {
                enter = enter.max(room / rate);
            } else if rate > 0.0 {
                leave = leave.min(room / rate);
            } else if room < 0.0 {
                return None;
            }
        }
        (enter <= leave).then(|| [from.toward(to, enter), if leave < 1.0 { from.toward(to, leave) } else { to }])
    }
}

/// The lengths of dashes and gaps in line widths, as hexadecimal digits from the lowest. Zero is a solid line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dashes(pub u32);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stroke {
    pub colour: Colour,
    pub width: f64,
    pub dashes: Dashes,
    pub round_ends: bool,
}

impl Stroke {
    pub const NONE: Stroke = Stroke { colour: Colour::NONE, width: 0.0, dashes: Dashes(0), round_ends: true };

    pub fn is_visible(&self) -> bool {
        self.colour.is_visible() && self.width > 0.0
    }

    /// The lengths to draw and to skip in turn. Round ends lengthen a dash, so it is drawn shorter.
    pub fn pattern(&self) -> Vec<f64> {
        let cap = if self.round_ends { 1.0 } else { 0.0 };
        let digits = (0..8).map(|at| (at, self.dashes.0 >> (4 * at) & 15)).take_while(|digit| digit.1 > 0);
        let length = |(at, digit): (u32, u32)| f64::from(digit) + if at % 2 == 0 { -cap } else { cap };
        digits.map(|digit| (length(digit) * self.width.max(0.75)).max(0.02)).collect()
    }
}

#[derive(Clone, Debug)]
pub struct Path {
    pub points: Vec<Point>,
    pub closed: bool,
    pub fill: Colour,
    pub stroke: Stroke,
}

/// One line of text in one face.
#[derive(Clone, Debug)]
pub struct Words {
    /// The start of the baseline.
    pub at: Point,
    pub text: String,
    pub size: f64,
    pub degrees: f64,
    pub face: Face,
    pub colour: Colour,
}

#[derive(Clone, Debug)]
pub enum Shape {
    /// Later shapes show only inside this.
    Clip(Rect),
    Path(Path),
    /// Plotting symbols: each place has the number of one of the marks.
    Marks {
        marks: Vec<Mark>,
        places: Vec<(Point, usize)>,
    },
    Words(Words),
}

/// One page.
#[derive(Clone, Debug)]
pub struct Figure {
    pub width: f64,
    pub height: f64,
    pub background: Colour,
    pub shapes: Vec<Shape>,
}

/// Appends a length to two decimals, and a space.
pub(super) fn write_length(out: &mut String, length: f64) {
    let hundredths = (length.clamp(-1e7, 1e7) * 100.0).round() as i64;
    let (whole, rest) = (hundredths.abs() / 100, (hundredths.abs() % 100) as u8);
    out.extend([if hundredths < 0 { "-" } else { "" }, itoa::Buffer::new().format(whole)]);
    if rest > 0 {
        out.extend(['.', char::from(b'0' + rest / 10), char::from(b'0' + rest % 10)]);
    }
    out.push(' ');
}

impl Rect {
    pub fn stretched(self, across: f64, up: f64) -> Rect {
        Rect { left: self.left * across, right: self.right * across, bottom: self.bottom * up, top: self.top * up }
    }
}

impl Shape {
    /// The shape on a page of another size. Text and symbols move, and keep their own size.
    pub fn stretched(mut self, across: f64, up: f64) -> Shape {
        let stretch = |point: &mut Point| *point = Point::new(point.x * across, point.y * up);
        match &mut self {
            Shape::Clip(clip) => *clip = clip.stretched(across, up),
            Shape::Path(path) => path.points.iter_mut().for_each(stretch),
            Shape::Marks { places, .. } => places.iter_mut().for_each(|place| stretch(&mut place.0)),
            Shape::Words(words) => {
                let half = words.face.width(&words.text) * words.size / 2.0;
                let mut centre = words.at.moved_at(words.degrees, half, 0.0);
                stretch(&mut centre);
                words.at = centre.moved_at(words.degrees, -half, 0.0);
            }
        }
        self
    }
}
