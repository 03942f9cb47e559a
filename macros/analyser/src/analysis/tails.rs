//! Calls that are loops.

use descant_frontend::resolve::{Grammar, NodeId, NodeKind, Value};
use descant_frontend::syntax::{Count, mentioned_names};

/// Whether `call` ends its own rule and only passes the value on. The parser makes a loop of it, which uses no depth.
pub fn is_tail_call(call: NodeId, grammar: &Grammar<'_>) -> bool {
    if !matches!(grammar.nodes[call].kind, NodeKind::Call(callee, None) if callee == grammar.nodes[call].rule) {
        return false;
    }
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
    grammar.ancestors(node).all(|node| grammar.nodes[node].value == Value::Own && grammar.nodes[node].spans == 0)
        && grammar.steps_outward(node).all(passes_on)
}
