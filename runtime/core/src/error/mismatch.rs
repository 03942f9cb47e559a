//! A syntax error as data: what was found, and what was expected.

use crate::Span;
use crate::engine::{Bits, Found, Refusal, Token, Vocabulary};

const INLINE_WORDS: usize = 2;

#[derive(Clone)]
pub(crate) struct Mismatch {
    pub(super) found: Found,
    pub(super) vocabulary: &'static Vocabulary,
    /// The tokens and labels that could have come next. Only those past the first 128 need the heap.
    expected: [u64; INLINE_WORDS],
    #[cfg(feature = "alloc")]
    overflow: alloc::boxed::Box<[u64]>,
    /// The start and the length of the open bracket. An `Option<Span>` would make every `Result` with an error large.
    bracket_start: usize,
    bracket_length: Option<u16>,
    refusal: Option<Refusal>,
}

impl Mismatch {
    #[inline]
    pub(crate) fn new(
        found: Found,
        Bits(expected): Bits<'_>,
        vocabulary: &'static Vocabulary,
        opened_at: Option<Span>,
        refusal: Option<Refusal>,
    ) -> Self {
        Self {
            found,
            vocabulary,
            expected: core::array::from_fn(|index| expected.get(index).copied().unwrap_or(0)),
            #[cfg(feature = "alloc")]
            overflow: expected.get(INLINE_WORDS..).unwrap_or_default().into(),
            bracket_start: opened_at.map_or(0, |span| span.start),
            bracket_length: opened_at.map(|span| (span.end - span.start) as u16),
            refusal,
        }
    }

    pub(super) fn expects(&self, token: Token) -> bool {
        #[cfg(feature = "alloc")]
        if let Some(beyond) = token.checked_sub(INLINE_WORDS as Token * 64) {
            return Bits(&self.overflow).contains(beyond);
        }
        Bits(&self.expected).contains(token)
    }

    /// Whether `token` is expected only with guards taken as true: it is what was found, or a false `when` guards it.
    pub(super) fn refuses(&self, token: Token) -> bool {
        let refused = self.refusal.and_then(|index| self.vocabulary.refusals.get(usize::from(index)));
        self.found.token() == Some(token) || refused.is_some_and(|refused| Bits(refused).contains(token))
    }

    /// The expected tokens in the order of the grammar, with the end of input last.
    pub(super) fn tokens(&self) -> impl Iterator<Item = Token> + Clone + '_ {
        self.vocabulary.tokens().filter(|&token| self.expects(token))
    }

    #[cfg(any(feature = "annotate-snippets", feature = "miette"))]
    pub(crate) fn is_at_end(&self) -> bool {
        matches!(self.found, Found::End)
    }

    pub(crate) fn opened_at(&self) -> Option<Span> {
        let start = self.bracket_start;
        self.bracket_length.map(|length| Span { start, end: start + usize::from(length) })
    }
}
