//! The closure of a configuration: everything that the parser can read next, and where that leads.

use descant_frontend::resolve::{END, NodeId, NodeKind, RuleId, TokenId, TokenSet};
use descant_frontend::support::ids::{Id, id};
use descant_frontend::support::map::Set;
use descant_frontend::syntax::Spacing;

use super::{Configuration, DEFAULT_LIST, Edge, Explorer, Frame, PastEnd, Skips, StackId, Step};
use crate::analysis::DecisionKind;
use crate::budget::OutOfBudget;

id! {
    /// A chain of [`Guarded`] branches.
    GuardsId
}

/// One way to go on.
#[derive(Clone, Copy)]
pub struct Move {
    pub symbol: Symbol,
    /// After the symbol. The end of input leads to itself, and the symbols that read nothing stay where they are met.
    pub to: Configuration,
    /// The stack under the symbol. That of `to` lacks the rules that end with it.
    pub stack: StackId,
    /// The gap in front of the symbol. `None` if the way passes no owner, so that it belongs to one before the origin.
    pub gap: Option<Gap>,
    /// The last branch on the way that was taken at a decision with guards.
    pub guards: Option<GuardsId>,
    /// A node on the way that the parser may be unable to pass as the move does: a count that Rust code gives, the
    /// operators of a rule with `#[nonassoc]`, or a call that forgets the stack.
    pub obstacle: Option<NodeId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// `END` is the end of input, and its node is then the body of the entry rule.
    Token(TokenId, NodeId),
    /// A `take!`, with its length if that is a literal.
    Bytes(Option<usize>, NodeId),
    /// The start of a call or choice that was not entered, since it starts with no token that is wanted.
    Unwanted(NodeId),
    /// The end of a rule after which the search does not go on. See [`PastEnd`] and [`Explorer::is_open_ended`].
    EndOfRule(RuleId),
    /// Only with [`PastEnd::Stop`].
    UnknownRound(NodeId),
}

/// The text between two tokens.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Gap {
    /// The innermost node that has the tokens on both sides, or the body of the entry rule at an end of the input.
    pub owner: NodeId,
    /// Those that may stand there. `None` under `#[no_skip]`.
    pub skips: Option<Skips>,
}

/// A branch that a move has taken at a decision with guards. It may have none itself.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Guarded {
    /// Its point has the [`Edge::Decision`].
    pub decision: Configuration,
    pub branch: usize,
    pub earlier: Option<GuardsId>,
}

/// Where a closure starts, which says who can own the gap.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Origin {
    AfterToken,
    /// In a gap that this node has passed, so only it and the nodes around it can be the owner.
    InGapOf(NodeId),
    /// In a rule that has not taken a token, so only its callers can be the owner.
    StartOfRule,
}

/// A move in the making.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Path {
    at: Configuration,
    gap: Option<Gap>,
    guards: Option<GuardsId>,
    obstacle: Option<NodeId>,
    /// The calls that the path has entered and not yet left. They have taken no token, so they own no gap.
    open_calls: u32,
    origin: Origin,
}

