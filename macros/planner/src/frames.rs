//! Which rules are inlined into their callers, and which alternatives get a stack frame of their own.
//!
//! The compiler inlines no rule that is part of a cycle, so each number in a nested list would cost a call. A small
//! rule of that kind is therefore split: it is inlined, and its nesting alternatives are kept out of line, as is the
//! loop over its operators.

use descant_analyser::analysis::gives_the_rules_value;
use descant_frontend::resolve::{Grammar, NodeId, NodeKind, RuleId, Value};
use descant_frontend::support::graph::{self, Graph};
use descant_frontend::support::ids::{IdSet, IdVec};
use descant_frontend::syntax::mentioned_names;

use crate::{Calls, Gaps, Looks, Step};

/// The size of a rule that is worth inlining however often it is used.
const MAX_TINY_NODES: usize = 4;
/// How often a tiny rule that calls no other is inlined, whatever the compiler thinks.
const MAX_TINY_USES: usize = 4;
/// The most nodes that splitting may copy, over all uses of the rule.
const MAX_COPIED_NODES: usize = 80;
/// The most nodes and scanner states of a parser that is inlined whole.
const MAX_FLAT_SIZE: usize = 160;
/// The most nodes that one function may gather by inlining. The optimiser's time grows faster than a function's size.
const MAX_GATHERED_NODES: usize = 500;
/// The most calls and blocks of a choice whose alternatives share a frame.
const MAX_SHARING_VALUES: usize = 16;

pub struct Frames {
    /// Whether the whole parser is inlined into its entry functions, so that its state can stay in registers.
    pub is_flat: bool,
    pub hints: IdVec<RuleId, Hint>,
    /// Of each alternative. That of an `Operators` node is for its loop.
    pub of: IdVec<NodeId, Frame>,
}

#[derive(Clone, Copy)]
pub enum Hint {
    None,
    Inline,
    Always,
    Never,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Frame {
    Shared,
    /// Its own in a debug build, where a frame holds the variables of all its alternatives at once.
    Apart,
    OutOfLine,
}

impl Frames {
    pub fn new(grammar: &Grammar<'_>, calls: &Calls, steps: &IdVec<NodeId, Step>, looks: &Looks) -> Self {
        let callees = grammar.calls();
        let callers = graph::reversed(&callees);
        let uses = |rule: RuleId| callers[rule].len() + usize::from(grammar.rules[rule].is_entry());
        let is_flat = flat_size(grammar, steps, looks).is_some_and(|size| size <= MAX_FLAT_SIZE);
        let mut frames = Self { is_flat, hints: IdVec::default(), of: grammar.nodes.map(|_| Frame::Shared) };
        for (id, rule) in grammar.rules.iter() {
            frames.hints.push(match rule.nodes().count() {
                _ if is_flat => Hint::Always,
                ..=MAX_TINY_NODES if callees[id].is_empty() && uses(id) <= MAX_TINY_USES => Hint::Always,
                size if size <= MAX_TINY_NODES || uses(id) == 1 => Hint::Inline,
                _ => Hint::None,
            });
        }
        frames.limit_inlining(grammar, &callees);
        frames.part_large_choices(grammar, calls);
        for cycle in graph::cycles(&callees) {
            for &rule in &cycle {
                if let Some(nesting) = nesting_parts(rule, uses(rule), &cycle, grammar, calls, steps) {
                    frames.hints[rule] = Hint::Always;
                    nesting.iter().for_each(|node| frames.of[node] = Frame::OutOfLine);
                    break;
                }
            }
        }
        frames
    }

    /// The compiler inlines a rule that is used once, however large that makes its caller.
    fn limit_inlining(&mut self, grammar: &Grammar<'_>, callees: &Graph<RuleId>) {
        let mut sizes = grammar.rules.map(|_| 0_usize);
        for rule in graph::postorder(callees, grammar.rules.ids()) {
            let (own, mut inlined) = (grammar.rules[rule].nodes().count(), Vec::new());
            sizes[rule] = own;
            for &callee in &callees[rule] {
                if matches!(self.hints[callee], Hint::Inline) && callee != rule && sizes[callee] > MAX_TINY_NODES {
                    sizes[rule] += sizes[callee];
                    inlined.push(callee);
                }
            }
            if sizes[rule] > MAX_GATHERED_NODES {
                sizes[rule] = own;
                for callee in inlined {
                    self.hints[callee] = Hint::Never;
                }
            }
        }
    }

