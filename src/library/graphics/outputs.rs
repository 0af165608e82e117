//! Opening, choosing and closing devices.

use super::device::{self, Device, Graphics, POINTS_PER_INCH, Target};
use super::ink::colours;
use super::prelude::*;
use crate::data::storage::expand;
use crate::plot::raster::Format;

choices!(
    enum Units {
        Pixels = "px",
        Inches = "in",
        Centimetres = "cm",
        Millimetres = "mm",
    }
);

#[derive(Clone, Copy, PartialEq)]
enum Vector {
    Pdf,
    Svg,
    PostScript,
}

/// A full path, so that `setwd` does not move a file that is being drawn.
fn settled_path(file: &str) -> Res<String> {
    let path =
        std::path::absolute(expand(file)).ok().filter(|path| path.parent().is_some_and(|folder| folder.is_dir()));
    let path =
        path.ok_or_else(|| error!("cannot open file '{file}'").hint("its folder does not exist; see dir.create()"))?;
    Ok(path.to_string_lossy().into_owned())
}

fn open(r: &mut Interp, name: &'static str, target: Target, size: [f64; 2], bg: Value, pointsize: f64) -> Res<()> {
    if !size.iter().all(|inches| (0.01..=20_000.0).contains(inches)) {
        bail!("invalid 'width' or 'height'");
    }
    let mut device = Device::new(name, target, size, cycled(&colours(&bg)?, 0, Colour::NONE));
    device.settings.extend([("ps", (pointsize as i32).into()), ("bg", bg)]);
    r.state::<Graphics>().open(device);
    Ok(())
}

fn described(graphics: &Graphics, numbers: &[i32]) -> Value {
    let name = |number| graphics.devices.get(number).map_or("null device", |device| device.borrow().name);
    numbers.iter().map(|&number| number.max(1)).collect::<Value>().with_names(numbers.iter().map(name))
}

