//! The errors of repairs.
//!
//! A trial runs no block, so a block may yet refuse what a repair has made. The last repair's error is therefore held
//! back until the next error, or the end of the parse.

use super::Repairer;
use crate::Error;
use crate::engine::recovery::has_line_break;
use crate::engine::{Lexer, State};
use crate::error::Repair;

pub(super) struct Made<E> {
    error: Error<E>,
    repair: Repair,
    progress: usize,
}

impl<L: Lexer, E> State<'_, L, E> {
    /// The error that the parser would give at the lexer's place.
    pub(super) fn error_here(&mut self) -> Option<Error<E>> {
        self.unexpected();
        self.report.error.take()
    }

    /// Lets the parser see the text as it is with `repair`, if some text would read so.
    pub(super) fn make(&mut self, repairer: &mut Repairer<E>, error: Error<E>, repair: Repair) -> Option<()> {
        if !self.lexer.text().is_empty() && error.cannot_spell(repair, self.lexer.text()) {
            return None;
        }
        let is_echo = repair.literal == Some(self.bracket.closer()) && self.damage_explains_open(self.bracket.start());
        if !is_echo && let Some(last) = repairer.last.replace(Made { error, repair, progress: self.lexer.progress() }) {
            self.record_repaired(last.error, Some(last.repair));
        }
        self.lexer.patch(repair);
        self.lexer.keep_patch();
        Some(())
    }

    /// Records the last repair. If a block has just failed because of it, only one of the two errors is kept.
    #[inline]
    pub(crate) fn settle_repair(&mut self) {
        if let Some(last) = self.repairer().and_then(|repairer| repairer.last.take()) {
            self.settle(last);
        }
    }

    #[cold]
    fn settle(&mut self, Made { error, repair, progress }: Made<E>) {
        let refused = self.report.error.as_ref().filter(|_| self.report.has_action_error()).map(|error| error.span());
        match refused {
            // The block had nothing of the repair yet, so this is the error that `parse` gives.
            Some(_) if self.lexer.progress() == progress => {}
            Some(span) if self.is_in_marked_rule() && self.is_on_line_of(span.start, repair) => {
                self.report.error = None;
                self.record_repaired(error, None);
            }
            _ => self.record_repaired(error, Some(repair)),
        }
    }

    /// Whether `offset` comes before the end of the line on which `repair` was made.
    fn is_on_line_of(&self, offset: usize, repair: Repair) -> bool {
        let text = self.lexer.text_before(offset);
        offset <= repair.span.end || (!text.is_empty() && !has_line_break(text, repair.span.end))
    }

    fn record_repaired(&mut self, mut error: Error<E>, repair: Option<Repair>) {
        if let Some(repair) = repair {
            error.set_repair(repair);
        }
        let current = self.report.error.replace(error);
        self.report.record();
        self.report.error = current;
    }
}
