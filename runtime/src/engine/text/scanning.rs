//! What generated scanners are made of.

use super::{Scanners, Text};
use crate::engine::lexicon::Probe;
use crate::engine::runs::{self, Ranges};
use crate::engine::{Digits, Input, Match, Remember, StateId, steps};

impl<'input, S: Scanners> Text<'input, S> {
    #[inline]
    pub fn byte(&self, at: usize) -> Option<u8> {
        steps::count(1);
        let bytes = self.input.bytes();
        if at < bytes.len() { Some(bytes[at]) } else { None }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has_at(&self, at: usize, text: &[u8]) -> bool {
        steps::count(text.len());
        self.input.bytes().get(at..at + text.len()) == Some(text)
    }

    /// The end of the digits from `start` on, whose value is kept for a conversion.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fold_digits(&mut self, start: usize) -> usize {
        self.digits = Digits::read(self.input.bytes(), start);
        steps::count(self.digits.end() - start);
        self.digits.end()
    }

    #[inline]
    pub fn digits(&self) -> (&'input [u8], &Digits) {
        (self.input.bytes(), &self.digits)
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

    /// The end of the run of bytes from `at` that are not in `ranges`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run_until(&self, at: usize, ranges: Ranges<'_>) -> usize {
        runs::run_until(self.input.bytes(), at, ranges)
    }

    /// Scans by the table, which knows all of Unicode and never reads the same text over and over.
    #[inline(never)]
    pub fn walk(&mut self, state: StateId, start: usize) -> Match {
        self.memory.longest_match(&S::LEXICON.automaton, self.input.bytes(), state, start)
    }

    /// Whether a scan from `start` must [`walk`](Self::walk) to keep lexing linear.
    #[inline]
    pub fn has_read(&self, start: usize) -> bool {
        self.memory.has_read(start)
    }

    /// Completes a match whose pattern may be only an opener.
    #[inline]
    pub fn extended(&mut self, start: usize, found: Match) -> Match {
        match S::LEXICON.lexemes.get(usize::from(found.token)) {
            Some(lexeme) if lexeme.extends => {
                self.extend(start, found).map_or(Match::NONE, |end| Match { end, ..found })
            }
            _ => found,
        }
    }

    /// Whether `skip` wins against the `token` that starts at the same place.
    #[inline]
    pub fn skip_wins(&mut self, skip: Match, token: Match) -> bool {
        let wins = S::LEXICON.reach(skip) > S::LEXICON.reach(token);
        let (winner, loser) = if wins { (skip, token) } else { (token, skip) };
        if loser.end > winner.end {
            self.discard(loser.end);
        }
        wins
    }

    /// A start at which nothing is found, not even the end of input: for a skip that is never closed.
    #[inline]
    pub fn beyond_end(&self) -> usize {
        self.input.bytes().len() + 1
    }
}
