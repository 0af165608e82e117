//! A figure as pixels, and those as image files.

use super::figure::{Path, Words};
use super::marks::Mark;
use super::{Colour, Figure, Point, Rect, Shape};
use crate::interrupt::checkpoint;
use tiny_skia::{FillRule, LineCap, LineJoin, Mask, Paint, PathBuilder, Pixmap, StrokeDash, Transform};

/// With more symbols than this, each kind is drawn once and copied to whole pixels.
const STAMP_FROM: usize = 2000;

/// A long solid line is stroked in pieces of this many points, since a stroke's cost grows faster than its length.
const PIECE: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Png,
    Jpeg,
    Bmp,
    Tiff,
}

pub struct Image(Pixmap);

struct Painter {
    pixmap: Pixmap,
    transform: Transform,
    mask: Option<Mask>,
}

fn paint(colour: Colour) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(colour.red, colour.green, colour.blue, colour.alpha);
    paint
}

fn outline(points: &[Point], closed: bool) -> Option<tiny_skia::Path> {
    let mut builder = PathBuilder::new();
    builder.move_to(points.first()?.x as f32, points.first()?.y as f32);
    points[1..].iter().for_each(|point| builder.line_to(point.x as f32, point.y as f32));
    if closed {
        builder.close();
    }
    builder.finish()
}

struct Glyph(PathBuilder);

impl ttf_parser::OutlineBuilder for Glyph {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}

/// The pixels of one symbol: their offsets from its centre, and their premultiplied colours.
struct Stamp(Vec<(i32, i32, [u8; 4])>);

impl Stamp {
    fn of(mark: &Mark, scale: f32) -> Option<Stamp> {
        let reach = ((1.6 * mark.radius + mark.stroke.width) * f64::from(scale)).min(2000.0) as i32 + 2;
        let (side, centre) = (2 * reach + 1, reach as f32 + 0.5);
        let transform = Transform::from_row(scale, 0.0, 0.0, -scale, centre, centre);
        let mut painter = Painter { pixmap: Pixmap::new(side as u32, side as u32)?, transform, mask: None };
        mark.paths().iter().for_each(|path| painter.path(path, Point::default()));
        let pixels = painter.pixmap.data().as_chunks::<4>().0.iter().zip(0..).filter(|pixel| pixel.0[3] > 0);
        Some(Stamp(pixels.map(|(pixel, at)| (at % side - reach, at / side - reach, *pixel)).collect()))
    }
}

impl Painter {
    fn path(&mut self, path: &Path, offset: Point) {
        checkpoint();
        let (transform, stroke) = (self.transform.pre_translate(offset.x as f32, offset.y as f32), path.stroke);
        if let Some(shape) = path.fill.is_visible().then(|| outline(&path.points, true)).flatten() {
            let upright =
                matches!(path.points[..], [a, b, c, d] if a.y == b.y && b.x == c.x && c.y == d.y && d.x == a.x);
            let paint = Paint { anti_alias: !upright || offset != Point::default(), ..paint(path.fill) };
            self.pixmap.fill_path(&shape, &paint, FillRule::Winding, transform, self.mask.as_ref());
        }
        if !stroke.is_visible() {
            return;
        }
        let pen = tiny_skia::Stroke {
            // Thinner than a pixel, a line fades and a small circle loses its shape.
            width: (stroke.width as f32).max(if stroke.width < 0.5 { 0.0 } else { 1.01 / transform.sx }),
            line_cap: if stroke.round_ends { LineCap::Round } else { LineCap::Butt },
            line_join: LineJoin::Round,
            dash: StrokeDash::new(stroke.pattern().into_iter().map(|length| length as f32).collect(), 0.0),
            ..Default::default()
        };
        let count = path.points.len();
        let step = if path.closed || pen.dash.is_some() || count < 16 * PIECE { count.max(1) } else { PIECE };
        let pieces = (0..count).step_by(step).map(|start| &path.points[start..count.min(start + step + 1)]);
        for shape in pieces.filter_map(|piece| outline(piece, path.closed)) {
            self.pixmap.stroke_path(&shape, &paint(stroke.colour), &pen, transform, self.mask.as_ref());
        }
    }

    fn words(&mut self, words: &Words) {
        let Some(font) = words.face.font() else { return };
        let (unit, mut along) = ((font.unit() * words.size) as f32, 0.0);
        for glyph in words.text.chars().map(|letter| font.glyph(letter)) {
            let mut builder = Glyph(PathBuilder::new());
            font.tables.outline_glyph(glyph, &mut builder);
            let at = words.at.moved_at(words.degrees, along, 0.0);
            let transform = (self.transform.pre_translate(at.x as f32, at.y as f32).pre_rotate(words.degrees as f32))
                .pre_concat(Transform::from_row(unit, 0.0, unit * words.face.slant() as f32, unit, 0.0, 0.0));
            if let Some(shape) = builder.0.finish() {
                self.pixmap.fill_path(&shape, &paint(words.colour), FillRule::Winding, transform, self.mask.as_ref());
            }
            along += font.advance(glyph) * words.size;
        }
    }

