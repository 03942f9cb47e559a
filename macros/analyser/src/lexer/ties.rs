//! Patterns that match the same text, with nothing to say which wins.
//!
//! A guard can say it. In `(#[peek(SCHEME ":")] SCHEME ":")? PATH`, the contextual `SCHEME` is tried first, and a false
//! guard withdraws it, so that the text is read again as a `PATH`.

use descant_frontend::resolve::{Grammar, Matcher, TokenId, TokenKind, TokenSet};
use descant_frontend::support::map::Map;

use super::subsets::{Builder, Strength};
use super::{DEAD, Lexer, StateId, Verdict};
use crate::analysis::{Analysis, Trie};

/// How many ties are reported. One is enough to refuse the grammar.
const MAX_TIES: usize = 50;

/// How many patterns are all compared with one another.
const MAX_COMPARED: usize = 200;

pub struct Tie {
    /// In the order of the grammar.
    pub tokens: [TokenId; 2],
    /// A shortest text that both match.
    pub text: Vec<u8>,
}

/// The ties in the automaton of the global tokens, which must be the only one in `builder` so far.
pub fn among_global_tokens(builder: &Builder<'_>, start: StateId) -> Vec<Tie> {
    let automaton = &builder.automaton;
    let mut ties: Vec<Tie> = Vec::new();
    for &(state, other) in &builder.tied {
        if let Some(token) = automaton.states[state].token()
            && ties.len() < MAX_TIES
            && ties.iter().all(|tie| tie.tokens != [token, other])
            && let Some(text) = automaton.search(&[start], |states| Verdict::found_if(states[0] == state))
        {
            ties.push(Tie { tokens: [token, other], text });
        }
    }
    ties
}

/// For each contextual token, tokens that can be legal at the same moment.
type LegalTogether = Map<TokenId, TokenSet>;

/// A shortest text on which each pair of tokens ties.
type Ties = Map<[TokenId; 2], Vec<u8>>;

impl Lexer {
    /// Lets each contextual pattern win the ties that its guards settle, and adds the other ties to `self.ties`.
    pub fn settle_ties(&mut self, grammar: &Grammar<'_>, analysis: &Analysis<'_>) {
        // Under `#[lookahead]`, the later tokens are cut before any guard is asked, so no guard settles their ties.
        let mut in_lookahead = LegalTogether::default();
        for decision in analysis.decisions.values().flatten() {
            add_later_tokens(&decision.lookahead, grammar, &mut in_lookahead);
        }
        let mut ties = Ties::default();
        self.find_ties(&in_lookahead, grammar, &mut ties);
        let beyond_guards: TokenSet = ties.keys().flatten().copied().collect();
        self.find_ties(&analysis.contexts.legal_together, grammar, &mut ties);
        while let Some(token) = settled_by_guards(&ties, &beyond_guards, grammar, analysis) {
            self.raise(token);
            ties.retain(|tokens, _| !tokens.contains(&token));
        }
        self.ties.extend(ties.into_iter().take(MAX_TIES).map(|(tokens, text)| Tie { tokens, text }));
    }

    /// Gives `token` a rank of its own, just above the one that it has.
    fn raise(&mut self, token: TokenId) {
        let old = self.ranks[token];
        for other in self.ranks.ids() {
            self.ranks[other] += usize::from(other == token || self.ranks[other] > old);
        }
    }

    fn find_ties(&self, legal_together: &LegalTogether, grammar: &Grammar<'_>, ties: &mut Ties) {
        let strength = |token: TokenId| Strength::of(token, grammar, &self.ranks);
        for (&token, others) in legal_together.iter().filter(|&(&token, _)| !grammar.tokens[token].is_literal()) {
            // Two contextual tokens each list the other, and are compared once.
            for other in others.iter().filter(|&other| other < token || grammar.tokens[other].kind == TokenKind::Global)
            {
                let pair = [token.min(other), token.max(other)];
                if strength(other) == strength(token) && !ties.contains_key(&pair) {
                    ties.extend(self.text_found_as_both(token, other).map(|text| (pair, text)));
                }
            }
        }
    }

