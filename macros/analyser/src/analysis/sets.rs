//! Nullable, FIRST and FOLLOW, for every node.
//!
//! FOLLOW comes in two parts. A node's [`Rest`] is what its own rule puts after it, and a rule's FOLLOW is what any of
//! its callers do. The parser joins the rests of the rules that it is really in, and so knows exactly what may come.

use descant_frontend::resolve::{END, Grammar, NodeId, NodeKind, Repeat, Role, RuleId, TokenId, TokenSet};
use descant_frontend::support::graph;
use descant_frontend::support::ids::{Id, IdSet, IdVec};
use descant_frontend::syntax::{Count, Fixity, Spacing, Trailing};

pub struct Sets {
    pub nullable: IdVec<NodeId, bool>,
    pub first: IdVec<NodeId, TokenSet>,
    /// A `take!` that can come first in each node, where FIRST has no token to show for it.
    pub leading_take: IdVec<NodeId, Option<NodeId>>,
    pub rest: IdVec<NodeId, Rest>,
    /// The tokens with which each rule's infix and postfix operators start.
    pub operators: IdVec<RuleId, TokenSet>,
    /// What can follow each rule anywhere but as the outer operand of its own operators.
    pub outer_follow: IdVec<RuleId, TokenSet>,
    /// The rules that a `pub` rule reaches. The others add nothing to any FOLLOW set.
    pub reached: IdSet<RuleId>,
    /// The recognizers with which a peek can end. Any token may follow them, whatever their FOLLOW sets say.
    pub ends_peek: IdSet<RuleId>,
}

/// What comes after a node inside its rule. The rule's own operators count as outside.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Rest {
    pub next: TokenSet,
    /// Those of `next` that may also come after a skip.
    pub spaced: TokenSet,
    /// Whether the rule may end here.
    pub is_open: bool,
}

/// Extra members for the FIRST sets of some tokens, rules and nodes, which show where those can start.
pub struct Marks {
    pub tokens: IdVec<TokenId, Option<TokenId>>,
    pub rules: IdVec<RuleId, Option<TokenId>>,
    pub nodes: IdVec<NodeId, Option<TokenId>>,
    /// The marks that stay in their own rule, and do not reach the sets of its callers.
    pub local: TokenSet,
}

impl Marks {
    pub fn none(grammar: &Grammar<'_>) -> Self {
        Self {
            tokens: grammar.tokens.map(|_| None),
            rules: grammar.rules.map(|_| None),
            nodes: grammar.nodes.map(|_| None),
            local: TokenSet::EMPTY,
        }
    }
}

impl Rest {
    /// This rest with `first` as a further way to go on.
    pub fn or(&self, first: &TokenSet, spacing: Spacing) -> Self {
        let spaced = if spacing == Spacing::Skips { self.spaced.union(first) } else { self.spaced.clone() };
        Self { next: self.next.union(first), spaced, is_open: self.is_open }
    }
}

impl Sets {
    /// The sets in which each of `nodes` counts as a further token. They are numbered on from the grammar's own.
    pub(crate) fn with_marked(grammar: &Grammar<'_>, nodes: &[NodeId]) -> Self {
        let mut marks = Marks::none(grammar);
        for (index, &node) in nodes.iter().enumerate() {
            marks.nodes[node] = Some(TokenId::new(grammar.tokens.len() + index));
        }
        Self::new(grammar, &marks)
    }

    pub fn new(grammar: &Grammar<'_>, marks: &Marks) -> Self {
        let calls = grammar.calls();
        let mut sets = Self {
            nullable: grammar.nodes.map(|_| false),
            first: grammar.nodes.map(|_| TokenSet::EMPTY),
            leading_take: grammar.nodes.map(|_| None),
            ends_peek: grammar.rules.ids().filter(|&rule| grammar.rules[rule].role == Role::Peek).collect(),
            rest: grammar.nodes.map(|_| Rest::default()),
            operators: grammar.rules.map(|_| TokenSet::EMPTY),
            outer_follow: grammar.rules.map(|_| TokenSet::EMPTY),
            reached: graph::reachable(&calls, grammar.entries()),
        };
        let mut order = graph::postorder(&calls, grammar.rules.ids());
        graph::settle(&order, &graph::reversed(&calls), &mut |rule| sets.update_first(rule, grammar, marks));
        grammar.rules.ids().for_each(|rule| sets.find_rests(rule, grammar, false));
        grammar.entries().for_each(|entry| sets.outer_follow[entry] = TokenSet::of(END));
        order.retain(|&rule| sets.reached.contains(rule));
        order.reverse();
        graph::settle(&order, &calls, &mut |rule| sets.pass_follow_on(rule, grammar));
        sets
    }

