//! Making a repair, and recording its error.

use super::Repairer;
use super::trial::Trial;
use crate::Error;
use crate::engine::recovery::has_line_break;
use crate::engine::{Config, Lexer, Patching, State};
use crate::error::Repair;

/// The last repair. A trial runs no block, so one may yet refuse it. Its error is held back until the next one.
pub(super) struct Made<E> {
    error: Error<E>,
    repair: Repair,
    progress: usize,
}

impl<E> Made<E> {
    /// A literal may turn a part of the gap after it into tokens, and the parser may then fail on those.
    pub(super) fn stands_after(&self, offset: usize) -> bool {
        self.error.span().start > offset
    }
}

impl<L: Lexer, E> State<'_, L, E> {
    /// The error that the parser would give at the lexer's place.
    pub(super) fn error_here(&mut self) -> Option<Error<E>> {
        self.unexpected();
        self.report.error.take()
    }

    /// Lets the parser see the input as it is with `repair`, if the fix would really read so.
    pub(super) fn make(&mut self, repairer: &mut Repairer<E>, error: Error<E>, repair: Repair) -> Option<()> {
        let fix = spelling(&error, repair, repairer.last.as_ref(), self.lexer.text());
        if fix.is_some_and(|fix| !self.reads_back(repairer, repair, fix)) {
            return None;
        }
        let is_echo = repair.literal == Some(self.bracket.closer()) && self.damage_explains_open(self.bracket.start());
        if !is_echo && let Some(last) = repairer.last.replace(Made { error, repair, progress: self.lexer.progress() }) {
            self.record_held(last.error, Some(last.repair));
        }
        self.lexer.patch(repair);
        self.lexer.keep_patch();
        Some(())
    }

    fn reads_back(&mut self, repairer: &Repairer<E>, repair: Repair, fix: &str) -> bool {
        // A blank must not take a token away from its rule.
        let after = self.lexer.aside(|lexer| {
            lexer.patch(repair);
            let mut trial = Trial::new(lexer, repairer);
            if let Some(literal) = repair.literal
                && !((!fix.starts_with(' ') || trial.allows_blank_before(literal)) && trial.take(literal))
            {
                return None;
            }
            let next = trial.lexer.look();
            (!fix.ends_with(' ') || trial.allows_blank_before(next)).then(|| *trial.lexer.expected())
        });
        let previous = (repairer.here.token::<L>(), repairer.previous_start);
        after.is_some_and(|after| self.lexer.reads_back(previous, repair, fix.as_bytes(), &after))
    }

    /// Records the error of the last repair, before another error or at the end of the parse.
    #[inline]
    pub(crate) fn settle_repair(&mut self) {
        if let Some(repairer) = <L::Config as Config>::Patch::room(&mut self.repairer)
            && let Some(last) = repairer.last.take()
        {
            let is_terminated = repairer.last_terminator > last.progress;
            self.settle(last, is_terminated);
        }
    }

    /// If the parser has just failed because of the repair, only one of the two errors is kept.
    #[cold]
    fn settle(&mut self, last: Made<E>, is_terminated: bool) {
        let is_overtaken =
            self.report.error.as_ref().is_some_and(|it| it.mismatch().is_some() && last.stands_after(it.span().start));
        let Made { error, repair, progress } = last;
        match self.report.error.as_ref().filter(|_| self.report.has_action_error()).map(Error::span) {
            // The block had nothing of the repair yet, so it would have failed under `parse` too.
            Some(_) if self.lexer.progress() == progress => {}
            Some(span) if !is_terminated && self.is_in_marked_rule() && self.is_on_line_of(span.start, repair) => {
                self.report.error = None;
                self.record_held(error, None);
            }
            // A guard has refused the literal.
            None if self.report.error.is_some() && repair.literal.is_some() && self.lexer.progress() == progress => {
                self.report.error = Some(error);
            }
            None if is_overtaken => self.report.error = Some(error),
            _ => self.record_held(error, Some(repair)),
        }
    }

    /// Whether `offset` comes before the end of the line on which `repair` was made.
    fn is_on_line_of(&self, offset: usize, repair: Repair) -> bool {
        let text = self.lexer.text_before(offset);
        offset <= repair.span.end || (!text.is_empty() && !has_line_break(text, repair.span.end))
    }

    fn record_held(&mut self, mut error: Error<E>, repair: Option<Repair>) {
        if let Some(repair) = repair {
            error.set_repair(repair);
        }
        let current = self.report.error.replace(error);
        self.report.record();
        self.report.error = current;
    }
}

/// The text that `error.fix` will give for `repair`, which depends on the `last` one if the two touch.
fn spelling<E>(error: &Error<E>, repair: Repair, last: Option<&Made<E>>, text: &[u8]) -> Option<&'static str> {
    let repaired = |error: &Error<E>, repair| {
        let mut copy = error.to_syntax_error()?;
        copy.set_repair(repair);
        Some(copy)
    };
    let mut error = repaired(error, repair)?;
    if let Some(before) = last.and_then(|last| repaired(&last.error, last.repair)) {
        error.follow(&before);
    }
    error.spell_repair(repair, text)
}
