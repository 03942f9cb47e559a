//! Peeks over rules, which run *recognizers*: copies of rules that only match.
//!
//! A recognizer may be shared by many peeks, so it cannot know how the real parse would cut the text. The macro works that
//! out for each peek, as a small automaton over tokens. Its states are *cuts*: each says which tokens compete for the
//! next place, and which skips may stand before each of them. The peek steps this automaton with every token it passes.

use super::lexer::FollowOf;
use super::{Config, Failed, FollowSets, Lexer, Memo, Purpose, Set, SkipList, State, Token, failure};
use crate::error::Limit;

/// The number of a cut.
pub type CutId = u32;

/// No branch has a say, so the recognizer cuts the text by its own tokens and skips.
pub(super) const OWN_CUT: CutId = 0;

/// Once peeks have passed this many tokens for each byte of the input that they have reached, their loops use the [`Memo`].
const PASSES_BEFORE_MEMO: usize = 4;
/// Past this many, the parse fails. A count of 256 needs a quarter of that.
const MAX_PASSES: usize = 1024;

/// How the peek that is under way cuts the text.
#[derive(Clone, Copy)]
pub(super) struct Cutting<S> {
    pub(super) cut: CutId,
    /// The list in force in the rule that has the peek.
    pub(super) skips: SkipList,
    /// The progress at the last cut, and the tokens that the peek itself can take there. The others are only rivals.
    wanted: (usize, S),
}

impl<S: Set> Cutting<S> {
    pub(super) const OWN: Self = Self { cut: OWN_CUT, skips: 0, wanted: (usize::MAX, S::EMPTY) };
}

/// The work of all peeks over rules so far.
#[derive(Clone, Copy, Default)]
pub(super) struct Effort {
    tokens: usize,
    /// The furthest offset that a peek has reached.
    reach: usize,
    pub(super) uses_memo: bool,
}

impl<L: Lexer, E> State<'_, L, E> {
    /// Starts the automaton of a peek at `cut`.
    #[inline]
    pub fn start_cutting(&mut self, cut: CutId, skips: SkipList) {
        self.cutting = Cutting { cut, skips, ..self.cutting };
    }

    /// Whether the recognizer has to mind its own gaps.
    #[inline]
    pub fn cuts_alone(&self) -> bool {
        !L::Config::HAS_CUTS || self.cutting.cut == OWN_CUT
    }

    /// Moves past `token`, which a look has just found. After it, the peek can take `follow`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn recognize(&mut self, token: Token, follow: &FollowOf<L>) {
        self.effort.tokens += 1;
        // The end of input has no width, so nothing else shows that it was passed.
        if L::Config::REPAIRS && token == super::END {
            self.lexer.rely_on_next();
        }
        if self.cuts_alone() {
            self.lexer.pass(follow);
        } else {
            self.cut_after(token, follow, L::pass);
        }
    }

    /// Whether `token` is a `$` behind a gap that was passed for other tokens, and that no entry rule allows.
    #[inline]
    pub fn is_false_end(&self, token: Token) -> bool {
        token == super::END
            && self.lexer.progress() != self.peeking.from
            && !self.lexer.legal(self.lexer.expected()).bits().contains(token)
    }

    /// For a `take!`, past which the automaton does not know the branches.
    #[inline]
    pub fn stop_cutting(&mut self) {
        self.cutting = Cutting::OWN;
    }

    /// For a recursive rule, which the automaton cannot follow token by token.
    #[inline]
    pub fn suspend_cutting(&mut self) -> (CutId, usize) {
        (core::mem::replace(&mut self.cutting.cut, OWN_CUT), self.lexer.progress())
    }

    /// Steps the automaton over the whole of a recursive rule, for which it has this `symbol`.
    #[inline]
    pub fn resume_cutting(&mut self, (cut, progress): (CutId, usize), symbol: Token, follow: &FollowOf<L>) {
        self.cutting.cut = cut;
        if cut != OWN_CUT && self.lexer.progress() != progress {
            self.note_refused_tokens(follow);
            // `follow` has all operators of the rule, even one that would chain.
            let follow = follow.map(|set| set.intersection(self.lexer.expected().next().words()));
            self.cut_after(symbol, &follow, L::reread);
        }
    }

    #[inline(never)]
    fn cut_after(&mut self, symbol: Token, follow: &FollowOf<L>, read_on: fn(&mut L, &FollowOf<L>)) {
        let cut = L::Config::next_cut(self.cutting.cut, symbol);
        read_on(&mut self.lexer, &L::Config::legal_at(cut, self.cutting.skips, follow));
        self.cutting.cut = cut;
        if cut != OWN_CUT {
            self.cutting.wanted = (self.lexer.progress(), *follow.next());
            self.lexer.hide_unless(follow.next());
        }
    }

    /// Whether a peek has just cut the text with rivals, and allows the gap here itself.
    #[inline]
    pub(super) fn has_cut_after_own_gap(&self) -> bool {
        L::Config::HAS_CUTS
            && self.cutting.wanted.0 == self.lexer.progress()
            && !self.lexer.legal(&self.wanted()).bits().is_empty()
    }

    /// The expected tokens, without those that are only rivals of a peek.
    #[inline]
    pub(super) fn wanted(&self) -> FollowOf<L> {
        let (progress, wanted) = self.cutting.wanted;
        if L::Config::HAS_CUTS && progress == self.lexer.progress() {
            return self.lexer.expected().map(|set| set.intersection(wanted.words()));
        }
        *self.lexer.expected()
    }

    /// Fails a recognizer on whatever comes next.
    ///
    /// The end of input is also expected where a peek may end, so it counts only if the item that failed `names_end`.
    #[inline]
    pub fn mismatch(&mut self, names_end: bool) -> Failed {
        let mut wanted = *self.wanted().next();
        if !names_end {
            super::set::put(wanted.words_mut(), super::END, false);
        }
        self.miss(wanted.words());
        Failed(())
    }
}

impl<L: Lexer<Config: Config<Memo<L> = Memo<L>>>, E> State<'_, L, E> {
    /// A peek over rules that is written in `rule`. It fails only if it passes a limit.
    #[inline]
    pub fn peek_rule(
        &mut self,
        purpose: Purpose,
        rule: &'static str,
        recognize: impl FnOnce(&mut Self) -> Result<(), Failed>,
    ) -> Result<bool, Failed> {
        if purpose != Purpose::Nested {
            self.forget_passed_answers();
        }
        let levels_left = self.levels_left;
        let before = self.start_peek(purpose);
        let outcome = recognize(self);
        self.effort.reach = self.effort.reach.max(self.lexer.offset());
        // A peek that is complete does not care what comes after it.
        let needs_next = outcome.is_err() || failure::could_go_on::<L>(self.lexer.expected());
        if L::Config::REPAIRS && outcome.is_ok() && needs_next {
            self.note_unmet(&self.wanted());
        }
        self.end_peek(before, needs_next);
        self.levels_left = levels_left;

        let passes = self.effort.tokens / (self.effort.reach.saturating_sub(self.report.start) + 1);
        self.effort.uses_memo |= passes >= PASSES_BEFORE_MEMO;
        match outcome {
            Err(failed) if self.report.error.is_some() => Err(failed),
            _ if passes >= MAX_PASSES => Err(self.past_limit(rule, Limit::Peeks)),
            outcome => Ok(outcome.is_ok()),
        }
    }
}
