//! Ids for the rules, alternatives and items of a grammar. Two readings of one text give the same ids.

use super::{Alternative, Grammar, Guard, Item, ItemKind};
use crate::support::ids::id;

id!(SyntaxId);

impl SyntaxId {
    /// What a part has until [`Grammar::number`] has run.
    pub(super) const PENDING: Self = Self(0);
}

/// Sees each part of a grammar after all that is inside it, and may change it.
pub trait Visitor {
    fn alternatives(&mut self, alternatives: &mut Vec<Alternative>);
    fn item(&mut self, item: &mut Item);
}

impl Grammar {
    pub fn number(&mut self) {
        let mut counter = Counter(SyntaxId::PENDING);
        self.visit_mut(&mut counter);
        for rule in &mut self.rules {
            rule.id = counter.next_id();
        }
    }

    pub fn visit_mut(&mut self, visitor: &mut dyn Visitor) {
        for rule in &mut self.rules {
            visit_alternatives(&mut rule.alternatives, visitor);
        }
    }
}

fn visit_alternatives(alternatives: &mut Vec<Alternative>, visitor: &mut dyn Visitor) {
    for alternative in alternatives.iter_mut() {
        visit_guard(&mut alternative.guard, visitor);
        for element in &mut alternative.elements {
            visit_item(&mut element.item, visitor);
        }
    }
    visitor.alternatives(alternatives);
}

fn visit_guard(guard: &mut Option<Guard>, visitor: &mut dyn Visitor) {
    if let Some(Guard { peek, unless, .. }) = guard {
        peek.iter_mut().chain(unless).for_each(|items| visit_item(items, visitor));
    }
}

fn visit_item(item: &mut Item, visitor: &mut dyn Visitor) {
    match &mut item.kind {
        ItemKind::Name(_, arguments) => {
            for argument in arguments {
                visit_item(argument, visitor);
            }
        }
        ItemKind::Group(alternatives) => visit_alternatives(alternatives, visitor),
        ItemKind::Spanned(inner) => visit_item(inner, visitor),
        ItemKind::Repeat(repeat) => {
            visit_guard(&mut repeat.guard, visitor);
            visit_item(&mut repeat.body, visitor);
            if let Some((separator, _)) = &mut repeat.separator {
                visit_item(separator, visitor);
            }
        }
        _ => {}
    }
    visitor.item(item);
}

/// The last id that was given out.
struct Counter(SyntaxId);

impl Counter {
    fn next_id(&mut self) -> SyntaxId {
        self.0.0 += 1;
        self.0
    }
}

impl Visitor for Counter {
    fn alternatives(&mut self, alternatives: &mut Vec<Alternative>) {
        for alternative in alternatives {
            alternative.id = self.next_id();
        }
    }

    fn item(&mut self, item: &mut Item) {
        item.id = self.next_id();
    }
}
