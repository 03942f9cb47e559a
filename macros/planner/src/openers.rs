//! Whether an unclosed comment or string can pass for other tokens. Only then does the lexer watch for one.

use descant_analyser::lexer::{DEAD, Lexer, StateId};
use descant_frontend::resolve::TokenId;
use descant_frontend::support::ids::IdSet;

/// The ends at which such a comment or string can be left open.
#[derive(Default)]
pub struct HiddenOpeners {
    pub at_end: bool,
    pub in_line: bool,
}

impl HiddenOpeners {
    pub(crate) fn new(lexer: &Lexer) -> Self {
        let mut openers = Self::default();
        for token in lexer.tokens.starts.ids() {
            for body in hidden_bodies(token, lexer) {
                openers.at_end = true;
                openers.in_line |= lexer.tokens.automaton.run(body, b"\n") == DEAD;
            }
        }
        openers
    }
}

/// The states in which `token` takes any text and is not complete, if the lexer can fall back to a shorter match from there.
fn hidden_bodies(token: TokenId, lexer: &Lexer) -> Vec<StateId> {
    let (automaton, start) = (&lexer.tokens.automaton, lexer.tokens.starts[token]);
    let reach = |mut stack: Vec<StateId>| {
        let mut seen = IdSet::EMPTY;
        while let Some(state) = stack.pop() {
            if seen.insert(state) {
                stack.extend(automaton.states[state].edges.iter().map(|&(_, next)| next));
            }
        }
        seen
    };
    let is_body = |&state: &StateId| {
        !lexer.tokens.accepts(state) && [b" ", b"z", b"0"].iter().all(|text| automaton.run(state, *text) != DEAD)
    };
    let mut states = reach(vec![start]);
    let has_rival =
        || lexer.first_bytes.iter().any(|(other, bytes)| other != token && bytes.meets(&lexer.first_bytes[token]));
    if states.iter().any(|state| is_body(&state)) && !has_rival() {
        states = reach(states.iter().filter(|&state| lexer.tokens.accepts(state)).collect());
    }
    states.iter().filter(is_body).collect()
}
