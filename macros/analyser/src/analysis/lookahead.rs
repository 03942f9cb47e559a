//! `#[lookahead(k)]`: later tokens make the choices that the next one leaves open.
//!
//! The branches that share a token are followed past it together, until each sequence of tokens belongs to one of them.
//! Past the end of its rule a branch goes on in every caller, so the test is that of a strong LL(k) grammar.
//!
//! ```text
//! ID "=" e  |  ID "." ID "=" e  |  ID "." "*"        ID ┬ "=" → 0
//!                                                       └ "." ┬ ID → 1
//!                                                             └ "*" → 2
//! ```

use descant_frontend::resolve::{END, Grammar, NodeId, TokenId, TokenSet, end_last};
use descant_frontend::support::ids::IdVec;

use super::walker::{BUDGET, Gap, add_gap};
use super::{Conflict, Decision, Front, Sets, Walker};
use crate::budget::{Budget, OutOfBudget};
use crate::network::Network;

/// The steps for all conflicts of a grammar together. Each has at most a walker's [`BUDGET`].
const TOTAL_BUDGET: usize = 10 * BUDGET;

/// What one token says, after the tokens on the way to it.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Trie {
    /// The indices of the branches that can start with the tokens before this one. The root has none.
    pub branches: Vec<usize>,
    /// No token is on two edges. Below the root, one that is on none is a syntax error.
    pub edges: Vec<(TokenSet, Outcome)>,
    /// The tokens that can come here before the decision's rule ends. The others depend on who has called it.
    pub inside: TokenSet,
    /// The branch to take on a token that is on no edge. If one can have ended the rule it is that one, so that the
    /// real callers give the error, or so that a peek can end.
    pub fallback: usize,
    /// Whether a branch can have ended a peek here, after which skips may come.
    pub ends_peek: bool,
    /// Who can own the gap before this token. The root has none.
    pub gaps: Vec<Gap>,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Outcome {
    /// An index into the decision's branches.
    Branch(usize),
    /// A further token decides. No edge with the end of input leads here.
    Further(Trie),
}

/// Branches that the search has not told apart.
pub struct Unsettled {
    pub(crate) branches: Vec<usize>,
    /// The first tokens of the sequences that they share.
    pub(crate) tokens: TokenSet,
    pub obstacle: Obstacle,
}

pub enum Obstacle {
    /// A sequence that they share, as long as the search could look or up to the end of input.
    Shared(Vec<TokenId>),
    /// A sequence that they share, after which a `take!` can come.
    Take(Vec<TokenId>),
    /// More tokens might tell them apart, but the search has passed its budget.
    Budget,
}

impl Trie {
    /// The steps that a node counts for, since it becomes code.
    pub const NODE_COST: usize = 100;
    /// The answers of a guarded branch's own trie.
    pub const GIVES_WAY: usize = 0;
    pub const STAYS: usize = 1;

    /// How many tokens it looks at, at most.
    pub fn depth(&self) -> usize {
        1 + self.further().map(Trie::depth).max().unwrap_or(0)
    }

    /// The tries for the token after this one.
    pub fn further(&self) -> impl Iterator<Item = &Trie> {
        self.edges
            .iter()
            .filter_map(|(_, outcome)| if let Outcome::Further(trie) = outcome { Some(trie) } else { None })
    }

    pub fn add(&mut self, tokens: TokenSet, outcome: Outcome) {
        match self.edges.iter_mut().find(|(_, known)| *known == outcome) {
            Some((known, _)) => _ = known.add(&tokens),
            None if tokens.is_empty() => {}
            None => self.edges.push((tokens, outcome)),
        }
    }
}

