//! What may come after some point of a parse, given the rules that are open.
//!
//! What a rule puts after each of its items is a constant. Where the rule could end there, the parser joins that
//! constant with the `Follow` that the rule was called with.

use super::Set;

/// The number of a list of skips, such as that of a `#[skip(...)]`. The grammar's default list is 0.
pub type SkipList = usize;

/// `WORDS` is the width of a set. `LISTS` is 0 if the same skips may stand in every gap, and otherwise the number of skip
/// lists. `AWAITED` is `WORDS` in a grammar with `#[recover]`, and otherwise 0.
#[derive(Clone, Copy)]
pub struct Follow<const WORDS: usize, const LISTS: usize, const AWAITED: usize> {
    /// The tokens that may come next.
    pub next: [u64; WORDS],
    /// Those of `next` that may also come after the skips of each list.
    pub after_skips: [[u64; WORDS]; LISTS],
    /// The literals that the open rules must still meet.
    pub awaited: [u64; AWAITED],
}

impl<const WORDS: usize, const LISTS: usize, const AWAITED: usize> Follow<WORDS, LISTS, AWAITED> {
    /// For a point after which the rule may end, so that `outer` may come next too.
    #[inline]
    pub fn or(&self, outer: &Self) -> Self {
        let mut joined = self.before(outer);
        joined.next = self.next.union(&outer.next);
        let mut list = 0;
        while list < LISTS {
            joined.after_skips[list] = self.after_skips[list].union(&outer.after_skips[list]);
            list += 1;
        }
        joined
    }

    /// For a point after which the rule must go on, so that `outer` comes only later.
    #[inline]
    pub fn before(&self, outer: &Self) -> Self {
        Self { awaited: self.awaited.union(&outer.awaited), ..*self }
    }

    /// For a rule that inherits its skips: `tokens` may come after those of `list`.
    #[inline]
    pub fn under(&self, list: SkipList, tokens: &[u64]) -> Self {
        let mut follow = *self;
        for (index, set) in follow.after_skips.iter_mut().enumerate() {
            *set = set.union(if index == list { tokens } else { &[] });
        }
        follow
    }

    /// For a rule that may not have taken a token yet. The gap is then a caller's, whatever this rule allows.
    #[inline]
    pub fn after_any_gap(&self) -> Self {
        Self { after_skips: [self.next; LISTS], ..*self }
    }

    /// For a cut of a peek, at which `self` is what the branches can take. The peek can take `own`, whose skips count only
    /// for tokens that are not `decided`. Those of its `possible` tokens that its guards have ruled out are no rivals.
    /// Its `labels` must keep no list of skips in force, so they go wherever some token can.
    #[inline]
    pub fn beside(&self, own: &Self, decided: &[u64], possible: &[u64], labels: &[u64]) -> Self {
        let ruled_out = [0; WORDS].union(possible).difference(&own.next);
        let tokens = self.without(&ruled_out).or(&own.without(decided).without(labels));
        tokens.widened(&own.next.intersection(labels))
    }

    /// For the right operand of a non-associative operator, which none of `banned` may follow.
    #[inline]
    pub fn without(&self, banned: &[u64]) -> Self {
        self.map(|set| set.difference(banned))
    }
}

/// Any [`Follow`], for code that does not care about its widths.
pub trait FollowSets: Copy + 'static {
    type Set: Set;

    const LISTS: usize;
    const EMPTY: Self;

    fn next(&self) -> &Self::Set;

    fn after_skips(&self, list: SkipList) -> &Self::Set;

    /// Takes all from `other` but what is awaited.
    fn copy_next(&mut self, other: &Self);

    fn awaited(&self) -> &[u64];

    fn awaited_mut(&mut self) -> &mut [u64];

    /// Changes the tokens that may come next, with or without skips before them.
    fn map(&self, change: impl Fn(Self::Set) -> Self::Set) -> Self;

    /// Adds `tokens`, which may then come after the skips of `list`.
    fn with(&self, tokens: &[u64], list: SkipList) -> Self;

    /// Adds `tokens` wherever some token may come already, so that no further list of skips comes into force.
    #[inline]
    fn widened(&self, tokens: &[u64]) -> Self {
        self.map(|set| if set.bits().is_empty() { set } else { set.union(tokens) })
    }

    fn join(&self, other: &Self) -> Self;

    /// A bit for each list after whose skips some token may come.
    #[inline]
    fn lists(&self) -> u64 {
        let mut lists = u64::from(Self::LISTS == 0);
        for list in 0..Self::LISTS {
            lists |= u64::from(!self.after_skips(list).bits().is_empty()) << list;
        }
        lists
    }
}

impl<const WORDS: usize, const LISTS: usize, const AWAITED: usize> FollowSets for Follow<WORDS, LISTS, AWAITED> {
    type Set = [u64; WORDS];

    const LISTS: usize = LISTS;
    const EMPTY: Self = Self { next: [0; WORDS], after_skips: [[0; WORDS]; LISTS], awaited: [0; AWAITED] };

    #[inline]
    fn next(&self) -> &Self::Set {
        &self.next
    }

    #[inline]
    fn after_skips(&self, list: SkipList) -> &Self::Set {
        self.after_skips.get(list).unwrap_or(&self.next)
    }

    #[inline]
    fn copy_next(&mut self, other: &Self) {
        (self.next, self.after_skips) = (other.next, other.after_skips);
    }

    #[inline]
    fn awaited(&self) -> &[u64] {
        &self.awaited
    }

    #[inline]
    fn awaited_mut(&mut self) -> &mut [u64] {
        &mut self.awaited
    }

    #[inline]
    fn map(&self, change: impl Fn(Self::Set) -> Self::Set) -> Self {
        Self { next: change(self.next), after_skips: self.after_skips.map(change), awaited: self.awaited }
    }

    fn with(&self, tokens: &[u64], list: SkipList) -> Self {
        Self { next: self.next.union(tokens), ..self.under(list, tokens) }
    }

    #[inline]
    fn join(&self, other: &Self) -> Self {
        self.or(other)
    }
}
