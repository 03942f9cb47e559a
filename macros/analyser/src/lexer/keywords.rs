//! Finds the global literals that a pattern matches too, such as keywords beside identifiers.
//!
//! Those are left out of the automaton, and looked up after the pattern has matched. The automaton then keeps one
//! looping state for an identifier, which is scanned a block at a time, however many keywords there are.

use descant_frontend::resolve::{Grammar, Matcher, TokenId, TokenKind};
use descant_frontend::support::map::Map;

use super::Lexer;

impl Lexer {
    /// The literals to look up after each pattern.
    pub(super) fn find_keywords(&self, grammar: &Grammar<'_>) -> Map<TokenId, Vec<TokenId>> {
        let mut patterns = Vec::new();
        let mut by_lower_case: Map<Vec<u8>, Vec<TokenId>> = Map::default();
        for token in grammar.tokens_of(TokenKind::Global) {
            match grammar.tokens[token].matcher {
                Matcher::Literal { bytes, .. } => {
                    by_lower_case.entry(bytes.to_ascii_lowercase()).or_default().push(token)
                }
                Matcher::Pattern(_) => patterns.push(token),
                _ => {}
            }
        }
        let ignores_case =
            |&token: &TokenId| matches!(grammar.tokens[token].matcher, Matcher::Literal { ignore_case: true, .. });
        // Literals that can match the same text stay in the automaton, which ranks them.
        let unrivalled = by_lower_case.values().filter(|alike| alike.len() == 1 || !alike.iter().any(ignores_case));
        let mut keywords: Map<TokenId, Vec<TokenId>> = Map::default();
        for &literal in unrivalled.flatten() {
            if let Some(pattern) = self.pattern_that_finds(literal, &patterns, grammar) {
                keywords.entry(pattern).or_default().push(literal);
            }
        }
        keywords
    }

    /// The one of `patterns` that would win on every spelling of `literal`, if `literal` did not.
    fn pattern_that_finds(&self, literal: TokenId, patterns: &[TokenId], grammar: &Grammar<'_>) -> Option<TokenId> {
        let shares_a_text = |&pattern: &TokenId| {
            self.first_bytes[pattern].meets(&self.first_bytes[literal])
                && self.tokens.common_text(literal, pattern).is_some()
        };
        let rivals = Vec::from_iter(patterns.iter().copied().filter(shares_a_text));
        let best = *rivals.iter().max_by_key(|&&rival| self.ranks[rival])?;
        let is_alone = rivals.iter().all(|&rival| rival == best || self.ranks[rival] < self.ranks[best]);
        let has_opener = rivals.iter().chain([&literal]).any(|&token| grammar.tokens[token].is_opener());
        let finds_it = is_alone && !has_opener && self.tokens.covers(best, literal);
        (finds_it && self.ranks[best] < self.ranks[literal]).then_some(best)
    }
}
