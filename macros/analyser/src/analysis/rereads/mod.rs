//! Peeks that could read the same run of tokens again from each of its tokens, and so take quadratic time.
//!
//! In `(#[peek(ID* ";")] a | ID)*`, the peek of the first round reads all the names, and so does that of the second.
//! That happens if a peek can stay alive while a loop around it goes round, and asks the peek again, without end.
//! Nesting does no such harm: it is bounded by the depth limit, and the parser remembers nested peeks.
//!
//! The search runs the parser and the peek's recognizer side by side over the same tokens, both from the peek's place,
//! and looks for a cycle among the pairs of their states. It first does so without stacks, which is quick and clears
//! most peeks. For the others it follows the stacks too, up to where a call would be inside itself.

mod brackets;
mod machine;

use descant_frontend::resolve::{Grammar, NodeId, RuleId, TokenId, TokenSet};
use descant_frontend::support::graph::{self, Graph};
use descant_frontend::support::ids::{IdSet, IdVec};
use descant_frontend::support::map::Set;
use machine::{Ground, Machine, Site, Stacks, State};

use super::Analysis;

/// The steps of one search, and of all together.
const BUDGET: usize = 400_000;
const TOTAL_BUDGET: usize = 5_000_000;

pub struct Reread {
    pub peek: RuleId,
    /// The loop around the peek, and the loop inside it. `None` if the search gave up.
    pub loops: Option<(NodeId, NodeId)>,
}

/// `lookalikes` has, for each token, those that may be cut from the same text, itself among them. The grammar must
/// have no defects.
pub fn find(grammar: &Grammar<'_>, analysis: &Analysis<'_>, lookalikes: &IdVec<TokenId, TokenSet>) -> Vec<Reread> {
    let (calls, mut steps_left) = (grammar.calls(), TOTAL_BUDGET);
    let (mut rereads, mut refused) = (Vec::new(), IdSet::EMPTY);
    for site in sites(grammar, analysis) {
        let recognizers = graph::reachable(&calls, [site.peek]);
        let mut nodes = recognizers.iter().flat_map(|rule| grammar.rules[rule].nodes());
        if refused.contains(site.peek) || !nodes.any(|node| machine::is_loop(node, grammar)) {
            continue;
        }
        let ground = Ground::new(grammar, analysis, lookalikes, site, &recognizers);
        let mut search = |stacks| {
            let budget = BUDGET.min(steps_left);
            let mut left = budget;
            let outcome = search(&ground, stacks, &mut left);
            steps_left -= budget - left;
            outcome
        };
        if matches!(search(Stacks::Ignored), Outcome::Linear) {
            continue;
        }
        let loops = match search(Stacks::Followed) {
            Outcome::Linear => continue,
            Outcome::Cycle(around, inside) => Some((around, inside)),
            Outcome::GaveUp => None,
        };
        refused.insert(site.peek);
        rereads.push(Reread { peek: site.peek, loops });
    }
    rereads
}

fn sites(grammar: &Grammar<'_>, analysis: &Analysis<'_>) -> Vec<Site> {
    let mut sites = Vec::new();
    for (node, decisions) in analysis.decisions.iter() {
        for (index, decision) in decisions.iter().enumerate() {
            for branch in &decision.branches {
                if let Some(peek) = branch.guard.and_then(|guard| guard.recognizer.as_ref())
                    && analysis.sets.reached.contains(grammar.nodes[node].rule)
                {
                    sites.push(Site { node, decision: index, peek: peek.rule });
                }
            }
        }
    }
    sites
}

enum Outcome {
    Linear,
    Cycle(NodeId, NodeId),
    GaveUp,
}

/// What happens on the way to a token, or on a whole cycle.
#[derive(Clone, Copy, Default)]
struct Events {
    asks_peek: bool,
    loop_around: Option<NodeId>,
    loop_inside: Option<NodeId>,
}

fn search(ground: &Ground<'_>, stacks: Stacks, steps_left: &mut usize) -> Outcome {
    let mut parser = Machine::parser(ground, stacks);
    let mut recognizer = Machine::recognizer(ground, stacks);
    let mut pairs: Set<(State, State)> = Set::default();
    pairs.insert((parser.start, recognizer.start));
    let mut edges = Vec::new();
    let (mut from, mut is_complete) = (0, true);
    while from < pairs.len() && is_complete {
        let (ours, theirs) = pairs[from];
        let moves = parser.moves(ours, steps_left).zip(recognizer.moves(theirs, steps_left));
        is_complete = moves.is_some();
        let (ours, theirs) = moves.unwrap_or_default();
        for ours in ours.iter().filter(|ours| from > 0 || ours.asks_peek) {
            for theirs in theirs.iter().filter(|theirs| ground.lookalikes[ours.token].contains(theirs.token)) {
                let events = Events { asks_peek: ours.asks_peek, loop_around: ours.round, loop_inside: theirs.round };
                edges.push((from, pairs.insert_full((ours.to, theirs.to)).0, events));
                *steps_left = steps_left.saturating_sub(1);
            }
            if *steps_left == 0 {
                is_complete = false;
                break;
            }
        }
        *steps_left = steps_left.saturating_sub(1 + ours.len() * theirs.len() / 8);
        from += 1;
    }
    match harmful_cycle(pairs.len(), &edges) {
        Some((around, inside)) => Outcome::Cycle(around, inside),
        None if is_complete => Outcome::Linear,
        None => Outcome::GaveUp,
    }
}

/// The two loops of a cycle on which the peek is asked again.
fn harmful_cycle(count: usize, edges: &[(usize, usize, Events)]) -> Option<(NodeId, NodeId)> {
    let mut graph: Graph<usize> = (0..count).map(|_| Vec::new()).collect();
    for &(from, to, _) in edges {
        graph[from].push(to);
    }
    let components = graph::cycles(&graph);
    let mut component_of = vec![None; count];
    for (index, component) in components.iter().enumerate() {
        for &pair in component {
            component_of[pair] = Some(index);
        }
    }
    let mut sums = vec![Events::default(); components.len()];
    for &(from, to, events) in edges {
        let Some(component) = component_of[from].filter(|_| component_of[from] == component_of[to]) else { continue };
        let sum = &mut sums[component];
        sum.asks_peek |= events.asks_peek;
        sum.loop_around = sum.loop_around.or(events.loop_around);
        sum.loop_inside = sum.loop_inside.or(events.loop_inside);
    }
    sums.iter().find_map(|sum| sum.loop_around.zip(sum.loop_inside).filter(|_| sum.asks_peek))
}
