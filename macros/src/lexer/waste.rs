//! Whether a scan can read without bound and then be thrown away, which would make plain longest match quadratic.

use super::{ClassId, DEAD, Lexer, StateId};
use crate::analysis::Contexts;
use crate::resolve::{Grammar, TokenSet};
use crate::support::graph::{self, Graph};
use crate::support::ids::{Id, IdSet};

/// The runtime's `SLACK`: it remembers no scan that is shorter.
const SHORT_SCAN: usize = 32;

/// How many scans and how many passes of a `peek` the parser must be able to remember at once.
#[derive(Clone, Copy)]
pub struct Room {
    pub trails: usize,
    pub passes: usize,
}

impl Lexer {
    pub fn room(&self, grammar: &Grammar<'_>, contexts: &Contexts) -> Room {
        let contested = self.contested(grammar, contexts);
        let hops = grammar.longest_peek() - 1;
        // Recovery and `peek` scan for tokens where the parser itself never would.
        let rivals =
            if grammar.has_recovery() || hops > 0 { grammar.tokens.ids().collect() } else { contested.clone() };
        let graph = self.automaton.graph();
        let in_cycles = graph::cycles(&graph).concat();
        let long = states_of_long_scans(&graph, &in_cycles);
        // Passes differ only where the parser can take other tokens than a `peek` saw, and then by their open scan.
        let may_differ = !contested.is_empty() || !self.contextual.is_empty();
        let open =
            graph::reachable(&graph, [self.skips]).union(&graph::reachable(&graph, [self.global]).intersection(&long));
        // A short scan of wide characters may be remembered too, but not for more steps than it has.
        Room {
            trails: if self.needs_memory(grammar, &rivals, &graph, &in_cycles) { long.len() + SHORT_SCAN } else { 0 },
            passes: hops * (2 + if may_differ { open.len() } else { 0 }),
        }
    }

    /// The states that a scan can reach long after its last match.
    pub fn far_from_a_match(&self) -> IdSet<StateId> {
        let states = &self.automaton.states;
        let unmatched = |targets: &Vec<StateId>| {
            targets.iter().copied().filter(|&target| states[target].accepts.is_none()).collect()
        };
        let without_matches: Graph<StateId> = self.automaton.graph().map(unmatched);
        graph::reachable(&without_matches, graph::cycles(&without_matches).concat())
    }

    /// Whether the parser must remember its scans to stay linear. Only `contested` tokens are scanned beside others.
    fn needs_memory(
        &self,
        grammar: &Grammar<'_>,
        contested: &TokenSet,
        graph: &Graph<StateId>,
        in_cycles: &[StateId],
    ) -> bool {
        let automaton = &self.automaton;
        let reversed = graph::reversed(graph);
        let may_fail_late = graph::reachable(&reversed, self.far_from_a_match().iter());
        let is_unbounded = graph::reachable(&reversed, in_cycles.iter().copied());
        let is_opener =
            |state: &StateId| automaton.states[*state].token().is_some_and(|token| grammar.tokens[token].is_opener());
        let may_open = graph::reachable(&reversed, automaton.states.ids().filter(is_opener));
        let contested_starts: Vec<StateId> =
            contested.iter().filter_map(|token| self.contextual.get(&token).copied()).collect();

        // Several automata run from one place, and all scans but one are thrown away.
        let wastes_a_rival = |class: ClassId| {
            let after = |start: &StateId| Some(automaton.step(*start, class)).filter(|&state| state != DEAD);
            let contextual: Vec<StateId> = contested_starts.iter().filter_map(after).collect();
            let rivals: Vec<StateId> =
                [self.global, self.skips].iter().filter_map(after).chain(contextual.iter().copied()).collect();
            let loses_to_opener = |state: StateId| {
                is_unbounded.contains(state) && rivals.iter().any(|&other| other != state && may_open.contains(other))
            };
            let may_lose_late = |&state: &StateId| may_fail_late.contains(state) || loses_to_opener(state);
            let may_be_illegal =
                !contextual.is_empty() && after(&self.global).is_some_and(|state| is_unbounded.contains(state));
            rivals.len() > 1 && (may_be_illegal || rivals.iter().any(may_lose_late))
        };
        let falls_back = may_fail_late.iter().any(|state| automaton.states[state].accepts.is_some());
        falls_back || (0..automaton.alphabet.class_count()).map(ClassId::new).any(wastes_a_rival)
    }
}

/// The states that a scan which is not short can be in.
fn states_of_long_scans(graph: &Graph<StateId>, in_cycles: &[StateId]) -> IdSet<StateId> {
    let longest_paths = |graph: &Graph<StateId>| {
        let mut lengths = graph.map(|_| 0);
        in_cycles.iter().for_each(|&state| lengths[state] = SHORT_SCAN);
        for state in graph::postorder(graph, graph.ids()) {
            lengths[state] = graph[state].iter().fold(lengths[state], |length, &next| length.max(lengths[next] + 1));
        }
        lengths
    };
    let (before, after) = (longest_paths(&graph::reversed(graph)), longest_paths(graph));
    graph.ids().filter(|&state| before[state] + after[state] >= SHORT_SCAN).collect()
}
