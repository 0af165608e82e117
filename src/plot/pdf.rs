//! Figures as the pages of a PDF, in which labels stay text.

use super::figure::{Path, Words, write_length};
use super::font::{Face, Font};
use super::{Colour, Figure, Shape};
use crate::interrupt::checkpoint;
use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Name, Pdf, Rect, Ref, Str};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write as _;
use std::io::Write as _;

const CATALOGUE: Ref = Ref::new(1);
const PAGE_TREE: Ref = Ref::new(2);
const RESOURCES: Ref = Ref::new(3);
const IDENTITY: SystemInfo = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

/// Smaller streams are not worth the time that compressing takes.
const COMPRESS_FROM: usize = 1 << 18;

pub struct Document {
    pdf: Pdf,
    next: Ref,
    pages: Vec<Ref>,
    marks: Vec<Ref>,
    /// The opacities in use, of fill and of stroke.
    opacities: BTreeSet<(u8, u8)>,
    /// The letters in use, in the regular and the bold face.
    letters: [BTreeSet<char>; 2],
}

impl Default for Document {
    fn default() -> Document {
        let (pages, marks, opacities, letters) = Default::default();
        Document { pdf: Pdf::new(), next: Ref::new(4), pages, marks, opacities, letters }
    }
}

fn operation(out: &mut String, operands: &[f64], operator: &str) {
    operands.iter().for_each(|&operand| write_length(out, operand));
    out.extend([operator, "\n"]);
}

fn colour(out: &mut String, colour: Colour, operator: &str) {
    let [red, green, blue, _] = colour.channels().map(|level| f64::from(level) / 255.0);
    operation(out, &[red, green, blue], operator);
}

impl Document {
    fn opacity(&mut self, out: &mut String, fill: u8, stroke: u8) {
        let pair = [fill, stroke].map(|alpha| if alpha == 0 { 255 } else { alpha });
        if pair != [255; 2] {
            self.opacities.insert(pair.into());
            let _ = writeln!(out, "/A{}-{} gs", pair[0], pair[1]);
        }
    }

    fn path(&mut self, out: &mut String, path: &Path) {
        checkpoint();
        let (stroke, filled) = (path.stroke, path.fill.is_visible());
        out.push_str("q ");
        self.opacity(out, path.fill.alpha, stroke.colour.alpha);
        if filled {
            colour(out, path.fill, "rg");
        }
        if stroke.is_visible() {
            colour(out, stroke.colour, "RG");
            operation(out, &[stroke.width], if stroke.round_ends { "w 1 J 1 j [" } else { "w [" });
            operation(out, &stroke.pattern(), "] 0 d");
        }
        for (at, point) in path.points.iter().enumerate() {
            operation(out, &[point.x, point.y], if at == 0 { "m" } else { "l" });
        }
        let paint = [["n", "S"], ["f", "B"]][usize::from(filled)][usize::from(stroke.is_visible())];
        out.extend([if path.closed { "h " } else { "" }, paint, " Q\n"]);
    }

    fn words(&mut self, out: &mut String, words: &Words) {
        let Some(font) = words.face.font() else { return };
        self.letters[usize::from(words.face.bold)].extend(words.text.chars());
        out.push_str("q ");
        self.opacity(out, words.colour.alpha, 255);
        colour(out, words.colour, "rg BT");
        let (sin, cos) = words.degrees.to_radians().sin_cos();
        let (sin, cos, slant) = (sin * words.size, cos * words.size, words.face.slant());
        operation(out, &[cos, sin, slant * cos - sin, slant * sin + cos, words.at.x, words.at.y], "Tm");
        let _ = write!(out, "/{} 1 Tf <", font.name);
        for letter in words.text.chars() {
            let _ = write!(out, "{:04x}", font.glyph(letter).0);
        }
        out.push_str("> Tj ET Q\n");
    }

