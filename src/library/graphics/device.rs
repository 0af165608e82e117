//! The open devices, and where their pages go.

use crate::data::storage;
use crate::library::prelude::*;
use crate::plot::layout::{Layout, Window};
use crate::plot::raster::{Format, Image};
use crate::plot::{Colour, Figure, Rect, pdf, svg};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::rc::Rc;

pub const POINTS_PER_INCH: f64 = 72.0;

/// Pixels in a point, for the images of `--plots`.
const FOLDER_SCALE: f64 = 2.0;

pub enum Target {
    /// One file for all pages. Failing to write the file that a script never asked for is only a warning.
    Pdf {
        path: String,
        document: Box<pdf::Document>,
        implicit: bool,
    },
    /// A file for each page, whose number replaces `%d` in the name.
    Image {
        pattern: String,
        format: Format,
        scale: f64,
    },
    Svg {
        pattern: String,
    },
    /// Finished pages wait for the front end to show them.
    Screen(Vec<Figure>),
    Nowhere,
}

pub struct Device {
    pub name: &'static str,
    target: Target,
    pub figure: Figure,
    /// The number of the current page; none has been begun at zero.
    pub page: usize,
    /// Something was drawn that the front end has not shown.
    pub changed: bool,
    /// The parameters of `par` that differ from their defaults.
    pub settings: FxHashMap<&'static str, Value>,
    pub layout: Layout,
    pub panel: usize,
    /// The place that `par(fig =)` gave the panel.
    pub place: Option<[f64; 4]>,
    /// `None` until a plot has been begun.
    pub window: Option<Window>,
    pub clip: Option<Rect>,
}

pub type Handle = Rc<RefCell<Device>>;

/// The device that opens when a script draws without having opened one.
#[derive(Clone, Default)]
pub enum Fallback {
    /// `Rplots.pdf`, as under Rscript.
    #[default]
    Pdf,
    Folder(PathBuf),
    /// Of this width and height in inches.
    Screen([f64; 2]),
}

#[derive(Default)]
pub struct Graphics {
    pub fallback: Fallback,
    pub devices: BTreeMap<i32, Handle>,
    /// The number of the current device, if any is open.
    pub current: i32,
    /// Pages of closed fallback devices: how many were written to a folder, and those not yet shown.
    numbered: usize,
    unshown: Vec<Figure>,
}

/// A file name with its `%d` or `%03d` replaced.
fn numbered(pattern: &str, page: usize) -> String {
    let parts = pattern.rsplit_once('%').and_then(|(before, rest)| Some((before, rest.split_once('d')?)));
    match parts.and_then(|(before, (width, after))| Some((before, format!("0{width}").parse::<u8>().ok()?, after))) {
        Some((before, width, after)) => format!("{before}{page:0width$}{after}", width = usize::from(width)),
        None => pattern.to_owned(),
    }
}

impl Target {
    pub fn pdf(path: String, implicit: bool) -> Target {
        Target::Pdf { path: numbered(&path, 1), document: Box::default(), implicit }
    }
}

impl Device {
    pub fn new(name: &'static str, target: Target, [width, height]: [f64; 2], background: Colour) -> Device {
        Device {
            name,
            target,
            figure: Figure {
                width: width * POINTS_PER_INCH,
                height: height * POINTS_PER_INCH,
                background,
                shapes: Vec::new(),
            },
            page: 0,
            changed: false,
            settings: FxHashMap::default(),
            layout: Layout::grid(1, 1, true),
            panel: 1,
            place: None,
            window: None,
            clip: None,
        }
    }

    /// Sends the current page where it goes, and leaves it blank.
    pub fn finish_page(&mut self) -> Res<()> {
        let figure = Figure { shapes: std::mem::take(&mut self.figure.shapes), ..self.figure };
        let changed = std::mem::take(&mut self.changed);
        self.clip = None;
        match &mut self.target {
            _ if self.page == 0 => {}
            Target::Pdf { document, .. } => document.add(&figure),
            Target::Svg { pattern } => {
                storage::replace(&numbered(pattern, self.page), svg::render(&figure).as_bytes())?
            }
            Target::Image { pattern, format, scale } => {
                let bytes = Image::of(&figure, *scale).and_then(|image| image.encode(*format));
                storage::replace(
                    &numbered(pattern, self.page),
                    &bytes.ok_or_else(|| error!("invalid size of image"))?,
                )?;
            }
            Target::Screen(finished) => finished.extend(changed.then_some(figure)),
            Target::Nowhere => {}
        }
        Ok(())
    }
}

