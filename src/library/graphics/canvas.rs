//! Drawing on the current device: the primitives that every plot is made of.

use super::device::{Graphics, Handle};
use super::ink::{PointShape, colours, face, line_types, point_shapes};
use super::prelude::*;
use crate::interrupt::checkpoint;
use crate::plot::Shape;
use crate::plot::figure::{Dashes, Path};
use crate::plot::label::Lettering;
use crate::plot::layout::{Layout, Window};
use crate::plot::marks::Mark;
use crate::plot::scale::Scale;
use rustc_hash::FxHashMap;

/// The width of a line at `lwd = 1`.
const LINE_WIDTH: f64 = 0.75;

/// The radius of a symbol, as a share of the size of text.
const SYMBOL_RADIUS: f64 = 0.225;

pub const CENTRE: Point = Point::new(0.5, 0.5);

#[derive(Clone)]
pub struct Canvas(Handle);

/// The recycled colours, widths and types of some lines.
pub struct Pens {
    colours: Vec<Colour>,
    widths: Vec<f64>,
    types: Vec<Option<Dashes>>,
    round_ends: bool,
}

impl Pens {
    pub fn at(&self, at: usize) -> Stroke {
        let (colour, width) = (cycled(&self.colours, at, Colour::BLACK), cycled(&self.widths, at, 1.0) * LINE_WIDTH);
        let dashes = cycled(&self.types, at, Some(Dashes(0)));
        dashes.map_or(Stroke::NONE, |dashes| Stroke { colour, width, dashes, round_ends: self.round_ends })
    }
}

impl Canvas {
    /// The current device, which is opened if need be.
    pub fn current(r: &mut Interp) -> Canvas {
        Canvas(r.state::<Graphics>().current())
    }

    /// For adding to a plot.
    pub fn started(r: &mut Interp) -> Res<Canvas> {
        let canvas = Some(Canvas::current(r)).filter(|canvas| canvas.0.borrow().window.is_some());
        canvas.ok_or_else(|| error!("plot.new has not been called yet").hint("this adds to a plot, so draw one first"))
    }

    /// Moves to the next panel, on a new page if need be.
    pub fn new_plot(r: &mut Interp) -> Res<Canvas> {
        r.check_interrupt()?;
        let canvas = Canvas::current(r);
        {
            let mut device = canvas.0.borrow_mut();
            let over = device.settings.remove("new").is_some_and(|new| new.is_true()) && device.page > 0;
            if !over && (device.page == 0 || device.panel >= device.layout.panels()) {
                device.finish_page()?;
                (device.page, device.panel, device.changed) = (device.page + 1, 1, true);
                if let Some(background) = device.settings.get("bg").map(colours).transpose()? {
                    device.figure.background = cycled(&background, 0, Colour::NONE);
                }
            } else if !over {
                device.panel += 1;
            }
            let unit = Scale::new([0.0, 1.0], false, true);
            device.window = Some(Window { region: device.plot_region(), x: unit, y: unit });
        }
        r.state::<Graphics>().fill_folder().map(|()| canvas)
    }

    /// Takes over another device's page, stretched to fit.
    pub fn copy(&self, source: &Canvas) {
        let (figure, window) = (source.0.borrow().figure.clone(), source.window());
        let mut device = self.0.borrow_mut();
        let (across, up) = (device.figure.width / figure.width, device.figure.height / figure.height);
        device.figure.shapes = figure.shapes.into_iter().map(|shape| shape.stretched(across, up)).collect();
        device.window = Some(Window { region: window.region.stretched(across, up), ..window });
        (device.page, device.changed) = (1, true);
    }

    pub fn par(&self, name: &str) -> Value {
        self.0.borrow().par(name)
    }

    pub fn set_par(&self, name: &'static str, value: impl Into<Value>) -> Res<()> {
        self.0.borrow_mut().set_par(name, value.into())
    }

    pub fn set_layout(&self, layout: Layout) {
        self.0.borrow_mut().set_layout(layout);
    }

