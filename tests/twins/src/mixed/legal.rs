//! The tokens that can come next, with and without skips before them.

use super::lexer::Lexeme;
use super::{END, Place, TokenSet, Way};
use crate::grammar::Role;

/// The most lists of skips in one grammar.
const MAX_LISTS: usize = 4;

/// A bit for each list of skips.
pub type Lists = u8;

/// An empty gap, which every rule allows.
pub const NO_GAP: Lists = Lists::MAX;

#[derive(Clone, Copy, Default)]
pub struct Legal {
    pub directly: TokenSet,
    pub after_skips: [TokenSet; MAX_LISTS],
    /// The words that need no boundary, since no skip may follow them.
    pub unbounded: TokenSet,
    /// The same, for those ways to a word that allow the skips of each list before it.
    pub unbounded_after_skips: [TokenSet; MAX_LISTS],
    /// Those that no skip may follow here, though one might after another call of their rule or round of their count.
    pub perhaps_unbounded: TokenSet,
}

impl Legal {
    pub fn of(ways: &[Way<'_>]) -> Self {
        let mut legal = Self::default();
        for way in ways {
            let (token, program) = (TokenSet::of(way.token), way.after.program);
            legal.directly |= token;
            if let Some(list) = way.list {
                legal.after_skips[list] |= token;
            }
            if !program.grammar.is_contextual || !program.grammar.token(way.token).is_some_and(|it| it.is_literal()) {
                continue;
            }
            let onward = way.after.as_origin().ways();
            let is_glued = |next: &Way<'_>| {
                next.list.is_none() && !next.after.has_counted && !next.after.has_left_rule_of(&way.after)
            };
            if onward.iter().all(is_glued) || program.grammar.tokens.iter().all(|token| token.role != Role::Skip) {
                legal.unbounded |= token;
                way.list.into_iter().for_each(|list| legal.unbounded_after_skips[list] |= token);
            } else if onward.iter().filter_map(|next| next.list).all(|list| program.skip_lists[list].is_empty()) {
                legal.perhaps_unbounded |= token;
            }
        }
        legal
    }

    /// With `tokens` too, after the skips of the first `lists` lists.
    pub fn with(mut self, tokens: TokenSet, lists: usize) -> Self {
        self.after_skips[..lists].iter_mut().for_each(|set| *set |= tokens);
        Self { directly: self.directly | tokens, ..self }
    }

    /// `tokens`, as if they were written in the innermost rule of `place`.
    pub fn in_rule_of(place: &Place<'_>, tokens: TokenSet) -> Self {
        Self::after_list(place, place.list_of_rule(), tokens)
    }

    /// `tokens`, as if they came next at `place`.
    pub fn after_gap_of(place: &Place<'_>, tokens: TokenSet) -> Self {
        Self::after_list(place, place.list_of_gap(), tokens)
    }

    fn after_list(place: &Place<'_>, list: Option<usize>, tokens: TokenSet) -> Self {
        let mut legal = Self { directly: tokens, ..Self::default() };
        if let Some(list) = list {
            legal.after_skips[list] = tokens - TokenSet::of(END);
        }
        legal.after_skips[place.program.entry_list()] |= tokens & TokenSet::of(END);
        if place.program.grammar.is_contextual {
            legal.perhaps_unbounded = tokens;
        }
        legal
    }

    /// With those tokens of `other` that this one lacks.
    pub fn or_else(self, other: Self) -> Self {
        let join = |ours: TokenSet, theirs: TokenSet| ours | (theirs - self.directly);
        Self {
            directly: self.directly | other.directly,
            after_skips: std::array::from_fn(|list| join(self.after_skips[list], other.after_skips[list])),
            unbounded: join(self.unbounded, other.unbounded),
            unbounded_after_skips: std::array::from_fn(|list| {
                join(self.unbounded_after_skips[list], other.unbounded_after_skips[list])
            }),
            perhaps_unbounded: join(self.perhaps_unbounded, other.perhaps_unbounded),
        }
    }

    pub fn without(self, tokens: TokenSet) -> Self {
        Self { directly: self.directly - tokens, after_skips: self.after_skips.map(|set| set - tokens), ..self }
    }

    /// The lists after whose skips some token can come.
    pub fn lists(self) -> impl Iterator<Item = usize> {
        (0..MAX_LISTS).filter(move |&list| !self.after_skips[list].is_empty())
    }

    /// Those that can come after a gap which `lists` allow.
    pub fn after(self, lists: Lists) -> TokenSet {
        let allowing = self.lists().filter(|list| lists >> list & 1 == 1);
        if lists == NO_GAP { self.directly } else { allowing.flat_map(|list| self.after_skips[list].iter()).collect() }
    }

    /// The words that need no boundary after a gap which `lists` allow.
    pub fn unbounded_after(self, lists: Lists) -> TokenSet {
        Self { directly: self.unbounded, after_skips: self.unbounded_after_skips, ..self }.after(lists)
    }

    /// As if no word that may do without a boundary needed one.
    pub fn lax(self) -> Self {
        let unbounded_after_skips = self.unbounded_after_skips.map(|set| set | self.perhaps_unbounded);
        Self { unbounded: self.unbounded | self.perhaps_unbounded, unbounded_after_skips, ..self }
    }

    /// Those that could stand in the place of `lexeme`.
    pub fn instead_of(self, lexeme: &Lexeme) -> TokenSet {
        self.after(lexeme.lists)
    }
}
