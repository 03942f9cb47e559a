//! Patterns that match the same text, with nothing to say which wins.

use super::subsets::{Builder, Strength};
use super::{Lexer, StateId};
use crate::analysis::Contexts;
use crate::limits;
use crate::resolve::{Grammar, TokenId, TokenKind};
use crate::support::map::Set;

/// How many ties are worth a search for their text.
const MAX_TIES: usize = 50;

pub struct Tie {
    /// In the order of the grammar.
    pub tokens: [TokenId; 2],
    /// A shortest text that both match.
    pub text: Vec<u8>,
}

/// The ties in the only automaton of `builder`, which numbers its states by their distance from `start`.
pub fn within(builder: &Builder<'_>, start: StateId) -> Vec<Tie> {
    let mut pairs = Set::new();
    let is_new =
        |&(&state, &rival): &(&StateId, &TokenId)| pairs.insert((builder.automaton.states[state].token(), rival));
    let tie = |(&state, &rival): (&StateId, &TokenId)| {
        let token = builder.automaton.states[state].token()?;
        let text = builder.automaton.shortest_text((start, start), |reached, _| reached == state)?;
        Some(Tie { tokens: [token, rival], text })
    };
    builder.tied.iter().filter(is_new).take(MAX_TIES).filter_map(tie).collect()
}

impl Lexer {
    /// The ties of contextual patterns with the patterns that can be legal beside them.
    pub fn contextual_ties(&self, grammar: &Grammar<'_>, contexts: &Contexts) -> Vec<Tie> {
        let strength = |token: TokenId| Strength::of(token, grammar, &self.ranks);
        let mut ties = Vec::new();
        let patterns = contexts.companions.iter().filter(|(token, _)| !grammar.tokens[**token].is_literal());
        for (&token, companions) in patterns {
            let is_rival = |&other: &TokenId| {
                let is_new_pair = other < token || grammar.tokens[other].kind == TokenKind::Global;
                is_new_pair
                    && strength(other) == strength(token)
                    && self.first_bytes[token].meets(&self.first_bytes[other])
            };
            let own = companions.iter().filter(is_rival).filter_map(|rival| self.tie(token, rival));
            ties.extend(own.take(MAX_TIES - ties.len()));
            if ties.len() == MAX_TIES {
                break;
            }
        }
        ties
    }

    fn tie(&self, token: TokenId, rival: TokenId) -> Option<Tie> {
        let accepts = |state: StateId, token| self.automaton.states[state].token() == Some(token);
        let mut budget = limits::ALL_STATES;
        let text = self.automaton.shortest_text((self.start(token), self.start(rival)), |ours, theirs| {
            budget -= 1;
            budget == 0 || (accepts(ours, token) && accepts(theirs, rival))
        })?;
        (budget > 0).then(|| Tie { tokens: [token.min(rival), token.max(rival)], text })
    }
}
