//! How the lexer for text shows a repair.
//!
//! A parse that makes repairs finds each token once, and its choices ask for that [`known_token`](Text::known_token). So a
//! literal stands in by being known already. Dropped text becomes a part of the gap.

use super::{NO_GAP, Scanners, Text, UNSCANNED};
use crate::Span;
use crate::engine::repair::misspelt_keyword;
use crate::engine::{Examined, FollowSets, Found, Lexer, Patching, Token};
use crate::error::Repair;

impl<G: Scanners> Text<'_, G> {
    /// Whether a rule may hide the next token from looks, and another then see it.
    const MAY_REVEAL: bool = G::Follow::LISTS > 0 || G::HAS_LAYOUT;

    /// Stands for every look of the rules.
    #[inline]
    pub fn known_token(&mut self) -> Token {
        debug_assert!(Self::MAY_REVEAL || self.at.token != UNSCANNED);
        if Self::MAY_REVEAL { self.peeked_token() } else { self.at.token }
    }

    /// The same in a peek, which passes tokens without finding the next.
    #[inline]
    pub fn peeked_token(&mut self) -> Token {
        if Self::MAY_REVEAL && self.at.is_hidden { self.unscanned_token() } else { self.look_once() }
    }

    /// The [`glance`](Lexer::glance) for a first byte after which `find` gives the token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn glance_by(&mut self, find: impl FnOnce(&mut Self) -> Token) -> bool {
        self.at.token = UNSCANNED;
        let token = find(self);
        self.at.token = token;
        self.allows(token) && misspelt_keyword(self, token).is_none()
    }

    #[inline]
    pub(super) fn look_once(&mut self) -> Token {
        if self.at.token < UNSCANNED { self.at.token } else { self.look_out_of_line() }
    }

    #[inline(never)]
    fn look_out_of_line(&mut self) -> Token {
        self.first_look()
    }

    pub(super) fn apply(&mut self, repair: Repair) {
        let Some(patch) = self.at.patch.get_mut() else { return };
        patch.start(repair);
        let Span { start, end } = repair.span;
        if let Some(literal) = repair.literal {
            if start == end {
                self.allow(NO_GAP);
            }
            (self.at.start, self.at.end, self.at.token) = (start, end, literal);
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
