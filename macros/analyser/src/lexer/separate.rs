//! One automaton for each token and skip alone, for the search for tokens that hide each other.

use descant_frontend::resolve::{Grammar, TokenId};
use descant_frontend::support::ids::IdVec;

use super::subsets::Builder;
use super::{Automaton, Lexer, StateId};

impl Lexer {
    /// The automata and where each starts, or `None` if they are too large.
    pub fn separate_automata(&self, grammar: &Grammar<'_>) -> Option<(Automaton, IdVec<TokenId, StateId>)> {
        let (mut builder, mut starts) = (Builder::new(grammar, &self.nfa, &self.ranks), IdVec::default());
        for token in grammar.tokens.ids() {
            starts.push(builder.add([token]).ok()?);
        }
        Some((builder.automaton, starts))
    }
}
