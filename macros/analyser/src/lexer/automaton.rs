//! The deterministic automata of a grammar, with their states in one table.

use descant_frontend::resolve::TokenId;
use descant_frontend::support::graph::Graph;
use descant_frontend::support::ids::{IdVec, distinct, id};

use super::{Alphabet, ClassId};

id!(StateId);

/// The state from which nothing matches, and the start of an automaton without tokens.
pub const DEAD: StateId = StateId(0);

pub struct Automaton {
    pub alphabet: Alphabet,
    pub states: IdVec<StateId, State>,
}

pub struct State {
    pub accepts: Option<Accept>,
    /// Sorted, and without those that lead to `DEAD`.
    pub edges: Vec<(ClassId, StateId)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Accept {
    Token(TokenId),
    /// A contextual word with one more word character, which cancels the match of the word.
    Veto,
    /// In the automaton of a `#[scannerless]` choice: the branch to take if the scan stops here. It `is_final` unless
    /// the scan has stopped for want of input, or because no branch can read on.
    Branch {
        branch: Option<usize>,
        is_final: bool,
    },
}

impl State {
    pub fn token(&self) -> Option<TokenId> {
        if let Some(Accept::Token(token)) = self.accepts { Some(token) } else { None }
    }
}

impl Automaton {
    pub fn new(alphabet: Alphabet) -> Self {
        Self { alphabet, states: IdVec::from_iter([State { accepts: None, edges: Vec::new() }]) }
    }

    pub fn step(&self, state: StateId, class: ClassId) -> StateId {
        let edges = &self.states[state].edges;
        edges.binary_search_by_key(&class, |&(class, _)| class).map_or(DEAD, |index| edges[index].1)
    }

    /// The state after all of `text`.
    pub fn run(&self, start: StateId, text: &[u8]) -> StateId {
        self.alphabet
            .unit
            .codes(text)
            .into_iter()
            .fold(start, |state, code| self.step(state, self.alphabet.class(code)))
    }

    pub fn graph(&self) -> Graph<StateId> {
        self.states.map(|state| distinct(state.edges.iter().map(|&(_, target)| target)))
    }

    /// The edges of `state`, those that read best first.
    pub fn readable_edges(&self, state: StateId) -> Vec<(ClassId, StateId)> {
        let mut by_readability: IdVec<usize, Vec<_>> = IdVec::default();
        for &edge in &self.states[state].edges {
            by_readability.or_default(self.alphabet.readability(edge.0)).push(edge);
        }
        by_readability.values().as_slice().concat()
    }
}
