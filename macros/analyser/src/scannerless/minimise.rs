//! The smallest automaton that decides as a given one does, and as early as it can.

use descant_frontend::resolve::TokenId;
use descant_frontend::support::graph::{self, Graph};
use descant_frontend::support::ids::Id;
use descant_frontend::support::map::{Map, Set};

use crate::lexer::{Accept, ClassId, Lexer, State, StateId};

/// The automaton of one choice. The first state is its start.
pub struct Draft {
    pub states: Vec<DraftState>,
    pub reads_gap: bool,
}

/// A branch here is `None` for "none of them".
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct DraftState {
    pub edges: Vec<(ClassId, usize)>,
    /// The branch to take if the input ends here, unless none has a reading then.
    pub at_end: Option<Option<usize>>,
    /// The branch to take if no edge fits.
    pub otherwise: Option<usize>,
    /// The tokens that an error here expects.
    pub expected: Vec<TokenId>,
    is_final: bool,
}

impl DraftState {
    pub fn decided(branch: Option<usize>) -> Self {
        Self { at_end: Some(branch), is_final: true, ..Self::undecided(branch) }
    }

    pub fn undecided(otherwise: Option<usize>) -> Self {
        Self { edges: Vec::new(), at_end: None, otherwise, expected: Vec::new(), is_final: false }
    }
}

impl Draft {
    pub fn minimal(mut states: Vec<DraftState>, reads_gap: bool) -> Self {
        decide_early(&mut states);
        // The start needs no edge for the branch that it takes anyway.
        let default = DraftState::decided(states[0].otherwise);
        let edges = states[0].edges.iter().copied().filter(|&(_, target)| states[target] != default).collect();
        (states[0].edges, states[0].at_end) = (edges, None);
        Self { states: merge_alike(&states), reads_gap }
    }

    /// Whether some text needs more than its first character.
    pub fn looks_further(&self) -> bool {
        self.states[1..].iter().any(|state| !state.is_final)
    }

    /// Adds the states to those that the parser runs, and gives the start.
    pub fn add_to(&self, lexer: &mut Lexer, expected: &mut Map<StateId, Vec<TokenId>>) -> StateId {
        let start = lexer.automaton.states.len();
        for state in &self.states {
            let edges = state.edges.iter().map(|&(class, target)| (class, StateId::new(start + target))).collect();
            let accepts = Some(Accept::Branch { branch: state.otherwise, is_final: state.is_final });
            let id = lexer.automaton.states.push(State { accepts, edges });
            if !state.expected.is_empty() {
                expected.insert(id, state.expected.clone());
            }
        }
        StateId::new(start)
    }
}

/// Makes each state final from which only one branch can win, but for the start.
fn decide_early(states: &mut [DraftState]) {
    let graph: Graph<usize> = states.iter().map(|state| state.edges.iter().map(|edge| edge.1).collect()).collect();
    // Two winners are as good as any greater number.
    let mut winners = Vec::from_iter(states.iter().map(|state| Vec::from_iter(state.at_end)));
    graph::settle(&graph::postorder(&graph, graph.ids()), &graph::reversed(&graph), &mut |state| {
        let known = winners[state].len();
        for &target in &graph[state] {
            for winner in winners[target].clone() {
                if winners[state].len() < 2 && !winners[state].contains(&winner) {
                    winners[state].push(winner);
                }
            }
        }
        winners[state].len() > known
    });
    for (state, winners) in states.iter_mut().zip(&winners).skip(1) {
        match winners[..] {
            [] => *state = DraftState::decided(state.otherwise),
            [only] => *state = DraftState::decided(only),
            _ => {}
        }
    }
}

/// Moore's algorithm: states stay in one block for as long as they look alike and lead to the same blocks.
fn merge_alike(states: &[DraftState]) -> Vec<DraftState> {
    let graph: Graph<usize> = states.iter().map(|state| state.edges.iter().map(|edge| edge.1).collect()).collect();
    let order = Vec::from_iter(graph::postorder(&graph, [0]).into_iter().rev());
    let (mut block_of, mut count) = (vec![0; states.len()], 0);
    loop {
        let mut blocks = Set::default();
        let mut next_block_of = block_of.clone();
        for &index in &order {
            let edges = states[index].edges.iter().map(|&(class, target)| (class, block_of[target])).collect();
            let state = DraftState { edges, at_end: None, expected: states[index].expected.clone(), ..states[index] };
            // The start stays alone, since the generated code treats it apart.
            next_block_of[index] = blocks.insert_full((index == 0, block_of[index], state)).0;
        }
        if blocks.len() == count {
            return blocks.into_iter().map(|(.., state)| state).collect();
        }
        (block_of, count) = (next_block_of, blocks.len());
    }
}
