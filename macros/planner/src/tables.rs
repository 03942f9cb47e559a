//! What the runtime's table of the automata has to say about text that is cut short or spoiled.

use descant_analyser::lexer::{Lexer, StateId};
use descant_frontend::resolve::{Grammar, TokenSet};
use descant_frontend::support::graph;
use descant_frontend::support::ids::IdVec;
use descant_frontend::support::map::Set;

/// The patterns that can still match from each state, after one more symbol or later. For a state of a predictor, the
/// tokens that can begin there.
pub struct Reachable {
    /// The first is empty.
    pub sets: Set<TokenSet>,
    /// An index into `sets`.
    pub of: IdVec<StateId, usize>,
}

impl Reachable {
    pub fn new(grammar: &Grammar<'_>, lexer: &Lexer) -> Self {
        let (states, graph) = (&lexer.automaton.states, lexer.automaton.graph());
        let mut patterns = states.map(|_| TokenSet::EMPTY);
        graph::settle(&graph::postorder(&graph, graph.ids()), &graph::reversed(&graph), &mut |state| {
            let mut found = TokenSet::EMPTY;
            for &target in &graph[state] {
                found.add(&patterns[target]);
                if let Some(token) = states[target].token().filter(|&token| !grammar.tokens[token].is_literal()) {
                    found.insert(token);
                }
            }
            patterns[state].add(&found)
        });
        for (&state, tokens) in lexer.predictions.iter().flat_map(|predictions| &predictions.expected) {
            patterns[state] = tokens.iter().copied().collect();
        }
        let mut reachable = Self { sets: Set::default(), of: IdVec::default() };
        for set in patterns.values() {
            reachable.of.push(reachable.sets.insert_full(set.clone()).0);
        }
        reachable
    }
}
