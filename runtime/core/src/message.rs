//! The user's own errors, for the same renderers as the parser's.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::fmt;
use core::hash::{Hash, Hasher};

use crate::error::SyntaxError;
use crate::{Error, Span};

/// Words about a stretch of the input: an error that your own code finds after parsing, shown like a syntax error.
///
/// A block that fails with one gives an error on its span. `Display` prints the words alone, and two messages are equal
/// if their spans and words are.
///
/// ```
/// let message = descant::Message::new(4..9, "`total` has no value yet");
/// assert_eq!(&"1 + total"[message.span()], "total");
/// ```
#[derive(Clone)]
pub struct Message {
    span: Span,
    words: String,
    /// The syntax error that it was made from, of which the renderers show more.
    #[cfg_attr(not(any(feature = "annotate-snippets", feature = "miette")), expect(dead_code))]
    syntax_error: Option<Box<SyntaxError>>,
}

impl Message {
    /// A message about `span`, which is a [`Span`] or a range of bytes.
    #[must_use]
    pub fn new(span: impl Into<Span>, words: impl fmt::Display) -> Self {
        Self { span: span.into(), words: words.to_string(), syntax_error: None }
    }

    /// The stretch of the input that the message is about.
    #[must_use]
    pub fn span(&self) -> Span {
        self.span
    }

    #[cfg(any(feature = "annotate-snippets", feature = "miette"))]
    pub(crate) fn syntax_error(&self) -> Option<&SyntaxError> {
        self.syntax_error.as_deref()
    }
}

impl<E: fmt::Display> From<&Error<E>> for Message {
    fn from(error: &Error<E>) -> Self {
        Self { syntax_error: error.to_syntax_error().map(Box::new), ..Self::new(error.span(), error.message()) }
    }
}

/// Lets one function return both syntax errors and its own, with `?`.
impl<E: fmt::Display> From<Error<E>> for Message {
    fn from(error: Error<E>) -> Self {
        Self::from(&error)
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.words)
    }
}

impl fmt::Debug for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Message").field("span", &self.span).field("words", &self.words).finish()
    }
}

impl PartialEq for Message {
    fn eq(&self, other: &Self) -> bool {
        self.span == other.span && self.words == other.words
    }
}

impl Eq for Message {}

impl Hash for Message {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.span, &self.words).hash(state);
    }
}

impl core::error::Error for Message {}
