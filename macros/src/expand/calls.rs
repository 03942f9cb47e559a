//! Which calls count as a level of nesting, and which become loops.

use crate::resolve::{Grammar, NodeId, NodeKind, RuleId, Value};
use crate::support::graph;
use crate::support::ids::IdVec;
use crate::syntax::{Count, Fixity};

pub struct Calls<'g> {
    grammar: &'g Grammar<'g>,
    /// Each rule's place in an order that has callees first, wherever cycles allow that.
    position: IdVec<RuleId, usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CallKind {
    Plain,
    /// It closes a cycle of rules, so it is checked against the limits.
    Descent,
    /// A rule ends in itself and only passes the value on.
    Tail,
}

impl<'g> Calls<'g> {
    pub fn new(grammar: &'g Grammar<'g>) -> Self {
        let order = graph::postorder(&grammar.calls(), grammar.entries().chain(grammar.rules.ids()));
        let mut position = grammar.rules.map(|_| 0);
        for (index, rule) in order.into_iter().enumerate() {
            position[rule] = index;
        }
        Self { grammar, position }
    }

    pub fn kind(&self, node: NodeId) -> CallKind {
        let caller = self.grammar.nodes[node].rule;
        match self.grammar.nodes[node].kind {
            // Such an operand has only tighter operators, so these calls nest no deeper than there are levels.
            NodeKind::Call(_, Some(operand)) if matches!(operand.fixity, Fixity::Left | Fixity::Nonassoc) => {
                CallKind::Plain
            }
            NodeKind::Call(callee, None) if callee == caller && self.is_tail(node) => CallKind::Tail,
            NodeKind::Call(callee, _) if self.position[callee] >= self.position[caller] => CallKind::Descent,
            _ => CallKind::Plain,
        }
    }

    /// Whether `node` can end in a tail call.
    pub fn leads_to_tail(&self, node: NodeId) -> bool {
        match &self.grammar.nodes[node].kind {
            NodeKind::Sequence(parts) => parts.last().is_some_and(|part| self.leads_to_tail(part.node)),
            NodeKind::Call(..) => self.kind(node) == CallKind::Tail,
            kind => kind.children().into_iter().any(|child| self.leads_to_tail(child)),
        }
    }

    fn is_tail(&self, call: NodeId) -> bool {
        let grammar = self.grammar;
        let rule = grammar.rule_of(call);
        let is_last = |(inner, outer): (NodeId, NodeId)| match &grammar.nodes[outer].kind {
            NodeKind::Sequence(parts) => parts.last().is_some_and(|part| part.node == inner && part.binding.is_none()),
            NodeKind::Repeat(repeat) => repeat.count == Count::Optional,
            kind => matches!(kind, NodeKind::Choice(_)),
        };
        let has_no_value = grammar.nodes[rule.body].value == Value::Unused;
        rule.recover().is_none()
            && (has_no_value || gives_the_rules_value(call, grammar))
            && grammar.steps_outward(call).all(is_last)
    }
}

/// Whether the value of `node` becomes that of its rule, unchanged.
pub fn gives_the_rules_value(node: NodeId, grammar: &Grammar<'_>) -> bool {
    let passes_on = |(inner, outer): (NodeId, NodeId)| match &grammar.nodes[outer].kind {
        NodeKind::Sequence(parts) => {
            parts.iter().filter(|part| grammar.gives_value(part)).map(|part| part.node).eq([inner])
        }
        kind => !matches!(kind, NodeKind::Repeat(_)),
    };
    grammar.ancestors(node).all(|node| grammar.nodes[node].value == Value::Own)
        && grammar.steps_outward(node).all(passes_on)
}
