//! What a handle asks of a parse, and the errors that come back.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use crate::error::{Mismatch, Nearby, Problem};
use crate::{Error, ErrorKind, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    Whole,
    Prefix,
    /// A prefix, of an input that may go on.
    Partial,
    /// A prefix for another parser, which wants to know whether more input could change it.
    Embedded,
    #[cfg(feature = "alloc")]
    Recovering,
}

impl Goal {
    #[inline]
    pub(super) fn minds_further_input(self) -> bool {
        matches!(self, Self::Partial | Self::Embedded)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub(crate) depth: usize,
    pub(crate) stack: usize,
}

impl Limits {
    /// Where a `usize` has 16 bits, 768 KiB would be more than all memory.
    pub(super) const DEFAULT: Self =
        Self { depth: 256, stack: if usize::BITS > 16 { (768 * 1024_u32) as usize } else { 1024 } };
}

/// The error of a rule function. The real one is in the [`Report`], so that results fit in registers.
pub struct Failed(pub(super) ());

pub struct Report<E> {
    pub(super) goal: Goal,
    pub(super) limits: Limits,
    /// The lowest address that the stack may reach by the limits of a parser that has embedded this one.
    pub(super) stack_floor: usize,
    /// The offset at which the parse starts.
    pub start: usize,
    /// The end of the last token, once the parse has a value.
    pub(crate) end: usize,
    /// Whether the action that failed might not have run, had another token come next.
    pub(super) hangs_on_next: bool,
    /// Whether more input could change the value, for [`Goal::Embedded`].
    pub(super) may_change: bool,
    /// Whether the input ends at the cursor of a parser that has embedded this one.
    pub(super) ends_at_cursor: bool,
    pub(super) empty_rounds: usize,
    /// The error that the last [`Failed`] stands for, until recovery deals with it.
    pub(crate) error: Option<Error<E>>,
    #[cfg(feature = "alloc")]
    recorded: Option<Vec<Error<E>>>,
    #[cfg(feature = "alloc")]
    pub(crate) recorder: Option<alloc::boxed::Box<super::Recorder>>,
}

impl<E> Report<E> {
    #[inline]
    pub(crate) fn new(goal: Goal, limits: Limits, start: usize) -> Self {
        Self {
            goal,
            limits,
            stack_floor: 0,
            start,
            end: 0,
            hangs_on_next: false,
            may_change: false,
            ends_at_cursor: false,
            empty_rounds: 0,
            error: None,
            #[cfg(feature = "alloc")]
            recorded: None,
            #[cfg(feature = "alloc")]
            recorder: None,
        }
    }

    #[inline]
    pub fn recovers(&self) -> bool {
        !matches!(self.goal, Goal::Whole | Goal::Prefix | Goal::Partial | Goal::Embedded)
    }

    #[cold]
    #[inline(never)]
    pub(super) fn fail(&mut self, span: Span, problem: Problem<E>, is_incomplete: bool) -> Failed {
        drop(self.error.replace(Error::new(span, problem, is_incomplete)));
        Failed(())
    }

    /// Fails with the `error` of an embedded parser.
    #[cold]
    pub(super) fn pass_on(&mut self, error: Error<E>) -> Failed {
        (self.error, self.hangs_on_next) = (Some(error), false);
        Failed(())
    }

    #[inline]
    pub(super) fn fail_syntax(
        &mut self,
        span: Span,
        mismatch: Mismatch,
        nearby: Nearby,
        is_incomplete: bool,
    ) -> Failed {
        let failed = self.fail(span, Problem::Syntax(mismatch), is_incomplete);
        if let Some(error) = &mut self.error {
            error.nearby = nearby;
        }
        failed
    }

    pub(super) fn error_kind(&self) -> Option<ErrorKind> {
        self.error.as_ref().map(Error::kind)
    }

    pub(super) fn has_action_error(&self) -> bool {
        self.error.as_ref().is_some_and(|error| error.action_error().is_some())
    }

    pub(super) fn mark_incomplete(&mut self) {
        if let Some(error) = &mut self.error {
            error.is_incomplete = true;
        }
    }

    /// Drops an error that more input could mend, and says whether one is left.
    pub(crate) fn keep_lasting_error(&mut self) -> bool {
        self.error.take_if(|error| error.is_incomplete);
        self.error.is_some()
    }

    /// Adds the current error to those that `parse_recovering` returns.
    pub(super) fn record(&mut self) {
        #[cfg(feature = "alloc")]
        if let Some(mut error) = self.error.take() {
            let recorded = self.recorded.get_or_insert_default();
            recorded.last().inspect(|before| error.follow(before));
            recorded.push(error);
        }
    }

    #[cfg(feature = "alloc")]
    pub(super) fn has_recorded_error_from(&self, offset: usize) -> bool {
        self.recorded.iter().flatten().next_back().is_some_and(|error| error.span().start >= offset)
    }

    #[inline]
    pub(crate) fn take_error(&mut self) -> Error<E> {
        self.error.take().expect("only a report that holds an error makes a `Failed`")
    }

    /// The errors in the order of the input: an action's may start before those of the rules inside it.
    #[cfg(feature = "alloc")]
    pub(crate) fn into_errors(mut self) -> Vec<Error<E>> {
        self.record();
        let mut errors = self.recorded.unwrap_or_default();
        errors.sort_by_key(|error| error.span().start);
        errors
    }
}
