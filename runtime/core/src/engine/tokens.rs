//! The lexer for `#[input(tokens(..))]`: a short queue in front of the user's iterator.

use super::{Config, END, Examined, FollowSets, Found, Invalid, Lexer, NONE, Patching, Token, Vocabulary};
use crate::Span;
use crate::error::Repair;

/// The user's tokens, with `None` for an error of their lexer.
pub type TokenSource<'a, K> = &'a mut dyn Iterator<Item = (Option<K>, Span)>;

/// `N` is the most tokens that a choice looks at, apart from peeks over rules.
pub struct Tokens<'a, G: Config, K, const N: usize> {
    grammar: G,
    source: TokenSource<'a, K>,
    classify: fn(&K) -> Token,
    queue: [Queued<K>; N],
    /// The tokens after the first `N`, which only a peek over rules or the trial of a repair reaches.
    #[cfg(feature = "alloc")]
    overflow: alloc::collections::VecDeque<Queued<K>>,
    queued: usize,
    /// How many tokens have left the queue. In a peek, the cursor has passed more.
    taken: usize,
    at: Cursor<G::Follow, G::Patch>,
    has_peeked_at_end: bool,
}

#[derive(Clone, Copy)]
pub struct Cursor<F, P> {
    expected: F,
    passed: usize,
    end: usize,
    patch: P,
}

struct Queued<K> {
    value: Option<K>,
    token: Token,
    span: Span,
}

impl<'a, G: Config, K, const N: usize> Tokens<'a, G, K, N> {
    const READS_AHEAD: bool = G::LOOKS_AHEAD || G::REPAIRS;

    pub fn new(grammar: G, source: TokenSource<'a, K>, classify: fn(&K) -> Token, first: &G::Follow) -> Self {
        Self {
            grammar,
            source,
            classify,
            queue: core::array::from_fn(|_| Queued { value: None, token: NONE, span: Span::default() }),
            #[cfg(feature = "alloc")]
            overflow: alloc::collections::VecDeque::new(),
            queued: 0,
            taken: 0,
            at: Cursor { expected: *first, passed: 0, end: 0, patch: Patching::NEW },
            has_peeked_at_end: false,
        }
    }

    /// The user's value of the token last looked at, for its block.
    #[inline]
    pub fn value(&mut self) -> Option<K> {
        self.queue[0].value.take()
    }

    /// The same, for `next!()`.
    #[inline]
    pub fn next_value(&self) -> Option<&K> {
        self.queue[0].value.as_ref().filter(|_| self.at.patch.stand_in().is_none())
    }

    /// The token at the cursor. All before it are queued.
    #[inline]
    fn next(&mut self) -> &Queued<K> {
        let index = if Self::READS_AHEAD { self.at.passed - self.taken } else { 0 };
        if index == self.queued {
            let end = self.at.end;
            let next = match self.source.next() {
                Some((value, span)) => Queued { token: value.as_ref().map_or(NONE, self.classify), value, span },
                None => Queued { value: None, token: END, span: Span { start: end, end } },
            };
            match self.queue.get_mut(index) {
                Some(slot) => *slot = next,
                #[cfg(feature = "alloc")]
                None => self.overflow.push_back(next),
                #[cfg(not(feature = "alloc"))]
                None => {}
            }
            self.queued += 1;
        }
        #[cfg(feature = "alloc")]
        if let Some(next) = index.checked_sub(N).and_then(|beyond| self.overflow.get(beyond)) {
            return next;
        }
        &self.queue[index.min(N - 1)]
    }

    /// The span of the token that the parser takes next.
    #[inline]
    fn first_span(&self) -> Span {
        if self.at.patch.stand_in().is_some() {
            Span { start: self.at.end, end: self.at.end }
        } else {
            self.queue[0].span
        }
    }

    /// Ends the patch, and says whether the token to move past was an assumed one.
    #[inline]
    fn passes_stand_in(&mut self, follow: &G::Follow) -> bool {
        let is_assumed = self.at.patch.stand_in().is_some();
        if let Some(patch) = self.at.patch.get_mut() {
            patch.end();
            self.at.expected = *follow;
        }
        is_assumed
    }

