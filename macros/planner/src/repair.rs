//! The tables by which the runtime tries a repair: the transition network, without the points at which nothing happens.

use descant_analyser::analysis::{self, Analysis, Rest, Sets};
use descant_analyser::lexer::Lexer;
use descant_analyser::network::{CountStep, Edge as Link, PointId, Target};
use descant_frontend::resolve::{END, Grammar, Matcher, NodeId, NodeKind, Role, RuleId, TokenId, TokenKind, TokenSet};
use descant_frontend::support::ids::{Id, IdVec};
use descant_frontend::support::map::{Map, Set};
use descant_frontend::syntax::{Fixity, Spacing};

use crate::brackets::is_word;
use crate::recovery::items_of;
use crate::{InForce, Planner};

/// A name that is spelled almost like a shorter keyword is too common to be a hint.
const SHORTEST_KEYWORD: usize = 3;

/// The fields are those of the runtime's `RepairTables`. Points and stations are indices into them.
pub struct Repairs {
    pub edges: Vec<Edge>,
    pub stations: Set<Station>,
    pub literals: TokenSet,
    pub patterns: TokenSet,
    pub keywords: Keywords,
    pub counted: TokenSet,
    pub inexact: TokenSet,
    /// The station after each token or `take!`, and after each call that must come back.
    pub after: IdVec<NodeId, Option<usize>>,
    /// The stations before and after each `pub` rule.
    pub entries: Map<RuleId, [usize; 2]>,
}

#[derive(Default)]
pub struct Keywords {
    pub texts: Vec<Vec<u8>>,
    pub by_length: Vec<u64>,
    pub by_letter: [[u64; 32]; 3],
    pub rivals: TokenSet,
}

pub enum Edge {
    Take(usize),
    Call { start: usize, back: Option<usize>, skips: Option<usize> },
    Return,
    Choose(Vec<Branch>),
    Opaque,
}

pub struct Branch {
    pub to: usize,
    pub predict: TokenSet,
    pub can_be_empty: bool,
    pub guard: Guard,
}

pub enum Guard {
    None,
    Row(Vec<TokenSet>),
    Unknown,
}

#[derive(PartialEq, Eq, Hash)]
pub struct Station {
    pub point: usize,
    pub token: Option<TokenId>,
    pub duty: Duty,
    pub rest: Rest,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Duty {
    Terminator,
    Closer,
    Separator,
    Value,
    Other,
}

struct Builder<'a, 'g> {
    planner: &'a Planner<'g>,
    grammar: &'g Grammar<'g>,
    analysis: &'g Analysis<'g>,
    /// With marks, and with a count taken as a plain repetition.
    sets: Sets,
    closers: TokenSet,
    /// The points of the network that are kept, in their new order. `None` is the one that takes the end of input.
    points: Set<Option<PointId>>,
    stations: Set<Station>,
    after: IdVec<NodeId, Option<usize>>,
}

impl Repairs {
    pub(crate) fn new(planner: &Planner<'_>, lexer: &Lexer) -> Self {
        let (grammar, analysis) = (planner.grammar, planner.analysis);
        let mut builder = Builder {
            planner,
            grammar,
            analysis,
            sets: planner.marking.whole_sets(grammar),
            closers: planner.brackets.pairs.values().map(|pair| pair.closer).collect(),
            points: Set::from_iter([None]),
            stations: Set::default(),
            after: grammar.nodes.map(|_| None),
        };
        let entries = grammar.entries().map(|rule| (rule, [builder.start(rule), builder.end()])).collect();
        let mut edges = Vec::new();
        while let Some(&point) = builder.points.get_index(edges.len()) {
            edges.push(builder.edge(point));
        }

        let tokens = || grammar.tokens.iter().take(grammar.token_count());
        let literals: TokenSet =
            tokens().filter(|(_, it)| it.is_literal() && !it.has_code()).map(|(id, _)| id).collect();
        let patterns =
            tokens().filter(|(_, it)| !it.is_literal() && !matches!(it.matcher, Matcher::End | Matcher::Layout(_)));
        let patterns: TokenSet = patterns.map(|(id, _)| id).collect();
        let starts_with_letter = |&id: &TokenId| {
            (b'A'..=b'z').any(|byte| byte.is_ascii_alphabetic() && lexer.first_bytes[id].contains(byte))
        };
        let mut keywords =
            Keywords { rivals: patterns.iter().filter(starts_with_letter).collect(), ..Keywords::default() };
        for id in literals.iter().filter(|&id| is_word(id, grammar)) {
            match grammar.tokens[id].matcher {
                Matcher::Literal { bytes, .. } if bytes.len() >= SHORTEST_KEYWORD => keywords.add(id, bytes),
                _ => {}
            }
        }
        let (counted, inexact) = builder.uncertain_tokens();
        Self {
            edges,
            stations: builder.stations,
            keywords,
            patterns,
            literals,
            counted,
            inexact,
            after: builder.after,
            entries,
        }
    }
}

impl Keywords {
    /// Tokens come in their order.
    fn add(&mut self, token: TokenId, text: &[u8]) {
        let (bit, length) = (1 << (token.index() % 64), text.len());
        self.texts.resize(token.index(), Vec::new());
        self.texts.push(text.to_vec());
        self.by_length.resize(self.by_length.len().max(length + 2), 0);
        self.by_length[length - 1..=length + 1].iter_mut().for_each(|set| *set |= bit);
        for (sets, bytes) in self.by_letter.iter_mut().zip([&text[..1], text, &text[length - 1..]]) {
            bytes.iter().for_each(|byte| sets[usize::from(byte % 32)] |= bit);
        }
    }
}

impl Builder<'_, '_> {
    /// The first point from `point` on at which something happens.
    fn skip_idle(&self, mut point: PointId) -> PointId {
        loop {
            point = match &self.analysis.network.edges[point] {
                Link::Gap { to, .. } | Link::Operand { to } => *to,
                Link::Count { step: CountStep::Begin(to) | CountStep::NextRound(to) | CountStep::End(to), .. } => *to,
                Link::Decision { branches, .. } if branches.len() == 1 && branches[0].guard.is_none() => branches[0].to,
                _ => return point,
            };
        }
    }

