//! The subset construction, with a budget, since its result can be exponentially large.
//!
//! A subset holds only steps and accepts. That leaves few equivalent states, so nothing is minimised afterwards.

use descant_frontend::limits;
use descant_frontend::resolve::{END, Grammar, Matcher, TokenId};
use descant_frontend::support::ids::{Id, IdVec};
use descant_frontend::support::map::Map;

use super::nfa::{Nfa, Position, PositionId};
use super::{Accept, Automaton, ClassId, DEAD, State, StateId};

/// How many positions the construction of one automaton may visit for each state that it is allowed.
const WORK_PER_STATE: usize = 500;
/// A literal that ignores case needs several states for each letter, if a pattern tells its spellings apart. Beside
/// `[a-z]+`, the prefix `se` may still become a name, and `Se` cannot.
const STATES_PER_FOLDED_LETTER: usize = 8;

pub struct Builder<'a> {
    grammar: &'a Grammar<'a>,
    nfa: &'a Nfa,
    ranks: &'a IdVec<TokenId, usize>,
    /// The most states that all automata together may have.
    capacity: usize,
    pub automaton: Automaton,
    /// The states in which another token is as strong as the accepted one.
    pub tied: Vec<(StateId, TokenId)>,
    /// The state to which a word character after a word leads.
    veto: Option<StateId>,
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
    /// The positions for which each of its states stands, in the order of the states.
    found: Vec<Vec<PositionId>>,
    states: Map<Vec<PositionId>, StateId>,
    /// The state that each list of targets leads to. Many edges have the same, and a closure can be large.
    successors: Map<Vec<PositionId>, StateId>,
    work: usize,
}

impl<'a> Builder<'a> {
    pub fn new(grammar: &'a Grammar<'a>, nfa: &'a Nfa, ranks: &'a IdVec<TokenId, usize>, capacity: usize) -> Self {
        let automaton = Automaton::new(nfa.alphabet.clone());
        Self { grammar, nfa, ranks, capacity, automaton, tied: Vec::new(), veto: None }
    }

    /// Adds the automaton of `tokens` and returns its start, or else the token that makes it too large.
    pub fn add(&mut self, tokens: impl IntoIterator<Item = TokenId>) -> Result<StateId, TokenId> {
        let mut starts = Vec::new();
        let mut allowed = limits::STATES;
        for token in tokens {
            starts.extend(self.nfa.starts[token]);
            if let Matcher::Literal { bytes, ignore_case } = self.grammar.tokens[token].matcher {
                allowed += bytes.len() * if ignore_case { STATES_PER_FOLDED_LETTER } else { 1 };
            }
        }
        if starts.is_empty() {
            return Ok(DEAD);
        }
        let mut subsets = Subsets::default();
        let start = self.state(&starts, &mut subsets);
        let mut done = 0;
        while done < subsets.found.len() {
            if subsets.found.len() > allowed
                || subsets.work > allowed * WORK_PER_STATE
                || self.automaton.states.len() > self.capacity
            {
                return Err(self.culprit(&subsets.found));
            }
            self.automaton.states[StateId::new(start.index() + done)].edges = self.edges(done, &mut subsets);
            done += 1;
        }
        Ok(start)
    }

    /// Gives a word boundary to the literal that was added last, whose automaton is a row of states.
    pub fn add_word_boundary(&mut self) {
        let states = &mut self.automaton.states;
        let end_of_word = StateId::new(states.len() - 1);
        let veto = *self.veto.get_or_insert_with(|| states.push(State { accepts: Some(Accept::Veto), edges: vec![] }));
        states[end_of_word].edges = self.nfa.word_classes.iter().map(|&class| (class, veto)).collect();
    }

    fn edges(&mut self, subset: usize, subsets: &mut Subsets) -> Vec<(ClassId, StateId)> {
        let mut steps = Vec::new();
        for &position in &subsets.found[subset] {
            if let Position::Step(set, next) = self.nfa.positions[position] {
                steps.extend(self.nfa.classes[set].iter().map(|&class| (class, next)));
            }
        }
        subsets.work += steps.len();
        steps.sort_by_key(|&(class, _)| class.0);
        let by_class = steps.chunk_by(|first, second| first.0 == second.0);
        by_class.map(|steps| (steps[0].0, self.successor(steps.iter().map(|step| step.1).collect(), subsets))).collect()
    }

    fn successor(&mut self, targets: Vec<PositionId>, subsets: &mut Subsets) -> StateId {
        if let Some(&state) = subsets.successors.get(&targets) {
            return state;
        }
        let state = self.state(&targets, subsets);
        subsets.successors.insert(targets, state);
        state
    }

    fn state(&mut self, positions: &[PositionId], subsets: &mut Subsets) -> StateId {
        let (mut subset, work) = self.nfa.closure(positions);
        subsets.work += work;
        let accepted = |&position: &PositionId| match self.nfa.positions[position] {
            Position::Accept(token) => Some(token),
            _ => None,
        };
        let strength = |token: TokenId| Strength::of(token, self.grammar, self.ranks);
        let mut accepts = subset.iter().filter_map(accepted).collect::<Vec<_>>();
        let strongest = accepts.iter().map(|&token| strength(token)).max();
        accepts.retain(|&token| Some(strength(token)) == strongest);
        // The opener of an `#[extend]` token wins over every other match, even a longer one.
        if accepts.first().is_some_and(|&token| strength(token).is_opener) {
            subset.retain(|&position| self.grammar.tokens[self.nfa.owners[position]].is_opener());
        }
        if let Some(&state) = subsets.states.get(&subset) {
            return state;
        }
        let winner = accepts.first().copied().map(Accept::Token);
        let state = self.automaton.states.push(State { accepts: winner, edges: Vec::new() });
        if let [_, rival, ..] = accepts[..] {
            self.tied.push((state, rival));
        }
        subsets.states.insert(subset.clone(), state);
        subsets.found.push(subset);
        state
    }

    /// The token to blame for too many subsets: the pattern whose share of the latest ones varies most.
    fn culprit(&self, found: &[Vec<PositionId>]) -> TokenId {
        let mut shares = self.grammar.tokens.map(|_| Vec::new());
        for subset in found.iter().rev().take(100) {
            for share in subset.chunk_by(|&a, &b| self.nfa.owners[a] == self.nfa.owners[b]) {
                let known = &mut shares[self.nfa.owners[share[0]]];
                if !known.contains(&share) {
                    known.push(share);
                }
            }
        }
        let blame = |&token: &TokenId| {
            (!shares[token].is_empty(), !self.grammar.tokens[token].is_literal(), shares[token].len())
        };
        shares.ids().max_by_key(blame).unwrap_or(END)
    }
}
