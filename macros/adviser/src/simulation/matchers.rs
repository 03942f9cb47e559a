//! The lexer's automaton of each single token, indexed for the many small questions that a search asks.

use descant_analyser::lexer::{Alphabet, ClassId, DEAD, Lexer, StateId};
use descant_frontend::resolve::TokenId;
use descant_frontend::support::ids::{Id, IdSet, IdVec};

/// The codes of characters, or of bytes.
pub type Text = Vec<u32>;

pub struct Matchers<'a> {
    pub alphabet: &'a Alphabet,
    pub starts: &'a IdVec<TokenId, StateId>,
    pub states: IdVec<StateId, IndexedState>,
    /// The tokens and skips that can start with each class.
    pub by_first_class: IdVec<ClassId, Vec<TokenId>>,
    /// The code that stands for each class in an example.
    pub samples: IdVec<ClassId, u32>,
    /// What is written for text that only Rust code reads: if possible, a sign with which no token starts.
    pub filler: u32,
}

pub struct IndexedState {
    pub accepts: bool,
    /// Those that read best come first.
    pub edges: Vec<(ClassId, StateId)>,
    pub classes: IdSet<ClassId>,
}

impl<'a> Matchers<'a> {
    pub fn new(lexer: &'a Lexer) -> Self {
        let (automaton, starts) = (&lexer.tokens.automaton, &lexer.tokens.starts);
        let (alphabet, mut states) = (&automaton.alphabet, IdVec::default());
        for (id, state) in automaton.states.iter() {
            let edges = if state.edges.len() > 1 { automaton.readable_edges(id) } else { state.edges.clone() };
            let classes = edges.iter().map(|edge| edge.0).collect();
            states.push(IndexedState { accepts: state.accepts.is_some(), edges, classes });
        }
        let sample = |class| alphabet.unit.codes(&alphabet.sample(ClassId::new(class)))[0];
        let samples: IdVec<ClassId, u32> = (0..alphabet.class_count()).map(sample).collect();
        let mut by_first_class = samples.map(|_| Vec::new());
        for (token, &start) in starts.iter() {
            for &(class, _) in &automaton.states[start].edges {
                by_first_class[class].push(token);
            }
        }
        let signs = b"?.~@!".map(u32::from);
        let filler =
            signs.into_iter().find(|&sign| by_first_class[alphabet.class(sign)].is_empty()).unwrap_or(signs[0]);
        Self { alphabet, starts, states, by_first_class, samples, filler }
    }

    pub fn starting_with(&self, code: u32) -> &[TokenId] {
        &self.by_first_class[self.alphabet.class(code)]
    }

    pub fn step(&self, state: StateId, class: ClassId) -> StateId {
        let state = &self.states[state];
        if state.classes.contains(class) {
            for &(on, target) in &state.edges {
                if on.0 == class.0 {
                    return target;
                }
            }
        }
        DEAD
    }

    /// Whether the automaton in `state` cannot read `code`.
    pub fn stops(&self, state: StateId, code: u32) -> bool {
        !self.states[state].classes.contains(self.alphabet.class(code))
    }

    /// Every offset at which a match of `token` from `start` can end, in rising order.
    pub fn ends(&self, token: TokenId, text: &[u32], start: usize) -> Vec<usize> {
        let (mut state, mut offset, mut ends) = (self.starts[token], start, Vec::new());
        while state != DEAD && offset < text.len() {
            state = self.step(state, self.alphabet.class(text[offset]));
            offset += 1;
            if self.states[state].accepts {
                ends.push(offset);
            }
        }
        ends
    }

    pub fn matches(&self, token: TokenId, text: &[u32]) -> bool {
        self.ends(token, text, 0).last() == Some(&text.len())
    }

    /// `text`, which has led to `state`, and then a shortest way to a match.
    pub fn complete(&self, state: StateId, text: &[u32]) -> Option<Text> {
        let (mut queue, mut seen, mut next) = (vec![(state, text.to_vec())], IdSet::of(state), 0);
        while let Some((state, text)) = queue.get(next).cloned() {
            if self.states[state].accepts {
                return Some(text);
            }
            for &(class, target) in &self.states[state].edges {
                if seen.insert(target) {
                    queue.push((target, [&text[..], &[self.samples[class]]].concat()));
                }
            }
            next += 1;
        }
        None
    }

    /// A shortest match of `token` whose first code passes `test`.
    pub fn sample(&self, token: TokenId, test: &dyn Fn(u32) -> bool) -> Option<Text> {
        let &(class, target) = self.states[self.starts[token]].edges.iter().find(|edge| test(self.samples[edge.0]))?;
        self.complete(target, &[self.samples[class]])
    }

    /// Whether the automata in these two states can read the same code.
    pub fn can_both_step(&self, first: StateId, second: StateId) -> bool {
        self.states[first].classes.meets(&self.states[second].classes)
    }

    pub fn is_word(&self, code: u32) -> bool {
        self.alphabet.unit.is_word_character(code)
    }

    pub fn is_letter(&self, code: u32) -> bool {
        self.alphabet.unit.character(code).is_some_and(char::is_alphabetic)
    }
}
