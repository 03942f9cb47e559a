//! A stretch of the input.

use core::ops::{Bound, Index, Range, RangeBounds};

use crate::engine::Input;
use crate::location::Locator;

/// A stretch of the input, in bytes. `span!()` gives one in an action, and [`Error::span`](crate::Error::span) for an
/// error.
///
/// It indexes a `str`, `String`, `[u8]` or `Vec<u8>` as a range does, and so panics if it does not fit.
///
/// ```
/// let text = "one\ntwo";
/// let span = descant::Span { start: 4, end: 7 };
/// assert_eq!(&text[span], "two");
/// assert_eq!(span.line_column(text), (2, 1));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset just past the last byte.
    pub end: usize,
}

impl Span {
    /// The line and column at which the span starts in `text`, both from 1.
    ///
    /// Columns count characters, and `\n`, `\r\n` and `\r` each end a line. A span past the end of `text` counts as
    /// its end. Each call reads `text` up to the span.
    #[must_use]
    pub fn line_column(self, text: &str) -> (usize, usize) {
        let location = Locator::new(text).advance_to(self.start);
        (location.line, location.column)
    }

    /// The nearest span by which `input` can be sliced.
    pub(crate) fn fit<I: Input + ?Sized>(self, input: &I) -> Self {
        let length = input.bytes().len();
        let (mut start, mut end) = (self.start.min(length), self.end.min(length));
        while !input.is_boundary(start) {
            start -= 1;
        }
        while !input.is_boundary(end) {
            end += 1;
        }
        Self { start, end: end.max(start) }
    }
}

impl From<Span> for Range<usize> {
    fn from(span: Span) -> Self {
        span.start..span.end
    }
}

impl From<Range<usize>> for Span {
    fn from(Range { start, end }: Range<usize>) -> Self {
        Self { start, end }
    }
}

impl RangeBounds<usize> for Span {
    fn start_bound(&self) -> Bound<&usize> {
        Bound::Included(&self.start)
    }

    fn end_bound(&self) -> Bound<&usize> {
        Bound::Excluded(&self.end)
    }
}

macro_rules! index_by_span {
    ($container:ty => $slice:ty) => {
        impl Index<Span> for $container {
            type Output = $slice;

            fn index(&self, span: Span) -> &$slice {
                &self[span.start..span.end]
            }
        }
    };
}

index_by_span!(str => str);
index_by_span!([u8] => [u8]);
#[cfg(feature = "alloc")]
index_by_span!(alloc::string::String => str);
#[cfg(feature = "alloc")]
index_by_span!(alloc::vec::Vec<u8> => [u8]);
