//! Which calls count as a level of nesting, and which become loops.

use descant_analyser::analysis::is_tail_call;
use descant_frontend::resolve::{Grammar, NodeId, NodeKind, RuleId};
use descant_frontend::support::graph;
use descant_frontend::support::ids::{IdSet, IdVec};
use descant_frontend::syntax::Fixity;

pub struct Calls {
    /// Each rule's place in an order that has callees first, wherever cycles allow that.
    position: IdVec<RuleId, usize>,
    /// The tail calls, and the nodes around them.
    tails: IdSet<NodeId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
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
