//! `par` and `layout`: the settings that last from one plot to the next.

use super::device::{Device, POINTS_PER_INCH};
use super::prelude::*;
use crate::plot::layout::{Layout, Window};
use crate::plot::scale::Scale;

/// In the order in which `par()` lists them.
const NAMES: &str = "xlog ylog adj ann ask bg bty cex cex.axis cex.lab cex.main cex.sub cin col col.axis col.lab \
    col.main col.sub cra crt csi cxy din err family fg fig fin font font.axis font.lab font.main font.sub lab las lend \
    lheight ljoin lmitre lty lwd mai mar mex mfcol mfg mfrow mgp mkh new oma omd omi page pch pin plt ps pty smo srt \
    tck tcl usr xaxp xaxs xaxt xpd yaxp yaxs yaxt ylbias";

const READ_ONLY: [&str; 6] = ["cin", "cra", "csi", "cxy", "din", "page"];

/// `NULL` for a parameter that is computed, and `None` for a name that is not a parameter.
pub fn default_setting(name: &str) -> Option<Value> {
    Some(match name {
        "adj" => 0.5.into(),
        "ann" => true.into(),
        "ask" | "new" | "xpd" => false.into(),
        "bg" => "transparent".into(),
        "bty" => "o".into(),
        "cex" | "cex.axis" | "cex.lab" | "cex.sub" | "lheight" | "lwd" | "mex" | "smo" => 1.0.into(),
        "cex.main" => 1.2.into(),
        "col" | "col.axis" | "col.lab" | "col.main" | "col.sub" | "fg" => "black".into(),
        "crt" | "srt" => 0.0.into(),
        "err" | "las" => 0.into(),
        "family" => "".into(),
        "font" | "font.axis" | "font.lab" | "font.sub" | "pch" => 1.into(),
        "font.main" => 2.into(),
        "lab" => [5, 5, 7].into(),
        "lend" | "ljoin" => "round".into(),
        "lmitre" => 10.0.into(),
        "lty" => "solid".into(),
        "mar" => [5.1, 4.1, 4.1, 2.1].into(),
        "mgp" => [3.0, 1.0, 0.0].into(),
        "mkh" => 0.001.into(),
        "oma" => [0.0; 4].into(),
        "ps" => 12.into(),
        "pty" => "m".into(),
        "tck" => NA_REAL.into(),
        "tcl" => (-0.5).into(),
        "xaxs" | "yaxs" => "r".into(),
        "xaxt" | "yaxt" => "s".into(),
        "ylbias" => 0.2.into(),
        _ => return NAMES.split(' ').any(|known| known == name).then_some(Value::Null),
    })
}

fn fractions(inner: Rect, outer: Rect) -> Value {
    let (across, up) = (|x| (x - outer.left) / outer.width(), |y| (y - outer.bottom) / outer.height());
    [across(inner.left), across(inner.right), up(inner.bottom), up(inner.top)].into()
}

fn inches(rect: Rect) -> Value {
    [rect.width() / POINTS_PER_INCH, rect.height() / POINTS_PER_INCH].into()
}

fn exactly<const N: usize>(name: &str, value: &Value) -> Res<[f64; N]> {
    let numbers: [f64; N] =
        value.doubles()?[..].try_into().map_err(|_| error!("graphical parameter \"{name}\" has the wrong length"))?;
    if numbers.iter().all(|x| x.is_finite()) {
        Ok(numbers)
    } else {
        bail!("invalid value specified for graphical parameter \"{name}\"")
    }
}

impl Device {
    fn number(&self, name: &str) -> f64 {
        self.par(name).item(0).number().unwrap_or(1.0)
    }

    /// The size of text at `cex = 1`, in points.
    pub fn text_size(&self) -> f64 {
        self.number("ps") * self.number("cex")
    }

    /// A line of the margins, in points.
    pub fn line(&self) -> f64 {
        1.2 * self.text_size() * self.number("mex")
    }

    fn margins(&self, name: &str) -> [f64; 4] {
        exactly(name, &self.par(name)).unwrap_or_default().map(|lines: f64| lines * self.line())
    }

    pub fn page_region(&self) -> Rect {
        Rect::sized(self.figure.width, self.figure.height)
    }

    /// The page without its outer margins.
    pub fn inner_region(&self) -> Rect {
        self.page_region().inset(self.margins("oma"))
    }

    pub fn panel_region(&self) -> Rect {
        self.inner_region().part(self.place.unwrap_or_else(|| self.layout.place(self.panel)))
    }

    pub fn plot_region(&self) -> Rect {
        let region = self.panel_region().inset(self.margins("mar"));
        let spare = if self.par("pty").text() == Some("s") { (region.width() - region.height()) / 2.0 } else { 0.0 };
        let (across, up) = (spare.max(0.0), (-spare).max(0.0));
        Rect {
            left: region.left + across,
            right: region.right - across,
            bottom: region.bottom + up,
            top: region.top - up,
        }
    }

