//! The user's own errors, for the same renderers as the parser's.

use alloc::string::{String, ToString};
use core::fmt;

use crate::{Error, Span};

/// Words about a stretch of the input: an error that your own code finds after parsing, shown like a syntax error.
///
/// `Display` prints the words alone.
///
/// ```
/// let message = descant::Message::new(4..9, "`total` has no value yet");
/// assert_eq!(&"1 + total"[message.span()], "total");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Message {
    span: Span,
    words: String,
}

impl Message {
    /// A message about `span`, which is a [`Span`] or a range of bytes.
    #[must_use]
    pub fn new(span: impl Into<Span>, words: impl fmt::Display) -> Self {
        Self { span: span.into(), words: words.to_string() }
    }

    /// The stretch of the input that the message is about.
    #[must_use]
    pub fn span(&self) -> Span {
        self.span
    }
}

impl<E: fmt::Display> From<&Error<E>> for Message {
    fn from(error: &Error<E>) -> Self {
        Self::new(error.span(), error.message())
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

impl core::error::Error for Message {}
