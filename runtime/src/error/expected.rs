//! The set of expected tokens, as an error keeps it.

use crate::engine::{Bits, Token, Vocabulary};

const INLINE_WORDS: usize = 2;

/// The tokens and labels that could have come next. Only those past the first 128 need the heap.
#[derive(Clone)]
pub(crate) struct Expected {
    inline: [u64; INLINE_WORDS],
    #[cfg(feature = "alloc")]
    overflow: alloc::boxed::Box<[u64]>,
}

impl Expected {
    pub(crate) fn new(Bits(words): Bits<'_>) -> Self {
        Self {
            inline: core::array::from_fn(|index| words.get(index).copied().unwrap_or(0)),
            #[cfg(feature = "alloc")]
            overflow: words.get(INLINE_WORDS..).unwrap_or_default().into(),
        }
    }

    pub(super) fn contains(&self, token: Token) -> bool {
        #[cfg(feature = "alloc")]
        if let Some(beyond) = token.checked_sub(INLINE_WORDS as Token * 64) {
            return Bits(&self.overflow).contains(beyond);
        }
        Bits(&self.inline).contains(token)
    }

    /// The tokens in the order of the grammar, with the end of input last.
    pub(super) fn tokens(&self, vocabulary: &Vocabulary) -> impl Iterator<Item = Token> + Clone + '_ {
        vocabulary.tokens().filter(|&token| self.contains(token))
    }
}
