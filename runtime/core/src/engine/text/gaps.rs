//! The gap between two tokens: passing its skips, and minding which rule it belongs to.
//!
//! A gap belongs to the innermost rule with tokens on both its sides, and only that rule's skips may stand in it. Which
//! rule that is may depend on the next token. So the lexer passes the skips that any open rule allows, and a rule that
//! goes on then *claims* the gap. If its own skips do not allow that gap, the token after it is hidden from the rule.

use super::{Scanners, Text, UNSCANNED};
use crate::engine::automaton::Point;
use crate::engine::{
    FollowSets, Indentation, Input, Lexer, NONE, Patching, Set, SkipList, Slots, StateId, Token, steps, trails,
};

/// The lists that allow an empty gap: all of them, and `#[no_skip]` too.
pub(super) const NO_GAP: u64 = u64::MAX;

impl<G: Scanners> Text<'_, G> {
    /// Whether anything can be hidden in this grammar.
    pub(super) const HIDES: bool = G::Follow::LISTS > 0 || G::EXTENDS || G::LAYOUT.is_some();

    /// Most gaps are empty or one space, so only the others cost a call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn pass_gap(&mut self) {
        steps::count(1);
        let (offset, lists) = (self.at.offset, self.at.expected.lists());
        self.allow(NO_GAP);
        let bytes = self.input.bytes();
        let mut is_wide = false;
        (self.at.start, self.at.byte) = if offset >= bytes.len() {
            (offset, 0)
        } else if !G::HAS_SKIPS || lists == 0 || !self.grammar.may_skip(bytes[offset]) {
            (offset, bytes[offset])
        } else if bytes[offset] == b' '
            && self.skips_a_space(lists)
            && let Some(&byte) = bytes.get(offset + 1)
            && !self.grammar.may_skip(byte)
        {
            self.allow(lists);
            (offset + 1, byte)
        } else {
            is_wide = true;
            self.pass_skips(offset)
        };
        if G::REPAIRS
            && let Some(patch) = self.at.patch.get_mut()
        {
            patch.has_wide_gap = is_wide;
        }
    }

    #[inline]
    fn skips_a_space(&self, lists: u64) -> bool {
        lists & !G::SPACE_LISTS == 0 && self.at.expected.next().intersection(G::SPACE_TOKENS).bits().is_empty()
    }

    /// Notes that the gap so far is one that `lists` allow.
    #[inline]
    pub(super) fn allow(&mut self, lists: u64) {
        if Self::HIDES {
            (self.at.lists, self.at.is_hidden) = (lists, lists == 0);
        }
    }

    /// Gives the end of the gap that starts at `offset`, and the byte that looks see there.
    #[inline(never)]
    pub(super) fn pass_skips(&mut self, offset: usize) -> (usize, u8) {
        // With the trails in a copy of their own, this function often calls no other, and so saves no registers.
        if Self::HAS_TRAILS && self.needs_trails() {
            self.pass_skips_by_trails(offset)
        } else {
            self.pass_any_list(offset)
        }
    }

    #[cold]
    #[inline(never)]
    fn pass_skips_by_trails(&mut self, offset: usize) -> (usize, u8) {
        self.pass_any_list(offset)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass_any_list(&mut self, offset: usize) -> (usize, u8) {
        let lists = self.at.expected.lists();
        let (end, lists) = if const { G::Follow::LISTS <= 1 || G::SCANNERLESS } || lists.is_power_of_two() {
            self.pass_list(if G::Follow::LISTS <= 1 { 0 } else { lists.trailing_zeros() as SkipList }, offset)
        } else {
            self.pass_nearest(lists, offset)
        };
        self.allow(lists);
        (end, if G::EXTENDS && lists == 0 { 0 } else { self.byte(end).unwrap_or(0) })
    }

    /// Passes the skips of one `list`, and gives their end with the lists that allow this gap.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn pass_list(&mut self, list: SkipList, offset: usize) -> (usize, u64) {
        let (mut start, mut lists) = (offset, NO_GAP);
        loop {
            self.allow(lists);
            let Some(end) = G::skip_end(self, list, start) else { return (start, 0) };
            if end == start {
                return (end, lists);
            }
            let is_first = lists == NO_GAP;
            (start, lists) = (end, 1 << list);
            if !self.grammar.may_skip(self.byte(end).unwrap_or(0)) {
                return (end, lists);
            }
            if const { G::GapTrails::COUNT > 0 } && self.budget == 0 && is_first {
                start = self.pass_by_trails(list, offset, end);
            }
        }
    }

    /// The end of the skips from `start` on, in a gap that began at `offset`.
    #[cold]
    fn pass_by_trails(&mut self, list: SkipList, offset: usize, start: usize) -> usize {
        self.allow(1 << list);
        let mut slots = self.gap_trails.take().unwrap_or(G::GapTrails::EMPTY);
        let (key, state) = (*self.at.expected.after_skips(list), list as StateId);
        // A gap that starts with one long skip is that skip's scan to remember.
        let short = self.grammar.lexicon().short_walk.saturating_sub(start - offset);
        let scan = trails::walk(slots.as_mut(), key, Point { state, offset: start }, short, &mut |point| {
            let end = G::skip_end(self, SkipList::from(point.state), point.offset)?;
            (end > point.offset).then_some((Point { offset: end, ..point }, NONE))
        });
        self.gap_trails = Some(slots);
        scan.stop.offset
    }

    /// Passes the skips of each of `lists`. The nearest end with a legal token wins, or else the furthest.
    fn pass_nearest(&mut self, lists: u64, offset: usize) -> (usize, u64) {
        let (mut best, mut is_legal, mut unclosed) = ((offset, 0), false, usize::MAX);
        let mut furthest = (offset, 0);
        for list in (0..G::Follow::LISTS).filter(|list| lists >> list & 1 == 1) {
            let (end, lists) = self.pass_list(list, offset);
            self.waste(end - offset);
            if G::EXTENDS && lists == 0 {
                unclosed = unclosed.min(end);
                if end > furthest.0 {
                    furthest = (end, 0);
                }
                furthest.1 |= u64::from(end == furthest.0) << list;
                self.ending.unclosed = furthest;
            }
            let leads_to_legal = lists != 0 && self.has_legal_token(end, lists);
            if end == best.0 {
                (best.1, is_legal) = (best.1 | lists, is_legal || leads_to_legal);
            } else if if leads_to_legal { !is_legal || end < best.0 } else { !is_legal && end > best.0 } {
                (best, is_legal) = ((end, lists), leads_to_legal);
            }
        }
        // Once it is closed, such a skip may lead to a legal token, and to a nearer one.
        if unclosed < self.len() && (!is_legal || unclosed < best.0) {
            self.ending.note_lack_of_bytes();
        }
        best
    }

    fn has_legal_token(&mut self, start: usize, lists: u64) -> bool {
        self.allow(lists);
        (self.at.start, self.at.end, self.at.byte) = (start, start, self.byte(start).unwrap_or(0));
        self.at.token = UNSCANNED;
        let token = G::look(self);
        self.waste(self.at.end.saturating_sub(start));
        self.at.token = UNSCANNED;
        self.is_legal(token)
    }

    /// Whether `token` may come after the gap.
    #[inline]
    pub fn is_legal(&self, token: Token) -> bool {
        self.legal(&self.at.expected).bits().contains(token)
    }

    /// Claims the gap for a rule with the skips of `list`, if that rule has taken anything since `progress`.
    #[inline]
    pub fn claim_gap(&mut self, progress: usize, list: SkipList) {
        if self.progress() != progress {
            if G::SCANNERLESS {
                self.move_gap(list)
            } else if self.at.lists >> list & 1 == 1 {
                self.reveal()
            } else {
                self.hide()
            }
        }
    }

    /// Like [`claim_gap`](Self::claim_gap), for a `#[no_skip]` rule.
    #[inline]
    pub fn forbid_gap(&mut self, progress: usize) {
        if G::SCANNERLESS && self.progress() != progress {
            self.close_gap();
        } else if self.at.lists != NO_GAP && self.progress() != progress {
            self.hide();
        }
    }

    /// Remembers a claim, since a count in a rule that is called next may yet move the gap.
    #[inline]
    pub fn note_claim(&mut self, progress: usize, lists: u64) {
        if self.progress() != progress {
            self.claim = (self.progress(), lists);
        }
    }

    #[inline]
    pub(super) fn breaks_claim(&self) -> bool {
        self.claim.0 == self.progress() && self.at.lists != NO_GAP && self.at.lists & self.claim.1 == 0
    }

    /// Leaves the gap to the calling rule, if this one has taken anything since `progress`.
    #[inline]
    pub fn release_gap(&mut self, progress: usize) {
        if self.progress() != progress {
            self.reveal();
        }
    }

    #[inline]
    pub(super) fn hide(&mut self) {
        (self.at.byte, self.at.is_hidden) = (0, true);
    }

    /// Finds the next token though it is hidden.
    #[inline]
    pub(super) fn look_behind_gap(&mut self) -> Token {
        self.reveal();
        let token = G::look(self);
        self.hide();
        token
    }

    /// Shows the next token, unless it is an unclosed skip or a change of indentation comes before it.
    #[inline]
    pub(super) fn reveal(&mut self) {
        if self.at.is_hidden && self.at.lists != 0 && self.at.levels.get().is_none_or(|levels| levels.is_settled()) {
            (self.at.byte, self.at.is_hidden) = (self.byte(self.at.start).unwrap_or(0), false);
        }
    }
}
