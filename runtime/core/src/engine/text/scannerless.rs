//! What `#[scannerless]` adds to the lexer.
//!
//! A choice runs its *predictor*, a scanner whose result is a branch. It reads ahead and takes nothing, so its text
//! counts as read in vain, and trails keep it linear. Each token is then scanned by its own automaton, with no rivals.
//!
//! A predictor that finds no branch left still gives the one that got furthest, and the parser fails inside that. The
//! lexer remembers this *dead end*, so that the error can expect the tokens of all branches.

use super::{NO_GAP, Scanners, SetOf, Text, UNSCANNED};
use crate::engine::automaton::{DEAD, Point};
use crate::engine::{
    Examined, FollowSets, Found, Input, Invalid, Lexer, Literal, Match, NONE, Set, SkipList, StateId, Token, set,
};

/// A predictor gives the index of a branch where a scanner gives a token. This stands for no branch.
pub const NO_BRANCH: Token = UNDECIDED - 1;
/// Is added to the branch if the predictor has stopped before it was sure.
pub const UNDECIDED: Token = 0x4000;

#[derive(Clone, Copy)]
pub(super) struct DeadEnd {
    start: Point,
    stop: usize,
}

impl DeadEnd {
    pub(super) const NONE: Self = Self { start: Point { state: DEAD, offset: 0 }, stop: 0 };
}

/// What generated predictors use.
impl<G: Scanners> Text<'_, G> {
    /// Where a predictor starts that reads the gap too.
    #[inline]
    pub fn gap_start(&self) -> usize {
        self.at.offset
    }

    /// The branch that a predictor has `found` from `start` on, or `otherwise` if it could not read one symbol.
    /// `state` is where its automaton starts, or 0 if that knows no expected tokens.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn predicted(&mut self, state: StateId, start: usize, found: Match, otherwise: Token) -> Token {
        if found.token == NONE {
            return otherwise;
        }
        self.waste(found.end - start);
        if found.token >= UNDECIDED {
            if found.end == self.len() {
                self.ending.note_lack_of_bytes();
            }
            // The choices inside the failing branch run into the same place, and the first one knows the most tokens.
            if state != DEAD && found.end > self.dead_end.stop {
                self.dead_end = DeadEnd { start: Point { state, offset: start }, stop: found.end };
            }
        }
        found.token & NO_BRANCH
    }

    /// Notes that more input could still make the parse fail here, as a second `#[nonassoc]` operator would.
    #[inline]
    pub fn await_next_byte(&mut self) {
        if self.at.start == self.len() {
            self.ending.note_lack_of_bytes();
        }
    }

    /// Makes `next!()` the token that `look` finds, or else empty. Gives `true`.
    #[inline]
    pub fn find_next(&mut self, look: impl FnOnce(&mut Self) -> Token) -> bool {
        if look(self) == NONE {
            self.at.end = self.at.start;
        }
        true
    }
}