    /// The pairs of patterns that tie, or that match one text and of which one is contextual, each in both orders.
    pub fn overlapping_patterns(&self, grammar: &Grammar<'_>) -> Vec<(TokenId, TokenId)> {
        let is_pattern = |&token: &TokenId| {
            matches!(grammar.tokens[token].matcher, Matcher::Pattern(_))
                && grammar.tokens[token].kind != TokenKind::Skip
        };
        let patterns = Vec::from_iter(grammar.tokens.ids().filter(is_pattern).take(MAX_COMPARED));
        let mut pairs = Vec::from_iter(self.ties.iter().map(|tie| tie.tokens));
        for (index, &token) in patterns.iter().enumerate() {
            let overlaps = |&&other: &&TokenId| {
                [token, other].iter().any(|it| self.contextual.contains_key(it))
                    && self.text_found_as_both(token, other).is_some()
            };
            pairs.extend(patterns[..index].iter().filter(overlaps).map(|&other| [token, other]));
        }
        Vec::from_iter(pairs.iter().map(|&[first, second]| [(first, second), (second, first)])).into_flattened()
    }

    /// Whether `keyword` is a literal that `pattern` also matches, and that wins over it.
    pub fn is_keyword_of(&self, keyword: TokenId, pattern: TokenId, grammar: &Grammar<'_>) -> bool {
        grammar.tokens[keyword].is_literal()
            && self.ranks[keyword] > self.ranks[pattern]
            && self.tokens.covers(pattern, keyword)
    }

    /// This asks the parser's automata, since two tokens do not tie on a text that a stronger global token takes.
    fn text_found_as_both(&self, token: TokenId, other: TokenId) -> Option<Vec<u8>> {
        if !self.first_bytes[token].meets(&self.first_bytes[other]) {
            return None;
        }
        let finds = |state: StateId, token| self.automaton.states[state].token() == Some(token);
        self.automaton.search(&[self.start(token), self.start(other)], |states| match *states {
            [_, DEAD] => Verdict::DeadEnd,
            _ => Verdict::found_if(finds(states[0], token) && finds(states[1], other)),
        })
    }
}

/// Adds the pairs of tokens that a choice tells apart at its second token of lookahead, or later.
fn add_later_tokens(trie: &Trie, grammar: &Grammar<'_>, legal_together: &mut LegalTogether) {
    for further in trie.further() {
        let all: TokenSet = further.edges.iter().map(|(tokens, _)| tokens).collect();
        for (tokens, _) in &further.edges {
            for token in tokens.iter().filter(|&token| grammar.tokens[token].kind == TokenKind::Contextual) {
                legal_together.entry(token).or_default().add(&all.difference(tokens));
            }
        }
        add_later_tokens(further, grammar, legal_together);
    }
}

/// A contextual token whose guards settle all of its `ties`.
fn settled_by_guards(
    ties: &Ties,
    beyond_guards: &TokenSet,
    grammar: &Grammar<'_>,
    analysis: &Analysis<'_>,
) -> Option<TokenId> {
    let mut rivals = grammar.tokens.map(|_| TokenSet::EMPTY);
    for &[first, second] in ties.keys() {
        rivals[first].insert(second);
        rivals[second].insert(first);
    }
    grammar.tokens_of(TokenKind::Contextual).find(|&token| {
        !rivals[token].is_empty() && !beyond_guards.contains(token) && gives_way(token, &rivals[token], analysis)
    })
}

/// Whether each choice between `token` and one of the `others` asks a guard that can be false before it takes `token`.
fn gives_way(token: TokenId, others: &TokenSet, analysis: &Analysis<'_>) -> bool {
    let (ours, mut branches) = (TokenSet::of(token), Vec::new());
    for decision in analysis.decisions.values().flatten() {
        branches.extend(decision.forks(&ours, others).into_iter().map(|(index, _)| &decision.branches[index]));
    }
    !branches.is_empty() && branches.iter().all(|branch| !branch.is_certain())
}
