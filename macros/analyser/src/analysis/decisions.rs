//! Every place where the parser chooses, the tokens that predict each branch, and where those sets meet.

use descant_frontend::resolve::{Alternative, Grammar, Guard, NodeId, NodeKind, Repeat, TokenId, TokenSet};
use descant_frontend::support::ids::IdVec;
use descant_frontend::syntax::{Count, Trailing};

use super::{Sets, Trie, Unsettled};
use crate::budget::OutOfBudget;

pub struct Decision<'g> {
    /// A `Choice`, `Repeat` or `Operators` node.
    pub node: NodeId,
    pub kind: DecisionKind,
    /// In written order. Every kind but `Alternatives` ends in a branch that leaves.
    pub branches: Vec<Branch<'g>>,
    /// Under `#[lookahead(k)]`, how later tokens choose among the branches without a guard. Its first edges are the
    /// tokens that predict several of those, so it has none if one token is enough.
    pub lookahead: Trie,
    /// The conflicts that `#[lookahead(k)]` has left.
    pub(crate) unsettled: Vec<Unsettled>,
    /// Whether the text makes this choice, so that tokens which predict several branches are no conflict.
    pub(crate) is_scannerless: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum DecisionKind {
    Alternatives,
    /// Whether to enter `x?` or a list that may be empty, and for `x*` whether to start each round.
    Enter,
    /// Whether `x+` or a list goes on after a round.
    Again,
    /// Whether an item comes after a separator that may be trailing.
    AfterSeparator,
    /// Which infix or postfix operator comes, if any.
    Operator,
}

pub struct Branch<'g> {
    pub way: Way,
    pub guard: Option<&'g Guard<'g>>,
    pub first: TokenSet,
    pub is_nullable: bool,
    pub predict: TokenSet,
    /// For a guarded branch under `#[lookahead(k)]`: 0 for the tokens that rule it out and fit a later branch, and else 1.
    pub lookahead: Result<Trie, OutOfBudget>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Way {
    /// An alternative, an operator, a repetition's body, or the separator with which a list goes on.
    Into(NodeId),
    Leave,
}

/// Unguarded branches of one decision, which all predict `tokens`.
pub struct Conflict<'a, 'g> {
    pub decision: &'a Decision<'g>,
    /// Indices into the decision's branches.
    pub branches: Vec<usize>,
    /// Empty only if several branches can be empty, and nothing can follow them.
    pub tokens: TokenSet,
    /// Why `#[lookahead(k)]` has not settled it, if that applies here.
    pub unsettled: Option<&'a Unsettled>,
}

pub fn of<'g>(node: NodeId, grammar: &'g Grammar<'g>, sets: &Sets) -> Vec<Decision<'g>> {
    let builder = Builder { node, grammar, sets };
    let alternative = |alternative: &'g Alternative<'g>| builder.enter(alternative.node, alternative.guard.as_ref());
    match &grammar.nodes[node].kind {
        NodeKind::Choice(alternatives) => {
            let branches = alternatives.iter().map(alternative).collect::<Vec<_>>();
            vec![Decision::new(node, DecisionKind::Alternatives, branches)]
        }
        NodeKind::Operators { operators, .. } => {
            let leave = leave(sets.outer_follow[grammar.nodes[node].rule].clone());
            let branches =
                operators.iter().map(|operator| alternative(&operator.alternative)).chain([leave]).collect::<Vec<_>>();
            vec![Decision::new(node, DecisionKind::Operator, branches)]
        }
        NodeKind::Repeat(repeat) => builder.repeat(repeat),
        _ => Vec::new(),
    }
}

struct Builder<'a, 'g> {
    node: NodeId,
    grammar: &'g Grammar<'g>,
    sets: &'a Sets,
}

