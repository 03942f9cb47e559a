//! Choices that the next token does not settle: peeks, `#[lookahead(k)]`, and guards that turn out false.
//!
//! A peek reads on as the parser would, and then goes back. Where it fails, it leaves a *miss*: if the parser fails at
//! that place too, it also expects what the peek wanted. And if the parser cannot even take the token at which the peek
//! started, the error moves on to the furthest miss.

use super::lexer::{FollowOf, SetOf};
use super::recognizers::{Cutting, OWN_CUT};
use super::{Config, END, Failed, FollowSets, GapLog, Goal, Lexer, Set, Slots, State, Token, set};

pub(super) struct Lookahead<L: Lexer> {
    misses: <L::Config as Config>::Misses,
    pub(super) furthest: Option<Furthest<L>>,
    /// Under `#[repair]`: the furthest place at which any peek has done without some tokens. No repair may supply them.
    unmet: Miss<FollowOf<L>>,
    /// The progress at which a `when` was last false, and all that was refused there.
    refusal: Option<(usize, SetOf<L>)>,
    /// The progress at which a token was last withdrawn.
    withdrawn_at: Option<usize>,
    #[cfg_attr(not(feature = "alloc"), expect(dead_code))]
    pub(super) memo: <L::Config as Config>::Memo<L>,
}

/// The tokens that peeks have wanted at one place.
#[derive(Clone, Copy)]
pub struct Miss<F> {
    progress: usize,
    wanted: F,
}

/// The miss to which an error moves, if the parser fails before it has passed `binds_until`.
pub(super) struct Furthest<L: Lexer> {
    pub(super) progress: usize,
    pub(super) cursor: L::Cursor,
    binds_until: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Guard,
    /// `#[lookahead(k)]`. It is no guard, so an error moves to its miss from any place before it.
    Lookahead,
    /// The same before a guard is asked. The guard may be false, so no error moves to its miss.
    BeforeGuard,
    /// Any of those, inside a peek over rules.
    Nested,
}

/// Who reads the text. What a peek does to it is undone.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reader {
    Parser,
    Peek,
}

/// The outermost peek that is under way, or the last one.
#[derive(Clone, Copy)]
pub(super) struct Peeking {
    pub(super) from: usize,
    purpose: Purpose,
    /// What an `unless` wants is nothing that an error could ask for. In one, these are the tokens that a completion can.
    pub(super) unless: Option<&'static [u64]>,
}

impl Peeking {
    pub(super) const NONE: Self = Self { from: 0, purpose: Purpose::Lookahead, unless: None };
}

