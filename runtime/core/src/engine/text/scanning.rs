//! What generated scanners are made of.

use super::{Scanners, Text};
use crate::Span;
use crate::engine::automaton::{Point, Scan};
use crate::engine::runs::{self, Class, Ranges};
use crate::engine::{Digits, FollowSets, Input, Match, NONE, Slots, StateId, Token, VETO, steps, trails};

impl<'input, G: Scanners> Text<'input, G> {
    #[inline]
    pub fn byte(&self, at: usize) -> Option<u8> {
        steps::count(1);
        let bytes = self.input.bytes();
        if at < bytes.len() { Some(bytes[at]) } else { None }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has_at(&self, at: usize, text: &[u8]) -> bool {
        steps::count(text.len());
        self.input.bytes().get(at..).is_some_and(|rest| rest.starts_with(text))
    }

    /// The end of the digits from `start` on, whose value is kept for a conversion.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fold_digits(&mut self, start: usize) -> usize {
        self.digits = Digits::read(self.input.bytes(), start);
        steps::count(self.digits.end() - start);
        self.digits.end()
    }

    /// `number` with the digit at `at` added to its end, for a pattern of a few digits.
    #[inline]
    pub fn fold_digit(&self, number: u64, at: usize) -> u64 {
        let digit = self.input.bytes().get(at).map_or(0, |byte| byte.wrapping_sub(b'0'));
        number.wrapping_mul(10).wrapping_add(u64::from(digit))
    }

    /// Gives `found`, and keeps its value for a conversion.
    #[inline]
    pub fn number(&mut self, start: usize, found: Match, number: u64) -> Match {
        self.digits = Digits::new(Span { start, end: found.end }, number);
        found
    }

    /// The input, the digits that were last folded, and the span of the token last looked at.
    #[inline]
    pub fn digits(&self) -> (&'input [u8], &Digits, Span) {
        (self.input.bytes(), &self.digits, Span { start: self.at.start, end: self.at.end })
    }

