//! Which rules are inlined into their callers.
//!
//! The compiler inlines no rule that is part of a cycle, so each number in a nested list would cost a call. A small
//! rule of that kind is therefore split: it is inlined, and its nesting alternatives become functions of their own, as
//! does the loop over its operators.

use proc_macro2::TokenStream;

use super::calls::Calls;
use super::names;
use crate::resolve::{Grammar, NodeId, NodeKind, RuleId};
use crate::support::graph;
use crate::support::ids::{IdSet, IdVec};
use crate::syntax::Spacing;

/// The size of a rule that is worth inlining however often it is used.
const MAX_TINY_NODES: usize = 4;
/// How often a tiny rule that calls no other is inlined, whatever the compiler thinks.
const MAX_TINY_USES: usize = 4;
/// The most nodes that splitting may copy, over all uses of the rule.
const MAX_COPIED_NODES: usize = 80;

pub struct Inlining {
    hints: IdVec<RuleId, Hint>,
    outlined: IdSet<NodeId>,
}

#[derive(Clone, Copy)]
enum Hint {
    None,
    Inline,
    Always,
}

impl Inlining {
    pub fn new(grammar: &Grammar<'_>, calls: &Calls<'_>) -> Self {
        let callees = grammar.calls();
        let callers = graph::reversed(&callees);
        let uses = |rule: RuleId| callers[rule].len() + usize::from(grammar.rules[rule].is_entry());
        let hint = |rule: RuleId| match grammar.rules[rule].nodes().count() {
            ..=MAX_TINY_NODES if callees[rule].is_empty() && uses(rule) <= MAX_TINY_USES => Hint::Always,
            size if size <= MAX_TINY_NODES || uses(rule) == 1 => Hint::Inline,
            _ => Hint::None,
        };
        let mut inlining = Self { hints: grammar.rules.ids().map(hint).collect(), outlined: IdSet::EMPTY };
        for cycle in graph::cycles(&callees) {
            let members: IdSet<RuleId> = cycle.iter().copied().collect();
            let split = |&rule: &RuleId| Some((rule, nesting_parts(rule, uses(rule), &members, grammar, calls)?));
            if let Some((rule, nesting)) = cycle.iter().find_map(split) {
                inlining.hints[rule] = Hint::Always;
                inlining.outlined.add(&nesting);
            }
        }
        inlining
    }

    pub fn attribute(&self, rule: RuleId) -> TokenStream {
        match self.hints[rule] {
            Hint::None => code!(),
            Hint::Inline => code!(#[inline]),
            Hint::Always => names::inline_in_release(),
        }
    }

    /// Whether an alternative, or the loop of an `Operators` node, is a function of its own.
    pub fn is_outlined(&self, node: NodeId) -> bool {
        self.outlined.contains(node)
    }
}

/// The parts of `id` that lead back into `cycle`, if the rule is worth splitting.
fn nesting_parts(
    id: RuleId,
    uses: usize,
    cycle: &IdSet<RuleId>,
    grammar: &Grammar<'_>,
    calls: &Calls<'_>,
) -> Option<IdSet<NodeId>> {
    let rule = &grammar.rules[id];
    let choice = match grammar.nodes[rule.body].kind {
        NodeKind::Operators { operands, .. } if rule.syntax.spacing == Spacing::Spaced => operands,
        _ => rule.body,
    };
    let is_choice = matches!(grammar.nodes[choice].kind, NodeKind::Choice(_));
    if !is_choice || rule.recover().is_some() || calls.leads_to_tail(rule.body) {
        return None;
    }
    let alternative = |node: NodeId| grammar.ancestors(node).find(|&outer| grammar.nodes[outer].parent == Some(choice));
    let nests =
        |&node: &NodeId| matches!(grammar.nodes[node].kind, NodeKind::Call(callee, _) if cycle.contains(callee));
    let mut nesting: IdSet<NodeId> = rule.nodes().filter(nests).filter_map(alternative).collect();
    let leaves = rule.nodes().filter_map(alternative).filter(|&alternative| !nesting.contains(alternative)).count();
    if choice != rule.body {
        nesting.insert(rule.body);
    }
    (1..=MAX_COPIED_NODES).contains(&(leaves * uses)).then_some(nesting)
}
