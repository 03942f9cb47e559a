//! Collecting the values of a repetition.

#[cfg(feature = "alloc")]
use {alloc::vec::Vec, core::mem::ManuallyDrop};

/// The `Vec` that a first `push` would make. Where one is sure to come, this is much quicker than growing.
#[cfg(feature = "alloc")]
#[inline]
pub fn room_for_items<T>() -> Vec<T> {
    Vec::with_capacity(if size_of::<T>() <= 1024 { 4 } else { 1 })
}

/// `Vec::push` keeps its item on the stack, to drop it if growing panics, and copying it from there stalls the
/// processor. This lets the item go from registers to its place, and leaks it if a `Vec` outgrows the address space.
#[cfg(feature = "alloc")]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(items: &mut Vec<T>, item: T) {
    let item = ManuallyDrop::new(item);
    while items.len() == items.capacity() {
        items.reserve(1);
    }
    items.push(ManuallyDrop::into_inner(item));
}

/// The values of `x*[N]`, while they are being parsed. They must fit on the stack:
///
/// ```compile_fail,E0080
/// descant::grammar! {
///     parser Pages;
///     token PAGE: [u8; 1024] = "p" { [0; 1024] };
///     pub pages: [[u8; 1024]; 65] = PAGE*[65];
/// }
/// assert!(Pages::pages().parse("").is_err());
/// ```
pub struct Array<T, const N: usize>([Option<T>; N]);

impl<T, const N: usize> Array<T, N> {
    pub const EMPTY: Self = {
        // The macro knows the count, but not the size of an item. A debug build holds several copies on the stack.
        assert!(
            size_of::<[T; N]>() as u64 <= 64 * 1024,
            "the array of a count `x*[N]` would take more than 64 KiB of stack: write `x*[N..=N]`, which gives a `Vec`"
        );
        Self([const { None }; N])
    };

    #[inline]
    pub fn set(&mut self, index: usize, item: T) {
        if let Some(slot) = self.0.get_mut(index) {
            *slot = Some(item);
        }
    }

    #[inline]
    pub fn finish(self) -> [T; N] {
        self.0.map(|item| item.expect("an exact count ends only after its last round"))
    }
}
