//! Sets of tokens, a bit for each.

use super::{Legal, Token};

/// A borrowed set. Words that are missing at its end are zero.
#[derive(Clone, Copy)]
pub struct Bits<'a>(pub &'a [u64]);

impl Bits<'_> {
    #[inline]
    pub fn contains(self, token: Token) -> bool {
        match self.0.get(usize::from(token / 64)) {
            Some(word) => word >> (token % 64) & 1 == 1,
            None => false,
        }
    }

    pub(super) fn is_empty(self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }
}

/// What may come after some point of a parse, given the rules now being parsed.
///
/// `W` is the number of words in a set. `S` and `R` are `W` in a grammar that needs their set, and otherwise 0.
#[derive(Clone, Copy)]
pub struct Follow<const W: usize, const S: usize, const R: usize> {
    /// The tokens that may come next.
    pub next: [u64; W],
    /// For `#[no_skip]`: those of `next` that may also come after a skip.
    pub spaced: [u64; S],
    /// For `#[recover]`: the literals that the rules now being parsed are still waiting for.
    pub awaited: [u64; R],
}

impl<const W: usize, const S: usize, const R: usize> Follow<W, S, R> {
    /// For a point after which the rule may end, so that `outer` may come next too.
    #[inline]
    pub fn or(&self, outer: &Self) -> Self {
        Self { next: union(self.next, &outer.next), spaced: union(self.spaced, &outer.spaced), ..self.before(outer) }
    }

    /// For a point after which the rule must go on, so that `outer` comes only later.
    #[inline]
    pub fn before(&self, outer: &Self) -> Self {
        Self { awaited: union(self.awaited, &outer.awaited), ..*self }
    }

    /// For the right operand of a non-associative operator, which none of `banned` may follow.
    #[inline]
    pub fn without(mut self, banned: &[u64]) -> Self {
        for set in [&mut self.next[..], &mut self.spaced[..]] {
            set.iter_mut().zip(banned).for_each(|(word, banned)| *word &= !banned);
        }
        self
    }

    pub(super) fn with(mut self, more: &[u64; W]) -> Self {
        for set in [&mut self.next[..], &mut self.spaced[..]] {
            set.iter_mut().zip(more).for_each(|(word, more)| *word |= more);
        }
        self
    }

    #[inline]
    pub(super) fn legal(&self) -> Legal<'_> {
        Legal { next: Bits(&self.next), spaced: Bits(if S == 0 { &self.next } else { &self.spaced }) }
    }
}

#[inline]
pub(super) fn union<const N: usize>(mut words: [u64; N], others: &[u64; N]) -> [u64; N] {
    let mut index = 0;
    while index < N {
        words[index] |= others[index];
        index += 1;
    }
    words
}