    fn point(&mut self, point: PointId) -> usize {
        self.points.insert_full(Some(self.skip_idle(point))).0
    }

    fn edge(&mut self, point: Option<PointId>) -> Edge {
        let (grammar, analysis) = (self.grammar, self.analysis);
        let Some(point) = point else { return Edge::Take(self.end()) };
        match &analysis.network.edges[point] {
            &Link::Token { node, token, to } => Edge::Take(self.station_after(node, Some(token), to)),
            &Link::Call { node, rule, to } => {
                let is_last = matches!(analysis.network.edges[self.skip_idle(to)], Link::Return);
                let skips = match self.planner.skip_lists.in_force(rule) {
                    InForce::List(list) => Some(list),
                    InForce::Inherited => None,
                };
                let back = (!is_last).then(|| self.station_after(node, None, to));
                Edge::Call { start: self.point(analysis.network.before[grammar.rules[rule].body]), back, skips }
            }
            &Link::Bytes { node, to, .. } => {
                self.station_after(node, None, to);
                Edge::Opaque
            }
            Link::Return => Edge::Return,
            Link::Decision { node, kind, branches } => {
                let decision = analysis.decisions[*node].iter().find(|decision| decision.kind == *kind);
                Edge::Choose(self.branches(*node, decision.map_or(&[], |decision| &decision.branches), branches))
            }
            &Link::Count { step: CountStep::Test { too_few, free, full }, .. } => {
                let predict = TokenSet::from_iter(grammar.tokens.ids().take(grammar.token_count()));
                let ways = free.into_iter().chain([too_few, full]).map(|to| self.point(to));
                let branch = |to| Branch { to, predict: predict.clone(), can_be_empty: false, guard: Guard::Unknown };
                Edge::Choose(ways.map(branch).collect())
            }
            Link::Gap { .. } | Link::Operand { .. } | Link::Count { .. } => Edge::Opaque,
        }
    }

    /// The branches with a guard come first, as they do for the parser.
    fn branches(&mut self, node: NodeId, written: &[analysis::Branch<'_>], targets: &[Target<'_>]) -> Vec<Branch> {
        let mut ordered = Vec::from_iter(written.iter().zip(targets));
        ordered.sort_by_key(|(branch, _)| branch.guard.is_none());
        let mut branches = Vec::new();
        for (index, &(branch, target)) in ordered.iter().enumerate() {
            let has_rival = ordered[index + 1..].iter().any(|(later, _)| later.predict.meets(&branch.predict));
            let guard = match branch.guard {
                _ if has_rival && self.grammar.lookahead(node) > 1 => Guard::Unknown,
                None if has_rival => Guard::Unknown,
                None => Guard::None,
                Some(guard) if guard.when.is_some() || guard.recognizer.is_some() || guard.unless.is_some() => {
                    Guard::Unknown
                }
                Some(guard) => self.row(&guard.peek, branch),
            };
            let (to, predict) = (self.point(target.to), branch.predict.clone());
            branches.push(Branch { to, predict, can_be_empty: branch.is_nullable, guard });
        }
        branches
    }

