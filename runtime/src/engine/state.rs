//! The state that every rule function takes.

use super::misses::{Miss, Misses};
use super::recovery::Recovery;
use super::{END, Failed, Follow, Goal, Lexer, Report, Token, Vocabulary};
use crate::Span;
use crate::error::{Limit, Problem};

/// `L` is the lexer, `E` the error type of actions, `P` the length of the longest `peek` or 0, and the other
/// constants are those of [`Follow`].
pub struct State<'report, L, E, const W: usize, const S: usize, const R: usize, const P: usize> {
    pub lexer: L,
    /// Exactly what may come after the last token taken.
    pub(super) expected: Follow<W, S, R>,
    pub(super) levels_left: usize,
    /// The stack may reach the addresses from `stack_low` to `stack_width` above it, whichever way it grows.
    stack_low: usize,
    stack_width: usize,
    pub(super) report: &'report mut Report<E>,
    pub(super) vocabulary: &'static Vocabulary,
    pub(super) recovery: Recovery<R>,
    misses: Misses<W, P>,
}

/// The place where something started, for its span.
#[derive(Clone, Copy)]
pub struct Mark {
    progress: usize,
    start: usize,
}

impl<'report, L: Lexer, E, const W: usize, const S: usize, const R: usize, const P: usize>
    State<'report, L, E, W, S, R, P>
{
    #[inline]
    pub fn new(
        lexer: L,
        report: &'report mut Report<E>,
        vocabulary: &'static Vocabulary,
        first: &Follow<W, S, R>,
    ) -> Self {
        let limits = report.limits;
        let reach = limits.stack.min(usize::MAX / 2);
        Self {
            lexer,
            expected: *first,
            levels_left: limits.depth,
            stack_low: stack_address().wrapping_sub(reach),
            stack_width: 2 * reach,
            report,
            vocabulary,
            recovery: Recovery::NEW,
            misses: Misses::NONE,
        }
    }

    /// The next token, by the general rule.
    #[inline]
    pub fn look(&mut self) -> Token {
        self.lexer.look(self.expected.legal())
    }

    /// Takes the token last looked at, after which `follow` may come.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take(&mut self, follow: &Follow<W, S, R>) {
        if R > 0 {
            self.note_bracket();
        }
        self.expected = *follow;
        self.lexer.take();
    }

    /// Fails unless the token that was `found` is the `wanted` one.
    #[inline]
    pub fn expect(&mut self, found: Token, wanted: Token) -> Result<(), Failed> {
        if found == wanted { Ok(()) } else { Err(self.unexpected()) }
    }

    /// Fails on whatever comes next. Without recovery nothing moves on after that, so the error is left to `finish`.
    #[inline]
    pub fn unexpected(&mut self) -> Failed {
        if R > 0 { self.report_unexpected() } else { Failed(()) }
    }

    #[cold]
    #[inline(never)]
    fn report_unexpected(&mut self) -> Failed {
        let next = self.lexer.examine(self.expected.legal());
        let missed = self.misses.at(self.lexer.progress());
        let expected = missed.map_or(self.expected, |missed| self.expected.with(missed));
        self.report.fail_on(next, expected.legal(), self.vocabulary)
    }

    /// Whether a `peek` that gave `outcome` holds.
    #[inline]
    pub fn holds(&mut self, outcome: Result<(), Miss<'_>>) -> bool {
        outcome.map_err(|miss| self.misses.add(miss)).is_ok()
    }

    /// Turns an action's error into a parse error on `span`.
    #[inline]
    pub fn check<T>(&mut self, span: Span, result: Result<T, E>) -> Result<T, Failed> {
        match result {
            Ok(value) => Ok(value),
            Err(error) => Err(self.report.fail(span, Problem::Action(error))),
        }
    }

    /// Runs the `conversion` of a token's `text` out of line, since it has had its short cut.
    #[inline]
    pub fn convert<I, T>(
        &mut self,
        span: Span,
        text: I,
        conversion: impl FnOnce(I) -> Result<T, E>,
    ) -> Result<T, Failed> {
        self.check(span, out_of_line(text, conversion))
    }

    /// Marks the start of the token last looked at.
    #[inline]
    pub fn mark(&self) -> Mark {
        Mark { progress: self.lexer.progress(), start: self.lexer.start() }
    }

    /// What was taken since `mark`, without the skips around it.
    #[inline]
    pub fn span(&self, mark: Mark) -> Span {
        let end = self.lexer.taken_end();
        Span { start: if self.lexer.progress() == mark.progress { end } else { mark.start.min(end) }, end }
    }

    /// The span of the token just taken, which `mark` marks.
    #[inline]
    pub fn token_span(&self, mark: Mark) -> Span {
        Span { start: mark.start, end: self.lexer.taken_end() }
    }

    #[inline]
    pub fn progress(&self) -> usize {
        self.lexer.progress()
    }

    /// Starts a trip round a cycle of rules, into `rule`.
    #[inline]
    pub fn descend(&mut self, rule: &'static str) -> Result<(), Failed> {
        if self.levels_left == 0 || stack_address().wrapping_sub(self.stack_low) > self.stack_width {
            return Err(self.too_deep(rule));
        }
        self.levels_left -= 1;
        Ok(())
    }

    /// Ends the trip.
    #[inline]
    pub fn ascend(&mut self) {
        self.levels_left += 1;
    }

    #[cold]
    #[inline(never)]
    fn too_deep(&mut self, rule: &'static str) -> Failed {
        let next = self.lexer.examine(self.expected.legal());
        let limit = if self.levels_left == 0 { Limit::Depth } else { Limit::Stack };
        self.report.fail(next.span, Problem::TooDeep { rule, limit })
    }

    /// Ends the parse after the entry rule gave `result`. `look` finds the end of input.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish<T>(mut self, result: Result<T, Failed>, look: impl FnOnce(&mut Self) -> Token) -> Option<(T, usize)> {
        let (goal, end) = (self.report.goal, self.lexer.taken_end());
        match result {
            Ok(value) if goal == Goal::Prefix || look(&mut self) == END => Some((value, end)),
            result => {
                // Only this copy has its address taken, so a small parser's state can stay in registers.
                Self { ..self }.fail();
                // What came before trailing text was sound.
                result.ok().filter(|_| goal == Goal::Recovering).map(|value| (value, end))
            }
        }
    }

    #[cold]
    #[inline(never)]
    fn fail(&mut self) {
        if self.report.error.is_none() {
            self.report_unexpected();
        }
        self.settle_last_error();
    }
}

#[inline(never)]
fn out_of_line<I, T>(input: I, function: impl FnOnce(I) -> T) -> T {
    function(input)
}

#[inline(always)]
fn stack_address() -> usize {
    let local = core::mem::MaybeUninit::<u8>::uninit();
    local.as_ptr().addr()
}
