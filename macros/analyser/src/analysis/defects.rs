//! The faults that make the sets misleading: left recursion, empty loops, rules that never finish, and choices that
//! no token can make.

use descant_frontend::resolve::{Grammar, NodeId, NodeKind, Role, RuleId};
use descant_frontend::support::graph::{self, Graph};
use descant_frontend::support::ids::{IdSet, IdVec};
use descant_frontend::syntax::Count;

use super::{Sets, takes};

pub enum Defect {
    /// `Call` nodes at the left edges of their rules. Each calls the rule of the next, and the last that of the first.
    LeftRecursion(Vec<NodeId>),
    /// A `Repeat`, or the `Sequence` of an operator, of which a round can be empty.
    EmptyLoop(NodeId),
    /// Rules that match no finite input, because they need one another.
    Endless(Vec<RuleId>),
    /// A peek, and then the rules through which it comes to itself before it has taken a token.
    LeftRecursivePeek(Vec<RuleId>),
    /// A node that makes a choice, or the body of a peek, and the `Take` that can come first in one of its branches.
    ChoiceOnTake { choice: NodeId, take: NodeId },
}

pub fn find(grammar: &Grammar<'_>, sets: &Sets) -> Vec<Defect> {
    let left_calls = grammar.rules.map(|rule| sets.left_calls(rule.body, grammar));
    let cycles = left_cycles(&left_calls);
    let left_recursive = IdSet::from_iter(cycles.concat().iter().map(|&call| grammar.nodes[call].rule));
    let mut endless = endless_cycles(grammar);
    endless.retain(|cycle| !cycle.iter().any(|&rule| left_recursive.contains(rule)));
    let mut defects = Vec::from_iter(cycles.into_iter().map(Defect::LeftRecursion));
    for node in grammar.nodes.ids() {
        defects.extend(empty_loops(node, grammar, sets).into_iter().map(Defect::EmptyLoop));
    }
    defects.extend(endless.into_iter().map(Defect::Endless));
    defects.extend(left_recursive_peeks(grammar, sets).into_iter().map(Defect::LeftRecursivePeek));
    defects.extend(takes::choices_on_takes(grammar));
    defects
}

/// A shortest way from `rule` back to itself, with `rule` at both ends.
fn round_trip(graph: &Graph<RuleId>, rule: RuleId) -> Vec<RuleId> {
    let path = graph::shortest_path(&graph[rule], &|from| graph[from].clone(), &mut |to| to == rule);
    [vec![rule], path.unwrap_or_default()].concat()
}

/// A shortest cycle for each group of peeks that start with one another.
fn left_recursive_peeks(grammar: &Grammar<'_>, sets: &Sets) -> Vec<Vec<RuleId>> {
    let mut graph: Graph<RuleId> = grammar.rules.map(|_| Vec::new());
    for (id, rule) in grammar.rules.iter() {
        let mut open = Vec::from_iter((rule.role != Role::Parser).then_some(rule.body));
        while let Some(node) = open.pop() {
            let kind = &grammar.nodes[node].kind;
            let asks_guards_first = match kind {
                NodeKind::Call(callee, _) => {
                    graph[id].push(*callee);
                    false
                }
                NodeKind::Repeat(repeat) => {
                    sets.nullable[repeat.body] || repeat.count != Count::AtLeastOne && repeat.separator.is_none()
                }
                NodeKind::Operators { operands, .. } => sets.nullable[*operands],
                _ => true,
            };
            for guard in kind.guards() {
                graph[id].extend(guard.peeks().filter(|_| asks_guards_first).map(|peek| peek.rule));
            }
            open.extend(sets.left_children(kind));
        }
    }
    let peek_in = |cycle: Vec<RuleId>| cycle.into_iter().find(|&rule| grammar.rules[rule].role == Role::Peek);
    graph::cycles(&graph).into_iter().filter_map(peek_in).map(|peek| round_trip(&graph, peek)).collect()
}