    /// The window of the current plot, or the one that a plot would begin with.
    pub fn window(&self) -> Window {
        self.window.unwrap_or_else(|| Window { region: self.plot_region(), ..Window::default() })
    }

    fn computed(&self, name: &str) -> Value {
        let (window, letter) = (self.window(), [0.9, 1.2].map(|share| share * self.number("ps")));
        let grid = [self.layout.heights.len(), self.layout.widths.len()];
        match name {
            "xlog" => window.x.log.into(),
            "ylog" => window.y.log.into(),
            "cin" => letter.map(|length| length / POINTS_PER_INCH).into(),
            "cra" => letter.into(),
            "csi" => (1.2 * self.text_size() / POINTS_PER_INCH).into(),
            "cxy" => [letter[0] * window.units().x, letter[1] * window.units().y].into(),
            "din" => inches(self.page_region()),
            "fig" => fractions(self.panel_region(), self.inner_region()),
            "fin" => inches(self.panel_region()),
            "mai" => self.margins("mar").map(|length| length / POINTS_PER_INCH).into(),
            "omi" => self.margins("oma").map(|length| length / POINTS_PER_INCH).into(),
            "mfrow" | "mfcol" => grid.into(),
            "mfg" => self
                .layout
                .cells_of(self.panel)
                .next()
                .map(|(row, column)| [row + 1, column + 1, grid[0], grid[1]])
                .into(),
            "omd" => fractions(self.inner_region(), self.page_region()),
            "page" => (self.panel >= self.layout.panels() && !self.par("new").is_true()).into(),
            "pin" => inches(self.plot_region()),
            "plt" => fractions(self.plot_region(), self.panel_region()),
            "usr" => [window.x.start, window.x.end, window.y.start, window.y.end].into(),
            _ => {
                let (scale, at) = if name == "xaxp" { (window.x, 0) } else { (window.y, 1) };
                let plan = scale.plan(self.par("lab").item(at).number().unwrap_or(5.0) as usize);
                [plan.from, plan.to, f64::from(plan.code)].into()
            }
        }
    }

    /// The value of a parameter; `NULL` if there is no such parameter.
    pub fn par(&self, name: &str) -> Value {
        match self.settings.get(name).cloned().or_else(|| default_setting(name)) {
            Some(Value::Null) => self.computed(name),
            other => other.unwrap_or_default(),
        }
    }

    /// Text shrinks with more panels, and the next plot begins a page.
    pub fn set_layout(&mut self, layout: Layout) {
        let cex = match (layout.heights.len(), layout.widths.len()) {
            (3.., _) | (_, 3..) => 0.66,
            (2, 2) => 0.83,
            _ => 1.0,
        };
        self.settings.extend([("cex", cex.into()), ("mex", 1.0.into())]);
        (self.panel, self.place, self.layout) = (layout.panels(), None, layout);
    }

    pub fn set_par(&mut self, name: &'static str, value: Value) -> Res<()> {
        match name {
            "mfrow" | "mfcol" => {
                let [rows, columns] = exactly(name, &value)?;
                if rows < 1.0 || columns < 1.0 || rows * columns > 1e4 {
                    bail!("invalid value specified for graphical parameter \"{name}\"");
                }
                self.set_layout(Layout::grid(rows as usize, columns as usize, name == "mfrow"));
            }
            "mfg" => {
                let [row, column] = exactly(name, &value.slice(0..2))?.map(|at| (at as usize).wrapping_sub(1));
                let cell = self.layout.cells.get(column.wrapping_mul(self.layout.heights.len()).wrapping_add(row));
                self.panel = *cell.ok_or_else(|| error!("parameter \"mfg\" is out of range"))?;
                self.settings.insert("new", true.into());
            }
            "fig" => {
                (self.layout, self.panel, self.place) = (Layout::grid(1, 1, true), 1, Some(exactly(name, &value)?))
            }
            "mai" | "omi" => {
                let lines = exactly::<4>(name, &value)?.map(|inches| inches * POINTS_PER_INCH / self.line());
                self.settings.insert(if name == "mai" { "mar" } else { "oma" }, lines.into());
            }
            "mar" | "oma" => drop(self.settings.insert(name, exactly::<4>(name, &value)?.into())),
            "usr" => {
                let [left, right, bottom, top] = exactly(name, &value)?;
                if let Some(Window { x, y, .. }) = &mut self.window {
                    (*x, *y) = (Scale { start: left, end: right, ..*x }, Scale { start: bottom, end: top, ..*y });
                }
            }
            "fg" => self.settings.extend([("fg", value.clone()), ("col", value)]),
            _ => match default_setting(name).map(|default| default.kind()) {
                Some(Kind::Null) | None => {}
                Some(kind @ (Kind::Integer | Kind::Double)) if value.is_number_like() => {
                    self.settings.insert(name, value.bare().coerced(kind)?);
                }
                Some(_) => drop(self.settings.insert(name, value)),
            },
        }
        Ok(())
    }
}

