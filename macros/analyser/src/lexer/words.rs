//! Which literals are words, and where a word must end.
//!
//! A global `"if"` cannot match the start of `iffy`, because the pattern for names is longer. A contextual one may have
//! no such rival, so it has a *word boundary*: it does not match before a further word character.

use descant_frontend::resolve::{Grammar, Matcher, NodeId, NodeKind, Taken, TokenId, TokenKind, TokenSet};
use descant_frontend::support::graph;
use descant_frontend::support::ids::IdSet;
use descant_frontend::syntax::Spacing;

use super::{Lexer, Unit};
use crate::analysis::{Rest, Sets};

impl Unit {
    /// Whether `\w` matches `code`.
    pub fn is_word_character(self, code: u32) -> bool {
        self.character(code).is_some_and(regex_syntax::is_word_character)
    }

    pub fn is_cased_letter(self, code: u32) -> bool {
        self.character(code).is_some_and(|character| character.is_lowercase() || character.is_uppercase())
    }
}

/// Whether `token` is a literal whose last character is a word character.
pub fn ends_in_word(token: TokenId, grammar: &Grammar<'_>) -> bool {
    codes(token, grammar).last().is_some_and(|&last| Unit::of(grammar).is_word_character(last))
}

/// Whether `token` is a literal that ends in two cased letters: `"say"` is a keyword, but `"M"` and `"月"` are none.
pub fn is_keyword(token: TokenId, grammar: &Grammar<'_>) -> bool {
    let is_cased = |&code: &u32| Unit::of(grammar).is_cased_letter(code);
    codes(token, grammar).last_chunk::<2>().is_some_and(|last| last.iter().all(is_cased))
}

/// The codes of a literal. Any other token has none.
fn codes(token: TokenId, grammar: &Grammar<'_>) -> Vec<u32> {
    match grammar.tokens[token].matcher {
        Matcher::Literal { bytes, .. } => Unit::of(grammar).codes(bytes),
        _ => Vec::new(),
    }
}

/// The pattern of the characters before which a word does not end, if the grammar has a word that must.
pub(super) fn word_pattern(grammar: &Grammar<'_>) -> Option<&'static str> {
    if !grammar.is_scannerless() {
        return (!with_boundary(grammar).is_empty()).then_some(r"\w");
    }
    let letters = if Unit::of(grammar) == Unit::Char { r"[\p{Lowercase}\p{Uppercase}_]" } else { "[A-Za-z_]" };
    (!keywords_before_skips(grammar).is_empty()).then_some(letters)
}

/// The keywords of a `#[scannerless]` grammar, if it has skips. Where one of those may follow, no letter may.
pub fn keywords_before_skips(grammar: &Grammar<'_>) -> TokenSet {
    let has_skips = !grammar.default_skips.is_empty()
        || grammar.rules.values().flat_map(|rule| &rule.skips).any(|it| !it.is_empty());
    let is_word = |&token: &TokenId| has_skips && is_keyword(token, grammar) && !grammar.tokens[token].is_opener();
    grammar.tokens_of(TokenKind::Contextual).filter(is_word).collect()
}

/// The literals that have a word boundary, at least in some places.
pub(super) fn with_boundary(grammar: &Grammar<'_>) -> TokenSet {
    if grammar.is_scannerless() {
        // If gaps differ, the boundary is that of the gap, and is tested when a rule claims it.
        return if grammar.has_uniform_gaps() { keywords_before_skips(grammar) } else { TokenSet::EMPTY };
    }
    if grammar.syntax.header.is_contextual && grammar.tokens_of(TokenKind::Skip).next().is_none() {
        return TokenSet::EMPTY;
    }
    let is_word = |&token: &TokenId| ends_in_word(token, grammar) && !grammar.tokens[token].is_opener();
    grammar.tokens_of(TokenKind::Contextual).filter(is_word).collect()
}

impl Lexer {
    /// Whether `token` has a word boundary, at least in some places.
    pub fn has_boundary(&self, token: TokenId) -> bool {
        self.with_boundary.contains(token)
    }

    /// The token nodes whose literal must end a word there. Under `#[contextual]` on the header, those are only the
    /// ones after which a skip may come. Otherwise they are all nodes of the literals that have a boundary.
    pub fn nodes_with_boundary(&self, grammar: &Grammar<'_>, sets: &Sets) -> IdSet<NodeId> {
        let is_word = |&node: &NodeId| grammar.nodes[node].kind.token().is_some_and(|token| self.has_boundary(token));
        let words = grammar.nodes.ids().filter(is_word).collect::<IdSet<_>>();
        if grammar.syntax.header.is_contextual && !words.is_empty() {
            // An `embed!` counts as a token, since skips may stand before it too.
            let is_embed = |&node: &NodeId| matches!(grammar.nodes[node].kind, NodeKind::Take(_, Taken::Embedded));
            let embeds = Vec::from_iter(grammar.nodes.ids().filter(is_embed));
            let marked = (!embeds.is_empty()).then(|| Sets::with_marked(grammar, &embeds));
            return words.intersection(&self.nodes_before_skips(grammar, marked.as_ref().unwrap_or(sets)));
        }
        words
    }

    /// The nodes after which a skip may come, in their own rule or in some caller.
    fn nodes_before_skips(&self, grammar: &Grammar<'_>, sets: &Sets) -> IdSet<NodeId> {
        let has_skips = |list: usize| !self.skip_lists[list].skips.is_empty();
        let may_skip_in = self.lists_in_force(grammar, sets).map(|lists| lists.iter().any(has_skips));
        let mut rules_before_skips = IdSet::EMPTY;
        for (id, rule) in grammar.rules.iter() {
            let may_go_on = !sets.operators[id].is_empty() || sets.ends_peek.contains(id);
            let ends_the_input = rule.is_entry() && has_skips(self.skip_list(rule));
            if ends_the_input || (may_go_on && may_skip_in[id] && rule.syntax.spacing == Spacing::Skips) {
                rules_before_skips.insert(id);
            }
        }
        let mut nodes = IdSet::EMPTY;
        graph::settle(&Vec::from_iter(grammar.rules.ids()), &grammar.calls(), &mut |rule| {
            let mut has_grown = false;
            for node in grammar.rules[rule].nodes() {
                let Rest { spaced, is_open, .. } = &sets.rest[node];
                if (!spaced.is_empty() && may_skip_in[rule]) || (*is_open && rules_before_skips.contains(rule)) {
                    nodes.insert(node);
                    // A rule that only peeks use is not reached itself, but its recognizer is.
                    if let NodeKind::Call(callee, _) = grammar.nodes[node].kind
                        && sets.reached.contains(rule)
                    {
                        has_grown |= rules_before_skips.insert(callee);
                    }
                }
            }
            has_grown
        });
        nodes
    }
}
