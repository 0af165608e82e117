//! Legends.

use super::ink::{colours, line_types};
use super::prelude::*;

const PLACES: [(&str, f64, f64); 9] = [
    ("bottomright", 1.0, 0.0),
    ("bottom", 0.5, 0.0),
    ("bottomleft", 0.0, 0.0),
    ("left", 0.0, 0.5),
    ("topleft", 0.0, 1.0),
    ("top", 0.5, 1.0),
    ("topright", 1.0, 1.0),
    ("right", 1.0, 0.5),
    ("center", 0.5, 0.5),
];

/// The top left corner of a legend of this size, at a named place or at coordinates.
fn corner(r: &mut Interp, c: &Canvas, p: &Params, size: Point) -> Res<Point> {
    let x = p.get("x").ok_or_else(|| error!("argument \"x\" is missing, with no default"))?;
    if x.is_text() {
        let (_, across, up) = PLACES[crate::eval::parameter::choose(x, &PLACES.map(|place| place.0), "x")?];
        let inset = p.numbers("inset").unwrap_or_default();
        let share = |share: f64, axis| share + (1.0 - 2.0 * share) * cycled(&inset, axis, 0.0);
        return Ok(c.window().region.at(share(across, 0), share(up, 1)).moved(-across * size.x, (1.0 - up) * size.y));
    }
    let xy = Xy::of(r, x, p.get("y"))?;
    let justify = |name, default| p.number(name).filter(|_| xy.x.len() == 1).unwrap_or(default);
    Ok(c.place(limits(&xy.x)[0], limits(&xy.y)[1])
        .moved(-justify("xjust", 0.0) * size.x, (1.0 - justify("yjust", 1.0)) * size.y))
}