    /// Runs `draw`, which may change the margins and the panels, and then puts them back.
    pub fn restoring<T>(&self, draw: impl FnOnce() -> T) -> T {
        let (settings, layout, panel) = {
            let device = self.0.borrow();
            (device.settings.clone(), device.layout.clone(), device.panel)
        };
        let outcome = draw();
        let mut device = self.0.borrow_mut();
        if device.layout.cells != layout.cells {
            device.panel = panel.max(layout.panels());
        }
        (device.settings, device.layout) = (settings, layout);
        device.settings.remove("new");
        outcome
    }

    /// A parameter as the call gives it, or else as `par` does.
    pub fn setting(&self, p: &Params, name: &str) -> Value {
        p.get(name).filter(|value| !value.is_empty()).cloned().unwrap_or_else(|| self.par(name))
    }

    /// Element `at` of a numeric parameter.
    pub fn number(&self, p: &Params, name: &str, at: usize) -> f64 {
        self.setting(p, name).item(at).number().unwrap_or(f64::NAN)
    }

    pub fn is(&self, p: &Params, name: &str, word: &str) -> bool {
        self.setting(p, name).text() == Some(word)
    }

    pub fn window(&self) -> Window {
        self.0.borrow().window()
    }

    pub fn panel_region(&self) -> Rect {
        self.0.borrow().panel_region()
    }

    pub fn inner_region(&self) -> Rect {
        self.0.borrow().inner_region()
    }

    pub fn page_region(&self) -> Rect {
        self.0.borrow().page_region()
    }

    pub fn text_size(&self) -> f64 {
        self.0.borrow().text_size()
    }

    /// A line of the margins, in points.
    pub fn line(&self) -> f64 {
        self.0.borrow().line()
    }

    /// Sets the axes to these limits, unless the call gives `xlim` or `ylim`.
    pub fn set_window(&self, p: &Params, x: [f64; 2], y: [f64; 2]) -> Res<()> {
        let scale = |axis: char, limits: [f64; 2]| {
            let name = format!("{axis}lim");
            let limits = match p.numbers(&name) {
                Some(given) => given
                    .try_into()
                    .map_err(|_| error!("invalid '{name}' value").hint("give two numbers: c(from, to)"))?,
                None => limits,
            };
            if !limits.iter().all(|limit: &f64| limit.is_finite()) {
                return Err(error!("need finite '{name}' values")
                    .hint(format!("{axis} has no numbers: it is empty, all NA, or text")));
            }
            let log = p.word("log").is_some_and(|log| log.contains(axis));
            if log && limits.iter().any(|&limit| limit <= 0.0) {
                warn("nonfinite axis limits on a logarithmic scale; corrected now");
            }
            let floor = if log { (limits[0].max(limits[1]) * 1e-10).max(1e-300) } else { f64::MIN };
            let limits = limits.map(|limit| if log && limit <= 0.0 { floor } else { limit });
            Ok(Scale::new(limits, log, !self.is(p, &format!("{axis}axs"), "i")))
        };
        let mut window = Window { region: self.window().region, x: scale('x', x)?, y: scale('y', y)? };
        if let Some(ratio) = p.number("asp").filter(|&ratio| ratio > 0.0 && !window.x.log && !window.y.log) {
            window.keep_aspect(ratio);
        }
        self.0.borrow_mut().window = Some(window);
        Ok(())
    }

    /// A new plot with these limits; or with `add = TRUE`, the current one.
    pub fn begin(r: &mut Interp, p: &Params, x: [f64; 2], y: [f64; 2]) -> Res<Canvas> {
        if p.flag("add", false) {
            return Canvas::started(r);
        }
        let canvas = Canvas::new_plot(r)?;
        canvas.set_window(p, x, y).map(|()| canvas)
    }

    pub fn place(&self, x: f64, y: f64) -> Point {
        checkpoint();
        self.window().place(x, y)
    }

    pub fn places(&self, x: &[f64], y: &[f64]) -> Vec<Point> {
        let window = self.window();
        x.iter().zip(y).map(|(&x, &y)| window.place(x, y)).collect()
    }

    pub fn clip_to(&self, region: Rect) {
        let mut device = self.0.borrow_mut();
        if device.clip.replace(region) != Some(region) {
            let shapes = &mut device.figure.shapes;
            shapes.pop_if(|last| matches!(last, Shape::Clip(_)));
            shapes.push(Shape::Clip(region));
        }
    }

