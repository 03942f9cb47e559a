//! The ways in which the parser can arrive at each point: after which tokens, and in whose gap.

use descant_frontend::resolve::{END, Grammar, NodeId, TokenSet};
use descant_frontend::support::ids::IdVec;
use descant_frontend::support::map::Map;
use descant_frontend::syntax::Spacing;

use crate::analysis::Analysis;
use crate::network::{DEFAULT_LIST, Edge, ListId, Origin, PointId};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Arrival {
    /// The skips in force in the point's rule.
    pub skips: ListId,
    /// The skips that may stand before a token that is taken here.
    pub gap: Option<ListId>,
    pub origin: Origin,
}

/// For each point, its arrivals with the tokens that can be the last before them. `END` stands for no token: the start
/// of the input, or a `take!`.
pub type Arrivals = IdVec<PointId, Map<Arrival, TokenSet>>;

/// A rule returns to all its callers here, so there may be more arrivals than any parse has, but never fewer.
pub fn find(grammar: &Grammar<'_>, analysis: &Analysis<'_>) -> Arrivals {
    let (network, no_token) = (&analysis.network, TokenSet::of(END));
    let mut arrivals: Arrivals = network.edges.map(|_| Map::default());
    let mut open = Vec::new();
    for (id, rule) in grammar.rules.iter() {
        if rule.is_entry() || !analysis.sets.reached.contains(id) {
            let skips = network.own_lists[id].unwrap_or(DEFAULT_LIST);
            let arrival = Arrival { skips, gap: Some(skips), origin: Origin::StartOfRule };
            open.push((network.before[rule.body], arrival, no_token.clone()));
        }
    }
    let after_token = |skips| Arrival { skips, gap: None, origin: Origin::AfterToken };
    while let Some((point, arrival, last)) = open.pop() {
        if !arrivals[point].entry(arrival).or_default().add(&last) {
            continue;
        }
        let call = |rule| {
            let skips = network.own_lists[rule].unwrap_or(arrival.skips);
            let inside = Arrival { skips, origin: Origin::StartOfRule, ..arrival };
            (network.before[grammar.rules[rule].body], inside, last.clone())
        };
        let stay = |to| (to, arrival, last.clone());
        match network.edges[point] {
            Edge::Token { token, to, .. } => open.push((to, after_token(arrival.skips), TokenSet::of(token))),
            Edge::Bytes { to, .. } => open.push((to, after_token(arrival.skips), no_token.clone())),
            Edge::Gap { owner, to } => open.push((to, arrival.past_gap(owner, grammar), last.clone())),
            ref silent @ (Edge::Operand { .. } | Edge::Count { .. }) => {
                open.extend(silent.targets().into_iter().map(stay))
            }
            Edge::Decision { ref branches, .. } => {
                for target in branches {
                    open.push(stay(target.to));
                    open.extend(target.guard.iter().flat_map(|guard| guard.peeks()).map(|peek| call(peek.rule)));
                }
            }
            Edge::Call { node, rule, to } => {
                open.push(call(rule));
                open.extend(analysis.sets.nullable[node].then(|| stay(to)));
                for (ended, last) in &arrivals[network.after[grammar.rules[rule].body]] {
                    if ended.origin != Origin::StartOfRule {
                        open.push((to, after_token(arrival.skips), last.clone()));
                    }
                }
            }
            Edge::Return if arrival.origin == Origin::StartOfRule => {}
            Edge::Return => {
                for &call in &network.callers[network.rules[point]] {
                    let callers = arrivals[network.before[call]].keys();
                    open.extend(callers.map(|caller| (network.after[call], after_token(caller.skips), last.clone())));
                }
            }
        }
    }
    arrivals
}

impl Arrival {
    fn past_gap(self, owner: NodeId, grammar: &Grammar<'_>) -> Self {
        if Origin::InGapOf(owner) < self.origin {
            return self;
        }
        let gap = (grammar.nodes[owner].spacing == Spacing::Skips).then_some(self.skips);
        Self { gap, origin: Origin::InGapOf(owner), ..self }
    }
}