builtins!(
    /// Sends the plots that follow to image files, until `dev.off()`.
    ///
    /// - `filename`: `%d` in it stands for the number of the page.
    /// - `res`: pixels in an inch; 72 by default. Raise it together with the size for a sharper image.
    ///
    /// > png("cars.png", width = 6, height = 4, units = "in", res = 150); plot(cars); dev.off()
    #[r("png(filename = \"Rplot%03d.png\", width = 480, height = 480, units = \"px\", pointsize = 12, bg = \"white\", res = NA, ...)", with = ("png", Format::Png), ignores = "...")]
    #[r("jpeg(filename = \"Rplot%03d.jpeg\", width = 480, height = 480, units = \"px\", pointsize = 12, quality, bg = \"white\", res = NA, ...)", with = ("jpeg", Format::Jpeg), ignores = "quality ...")]
    #[r("bmp(filename = \"Rplot%03d.bmp\", width = 480, height = 480, units = \"px\", pointsize = 12, bg = \"white\", res = NA, ...)", with = ("bmp", Format::Bmp), ignores = "...")]
    #[r("tiff(filename = \"Rplot%03d.tiff\", width = 480, height = 480, units = \"px\", pointsize = 12, compression, bg = \"white\", res = NA, ...)", with = ("tiff", Format::Tiff), ignores = "compression ...")]
    fn bitmap(
        r: &mut Interp,
        kind: (&'static str, Format),
        filename: Text,
        width: f64,
        height: f64,
        units: Units,
        pointsize: f64,
        bg: Value,
        res: f64,
    ) -> Res<()> {
        if res.is_nan() && units != Units::Pixels {
            bail!("'res' must be specified unless 'units = \"px\"'");
        }
        let res = if res.is_nan() { POINTS_PER_INCH } else { res };
        let per_inch = match units {
            Units::Pixels => res,
            Units::Inches => 1.0,
            Units::Centimetres => 2.54,
            Units::Millimetres => 25.4,
        };
        let target = Target::Image { pattern: settled_path(&filename)?, format: kind.1, scale: res / POINTS_PER_INCH };
        open(r, kind.0, target, [width / per_inch, height / per_inch], bg, pointsize)
    }

    /// Sends the plots that follow to a PDF or SVG file, until `dev.off()`. The size is in inches.
    ///
    /// `pdf(NULL)` draws nowhere. `postscript` writes a PDF in place of the file that it names.
    ///
    /// > pdf("figures.pdf", width = 6, height = 4); plot(cars); hist(cars$dist); dev.off()
    #[r("pdf(file = \"Rplots.pdf\", width = 7, height = 7, onefile, family, title, bg = \"transparent\", pointsize = 12, ...)", with = ("pdf", Vector::Pdf), ignores = "onefile family title")]
    #[r("cairo_pdf(file = \"Rplots.pdf\", width = 7, height = 7, pointsize = 12, bg = \"white\", filename, ...)", with = ("cairo_pdf", Vector::Pdf), gathers)]
    #[r("svg(file = \"Rplot%03d.svg\", width = 7, height = 7, pointsize = 12, bg = \"white\", filename, ...)", with = ("svg", Vector::Svg), gathers)]
    #[r("postscript(file = \"Rplots.ps\", width = 7, height = 7, pointsize = 12, bg = \"transparent\", ...)", with = ("postscript", Vector::PostScript))]
    fn vector_device(
        r: &mut Interp,
        kind: (&'static str, Vector),
        file: Value,
        width: f64,
        height: f64,
        bg: Value,
        pointsize: f64,
        dots: Dots,
    ) -> Res<()> {
        let target = match (dots.get("filename").unwrap_or(&file).text().map(settled_path).transpose()?, kind.1) {
            (None, _) => Target::Nowhere,
            (Some(path), Vector::Pdf) => Target::pdf(path, false),
            (Some(pattern), Vector::Svg) => Target::Svg { pattern },
            (Some(path), Vector::PostScript) => {
                warn(format!("PostScript is not supported; writing '{path}.pdf'"));
                Target::pdf(path + ".pdf", false)
            }
        };
        open(r, kind.0, target, [width, height], bg, pointsize)
    }

    /// Opens a fresh default device: the terminal at the prompt, and a PDF file in a script.
    ///
    /// > dev.new(); plot(cars); invisible(dev.off())
    #[r("dev.new(width = 7, height = 7, ...)", ignores = "...")]
    #[r("x11(display, width = 7, height = 7, ...)", ignores = "display ...")]
    #[r("X11(display, width = 7, height = 7, ...)", ignores = "display ...")]
    #[r("windows(width = 7, height = 7, ...)", ignores = "...")]
    #[r("win.graph(width = 7, height = 7, ...)", ignores = "...")]
    #[r("quartz(title, width = 7, height = 7, ...)", ignores = "title ...")]
    fn dev_new(r: &mut Interp, width: Option<f64>, height: Option<f64>) -> () {
        let size = [width, height].map(|inches| inches.filter(|inches| (1.0..100.0).contains(inches)).unwrap_or(7.0));
        r.state::<Graphics>().open_fallback(width.or(height).map(|_| size));
    }

    /// Finishes the current device's file, and gives the device that is then current.
    ///
    /// > svg("cars.svg"); plot(cars); dev.off()
    #[r("dev.off(which = dev.cur())")]
    fn dev_off(r: &mut Interp, which: Option<i32>) -> Res {
        let graphics = r.state::<Graphics>();
        let number = which.unwrap_or(graphics.current);
        if number <= 1 {
            return Err(error!("cannot shut down device 1 (the null device)").hint("no plot is open"));
        }
        graphics.close(number).map(|()| dev_cur(r))
    }

    /// Closes every device.
    ///
    /// > plot(cars); graphics.off(); dev.cur()
    #[r("graphics.off()")]
    fn graphics_off(r: &mut Interp) -> Res<()> {
        device::close_all(r)
    }

    /// The name and number of the current device.
    ///
    /// > dev.cur()
    #[r("dev.cur()")]
    fn dev_cur(r: &mut Interp) -> Value {
        let graphics = r.state::<Graphics>();
        described(graphics, &[graphics.current])
    }

    /// The open devices.
    ///
    /// > dev.list()
    #[r("dev.list()")]
    fn dev_list(r: &mut Interp) -> Option<Value> {
        let graphics = r.state::<Graphics>();
        (!graphics.devices.is_empty()).then(|| described(graphics, &Vec::from_iter(graphics.devices.keys().copied())))
    }

    /// Makes another open device the current one; by default, the next.
    ///
    /// > pdf(NULL); pdf(NULL); dev.set(2); graphics.off()
    #[r("dev.set(which)")]
    fn dev_set(r: &mut Interp, which: Option<i32>) -> Value {
        let graphics = r.state::<Graphics>();
        graphics.current = graphics.next_after(which.map_or(graphics.current, |which| which.saturating_sub(1)));
        dev_cur(r)
    }

    /// Copies the current plot to a new device, stretched to fit. `dev.print` and `dev.copy2pdf` also close that.
    ///
    /// > plot(cars); dev.copy(png, "copy.png"); dev.off(); graphics.off()
    #[r("dev.copy(..., device)", with = false)]
    #[r("dev.print(..., device)", with = true)]
    #[r("dev.copy2pdf(..., device)", with = true)]
    fn dev_copy(r: &mut Interp, closes: bool, mut dots: LazyDots, device: Option<Callable>) -> Res {
        let (earlier, source) = (r.state::<Graphics>().current, Canvas::current(r));
        let device = match (device, dots.0.iter().position(|arg| arg.name.is_none())) {
            (Some(device), _) => device.0,
            (None, Some(at)) => r.force(&dots.0.remove(at).binding)?,
            (None, None) => Value::Builtin(sym!("pdf")),
        };
        r.apply(&device, dots.0)?;
        Canvas::current(r).copy(&source);
        if closes {
            let graphics = r.state::<Graphics>();
            graphics.close(graphics.current)?;
            dev_set(r, Some(earlier));
        }
        Ok(dev_cur(r))
    }

    /// The width and height of the current device, in inches.
    ///
    /// > dev.size(); graphics.off()
    #[r("dev.size(units = \"in\")")]
    fn dev_size(r: &mut Interp) -> Value {
        Canvas::current(r).par("din")
    }

    /// Accepted so that scripts run: gosset never waits before a new page, and shows a plot when its command ends.
    ///
    /// > devAskNewPage(FALSE)
    #[r("devAskNewPage(...)", ignores = "...")]
    #[r("dev.hold(...)", ignores = "...")]
    #[r("dev.control(...)", ignores = "...")]
    #[r("pdf.options(...)", ignores = "...")]
    fn accepted(_: &mut Interp) -> Invisible {
        Invisible(false.into())
    }
);
