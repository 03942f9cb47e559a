//! How a parse fails: where its error stands, and what it says.

use super::blame::OwnSpan;
use super::brackets::Bracket;
use super::lexer::{FollowOf, SetOf};
use super::{Config, END, Examined, Failed, FollowSets, Goal, Input, Lexer, Scanners, Set, State, Text, Token, set};
use crate::Span;
use crate::error::{Limit, Mismatch, Nearby, Problem};

/// How many more rounds may take no input than there are bytes read so far.
const MAX_EMPTY_ROUNDS: usize = 10_000;

impl<L: Lexer, E> State<'_, L, E> {
    /// Fails on whatever comes next. Without recovery nothing moves on after that, so the error is left to `conclude`.
    #[inline]
    pub fn unexpected(&mut self) -> Failed {
        if L::Config::RECOVERS { self.report_unexpected() } else { Failed(()) }
    }

    /// Notes that the second `<` of `a < b < c` was found though it is not legal, since more text may yet change it.
    #[inline]
    pub fn refuse_chain(&mut self, operator: Token) {
        let mut only = SetOf::<L>::EMPTY;
        set::put(only.words_mut(), operator, true);
        self.note_banned(only.words());
    }

    /// After `a < b`, more text could turn what comes next into one of the `operators`, which even a prefix refuses.
    #[inline]
    pub fn may_chain(&mut self, operators: &[u64]) {
        if self.report.goal.minds_further_input() {
            self.note_banned(operators);
        }
    }

    #[inline]
    fn note_banned(&mut self, operators: &[u64]) {
        let cursor = self.lexer.cursor();
        *self.lexer.expected_mut() = self.lexer.expected().map(|set| set.union(operators));
        self.lexer.rewind(cursor, true);
    }

    /// Reports the next token, or else a later one at which a peek has failed.
    #[cold]
    fn report_unexpected(&mut self) -> Failed {
        if L::Config::LOOKS_AHEAD
            && let Some((cursor, expected)) = self.miss_for_error()
        {
            return self.report_miss(cursor, expected);
        }
        let (here, next) = (self.lexer.cursor(), self.lexer.examine_failure());
        let failed = self.report_mismatch(next);
        if L::Config::SCANNERLESS {
            self.lexer.move_to(here);
        }
        failed
    }

    fn report_miss(&mut self, cursor: L::Cursor, expected: FollowOf<L>) -> Failed {
        // After a withdrawal, the parser may have read further than any peek.
        let (own, here) = (self.lexer.examine(), self.lexer.cursor());
        let (progress, new) = (self.lexer.progress(), expected.next().difference(self.lexer.expected().next().words()));
        self.lexer.move_to(cursor);
        let adds_nothing = self.lexer.progress() == progress && new.bits().is_empty();
        if !self.lexer.is_in_unclosed_skip() {
            self.lexer.reread(&self.lexer.expected().join(&expected));
        }
        let mut next = self.lexer.examine();
        next.may_change |= own.may_change;
        // The skips of a peek move an error only for the sake of a token that the parser does not expect.
        if !L::Config::SCANNERLESS && adds_nothing && next.span.start != own.span.start {
            self.lexer.move_to(here);
            return self.report_mismatch(Examined { may_change: next.may_change, ..own });
        }
        // The peek has not seen a token that it wanted, so a rival of that has won the text.
        let is_expected = next.found.token().is_some_and(|token| expected.next().bits().contains(token));
        if is_expected
            && own.span.start == next.span.start
            && own.span.end > next.span.end
            && own.found.token().is_some()
        {
            (next.found, next.span) = (own.found, own.span);
        }
        *self.lexer.expected_mut() = expected;
        if L::Config::SCANNERLESS {
            next = Examined { may_change: next.may_change, ..self.lexer.examine_failure() };
        }
        let failed = self.report_mismatch(next);
        self.lexer.move_to(here);
        failed
    }

    #[cold]
    #[inline(never)]
    pub(super) fn report_mismatch(&mut self, next: Examined) -> Failed {
        let is_incomplete = next.may_change || self.lexer.past_may_change();
        let (mut next, mut legal, mut bracket) = (next, self.lexer.legal(self.lexer.expected()), self.bracket);
        if let Some(cause) = self.lexer.unclosed_cause(next) {
            ((next, legal), bracket) = (cause, Bracket::NONE);
        }
        let miss = if L::Config::LOOKS_AHEAD { self.further_miss() } else { None };
        let nearby = Nearby::new(next.span, self.lexer.taken_end(), miss, self.lexer.expected().lists() != 0);
        let bracket = bracket.span_if_closed_by(legal.bits()).map(|span| (span, bracket.closer()));
        let mut mismatch = Mismatch::new(next.found, legal.bits(), self.lexer.vocabulary(), bracket);
        if self.lexer.has_contextual() {
            mismatch.name_keyword(self.lexer.text().get(next.span.start..next.span.end).unwrap_or_default());
        }
        if L::Config::LOOKS_AHEAD {
            mismatch.refuse(self.refused().bits());
        }
        self.report.fail_syntax(next.span, mismatch, nearby, is_incomplete)
    }

    /// Turns an action's error into a parse error on `span`, unless it has its own.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn check<T>(&mut self, span: Span, result: Result<T, E>, own_span: OwnSpan<E>) -> Result<T, Failed> {
        match result {
            Ok(value) => Ok(value),
            Err(error) => Err(self.fail_action(own_span(&error).unwrap_or(span), error, Cause::Block)),
        }
    }

    /// Without recovery nothing moves on, so `conclude` can say whether the error is for want of input.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fail_action(&mut self, span: Span, error: E, cause: Cause) -> Failed {
        // Where several tokens may come, the next one may have chosen the block that failed.
        self.report.hangs_on_next = cause == Cause::Block && self.lexer.expected().next().bits().has_several();
        let is_incomplete = L::Config::RECOVERS && self.may_change(self.report.hangs_on_next);
        self.report.fail(span, Problem::Action(error), is_incomplete)
    }

    #[cold]
    #[inline(never)]
    pub(super) fn too_deep(&mut self, rule: &'static str) -> Failed {
        self.past_limit(rule, if self.levels_left == 0 { Limit::Depth } else { Limit::Stack })
    }

    #[cold]
    #[inline(never)]
    pub(super) fn past_limit(&mut self, rule: &'static str, limit: Limit) -> Failed {
        let next = self.lexer.examine();
        self.report.fail(next.span, Problem::TooDeep { rule, limit }, false)
    }

    /// Counts a round of a count that took no input. A count comes from the input, and must not make a parse endless.
    #[cold]
    pub fn count_empty_round(&mut self, rule: &'static str) -> Result<(), Failed> {
        self.report.empty_rounds += 1;
        if self.report.empty_rounds.saturating_sub(self.lexer.progress()) <= MAX_EMPTY_ROUNDS {
            return Ok(());
        }
        let end = self.lexer.taken_end();
        Err(self.report.fail(Span { start: end, end }, Problem::TooDeep { rule, limit: Limit::EmptyRounds }, false))
    }

    /// Whether more input at the end could change what has been taken, or the next token if that `matters`.
    #[cold]
    #[inline(never)]
    fn may_change(&mut self, matters: bool) -> bool {
        self.lexer.past_may_change() || (matters && self.lexer.examine().may_change)
    }

    /// Ends a parse that has failed, has left text over, or had only a part of its input. Fails unless it keeps its value.
    #[cold]
    #[inline(never)]
    pub fn conclude(&mut self, has_value: bool) -> Result<(), Failed> {
        let keep_if = |keeps_value: bool| if keeps_value { Ok(()) } else { Err(Failed(())) };
        if has_value && self.report.goal.minds_further_input() && !(L::Config::LOOKS_AHEAD && self.has_stopped_short())
        {
            self.report.may_change = self.may_change(could_go_on::<L>(self.lexer.expected()));
            return keep_if(self.report.goal == Goal::Embedded || !self.report.may_change);
        }
        if self.report.error.is_none() {
            self.report_unexpected();
        } else if !L::Config::RECOVERS && self.report.has_action_error() && self.may_change(self.report.hangs_on_next) {
            self.report.mark_incomplete();
        }
        if L::Config::RECOVERS && self.is_recovering() {
            self.settle_error();
        }
        // What came before trailing text was sound.
        keep_if(self.report.recovers())
    }
}

