//! What the parser asks of any source of tokens.

use super::{Bits, END, Symbol, Token};
use crate::Span;

/// A source of tokens with one token of lookahead.
pub trait Lexer {
    /// A number that grows with each token taken.
    fn progress(&self) -> usize;

    /// Where the last token taken ends.
    fn taken_end(&self) -> usize;

    /// Where the token last looked at starts.
    fn start(&self) -> usize;

    /// The next token. It stays the next one, whatever is legal later, until it is taken.
    fn look(&mut self, legal: Legal<'_>) -> Token;

    /// Looks afresh at what comes next, token or not, and says all that is known about it.
    fn examine(&mut self, legal: Legal<'_>) -> Sighting;

    /// Moves past what was last looked at or examined.
    fn take(&mut self);
}

/// The tokens that may come next.
#[derive(Clone, Copy)]
pub struct Legal<'a> {
    pub(super) next: Bits<'a>,
    /// Those of `next` that may also come after a skip.
    pub(super) spaced: Bits<'a>,
}

#[derive(Clone, Copy)]
pub struct Sighting {
    pub(super) found: Found,
    pub(super) span: Span,
    pub(super) gap: Gap,
}

/// What was skipped in front of a token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gap {
    None,
    SameLine,
    NewLine,
}

#[derive(Clone, Copy)]
pub enum Found {
    Token(Token),
    /// A token of the user's lexer that no declaration matches.
    Undeclared,
    End,
    Invalid(Invalid),
}

/// Why some input is no token.
#[derive(Clone, Copy)]
pub enum Invalid {
    /// No token starts with this symbol.
    Stray(Symbol),
    /// A string or comment runs into the end of its line, or of the input.
    Unclosed(Token),
    /// Any other token does.
    Incomplete(Token),
    /// A token starts well, and cannot go on with this symbol.
    Spoiled(Token, Symbol),
    /// The user's lexer gave an error.
    Rejected,
}

impl Found {
    pub(crate) fn token(self) -> Option<Token> {
        match self {
            Found::Token(token) => Some(token),
            Found::End => Some(END),
            Found::Undeclared | Found::Invalid(_) => None,
        }
    }
}
