//! What trees and completion ask of the lexer.

use super::{NO_GAP, Scanners, Text};
use crate::engine::{FollowSets, SkipList};

impl<'input, G: Scanners> Text<'input, G> {
    /// A list whose skips make up the gap before the next token, or else one that is in force there.
    #[inline]
    pub(crate) fn list_of_gap(&self) -> SkipList {
        let lists = if matches!(self.at.lists, NO_GAP | 0) { self.at.expected.lists() } else { self.at.lists };
        if G::Follow::LISTS <= 1 || lists == 0 { 0 } else { lists.trailing_zeros() as SkipList }
    }

    /// Whether an `#[extend]` skip comes next that is never closed.
    /// Takes the end of the input for a cursor, before any token is taken. It then ends no line and closes no level.
    pub(crate) fn end_at_cursor(&mut self) {
        self.ending.is_cursor = true;
        if G::LAYOUT.is_some() {
            self.start_line();
        }
    }
}
