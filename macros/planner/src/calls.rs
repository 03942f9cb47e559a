//! Which calls count as a level of nesting, which become loops, and which lead a peek to the user's code.

use descant_analyser::analysis::is_tail_call;
use descant_frontend::resolve::{Grammar, NodeId, NodeKind, Role, RuleId};
use descant_frontend::support::graph;
use descant_frontend::support::ids::{IdSet, IdVec};
use descant_frontend::syntax::Fixity;

use crate::choices::has_computed_count;

pub struct Calls {
    /// Each rule's place in an order that has callees first, wherever cycles allow that.
    position: IdVec<RuleId, usize>,
    /// The tail calls, and the nodes around them.
    tails: IdSet<NodeId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallKind {
    Plain,
    /// It closes a cycle of rules, so it is checked against the limits.
    Descent,
    /// A rule ends in itself and only passes the value on.
    Tail,
}

impl Calls {
    pub fn new(grammar: &Grammar<'_>) -> Self {
        let order = graph::postorder(&grammar.calls(), grammar.entries().chain(grammar.rules.ids()));
        let mut calls = Self { position: grammar.rules.map(|_| 0), tails: IdSet::EMPTY };
        for (index, rule) in order.into_iter().enumerate() {
            calls.position[rule] = index;
        }
        for id in grammar.nodes.ids() {
            if is_tail_call(id, grammar) {
                grammar.ancestors(id).for_each(|node| _ = calls.tails.insert(node));
            }
        }
        calls
    }

    pub fn kind(&self, node: NodeId, grammar: &Grammar<'_>) -> CallKind {
        match grammar.nodes[node].kind {
            // Such an operand has only tighter operators, so these calls nest no deeper than there are levels.
            NodeKind::Call(_, Some(operand)) if matches!(operand.fixity, Fixity::Left | Fixity::Nonassoc) => {
                CallKind::Plain
            }
            NodeKind::Call(..) if self.leads_to_tail(node) => CallKind::Tail,
            NodeKind::Call(callee, _) if self.closes_cycle(grammar.nodes[node].rule, callee) => CallKind::Descent,
            _ => CallKind::Plain,
        }
    }

    pub fn closes_cycle(&self, caller: RuleId, callee: RuleId) -> bool {
        self.position[callee] >= self.position[caller]
    }

    /// Whether `node` can end in a tail call.
    pub fn leads_to_tail(&self, node: NodeId) -> bool {
        self.tails.contains(node)
    }
}

/// The nodes of recognizers that can reach a `when`, or a length or count that Rust code gives. How those read a text
/// depends on more than the text, so it cannot be remembered.
pub fn running_code(grammar: &Grammar<'_>) -> IdSet<NodeId> {
    let mut users = grammar.nodes.map(|_| Vec::new());
    let mut causes = Vec::new();
    for (id, node) in grammar.nodes.iter().filter(|(_, node)| grammar.rules[node.rule].role != Role::Parser) {
        users[id].extend(node.parent);
        let guards = node.kind.guards();
        let mut callees = Vec::from_iter(guards.iter().flat_map(|guard| guard.peeks()).map(|peek| peek.rule));
        match &node.kind {
            NodeKind::Call(callee, _) => callees.push(*callee),
            NodeKind::Take(length, _) if length.spelling().parse::<usize>().is_err() => causes.push(id),
            NodeKind::Repeat(repeat) if has_computed_count(repeat) => causes.push(id),
            _ => {}
        }
        callees.into_iter().for_each(|callee| users[grammar.rules[callee].body].push(id));
        causes.extend(guards.iter().any(|guard| guard.when.is_some()).then_some(id));
    }
    graph::reachable(&users, causes)
}
