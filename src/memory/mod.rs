//! The program's allocator. It reuses small blocks at once, and ends the run with an ordinary error when memory runs out.

#[cfg(target_os = "linux")]
mod paging;

use mimalloc::MiMalloc;
use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;
use std::io::Write;

/// Builtins check the size of what they are asked to make, and fail with an error that a script survives. This is for
/// the rest: memory that runs out bit by bit, where Rust would abort.
pub struct Allocator;

#[cold]
fn exhausted(bytes: usize) {
    if !gosset::value::allocation::is_probing_memory() {
        let _ = writeln!(std::io::stderr(), "Error: cannot allocate {bytes} more bytes: memory is exhausted");
        std::process::exit(1);
    }
}

#[inline(always)]
fn checked(memory: *mut u8, bytes: usize) -> *mut u8 {
    if memory.is_null() {
        exhausted(bytes);
    }
    memory
}

/// A block that has just been taken from mimalloc.
#[inline(always)]
fn fresh(memory: *mut u8, bytes: usize) -> *mut u8 {
    #[cfg(target_os = "linux")]
    paging::prepare(memory, bytes);
    checked(memory, bytes)
}

/// Small blocks come in sizes that are multiples of this, and are aligned to it.
const GRAIN: usize = 16;
const SIZES: usize = 16;

/// The most free blocks of one size that a thread keeps.
const KEPT: usize = 64;

/// Free blocks of one size, each holding the address of the next. Every call of a function takes and gives back a few.
struct Spares {
    first: Cell<*mut u8>,
    count: Cell<usize>,
}

thread_local! {
    static SPARES: [Spares; SIZES] =
        const { [const { Spares { first: Cell::new(std::ptr::null_mut()), count: Cell::new(0) } }; SIZES] };
}

/// Which list serves a layout, if it is a small one.
#[inline(always)]
fn size_class(layout: Layout) -> Option<usize> {
    Some(layout.size().wrapping_sub(1) / GRAIN).filter(|&class| class < SIZES && layout.align() <= GRAIN)
}

/// The layout under which mimalloc knows a block.
#[inline(always)]
fn rounded(layout: Layout) -> Layout {
    size_class(layout).and_then(|class| Layout::from_size_align((class + 1) * GRAIN, GRAIN).ok()).unwrap_or(layout)
}

// SAFETY: every block comes from mimalloc, and goes back to it, under its rounded layout. A block in a list is owned by
// that list alone, has its class's size, and so has room and alignment for an address.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let take = |spares: &Spares| {
            let block = Some(spares.first.get()).filter(|block| !block.is_null())?;
            spares.first.set(unsafe { block.cast::<*mut u8>().read() });
            spares.count.set(spares.count.get() - 1);
            Some(block)
        };
        let spare = size_class(layout).and_then(|class| SPARES.with(|all| take(&all[class])));
        spare.unwrap_or_else(|| fresh(unsafe { MiMalloc.alloc(rounded(layout)) }, layout.size()))
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if size_class(layout).is_none() {
            return fresh(unsafe { MiMalloc.alloc_zeroed(layout) }, layout.size());
        }
        let block = unsafe { self.alloc(layout) };
        if !block.is_null() {
            unsafe { block.write_bytes(0, layout.size()) };
        }
        block
    }

    #[inline]
    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let wanted = unsafe { Layout::from_size_align_unchecked(size, layout.align()) };
        match (size_class(layout), size_class(wanted)) {
            (None, None) => checked(unsafe { MiMalloc.realloc(memory, layout, size) }, size),
            (old, new) if old == new => memory,
            _ => unsafe {
                let block = self.alloc(wanted);
                if !block.is_null() {
                    block.copy_from_nonoverlapping(memory, size.min(layout.size()));
                    self.dealloc(memory, layout);
                }
                block
            },
        }
    }

    #[inline]
    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        let keep = |spares: &Spares| {
            let has_room = spares.count.get() < KEPT;
            if has_room {
                unsafe { memory.cast::<*mut u8>().write(spares.first.replace(memory)) };
                spares.count.set(spares.count.get() + 1);
            }
            has_room
        };
        if !size_class(layout).is_some_and(|class| SPARES.with(|all| keep(&all[class]))) {
            unsafe { MiMalloc.dealloc(memory, rounded(layout)) }
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn contents_survive_growing_and_shrinking_through_every_size() {
        let mut bytes: Vec<u8> = Vec::new();
        for len in (1..600).chain((1..600).rev()) {
            bytes.reserve_exact(1);
            bytes.resize(len, len as u8);
            bytes.shrink_to_fit();
            assert!(bytes.iter().zip(1..).all(|(&byte, at): (_, usize)| byte == at as u8));
            drop(vec![u8::MAX; len]);
            assert!(vec![0u8; len].iter().all(|&byte| byte == 0));
        }
    }
}
