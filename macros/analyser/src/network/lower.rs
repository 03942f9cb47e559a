//! Turns the tree of nodes into points and edges. Each node is lowered after what follows it, so it knows where to go.

use descant_frontend::resolve::{Grammar, NodeId, NodeKind, Repeat, RuleId, TokenSet};
use descant_frontend::support::ids::{Id, IdVec};
use descant_frontend::support::map::Set;
use descant_frontend::syntax::{Count, Trailing};

use super::{CountStep, Edge, ListId, Network, PointId, Target};
use crate::analysis::{Decision, DecisionKind, Sets};

pub fn network<'g>(grammar: &'g Grammar<'g>, sets: &Sets, decisions: &IdVec<NodeId, Vec<Decision<'g>>>) -> Network<'g> {
    let mut lists = Set::from_iter([TokenSet::from_iter(grammar.default_skips.iter().copied())]);
    let own_lists = grammar.rules.map(|rule| {
        let list = rule.skips.as_ref()?.iter().copied().collect();
        Some(ListId::new(lists.insert_full(list).0))
    });
    let mut network = Network {
        edges: IdVec::default(),
        rules: IdVec::default(),
        before: grammar.nodes.map(|_| PointId(0)),
        after: grammar.nodes.map(|_| PointId(0)),
        decisions: grammar.nodes.map(|_| Vec::new()),
        callers: grammar.rules.map(|_| Vec::new()),
        lists: lists.into_iter().collect(),
        own_lists,
    };
    for (id, rule) in grammar.rules.iter() {
        let mut lowerer = Lowerer { grammar, decisions, network: &mut network, rule: id, operands: None };
        let end = lowerer.add(Edge::Return);
        lowerer.node(rule.body, end);
        for node in rule.nodes().filter(|_| sets.reached.contains(id)) {
            if let NodeKind::Call(callee, None) = grammar.nodes[node].kind {
                network.callers[callee].push(node);
            }
        }
    }
    network
}

struct Lowerer<'a, 'g> {
    grammar: &'g Grammar<'g>,
    decisions: &'a IdVec<NodeId, Vec<Decision<'g>>>,
    network: &'a mut Network<'g>,
    rule: RuleId,
    /// The point that every operand of the rule's operators shares.
    operands: Option<PointId>,
}