fn sizes(given: &Value, count: usize) -> Res<Vec<f64>> {
    let read = |size: &Text| size.trim_end_matches(" cm").parse().ok().filter(|&size: &f64| size >= 0.0);
    let sizes: Vec<f64> =
        given.texts()?.iter().map(read).collect::<Option<_>>().ok_or_else(|| error!("invalid size of panel"))?;
    Ok(sizes.into_iter().chain(std::iter::repeat(1.0)).take(count).collect())
}

builtins!(
    /// Sets or gives graphical parameters, which last until the device closes.
    ///
    /// Setting gives the earlier values, so that `par(old)` restores them.
    ///
    /// - `mfrow`: the rows and columns of panels on a page.
    /// - `mar`, `oma`: the margins of a panel and of the page, in lines: bottom, left, top, right.
    /// - `new`: `TRUE` draws the next plot over this one.
    /// - `usr`: the ends of the x and y axes.
    ///
    /// > old <- par(mfrow = c(1, 2)); plot(cars); hist(cars$dist); par(old)
    /// > par("mfrow")
    #[r("par(..., no.readonly = FALSE)")]
    fn par(r: &mut Interp, dots: Dots, no_readonly: bool) -> Res<Forwarded> {
        let canvas = Canvas::current(r);
        let dots = match &dots.values[..] {
            [] => {
                Dots::from_list(&NAMES.split(' ').filter(|name| !(no_readonly && READ_ONLY.contains(name))).collect())
            }
            [only] if dots.name(0).is_none() => Dots::from_list(only),
            _ => dots,
        };
        let name =
            |at: usize| Symbol::new(dots.name(at).map(|name| &**name).or(dots.values[at].text()).unwrap_or_default());
        let names: Vec<Symbol> = (0..dots.values.len()).map(name).collect();
        let earlier = Value::named_list(names.iter().map(|name| (*name, canvas.par(name.as_str()))));
        for at in (0..names.len()).filter(|&at| dots.name(at).is_some()) {
            let name = names[at].as_str();
            // Sizes are set in passing when all the parameters are restored, and then follow from the margins.
            if default_setting(name).is_none() {
                warn(format!("\"{name}\" is not a graphical parameter"));
            } else if matches!(name, "pin" | "plt" | "fin" | "omd" | "xaxp" | "yaxp") && names.len() < 20 {
                warn(format!("setting the graphical parameter \"{name}\" is not supported"));
            }
            canvas.set_par(name, dots.values[at].clone())?;
        }
        r.visible = dots.names.is_none();
        Ok(Forwarded(if r.visible && names.len() == 1 { earlier.item(0) } else { earlier }))
    }

    /// Divides the page into panels of different sizes: the cells of `mat` that hold 1 are the first, and so on.
    ///
    /// > layout(matrix(c(1, 1, 2, 3), 2, byrow = TRUE), heights = c(2, 1))
    #[r("layout(mat, widths = 1, heights = 1, respect)", ignores = "respect")]
    fn layout(r: &mut Interp, mat: Value, widths: Value, heights: Value) -> Res<Invisible> {
        let cells = Vec::<usize>::from_value(r, mat.clone(), sym!("mat"))?;
        let layout = Layout { cells, widths: sizes(&widths, mat.ncol())?, heights: sizes(&heights, mat.nrow())? };
        let panels = layout.panels();
        if layout.cells.is_empty() || !(1..=panels).all(|panel| layout.cells.contains(&panel)) {
            bail!("layout matrix must contain at least one reference\nto each of the values {{1 ... {panels}}}");
        }
        Canvas::current(r).set_layout(layout);
        Ok(Invisible(panels.into()))
    }

    /// Outlines and numbers the next `n` panels.
    ///
    /// > layout.show(layout(matrix(1:2, 1)))
    #[r("layout.show(n = 1)")]
    fn layout_show(r: &mut Interp, n: usize) -> Res<()> {
        for number in 1..=n {
            let c = Canvas::new_plot(r)?;
            c.frame(&params!["which" => "figure"])?;
            c.texts(&[c.panel_region().at(0.5, 0.5)], &labels(&number.into())?, &params!["xpd" => true])?;
        }
        Ok(())
    }

    /// A size in centimetres for `layout`, which takes it as a proportion like the others.
    ///
    /// > lcm(5)
    #[r("lcm(x)")]
    fn lcm(_: &mut Interp, x: Vec<Text>) -> Value {
        x.iter().map(|size| format!("{size} cm")).collect()
    }
);
