//! Patterns and literals become deterministic automata.
//!
//! A parser runs one automaton for the global tokens, one for each list of skips, and one for each contextual token.
//! The compiler also keeps each token's own, in [`TokenAutomata`], to see which tokens can share a text.
//!
//! What is wrong with a pattern comes back as data. The pass knows neither wording nor Rust tokens.

mod alphabet;
mod automaton;
mod keywords;
mod nfa;
mod patterns;
mod pieces;
mod product;
mod skips;
mod subsets;
mod ties;
mod tokens;
mod words;

pub use alphabet::{Alphabet, ClassId, Unit};
pub use automaton::{Accept, Automaton, DEAD, State, StateId};
use descant_frontend::limits;
use descant_frontend::resolve::{Grammar, Matcher, Token, TokenId, TokenKind, TokenSet};
use descant_frontend::support::diagnostic::Place;
use descant_frontend::support::ids::{IdSet, IdVec};
use descant_frontend::support::map::Map;
use descant_frontend::syntax;
use nfa::Nfa;
use patterns::Patterns;
pub use patterns::StoppedFlag;
pub use product::{Product, Verdict};
pub use skips::SkipList;
use subsets::Builder;
pub use ties::Tie;
pub use tokens::TokenAutomata;
pub use words::{ends_in_word, is_keyword, keywords_before_skips};

use crate::scannerless::Predictions;

pub type ByteSet = IdSet<u8>;

pub struct Lexer {
    pub tokens: TokenAutomata,
    /// The automata that the parser runs.
    pub automaton: Automaton,
    pub global: StateId,
    /// The automaton of all skips, in force or not.
    pub skips: StateId,
    /// The distinct lists of skips that rules have in force, the default one first.
    pub skip_lists: Vec<SkipList>,
    pub contextual: Map<TokenId, StateId>,
    /// The literals that are left out of the automaton, under the pattern after which they are looked up.
    pub keywords: Map<TokenId, Vec<TokenId>>,
    /// Of two matches of one length, the higher rank wins.
    pub ranks: IdVec<TokenId, usize>,
    /// The bytes with which each token can start.
    pub first_bytes: IdVec<TokenId, ByteSet>,
    /// Patterns that tie. Those of contextual ones depend on the rules, so [`Lexer::settle_ties`] adds them.
    pub ties: Vec<Tie>,
    pub stopped_flags: Vec<StoppedFlag>,
    /// Under `#[scannerless]`, the automata of the choices. [`crate::scannerless::predict`] adds them.
    pub predictions: Option<Predictions>,
    /// The characters before which a literal with a word boundary does not match.
    pub word_classes: Vec<ClassId>,
    with_boundary: TokenSet,
}

/// Why the tokens of a grammar are refused.
pub enum Fault<'s> {
    Pattern(&'s syntax::Pattern, FaultKind),
    /// The automata of all tokens have too many states, and those of the literal at this place no longer fit.
    TooManyLiterals(Place),
}

pub enum FaultKind {
    /// It is no regular expression. `excerpt` is the offending part.
    Invalid {
        reason: String,
        excerpt: String,
    },
    /// It has an anchor or a word boundary.
    Anchored,
    MatchesEmpty,
    MatchesNothing,
    UnknownPiece(String),
    /// It is a piece that is part of itself, or of too long a chain of pieces.
    RecursivePiece(String),
    TooLong,
    TooManyStates,
}

pub fn build<'s>(grammar: &Grammar<'s>) -> Result<Lexer, Vec<Fault<'s>>> {
    let Patterns { expressions, stopped_flags } = patterns::parse(grammar)?;
    let nfa = Nfa::new(grammar, &expressions)?;
    Lexer::new(grammar, &nfa, stopped_flags).map_err(|too_large| match &grammar.tokens[too_large] {
        Token { matcher: Matcher::Pattern(pattern), .. } => vec![Fault::Pattern(pattern, FaultKind::TooManyStates)],
        literal => vec![Fault::TooManyLiterals(literal.place)],
    })
}

/// A higher priority wins, then a literal, then the literal that minds case.
fn ranks(grammar: &Grammar<'_>) -> IdVec<TokenId, usize> {
    let strength = |token: &Token<'_>| {
        let exactness =
            if let Matcher::Literal { ignore_case, .. } = token.matcher { Some(!ignore_case) } else { None };
        (token.declaration.map_or(0, |declaration| declaration.priority), exactness)
    };
    // Each that occurs, from the weakest up.
    let mut strengths = Vec::new();
    for token in grammar.tokens.values() {
        if let Err(index) = strengths.binary_search(&strength(token)) {
            strengths.insert(index, strength(token));
        }
    }
    grammar.tokens.map(|token| 1 + strengths.partition_point(|other| *other < strength(token)))
}

