//! Making colours and palettes.

use super::ink::{DEFAULT_PALETTE, PALETTE, colours};
use super::prelude::*;
use crate::plot::colour::{byte, names};
use crate::value::Closure;

/// A palette that runs between two colours of the HCL model (Zeileis, Hornik and Murrell 2009).
struct Ramp {
    name: &'static str,
    hue: [f64; 2],
    chroma: [f64; 2],
    /// Chroma rises to this in between, if it is not zero.
    peak: f64,
    luminance: [f64; 2],
    /// How fast chroma and luminance change.
    powers: [f64; 2],
}

const fn ramp(
    name: &'static str,
    hue: [f64; 2],
    chroma: [f64; 2],
    peak: f64,
    luminance: [f64; 2],
    powers: [f64; 2],
) -> Ramp {
    Ramp { name, hue, chroma, peak, luminance, powers }
}

const RAMPS: [Ramp; 8] = [
    ramp("viridis", [300.0, 75.0], [40.0, 95.0], 0.0, [15.0, 90.0], [1.0, 1.1]),
    ramp("plasma", [-100.0, 100.0], [60.0, 100.0], 0.0, [15.0, 95.0], [2.0, 0.9]),
    ramp("inferno", [-100.0, 85.0], [0.0, 65.0], 120.0, [1.0, 98.0], [1.1, 0.9]),
    ramp("ylorrd", [5.0, 85.0], [75.0, 40.0], 180.0, [25.0, 99.0], [1.6, 1.3]),
    ramp("heat", [0.0, 90.0], [80.0, 30.0], 0.0, [30.0, 90.0], [0.2, 2.0]),
    ramp("blues", [260.0, 220.0], [45.0, 5.0], 70.0, [25.0, 98.0], [1.2, 1.3]),
    ramp("reds", [0.0, 35.0], [65.0, 5.0], 150.0, [20.0, 97.0], [1.1, 1.3]),
    ramp("greens", [135.0, 115.0], [35.0, 5.0], 70.0, [25.0, 98.0], [1.0, 1.5]),
];

/// Palettes that go round the hues, by their chroma and luminance.
const WHEELS: [(&str, f64, f64); 5] =
    [("dark2", 50.0, 60.0), ("dark3", 80.0, 60.0), ("set2", 60.0, 70.0), ("set3", 50.0, 80.0), ("pastel1", 35.0, 85.0)];

impl Ramp {
    /// `share` is 1 at the first colour and 0 at the last.
    fn at(&self, share: f64) -> Colour {
        let between = |[first, last]: [f64; 2], share: f64| last - (last - first) * share;
        let ([first, last], along) = (self.chroma, share.powf(self.powers[0]));
        let turn = 1.0 / (1.0 + (self.peak - first).abs() / (self.peak - last).abs());
        let chroma = match self.peak {
            0.0 => between(self.chroma, along),
            peak if along <= turn => between([peak, last], along / turn),
            peak => between([first, peak], (along - turn) / (1.0 - turn)),
        };
        Colour::hcl(between(self.hue, share), chroma, between(self.luminance, share.powf(self.powers[1])))
    }
}

pub fn hcl_palette(name: &str, count: usize, reversed: bool) -> Res {
    let key = name.to_lowercase().replace([' ', '-', '_'], "");
    let palette: Vec<Colour> = match WHEELS.iter().find(|wheel| wheel.0 == key) {
        Some(&(_, chroma, luminance)) => {
            (0..count).map(|at| Colour::hcl(360.0 * at as f64 / count as f64, chroma, luminance)).collect()
        }
        None => {
            let ramp = RAMPS.iter().find(|ramp| ramp.name == key).unwrap_or_else(|| {
                warn(format!("the palette \"{name}\" is not supported; using \"viridis\""));
                &RAMPS[0]
            });
            spaced(1.0, 0.0, count).into_iter().map(|share| ramp.at(share)).collect()
        }
    };
    codes(palette, None, reversed)
}

