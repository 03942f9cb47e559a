//! Which tokens can come second, third and so on after a branch is taken.
//!
//! The walker follows every way through the grammar at once, each with its own stack of calls. Past the end of the rule
//! in which it started, it goes on after every call of that rule, as FOLLOW does. The ways can be exponentially many,
//! so a walker has a budget, and answers `None` once that is spent.

use super::{Decision, Sets, Way};
use crate::resolve::{END, Grammar, NodeId, NodeKind, Role, RuleId, TokenSet};
use crate::support::ids::{IdSet, IdVec, id};
use crate::support::map::Map;
use crate::syntax::{Count, Trailing};

/// The steps of one walker, over all its questions.
const BUDGET: usize = 300_000;

pub struct Lookahead<'a> {
    grammar: &'a Grammar<'a>,
    sets: &'a Sets,
    callers: IdVec<RuleId, Vec<NodeId>>,
    threads: IdVec<ThreadId, Thread>,
    ids: Map<Thread, ThreadId>,
    steps_left: usize,
}

/// All the places at which the parser can be after some tokens.
#[derive(Clone)]
pub struct Front(Vec<Thread>);

id!(ThreadId);

/// A point, and the thread that goes on when its rule ends.
type Thread = (Point, Option<ThreadId>);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Point {
    Before(NodeId),
    After(NodeId),
    EndOfInput,
}

