//! How a peek cuts the text: as the real parse would, however the peek is spelled.
//!
//! The peek is followed token by token, beside the branch that it guards and the other branches of the choice. Each place
//! that the three can reach together is a [`Cut`], and [`Planner::competitors`] says which tokens compete there.
//!
//! ```text
//! #[peek(path "=")] path "=" e | path "==" e        start ─ ID → { "." "=" "==" } ─ "." → { ID } ─ ID ↩
//! ```
//!
//! Brackets can nest without end, so a recursive rule in a peek counts as one symbol. It cuts its text by its own tokens,
//! and the branches are followed through its shortest text.

use std::collections::VecDeque;

use descant_analyser::analysis::{BUDGET, Decision, Front, Next, Walker};
use descant_analyser::budget::{Budget, OutOfBudget};
use descant_analyser::network::{Approximations, Configuration, Edge, Explorer, Network, PastEnd, Recursion, Step};
use descant_frontend::resolve::{Grammar, Guard, Matcher, RuleId, TokenId, TokenKind, TokenSet};
use descant_frontend::support::graph;
use descant_frontend::support::ids::{Id, IdSet};
use descant_frontend::support::map::{Map, Set};

use crate::{Follow, Planner, Shortfall};

/// The steps that a cut counts for, since it becomes code.
const CUT_COST: usize = 50;

/// One state of the automaton that a peek steps at run time. Cuts are numbered from 1, since 0 stands for none.
pub struct Cut {
    /// The tokens that compete here, each after the skips that its branch allows.
    pub legal: Follow,
    /// The tokens and marks for which `legal` speaks. The peek adds any others that it wants.
    pub decided: TokenSet,
    /// All that the peek can take here, if its own guards and counts let it.
    pub wanted: TokenSet,
    /// By token, or by the symbol of a recursive rule: the number of the next cut.
    pub next: Vec<(TokenSet, usize)>,
}

/// What is left of a peek.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Rest {
    /// A row of tokens, from this position on.
    Row(usize),
    Rules(Vec<Configuration>),
}

/// Where a peek and the branches are after the same tokens.
pub(crate) struct Place {
    rest: Rest,
    /// That of the guarded branch, and that of all others.
    fronts: Vec<Front>,
    /// After a recursive rule, the tokens with which it could have gone on. It has refused them already.
    refused: TokenSet,
    pub wanted: TokenSet,
    /// What the guarded branch can take, and what the others can.
    pub nexts: [Next; 2],
    /// Indices of places.
    edges: Vec<(TokenSet, usize)>,
}

impl Place {
    /// How many tokens of a row lie before it.
    pub fn position(&self) -> Option<usize> {
        if let Rest::Row(position) = self.rest { Some(position) } else { None }
    }
}