/// `#RRGGBB`, and `AA` if an opacity is given.
fn codes(mut palette: Vec<Colour>, alpha: Option<Vec<f64>>, reversed: bool) -> Res {
    if alpha.iter().flatten().any(|alpha| !(0.0..=1.0).contains(alpha)) {
        bail!("alpha level not in [0,1]");
    }
    if reversed {
        palette.reverse();
    }
    let count = if palette.is_empty() { 0 } else { palette.len().max(alpha.as_ref().map_or(0, Vec::len)) };
    let code = |(at, colour): (usize, &Colour)| match &alpha {
        Some(alpha) => Colour { alpha: byte(cycled(alpha, at, 1.0)), ..*colour }.hex(true),
        None => colour.hex(false),
    };
    Ok(palette.iter().cycle().take(count).enumerate().map(code).collect())
}

fn grey_levels(count: usize, start: f64, end: f64, gamma: f64) -> Vec<Colour> {
    spaced(start.powf(gamma), end.powf(gamma), count)
        .into_iter()
        .map(|level| Colour::grey(byte(level.powf(1.0 / gamma))))
        .collect()
}

pub fn greys(count: usize, start: f64, end: f64, gamma: f64) -> Value {
    grey_levels(count, start, end, gamma).iter().map(|grey| grey.hex(false)).collect()
}

/// A colour from each row of three recycled vectors.
fn mixed(parts: [&[f64]; 3], make: impl Fn(f64, f64, f64) -> Colour) -> Vec<Colour> {
    let count = if parts.iter().any(|part| part.is_empty()) {
        0
    } else {
        parts.iter().map(|part| part.len()).max().unwrap_or(0)
    };
    (0..count).map(|at| parts.map(|part| cycled(part, at, 0.0))).map(|[a, b, c]| make(a, b, c)).collect()
}

/// `count` colours in even steps of hue, saturation and value.
fn sweep(count: usize, from: [f64; 3], to: [f64; 3]) -> Vec<Colour> {
    let [h, s, v] = [0, 1, 2].map(|part| spaced(from[part], to[part], count));
    mixed([&h, &s, &v], Colour::hsv)
}

fn heat(count: usize) -> Vec<Colour> {
    let (pale, edge) = (count / 4, 0.5 / (count / 4) as f64);
    [
        sweep(count - pale, [0.0, 1.0, 1.0], [1.0 / 6.0, 1.0, 1.0]),
        sweep(pale, [1.0 / 6.0, 1.0 - edge, 1.0], [1.0 / 6.0, edge, 1.0]),
    ]
    .concat()
}

fn terrain(count: usize) -> Vec<Colour> {
    let middle = [1.0 / 6.0, 1.0, 0.9];
    [
        &sweep(count / 2, [1.0 / 3.0, 1.0, 0.65], middle)[..],
        &sweep(count - count / 2 + 1, middle, [0.0, 0.0, 0.95])[1..],
    ]
    .concat()
}

fn topography(count: usize) -> Vec<Colour> {
    let (third, pure) = (count / 3, |sixtieths: f64| [sixtieths / 60.0, 1.0, 1.0]);
    [
        sweep(count - 2 * third, pure(43.0), pure(31.0)),
        sweep(third, pure(23.0), pure(11.0)),
        sweep(third, pure(10.0), [0.1, 0.3, 1.0]),
    ]
    .concat()
}

fn cyan_magenta(count: usize) -> Vec<Colour> {
    let colour = |share: f64| Colour::hsv(if share < 0.0 { 0.5 } else { 10.0 / 12.0 }, share.abs(), 1.0);
    spaced(-0.5, 0.5, count).into_iter().map(colour).collect()
}

