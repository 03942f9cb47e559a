//! A small automaton as structured code, in which the place in the code is the state.
//!
//! This is the method of Ramsey's "Beyond Relooper". A state's code stands inside that of its dominator. A state with
//! several ways in follows a labelled block, which those ways `break`; a state that is returned to is a `loop`.

use proc_macro2::{Literal, TokenStream};

use super::moves::{self, Move, Moves};
use crate::expand::names::{TokenNames, label, number, runs};
use crate::lexer::{Accept, Automaton, ByteSet, StateId};
use crate::support::graph::{self, Graph};
use crate::support::ids::IdSet;
use crate::support::map::Map;

/// The most states that one scanner has as code.
const MAX_STATES: usize = 48;
/// The most ranges of bytes that a block scan tests.
const MAX_RANGES: usize = 4;

/// What the code of any scanner needs to know.
pub struct Setting<'a> {
    pub automaton: &'a Automaton,
    pub tokens: &'a TokenNames,
    /// An expression that scans again from the start, by the table.
    pub by_table: TokenStream,
    /// The states in which a failed scan has to be remembered, which the table does.
    pub remembered: &'a IdSet<StateId>,
    /// Whether the value of the token is wanted as a number.
    pub is_converted: bool,
}

/// States are numbered so that only the edges which close a loop lead backwards. State 0 reads the first byte.
pub struct Flow {
    nodes: Vec<Node>,
    index_of: Map<StateId, usize>,
}

struct Node {
    state: Option<StateId>,
    moves: Map<Move, ByteSet>,
    dominator: usize,
    ways_in: usize,
    is_loop: bool,
}