impl<L: Lexer, E> State<'_, L, E> {
    /// Runs `look_ahead`, and goes back to where it started.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek<T>(&mut self, purpose: Purpose, look_ahead: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.start_peek(purpose);
        let outcome = look_ahead(self);
        self.end_peek(before, true);
        outcome
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn start_peek(&mut self, purpose: Purpose) -> (L::Cursor, Cutting<SetOf<L>>) {
        if purpose != Purpose::Nested {
            self.peeking = Peeking { from: self.lexer.progress(), purpose, ..self.peeking };
        }
        let cutting = self.cutting;
        if L::Config::HAS_CUTS {
            self.cutting.cut = OWN_CUT;
        }
        (self.lexer.cursor(), cutting)
    }

    /// If the answer `needs_next`, it depends on the token after the last one that the peek has passed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn end_peek(&mut self, (cursor, cutting): (L::Cursor, Cutting<SetOf<L>>), needs_next: bool) {
        self.lexer.rewind(cursor, needs_next);
        if L::Config::HAS_CUTS {
            self.cutting = cutting;
        }
    }

    /// Says whether `peek` fails to match. If it goes on with one of the `shared` tokens, another branch can take that.
    #[inline]
    pub fn unless(
        &mut self,
        shared: &'static [u64],
        peek: impl FnOnce(&mut Self) -> Result<bool, Failed>,
    ) -> Result<bool, Failed> {
        let outer = self.peeking.unless;
        self.peeking.unless = outer.or(Some(shared));
        let matches = peek(self);
        self.peeking.unless = outer;
        Ok(!matches?)
    }

    /// At the start of an `unless`, lets its first `tokens` compete for the text with those that are legal.
    #[inline]
    pub fn admit(&mut self, tokens: &[u64]) {
        let expected = self.lexer.expected().widened(tokens);
        // After a withdrawal or a cut, the token may be hidden only because it was not legal.
        if self.has_withdrawn() || self.has_cut_after_own_gap() {
            self.lexer.reread(&expected);
        } else {
            self.lexer.narrow(&expected);
        }
        self.lexer.hide_unless(&SetOf::<L>::EMPTY.union(tokens));
    }

    /// In a peek, moves past the token that a look has just found. After it, `follow` may come.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pass(&mut self, follow: &FollowOf<L>) {
        self.lexer.pass(follow);
        // At a cursor the guarded branch is taken, so no other gets to say what may follow its rule.
        #[cfg(feature = "alloc")]
        if L::Config::HAS_TREE && self.peeking.purpose == Purpose::BeforeGuard {
            self.record_miss(follow);
        }
    }

    /// Notes that a peek wanted one of `tokens` here.
    #[inline]
    pub fn miss(&mut self, tokens: &[u64]) {
        let wanted = self.lexer.expected().map(|set| set.intersection(tokens));
        self.note_miss(wanted);
    }

    /// Notes that a branch of a `#[lookahead(k)]` could end its rule here, after which `follow` may come. Says whether the
    /// parse could end here too.
    #[inline]
    pub fn miss_at_end(&mut self, follow: &FollowOf<L>) -> bool {
        self.note_miss(*follow);
        self.reads_a_prefix() && follow.next().bits().contains(END)
    }

    /// Whether `token` is among those `inside` a rule, or may `follow` this call of it.
    #[inline]
    pub fn may_come(&self, token: Token, inside: &[u64], follow: &FollowOf<L>) -> bool {
        follow.next().union(inside).bits().contains(token)
    }

    /// Whether `follow` has the next `token` after this gap.
    #[inline]
    pub fn allows(&self, token: Token, follow: &FollowOf<L>) -> bool {
        self.lexer.legal(follow).bits().contains(token)
    }

    /// Notes that a `#[lookahead(k)]` has left a token to a caller that allows it, whose guards say whether the prefix goes on.
    #[inline]
    pub fn leave_to_caller(&mut self) {
        let Peeking { from, purpose, .. } = self.peeking;
        if self.reads_a_prefix() && purpose == Purpose::Lookahead {
            self.lookahead().furthest.iter_mut().for_each(|miss| miss.binds_until = from);
        }
    }

    #[inline]
    pub(super) fn reads_a_prefix(&self) -> bool {
        matches!(self.report.goal, Goal::Prefix | Goal::Partial | Goal::Embedded)
    }

    /// Whether a `#[lookahead(k)]` has seen that the rules could go on from here. A prefix must not end before that.
    #[inline]
    pub(super) fn has_stopped_short(&self) -> bool {
        matches!(&self.lookahead, Some(Lookahead { furthest: Some(miss), .. }) if miss.binds_until > self.lexer.progress())
    }

    #[inline]
    fn note_miss(&mut self, wanted: FollowOf<L>) {
        self.note_unmet(&wanted);
        if self.peeking.unless.is_none() {
            self.note_furthest(self.lexer.progress(), self.lexer.cursor());
            self.note_wanted(wanted);
        }
        #[cfg(feature = "alloc")]
        self.record_miss(&wanted);
    }

    /// Lets an error move to a miss of the peek that is under way, if there is no further one.
    #[inline]
    pub(super) fn note_furthest(&mut self, progress: usize, cursor: L::Cursor) {
        let Peeking { from, purpose, .. } = self.peeking;
        let binds_until = if purpose == Purpose::Guard { from } else { progress };
        match &mut self.lookahead().furthest {
            _ if purpose == Purpose::BeforeGuard => {}
            Some(old) if old.binds_until >= from && (old.progress, old.binds_until) >= (progress, binds_until) => {}
            furthest => *furthest = Some(Furthest { progress, cursor, binds_until }),
        }
    }

    /// Before a peek reads the text again for `follow` alone, notes the other tokens that it could have taken here.
    #[inline(never)]
    pub(super) fn note_refused_tokens(&mut self, follow: &FollowOf<L>) {
        let others = self.lexer.expected().map(|set| set.difference(follow.next().words()));
        if !others.next().bits().is_empty() {
            self.lexer.rewind(self.lexer.cursor(), true);
            self.note_unmet(&others);
            if self.peeking.unless.is_none() {
                self.note_wanted(others);
            }
            #[cfg(feature = "alloc")]
            self.record_miss(&others);
        }
    }

    /// Notes that the answer of a peek might be another if one of the `wanted` tokens came here.
    #[inline]
    pub(super) fn note_unmet(&mut self, wanted: &FollowOf<L>) {
        if L::Config::REPAIRS && self.is_recovering() {
            let (progress, unmet) = (self.lexer.progress(), &mut self.lookahead().unmet);
            if progress >= unmet.progress {
                *unmet = Miss {
                    progress,
                    wanted: if progress == unmet.progress { unmet.wanted.join(wanted) } else { *wanted },
                };
            }
        }
    }

    #[cfg(feature = "alloc")]
    pub(super) fn unmet_here(&self) -> Option<FollowOf<L>> {
        Some(self.lookahead.as_ref()?.unmet)
            .filter(|unmet| unmet.progress == self.lexer.progress())
            .map(|unmet| unmet.wanted)
    }

    /// What peeks have wanted at the place of the parser.
    #[cfg(feature = "alloc")]
    pub(super) fn wanted_here(&mut self) -> FollowOf<L> {
        let here = self.lexer.progress();
        let mut misses = self.lookahead.iter_mut().flat_map(|lookahead| lookahead.misses.as_mut().iter().flatten());
        misses.find(|miss| miss.progress == here).map_or(FollowSets::EMPTY, |miss| miss.wanted)
    }

    /// A new place takes the slot of the earliest, which the parser has left behind.
    #[inline]
    fn note_wanted(&mut self, wanted: FollowOf<L>) {
        let progress = self.lexer.progress();
        let slots = self.lookahead().misses.as_mut().iter_mut();
        let place = |slot: &Option<Miss<_>>| slot.as_ref().map(|miss| miss.progress);
        match slots.min_by_key(|slot| (place(slot) != Some(progress), place(slot))) {
            Some(Some(miss)) if miss.progress == progress => miss.wanted = miss.wanted.join(&wanted),
            Some(slot) if place(slot) < Some(progress) => *slot = Some(Miss { progress, wanted }),
            _ => {}
        }
    }

    /// Where an error stands and all that was expected there, if a peek has a say in that.
    #[inline]
    pub(super) fn miss_for_error(&mut self) -> Option<(L::Cursor, FollowOf<L>)> {
        let (here, lookahead) = (self.lexer.progress(), self.lookahead.as_mut()?);
        let furthest = lookahead.furthest.take_if(|miss| miss.progress <= here || miss.binds_until >= here);
        let furthest = furthest.filter(|miss| miss.progress > here);
        let progress = furthest.as_ref().map_or(here, |miss| miss.progress);
        let wanted = lookahead.misses.as_mut().iter().flatten().find(|miss| miss.progress == progress)?.wanted;
        Some(furthest.map_or((self.lexer.cursor(), self.lexer.expected().join(&wanted)), |miss| (miss.cursor, wanted)))
    }

    /// Where a peek has failed that got further than the parser, and the token that it needed most.
    #[inline]
    pub(super) fn further_miss(&mut self) -> Option<(usize, Token)> {
        let (here, lookahead) = (self.lexer.cursor(), self.lookahead.as_mut()?);
        let furthest = lookahead.furthest.take().filter(|miss| miss.progress > self.lexer.progress())?;
        let miss = lookahead.misses.as_mut().iter().flatten().find(|miss| miss.progress == furthest.progress)?;
        let wanted = self.lexer.vocabulary().most_urgent(miss.wanted.next().bits())?;
        self.lexer.move_to(furthest.cursor);
        let start = self.lexer.start();
        self.lexer.move_to(here);
        Some((start, wanted))
    }

    /// Notes that a `when` is false, so that an error here does not ask for the `tokens` of its branch. Gives `false`.
    #[inline]
    pub fn refuse(&mut self, tokens: &[u64]) -> bool {
        self.lookahead().refusal = Some((self.lexer.progress(), self.refused().union(tokens)));
        false
    }

    /// The tokens that false guards have refused here.
    #[inline]
    pub(super) fn refused(&self) -> SetOf<L> {
        match self.lookahead {
            Some(Lookahead { refusal: Some((progress, tokens)), .. }) if progress == self.lexer.progress() => tokens,
            _ => Set::EMPTY,
        }
    }

    #[inline]
    pub fn has_refused(&self) -> bool {
        !self.refused().bits().is_empty()
    }

    /// Whether `complete` asks what can come here.
    #[inline]
    pub fn is_at_cursor(&self) -> bool {
        #[cfg(feature = "alloc")]
        if let Some(super::Recorder::Cursor(completer)) = self.report.recorder.as_deref() {
            return completer.is_at_word(self.lexer.start());
        }
        false
    }

    /// Takes the `tokens` of a false `when` out of the completion.
    #[cold]
    pub fn refuse_at_cursor(&mut self, tokens: &[u64]) {
        let _others = SetOf::<L>::EMPTY.combine(tokens, |_, refused| !refused);
        #[cfg(feature = "alloc")]
        self.narrow_completion(_others.words());
    }

    /// Notes that a branch can start with `tokens` at the cursor, whatever a later count or guard says of them.
    #[cold]
    pub fn offer_at_cursor(&mut self, _tokens: &[u64]) {
        #[cfg(feature = "alloc")]
        if let Some(super::Recorder::Cursor(completer)) = self.report.recorder.as_deref_mut() {
            completer.keep(_tokens);
        }
    }

    /// After an error at the cursor, recovery goes on to later choices, which have no say in what can be typed.
    #[cfg(feature = "alloc")]
    #[inline]
    fn narrow_completion(&mut self, tokens: &[u64]) {
        if L::Config::HAS_TREE && !self.report.has_recorded_error_from(self.lexer.start()) {
            self.record_narrowing(tokens);
        }
    }

    /// After a false guard, reads the text again without the contextual `token`, and says whether it did.
    ///
    /// The choice can still start with the `others`, and a branch that can be empty leaves the text to `after`.
    pub fn withdraw(&mut self, token: Token, others: &[u64], after: Option<&FollowOf<L>>, reader: Reader) -> bool {
        let may_follow = after.is_some_and(|after| self.lexer.legal(after).bits().contains(token));
        if may_follow || !self.lexer.expected().next().bits().contains(token) {
            return false;
        }
        let mut left = after.map_or(Set::EMPTY, |after| *after.next()).union(others);
        set::put(left.words_mut(), token, false);
        self.lookahead().withdrawn_at = Some(self.lexer.progress());
        // An error here still expects what was withdrawn.
        self.note_wanted(self.wanted());
        self.note_unmet(&self.wanted());
        // Like a peek, the guard has seen text that more input may change.
        self.lexer.rewind(self.lexer.cursor(), true);
        self.narrow(left.words(), reader);
        true
    }

    /// The next token if it is one of `tokens`, even behind a gap that only a caller allows. Otherwise `NONE`.
    #[inline]
    pub fn hidden_token(&mut self, tokens: &[u64]) -> Token {
        Some(self.lexer.look()).filter(|&token| super::Bits(tokens).contains(token)).unwrap_or(super::NONE)
    }

    /// After a withdrawal, finds the next token once for all. A look that takes its own tokens for legal would find the
    /// withdrawn one again. Gives `true`.
    #[inline]
    pub fn settle_token(&mut self) -> bool {
        self.lexer.look();
        true
    }

    /// Notes that a prefix depends on the tokens that are expected now, though a count may rule some out.
    #[inline]
    pub fn hang_on_next(&mut self) {
        if self.report.goal.minds_further_input() {
            self.lexer.rewind(self.lexer.cursor(), true);
        }
    }

    /// Once a count is known, reads the text again without those of the `lost` tokens that are not also `kept`.
    #[inline]
    pub fn rule_out(&mut self, lost: &[u64], kept: &[u64], reader: Reader) {
        // With more text, a guard might have given the token to another branch.
        if L::Config::LOOKS_AHEAD && self.lexer.start() < self.lexer.text().len() {
            self.lexer.rewind(self.lexer.cursor(), true);
        }
        let left = self.lexer.expected().next().difference(lost).union(kept);
        self.narrow(left.words(), reader);
        // A look knows only the rivals of its own place, and not those of the choices before the count.
        if !L::Config::SCANNERLESS && self.lexer.has_contextual() && !left.difference(kept).bits().is_empty() {
            self.lexer.look();
        }
    }

    /// Once a count is known to need one of the `first` tokens, rules out those that come only `after` it.
    ///
    /// False if a guard has withdrawn the token. The look of a round that must come would find it again.
    #[inline]
    pub fn demand(&mut self, first: &[u64], after: &[u64], reader: Reader) -> bool {
        // With more text, a prefix might have ended before the branch that has the count.
        self.hang_on_next();
        self.rule_out(after, first, reader);
        !(L::Config::LOOKS_AHEAD && self.has_withdrawn())
            || SetOf::<L>::EMPTY.union(first).difference(self.lexer.expected().next().words()).bits().is_empty()
            || super::Bits(first).contains(self.lexer.look())
    }

    #[inline]
    pub(super) fn has_withdrawn(&self) -> bool {
        self.lookahead.as_ref().is_some_and(|it| it.withdrawn_at == Some(self.lexer.progress()))
    }

    /// Reads the text again, expecting only those tokens that are among `tokens`.
    #[inline]
    pub fn narrow(&mut self, tokens: &[u64], reader: Reader) {
        let (expected, start) = (self.lexer.expected().map(|set| set.intersection(tokens)), self.lexer.start());
        self.lexer.narrow(&expected);
        self.know_next();
        if reader == Reader::Parser && self.lexer.start() != start {
            self.moved_gaps.note(self.mark());
            #[cfg(feature = "alloc")]
            self.record_moved_gap();
        }
        #[cfg(feature = "alloc")]
        self.narrow_completion(tokens);
    }

    #[inline]
    pub(super) fn lookahead(&mut self) -> &mut Lookahead<L> {
        self.lookahead.get_or_insert_with(|| Lookahead {
            misses: Slots::EMPTY,
            furthest: None,
            unmet: Miss { progress: 0, wanted: FollowSets::EMPTY },
            refusal: None,
            withdrawn_at: None,
            memo: Default::default(),
        })
    }
}

/// Is evaluated while a grammar compiles whose peeks over rules have to queue the tokens of the user's lexer.
pub const fn peeks_need_alloc() {
    #[cfg(not(feature = "alloc"))]
    panic!("this grammar's peeks over rules have to remember what they have read: turn on descant's `alloc` feature");
}