    #[inline]
    fn dequeue(&mut self) {
        self.taken += 1;
        self.queued = self.queued.saturating_sub(1);
        for index in 0..self.queued.min(N - 1) {
            self.queue.swap(index, index + 1);
        }
        #[cfg(feature = "alloc")]
        if Self::READS_AHEAD
            && let Some(next) = self.overflow.pop_front()
        {
            self.queue[N - 1] = next;
        }
    }
}

impl<G: Config, K, const N: usize> Lexer for Tokens<'_, G, K, N> {
    type Config = G;
    type Cursor = Cursor<G::Follow, G::Patch>;

    #[inline]
    fn vocabulary(&self) -> &'static Vocabulary {
        self.grammar.vocabulary()
    }

    #[inline]
    fn expected(&self) -> &G::Follow {
        &self.at.expected
    }

    #[inline]
    fn expected_mut(&mut self) -> &mut G::Follow {
        &mut self.at.expected
    }

    #[inline]
    fn legal(&self, follow: &G::Follow) -> <G::Follow as FollowSets>::Set {
        *follow.next()
    }

    #[inline]
    fn progress(&self) -> usize {
        self.at.passed + self.at.patch.taken()
    }

    #[inline]
    fn offset(&self) -> usize {
        self.at.passed
    }

    #[inline]
    fn taken_end(&self) -> usize {
        self.at.end
    }

    /// That is known only after a look.
    #[inline]
    fn start(&self) -> usize {
        self.first_span().start
    }

    #[inline]
    fn end(&self) -> usize {
        self.first_span().end
    }

    #[expect(private_interfaces)]
    fn patch(&mut self, repair: Repair) {
        match self.at.patch.get_mut() {
            Some(patch) if repair.literal.is_some() => patch.start(repair),
            _ => self.at.passed += 1,
        }
    }

    fn has_peeked_past_next(&self) -> bool {
        self.at.patch.has_peeked_past(self.at.passed)
    }

    fn rely_on_next(&mut self) {
        self.at.patch.note_peek(self.at.patch, self.at.passed + 1);
    }

    fn keep_patch(&mut self) {
        if self.at.passed > self.taken {
            self.dequeue();
        }
    }

    #[inline]
    fn look(&mut self) -> Token {
        self.at.patch.stand_in().unwrap_or_else(|| self.next().token)
    }

    fn examine(&mut self) -> Examined {
        if let Some(token) = self.at.patch.stand_in() {
            return Examined { found: Found::Token(token), span: self.first_span(), may_change: false };
        }
        let next = self.next();
        let found = match next {
            Queued { token: END, .. } => Found::End,
            Queued { token: NONE, value: None, .. } => Found::Invalid(Invalid::Rejected),
            Queued { token: NONE, .. } => Found::Undeclared,
            Queued { token, .. } => Found::Token(*token),
        };
        Examined { found, span: next.span, may_change: next.token == END }
    }

    #[inline]
    fn take(&mut self, follow: &G::Follow) {
        if !self.passes_stand_in(follow) {
            self.at = Cursor { expected: *follow, passed: self.taken + 1, end: self.queue[0].span.end, ..self.at };
            self.dequeue();
        }
    }

    #[inline]
    fn pass(&mut self, follow: &G::Follow) {
        if !self.passes_stand_in(follow) {
            self.at = Cursor { expected: *follow, end: self.next().span.end, passed: self.at.passed + 1, ..self.at };
        }
    }

    #[inline]
    fn reread(&mut self, follow: &G::Follow) {
        self.at.expected = *follow;
    }

    #[inline]
    fn cursor(&self) -> Self::Cursor {
        self.at
    }

    #[inline]
    fn move_to(&mut self, cursor: Self::Cursor) {
        self.at = cursor;
    }

    #[inline]
    fn rewind(&mut self, mut cursor: Self::Cursor, needs_next: bool) {
        cursor.patch.note_peek(self.at.patch, self.at.passed);
        self.has_peeked_at_end |= needs_next && self.at.passed - self.taken < self.queued && self.look() == END;
        self.at = cursor;
    }

    fn past_may_change(&mut self) -> bool {
        self.has_peeked_at_end
    }
}
