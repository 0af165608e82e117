//! Colours, line types and symbols, from the ways in which scripts write them.

use crate::library::prelude::*;
use crate::plot::Colour;
use crate::plot::figure::Dashes;
use crate::plot::font::Face;
use rustc_hash::FxHashMap;
use std::cell::RefCell;

pub const DEFAULT_PALETTE: [&str; 8] =
    ["black", "#DF536B", "#61D04F", "#2297E6", "#28E2E5", "#CD0BBC", "#F5C710", "gray62"];

const LINE_TYPES: [(&str, u32); 6] =
    [("solid", 0), ("dashed", 0x44), ("dotted", 0x31), ("dotdash", 0x3431), ("longdash", 0x37), ("twodash", 0x2622)];

thread_local! {
    /// The colours that numbers stand for.
    pub static PALETTE: RefCell<Vec<Text>> = RefCell::new(texts(DEFAULT_PALETTE));
}

fn named(name: &str) -> Res<Colour> {
    Colour::parse(name).ok_or_else(|| {
        let near = crate::plot::colour::names().min_by_key(|known| strsim::damerau_levenshtein(known, name));
        error!("invalid color name '{name}'")
            .hint(format!("the nearest is \"{}\"; colors() lists them", near.unwrap_or_default()))
    })
}

/// Names, codes, or numbers in the palette; a factor stands for its codes.
pub fn colours(value: &Value) -> Res<Vec<Colour>> {
    let numbered = |palette: &[Colour], number: i32| match number {
        0 | NA_INT => Ok(Colour::NONE),
        ..0 => Err(error!("numerical color values must be >= 0, found {number}")),
        _ => Ok(palette[(number as usize - 1) % palette.len()]),
    };
    let palette = || PALETTE.with_borrow(|palette| palette.iter().map(|name| named(name)).collect::<Res<Vec<_>>>());
    match value.view() {
        View::List(items) => Ok(items.iter().map(colours).collect::<Res<Vec<_>>>()?.concat()),
        View::Text(names) => {
            let mut known = FxHashMap::default();
            let mut read = |name| match known.get(name) {
                Some(&colour) => Ok(colour),
                None => str::parse(name)
                    .map_or_else(|_| named(name), |number| numbered(&palette()?, number))
                    .inspect(|&colour| known.extend([(name, colour)])),
            };
            names.iter().map(|name| read(&**name)).collect()
        }
        _ => {
            let palette = palette()?;
            value.integers()?.iter().map(|&number| numbered(&palette, number)).collect()
        }
    }
}

/// `None` is a blank line.
pub fn line_types(value: &Value) -> Res<Vec<Option<Dashes>>> {
    let numbered = |&number: &i32| (number > 0).then(|| Dashes(LINE_TYPES[(number as usize - 1) % 6].1));
    let written = |name: &Text| match LINE_TYPES.iter().find(|entry| name == entry.0) {
        Some(entry) => Ok(Some(Dashes(entry.1))),
        None if name.is_na() || name == "blank" => Ok(None),
        None => (u32::from_str_radix(&name.chars().rev().collect::<String>(), 16).ok())
            .filter(|_| name.len().is_multiple_of(2))
            .map(|digits| Some(Dashes(digits)))
            .ok_or_else(|| {
                error!("invalid line type: must be length 2, 4, 6 or 8")
                    .hint("give a number from 1 to 6, or a name such as \"dashed\"")
            }),
    };
    match value.view() {
        View::Text(names) => names.iter().map(written).collect(),
        _ => Ok(value.integers()?.iter().map(numbered).collect()),
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum PointShape {
    Nothing,
    Mark(u8),
    Letter(char),
}

pub fn point_shapes(value: &Value) -> Res<Vec<PointShape>> {
    let letter = |letter: Option<char>| match letter {
        None => PointShape::Nothing,
        Some('.') => PointShape::Mark(crate::plot::marks::DOT),
        Some(letter) => PointShape::Letter(letter),
    };
    let numbered = |&number: &i32| match number {
        0..=25 => PointShape::Mark(number as u8),
        26..=31 => PointShape::Nothing,
        _ => letter(char::from_u32(number.unsigned_abs())),
    };
    Ok(match value.view() {
        View::Text(words) => words.iter().map(|word| letter(word.get().and_then(|word| word.chars().next()))).collect(),
        _ => value.integers()?.iter().map(numbered).collect(),
    })
}

/// R's `font`: 1 plain, 2 bold, 3 italic, 4 both.
pub fn face(font: f64) -> Face {
    Face { bold: font == 2.0 || font == 4.0, italic: font == 3.0 || font == 4.0 }
}
