//! The items that a grammar never reads, and only rules out with `#[unless(...)]`.

use super::names::WrittenId;
use crate::support::graph::{self, Graph};
use crate::support::ids::{Id, IdSet};
use crate::support::map::Map;
use crate::syntax::{Grammar, Guard, Item, ItemKind, Rule, SyntaxId};

/// Those that stand in an `unless`, or in a rule that nothing else leads to.
pub fn only_ruled_out(grammar: &Grammar) -> IdSet<SyntaxId> {
    let mut items = IdSet::EMPTY;
    let mut add_unless =
        |guard: &Guard| guard.unless.iter().for_each(|it| it.visit(&mut |item| _ = items.insert(item.id)));
    for rule in &grammar.rules {
        rule.alternatives.iter().filter_map(|it| it.guard.as_ref()).for_each(&mut add_unless);
        rule.visit(&mut |item| item.guards().into_iter().for_each(&mut add_unless));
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
