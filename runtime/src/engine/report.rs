//! What a handle asks of a parse, and the errors that come back.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::lexer::Gap;
use super::{Legal, Sighting, Vocabulary};
use crate::error::{Expected, Problem};
use crate::{Error, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    Whole,
    Prefix,
    Recovering,
}

#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub(crate) depth: usize,
    pub(crate) stack: usize,
}

impl Limits {
    pub(super) const DEFAULT: Self = Self { depth: 256, stack: 768 * 1024 };
}

/// The error of a rule function. The real one is in the [`Report`], so that results fit in registers.
pub struct Failed(pub(super) ());

pub struct Report<E> {
    pub(super) goal: Goal,
    pub(super) limits: Limits,
    /// The error that the last [`Failed`] stands for, until recovery deals with it.
    pub(super) error: Option<Error<E>>,
    #[cfg(feature = "alloc")]
    recorded: Vec<Error<E>>,
}

impl<E> Report<E> {
    #[inline]
    pub(crate) fn new(goal: Goal, limits: Limits) -> Self {
        Self {
            goal,
            limits,
            error: None,
            #[cfg(feature = "alloc")]
            recorded: Vec::new(),
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn fail(&mut self, span: Span, problem: Problem<E>) -> Failed {
        self.error = Some(Error::new(span, problem));
        Failed(())
    }

    #[cold]
    pub(super) fn fail_on(&mut self, next: Sighting, legal: Legal<'_>, vocabulary: &'static Vocabulary) -> Failed {
        let expected = Expected::new(if next.gap == Gap::None { legal.next } else { legal.spaced });
        self.fail(next.span, Problem::Syntax { found: next.found, expected, vocabulary })
    }

    /// Adds the current error to those that `parse_recovering` returns.
    pub(super) fn record(&mut self) {
        #[cfg(feature = "alloc")]
        self.recorded.extend(self.error.take());
    }

    #[inline]
    pub(crate) fn into_error(self) -> Error<E> {
        self.error.expect("only a report that holds an error makes a `Failed`")
    }

    /// The errors in the order of the input: an action's may start before those of the rules inside it.
    #[cfg(feature = "alloc")]
    pub(crate) fn into_errors(mut self) -> Vec<Error<E>> {
        self.record();
        self.recorded.sort_by_key(|error| error.span().start);
        self.recorded
    }
}
