//! Errors for `miette`.

use alloc::boxed::Box;
use alloc::format;
use alloc::vec::Vec;
use core::error::Error as _;
use core::fmt::{self, Display};
use core::iter;

use miette::{
    Diagnostic, LabeledSpan, MietteError, MietteSpanContents, Report, Severity, SourceCode, SourceSpan, SpanContents,
};

use super::{Excerpt, Note, Place, ShownError, bracket_label};
use crate::error::Mismatch;
use crate::{Error, Message, Recovered, Span};

#[cfg(feature = "miette")] // For the badge in rustdoc.
impl<E: Display> Error<E> {
    /// The error with its line of `text`, which is what was parsed.
    ///
    /// Unlike `with_source_code`, this keeps only the part of the text that is shown, cuts long lines, and counts
    /// columns in characters. Since it has the text, it also [quotes the word](Self::message_in) and shows the
    /// [fix](Self::fix).
    ///
    /// ```
    /// descant::grammar! {
    ///     parser Port;
    ///     token N: u16 = r"[0-9]+";
    ///     pub port: u16 = ":" N;
    /// }
    ///
    /// fn port(text: &str) -> miette::Result<u16> {
    ///     Port::port().parse(text).map_err(|error| error.report("port.txt", text))
    /// }
    ///
    /// assert_eq!(port("80").unwrap_err().to_string(), r#"expected ":", found `80`"#);
    /// ```
    #[must_use]
    pub fn report(&self, file_name: impl Display, text: &str) -> Report {
        Message::from(self).report(file_name, text)
    }
}

#[cfg(feature = "miette")] // For the badge in rustdoc.
impl<T, E: Display> Recovered<T, E> {
    /// What [`Error::report`] gives, for every error.
    #[must_use]
    pub fn reports(&self, file_name: impl Display, text: &str) -> Vec<Report> {
        ShownError::all(file_name, text, self.errors.iter().map(Message::from)).into_iter().map(Report::new).collect()
    }
}

#[cfg(feature = "miette")] // For the badge in rustdoc.
impl Message {
    /// The message with its line of `text`. A span that does not fit the text is moved to the nearest one that does.
    #[must_use]
    pub fn report(&self, file_name: impl Display, text: &str) -> Report {
        Report::new(ShownError::one(file_name, text, self))
    }
}

#[cfg(feature = "miette")] // For the badge in rustdoc.
impl From<Span> for SourceSpan {
    fn from(span: Span) -> Self {
        (span.start..span.end).into()
    }
}

#[cfg(feature = "miette")] // For the badge in rustdoc.
impl<E> Diagnostic for Error<E>
where
    Self: core::error::Error,
{
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(labels(self.span(), self.mismatch().and_then(open_bracket)))
    }

    /// The message is the action's error already. Without this, miette would print that again, as the `source`.
    fn diagnostic_source(&self) -> Option<&dyn Diagnostic> {
        self.action_error().map(|_| &Refused as _)
    }

    /// The causes of the action's error, which `diagnostic_source` hides along with it.
    fn help(&self) -> Option<Box<dyn Display + '_>> {
        let causes = iter::successors(Some(self.source()?.source()?), |&cause| cause.source());
        Some(Box::new(causes.map(|cause| format!("caused by: {cause}")).collect::<Vec<_>>().join("\n")))
    }
}

/// What miette shows as the cause of an action's error.
#[derive(Debug)]
struct Refused;

impl Display for Refused {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the syntax is right here, but the content is not")
    }
}

impl core::error::Error for Refused {}

impl Diagnostic for Refused {
    fn severity(&self) -> Option<Severity> {
        Some(Severity::Advice)
    }
}

#[cfg(feature = "miette")] // For the badge in rustdoc.
impl Diagnostic for Message {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(labels(self.span(), self.syntax_error().and_then(Error::mismatch).and_then(open_bracket)))
    }
}

fn open_bracket(mismatch: &Mismatch) -> Option<LabeledSpan> {
    Some(LabeledSpan::at(mismatch.opened_at()?, bracket_label(mismatch)))
}

fn labels<'a>(
    error: Span,
    notes: impl IntoIterator<Item = LabeledSpan> + 'a,
) -> Box<dyn Iterator<Item = LabeledSpan> + 'a> {
    // Without words, miette would not mark where a span of several lines ends.
    Box::new(iter::once(LabeledSpan::new_primary_with_span(Some("here".into()), error)).chain(notes))
}

impl Display for ShownError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.title)
    }
}

impl core::error::Error for ShownError {}

impl Diagnostic for ShownError {
    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let notes = self.notes.iter().filter_map(|Note { label, span, place, .. }| match place {
            Place::Far(excerpt) => Some(LabeledSpan::at(excerpt.span, label)),
            // Where a control character has become a longer picture, no one shift of the excerpt fits both labels.
            Place::Near(range) => (self.excerpt.underlined.start + span.start == self.excerpt.span.start + range.start)
                .then(|| LabeledSpan::at(*span, label)),
        });
        Some(labels(self.excerpt.span, notes))
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.help.as_ref()?))
    }
}

impl ShownError {
    /// The excerpt that shows `span`. There is none for a span over two, or miette would join lines that are far apart.
    fn excerpt_of(&self, span: &SourceSpan) -> Option<&Excerpt> {
        let far = self.notes.iter().filter_map(|note| if let Place::Far(far) = &note.place { Some(far) } else { None });
        let (start, end) = (span.offset(), span.offset() + span.len());
        let mut met = far.chain([&self.excerpt]).filter(|it| start <= it.span.end && it.span.start <= end);
        match (met.next(), met.next()) {
            (_, Some(_)) => None,
            (Some(far), _) if !core::ptr::eq(far, &self.excerpt) => (end <= far.span.end).then_some(far),
            _ => Some(&self.excerpt),
        }
    }
}

/// The text of `excerpt`, and the offset at which it has to start for its underline to be at its true offset.
fn aligned(excerpt: &Excerpt) -> (&str, usize) {
    let Excerpt { text, underlined, span, .. } = excerpt;
    // Pictures of control characters can make the text longer than the input before the error. Its start then goes.
    let mut starts = underlined.start.saturating_sub(span.start)..underlined.start;
    let start = starts.find(|&start| text.is_char_boundary(start)).unwrap_or(underlined.start);
    (&text[start..], span.start - (underlined.start - start))
}

/// Offsets, lines and columns are those of the whole text, since a handler may print them, as the one for JSON does.
impl SourceCode for ShownError {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        lines_before: usize,
        lines_after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let excerpt = self.excerpt_of(span).ok_or(MietteError::OutOfBounds)?;
        let (text, base) = aligned(excerpt);
        let offset = span.offset().checked_sub(base).ok_or(MietteError::OutOfBounds)?;
        let contents = text.read_span(&(offset, span.len()).into(), lines_before, lines_after)?;
        let is_at_underline = base + contents.span().offset() == excerpt.span.start;
        Ok(Box::new(MietteSpanContents::new_named(
            self.file_name.clone(),
            contents.data(),
            (base + contents.span().offset(), contents.span().len()).into(),
            excerpt.first_line() - 1 + contents.line(),
            if is_at_underline { excerpt.location.column - 1 } else { contents.column() },
            contents.line_count(),
        )))
    }
}
