//! What the lexer needs to know about the places where tokens are legal.

use descant_frontend::resolve::{END, Grammar, NodeId, NodeKind, TokenId, TokenKind, TokenSet};
use descant_frontend::support::map::{Map, Set};
use descant_frontend::syntax::Spacing;

use super::{Marks, Rest, Sets};

pub struct Contexts {
    /// For each contextual token, all that can be legal at the same moment as it.
    pub legal_together: Map<TokenId, TokenSet>,
    /// The tokens that are somewhere legal only if nothing is skipped before them.
    pub without_skips: TokenSet,
}

impl Contexts {
    pub fn new(grammar: &Grammar<'_>, sets: &Sets) -> Self {
        let contextual: TokenSet = grammar.tokens_of(TokenKind::Contextual).collect();
        let mut without_skips = TokenSet::EMPTY;
        // What one rule allows at some moment, and all that it and any of its callers allow then.
        let mut moments: Set<(TokenSet, TokenSet)> = Set::default();
        for entry in grammar.entries() {
            let first = sets.predict(grammar.rules[entry].body, &TokenSet::of(END));
            moments.insert((first.clone(), first));
        }
        // A `peek` starts with the tokens of its branch, but an `unless` has its own.
        for node in grammar.nodes.values() {
            for unless in node.kind.guards().iter().filter_map(|guard| guard.unless.as_ref()) {
                let first = &sets.first[grammar.rules[unless.rule].body];
                moments.insert((first.clone(), first.clone()));
            }
        }
        let has_exact_count =
            grammar.nodes.values().any(|node| matches!(&node.kind, NodeKind::Repeat(repeat) if repeat.is_exact()));
        let apart = has_exact_count.then(|| Sets::new(grammar, &Marks::none(grammar)).with_rounds_apart(grammar));
        for node in sets.reached.iter().flat_map(|rule| grammar.rules[rule].nodes()) {
            let (operators, spacing) = match grammar.nodes[node].kind {
                NodeKind::Token(_) | NodeKind::Take(..) | NodeKind::LeftOperand => (&TokenSet::EMPTY, Spacing::Skips),
                NodeKind::Call(callee, _) => (&sets.operators[callee], grammar.rules[callee].syntax.spacing),
                _ => continue,
            };
            for rest in rests(node, grammar, sets, apart.as_ref()) {
                let Rest { next, spaced, is_open } = rest.or(operators, spacing);
                without_skips.add(&next.difference(&spaced));
                let all = if is_open { next.union(&sets.rule_follow(grammar.nodes[node].rule)) } else { next.clone() };
                if all.meets(&contextual) {
                    moments.insert((next, all));
                }
            }
        }
        for entry in grammar.entries() {
            let operators = &sets.operators[entry];
            moments.insert((operators.clone(), operators.union(&TokenSet::of(END))));
        }
        let mut legal_together: Map<TokenId, TokenSet> =
            contextual.iter().map(|token| (token, TokenSet::EMPTY)).collect();
        for (own, all) in moments.iter() {
            for token in all.intersection(&contextual).iter() {
                legal_together.entry(token).or_default().add(if own.contains(token) { all } else { own });
            }
        }
        Self { legal_together, without_skips }
    }
}

/// What can come after `node` in its rule, for each moment at which the parser can be there. After a round of an exact
/// count, either another round comes or what follows the count, but never both. In `apart`, rests end with their round.
fn rests(node: NodeId, grammar: &Grammar<'_>, sets: &Sets, apart: Option<&Sets>) -> Vec<Rest> {
    for (inner, outer) in grammar.steps_outward(node) {
        let (Some(apart), NodeKind::Repeat(repeat)) = (apart, &grammar.nodes[outer].kind) else { continue };
        let (own, spacing) = (&apart.rest[node], grammar.nodes[outer].spacing);
        if repeat.bounds.is_none() {
            continue;
        }
        let is_plain = repeat.trailing_separator().is_none() && !sets.nullable[repeat.body];
        if !(repeat.is_exact() && is_plain && own.is_open && inner == repeat.body) {
            break;
        }
        let mut all = rests(outer, grammar, sets, Some(apart));
        for after in &mut all {
            after.next.add(&own.next);
            after.spaced.add(&own.spaced);
        }
        all.push(Rest { is_open: false, ..own.or(&sets.again(repeat), spacing) });
        return all;
    }
    vec![sets.rest[node].clone()]
}