/// Gaps, in a grammar in which they differ. Skips come first, so a rule that claims a gap passes it anew.
impl<G: Scanners> Text<'_, G> {
    /// Notes that the token just taken is a keyword.
    #[inline]
    pub fn note_keyword(&mut self) {
        self.at.follows_keyword = true;
    }

    /// Passes just the skips of `list`. After a keyword, a letter is then hidden.
    #[inline]
    pub(super) fn move_gap(&mut self, list: SkipList) {
        if self.at.lists != 1 << list {
            self.close_gap();
            if self.grammar.may_skip(self.at.byte) && self.at.start < self.len() {
                self.pass_gap_of(list);
            }
        }
        if self.at.follows_keyword && G::EMPTY_LISTS >> list & 1 == 0 {
            self.end_keyword();
        }
    }

    /// Lets the next token start where the last one ends.
    #[inline]
    pub(super) fn close_gap(&mut self) {
        self.waste(self.at.start - self.at.offset);
        self.allow(NO_GAP);
        (self.at.start, self.at.byte) = (self.at.offset, self.byte(self.at.offset).unwrap_or(0));
    }

    /// Claims the gap at the end of an entry rule or of a peek, and says whether the last token may end there.
    #[inline]
    pub fn claim_last_gap(&mut self, list: SkipList) -> bool {
        self.move_gap(list);
        !(self.at.is_hidden && self.at.lists != 0)
    }

    /// Whether a token of `follow` matches after a gap that it may have. No rule has claimed that gap yet, so each is
    /// tried. If none fits, the gap becomes the one after which a parse without recovery would fail.
    pub(super) fn can_start_after_some_gap(&mut self, follow: &G::Follow) -> bool {
        // Only what was expected after the last token knows the gaps, since the rule that has ended may be empty.
        let (here, follow) = (self.at, self.at.expected.map(|set| set.intersection(follow.next().words())));
        let mut lists = (0..G::Follow::LISTS).filter(|list| follow.lists() >> list & 1 == 1);
        self.at.expected = follow;
        if const { G::Follow::LISTS > 0 } {
            self.close_gap();
        }
        let fits = self.finds_legal_token()
            || lists.clone().any(|list| {
                self.move_gap(list);
                !self.at.is_hidden && self.finds_legal_token()
            });
        self.waste(self.at.start - self.at.offset);
        self.at = here;
        if let Some(list) = lists.next().filter(|_| !fits) {
            self.move_gap(list);
        }
        fits
    }

    fn finds_legal_token(&mut self) -> bool {
        self.at.token = UNSCANNED;
        let token = G::look(self);
        self.is_legal(token)
    }

    #[inline(never)]
    fn pass_gap_of(&mut self, list: SkipList) {
        let (end, lists) = self.pass_list(list, self.at.offset);
        self.allow(lists);
        (self.at.start, self.at.byte) = (end, self.byte(end).filter(|_| lists != 0).unwrap_or(0));
    }

    fn end_keyword(&mut self) {
        let unit = self.grammar.lexicon().automaton.unit;
        match unit.read(self.input.bytes(), self.at.offset) {
            Some((code, _)) if unit.is_cased_letter(code) || code == u32::from(b'_') => self.hide(),
            Some(_) => {}
            None => self.ending.note_lack_of_bytes(),
        }
    }
}