impl Graphics {
    pub fn open(&mut self, device: Device) -> Handle {
        self.current = (2..).find(|number| !self.devices.contains_key(number)).unwrap_or_default();
        self.devices.entry(self.current).or_insert(Rc::new(RefCell::new(device))).clone()
    }

    pub fn open_fallback(&mut self, size: Option<[f64; 2]>) -> Handle {
        let (target, usual, background) = match &self.fallback {
            Fallback::Pdf => {
                let number = if self.devices.is_empty() { String::new() } else { self.devices.len().to_string() };
                (Target::pdf(format!("Rplots{number}.pdf"), true), [7.0; 2], Colour::NONE)
            }
            Fallback::Folder(_) => (Target::Screen(Vec::new()), [7.0; 2], Colour::WHITE),
            Fallback::Screen(size) => (Target::Screen(Vec::new()), *size, Colour::WHITE),
        };
        self.open(Device::new("pdf", target, size.unwrap_or(usual), background))
    }

    pub fn current(&mut self) -> Handle {
        self.devices.get(&self.current).cloned().unwrap_or_else(|| self.open_fallback(None))
    }

    /// The device after `number`, going round; 1 is the null device.
    pub fn next_after(&self, number: i32) -> i32 {
        self.devices.keys().find(|&&other| other > number).or(self.devices.keys().next()).copied().unwrap_or(1)
    }

    pub fn close(&mut self, number: i32) -> Res<()> {
        let Some(handle) = self.devices.remove(&number) else { return Ok(()) };
        if number == self.current {
            self.current = self.next_after(number);
        }
        let mut device = handle.borrow_mut();
        device.finish_page()?;
        match std::mem::replace(&mut device.target, Target::Nowhere) {
            Target::Pdf { implicit: true, .. } if device.page == 0 => Ok(()),
            Target::Pdf { path, document, implicit } => {
                storage::replace(&path, &document.finish()).or_else(|error| if implicit { Ok(()) } else { Err(error) })
            }
            Target::Screen(finished) => {
                self.unshown.extend(finished);
                self.fill_folder()
            }
            _ => Ok(()),
        }
    }

    /// Closes the devices that the front end shows, and leaves those that write files.
    pub fn close_screens(&mut self) -> Res<()> {
        let screens = self.devices.iter().filter(|entry| matches!(entry.1.borrow().target, Target::Screen(_)));
        screens.map(|entry| *entry.0).collect::<Vec<_>>().into_iter().try_for_each(|number| self.close(number))
    }

    /// The pages that were finished since the last call, and if `unfinished` those that were added to.
    pub fn take_figures(&mut self, unfinished: bool) -> Vec<Figure> {
        let mut figures = std::mem::take(&mut self.unshown);
        for handle in self.devices.values() {
            let device = &mut *handle.borrow_mut();
            if let Target::Screen(finished) = &mut device.target {
                figures.append(finished);
                if unfinished && std::mem::take(&mut device.changed) {
                    figures.push(device.figure.clone());
                }
            }
        }
        figures
    }

    /// Writes the finished pages as numbered images, if that is where they go.
    pub fn fill_folder(&mut self) -> Res<()> {
        let Fallback::Folder(folder) = self.fallback.clone() else { return Ok(()) };
        for figure in self.take_figures(false) {
            self.numbered += 1;
            let path = folder.join(format!("plot-{:03}.png", self.numbered));
            let bytes = Image::of(&figure, FOLDER_SCALE).and_then(|image| image.encode(Format::Png));
            storage::replace(&path.to_string_lossy(), &bytes.ok_or_else(|| error!("invalid size of image"))?)?;
        }
        Ok(())
    }
}

pub fn close_all(r: &mut Interp) -> Res<()> {
    let graphics = r.state::<Graphics>();
    let numbers: Vec<i32> = graphics.devices.keys().copied().collect();
    let outcomes: Vec<_> = numbers.into_iter().map(|number| graphics.close(number)).collect();
    outcomes.into_iter().collect()
}