    #[inline]
    pub fn bytes(&self, start: usize, end: usize) -> &'input [u8] {
        self.input.bytes().slice(start, end)
    }

    /// The end of the run of bytes from `at` that are in `ranges`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run_of(&self, at: usize, ranges: Ranges<'_>) -> usize {
        runs::run_of(self.input.bytes(), at, ranges)
    }

    /// Like [`run_of`](Self::run_of), for `ranges` of white space that hold the space.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run_of_blanks(&self, at: usize, ranges: Ranges<'_>) -> usize {
        runs::run_of_blanks(self.input.bytes(), at, ranges)
    }

    /// The end of the run of bytes from `at` that are not in `ranges`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run_until(&self, at: usize, ranges: Ranges<'_>) -> usize {
        runs::run_until(self.input.bytes(), at, ranges)
    }

    /// The end of the run of bytes from `at` that are in `class`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run_in(&self, at: usize, class: &Class) -> usize {
        runs::run_in(self.input.bytes(), at, class)
    }

    /// Whether scans must go [`by_trails`](Self::by_trails) from now on, to keep lexing linear.
    #[inline]
    pub fn needs_trails(&self) -> bool {
        self.budget == 0
    }

    /// Scans by the table, which knows all of Unicode and leaves trails.
    #[inline]
    pub fn by_table(&mut self, state: StateId, start: usize) -> Match {
        let scan = self.scan_table(Point { state, offset: start });
        if scan.longest.end < scan.stop.offset {
            self.fall_back(start, scan.stop.offset, &[], scan.longest);
        }
        scan.longest
    }

    /// Like [`by_table`](Self::by_table). Inlined, it would make every call of a scanner save registers.
    #[cold]
    #[inline(never)]
    pub fn by_trails(&mut self, state: StateId, start: usize) -> Match {
        self.by_table(state, start)
    }

    /// Without trails no call sees the lexer, so that a small parser can keep it in registers.
    #[inline]
    pub(super) fn scan_table(&mut self, start: Point) -> Scan {
        if const { G::ScanTrails::COUNT == 0 } || self.budget > 0 {
            return self.grammar.lexicon().automaton.scan(self.input.bytes(), start);
        }
        self.scan_by_trails(start)
    }

    #[inline(never)]
    fn scan_by_trails(&mut self, start: Point) -> Scan {
        let (automaton, bytes) = (&self.grammar.lexicon().automaton, self.input.bytes());
        #[allow(clippy::unnecessary_lazy_evaluations, reason = "the slots can be large, and are seldom missing")]
        let slots = self.scan_trails.get_or_insert_with(|| G::ScanTrails::EMPTY);
        trails::walk(slots.as_mut(), (), start, self.grammar.lexicon().short_walk, &mut |point| {
            automaton.advance(bytes, point)
        })
    }

    /// Gives `longest` for a scan from `start` that has read on up to `at` in vain, and `wanted` some text there.
    /// As a call, it would keep a small parser's state out of registers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fall_back(&mut self, start: usize, at: usize, wanted: &[u8], longest: Match) -> Match {
        self.waste(at - start);
        if at == self.len() || (self.len() - at < wanted.len() && ends_inside(self.input.bytes(), at, wanted)) {
            self.ending.note_cut_short_scan(start);
            if G::HIDES_AT_END {
                self.note_overrun(start, self.len());
            }
        } else if G::HIDES_IN_LINE && matches!(self.input.bytes().get(at), Some(b'\n' | b'\r')) {
            self.note_overrun(start, at);
        }
        longest
    }

    /// Completes the match of the contextual word `token` that ends at `end`, and needs no boundary while `unbounded` is
    /// legal.
    #[inline]
    pub fn word(&self, found: Match, token: Token, end: usize, unbounded: Token) -> Match {
        match found.token {
            VETO if self.is_legal(unbounded) => Match::new(token, end),
            VETO => Match::NONE,
            _ => found,
        }
    }

    /// The better of two matches from `start`, of which `best` is legal or none. An illegal `found` loses.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn better(&mut self, start: usize, best: Match, found: Match) -> Match {
        let is_longer = if G::EXTENDS || found.end == best.end {
            self.grammar.lexicon().beats(found, best)
        } else {
            found.end > best.end
        };
        let (winner, loser) = if is_longer && self.is_legal(found.token) { (found, best) } else { (best, found) };
        self.waste(loser.end.saturating_sub(start));
        if loser.end == self.len() && winner.end < loser.end && (winner.token != NONE || G::LOOKS_AHEAD) {
            // More text could turn the longer match into a legal one. An error finds that out itself, but a peek does not.
            self.ending.note_cut_short_scan(start);
        }
        winner
    }

    /// Whether `skip` wins against the `token` that also matches from `start`. Where rules have different skips, what is
    /// a token in one may be a skip in another, so there only a legal token can win.
    #[inline]
    pub fn skip_wins(&mut self, start: usize, skip: Match, token: Match) -> bool {
        let wins = if G::EXTENDS {
            self.grammar.lexicon().length_order(skip) > self.grammar.lexicon().length_order(token)
        } else {
            skip.end > token.end
        };
        let wins = wins || (G::Follow::LISTS > 1 && !self.is_legal(token.token));
        // A token that wins here may yet lose to a shorter one, for not being legal.
        self.waste(if wins { token.end } else { token.end.max(skip.end) }.saturating_sub(start));
        if (G::LOOKS_AHEAD || G::HAS_CONTEXTUAL) && !wins && skip.end == self.len() {
            // More text could make the skip win, though a peek stops here, or the parser takes a shorter token.
            self.ending.note_cut_short_scan(if self.is_legal(token.token) { skip.end } else { start });
        }
        wins
    }

    /// Completes a match whose pattern may be only an opener.
    #[inline]
    pub fn extended(&mut self, start: usize, found: Match) -> Match {
        if !G::EXTENDS || !self.grammar.lexicon().extends(found.token) {
            return found;
        }
        let end = self.extension_end(start, found);
        if end.is_none_or(|end| end == self.len()) {
            self.ending.note_cut_short_scan(start);
        }
        end.map_or(Match::NONE, |end| Match { end, ..found })
    }

    pub(super) fn extension_end(&self, start: usize, opener: Match) -> Option<usize> {
        let rest = self.input.slice(opener.end, self.len());
        let length = G::extend(opener.token, self.input.slice(start, opener.end), rest)?;
        opener.end.checked_add(length).filter(|&end| self.input.is_boundary(end))
    }
}

/// Whether all of `bytes` from `at` on is a start of `wanted`. Every literal's scanner asks, so it is not inlined.
#[cold]
#[inline(never)]
fn ends_inside(bytes: &[u8], at: usize, wanted: &[u8]) -> bool {
    wanted.starts_with(bytes.slice(at, bytes.len()))
}
