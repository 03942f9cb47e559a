//! Going on after an error in a `#[recover]` rule.
//!
//! Recovery only skips. It has two jobs: to find the place where parsing can go on, and to tell the next mistake from
//! an echo of the last one.
//!
//! *Where to stop.* At a token that may follow the broken rule, or that a rule around it is waiting for. But first the
//! broken rule's own closers (its `;`, the `)` of its open call) are skipped, and so are whole brackets.
//!
//! *What is an echo.* Some stops are a guess: a name may start the next statement, or be the middle of this one. After
//! a guess, errors are dropped until one rule has been parsed whole. And a closer whose opener was given up is *owed*:
//! when it turns up with nothing to close, that is no new mistake.

use super::lexer::Gap;
use super::set::union;
use super::{Bits, END, Failed, Follow, Goal, Legal, Lexer, NONE, Sighting, State, Token};
use crate::ErrorKind;

/// How often rules may recover at one place without taking anything, before a token is skipped by force.
const MAX_STANDSTILL: usize = 64;

/// What recovery knows about a `#[recover]` rule.
pub struct Recoverable {
    pub first: &'static [u64],
    /// The tokens that can stand in the rule after its start, and so do not show that it has ended.
    pub inner: &'static [u64],
    /// The part that each token plays, in the whole grammar.
    pub roles: &'static [Role],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Plain,
    /// A bracket such as `(`, with the token that closes it.
    Opens(Token),
    /// A bracket such as `{` right around a `#[recover]` repetition, with the token that closes it.
    OpensBlock(Token),
    /// The other end of a bracket.
    Closes,
    /// A word such as `then`, after which a block and then this closer must come.
    Promises(Token),
    /// A closer without an opener of its own, such as `;` or `end`.
    Ends,
}

pub(super) struct Recovery<const R: usize> {
    /// What the rules around the innermost `#[recover]` rule are waiting for.
    outer: [u64; R],
    /// Closers whose openers were given up.
    owed: [u64; R],
    /// Errors are echoes until the progress has reached this. After a guess it is [`GUESSING`].
    trusted_from: usize,
    /// The progress at which the last recovery ended.
    resumed_at: usize,
    standstill: usize,
    /// The progress at which a repetition last entered its rule on a stray token.
    strayed_at: Option<usize>,
}

const GUESSING: usize = usize::MAX;

impl<const R: usize> Recovery<R> {
    pub(super) const NEW: Self =
        Self { outer: [0; R], owed: [0; R], trusted_from: 0, resumed_at: 0, standstill: 0, strayed_at: None };
}

/// What a `#[recover]` rule saves while it is being parsed.
pub struct Attempt<const W: usize, const S: usize, const R: usize> {
    /// What the rule's body passes down: it awaits only what the rule itself awaits.
    pub follow: Follow<W, S, R>,
    outer: [u64; R],
    progress: usize,
    levels_left: usize,
}

