//! Values as R's text.

pub mod cells;
pub mod matrix;
pub mod number;
mod printer;
pub mod vector;

pub use cells::{Justify, center, pad, pad_left, pad_right, width};
pub use number::{NumberFormat, format_number, format_numbers};
pub use printer::{Host, print_value};

use crate::value::style;

/// The arguments of `print.default`.
#[derive(Clone)]
pub struct Options {
    pub digits: usize,
    pub quote: bool,
    /// Align text to the right.
    pub right: bool,
    /// What to show for `NA`.
    pub na: Option<String>,
    /// Spaces between columns.
    pub gap: usize,
    pub width: usize,
    /// The most elements to show.
    pub max: usize,
}

impl Default for Options {
    fn default() -> Options {
        let style = style();
        Options {
            digits: style.digits,
            quote: true,
            right: false,
            na: None,
            gap: 1,
            width: style.width,
            max: style.max_print,
        }
    }
}

impl Options {
    /// For cells that are already formatted: no quotes, aligned to the right.
    pub fn plain() -> Options {
        Options { quote: false, right: true, ..Options::default() }
    }
}
