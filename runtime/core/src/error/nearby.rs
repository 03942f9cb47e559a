//! The places near a syntax error that only the parser knows.

use crate::Span;
use crate::engine::{NONE, Token};

/// Stands for a place that is not there, or too far away to matter.
const FAR: u16 = u16::MAX;

/// Each place is kept as its distance from the error's start, so that all fits into the padding of an `Error`.
#[derive(Clone, Copy)]
#[repr(Rust, packed)]
pub(crate) struct Nearby {
    gap: u16,
    miss: u16,
    wanted_at_miss: Token,
    /// Whether a skip may stand before the error.
    pub(super) allows_skips: bool,
}

impl Nearby {
    pub(super) const NOTHING: Self = Self { gap: FAR, miss: FAR, wanted_at_miss: NONE, allows_skips: false };

    /// A `miss` is the place at which a peek has failed, and a token that it wanted there.
    #[inline]
    pub(crate) fn new(error: Span, last_token_end: usize, miss: Option<(usize, Token)>, allows_skips: bool) -> Self {
        let distance = |from: usize, to: usize| u16::try_from(to.wrapping_sub(from)).unwrap_or(FAR);
        let (miss, wanted_at_miss) = miss.map_or((FAR, NONE), |(at, wanted)| (distance(error.start, at), wanted));
        Self { gap: distance(last_token_end, error.start), miss, wanted_at_miss, allows_skips }
    }

    pub(super) fn last_token_end(self, error: Span) -> Option<usize> {
        error.start.checked_sub(usize::from(self.gap)).filter(|_| self.gap != FAR)
    }

    #[cfg_attr(not(any(feature = "annotate-snippets", feature = "miette")), expect(dead_code))]
    pub(super) fn miss(self, error: Span) -> Option<(usize, Token)> {
        (!matches!(self.miss, 0 | FAR)).then(|| (error.start + usize::from(self.miss), self.wanted_at_miss))
    }
}
