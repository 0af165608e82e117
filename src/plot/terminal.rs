//! A figure as text for a terminal: an inline image in one of three protocols, or Braille dots.

use super::figure::{Path, Words};
use super::raster::Image;
use super::{Colour, Figure, Point, Rect, Shape};
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use std::collections::BTreeMap;
use std::fmt::Write;

pub fn kitty(png: &[u8], columns: usize) -> String {
    let data = BASE64_STANDARD.encode(png);
    let mut out = String::new();
    for start in (0..data.len()).step_by(4096) {
        let lead = if start == 0 { format!("a=T,f=100,q=2,c={columns},") } else { String::new() };
        let end = data.len().min(start + 4096);
        let _ = write!(out, "\x1b_G{lead}m={};{}\x1b\\", u8::from(end < data.len()), &data[start..end]);
    }
    out + "\n"
}

pub fn iterm(png: &[u8], columns: usize) -> String {
    format!("\x1b]1337;File=inline=1;size={};width={columns}:{}\x07\n", png.len(), BASE64_STANDARD.encode(png))
}

/// In a palette of six levels of each primary.
pub fn sixel(image: &Image) -> String {
    let (width, height) = image.size();
    let mut out = format!("\x1bPq\"1;1;{width};{height}");
    for number in 0..216 {
        let _ = write!(out, "#{number};2;{};{};{}", number / 36 * 20, number / 6 % 6 * 20, number % 6 * 20);
    }
    for band in image.over_white().chunks(6 * width) {
        let mut layers: BTreeMap<usize, Vec<u8>> = BTreeMap::new();
        for (at, pixel) in band.iter().enumerate() {
            let number = pixel.iter().fold(0, |number, &level| number * 6 + (usize::from(level) + 25) / 51);
            layers.entry(number).or_insert_with(|| vec![0; width])[at % width] |= 1 << (at / width);
        }
        for (number, columns) in layers {
            let _ = write!(out, "#{number}");
            for run in columns.chunk_by(|a, b| a == b) {
                let _ = write!(out, "!{}{}", run.len(), char::from(63 + run[0]));
            }
            out.push('$');
        }
        out.push('-');
    }
    out + "\x1b\\\n"
}

#[derive(Clone, Copy)]
struct Cell {
    dots: u8,
    letter: Option<char>,
    colour: Colour,
}

/// Cells of two dots by four.
struct Grid {
    rows: Vec<Vec<Cell>>,
    /// Dots in a point.
    scale: f64,
    height: f64,
    clip: Rect,
}

impl Grid {
    fn cell(&mut self, column: f64, row: f64) -> Option<&mut Cell> {
        self.rows.get_mut(row as usize).filter(|_| row >= 0.0 && column >= 0.0)?.get_mut(column as usize)
    }

    fn dot(&mut self, point: Point, colour: Colour) {
        const BITS: [[u8; 4]; 2] = [[1, 2, 4, 64], [8, 16, 32, 128]];
        let (x, y, shown) = (point.x * self.scale, (self.height - point.y) * self.scale, self.clip.contains(point));
        if let Some(cell) = self.cell(x / 2.0, y / 4.0).filter(|_| shown) {
            cell.dots |= BITS[x as usize % 2][y as usize % 4];
            cell.colour = colour;
        }
    }

    fn path(&mut self, path: &Path) {
        let colour = if path.stroke.is_visible() { path.stroke.colour } else { path.fill };
        let ring = path.points.iter().skip(1).chain(path.points.first().filter(|_| path.closed));
        let (clip, mut count) = (self.clip, 0);
        for [from, to] in path.points.iter().zip(ring).filter_map(|(from, to)| clip.cut(*from, *to)) {
            let steps = (from.distance(to) * self.scale).ceil().max(1.0);
            for step in 0..=steps as usize {
                count += 1;
                if path.stroke.dashes.0 == 0 || count % 4 < 2 {
                    self.dot(from.toward(to, step as f64 / steps), colour);
                }
            }
        }
    }

    /// Upright numbers are written level, and upright words down a column.
    fn words(&mut self, words: &Words) {
        let centre =
            words.at.moved_at(words.degrees, words.face.width(&words.text) * words.size / 2.0, 0.36 * words.size);
        let (column, row) = (centre.x * self.scale / 2.0, (self.height - centre.y) * self.scale / 4.0);
        let count = words.text.chars().count() as f64;
        let upright = words.degrees.to_radians().sin().abs() > 0.8;
        for (at, letter) in words.text.chars().filter(|letter| !letter.is_control()).enumerate() {
            let offset = at as f64 - (count - 1.0) / 2.0;
            let (column, row) = match upright {
                true if words.text.parse::<f64>().is_ok() => ((column + 2.0 - count).max(0.0) + at as f64, row),
                true => ((column - 1.0).max(0.0), row + offset),
                false => (column + offset, row),
            };
            if let Some(cell) = self.cell(column, row) {
                (cell.letter, cell.colour) = (Some(letter), words.colour);
            }
        }
    }
}

/// The figure in Unicode characters, `columns` wide. Greys take the terminal's own colour.
pub fn characters(figure: &Figure, columns: usize, coloured: bool) -> String {
    let scale = 2.0 * columns as f64 / figure.width;
    let blank = Cell { dots: 0, letter: None, colour: Colour::BLACK };
    let rows = vec![vec![blank; columns]; (figure.height * scale / 4.0).ceil() as usize];
    let mut grid = Grid { rows, scale, height: figure.height, clip: Rect::sized(figure.width, figure.height) };
    for shape in &figure.shapes {
        match shape {
            Shape::Clip(clip) => grid.clip = *clip,
            Shape::Path(path) => grid.path(path),
            Shape::Words(words) => grid.words(words),
            Shape::Marks { marks, places } if places.len() > 400 => {
                places.iter().for_each(|(at, number)| grid.dot(*at, marks[*number].stroke.colour));
            }
            Shape::Marks { marks, places } => {
                for (at, number) in places {
                    let letter = if marks[*number].symbol >= 15 { '•' } else { 'o' };
                    let shown = grid.clip.contains(*at);
                    if let Some(cell) =
                        grid.cell(at.x * scale / 2.0, (figure.height - at.y) * scale / 4.0).filter(|_| shown)
                    {
                        (cell.letter, cell.colour) = (Some(letter), marks[*number].stroke.colour);
                    }
                }
            }
        }
    }
    let cell = |cell: &Cell| {
        let dots = char::from_u32(0x2800 + u32::from(cell.dots)).filter(|_| cell.dots > 0);
        let (letter, Colour { red, green, blue, .. }) = (cell.letter.or(dots).unwrap_or(' '), cell.colour);
        if coloured && (red != green || green != blue) {
            format!("\x1b[38;2;{red};{green};{blue}m{letter}\x1b[0m")
        } else {
            letter.to_string()
        }
    };
    let lines: Vec<String> =
        grid.rows.iter().map(|row| row.iter().map(cell).collect::<String>().trim_end().to_owned()).collect();
    lines.join("\n").trim_matches('\n').to_owned() + "\n"
}
