//! The sets of a grammar, its decisions, and what keeps it from being LL(1), all as data.
//!
//! The pass needs a grammar without `Broken` nodes. It knows neither wording nor Rust tokens.

mod contexts;
mod decisions;
mod defects;
mod lookahead;
mod sets;
mod tails;
mod takes;
mod walker;

pub use contexts::Contexts;
pub use decisions::{Branch, Conflict, Decision, DecisionKind, Way};
pub use defects::Defect;
use descant_frontend::resolve::{Grammar, NodeId};
use descant_frontend::support::ids::IdVec;
pub use lookahead::{Obstacle, Outcome, Trie, Unsettled};
pub use sets::{Marks, Rest, Sets};
pub use tails::{gives_the_rules_value, is_tail_call};
pub use walker::{BUDGET, Front, Gap, Next, Walker};

use crate::network::Network;

pub struct Analysis<'g> {
    pub sets: Sets,
    /// The decisions of each node, in the order in which the parser meets them.
    pub decisions: IdVec<NodeId, Vec<Decision<'g>>>,
    pub network: Network<'g>,
    pub contexts: Contexts,
    pub defects: Vec<Defect>,
    /// How much work `#[lookahead(k)]` has taken.
    pub lookahead_steps: usize,
}

pub fn analyse<'g>(grammar: &'g Grammar<'g>) -> Analysis<'g> {
    let sets = Sets::new(grammar, &Marks::none(grammar));
    let is_scannerless = grammar.is_scannerless() && !grammar.syntax.header.sets_only;
    let decisions_of =
        |node| decisions::of(node, grammar, &sets).into_iter().map(|it| Decision { is_scannerless, ..it });
    let mut decisions = grammar.nodes.ids().map(|node| decisions_of(node).collect()).collect();
    let network = Network::new(grammar, &sets, &decisions);
    let defects = defects::find(grammar, &sets);
    let lookahead_steps =
        if defects.is_empty() { lookahead::settle(&mut decisions, grammar, &sets, &network) } else { 0 };
    Analysis { defects, contexts: Contexts::new(grammar, &sets), decisions, network, sets, lookahead_steps }
}

impl<'g> Analysis<'g> {
    /// They are misleading while there are `defects`.
    pub fn conflicts(&self) -> impl Iterator<Item = Conflict<'_, 'g>> {
        self.decisions.values().flatten().flat_map(Decision::conflicts)
    }
}