    fn part_large_choices(&mut self, grammar: &Grammar<'_>, calls: &Calls) {
        let mut values = grammar.nodes.map(|_| 0);
        for (id, node) in grammar.nodes.iter() {
            let mut alternatives = node.kind.children();
            values[id] = usize::from(matches!(node.kind, NodeKind::Call(..) | NodeKind::Action(_)));
            for &child in &alternatives {
                values[id] += values[child];
            }
            match node.kind {
                NodeKind::Choice(_) if values[id] > MAX_SHARING_VALUES && can_part(id, grammar) => {}
                NodeKind::Operators { operands, .. } if values[id] - values[operands] > MAX_SHARING_VALUES => {
                    alternatives.remove(0);
                }
                _ => continue,
            }
            for alternative in alternatives {
                if !calls.leads_to_tail(alternative) && (values[alternative] > 0 || node.value == Value::Own) {
                    self.of[alternative] = Frame::Apart;
                }
            }
        }
    }
}

/// The size of the parser with everything inlined. There is none if it recurses, and no gain if it has to call out with
/// its state anyway.
fn flat_size(grammar: &Grammar<'_>, steps: &IdVec<NodeId, Step>, looks: &Looks) -> Option<usize> {
    let (calls, mut sizes) = (grammar.calls(), grammar.rules.map(|_| 0_usize));
    let calls_out = !looks.skip_bytes.is_empty() || grammar.has_recovery() || grammar.syntax.header.reads_tokens();
    if calls_out || !graph::cycles(&calls).is_empty() {
        return None;
    }
    for rule in graph::postorder(&calls, grammar.entries()) {
        for node in grammar.rules[rule].nodes() {
            let mut size = 1 + steps[node].look.map_or(0, |look| looks.size(look));
            for choice in &steps[node].choices {
                size += choice.looks().map(|look| looks.size(look)).sum::<usize>();
            }
            sizes[rule] += size;
        }
        for &callee in &calls[rule] {
            sizes[rule] = sizes[rule].saturating_add(sizes[callee]);
        }
    }
    Some(grammar.entries().fold(0, |total: usize, entry| total.saturating_add(sizes[entry])))
}

/// An alternative with a frame of its own is a closure. That needs a known type, and could not give back a `mut` binding
/// that it has moved.
fn can_part(choice: NodeId, grammar: &Grammar<'_>) -> bool {
    let is_mutable = |pattern: &&_| mentioned_names(pattern).any(|name| name == "mut");
    (grammar.nodes[choice].value != Value::Own || gives_the_rules_value(choice, grammar))
        && !grammar.bindings_before(choice).iter().any(is_mutable)
}

/// The parts of `id` that lead back into `cycle`, if the rule is worth splitting.
fn nesting_parts(
    id: RuleId,
    uses: usize,
    cycle: &[RuleId],
    grammar: &Grammar<'_>,
    calls: &Calls,
    steps: &IdVec<NodeId, Step>,
) -> Option<IdSet<NodeId>> {
    let (rule, mut nesting) = (&grammar.rules[id], IdSet::EMPTY);
    let step = &steps[rule.body];
    let choice = match grammar.nodes[rule.body].kind {
        // The rule has to tell from the next token alone whether the loop has anything to do.
        NodeKind::Operators { operands, .. } if step.gaps == Gaps::Free && step.choices[0].is_plain() => {
            nesting.insert(rule.body);
            operands
        }
        _ => rule.body,
    };
    let NodeKind::Choice(alternatives) = &grammar.nodes[choice].kind else { return None };
    let mut leaves = 0;
    for alternative in alternatives {
        let (mut open, mut size) = (vec![alternative.node], 0);
        while let Some(node) = open.pop() {
            size += 1;
            match &grammar.nodes[node].kind {
                NodeKind::Call(callee, _) if cycle.binary_search(callee).is_ok() => {
                    _ = nesting.insert(alternative.node)
                }
                kind => open.extend(kind.children()),
            }
        }
        leaves += if nesting.contains(alternative.node) { 0 } else { size };
    }
    let is_worth_it = (1..=MAX_COPIED_NODES).contains(&(leaves * uses)) && !calls.leads_to_tail(rule.body);
    (is_worth_it && can_part(choice, grammar)).then_some(nesting)
}
