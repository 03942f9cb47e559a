//! Going on after an error in a `#[recover]` rule.
//!
//! A mistake that gets here had no repair, so recovery only skips. It has two jobs: to find the place where parsing can go on, which is the [`Skipper`]'s, and to
//! tell the next mistake from an echo of the last one. An error is an echo, and is dropped,
//! - if it does not stand after the last one,
//! - if no token has been taken since the last one, unless that rule was skipped to its terminator,
//! - if the skipper had to guess, and no rule has been parsed whole since,
//! - if it is at a closing bracket whose partner may have been lost in an earlier error, or
//! - if it is at the rest of a block whose first line was not indented.
//!
//! Under `#[repair]`, `damage` adds two cases.

mod damage;
mod layout;
mod lines;
mod open_brackets;
mod skipper;

use damage::Damage;
pub(super) use layout::{Line, has_line_break};
use open_brackets::OpenBrackets;
use skipper::{Skipper, Stop};

use super::brackets::Bracket;
use super::lexer::{FollowOf, SetOf};
use super::repair::Depths;
use super::{
    Bits, Config, END, Failed, FollowSets, LayoutTokens, Lexer, NONE, Role, Set, SkipList, State, Token, seldom, set,
};
use crate::ErrorKind;

/// How often rules may recover at one place without taking anything, before a token is skipped by force.
const MAX_STANDSTILL: usize = 64;

/// What recovery knows about a `#[recover]` rule.
pub struct Recoverable {
    pub first: &'static [u64],
    /// The tokens that can stand in the rule after its start and outside its brackets, and so do not show its end.
    pub inner: &'static [u64],
    /// The literals such as `;` with which the rule ends.
    pub terminators: &'static [u64],
    /// The terminators and all brackets. The skipper must see them even if they are contextual.
    pub landmarks: &'static [u64],
    /// Whether the rule is a whole round of some repetition, which then deals with what strays in after it.
    pub is_repeated: bool,
    /// The tokens with which any `#[recover]` rule starts.
    pub starters: &'static [u64],
}

pub(super) struct Recovery<S> {
    scope: Scope<S>,
    brackets: OpenBrackets,
    /// The closing brackets that may have lost their partner. The end of input closes the whole. Also an `INDENT`
    /// that was missed, until the next rule is complete.
    unpaired: S,
    /// Errors are echoes until the progress has reached this. After a guess it is [`GUESSING`].
    trusted_from: usize,
    /// Where the last syntax error that was recorded starts.
    last_error: Option<usize>,
    damage: Damage,
    /// The progress at which the last recovery ended.
    resumed_at: usize,
    standstill: usize,
    /// The progress at which a token was last to be skipped by force.
    forced_at: Option<usize>,
    /// The progress at which a repetition last entered its rule on a stray token.
    strayed_at: Option<usize>,
}

const GUESSING: usize = usize::MAX;

/// The innermost `#[recover]` rule being parsed.
#[derive(Clone, Copy)]
struct Scope<S> {
    /// The offset of its first token, or 0 outside all such rules.
    start: usize,
    /// The tokens with which the rules around it can go on, now or later.
    outer: S,
}

impl<S: Set> Recovery<S> {
    pub(super) fn new() -> Self {
        Self {
            scope: Scope { start: 0, outer: S::EMPTY },
            brackets: OpenBrackets::NEW,
            unpaired: S::EMPTY,
            trusted_from: 0,
            last_error: None,
            damage: Damage::NONE,
            resumed_at: 0,
            standstill: 0,
            forced_at: None,
            strayed_at: None,
        }
    }

    /// Whether the end of `attempt` settles no doubt, and leaves no bracket open.
    #[inline]
    fn is_calm(&self, attempt: &Attempt<S>, layout: Option<LayoutTokens>) -> bool {
        if self.trusted_from == GUESSING {
            seldom();
            return false;
        }
        self.brackets.depth <= attempt.open_brackets
            && !layout.is_some_and(|layout| self.unpaired.bits().contains(layout.indent))
    }

    /// Whether `token` is a closer whose partner may have been lost.
    fn excuses(&mut self, token: Token, roles: &'static [Role]) -> bool {
        self.unpaired.bits().contains(token) && !self.brackets.since(0, roles).are_closed_by(token)
    }
}

/// What a `#[recover]` rule saves while it is being parsed.
#[derive(Clone, Copy)]
pub struct Attempt<S> {
    enclosing: Scope<S>,
    open_brackets: usize,
    start: Checkpoint,
}

/// What has to be put back when a failure has left rules unfinished.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    progress: usize,
    levels_left: usize,
    bracket: Bracket,
    /// Under `#[repair]`.
    depths: Depths,
}

