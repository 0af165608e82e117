//! Refusing a vector that is too large, before any memory is taken.

use super::Res;
use crate::bail;
use std::cell::Cell;

/// The most elements that a vector may have: 8 GB of doubles.
pub const MAX_LENGTH: f64 = 1e9;

thread_local!(static IS_PROBING: Cell<bool> = const { Cell::new(false) });

/// Whether an allocation that fails now was only a trial.
pub fn is_probing_memory() -> bool {
    IS_PROBING.get()
}

/// Checks that a vector of `len` elements can be allocated, before anything tries to.
pub fn check_length(len: f64) -> Res<usize> {
    if len.is_nan() || len < 0.0 {
        bail!("invalid 'length' argument");
    }
    // Twice the size, since most operations hold an input and a result.
    let fits = || {
        IS_PROBING.set(true);
        let reserved = Vec::<[f64; 2]>::new().try_reserve_exact(len as usize);
        IS_PROBING.set(false);
        reserved.is_ok()
    };
    if len > 2e7 && (len > MAX_LENGTH || !fits()) {
        bail!("cannot allocate vector of size {:.1} Gb", len * 8.0 / f64::from(1 << 30));
    }
    Ok(len as usize)
}