impl Planner<'_> {
    /// The one rule for which tokens compete for the text at which a peek wants a token.
    ///
    /// They are all that some branch can take there. But a peek that wants only global tokens asks what those make of
    /// the text, so that a contextual keyword is a name for it. Of the contextual tokens, it heeds only the literals of
    /// other branches that would cut the text in another way, as `"=="` does for `"="`.
    pub(crate) fn competitors(&self, Place { wanted, nexts: [own, others], refused, .. }: &Place) -> TokenSet {
        let is_contextual = |token: TokenId| self.grammar.tokens[token].kind == TokenKind::Contextual;
        let all = own.tokens.union(&others.tokens).difference(&refused.difference(wanted));
        if self.grammar.syntax.header.is_contextual || wanted.iter().any(is_contextual) {
            return all;
        }
        let competes = |&token: &TokenId| match self.grammar.tokens[token].matcher {
            _ if !is_contextual(token) => true,
            Matcher::Literal { bytes, .. } if !own.tokens.contains(token) => {
                let state = self.lexer.automaton.run(self.lexer.global, bytes);
                !self.lexer.automaton.states[state].token().is_some_and(|global| wanted.contains(global))
            }
            _ => false,
        };
        all.iter().filter(competes).collect()
    }

    /// Whether any text can be cut in several ways. If not, a peek need not know the branches.
    pub(crate) fn has_disputed_cuts(&self) -> bool {
        !self.grammar.is_scannerless()
            && (!self.lexer.contextual.is_empty() || self.skip_lists.count() > 0 || self.grammar.indentation.is_some())
    }

    /// The places of a peek that guards `branch`, its start first: the peek with this `rule`, or else its row of tokens.
    /// There are none if no cut is disputed.
    pub(crate) fn places(&mut self, decision: &Decision<'_>, branch: usize, rule: Option<RuleId>) -> Vec<Place> {
        let Some(guard) = decision.branches[branch].guard.filter(|_| self.has_disputed_cuts()) else {
            return Vec::new();
        };
        let (places, outcome) = self.search(decision, branch, guard, rule);
        if outcome.is_err() {
            self.shortfalls.push(Shortfall::Peek(guard.place));
        }
        places
    }

    /// For completions: the tokens with which the `unless` with this `rule` can leave the text to another branch.
    ///
    /// The places do not show the inside of a recursive rule, so a token counts unless they speak against it.
    pub(crate) fn shared_with_others(&self, decision: &Decision<'_>, branch: usize, rule: RuleId) -> TokenSet {
        let Some(guard) = decision.branches[branch].guard.filter(|_| self.grammar.syntax.header.has_tree) else {
            return TokenSet::EMPTY;
        };
        let (mut wanted, mut shared) = (TokenSet::EMPTY, TokenSet::EMPTY);
        for place in self.search(decision, branch, guard, Some(rule)).0 {
            wanted.add(&place.wanted);
            shared.add(&place.wanted.intersection(&place.nexts[1].tokens));
        }
        if shared.is_empty() {
            return shared;
        }
        TokenSet::from_iter(self.grammar.tokens.ids()).difference(&wanted).union(&shared)
    }

    fn search(
        &self,
        decision: &Decision<'_>,
        branch: usize,
        guard: &Guard<'_>,
        rule: Option<RuleId>,
    ) -> (Vec<Place>, Result<(), OutOfBudget>) {
        let (sets, network) = (&self.analysis.sets, &self.analysis.network);
        let approximations = Approximations { past_end: PastEnd::AnyCaller, recursion: Recursion::OneLevel };
        let explorer = Explorer::new(self.grammar, sets, network, approximations, Budget::new(BUDGET));
        let mut search = Search {
            walker: Walker { explorer },
            guard,
            symbols: &self.rule_symbols,
            places: Vec::new(),
            by_rest: Map::default(),
        };
        let outcome = search.run(decision, branch, rule);
        (search.places, outcome)
    }

    /// Adds a cut for each of `places` to the plan, and gives the number of the first.
    pub(crate) fn add_cuts(&mut self, places: &[Place], decision: &Decision<'_>) -> Option<usize> {
        let first = self.cuts.len() + 1;
        for place in places {
            let tokens = self.competitors(place);
            let marks = tokens.iter().filter_map(|token| self.marking.unbounded.get(&token).copied());
            let cut = Cut {
                legal: self.between(&tokens, &[&place.nexts[0].gaps, &place.nexts[1].gaps], decision.node),
                wanted: place.wanted.clone(),
                decided: tokens.union(&marks.collect()),
                next: place.edges.iter().map(|(symbols, index)| (symbols.clone(), first + index)).collect(),
            };
            self.cuts.push(cut);
        }
        (!places.is_empty()).then_some(first)
    }
}