    /// A trial can answer a peek only if no rival has a say in how its text is cut.
    fn row(&self, peek: &[TokenSet], branch: &analysis::Branch<'_>) -> Guard {
        let [_, later @ ..] = peek else { return Guard::None };
        let is_global = |id: TokenId| {
            let token = &self.grammar.tokens[id];
            token.kind == TokenKind::Global && !matches!(token.matcher, Matcher::Layout(_))
        };
        let is_plain = self.planner.skip_lists.count() == 0 && later.iter().flat_map(TokenSet::iter).all(is_global);
        if is_plain && !branch.is_nullable { Guard::Row(peek.to_vec()) } else { Guard::Unknown }
    }

    fn station_after(&mut self, node: NodeId, token: Option<TokenId>, to: PointId) -> usize {
        let (rule, mut rest) = (self.grammar.nodes[node].rule, self.sets.rest[node].clone());
        if rest.is_open {
            rest = rest.or(&self.sets.operators[rule], self.grammar.rules[rule].syntax.spacing);
        }
        let duty = token.map_or(Duty::Other, |token| self.duty(node, token));
        let station = Station { point: self.point(to), token, duty, rest };
        *self.after[node].insert(self.stations.insert_full(station).0)
    }

    fn start(&mut self, rule: RuleId) -> usize {
        let body = self.grammar.rules[rule].body;
        let rest =
            Rest { is_open: self.sets.nullable[body], ..Rest::default() }.or(&self.sets.first[body], Spacing::Skips);
        let point = self.point(self.analysis.network.before[body]);
        self.stations.insert_full(Station { point, token: None, duty: Duty::Other, rest }).0
    }

    fn end(&mut self) -> usize {
        let rest = Rest::default().or(&TokenSet::of(END), Spacing::Skips);
        self.stations.insert_full(Station { point: 0, token: Some(END), duty: Duty::Other, rest }).0
    }

    fn duty(&self, node: NodeId, token: TokenId) -> Duty {
        let grammar = self.grammar;
        let separates = grammar.steps_outward(node).any(|(inner, outer)| {
            matches!(&grammar.nodes[outer].kind, NodeKind::Repeat(repeat) if repeat.separator.is_some_and(|it| it.0 == inner))
        });
        let items = Vec::from_iter(grammar.nodes[node].parent.into_iter().flat_map(|parent| items_of(parent, grammar)));
        let is_operator =
            items.first().is_some_and(|&first| matches!(grammar.nodes[first].kind, NodeKind::LeftOperand));
        match items[..] {
            _ if !grammar.tokens[token].is_literal() => Duty::Other,
            _ if self.closers.contains(token) => Duty::Closer,
            _ if separates => Duty::Separator,
            [_] => Duty::Value,
            [first, ..] if is_word(token, grammar) => {
                if first == node {
                    Duty::Value
                } else {
                    Duty::Other
                }
            }
            [.., last] if last == node && !is_operator => Duty::Terminator,
            // As in `x ("," x)*`.
            _ if matches!(grammar.tokens[token].matcher, Matcher::Literal { bytes: b",", .. }) => Duty::Separator,
            _ => Duty::Other,
        }
    }

    /// The tokens at which a computed count starts, and all that depend on any count or on `#[nonassoc]`.
    fn uncertain_tokens(&self) -> (TokenSet, TokenSet) {
        let (grammar, first) = (self.grammar, &self.analysis.sets.first);
        let (mut counted, mut inexact) = (TokenSet::EMPTY, TokenSet::EMPTY);
        for (id, node) in grammar.nodes.iter().filter(|&(id, _)| grammar.rule_of(id).role == Role::Parser) {
            match &node.kind {
                NodeKind::Repeat(repeat) if repeat.bounds.is_some() => {
                    node.kind.children().into_iter().for_each(|part| _ = inexact.add(&first[part]));
                    if crate::choices::has_computed_count(repeat) {
                        counted.add(&first[id]);
                    }
                }
                NodeKind::Operators { operators, .. } => {
                    for operator in operators.iter().filter(|operator| operator.fixity == Fixity::Nonassoc) {
                        inexact.add(&first[operator.alternative.node]);
                    }
                }
                _ => {}
            }
        }
        (counted, inexact)
    }
}
