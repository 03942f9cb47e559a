//! The fewest tokens that each node matches, and which tokens those are.

use descant_analyser::analysis::{Decision, DecisionKind};
use descant_frontend::resolve::{NodeId, NodeKind, Repeat, TokenId};
use descant_frontend::support::graph;
use descant_frontend::support::ids::IdVec;
use descant_frontend::syntax::{Count, Spacing};

use crate::Subject;

/// Lengths stop growing here. They can double with each rule, so a few dozen rules may get that far.
const TOO_LONG: u64 = u64::MAX;

/// Makes up shortest inputs.
pub struct Examples<'a> {
    pub(super) subject: Subject<'a>,
    /// A count that needs more rounds is cut to so many.
    most_rounds: usize,
    shortest: IdVec<NodeId, u64>,
    /// The fewest tokens between the start of a node's rule and the node.
    pub(super) offsets: IdVec<NodeId, u64>,
}

impl<'a> Examples<'a> {
    /// For inputs in which no count has more rounds than `most_rounds`.
    pub fn with_rounds(subject: Subject<'a>, most_rounds: usize) -> Self {
        let grammar = subject.grammar;
        let mut lengths =
            Self { subject, most_rounds, shortest: grammar.nodes.map(|_| TOO_LONG), offsets: grammar.nodes.map(|_| 0) };
        graph::settle_bottom_up(&grammar.calls(), &mut |rule| {
            let rule = &grammar.rules[rule];
            let before = lengths.shortest[rule.body];
            for node in rule.nodes() {
                let own = u64::from(matches!(subject.kind(node), NodeKind::Token(_) | NodeKind::Take(..)));
                lengths.shortest[node] = lengths.sum(lengths.parts(node)).saturating_add(own);
            }
            before != lengths.shortest[rule.body]
        });
        grammar.nodes.ids().rev().for_each(|node| lengths.find_offsets(node));
        lengths
    }

    fn find_offsets(&mut self, parent: NodeId) {
        let (kind, mut offset) = (self.subject.kind(parent), self.offsets[parent]);
        for (index, child) in kind.children().into_iter().enumerate() {
            self.offsets[child] = offset;
            if index < leading_children(kind) {
                offset = offset.saturating_add(self.shortest[child]);
            }
        }
    }

    fn sum(&self, nodes: impl IntoIterator<Item = NodeId>) -> u64 {
        nodes.into_iter().fold(0, |sum, node| sum.saturating_add(self.shortest[node]))
    }

    /// The nodes that make up a shortest match of `node`.
    fn parts(&self, node: NodeId) -> Vec<NodeId> {
        match self.subject.kind(node) {
            NodeKind::Call(callee, _) => vec![self.subject.grammar.rules[*callee].body],
            NodeKind::Choice(alternatives) => {
                // No guard can turn the parser away from an alternative that has none.
                let best = alternatives.iter().min_by_key(|inner| (self.shortest[inner.node], inner.guard.is_some()));
                Vec::from_iter(best.map(|best| best.node))
            }
            NodeKind::Repeat(repeat) => {
                let mut parts = Vec::new();
                for round in 0..self.least_rounds(repeat) {
                    parts.extend(repeat.separator.filter(|_| round > 0).map(|(separator, _)| separator));
                    parts.push(repeat.body);
                }
                parts
            }
            NodeKind::Operators { operands, .. } => vec![*operands],
            kind => kind.children(),
        }
    }

    fn least_rounds(&self, repeat: &Repeat<'_>) -> usize {
        let least = repeat.bounds.and_then(|bounds| bounds.min.literal());
        least.unwrap_or(usize::from(repeat.count == Count::AtLeastOne)).min(self.most_rounds)
    }

    /// How many rounds of its repetition lie on the shortest way to `decision`.
    pub fn rounds_before(&self, decision: &Decision<'_>) -> usize {
        let NodeKind::Repeat(repeat) = self.subject.kind(decision.node) else { return 0 };
        self.least_rounds(repeat).max(usize::from(decision.kind != DecisionKind::Enter))
    }

    /// The last `count` tokens of a shortest match of the nodes, each with the spacing in front of it. A `take!` is `None`.
    pub fn last_tokens(
        &self,
        mut open: Vec<(Spacing, NodeId)>,
        count: usize,
    ) -> Option<Vec<(Spacing, Option<TokenId>)>> {
        if self.sum(open.iter().map(|&(_, node)| node)) == TOO_LONG {
            return None;
        }
        let mut tokens = Vec::new();
        while let Some((mut gap, node)) = open.pop().filter(|_| tokens.len() < count) {
            if let kind @ (NodeKind::Token(_) | NodeKind::Take(..)) = self.subject.kind(node) {
                tokens.push((gap, kind.token()));
            }
            self.push_all(self.parts(node), node, &mut gap, &mut open);
        }
        tokens.reverse();
        Some(tokens)
    }

    /// The nodes that the parser has been through when it comes to the last of `stops`, or to a decision of that.
    pub fn passed(&self, stops: &[NodeId], decision: Option<&Decision<'_>>) -> Vec<(Spacing, NodeId)> {
        let (mut passed, mut gap) = (Vec::new(), Spacing::NoSkips);
        for &stop in stops {
            let steps = self.subject.grammar.steps_outward(stop).collect::<Vec<_>>();
            for (child, parent) in steps.into_iter().rev() {
                let kind = self.subject.kind(parent);
                let earlier = kind.children().into_iter().take_while(|&sibling| sibling != child);
                self.push_all(earlier.take(leading_children(kind)), parent, &mut gap, &mut passed);
            }
        }
        let Some(decision) = decision else { return passed };
        let (children, mut inside) = (self.subject.kind(decision.node).children(), Vec::new());
        if !matches!(decision.kind, DecisionKind::Alternatives | DecisionKind::Enter) {
            // An operand, or as many rounds as a repetition needs and at least one.
            inside = self.parts(decision.node);
            inside.extend(inside.is_empty().then_some(children[0]));
            inside.extend((decision.kind == DecisionKind::AfterSeparator).then(|| children[1]));
        }
        self.push_all(inside, decision.node, &mut gap, &mut passed);
        passed
    }

    /// Two tokens are spaced as the innermost node that holds both says.
    fn push_all(
        &self,
        children: impl IntoIterator<Item = NodeId>,
        parent: NodeId,
        gap: &mut Spacing,
        list: &mut Vec<(Spacing, NodeId)>,
    ) {
        for child in children.into_iter().filter(|&child| self.shortest[child] > 0) {
            list.push((std::mem::replace(gap, self.subject.grammar.nodes[parent].spacing), child));
        }
    }
}

/// How many of a node's first children the parser goes through before it comes to a later one.
fn leading_children(kind: &NodeKind<'_>) -> usize {
    match kind {
        NodeKind::Sequence(parts) => parts.len(),
        NodeKind::Repeat(_) | NodeKind::Operators { .. } => 1,
        _ => 0,
    }
}