    /// Clips as `xpd` says: to the plot, to the panel, or not at all.
    pub fn clip(&self, p: &Params) {
        self.clip_to(match self.number(p, "xpd", 0) {
            0.0 => self.window().region,
            xpd if xpd.is_nan() => self.page_region(),
            _ => self.panel_region(),
        });
    }

    pub fn draw(&self, shapes: impl IntoIterator<Item = Shape>) {
        let mut device = self.0.borrow_mut();
        device.changed = true;
        device.figure.shapes.extend(shapes);
    }

    pub fn colours(&self, p: &Params, name: &str) -> Res<Vec<Colour>> {
        colours(&self.setting(p, name))
    }

    /// Lines in the colours of the parameter `name`, or if there are none in the foreground colour.
    pub fn pens(&self, p: &Params, name: &str) -> Res<Pens> {
        let colour = Some(self.setting(p, name))
            .filter(|colour| !(colour.is_null() || name == "border" && colour.is_logical() && colour.is_true()));
        Ok(Pens {
            colours: colours(&colour.unwrap_or_else(|| self.setting(p, "fg")))?,
            widths: numeric(&self.setting(p, "lwd"))?,
            types: line_types(&self.setting(p, "lty"))?,
            round_ends: self.is(p, "lend", "round") || p.number("lend") == Some(0.0),
        })
    }

    pub fn pen(&self, p: &Params) -> Res<Stroke> {
        Ok(self.pens(p, "col")?.at(0))
    }

    /// A line through the points, broken at any that is missing.
    pub fn polyline(&self, points: &[Point], stroke: Stroke) {
        let page = self.page_region();
        let near = page.part([-20.0, 20.0, -20.0, 20.0]);
        let path = |points: Vec<Point>| Shape::Path(Path { points, closed: false, fill: Colour::NONE, stroke });
        for run in points.split(|point| !point.is_finite()).filter(|run| run.len() > 1 && stroke.is_visible()) {
            if run.iter().all(|&point| near.contains(point)) {
                self.draw([path(run.to_vec())]);
            } else {
                // Devices lose precision, and dashes take for ever, on a line that runs far off the page.
                self.draw(run.windows(2).filter_map(|pair| page.cut(pair[0], pair[1])).map(|ends| path(ends.into())));
            }
        }
    }

    pub fn polygon(&self, points: &[Point], fill: Colour, stroke: Stroke) {
        if points.len() > 1
            && points.iter().all(|point| point.is_finite())
            && (fill.is_visible() || stroke.is_visible())
        {
            let points =
                points.iter().map(|point| Point::new(point.x.clamp(-1e5, 1e5), point.y.clamp(-1e5, 1e5))).collect();
            self.draw([Shape::Path(Path { points, closed: true, fill, stroke })]);
        }
    }

    /// Parallel lines across a polygon, `density` to the inch.
    fn hatch(&self, points: &[Point], density: f64, degrees: f64, stroke: Stroke) {
        let turned: Vec<Point> =
            points.iter().map(|point| Point::default().moved_at(-degrees, point.x, point.y)).collect();
        let (Some([low, high]), gap) = (extent(turned.iter().map(|point| &point.y)), 72.0 / density.min(200.0)) else {
            return;
        };
        for level in ((low.max(-1e4) / gap).ceil() as i32..=(high.min(1e4) / gap) as i32).map(|at| f64::from(at) * gap)
        {
            let edges =
                turned.iter().zip(turned.iter().cycle().skip(1)).filter(|(a, b)| (a.y > level) != (b.y > level));
            let mut crossings: Vec<f64> = edges.map(|(a, b)| a.toward(*b, (level - a.y) / (b.y - a.y)).x).collect();
            crossings.sort_by(f64::total_cmp);
            for pair in crossings.as_chunks::<2>().0 {
                self.polyline(&pair.map(|x| Point::default().moved_at(degrees, x, level)), stroke);
            }
        }
    }

