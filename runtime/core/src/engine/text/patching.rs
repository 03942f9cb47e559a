//! How the lexer for text shows a repair.
//!
//! A literal that stands in has no byte, so every look falls through to [`Text::stand_in`]. Dropped text becomes a part
//! of the gap.

use super::{NO_GAP, Scanners, Text, UNSCANNED};
use crate::Span;
use crate::engine::{Examined, Found, NONE, Patching, Token};
use crate::error::Repair;

impl<G: Scanners> Text<'_, G> {
    /// What a look gives if it finds no token in the text.
    #[inline]
    pub fn stand_in(&self) -> Token {
        let is_hidden = Self::HIDES && self.at.is_hidden;
        self.at.patch.get().filter(|_| !is_hidden).map_or(NONE, |patch| patch.stand_in)
    }

    pub(super) fn apply(&mut self, repair: Repair) {
        let Some(patch) = self.at.patch.get_mut() else { return };
        patch.start(repair);
        let Span { start, end } = repair.span;
        if let Some(literal) = repair.literal {
            if start == end {
                self.allow(NO_GAP);
            }
            (self.at.start, self.at.end, self.at.token, self.at.byte) = (start, end, literal, 0);
            return;
        }
        let (offset, lists_before) = (core::mem::replace(&mut self.at.offset, end), self.at.lists);
        self.pass_gap();
        (self.at.offset, self.at.token) = (offset, UNSCANNED);
        if lists_before & self.at.lists != 0 {
            self.allow(lists_before & self.at.lists);
        }
    }

    #[inline]
    pub(super) fn examine_stand_in(&self) -> Option<Examined> {
        let span = Span { start: self.at.start, end: self.at.end };
        self.at.patch.stand_in().map(|token| Examined { found: Found::Token(token), span, may_change: false })
    }
}
