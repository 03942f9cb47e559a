//! Why a token can start a node, why a node can be empty, and why a token can follow it.

use super::Subject;
use super::example::Route;
use super::subject::brief;
use crate::resolve::{NodeId, NodeKind, TokenId};
use crate::support::{graph, words};

/// `, through call → path → NAME`, or nothing if one of `nodes` starts with the token itself.
pub fn start(subject: Subject<'_>, nodes: Vec<NodeId>, token: TokenId) -> String {
    let can_start = |node: &NodeId| subject.sets.first[*node].contains(token);
    let inner = |node| match subject.kind(node) {
        NodeKind::Call(callee, _) => vec![subject.grammar.rules[*callee].body],
        _ => subject.left_children(node).into_iter().filter(can_start).collect(),
    };
    let is_token = |node| matches!(subject.kind(node), NodeKind::Token(_));
    let path = graph::shortest_path(nodes.into_iter().filter(can_start), inner, is_token).unwrap_or_default();
    let mut links: Vec<String> = path.into_iter().filter_map(|node| callee(subject, node)).collect();
    if links.is_empty() {
        return String::new();
    }
    links.push(subject.token(token));
    format!(", through {}", words::chain(links))
}

fn callee(subject: Subject<'_>, node: NodeId) -> Option<String> {
    let NodeKind::Call(callee, _) = subject.kind(node) else { return None };
    Some(brief(&subject.grammar.rules[*callee].name))
}

/// ``, through `()` in `tail` (line 9)``, or nothing if the reason shows in `node` itself.
pub fn emptiness(subject: Subject<'_>, node: NodeId) -> String {
    let inner = |&node: &NodeId| match (subject.kind(node), subject.pieces(node).as_slice()) {
        (NodeKind::Call(callee, _), _) => Some(subject.grammar.rules[*callee].body),
        (NodeKind::Choice(_) | NodeKind::Operators { .. }, _) => {
            subject.kind(node).children().into_iter().find(|&child| subject.sets.nullable[child])
        }
        (_, [only]) => Some(only.node),
        _ => None,
    };
    // Left recursion can make this a circle.
    let cause = std::iter::successors(Some(node), inner).take(subject.grammar.nodes.len()).last().unwrap_or(node);
    if subject.grammar.nodes[cause].rule == subject.grammar.nodes[node].rule {
        return String::new();
    }
    format!(", through {} in {}{}", subject.quote(cause), subject.rule_of(cause), subject.line(cause))
}

/// What brings a token after a node, in the node's own rule.
#[derive(Clone, Copy)]
pub enum Follower {
    Item(NodeId),
    /// The next round of this repetition.
    Round(NodeId),
    Operator(NodeId),
}

pub fn follower(subject: Subject<'_>, node: NodeId, token: TokenId) -> Option<Follower> {
    let can_start = |node: &NodeId| subject.sets.first[*node].contains(token);
    let ancestors: Vec<NodeId> = subject.grammar.ancestors(node).collect();
    ancestors.windows(2).find_map(|pair| match (pair[0], subject.kind(pair[1])) {
        (child, NodeKind::Sequence(parts)) => {
            parts.iter().map(|part| part.node).filter(|&later| later > child).find(can_start).map(Follower::Item)
        }
        (child, NodeKind::Repeat(repeat)) => {
            let is_next =
                subject.sets.again(repeat).contains(token) || (child != repeat.body && can_start(&repeat.body));
            is_next.then_some(Follower::Round(pair[1]))
        }
        (_, NodeKind::Operators { operators, .. }) => {
            operators.iter().map(|operator| operator.alternative.node).find(can_start).map(Follower::Operator)
        }
        _ => None,
    })
}

/// Where `token` can follow the node to which `route` leads.
pub fn sequel(subject: Subject<'_>, route: &Route, token: TokenId) -> Option<String> {
    let (name, stops) = (subject.token(token), &route.stops[route.followed.unwrap_or(0)..]);
    let (&followed, &target) = (stops.first()?, stops.last()?);
    let can_end_with = |outer_count: usize| {
        let rules = stops.iter().skip(outer_count).map(|&stop| subject.grammar.nodes[stop].rule);
        let rules: Vec<String> = rules.map(|rule| brief(&subject.grammar.rules[rule].name)).collect();
        match rules.len() {
            0 | 1 => String::new(),
            2 => format!(" can end with {}, and", subject.rule_of(target)),
            _ => format!(" can end with {}, through {}, and", subject.rule_of(target), words::chain(rules)),
        }
    };
    if route.followed.is_none() {
        return Some(format!("{name} can come next: {}{} is a `pub` rule", subject.rule_of(followed), can_end_with(0)));
    }
    let (source, what, starts) = match follower(subject, followed, token)? {
        Follower::Item(item) => (item, "", vec![item]),
        Follower::Round(repeat) => (repeat, "the next round of ", subject.kind(repeat).children()),
        Follower::Operator(operator) => (operator, "the operator ", vec![operator]),
    };
    let why = start(subject, starts, token).replacen(", through", &format!(", which can start with {name} through"), 1);
    let before = if followed == target { "it".to_owned() } else { subject.quote(followed) };
    Some(format!(
        "{name} can come next: {before}{} is followed in {}{} by {what}{}{why}",
        can_end_with(1),
        subject.rule_of(source),
        subject.line(source),
        subject.quote(source)
    ))
}
