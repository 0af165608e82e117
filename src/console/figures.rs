//! Showing plots at the prompt.

use super::terminal::{columns, uses_colour};
use crate::data::storage;
use crate::error;
use crate::eval::Interp;
use crate::library::files::paths::{scratch_folder, shown};
use crate::library::graphics::device::Graphics;
use crate::plot::raster::{Format, Image};
use crate::plot::terminal;
use crate::value::Res;

/// The width and height of a plot at the prompt, in inches.
pub const SIZE: [f64; 2] = [7.0, 5.0];

#[derive(Clone, Copy)]
enum Protocol {
    Kitty,
    Iterm,
    Sixel,
    Characters,
}

impl Protocol {
    /// `GOSSET_GRAPHICS` decides, or else what the terminal calls itself. A multiplexer passes no images on.
    fn detect() -> Protocol {
        let variable = |name: &str| std::env::var(name).unwrap_or_default().to_lowercase();
        let identity = match variable("GOSSET_GRAPHICS") {
            chosen if !chosen.is_empty() => chosen,
            _ if !variable("TMUX").is_empty() || variable("TERM").starts_with("screen") => String::new(),
            _ if !variable("KITTY_WINDOW_ID").is_empty() => "kitty".to_owned(),
            _ => ["TERM", "TERM_PROGRAM", "LC_TERMINAL"].map(variable).join(" "),
        };
        let known = [
            ("kitty ghostty", Protocol::Kitty),
            ("iterm wezterm mintty", Protocol::Iterm),
            ("sixel foot mlterm contour", Protocol::Sixel),
        ];
        let named = known.into_iter().find(|entry| entry.0.split(' ').any(|name| identity.contains(name)));
        named.map_or(Protocol::Characters, |entry| entry.1)
    }
}

#[derive(Default)]
struct Shown(usize);

/// Shows the plots that the last command drew or added to.
pub fn show_new(r: &mut Interp) -> Res<()> {
    let (protocol, width) = (Protocol::detect(), columns().saturating_sub(1).clamp(20, 100));
    for figure in r.state::<Graphics>().take_figures(true) {
        let scale = if matches!(protocol, Protocol::Sixel) { 1.3 } else { 2.0 };
        let image = Image::of(&figure, scale).ok_or_else(|| error!("invalid size of image"))?;
        let png = image.encode(Format::Png).unwrap_or_default();
        let text = match protocol {
            Protocol::Kitty => terminal::kitty(&png, width.min(72)),
            Protocol::Iterm => terminal::iterm(&png, width.min(72)),
            Protocol::Sixel => terminal::sixel(&image),
            Protocol::Characters => {
                r.state::<Shown>().0 += 1;
                let path = shown(&scratch_folder(r)?.join(format!("plot-{}.png", r.state::<Shown>().0)));
                storage::replace(&path, &png)?;
                format!("{}{path}\n", terminal::characters(&figure, width, uses_colour()))
            }
        };
        r.output.console.write(&text).map_err(|cause| error!("cannot show the plot: {cause}"))?;
    }
    Ok(())
}
