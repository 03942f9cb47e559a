//! Patterns and literals become deterministic automata: one for the global tokens, one for the skips, and one for
//! each contextual token.
//!
//! What is wrong with a pattern comes back as data. The pass knows neither wording nor Rust tokens.

mod alphabet;
mod automaton;
mod keywords;
mod nfa;
mod patterns;
mod pieces;
mod separate;
mod subsets;
mod ties;

pub use alphabet::{Alphabet, ClassId, Unit};
pub use automaton::{Accept, Automaton, DEAD, State, StateId};
use descant_frontend::resolve::{Grammar, Matcher, Rule, Token, TokenId, TokenKind, TokenSet};
use descant_frontend::support::ids::{IdSet, IdVec};
use descant_frontend::support::map::{Map, Set};
use descant_frontend::syntax;
use nfa::Nfa;
use subsets::Builder;
pub use ties::Tie;

pub type ByteSet = IdSet<u8>;

pub struct Lexer {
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
    nfa: Nfa,
}

pub struct SkipList {
    pub skips: Vec<TokenId>,
    pub start: StateId,
}

/// What is wrong with a pattern.
pub struct Fault<'s> {
    pub pattern: &'s syntax::Pattern,
    pub kind: FaultKind,
}

pub enum FaultKind {
    /// It is no regular expression. `excerpt` is the offending part.
    Invalid {
        reason: String,
        excerpt: String,
    },
    Lazy,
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

/// The faults are none only if another pass has reported a broken token.
pub fn build<'s>(grammar: &Grammar<'s>) -> Result<Lexer, Vec<Fault<'s>>> {
    let unit = if grammar.syntax.header.reads_bytes() { Unit::Byte } else { Unit::Char };
    let nfa = Nfa::new(grammar, &patterns::parse(grammar, unit)?, unit)?;
    let ranks = ranks(grammar);
    let too_large = |token: TokenId| match grammar.tokens[token].matcher {
        Matcher::Pattern(pattern) => vec![Fault { pattern, kind: FaultKind::TooManyStates }],
        _ => Vec::new(),
    };
    let keywords = keywords::find(grammar, &nfa, &ranks).map_err(too_large)?;
    let looked_up: TokenSet = keywords.values().flatten().copied().collect();
    let mut builder = Builder::new(grammar, &nfa, &ranks);
    let global = builder
        .add(grammar.tokens_of(TokenKind::Global).filter(|&token| !looked_up.contains(token)))
        .map_err(too_large)?;
    let ties = ties::within(&builder, global);
    let skips = builder.add(grammar.tokens_of(TokenKind::Skip)).map_err(too_large)?;
    let mut skip_lists: Vec<SkipList> = Vec::new();
    for list in [&grammar.default_skips].into_iter().chain(grammar.rules.values().flat_map(|rule| &rule.skips)) {
        if skip_lists.iter().all(|known| known.skips != *list) {
            let has_all = list.len() == grammar.tokens.len() - grammar.token_count();
            let start = if has_all { skips } else { builder.add(list.iter().copied()).map_err(too_large)? };
            skip_lists.push(SkipList { skips: list.clone(), start });
        }
    }
    let contextual = grammar.tokens_of(TokenKind::Contextual).map(|token| Ok((token, builder.add([token])?)));
    let contextual = contextual.collect::<Result<_, _>>().map_err(too_large)?;
    let first_bytes = grammar.tokens.ids().map(|token| nfa.first_bytes(token)).collect();
    Ok(Lexer {
        automaton: builder.automaton,
        global,
        skips,
        skip_lists,
        contextual,
        keywords,
        ranks,
        first_bytes,
        ties,
        nfa,
    })
}

/// A higher priority wins, then a literal, then the literal that minds case.
fn ranks(grammar: &Grammar<'_>) -> IdVec<TokenId, usize> {
    let strength = |token: &Token<'_>| {
        let exactness =
            if let Matcher::Literal { ignore_case, .. } = token.matcher { Some(!ignore_case) } else { None };
        (token.declaration.map_or(0, |declaration| declaration.priority), exactness)
    };
    let mut strengths = grammar.tokens.values().map(strength).collect::<Set<_>>().into_iter().collect::<Vec<_>>();
    strengths.sort_by_key(|&strength| strength);
    grammar.tokens.map(|token| 1 + strengths.partition_point(|other| *other < strength(token)))
}

impl Lexer {
    /// The start of the automaton that finds `token`.
    pub fn start(&self, token: TokenId) -> StateId {
        self.contextual.get(&token).copied().unwrap_or(self.global)
    }

    /// The index of the list that is in force in `rule` when a parse starts there.
    pub fn skip_list(&self, rule: &Rule<'_>) -> usize {
        self.skip_lists.iter().position(|list| Some(&list.skips) == rule.skips.as_ref()).unwrap_or(0)
    }

    /// Whether `token` is a contextual word that a further word character cancels.
    pub fn has_boundary(&self, token: TokenId) -> bool {
        let Some(&(mut state)) = self.contextual.get(&token) else { return false };
        // The automaton of a literal is a row of states.
        while let Some(&(_, next)) = self.automaton.states[state].edges.first().filter(|edge| edge.1 > state) {
            state = next;
        }
        self.automaton.states[state].accepts == Some(Accept::Veto)
    }

    /// The bytes with which any of `tokens` can start.
    pub fn first_bytes_of(&self, tokens: impl IntoIterator<Item = TokenId>) -> ByteSet {
        tokens.into_iter().map(|token| &self.first_bytes[token]).collect()
    }
}
