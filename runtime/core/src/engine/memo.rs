//! Keeps peeks over rules linear, by remembering what they have found.
//!
//! In `(#[peek(NAME* ";")] a | NAME)*`, each round would read all the names that are left. But two runs of one loop that
//! come to the same place in the same state go on alike. So once peeks have read too much, a loop notes some of the places
//! at which it starts a round, and the last such place that it reaches. A later run that comes to one of them jumps to the
//! last, and reads only the rounds from there on.
//!
//! A peek inside another always remembers its answer, since each level of nesting would otherwise double the time. It also
//! remembers its furthest miss, to which an error may move whenever it is asked.
//!
//! Without `alloc` nothing is remembered, and only the limit in `recognizers` keeps the time linear.

#[cfg(feature = "alloc")]
use {
    super::lookahead::{Furthest, Lookahead},
    super::{FollowSets, Set, lexer::SetOf, recognizers::Cutting},
    alloc::{collections::BTreeMap, vec::Vec},
};

use super::lexer::FollowOf;
use super::{Config, Failed, Lexer, Purpose, SkipList, State};

/// A loop notes only its first round in each stretch of this many bytes.
#[cfg(feature = "alloc")]
const STRETCH: usize = 16;

#[cfg(feature = "alloc")]
pub struct Memo<L: Lexer> {
    answers: BTreeMap<Question, Answer<L::Cursor>>,
    /// By offset, and all else that decides how a loop goes on: an index into `last_rounds`, and that run's progress here.
    rounds: BTreeMap<(usize, Vec<u64>), (usize, usize)>,
    /// For each run of a loop, the start of the last round that it has noted.
    last_rounds: Vec<(L::Cursor, Cutting<SetOf<L>>)>,
}

/// The progress, the number of the peek, the skips that it inherits, a bit for each of its arguments, and whether it is
/// in an `unless`, where it leaves no miss.
#[cfg(feature = "alloc")]
type Question = (usize, usize, SkipList, u32, bool);

/// Whether a peek holds, and the progress and place of its furthest miss.
#[cfg(feature = "alloc")]
type Answer<C> = (bool, Option<(usize, C)>);

#[cfg(not(feature = "alloc"))]
pub struct Memo<L>(core::marker::PhantomData<L>);

/// One run of a loop in a recognizer.
#[derive(Default)]
#[cfg_attr(not(feature = "alloc"), expect(dead_code))]
pub struct LoopRun {
    /// The stretch in which its last round started.
    stretch: Option<usize>,
    /// An index into the memo's `last_rounds`.
    index: Option<usize>,
}

impl<L: Lexer> Default for Memo<L> {
    #[inline]
    fn default() -> Self {
        #[cfg(feature = "alloc")]
        return Self { answers: BTreeMap::new(), rounds: BTreeMap::new(), last_rounds: Vec::new() };
        #[cfg(not(feature = "alloc"))]
        Self(core::marker::PhantomData)
    }
}

#[cfg_attr(not(feature = "alloc"), expect(unused_variables))]
impl<L: Lexer<Config: Config<Memo<L> = Memo<L>>>, E> State<'_, L, E> {
    /// Like [`peek_rule`](Self::peek_rule) inside another peek, for the one with this number, skips and arguments.
    #[inline]
    pub fn peek_once(
        &mut self,
        (peek, skips, flags): (usize, SkipList, &[bool]),
        rule: &'static str,
        recognize: impl FnOnce(&mut Self) -> Result<(), Failed>,
    ) -> Result<bool, Failed> {
        let flags = flags.iter().fold(0, |bits, &flag| bits << 1 | u32::from(flag));
        let question = (self.lexer.progress(), peek, skips, flags, self.peeking.unless.is_some());
        #[cfg(feature = "alloc")]
        {
            if let Some(holds) = self.recall(question) {
                return Ok(holds);
            }
            let earlier = self.lookahead().furthest.take();
            let holds = self.peek_rule(Purpose::Nested, rule, recognize)?;
            self.remember(question, holds, earlier);
            Ok(holds)
        }
        #[cfg(not(feature = "alloc"))]
        self.peek_rule(Purpose::Nested, rule, recognize)
    }

    #[cfg(feature = "alloc")]
    fn recall(&mut self, question: Question) -> Option<bool> {
        let (holds, miss) = *self.lookahead().memo.answers.get(&question)?;
        if let Some((progress, cursor)) = miss {
            self.note_furthest(progress, cursor);
        }
        Some(holds)
    }

    /// The furthest miss is now the peek's own, and competes with the `earlier` one.
    #[cfg(feature = "alloc")]
    fn remember(&mut self, question: Question, holds: bool, earlier: Option<Furthest<L>>) {
        let Lookahead { furthest, memo, .. } = self.lookahead();
        let miss = core::mem::replace(furthest, earlier).map(|miss| (miss.progress, miss.cursor));
        memo.answers.insert(question, (holds, miss));
        if let Some((progress, cursor)) = miss {
            self.note_furthest(progress, cursor);
        }
    }

    /// Starts a round of a loop, perhaps a much later one. `variables` has the number of the loop and those of its rule.
    #[inline]
    pub fn start_round(&mut self, run: &mut LoopRun, follow: &FollowOf<L>, variables: &[usize]) {
        #[cfg(feature = "alloc")]
        if self.effort.uses_memo {
            let stretch = self.lexer.offset() / STRETCH;
            if run.stretch.replace(stretch).is_some_and(|last| last != stretch) {
                self.note_round(run, follow, variables);
            }
        }
    }

    #[cfg(feature = "alloc")]
    #[cold]
    fn note_round(&mut self, run: &mut LoopRun, follow: &FollowOf<L>, variables: &[usize]) {
        let mut state = Vec::from_iter(variables.iter().map(|&variable| variable as u64));
        state.extend([u64::from(self.cutting.cut), self.cutting.skips as u64]);
        for sets in [follow, self.lexer.expected()] {
            state.extend(sets.next().words());
            (0..FollowOf::<L>::LISTS).for_each(|list| state.extend(sets.after_skips(list).words()));
        }
        self.lexer.describe_place(&mut |word| state.push(word));

        let (offset, progress) = (self.lexer.offset(), self.lexer.progress());
        let here = (self.lexer.cursor(), self.cutting);
        let memo = &mut self.lookahead().memo;
        let index = *run.index.get_or_insert(memo.last_rounds.len());
        memo.last_rounds.resize(memo.last_rounds.len().max(index + 1), here);
        memo.last_rounds[index] = here;
        let (first_run, its_progress) = *memo.rounds.entry((offset, state)).or_insert((index, progress));
        let (cursor, cutting) = memo.last_rounds[first_run];

        self.lexer.jump(cursor, progress.wrapping_sub(its_progress));
        self.cutting = cutting;
        self.lookahead().memo.last_rounds[index] = (self.lexer.cursor(), cutting);
        run.stretch = Some(self.lexer.offset() / STRETCH);
    }

    /// Frees the memory once the parser has passed all that it is about.
    #[inline]
    pub(super) fn forget_passed_answers(&mut self) {
        #[cfg(feature = "alloc")]
        if let Some(Lookahead { memo, .. }) = &mut self.lookahead {
            if memo.answers.last_key_value().is_some_and(|(last, _)| last.0 < self.lexer.progress()) {
                memo.answers.clear();
            }
            if memo.rounds.last_key_value().is_some_and(|(last, _)| last.0 < self.lexer.offset()) {
                memo.rounds.clear();
                memo.last_rounds.clear();
            }
        }
    }
}