/// Fills in the tries of the decisions that may look further than one token, and need to. Returns the steps taken.
pub fn settle(
    decisions: &mut IdVec<NodeId, Vec<Decision<'_>>>,
    grammar: &Grammar<'_>,
    sets: &Sets,
    network: &Network<'_>,
) -> usize {
    let walker = &mut Walker::new(grammar, sets, network);
    // The searches for guards have steps of their own, so that they cannot cause a conflict.
    let total = Budget::new(TOTAL_BUDGET);
    let (mut for_conflicts, mut for_guards) = (total, total);
    for node in grammar.nodes.ids().filter(|&node| grammar.lookahead(node) > 1) {
        let limit = grammar.lookahead(node);
        for decision in &mut decisions[node] {
            let (mut trie, mut unsettled) = (Trie::default(), Vec::new());
            for conflict in decision.conflicts() {
                match walker.within(&mut for_conflicts, |walker| conflict.look_ahead(limit, walker)) {
                    Ok(own) => trie.edges.extend(own.edges),
                    Err(left) => add_unsettled(&mut unsettled, left),
                }
            }
            (decision.lookahead, decision.unsettled) = (trie, unsettled);
            let order = Vec::from_iter(decision.order());
            for (turn, &index) in order.iter().enumerate() {
                if decision.branches[index].guard.is_some() {
                    let search =
                        |walker: &mut Walker<'_>| before_guard(decision, index, &order[turn + 1..], limit, walker);
                    decision.branches[index].lookahead = walker.within(&mut for_guards, search);
                }
            }
        }
    }
    2 * total.left() - for_conflicts.left() - for_guards.left()
}

/// The trie that says where the `guarded` branch gives way to one of the `later` ones, whatever its guard says.
fn before_guard(
    decision: &Decision<'_>,
    guarded: usize,
    later: &[usize],
    limit: usize,
    walker: &mut Walker<'_>,
) -> Result<Trie, OutOfBudget> {
    let mut fronts = [walker.front(decision, guarded), Front::default()];
    later.iter().for_each(|&index| fronts[1].add(&walker.front(decision, index)));
    let theirs = TokenSet::from_iter(later.iter().map(|&index| &decision.branches[index].predict));
    let mut root = Trie::default();
    compare(&fronts, &decision.branches[guarded].tried_on().intersection(&theirs), limit, walker, &mut root)?;
    root.edges.retain(|(_, outcome)| matches!(outcome, Outcome::Further(_)));
    Ok(root)
}

/// Adds an edge to `trie` for each of the tokens that are `shared` by the fronts of a guarded branch and of its rivals.
/// `left` tokens may still be looked at, this one included.
fn compare(
    fronts: &[Front],
    shared: &TokenSet,
    left: usize,
    walker: &mut Walker<'_>,
    trie: &mut Trie,
) -> Result<(), OutOfBudget> {
    let mut stays = shared.clone();
    let open = if left > 1 { shared.difference(&TokenSet::of(END)) } else { TokenSet::EMPTY };
    for (tokens, pasts) in if open.is_empty() { Vec::new() } else { walker.classes(fronts, &open)? } {
        walker.explorer.budget.spend(Trie::NODE_COST)?;
        let (ours, theirs) = (walker.next(&pasts[0])?, walker.next(&pasts[1])?);
        if ours.is_partial {
            continue;
        }
        let inside = ours.inside.union(&theirs.inside);
        let mut further = Trie { inside, fallback: Trie::STAYS, gaps: ours.gaps, ..Trie::default() };
        theirs.gaps.into_iter().for_each(|gap| add_gap(&mut further.gaps, gap));
        further.add(ours.tokens.difference(&theirs.tokens), Outcome::Branch(Trie::STAYS));
        further.add(theirs.tokens.difference(&ours.tokens), Outcome::Branch(Trie::GIVES_WAY));
        compare(&pasts, &ours.tokens.intersection(&theirs.tokens), left - 1, walker, &mut further)?;
        if further.edges.iter().any(|(_, outcome)| *outcome != Outcome::Branch(Trie::STAYS)) {
            stays = stays.difference(&tokens);
            trie.add(tokens, Outcome::Further(further));
        }
    }
    trie.add(stays, Outcome::Branch(Trie::STAYS));
    Ok(())
}

