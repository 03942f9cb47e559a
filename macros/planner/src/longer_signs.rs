//! The signs of other branches that a peek over rules must not cut short.
//!
//! A recognizer knows only its own tokens. In `#[peek(path "=")] ... | path "==" ...`, it would find its `"="` at the
//! start of a contextual `"=="`. So a literal that is written in the peek itself does not match where a longer one does,
//! if another branch can take that in its place. Inside the rules that the peek calls, `>>` can still close two brackets.

use descant_analyser::analysis::{BUDGET, Decision, Front};
use descant_frontend::resolve::{Grammar, Matcher, NodeId, NodeKind, Role, TokenId, TokenKind, TokenSet};

use crate::Planner;

/// How many places are visited to which the same tokens lead the guarded branch and another.
const MAX_PLACES: usize = 64;

impl<'g> Planner<'g> {
    /// The texts with which the input must not go on where `node` has `token`.
    pub(crate) fn longer_signs(&mut self, node: NodeId, token: TokenId) -> Vec<Vec<u8>> {
        let (grammar, analysis, peek) = (self.grammar, self.analysis, self.grammar.nodes[node].rule);
        if grammar.rules[peek].role != Role::Peek || !self.comes_after_a_token(node) {
            return Vec::new();
        }
        let mut longer = TokenSet::EMPTY;
        for other in grammar.tokens_of(TokenKind::Contextual) {
            if extension(other, token, grammar).is_some() {
                longer.insert(other);
            }
        }
        let mut rivals = TokenSet::EMPTY;
        for decision in analysis.decisions.values().flatten().filter(|_| !longer.is_empty()) {
            for (index, branch) in decision.branches.iter().enumerate() {
                if branch.guard.and_then(|guard| guard.recognizer.as_ref()).is_some_and(|it| it.rule == peek) {
                    self.add_rivals(decision, index, token, &mut rivals);
                }
            }
        }
        rivals
            .intersection(&longer)
            .iter()
            .filter_map(|rival| Some(extension(rival, token, grammar)?.to_vec()))
            .collect()
    }

    /// The parser has cut the first token of a peek itself.
    fn comes_after_a_token(&self, node: NodeId) -> bool {
        self.grammar.steps_outward(node).any(|(inner, outer)| match &self.grammar.nodes[outer].kind {
            NodeKind::Sequence(parts) => {
                parts.iter().any(|it| it.node < inner && !self.analysis.sets.nullable[it.node])
            }
            _ => false,
        })
    }

    /// Adds what the other branches can take where `branch` can take `token`, and cannot take that itself.
    fn add_rivals(
        &mut self,
        decision: &Decision<'_>,
        branch: usize,
        token: TokenId,
        rivals: &mut TokenSet,
    ) -> Option<()> {
        let (walker, mut others) = (self.walker(), Front::default());
        walker.explorer.budget = descant_analyser::budget::Budget::new(BUDGET / 4);
        for other in (0..decision.branches.len()).filter(|&other| other != branch) {
            others.add(&walker.front(decision, other));
        }
        let (mut places, mut visited) = (vec![vec![walker.front(decision, branch), others]], 0);
        while visited < places.len().min(MAX_PLACES) {
            let (ours, theirs) =
                (walker.next(&places[visited][0]).ok()?.tokens, walker.next(&places[visited][1]).ok()?.tokens);
            if visited > 0 && ours.contains(token) {
                rivals.add(&theirs.difference(&ours));
            }
            for (_, fronts) in walker.classes(&places[visited], &ours.intersection(&theirs)).ok()? {
                if !places.contains(&fronts) {
                    places.push(fronts);
                }
            }
            visited += 1;
        }
        Some(())
    }
}

/// The text of `longer`, if it is a literal that starts with the literal `token` and ends in a sign.
fn extension<'s>(longer: TokenId, token: TokenId, grammar: &Grammar<'s>) -> Option<&'s [u8]> {
    let (Matcher::Literal { bytes: long, .. }, Matcher::Literal { bytes: short, .. }) =
        (grammar.tokens[longer].matcher, grammar.tokens[token].matcher)
    else {
        return None;
    };
    let last = *long.strip_prefix(short)?.last()?;
    (last.is_ascii_punctuation() && last != b'_').then_some(long)
}
