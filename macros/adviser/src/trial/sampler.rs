//! Rows of tokens that the rules describe, drawn by a seeded random walk through the network.

use descant_analyser::analysis::{Decision, Front, Walker};
use descant_analyser::budget::Budget;
use descant_analyser::network::{Configuration, Distances, Explorer, Frame, PointId, SHORT_COUNT, Step};
use descant_frontend::resolve::{END, NodeId, RuleId, TokenId, TokenSet};

use crate::Subject;
use crate::example::Examples;

/// The longest row, and how many points the search for one token visits.
const MAX_TOKENS: usize = 64;
const MAX_VISITS: usize = 2_000;
/// For how many tokens a walk may stray from the shortest way, and how many callers it may pick at random.
const MAX_STRAYING: usize = 11;
const MAX_CALLERS: usize = 3;
/// How many walks look for tokens that two branches share.
const OVERLAP_WALKS: usize = 24;

pub struct Sampler<'a> {
    subject: Subject<'a>,
    pub explorer: Explorer<'a>,
    /// Says exactly which tokens can come next. The `explorer` cannot, since it shortens long counts.
    pub walker: Walker<'a>,
    examples: Examples<'a>,
    distances: Distances,
    /// The patterns that can be read in place of one another.
    overlapping: Vec<(TokenId, TokenId)>,
    random: u64,
}

/// All the tokens of one match of a rule, which is a `pub` rule if any reaches the start.
#[derive(Clone, PartialEq)]
pub struct Sentence {
    pub rule: RuleId,
    pub tokens: Vec<TokenId>,
    /// The index of the first token after its [`Start`].
    pub start: usize,
}

/// A place through which a sentence goes.
#[derive(Clone, Copy)]
pub enum Start<'a> {
    Node(NodeId),
    /// A node, with this token right after it.
    FollowedBy(NodeId, TokenId),
    /// A branch, with this token next.
    Branch(&'a Decision<'a>, usize, Option<TokenId>),
}

/// Where a walk stands. With `nodes`, it matches just those in a row, and is now inside the first.
#[derive(Clone, Copy)]
struct Walk<'n> {
    at: Configuration,
    nodes: &'n [NodeId],
}

impl<'a> Sampler<'a> {
    pub fn new(subject: Subject<'a>) -> Self {
        let explorer = subject.explorer(Budget::new(0)).with_short_counts();
        let overlapping = subject.lexer.map_or(Vec::new(), |lexer| lexer.overlapping_patterns(subject.grammar));
        let examples = Examples::with_rounds(subject, SHORT_COUNT);
        let walker = Walker::new(subject.grammar, subject.sets, &subject.analysis.network);
        Self { subject, walker, distances: Distances::new(&explorer), explorer, examples, overlapping, random: 0 }
    }

    /// Walk number 0 is a shortest one, and the others make some choices at random. `None` if the walk has led nowhere.
    pub fn sentence(&mut self, start: &Start<'a>, walk_number: usize) -> Option<Sentence> {
        let (grammar, network) = (self.subject.grammar, self.explorer.network);
        let (node, decision, point, token) = match *start {
            Start::Node(node) => (node, None, network.before[node], None),
            Start::FollowedBy(node, token) => (node, None, network.after[node], Some(token)),
            Start::Branch(decision, index, token) => {
                (decision.node, Some(decision), network.branches(decision)[index].to, token)
            }
        };
        let follower = match *start {
            Start::Branch(decision, index, _) => token.filter(|&token| !decision.branches[index].first.contains(token)),
            _ => token,
        };
        let route = self.route(node, follower, walk_number % (MAX_CALLERS + 1));
        let mut passed = self.examples.passed(&route, decision);
        if let Start::FollowedBy(..) = start {
            passed.push((grammar.nodes[node].spacing, node));
        }
        let mut tokens = Vec::from_iter(self.examples.last_tokens(passed, MAX_TOKENS)?.iter().filter_map(|it| it.1));
        let (mut walk, start) = (Walk { at: self.configuration(&route, decision, point), nodes: &[] }, tokens.len());
        let (mut wanted, home) = (token.map(TokenSet::of), grammar.nodes[node].rule);
        while tokens.len() < MAX_TOKENS {
            let strays_in = (tokens.len() < start + walk_number % (MAX_STRAYING + 1)).then_some(home);
            let (token, after) = self.step(walk, wanted.take().as_ref(), strays_in)?;
            if token == END {
                return Some(Sentence { rule: grammar.nodes[route[0]].rule, tokens, start });
            }
            tokens.push(token);
            walk = after;
        }
        None
    }

    /// Whether some match of `nodes` was found that can also start one of the `others` branches. A pattern counts as each
    /// pattern with which it shares a text. `keyword` is one more such pair: a literal, and a pattern that matches it.
    pub fn overlaps(
        &mut self,
        nodes: &[NodeId],
        decision: &Decision<'_>,
        others: &[usize],
        keyword: Option<(TokenId, TokenId)>,
    ) -> Option<bool> {
        let (network, aliases) = (self.explorer.network, [&self.overlapping, keyword.as_slice()].concat());
        let home = self.subject.grammar.nodes[*nodes.first()?].rule;
        let mut starts = Front::default();
        others.iter().for_each(|&other| starts.add(&self.walker.front(decision, other)));
        for walk_number in 0..OVERLAP_WALKS {
            let (mut walk, mut others) =
                (Walk { at: self.explorer.at(network.before[nodes[0]]), nodes }, starts.clone());
            for length in 0..MAX_TOKENS {
                let next = self.walker.next(&others).ok().filter(|next| !next.is_partial)?.tokens;
                let mut wanted = next.union(&TokenSet::of(END));
                wanted.add(&aliases.iter().filter(|(_, alias)| next.contains(*alias)).map(|pair| pair.0).collect());
                let strays_in = (length < walk_number % (MAX_STRAYING + 1)).then_some(home);
                let Some((token, after)) = self.step(walk, Some(&wanted), strays_in) else { break };
                if token == END {
                    return Some(true);
                }
                let read_as = aliases.iter().filter(|pair| pair.0 == token).map(|pair| pair.1).chain([token]).collect();
                (walk, others) = (after, self.walker.past(&others, &read_as).ok()?);
            }
        }
        self.explorer.budget.spend(1).ok().map(|()| false)
    }

