//! The lexer for strings and bytes: a position, one token of lookahead, and the grammar's generated scanners.
//!
//! There is no token stream. A choice asks for the next byte, and runs a scanner only if that byte can start one of
//! its tokens. What it finds stays in `token`, `start` and `end` for the next choice at the same position.

mod general;
mod peeking;
mod scanning;

use super::{
    Digits, END, Input, Legal, Lexer, Lexicon, Match, NONE, Remember, RememberPeeks, Sighting, StateId, Token, steps,
};
use crate::Span;

/// The generated lexer of one grammar.
pub trait Scanners: Sized {
    type Input: Input + ?Sized;
    type Memory: Remember;
    type Peeks: RememberPeeks;

    const LEXICON: &'static Lexicon;
    /// Whether the skips after a token are passed as soon as it is taken. Where they depend on what is legal, that
    /// might be wasted without bound, and so each choice does it.
    const SKIPS_AHEAD: bool;
    /// Whether some choice finds its token by the general rule.
    const HAS_CONTESTS: bool;
    const HAS_SKIPS: bool = false;
    /// Whether a space is a whole skip if a byte follows with which no skip starts.
    const SKIPS_A_SPACE: bool = false;

    /// False only if no skip starts with `byte`.
    #[inline]
    fn may_skip(_byte: u8) -> bool {
        false
    }

    /// The end of the skip at `start`, or `start` if there is none.
    fn skip_end(_text: &mut Text<'_, Self>, start: usize) -> usize {
        start
    }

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
    /// The end of the skips after `offset`, once they have been passed.
    start: usize,
    /// The byte at `start`, or 0 if there is none.
    byte: u8,
    /// The end of `token`. It is greater than `offset` exactly while `token` is the next one.
    end: usize,
    token: Token,
    /// The offset after which the `#[no_skip]` rule now being parsed sees nothing that follows a skip.
    glued_at: usize,
    memory: S::Memory,
    digits: Digits,
    /// The passes of `peek`, and the memory of the scans with which they follow the parser.
    peeks: Option<(S::Peeks, S::Memory)>,
}

const NOWHERE: usize = usize::MAX;

/// What generated looks use.
impl<'input, S: Scanners> Text<'input, S> {
    #[inline]
    pub fn new(input: &'input S::Input) -> Self {
        Self::starting_at(input, 0)
    }

    #[inline]
    pub fn after_bom(input: &'input S::Input) -> Self {
        const BOM: &[u8] = "\u{feff}".as_bytes();
        Self::starting_at(input, if input.bytes().starts_with(BOM) { BOM.len() } else { 0 })
    }

    #[inline]
    fn starting_at(input: &'input S::Input, end: usize) -> Self {
        let mut text = Self {
            input,
            offset: 0,
            start: 0,
            byte: 0,
            end,
            token: NONE,
            glued_at: NOWHERE,
            memory: S::Memory::NEW,
            digits: Digits::NONE,
            peeks: None,
        };
        text.take();
        text
    }

    /// The first byte of the next token, or 0 if there is none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_byte(&mut self) -> u8 {
        if !S::SKIPS_AHEAD {
            self.skip();
        }
        self.byte
    }

    /// Most gaps between tokens are empty or one space, so only the others cost a call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip(&mut self) {
        steps::count(1);
        let at = self.offset;
        (self.start, self.byte) = match self.input.bytes().get(at..at + 2) {
            _ if !S::HAS_SKIPS => (at, self.byte(at).unwrap_or(0)),
            Some(&[byte, _]) if !S::may_skip(byte) => (at, byte),
            Some(&[b' ', byte]) if S::SKIPS_A_SPACE && !S::may_skip(byte) => (at + 1, byte),
            _ => self.skip_far(at),
        };
    }

    #[inline(never)]
    fn skip_far(&mut self, mut start: usize) -> (usize, u8) {
        if !S::SKIPS_AHEAD && self.start > start {
            return (self.start, self.byte(self.start).unwrap_or(0));
        }
        loop {
            let end = S::skip_end(self, start);
            let byte = self.byte(end).unwrap_or(0);
            if !S::may_skip(byte) || end == start {
                return (end, byte);
            }
            start = end;
        }
    }

    /// Notes that the next token is `token`, of one byte.
    #[inline]
    pub fn single(&mut self, token: Token) -> Token {
        self.end = self.start + 1;
        if S::HAS_CONTESTS {
            self.token = token;
        }
        token
    }

    /// Finds the next token with `scanner`, unless an earlier choice has.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn scan_once(&mut self, scanner: impl FnOnce(&mut Self, usize) -> Match) -> Token {
        if self.end <= self.offset {
            let Match { token, end } = scanner(self, self.start);
            (self.token, self.end) = (token, if token == NONE { self.start + 1 } else { end });
        }
        self.token
    }

    /// Finds the next token with `scanner`, for a caller that takes it at once or fails.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn scan_now(&mut self, scanner: impl FnOnce(&mut Self, usize) -> Match) -> Token {
        let Match { token, end } = scanner(self, self.start);
        self.end = end;
        token
    }

    #[inline]
    pub fn has_no_byte(&self) -> bool {
        self.start >= self.input.bytes().len()
    }

    /// What comes next if no token does.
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
        self.look_by_rule(legal)
    }

    #[inline]
    fn examine(&mut self, legal: Legal<'_>) -> Sighting {
        self.examine_by_rule(legal)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self) {
        self.offset = self.end;
        if S::SKIPS_AHEAD {
            self.skip();
        }
    }
}
