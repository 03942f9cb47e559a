//! Which token comes next: the whole rule, for any grammar.
//!
//! Generated code takes a short cut wherever the next byte settles the token. It comes here where contextual tokens or
//! `#[no_skip]` make that depend on what is legal, for `peek`, and for every error.

use core::cmp::Ordering;

use super::automaton::DEAD;
use super::{Automaton, Bits, END, Invalid, Legal, Match, NONE, StateId, Token};

pub struct Lexicon {
    pub automaton: Automaton,
    /// Where the automaton of all global tokens starts.
    pub global: StateId,
    /// Where the automaton of all skips starts.
    pub skips: StateId,
    /// Each contextual token, and where its automaton starts.
    pub contextual: &'static [(Token, StateId)],
    /// One for each token and skip.
    pub lexemes: &'static [Lexeme],
}

#[derive(Clone, Copy)]
pub struct Lexeme {
    /// Of two matches of one length, the higher rank wins.
    pub rank: u16,
    pub is_literal: bool,
    /// Whether the pattern is only an opener, for an `#[extend]` function.
    pub extends: bool,
}

/// A literal that is left out of the automaton, since a pattern matches it too: it is looked up after that pattern.
pub struct Keyword {
    pub text: &'static [u8],
    pub token: Token,
    pub ignore_case: bool,
}

impl Keyword {
    /// The token of `text` among `keywords`, which are sorted by length and then by lower-case text.
    pub fn find(keywords: &[Self], text: &[u8]) -> Option<Token> {
        let first = keywords.partition_point(|keyword| keyword.order(text).is_lt());
        let mut spellings = keywords.get(first..)?.iter().take_while(|keyword| keyword.order(text).is_eq());
        spellings.find(|keyword| keyword.ignore_case || keyword.text == text).map(|keyword| keyword.token)
    }

    fn order(&self, mut theirs: &[u8]) -> Ordering {
        let (mut ours, mut order) = (self.text, self.text.len().cmp(&theirs.len()));
        while let (Ordering::Equal, [a, our_rest @ ..], [b, their_rest @ ..]) = (order, ours, theirs) {
            (order, ours, theirs) = (a.to_ascii_lowercase().cmp(&b.to_ascii_lowercase()), our_rest, their_rest);
        }
        order
    }
}

/// The scanners of one grammar, at work on one input.
pub(super) trait Probe {
    /// The longest match of the automaton that starts in `state`.
    fn scan(&mut self, state: StateId, start: usize) -> Match;

    /// Where the token that starts with `opener` ends.
    fn extend(&mut self, start: usize, opener: Match) -> Option<usize>;

    /// Notes that a match up to `end` was thrown away.
    fn discard(&mut self, end: usize);
}

/// What comes after the skips.
#[derive(Clone, Copy)]
pub(super) struct Next {
    pub(super) start: usize,
    /// `NONE` if no token matches.
    pub(super) token: Token,
    pub(super) end: usize,
    /// The token or skip whose `#[extend]` function found no end.
    pub(super) unclosed: Option<Token>,
}

impl Next {
    pub(super) const fn end_at(start: usize) -> Self {
        Self { start, token: END, end: start, unclosed: None }
    }
}

/// What stands at one offset.
pub(super) enum Step {
    /// With its end.
    Skip(usize),
    Token(Next),
}

/// A match, with what it competes by.
#[derive(Clone, Copy)]
struct Candidate {
    found: Match,
    reach: usize,
    rank: u16,
}

impl Candidate {
    const NONE: Self = Self { found: Match::NONE, reach: 0, rank: 0 };
}