impl Front {
    /// The start of these branches, each given by its decision and its index there.
    pub fn of<'a>(branches: impl IntoIterator<Item = (&'a Decision<'a>, usize)>) -> Self {
        let start = |(decision, index): (&Decision<'_>, usize)| match decision.branches[index].way {
            Way::Into(node) => (Point::Before(node), None),
            Way::Leave => (Point::After(decision.node), None),
        };
        Self(branches.into_iter().map(start).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// The calls of each rule that add to its FOLLOW set: those in reached rules, but for its own operands.
pub fn callers(grammar: &Grammar<'_>, sets: &Sets) -> IdVec<RuleId, Vec<NodeId>> {
    let mut callers = grammar.rules.map(|_| Vec::new());
    for node in sets.reached.iter().flat_map(|rule| grammar.rules[rule].nodes()) {
        if let NodeKind::Call(callee, None) = grammar.nodes[node].kind {
            callers[callee].push(node);
        }
    }
    callers
}

impl<'a> Lookahead<'a> {
    /// The grammar must have no defects.
    pub fn new(grammar: &'a Grammar<'a>, sets: &'a Sets) -> Self {
        let callers = callers(grammar, sets);
        Self { grammar, sets, callers, threads: IdVec::default(), ids: Map::new(), steps_left: BUDGET }
    }

    /// The tokens that can come next.
    pub fn next(&mut self, front: &Front) -> Option<TokenSet> {
        let sets = self.sets;
        let mut next = TokenSet::EMPTY;
        self.walk(front, |(point, _)| {
            match point {
                Point::Before(node) => next.add(&sets.first[node]),
                Point::EndOfInput => next.insert(END),
                Point::After(_) => false,
            };
            false
        })?;
        Some(next)
    }

    /// Where the parser can be after one of `tokens`. The end of input is followed by itself.
    pub fn past(&mut self, front: &Front, tokens: &TokenSet) -> Option<Front> {
        let grammar = self.grammar;
        let sets = self.sets;
        let mut past = Vec::new();
        self.walk(front, |(point, caller)| {
            match point {
                Point::Before(node) if sets.first[node].meets(tokens) => match grammar.nodes[node].kind {
                    NodeKind::Token(_) => past.push((Point::After(node), caller)),
                    _ => return true,
                },
                Point::EndOfInput if tokens.contains(END) => past.push((point, caller)),
                _ => {}
            }
            false
        })?;
        Some(Front(past))
    }

    /// Visits all that `front` reaches without a token. `visit` says whether to go into the node that comes next.
    fn walk(&mut self, front: &Front, mut visit: impl FnMut(Thread) -> bool) -> Option<()> {
        let (mut open, mut seen) = (front.0.clone(), IdSet::EMPTY);
        while let Some(thread @ (point, caller)) = open.pop() {
            self.steps_left = self.steps_left.checked_sub(1)?;
            if !seen.insert(self.id(thread)) {
                continue;
            }
            // The bytes of a `take!` may look like any tokens.
            if matches!(point, Point::Before(node) if self.sets.leading_take[node].is_some()) {
                return None;
            }
            match (point, visit(thread)) {
                (Point::Before(node), true) => self.enter(node, caller, &mut open),
                (Point::Before(node), false) if self.sets.nullable[node] => open.push((Point::After(node), caller)),
                (Point::After(node), _) => self.leave(node, caller, &mut open)?,
                _ => {}
            }
        }
        Some(())
    }

    fn id(&mut self, thread: Thread) -> ThreadId {
        *self.ids.or_insert_with(thread, || self.threads.push(thread))
    }

    fn enter(&mut self, node: NodeId, caller: Option<ThreadId>, open: &mut Vec<Thread>) {
        let mut go = |point| open.push((point, caller));
        match &self.grammar.nodes[node].kind {
            NodeKind::Call(callee, _) => {
                let inner = self.id((Point::After(node), caller));
                open.push((Point::Before(self.grammar.rules[*callee].body), Some(inner)));
            }
            NodeKind::Sequence(parts) => go(parts.first().map_or(Point::After(node), |part| Point::Before(part.node))),
            NodeKind::Choice(alternatives) => alternatives.iter().for_each(|inner| go(Point::Before(inner.node))),
            NodeKind::Repeat(repeat) => {
                go(Point::Before(repeat.body));
                if repeat.count != Count::AtLeastOne {
                    go(Point::After(node));
                }
            }
            NodeKind::Operators { operands, .. } => go(Point::Before(*operands)),
            NodeKind::Token(_) | NodeKind::Take(_) | NodeKind::Action(_) | NodeKind::LeftOperand | NodeKind::Broken => {
            }
        }
    }

    fn leave(&self, node: NodeId, caller: Option<ThreadId>, open: &mut Vec<Thread>) -> Option<()> {
        let Some(parent) = self.grammar.nodes[node].parent else {
            return self.leave_rule(self.grammar.nodes[node].rule, caller, open);
        };
        let mut go = |point| open.push((point, caller));
        match &self.grammar.nodes[parent].kind {
            NodeKind::Sequence(parts) => {
                let next = parts.get(parts.partition_point(|part| part.node <= node));
                go(next.map_or(Point::After(parent), |part| Point::Before(part.node)));
            }
            NodeKind::Repeat(repeat) if node != repeat.body => {
                go(Point::Before(repeat.body));
                if matches!(repeat.separator, Some((_, Trailing::Allowed))) {
                    go(Point::After(parent));
                }
            }
            NodeKind::Repeat(repeat) if repeat.count != Count::Optional => {
                go(Point::Before(repeat.separator.map_or(repeat.body, |(separator, _)| separator)));
                go(Point::After(parent));
            }
            NodeKind::Operators { operators, .. } => {
                operators.iter().for_each(|operator| go(Point::Before(operator.alternative.node)));
                go(Point::After(parent));
            }
            _ => go(Point::After(parent)),
        }
        Some(())
    }

    /// Nothing is known of what follows a rule that is never used, or a peek.
    fn leave_rule(&self, rule: RuleId, caller: Option<ThreadId>, open: &mut Vec<Thread>) -> Option<()> {
        if let Some(caller) = caller {
            open.push(self.threads[caller]);
            return Some(());
        }
        open.extend(self.callers[rule].iter().map(|&call| (Point::After(call), None)));
        open.extend(self.grammar.rules[rule].is_entry().then_some((Point::EndOfInput, None)));
        (self.sets.reached.contains(rule) && self.grammar.rules[rule].role != Role::Peek).then_some(())
    }
}