    fn content(&mut self, figure: &Figure) -> String {
        let mut out = String::new();
        let points = super::Rect::sized(figure.width, figure.height).corners().to_vec();
        self.path(&mut out, &Path { points, closed: true, fill: figure.background, stroke: super::Stroke::NONE });
        out.push_str("q\n");
        for shape in &figure.shapes {
            match shape {
                Shape::Clip(clip) => {
                    out.push_str("Q q ");
                    operation(&mut out, &[clip.left, clip.bottom, clip.width(), clip.height()], "re W n");
                }
                Shape::Path(path) => self.path(&mut out, path),
                Shape::Words(words) => self.words(&mut out, words),
                Shape::Marks { marks, places } => {
                    let first = self.marks.len();
                    for mark in marks {
                        let (mut form, id) = (String::new(), self.next.bump());
                        mark.paths().iter().for_each(|path| self.path(&mut form, path));
                        let reach = (2.0 * mark.radius + mark.stroke.width + 1.0) as f32;
                        let mut object = self.pdf.form_xobject(id, form.as_bytes());
                        object.bbox(Rect::new(-reach, -reach, reach, reach)).pair(Name(b"Resources"), RESOURCES);
                        self.marks.push(id);
                    }
                    for (at, number) in places {
                        checkpoint();
                        out.push_str("q 1 0 0 1 ");
                        write_length(&mut out, at.x);
                        write_length(&mut out, at.y);
                        out.extend(["cm /M", itoa::Buffer::new().format(first + number), " Do Q\n"]);
                    }
                }
            }
        }
        out + "Q\n"
    }

    pub fn add(&mut self, figure: &Figure) {
        let (content, page, stream) = (self.content(figure), self.next.bump(), self.next.bump());
        let compress = || {
            let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
            encoder.write_all(content.as_bytes()).and_then(|()| encoder.finish()).ok()
        };
        if let Some(packed) = (content.len() >= COMPRESS_FROM).then(compress).flatten() {
            self.pdf.stream(stream, &packed).filter(Filter::FlateDecode);
        } else {
            self.pdf.stream(stream, content.as_bytes());
        }
        let size = Rect::new(0.0, 0.0, figure.width as f32, figure.height as f32);
        self.pdf.page(page).parent(PAGE_TREE).media_box(size).contents(stream).pair(Name(b"Resources"), RESOURCES);
        self.pages.push(page);
    }

    fn embed(&mut self, font: &Font, letters: &BTreeSet<char>) -> Ref {
        let [whole, glyphs, descriptor, file, meanings] = [(); 5].map(|()| self.next.bump());
        let name = Name(font.name.as_bytes());
        let used: BTreeMap<_, _> = letters.iter().map(|&letter| (font.glyph(letter), letter)).collect();
        let encoding = Name(b"Identity-H");
        self.pdf
            .type0_font(whole)
            .base_font(name)
            .encoding_predefined(encoding)
            .descendant_font(glyphs)
            .to_unicode(meanings);
        let mut map = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
        {
            let mut object = self.pdf.cid_font(glyphs);
            object.subtype(CidFontType::Type2).base_font(name).system_info(IDENTITY).font_descriptor(descriptor);
            let mut widths = object.cid_to_gid_map_predefined(Name(b"Identity")).widths();
            for (glyph, letter) in used {
                widths.consecutive(glyph.0, [(font.advance(glyph) * 1000.0) as f32]);
                map.pair(glyph.0, letter);
            }
        }
        self.pdf.cmap(meanings, &map.finish());
        let mut object = self.pdf.font_descriptor(descriptor);
        object.name(name).flags(FontFlags::SYMBOLIC).bbox(Rect::new(-550.0, -310.0, 1310.0, 1040.0)).italic_angle(0.0);
        object.ascent(905.0).descent(-212.0).cap_height(716.0).stem_v(90.0).font_file2(file);
        drop(object);
        self.pdf.stream(file, font.bytes).pair(Name(b"Length1"), font.bytes.len() as i32);
        whole
    }

    pub fn finish(mut self) -> Vec<u8> {
        let mut fonts = Vec::new();
        for (bold, letters) in [false, true].into_iter().zip(std::mem::take(&mut self.letters)) {
            let font = Face { bold, italic: false }.font().filter(|_| !letters.is_empty());
            fonts.extend(font.map(|font| (Name(font.name.as_bytes()), self.embed(font, &letters))));
        }
        {
            let mut resources = self.pdf.indirect(RESOURCES).start::<pdf_writer::writers::Resources>();
            resources.fonts().pairs(fonts);
            let mut objects = resources.x_objects();
            for (number, mark) in self.marks.iter().enumerate() {
                objects.pair(Name(format!("M{number}").as_bytes()), mark);
            }
            drop(objects);
            let mut states = resources.ext_g_states();
            for (fill, stroke) in &self.opacities {
                let mut state = states.insert(Name(format!("A{fill}-{stroke}").as_bytes())).dict();
                state.pair(Name(b"ca"), f32::from(*fill) / 255.0).pair(Name(b"CA"), f32::from(*stroke) / 255.0);
            }
        }
        self.pdf.pages(PAGE_TREE).count(self.pages.len() as i32).kids(self.pages);
        self.pdf.catalog(CATALOGUE).pages(PAGE_TREE);
        self.pdf.finish()
    }
}