impl<L: Lexer, E, const W: usize, const S: usize, const R: usize> State<'_, L, E, W, S, R> {
    /// Is told of each token just before the parser takes it. Recovery keeps no count of open brackets yet.
    #[inline]
    pub fn note_bracket(&mut self) {}

    /// Enters a `#[recover]` rule.
    #[inline]
    pub fn attempt(&mut self, follow: &Follow<W, S, R>) -> Attempt<W, S, R> {
        let outer = self.recovery.outer;
        self.recovery.outer = union(outer, &follow.awaited);
        let follow = Follow { awaited: [0; R], ..*follow };
        Attempt { follow, outer, progress: self.lexer.progress(), levels_left: self.levels_left }
    }

    /// Leaves a `#[recover]` rule that was sound.
    #[inline]
    pub fn succeed(&mut self, attempt: &Attempt<W, S, R>, follow: &Follow<W, S, R>) {
        self.recovery.outer = attempt.outer;
        self.expected.awaited = follow.awaited;
        if self.recovery.trusted_from == GUESSING && attempt.progress >= self.recovery.resumed_at {
            self.recovery.trusted_from = self.lexer.progress() + 1;
        }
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
        let outer = core::mem::replace(&mut self.recovery.outer, attempt.outer);
        let kind = self.report.error.as_ref().map(crate::Error::kind);
        if self.report.goal != Goal::Recovering || kind == Some(ErrorKind::TooDeep) {
            return Err(failed);
        }
        let is_untouched = self.lexer.progress() == attempt.progress;
        let is_standing = is_untouched && self.lexer.progress() == self.recovery.resumed_at;
        self.recovery.standstill = if is_standing { self.recovery.standstill + 1 } else { 0 };

        let mut legal = follow.next;
        legal.iter_mut().zip(union(outer, &self.expected.awaited)).for_each(|(word, awaited)| *word |= awaited);
        let legal = Legal { next: Bits(&legal), spaced: Bits(&legal) };
        let next = self.lexer.examine(legal);
        let token = next.found.token().unwrap_or(NONE);
        let is_stuck = self.recovery.standstill > MAX_STANDSTILL;
        if is_stuck && token == END {
            return Err(failed);
        }
        if is_untouched && self.is_owed(token, rule.roles) {
            self.report.error = None;
        }
        self.settle_error();

        let mut pending = if is_untouched { [0; R] } else { self.expected.awaited };
        let skipper = Skipper {
            rule,
            follow: Bits(&follow.next),
            outer: Bits(&outer),
            pending: &mut pending,
            owed: &mut self.recovery.owed,
            brackets: 0,
            blocks: 0,
        };
        let must_move = is_stuck || (is_untouched && Bits(rule.first).contains(token));
        let stop = skipper.run(&mut self.lexer, legal, next, must_move);
        self.recovery.resumed_at = self.lexer.progress();
        let is_guess = stop == Stop::Guess && kind != Some(ErrorKind::Action);
        self.recovery.trusted_from = if is_guess { GUESSING } else { self.lexer.progress() + 1 };
        self.expected = *follow;
        self.levels_left = attempt.levels_left;
        Ok(())
    }

    /// Whether a repetition of a `#[recover]` rule should enter it on a token that neither continues the repetition nor
    /// is in `follow`. If so, the error is recorded.
    #[inline]
    pub fn strays(&mut self, follow: &Follow<W, S, R>, rule: &Recoverable) -> bool {
        self.report.goal == Goal::Recovering && self.record_stray(follow, rule)
    }

    fn record_stray(&mut self, follow: &Follow<W, S, R>, rule: &Recoverable) -> bool {
        let token = self.look();
        let awaited = union(self.recovery.outer, &follow.awaited);
        let is_awaited = Bits(&awaited).contains(token) && ends_the_rule(rule, token);
        if token == END || Bits(&follow.next).contains(token) || is_awaited {
            return false;
        }
        if self.recovery.strayed_at.replace(self.lexer.progress()) == Some(self.lexer.progress()) {
            return false;
        }
        if !self.is_owed(token, rule.roles) {
            self.unexpected();
            self.settle_error();
        }
        self.recovery.trusted_from = self.recovery.trusted_from.max(self.lexer.progress() + 1);
        true
    }

    /// After a round of a repetition has `failed` right where a recovery stopped, gives the round up if the token there
    /// is in `resume`: it starts another round, or follows the repetition.
    #[cold]
    pub fn abandon(&mut self, failed: Failed, round: Round, resume: &Follow<W, S, R>) -> Result<(), Failed> {
        let progress = self.lexer.progress();
        let is_syntax = self.report.error.as_ref().is_some_and(|error| error.expected().next().is_some());
        if !is_syntax || progress == round.progress || progress != self.recovery.resumed_at {
            return Err(failed);
        }
        let next = self.lexer.examine(resume.legal());
        if !next.found.token().is_some_and(|token| Bits(&resume.next).contains(token)) {
            return Err(failed);
        }
        self.report.error = None;
        self.expected = *resume;
        self.levels_left = round.levels_left;
        Ok(())
    }

    /// Starts a round that may be [abandoned](Self::abandon).
    #[inline]
    pub fn round(&self) -> Round {
        Round { progress: self.lexer.progress(), levels_left: self.levels_left }
    }

    /// Drops the error that ends the parse if it is an echo.
    #[inline]
    pub(super) fn settle_last_error(&mut self) {
        if R > 0 && self.report.goal == Goal::Recovering {
            let is_end = self.report.error.as_ref().is_some_and(|error| error.kind() == ErrorKind::UnexpectedEnd);
            if is_end && Bits(&self.recovery.owed).contains(END) {
                self.report.error = None;
            }
            self.settle_error();
        }
    }

    /// Records the current error, or drops it if it is an echo.
    fn settle_error(&mut self) {
        let is_echo = self.lexer.progress() < self.recovery.trusted_from;
        match self.report.error.as_ref().map(crate::Error::kind) {
            Some(ErrorKind::TooDeep) => self.report.record(),
            _ if is_echo => self.report.error = None,
            _ => self.report.record(),
        }
    }

    fn is_owed(&self, token: Token, roles: &[Role]) -> bool {
        let closer = match role(roles, token) {
            Role::Promises(closer) => closer,
            _ => token,
        };
        Bits(&self.recovery.owed).contains(closer)
    }
}

