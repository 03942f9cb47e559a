//! What a `peek` that was false would have liked to see. If the parse then fails at that place, it was expected too.

/// Where a `peek` stopped, as the progress of a parser in front of that token, and the tokens that it wanted there.
#[derive(Clone, Copy)]
pub struct Miss<'a> {
    pub(super) progress: usize,
    pub(super) wanted: &'a [u64],
}

/// The tokens wanted at each of `P` places, where `P` is the length of the longest `peek`.
#[derive(Clone, Copy)]
pub(super) struct Misses<const W: usize, const P: usize>([(usize, [u64; W]); P]);

impl<const W: usize, const P: usize> Misses<W, P> {
    pub(super) const NONE: Self = Self([(0, [0; W]); P]);

    /// A new place takes the slot of the earliest, which the parser has left behind.
    pub(super) fn add(&mut self, Miss { progress, wanted }: Miss<'_>) {
        let Some(slot) = self.0.iter_mut().min_by_key(|slot| (slot.0 != progress, slot.0)) else { return };
        if slot.0 != progress {
            *slot = (progress, [0; W]);
        }
        slot.1.iter_mut().zip(wanted).for_each(|(word, wanted)| *word |= wanted);
    }

    #[inline]
    pub(super) fn at(&self, progress: usize) -> Option<&[u64; W]> {
        self.0.iter().find(|slot| slot.0 == progress).map(|slot| &slot.1)
    }
}
