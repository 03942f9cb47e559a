//! Collecting the values of a repetition.

use alloc::vec::Vec;
use core::mem::ManuallyDrop;

/// The `Vec` that a first `push` would make. Where one is sure to come, this is much quicker than growing.
#[inline]
pub fn room_for_items<T>() -> Vec<T> {
    Vec::with_capacity(if size_of::<T>() <= 1024 { 4 } else { 1 })
}

/// `Vec::push` keeps its item on the stack, to drop it if growing panics, and copying it from there stalls the
/// processor. This lets the item go from registers to its place, and leaks it if a `Vec` outgrows the address space.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(items: &mut Vec<T>, item: T) {
    let item = ManuallyDrop::new(item);
    while items.len() == items.capacity() {
        items.reserve(1);
    }
    items.push(ManuallyDrop::into_inner(item));
}
