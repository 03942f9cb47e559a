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

use crate::error::{Mismatch, Quoting, SyntaxError};
use crate::location::{Location, Locator};
use crate::{Message, Span};
use excerpt::{Excerpt, printable};

#[cfg(feature = "annotate-snippets")]
pub use snippets::Rendered;

/// All that is shown of one error. It is small whatever the input, and nothing in it can steer a terminal.
#[derive(Clone, Debug)]
struct ShownError {
    title: String,
    file_name: String,
    excerpt: Excerpt,
    help: Option<String>,
    /// In the order of the input.
    notes: Vec<Note>,
}

/// A further label, on another place than the error's.
#[derive(Clone, Debug)]
struct Note {
    label: String,
    #[cfg_attr(not(feature = "miette"), allow(dead_code))]
    span: Span,
    place: Place,
    /// Its range in the excerpt of the note before it, if that shows it too.
    #[cfg_attr(not(feature = "annotate-snippets"), allow(dead_code))]
    beside: Option<Range<usize>>,
}

#[derive(Clone, Debug)]
enum Place {
    /// A range of the error's own excerpt.
    Near(Range<usize>),
    Far(Excerpt),
}

impl ShownError {
    /// The messages in the order of the input.
    fn all(file_name: impl Display, text: &str, messages: impl IntoIterator<Item = Message>) -> Vec<Self> {
        let file_name = file_name.to_string();
        let mut messages: Vec<_> = messages.into_iter().collect();
        messages.sort_by_key(|message| message.span().start);
        let captions: Vec<_> = messages.iter().map(|message| Captions::new(text, message)).collect();
        let locations = Locations::new(text, &captions);
        captions.iter().map(|captions| Self::new(&file_name, text, captions, &locations)).collect()
    }

    fn one(file_name: impl Display, text: &str, message: &Message) -> Self {
        let captions = [Captions::new(text, message)];
        Self::new(&file_name.to_string(), text, &captions[0], &Locations::new(text, &captions))
    }

    fn new(file_name: &str, text: &str, captions: &Captions, locations: &Locations) -> Self {
        let safe = |words: &str| words.chars().map(printable).collect::<String>();
        let excerpt = Excerpt::new(text, captions.span, locations.of(captions.span));
        let mut notes: Vec<Note> = Vec::new();
        for &(span, ref label) in &captions.notes {
            let far = || Place::Far(Excerpt::new(text, span, locations.of(span)));
            let beside = match notes.last() {
                Some(Note { place: Place::Far(before), beside: None, .. }) => before.range_of(text, span),
                _ => None,
            };
            let place = excerpt.range_of(text, span).map_or_else(far, Place::Near);
            notes.push(Note { label: safe(label), span, place, beside });
        }
        Self {
            title: captions.title.chars().map(|c| if c == '\n' { c } else { printable(c) }).collect(),
            file_name: safe(file_name),
            help: captions.help.as_deref().map(safe),
            notes,
            excerpt,
        }
    }
}

/// What is said of one error, and at which places of the text.
struct Captions {
    title: String,
    span: Span,
    help: Option<String>,
    notes: Vec<(Span, String)>,
}

impl Captions {
    fn new(text: &str, message: &Message) -> Self {
        match message.syntax_error() {
            Some(error) => Self::of_syntax(text, error),
            None => Self { title: message.to_string(), span: message.span().fit(text), help: None, notes: Vec::new() },
        }
    }

    fn of_syntax(text: &str, error: &SyntaxError) -> Self {
        let (bytes, mut notes) = (text.as_bytes(), Vec::new());
        // The help has the suggestion.
        let title = Quoting { error, text: bytes, suggests: false }.to_string();
        let (span, mut help) = (error.word_span(bytes).fit(text), None);
        let opener = error.opened_at().map(|opener| opener.fit(text));
        // An indentation is a bracket that cannot be seen.
        let opener = opener.filter(|&opener| !text[opener].trim_start().is_empty());
        notes.extend(opener.zip(error.mismatch()).map(|(opener, mismatch)| (opener, bracket_label(mismatch).into())));

        // The bracket's label says it all, and only a reader can tell on which line the closer belongs.
        let is_never_closed = opener.is_some() && error.mismatch().is_some_and(Mismatch::is_at_end);
        match advice(error, bytes).filter(|(place, _)| !is_never_closed || place.start < place.end) {
            Some((place, advice)) if place.start == span.start => help = Some(advice),
            Some((place, advice)) => notes.push((place.fit(text), format!("help: {advice}"))),
            None => {
                let end = error.unfinished_line(bytes).map(|end| Span { start: end, end }.fit(text));
                notes.extend(end.map(|end| (end, "something may be missing here".into())));
            }
        }
        if let Some((start, wanted)) = error.further_miss() {
            let label = format!("or the mistake is here, where {wanted} could come");
            notes.push((Span { start, end: start }.fit(text), label));
        }
        notes.sort_by_key(|(place, _)| place.start);
        Self { title, span, help, notes }
    }
}

/// The fix of `error` in words, and its place.
fn advice(error: &SyntaxError, text: &[u8]) -> Option<(Span, String)> {
    if let Some((place, keyword)) = error.correction(text) {
        return Some((place, format!("did you mean `{keyword}`?")));
    }
    let (place, literal) = error.fix(text)?;
    Some(match literal.trim_matches(' ') {
        "" => (place, "remove this".into()),
        literal => (place, format!("add `{}` here", literal.replace('\n', "\\n"))),
    })
}

/// Before the end of input, the closer may still come after the mistake.
fn bracket_label(mismatch: &Mismatch) -> &'static str {
    if mismatch.is_at_end() { "this is never closed" } else { "this is still open" }
}

/// The lines and columns of all that some messages point to, sorted by offset, so that one pass finds them.
struct Locations(Vec<(usize, Location)>);

impl Locations {
    fn new(text: &str, captions: &[Captions]) -> Self {
        let spans = captions.iter().flat_map(|it| it.notes.iter().map(|note| note.0).chain([it.span]));
        let mut offsets: Vec<_> = spans.map(|span| span.start).collect();
        offsets.sort_unstable();
        let mut locator = Locator::new(text);
        Self(offsets.into_iter().map(|offset| (offset, locator.advance_to(offset))).collect())
    }

    fn of(&self, span: Span) -> Location {
        self.0[self.0.partition_point(|&(offset, _)| offset < span.start)].1
    }
}