fn add_unsettled(all: &mut Vec<Unsettled>, new: Unsettled) {
    match all.iter_mut().find(|known| known.branches == new.branches) {
        Some(known) => _ = known.tokens.add(&new.tokens),
        None => all.push(new),
    }
}

impl Conflict<'_, '_> {
    /// The trie that settles the conflict with at most `limit` tokens.
    pub fn look_ahead(&self, limit: usize, walker: &mut Walker<'_>) -> Result<Trie, Unsettled> {
        let fronts = Vec::from_iter(self.branches.iter().map(|&branch| walker.front(self.decision, branch)));
        let (mut search, mut root) = (Search { conflict: self, walker, limit, path: Vec::new() }, Trie::default());
        search.follow(&self.branches, &fronts, &self.tokens, &mut root)?;
        if root.edges.is_empty() { Err(self.blocked_by(Obstacle::Shared(Vec::new()))) } else { Ok(root) }
    }

    fn blocked_by(&self, obstacle: Obstacle) -> Unsettled {
        Unsettled { branches: self.branches.clone(), tokens: self.tokens.clone(), obstacle }
    }
}

struct Search<'w, 'a> {
    conflict: &'w Conflict<'w, 'w>,
    walker: &'w mut Walker<'a>,
    limit: usize,
    /// One token of each edge from the root to here.
    path: Vec<TokenId>,
}

impl Search<'_, '_> {
    /// The trie for `branches`, which have come to `fronts`.
    fn trie(&mut self, branches: Vec<usize>, fronts: &[Front]) -> Result<Trie, Unsettled> {
        let gives_up = |OutOfBudget| self.conflict.blocked_by(Obstacle::Budget);
        self.walker.explorer.budget.spend(Trie::NODE_COST).map_err(gives_up)?;
        let (mut trie, mut nexts) = (Trie { fallback: branches[0], ..Trie::default() }, Vec::new());
        for (&branch, front) in branches.iter().zip(fronts) {
            let next = self.walker.next(front).map_err(gives_up)?;
            trie.inside.add(&next.inside);
            if next.has_take {
                return Err(self.conflict.blocked_by(Obstacle::Take(self.path.clone())));
            } else if next.is_partial || (next.has_left && !trie.ends_peek) {
                (trie.fallback, trie.ends_peek) = (branch, next.is_partial);
            }
            for gap in next.gaps {
                add_gap(&mut trie.gaps, gap);
            }
            nexts.push(next.tokens);
        }
        let shared = TokenSet::shared(&nexts);
        for (&branch, next) in branches.iter().zip(&nexts) {
            if !next.is_subset(&shared) {
                trie.edges.push((next.difference(&shared), Outcome::Branch(branch)));
            }
        }
        self.follow(&branches, fronts, &shared, &mut trie)?;
        Ok(Trie { branches, ..trie })
    }

    /// Adds the edges for the `shared` tokens to `trie`.
    fn follow(
        &mut self,
        branches: &[usize],
        fronts: &[Front],
        shared: &TokenSet,
        trie: &mut Trie,
    ) -> Result<(), Unsettled> {
        let classes = self.walker.classes(fronts, shared).map_err(|_| self.conflict.blocked_by(Obstacle::Budget))?;
        for (tokens, pasts) in classes {
            let (branches, fronts): (Vec<_>, Vec<_>) =
                branches.iter().zip(pasts).filter(|(_, past)| !past.is_empty()).unzip();
            self.path.extend(end_last(&tokens).next());
            if self.path.len() == self.limit || tokens.contains(END) {
                let (tokens, obstacle) = (TokenSet::of(self.path[0]), Obstacle::Shared(self.path.clone()));
                return Err(Unsettled { branches, tokens, obstacle });
            }
            let further = self.trie(branches, &fronts)?;
            trie.add(tokens, Outcome::Further(further));
            self.path.pop();
        }
        Ok(())
    }
}
