//! Warnings and notes, which wait here until the evaluator signals them.

use std::cell::{Cell, RefCell};

/// Something to tell the user that does not stop the computation.
pub enum Remark {
    Warning(String),
    /// gosset's own advice, which is not a condition and which `options(gosset.notes = FALSE)` silences.
    Note(String),
}

thread_local! {
    static REMARKS: RefCell<Vec<Remark>> = const { RefCell::new(Vec::new()) };
    static HAS_REMARKS: Cell<bool> = const { Cell::new(false) };
}

fn remark(remark: Remark) {
    REMARKS.with_borrow_mut(|remarks| remarks.push(remark));
    HAS_REMARKS.set(true);
}

/// Raises an R warning. The evaluator signals it when the current builtin or operator returns.
pub fn warn(message: impl Into<String>) {
    remark(Remark::Warning(message.into()));
}

/// Says something on stderr, once for each distinct text.
pub fn note(message: impl Into<String>) {
    remark(Remark::Note(message.into()));
}

#[inline]
pub fn has_remarks() -> bool {
    HAS_REMARKS.get()
}

pub fn take_remarks() -> Vec<Remark> {
    HAS_REMARKS.set(false);
    REMARKS.take()
}

/// Runs `work` and discards its warnings and notes.
pub fn quietly<T>(work: impl FnOnce() -> T) -> T {
    let earlier = take_remarks();
    let result = work();
    take_remarks();
    earlier.into_iter().for_each(remark);
    result
}