impl Flow {
    /// `None` if the automaton that starts with `first_moves` is too large, or has a loop with two ways in.
    pub fn new(first_moves: Map<Move, ByteSet>, moves: &Moves<'_>, automaton: &Automaton) -> Option<Self> {
        let mut found = vec![(None, first_moves)];
        let mut graph = Graph::<usize>::default();
        while graph.len() < found.len() {
            // A state without edges is a `return` wherever it is needed.
            let targets: Vec<StateId> =
                targets(&found[graph.len()].1).filter(|&target| !automaton.states[target].edges.is_empty()).collect();
            let index = |target| {
                found.iter().position(|(state, _)| *state == Some(target)).unwrap_or_else(|| {
                    found.push((Some(target), moves.of(target)));
                    found.len() - 1
                })
            };
            graph.push(targets.into_iter().map(index).collect());
            if found.len() > MAX_STATES {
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
        let nodes: Vec<Node> = graph::postorder(&graph, [0]).into_iter().rev().map(node).collect();
        let index_of = nodes.iter().enumerate().filter_map(|(index, node)| Some((node.state?, index))).collect();
        Self { nodes, index_of }.with_dominators()
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    fn with_dominators(mut self) -> Option<Self> {
        for from in 0..self.nodes.len() {
            let successors: Vec<usize> =
                targets(&self.nodes[from].moves).filter_map(|state| self.index_of.get(&state).copied()).collect();
            for to in successors.into_iter().filter(|&to| to != from) {
                if to < from {
                    if self.common_dominator(from, to) != to {
                        return None;
                    }
                    self.nodes[to].is_loop = true;
                } else {
                    let Node { ways_in, dominator, .. } = self.nodes[to];
                    self.nodes[to].dominator = if ways_in == 0 { from } else { self.common_dominator(from, dominator) };
                    self.nodes[to].ways_in += 1;
                }
            }
        }
        Some(self)
    }

    fn common_dominator(&self, mut a: usize, mut b: usize) -> usize {
        while a != b {
            (a, b) = (self.nodes[a.max(b)].dominator, a.min(b));
        }
        a
    }

    /// The body of a function that returns the longest match from `start`.
    pub fn code(&self, setting: &Setting<'_>) -> TokenStream {
        let body = self.subtree(0, setting);
        code!(let mut at = start; let mut longest = __rt::Match::NONE; #body)
    }

    fn subtree(&self, index: usize, setting: &Setting<'_>) -> TokenStream {
        let mut code = self.state(index, setting);
        let is_join = |&node: &usize| self.nodes[node].dominator == index && self.nodes[node].ways_in > 1;
        for join in (index + 1..self.nodes.len()).filter(is_join) {
            let label = label("to", join);
            let after = self.subtree(join, setting);
            code = code!(#label: { #code } #after);
        }
        let label = label("state", index);
        if self.nodes[index].is_loop { code!(#label: loop { #code }) } else { code }
    }

    fn state(&self, index: usize, setting: &Setting<'_>) -> TokenStream {
        let Node { state, moves, .. } = &self.nodes[index];
        let stay = state.map(Move::To);
        let run = stay.and_then(|stay| moves.get(&stay)).map(|bytes| self.run(index, bytes, setting));
        let onward = || moves.iter().filter(|(next, _)| Some(**next) != stay);
        let found = state.and_then(|state| accepted(state, setting));
        let may_fall_back = onward()
            .any(|(next, _)| matches!(next, Move::To(target) if setting.automaton.states[*target].accepts.is_none()));
        let note = found.as_ref().filter(|_| may_fall_back).map(|found| code!(longest = #found;));
        let is_remembered = state.is_some_and(|state| setting.remembered.contains(state));
        let stop = found.unwrap_or_else(|| if is_remembered { setting.by_table.clone() } else { code!(longest) });
        if onward().next().is_none() {
            return code!(#run return #stop;);
        }
        if let [(&next, bytes)] = onward().collect::<Vec<_>>()[..] {
            if state.is_none() {
                return self.step(index, next, 1, setting);
            }
            if let Some((text, last, next)) = self.spelled_out(index, next, bytes, setting) {
                let step = self.step(last, next, text.len(), setting);
                let text = Literal::byte_string(&text);
                return code!(#run #note if !t.has_at(at, #text) { return #stop; } #step);
            }
        }
        let arms = onward().map(|(&next, bytes)| {
            let pattern = moves::pattern(bytes);
            let step = self.step(index, next, 1, setting);
            code!(__rt::Some(#pattern) => { #step })
        });
        code!(#run #note match t.byte(at) { #(#arms)* _ => return #stop })
    }

    /// Moves `at` past the `bytes` on which a state loops.
    fn run(&self, index: usize, bytes: &ByteSet, setting: &Setting<'_>) -> TokenStream {
        let first_bytes = self.nodes[index].state.and_then(|state| self.nodes[0].moves.get(&Move::To(state)));
        let is_whole_number = bytes.iter().eq(b'0'..=b'9') && first_bytes.is_some_and(|first| first.is_subset(bytes));
        let is_after_a_digit = || {
            self.nodes
                .iter()
                .filter_map(|node| node.moves.get(&Move::To(self.nodes[index].state?)))
                .all(|way_in| way_in.is_subset(bytes))
        };
        match is_whole_number {
            true if setting.is_converted && is_after_a_digit() => code!(at = t.fold_digits(at - 1);),
            // Whole numbers are short, and there a predicted branch is quicker than waiting for a block scan.
            true => byte_loop(bytes),
            false => block_scan(bytes),
        }
    }

    /// The rest of a word, if there is only one way on: its text, and the last state and move that read it.
    fn spelled_out<'a>(
        &'a self,
        mut from: usize,
        mut next: Move,
        mut bytes: &'a ByteSet,
        setting: &Setting<'_>,
    ) -> Option<(Vec<u8>, usize, Move)> {
        let mut text = Vec::new();
        loop {
            text.push(bytes.first().filter(|_| bytes.len() == 1)?);
            let is_plain = |state: &StateId| {
                setting.automaton.states[*state].accepts.is_none() && !setting.remembered.contains(*state)
            };
            let to =
                if let Move::To(state) = next { self.index_of.get(&state).filter(|_| is_plain(&state)) } else { None };
            let Some(&to) = to.filter(|&&to| to > from && self.nodes[to].ways_in == 1 && !self.nodes[to].is_loop)
            else {
                break;
            };
            match self.nodes[to].moves.iter().collect::<Vec<_>>()[..] {
                [(&further, only)] if only.len() == 1 && further != next => (from, next, bytes) = (to, further, only),
                _ => break,
            }
        }
        (text.len() > 1).then_some((text, from, next))
    }

    fn step(&self, from: usize, next: Move, length: usize, setting: &Setting<'_>) -> TokenStream {
        let by_table = &setting.by_table;
        let length = number(length);
        let Move::To(state) = next else { return code!(return #by_table;) };
        let jump = match self.index_of.get(&state) {
            None => {
                let found = accepted(state, setting).unwrap_or_else(|| by_table.clone());
                code!(return #found;)
            }
            Some(&to) if to < from => {
                let label = label("state", to);
                code!(continue #label;)
            }
            Some(&to) if self.nodes[to].ways_in > 1 => {
                let label = label("to", to);
                code!(break #label;)
            }
            Some(&to) => self.subtree(to, setting),
        };
        code!(at += #length; #jump)
    }
}

fn targets(moves: &Map<Move, ByteSet>) -> impl Iterator<Item = StateId> {
    moves.keys().filter_map(|next| if let Move::To(state) = next { Some(*state) } else { None })
}

fn accepted(state: StateId, setting: &Setting<'_>) -> Option<TokenStream> {
    let token = match setting.automaton.states[state].accepts? {
        Accept::Token(token) => setting.tokens.of(token),
        Accept::Veto => code!(__rt::VETO),
    };
    Some(code!(__rt::Match::new(#token, at)))
}

fn byte_loop(bytes: &ByteSet) -> TokenStream {
    let pattern = moves::pattern(bytes);
    code!(while let __rt::Some(#pattern) = t.byte(at) { at += 1; })
}

fn block_scan(bytes: &ByteSet) -> TokenStream {
    let (inside, outside) = (runs(bytes.iter()), runs((0..=u8::MAX).filter(|&byte| !bytes.contains(byte))));
    let cost = |ranges: &[(u8, u8)]| ranges.iter().map(|(low, high)| if low == high { 2 } else { 3 }).sum::<usize>();
    let (method, ranges) =
        if cost(&inside) <= cost(&outside) { (code!(run_of), inside) } else { (code!(run_until), outside) };
    if ranges.len() > MAX_RANGES {
        return byte_loop(bytes);
    }
    let (lows, highs): (Vec<_>, Vec<_>) =
        ranges.into_iter().map(|(low, high)| (Literal::byte_character(low), Literal::byte_character(high))).unzip();
    code!(at = t.#method(at, &[#((#lows, #highs)),*]);)
}