#[derive(Clone, Copy)]
pub struct Round {
    progress: usize,
    levels_left: usize,
}

#[derive(PartialEq, Eq)]
enum Stop {
    Sure,
    Guess,
}

/// Skips the rest of one broken rule.
struct Skipper<'a> {
    rule: &'a Recoverable,
    follow: Bits<'a>,
    outer: Bits<'a>,
    /// What the broken rule was still waiting for.
    pending: &'a mut [u64],
    owed: &'a mut [u64],
    /// How many brackets have been opened while skipping, and how many of those are blocks.
    brackets: usize,
    blocks: usize,
}

impl Skipper<'_> {
    fn run(mut self, lexer: &mut dyn Lexer, legal: Legal<'_>, mut next: Sighting, must_move: bool) -> Stop {
        let mut after = After::Error;
        loop {
            let token = next.found.token().unwrap_or(NONE);
            let stop = if must_move && after == After::Error && token != END {
                None
            } else {
                self.stop_at(token, next.gap, after)
            };
            if let Some(stop) = stop {
                self.owe_pending();
                return stop;
            }
            after = self.pass(token);
            lexer.take();
            next = lexer.examine(legal);
        }
    }

    fn stop_at(&self, token: Token, gap: Gap, after: After) -> Option<Stop> {
        let is_inner = Bits(self.rule.inner).contains(token);
        let may_follow = self.follow.contains(token);
        if token == END {
            return Some(Stop::Sure);
        }
        if self.brackets > 0 {
            return (self.blocks == 0 && may_follow && !is_inner).then_some(Stop::Sure);
        }
        if self.is_pending_closer(token) {
            return None;
        }
        if ends_the_rule(self.rule, token) {
            return (may_follow || self.outer.contains(token)).then_some(Stop::Sure);
        }
        let is_open = self.pending_closers().next().is_some();
        if !may_follow || (is_open && after != After::Error) {
            return None;
        }
        let may_restart = Bits(self.rule.first).contains(token);
        let is_sure = !is_open && (!may_restart || after == After::Closer || gap == Gap::NewLine);
        Some(if is_sure { Stop::Sure } else { Stop::Guess })
    }

    /// Keeps count of what skipping `token` opens and closes.
    fn pass(&mut self, token: Token) -> After {
        match role(self.rule.roles, token) {
            Role::Opens(closer) => {
                self.brackets += 1;
                self.blocks += usize::from(self.blocks > 0);
                set(self.owed, closer, true);
            }
            Role::OpensBlock(_) => (self.brackets, self.blocks) = (self.brackets + 1, self.blocks + 1),
            Role::Closes if self.brackets > 0 => {
                (self.brackets, self.blocks) = (self.brackets - 1, self.blocks.saturating_sub(1));
            }
            Role::Closes | Role::Ends if self.brackets == 0 && Bits(self.pending).contains(token) => {
                set(self.pending, token, false);
                return After::Closer;
            }
            Role::Promises(closer) => set(self.owed, closer, true),
            Role::Closes | Role::Ends | Role::Plain => {}
        }
        After::Other
    }

    fn is_pending_closer(&self, token: Token) -> bool {
        Bits(self.pending).contains(token) && is_closer(self.rule.roles, token)
    }

    fn pending_closers(&self) -> impl Iterator<Item = Token> {
        (0..self.rule.roles.len() as Token).filter(|&token| self.is_pending_closer(token))
    }

    fn owe_pending(&mut self) {
        for token in 0..self.rule.roles.len() as Token {
            if self.is_pending_closer(token) {
                set(self.owed, token, true);
            }
        }
    }
}

/// What came before the token in hand.
#[derive(Clone, Copy, PartialEq, Eq)]
enum After {
    Error,
    Closer,
    Other,
}

/// Whether `token`, outside any bracket of the rule's own, cannot belong to the rule.
fn ends_the_rule(rule: &Recoverable, token: Token) -> bool {
    !Bits(rule.inner).contains(token) || is_closer(rule.roles, token)
}

fn is_closer(roles: &[Role], token: Token) -> bool {
    matches!(role(roles, token), Role::Closes | Role::Ends)
}

fn role(roles: &[Role], token: Token) -> Role {
    roles.get(usize::from(token)).copied().unwrap_or(Role::Plain)
}

fn set(words: &mut [u64], token: Token, value: bool) {
    if let Some(word) = words.get_mut(usize::from(token / 64)) {
        *word = *word & !(1 << (token % 64)) | u64::from(value) << (token % 64);
    }
}
