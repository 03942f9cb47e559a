//! Going on after an error in a `#[recover]` rule.
//!
//! Recovery only skips. It has two jobs: to find the place where parsing can go on, which is the [`Skipper`]'s, and to
//! tell the next mistake from an echo of the last one. An error is an echo, and is dropped,
//! - if no token has been taken since the last one, unless that rule was skipped to its terminator,
//! - if the skipper had to guess, and no rule has been parsed whole since, or
//! - if it is at a closing bracket whose partner may have been lost in an earlier error.

mod brackets;
mod layout;
mod skipper;

use brackets::Brackets;
pub use brackets::Role;
use layout::{Layout, Line};
use skipper::{Skipper, Stop};

use super::lexer::Gap;
use super::set::union;
use super::{Bits, END, Failed, Follow, Goal, Legal, Lexer, State, Token};
use crate::{Error, ErrorKind};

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
    /// The part that each token plays, in the whole grammar.
    pub roles: &'static [Role],
}

/// `R` is 0 in a grammar without `#[recover]`.
pub(super) struct Recovery<const R: usize> {
    scope: Scope<R>,
    brackets: Brackets<R>,
    /// The closing brackets that may have lost their partner. The end of input closes the whole.
    doubted: [u64; R],
    /// Errors are echoes until the progress has reached this. After a guess it is [`GUESSING`].
    trusted_from: usize,
    /// The progress at which the last recovery ended.
    resumed_at: usize,
    standstill: usize,
    /// The progress at which a repetition last entered its rule on a stray token.
    strayed_at: Option<usize>,
}

const GUESSING: usize = usize::MAX;

/// The innermost `#[recover]` rule being parsed.
#[derive(Clone, Copy)]
struct Scope<const R: usize> {
    /// The offset of its first token.
    start: Option<usize>,
    /// The tokens with which the rules around it can go on, now or later.
    outer: [u64; R],
}

impl<const R: usize> Recovery<R> {
    pub(super) const NEW: Self = Self {
        scope: Scope { start: None, outer: [0; R] },
        brackets: Brackets::NEW,
        doubted: [0; R],
        trusted_from: 0,
        resumed_at: 0,
        standstill: 0,
        strayed_at: None,
    };
}

/// What a `#[recover]` rule saves while it is being parsed.
pub struct Attempt<const W: usize, const S: usize, const R: usize> {
    /// What the rule's body passes down: it awaits only what the rule itself awaits.
    pub follow: Follow<W, S, R>,
    enclosing: Scope<R>,
    progress: usize,
    levels_left: usize,
    brackets: usize,
}

/// What a repetition saves while a round is being parsed.
#[derive(Clone, Copy)]
pub struct Round {
    progress: usize,
    levels_left: usize,
}

