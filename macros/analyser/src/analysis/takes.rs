//! The choices that would depend on a `take!` or an `embed!`, whose text no token predicts.
//!
//! Each of those gets a mark, which goes into FIRST and FOLLOW as a token would. No mark may predict a branch.

use descant_frontend::resolve::{Grammar, NodeKind, Role, TokenSet};
use descant_frontend::support::ids::Id;

use super::{Defect, Sets, decisions};

pub fn choices_on_takes(grammar: &Grammar<'_>) -> Vec<Defect> {
    let takes = Vec::from_iter(grammar.nodes.ids().filter(|&id| matches!(grammar.nodes[id].kind, NodeKind::Take(..))));
    if takes.is_empty() {
        return Vec::new();
    }
    let sets = Sets::with_marked(grammar, &takes);
    let take_in = |set: &TokenSet| set.iter().find_map(|it| Some(takes[it.index().checked_sub(grammar.tokens.len())?]));
    let mut defects = Vec::new();
    for (choice, node) in grammar.nodes.iter() {
        let (rule, decisions) = (&grammar.rules[node.rule], decisions::of(choice, grammar, &sets));
        let start_of_peek = (rule.role == Role::Peek && rule.body == choice).then_some(&sets.first[choice]);
        // Nothing follows an unused rule, so there only the starts of its branches count.
        let is_used = sets.reached.contains(node.rule);
        let branches =
            decisions.iter().flat_map(|it| &it.branches).map(|it| if is_used { &it.predict } else { &it.first });
        let take = start_of_peek.into_iter().chain(branches).find_map(take_in);
        defects.extend(take.map(|take| Defect::ChoiceOnTake { choice, take }));
    }
    defects
}
