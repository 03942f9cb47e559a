//! A scanner for each family of tokens that start alike.

use descant_analyser::lexer::{Accept, ByteSet, Lexer, StateId};
use descant_frontend::resolve::{Grammar, Matcher, TokenId, TokenSet};
use descant_frontend::support::graph::{self, Graph};
use descant_frontend::support::ids::{IdSet, IdVec, id};
use descant_frontend::support::map::Map;

use crate::Flow;
use crate::moves::{Move, Moves};

/// The most states that all scanners together have as code. The table serves the rest.
const CODE_BUDGET: usize = 500;
/// The most states that one scanner has as code.
const MAX_STATES: usize = 64;
/// The same for a predictor, which may span many tokens: that of the nine forms of IPv6 has some 300 states. Predictors
/// have a budget of their own, so that they leave the tokens their code.
const MAX_PREDICTOR_STATES: usize = 400;
/// The most states of a scanner that is inlined wherever it is used.
const MAX_INLINED_STATES: usize = 2;
/// The same, if no state loops, so that each is only one comparison.
const MAX_INLINED_BOUNDED_STATES: usize = 4;

id!(ScannerId);

/// Gives the longest match of one automaton, at a place where one of its `bytes` is. After each of those bytes the
/// automaton goes through states that the others reach too.
pub struct Scanner {
    pub start: StateId,
    pub bytes: ByteSet,
    /// What it can match, without keywords.
    pub tokens: TokenSet,
    /// Whether a look needs it.
    pub is_used: bool,
    /// Its states as code, or `None` if it goes by the table.
    pub flow: Option<Flow>,
    pub has_keywords: bool,
    /// Whether a match can be the opener of an `#[extend]` token.
    pub has_opener: bool,
    /// Whether a match can have any length.
    pub is_unbounded: bool,
    pub is_inlined: bool,
    pub(crate) moves: Map<Move, ByteSet>,
    states: IdSet<StateId>,
}

pub struct Scanners<'g> {
    grammar: &'g Grammar<'g>,
    lexer: &'g Lexer,
    moves: Moves<'g>,
    graph: Graph<StateId>,
    in_cycles: IdSet<StateId>,
    /// By the start of their automaton.
    families: IdVec<StateId, Option<Vec<ScannerId>>>,
    states_as_code: usize,
    predictor_states_as_code: usize,
    pub all: IdVec<ScannerId, Scanner>,
}

impl<'g> Scanners<'g> {
    pub fn new(grammar: &'g Grammar<'g>, lexer: &'g Lexer) -> Self {
        let (graph, moves) = (lexer.automaton.graph(), Moves::new(&lexer.automaton));
        let in_cycles = IdSet::from_iter(graph::cycles(&graph).concat());
        Self {
            grammar,
            lexer,
            moves,
            graph,
            in_cycles,
            families: IdVec::default(),
            states_as_code: 0,
            predictor_states_as_code: 0,
            all: IdVec::default(),
        }
    }

    /// The scanners that share the automaton at `start` between them.
    pub fn of(&mut self, start: StateId) -> Vec<ScannerId> {
        if let Some(families) = self.families.or_default(start) {
            return families.clone();
        }
        let mut families: Vec<(Map<Move, ByteSet>, IdSet<StateId>)> = Vec::new();
        for (next, bytes) in self.moves.of(start) {
            let own = if let Move::To(state) = next { graph::reachable(&self.graph, [state]) } else { IdSet::EMPTY };
            let (mut moves, mut states) = (Map::default(), own.clone());
            moves.insert(next, bytes);
            for (other_moves, other_states) in families.extract_if(.., |other| other.1.meets(&own)) {
                moves.extend(other_moves);
                states.add(&other_states);
            }
            families.push((moves, states));
        }
        let mut ids = Vec::new();
        for (moves, states) in families {
            ids.push(self.all.push(self.scanner(start, moves, states)));
        }
        self.families[start].insert(ids).clone()
    }

    fn scanner(&self, start: StateId, moves: Map<Move, ByteSet>, states: IdSet<StateId>) -> Scanner {
        let reached = if states.is_empty() { graph::reachable(&self.graph, [start]) } else { states.clone() };
        let (mut tokens, mut has_opener, mut has_keywords) = (TokenSet::EMPTY, false, false);
        for state in reached.iter() {
            if let Some(token) = self.lexer.automaton.states[state].token() {
                tokens.insert(token);
                has_opener |= self.grammar.tokens[token].is_opener();
                has_keywords |= self.lexer.keywords.contains_key(&token);
            }
        }
        // One literal takes a single comparison, however long it is.
        let is_exact =
            |token| matches!(self.grammar.tokens[token].matcher, Matcher::Literal { ignore_case: false, .. });
        let is_one_word = tokens.len() == 1 && tokens.first().is_some_and(is_exact);
        let is_unbounded = reached.meets(&self.in_cycles);
        let most_states = if is_unbounded { MAX_INLINED_STATES } else { MAX_INLINED_BOUNDED_STATES };
        Scanner {
            start,
            bytes: moves.values().collect(),
            is_used: false,
            flow: None,
            has_keywords,
            has_opener,
            is_unbounded,
            is_inlined: is_one_word || (states.len() <= most_states && !has_keywords),
            tokens,
            moves,
            states,
        }
    }

    /// Whether `id` is a predictor with a state that knows which tokens an error expects.
    pub fn knows_tokens(&self, id: ScannerId) -> bool {
        let states = graph::reachable(&self.graph, [self.all[id].start]);
        self.lexer.predictions.as_ref().is_some_and(|it| states.iter().any(|state| it.expected.contains_key(&state)))
    }

    /// Marks `id` as needed, and makes its states code if the budget allows.
    pub fn demand(&mut self, id: ScannerId) -> ScannerId {
        let scanner = &mut self.all[id];
        let (as_code, max_states) = match self.lexer.automaton.states[scanner.start].accepts {
            Some(Accept::Branch { .. }) => (&mut self.predictor_states_as_code, MAX_PREDICTOR_STATES),
            _ => (&mut self.states_as_code, MAX_STATES),
        };
        if !scanner.is_used && *as_code < CODE_BUDGET && !scanner.states.is_empty() {
            scanner.flow = Flow::new(scanner.moves.clone(), &self.moves, &self.lexer.automaton, max_states);
            *as_code += scanner.flow.as_ref().map_or(0, |flow| flow.nodes.len());
        }
        scanner.is_used = true;
        id
    }

    /// The token that this scanner finds, if it is always one byte long.
    pub fn lone_byte(&self, id: ScannerId) -> Option<TokenId> {
        let Scanner { states, has_opener, has_keywords, .. } = &self.all[id];
        let state = &self.lexer.automaton.states[states.first()?];
        state.token().filter(|_| states.len() == 1 && state.edges.is_empty() && !has_opener && !has_keywords)
    }
}
