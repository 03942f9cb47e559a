//! The lexer for `#[input(tokens(..))]`: a short queue in front of the user's iterator.

use super::lexer::Gap;
use super::{Bits, END, Found, Invalid, Legal, Lexer, Miss, NONE, Sighting, Token};
use crate::Span;

/// The user's tokens, with `None` for an error of their lexer.
pub type TokenSource<'a, K> = &'a mut dyn Iterator<Item = (Option<K>, Span)>;

/// `N` is the length of the longest `peek`, and at least 1.
pub struct Tokens<'a, K, const N: usize> {
    source: TokenSource<'a, K>,
    classify: fn(&K) -> Token,
    queue: [Queued<K>; N],
    queued: usize,
    taken: usize,
    end: usize,
}

struct Queued<K> {
    value: Option<K>,
    token: Token,
    span: Span,
}

impl<'a, K, const N: usize> Tokens<'a, K, N> {
    pub fn new(source: TokenSource<'a, K>, classify: fn(&K) -> Token) -> Self {
        let queue = core::array::from_fn(|_| Queued { value: None, token: NONE, span: Span::default() });
        Self { source, classify, queue, queued: 0, taken: 0, end: 0 }
    }

    /// The user's value of the token last looked at.
    #[inline]
    pub fn value(&mut self) -> Option<K> {
        self.queue[0].value.take()
    }

    /// Whether the tokens after the next one are in `sets`, one after the other.
    pub fn peek<'s>(&mut self, sets: &[&'s [u64]]) -> Result<(), Miss<'s>> {
        let miss = (1..N).zip(sets).find(|&(index, set)| !Bits(set).contains(self.at(index).token));
        miss.map_or(Ok(()), |(index, &wanted)| Err(Miss { progress: self.taken + index, wanted }))
    }

    /// The token `index` places ahead. All before it are queued.
    #[inline]
    fn at(&mut self, index: usize) -> &Queued<K> {
        if index == self.queued {
            let end = index.checked_sub(1).map_or(self.end, |before| self.queue[before].span.end);
            self.queue[index] = match self.source.next() {
                Some((value, span)) => Queued { token: value.as_ref().map_or(NONE, self.classify), value, span },
                None => Queued { value: None, token: END, span: Span { start: end, end } },
            };
            self.queued += 1;
        }
        &self.queue[index]
    }
}

impl<K, const N: usize> Lexer for Tokens<'_, K, N> {
    #[inline]
    fn progress(&self) -> usize {
        self.taken
    }

    #[inline]
    fn taken_end(&self) -> usize {
        self.end
    }

    #[inline]
    fn start(&self) -> usize {
        self.queue[0].span.start
    }

    #[inline]
    fn look(&mut self, _: Legal<'_>) -> Token {
        self.at(0).token
    }

    fn examine(&mut self, _: Legal<'_>) -> Sighting {
        let next = self.at(0);
        let found = match next {
            Queued { token: END, .. } => Found::End,
            Queued { token: NONE, value: None, .. } => Found::Invalid(Invalid::Rejected),
            Queued { token: NONE, .. } => Found::Undeclared,
            Queued { token, .. } => Found::Token(*token),
        };
        Sighting { found, span: next.span, gap: Gap::None }
    }

    #[inline]
    fn take(&mut self) {
        self.end = self.queue[0].span.end;
        self.taken += 1;
        self.queued = self.queued.saturating_sub(1);
        for index in 0..self.queued {
            self.queue.swap(index, index + 1);
        }
    }
}
