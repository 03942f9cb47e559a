//! Which calls count as a level of nesting, and which become loops.

use crate::resolve::{Grammar, NodeId, NodeKind, RuleId, Value};
use crate::support::graph;
use crate::support::ids::{IdSet, IdVec};
use crate::syntax::{Count, Fixity, mentioned_names};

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
        for (id, node) in grammar.nodes.iter() {
            if matches!(node.kind, NodeKind::Call(callee, None) if callee == node.rule) && is_tail(id, grammar) {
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

fn is_tail(call: NodeId, grammar: &Grammar<'_>) -> bool {
    let rule = grammar.rule_of(call);
    for (inner, outer) in grammar.steps_outward(call) {
        let is_last = match &grammar.nodes[outer].kind {
            NodeKind::Sequence(parts) => parts.last().is_some_and(|part| part.node == inner && part.binding.is_none()),
            NodeKind::Repeat(repeat) => repeat.count == Count::Optional,
            kind => matches!(kind, NodeKind::Choice(_)),
        };
        if !is_last {
            return false;
        }
    }
    let has_no_value = grammar.nodes[rule.body].value == Value::Unused;
    rule.recover().is_none() && (has_no_value || gives_the_rules_value(call, grammar)) && keeps_arguments(call, grammar)
}

/// Whether a rule calls itself with the arguments that it was given.
fn keeps_arguments(call: NodeId, grammar: &Grammar<'_>) -> bool {
    for (parameter, argument) in grammar.rule_of(call).parameters.iter().zip(&grammar.nodes[call].arguments) {
        let is_shadowed = |pattern: &&_| mentioned_names(pattern).any(|name| name == *parameter.name);
        if *parameter.name != argument.tokens.to_string() || grammar.bindings_before(call).iter().any(is_shadowed) {
            return false;
        }
    }
    true
}

/// Whether the value of `node` becomes that of its rule, unchanged.
pub fn gives_the_rules_value(node: NodeId, grammar: &Grammar<'_>) -> bool {
    let passes_on = |(inner, outer): (NodeId, NodeId)| match &grammar.nodes[outer].kind {
        NodeKind::Sequence(parts) => parts.iter().all(|part| grammar.gives_value(part) == (part.node == inner)),
        kind => !matches!(kind, NodeKind::Repeat(_)),
    };
    grammar.ancestors(node).all(|node| grammar.nodes[node].value == Value::Own)
        && grammar.steps_outward(node).all(passes_on)
}
