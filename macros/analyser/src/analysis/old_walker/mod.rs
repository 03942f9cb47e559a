//! Serves the adviser until that has moved to the network.
#![allow(dead_code)]
//! Which tokens can come second, third and so on after a branch is taken.
//!
//! The walker follows every way through the grammar at once, each with its own stack of calls. Past the end of the rule
//! in which it started, it goes on after every call of that rule, as FOLLOW does. The ways can be exponentially many,
//! so a walker has a budget, and answers `None` once that is spent.

mod threads;

use descant_frontend::resolve::{END, Grammar, NodeId, NodeKind, RuleId, TokenId, TokenSet};
use descant_frontend::support::ids::{IdSet, IdVec};
use descant_frontend::support::map::Set;
use threads::ThreadId;
pub use threads::{Point, Thread};

use super::{Decision, Sets, Way};

/// The steps of one walker, over all its questions.
pub const BUDGET: usize = 300_000;

pub struct Walker<'a> {
    grammar: &'a Grammar<'a>,
    sets: &'a Sets,
    callers: IdVec<RuleId, Vec<NodeId>>,
    threads: Set<Thread>,
    pub steps_left: usize,
}

/// All the places at which the parser can be after some tokens.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Front(Vec<Thread>);

/// The tokens that can come next.
#[derive(Default)]
pub struct Next {
    pub tokens: TokenSet,
    /// Those that come on ways which have not left the rule in which they started, and so hold in every caller.
    pub inside: TokenSet,
    /// Whether some way has left that rule.
    pub has_left: bool,
    /// Whether any other token could come too: past the end of a peek or of an unused rule, or in a `take!`.
    pub is_partial: bool,
    pub(crate) has_take: bool,
    /// The end of input has no gap, and the gap before a branch's first token is not the walker's to know.
    pub gaps: Vec<Gap>,
}

/// One way in which the gap before the next token can be owned.
#[derive(Clone, PartialEq, Eq)]
pub struct Gap {
    /// The innermost node with the tokens on both sides. Its `spacing` says whether a skip may stand there.
    pub owner: NodeId,
    /// The innermost open rule with a skip list. If the walker knows of none, it is the outermost rule that it knows.
    pub skips_from: RuleId,
    /// The tokens that can come after the gap.
    pub tokens: TokenSet,
}

impl Front {
    /// The start of one branch.
    pub fn of(decision: &Decision<'_>, branch: usize) -> Self {
        Self(vec![match decision.branches[branch].way {
            Way::Into(node) => (Point::Before(node), None),
            Way::Leave => (Point::After(decision.node), None),
        }])
    }

