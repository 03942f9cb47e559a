//! Patterns that match the same text, with nothing to say which wins.
//!
//! A guard can say it. In `(#[peek(SCHEME ":")] SCHEME ":")? PATH`, the contextual `SCHEME` is tried first, and a false
//! guard withdraws it, so that the text is read again as a `PATH`.

use descant_frontend::resolve::{Grammar, Matcher, TokenId, TokenKind, TokenSet};
use descant_frontend::support::map::{Map, Set};

use super::subsets::{Builder, Strength};
use super::{DEAD, Lexer, StateId, Verdict};
use crate::analysis::{Analysis, Outcome, Trie};

/// How many ties are worth a search for their text.
const MAX_TIES: usize = 50;

/// How many patterns are all compared with one another.
const MAX_COMPARED: usize = 200;

pub struct Tie {
    /// In the order of the grammar.
    pub tokens: [TokenId; 2],
    /// A shortest text that both match.
    pub text: Vec<u8>,
}

/// The ties in the only automaton of `builder`, which numbers its states by their distance from `start`.
pub fn among_global_tokens(builder: &Builder<'_>, start: StateId) -> Vec<Tie> {
    let (automaton, mut pairs, mut ties) = (&builder.automaton, Set::default(), Vec::new());
    for (&state, &other) in builder.tied.iter() {
        if let Some(token) = automaton.states[state].token()
            && pairs.len() < MAX_TIES
            && pairs.insert((token, other))
            && let Some(text) = automaton.search(&[start], |states| Verdict::found_if(states[0] == state))
        {
            ties.push(Tie { tokens: [token, other], text });
        }
    }
    ties
}

/// For each contextual token, some that can be legal at the same moment.
type Companions = Map<TokenId, TokenSet>;

impl Lexer {
    /// Lets each contextual pattern win the ties that its guards settle, and adds the other ties to `self.ties`.
    pub fn settle_ties(&mut self, grammar: &Grammar<'_>, analysis: &Analysis<'_>) {
        // No guard has a say in a later token that a choice looks at.
        let mut in_tries = Companions::default();
        for decision in analysis.decisions.values().flatten() {
            add_companions(&decision.lookahead, grammar, &mut in_tries);
        }
        let mut ties = Vec::new();
        loop {
            ties.clear();
            self.find_ties(&in_tries, grammar, &mut ties);
            let fixed = ties.len();
            self.find_ties(&analysis.contexts.companions, grammar, &mut ties);
            // The search stops at `MAX_TIES`, so ties that go away may make room for more.
            let mut has_changed = false;
            while let Some(token) = guarded_token(&ties, fixed, grammar, analysis) {
                self.raise(token);
                ties.retain(|tie| !tie.tokens.contains(&token));
                has_changed = true;
            }
            if !has_changed {
                return self.ties.extend(ties);
            }
        }
    }

    /// Gives `token` a rank of its own, just above the one that it has.
    fn raise(&mut self, token: TokenId) {
        let old = self.ranks[token];
        for other in self.ranks.ids() {
            self.ranks[other] += usize::from(other == token || self.ranks[other] > old);
        }
    }

    fn find_ties(&self, companions: &Companions, grammar: &Grammar<'_>, ties: &mut Vec<Tie>) {
        let strength = |token: TokenId| Strength::of(token, grammar, &self.ranks);
        for (&token, others) in companions.iter() {
            if grammar.tokens[token].is_literal() {
                continue;
            }
            for other in others.iter() {
                if (other < token || grammar.tokens[other].kind == TokenKind::Global)
                    && strength(other) == strength(token)
                    && self.first_bytes[token].meets(&self.first_bytes[other])
                    && ties.len() < MAX_TIES
                    && ties.iter().all(|tie| tie.tokens != [token.min(other), token.max(other)])
                {
                    ties.extend(self.tie(token, other));
                }
            }
        }
    }

    /// The pairs of patterns that tie, or that match one text and of which one is contextual, each in both orders.
    pub fn overlapping_patterns(&self, grammar: &Grammar<'_>) -> Vec<(TokenId, TokenId)> {
        let (mut patterns, mut pairs) = (Vec::new(), Vec::new());
        for &Tie { tokens: [first, second], .. } in &self.ties {
            pairs.extend([(first, second), (second, first)]);
        }
        for (id, token) in grammar.tokens.iter() {
            if matches!(token.matcher, Matcher::Pattern(_)) && token.kind != TokenKind::Skip {
                for &(other, kind) in &patterns {
                    if (token.kind == TokenKind::Contextual || kind == TokenKind::Contextual)
                        && self.first_bytes[id].meets(&self.first_bytes[other])
                        && self.tie(id, other).is_some()
                    {
                        pairs.extend([(id, other), (other, id)]);
                    }
                }
                patterns.push((id, token.kind));
            }
            if patterns.len() == MAX_COMPARED {
                break;
            }
        }
        pairs
    }

