//! A figure as a list of shapes; axes and layout; the devices. Lengths are points, from the bottom left corner.

pub mod colour;
pub mod contour;
pub mod figure;
pub mod font;
pub mod label;
pub mod layout;
pub mod marks;
pub mod pdf;
pub mod raster;
pub mod scale;
pub mod svg;
pub mod terminal;

pub use colour::Colour;
pub use figure::{Figure, Point, Rect, Shape, Stroke};
