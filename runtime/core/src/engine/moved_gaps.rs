//! Gaps whose end has moved, because the text was read again without some token.
//!
//! A [`Mark`] keeps the start of the next token. If that token is then withdrawn and a skip takes its text, every mark
//! made there is out of date.

use super::Mark;

/// [`MovedGaps`], or `()` in a grammar whose gaps never move.
pub trait GapLog: Default {
    /// Notes that the first token after `mark.progress` now starts at `mark.start`.
    #[inline]
    fn note(&mut self, _mark: Mark) {}

    #[inline]
    fn start_of(&self, mark: Mark) -> usize {
        mark.start
    }
}

impl GapLog for () {}

/// In the order of the text. Without `alloc` only the latest is kept.
#[derive(Default)]
pub struct MovedGaps {
    #[cfg(feature = "alloc")]
    marks: alloc::vec::Vec<Mark>,
    #[cfg(not(feature = "alloc"))]
    marks: Option<Mark>,
}

impl GapLog for MovedGaps {
    fn note(&mut self, mark: Mark) {
        #[cfg(feature = "alloc")]
        self.marks.push(mark);
        #[cfg(not(feature = "alloc"))]
        self.marks.replace(mark);
    }

    #[inline]
    fn start_of(&self, mark: Mark) -> usize {
        let marks = self.marks.as_slice();
        let up_to_it = &marks[..marks.partition_point(|moved| moved.progress <= mark.progress)];
        up_to_it.last().filter(|moved| moved.progress == mark.progress).map_or(mark.start, |moved| moved.start)
    }
}
