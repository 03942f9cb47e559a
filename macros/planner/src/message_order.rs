//! Which tokens matter most to the reader of an error: what ends a construct, and what is needed before what is optional.

use descant_analyser::analysis::Sets;
use descant_frontend::resolve::{END, Grammar, Matcher, NodeId, NodeKind, TokenId, TokenSet};
use descant_frontend::support::ids::IdSet;

use crate::brackets::Brackets;
use crate::recovery::{items_of, literal};

pub struct MessageOrder {
    /// All tokens, in the order in which a message that is cut short names them.
    pub in_message_order: Vec<TokenId>,
    /// The signs such as `;` that end a row of items, and are no brackets.
    pub terminators: TokenSet,
}

impl MessageOrder {
    pub(crate) fn new(grammar: &Grammar<'_>, sets: &Sets, brackets: &Brackets<'_>) -> Self {
        let closers: TokenSet = grammar.nodes.ids().filter_map(|node| Some(brackets.opened_by(node)?.1)).collect();
        let terminators = terminators(grammar, sets).difference(&closers);
        Self { in_message_order: order(grammar, sets, &closers.union(&terminators)), terminators }
    }
}

/// The signs that end a row or part one statement from the next, and that no operator or other row starts with.
fn terminators(grammar: &Grammar<'_>, sets: &Sets) -> TokenSet {
    let (mut last, mut first) = (TokenSet::EMPTY, sets.operators.values().collect::<TokenSet>());
    let text = |token: TokenId| match grammar.tokens[token].matcher {
        Matcher::Literal { bytes, .. } => bytes,
        _ => &[],
    };
    for (id, node) in grammar.nodes.iter() {
        let items = Vec::from_iter(items_of(id, grammar));
        if let ([only], Some(NodeKind::Choice(_) | NodeKind::Operators { .. })) =
            (&items[..], node.parent.map(|it| &grammar.nodes[it].kind))
        {
            // A whole alternative, such as Lua's `...`, may be a value.
            first.add(&literal(*only, grammar).into_iter().collect());
        } else if let [start, .., end] = items[..] {
            first.add(&literal(start, grammar).into_iter().collect());
            last.add(&literal(end, grammar).into_iter().collect());
        } else if matches!(&node.kind, NodeKind::Repeat(repeat) if repeat.separator.is_some()) {
            let parts = node.kind.children().into_iter().filter_map(|part| literal(part, grammar));
            last.add(&parts.filter(|&token| text(token) == b";").collect());
        }
    }
    let is_sign = |text: &[u8]| !text.is_empty() && text.iter().all(u8::is_ascii_punctuation);
    last.iter().filter(|&token| text(token) == b";" || is_sign(text(token)) && !first.contains(token)).collect()
}

/// All tokens, with the `enders` first.
fn order(grammar: &Grammar<'_>, sets: &Sets, enders: &TokenSet) -> Vec<TokenId> {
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
    // The `>` that closes a bracket in one place is only one more operator in the others.
    let operators: TokenSet = sets.operators.values().collect();
    let (enders, closers) = (enders.difference(&operators), closers.difference(&operators));
    let (mut order, mut listed) = (Vec::new(), TokenSet::EMPTY);
    let only_needed = needed.difference(&optional);
    let tiers = [Some(&enders), Some(&closers), Some(&only_needed), Some(&needed), None];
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
