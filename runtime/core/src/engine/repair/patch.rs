//! How a lexer shows a repair to the parser: as the text would be after the fix.

#[cfg(feature = "alloc")]
use super::Repairer;
use crate::engine::{NONE, Token};
use crate::error::Repair;

/// The repair at the lexer's place, which lasts until a token is taken.
#[derive(Clone, Copy)]
pub struct Patch {
    pub(crate) repair: Option<Repair>,
    /// The literal that looks find in place of the text, or `NONE`.
    pub(crate) stand_in: Token,
    /// How many of those have been taken. They may have no width, so the offset does not show them.
    pub(crate) taken: usize,
    /// The furthest place that a peek has come to.
    peeked_to: usize,
    /// Whether the gap before the next token is more than one space.
    pub(crate) has_wide_gap: bool,
}

impl Patch {
    pub(crate) fn start(&mut self, repair: Repair) {
        (self.repair, self.stand_in) = (Some(repair), repair.literal.unwrap_or(NONE));
    }

    /// Is called for each token that is taken.
    #[inline]
    pub(crate) fn end(&mut self) {
        if self.repair.is_some() {
            *self =
                Self { taken: self.taken + usize::from(self.stand_in != NONE), repair: None, stand_in: NONE, ..*self };
        }
    }
}

/// [`Patch`], or `()` in a grammar without `#[repair]`.
pub trait Patching: Copy {
    const NEW: Self;
    /// Where the state keeps its `Repairer`.
    type Room<E>: Default;

    #[inline]
    fn get(&self) -> Option<&Patch> {
        None
    }

    #[inline]
    fn get_mut(&mut self) -> Option<&mut Patch> {
        None
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn room<E>(_room: &mut Self::Room<E>) -> Option<&mut Repairer<E>> {
        None
    }

    #[inline]
    fn stand_in(&self) -> Option<Token> {
        self.get().map(|patch| patch.stand_in).filter(|&token| token != NONE)
    }

    /// Ends a peek that has come to `place`, with this `patch`.
    #[inline]
    fn note_peek(&mut self, patch: Self, place: usize) {
        if let Some((ours, theirs)) = self.get_mut().zip(patch.get()) {
            ours.peeked_to = theirs.peeked_to.max(place);
        }
    }

    #[inline]
    fn has_peeked_past(&self, place: usize) -> bool {
        self.get().is_some_and(|patch| patch.peeked_to > place)
    }

    #[inline]
    fn taken(&self) -> usize {
        self.get().map_or(0, |patch| patch.taken)
    }
}

impl Patching for () {
    const NEW: Self = ();
    type Room<E> = ();
}

impl Patching for Patch {
    const NEW: Self = Self { repair: None, stand_in: NONE, taken: 0, peeked_to: 0, has_wide_gap: false };
    #[cfg(feature = "alloc")]
    type Room<E> = Repairer<E>;
    #[cfg(not(feature = "alloc"))]
    type Room<E> = ();

    #[inline]
    fn get(&self) -> Option<&Patch> {
        Some(self)
    }

    #[inline]
    fn get_mut(&mut self) -> Option<&mut Patch> {
        Some(self)
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn room<E>(room: &mut Self::Room<E>) -> Option<&mut Self::Room<E>> {
        Some(room)
    }
}
