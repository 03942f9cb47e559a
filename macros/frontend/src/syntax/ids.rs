//! Ids for the rules, alternatives and items of a grammar. Two readings of one text give the same ids.

use super::{Alternative, Grammar, Guard, Item, ItemKind};
use crate::support::ids::id;

id!(SyntaxId);

impl SyntaxId {
    /// What a part has until [`Grammar::number`] has run.
    pub(super) const PENDING: Self = Self(0);
}

/// What [`Grammar::visit_mut`] hands out.
pub enum Part<'a> {
    Alternatives(&'a mut Vec<Alternative>),
    Item(&'a mut Item),
}

type Visitor<'v> = &'v mut dyn FnMut(Part<'_>);

impl Grammar {
    pub fn number(&mut self) {
        let mut last = SyntaxId::PENDING;
        let mut number = |id: &mut SyntaxId| {
            last.0 += 1;
            *id = last;
        };
        self.visit_mut(&mut |part| match part {
            Part::Alternatives(alternatives) => alternatives.iter_mut().for_each(|it| number(&mut it.id)),
            Part::Item(item) => number(&mut item.id),
        });
        self.rules.iter_mut().for_each(|rule| number(&mut rule.id));
    }

    /// Shows each part of the rules to `visitor`, after all that is inside it.
    pub fn visit_mut(&mut self, visitor: Visitor<'_>) {
        self.rules.iter_mut().for_each(|rule| visit_alternatives(&mut rule.alternatives, visitor));
    }
}

fn visit_alternatives(alternatives: &mut Vec<Alternative>, visitor: Visitor<'_>) {
    for alternative in alternatives.iter_mut() {
        visit_guard(&mut alternative.guard, visitor);
        for element in &mut alternative.elements {
            visit_item(&mut element.item, visitor);
        }
    }
    visitor(Part::Alternatives(alternatives));
}

fn visit_guard(guard: &mut Option<Guard>, visitor: Visitor<'_>) {
    if let Some(Guard { peek, unless, .. }) = guard {
        peek.iter_mut().chain(unless).for_each(|items| visit_item(items, visitor));
    }
}

fn visit_item(item: &mut Item, visitor: Visitor<'_>) {
    match &mut item.kind {
        ItemKind::Name(_, arguments) => arguments.iter_mut().for_each(|argument| visit_item(argument, visitor)),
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
    visitor(Part::Item(item));
}
