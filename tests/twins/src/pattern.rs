//! Patterns, matched by the regex crate's engine: in longest-match mode, unless they are lazy.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet, VecDeque};
use std::rc::Rc;

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson;
use regex_automata::util::{start, syntax};
use regex_automata::{Anchored, MatchKind};

/// Characters of every encoded length, on both sides of each length's edge, and some with odd case foldings.
pub const ALPHABET: &str = "abckzABKZ019_ \t\n-.*/;'\0\u{7f}\u{80}\u{a0}éÉßſλΣς٣\u{301}\u{7ff}\u{800}€\u{212a}日\u{d7ff}\u{e000}\u{ffff}\u{10000}𝒳😀\u{10ffff}";

#[derive(Clone)]
pub struct Pattern {
    source: String,
    dfa: Rc<DFA>,
    cache: Rc<RefCell<Cache>>,
    edges: Rc<RefCell<HashMap<State, Edges>>>,
}

pub type Edges = Rc<[(char, State)]>;

/// How far a pattern has got in some text.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct State(LazyStateID);

impl Pattern {
    pub fn new(source: &str) -> Self {
        Self::with_syntax(source, syntax::Config::new(), MatchKind::All)
    }

    /// One with a lazy repetition. Its one match at a place is the one that the regex crate finds.
    pub fn lazy(source: &str) -> Self {
        Self::with_syntax(source, syntax::Config::new(), MatchKind::LeftmostFirst)
    }

    /// As under `#[input(bytes)]`.
    pub fn of_bytes(source: &str) -> Self {
        Self::with_syntax(source, syntax::Config::new().unicode(false).utf8(false), MatchKind::All)
    }

    fn with_syntax(source: &str, syntax: syntax::Config, kind: MatchKind) -> Self {
        // A cache that is never cleared keeps every `State` valid.
        let config = DFA::config().match_kind(kind).cache_capacity(1 << 30);
        let nfa = thompson::Config::new().utf8(false);
        let dfa = DFA::builder().configure(config).syntax(syntax).thompson(nfa).build(source).unwrap();
        Self {
            source: source.to_owned(),
            cache: Rc::new(RefCell::new(dfa.create_cache())),
            dfa: Rc::new(dfa),
            edges: Rc::default(),
        }
    }

    pub fn source(&self) -> &str {
        &self.source
    }

    /// The length of the longest match at the start of `text`.
    pub fn longest(&self, text: &[u8]) -> Option<usize> {
        let input = regex_automata::Input::new(text).anchored(Anchored::Yes);
        self.dfa.try_search_fwd(&mut self.cache.borrow_mut(), &input).unwrap().map(|found| found.offset())
    }

    pub fn matches(&self, text: &[u8]) -> bool {
        self.longest(text) == Some(text.len())
    }

    /// Whether `text` is no match, and the start of one.
    pub fn is_open_after(&self, text: &[u8]) -> bool {
        self.step(self.start(), text).is_some_and(|state| !self.accepts(state) && !self.edges(state).is_empty())
    }

    /// A shortest text that both patterns match.
    pub fn common_text(&self, other: &Self) -> Option<Vec<u8>> {
        let mut queue = VecDeque::from([(self.start(), other.start(), Vec::new())]);
        let mut seen = HashSet::new();
        while let Some((ours, theirs, text)) = queue.pop_front() {
            if self.accepts(ours) && other.accepts(theirs) {
                return Some(text);
            }
            for byte in 0..=u8::MAX {
                if let Some(ours) = self.step(ours, &[byte])
                    && let Some(theirs) = other.step(theirs, &[byte])
                    && seen.insert((ours, theirs))
                {
                    queue.push_back((ours, theirs, [&text[..], &[byte]].concat()));
                }
            }
        }
        None
    }

    pub fn start(&self) -> State {
        let anchored = start::Config::new().anchored(Anchored::Yes);
        State(self.dfa.start_state(&mut self.cache.borrow_mut(), &anchored).unwrap())
    }

    /// The characters of [`ALPHABET`] with which a match can go on.
    pub fn edges(&self, state: State) -> Edges {
        let is_alive =
            |&state: &State| self.accepts(state) || (0..=u8::MAX).any(|byte| self.step(state, &[byte]).is_some());
        let edge = |it: char| Some((it, self.step(state, it.to_string().as_bytes()).filter(is_alive)?));
        self.edges.borrow_mut().entry(state).or_insert_with(|| ALPHABET.chars().filter_map(edge).collect()).clone()
    }

    /// `None` if no match goes on with `bytes`. The engine may notice that one byte late.
    fn step(&self, State(state): State, bytes: &[u8]) -> Option<State> {
        let cache = &mut self.cache.borrow_mut();
        let state = bytes.iter().fold(state, |state, &byte| self.dfa.next_state(cache, state, byte).unwrap());
        (!state.is_dead()).then_some(State(state))
    }

    pub fn accepts(&self, State(state): State) -> bool {
        self.dfa.next_eoi_state(&mut self.cache.borrow_mut(), state).unwrap().is_match()
    }
}

impl PartialEq for Pattern {
    fn eq(&self, other: &Self) -> bool {
        self.source == other.source
    }
}