impl<G: Scanners> Text<'_, G> {
    /// Moves to the place of a syntax error, makes the expected tokens those of the error, and says what stands there.
    #[cold]
    pub(super) fn examine_dead_end(&mut self) -> Examined {
        let may_change = self.examine_next().may_change;
        let is_after_keyword = self.at.follows_keyword && self.at.is_hidden && self.at.lists != 0;
        let taken = self.joined_keyword_before(self.at.offset).filter(|_| is_after_keyword);
        let begun = self.last_token_begun();
        self.dead_end = DeadEnd::NONE;
        if let Some((offset, tokens)) = begun.or(taken) {
            if offset != self.at.start {
                (self.at.offset, self.at.start, self.at.expected) = (offset, offset, G::Follow::EMPTY);
                self.allow(NO_GAP);
            }
            self.at.expected = self.at.expected.with(tokens.words(), self.at.lists.trailing_zeros() as SkipList);
        }
        let start = self.at.start;
        let keyword = self.joined_keyword(start, &self.legal(&self.at.expected));
        // A token that matches here belongs to a branch that the text after it has ruled out.
        let mut first = self.examine_next();
        let mut next = first;
        while let Found::Token(token) = next.found
            && self.is_legal(token)
        {
            self.at.expected = self.at.expected.map(|set| set.difference(only::<G>(token).words()));
            next = self.examine_next();
        }
        if let Some(Literal { token, text, .. }) = keyword {
            let list = self.at.lists.trailing_zeros() as SkipList;
            self.at.expected = self.at.expected.with(only::<G>(*token).words(), list);
            (first.found, first.span.end) = (Found::Invalid(Invalid::Joined(*token)), start + text.len());
        }
        first.may_change |= may_change;
        first
    }

    /// The longest keyword among `tokens` that stands at `start` and runs into a word.
    fn joined_keyword(&self, start: usize, tokens: &SetOf<G>) -> Option<&'static Literal> {
        let (bytes, unit) = (self.input.bytes(), self.grammar.lexicon().automaton.unit);
        let is_joined = |literal: &&Literal| {
            let end = start + literal.text.len();
            let is_letter = |(code, _)| unit.is_cased_letter(code) || code == u32::from(b'_');
            tokens.bits().contains(literal.token)
                && bytes.get(start..end).is_some_and(|text| literal.starts_with(text))
                && unit.read(bytes, end).is_some_and(is_letter)
                && literal.ends_in_two_letters()
        };
        self.grammar.vocabulary().literals.iter().rev().find(is_joined).filter(|_| G::HAS_SKIPS)
    }

    /// The start of a keyword that runs into a word at `end`, and that keyword.
    fn joined_keyword_before(&self, end: usize) -> Option<(usize, SetOf<G>)> {
        self.grammar.vocabulary().literals.iter().rev().find_map(|literal| {
            let (start, keyword) = (end.checked_sub(literal.text.len())?, only::<G>(literal.token));
            self.joined_keyword(start, &keyword).map(|_| (start, keyword))
        })
    }

    /// Whether a choice was still open at the end of the input.
    #[cfg(feature = "alloc")]
    pub(crate) fn is_undecided_at_end(&self) -> bool {
        self.dead_end.start.state != DEAD && self.dead_end.stop == self.len()
    }

    /// The last place before the dead end at which tokens could begin, unless the parser is past it, and those tokens.
    pub(crate) fn last_token_begun(&self) -> Option<(usize, SetOf<G>)> {
        let DeadEnd { start: mut point, stop } = self.dead_end;
        let automaton = &self.grammar.lexicon().automaton;
        let (mut before, mut last) = (point, None);
        while stop >= self.at.start
            && let Some((next, _)) = automaton.advance(self.input.bytes(), point)
        {
            point = next;
            if !automaton.patterns(point.state).is_empty() {
                before = last.replace(point).unwrap_or(before);
            }
        }
        let last = last.filter(|last| last.offset >= self.at.start)?;
        let back = self.back_to_keyword(before, last).filter(|_| last == point);
        let (offset, mut tokens) = back.unwrap_or((last.offset, self.begun_at(last)));
        for label in self.grammar.vocabulary().labels.iter().filter(|label| label.is_of_token) {
            let is_named = !tokens.intersection(label.covers).bits().is_empty();
            set::put(tokens.words_mut(), label.bit, is_named);
        }
        Some((offset, tokens))
    }

    /// Nothing begins after a keyword that runs into a word. If only such a keyword leads from `before` to `last`, this
    /// gives its start, and the tokens that could begin there.
    fn back_to_keyword(&self, before: Point, last: Point) -> Option<(usize, SetOf<G>)> {
        let (start, keyword) = self.joined_keyword_before(last.offset).filter(|&(start, _)| start >= before.offset)?;
        // The state in which a predictor starts names no tokens.
        let begun = Some(self.begun_at(before)).filter(|tokens| !tokens.bits().is_empty());
        let could_begin = |token| begun.is_none_or(|tokens| start == before.offset && tokens.bits().contains(token));
        let mut rivals =
            self.grammar.lexicon().contextual.iter().filter(|it| could_begin(it.0) && !keyword.bits().contains(it.0));
        let end = |state| {
            self.grammar.lexicon().automaton.scan(self.input.bytes(), Point { state, offset: start }).longest.end
        };
        let is_alone = !rivals.any(|rival| end(rival.1) == last.offset);
        (is_alone && keyword.bits().first_shared(keyword.bits()).is_some_and(could_begin))
            .then_some((start, begun.unwrap_or(keyword)))
    }

    fn begun_at(&self, point: Point) -> SetOf<G> {
        SetOf::<G>::EMPTY.union(self.grammar.lexicon().automaton.patterns(point.state).0)
    }
}

fn only<G: Scanners>(token: Token) -> SetOf<G> {
    let mut only = SetOf::<G>::EMPTY;
    set::put(only.words_mut(), token, true);
    only
}
