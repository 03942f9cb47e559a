//! The parser, or a peek's recognizer, as an automaton that moves one token at a time.
//!
//! It takes every branch that a guard might allow, and does not count rounds.

use std::rc::Rc;

use descant_frontend::resolve::{END, Grammar, NodeId, NodeKind, Repeat, Role, RuleId, TokenId, TokenSet};
use descant_frontend::support::ids::{IdSet, IdVec};
use descant_frontend::support::map::{Map, Set};
use descant_frontend::syntax::Count;

use super::brackets;
use crate::analysis::{Analysis, DecisionKind, Way, is_tail_call};

/// A count that allows more rounds than this does not keep a peek short.
const MAX_ROUNDS: usize = 256;

/// A decision at which a peek is asked.
#[derive(Clone, Copy)]
pub struct Site {
    pub node: NodeId,
    /// An index into the node's decisions.
    pub decision: usize,
    pub peek: RuleId,
}

/// What both machines need to know for one site.
pub struct Ground<'a> {
    grammar: &'a Grammar<'a>,
    analysis: &'a Analysis<'a>,
    pub lookalikes: &'a IdVec<TokenId, TokenSet>,
    site: Site,
    /// The tokens on which the peek is asked and gets past its first token.
    starts: TokenSet,
    /// The tokens that the peek may read. Any other ends it.
    alphabet: TokenSet,
    closers: Map<NodeId, NodeId>,
    /// The nodes that the recognizer comes to, since they are not between brackets.
    peeked: Vec<NodeId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stacks {
    /// A rule returns to all its callers, and every loop counts as one around the peek.
    Ignored,
    Followed,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct State {
    point: Point,
    /// The calls and loops that were entered since the start and are still open: an index into `frames`.
    stack: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Point {
    Before(NodeId),
    After(NodeId),
    Deciding { node: NodeId, decision: usize, is_after_round: bool },
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Move {
    pub token: TokenId,
    pub to: State,
    pub asks_peek: bool,
    /// A loop that starts another round on the way. For the parser, only one that was open at the start.
    pub round: Option<NodeId>,
}

/// A way to the next token.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Path {
    state: State,
    asks_peek: bool,
    round: Option<NodeId>,
    /// The tokens that a guard on the way would have taken for certain: an index into `token_sets`.
    taken: usize,
}

pub struct Machine<'a> {
    ground: &'a Ground<'a>,
    is_parser: bool,
    stacks: Stacks,
    pub start: State,
    callers: IdVec<RuleId, Vec<NodeId>>,
    frames: Set<(NodeId, Option<usize>)>,
    token_sets: Set<TokenSet>,
    moves: Map<State, Rc<[Move]>>,
}

impl<'a> Ground<'a> {
    pub fn new(
        grammar: &'a Grammar<'a>,
        analysis: &'a Analysis<'a>,
        lookalikes: &'a IdVec<TokenId, TokenSet>,
        site: Site,
        recognizers: &IdSet<RuleId>,
    ) -> Self {
        let mut nodes = Vec::new();
        let is_in_peek = grammar.rule_of(site.node).role != Role::Parser;
        for (id, node) in grammar.nodes.iter() {
            if is_in_peek || recognizers.contains(node.rule) || grammar.rules[node.rule].role == Role::Parser {
                nodes.push(id);
            }
        }
        let closers = brackets::closers(&nodes, grammar);
        let peeked = brackets::nodes_outside(site.peek, &closers, grammar);
        let mut alphabet = TokenSet::EMPTY;
        for token in peeked.iter().filter_map(|&node| grammar.nodes[node].kind.token()).filter(|&token| token != END) {
            alphabet.add(&lookalikes[token]);
        }
        let first = &analysis.sets.first[grammar.rules[site.peek].body];
        let mut starts = TokenSet::EMPTY;
        for branch in &analysis.decisions[site.node][site.decision].branches {
            if branch.guard.and_then(|guard| guard.recognizer.as_ref()).is_some_and(|peek| peek.rule == site.peek) {
                for token in branch.predict.iter().filter(|&token| lookalikes[token].meets(first)) {
                    starts.add(&lookalikes[token]);
                }
            }
        }
        Self { grammar, analysis, lookalikes, site, starts, alphabet, closers, peeked }
    }
}

impl<'a> Machine<'a> {
    pub fn parser(ground: &'a Ground<'a>, stacks: Stacks) -> Self {
        let Site { node, decision, .. } = ground.site;
        let start = Point::Deciding { node, decision, is_after_round: false };
        let nodes = ground.analysis.sets.reached.iter().flat_map(|rule| ground.grammar.rules[rule].nodes());
        Self { is_parser: true, ..Self::new(ground, &Vec::from_iter(nodes), stacks, start) }
    }

    pub fn recognizer(ground: &'a Ground<'a>, stacks: Stacks) -> Self {
        Self::new(ground, &ground.peeked, stacks, Point::Before(ground.grammar.rules[ground.site.peek].body))
    }

    fn new(ground: &'a Ground<'a>, nodes: &[NodeId], stacks: Stacks, point: Point) -> Self {
        let mut callers = ground.grammar.rules.map(|_| Vec::new());
        for &node in nodes {
            if let NodeKind::Call(callee, None) = ground.grammar.nodes[node].kind {
                callers[callee].push(node);
            }
        }
        let (start, token_sets) = (State { point, stack: None }, Set::from_iter([TokenSet::EMPTY]));
        Self {
            ground,
            is_parser: false,
            stacks,
            start,
            callers,
            frames: Set::default(),
            token_sets,
            moves: Map::default(),
        }
    }

    /// `None` once the steps are spent.
    pub fn moves(&mut self, state: State, steps_left: &mut usize) -> Option<Rc<[Move]>> {
        if let Some(moves) = self.moves.get(&state) {
            return Some(Rc::clone(moves));
        }
        let Ground { grammar, starts, alphabet, closers, .. } = self.ground;
        let (mut moves, mut seen) = (Set::default(), Set::default());
        let mut open = vec![Path { state, asks_peek: false, round: None, taken: 0 }];
        while let Some(path) = open.pop() {
            *steps_left = steps_left.checked_sub(1)?;
            match path.state.point {
                _ if !seen.insert(path) => {}
                Point::Before(node) => match grammar.nodes[node].kind.token() {
                    Some(token) if alphabet.contains(token) && !self.token_sets[path.taken].contains(token) => {
                        let to = path.at(Point::After(*closers.get(&node).unwrap_or(&node))).state;
                        moves.insert(Move {
                            token,
                            to,
                            asks_peek: path.asks_peek && starts.contains(token),
                            round: path.round,
                        });
                    }
                    Some(_) => {}
                    None => self.enter(node, path, &mut open),
                },
                Point::After(node) => self.leave(node, path, &mut open),
                Point::Deciding { node, decision, is_after_round } => {
                    self.decide(node, decision, is_after_round, path, &mut open)
                }
            }
        }
        Some(Rc::clone(self.moves.entry(state).or_insert(Rc::from_iter(moves))))
    }

    fn enter(&mut self, node: NodeId, mut path: Path, open: &mut Vec<Path>) {
        let Ground { grammar, analysis, alphabet, .. } = self.ground;
        let (kind, sets) = (&grammar.nodes[node].kind, &analysis.sets);
        if !sets.nullable[node] && sets.leading_take[node].is_none() && !sets.first[node].meets(alphabet) {
            return;
        }
        if is_tail_call(node, grammar) {
            return open.push(self.with_round(node, path).at(Point::Before(grammar.rule_of(node).body)));
        }
        // In `a (op a)*`, the same comes after both calls. With one frame for both, layers do not multiply the stacks.
        if let Some((repeat, below)) = path.state.stack.map(|top| self.frames[top])
            && let Some(first_call) = same_call_before(node, repeat, grammar)
        {
            let state = State { point: Point::Before(first_call), stack: below };
            return open.push(Path { state, ..self.with_round(repeat, path) });
        }
        if self.stacks == Stacks::Followed && has_frame(kind) {
            let mut frames = std::iter::successors(path.state.stack, |&frame| self.frames[frame].1);
            if matches!(kind, NodeKind::Call(..)) && frames.any(|frame| self.frames[frame].0 == node) {
                return;
            }
            path.state.stack = Some(self.frames.insert_full((node, path.state.stack)).0);
        }
        let next = match kind {
            // The operators that a right operand would take can as well be those of the loop that is open.
            NodeKind::Call(rule, Some(_)) => match grammar.nodes[grammar.rules[*rule].body].kind {
                NodeKind::Operators { operands, .. } => Point::Before(operands),
                _ => Point::Before(grammar.rules[*rule].body),
            },
            NodeKind::Call(rule, None) => Point::Before(grammar.rules[*rule].body),
            NodeKind::Sequence(parts) => parts.first().map_or(Point::After(node), |part| Point::Before(part.node)),
            NodeKind::Choice(_) => Point::Deciding { node, decision: 0, is_after_round: false },
            NodeKind::Repeat(repeat) => {
                if repeat.is_exact() && sets.nullable[node] {
                    open.push(path.at(Point::After(node)));
                }
                self.deciding(node, DecisionKind::Enter, false).unwrap_or(Point::Before(repeat.body))
            }
            NodeKind::Operators { operands, .. } => Point::Before(*operands),
            _ => Point::After(node),
        };
        open.push(path.at(next));
    }

    fn leave(&mut self, node: NodeId, mut path: Path, open: &mut Vec<Path>) {
        let grammar = self.ground.grammar;
        if let Some((_, below)) = path.state.stack.map(|top| self.frames[top]).filter(|top| top.0 == node) {
            path.state.stack = below;
        }
        let Some(parent) = grammar.nodes[node].parent else {
            return match path.state.stack {
                Some(top) => open.push(path.at(Point::After(self.frames[top].0))),
                None => {
                    open.extend(self.callers[grammar.nodes[node].rule].iter().map(|&call| path.at(Point::After(call))))
                }
            };
        };
        let next = match &grammar.nodes[parent].kind {
            NodeKind::Sequence(parts) => {
                let next = parts.get(parts.partition_point(|part| part.node <= node));
                next.map_or(Point::After(parent), |part| Point::Before(part.node))
            }
            NodeKind::Repeat(repeat) if repeat.most().is_some_and(|most| most <= 1) && repeat.separator.is_none() => {
                Point::After(parent)
            }
            NodeKind::Repeat(repeat) if repeat.is_exact() => {
                let other = repeat.separator.filter(|_| node == repeat.body).map_or(repeat.body, |it| it.0);
                open.push(self.with_round(parent, path).at(Point::Before(other)));
                open.extend(self.deciding(parent, DecisionKind::Again, false).map(|point| path.at(point)));
                Point::After(parent)
            }
            NodeKind::Repeat(repeat) if node != repeat.body => {
                self.deciding(parent, DecisionKind::AfterSeparator, false).unwrap_or(Point::Before(repeat.body))
            }
            NodeKind::Repeat(_) | NodeKind::Operators { .. } => {
                let only = Point::Deciding { node: parent, decision: 0, is_after_round: true };
                self.deciding(parent, DecisionKind::Again, true).unwrap_or(only)
            }
            _ => Point::After(parent),
        };
        open.push(path.at(next));
    }

    fn decide(&mut self, node: NodeId, index: usize, is_after_round: bool, mut path: Path, open: &mut Vec<Path>) {
        let Ground { grammar, analysis, site, .. } = self.ground;
        let decision = &analysis.decisions[node][index];
        path.asks_peek |= self.is_parser && (site.node, site.decision) == (node, index);
        for branch in decision.order().map(|index| &decision.branches[index]) {
            // What a peek inside the peek reads is read too.
            if let Some(inner) = branch.guard.and_then(|guard| guard.recognizer.as_ref()).filter(|_| !self.is_parser) {
                open.push(Path {
                    state: State { point: Point::Before(grammar.rules[inner.rule].body), stack: None },
                    ..path
                });
            }
            open.push(match branch.way {
                Way::Into(inner) if is_after_round => self.with_round(node, path).at(Point::Before(inner)),
                Way::Into(inner) => path.at(Point::Before(inner)),
                Way::Leave => path.at(Point::After(node)),
            });
            // A count may end a repetition that its guard would go on with.
            let is_counted = matches!(&grammar.nodes[node].kind, NodeKind::Repeat(repeat) if repeat.bounds.is_some());
            if branch.guard.is_some() && branch.is_certain() && !is_counted {
                path.taken = self.token_sets.insert_full(self.token_sets[path.taken].union(&branch.tried_on())).0;
            }
        }
    }

    fn deciding(&self, node: NodeId, kind: DecisionKind, is_after_round: bool) -> Option<Point> {
        let decision = self.ground.analysis.decisions[node].iter().position(|decision| decision.kind == kind)?;
        Some(Point::Deciding { node, decision, is_after_round })
    }

    /// `path`, on which the loop `node` starts another round.
    fn with_round(&self, node: NodeId, path: Path) -> Path {
        let counts = is_loop(node, self.ground.grammar) && (!self.is_parser || path.state.stack.is_none());
        Path { round: path.round.or(counts.then_some(node)), ..path }
    }
}

impl Path {
    fn at(self, point: Point) -> Self {
        Self { state: State { point, ..self.state }, ..self }
    }
}

/// Whether `node` can go round many times without using depth.
pub fn is_loop(node: NodeId, grammar: &Grammar<'_>) -> bool {
    is_unbounded(&grammar.nodes[node].kind) || is_tail_call(node, grammar)
}

fn is_unbounded(kind: &NodeKind<'_>) -> bool {
    match kind {
        NodeKind::Repeat(repeat) => repeat.most().is_none_or(|most| most > MAX_ROUNDS),
        kind => matches!(kind, NodeKind::Operators { .. }),
    }
}

/// If `call` ends a round of a plain `(...)*`, the call of the same rule that stands just before that.
fn same_call_before(call: NodeId, repeat: NodeId, grammar: &Grammar<'_>) -> Option<NodeId> {
    let kind = |node: NodeId| &grammar.nodes[node].kind;
    let is_empty =
        |node: NodeId| kind(node).is_action() || matches!(kind(node), NodeKind::Sequence(it) if it.is_empty());
    let (NodeKind::Call(rule, None), NodeKind::Repeat(Repeat { count: Count::Any, bounds: None, separator: None, .. })) =
        (kind(call), kind(repeat))
    else {
        return None;
    };
    for (inner, outer) in grammar.steps_outward(call).take_while(|&(_, outer)| outer != repeat) {
        match kind(outer) {
            NodeKind::Choice(_) => {}
            NodeKind::Sequence(parts) if parts.iter().all(|part| part.node <= inner || is_empty(part.node)) => {}
            _ => return None,
        }
    }
    let NodeKind::Sequence(parts) = kind(grammar.nodes[repeat].parent?) else { return None };
    let before = parts.iter().rev().map(|part| part.node).find(|&node| node < repeat && !is_empty(node))?;
    matches!(kind(before), NodeKind::Call(other, None) if other == rule).then_some(before)
}

fn has_frame(kind: &NodeKind<'_>) -> bool {
    matches!(kind, NodeKind::Call(_, None)) || is_unbounded(kind)
}
