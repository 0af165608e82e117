//! Stopping long work on Ctrl-C. Every layer may use this module.
//!
//! The evaluator polls [`is_requested`] and stops with an ordinary error. Numerical code has no such error to return,
//! so its long loops call [`checkpoint`], which unwinds to the nearest [`catching`].

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static REQUESTED: AtomicBool = AtomicBool::new(false);

/// Whether a checkpoint may unwind. It is shared, because parallel work passes checkpoints on other threads.
static ALLOWED: AtomicBool = AtomicBool::new(false);

struct Interrupted;

pub fn request() {
    REQUESTED.store(true, Relaxed);
}

pub fn withdraw() {
    REQUESTED.store(false, Relaxed);
}

#[inline(always)]
pub fn is_requested() -> bool {
    REQUESTED.load(Relaxed)
}

/// Abandons the work in progress if Ctrl-C was pressed. It must not be called while a user's value is half changed.
#[inline(always)]
pub fn checkpoint() {
    if is_requested() {
        unwind();
    }
}

#[cold]
#[inline(never)]
fn unwind() {
    if ALLOWED.load(Relaxed) && !std::thread::panicking() {
        resume_unwind(Box::new(Interrupted));
    }
}

/// Runs `work` with checkpoints on or off. They are off until someone who catches them turns them on.
#[inline]
pub fn allowing<T>(allowed: bool, work: impl FnOnce() -> T) -> T {
    struct Restore(bool);
    impl Drop for Restore {
        fn drop(&mut self) {
            ALLOWED.store(self.0, Relaxed);
        }
    }
    let _restore = Restore(ALLOWED.load(Relaxed));
    ALLOWED.store(allowed, Relaxed);
    work()
}

/// The result of `work`, or `None` if a checkpoint abandoned it. A real panic goes on.
#[inline(always)]
pub fn catching<T>(work: impl FnOnce() -> T) -> Option<T> {
    match catch_unwind(AssertUnwindSafe(work)) {
        Ok(result) => Some(result),
        Err(payload) if payload.is::<Interrupted>() => {
            withdraw();
            None
        }
        Err(payload) => resume_unwind(payload),
    }
}
