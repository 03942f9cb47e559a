//! A syntax error as data: what was found, and what was expected.

#[cfg(feature = "alloc")]
use alloc::boxed::Box;

use crate::Span;
use crate::engine::{Bits, Found, NONE, Token, Vocabulary};

const INLINE_WORDS: usize = 2;

/// It is packed, so that an `Error` takes 88 bytes. Users put errors into their own types, which clippy wants small.
#[derive(Clone)]
pub(crate) struct Mismatch {
    pub(super) found: Found,
    expected: Expected,
    /// The bracket that is still open: from the top bit down its start, its length, and its closer or `NONE`.
    bracket: u64,
    /// A bit for each of the first 32 expected tokens, which is set if a false `when` guards it.
    refused: u32,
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
    /// The repair that ends where this one starts.
    repair_before: Option<Repair>,
}

/// What `#[repair]` has made of a mistake: it has read `literal`, or nothing, in place of the text at `span`.
#[derive(Clone, Copy)]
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
        bracket: Option<(Span, Token)>,
    ) -> Self {
        let expected = match words.get(INLINE_WORDS..).unwrap_or_default() {
            #[cfg(feature = "alloc")]
            rest if rest.iter().any(|&word| word != 0) => {
                Expected::Boxed(Box::new(Boxed { vocabulary, words: words.into(), repair: None, repair_before: None }))
            }
            _ => Expected::Inline(vocabulary, core::array::from_fn(|index| words.get(index).copied().unwrap_or(0))),
        };
        let (Span { start, end }, closer) = bracket.unwrap_or((Span { start: 0, end: 0 }, NONE));
        let bracket = (start as u64) << 24 | u64::from((end - start) as u8) << 16 | u64::from(closer);
        Self { found, expected, bracket, refused: 0 }
    }

    /// Notes that false guards stand before `tokens`.
    pub(crate) fn refuse(&mut self, tokens: Bits<'_>) {
        let bits = self.tokens().zip(0..u32::BITS).map(|(token, bit)| u32::from(tokens.contains(token)) << bit);
        self.refused = bits.sum();
    }

    /// Calls what was found by its literal, if its `text` spells one: a contextual keyword is only a name to the lexer.
    pub(crate) fn name_keyword(&mut self, text: &[u8]) {
        let mut literals = self.vocabulary().literals.iter().filter(|literal| !self.expects(literal.token));
        if matches!(self.found, Found::Token(token) if !self.expects(token) && self.literal(token).is_none())
            && let Some(literal) = literals.find(|literal| literal.text == text)
        {
            self.found = Found::Token(literal.token);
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
        let boxed = Boxed { vocabulary, words: words.into(), repair: Some(repair), repair_before: None };
        self.expected = Expected::Boxed(Box::new(boxed));
    }

    /// Notes the repair of the error `before` this one, if the two touch. Their fixes must not run together.
    #[cfg(feature = "alloc")]
    pub(super) fn follow(&mut self, before: &Self) {
        if let Expected::Boxed(boxed) = &mut self.expected {
            let start = boxed.repair.map(|repair| repair.span.start);
            boxed.repair_before = before.repair().filter(|before| Some(before.span.end) == start);
        }
    }

    pub(crate) fn repair(&self) -> Option<Repair> {
        self.repairs().0
    }

    /// This error's repair, and the one that ends where it starts.
    pub(super) fn repairs(&self) -> (Option<Repair>, Option<Repair>) {
        match &self.expected {
            Expected::Inline(..) => (None, None),
            #[cfg(feature = "alloc")]
            Expected::Boxed(boxed) => (boxed.repair, boxed.repair_before),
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
        let mut bits = self.tokens().zip(0..u32::BITS);
        self.found.token() == Some(token)
            || self.refused != 0 && bits.any(|(expected, bit)| expected == token && self.refused >> bit & 1 == 1)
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
        let (start, length) = ((self.bracket >> 24) as usize, usize::from((self.bracket >> 16) as u8));
        self.closer().map(|_| Span { start, end: start + length })
    }

    /// The token that would close the open bracket.
    pub(super) fn closer(&self) -> Option<Token> {
        Some(self.bracket as Token).filter(|&closer| closer != NONE)
    }

    /// The text of `token`, if it is a literal.
    pub(super) fn literal(&self, token: Token) -> Option<&'static str> {
        match self.vocabulary().literals.iter().find(|literal| literal.token == token) {
            Some(literal) => str::from_utf8(literal.text).ok(),
            // A token of the user's own lexer has only its name, such as `"while"`.
            None => {
                self.vocabulary().name(token).strip_prefix('"')?.strip_suffix('"').filter(|name| !name.contains('\\'))
            }
        }
    }
}
