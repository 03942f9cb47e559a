//! The lexer for strings and bytes: a position, one token of lookahead, and the grammar's generated scanners.
//!
//! There is no token stream. A choice asks for the next byte, and runs a scanner only if that byte can start one of
//! its tokens. What it finds stays in `token`, `start` and `end` for the next choice at the same position.

use super::lexer::Gap;
use super::lexicon::{Next, Probe};
use super::runs::{self, Ranges};
use super::{
    Bits, END, Found, Input, Invalid, Legal, Lexer, Lexicon, Match, NONE, Remember, Sighting, StateId, Token, steps,
};
use crate::Span;

/// The generated lexer of one grammar.
pub trait Scanners: Sized {
    type Input: Input + ?Sized;
    type Memory: Remember;

    const LEXICON: &'static Lexicon;

    /// The longest match of the automaton that starts in `state`, with keywords looked up.
    fn scan(text: &mut Text<'_, Self>, state: StateId, start: usize) -> Match {
        text.walk(state, start)
    }

    /// Calls the `#[extend]` function of `token`.
    fn extend(_token: Token, _opener: &Self::Input, _rest: &Self::Input) -> Option<usize> {
        None
    }
}

pub struct Text<'input, S: Scanners> {
    input: &'input S::Input,
    /// The end of the last token taken.
    offset: usize,
    /// The end of the skips after `offset`, if it is greater than `offset`.
    start: usize,
    /// The end of `token`. It is greater than `offset` exactly while `token` is the next one.
    end: usize,
    token: Token,
    /// The offset after which the `#[no_skip]` rule now being parsed sees nothing that follows a skip.
    glued_at: usize,
    memory: S::Memory,
}

const NOWHERE: usize = usize::MAX;

/// What generated scanners use.
impl<'input, S: Scanners> Text<'input, S> {
    #[inline]
    pub fn new(input: &'input S::Input) -> Self {
        Self { input, offset: 0, start: 0, end: 0, token: NONE, glued_at: NOWHERE, memory: S::Memory::NEW }
    }

    #[inline]
    pub fn skip_bom(mut self) -> Self {
        const BOM: &[u8] = "\u{feff}".as_bytes();
        if self.input.bytes().starts_with(BOM) {
            self.offset = BOM.len();
        }
        self
    }

    #[inline]
    pub fn offset(&self) -> usize {
        self.offset
    }

    #[inline]
    pub fn byte(&self, at: usize) -> Option<u8> {
        steps::count(1);
        let bytes = self.input.bytes();
        if at < bytes.len() { Some(bytes[at]) } else { None }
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

    /// The end of the skips after the last token, if a choice has already passed over them.
    #[inline]
    pub fn skipped(&self) -> Option<usize> {
        if self.start > self.offset { Some(self.start) } else { None }
    }

    /// Notes that the skips end at `start`, and returns the byte there.
    #[inline]
    pub fn start_at(&mut self, start: usize) -> Option<u8> {
        self.start = start;
        self.byte(start)
    }

    /// A start at which nothing is found, not even the end of input: for a skip that is never closed.
    #[inline]
    pub fn beyond_end(&self) -> usize {
        self.input.bytes().len() + 1
    }

    /// Notes that the next token is `token`, of one byte.
    #[inline]
    pub fn single(&mut self, token: Token) -> Token {
        (self.token, self.end) = (token, self.start + 1);
        token
    }

    /// Finds the next token with `scanner`, unless an earlier choice has.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn scan_with(&mut self, scanner: fn(&mut Self, usize) -> Match) -> Token {
        if self.end <= self.offset {
            let Match { token, end } = scanner(self, self.start);
            (self.token, self.end) = (token, if token == NONE { self.start + 1 } else { end });
        }
        self.token
    }

    /// What comes next where there is no byte.
    #[inline]
    pub fn end_of_input(&self) -> Token {
        if self.start == self.input.bytes().len() { END } else { NONE }
    }
}

