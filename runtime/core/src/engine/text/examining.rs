//! All that an error wants to know: what comes next, and whether more input at the end could change anything.

use super::unclosed::Overrun;
use super::{Scanners, SetOf, Text};
use crate::Span;
use crate::engine::automaton::{Point, Scan};
use crate::engine::lexicon::{Place, Scanner};
use crate::engine::{Examined, FollowSets, Found, Input, Invalid, Lexer, Match, NONE, Set};

/// What the lexer has seen of the end of its input.
pub(super) struct Ending<S> {
    /// The start of the first scan that ran into the end and fell back to a shorter match, or to none.
    cut_short_at: usize,
    /// The start of a token that was taken up to the very end, and the tokens that were legal there.
    last_token: Option<(usize, S)>,
    /// Whether the answer of a peek, a `take!` or a change of level depended on it.
    was_reached: bool,
    /// Whether it is only the place at which `complete` asks what can come.
    pub(super) is_cursor: bool,
    /// The start of the last unclosed skip that several lists have looked for, and those that have come to it.
    pub(super) unclosed: (usize, u64),
    pub(super) overrun: Option<Overrun<S>>,
}

impl<S> Ending<S> {
    pub(super) const NEW: Self = Self {
        cut_short_at: usize::MAX,
        last_token: None,
        was_reached: false,
        is_cursor: false,
        unclosed: (0, 0),
        overrun: None,
    };

    #[inline]
    pub(super) fn note_cut_short_scan(&mut self, start: usize) {
        self.cut_short_at = self.cut_short_at.min(start);
    }

    #[inline]
    pub(super) fn note_lack_of_bytes(&mut self) {
        self.was_reached = true;
    }

    /// Notes that the parse relies on every scan that started before `offset`.
    #[inline]
    pub(super) fn note_reliance_on_text_before(&mut self, offset: usize) {
        self.was_reached |= self.cut_short_at < offset;
    }

    #[inline]
    pub(super) fn has_cut_short_scan(&self) -> bool {
        self.cut_short_at != usize::MAX
    }
}

impl<G: Scanners> Text<'_, G> {
    #[cold]
    #[inline(never)]
    pub(super) fn examine_next(&mut self) -> Examined {
        let (start, length) = (self.at.start, self.len());
        let mut next = if start == length {
            Examined { found: Found::End, span: Span { start, end: start }, may_change: true }
        } else if G::EXTENDS && self.at.lists == 0 {
            let skip = self.scan_table(Point { state: self.grammar.lexicon().skips, offset: start }).longest.token;
            let found = Found::Invalid(Invalid::Unclosed(skip));
            Examined { found, span: Span { start, end: length }, may_change: true }
        } else {
            self.examine_at(start, self.legal(&self.at.expected), self.at.expected.lists() != 0)
        };
        next.may_change |= self.ending.cut_short_at < start || self.opener_hides_a_skip();
        (self.at.token, self.at.end) = (next.found.token().unwrap_or(NONE), next.span.end);
        if G::REPAIRS && start == length {
            // Looks do not take a cursor for the end, so they must not go by this answer.
            self.first_look();
        }
        match G::LAYOUT {
            Some(layout) if G::HAS_LAYOUT => self.examine_layout(layout, next),
            _ => next,
        }
    }

    #[inline(never)]
    fn examine_at(&mut self, start: usize, legal: SetOf<G>, allows_skips: bool) -> Examined {
        let bytes = self.input.bytes();
        let place = Place { vocabulary: self.grammar.vocabulary(), bytes, start, legal: legal.bits(), allows_skips };
        self.grammar.lexicon().examine::<G>(self, place)
    }

    /// Whether more input could make a skip of the text that comes next.
    pub(super) fn skip_is_cut_short(&mut self) -> bool {
        let scan = Scanner::scan(self, Point { state: self.grammar.lexicon().skips, offset: self.at.start });
        self.grammar.lexicon().is_cut_short(scan, self.input.bytes())
            || self.ending.cut_short_at < self.at.start
            || self.opener_hides_a_skip()
    }

    /// The automaton of all skips stops at an opener, even of a skip that is not in force. Only the scan of the list in
    /// force has then seen whether another skip runs into the end.
    #[inline]
    fn opener_hides_a_skip(&mut self) -> bool {
        let (lexicon, offset) = (self.grammar.lexicon(), self.at.start);
        G::EXTENDS
            && self.ending.cut_short_at == offset
            && lexicon.extends(self.scan_table(Point { state: lexicon.skips, offset }).longest.token)
    }

    /// Makes `next!()` whatever token comes next, even one that no branch wants. Gives `true`.
    pub fn find_any_next(&mut self) -> bool {
        let lexicon = self.grammar.lexicon();
        let global = Scanner::scan(self, Point { state: lexicon.global, offset: self.at.start });
        let next = self.examine();
        let may_extend = lexicon.extends(global.longest.token) && next.span.end == self.len();
        if next.may_change || may_extend || lexicon.is_cut_short(global, self.input.bytes()) {
            self.ending.note_lack_of_bytes();
        }
        self.find_next(|_| next.found.token().unwrap_or(NONE))
    }

    /// Whether more input could add to the gap before the next token.
    #[inline]
    pub(super) fn gap_may_grow(&mut self) -> bool {
        let may_skip = G::HAS_SKIPS && self.at.expected.lists() != 0;
        (self.starts_a_line() && self.at.start == self.len())
            || (may_skip && (self.at.lists == 0 || self.skip_is_cut_short()))
    }

    #[inline]
    pub(super) fn note_last_token(&mut self) {
        self.ending.last_token = Some((self.at.start, self.legal(&self.at.expected)));
    }

    /// The bytes of a `take!` do not grow with the input.
    #[inline]
    pub(super) fn note_bytes_taken(&mut self, length: usize) {
        if length > 0 {
            self.ending.last_token = None;
        }
    }

    /// Notes whether more input could change a peek that has come from `offset` to the next token.
    #[cold]
    #[inline(never)]
    pub(super) fn note_peek_near_end(&mut self, offset: usize, needs_next: bool) {
        if !self.ending.was_reached && self.ending.cut_short_at >= offset {
            self.ending.was_reached = self.taken_may_change() || (needs_next && self.examine_next().may_change);
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn taken_may_change(&mut self) -> bool {
        let could_grow = match self.ending.last_token {
            // The end of input was taken: by a peek's `$`, or as a token of the layout.
            Some((start, _)) if start == self.len() => true,
            Some((start, _)) if G::LAYOUT.is_some() && self.bytes(start, self.len()) == b"\r" => true,
            Some((start, legal)) => {
                self.at.offset == self.len() && self.examine_at(start, legal, G::HAS_SKIPS).may_change
            }
            None => false,
        };
        could_grow || self.ending.was_reached || self.ending.cut_short_at < self.at.offset
    }
}

impl<G: Scanners> Scanner for Text<'_, G> {
    fn scan(&mut self, start: Point) -> Scan {
        let scan = self.scan_table(start);
        self.waste(scan.stop.offset - start.offset);
        scan
    }

    fn extend(&mut self, start: usize, opener: Match) -> Option<usize> {
        self.extension_end(start, opener)
    }
}