    /// Polygons with the recycled `col`, `border`, `density` and `angle`.
    pub fn areas(&self, outlines: impl IntoIterator<Item = impl AsRef<[Point]>>, p: &Params) -> Res<()> {
        self.clip(p);
        let fills = p.get("col").map(colours).transpose()?.unwrap_or_default();
        let (borders, shading) = (self.pens(p, "border")?, self.pens(p, "col")?);
        let [densities, angles] = ["density", "angle"].map(|name| p.numbers(name).unwrap_or_default());
        for (at, outline) in outlines.into_iter().enumerate() {
            let density = cycled(&densities, at, f64::NAN);
            if density > 0.0 {
                self.hatch(outline.as_ref(), density, cycled(&angles, at, 45.0), shading.at(at));
            }
            self.polygon(
                outline.as_ref(),
                if density >= 0.0 { Colour::NONE } else { cycled(&fills, at, Colour::NONE) },
                borders.at(at),
            );
        }
        Ok(())
    }

    /// The corners of a rectangle given in the units of the data.
    pub fn corners(&self, left: f64, bottom: f64, right: f64, top: f64) -> [Point; 4] {
        let window = self.window();
        [(left, bottom), (right, bottom), (right, top), (left, top)].map(|(x, y)| window.place(x, y))
    }

    /// Segments with the recycled `col`, `lty` and `lwd`.
    pub fn segments(&self, ends: impl IntoIterator<Item = [Point; 2]>, p: &Params) -> Res<()> {
        self.clip(p);
        let pens = self.pens(p, "col")?;
        ends.into_iter().enumerate().for_each(|(at, ends)| self.polyline(&ends, pens.at(at)));
        Ok(())
    }

    /// Lines right across the plot, at these values of the axis on `side`.
    pub fn rules(&self, side: Side, values: &[f64], p: &Params) -> Res<()> {
        let window = self.window();
        let across = |&value: &f64| {
            let at = window.scale(side).fraction(value);
            [0.0, 1.0]
                .map(|end| if side.is_horizontal() { window.region.at(at, end) } else { window.region.at(end, at) })
        };
        self.segments(values.iter().map(across), p)
    }

    /// Symbols with the recycled `pch`, `col`, `bg`, `cex` and `lwd`.
    pub fn symbols(&self, points: &[Point], p: &Params) -> Res<()> {
        self.clip(p);
        let (shapes, pens) = (point_shapes(&self.setting(p, "pch"))?, self.pens(&p.with("lty", 1), "col")?);
        let fills = p.get("bg").map(colours).transpose()?.unwrap_or_default();
        let (sizes, unit) = (p.numbers("cex").unwrap_or_default(), self.text_size());
        let uniform = [shapes.len(), pens.colours.len(), pens.widths.len(), fills.len(), sizes.len()]
            .iter()
            .all(|&count| count <= 1);
        let (mut marks, mut places, mut numbers) = (Vec::new(), Vec::with_capacity(points.len()), FxHashMap::default());
        let near = self.page_region().part([-1.0, 2.0, -1.0, 2.0]);
        for (at, &point) in points.iter().enumerate().filter(|entry| near.contains(*entry.1)) {
            if uniform && !marks.is_empty() {
                places.push((point, 0));
                continue;
            }
            let (size, stroke, fill) = (cycled(&sizes, at, 1.0) * unit, pens.at(at), cycled(&fills, at, Colour::NONE));
            match cycled(&shapes, at, PointShape::Nothing) {
                PointShape::Mark(symbol) if (0.01..1e4).contains(&size) => {
                    let key = (symbol, (size * 8.0) as u32, stroke.colour, stroke.width.to_bits(), fill);
                    let number = *numbers.entry(key).or_insert(marks.len());
                    marks.extend((number == marks.len()).then_some(Mark {
                        symbol,
                        radius: size * SYMBOL_RADIUS,
                        stroke,
                        fill,
                    }));
                    places.push((point, number));
                }
                PointShape::Letter(letter) => {
                    let style = Lettering { size, face: face(1.0), colour: stroke.colour, degrees: 0.0 };
                    self.label(&Label::Text(letter.into()), point, CENTRE, style);
                }
                _ => {}
            }
        }
        self.draw([Shape::Marks { marks, places }]);
        Ok(())
    }