/// What generated rules use.
impl<'input, S: Scanners> Text<'input, S> {
    #[inline]
    pub fn slice(&self, span: Span) -> &'input S::Input {
        self.input.slice(span.start, span.end)
    }

    /// The text of the token last looked at.
    #[inline]
    pub fn token_text(&self) -> &'input S::Input {
        self.input.slice(self.start, self.end)
    }

    /// The input from the start of the token last looked at.
    #[inline]
    pub fn rest(&self) -> &'input S::Input {
        self.input.slice(self.start, self.input.bytes().len())
    }

    /// Forbids a skip before the next token, if anything was taken since `progress`.
    #[inline]
    pub fn glue(&mut self, progress: usize) {
        if self.offset != progress {
            self.glued_at = self.offset;
        }
    }

    /// Leaves the gap before the next token to the calling rule, if anything was taken since `progress`.
    #[inline]
    pub fn unglue(&mut self, progress: usize) {
        if self.offset != progress {
            self.glued_at = NOWHERE;
        }
    }

    /// Whether the global tokens after the next one are in `sets`, one after the other.
    pub fn peek(&mut self, sets: &[&[u64]]) -> bool {
        self.peek_past(Bits(&[1 << END]), sets)
    }

    /// Like [`peek`](Self::peek), with nothing skipped between the tokens.
    pub fn peek_glued(&mut self, sets: &[&[u64]]) -> bool {
        self.peek_past(Bits(&[]), sets)
    }

    fn peek_past(&mut self, spaced: Bits<'_>, sets: &[&[u64]]) -> bool {
        let mut offset = self.end;
        sets.iter().all(|set| {
            let next = self.next(offset, Legal { next: Bits(&[]), spaced });
            self.memory.reach(next.end);
            offset = next.end;
            Bits(set).contains(next.token)
        })
    }

    #[inline]
    fn next(&mut self, offset: usize, legal: Legal<'_>) -> Next {
        let bytes = self.input.bytes();
        S::LEXICON.next(self, bytes, offset, legal)
    }

    /// Keeps `next` as the lookahead. What is no token, or may not follow the skips before it, is kept as `NONE`.
    fn keep(&mut self, next: Next, legal: Legal<'_>) {
        let is_cut_off =
            next.start > self.offset && !legal.spaced.contains(next.token) && legal.next.contains(next.token);
        self.token = if is_cut_off { NONE } else { next.token };
        (self.start, self.end) = (next.start, next.end.max(next.start + 1));
    }
}

impl<S: Scanners> Lexer for Text<'_, S> {
    #[inline]
    fn progress(&self) -> usize {
        self.offset
    }

    #[inline]
    fn taken_end(&self) -> usize {
        self.offset
    }

    #[inline]
    fn start(&self) -> usize {
        self.start
    }

    #[inline]
    fn look(&mut self, legal: Legal<'_>) -> Token {
        if self.end <= self.offset {
            let next = self.next(self.offset, legal);
            self.keep(next, legal);
        }
        if self.glued_at == self.offset && self.start > self.offset { NONE } else { self.token }
    }

    fn examine(&mut self, legal: Legal<'_>) -> Sighting {
        let mut next = self.next(self.offset, legal);
        let sighting = sight(S::LEXICON, self.input.bytes(), self.offset, next, legal);
        next.end = sighting.span.end;
        self.glued_at = NOWHERE;
        self.keep(next, legal);
        sighting
    }

    #[inline]
    fn take(&mut self) {
        self.offset = self.end;
    }
}

fn sight(lexicon: &Lexicon, bytes: &[u8], offset: usize, next: Next, legal: Legal<'_>) -> Sighting {
    let gap = match bytes.slice(offset, next.start) {
        [] => Gap::None,
        skipped if skipped.iter().any(|byte| matches!(byte, b'\n' | b'\r')) => Gap::NewLine,
        _ => Gap::SameLine,
    };
    let (found, end) = match next {
        Next { unclosed: Some(token), .. } => (Found::Invalid(Invalid::Unclosed(token)), next.end),
        Next { token: NONE, .. } => {
            let (invalid, end) =
                lexicon.diagnose(bytes, next.start, if gap == Gap::None { legal.next } else { legal.spaced });
            (Found::Invalid(invalid), end)
        }
        Next { token: END, .. } => (Found::End, next.end),
        Next { token, .. } => (Found::Token(token), next.end),
    };
    Sighting { found, span: Span { start: next.start, end }, gap }
}

impl<S: Scanners> Probe for Text<'_, S> {
    fn scan(&mut self, state: StateId, start: usize) -> Match {
        S::scan(self, state, start)
    }

    fn extend(&mut self, start: usize, opener: Match) -> Option<usize> {
        let rest = self.input.slice(opener.end, self.input.bytes().len());
        let length = S::extend(opener.token, self.input.slice(start, opener.end), rest)?;
        opener.end.checked_add(length).filter(|&end| self.input.is_boundary(end))
    }

    fn discard(&mut self, end: usize) {
        self.memory.reach(end);
    }
}
