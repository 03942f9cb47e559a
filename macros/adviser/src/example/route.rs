//! A shortest chain of calls from a `pub` rule to a node.
//!
//! A conflict with an empty branch is real only where the token can follow, and that may be deeper than the first place
//! where the node is reached: `else` dangles only in a second `if`. So the search runs outwards from the node, and
//! remembers whether it has yet to find a caller that puts the token after the call.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use descant_frontend::resolve::{END, NodeId, NodeKind, RuleId, TokenId};
use descant_frontend::support::ids::Id;

use super::Examples;
use crate::Subject;

pub struct Route {
    /// The calls, outermost first, and then the node.
    pub stops: Vec<NodeId>,
    /// The index in `stops` of the node that the token follows in its own rule. `None` for the end of input.
    pub followed: Option<usize>,
}

/// A rule on the way out, and whether the token still has to follow it.
type Exit = (RuleId, bool);

impl Examples<'_> {
    /// A shortest way from a `pub` rule to `target`, along which `follower` can come right after it.
    pub fn route(&self, target: NodeId, follower: Option<TokenId>) -> Option<Route> {
        let subject = self.subject;
        let mut queue = BinaryHeap::from([Reverse((0_u64, target, None::<Exit>))]);
        let mut reached: Vec<Option<(NodeId, Option<Exit>)>> = vec![None; 2 * subject.grammar.rules.len()];
        let slot = |(rule, needs_follower): Exit| 2 * rule.index() + usize::from(needs_follower);
        while let Some(Reverse((length, node, inner))) = queue.pop() {
            let needed =
                follower.filter(|&token| inner.is_none_or(|inner| inner.1) && !is_followed(subject, node, token));
            let state @ (rule, needs_follower) = (subject.grammar.nodes[node].rule, needed.is_some());
            if (needs_follower && !subject.sets.rest[node].is_open) || reached[slot(state)].is_some() {
                continue;
            }
            reached[slot(state)] = Some((node, inner));
            if subject.grammar.rules[rule].is_entry() && needed.is_none_or(|token| token == END) {
                let (mut route, mut next) = (Route { stops: Vec::new(), followed: None }, Some(state));
                while let Some(state @ (_, needs_follower)) = next {
                    if follower.is_some() && !needs_follower {
                        route.followed = Some(route.stops.len());
                    }
                    let (stop, inner) = reached[slot(state)]?;
                    route.stops.push(stop);
                    next = inner;
                }
                return Some(route);
            }
            for &call in &subject.analysis.network.callers[rule] {
                queue.push(Reverse((length.saturating_add(self.offsets[call]), call, Some(state))));
            }
        }
        None
    }
}

/// Whether the rule of `node` puts `token` after it.
fn is_followed(subject: Subject<'_>, node: NodeId, token: TokenId) -> bool {
    let (rest, rule) = (&subject.sets.rest[node], subject.grammar.nodes[node].rule);
    let is_operand = rest.is_open && !matches!(subject.kind(node), NodeKind::Operators { .. });
    rest.next.contains(token) || (is_operand && subject.sets.operators[rule].contains(token))
}
