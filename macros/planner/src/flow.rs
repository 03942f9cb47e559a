//! A small automaton as structured code, in which the place in the code is the state.
//!
//! This is the method of Ramsey's "Beyond Relooper". A state's code stands inside that of its dominator. A state with
//! several ways in follows a labelled block, which those ways `break`; a state that is returned to is a `loop`.
//!
//! A loop with two ways in cannot be written so. Then each such state is an arm of one `match` inside one `loop`.

use descant_analyser::lexer::{Automaton, ByteSet, StateId};
use descant_frontend::support::graph::{self, Graph};
use descant_frontend::support::map::Map;

use crate::moves::{Move, Moves};

/// States are numbered so that only the edges which close a loop lead backwards. State 0 reads the first byte.
pub struct Flow {
    pub nodes: Vec<Node>,
    pub index_of: Map<StateId, usize>,
    /// Whether some loop has two ways in, as in `[0-9]{4}-|[0-9](_?[0-9])*`.
    pub is_tangled: bool,
}

pub struct Node {
    pub state: Option<StateId>,
    pub moves: Map<Move, ByteSet>,
    /// The last node through which every way to this one passes.
    pub dominator: usize,
    pub ways_in: usize,
    pub is_loop: bool,
}

impl Flow {
    /// `None` if the automaton that starts with `first_moves` has more than `max_states`.
    pub fn new(
        first_moves: Map<Move, ByteSet>,
        moves: &Moves<'_>,
        automaton: &Automaton,
        max_states: usize,
    ) -> Option<Self> {
        let mut found = vec![(None, first_moves)];
        let mut graph = Graph::<usize>::default();
        while graph.len() < found.len() {
            // A state without edges is a `return` wherever it is needed.
            let targets = targets(&found[graph.len()].1)
                .filter(|&target| !automaton.states[target].edges.is_empty())
                .collect::<Vec<_>>();
            let index = |target| {
                found.iter().position(|(state, _)| *state == Some(target)).unwrap_or_else(|| {
                    found.push((Some(target), moves.of(target)));
                    found.len() - 1
                })
            };
            graph.push(targets.into_iter().map(index).collect::<Vec<_>>());
            if found.len() > max_states {
                return None;
            }
        }
        let node = |index: usize| Node {
            state: found[index].0,
            moves: found[index].1.clone(),
            dominator: 0,
            ways_in: 0,
            is_loop: false,
        };
        let nodes = graph::postorder(&graph, [0]).into_iter().rev().map(node).collect::<Vec<_>>();
        let index_of = nodes.iter().enumerate().filter_map(|(index, node)| Some((node.state?, index))).collect();
        Some(Self { nodes, index_of, is_tangled: false }.with_dominators())
    }

    fn with_dominators(mut self) -> Self {
        for from in 0..self.nodes.len() {
            let successors = targets(&self.nodes[from].moves)
                .filter_map(|state| self.index_of.get(&state).copied())
                .collect::<Vec<_>>();
            for to in successors.into_iter().filter(|&to| to != from) {
                if to < from {
                    self.is_tangled |= self.common_dominator(from, to) != to;
                    self.nodes[to].is_loop = true;
                } else {
                    let Node { ways_in, dominator, .. } = self.nodes[to];
                    self.nodes[to].dominator = if ways_in == 0 { from } else { self.common_dominator(from, dominator) };
                    self.nodes[to].ways_in += 1;
                }
            }
        }
        self
    }

    /// Whether the node at `index` is an arm of the `match` of a tangled flow.
    pub fn is_arm(&self, index: usize) -> bool {
        self.is_tangled && (self.nodes[index].ways_in != 1 || self.nodes[index].is_loop)
    }

    fn common_dominator(&self, mut a: usize, mut b: usize) -> usize {
        while a != b {
            (a, b) = (self.nodes[a.max(b)].dominator, a.min(b));
        }
        a
    }

    /// Whether the node at `index` loops over digits and is reached only by one, so that it reads a whole number.
    pub fn reads_a_number(&self, index: usize) -> bool {
        let Some(stay) = self.nodes[index].state.map(Move::To) else { return false };
        let digits = ByteSet::from_iter(b'0'..=b'9');
        self.nodes[index].moves.get(&stay) == Some(&digits)
            && self.nodes[0].moves.get(&stay).is_some_and(|first| first.is_subset(&digits))
    }

    /// Whether it reads only digits, and only so many, as `[0-9]{4}` does.
    pub fn reads_few_digits(&self) -> bool {
        let digits = ByteSet::from_iter(b'0'..=b'9');
        self.nodes.iter().all(|node| {
            let is_onward =
                |(next, bytes): (&Move, &ByteSet)| Some(*next) != node.state.map(Move::To) && bytes.is_subset(&digits);
            !node.is_loop && node.moves.iter().all(is_onward)
        })
    }

    /// Whether every way into the node at `index` reads a digit.
    pub fn comes_after_a_digit(&self, index: usize) -> bool {
        let into = self.nodes[index].state.map_or(Move::Table, Move::To);
        self.nodes
            .iter()
            .all(|node| node.moves.get(&into).is_none_or(|bytes| bytes.iter().all(|byte| byte.is_ascii_digit())))
    }

    /// The rest of a word, if there is only one way on: its text, and the last node and move that read it.
    pub fn spelled_out(
        &self,
        mut from: usize,
        mut next: Move,
        automaton: &Automaton,
    ) -> Option<(Vec<u8>, usize, Move)> {
        let mut text = Vec::new();
        loop {
            let bytes = self.nodes[from].moves.get(&next)?;
            text.push(bytes.first().filter(|_| bytes.len() == 1)?);
            let Move::To(state) = next else { break };
            let Some(&to) = self.index_of.get(&state).filter(|_| automaton.states[state].accepts.is_none()) else {
                break;
            };
            let Node { moves, ways_in, is_loop, .. } = &self.nodes[to];
            let Some((&further, bytes)) = moves.iter().next().filter(|_| moves.len() == 1) else { break };
            if to <= from || *ways_in > 1 || *is_loop || bytes.len() > 1 || further == next {
                break;
            }
            (from, next) = (to, further);
        }
        (text.len() > 1).then_some((text, from, next))
    }
}

fn targets(moves: &Map<Move, ByteSet>) -> impl Iterator<Item = StateId> {
    moves.keys().filter_map(|next| if let Move::To(state) = next { Some(*state) } else { None })
}