impl<L: Lexer + Layout, E, const W: usize, const S: usize, const R: usize, const P: usize> State<'_, L, E, W, S, R, P> {
    /// Enters a `#[recover]` rule.
    #[inline]
    pub fn attempt(&mut self, follow: &Follow<W, S, R>, rule: &Recoverable) -> Attempt<W, S, R> {
        let enclosing = self.recovery.scope;
        if self.report.goal == Goal::Recovering {
            self.look();
            let outer = union(union(enclosing.outer, &follow.awaited), &narrow(&follow.next));
            self.recovery.scope = Scope { start: Some(self.lexer.start()), outer };
            self.recovery.brackets.roles = rule.roles;
        }
        Attempt {
            follow: Follow { awaited: [0; R], ..*follow },
            enclosing,
            progress: self.lexer.progress(),
            levels_left: self.levels_left,
            brackets: self.recovery.brackets.depth,
        }
    }

    /// Leaves a `#[recover]` rule that was parsed to its end. If what comes next cannot follow it, that is skipped.
    #[inline]
    pub fn succeed(&mut self, attempt: &Attempt<W, S, R>, follow: &Follow<W, S, R>, rule: &Recoverable) {
        if self.report.goal != Goal::Recovering {
            return;
        }
        if self.recovery.trusted_from == GUESSING && attempt.progress >= self.recovery.resumed_at {
            // A rule that could have gone on has proved itself only once the next token fits.
            self.recovery.trusted_from = self.lexer.progress() + usize::from(self.expected.next != follow.next);
        }
        // After a round there is always a choice, so where only one token can follow, this use of the rule is none.
        let may_be_round = rule.is_repeated && follow.next.iter().map(|word| word.count_ones()).sum::<u32>() > 1;
        // A repetition would enter the rule again, which is of no use if it has just matched nothing.
        let is_left_to_repetition = may_be_round && self.lexer.progress() != attempt.progress;
        if !is_left_to_repetition && !Bits(&follow.next).contains(self.look()) {
            self.unexpected();
            self.skip(attempt, follow, rule, false);
        }
        self.leave(attempt, follow);
    }

    /// Leaves a `#[recover]` rule that has `failed`: records the error and skips, or passes the failure on.
    #[cold]
    pub fn recover(
        &mut self,
        failed: Failed,
        attempt: &Attempt<W, S, R>,
        follow: &Follow<W, S, R>,
        rule: &Recoverable,
    ) -> Result<(), Failed> {
        if self.report.goal != Goal::Recovering || self.error_kind() == Some(ErrorKind::TooDeep) {
            return Err(failed);
        }
        let (token, progress) = (self.look(), self.lexer.progress());
        let is_untouched = progress == attempt.progress;
        let is_standing = is_untouched && progress == self.recovery.resumed_at;
        self.recovery.standstill = if is_standing { self.recovery.standstill + 1 } else { 0 };
        let is_stuck = self.recovery.standstill > MAX_STANDSTILL;
        if is_stuck && token == END {
            self.leave(attempt, follow);
            return Err(failed);
        }
        if is_untouched {
            self.expected.awaited = [0; R];
        }
        self.skip(attempt, follow, rule, is_stuck || (is_untouched && Bits(rule.first).contains(token)));
        self.leave(attempt, follow);
        Ok(())
    }

    #[inline]
    fn leave(&mut self, attempt: &Attempt<W, S, R>, follow: &Follow<W, S, R>) {
        self.recovery.scope = attempt.enclosing;
        self.recovery.brackets.depth = self.recovery.brackets.depth.min(attempt.brackets);
        self.expected.awaited = follow.awaited;
        self.levels_left = attempt.levels_left;
    }

    /// Deals with the current error, and skips the rest of the rule.
    #[cold]
    fn skip(&mut self, attempt: &Attempt<W, S, R>, follow: &Follow<W, S, R>, rule: &Recoverable, must_move: bool) {
        self.settle_error();
        let mut legal = follow.next;
        legal.iter_mut().zip(rule.landmarks).for_each(|(word, landmarks)| *word |= landmarks);
        let Recovery { scope, brackets, doubted, .. } = &mut self.recovery;
        let terminators: [u64; R] = narrow(rule.terminators);
        let terminators: [u64; R] = core::array::from_fn(|index| terminators[index] & self.expected.awaited[index]);
        let could_end = self.expected.next.iter().zip(terminators).any(|(expected, ends)| expected & ends != 0)
            || self.expected.next.iter().zip(follow.next).all(|(expected, next)| next & !expected == 0);
        let skipper = Skipper {
            rule,
            follow: Bits(&follow.next),
            outer: Bits(&scope.outer),
            terminators: Bits(&terminators),
            could_end,
            line: scope.start.and_then(|start| Line::after(self.lexer.text_before(start))),
            brackets: brackets.since(attempt.brackets),
            doubted,
        };
        let stop = skipper.run(&mut self.lexer, Legal { next: Bits(&legal), spaced: Bits(&legal) }, must_move);
        self.expected = *follow;
        // The skipper has seen the next token with other contextual tokens in mind.
        self.lexer.examine(follow.legal());
        self.recovery.resumed_at = self.lexer.progress();
        self.recovery.trusted_from = match stop {
            Stop::Clean => self.lexer.progress(),
            Stop::Sure => self.lexer.progress() + 1,
            Stop::Guess => GUESSING,
        };
    }

    /// Whether a repetition of a `#[recover]` rule should enter it on a token that neither continues the repetition nor
    /// is in `follow`. If so, the error is recorded.
    #[inline]
    pub fn strays(&mut self, follow: &Follow<W, S, R>, rule: &Recoverable) -> bool {
        self.report.goal == Goal::Recovering && self.record_stray(follow, rule)
    }

    /// Like [`strays`](Self::strays), for the `line?` with which a round starts. The round may have strayed already.
    #[inline]
    pub fn strays_into(&mut self, follow: &Follow<W, S, R>, rule: &Recoverable) -> bool {
        let has_strayed = self.recovery.strayed_at == Some(self.lexer.progress());
        (has_strayed && !Bits(&follow.next).contains(self.look())) || self.strays(follow, rule)
    }

    fn record_stray(&mut self, follow: &Follow<W, S, R>, rule: &Recoverable) -> bool {
        let (token, progress) = (self.look(), self.lexer.progress());
        if token == END || Bits(&follow.next).contains(token) || self.recovery.strayed_at == Some(progress) {
            return false;
        }
        let next = self.lexer.examine(self.expected.legal());
        let line_at = |offset| Line::after(self.lexer.text_before(offset));
        let lines = line_at(next.span.start).zip(self.recovery.scope.start.and_then(line_at));
        let is_dedented = lines.filter(|_| next.gap == Gap::NewLine).map(|(line, around)| line.indent <= around.indent);
        let is_foreign = !Bits(rule.first).contains(token) && !Bits(rule.inner).contains(token);
        if Bits(&union(self.recovery.scope.outer, &follow.awaited)).contains(token) && is_dedented.unwrap_or(is_foreign)
        {
            return false;
        }
        self.recovery.brackets.roles = rule.roles;
        self.unexpected();
        self.settle_error();
        self.recovery.strayed_at = Some(progress);
        self.recovery.trusted_from = self.recovery.trusted_from.max(progress + 1);
        true
    }
}

