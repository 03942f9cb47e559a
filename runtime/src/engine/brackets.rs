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

/// An opener that has been taken, and the token that will close it.
#[derive(Clone, Copy)]
pub struct Bracket {
    start: usize,
    length: u16,
    closer: Token,
}

impl Bracket {
    pub(super) const NONE: Self = Self { start: 0, length: 0, closer: NONE };

    pub(super) fn span_if_closed_by(self, legal: Bits<'_>) -> Option<Span> {
        legal.contains(self.closer).then_some(Span { start: self.start, end: self.start + usize::from(self.length) })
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
        self.bracket = Bracket { start, length: end.wrapping_sub(start) as u16, closer };
    }

    /// Closes the innermost bracket, which leaves the `outer` one.
    #[inline]
    pub fn close(&mut self, outer: Bracket) {
        self.bracket = outer;
    }
}