    /// Points or lines, as `type` says.
    pub fn series(&self, x: &[f64], y: &[f64], p: &Params) -> Res<()> {
        let (points, kind) = (self.places(x, y), p.word("type").and_then(|kind| kind.chars().next()).unwrap_or('p'));
        let pairs = || points.windows(2).map(|pair| (pair[0], pair[1]));
        self.clip(p);
        match kind {
            'p' | 'n' => {}
            'l' | 'o' => self.polyline(&points, self.pen(p)?),
            'b' | 'c' => {
                let gap = 0.6 * self.text_size();
                let between = |(a, b): (Point, Point)| {
                    let share = gap / a.distance(b);
                    (share < 0.5).then(|| [a.toward(b, share), b.toward(a, share)])
                };
                self.segments(pairs().filter_map(between), &p.nth(0))?;
            }
            's' | 'S' => {
                let corner = |a: Point, b: Point| if kind == 's' { Point::new(b.x, a.y) } else { Point::new(a.x, b.y) };
                self.polyline(&pairs().flat_map(|(a, b)| [a, corner(a, b), b]).collect::<Vec<_>>(), self.pen(p)?);
            }
            'h' => {
                let window = self.window();
                let floor = if window.y.log { window.region.bottom } else { window.place(1.0, 0.0).y };
                self.segments(points.iter().map(|&point| [Point::new(point.x, floor), point]), p)?;
            }
            other => {
                return Err(error!("invalid plot type '{other}'").hint("the types are p, l, b, c, o, h, s, S and n"));
            }
        }
        if matches!(kind, 'p' | 'b' | 'o') { self.symbols(&points, p) } else { Ok(()) }
    }

    /// The style of a part of the annotation: `part` is `axis`, `lab`, `main` or `sub`.
    pub fn lettering(&self, p: &Params, part: &str) -> Res<Lettering> {
        Ok(Lettering {
            size: self.text_size() * self.number(p, &format!("cex.{part}"), 0),
            face: face(self.number(p, &format!("font.{part}"), 0)),
            colour: cycled(&self.colours(p, &format!("col.{part}"))?, 0, Colour::BLACK),
            degrees: 0.0,
        })
    }

    /// The style of free text, by its position: the recycled `cex`, `font` and `col`, and `srt`.
    pub fn letterings(&self, p: &Params) -> Res<impl Fn(usize) -> Lettering + use<>> {
        let (sizes, fonts, colours) =
            (p.numbers("cex").unwrap_or_default(), numeric(&self.setting(p, "font"))?, self.colours(p, "col")?);
        let (unit, degrees) = (self.text_size(), self.number(p, "srt", 0));
        Ok(move |at| Lettering {
            size: unit * Some(cycled(&sizes, at, 1.0)).filter(|size| !size.is_nan()).unwrap_or(1.0),
            face: face(cycled(&fonts, at, 1.0)),
            colour: cycled(&colours, at, Colour::BLACK),
            degrees,
        })
    }

    pub fn label(&self, label: &Label, at: Point, anchor: Point, style: Lettering) {
        if at.is_finite() && anchor.is_finite() && style.size > 0.0 && style.colour.is_visible() {
            self.draw(label.shapes(at, anchor, style));
        }
    }

    /// Labels at points, or beside them as `pos` or `adj` says. The shorter of the two is recycled.
    pub fn texts(&self, points: &[Point], labels: &[Label], p: &Params) -> Res<()> {
        self.clip(p);
        let (style, sides) = (self.letterings(p)?, p.numbers("pos").unwrap_or_default());
        let adjust = |at| Some(self.number(p, "adj", at)).filter(|share| !share.is_nan()).unwrap_or(0.5);
        let (anchor, gap) =
            (Point::new(adjust(0), adjust(1)), p.number("offset").unwrap_or(0.5) * 1.2 * self.text_size());
        let count = points.len().max(labels.len());
        for (at, (point, label)) in points.iter().cycle().zip(labels.iter().cycle()).take(count).enumerate() {
            let (dx, dy) = match cycled(&sides, at, 0.0) as u8 {
                1 => (0.0, -1.0),
                2 => (-1.0, 0.0),
                3 => (0.0, 1.0),
                4 => (1.0, 0.0),
                _ => (0.0, 0.0),
            };
            let anchor = if dx == dy { anchor } else { CENTRE.moved(-dx / 2.0, -dy / 2.0) };
            self.label(label, point.moved(dx * gap, dy * gap), anchor, style(at));
        }
        Ok(())
    }
}
