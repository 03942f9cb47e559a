//! Rows of tokens that the rules describe, drawn by a seeded random walk through the grammar.

use descant_analyser::analysis::old_walker::{self as analysis, Front, Point, Thread, Walker};
use descant_analyser::analysis::{Decision, Way};
use descant_frontend::resolve::{END, NodeId, NodeKind, RuleId, TokenId, TokenSet};
use descant_frontend::support::ids::IdVec;

use super::recogniser::MAX_TOKENS;
use crate::explain::Subject;
use crate::explain::example::Examples;

/// How many points the search for one token visits.
const MAX_VISITS: usize = 2_000;
/// For how many tokens a walk may stray from the shortest way, and how many callers it may pick at random.
const MAX_STRAYING: usize = 11;
const MAX_CALLERS: usize = 3;
/// How many walks look for tokens that two branches share.
const OVERLAP_WALKS: usize = 24;

pub struct Sampler<'a> {
    subject: Subject<'a>,
    pub walker: Walker<'a>,
    examples: Examples<'a>,
    callers: IdVec<RuleId, Vec<NodeId>>,
    /// The patterns that can be read in place of one another, once they are needed.
    overlapping: Option<Vec<(TokenId, TokenId)>>,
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

impl<'a> Sampler<'a> {
    pub fn new(subject: Subject<'a>) -> Self {
        let Subject { grammar, sets, .. } = subject;
        let (walker, callers) = (Walker::new(grammar, sets), analysis::callers(grammar, sets));
        Self { subject, walker, examples: Examples::new(subject), callers, overlapping: None, random: 0 }
    }

    /// The bolder a sentence, the further it strays from the shortest one. `None` if this walk has led nowhere.
    pub fn sentence(&mut self, start: &Start<'a>, boldness: usize) -> Option<Sentence> {
        let (node, decision, last_passed, point, token) = match *start {
            Start::Node(node) => (node, None, None, Point::Before(node), None),
            Start::FollowedBy(node, token) => (node, None, Some(node), Point::After(node), Some(token)),
            Start::Branch(decision, index, token) => {
                let point = match decision.branches[index].way {
                    Way::Into(inner) => Point::Before(inner),
                    Way::Leave => Point::After(decision.node),
                };
                (decision.node, Some(decision), None, point, token)
            }
        };
        let starts_with =
            |token| matches!(point, Point::Before(inner) if self.subject.sets.first[inner].contains(token));
        let stops = self.stops(node, token.filter(|&token| !starts_with(token)), boldness % (MAX_CALLERS + 1));
        let mut passed = Vec::new();
        for (_, node) in self.examples.lengths.passed(&stops, decision) {
            passed.push(node);
        }
        passed.extend(last_passed);

        let (mut tokens, home) = (Vec::new(), self.subject.grammar.nodes[node].rule);
        let before = self.walker.row(&passed);
        self.finish(before, None, 0, home, &mut tokens)?;
        let (after, start) = (self.walker.inside(&stops[..stops.len() - 1], point), tokens.len());
        self.finish(after, token, boldness % (MAX_STRAYING + 1), home, &mut tokens)?;
        Some(Sentence { rule: self.subject.grammar.nodes[stops[0]].rule, tokens, start })
    }

    /// Whether a match of the nodes in `row` was found with which `others` can start too. There a pattern also
    /// stands for those that match some of its texts, and so does a `keyword` for the pattern that comes with it.
    pub fn overlaps(&mut self, row: &[NodeId], others: &Front, keyword: Option<(TokenId, TokenId)>) -> Option<bool> {
        let Subject { grammar, lexer, .. } = self.subject;
        let find = || lexer.map_or(Vec::new(), |lexer| lexer.overlapping_patterns(grammar));
        let mut aliases = self.overlapping.get_or_insert_with(find).clone();
        aliases.extend(keyword);
        let home = grammar.nodes[*row.first()?].rule;
        for boldness in 0..OVERLAP_WALKS {
            let (mut thread, mut others) = (self.walker.row(row), others.clone());
            for length in 0..MAX_TOKENS {
                let next = self.walker.next(&others).filter(|next| !next.is_partial)?.tokens;
                let mut wanted = next.union(&TokenSet::of(END));
                for &(token, alias) in &aliases {
                    if next.contains(alias) {
                        wanted.insert(token);
                    }
                }
                let strays_in = (length < boldness % (MAX_STRAYING + 1)).then_some(home);
                let Some((token, after)) = self.step(thread, Some(&wanted), strays_in) else { break };
                if token == END {
                    return Some(true);
                }
                let mut read_as = TokenSet::of(token);
                for &(_, alias) in aliases.iter().filter(|pair| pair.0 == token) {
                    read_as.insert(alias);
                }
                (thread, others) = (after, self.walker.past(&others, &read_as)?);
            }
        }
        (self.walker.steps_left > 0).then_some(false)
    }