impl Lexicon {
    pub(super) fn next(&self, probe: &mut dyn Probe, bytes: &[u8], offset: usize, legal: Legal<'_>) -> Next {
        let tries_skips = self.skips != DEAD && !legal.spaced.is_empty();
        let (mut start, mut allowed) = (offset, legal.next);
        loop {
            match self.step(probe, bytes, start, allowed, tries_skips) {
                Step::Skip(end) => (start, allowed) = (end, legal.spaced),
                Step::Token(next) => return next,
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn step(
        &self,
        probe: &mut dyn Probe,
        bytes: &[u8],
        start: usize,
        allowed: Bits<'_>,
        tries_skips: bool,
    ) -> Step {
        let Some((class, _)) = self.automaton.read(bytes, start) else { return Step::Token(Next::end_at(start)) };
        let mut scan = |state| self.scan(probe, state, class, start);
        let global = scan(self.global);
        let skip = if tries_skips { scan(self.skips) } else { Candidate::NONE };
        let mut winner = if allowed.contains(global.found.token) { global } else { Candidate::NONE };
        let mut furthest = global.found.end.max(skip.found.end);
        for &(token, state) in self.contextual.iter().filter(|(token, _)| allowed.contains(*token)) {
            let rival = scan(state);
            furthest = furthest.max(rival.found.end);
            if rival.found.token == token && (rival.reach, rival.rank) > (winner.reach, winner.rank) {
                winner = rival;
            }
        }
        let is_skip = skip.reach > winner.reach.max(global.reach);
        let opener = match winner.found {
            _ if is_skip => skip.found,
            Match { token: NONE, .. } => global.found,
            winner => winner,
        };
        if furthest > opener.end {
            probe.discard(furthest);
        }
        let end = if self.lexeme(opener.token).extends { probe.extend(start, opener) } else { Some(opener.end) };
        match end {
            Some(end) if is_skip => Step::Skip(end),
            Some(end) => Step::Token(Next { start, token: opener.token, end, unclosed: None }),
            None => Step::Token(Next { start, token: NONE, end: bytes.len(), unclosed: Some(opener.token) }),
        }
    }

    /// The longest match from `state`, unless the `class` of the first symbol shows that there is none.
    #[inline(never)]
    fn scan(&self, probe: &mut dyn Probe, state: StateId, class: u16, start: usize) -> Candidate {
        if self.automaton.step(state, class) == DEAD {
            return Candidate::NONE;
        }
        let found = probe.scan(state, start);
        Candidate { found, reach: self.reach(found), rank: self.lexeme(found.token).rank }
    }

    /// Why no token starts at `start`, and where the bad text ends: the pattern that gets furthest tells.
    #[cold]
    pub(super) fn diagnose(&self, bytes: &[u8], start: usize, legal: Bits<'_>) -> (Invalid, usize) {
        let Automaton { unit, .. } = self.automaton;
        let (first, second) = unit.read(bytes, start).unwrap_or((0, start));
        let mut verdict = (Invalid::Stray(unit.symbol(first)), second);
        let mut furthest = start;
        let mut consider = |state: StateId| {
            let walk = self.automaton.walk(bytes, state, start);
            let token = self.automaton.heading(walk.state);
            let is_skip = state == self.skips;
            // One character of a skip is no comment yet, and a skip that matches was not tried here.
            let is_telling =
                walk.longest.token == NONE && !self.lexeme(token).is_literal && !(is_skip && walk.offset <= second);
            if walk.offset > furthest && is_telling {
                let is_delimited = is_skip || bytes.get(start..walk.offset).is_some_and(opens_a_quote);
                let invalid = match unit.read(bytes, walk.offset) {
                    None | Some((0x0A | 0x0D, _)) if is_delimited => Invalid::Unclosed(token),
                    None | Some((0x0A | 0x0D, _)) => Invalid::Incomplete(token),
                    Some((code, _)) => Invalid::Spoiled(token, unit.symbol(code)),
                };
                furthest = walk.offset;
                verdict = (invalid, walk.offset);
            }
        };
        consider(self.global);
        consider(self.skips);
        for &(_, state) in self.contextual.iter().filter(|(token, _)| legal.contains(*token)) {
            consider(state);
        }
        verdict
    }

    #[inline]
    fn lexeme(&self, token: Token) -> Lexeme {
        const NO_TOKEN: Lexeme = Lexeme { rank: 0, is_literal: true, extends: false };
        self.lexemes.get(usize::from(token)).copied().unwrap_or(NO_TOKEN)
    }

    /// How matches compete by length: an opener beats every match that is none.
    #[inline]
    pub(super) fn reach(&self, found: Match) -> usize {
        // No offset has its top bit set.
        usize::from(self.lexeme(found.token).extends).rotate_right(1) | found.end
    }
}

/// Whether a quotation mark stands at the start of `text`, or after a short prefix such as `b` or `r#`.
fn opens_a_quote(text: &[u8]) -> bool {
    text.iter().take(3).any(|byte| matches!(byte, b'"' | b'\'' | b'`'))
}
