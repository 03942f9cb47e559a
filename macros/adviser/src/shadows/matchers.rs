//! Each token's own automaton. The lexer's merged one knows only who wins, and this pass must also know who loses.

use descant_analyser::lexer::{Alphabet, Automaton, ClassId, DEAD, Lexer, StateId, Unit};
use descant_frontend::resolve::{Grammar, TokenId};
use descant_frontend::support::ids::{Id, IdSet, IdVec};

/// The codes of characters, or of bytes.
pub type Text = Vec<u32>;

pub struct Matchers {
    pub alphabet: Alphabet,
    pub starts: IdVec<TokenId, StateId>,
    pub states: IdVec<StateId, State>,
    /// The tokens and skips that can start with each class.
    pub starting_with: Vec<Vec<TokenId>>,
    /// The code that stands for each class in an example.
    pub samples: IdVec<ClassId, u32>,
}

#[derive(Clone)]
pub struct State {
    pub accepts: bool,
    /// Those that read best come first.
    pub edges: Vec<(ClassId, StateId)>,
    pub classes: IdSet<ClassId>,
}

impl Matchers {
    /// `None` if the automata are too large.
    pub fn new(grammar: &Grammar<'_>, lexer: &Lexer) -> Option<Self> {
        let (automaton, starts) = lexer.separate_automata(grammar)?;
        let Automaton { alphabet, .. } = &automaton;
        let mut matchers = Self {
            alphabet: alphabet.clone(),
            starts,
            states: IdVec::default(),
            starting_with: vec![Vec::new(); alphabet.class_count()],
            samples: IdVec::default(),
        };
        for class in 0..alphabet.class_count() {
            matchers.samples.push(alphabet.unit.codes(&alphabet.sample(ClassId::new(class)))[0]);
        }
        for (id, state) in automaton.states.iter() {
            // The reader tests a literal's word boundary itself, since a cure can change whether there is one.
            let edges = match state.token() {
                Some(token) if grammar.tokens[token].is_literal() => Vec::new(),
                _ if state.edges.len() == 1 => state.edges.clone(),
                _ => automaton.readable_edges(id),
            };
            matchers.states.push(State::new(state.token().is_some(), edges));
        }
        for (token, &start) in matchers.starts.iter() {
            for (class, _) in &matchers.states[start].edges {
                matchers.starting_with[class.index()].push(token);
            }
        }
        Some(matchers)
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

    /// Whether some match of `token` starts with `text`.
    pub fn can_start_with(&self, token: TokenId, text: &[u32]) -> bool {
        let mut state = self.starts[token];
        for &code in text {
            state = self.step(state, self.alphabet.class(code));
        }
        state != DEAD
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
        for &(class, target) in &self.states[self.starts[token]].edges {
            if test(self.samples[class]) {
                return self.complete(target, &[self.samples[class]]);
            }
        }
        None
    }

    /// Whether the automata in these two states can read the same code.
    pub fn can_both_step(&self, first: StateId, second: StateId) -> bool {
        let (ours, theirs) = (self.states[first].classes.words(), self.states[second].classes.words());
        let mut index = 0;
        while index < ours.len() && index < theirs.len() && ours[index] & theirs[index] == 0 {
            index += 1;
        }
        index < ours.len() && index < theirs.len()
    }

    /// Takes `class` out of all that `token` matches.
    pub fn exclude(&mut self, token: TokenId, class: ClassId) {
        let (mut open, mut seen) = (vec![self.starts[token]], IdSet::EMPTY);
        while let Some(state) = open.pop() {
            if seen.insert(state) {
                let mut edges = Vec::new();
                for &edge in &self.states[state].edges {
                    if edge.0 != class {
                        edges.push(edge);
                        open.push(edge.1);
                    }
                }
                self.states[state] = State::new(self.states[state].accepts, edges);
            }
        }
    }

    /// The character for `code`, unless it is a byte outside ASCII.
    pub fn character(&self, code: u32) -> Option<char> {
        if code < 0x80 || self.alphabet.unit == Unit::Char { char::from_u32(code) } else { None }
    }

    pub fn is_word(&self, code: u32) -> bool {
        self.character(code).is_some_and(regex_syntax::is_word_character)
    }

    pub fn is_letter(&self, code: u32) -> bool {
        self.character(code).is_some_and(char::is_alphabetic)
    }
}

impl State {
    fn new(accepts: bool, edges: Vec<(ClassId, StateId)>) -> Self {
        let mut classes = IdSet::EMPTY;
        for &(class, _) in &edges {
            classes.insert(class);
        }
        Self { accepts, edges, classes }
    }
}
