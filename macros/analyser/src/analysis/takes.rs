//! The choices that would depend on a `take!` or an `embed!`, whose text no token predicts.

use descant_frontend::resolve::{Grammar, NodeId, NodeKind, Role, RuleId};
use descant_frontend::support::graph;
use descant_frontend::support::ids::IdVec;
use descant_frontend::syntax::Trailing;

use super::{Defect, Sets};

pub fn choices_on_takes(grammar: &Grammar<'_>, sets: &Sets) -> Vec<Defect> {
    let mut defects = Vec::new();
    if sets.leading_take.values().all(Option::is_none) {
        return defects;
    }
    let following = following_takes(grammar, sets);
    for (id, node) in grammar.nodes.iter() {
        let leading = |nodes: &[NodeId]| nodes.iter().find_map(|&node| sets.leading_take[node]);
        let rule = &grammar.rules[node.rule];
        let take = match &node.kind {
            _ if rule.role == Role::Peek && rule.body == id && sets.leading_take[id].is_some() => sets.leading_take[id],
            NodeKind::Choice(_) => sets.leading_take[id].or(following[id].filter(|_| sets.nullable[id])),
            NodeKind::Operators { .. } => leading(&node.kind.children()[1..]).or(following[id]),
            NodeKind::Repeat(repeat) => match repeat.separator {
                Some((separator, Trailing::Allowed)) if repeat.is_exact() => leading(&[separator]).or(following[id]),
                _ if repeat.is_exact() => None,
                // Only the separator is chosen, and an item always comes after it.
                Some((separator, Trailing::Forbidden)) if !sets.nullable[id] && !sets.nullable[separator] => {
                    leading(&[separator]).or(following[id])
                }
                _ => leading(&node.kind.children()).or(following[id]),
            },
            _ => None,
        };
        defects.extend(take.map(|take| Defect::ChoiceOnTake { choice: id, take }));
    }
    defects
}

/// A `take!` that can come right after each node: FOLLOW, for what is no token.
fn following_takes(grammar: &Grammar<'_>, sets: &Sets) -> IdVec<NodeId, Option<NodeId>> {
    let mut following = grammar.nodes.map(|_| None);
    let order = sets.reached.iter().collect::<Vec<_>>();
    graph::settle(&order, &grammar.calls(), &mut |rule: RuleId| {
        let mut has_grown = false;
        for node in grammar.rules[rule].nodes().rev() {
            let after = following[node];
            let before =
                |next: NodeId, after: Option<NodeId>| sets.leading_take[next].or(after.filter(|_| sets.nullable[next]));
            match &grammar.nodes[node].kind {
                NodeKind::Call(callee, _) => {
                    let of_callee = &mut following[grammar.rules[*callee].body];
                    has_grown |= of_callee.is_none() && after.is_some();
                    *of_callee = of_callee.or(after);
                }
                NodeKind::Sequence(parts) => {
                    let mut after = after;
                    for part in parts.iter().rev() {
                        following[part.node] = after;
                        after = before(part.node, after);
                    }
                }
                NodeKind::Repeat(repeat) if repeat.most() != Some(1) => {
                    let mut next_round = before(repeat.body, after);
                    if let Some((separator, _)) = repeat.separator {
                        following[separator] = next_round;
                        next_round = before(separator, next_round);
                    }
                    following[repeat.body] = after.or(next_round);
                }
                kind => kind.children().into_iter().for_each(|child| following[child] = after),
            }
        }
        has_grown
    });
    following
}
