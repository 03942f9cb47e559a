//! The message for a caller who has the text: it quotes what was found.

use core::fmt::{self, Display, Formatter, Write};

use super::message::is_invisible;
use super::suggestion::{is_word_character, text_at, word_end};
use super::{Error, Mismatch, Repair};
use crate::Span;
use crate::engine::{Found, Invalid};

/// The most characters of the input that a message quotes.
const MAX_QUOTED: usize = 32;

/// Some of the input, of which only the start is shown.
#[derive(Clone, Copy)]
pub(super) struct Quote<'text> {
    start: &'text str,
    is_cut: bool,
}

impl<'text> Quote<'text> {
    /// The text at `span` up to the end of its first line, unless nothing of that can be seen.
    fn new(text: &'text [u8], span: Span) -> Option<Self> {
        let (rest, length) = (text_at(text, span.start), span.end - span.start);
        let shown = rest.char_indices().take_while(|&(offset, c)| offset < length && !matches!(c, '\n' | '\r'));
        let start = &rest[..shown.take(MAX_QUOTED).map(|(_, c)| c.len_utf8()).sum()];
        (!start.trim().is_empty()).then_some(Self { start, is_cut: start.len() < length })
    }
}

impl Display for Quote<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "`{}{}`", self.start, if self.is_cut { "..." } else { "" })
    }
}

impl<E> Error<E> {
    /// What a reader takes for the mistake: the span up to the end of its word, or of the word that is misspelt.
    pub(crate) fn word_span(&self, text: &[u8]) -> Span {
        // All that follows an opener that is never closed may be sound, so its first line is enough.
        if let Some(Mismatch { found: Found::Invalid(Invalid::Unclosed(_)), .. }) = self.mismatch()
            && let Some(length) = text_at(text, self.span.start).find(['\n', '\r'])
        {
            return Span { end: self.span.end.min(self.span.start + length), ..self.span };
        }
        Span { end: word_end(text, self.span).max(self.end_of_misspelling(text).unwrap_or(0)), ..self.span }
    }

    /// A repair may also correct a word before the error, which does not count here.
    fn end_of_misspelling(&self, text: &[u8]) -> Option<usize> {
        self.correction(text).filter(|(span, _)| span.start == self.span.start).map(|(span, _)| span.end)
    }

    /// The word that is misspelt, and the keyword that was meant.
    pub(crate) fn correction(&self, text: &[u8]) -> Option<(Span, &'static str)> {
        let Repair { span, literal } = self.likely_repair(text).filter(|repair| repair.span.start < repair.span.end)?;
        Some((span, self.mismatch()?.literal(literal?)?.trim()))
    }

    /// The text that says more than the name of what was found.
    fn quote<'text>(&self, mismatch: &Mismatch, text: &'text [u8]) -> Option<Quote<'text>> {
        let word = self.word_span(text);
        let quote = Quote::new(text, word)?;
        let is_word = quote.start.starts_with(is_word_character) || self.end_of_misspelling(text).is_some();
        let says_more = match mismatch.found {
            Found::Token(token) => mismatch.literal(token).is_none() || word != self.span,
            Found::Undeclared | Found::Invalid(Invalid::Joined(_) | Invalid::Rejected) => true,
            Found::Invalid(Invalid::Stray(_)) => is_word,
            // For a pattern, the message says what spoils it.
            Found::Invalid(Invalid::Incomplete(token) | Invalid::Spoiled(token, _)) => {
                is_word && (mismatch.literal(token).is_some() || !mismatch.expects(token))
                    || self.end_of_misspelling(text).is_some()
            }
            Found::End | Found::Invalid(_) => false,
        };
        says_more.then_some(quote)
    }
}

/// The message with its quote, on one line.
pub(crate) struct Quoting<'a, E, T> {
    pub(crate) error: &'a Error<E>,
    pub(crate) text: T,
    pub(crate) suggests: bool,
}

impl<E: Display, T: AsRef<[u8]>> Display for Quoting<'_, E, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (error, text, mut line) = (self.error, self.text.as_ref(), OneLine(f));
        let Some(mismatch) = error.mismatch() else { return write!(line, "{}", error.message()) };
        let quote = error.quote(mismatch, text);
        write!(line, "{}", mismatch.quoting(quote.as_ref().map(|quote| quote as _)))?;
        let Some((place, keyword)) = error.correction(text).filter(|_| self.suggests) else { return Ok(()) };
        match Quote::new(text, place).filter(|_| place.start != error.span.start) {
            Some(word) => write!(line, "; did you mean `{keyword}` for {word}?"),
            None => write!(line, "; did you mean `{keyword}`?"),
        }
    }
}

/// Escapes what would break the line, steer a terminal, or not be seen.
struct OneLine<'a, 'f>(&'a mut Formatter<'f>);

impl Write for OneLine<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars().try_for_each(|c| match c {
            _ if c.is_control() => c.escape_debug().fmt(self.0),
            _ if is_invisible(c) => c.escape_unicode().fmt(self.0),
            _ => self.0.write_char(c),
        })
    }
}
