//! What the lexer needs to know about the places where tokens are legal.

use super::Sets;
use crate::resolve::{END, Grammar, NodeKind, TokenId, TokenKind, TokenSet};
use crate::support::map::{Map, Set};

pub struct Contexts {
    /// For each contextual token, all that can be legal at the same moment as it.
    pub companions: Map<TokenId, TokenSet>,
    /// The tokens that are somewhere legal only if nothing is skipped before them.
    pub glued: TokenSet,
}

impl Contexts {
    pub fn new(grammar: &Grammar<'_>, sets: &Sets) -> Self {
        let contextual: TokenSet = grammar.tokens_of(TokenKind::Contextual).collect();
        let mut glued = TokenSet::EMPTY;
        // What one rule allows at some moment, and all that it and any of its callers allow then.
        let mut moments: Set<(TokenSet, TokenSet)> = Set::new();
        for entry in grammar.entries() {
            let first = sets.predict(grammar.rules[entry].body, &TokenSet::of(END));
            moments.insert((first.clone(), first));
        }
        for node in sets.reached.iter().flat_map(|rule| grammar.rules[rule].nodes()) {
            let rest = match grammar.nodes[node].kind {
                NodeKind::Token(_) | NodeKind::LeftOperand => sets.rest[node].clone(),
                NodeKind::Call(callee, _) => {
                    sets.rest[node].or(&sets.operators[callee], grammar.rules[callee].syntax.spacing)
                }
                _ => continue,
            };
            glued.add(&rest.next.difference(&rest.spaced));
            let all = sets.follow(node, grammar).union(&rest.next);
            if all.meets(&contextual) {
                moments.insert((rest.next, all));
            }
        }
        for entry in grammar.entries() {
            let operators = &sets.operators[entry];
            moments.insert((operators.clone(), operators.union(&TokenSet::of(END))));
        }
        let mut companions: Map<TokenId, TokenSet> = contextual.iter().map(|token| (token, TokenSet::EMPTY)).collect();
        for (own, all) in moments.iter() {
            for token in all.intersection(&contextual).iter() {
                companions.or_default(token).add(if own.contains(token) { all } else { own });
            }
        }
        Self { companions, glued }
    }

    /// Whether the grammar has skips, and some gap between tokens allows none.
    pub fn has_glue(&self, grammar: &Grammar<'_>) -> bool {
        !self.glued.is_empty() && grammar.tokens_of(TokenKind::Skip).next().is_some()
    }
}