impl<'input, G: Scanners, E> State<'_, Text<'input, G>, E> {
    /// Whether a prefix would end at the second `<` of `a < b < c`. A look for contextual tokens sees only legal ones.
    #[inline]
    pub fn ends_at_chain(&mut self, operators: &[u64]) -> bool {
        self.reads_a_prefix() && !self.has_withdrawn() && self.sees_only(operators)
    }

    #[cold]
    fn sees_only(&mut self, operators: &[u64]) -> bool {
        let (cursor, expected, next) = (self.lexer.cursor(), *self.lexer.expected(), self.lexer.look());
        if self.lexer.is_legal(next) {
            return false;
        }
        self.lexer.narrow(&expected.widened(operators));
        let is_seen = !self.lexer.has_no_byte() && super::Bits(operators).contains(self.lexer.look());
        self.lexer.rewind(cursor, true);
        is_seen
    }

    /// Runs the `conversion` of the token at `span` out of line, since it has had its short cut.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn convert<T>(&self, span: Span, conversion: fn(&'input G::Input) -> Result<T, E>) -> Result<T, E> {
        convert_out_of_line(self.lexer.input(), span, conversion)
    }

    /// Fails with the `error` of that conversion, once its token is taken.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fail_conversion(&mut self, span: Span, error: E) -> Failed {
        self.fail_action(span, error, Cause::Conversion)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Cause {
    Block,
    Conversion,
}

pub(super) fn could_go_on<L: Lexer>(expected: &FollowOf<L>) -> bool {
    let mut next = *expected.next();
    set::put(next.words_mut(), END, false);
    !next.bits().is_empty()
}

#[inline(never)]
fn convert_out_of_line<'input, I: Input + ?Sized, T>(
    input: &'input I,
    span: Span,
    conversion: fn(&'input I) -> T,
) -> T {
    conversion(input.slice(span.start, span.end))
}