    /// The calls from a `pub` rule to `node`, and the node. The innermost `picked` are random, the rest a shortest way.
    fn stops(&mut self, mut node: NodeId, mut follower: Option<TokenId>, picked: usize) -> Vec<NodeId> {
        let mut inner = Vec::new();
        for _ in 0..picked {
            let rule = self.subject.grammar.nodes[node].rule;
            let index = self.below(self.callers[rule].len().max(1));
            let Some(&call) = self.callers[rule].get(index) else { break };
            follower = follower.filter(|&token| !self.subject.sets.rest[node].next.contains(token));
            inner.insert(0, std::mem::replace(&mut node, call));
        }
        let mut stops = self.examples.route(node, follower).map_or(vec![node], |route| route.stops);
        stops.extend(inner);
        stops
    }

    /// Walks to the end of input, starting with `first`. It strays for that many tokens, mostly in the rule `home`.
    fn finish(
        &mut self,
        mut thread: Thread,
        first: Option<TokenId>,
        straying: usize,
        home: RuleId,
        tokens: &mut Vec<TokenId>,
    ) -> Option<()> {
        let (mut wanted, shortest_from) = (first.map(TokenSet::of), tokens.len() + straying);
        while tokens.len() <= MAX_TOKENS {
            let strays_in = (tokens.len() < shortest_from).then_some(home);
            let (token, after) = self.step(thread, wanted.take().as_ref(), strays_in)?;
            if token == END {
                return Some(());
            }
            tokens.push(token);
            thread = after;
        }
        None
    }

    /// The next token, which is one of `wanted`, and the thread after it.
    fn step(
        &mut self,
        from: Thread,
        wanted: Option<&TokenSet>,
        strays_in: Option<RuleId>,
    ) -> Option<(TokenId, Thread)> {
        let (Subject { grammar, sets, .. }, mut open) = (self.subject, vec![from]);
        for _ in 0..MAX_VISITS {
            let (thread, known) = (open.pop()?, open.len());
            self.walker.spend(1)?;
            let node = match thread.0 {
                Point::Before(node) if wanted.is_some_and(|wanted| !sets.first[node].meets(wanted)) => {
                    if sets.nullable[node] {
                        open.push((Point::After(node), thread.1));
                    }
                    continue;
                }
                Point::Before(node) => match grammar.nodes[node].kind {
                    NodeKind::Token(token) => return Some((token, (Point::After(node), thread.1))),
                    NodeKind::Take(_) => {
                        open.push((Point::After(node), thread.1));
                        continue;
                    }
                    _ => Some(node),
                },
                Point::EndOfInput if wanted.is_none_or(|wanted| wanted.contains(END)) => return Some((END, thread)),
                Point::After(node) => Some(node),
                _ => None,
            };
            self.walker.successors(thread, &mut open);
            if open.len() > known + 1 {
                let is_home = node.map(|node| grammar.nodes[node].rule) == strays_in;
                let strays = strays_in.is_some() && (is_home || self.below(3) == 0);
                let choices = &mut open[known..];
                let next = if strays { self.below(choices.len()) } else { self.shortest(choices) };
                choices.swap(next, choices.len() - 1);
            }
        }
        None
    }

    /// The index of the choice that needs the fewest tokens.
    fn shortest(&self, choices: &[Thread]) -> usize {
        let mut best = (0, u64::MAX);
        for (index, choice) in choices.iter().enumerate() {
            let Point::Before(node) = choice.0 else { return index };
            if self.examples.lengths.shortest[node] < best.1 {
                best = (index, self.examples.lengths.shortest[node]);
            }
        }
        best.0
    }

    /// Knuth's linear congruential generator.
    fn below(&mut self, bound: usize) -> usize {
        self.random = self.random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.random >> 33) as usize % bound
    }
}