    /// Whether `keyword` is a literal that `pattern` also matches, and that wins over it.
    pub fn hides(&self, keyword: TokenId, pattern: TokenId, grammar: &Grammar<'_>) -> bool {
        self.ranks[keyword] > self.ranks[pattern] && self.matches_literal(pattern, keyword, grammar)
    }

    fn matches_literal(&self, pattern: TokenId, literal: TokenId, grammar: &Grammar<'_>) -> bool {
        let Matcher::Literal { bytes, .. } = grammar.tokens[literal].matcher else { return false };
        self.finds(self.automaton.run(self.start(pattern), bytes), pattern)
    }

    /// Whether the contextual `winner` takes every text of `loser`, where both are legal.
    pub fn kills(&self, winner: TokenId, loser: TokenId, grammar: &Grammar<'_>) -> bool {
        if self.ranks[winner] <= self.ranks[loser] || !self.first_bytes[winner].meets(&self.first_bytes[loser]) {
            return false;
        } else if grammar.tokens[loser].is_literal() {
            return self.matches_literal(winner, loser, grammar);
        }
        let survives = |states: &[StateId]| self.finds(states[0], loser) && !self.finds(states[1], winner);
        let starts = [self.start(loser), self.start(winner)];
        self.automaton.search(&starts, |states| Verdict::found_if(survives(states))).is_none()
    }

    /// This asks the parser's automata, since two tokens do not tie on a text that a stronger global token takes.
    fn tie(&self, token: TokenId, other: TokenId) -> Option<Tie> {
        let text = self.automaton.search(&[self.start(token), self.start(other)], |states| match states {
            [_, DEAD] => Verdict::DeadEnd,
            _ => Verdict::found_if(self.finds(states[0], token) && self.finds(states[1], other)),
        })?;
        Some(Tie { tokens: [token.min(other), token.max(other)], text })
    }

    fn finds(&self, state: StateId, token: TokenId) -> bool {
        self.automaton.states[state].token() == Some(token)
    }
}

/// Adds the pairs of tokens below the root of `trie` that lead different ways.
fn add_companions(trie: &Trie, grammar: &Grammar<'_>, companions: &mut Companions) {
    for (_, outcome) in &trie.edges {
        let Outcome::Further(further) = outcome else { continue };
        let mut all = TokenSet::EMPTY;
        for (tokens, _) in &further.edges {
            all.add(tokens);
        }
        for (tokens, _) in &further.edges {
            for token in tokens.iter() {
                if grammar.tokens[token].kind == TokenKind::Contextual {
                    companions.entry(token).or_default().add(&all.difference(tokens));
                }
            }
        }
        add_companions(further, grammar, companions);
    }
}

/// A contextual token whose guards settle all of its `ties`. No guard settles the first `fixed` of them.
fn guarded_token(ties: &[Tie], fixed: usize, grammar: &Grammar<'_>, analysis: &Analysis<'_>) -> Option<TokenId> {
    let mut tied = TokenSet::EMPTY;
    for tie in ties {
        tied.insert(tie.tokens[0]);
        tied.insert(tie.tokens[1]);
    }
    for tie in &ties[..fixed] {
        tied = tied.difference(&TokenSet::from_iter(tie.tokens));
    }
    tied.iter().find(|&token| {
        let mut others = TokenSet::EMPTY;
        for tie in ties {
            if tie.tokens.contains(&token) {
                others.insert(tie.tokens[usize::from(tie.tokens[0] == token)]);
            }
        }
        grammar.tokens[token].kind == TokenKind::Contextual && gives_way(token, &others, analysis)
    })
}

/// Whether each choice between `token` and one of the `others` asks a guard that can be false before it takes `token`.
fn gives_way(token: TokenId, others: &TokenSet, analysis: &Analysis<'_>) -> bool {
    let (ours, mut is_chosen) = (TokenSet::of(token), false);
    for decision in analysis.decisions.values().flatten() {
        for (branch, _) in decision.forks(&ours, others) {
            if decision.branches[branch].is_certain() {
                return false;
            }
            is_chosen = true;
        }
    }
    is_chosen
}
