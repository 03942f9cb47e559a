//! Sets of tokens, a bit for each.

use super::Token;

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

    #[inline]
    pub(super) fn is_empty(self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    #[inline]
    pub(super) fn has_several(self) -> bool {
        let mut words = self.0.iter().filter(|&&word| word != 0);
        words.next().is_some_and(|word| !word.is_power_of_two()) || words.next().is_some()
    }

    /// The lowest token that is in both sets.
    #[inline(never)]
    pub(super) fn first_shared(self, other: Bits<'_>) -> Option<Token> {
        let shared = self.0.iter().zip(other.0).map(|(ours, theirs)| ours & theirs);
        let (index, word) = shared.enumerate().find(|&(_, word)| word != 0)?;
        Some(index as Token * 64 + word.trailing_zeros() as Token)
    }
}

/// An owned set, which is an array as wide as its grammar needs.
pub trait Set: Copy + PartialEq + 'static {
    const EMPTY: Self;

    fn words(&self) -> &[u64];

    fn words_mut(&mut self) -> &mut [u64];

    /// Combines each word with that of `other`, in which missing words are zero.
    fn combine(self, other: &[u64], operation: impl Fn(u64, u64) -> u64) -> Self;

    #[inline]
    fn bits(&self) -> Bits<'_> {
        Bits(self.words())
    }

    #[inline]
    fn union(self, other: &[u64]) -> Self {
        self.combine(other, |ours, theirs| ours | theirs)
    }

    #[inline]
    fn intersection(self, other: &[u64]) -> Self {
        self.combine(other, |ours, theirs| ours & theirs)
    }

    #[inline]
    fn difference(self, other: &[u64]) -> Self {
        self.combine(other, |ours, theirs| ours & !theirs)
    }
}

impl<const WORDS: usize> Set for [u64; WORDS] {
    const EMPTY: Self = [0; WORDS];

    #[inline]
    fn words(&self) -> &[u64] {
        self
    }

    #[inline]
    fn words_mut(&mut self) -> &mut [u64] {
        self
    }

    #[inline]
    fn combine(mut self, other: &[u64], operation: impl Fn(u64, u64) -> u64) -> Self {
        let mut index = 0;
        while index < WORDS {
            self[index] = operation(self[index], if index < other.len() { other[index] } else { 0 });
            index += 1;
        }
        self
    }
}

/// Puts `token` into the set, or takes it out.
pub(super) fn put(words: &mut [u64], token: Token, is_member: bool) {
    if let Some(word) = words.get_mut(usize::from(token / 64)) {
        *word = *word & !(1 << (token % 64)) | u64::from(is_member) << (token % 64);
    }
}
