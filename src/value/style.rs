//! The options that decide how numbers become text.

use std::cell::Cell;

/// Mirrors `options(digits, scipen, width, OutDec, max.print)`. Coercion depends on it, so it is ambient.
#[derive(Clone, Copy)]
pub struct Style {
    pub digits: usize,
    pub scipen: i32,
    pub width: usize,
    pub decimal_mark: char,
    pub max_print: usize,
}

impl Style {
    pub const DEFAULT: Style = Style { digits: 7, scipen: 0, width: 80, decimal_mark: '.', max_print: 99999 };

    pub fn install(self) {
        STYLE.set(self);
    }

    /// Runs `work` under this style.
    pub fn during<T>(self, work: impl FnOnce() -> T) -> T {
        let outer = STYLE.replace(self);
        let result = work();
        STYLE.set(outer);
        result
    }
}

thread_local!(static STYLE: Cell<Style> = const { Cell::new(Style::DEFAULT) });

pub fn style() -> Style {
    STYLE.get()
}