    fn stamp(&mut self, marks: &[Mark], places: &[(Point, usize)]) {
        let Transform { sx: scale, ty: top, .. } = self.transform;
        let stamps: Vec<_> = marks.iter().map(|mark| Stamp::of(mark, scale)).collect();
        let (width, height) = (self.pixmap.width() as i32, self.pixmap.height() as i32);
        let index =
            |x: i32, y: i32| ((0..width).contains(&x) && (0..height).contains(&y)).then(|| (y * width + x) as usize);
        // Copies of one opaque symbol on one pixel add nothing after the first.
        let mut taken =
            vec![false; if matches!(marks, [only] if only.is_opaque()) { (width * height) as usize } else { 0 }];
        let (pixels, mask) = (self.pixmap.data_mut().as_chunks_mut::<4>().0, self.mask.as_ref().map(Mask::data));
        for (at, number) in places {
            let (x, y) = ((at.x as f32 * scale) as i32, (top - at.y as f32 * scale) as i32);
            if index(x, y).and_then(|at| taken.get_mut(at)).is_some_and(|taken| std::mem::replace(taken, true)) {
                continue;
            }
            for (dx, dy, ink) in stamps[*number].iter().flat_map(|stamp| &stamp.0) {
                if let Some(at) = index(x + dx, y + dy).filter(|&at| mask.is_none_or(|mask| mask[at] > 0)) {
                    let blend = |channel: usize| {
                        let behind = (u16::from(pixels[at][channel]) * u16::from(255 - ink[3]) + 127) / 255;
                        ink[channel].saturating_add(behind as u8)
                    };
                    pixels[at] = [blend(0), blend(1), blend(2), blend(3)];
                }
            }
        }
    }

    fn clip(&mut self, clip: Rect, page: Rect) {
        self.mask = (clip != page).then(|| Mask::new(self.pixmap.width(), self.pixmap.height())).flatten();
        if let Some((mask, shape)) = self.mask.as_mut().zip(outline(&clip.corners(), true)) {
            mask.fill_path(&shape, FillRule::Winding, false, self.transform);
        }
    }
}

impl Image {
    /// `scale` is the number of pixels in a point. `None` if the image would be empty or absurdly large.
    pub fn of(figure: &Figure, scale: f64) -> Option<Image> {
        let [width, height] = [figure.width, figure.height].map(|length| (length * scale).round());
        let mut pixmap = (width * height <= 4e8).then(|| Pixmap::new(width as u32, height as u32))??;
        let [red, green, blue, alpha] = figure.background.channels();
        pixmap.fill(tiny_skia::Color::from_rgba8(red, green, blue, alpha));
        let transform = Transform::from_row(scale as f32, 0.0, 0.0, -scale as f32, 0.0, height as f32);
        let mut painter = Painter { pixmap, transform, mask: None };
        for shape in &figure.shapes {
            match shape {
                Shape::Clip(clip) => painter.clip(*clip, Rect::sized(figure.width, figure.height)),
                Shape::Path(path) => painter.path(path, Point::default()),
                Shape::Words(words) => painter.words(words),
                Shape::Marks { marks, places } if places.len() > STAMP_FROM => painter.stamp(marks, places),
                Shape::Marks { marks, places } => {
                    let paths: Vec<_> = marks.iter().map(Mark::paths).collect();
                    places
                        .iter()
                        .for_each(|(at, number)| paths[*number].iter().for_each(|path| painter.path(path, *at)));
                }
            }
        }
        Some(Image(painter.pixmap))
    }

    pub fn size(&self) -> (usize, usize) {
        (self.0.width() as usize, self.0.height() as usize)
    }

    /// The pixels by rows from the top, as they look over white.
    pub fn over_white(&self) -> Vec<[u8; 3]> {
        let flatten = |pixel: &[u8; 4]| [0, 1, 2].map(|channel| pixel[channel].saturating_add(255 - pixel[3]));
        self.0.data().as_chunks().0.iter().map(flatten).collect()
    }

    fn bmp(&self) -> Vec<u8> {
        let (width, height) = (self.0.width(), self.0.height());
        let fields = [54 + 4 * width * height, 0, 54, 40, width, height, 1 | 32 << 16, 0, 0, 0, 0, 0, 0];
        let pixels = self.over_white();
        let body = pixels.rchunks(width as usize).flatten().flat_map(|&[red, green, blue]| [blue, green, red, 0]);
        b"BM".iter().copied().chain(fields.into_iter().flat_map(u32::to_le_bytes)).chain(body).collect()
    }

    /// Baseline TIFF: one uncompressed strip of RGB, and then its directory.
    fn tiff(&self) -> Vec<u8> {
        let (width, height) = (self.0.width(), self.0.height());
        let length = 3 * width * height;
        let tags = [(256, width), (257, height), (258, 8), (262, 2), (273, 8), (277, 3), (278, height), (279, length)];
        let mut out =
            [b"II*\0", &(8 + length.next_multiple_of(2)).to_le_bytes()[..], self.over_white().as_flattened()].concat();
        out.resize(out.len().next_multiple_of(2), 0);
        out.extend((tags.len() as u16).to_le_bytes());
        out.extend(
            tags.into_iter().flat_map(|(tag, value)| [tag | 4 << 16, 1, value]).chain([0]).flat_map(u32::to_le_bytes),
        );
        out
    }

    pub fn encode(&self, format: Format) -> Option<Vec<u8>> {
        match format {
            Format::Png => self.0.encode_png().ok(),
            Format::Bmp => Some(self.bmp()),
            Format::Tiff => Some(self.tiff()),
            Format::Jpeg => {
                let (mut out, width, height) =
                    (Vec::new(), self.0.width().try_into().ok()?, self.0.height().try_into().ok()?);
                let encoder = jpeg_encoder::Encoder::new(&mut out, 92);
                encoder.encode(self.over_white().as_flattened(), width, height, jpeg_encoder::ColorType::Rgb).ok()?;
                Some(out)
            }
        }
    }
}
