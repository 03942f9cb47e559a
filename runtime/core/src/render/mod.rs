//! Errors for people to read. This module decides what is shown, and one module for each library draws it.

mod excerpt;
#[cfg(feature = "miette")]
mod reports;
#[cfg(feature = "annotate-snippets")]
mod snippets;

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;
use core::ops::Range;

use crate::error::{Mismatch, is_word_character, text_at};
use crate::location::{Location, Locator};
use crate::{Message, Span};
use excerpt::{Excerpt, printable};

#[cfg(feature = "annotate-snippets")]
pub use snippets::Rendered;

/// All that is shown of one error. It is small whatever the input, and nothing in it can steer a terminal.
#[derive(Clone, Debug)]
struct Exhibit {
    title: String,
    file_name: String,
    excerpt: Excerpt,
    help: Option<String>,
    bracket: Option<Bracket>,
}

/// The second label, on the bracket that is open at the error.
#[derive(Clone, Debug)]
struct Bracket {
    label: &'static str,
    #[cfg_attr(not(feature = "miette"), allow(dead_code))]
    span: Span,
    place: Place,
}

#[derive(Clone, Debug)]
enum Place {
    /// A range of the error's own excerpt.
    Near(Range<usize>),
    Far(Excerpt),
}

impl Exhibit {
    /// The messages in the order of the input.
    fn all(file_name: impl Display, text: &str, messages: impl IntoIterator<Item = Message>) -> Vec<Self> {
        let file_name = file_name.to_string();
        let mut messages: Vec<_> = messages.into_iter().collect();
        messages.sort_by_key(|message| message.span().start);
        let locations = Locations::new(text, &messages);
        messages.iter().map(|message| Self::new(&file_name, text, message, &locations)).collect()
    }

    fn one(file_name: impl Display, text: &str, message: &Message) -> Self {
        Self::new(&file_name.to_string(), text, message, &Locations::new(text, core::slice::from_ref(message)))
    }

    fn new(file_name: &str, text: &str, message: &Message, locations: &Locations) -> Self {
        let mut span = message.span().fit(text);
        let suggestion = message.mismatch().and_then(|mismatch| mismatch.suggestion(text.as_bytes(), span.start));
        if message.mismatch().is_some() {
            span.end = word_end(text, span).max(span.start + suggestion.map_or(0, |suggestion| suggestion.length));
        }
        let opener = opener(text, message);
        let (excerpt, near) = Excerpt::new(text, span, locations.of(span), opener);
        let bracket = message.mismatch().zip(opener).map(|(mismatch, opener)| Bracket {
            label: bracket_label(mismatch),
            span: opener,
            place: near
                .map_or_else(|| Place::Far(Excerpt::new(text, opener, locations.of(opener), None).0), Place::Near),
        });
        let help = suggestion.map(|suggestion| format!("did you mean `{}`?", suggestion.literal.trim()));
        Self {
            title: message.to_string().chars().map(|c| if c == '\n' { c } else { printable(c) }).collect(),
            file_name: file_name.chars().map(printable).collect(),
            excerpt,
            help: help.map(|help| help.chars().map(printable).collect()),
            bracket,
        }
    }
}

/// The end of `span`, or of the word in which it ends.
fn word_end(text: &str, span: Span) -> usize {
    let rest = if text[span].ends_with(is_word_character) { text_at(text.as_bytes(), span.end) } else { "" };
    span.end + rest.find(|c| !is_word_character(c)).unwrap_or(rest.len())
}

/// The open bracket, if it can be seen. An indentation cannot.
fn opener(text: &str, message: &Message) -> Option<Span> {
    let opener = message.mismatch()?.opened_at()?.fit(text);
    (!text[opener].trim_start().is_empty()).then_some(opener)
}

/// Before the end of input, the closer may still come after the mistake.
fn bracket_label(mismatch: &Mismatch) -> &'static str {
    if mismatch.is_at_end() { "this is never closed" } else { "this is still open" }
}

/// The lines and columns of all that some messages point to, sorted by offset, so that one pass finds them.
struct Locations(Vec<(usize, Location)>);

impl Locations {
    fn new(text: &str, messages: &[Message]) -> Self {
        let spans = messages.iter().flat_map(|message| [Some(message.span().fit(text)), opener(text, message)]);
        let mut offsets: Vec<_> = spans.flatten().map(|span| span.start).collect();
        offsets.sort_unstable();
        let mut locator = Locator::new(text);
        Self(offsets.into_iter().map(|offset| (offset, locator.advance_to(offset))).collect())
    }

    fn of(&self, span: Span) -> Location {
        self.0[self.0.partition_point(|&(offset, _)| offset < span.start)].1
    }
}
