//! Errors for `miette`.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt::{self, Display};
use core::iter;

use miette::{Diagnostic, LabeledSpan, MietteError, MietteSpanContents, Report, SourceCode, SourceSpan, SpanContents};

use super::Exhibit;
use crate::{Error, Message, Recovered, Span};

impl<E: Display> Error<E> {
    /// The error with its line of `text`, which is what was parsed.
    ///
    /// Unlike `with_source_code`, this keeps only the part of the text that is shown, cuts long lines, and counts
    /// columns in characters.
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
    /// assert_eq!(port("80").unwrap_err().to_string(), r#"expected ":", found N"#);
    /// ```
    #[must_use]
    pub fn report(&self, file_name: impl Display, text: &str) -> Report {
        Message::from(self).report(file_name, text)
    }
}

impl<T, E: Display> Recovered<T, E> {
    /// What [`Error::report`] gives, for every error.
    #[must_use]
    pub fn reports(&self, file_name: impl Display, text: &str) -> Vec<Report> {
        Exhibit::all(file_name, text, self.errors.iter().map(Message::from)).into_iter().map(Report::new).collect()
    }
}

impl Message {
    /// The message with its line of `text`. A span that does not fit the text is moved to the nearest one that does.
    #[must_use]
    pub fn report(&self, file_name: impl Display, text: &str) -> Report {
        Report::new(Exhibit::one(file_name, text, self))
    }
}

impl From<Span> for SourceSpan {
    fn from(span: Span) -> Self {
        (span.start..span.end).into()
    }
}

impl<E> Diagnostic for Error<E>
where
    Self: core::error::Error,
{
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(underline(self.span()))
    }
}

impl Diagnostic for Message {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(underline(self.span()))
    }
}

fn underline(span: impl Into<SourceSpan>) -> Box<dyn Iterator<Item = LabeledSpan>> {
    // Without words, miette would not mark where a span of several lines ends.
    Box::new(iter::once(LabeledSpan::new_primary_with_span(Some("here".into()), span)))
}

impl Display for Exhibit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.title)
    }
}

impl core::error::Error for Exhibit {}

impl Diagnostic for Exhibit {
    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(underline(self.excerpt.underlined.clone()))
    }
}

/// Offsets count in the excerpt, and lines and columns in the whole text.
impl SourceCode for Exhibit {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        lines_before: usize,
        lines_after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let contents = self.excerpt.text.read_span(span, lines_before, lines_after)?;
        let starts_at_error = contents.span().offset() == self.excerpt.underlined.start;
        Ok(Box::new(MietteSpanContents::new_named(
            self.file_name.clone(),
            contents.data(),
            *contents.span(),
            self.first_line() - 1 + contents.line(),
            if starts_at_error { self.location.column - 1 } else { contents.column() },
            contents.line_count(),
        )))
    }
}
