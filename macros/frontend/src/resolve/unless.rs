//! The items that a grammar never reads, and only rules out with `#[unless(...)]`.

use super::names::WrittenId;
use crate::support::graph::{self, Graph};
use crate::support::ids::{Id, IdSet};
use crate::support::map::Map;
use crate::syntax::{Grammar, Item, ItemKind, Rule, SyntaxId};

/// Those that stand in an `unless`, or in a rule that nothing else leads to.
pub fn only_ruled_out(grammar: &Grammar) -> IdSet<SyntaxId> {
    let mut items = IdSet::EMPTY;
    for rule in &grammar.rules {
        let mut guards = Vec::from_iter(rule.alternatives.iter().flat_map(|alternative| &alternative.guard));
        rule.visit(&mut |item| guards.extend(item.guards()));
        for unless in guards.into_iter().flat_map(|guard| &guard.unless) {
            unless.visit(&mut |item| _ = items.insert(item.id));
        }
    }
    if items.is_empty() {
        return items;
    }
    let ids = (0..grammar.rules.len()).map(WrittenId::new);
    let by_name: Map<&str, WrittenId> = grammar.rules.iter().map(|rule| &*rule.name.text).zip(ids.clone()).collect();
    let reached = |counts: &dyn Fn(&Item) -> bool| {
        let callees = |rule: &Rule| {
            let mut callees = Vec::new();
            rule.visit(&mut |item| match &item.kind {
                ItemKind::Name(name, _) if counts(item) => callees.extend(by_name.get(&*name.text)),
                _ => {}
            });
            callees
        };
        let calls: Graph<WrittenId> = grammar.rules.iter().map(callees).collect();
        graph::reachable(&calls, ids.clone().filter(|id| grammar.rules[id.index()].is_entry))
    };
    for rule in reached(&|_| true).difference(&reached(&|item| !items.contains(item.id))).iter() {
        grammar.rules[rule.index()].visit(&mut |item| _ = items.insert(item.id));
    }
    items
}
