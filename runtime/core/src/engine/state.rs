//! The state that every rule function takes, and what it does for sound input.

use super::brackets::Bracket;
use super::lexer::{FollowOf, SetOf};
use super::lookahead::{Lookahead, Peeking};
use super::recognizers::{Cutting, Effort};
use super::recovery::Recovery;
use super::{Config, END, Failed, FollowSets, GapLog, Goal, Lexer, Patching, Report, Set, Token};
use crate::Span;

/// `E` is the error type of actions.
pub struct State<'report, L: Lexer, E> {
    pub lexer: L,
    pub(super) levels_left: usize,
    /// The lowest address that the stack may reach. It grows downwards on every target of Rust.
    pub(super) stack_floor: usize,
    pub(super) bracket: Bracket,
    pub(super) report: &'report mut Report<E>,
    pub(super) peeking: Peeking,
    pub(super) cutting: Cutting<SetOf<L>>,
    pub(super) effort: Effort,
    pub(super) moved_gaps: <L::Config as Config>::GapLog,
    /// `None` until a peek or a guard has been false.
    pub(super) lookahead: Option<Lookahead<L>>,
    /// `None` unless the parse goes on after errors.
    pub(super) recovery: Option<Recovery<SetOf<L>>>,
    #[cfg_attr(not(feature = "alloc"), expect(dead_code))]
    pub(super) repairer: <<L::Config as Config>::Patch as Patching>::Room<E>,
}

/// The place where something started, for its span.
#[derive(Clone, Copy)]
pub struct Mark {
    pub(super) progress: usize,
    pub(super) start: usize,
}

impl<'report, L: Lexer, E> State<'report, L, E> {
    #[inline]
    pub fn new(mut lexer: L, report: &'report mut Report<E>) -> Self {
        if const { L::Config::LOOKS_AHEAD && !L::Config::HAS_LAYOUT } {
            lexer.share_cursor(report.ends_at_cursor);
        }
        let limits = report.limits;
        Self {
            lexer,
            levels_left: limits.depth,
            stack_floor: stack_address().saturating_sub(limits.stack).max(report.stack_floor),
            bracket: Bracket::NONE,
            peeking: Peeking::NONE,
            cutting: Cutting::OWN,
            effort: Effort::default(),
            moved_gaps: Default::default(),
            lookahead: None,
            recovery: if L::Config::RECOVERS && report.recovers() { Some(Recovery::new()) } else { None },
            repairer: Default::default(),
            report,
        }
    }

    /// Takes `token`, which a look has just found. After it, `follow` may come.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take(&mut self, token: Token, follow: &FollowOf<L>) {
        if L::Config::RECOVERS {
            self.count_bracket(token);
        }
        self.lexer.take(follow);
    }

    /// The next token of the user's own lexer. A text has a generated look for each place.
    #[inline]
    pub fn look(&mut self) -> Token {
        self.lexer.look()
    }

    /// Marks the start of the next token.
    #[inline]
    pub fn mark(&self) -> Mark {
        Mark { progress: self.lexer.progress(), start: self.lexer.start() }
    }

    /// What was taken since `mark`, without the skips around it.
    #[inline]
    pub fn span(&self, mark: Mark) -> Span {
        let end = self.lexer.taken_end();
        Span {
            start: if self.lexer.progress() == mark.progress { end } else { self.moved_gaps.start_of(mark).min(end) },
            end,
        }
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
        if self.levels_left == 0 || stack_address() < self.stack_floor {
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

    /// Runs `part` of a rule in a stack frame of its own, in a debug build. There a frame has room for every variable of
    /// its function at once, so it would otherwise hold all the alternatives of a choice.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn apart<T>(&mut self, follow: &FollowOf<L>, part: impl FnOnce(&mut Self, &FollowOf<L>) -> T) -> T {
        part(self, follow)
    }

    /// Like [`apart`](Self::apart), in any build, so that the rest of the rule can be inlined.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn out_of_line<T>(&mut self, follow: &FollowOf<L>, part: impl FnOnce(&mut Self, &FollowOf<L>) -> T) -> T {
        if cfg!(debug_assertions) { part(self, follow) } else { self.call_with_copy(*follow, part) }
    }

    /// With a copy of `follow` here, the rest of the rule need not put it into memory.
    #[inline(never)]
    fn call_with_copy<T>(&mut self, follow: FollowOf<L>, part: impl FnOnce(&mut Self, &FollowOf<L>) -> T) -> T {
        part(self, &follow)
    }

    /// Whether the parse has gone well, now that the entry rule has ended. If not, it must [`conclude`](Self::conclude).
    /// `look` finds the end of input.
    ///
    /// The rule's value does not pass through here, since each move of it is a copy that a tiny parser feels.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_done(&mut self, has_value: bool, look: fn(&mut L) -> Token) -> bool {
        let goal = self.report.goal;
        self.report.end = self.lexer.taken_end();
        let is_done = has_value
            && ((goal == Goal::Prefix && !(L::Config::LOOKS_AHEAD && self.has_stopped_short()))
                || (!goal.minds_further_input() && look(&mut self.lexer) == END && self.may_end()));
        if L::Config::REPAIRS && is_done {
            self.settle_repair();
        }
        is_done
    }

    /// A copy without what the grammar does not use. If only this has its address taken, an optimised build can keep a
    /// flat parser's state in registers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bare(self) -> Self {
        let lookahead = if L::Config::LOOKS_AHEAD { self.lookahead } else { None };
        let recovery = if L::Config::RECOVERS { self.recovery } else { None };
        let (peeking, cutting, effort) = (Peeking::NONE, Cutting::OWN, Effort::default());
        Self { lookahead, recovery, peeking, cutting, effort, levels_left: 0, stack_floor: 0, ..self }
    }

    /// Whether the entry rule allows the gap before the end of input. An inner rule may have passed one that it does not.
    #[inline]
    fn may_end(&self) -> bool {
        (const { FollowOf::<L>::LISTS <= 1 }) || self.lexer.legal(self.lexer.expected()).bits().contains(END)
    }
}

/// A local without size stays on the real stack under AddressSanitizer, which moves all others to the heap.
#[inline(always)]
fn stack_address() -> usize {
    let local = core::mem::MaybeUninit::<[u8; 0]>::uninit();
    local.as_ptr().addr()
}