impl Lexer {
    /// Fails with the token that needs too many states.
    fn new(grammar: &Grammar<'_>, nfa: &Nfa, stopped_flags: Vec<StoppedFlag>) -> Result<Self, TokenId> {
        let ranks = ranks(grammar);
        // These automata are not printed, so only the time that they take limits them.
        let mut own = Builder::new(grammar, nfa, &ranks, limits::ALL_STATES + nfa.positions.len());
        let starts = grammar.tokens.ids().map(|token| own.add([token])).collect::<Result<_, _>>()?;
        let mut lexer = Self {
            tokens: TokenAutomata { automaton: own.automaton, starts },
            automaton: Automaton::new(nfa.alphabet.clone()),
            global: DEAD,
            skips: DEAD,
            skip_lists: Vec::new(),
            contextual: Map::default(),
            keywords: Map::default(),
            ranks,
            first_bytes: grammar.tokens.ids().map(|token| nfa.first_bytes(token)).collect(),
            ties: Vec::new(),
            predictions: None,
            stopped_flags,
            word_classes: nfa.word_classes.clone(),
            with_boundary: words::with_boundary(grammar),
        };
        lexer.keywords = lexer.find_keywords(grammar);
        lexer.add_parser_automata(grammar, nfa)?;
        Ok(lexer)
    }

    fn add_parser_automata(&mut self, grammar: &Grammar<'_>, nfa: &Nfa) -> Result<(), TokenId> {
        let mut builder = Builder::new(grammar, nfa, &self.ranks, limits::ALL_STATES);
        let looked_up: TokenSet = self.keywords.values().flatten().copied().collect();
        self.global = builder.add(grammar.tokens_of(TokenKind::Global).filter(|&token| !looked_up.contains(token)))?;
        self.ties = ties::among_global_tokens(&builder, self.global);
        self.skips = builder.add(grammar.tokens_of(TokenKind::Skip))?;
        for list in [&grammar.default_skips].into_iter().chain(grammar.rules.values().flat_map(|rule| &rule.skips)) {
            if self.skip_lists.iter().all(|known| known.skips != *list) {
                let has_all = list.len() == grammar.tokens_of(TokenKind::Skip).count();
                let start = if has_all { self.skips } else { builder.add(list.iter().copied())? };
                self.skip_lists.push(SkipList { skips: list.clone(), start });
            }
        }
        for token in grammar.tokens_of(TokenKind::Contextual) {
            self.contextual.insert(token, builder.add([token])?);
            if self.has_boundary(token) {
                builder.add_word_boundary();
            }
        }
        self.automaton = builder.automaton;
        Ok(())
    }

    /// The start of the automaton that finds `token`.
    pub fn start(&self, token: TokenId) -> StateId {
        self.contextual.get(&token).copied().unwrap_or(self.global)
    }

    /// The state after `class` in the automaton of a token or skip, whatever its word boundary says.
    pub fn step_in_token(&self, state: StateId, class: ClassId) -> Option<StateId> {
        let next = self.automaton.step(state, class);
        (next != DEAD && self.automaton.states[next].accepts != Some(Accept::Veto)).then_some(next)
    }

    /// Whether the token or skip whose automaton is in `state` can grow.
    pub fn can_go_on(&self, state: StateId) -> bool {
        self.automaton.states[state].edges.first().is_some_and(|&(class, _)| self.step_in_token(state, class).is_some())
    }

    /// Whether a place that has `token` could be cut as one of `others` too, because one of the two is contextual.
    pub fn has_lookalike(&self, token: TokenId, others: &TokenSet) -> bool {
        others.iter().any(|other| {
            self.first_bytes[token].meets(&self.first_bytes[other])
                && (self.contextual.contains_key(&token) || self.contextual.contains_key(&other))
                && self.tokens.can_compete(token, other)
        })
    }

    /// Those of `tokens` whose text could be read as one of the `rivals`, perhaps after other skips.
    pub fn disputed(&self, grammar: &Grammar<'_>, tokens: &TokenSet, rivals: &TokenSet) -> TokenSet {
        let skipped = self.first_bytes_of(grammar.tokens_of(TokenKind::Skip));
        let is_newline = |token| grammar.indentation.is_some_and(|layout| layout.newline == token);
        let may_be_skipped = |token: TokenId| is_newline(token) || self.first_bytes[token].meets(&skipped);
        let is_disputed = |&token: &TokenId| {
            self.has_lookalike(token, rivals) || rivals.iter().any(|it| may_be_skipped(it) || may_be_skipped(token))
        };
        tokens.iter().filter(is_disputed).collect()
    }

    /// The bytes with which any of `tokens` can start.
    pub fn first_bytes_of(&self, tokens: impl IntoIterator<Item = TokenId>) -> ByteSet {
        tokens.into_iter().map(|token| &self.first_bytes[token]).collect()
    }
}