fn check_levels<'a>(what: &str, levels: impl IntoIterator<Item = &'a f64>) -> Res<()> {
    match levels.into_iter().find(|level| !(0.0..=1.0).contains(*level)) {
        Some(&level) => bail!("{what} {}, not in [0,1]", crate::print::format_number(level, 6)),
        None => Ok(()),
    }
}

builtins!(
    /// A colour from its red, green and blue, and its opacity `alpha`, each from 0 to 1.
    ///
    /// > rgb(1, 0, 0, 0.5); rgb(70, 130, 180, maxColorValue = 255)
    #[r("rgb(red, green, blue, alpha, names = NULL, maxColorValue = 1)")]
    fn rgb(
        _: &mut Interp,
        red: Value,
        green: Option<Value>,
        blue: Option<Value>,
        alpha: Option<Vec<f64>>,
        names: Value,
        max_color_value: f64,
    ) -> Res {
        let parts = green.zip(blue).map_or_else(|| red.plain_columns(), |(green, blue)| vec![red.clone(), green, blue]);
        let scaled = |levels: &[f64]| {
            levels
                .iter()
                .map(|level| if max_color_value == 255.0 { level.trunc() } else { *level } / max_color_value)
                .collect::<Vec<_>>()
        };
        let parts = parts.iter().map(|part| Ok(scaled(&numeric(part)?))).collect::<Res<Vec<_>>>()?;
        let [red, green, blue, ..] = &parts[..] else { bail!("at least 3 columns needed") };
        check_levels("color intensity", red.iter().chain(green).chain(blue))?;
        let mut result = codes(mixed([red, green, blue], Colour::rgb), alpha.map(|alpha| scaled(&alpha)), false)?;
        result.assign_attr("names", names).map(|()| result)
    }

    /// A colour from its hue, saturation and value, each from 0 to 1.
    ///
    /// > hsv(0.5, 0.5, 0.5)
    #[r("hsv(h = 1, s = 1, v = 1, alpha)")]
    fn hsv(_: &mut Interp, h: Vec<f64>, s: Vec<f64>, v: Vec<f64>, alpha: Option<Vec<f64>>) -> Res {
        check_levels("invalid hsv color", h.iter().chain(&s).chain(&v))?;
        codes(mixed([&h, &s, &v], Colour::hsv), alpha, false)
    }

    /// A colour from its hue in degrees, its chroma, and its luminance from 0 to 100.
    ///
    /// > hcl(120, 35, 85)
    #[r("hcl(h = 0, c = 35, l = 85, alpha, fixup = TRUE)")]
    fn hcl(_: &mut Interp, h: Vec<f64>, c: Vec<f64>, l: Vec<f64>, alpha: Option<Vec<f64>>) -> Res {
        codes(mixed([&h, &c, &l], Colour::hcl), alpha, false)
    }

    /// A grey, from 0 for black to 1 for white.
    ///
    /// > gray(0:2 / 2)
    #[r("gray(level, alpha)")]
    #[r("grey(level, alpha)")]
    fn gray(_: &mut Interp, level: Vec<f64>, alpha: Option<Vec<f64>>) -> Res {
        check_levels("invalid gray level", &level)?;
        codes(level.iter().map(|&level| Colour::grey(byte(level))).collect(), alpha, false)
    }

    /// `n` greys that look evenly spaced.
    ///
    /// > gray.colors(3)
    #[r("gray.colors(n, start = 0.3, end = 0.9, gamma = 2.2, alpha, rev = FALSE)")]
    #[r("grey.colors(n, start = 0.3, end = 0.9, gamma = 2.2, alpha, rev = FALSE)")]
    fn gray_colors(
        _: &mut Interp,
        n: f64,
        start: f64,
        end: f64,
        gamma: f64,
        alpha: Option<Vec<f64>>,
        rev: bool,
    ) -> Res {
        codes(grey_levels(check_length(n)?, start, end, gamma), alpha, rev)
    }

    /// `n` colours round the circle of hues.
    ///
    /// > rainbow(3)
    #[r("rainbow(n, s = 1, v = 1, start = 0, end = max(1, n - 1)/n, alpha, rev = FALSE)")]
    fn rainbow(
        _: &mut Interp,
        n: Vec<f64>,
        s: Vec<f64>,
        v: Vec<f64>,
        start: f64,
        end: Option<f64>,
        alpha: Option<Vec<f64>>,
        rev: bool,
    ) -> Res {
        let count = check_length(cycled(&n, 0, 0.0))?;
        let end = end.unwrap_or((count as f64 - 1.0).max(1.0) / count as f64);
        let hues: Vec<f64> = spaced(start, end + f64::from(start > end), count).iter().map(|hue| hue % 1.0).collect();
        codes(mixed([&hues, &s, &v], Colour::hsv), alpha, rev)
    }

    /// `n` colours: from red to pale yellow, as on a map of land, as on a map with sea, or from cyan to magenta.
    ///
    /// > heat.colors(5); terrain.colors(5); topo.colors(7); cm.colors(5)
    #[r("heat.colors(n, alpha, rev = FALSE)", with = heat)]
    #[r("terrain.colors(n, alpha, rev = FALSE)", with = terrain)]
    #[r("topo.colors(n, alpha, rev = FALSE)", with = topography)]
    #[r("cm.colors(n, alpha, rev = FALSE)", with = cyan_magenta)]
    fn classic_palette(
        _: &mut Interp,
        make: fn(usize) -> Vec<Colour>,
        n: f64,
        alpha: Option<Vec<f64>>,
        rev: bool,
    ) -> Res {
        codes(make(check_length(n)?), alpha, rev)
    }

    /// `n` colours that change evenly to the eye.
    ///
    /// - `palette`: viridis, Plasma, Inferno, YlOrRd, Heat, Blues, Reds, Greens, Dark 2, Dark 3, Set 2, Set 3 or Pastel 1.
    ///
    /// > hcl.colors(5); hcl.colors(3, "Dark 3")
    #[r("hcl.colors(n, palette = \"viridis\", alpha = NULL, rev = FALSE, fixup = TRUE)")]
    fn hcl_colors(_: &mut Interp, n: f64, palette: Text, alpha: Option<Vec<f64>>, rev: bool) -> Res {
        codes(colours(&hcl_palette(&palette, check_length(n)?, rev)?)?, alpha, false)
    }

    /// Okabe and Ito's colours, which people with any colour vision can tell apart.
    ///
    /// > palette.colors(3)
    #[r("palette.colors(n = NULL, palette = \"Okabe-Ito\", alpha)")]
    fn palette_colors(_: &mut Interp, n: Option<usize>, alpha: Option<Vec<f64>>) -> Res {
        let all = ["#000000", "#E69F00", "#56B4E9", "#009E73", "#F0E442", "#0072B2", "#D55E00", "#CC79A7", "#999999"];
        codes(colours(&all[..n.unwrap_or(9).min(9)].into())?, alpha, false)
    }

    /// Makes colours partly transparent, or scales their red, green and blue.
    ///
    /// > adjustcolor("red", 0.3)
    #[r("adjustcolor(col, alpha.f = 1, red.f = 1, green.f = 1, blue.f = 1)")]
    fn adjustcolor(_: &mut Interp, col: Value, alpha_f: f64, red_f: f64, green_f: f64, blue_f: f64) -> Res {
        let scaled = |level: u8, factor: f64| f64::from(level) / 255.0 * factor;
        let adjusted = |own: &Colour| {
            let colour = Colour::rgb(scaled(own.red, red_f), scaled(own.green, green_f), scaled(own.blue, blue_f));
            Colour { alpha: byte(scaled(own.alpha, alpha_f)), ..colour }.hex(true)
        };
        Ok(colours(&col)?.iter().map(adjusted).collect())
    }

    /// The red, green and blue of colours, from 0 to 255.
    ///
    /// > col2rgb("steelblue")
    #[r("col2rgb(col, alpha = FALSE)")]
    fn col2rgb(_: &mut Interp, col: Value, alpha: bool) -> Res {
        let parts = &["red", "green", "blue", "alpha"][..3 + usize::from(alpha)];
        let levels: Value = colours(&col.unfactored()?)?
            .iter()
            .flat_map(|colour| colour.channels().into_iter().take(parts.len()).map(i32::from))
            .collect();
        Ok(levels.into_matrix(parts.len(), col.len(), parts, col.names()))
    }

    /// The names of the colours.
    ///
    /// > head(colors())
    #[r("colors(distinct = FALSE)")]
    #[r("colours(distinct = FALSE)")]
    fn colors(_: &mut Interp) -> Value {
        names().collect()
    }

    /// Gives or sets the colours that the numbers 1, 2, 3 and so on stand for.
    ///
    /// > palette()
    #[r("palette(value)")]
    fn palette(r: &mut Interp, value: Option<Value>) -> Res<Forwarded> {
        let earlier = PALETTE.with_borrow(|palette| Value::from(&palette[..]));
        let chosen = match value.as_ref().filter(|value| value.len() == 1).and_then(Value::text) {
            Some("default" | "R4") => Some(DEFAULT_PALETTE.into()),
            Some("R3") => Some(["black", "red", "green3", "blue", "cyan", "magenta", "yellow", "gray"].into()),
            Some("Okabe-Ito") => Some(palette_colors(r, None, None)?),
            Some(name) => Some(hcl_palette(name, 8, false)?),
            None => value,
        };
        r.visible = chosen.is_none();
        if let Some(chosen) = chosen.filter(|chosen| !chosen.is_empty()) {
            let name = |colour: Colour| {
                names()
                    .find(|name| Colour::parse(name) == Some(colour))
                    .map_or_else(|| colour.hex(colour.alpha < 255), str::to_owned)
            };
            PALETTE.set(texts(colours(&chosen)?.into_iter().map(name)));
        }
        Ok(Forwarded(earlier))
    }

    /// A function of `n` that gives `n` colours running through the given ones.
    ///
    /// > colorRampPalette(c("red", "blue"))(4)
    #[r("colorRampPalette(colors, alpha = FALSE, ...)")]
    fn color_ramp_palette(r: &mut Interp, colors: Value, alpha: bool) -> Res {
        colours(&colors)?;
        let body = Expr::call("blend.colors", [colors.to_expr(), Expr::name("n"), Expr::Logical(Some(alpha))]);
        let source = crate::syntax::Function {
            parameters: vec![crate::syntax::Parameter { name: sym!("n"), default: None }],
            body,
            span: Default::default(),
        };
        Ok(Closure::value(crate::eval::lower::lambda(&source.into()), r.base.clone()))
    }

    /// `n` colours running evenly through the given ones.
    ///
    /// > blend.colors(c("white", "black"), 3)
    /// [1] "#FFFFFF" "#7F7F7F" "#000000"
    #[r("blend.colors(colors, n, alpha = FALSE)")]
    fn blend_colors(_: &mut Interp, colors: Value, n: f64, alpha: bool) -> Res {
        let stops = colours(&colors)?;
        let blend = |place: f64| {
            let [from, to] = [place.floor(), place.ceil()]
                .map(|at| cycled(&stops, at as usize, Colour::NONE).channels().map(f64::from));
            let [red, green, blue, opacity] =
                [0, 1, 2, 3].map(|part| (from[part] + (to[part] - from[part]) * place.fract() + 1e-9) as u8);
            Colour { red, green, blue, alpha: opacity }.hex(alpha)
        };
        Ok(spaced(0.0, stops.len() as f64 - 1.0, check_length(n)?).into_iter().map(blend).collect())
    }
);