    pub fn add(&mut self, other: &Self) {
        self.0.extend_from_slice(&other.0);
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// Adds `gap`, so that each owner is listed once for each source of skips.
pub fn add_gap(gaps: &mut Vec<Gap>, gap: Gap) {
    for known in gaps.iter_mut() {
        if (known.owner, known.skips_from) == (gap.owner, gap.skips_from) {
            known.tokens.add(&gap.tokens);
            return;
        }
    }
    if !gap.tokens.is_empty() {
        gaps.push(gap);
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

impl<'a> Walker<'a> {
    /// The grammar must have no defects.
    pub fn new(grammar: &'a Grammar<'a>, sets: &'a Sets) -> Self {
        Self { grammar, sets, callers: callers(grammar, sets), threads: Set::default(), steps_left: BUDGET }
    }

    pub fn next(&mut self, front: &Front) -> Option<Next> {
        let mut next = Next::default();
        for (point, caller) in self.walk(front, &TokenSet::EMPTY)? {
            let has_left = self.has_left(caller);
            next.has_left |= has_left;
            match point {
                Point::Before(node) => {
                    let (owner, tokens) = (self.grammar.nodes[node].parent.unwrap_or(node), &self.sets.first[node]);
                    let gap = Gap { owner, skips_from: self.skips_from(owner, caller), tokens: tokens.clone() };
                    next.has_take |= self.sets.leading_take[node].is_some();
                    next.is_partial |= next.has_take;
                    next.tokens.add(tokens);
                    if !has_left {
                        next.inside.add(tokens);
                    }
                    add_gap(&mut next.gaps, gap);
                }
                Point::EndOfInput => _ = next.tokens.insert(END),
                _ => next.is_partial = true,
            }
        }
        Some(next)
    }

    /// Where the parser can be after one of `tokens`. The end of input is followed by itself.
    pub fn past(&mut self, front: &Front, tokens: &TokenSet) -> Option<Front> {
        let mut past = Front::default();
        for (_, thread) in self.moves(front, tokens)? {
            past.0.push(thread);
        }
        Some(past)
    }

    /// Splits `tokens` into classes after which each of `fronts` is at the same places, and gives those places.
    pub fn classes(&mut self, fronts: &[Front], tokens: &TokenSet) -> Option<Vec<(TokenSet, Vec<Front>)>> {
        let mut moves = Vec::new();
        for front in fronts {
            moves.push(self.moves(front, tokens)?);
        }
        let mut classes: Vec<(TokenSet, Vec<Front>)> = Vec::new();
        'tokens: for token in tokens.iter() {
            let mut pasts = vec![Front::default(); fronts.len()];
            for (past, moves) in pasts.iter_mut().zip(&moves) {
                self.spend(1 + (moves.len() + classes.len()) / 16)?;
                for &(taken, thread) in moves {
                    if taken == token && !past.0.contains(&thread) {
                        past.0.push(thread);
                    }
                }
            }
            for (class, known) in &mut classes {
                if *known == pasts {
                    class.insert(token);
                    continue 'tokens;
                }
            }
            classes.push((TokenSet::of(token), pasts));
        }
        Some(classes)
    }

    pub fn spend(&mut self, steps: usize) -> Option<()> {
        let left = self.steps_left.checked_sub(steps);
        self.steps_left = left.unwrap_or(0);
        left.map(drop)
    }

    /// Each way to take one of `tokens`, and where it leads.
    fn moves(&mut self, front: &Front, tokens: &TokenSet) -> Option<Vec<(TokenId, Thread)>> {
        let mut moves = Vec::new();
        for thread @ (point, caller) in self.walk(front, tokens)? {
            match point {
                Point::Before(node) => match self.grammar.nodes[node].kind {
                    NodeKind::Token(token) if tokens.contains(token) => moves.push((token, self.after(node, caller)?)),
                    _ => {}
                },
                Point::EndOfInput if tokens.contains(END) => moves.push((END, thread)),
                _ => {}
            }
        }
        Some(moves)
    }

    /// The point after the outermost node that ends with `node`, so that `"a"` and `"b"` in `("a" | "b")` lead to one.
    fn after(&mut self, node: NodeId, caller: Option<ThreadId>) -> Option<Thread> {
        let (mut thread, mut open) = ((Point::After(node), caller), Vec::new());
        while let (Point::After(node), caller) = thread {
            self.spend(1)?;
            if self.known_caller(caller).is_none() && self.grammar.nodes[node].parent.is_none() {
                break;
            }
            self.leave(node, caller, &mut open);
            match open.pop() {
                Some(only @ (Point::After(_), _)) if open.is_empty() => thread = only,
                _ => break,
            }
        }
        Some(thread)
    }

    /// The ends of input and the starts of nodes that `front` reaches without a token. It goes on into the nodes that
    /// can start with one of `wanted`.
    fn walk(&mut self, front: &Front, wanted: &TokenSet) -> Option<Vec<Thread>> {
        let (mut open, mut seen, mut reached) = (front.0.clone(), IdSet::EMPTY, Vec::new());
        while let Some(thread @ (point, caller)) = open.pop() {
            self.spend(1)?;
            if !seen.insert(self.id(thread)) {
                continue;
            }
            match point {
                Point::After(node) => self.leave(node, caller, &mut open),
                Point::Before(node) => {
                    reached.push(thread);
                    if self.sets.first[node].meets(wanted) {
                        self.enter(node, caller, &mut open);
                    } else if self.sets.nullable[node] {
                        open.push((Point::After(node), caller));
                    }
                }
                _ => reached.push(thread),
            }
        }
        Some(reached)
    }
}
