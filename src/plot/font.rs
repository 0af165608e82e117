//! The embedded font, Arimo, whose widths are those of Helvetica. Italics are its upright letters, slanted.

use std::sync::OnceLock;
use ttf_parser::GlyphId;

/// The height of a capital, as a share of the size.
pub const CAP_HEIGHT: f64 = 0.716;

/// How far italics lean.
pub const SLANT: f64 = 0.21;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Face {
    pub bold: bool,
    pub italic: bool,
}

pub struct Font {
    pub name: &'static str,
    pub bytes: &'static [u8],
    pub tables: ttf_parser::Face<'static>,
}

impl Font {
    pub fn glyph(&self, letter: char) -> GlyphId {
        self.tables.glyph_index(letter).unwrap_or_default()
    }

    /// The length of a unit of the outlines, as a share of the size.
    pub fn unit(&self) -> f64 {
        1.0 / f64::from(self.tables.units_per_em())
    }

    pub fn advance(&self, glyph: GlyphId) -> f64 {
        f64::from(self.tables.glyph_hor_advance(glyph).unwrap_or_default()) * self.unit()
    }
}

impl Face {
    pub fn font(self) -> Option<&'static Font> {
        static FONTS: [OnceLock<Option<Font>>; 2] = [OnceLock::new(), OnceLock::new()];
        let (name, bytes): (_, &[u8]) = match self.bold {
            true => ("Arimo-Bold", include_bytes!("assets/Arimo-Bold.ttf")),
            false => ("Arimo-Regular", include_bytes!("assets/Arimo-Regular.ttf")),
        };
        let load = || ttf_parser::Face::parse(bytes, 0).ok().map(|tables| Font { name, bytes, tables });
        FONTS[usize::from(self.bold)].get_or_init(load).as_ref()
    }

    /// The width of a line, as a share of the size.
    pub fn width(self, text: &str) -> f64 {
        self.font().map_or(0.0, |font| text.chars().map(|letter| font.advance(font.glyph(letter))).sum())
    }

    pub fn slant(self) -> f64 {
        if self.italic { SLANT } else { 0.0 }
    }
}
