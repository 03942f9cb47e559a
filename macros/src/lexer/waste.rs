//! Whether a scan can read without bound and then be thrown away, which would make plain longest match quadratic.

use super::{ClassId, DEAD, Lexer, StateId};
use crate::resolve::{Grammar, TokenSet};
use crate::support::graph::{self, Graph};
use crate::support::ids::{Id, IdSet};

impl Lexer {
    /// The states that a scan can reach long after its last match.
    pub fn far_from_a_match(&self) -> IdSet<StateId> {
        let states = &self.automaton.states;
        let without_matches: Graph<StateId> = self
            .automaton
            .graph()
            .map(|targets| targets.iter().copied().filter(|&target| states[target].accepts.is_none()).collect());
        graph::reachable(&without_matches, graph::cycles(&without_matches).concat())
    }

    /// Whether the parser must remember its scans to stay linear. Only `contested` tokens are scanned beside others.
    pub fn needs_memory(&self, grammar: &Grammar<'_>, contested: &TokenSet) -> bool {
        let (automaton, graph) = (&self.automaton, self.automaton.graph());
        let reversed = graph::reversed(&graph);
        let may_fail_late = graph::reachable(&reversed, self.far_from_a_match().iter());
        let is_unbounded = graph::reachable(&reversed, graph::cycles(&graph).concat());
        let is_opener = |state: &StateId| {
            automaton.states[*state].token().is_some_and(|token| grammar.tokens[token].extend().is_some())
        };
        let may_open = graph::reachable(&reversed, automaton.states.ids().filter(is_opener));
        let falls_back = may_fail_late.iter().any(|state| automaton.states[state].accepts.is_some());
        falls_back
            || (0..automaton.alphabet.class_count()).map(ClassId::new).any(|class| {
                let after = |start: &StateId| Some(automaton.step(*start, class)).filter(|&state| state != DEAD);
                let contextual: Vec<StateId> = self
                    .contextual
                    .iter()
                    .filter(|(token, _)| contested.contains(**token))
                    .filter_map(|(_, start)| after(start))
                    .collect();
                let rivals: Vec<StateId> =
                    [self.global, self.skips].iter().filter_map(after).chain(contextual.iter().copied()).collect();
                let loses_to_opener = |&state: &StateId| {
                    is_unbounded.contains(state)
                        && rivals.iter().any(|&other| other != state && may_open.contains(other))
                };
                let may_be_illegal =
                    !contextual.is_empty() && after(&self.global).is_some_and(|state| is_unbounded.contains(state));
                rivals.len() > 1
                    && (may_be_illegal
                        || rivals.iter().any(|state| may_fail_late.contains(*state) || loses_to_opener(state)))
            })
    }
}
