//! Which tokens a message names when too many are expected to name them all: what is needed before what is optional.

use descant_analyser::analysis::Sets;
use descant_frontend::resolve::{END, Grammar, NodeId, NodeKind, TokenId, TokenSet};
use descant_frontend::support::ids::IdSet;

/// All tokens, in the order in which a message names them.
pub fn order(grammar: &Grammar<'_>, sets: &Sets) -> Vec<TokenId> {
    let needed = needed(grammar, sets);
    let (mut starters, mut optional, mut closers) = (TokenSet::EMPTY, TokenSet::EMPTY, TokenSet::of(END));
    for (id, node) in grammar.nodes.iter() {
        if matches!(node.kind, NodeKind::Sequence(_)) {
            starters.add(&sets.first[id]);
        }
        if sets.nullable[id] {
            optional.add(&sets.first[id]);
        }
    }
    for operators in sets.operators.values() {
        optional.add(operators);
    }
    // A literal that starts no alternative ends or continues what is open, as `)` and `then` do.
    for token in needed.difference(&starters).iter() {
        if grammar.tokens[token].is_literal() {
            closers.insert(token);
        }
    }
    let (mut order, mut listed) = (Vec::new(), TokenSet::EMPTY);
    let only_needed = needed.difference(&optional);
    let tiers = [Some(&closers), Some(&only_needed), Some(&needed), None];
    for tier in tiers {
        // The end of input has the first id, and is named last.
        for token in grammar.tokens.ids().take(grammar.token_count()).skip(1).chain([END]) {
            if tier.is_none_or(|tier| tier.contains(token)) && listed.insert(token) {
                order.push(token);
            }
        }
    }
    order
}

/// The separators, and the tokens that start something which the input must have once it has come that far.
fn needed(grammar: &Grammar<'_>, sets: &Sets) -> TokenSet {
    let mut stack: Vec<NodeId> = Vec::new();
    for rule in grammar.entries() {
        stack.push(grammar.rules[rule].body);
    }
    for node in grammar.nodes.values() {
        match &node.kind {
            NodeKind::Sequence(_) => {
                let mut has_begun = false;
                for item in node.kind.children() {
                    stack.extend(has_begun.then_some(item));
                    has_begun |= !sets.nullable[item] || !sets.first[item].is_empty();
                }
            }
            NodeKind::Repeat(repeat) if repeat.separator.is_some() => stack.extend(node.kind.children()),
            _ => {}
        }
    }
    let (mut needed, mut seen) = (TokenSet::EMPTY, IdSet::EMPTY);
    while let Some(node) = stack.pop() {
        if sets.nullable[node] || !seen.insert(node) {
            continue;
        }
        match &grammar.nodes[node].kind {
            NodeKind::Token(token) => _ = needed.insert(*token),
            NodeKind::Call(rule, _) => stack.push(grammar.rules[*rule].body),
            NodeKind::Operators { operands, .. } => stack.push(*operands),
            kind => stack.extend(kind.children()),
        }
    }
    needed
}
