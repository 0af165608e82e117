//! A figure as SVG, in which labels stay text.

use super::figure::{Path, Words, write_length};
use super::font::Face;
use super::{Colour, Figure, Shape};
use crate::interrupt::checkpoint;
use base64::Engine;
use std::fmt::Write;

pub fn escape(text: &str) -> String {
    let printable = text.replace(|c: char| c.is_control() && !matches!(c, '\n' | '\t'), "");
    printable.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn paint(property: &str, colour: Colour) -> String {
    match colour.alpha {
        0 => format!(" {property}=\"none\""),
        255 => format!(" {property}=\"{}\"", colour.hex(false)),
        alpha => {
            format!(" {property}=\"{}\" {property}-opacity=\"{:.3}\"", colour.hex(false), f64::from(alpha) / 255.0)
        }
    }
}

fn path(out: &mut String, path: &Path, height: f64) {
    checkpoint();
    out.push_str("<path d=\"M");
    for point in &path.points {
        write_length(out, point.x);
        write_length(out, height - point.y);
    }
    out.extend([if path.closed { "Z\"" } else { "\"" }, &paint("fill", path.fill)]);
    let stroke = path.stroke;
    if stroke.is_visible() {
        let _ = write!(out, "{} stroke-width=\"{:.2}\"", paint("stroke", stroke.colour), stroke.width);
        out.push_str(if stroke.round_ends { "" } else { " stroke-linecap=\"butt\"" });
        if stroke.dashes.0 > 0 {
            out.push_str(" stroke-dasharray=\"");
            stroke.pattern().into_iter().for_each(|length| write_length(out, length));
            out.push('"');
        }
    } else {
        // Without this, neighbouring cells of an image show seams.
        out.push_str(if path.points.len() == 4 { " shape-rendering=\"crispEdges\"" } else { "" });
    }
    out.push_str("/>\n");
}

fn words(out: &mut String, words: &Words, height: f64) {
    let Words { at, size, degrees, face, .. } = words;
    let _ = writeln!(
        out,
        "<text transform=\"translate({:.2} {:.2}) rotate({:.1})\" font-size=\"{size:.2}\"{}{}{}>{}</text>",
        at.x,
        height - at.y,
        0.0 - degrees,
        paint("fill", words.colour),
        if face.bold { " font-weight=\"bold\"" } else { "" },
        if face.italic { " font-style=\"italic\"" } else { "" },
        escape(&words.text)
    );
}

/// The rules that embed the faces in use.
fn font_rules(figure: &Figure) -> String {
    let used = |bold: &bool| {
        figure.shapes.iter().any(|shape| matches!(shape, Shape::Words(words) if words.face.bold == *bold))
    };
    let rule = |bold: bool| {
        let data = base64::prelude::BASE64_STANDARD.encode(Face { bold, italic: false }.font()?.bytes);
        let weight = if bold { "bold" } else { "normal" };
        Some(format!("@font-face{{font-family:Arimo;font-weight:{weight};src:url(data:font/ttf;base64,{data})}}"))
    };
    [false, true].into_iter().filter(used).filter_map(rule).collect()
}

pub fn render(figure: &Figure) -> String {
    let Figure { width, height, .. } = *figure;
    let mut out = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" width=\"{width}pt\" \
         height=\"{height}pt\" viewBox=\"0 0 {width} {height}\" font-family=\"Arimo, Helvetica, Arial, sans-serif\" \
         stroke-linecap=\"round\" stroke-linejoin=\"round\" xml:space=\"preserve\">\n<style>{}</style>\n\
         <rect width=\"{width}\" height=\"{height}\"{}/>\n<g>\n",
        font_rules(figure),
        paint("fill", figure.background)
    );
    for (id, shape) in figure.shapes.iter().enumerate() {
        match shape {
            Shape::Clip(clip) => {
                let _ = writeln!(
                    out,
                    "</g><clipPath id=\"c{id}\"><rect x=\"{:.2}\" y=\"{:.2}\" width=\"{:.2}\" height=\"{:.2}\"/></clipPath>\
                     <g clip-path=\"url(#c{id})\">",
                    clip.left,
                    height - clip.top,
                    clip.width(),
                    clip.height()
                );
            }
            Shape::Path(own) => path(&mut out, own, height),
            Shape::Words(own) => words(&mut out, own, height),
            Shape::Marks { marks, places } => {
                for (number, mark) in marks.iter().enumerate() {
                    let _ = write!(out, "<defs><g id=\"m{id}-{number}\">");
                    mark.paths().iter().for_each(|own| path(&mut out, own, 0.0));
                    out.push_str("</g></defs>\n");
                }
                for (at, number) in places {
                    let _ = writeln!(
                        out,
                        "<use xlink:href=\"#m{id}-{number}\" x=\"{:.2}\" y=\"{:.2}\"/>",
                        at.x,
                        height - at.y
                    );
                }
            }
        }
    }
    out + "</g>\n</svg>\n"
}
