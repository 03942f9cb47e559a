//! Counts allocations on request. While timing, it costs the allocator one predictable branch.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

thread_local! {
    /// `None` while nobody is counting.
    static COUNT: Cell<Option<usize>> = const { Cell::new(None) };
}

/// How often `work` allocates or reallocates.
pub fn count<T>(work: impl FnOnce() -> T) -> usize {
    COUNT.set(Some(0));
    work();
    COUNT.take().expect("counts do not nest")
}

fn record() {
    if let Some(count) = COUNT.get() {
        COUNT.set(Some(count + 1));
    }
}

struct Counting;

// SAFETY: each method hands its arguments, and its caller's promises, unchanged to `System`.
// `record` neither allocates nor unwinds.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        record();
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        record();
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        record();
        unsafe { System.realloc(block, layout, new_size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
