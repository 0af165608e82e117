//! Setting text and simple mathematics.

use super::figure::{Dashes, Path, Words};
use super::font::{CAP_HEIGHT, Face};
use super::{Colour, Point, Shape, Stroke};

/// The distance between baselines, as a share of the size.
const LEADING: f64 = 1.2;
const SCRIPT_SIZE: f64 = 0.7;

#[derive(Clone, Debug)]
pub enum Label {
    /// May hold several lines.
    Text(String),
    Row(Vec<Label>),
    Raised(Box<Label>),
    Lowered(Box<Label>),
    Stack {
        above: Box<Label>,
        below: Box<Label>,
        ruled: bool,
    },
    /// With a mark above, or a rule if there is no mark.
    Accented(Box<Label>, Option<char>),
    Styled(Box<Label>, Face),
    /// Takes its room, and does not show.
    Phantom(Box<Label>),
}

impl<T: AsRef<str> + ?Sized> From<&T> for Label {
    fn from(text: &T) -> Label {
        Label::Text(text.as_ref().to_owned())
    }
}

#[derive(Clone, Copy)]
pub struct Lettering {
    pub size: f64,
    pub face: Face,
    pub colour: Colour,
    pub degrees: f64,
}

/// A label laid out from the start of its baseline.
#[derive(Default)]
pub struct Setting {
    pub width: f64,
    pub ascent: f64,
    pub descent: f64,
    words: Vec<Words>,
    /// Horizontal lines, by their start and length.
    rules: Vec<(Point, f64)>,
}

impl Setting {
    fn add(&mut self, other: Setting, x: f64, y: f64) {
        self.width = self.width.max(x + other.width);
        self.ascent = self.ascent.max(other.ascent + y);
        self.descent = self.descent.max(other.descent - y);
        self.words.extend(other.words.into_iter().map(|words| Words { at: words.at.moved(x, y), ..words }));
        self.rules.extend(other.rules.into_iter().map(|(at, length)| (at.moved(x, y), length)));
    }

    fn line(text: &str, style: Lettering) -> Setting {
        let Lettering { size, face, colour, degrees } = style;
        let words = vec![Words { at: Point::default(), text: text.replace('\t', " "), size, degrees, face, colour }];
        Setting { width: face.width(&words[0].text) * size, ascent: CAP_HEIGHT * size, words, ..Setting::default() }
    }

    pub fn height(&self) -> f64 {
        self.ascent + self.descent
    }
}

impl Label {
    pub fn is_empty(&self) -> bool {
        matches!(self, Label::Text(text) if text.is_empty())
    }

    /// `justify` lines up several lines: 0 is left and 1 is right.
    pub fn set(&self, style: Lettering, justify: f64) -> Setting {
        let (mut whole, size) = (Setting::default(), style.size);
        let script = Lettering { size: size * SCRIPT_SIZE, ..style };
        match self {
            Label::Text(text) => {
                let lines: Vec<Setting> = text.rsplit('\n').map(|line| Setting::line(line, style)).collect();
                let width = lines.iter().map(|line| line.width).fold(0.0, f64::max);
                for (at, line) in lines.into_iter().enumerate() {
                    let x = (width - line.width) * justify;
                    whole.add(line, x, at as f64 * LEADING * size);
                }
            }
            Label::Row(parts) => {
                let mut start = 0.0;
                for (at, part) in parts.iter().enumerate() {
                    // A power stands above the subscript before it.
                    let stacked = at > 0 && matches!((&parts[at - 1], part), (Label::Lowered(_), Label::Raised(_)));
                    start = if stacked { start } else { whole.width };
                    whole.add(part.set(style, 0.0), start, 0.0);
                }
            }
            Label::Raised(inner) => whole.add(inner.set(script, 0.0), 0.0, 0.42 * size),
            Label::Lowered(inner) => whole.add(inner.set(script, 0.0), 0.0, -0.2 * size),
            Label::Stack { above, below, ruled } => {
                let (above, below) = (above.set(style, 0.5), below.set(style, 0.5));
                let (width, axis, gap) = (above.width.max(below.width), 0.3 * size, 0.25 * size);
                let places = [axis + gap + above.descent, axis - gap - below.ascent];
                for (part, y) in [above, below].into_iter().zip(places) {
                    let x = (width - part.width) / 2.0;
                    whole.add(part, x, y);
                }
                whole.rules.extend(ruled.then_some((Point::new(0.0, axis), width)));
            }
            Label::Accented(inner, mark) => {
                whole = inner.set(style, 0.0);
                let short = matches!(&**inner, Label::Text(text) if text.chars().all(|c| "acegmnopqrsuvwxyzαμπρστ".contains(c)));
                let top = whole.ascent - if short { 0.18 * size } else { 0.0 };
                match mark.map(|mark| Setting::line(&mark.to_string(), style)) {
                    Some(mark) => {
                        let x = (whole.width - mark.width) / 2.0;
                        whole.add(mark, x, top - 0.52 * size);
                    }
                    None => whole.rules.push((Point::new(0.0, top + 0.14 * size), whole.width)),
                }
            }
            Label::Styled(inner, face) => return inner.set(Lettering { face: *face, ..style }, justify),
            Label::Phantom(inner) => {
                return Setting { words: Vec::new(), rules: Vec::new(), ..inner.set(style, justify) };
            }
        }
        whole
    }

    /// The shapes of the label, placed so that `at` is the fraction `anchor` along and up it.
    pub fn shapes(&self, at: Point, anchor: Point, style: Lettering) -> impl Iterator<Item = Shape> + use<> {
        let setting = self.set(style, anchor.x.clamp(0.0, 1.0));
        let origin =
            at.moved_at(style.degrees, -anchor.x * setting.width, setting.descent - anchor.y * setting.height());
        let place = move |point: Point| origin.moved_at(style.degrees, point.x, point.y);
        let stroke = Stroke { colour: style.colour, width: style.size / 16.0, dashes: Dashes(0), round_ends: false };
        let rule = move |(start, length): (Point, f64)| {
            let points = vec![place(start), place(start.moved(length, 0.0))];
            Shape::Path(Path { points, closed: false, fill: Colour::NONE, stroke })
        };
        let words = setting.words.into_iter().filter(|words| !words.text.trim().is_empty());
        words
            .map(move |words| Shape::Words(Words { at: place(words.at), ..words }))
            .chain(setting.rules.into_iter().map(rule))
    }
}
