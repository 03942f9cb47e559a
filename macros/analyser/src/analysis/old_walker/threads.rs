//! One way through the grammar: a point with a stack of calls, and the steps that it can take without a token.

use descant_frontend::resolve::{NodeId, NodeKind, Repeat, Role, RuleId};
use descant_frontend::support::ids::{Id, id};
use descant_frontend::syntax::{Count, Trailing};

use super::Walker;

id!(ThreadId);

/// A point, and the stack under it: mostly the thread that goes on when its rule ends.
pub type Thread = (Point, Option<ThreadId>);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Point {
    Before(NodeId),
    After(NodeId),
    EndOfInput,
    /// Past the end of a peek, or of a rule that is never used.
    Unknown,
    /// On the stack, the rounds that a repetition with a count has begun.
    Rounds(NodeId, usize),
    /// On the stack, the node after which the thread under it goes on, in place of what the grammar has next.
    Until(NodeId),
    /// The bottom of the stack of a thread that has left the rule in which it started.
    Outside,
}

impl Walker<'_> {
    /// The thread that goes through `nodes` in a row, and then comes to the end of input.
    pub fn row(&mut self, nodes: &[NodeId]) -> Thread {
        let mut thread = (Point::EndOfInput, None);
        for &node in nodes.iter().rev() {
            let rest = self.id(thread);
            thread = (Point::Before(node), Some(self.id((Point::Until(node), Some(rest)))));
        }
        thread
    }

    /// The thread at `point` inside these `calls`, outermost first. The input ends with the rule of the first.
    pub fn inside(&mut self, calls: &[NodeId], point: Point) -> Thread {
        let mut stack = self.id((Point::EndOfInput, None));
        for &call in calls {
            stack = self.id((Point::After(call), Some(stack)));
        }
        (point, Some(stack))
    }

    /// Adds where `thread` can go in one step that takes no token.
    pub fn successors(&mut self, (point, stack): Thread, open: &mut Vec<Thread>) {
        match (point, self.known_caller(stack)) {
            (Point::Before(node), _) => self.enter(node, stack, open),
            (Point::After(node), Some(until)) if until.0 == Point::Until(node) => open.push(until),
            (Point::After(node), _) => self.leave(node, stack, open),
            (Point::Until(_), rest) => open.extend(rest),
            _ => {}
        }
    }

    pub(super) fn has_left(&self, mut caller: Option<ThreadId>) -> bool {
        while let Some(thread) = self.known_caller(caller) {
            caller = thread.1;
        }
        caller.is_some()
    }

    pub(super) fn known_caller(&self, caller: Option<ThreadId>) -> Option<Thread> {
        let thread = self.threads[caller?.index()];
        (thread.0 != Point::Outside).then_some(thread)
    }

    pub(super) fn skips_from(&self, node: NodeId, mut caller: Option<ThreadId>) -> RuleId {
        let mut rule = self.grammar.nodes[node].rule;
        while self.grammar.rules[rule].skips.is_none()
            && let Some((point, outer)) = self.known_caller(caller)
        {
            if let Point::After(call) = point {
                rule = self.grammar.nodes[call].rule;
            }
            caller = outer;
        }
        rule
    }

    pub(super) fn id(&mut self, thread: Thread) -> ThreadId {
        ThreadId::new(self.threads.insert_full(thread).0)
    }

    pub(super) fn enter(&mut self, node: NodeId, caller: Option<ThreadId>, open: &mut Vec<Thread>) {
        let mut go = |point| open.push((point, caller));
        match &self.grammar.nodes[node].kind {
            // Any operator that could come after a right operand could also come inside it.
            NodeKind::Call(callee, Some(_)) => go(Point::Before(self.grammar.rules[*callee].body)),
            NodeKind::Call(callee, None) => {
                let inner = self.id((Point::After(node), caller));
                open.push((Point::Before(self.grammar.rules[*callee].body), Some(inner)));
            }
            NodeKind::Sequence(parts) => go(parts.first().map_or(Point::After(node), |part| Point::Before(part.node))),
            NodeKind::Choice(alternatives) => {
                for alternative in alternatives {
                    go(Point::Before(alternative.node));
                }
            }
            NodeKind::Repeat(repeat) => {
                if repeat.count != Count::AtLeastOne {
                    go(Point::After(node));
                }
                let stack =
                    if repeat.bounds.is_some() { Some(self.id((Point::Rounds(node, 1), caller))) } else { caller };
                open.push((Point::Before(repeat.body), stack));
            }
            NodeKind::Operators { operands, .. } => go(Point::Before(*operands)),
            NodeKind::Action(_) | NodeKind::LeftOperand => go(Point::After(node)),
            NodeKind::Token(_) | NodeKind::Take(_) | NodeKind::Broken => {}
        }
    }

    pub(super) fn leave(&mut self, node: NodeId, caller: Option<ThreadId>, open: &mut Vec<Thread>) {
        let Some(parent) = self.grammar.nodes[node].parent else {
            return self.leave_rule(self.grammar.nodes[node].rule, caller, open);
        };
        let mut go = |point| open.push((point, caller));
        match &self.grammar.nodes[parent].kind {
            NodeKind::Sequence(parts) => {
                let next = parts.get(parts.partition_point(|part| part.node <= node));
                go(next.map_or(Point::After(parent), |part| Point::Before(part.node)));
            }
            NodeKind::Repeat(repeat) => self.leave_round(parent, repeat, node == repeat.body, caller, open),
            NodeKind::Operators { operators, .. } => {
                for operator in operators {
                    go(Point::Before(operator.alternative.node));
                }
                go(Point::After(parent));
            }
            _ => go(Point::After(parent)),
        }
    }

    /// Goes on after an item of the repetition `node`, or else after a separator.
    fn leave_round(
        &mut self,
        node: NodeId,
        repeat: &Repeat<'_>,
        is_item: bool,
        stack: Option<ThreadId>,
        open: &mut Vec<Thread>,
    ) {
        // The rounds are not known to a thread that started inside the repetition.
        let (rounds, outer) = match self.known_caller(stack) {
            Some((Point::Rounds(counted, rounds), outer)) if counted == node => (Some(rounds), outer),
            _ => (None, stack),
        };
        let least = repeat.bounds.and_then(|bounds| bounds.min.literal()).unwrap_or(0);
        let may_stop = rounds.is_none_or(|rounds| rounds >= least);
        let may_go_on = repeat.most().is_none_or(|most| rounds.unwrap_or(1) < most);
        let may_trail = matches!(repeat.separator, Some((_, Trailing::Allowed)));
        if may_stop && (is_item || may_trail) {
            open.push((Point::After(node), outer));
        }
        if let Some((separator, _)) = repeat.separator.filter(|_| is_item) {
            if may_go_on || may_trail {
                open.push((Point::Before(separator), stack));
            }
        } else if may_go_on {
            // Without an upper bound, all counts from the least on are alike.
            let next = rounds.map(|rounds| (rounds + 1).min(repeat.most().unwrap_or(least.max(1))));
            let stack = next.map(|next| self.id((Point::Rounds(node, next), outer))).or(outer);
            open.push((Point::Before(repeat.body), stack));
        }
    }

    fn leave_rule(&mut self, rule: RuleId, caller: Option<ThreadId>, open: &mut Vec<Thread>) {
        if let Some(caller) = self.known_caller(caller) {
            return open.push(caller);
        }
        let outside = Some(self.id((Point::Outside, None)));
        for &call in &self.callers[rule] {
            open.push((Point::After(call), outside));
        }
        if self.grammar.rules[rule].is_entry() {
            open.push((Point::EndOfInput, outside));
        } else if !self.sets.reached.contains(rule) || self.grammar.rules[rule].role == Role::Peek {
            open.push((Point::Unknown, outside));
        }
    }
}
