//! How the parser moves through a grammar: the one model under every search.
//!
//! The rules are lowered once into a *transition network*. It is made of points, and each point has one [`Edge`] that
//! says what the parser does there. For `list = "(" item* ")";` they are, apart from their numbers:
//!
//! ```text
//! 6: "(" -> 5     4: decide -> 3 or 2     7: gap -> 4     1: ")" -> 0
//! 5: gap -> 4     3: call item -> 7       2: gap -> 1     0: return
//! ```
//!
//! A [`Configuration`] is a point with a stack of open calls and counts, and the [`Explorer`] gives its moves.
//!
//! The levels of operators decide how operands are grouped, but not which rows of tokens are sound. So an operator's
//! last operand is a jump back to the operands of its rule, and needs no stack. The one exception is `#[nonassoc]`: the
//! network lets `a < b < c` pass, and says that such a move is not exact.

mod distances;
mod explorer;
mod lower;
mod moves;

use descant_frontend::resolve::{Grammar, Guard, NodeId, RuleId, TokenId, TokenSet};
use descant_frontend::support::ids::{IdVec, id};
pub use distances::Distances;
pub use explorer::{
    Approximations, Configuration, Explorer, Frame, PastEnd, Recursion, Rounds, SHORT_COUNT, Skips, StackId, Step,
};
pub use moves::{Gap, Guarded, GuardsId, Move, Origin, Symbol};

use crate::analysis::{Decision, DecisionKind, Sets};

id!(PointId);
id! {
    /// A list of skips. Rules whose lists are equal share one.
    ListId
}

pub struct Network<'g> {
    pub edges: IdVec<PointId, Edge<'g>>,
    /// The rule in which each point lies.
    pub rules: IdVec<PointId, RuleId>,
    /// Where each node starts, and where the parser goes on after it. Nodes that end together share a point.
    pub before: IdVec<NodeId, PointId>,
    pub after: IdVec<NodeId, PointId>,
    /// The points of the decisions of each node.
    pub decisions: IdVec<NodeId, Vec<PointId>>,
    /// The calls of each rule that a `pub` rule reaches, without the operands of its own operators.
    pub callers: IdVec<RuleId, Vec<NodeId>>,
    pub lists: IdVec<ListId, TokenSet>,
    /// The list of each rule that has its own.
    pub own_lists: IdVec<RuleId, Option<ListId>>,
}

/// The header's list of skips, which is in force until a rule has its own.
pub const DEFAULT_LIST: ListId = ListId(0);

pub enum Edge<'g> {
    Token {
        node: NodeId,
        token: TokenId,
        to: PointId,
    },
    /// A `take!`, with its length if that is a literal.
    Bytes {
        node: NodeId,
        length: Option<usize>,
        to: PointId,
    },
    Call {
        node: NodeId,
        rule: RuleId,
        to: PointId,
    },
    /// The last operand of an operator, which goes back to the start of its own rule.
    Operand {
        to: PointId,
    },
    Return,
    /// The place between two children of `owner`. If both take a token, the gap between those belongs to it.
    Gap {
        owner: NodeId,
        to: PointId,
    },
    /// The branches are those of the node's [`Decision`] of this kind, in the same order.
    Decision {
        node: NodeId,
        kind: DecisionKind,
        branches: Vec<Target<'g>>,
    },
    Count {
        node: NodeId,
        step: CountStep,
    },
}

#[derive(Clone, Copy)]
pub struct Target<'g> {
    pub guard: Option<&'g Guard<'g>>,
    pub to: PointId,
}

/// A repetition with a count keeps the number of rounds that it has begun on the stack.
#[derive(Clone, Copy)]
pub enum CountStep {
    Begin(PointId),
    /// Goes to `too_few` below the least count, to `full` at the greatest, and else to `free`, which is a decision.
    Test {
        too_few: PointId,
        free: Option<PointId>,
        full: PointId,
    },
    NextRound(PointId),
    End(PointId),
}

impl Edge<'_> {
    /// The points of the same rule at which the parser can go on.
    pub fn targets(&self) -> Vec<PointId> {
        match *self {
            Edge::Return => Vec::new(),
            Edge::Decision { ref branches, .. } => branches.iter().map(|branch| branch.to).collect(),
            Edge::Count { step: CountStep::Test { too_few, free, full }, .. } => {
                [too_few, full].into_iter().chain(free).collect()
            }
            Edge::Count { step: CountStep::Begin(to) | CountStep::NextRound(to) | CountStep::End(to), .. }
            | Edge::Token { to, .. }
            | Edge::Bytes { to, .. }
            | Edge::Call { to, .. }
            | Edge::Gap { to, .. }
            | Edge::Operand { to } => vec![to],
        }
    }
}

impl<'g> Network<'g> {
    /// The grammar must have no `Broken` nodes.
    pub fn new(grammar: &'g Grammar<'g>, sets: &Sets, decisions: &IdVec<NodeId, Vec<Decision<'g>>>) -> Self {
        lower::network(grammar, sets, decisions)
    }

    /// Whether `node` is a repetition with a count.
    pub fn has_count(&self, node: NodeId) -> bool {
        matches!(self.edges[self.before[node]], Edge::Count { node: counted, step: CountStep::Begin(_) } if counted == node)
    }

    /// Where each branch of `decision` starts.
    pub fn branches(&self, decision: &Decision<'_>) -> &[Target<'g>] {
        match &self.edges[self.point_of(decision)] {
            Edge::Decision { branches, .. } => branches,
            _ => &[],
        }
    }

    pub fn point_of(&self, decision: &Decision<'_>) -> PointId {
        let is_of_kind =
            |&point: &PointId| matches!(self.edges[point], Edge::Decision { kind, .. } if kind == decision.kind);
        self.decisions[decision.node].iter().copied().find(is_of_kind).unwrap_or(self.before[decision.node])
    }
}
