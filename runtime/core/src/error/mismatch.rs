//! A syntax error as data: what was found, and what was expected.

#[cfg(feature = "alloc")]
use alloc::boxed::Box;

use crate::Span;
use crate::engine::{Bits, Found, Refusal, Token, Vocabulary};

const INLINE_WORDS: usize = 2;
/// Stands for `None` in the fields of 16 bits, where an `Option` would take twice the room.
const ABSENT: u16 = u16::MAX;

/// It is packed, so that an `Error` takes 88 bytes. Users put errors into their own types, which clippy wants small.
#[derive(Clone)]
pub(crate) struct Mismatch {
    pub(super) found: Found,
    expected: Expected,
    /// The span of the bracket that is still open.
    bracket_start: usize,
    bracket_length: u16,
    refusal: Refusal,
}

/// The tokens and labels that could have come next, a bit for each, and their names.
#[derive(Clone)]
enum Expected {
    /// Without `alloc`, those past the first 128 are left out.
    Inline(&'static Vocabulary, [u64; INLINE_WORDS]),
    #[cfg(feature = "alloc")]
    Boxed(Box<Boxed>),
}

/// What has no room in an `Error` itself.
#[cfg(feature = "alloc")]
#[derive(Clone)]
struct Boxed {
    vocabulary: &'static Vocabulary,
    words: Box<[u64]>,
    repair: Option<Repair>,
}

/// What `#[repair]` has made of a mistake: it has read `literal`, or nothing, in place of the text at `span`.
#[derive(Clone, Copy)]
#[allow(dead_code)]
pub(crate) struct Repair {
    pub(crate) span: Span,
    pub(crate) literal: Option<Token>,
}

impl Mismatch {
    #[inline]
    pub(crate) fn new(
        found: Found,
        Bits(words): Bits<'_>,
        vocabulary: &'static Vocabulary,
        opened_at: Option<Span>,
        refusal: Option<Refusal>,
    ) -> Self {
        let expected = match words.get(INLINE_WORDS..).unwrap_or_default() {
            #[cfg(feature = "alloc")]
            rest if rest.iter().any(|&word| word != 0) => {
                Expected::Boxed(Box::new(Boxed { vocabulary, words: words.into(), repair: None }))
            }
            _ => Expected::Inline(vocabulary, core::array::from_fn(|index| words.get(index).copied().unwrap_or(0))),
        };
        let length = |span: Span| (span.end - span.start).min(usize::from(ABSENT - 1)) as u16;
        Self {
            found,
            expected,
            bracket_start: opened_at.map_or(0, |span| span.start),
            bracket_length: opened_at.map_or(ABSENT, length),
            refusal: refusal.unwrap_or(ABSENT),
        }
    }

    fn vocabulary_and_bits(&self) -> (&'static Vocabulary, Bits<'_>) {
        match &self.expected {
            Expected::Inline(vocabulary, words) => (vocabulary, Bits(words)),
            #[cfg(feature = "alloc")]
            Expected::Boxed(boxed) => (boxed.vocabulary, Bits(&boxed.words)),
        }
    }

    #[cfg(feature = "alloc")]
    pub(super) fn set_repair(&mut self, repair: Repair) {
        let (vocabulary, Bits(words)) = self.vocabulary_and_bits();
        self.expected = Expected::Boxed(Box::new(Boxed { vocabulary, words: words.into(), repair: Some(repair) }));
    }

    #[allow(dead_code)]
    pub(crate) fn repair(&self) -> Option<Repair> {
        match &self.expected {
            Expected::Inline(..) => None,
            #[cfg(feature = "alloc")]
            Expected::Boxed(boxed) => boxed.repair,
        }
    }

    pub(super) fn vocabulary(&self) -> &'static Vocabulary {
        self.vocabulary_and_bits().0
    }

    pub(super) fn expects(&self, token: Token) -> bool {
        self.vocabulary_and_bits().1.contains(token)
    }

    /// Whether `token` is expected only with guards taken as true: it is what was found, or a false `when` guards it.
    pub(super) fn refuses(&self, token: Token) -> bool {
        let refused = self.vocabulary().refusals.get(usize::from(self.refusal)).filter(|_| self.refusal != ABSENT);
        self.found.token() == Some(token) || refused.is_some_and(|refused| Bits(refused).contains(token))
    }

    /// The expected tokens in the order of the grammar, with the end of input last.
    pub(super) fn tokens(&self) -> impl Iterator<Item = Token> + Clone + '_ {
        self.vocabulary().tokens().filter(|&token| self.expects(token))
    }

    #[cfg(any(feature = "annotate-snippets", feature = "miette"))]
    pub(crate) fn is_at_end(&self) -> bool {
        matches!(self.found, Found::End)
    }

    pub(crate) fn opened_at(&self) -> Option<Span> {
        let start = self.bracket_start;
        (self.bracket_length != ABSENT).then(|| Span { start, end: start + usize::from(self.bracket_length) })
    }
}
