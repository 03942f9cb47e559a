//! Hands the events of a parse to whichever recorder it has.

use alloc::boxed::Box;

use super::{Builder, Completer, Event};
use crate::engine::lexer::FollowOf;
use crate::engine::{Config, Lexer, Report, Scanners, Set, State, Text};

pub(crate) enum Recorder {
    Tree(Builder),
    Cursor(Box<Completer>),
}

impl<E> Report<E> {
    #[inline]
    pub fn has_recorder(&self) -> bool {
        self.recorder.is_some()
    }
}

impl<G: Scanners, E> State<'_, Text<'_, G>, E> {
    /// Gives the number of rules that were open before `event`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn record(&mut self, event: Event) -> usize {
        match self.report.recorder.as_deref_mut() {
            Some(Recorder::Tree(builder)) => builder.record(event, &self.lexer),
            _ => self.record_for_cursor(event),
        }
    }

    #[cold]
    #[inline(never)]
    fn record_for_cursor(&mut self, event: Event) -> usize {
        let wanted = self.wanted_here();
        let Some(Recorder::Cursor(completer)) = self.report.recorder.as_deref_mut() else { return 0 };
        completer.record(event, &mut self.lexer, wanted)
    }
}

impl<L: Lexer, E> State<'_, L, E> {
    /// Tells a cursor here that a peek `wanted` some tokens.
    #[inline]
    pub(crate) fn record_miss(&mut self, wanted: &FollowOf<L>) {
        if L::Config::HAS_TREE
            && let Some(Recorder::Cursor(completer)) = self.report.recorder.as_deref_mut()
        {
            let tokens = self.lexer.legal(wanted);
            let tokens = self.peeking.unless.map_or(tokens, |shared| tokens.intersection(shared));
            if self.peeking.unless.is_none() || !tokens.bits().is_empty() {
                completer.note_miss(self.lexer.start(), self.lexer.is_before_layout(), tokens.words());
            }
        }
    }

    /// Tells a cursor that the next token starts elsewhere, now that fewer can come. After an error there, it is too late.
    #[inline]
    pub(crate) fn record_moved_gap(&mut self) {
        if L::Config::HAS_TREE
            && !self.report.has_recorded_error_from(self.lexer.start())
            && let Some(Recorder::Cursor(completer)) = self.report.recorder.as_deref_mut()
        {
            self.lexer.show_to(completer);
        }
    }

    /// Tells a cursor here that only `tokens` can come after all, since a count is known now.
    #[inline]
    pub(crate) fn record_narrowing(&mut self, tokens: &[u64]) {
        if L::Config::HAS_TREE
            && let Some(Recorder::Cursor(completer)) = self.report.recorder.as_deref_mut()
        {
            completer.narrow(self.lexer.start(), tokens);
        }
    }
}