impl<L: Lexer, E, const W: usize, const S: usize, const R: usize, const P: usize> State<'_, L, E, W, S, R, P> {
    /// Starts a round of a repetition in which more comes after a `#[recover]` rule, as in `(statement ";")*`.
    #[inline]
    pub fn round(&self) -> Round {
        Round { progress: self.lexer.progress(), levels_left: self.levels_left }
    }

    /// Gives up a `round` that has `failed` just where a recovery stopped, if the token there may come `after` it.
    #[cold]
    pub fn abandon(&mut self, failed: Failed, round: Round, after: &Follow<W, S, R>) -> Result<(), Failed> {
        let progress = self.lexer.progress();
        let is_syntax = !matches!(self.error_kind(), Some(ErrorKind::TooDeep | ErrorKind::Action));
        if !is_syntax || progress == round.progress || progress != self.recovery.resumed_at {
            return Err(failed);
        }
        if !self.lexer.examine(after.legal()).found.token().is_some_and(|token| Bits(&after.next).contains(token)) {
            return Err(failed);
        }
        self.report.error = None;
        self.expected = *after;
        self.levels_left = round.levels_left;
        Ok(())
    }

    /// Keeps count of the brackets that the parser takes.
    #[inline]
    pub(super) fn note_bracket(&mut self) {
        if self.report.goal == Goal::Recovering {
            let token = self.look();
            self.recovery.brackets.since(0).pass(token);
        }
    }

    /// Drops the error that ends the parse if it is an echo.
    #[inline]
    pub(super) fn settle_last_error(&mut self) {
        if R > 0 && self.report.goal == Goal::Recovering {
            self.settle_error();
        }
    }

    /// Records the current error, or drops it if it is an echo.
    fn settle_error(&mut self) {
        let is_early = self.lexer.progress() < self.recovery.trusted_from;
        let is_echo = match self.error_kind() {
            Some(ErrorKind::TooDeep) => false,
            Some(ErrorKind::Action) => is_early,
            _ => {
                let token = self.look();
                let is_excused = Bits(&self.recovery.doubted).contains(token)
                    && !self.recovery.brackets.since(0).are_closed_by(token);
                if is_excused && !is_early {
                    set(&mut self.recovery.doubted, token, false);
                }
                is_early || is_excused
            }
        };
        if is_echo { self.report.error = None } else { self.report.record() }
    }

    fn error_kind(&self) -> Option<ErrorKind> {
        self.report.error.as_ref().map(Error::kind)
    }
}

fn set(words: &mut [u64], token: Token, value: bool) {
    if let Some(word) = words.get_mut(usize::from(token / 64)) {
        *word = *word & !(1 << (token % 64)) | u64::from(value) << (token % 64);
    }
}

/// `set` in exactly `R` words.
#[inline]
fn narrow<const R: usize>(set: &[u64]) -> [u64; R] {
    core::array::from_fn(|index| set.get(index).copied().unwrap_or(0))
}
