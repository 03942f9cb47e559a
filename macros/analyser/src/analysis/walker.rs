//! Which tokens can come second, third and so on after a branch is taken.
//!
//! The walker follows every way through the network at once. Past the end of the rule in which it started, it goes on
//! after every call of that rule, as FOLLOW does. The ways can be exponentially many, so it has a budget.

use descant_frontend::resolve::{END, Grammar, NodeId, RuleId, TokenSet};
use descant_frontend::support::ids::IdSet;
use descant_frontend::support::map::Map;

use super::{Decision, Sets};
use crate::budget::{Budget, OutOfBudget};
use crate::network::{Approximations, Configuration, Explorer, Move, Network, Origin, Skips, Symbol};

/// The steps of one walker, over all its questions.
pub const BUDGET: usize = 300_000;

pub struct Walker<'a> {
    pub explorer: Explorer<'a>,
}

/// All the configurations in which the parser can be after some tokens.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Front(Vec<Configuration>);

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
    /// A rule in which the same skips are in force as in the gap.
    pub skips_from: RuleId,
    /// The tokens that can come after the gap.
    pub tokens: TokenSet,
    /// The nodes that start with them. Only `#[contextual]` on the header needs those, to know where words must end.
    pub nodes: IdSet<NodeId>,
}

impl Front {
    pub fn add(&mut self, other: &Self) {
        self.0.extend_from_slice(&other.0);
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// Adds `gap`, so that each owner is listed once for each source of skips.
pub fn add_gap(gaps: &mut Vec<Gap>, gap: Gap) {
    match gaps.iter_mut().find(|known| (known.owner, known.skips_from) == (gap.owner, gap.skips_from)) {
        Some(known) => _ = (known.tokens.add(&gap.tokens), known.nodes.add(&gap.nodes)),
        None if gap.tokens.is_empty() => {}
        None => gaps.push(gap),
    }
}

impl<'a> Walker<'a> {
    /// The grammar must have no defects.
    pub fn new(grammar: &'a Grammar<'a>, sets: &'a Sets, network: &'a Network<'a>) -> Self {
        Self { explorer: Explorer::new(grammar, sets, network, Approximations::NONE, Budget::new(BUDGET)) }
    }

    /// Runs one search of many, with at most a walker's share of `total`.
    pub fn within<T>(&mut self, total: &mut Budget, search: impl FnOnce(&mut Self) -> T) -> T {
        self.explorer.budget = total.lend(BUDGET);
        let found = search(self);
        total.take_back(self.explorer.budget);
        found
    }

    /// The start of one branch.
    pub fn front(&mut self, decision: &Decision<'_>, branch: usize) -> Front {
        Front(vec![self.explorer.at(self.explorer.network.branches(decision)[branch].to)])
    }

    pub fn next(&mut self, front: &Front) -> Result<Next, OutOfBudget> {
        let (mut next, is_contextual) = (Next::default(), self.explorer.grammar.syntax.header.is_contextual);
        for Move { symbol, to, gap, .. } in self.moves(front, &TokenSet::EMPTY)? {
            let has_left = self.explorer.is_outside(to.stack) || matches!(symbol, Symbol::EndOfRule(_));
            let (tokens, has_take) = match symbol {
                Symbol::Token(token, _) => (TokenSet::of(token), false),
                Symbol::Unwanted(node) => {
                    (self.explorer.sets.first[node].clone(), self.explorer.sets.leading_take[node].is_some())
                }
                Symbol::Bytes(..) => (TokenSet::EMPTY, true),
                Symbol::EndOfRule(_) | Symbol::UnknownRound(_) => (TokenSet::EMPTY, false),
            };
            next.has_left |= has_left;
            next.has_take |= has_take;
            next.is_partial |= has_take || matches!(symbol, Symbol::EndOfRule(_));
            next.tokens.add(&tokens);
            if !has_left {
                next.inside.add(&tokens);
            }
            if let Some(gap) = gap.filter(|_| !(has_left && tokens.contains(END))) {
                let (owner, own_lists) = (gap.owner, &self.explorer.network.own_lists);
                let skips_from = match gap.skips {
                    Some(Skips::Inherited(rule)) => Some(rule),
                    Some(Skips::List(list)) => own_lists.ids().find(|&rule| own_lists[rule] == Some(list)),
                    None => None,
                };
                let skips_from = skips_from.unwrap_or(self.explorer.grammar.nodes[owner].rule);
                let nodes = match symbol {
                    Symbol::Token(_, node) | Symbol::Unwanted(node) if is_contextual => IdSet::of(node),
                    _ => IdSet::EMPTY,
                };
                add_gap(&mut next.gaps, Gap { owner, skips_from, tokens, nodes });
            }
        }
        Ok(next)
    }

    /// Where the parser can be after one of `tokens`. The end of input is followed by itself.
    pub fn past(&mut self, front: &Front, tokens: &TokenSet) -> Result<Front, OutOfBudget> {
        let mut moves = self.moves(front, tokens)?;
        moves.retain(|it| matches!(it.symbol, Symbol::Token(token, _) if tokens.contains(token)));
        Ok(Front(moves.iter().map(|it| it.to).collect()))
    }

    /// [`past`](Self::past) in two parts: the ways that are open whatever the parser has read before, and the others. Those
    /// leave the rule, depend on the round of a count, or pass a `#[nonassoc]` operator, which may be the second of its level.
    pub fn surely_past(&mut self, front: &Front, tokens: &TokenSet) -> Result<[Front; 2], OutOfBudget> {
        let (mut sure, mut others) = (Front::default(), Front::default());
        let Explorer { grammar, sets, network, .. } = self.explorer;
        for Move { symbol, to, obstacle, .. } in self.moves(front, tokens)? {
            let Symbol::Token(token, _) = symbol else { continue };
            let may_refuse = |node: NodeId| {
                (network.has_count(node) && self.explorer.rounds(node).is_exact)
                    || sets.nonassoc(grammar.nodes[node].rule, grammar).contains(token)
            };
            if tokens.contains(token) {
                let is_sure = !self.explorer.is_outside(to.stack) && !obstacle.is_some_and(may_refuse);
                if is_sure { &mut sure } else { &mut others }.0.push(to);
            }
        }
        Ok([sure, others])
    }

    /// Splits `tokens` into classes after which each of `fronts` is at the same places, and gives those places.
    pub fn classes(&mut self, fronts: &[Front], tokens: &TokenSet) -> Result<Vec<(TokenSet, Vec<Front>)>, OutOfBudget> {
        let listed = Vec::from_iter(tokens.iter());
        let mut pasts = vec![vec![Front::default(); fronts.len()]; listed.len()];
        for (index, front) in fronts.iter().enumerate() {
            for Move { symbol, to, .. } in self.moves(front, tokens)? {
                if let Symbol::Token(token, _) = symbol
                    && let Ok(position) = listed.binary_search(&token)
                    && !pasts[position][index].0.contains(&to)
                {
                    pasts[position][index].0.push(to);
                }
            }
        }
        let mut classes: Map<Vec<Front>, TokenSet> = Map::default();
        for (pasts, &token) in pasts.into_iter().zip(&listed) {
            self.explorer.budget.spend(fronts.len())?;
            classes.entry(pasts).or_default().insert(token);
        }
        Ok(classes.into_iter().map(|(pasts, class)| (class, pasts)).collect())
    }

    fn moves(&mut self, front: &Front, wanted: &TokenSet) -> Result<Vec<Move>, OutOfBudget> {
        self.explorer.moves(&front.0, Origin::AfterToken, Some(wanted))
    }
}