impl<'g> Builder<'_, 'g> {
    fn repeat(&self, repeat: &'g Repeat<'g>) -> Vec<Decision<'g>> {
        let guard = repeat.guard.as_ref();
        let or_leave = |kind, branch| {
            Decision::new(self.node, kind, vec![branch, leave(self.sets.follow(self.node, self.grammar))])
        };
        if repeat.is_exact() {
            // The only choice is whether a separator trails the last item.
            let Some((separator, Trailing::Allowed)) = repeat.separator else { return Vec::new() };
            return vec![or_leave(DecisionKind::Again, self.enter(separator, guard))];
        }
        let Some((separator, trailing)) = repeat.separator else {
            let kind = if repeat.count == Count::AtLeastOne { DecisionKind::Again } else { DecisionKind::Enter };
            return vec![or_leave(kind, self.enter(repeat.body, guard))];
        };
        // `peek` and `when` are written for the separator, and would mean something else in front of an item.
        let prefer = guard.filter(|guard| guard.is_prefer());
        // With `%%`, the list ends where an item would be empty and no separator comes after it.
        let may_be_empty = self.sets.nullable[repeat.body] && (trailing == Trailing::Forbidden || prefer.is_some());
        let item = || self.branch(repeat.body, prefer, self.sets.first[self.node].clone(), may_be_empty);
        let enter = (repeat.count == Count::Any).then(|| or_leave(DecisionKind::Enter, item()));
        let again = or_leave(DecisionKind::Again, self.branch(separator, guard, self.sets.again(repeat), false));
        let after_separator = (trailing == Trailing::Allowed).then(|| or_leave(DecisionKind::AfterSeparator, item()));
        enter.into_iter().chain([again]).chain(after_separator).collect()
    }

    fn enter(&self, node: NodeId, guard: Option<&'g Guard<'g>>) -> Branch<'g> {
        self.branch(node, guard, self.sets.first[node].clone(), self.sets.nullable[node])
    }

    fn branch(&self, node: NodeId, guard: Option<&'g Guard<'g>>, first: TokenSet, is_nullable: bool) -> Branch<'g> {
        let mut predict =
            if is_nullable { first.union(&self.sets.follow(self.node, self.grammar)) } else { first.clone() };
        // Any token may follow a peek, so there an empty branch is tried on all that its guard can start with.
        if let Some(guard) = guard.filter(|_| is_nullable && self.sets.may_end_peek(self.node, self.grammar)) {
            let of_recognizer =
                guard.recognizer.as_ref().map(|peek| &self.sets.first[self.grammar.rules[peek.rule].body]);
            predict.add(guard.peek.first().or(of_recognizer).unwrap_or(&TokenSet::EMPTY));
        }
        Branch { way: Way::Into(node), guard, first, is_nullable, predict, lookahead: Ok(Trie::default()) }
    }
}

fn leave<'g>(predict: TokenSet) -> Branch<'g> {
    let (first, lookahead) = (TokenSet::EMPTY, Ok(Trie::default()));
    Branch { way: Way::Leave, guard: None, first, is_nullable: true, predict, lookahead }
}

impl Way {
    pub fn node(self) -> Option<NodeId> {
        if let Way::Into(node) = self { Some(node) } else { None }
    }
}

impl Branch<'_> {
    /// The tokens on which the branch is tried: those that predict it and pass the first position of its `peek`.
    pub fn tried_on(&self) -> TokenSet {
        self.guard
            .and_then(|guard| guard.peek.first())
            .map_or_else(|| self.predict.clone(), |next| self.predict.intersection(next))
    }

    /// Whether the branch is always taken where it is tried.
    pub fn is_certain(&self) -> bool {
        self.guard.is_none_or(|guard| !guard.is_opaque() && guard.peek.len() <= 1) && !self.may_give_way()
    }

    /// Whether it has a guard, and may be passed over for a token that predicts it.
    pub fn may_be_refused(&self) -> bool {
        self.guard.is_some_and(|guard| !guard.is_prefer()) || self.may_give_way()
    }

    /// Whether `#[lookahead(k)]` can pass it over, whatever its guard says.
    pub(crate) fn may_give_way(&self) -> bool {
        self.lookahead.as_ref().is_ok_and(|trie| !trie.edges.is_empty())
    }
}