/// A symbol from `first` on for each rule that can hold itself. A rule that only ends in itself is a loop, and has none.
pub(crate) fn rule_symbols(grammar: &Grammar<'_>, network: &Network<'_>, first: usize) -> Map<RuleId, TokenId> {
    let mut calls = grammar.rules.map(|_| Vec::new());
    let mut inner_calls = calls.clone();
    for (point, edge) in network.edges.iter() {
        if let Edge::Call { rule, to, .. } = *edge {
            calls[network.rules[point]].push(rule);
            if !matches!(network.edges[to], Edge::Return) {
                inner_calls[network.rules[point]].push(rule);
            }
        }
    }
    let nests = |cycle: &Vec<RuleId>| {
        let members = IdSet::from_iter(cycle.iter().copied());
        cycle.iter().flat_map(|&rule| &inner_calls[rule]).any(|&callee| members.contains(callee))
    };
    let rules = graph::cycles(&calls).into_iter().filter(nests).flatten();
    rules.enumerate().map(|(index, rule)| (rule, TokenId::new(first + index))).collect()
}

struct Search<'a> {
    walker: Walker<'a>,
    guard: &'a Guard<'a>,
    symbols: &'a Map<RuleId, TokenId>,
    places: Vec<Place>,
    by_rest: Map<Rest, Vec<usize>>,
}

/// What a part of a peek can read next, and where that leads.
#[derive(Default)]
struct Steps {
    tokens: Map<TokenId, Vec<Configuration>>,
    recursive_rules: Map<RuleId, Vec<Configuration>>,
    can_end: bool,
}

