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
mod waste;

pub use alphabet::{Alphabet, ClassId, Unit};
pub use automaton::{Accept, Automaton, DEAD, State, StateId};
pub use ties::Tie;
pub use waste::Room;

use crate::analysis::Contexts;
use crate::resolve::{Grammar, Matcher, Token, TokenId, TokenKind, TokenSet};
use crate::support::ids::{IdSet, IdVec};
use crate::support::map::{Map, Set};
use crate::support::sort;
use crate::syntax;
use nfa::Nfa;
use subsets::Builder;

pub type ByteSet = IdSet<u8>;

pub struct Lexer {
    pub automaton: Automaton,
    pub global: StateId,
    pub skips: StateId,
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
    let contextual = grammar.tokens_of(TokenKind::Contextual).map(|token| Ok((token, builder.add([token])?)));
    let contextual = contextual.collect::<Result<_, _>>().map_err(too_large)?;
    let first_bytes = grammar.tokens.ids().map(|token| nfa.first_bytes(token)).collect();
    Ok(Lexer { automaton: builder.automaton, global, skips, contextual, keywords, ranks, first_bytes, ties, nfa })
}

/// A higher priority wins, then a literal, then the literal that minds case.
fn ranks(grammar: &Grammar<'_>) -> IdVec<TokenId, usize> {
    let strength = |token: &Token<'_>| {
        let exactness =
            if let Matcher::Literal { ignore_case, .. } = token.matcher { Some(!ignore_case) } else { None };
        (token.declaration.map_or(0, |declaration| declaration.priority), exactness)
    };
    let mut strengths = grammar.tokens.values().map(strength).collect::<Set<_>>().to_vec();
    sort::by_key(&mut strengths, |&strength| strength);
    grammar.tokens.map(|token| 1 + strengths.partition_point(|other| *other < strength(token)))
}

impl Lexer {
    /// The start of the automaton that finds `token`.
    pub fn start(&self, token: TokenId) -> StateId {
        self.contextual.get(&token).copied().unwrap_or(self.global)
    }

    /// The bytes with which any of `tokens` can start.
    pub fn first_bytes_of(&self, tokens: impl IntoIterator<Item = TokenId>) -> ByteSet {
        tokens.into_iter().map(|token| &self.first_bytes[token]).collect()
    }

    /// The tokens that the next byte alone cannot find, since it depends on what is legal whether they come next.
    pub fn contested(&self, grammar: &Grammar<'_>, contexts: &Contexts) -> TokenSet {
        let skip_bytes = self.first_bytes_of(grammar.tokens_of(TokenKind::Skip));
        let mut contested = if skip_bytes.is_empty() { TokenSet::EMPTY } else { contexts.glued.clone() };
        let mut starting_with = vec![TokenSet::EMPTY; 256];
        for (token, bytes) in self.first_bytes.iter() {
            bytes.iter().for_each(|byte| _ = starting_with[usize::from(byte)].insert(token));
        }
        for (&token, companions) in contexts.companions.iter() {
            let bytes = &self.first_bytes[token];
            let rivals = if bytes.meets(&skip_bytes) {
                companions.clone()
            } else {
                let alike: TokenSet = bytes.iter().map(|byte| &starting_with[usize::from(byte)]).collect();
                companions.intersection(&alike).difference(&TokenSet::of(token))
            };
            if !rivals.is_empty() {
                contested.add(&rivals);
                contested.insert(token);
            }
        }
        contested
    }
}
