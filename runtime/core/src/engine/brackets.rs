//! Brackets: `(`, but also the `if` that an `end` closes. An error points to the innermost one that is open.

use super::{Bits, Lexer, NONE, State, Token};
use crate::Span;

#[derive(Clone, Copy)]
pub enum Role {
    Plain,
    /// It `holds` the tokens that can stand between it and its `closer`, outside further brackets.
    Opens {
        closer: Token,
        holds: &'static [u64],
    },
    /// A closing bracket, or a word such as `else`, which closes a part of one.
    Closes,
}

/// An opener that has been taken: from the top bit down its start, its length and the token that will close it. Every
/// bracket in the input saves and restores one, so it is a single word.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bracket(u64);

impl Bracket {
    pub(super) const NONE: Self = Self(NONE as u64);

    #[inline]
    fn new(start: usize, length: usize, closer: Token) -> Self {
        Self((start as u64) << 24 | (length.min(0xFF) as u64) << 16 | u64::from(closer))
    }

    pub(super) fn start(self) -> usize {
        (self.0 >> 24) as usize
    }

    #[inline]
    pub(super) fn closer(self) -> Token {
        self.0 as Token
    }

    pub(super) fn span_if_closed_by(self, legal: Bits<'_>) -> Option<Span> {
        let (start, length) = ((self.0 >> 24) as usize, usize::from((self.0 >> 16) as u8));
        legal.contains(self.0 as Token).then_some(Span { start, end: start + length })
    }
}

impl<L: Lexer, E> State<'_, L, E> {
    /// The innermost bracket, which is to be put back when the next one is closed.
    #[inline]
    pub fn bracket(&self) -> Bracket {
        self.bracket
    }

    /// Opens a bracket with the token that a look has just found.
    #[inline]
    pub fn open(&mut self, closer: Token) {
        let (start, end) = (self.lexer.start(), self.lexer.end());
        self.bracket = Bracket::new(start, end.wrapping_sub(start), closer);
    }

    /// Closes the innermost bracket, which leaves the `outer` one.
    #[inline]
    pub fn close(&mut self, outer: Bracket) {
        self.bracket = outer;
    }
}
