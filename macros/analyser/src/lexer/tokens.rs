//! Each token's own automaton, and the answers to "can these tokens share a text?".
//!
//! The automata that a parser runs know only which token wins. These know what each token matches by itself, whatever
//! its rivals, its priority and its word boundary are. They share one alphabet, so any of them can run side by side.

use descant_frontend::resolve::TokenId;
use descant_frontend::support::ids::IdVec;

use super::product::Verdict;
use super::{Automaton, DEAD, StateId};

pub struct TokenAutomata {
    /// A state accepts only the token to which it belongs.
    pub automaton: Automaton,
    /// `DEAD` for a token that matches no text, such as the end of input.
    pub starts: IdVec<TokenId, StateId>,
}

impl TokenAutomata {
    /// Whether `token` matches all of `text`.
    pub fn matches(&self, token: TokenId, text: &[u8]) -> bool {
        self.accepts(self.automaton.run(self.starts[token], text))
    }

    /// A shortest text that both tokens match, as `if` is for `"if"` and `r"[a-z]+"`.
    pub fn common_text(&self, first: TokenId, second: TokenId) -> Option<Vec<u8>> {
        self.text_of_pair(first, second, |first_accepts, second_accepts| first_accepts && second_accepts)
    }

    /// Whether both tokens can match at one place, with the same length or not, as `"<"` and `"<="` can.
    pub fn can_compete(&self, first: TokenId, second: TokenId) -> bool {
        self.text_of_pair(first, second, |first_accepts, second_accepts| first_accepts || second_accepts).is_some()
    }

    /// Whether `wide` matches every text of `narrow`.
    pub fn covers(&self, wide: TokenId, narrow: TokenId) -> bool {
        let starts = [self.starts[narrow], self.starts[wide]];
        let is_left_out = |states: &[StateId]| Verdict::found_if(self.accepts(states[0]) && !self.accepts(states[1]));
        self.automaton.search(&starts, is_left_out).is_none()
    }

    pub fn accepts(&self, state: StateId) -> bool {
        self.automaton.states[state].accepts.is_some()
    }

    /// A shortest text that both tokens can read, and after which `is_goal` holds of whether each has matched.
    fn text_of_pair(&self, first: TokenId, second: TokenId, is_goal: fn(bool, bool) -> bool) -> Option<Vec<u8>> {
        let mut starts = [self.starts[first], self.starts[second]];
        // The search follows the edges of the first automaton, and a literal has far fewer than a pattern.
        if self.automaton.states[starts[0]].edges.len() > self.automaton.states[starts[1]].edges.len() {
            starts.reverse();
        }
        self.automaton.search(&starts, |states| {
            if states.contains(&DEAD) {
                return Verdict::DeadEnd;
            }
            Verdict::found_if(is_goal(self.accepts(states[0]), self.accepts(states[1])))
        })
    }
}