impl<L: Lexer, E> State<'_, L, E> {
    /// Whether the parse goes on after errors. If not, a `#[recover]` rule is like any other.
    #[inline]
    pub fn is_recovering(&self) -> bool {
        L::Config::RECOVERS && self.recovery.is_some()
    }

    /// Only a parse that [`is_recovering`](Self::is_recovering) asks for this.
    #[inline]
    fn recovery(&mut self) -> &mut Recovery<SetOf<L>> {
        self.recovery.get_or_insert_with(Recovery::new)
    }

    #[inline]
    pub fn checkpoint(&mut self) -> Checkpoint {
        let depths = if L::Config::REPAIRS { self.depths() } else { Depths::default() };
        Checkpoint { progress: self.lexer.progress(), levels_left: self.levels_left, bracket: self.bracket, depths }
    }

    #[inline]
    fn put_back(&mut self, checkpoint: Checkpoint) {
        (self.levels_left, self.bracket) = (checkpoint.levels_left, checkpoint.bracket);
        if L::Config::REPAIRS {
            self.unwind_to(checkpoint.depths);
        }
    }

    /// Enters a `#[recover]` rule. Also gives the follow for its body, which awaits only what the rule itself awaits.
    #[inline]
    pub fn attempt(&mut self, follow: &FollowOf<L>) -> (Attempt<SetOf<L>>, FollowOf<L>) {
        let (start, checkpoint) = (self.lexer.start(), self.checkpoint());
        let recovery = self.recovery();
        // Read as a whole, the parts that were just stored one by one would stall the processor.
        let enclosing = Scope { start: recovery.scope.start, outer: recovery.scope.outer };
        let outer = enclosing.outer.union(follow.awaited()).union(follow.next().words());
        recovery.scope = Scope { start, outer };
        let mut follow = *follow;
        follow.awaited_mut().fill(0);
        (Attempt { enclosing, open_brackets: recovery.brackets.depth, start: checkpoint }, follow)
    }

    /// Leaves a `#[recover]` rule that was parsed to its end. If what comes next cannot follow it, that is skipped.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn succeed(&mut self, attempt: Attempt<SetOf<L>>, follow: &FollowOf<L>, rule: &Recoverable) {
        // After a round there is always a choice, so where only one token can follow, this use of the rule is none.
        let may_be_round = rule.is_repeated && follow.next().bits().has_several();
        // A repetition would enter the rule again, which is of no use if it has just matched nothing.
        let is_left_to_repetition = may_be_round && self.lexer.progress() != attempt.start.progress;
        // Calls get copies of `follow` and `attempt`, so that sound input need not put them into memory.
        let fits = is_left_to_repetition || self.next_fits(&{ *follow });
        match &self.recovery {
            Some(recovery) if fits && recovery.is_calm(&attempt, L::Config::LAYOUT) => self.leave(attempt, follow),
            _ => self.succeed_near_error(&{ attempt }, &{ *follow }, rule, fits),
        }
    }

    #[cold]
    #[inline(never)]
    fn succeed_near_error(
        &mut self,
        &attempt: &Attempt<SetOf<L>>,
        follow: &FollowOf<L>,
        rule: &Recoverable,
        fits: bool,
    ) {
        self.end_doubts(attempt.start.progress, follow);
        if !fits {
            self.unexpected();
            self.skip(attempt, follow, rule, false);
        }
        self.leave(attempt, follow);
    }

    /// A whole rule that started at the progress `start`, after the last recovery, shows that the parser is back on track.
    fn end_doubts(&mut self, start: usize, follow: &FollowOf<L>) {
        if start < self.recovery().resumed_at {
            return;
        }
        if self.recovery().trusted_from == GUESSING {
            // A rule that could have gone on has proved itself only once the next token fits.
            let could_go_on = self.lexer.expected().next() != follow.next();
            self.recovery().trusted_from = self.lexer.progress() + usize::from(could_go_on);
        }
        if let Some(layout) = L::Config::LAYOUT
            && self.recovery().unpaired.bits().contains(layout.indent)
            && self.lexer.look() != layout.indent
        {
            set::put(self.recovery().unpaired.words_mut(), layout.indent, false);
        }
    }

    /// Whether what comes next may come in `follow`. The bytes of a `take!` can be anything.
    #[inline]
    fn next_fits(&mut self, follow: &FollowOf<L>) -> bool {
        if L::Config::takes_any_text(follow.next().bits()) {
            return true;
        }
        if L::Config::SCANNERLESS {
            return self.lexer.can_start(follow);
        }
        let token = self.lexer.look();
        let fitting = self.lexer.legal(self.lexer.expected()).intersection(follow.next().words());
        fitting.bits().contains(token)
    }

    /// Leaves a `#[recover]` rule that has `failed`: records the error and skips, or passes the failure on.
    #[cold]
    pub fn recover(
        &mut self,
        failed: Failed,
        &attempt: &Attempt<SetOf<L>>,
        follow: &FollowOf<L>,
        rule: &Recoverable,
    ) -> Result<(), Failed> {
        if self.report.error_kind() == Some(ErrorKind::TooDeep) {
            return Err(failed);
        }
        let (token, progress) = (self.examine_token(), self.lexer.progress());
        let is_untouched = progress == attempt.start.progress;
        let recovery = self.recovery();
        let is_standing = is_untouched && progress == recovery.resumed_at;
        recovery.standstill = if is_standing { recovery.standstill + 1 } else { 0 };
        let is_stuck = recovery.standstill > MAX_STANDSTILL;
        // Even force is of no use at the end of input, or if the skipper takes all that is left for a gap.
        let is_hopeless = is_stuck && (token == END || recovery.forced_at.replace(progress) == Some(progress));
        self.put_back(attempt.start);
        if is_hopeless {
            self.leave(attempt, follow);
            return Err(failed);
        }
        if is_untouched {
            self.lexer.expected_mut().awaited_mut().fill(0);
        }
        self.skip(attempt, follow, rule, is_stuck || (is_untouched && Bits(rule.first).contains(token)));
        self.leave(attempt, follow);
        Ok(())
    }

    #[inline]
    fn leave(&mut self, attempt: Attempt<SetOf<L>>, follow: &FollowOf<L>) {
        let recovery = self.recovery();
        (recovery.scope.start, recovery.scope.outer) = (attempt.enclosing.start, attempt.enclosing.outer);
        recovery.brackets.depth = recovery.brackets.depth.min(attempt.open_brackets);
        self.lexer.expected_mut().awaited_mut().copy_from_slice(follow.awaited());
    }

    /// Deals with the current error, and skips the rest of the rule.
    #[cold]
    #[inline(never)]
    fn skip(&mut self, attempt: Attempt<SetOf<L>>, follow: &FollowOf<L>, rule: &Recoverable, must_move: bool) {
        self.settle_error();
        let expected = *self.lexer.expected();
        let terminators = SetOf::<L>::EMPTY.union(rule.terminators).intersection(expected.awaited());
        let could_end = expected.next().bits().first_shared(terminators.bits()).is_some()
            || follow.next().difference(expected.next().words()).bits().is_empty();
        // The broken text is read with the skips that may follow the rule.
        let list = if follow.lists() == 0 { 0 } else { follow.lists().trailing_zeros() as SkipList };
        self.lexer.reread(&FollowOf::<L>::EMPTY.with(follow.next().union(rule.landmarks).words(), list));
        let Recovery { scope, brackets, unpaired, .. } = self.recovery.get_or_insert_with(Recovery::new);
        // If a block's first line is not indented, its `INDENT` comes after that line.
        if let Some(layout) = L::Config::LAYOUT
            && expected.next().bits().contains(layout.indent)
            && !could_end
        {
            set::put(unpaired.words_mut(), layout.indent, true);
        }
        let skipper = Skipper {
            rule,
            follow: follow.next().bits(),
            outer: scope.outer.bits(),
            terminators: terminators.bits(),
            could_end,
            line: Line::after(self.lexer.text_before(scope.start)),
            brackets: brackets.since(attempt.open_brackets, L::Config::ROLES),
            unpaired: unpaired.words_mut(),
        };
        let stop = match L::Config::LAYOUT {
            Some(layout) if skipper.holds_lines(layout) => skipper.run_by_lines(&mut self.lexer, layout, must_move),
            _ => skipper.run(&mut self.lexer, must_move),
        };
        self.lexer.reread(follow);
        self.know_next();
        // What no repair could mend seldom ends in the middle of a line, even if a rule can start there.
        let is_doubtful = L::Config::REPAIRS && {
            let line = Line::after(self.lexer.text_before(self.lexer.start()));
            self.note_line(line.map_or(0, |line| line.indent));
            line.is_some_and(|line| !line.is_first) && Bits(rule.starters).contains(self.lexer.look())
        };
        let progress = self.lexer.progress();
        let recovery = self.recovery();
        recovery.resumed_at = progress;
        recovery.trusted_from = match stop {
            Stop::Clean => progress,
            Stop::Sure if is_doubtful => GUESSING,
            Stop::Sure => progress + 1,
            Stop::Guess => GUESSING,
        };
    }

    /// Whether a repetition of a `#[recover]` rule should enter it on a token that neither continues the repetition nor
    /// is in `follow`. If so, the error is recorded.
    #[inline]
    pub fn strays(&mut self, follow: &FollowOf<L>, rule: &Recoverable) -> bool {
        self.is_recovering() && !self.next_fits(follow) && self.record_stray(follow, rule)
    }

    /// Like [`strays`](Self::strays), for the `line?` with which a round starts. The round may have strayed already.
    #[inline]
    pub fn strays_into(&mut self, follow: &FollowOf<L>, rule: &Recoverable) -> bool {
        let progress = self.lexer.progress();
        self.is_recovering()
            && !self.next_fits(follow)
            && (self.recovery().strayed_at == Some(progress) || self.record_stray(follow, rule))
    }

    #[cold]
    fn record_stray(&mut self, follow: &FollowOf<L>, rule: &Recoverable) -> bool {
        let (token, progress, scope) = (self.examine_token(), self.lexer.progress(), self.recovery().scope);
        if token == END || self.recovery().strayed_at == Some(progress) {
            return false;
        }
        let line_at = |offset| Line::after(self.lexer.text_before(offset));
        // This is asked only of a line that is known, and so is short: one long gap can come before many strays.
        let is_on_new_line = || has_line_break(self.lexer.text_before(self.lexer.start()), self.lexer.taken_end());
        let lines = line_at(self.lexer.start()).zip(line_at(scope.start));
        let is_dedented = lines.filter(|_| is_on_new_line()).map(|(line, around)| line.indent <= around.indent);
        let is_foreign = !Bits(rule.first).contains(token) && !Bits(rule.inner).contains(token);
        if scope.outer.union(follow.awaited()).bits().contains(token) && is_dedented.unwrap_or(is_foreign) {
            return false;
        }
        self.unexpected();
        self.settle_error();
        let recovery = self.recovery();
        recovery.strayed_at = Some(progress);
        recovery.trusted_from = recovery.trusted_from.max(progress + 1);
        true
    }

    /// Gives up a `round` of a repetition such as `(statement ";")*`, which has `failed` just where a recovery stopped,
    /// if the token there may come `after` it.
    #[cold]
    pub fn abandon(&mut self, failed: Failed, round: Checkpoint, after: &FollowOf<L>) -> Result<(), Failed> {
        let progress = self.lexer.progress();
        let is_syntax = !matches!(self.report.error_kind(), Some(ErrorKind::TooDeep | ErrorKind::Action));
        if !self.is_recovering() || !is_syntax || progress == round.progress || progress != self.recovery().resumed_at {
            return Err(failed);
        }
        let cursor = self.lexer.cursor();
        self.lexer.reread(after);
        self.know_next();
        if !self.next_fits(after) {
            self.lexer.move_to(cursor);
            return Err(failed);
        }
        self.report.error = None;
        self.put_back(round);
        Ok(())
    }

    /// Keeps count of the brackets that the parser takes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn count_bracket(&mut self, token: Token) {
        if matches!(L::Config::ROLES.get(usize::from(token)), Some(Role::Opens { .. } | Role::Closes))
            && let Some(recovery) = &mut self.recovery
        {
            recovery.brackets.since(0, L::Config::ROLES).pass(token);
        }
    }

    /// Records the current error, or drops it if it is an echo.
    pub(super) fn settle_error(&mut self) {
        if L::Config::REPAIRS {
            self.settle_repair();
        }
        let Some(error) = &self.report.error else { return };
        let (kind, start, opener) = (error.kind(), error.span().start, error.opened_at());
        let is_early = self.lexer.progress() < self.recovery().trusted_from;
        let is_echo = match kind {
            ErrorKind::TooDeep => false,
            ErrorKind::Action => is_early,
            _ => {
                let token = self.examine_token();
                let is_unpaired = L::Config::REPAIRS && self.is_due_to_damage(token, opener);
                let recovery = self.recovery();
                let is_excused = recovery.excuses(token, L::Config::ROLES);
                if is_excused && !is_early {
                    set::put(recovery.unpaired.words_mut(), token, false);
                }
                let is_echo = is_early || is_excused || is_unpaired || Some(start) <= recovery.last_error;
                if !is_echo {
                    recovery.last_error = Some(start);
                }
                is_echo
            }
        };
        if L::Config::REPAIRS && !is_echo {
            self.note_damage(start);
        }
        if is_echo { self.report.error = None } else { self.report.record() }
    }

    fn examine_token(&mut self) -> Token {
        self.lexer.examine().found.token().unwrap_or(NONE)
    }
}
