//! A stack that the parser changes for each call and each bracket of sound input.

use alloc::vec::Vec;

/// It keeps its slots when it shrinks. So a pop is one subtraction, where that of a `Vec` would cost a parse one percent.
pub(super) struct Stack<T> {
    slots: Vec<T>,
    pub(super) depth: usize,
}

impl<T: Copy> Stack<T> {
    pub(super) const EMPTY: Self = Self { slots: Vec::new(), depth: 0 };

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn push(&mut self, item: T) {
        let depth = self.depth;
        match self.slots.get_mut(depth) {
            Some(slot) => *slot = item,
            None => self.grow(item),
        }
        self.depth = depth + 1;
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, item: T) {
        const FIRST_SLOTS: usize = 16;
        self.slots.resize(self.depth * 2 + FIRST_SLOTS, item);
    }

    /// The item that has `above` others on top of it.
    #[inline]
    pub(super) fn below_top(&self, above: usize) -> Option<T> {
        self.slots.get(self.depth.wrapping_sub(above + 1)).copied()
    }

    /// From the bottom up.
    pub(super) fn items(&self) -> &[T] {
        &self.slots[..self.depth]
    }
}