impl Explorer<'_> {
    /// The moves from `from`, in the order in which the parser tries them: at each decision the guarded branches first.
    ///
    /// If only some tokens are `wanted`, the search is quicker. It then notes no guards, and passes by what cannot start
    /// with one of them.
    pub fn moves(
        &mut self,
        from: &[Configuration],
        origin: Origin,
        wanted: Option<&TokenSet>,
    ) -> Result<Vec<Move>, OutOfBudget> {
        let start = |&at| Path { at, gap: None, guards: None, obstacle: None, open_calls: 0, origin };
        let mut open = Vec::from_iter(from.iter().rev().map(start));
        // Growing a set from nothing takes an unoptimised macro a good part of the whole search.
        let (mut moves, mut seen) = (Vec::new(), Set::with_capacity_and_hasher(28, Default::default()));
        while let Some(path) = open.pop() {
            self.budget.spend(1)?;
            let Path { at, gap, guards, obstacle, .. } = path;
            let mut add = |symbol, to| moves.push(Move { symbol, to, stack: at.stack, gap, guards, obstacle });
            // Paths can meet only at the end of a node, and so only there need they be remembered.
            let can_meet = matches!(self.network.edges[at.point], Edge::Gap { .. } | Edge::Return | Edge::Count { .. });
            if can_meet && !seen.insert(path) {
                continue;
            }
            if let Some(node) = wanted.and_then(|wanted| self.unwanted(at, wanted)) {
                add(Symbol::Unwanted(node), at);
                if self.sets.nullable[node] {
                    open.push(Path { at: Configuration { point: self.network.after[node], ..at }, ..path });
                }
                continue;
            }
            match self.step(at) {
                Step::Token { node, token, to } => add(Symbol::Token(token, node), to),
                Step::Bytes { node, length, to } => add(Symbol::Bytes(length, node), to),
                Step::UnknownRound(node) => add(Symbol::UnknownRound(node), at),
                Step::Gap { owner, to } => open.push(self.pass_gap(owner, Path { at: to, ..path })),
                Step::Call { to, is_exact: true, .. } => {
                    open.push(Path { at: to, open_calls: path.open_calls + 1, ..path })
                }
                // Once the stack is forgotten, the calls can no longer be counted.
                Step::Call { node, to, .. } => open.push(Path { at: to, obstacle: Some(node), open_calls: 1, ..path }),
                Step::Jump(to) if path.open_calls == 0 => {
                    open.push(Path { at: to, origin: Origin::StartOfRule, ..path })
                }
                Step::Jump(to) => open.push(Path { at: to, ..path }),
                Step::Return(to) => open.push(path.returned_to(to)),
                Step::Count(to, other) => {
                    let Edge::Count { node, .. } = self.network.edges[at.point] else { continue };
                    let obstacle = obstacle.or(other.map(|_| node));
                    open.extend(other.into_iter().chain([to]).map(|at| Path { at, obstacle, ..path }));
                }
                Step::Decision { node, .. } => self.branch_out(node, path, wanted.is_none(), &mut open),
                Step::EndOfInput(rule) => moves.push(self.end_of_input(rule, path)),
                Step::EndOfRule(rule) if self.approximations.past_end == PastEnd::Stop => {
                    add(Symbol::EndOfRule(rule), at)
                }
                Step::EndOfRule(rule) => {
                    if self.grammar.rules[rule].is_entry() {
                        let stack = self.stack(Frame::Outside(rule));
                        moves.push(self.end_of_input(rule, Path { at: Configuration { stack, ..at }, ..path }));
                    } else if self.is_open_ended(rule) {
                        add(Symbol::EndOfRule(rule), at);
                    }
                    for &call in self.network.callers[rule].iter().rev() {
                        open.push(path.returned_to(self.after_any(call)));
                    }
                }
            }
        }
        Ok(moves)
    }

    /// The [`Guarded`] branches of a move, the last one first.
    pub fn guards(&self, last: Option<GuardsId>) -> impl Iterator<Item = Guarded> {
        let get = |id: Option<GuardsId>| id.map(|id| self.guards[id.index()]);
        std::iter::successors(get(last), move |guarded| get(guarded.earlier))
    }

    /// The gap at either end of an input for `rule`.
    pub fn outer_gap(&self, rule: RuleId) -> Gap {
        let skips = Skips::List(self.network.own_lists[rule].unwrap_or(DEFAULT_LIST));
        Gap { owner: self.grammar.rules[rule].body, skips: Some(skips) }
    }

    fn end_of_input(&self, rule: RuleId, Path { at, guards, obstacle, .. }: Path) -> Move {
        let gap = self.outer_gap(rule);
        Move { symbol: Symbol::Token(END, gap.owner), to: at, stack: at.stack, gap: Some(gap), guards, obstacle }
    }

    fn unwanted(&self, at: Configuration, wanted: &TokenSet) -> Option<NodeId> {
        let node = match self.network.edges[at.point] {
            Edge::Call { node, .. } => node,
            Edge::Decision { node, .. } if matches!(self.grammar.nodes[node].kind, NodeKind::Choice(_)) => node,
            _ => return None,
        };
        (!self.sets.first[node].meets(wanted)).then_some(node)
    }

    /// Nodes are numbered after their children, so one with a lower id than the last owner was entered in this gap.
    fn pass_gap(&self, owner: NodeId, path: Path) -> Path {
        if path.open_calls > 0 || Origin::InGapOf(owner) < path.origin {
            return path;
        }
        let skips = (self.grammar.nodes[owner].spacing == Spacing::Skips).then_some(path.at.skips);
        Path { gap: Some(Gap { owner, skips }), origin: Origin::InGapOf(owner), ..path }
    }

    /// `open` is a stack, so the branch that is tried first goes in last.
    fn branch_out(&mut self, node: NodeId, path: Path, notes_guards: bool, open: &mut Vec<Path>) {
        let Edge::Decision { kind, branches, .. } = &self.network.edges[path.at.point] else { return };
        let may_refuse = *kind == DecisionKind::Operator && self.grammar.has_nonassoc(self.grammar.nodes[node].rule);
        let is_noted = notes_guards
            && (self.also_notes == Some(path.at.point) || branches.iter().any(|target| target.guard.is_some()));
        for has_guard in [false, true] {
            for (branch, target) in branches.iter().enumerate().rev() {
                if target.guard.is_some() != has_guard {
                    continue;
                }
                let mut next = Path { at: Configuration { point: target.to, ..path.at }, ..path };
                if may_refuse && branch + 1 < branches.len() {
                    next.obstacle.get_or_insert(node);
                }
                // A loop that reads nothing may pass one guard many times, and the first time says all.
                if is_noted && !self.guards(path.guards).any(|it| it.decision == path.at) {
                    let guarded = Guarded { decision: path.at, branch, earlier: path.guards };
                    next.guards = Some(GuardsId::new(self.guards.insert_full(guarded).0));
                }
                open.push(next);
            }
        }
    }
}

impl Path {
    fn returned_to(self, at: Configuration) -> Self {
        match self.open_calls.checked_sub(1) {
            Some(open_calls) => Self { at, open_calls, ..self },
            None => Self { at, origin: Origin::AfterToken, ..self },
        }
    }
}
