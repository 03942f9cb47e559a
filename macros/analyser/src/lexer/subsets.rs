//! The subset construction, with a budget, since its result can be exponentially large.
//!
//! A subset holds only steps and accepts. That leaves few equivalent states, so nothing is minimised afterwards.

use descant_frontend::limits;
use descant_frontend::resolve::{END, Grammar, Matcher, TokenId};
use descant_frontend::support::ids::{Id, IdVec};
use descant_frontend::support::map::{Map, Set};

use super::nfa::{Nfa, Position, PositionId};
use super::{Accept, Automaton, ClassId, DEAD, State, StateId};

/// How many positions the construction of one automaton may visit for each state that it is allowed.
const WORK_PER_STATE: usize = 500;

pub struct Builder<'a> {
    grammar: &'a Grammar<'a>,
    nfa: &'a Nfa,
    ranks: &'a IdVec<TokenId, usize>,
    pub automaton: Automaton,
    /// The states in which another token is as strong as the accepted one.
    pub tied: Map<StateId, TokenId>,
}

/// Of two tokens that match one text, the stronger wins.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Strength {
    is_opener: bool,
    rank: usize,
}

impl Strength {
    pub fn of(token: TokenId, grammar: &Grammar<'_>, ranks: &IdVec<TokenId, usize>) -> Self {
        Self { is_opener: grammar.tokens[token].is_opener(), rank: ranks[token] }
    }
}

/// One automaton under construction.
#[derive(Default)]
struct Subsets {
    found: Vec<Vec<PositionId>>,
    states: Map<Vec<PositionId>, StateId>,
    /// The state that each list of targets leads to. Many edges have the same, and a closure can be large.
    successors: Map<Vec<PositionId>, StateId>,
    work: usize,
}

impl<'a> Builder<'a> {
    pub fn new(grammar: &'a Grammar<'a>, nfa: &'a Nfa, ranks: &'a IdVec<TokenId, usize>) -> Self {
        Self { grammar, nfa, ranks, automaton: Automaton::new(nfa.alphabet.clone()), tied: Map::default() }
    }

    /// Adds the automaton of `tokens` and returns its start, or else the token that makes it too large.
    pub fn add(&mut self, tokens: impl IntoIterator<Item = TokenId>) -> Result<StateId, TokenId> {
        let mut starts = Vec::new();
        let mut allowed = limits::STATES;
        for token in tokens {
            starts.extend(self.nfa.starts[token]);
            if let Matcher::Literal { bytes, .. } = self.grammar.tokens[token].matcher {
                allowed += bytes.len();
            }
        }
        if starts.is_empty() {
            return Ok(DEAD);
        }
        let mut subsets = Subsets::default();
        let start = self.state(starts, &mut subsets);
        let mut done = 0;
        while done < subsets.found.len() {
            if subsets.found.len() > allowed
                || subsets.work > allowed * WORK_PER_STATE
                || self.automaton.states.len() > limits::ALL_STATES
            {
                return Err(self.culprit(&subsets.found));
            }
            self.automaton.states[StateId::new(start.index() + done)].edges = self.edges(done, &mut subsets);
            done += 1;
        }
        Ok(start)
    }

    fn edges(&mut self, subset: usize, subsets: &mut Subsets) -> Vec<(ClassId, StateId)> {
        let mut targets = vec![Vec::new(); self.nfa.alphabet.class_count()];
        for &position in &subsets.found[subset] {
            if let Position::Step(set, next) = self.nfa.positions[position] {
                subsets.work += self.nfa.classes[set].len();
                self.nfa.classes[set].iter().for_each(|class| targets[class.index()].push(next));
            }
        }
        let live = targets.into_iter().enumerate().filter(|(_, targets)| !targets.is_empty());
        live.map(|(class, targets)| (ClassId::new(class), self.successor(targets, subsets))).collect()
    }

    fn successor(&mut self, targets: Vec<PositionId>, subsets: &mut Subsets) -> StateId {
        if let Some(&state) = subsets.successors.get(&targets) {
            return state;
        }
        let state = self.state(targets.clone(), subsets);
        subsets.successors.insert(targets, state);
        state
    }

    fn state(&mut self, positions: Vec<PositionId>, subsets: &mut Subsets) -> StateId {
        let (mut subset, work) = self.nfa.closure(positions);
        subsets.work += work;
        let accept = |&position: &PositionId| {
            if let Position::Accept(accept) = self.nfa.positions[position] { Some(accept) } else { None }
        };
        let mut accepts = subset.iter().filter_map(accept).collect::<Vec<_>>();
        accepts.sort_by_key(|&accept| std::cmp::Reverse(self.strength(accept)));
        // An opener beats every match that is none, however long.
        if accepts.first().is_some_and(|&accept| self.strength(accept).is_opener) {
            subset.retain(|&position| self.grammar.tokens[self.nfa.owners[position]].is_opener());
        }
        if let Some(&state) = subsets.states.get(&subset) {
            return state;
        }
        let state = self.automaton.states.push(State { accepts: accepts.first().copied(), edges: Vec::new() });
        if let [best, second @ Accept::Token(rival), ..] = accepts[..]
            && self.strength(best) == self.strength(second)
        {
            self.tied.insert(state, rival);
        }
        subsets.states.insert(subset.clone(), state);
        subsets.found.push(subset);
        state
    }

    fn strength(&self, accept: Accept) -> Strength {
        match accept {
            Accept::Token(token) => Strength::of(token, self.grammar, self.ranks),
            Accept::Veto => Strength { is_opener: false, rank: 0 },
        }
    }

    /// The token that is in the most different positions in the latest subsets.
    fn culprit(&self, found: &[Vec<PositionId>]) -> TokenId {
        let mut shares: Map<TokenId, Set<&[PositionId]>> = Map::default();
        for subset in found.iter().rev().take(100) {
            for share in subset.chunk_by(|&a, &b| self.nfa.owners[a] == self.nfa.owners[b]) {
                shares.entry(self.nfa.owners[share[0]]).or_default().insert(share);
            }
        }
        let blame = |(token, shares): &(TokenId, Set<_>)| (!self.grammar.tokens[*token].is_literal(), shares.len());
        shares.into_iter().max_by_key(blame).map_or(END, |(token, _)| token)
    }
}