    /// The calls from a `pub` rule to `node`, and the node. The innermost `picked` are random, the rest a shortest way.
    fn route(&mut self, mut node: NodeId, mut follower: Option<TokenId>, picked: usize) -> Vec<NodeId> {
        let mut inner = Vec::new();
        for _ in 0..picked {
            let callers = &self.explorer.network.callers[self.subject.grammar.nodes[node].rule];
            let Some(&call) = callers.get(self.below(callers.len().max(1))) else { break };
            follower = follower.filter(|&token| !self.subject.sets.rest[node].next.contains(token));
            inner.insert(0, std::mem::replace(&mut node, call));
        }
        [self.examples.route(node, follower).map_or(vec![node], |route| route.stops), inner].concat()
    }

    /// At `point`, inside the calls of `route`. Each count around those is in its first round.
    fn configuration(&mut self, route: &[NodeId], decision: Option<&Decision<'_>>, point: PointId) -> Configuration {
        let (grammar, network) = (self.subject.grammar, self.explorer.network);
        let mut at = self.explorer.entry(grammar.nodes[route[0]].rule);
        for (index, &stop) in route.iter().enumerate() {
            let is_last = index + 1 == route.len();
            let around = grammar.ancestors(stop).skip(usize::from(!is_last || decision.is_none()));
            for &node in Vec::from_iter(around).iter().rev().filter(|&&node| network.has_count(node)) {
                let rounds = match decision {
                    Some(decision) if node == stop => self.examples.rounds_before(decision),
                    _ => 1,
                };
                at.stack = self.explorer.stack(Frame::Rounds { node, rounds, below: at.stack });
            }
            if !is_last {
                let then = Configuration { point: network.after[stop], ..at };
                at.stack = self.explorer.stack(Frame::Call { node: stop, then });
            }
        }
        Configuration { point, ..at }
    }

    /// The next token, which is one of `wanted`, and the walk after it. It takes the shortest way, unless it strays: then
    /// it picks at random at each choice of that rule, and at some others.
    fn step<'n>(
        &mut self,
        from: Walk<'n>,
        wanted: Option<&TokenSet>,
        strays_in: Option<RuleId>,
    ) -> Option<(TokenId, Walk<'n>)> {
        let (network, sets, mut open) = (self.explorer.network, self.subject.sets, vec![from]);
        let is_wanted = |token| wanted.is_none_or(|wanted| wanted.contains(token));
        for _ in 0..MAX_VISITS {
            let walk @ Walk { at, nodes } = open.pop()?;
            self.explorer.budget.spend(1).ok()?;
            if let [node, rest @ ..] = nodes
                && at.point == network.after[*node]
                && matches!(self.explorer.top(at.stack), Frame::Start(_))
            {
                let Some(&next) = rest.first() else { return Some((END, walk)) };
                open.push(Walk { at: self.explorer.at(network.before[next]), nodes: rest });
                continue;
            }
            let mut ways = match self.explorer.step(at) {
                Step::Token { token, to, .. } if is_wanted(token) => return Some((token, Walk { at: to, nodes })),
                Step::EndOfInput(_) if is_wanted(END) => return Some((END, walk)),
                Step::Call { node, .. } if wanted.is_some_and(|wanted| !sets.first[node].meets(wanted)) => {
                    Vec::from_iter(sets.nullable[node].then_some(Configuration { point: network.after[node], ..at }))
                }
                Step::Count(to, None)
                | Step::Bytes { to, .. }
                | Step::Gap { to, .. }
                | Step::Call { to, .. }
                | Step::Jump(to)
                | Step::Return(to) => vec![to],
                Step::Count(to, Some(other)) => vec![to, other],
                Step::Decision { branches, .. } => {
                    branches.iter().map(|it| Configuration { point: it.to, ..at }).collect()
                }
                Step::Token { .. } | Step::EndOfInput(_) | Step::EndOfRule(_) | Step::UnknownRound(_) => Vec::new(),
            };
            if let Some(last) = ways.len().checked_sub(1).filter(|&last| last > 0) {
                let strays = strays_in.is_some_and(|home| home == network.rules[at.point] || self.below(3) == 0);
                // On a draw, the last branch is the one that leaves a loop.
                let shortest = (0..=last).rev().min_by_key(|&index| self.distances.to_end[ways[index].point])?;
                let first = if strays { self.below(last + 1) } else { shortest };
                ways.swap(first, last);
            }
            open.extend(ways.into_iter().map(|at| Walk { at, nodes }));
        }
        None
    }

    /// Knuth's linear congruential generator.
    fn below(&mut self, bound: usize) -> usize {
        self.random = self.random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.random >> 33) as usize % bound
    }
}