impl Search<'_> {
    fn run(&mut self, decision: &Decision<'_>, branch: usize, rule: Option<RuleId>) -> Result<(), OutOfBudget> {
        let mut fronts = vec![Front::default(); 2];
        for index in 0..decision.branches.len() {
            fronts[usize::from(index != branch)].add(&self.walker.front(decision, index));
        }
        let rest = rule.map_or(Rest::Row(0), |rule| Rest::Rules(vec![self.start_of(rule)]));
        self.place(rest, fronts, TokenSet::EMPTY)?;
        let mut index = 0;
        while let Some(Place { rest, fronts, .. }) = self.places.get(index) {
            self.places[index].edges = self.edges(rest.clone(), &fronts.clone())?;
            index += 1;
        }
        Ok(())
    }

    fn edges(&mut self, rest: Rest, fronts: &[Front]) -> Result<Vec<(TokenSet, usize)>, OutOfBudget> {
        let mut edges = Vec::new();
        let mut by_rest: Map<Rest, TokenSet> = Map::default();
        match rest {
            Rest::Row(position) => _ = by_rest.insert(Rest::Row(position + 1), self.guard.peek[position].clone()),
            Rest::Rules(from) => {
                let steps = self.steps(from, self.symbols)?;
                for (token, to) in steps.tokens {
                    by_rest.entry(Rest::Rules(to)).or_default().insert(token);
                }
                for (rule, to) in steps.recursive_rules {
                    let Some((text, refused)) = self.shortest_text(rule)? else { continue };
                    let mut pasts = fronts.to_vec();
                    for past in &mut pasts {
                        for &token in &text {
                            *past = self.walker.past(past, &TokenSet::of(token))?;
                        }
                    }
                    let place = self.place(Rest::Rules(to), pasts, refused)?;
                    edges.extend(place.map(|place| (TokenSet::of(self.symbols[&rule]), place)));
                }
            }
        }
        for (rest, tokens) in by_rest {
            for (class, pasts) in self.walker.classes(fronts, &tokens)? {
                edges.extend(self.place(rest.clone(), pasts, TokenSet::EMPTY)?.map(|place| (class, place)));
            }
        }
        Ok(edges)
    }

    /// The index of this place. There is none if the peek is complete, or if its rules have left all branches behind.
    fn place(&mut self, rest: Rest, fronts: Vec<Front>, refused: TokenSet) -> Result<Option<usize>, OutOfBudget> {
        let alike = self.by_rest.get(&rest).map_or(&[][..], Vec::as_slice);
        self.walker.explorer.budget.spend(alike.len() / 16)?;
        if let Some(&index) =
            alike.iter().find(|&&it| self.places[it].fronts == fronts && self.places[it].refused == refused)
        {
            return Ok(Some(index));
        }
        let wanted = match &rest {
            Rest::Row(position) => self.guard.peek.get(*position).cloned().unwrap_or_default(),
            Rest::Rules(_) if fronts.iter().all(Front::is_empty) => TokenSet::EMPTY,
            Rest::Rules(from) => {
                let Explorer { grammar, sets, .. } = self.walker.explorer;
                let steps = self.steps(from.clone(), self.symbols)?;
                let of_rules = steps.recursive_rules.keys().map(|&rule| &sets.first[grammar.rules[rule].body]);
                TokenSet::from_iter(steps.tokens.into_keys()).union(&of_rules.collect())
            }
        };
        if wanted.is_empty() {
            return Ok(None);
        }
        self.walker.explorer.budget.spend(CUT_COST)?;
        let nexts = [self.walker.next(&fronts[0])?, self.walker.next(&fronts[1])?];
        self.by_rest.entry(rest.clone()).or_default().push(self.places.len());
        self.places.push(Place { rest, fronts, refused, wanted, nexts, edges: Vec::new() });
        Ok(Some(self.places.len() - 1))
    }

    fn start_of(&mut self, rule: RuleId) -> Configuration {
        let explorer = &mut self.walker.explorer;
        explorer.at(explorer.network.before[explorer.grammar.rules[rule].body])
    }

    /// The closure of `open` up to the end of the rule in which it started. It does not enter rules with `symbols`.
    fn steps(&mut self, mut open: Vec<Configuration>, symbols: &Map<RuleId, TokenId>) -> Result<Steps, OutOfBudget> {
        let explorer = &mut self.walker.explorer;
        let (mut steps, mut seen) = (Steps::default(), Set::default());
        while let Some(at) = open.pop() {
            explorer.budget.spend(1)?;
            if !seen.insert(at) {
                continue;
            }
            if let Edge::Call { node, rule, to } = explorer.network.edges[at.point]
                && symbols.contains_key(&rule)
            {
                let after = explorer.past_returns(Configuration { point: to, ..at });
                steps.recursive_rules.entry(rule).or_default().push(after);
                open.extend(explorer.sets.nullable[node].then_some(after));
                continue;
            }
            match explorer.step(at) {
                Step::Token { token, to, .. } => steps.tokens.entry(token).or_default().push(to),
                Step::Gap { to, .. } | Step::Call { to, .. } | Step::Jump(to) | Step::Return(to) => open.push(to),
                Step::Decision { branches, .. } => {
                    open.extend(branches.iter().map(|branch| Configuration { point: branch.to, ..at }));
                }
                Step::Count(to, other) => open.extend(other.into_iter().chain([to])),
                Step::EndOfRule(_) | Step::EndOfInput(_) => steps.can_end = true,
                Step::Bytes { .. } | Step::UnknownRound(_) => {}
            }
        }
        for configurations in steps.tokens.values_mut().chain(steps.recursive_rules.values_mut()) {
            configurations.sort_unstable();
            configurations.dedup();
        }
        Ok(steps)
    }

    /// A shortest row of one or more tokens that `rule` matches, and the tokens with which the rule can go on after it.
    fn shortest_text(&mut self, rule: RuleId) -> Result<Option<(Vec<TokenId>, TokenSet)>, OutOfBudget> {
        let mut queue = VecDeque::from([(vec![self.start_of(rule)], Vec::new())]);
        let mut seen = Set::default();
        while let Some((from, text)) = queue.pop_front() {
            let steps = self.steps(from, &Map::default())?;
            if steps.can_end && !text.is_empty() {
                return Ok(Some((text, steps.tokens.into_keys().collect())));
            }
            for (token, to) in steps.tokens {
                if seen.insert(to.clone()) {
                    queue.push_back((to, [&text[..], &[token]].concat()));
                }
            }
        }
        Ok(None)
    }
}
