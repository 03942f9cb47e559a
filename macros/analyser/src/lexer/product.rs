//! The product search: several automata read the same text side by side, shortest texts first.
//!
//! Each combination of states is visited once. So a search over two automata is exact and needs no budget: at worst it
//! visits the product of their sizes. A search over many should count its visits, and give up in the open.

use descant_frontend::support::map::Map;

use super::{Automaton, ClassId, StateId};

/// What a search makes of the states that some text leads to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Found,
    GoOn,
    /// No longer text that starts with this one is of interest.
    DeadEnd,
}

impl Verdict {
    pub fn found_if(is_goal: bool) -> Self {
        if is_goal { Verdict::Found } else { Verdict::GoOn }
    }
}

/// A search that can go on after each find.
pub struct Product<'a> {
    automaton: &'a Automaton,
    /// The combinations of states in the order in which they were met, each with the step that led to it.
    met: Map<Vec<StateId>, Option<Step>>,
    visited: usize,
}

#[derive(Clone, Copy)]
struct Step {
    from: usize,
    on: ClassId,
}

impl<'a> Product<'a> {
    /// Searches the texts that the automaton at `starts[0]` can read. The others read along, and may reach `DEAD`.
    pub fn new(automaton: &'a Automaton, starts: &[StateId]) -> Self {
        Self { automaton, met: Map::from_iter([(starts.to_vec(), None)]), visited: 0 }
    }

    /// The next text that `judge` finds, and the states to which it leads. The first text that it judges is empty.
    pub fn find(&mut self, mut judge: impl FnMut(&[StateId]) -> Verdict) -> Option<(Vec<u8>, Vec<StateId>)> {
        loop {
            let (index, states) = (self.visited, self.met.get_index(self.visited)?.0.clone());
            self.visited += 1;
            let verdict = judge(&states);
            if verdict != Verdict::DeadEnd {
                for (class, _) in self.automaton.readable_edges(states[0]) {
                    let targets = states.iter().map(|&state| self.automaton.step(state, class)).collect();
                    self.met.entry(targets).or_insert(Some(Step { from: index, on: class }));
                }
            }
            if verdict == Verdict::Found {
                return Some((self.text(index), states));
            }
        }
    }

    fn text(&self, index: usize) -> Vec<u8> {
        let steps = Vec::from_iter(std::iter::successors(self.met[index], |step| self.met[step.from]));
        Vec::from_iter(steps.iter().rev().map(|step| self.automaton.alphabet.sample(step.on))).concat()
    }
}

impl Automaton {
    /// The first text that a [`Product`] finds.
    pub fn search(&self, starts: &[StateId], judge: impl FnMut(&[StateId]) -> Verdict) -> Option<Vec<u8>> {
        Product::new(self, starts).find(judge).map(|(text, _)| text)
    }
}
