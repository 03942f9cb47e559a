//! Why a token can start a node, why a node can be empty, and why a token can follow it.

use descant_frontend::resolve::{NodeId, NodeKind, RuleId, Source, TokenId};
use descant_frontend::support::graph;
use descant_frontend::support::words::{self, brief};

use crate::Subject;
use crate::example::Route;

/// The calls on a shortest way from one of `nodes` down to `token`, as their first token.
pub fn calls_to(subject: Subject<'_>, nodes: Vec<NodeId>, token: TokenId) -> Vec<RuleId> {
    let can_start = |mut nodes: Vec<NodeId>| {
        nodes.retain(|&node| subject.sets.first[node].contains(token));
        nodes
    };
    let inner = |node| match subject.callee(node) {
        Some(callee) => vec![subject.grammar.rules[callee].body],
        None => can_start(subject.sets.left_children(subject.kind(node))),
    };
    let path = graph::shortest_path(&can_start(nodes), &inner, &mut |node| subject.kind(node).token().is_some());
    path.unwrap_or_default().iter().filter_map(|&node| subject.callee(node)).collect()
}

/// `call → path → NAME`, unless the spelling of `node` says as much.
pub fn start(subject: Subject<'_>, node: NodeId, token: TokenId) -> Option<String> {
    let starts = if subject.repeat(node).is_some() { subject.kind(node).children() } else { vec![node] };
    let mut links = names(subject, &calls_to(subject, starts, token));
    if links.is_empty() || links == [subject.grammar.spell(node)] {
        return None;
    }
    links.push(subject.token(token));
    Some(words::chain(links))
}

fn names(subject: Subject<'_>, rules: &[RuleId]) -> Vec<String> {
    rules.iter().map(|&rule| brief(&subject.grammar.rules[rule].name)).collect()
}

/// ``, through `()` in `tail` (line 9)``, or nothing if the reason shows in `node` itself.
pub fn emptiness(subject: Subject<'_>, node: NodeId) -> String {
    let inner = |&node: &NodeId| match (subject.kind(node), subject.terms(node).as_slice()) {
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

/// In `#[prefer] a+ | b`, the attribute seems to stand on the repetition `node`, but does not.
pub fn misread_prefer(subject: Subject<'_>, node: NodeId) -> Option<String> {
    let (_, repeat) = subject.repeat(node)?;
    let guard = subject.alternative(subject.grammar.nodes[node].parent?)?.guard.as_ref()?;
    let is_prefer = guard.when.is_none() && guard.peeks().next().is_none();
    (is_prefer && repeat.guard.is_none() && subject.neighbours(node)?.1 == 0).then(|| {
        format!(
            "the `prefer` before {} guards the whole alternative, and parentheses give that item its own",
            subject.quote(node)
        )
    })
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
    let can_start = |node: NodeId| subject.sets.first[node].contains(token);
    subject.grammar.steps_outward(node).find_map(|(child, parent)| match subject.kind(parent) {
        NodeKind::Sequence(parts) => {
            parts.iter().map(|part| part.node).find(|&later| later > child && can_start(later)).map(Follower::Item)
        }
        NodeKind::Repeat(repeat) => {
            let goes_on =
                subject.sets.again(repeat).contains(token) || (child != repeat.body && can_start(repeat.body));
            goes_on.then_some(Follower::Round(parent))
        }
        NodeKind::Operators { operators, .. } => {
            operators.iter().map(|it| it.alternative.node).find(|&it| can_start(it)).map(Follower::Operator)
        }
        _ => None,
    })
}

/// Where `token` can follow the node to which `route` leads.
pub fn sequel(subject: Subject<'_>, route: &Route, token: TokenId) -> Option<String> {
    let inner_stops = &route.stops[route.followed.map_or(0, |index| index + 1)..];
    let ended = Vec::from_iter(inner_stops.iter().rev().map(|&stop| subject.grammar.nodes[stop].rule));
    let target = *route.stops.last()?;
    let is_whole_rule = ended.first().is_some_and(|&rule| {
        subject.grammar.rules[rule].body == target && matches!(subject.grammar.nodes[target].source, Source::Rule)
    });
    let (it, ends) = (subject.quote(target), &ended[usize::from(is_whole_rule)..]);
    let which = match ends {
        [] => it,
        [rule] => format!("{it} can end {}, which", subject.rule(*rule)),
        [inner, outer] => format!("{it} can end {} and so {}, which", subject.rule(*inner), subject.rule(*outer)),
        [inner, .., outer] => {
            let chain = words::chain(names(subject, ends));
            format!("{it} can end {} and so {} ({chain}), which", subject.rule(*inner), subject.rule(*outer))
        }
    };
    let Some(followed) = route.followed.map(|index| route.stops[index]) else {
        return Some(format!("{which} is a `pub` rule"));
    };
    let (source, what) = match follower(subject, followed, token)? {
        Follower::Item(item) => (item, ""),
        Follower::Round(repeat) => (repeat, "the next round of "),
        Follower::Operator(operator) => (operator, "the operator "),
    };
    let rule = subject.grammar.nodes[source].rule;
    let place = match ended.as_slice() {
        [] => String::new(),
        [only] if *only == rule && ends.is_empty() => String::new(),
        _ => format!(" in {}{}", if ended.contains(&rule) { "an outer " } else { "" }, subject.rule(rule)),
    };
    let why = start(subject, source, token).map(|chain| format!(", through {chain}")).unwrap_or_default();
    Some(format!("{which} is followed by {what}{}{place}{}{why}", subject.quote(source), subject.line(source)))
}