/// Draws a legend from the arguments of `legend`, and gives its geometry.
pub fn draw(r: &mut Interp, c: &Canvas, p: &Params) -> Res {
    let entries = labels(p.get("legend").ok_or_else(|| error!("argument \"legend\" is missing, with no default"))?)?;
    if entries.is_empty() {
        bail!("'legend' is of length 0");
    }
    let (cex, window) = (p.number("cex").unwrap_or(1.0), c.window());
    let words = p.only("xpd").with("cex", cex).taking("col", p, "text.col").taking("font", p, "text.font");
    let (style, letter) = (c.letterings(&words)?(0), Point::new(0.9 * cex * c.text_size(), 1.2 * cex * c.text_size()));
    let title = p.get("title").map(labels).transpose()?.unwrap_or_default();
    let widest = |labels: &[Label]| labels.iter().map(|label| label.set(style, 0.0).width).fold(0.0, f64::max);
    let tallest = entries.iter().map(|label| label.set(style, 0.0).height()).fold(letter.y, f64::max);
    let row = tallest + letter.y * (p.number("y.intersp").unwrap_or(1.0) - 1.0);

    let typed = p.get("lty").map(line_types).transpose()?.is_some_and(|types| types.iter().any(Option::is_some));
    let (lines, points, boxes) = (
        typed || p.get("lwd").is_some(),
        p.get("pch").is_some(),
        p.get("fill").is_some() || p.get("density").is_some(),
    );
    let merged = lines && points && p.flag("merge", true);
    let (segment, shift) = (p.number("seg.len").unwrap_or(2.0) * letter.x, if merged { -0.7 * letter.x } else { 0.0 });
    let box_width = if boxes { 0.8 * letter.x } else { 0.0 };
    let key = letter.x + box_width + if lines { segment + shift } else { 0.0 };
    let indent = key + p.number("x.intersp").unwrap_or(1.0) * letter.x;
    let column =
        indent + p.number("text.width").map_or_else(|| widest(&entries), |width| (width / window.units().x).abs());
    let columns =
        if p.flag("horiz", false) { entries.len() } else { p.number("ncol").unwrap_or(1.0).max(1.0) as usize };
    let (rows, heading) = (entries.len().div_ceil(columns), title.len().min(1));
    let natural = columns as f64 * column + 0.5 * letter.x;
    let size = Point::new(natural.max(widest(&title) + 0.5 * letter.x), (rows + heading) as f64 * row + letter.y);
    let corner = corner(r, c, p, size)?;
    let start = |at: usize| {
        corner.moved(
            (size.x - natural) / 2.0 + (at / rows) as f64 * column,
            -tallest - (at % rows + heading) as f64 * row,
        )
    };
    let along = |distance: f64| (0..entries.len()).map(|at| start(at).moved(distance, 0.0)).collect::<Vec<_>>();

    if p.flag("plot", true) {
        let area = |at: Point, width, height| {
            Rect { left: at.x, right: at.x + width, bottom: at.y - height, top: at.y }.corners()
        };
        c.clip(p);
        if p.word("bty") != Some("n") {
            let pen = Params::new().taking("col", p, "box.col").taking("lty", p, "box.lty").taking("lwd", p, "box.lwd");
            c.polygon(
                &area(corner, size.x, size.y),
                cycled(&colours(&c.setting(p, "bg"))?, 0, Colour::NONE),
                c.pen(&pen)?,
            );
        }
        if boxes {
            let keys =
                along(letter.x).into_iter().map(|at| area(at.moved(0.0, letter.y / 4.0), box_width, letter.y / 2.0));
            c.areas(keys, &p.only("border density angle xpd").taking("col", p, "fill"))?;
        }
        if lines {
            c.segments(
                along(key - segment).into_iter().map(|at| [at, at.moved(segment, 0.0)]),
                &p.only("col lty lwd xpd"),
            )?;
        }
        if points {
            let style = p
                .only("pch col cex lwd xpd")
                .taking("bg", p, "pt.bg")
                .taking("cex", p, "pt.cex")
                .taking("lwd", p, "pt.lwd");
            let letters = p.get("pch").and_then(Value::text).filter(|_| p.get("pch").is_some_and(|pch| pch.len() == 1));
            let style = letters.map_or(style.clone(), |letters| {
                style.with("pch", letters.chars().map(String::from).collect::<Value>())
            });
            c.symbols(&along(if merged { key - segment / 2.0 } else { key }), &style)?;
        }
        let share = p.number("title.adj").unwrap_or(0.5);
        let title_style = words
            .with("adj", share)
            .taking("col", p, "title.col")
            .taking("font", p, "title.font")
            .taking("cex", p, "title.cex");
        c.texts(&[corner.moved(share * size.x, -tallest)], &title[..heading], &title_style)?;
        c.texts(&along(indent), &entries, &words.with("adj", 0).taking("adj", p, "adj"))?;
    }
    let mut linear = window;
    (linear.x.log, linear.y.log) = (false, false);
    let (at, units) = (linear.data(corner), window.units());
    let (x, y): (Vec<f64>, Vec<f64>) =
        along(indent).into_iter().map(|at| linear.data(at)).map(|at| (at.x, at.y)).unzip();
    let rect = list!["w" => size.x * units.x, "h" => size.y * units.y, "left" => at.x, "top" => at.y];
    Ok(list!["rect" => rect, "text" => list!["x" => x, "y" => y]])
}

builtins!(
    /// Adds a legend, at coordinates or at a place such as `"topright"`.
    ///
    /// - `legend`: the labels.
    /// - `pch`, `lty`, `fill`: show a symbol, a line or a filled box beside each.
    ///
    /// > plot(iris[1:2], col = iris$Species); legend("topright", levels(iris$Species), col = 1:3, pch = 1)
    #[r(
        "legend(x, y = NULL, legend, fill = NULL, col, border = \"black\", lty, lwd, pch, angle = 45, density = NULL, bty = \"o\", bg, box.lwd, box.lty, box.col, pt.bg = NA, cex = 1, pt.cex = cex, pt.lwd = lwd, xjust = 0, yjust = 1, x.intersp = 1, y.intersp = 1, adj = c(0, 0.5), text.width = NULL, text.col, text.font = NULL, merge, plot = TRUE, ncol = 1, horiz = FALSE, title = NULL, inset = 0, xpd, title.col, title.adj = 0.5, title.cex, title.font, seg.len = 2, ...)",
        gathers
    )]
    fn legend(r: &mut Interp, dots: Params) -> Res<Invisible> {
        let p = if dots.has("legend") { dots } else { dots.without("y").taking("legend", &dots, "y") };
        if !p.has("legend") {
            bail!("argument \"legend\" is missing, with no default");
        }
        let c = Canvas::started(r)?;
        draw(r, &c, &p).map(Invisible)
    }
);