impl<'g> Decision<'g> {
    fn new(node: NodeId, kind: DecisionKind, branches: Vec<Branch<'g>>) -> Self {
        Self { node, kind, branches, lookahead: Trie::default(), unsettled: Vec::new(), is_scannerless: false }
    }

    /// The indices of the branches as they are tried: the guarded ones first.
    pub fn order(&self) -> impl Iterator<Item = usize> {
        let mut order = Vec::new();
        for is_guarded in [true, false] {
            order.extend((0..self.branches.len()).filter(|&index| self.branches[index].guard.is_some() == is_guarded));
        }
        order.into_iter()
    }

    /// One conflict for each group of branches that share all the tokens at which the parser may look.
    pub fn conflicts(&self) -> Vec<Conflict<'_, 'g>> {
        if self.unsettled.is_empty() {
            return self.open_ll1_conflicts();
        }
        let of = |it: &Unsettled| Conflict::new(self, it.branches.clone(), it.tokens.clone());
        self.unsettled.iter().map(|it| Conflict { unsettled: Some(it), ..of(it) }).collect()
    }

    /// The conflicts on the next token that later tokens have not settled.
    pub fn open_ll1_conflicts(&self) -> Vec<Conflict<'_, 'g>> {
        let mut conflicts = if self.is_scannerless { Vec::new() } else { self.overlaps(|it| it.guard.is_none()) };
        conflicts.retain(|conflict| self.lookahead.edges.iter().all(|(settled, _)| !conflict.tokens.meets(settled)));
        conflicts
    }

    /// Each branch that one of `ours` predicts, with the other branches that one of `theirs` predicts, if it has any.
    pub fn forks(&self, ours: &TokenSet, theirs: &TokenSet) -> Vec<(usize, Vec<usize>)> {
        let mut forks = Vec::new();
        for (index, branch) in self.branches.iter().enumerate() {
            if branch.predict.meets(ours) {
                let mut others = (0..self.branches.len()).collect::<Vec<_>>();
                others.retain(|&other| other != index && self.branches[other].predict.meets(theirs));
                forks.extend((!others.is_empty()).then_some((index, others)));
            }
        }
        forks
    }

    /// Among the branches that are compared, each group whose PREDICT sets meet.
    pub fn overlaps(&self, is_compared: fn(&Branch<'_>) -> bool) -> Vec<Conflict<'_, 'g>> {
        let compared = Vec::from_iter((0..self.branches.len()).filter(|&index| is_compared(&self.branches[index])));
        let shared = TokenSet::shared(compared.iter().map(|&index| &self.branches[index].predict));
        let mut predicted: IdVec<TokenId, Vec<usize>> = IdVec::default();
        for &index in compared.iter().filter(|_| !shared.is_empty()) {
            for token in self.branches[index].predict.intersection(&shared).iter() {
                predicted.or_default(token).push(index);
            }
        }
        // In the order of their branches.
        let mut groups: Vec<Conflict<'_, 'g>> = Vec::new();
        for token in shared.iter() {
            match groups.binary_search_by(|group| group.branches.cmp(&predicted[token])) {
                Ok(index) => _ = groups[index].tokens.insert(token),
                Err(index) => groups.insert(index, Conflict::new(self, predicted[token].clone(), TokenSet::of(token))),
            }
        }
        let mut empty = compared;
        empty.retain(|&index| self.branches[index].is_nullable);
        if groups.is_empty() && empty.len() > 1 {
            groups.push(Conflict::new(self, empty, TokenSet::EMPTY));
        }
        groups
    }
}

impl<'a, 'g> Conflict<'a, 'g> {
    pub fn new(decision: &'a Decision<'g>, branches: Vec<usize>, tokens: TokenSet) -> Self {
        Self { decision, branches, tokens, unsettled: None }
    }
}
