//! How many trails the lexer needs to stay linear. The runtime's `trails` module says what they are.

use descant_analyser::lexer::{Accept, ClassId, DEAD, Lexer, StateId};
use descant_frontend::limits;
use descant_frontend::resolve::{Grammar, TokenKind, TokenSet};
use descant_frontend::support::graph::{self, Graph};
use descant_frontend::support::ids::{Id, IdSet};

use crate::Shortfall;

/// The most bytes of a walk that leaves no trail: reading that much again is cheaper than remembering it.
pub const SHORT_WALK: usize = 32;
/// The most trails for the text that peeks, errors and recovery read again.
const MAX_SPARE_TRAILS: usize = 128;
/// Trails for passes over a gap, beside those that are out of step with one another.
const GAP_TRAILS: usize = 8;

/// Trails in the same state are one, so a lexer needs no more than it has states that a long scan can be in.
pub struct Memory {
    pub scan_trails: usize,
    pub gap_trails: usize,
}

impl Memory {
    /// A parser `rereads` if it goes back to text that it has looked at, as a peek does.
    pub fn new(
        grammar: &Grammar<'_>,
        lexer: &Lexer,
        contested: &TokenSet,
        rereads: bool,
        shortfalls: &mut Vec<Shortfall>,
    ) -> Self {
        let graph = lexer.automaton.graph();
        let in_cycles = graph::cycles(&graph).concat();
        // A short scan of wide characters may leave a trail too, but not for more steps than it has.
        let for_long_scans = || states_of_long_scans(&graph, &in_cycles).len() + SHORT_WALK;
        let scan_trails = match (wastes_scans(grammar, lexer, contested, &graph, &in_cycles), rereads) {
            (true, _) => {
                // Only a scan that is in a loop can go on without end, so only for those is a lack of room more than a delay.
                if in_cycles.len() + SHORT_WALK > limits::REMEMBERED {
                    shortfalls.push(Shortfall::Trails(in_cycles.len()));
                }
                for_long_scans().min(limits::REMEMBERED)
            }
            (false, true) if !in_cycles.is_empty() => for_long_scans().min(MAX_SPARE_TRAILS),
            (false, _) => 0,
        };
        let has_skips = grammar.tokens_of(TokenKind::Skip).next().is_some();
        let out_of_step = if contested.is_empty() { 0 } else { graph::reachable(&graph, [lexer.skips]).len() };
        let gap_trails = if rereads && has_skips { (GAP_TRAILS + 2 * out_of_step).min(MAX_SPARE_TRAILS) } else { 0 };
        Self { scan_trails, gap_trails }
    }
}

/// Whether a scan can read without bound and then be thrown away, even if the parser never goes back.
fn wastes_scans(
    grammar: &Grammar<'_>,
    lexer: &Lexer,
    contested: &TokenSet,
    graph: &Graph<StateId>,
    in_cycles: &[StateId],
) -> bool {
    let (states, reversed) = (&lexer.automaton.states, graph::reversed(graph));
    // A predictor takes none of the text that it reads.
    if in_cycles.iter().any(|&state| matches!(states[state].accepts, Some(Accept::Branch { .. }))) {
        return true;
    }
    let (mut without_matches, mut openers) = (graph.clone(), Vec::new());
    for (id, state) in states.iter() {
        without_matches[id].retain(|&target| states[target].accepts.is_none());
        openers.extend(state.token().filter(|&token| grammar.tokens[token].is_opener()).map(|_| id));
    }
    let may_fail_late = graph::reachable(&reversed, graph::cycles(&without_matches).concat());
    if may_fail_late.iter().any(|state| states[state].accepts.is_some()) {
        return true;
    }
    let (is_unbounded, may_open) =
        (graph::reachable(&reversed, in_cycles.to_vec()), graph::reachable(&reversed, openers));
    let mut starts = vec![lexer.global, lexer.skips];
    for token in contested.iter() {
        starts.extend(lexer.contextual.get(&token));
    }
    // Where several automata run from one place, all scans but one are thrown away.
    for class in 0..lexer.automaton.alphabet.class_count() {
        let mut rivals = Vec::new();
        for &start in &starts {
            rivals.push(lexer.automaton.step(start, ClassId::new(class)));
        }
        // A global match may also lose to a shorter one, for not being legal.
        if is_unbounded.contains(rivals[0]) && rivals[2..].iter().any(|&state| state != DEAD) {
            return true;
        }
        rivals.retain(|&state| state != DEAD);
        for &state in &rivals {
            let has_opener_as_rival = rivals.iter().any(|&other| other != state && may_open.contains(other));
            if rivals.len() > 1
                && (may_fail_late.contains(state) || (is_unbounded.contains(state) && has_opener_as_rival))
            {
                return true;
            }
        }
    }
    false
}

/// The states that a scan can be in after `SHORT_WALK` symbols or more.
fn states_of_long_scans(graph: &Graph<StateId>, in_cycles: &[StateId]) -> IdSet<StateId> {
    let reversed = graph::reversed(graph);
    let mut longest_way_in = graph.map(|_| 0);
    in_cycles.iter().for_each(|&state| longest_way_in[state] = SHORT_WALK);
    for state in graph::postorder(&reversed, graph.ids()) {
        let through = |&before: &StateId| longest_way_in[before] + 1;
        longest_way_in[state] = reversed[state].iter().map(through).fold(longest_way_in[state], usize::max);
    }
    graph.ids().filter(|&state| longest_way_in[state] >= SHORT_WALK).collect()
}