    /// The same sets, in which a rest ends with the round of a count as it does with its rule.
    pub fn with_rounds_apart(mut self, grammar: &Grammar<'_>) -> Self {
        grammar.rules.ids().for_each(|rule| self.find_rests(rule, grammar, true));
        self
    }

    pub fn rule_follow(&self, rule: RuleId) -> TokenSet {
        self.outer_follow[rule].union(&self.operators[rule])
    }

    /// The tokens with which only `#[nonassoc]` operators of `rule` start.
    pub fn nonassoc(&self, rule: RuleId, grammar: &Grammar<'_>) -> TokenSet {
        let others = grammar.operators(rule).iter().filter(|operator| operator.fixity != Fixity::Nonassoc);
        self.operators[rule].difference(&others.map(|operator| &self.first[operator.alternative.node]).collect())
    }

    pub fn follow(&self, node: NodeId, grammar: &Grammar<'_>) -> TokenSet {
        let Rest { next, is_open, .. } = &self.rest[node];
        if *is_open { next.union(&self.rule_follow(grammar.nodes[node].rule)) } else { next.clone() }
    }

    /// Whether a peek can be over after `node`.
    pub fn may_end_peek(&self, node: NodeId, grammar: &Grammar<'_>) -> bool {
        self.rest[node].is_open && self.ends_peek.contains(grammar.nodes[node].rule)
    }

    /// The tokens that can come first in `node`, where `follow` comes after it.
    pub fn predict(&self, node: NodeId, follow: &TokenSet) -> TokenSet {
        if self.nullable[node] { self.first[node].union(follow) } else { self.first[node].clone() }
    }

    /// The tokens with which a repetition goes on after a round.
    pub fn again(&self, repeat: &Repeat<'_>) -> TokenSet {
        match repeat.separator {
            None | Some((_, Trailing::Forbidden)) if repeat.most().is_some_and(|most| most <= 1) => TokenSet::EMPTY,
            Some((separator, _)) => self.first_of([separator, repeat.body]).0,
            None => self.first[repeat.body].clone(),
        }
    }

    /// FIRST of `nodes` in a row, and whether they can all be empty.
    pub fn first_of(&self, nodes: impl IntoIterator<Item = NodeId>) -> (TokenSet, bool) {
        let mut first = TokenSet::EMPTY;
        let is_nullable = nodes.into_iter().all(|node| {
            first.add(&self.first[node]);
            self.nullable[node]
        });
        (first, is_nullable)
    }

    /// The children of a node that the parser can reach before it has taken a token.
    pub fn left_children(&self, kind: &NodeKind<'_>) -> Vec<NodeId> {
        let mut children = kind.children();
        match kind {
            NodeKind::Choice(_) => {}
            NodeKind::Operators { operands, .. } if self.nullable[*operands] => {}
            _ => children.truncate(1 + children.iter().take_while(|&&child| self.nullable[child]).count()),
        }
        children
    }

    /// The calls that `root` can reach before it has taken a token, in written order.
    pub fn left_calls(&self, root: NodeId, grammar: &Grammar<'_>) -> Vec<(NodeId, RuleId)> {
        let (mut calls, mut open) = (Vec::new(), vec![root]);
        while let Some(node) = open.pop() {
            match &grammar.nodes[node].kind {
                NodeKind::Call(callee, _) => calls.push((node, *callee)),
                kind => open.extend(self.left_children(kind).into_iter().rev()),
            }
        }
        calls
    }

    /// Whether the rule's own sets have changed.
    fn update_first(&mut self, id: RuleId, grammar: &Grammar<'_>, marks: &Marks) -> bool {
        let rule = &grammar.rules[id];
        let before = (self.first[rule.body].clone(), self.nullable[rule.body], self.leading_take[rule.body]);
        for node in rule.nodes() {
            (self.first[node], self.nullable[node]) = self.first_of_kind(&grammar.nodes[node].kind, grammar, marks);
            self.first[node].extend(marks.nodes[node]);
            self.leading_take[node] = self.leading_take[node].or(self.find_leading_take(node, grammar));
        }
        self.operators[id] =
            grammar.operators(id).iter().map(|operator| &self.first[operator.alternative.node]).collect();
        before != (self.first[rule.body].clone(), self.nullable[rule.body], self.leading_take[rule.body])
    }

