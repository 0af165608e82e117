//! Mapping the pages of a large new block on a second core.
//!
//! The first write to a page has the kernel clear it, and under a hypervisor has the host supply it too. That can take
//! longer than computing the contents. So while the owner fills a block from its start, a helper maps it from its end.

use std::ops::Range;
use std::sync::{Condvar, LazyLock, Mutex};

/// A huge page.
const STEP: usize = 2 << 20;

/// The least block that gets huge pages. They are quicker by the byte, but a small heap would use little of each.
const HUGE: usize = 8 * STEP;

/// The most blocks that wait for the helper.
const WAITING: usize = 64;

/// The addresses still to be mapped, with the latest block last. No range is empty.
static PENDING: Mutex<Vec<Range<usize>>> = Mutex::new(Vec::new());
static CHANGED: Condvar = Condvar::new();

static HAS_HELPER: LazyLock<bool> = LazyLock::new(|| {
    std::thread::available_parallelism().is_ok_and(|cores| cores.get() > 1)
        && std::thread::Builder::new().stack_size(1 << 16).spawn(help).is_ok()
});

/// Asks for a block that is about to be filled to be mapped, if it is large enough to share the work.
#[inline(always)]
pub fn prepare(block: *mut u8, bytes: usize) {
    if bytes > STEP && !block.is_null() {
        hand_over(block.addr().next_multiple_of(STEP)..block.addr() + bytes);
    }
}

#[cold]
fn hand_over(addresses: Range<usize>) {
    if gosset::value::allocation::is_probing_memory() {
        return;
    }
    if addresses.len() >= HUGE {
        advise(&addresses, libc::MADV_HUGEPAGE);
    }
    if *HAS_HELPER
        && let Ok(mut pending) = PENDING.lock()
        && pending.len() < WAITING
    {
        pending.push(addresses);
        CHANGED.notify_one();
    }
}

fn next_step() -> Option<Range<usize>> {
    let mut pending = CHANGED.wait_while(PENDING.lock().ok()?, |pending| pending.is_empty()).ok()?;
    let latest = pending.pop()?;
    let start = (latest.end - 1) / STEP * STEP;
    pending.extend((latest.start < start).then_some(latest.start..start));
    Some(start..latest.end)
}

fn help() {
    while let Some(step) = next_step() {
        advise(&step, libc::MADV_POPULATE_WRITE);
    }
}

/// If the block is gone or the kernel is too old, this fails, and the owner maps the pages as it comes to them.
fn advise(addresses: &Range<usize>, advice: libc::c_int) {
    // SAFETY: neither kind of advice that this module gives reads or changes any byte.
    unsafe { libc::madvise(std::ptr::without_provenance_mut(addresses.start), addresses.len(), advice) };
}