/// One cycle for each rule that calls itself, and a shortest one for each group of rules that start with one another.
fn left_cycles(left_calls: &IdVec<RuleId, Vec<(NodeId, RuleId)>>) -> Vec<Vec<NodeId>> {
    let call =
        |from: RuleId, to: RuleId| left_calls[from].iter().find(|&&(_, callee)| callee == to).map(|&(node, _)| node);
    let mut graph: Graph<RuleId> = left_calls.map(|_| Vec::new());
    let mut cycles = Vec::new();
    for (rule, calls) in left_calls.iter() {
        graph[rule].extend(calls.iter().map(|call| call.1).filter(|&callee| callee != rule));
        cycles.extend(call(rule, rule).map(|call| vec![call]));
    }
    for component in graph::cycles(&graph) {
        let cycle =
            Vec::from_iter(round_trip(&graph, component[0]).windows(2).filter_map(|pair| call(pair[0], pair[1])));
        cycles.insert(cycles.partition_point(|earlier| earlier[0] < cycle[0]), cycle);
    }
    cycles
}

fn empty_loops(node: NodeId, grammar: &Grammar<'_>, sets: &Sets) -> Vec<NodeId> {
    let kind = &grammar.nodes[node].kind;
    match kind {
        NodeKind::Repeat(repeat) if repeat.is_exact() => Vec::new(),
        NodeKind::Repeat(repeat) if repeat.count != Count::Optional && sets.first_of(kind.children()).1 => vec![node],
        NodeKind::Operators { operators, .. } => {
            operators.iter().map(|operator| operator.alternative.node).filter(|&node| sets.nullable[node]).collect()
        }
        _ => Vec::new(),
    }
}

/// The cycles of rules that cannot finish even if all other rules can. Rules that only call such a cycle are not to blame.
fn endless_cycles(grammar: &Grammar<'_>) -> Vec<Vec<RuleId>> {
    let calls = grammar.calls();
    let finishes = finishing_nodes(grammar, &calls);
    let is_endless = |rule: RuleId| !finishes[grammar.rules[rule].body];
    let needs = |(rule, callees): (RuleId, &Vec<RuleId>)| {
        callees.iter().copied().filter(|&callee| is_endless(rule) && is_endless(callee)).collect()
    };
    let mut cycles = graph::cycles(&calls.iter().map(needs).collect());
    // A rule with nothing but infix and postfix operators calls no rule before its missing operand.
    let in_cycles = IdSet::from_iter(cycles.concat());
    let lack_operands = grammar.rules.ids().filter(|&rule| grammar.lacks_operands(rule) && !in_cycles.contains(rule));
    cycles.extend(lack_operands.map(|rule| vec![rule]));
    cycles
}

/// Whether each node matches some finite input, if the rules outside its own strongly connected component do.
fn finishing_nodes(grammar: &Grammar<'_>, calls: &Graph<RuleId>) -> IdVec<NodeId, bool> {
    let mut finishes = grammar.nodes.map(|_| false);
    let mut component_of = grammar.rules.map(|_| None);
    for (index, component) in graph::cycles(calls).into_iter().enumerate() {
        component.into_iter().for_each(|rule| component_of[rule] = Some(index));
    }
    graph::settle_bottom_up(calls, &mut |id| {
        let rule = &grammar.rules[id];
        let before = finishes[rule.body];
        for node in rule.nodes() {
            finishes[node] = match &grammar.nodes[node].kind {
                NodeKind::Call(callee, _) => {
                    component_of[id].is_none()
                        || component_of[*callee] != component_of[id]
                        || finishes[grammar.rules[*callee].body]
                }
                NodeKind::Choice(alternatives) => alternatives.iter().any(|alternative| finishes[alternative.node]),
                NodeKind::Repeat(repeat) => repeat.count != Count::AtLeastOne || finishes[repeat.body],
                NodeKind::Operators { operands, .. } => finishes[*operands],
                kind => kind.children().into_iter().all(|child| finishes[child]),
            };
        }
        before != finishes[rule.body]
    });
    finishes
}
