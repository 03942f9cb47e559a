//! Tokens that always come in pairs, as `(` and `)` do.
//!
//! A peek that starts between such a pair cannot get past the closer, and one that reads the opener leaves the pair
//! where the parser does. So the search can jump over all that is between them.

use descant_frontend::resolve::{Grammar, NodeId, NodeKind, Role, RuleId, TokenId, TokenSet};
use descant_frontend::support::ids::IdSet;
use descant_frontend::support::map::Map;

/// For the node of each opener, that of its closer. The tokens are paired like this wherever they are among `nodes`,
/// except at the end of a peek: after the `"("` of `peek(name "(")`, nothing is read.
pub fn closers(nodes: &[NodeId], grammar: &Grammar<'_>) -> Map<NodeId, NodeId> {
    let mut uses = grammar.tokens.map(|_| Vec::new());
    // The tokens that come later in the same sequence, at every use of a token.
    let mut always_later = grammar.tokens.map(|_| None::<TokenSet>);
    for &node in nodes {
        let Some(token) = grammar.nodes[node].kind.token() else { continue };
        uses[token].push(node);
        if ends_a_peek(node, grammar) {
            continue;
        }
        let later: TokenSet = siblings(node, grammar).iter().filter(|it| it.0 > node).map(|it| it.1).collect();
        always_later[token] = Some(always_later[token].as_ref().map_or(later.clone(), |it| it.intersection(&later)));
    }
    let (mut closers, mut paired) = (Map::default(), TokenSet::EMPTY);
    for (closer, closer_uses) in uses.iter() {
        let (mut pairs, mut openers, mut are_all_paired) = (Vec::new(), TokenSet::EMPTY, true);
        for &node in closer_uses {
            let siblings = siblings(node, grammar);
            let earlier = siblings.iter().rev().skip_while(|it| it.0 >= node).take_while(|it| it.1 != closer);
            let can_open = |token| !paired.contains(token) && always_later[token].iter().any(|it| it.contains(closer));
            match earlier.into_iter().find(|it| can_open(it.1)) {
                Some(&(opener, token)) => {
                    pairs.push((opener, node));
                    openers.insert(token);
                }
                None if ends_a_peek(node, grammar) => {}
                None => {
                    are_all_paired = false;
                    break;
                }
            }
        }
        let opener_uses = openers.iter().flat_map(|opener| &uses[opener]).filter(|&&node| !ends_a_peek(node, grammar));
        if are_all_paired && pairs.len() == opener_uses.count() {
            paired.add(&openers);
            closers.extend(pairs);
        }
    }
    closers
}

/// The nodes that `root` reaches without going between an opener and its closer.
pub fn nodes_outside(root: RuleId, closers: &Map<NodeId, NodeId>, grammar: &Grammar<'_>) -> Vec<NodeId> {
    let (mut nodes, mut rules, mut open) = (Vec::new(), IdSet::of(root), vec![grammar.rules[root].body]);
    while let Some(node) = open.pop() {
        nodes.push(node);
        let kind = &grammar.nodes[node].kind;
        let mut callees =
            kind.guards().iter().filter_map(|guard| Some(guard.recognizer.as_ref()?.rule)).collect::<Vec<_>>();
        if let NodeKind::Call(callee, _) = kind {
            callees.push(*callee);
        }
        open.extend(callees.into_iter().filter(|&callee| rules.insert(callee)).map(|it| grammar.rules[it].body));
        let mut closer = None;
        for child in kind.children() {
            if closer.is_none_or(|closer| closer < child) {
                closer = closers.get(&child).copied();
                open.push(child);
            }
        }
    }
    nodes
}

fn ends_a_peek(node: NodeId, grammar: &Grammar<'_>) -> bool {
    grammar.rule_of(node).role == Role::Peek
        && grammar.steps_outward(node).all(|(inner, outer)| match &grammar.nodes[outer].kind {
            NodeKind::Sequence(parts) => parts.last().is_some_and(|last| last.node == inner),
            kind => matches!(kind, NodeKind::Choice(_)),
        })
}

/// The tokens that stand directly in the sequence of which `node` is a part.
fn siblings(node: NodeId, grammar: &Grammar<'_>) -> Vec<(NodeId, TokenId)> {
    let mut tokens = Vec::new();
    if let Some(NodeKind::Sequence(parts)) = grammar.nodes[node].parent.map(|parent| &grammar.nodes[parent].kind) {
        for part in parts {
            tokens.extend(grammar.nodes[part.node].kind.token().map(|token| (part.node, token)));
        }
    }
    tokens
}