    fn find_leading_take(&self, node: NodeId, grammar: &Grammar<'_>) -> Option<NodeId> {
        match &grammar.nodes[node].kind {
            NodeKind::Take(..) => Some(node),
            NodeKind::Call(rule, _) => self.leading_take[grammar.rules[*rule].body],
            kind => self.left_children(kind).into_iter().find_map(|child| self.leading_take[child]),
        }
    }

    fn first_of_kind(&self, kind: &NodeKind<'_>, grammar: &Grammar<'_>, marks: &Marks) -> (TokenSet, bool) {
        match kind {
            NodeKind::Token(token) => ([*token].into_iter().chain(marks.tokens[*token]).collect(), false),
            NodeKind::Call(rule, _) => {
                let body = grammar.rules[*rule].body;
                let mut first = self.first[body].difference(&marks.local);
                first.extend(marks.rules[*rule]);
                (first, self.nullable[body])
            }
            NodeKind::Sequence(parts) => self.first_of(parts.iter().map(|part| part.node)),
            NodeKind::Choice(alternatives) => {
                let nodes = alternatives.iter().map(|alternative| alternative.node);
                let is_nullable = nodes.clone().any(|node| self.nullable[node]);
                (nodes.map(|node| &self.first[node]).collect(), is_nullable)
            }
            NodeKind::Repeat(repeat) if repeat.most() == Some(0) => (TokenSet::EMPTY, true),
            NodeKind::Repeat(repeat) if self.nullable[repeat.body] => {
                let has_two_rounds = repeat.bounds.is_some_and(|bounds| bounds.min.literal() > Some(1));
                let needs_token = has_two_rounds && repeat.separator.is_some_and(|(it, _)| !self.nullable[it]);
                (self.first[repeat.body].union(&self.again(repeat)), !needs_token)
            }
            NodeKind::Repeat(repeat) => (self.first[repeat.body].clone(), repeat.count != Count::AtLeastOne),
            NodeKind::Operators { operands, .. } if self.nullable[*operands] => {
                (kind.children().into_iter().map(|node| &self.first[node]).collect(), true)
            }
            NodeKind::Operators { operands, .. } => (self.first[*operands].clone(), false),
            NodeKind::Action(_) | NodeKind::LeftOperand => (TokenSet::EMPTY, true),
            NodeKind::Take(..) | NodeKind::Broken => (TokenSet::EMPTY, false),
        }
    }

    fn find_rests(&mut self, rule: RuleId, grammar: &Grammar<'_>, are_rounds_apart: bool) {
        self.rest[grammar.rules[rule].body].is_open = true;
        for id in grammar.rules[rule].nodes().rev() {
            let node = &grammar.nodes[id];
            match &node.kind {
                NodeKind::Sequence(parts) => {
                    let mut rest = self.rest[id].clone();
                    for part in parts.iter().rev() {
                        let before = self.starting_with(part.node, &rest, node.spacing);
                        self.rest[part.node] = std::mem::replace(&mut rest, before);
                    }
                }
                NodeKind::Repeat(repeat) if are_rounds_apart && repeat.bounds.is_some() => {
                    for child in node.kind.children() {
                        self.rest[child] = Rest { is_open: true, ..Rest::default() };
                    }
                }
                NodeKind::Repeat(repeat) => {
                    self.rest[repeat.body] = self.rest[id].or(&self.again(repeat), node.spacing);
                    if let Some((separator, trailing)) = repeat.separator {
                        self.rest[separator] = match trailing {
                            Trailing::Allowed if !self.nullable[repeat.body] => {
                                self.rest[id].or(&self.first[repeat.body], node.spacing)
                            }
                            _ => self.starting_with(repeat.body, &self.rest[repeat.body], node.spacing),
                        };
                    }
                }
                kind => kind.children().into_iter().for_each(|child| self.rest[child] = self.rest[id].clone()),
            }
        }
    }

    /// The rest that is `node` and then `after`.
    fn starting_with(&self, node: NodeId, after: &Rest, spacing: Spacing) -> Rest {
        if self.nullable[node] {
            after.or(&self.first[node], spacing)
        } else {
            Rest::default().or(&self.first[node], spacing)
        }
    }

    /// Whether the FOLLOW set of a rule that `rule` calls has grown.
    fn pass_follow_on(&mut self, rule: RuleId, grammar: &Grammar<'_>) -> bool {
        let mut has_grown = false;
        for node in grammar.rules[rule].nodes() {
            if let NodeKind::Call(callee, None) = grammar.nodes[node].kind {
                let follow = self.follow(node, grammar);
                has_grown |= self.outer_follow[callee].add(&follow);
                has_grown |= self.may_end_peek(node, grammar) && self.ends_peek.insert(callee);
            }
        }
        has_grown
    }
}