impl<'g> Lowerer<'_, 'g> {
    /// The start of `node`, after which the parser goes `to`. The depth of nodes is limited, so this may recurse.
    fn node(&mut self, node: NodeId, to: PointId) -> PointId {
        let start = match &self.grammar.nodes[node].kind {
            &NodeKind::Token(token) => self.add(Edge::Token { node, token, to }),
            NodeKind::Take(code, _) => self.add(Edge::Bytes { node, length: code.spelling().parse().ok(), to }),
            &NodeKind::Call(rule, None) => self.add(Edge::Call { node, rule, to }),
            // A rule with only prefix operators has no loop to go back to, so there the operand is a tail call.
            &NodeKind::Call(rule, Some(_)) => self.operands.unwrap_or_else(|| self.add(Edge::Call { node, rule, to })),
            NodeKind::Sequence(parts) => self.sequence(node, &Vec::from_iter(parts.iter().map(|part| part.node)), to),
            NodeKind::Choice(alternatives) => {
                let starts = Vec::from_iter(alternatives.iter().map(|alternative| self.node(alternative.node, to)));
                self.decision(node, DecisionKind::Alternatives, &starts).unwrap_or(to)
            }
            NodeKind::Repeat(repeat) => self.repeat(node, repeat, to),
            NodeKind::Operators { operands, operators } => {
                let (operand, after_operand) = (self.reserve(), self.reserve());
                self.operands = Some(operand);
                let start = self.node(*operands, after_operand);
                let mut starts =
                    Vec::from_iter(operators.iter().map(|it| self.node(it.alternative.node, after_operand)));
                starts.push(to);
                let operator = self.decision(node, DecisionKind::Operator, &starts).unwrap_or(to);
                self.network.edges[operand] = Edge::Operand { to: start };
                self.network.edges[after_operand] = Edge::Gap { owner: node, to: operator };
                start
            }
            NodeKind::Action(_) | NodeKind::LeftOperand | NodeKind::Broken => to,
        };
        (self.network.before[node], self.network.after[node]) = (start, to);
        start
    }

    fn sequence(&mut self, owner: NodeId, parts: &[NodeId], end: PointId) -> PointId {
        let mut start = end;
        for &part in parts.iter().rev() {
            let reads_nothing = matches!(self.grammar.nodes[part].kind, NodeKind::Action(_) | NodeKind::LeftOperand);
            let to = if start == end || reads_nothing { start } else { self.add(Edge::Gap { owner, to: start }) };
            start = self.node(part, to);
        }
        start
    }

    fn repeat(&mut self, node: NodeId, repeat: &Repeat<'_>, after: PointId) -> PointId {
        if repeat.count == Count::Optional {
            let item = self.node(repeat.body, after);
            return self.decision(node, DecisionKind::Enter, &[item, after]).unwrap_or(item);
        }
        // Without a count, the steps of counting are left out.
        let count = |this: &mut Self, step: fn(PointId) -> CountStep, to: PointId| match repeat.bounds {
            Some(_) => this.add(Edge::Count { node, step: step(to) }),
            None => to,
        };
        let test = |this: &mut Self, too_few: PointId, free: Option<PointId>, full: PointId| match repeat.bounds {
            Some(_) => this.add(Edge::Count { node, step: CountStep::Test { too_few, free, full } }),
            None => free.unwrap_or(too_few),
        };

        let (end, after_item) = (count(self, CountStep::End, after), self.reserve());
        let body = self.node(repeat.body, after_item);
        let item = count(self, CountStep::NextRound, body);
        let enter = self.decision(node, DecisionKind::Enter, &[item, end]);
        let next_round = match repeat.separator {
            None => {
                let again = enter.or_else(|| self.decision(node, DecisionKind::Again, &[item, end]));
                test(self, item, again, end)
            }
            Some((separator, trailing)) => {
                let after_separator = self.reserve();
                let separator = self.node(separator, after_separator);
                let again = self.decision(node, DecisionKind::Again, &[separator, end]);
                let (mut to, mut full) = (item, end);
                if trailing == Trailing::Allowed {
                    let item_or_end = self.decision(node, DecisionKind::AfterSeparator, &[item, end]);
                    (to, full) = (test(self, item, item_or_end, end), again.unwrap_or(end));
                }
                self.network.edges[after_separator] = Edge::Gap { owner: node, to };
                test(self, separator, again, full)
            }
        };
        self.network.edges[after_item] = Edge::Gap { owner: node, to: next_round };
        let first_round = if repeat.count == Count::AtLeastOne { item } else { test(self, item, enter, end) };
        count(self, CountStep::Begin, first_round)
    }

    /// The point of the node's decision of this kind, if it has one. Its branches go to `starts`.
    fn decision(&mut self, node: NodeId, kind: DecisionKind, starts: &[PointId]) -> Option<PointId> {
        let decision = self.decisions[node].iter().find(|decision| decision.kind == kind)?;
        let branches = decision.branches.iter().zip(starts).map(|(branch, &to)| Target { guard: branch.guard, to });
        let point = self.add(Edge::Decision { node, kind, branches: branches.collect() });
        self.network.decisions[node].push(point);
        Some(point)
    }

    fn add(&mut self, edge: Edge<'g>) -> PointId {
        self.network.rules.push(self.rule);
        self.network.edges.push(edge)
    }

    /// A point to which a loop goes back. It gets its edge once the rest of the loop is there.
    fn reserve(&mut self) -> PointId {
        self.add(Edge::Return)
    }
}
